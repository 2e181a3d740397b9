//! The multipliers of a kernel, in one list: those of the vertices, if any rule speaks of degrees,
//! then those of the rows, and under a limit on the branch vertices one for each end of each edge.

use super::super::kernel::Kernel;

#[derive(Clone, Debug)]
pub(in super::super) struct Multipliers {
    pub(super) values: Vec<f64>,
    first_row: usize,
    first_end: usize,
}

impl Multipliers {
    pub(in super::super) fn zero(kernel: &Kernel) -> Self {
        let first_row = if kernel.limits_degrees() { kernel.vertex_count() } else { 0 };
        let first_end = first_row + kernel.rows.len();
        let ends = kernel.max_branch_vertices.map_or(0, |_| 2 * kernel.edges.len());
        Self { values: vec![0.0; first_end + ends], first_row, first_end }
    }

    /// The same multipliers for a kernel with other edges.
    pub(in super::super) fn carried(&self, from: &Kernel, to: &Kernel) -> Self {
        let mut carried = Self::zero(to);
        let (common, ends) = self.values.split_at(self.first_end);
        carried.values[..self.first_end].copy_from_slice(common);
        for (edge, own) in from.edges.iter().zip(ends.chunks(2)) {
            if let Some(slot) = to.place(edge.index).map(|place| self.end_slot(place, 0)) {
                carried.values[slot..slot + 2].copy_from_slice(own);
            }
        }
        carried
    }

    pub(in super::super) fn scaled(&self, factor: f64) -> Self {
        Self { values: self.values.iter().map(|value| factor * value).collect(), ..*self }
    }

    pub(in super::super) fn of_vertex(&self, vertex: usize) -> f64 {
        self.values[..self.first_row].get(vertex).copied().unwrap_or(0.0)
    }

    pub(in super::super) fn of_rows(&self) -> &[f64] {
        &self.values[self.first_row..self.first_end]
    }

    /// None if no rule speaks of degrees.
    pub(super) fn vertex_slot(&self, vertex: usize) -> Option<usize> {
        (vertex < self.first_row).then_some(vertex)
    }

    pub(super) fn row_slot(&self, row: usize) -> usize {
        self.first_row + row
    }

    pub(super) fn end_slot(&self, place: usize, side: usize) -> usize {
        self.first_end + 2 * place + side
    }
}
