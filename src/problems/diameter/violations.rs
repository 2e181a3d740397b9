//! How far a changing set of edges is from meeting the side constraints, for a penalty function.

use spanwright_cuts::Row;

use crate::solve::Rules;

/// A row that is violated at all counts for this much, so that the last step to it is taken too.
const LEAST_ROW_VIOLATION: f64 = 0.05;

/// An edge of the network, directed away from the centre.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct TreeEdge {
    pub(super) parent: usize,
    pub(super) child: usize,
    pub(super) weight: f64,
    pub(super) index: usize,
}

pub(super) struct Violations<'a> {
    rules: &'a Rules,
    degrees: Vec<usize>,
    /// The number of vertices of each degree.
    counts: Vec<usize>,
    branch_vertices: usize,
    /// The sum of all degrees above their limits.
    excess_degree: usize,
    missing_required: usize,
    /// For each row, the edges' total and a typical coefficient.
    rows: Vec<(f64, f64)>,
}

impl<'a> Violations<'a> {
    pub(super) fn new<'e>(
        rules: &'a Rules,
        size: usize,
        edges: impl Iterator<Item = &'e TreeEdge>,
    ) -> Self {
        let typical = |row: &Row| {
            let sample = row.terms().iter().step_by(row.terms().len() / 64 + 1);
            let sum: f64 = sample.clone().map(|term| term.1.abs()).sum();
            if sum > 0.0 { sum / sample.count() as f64 } else { 1.0 }
        };
        let mut counts = vec![0; size + 1];
        counts[0] = size;
        let mut this = Self {
            rules,
            degrees: vec![0; size],
            counts,
            branch_vertices: 0,
            excess_degree: 0,
            missing_required: rules.required.len(),
            rows: rules.rows.iter().map(|row| (0.0, typical(row))).collect(),
        };
        edges.for_each(|edge| this.change(edge, 1));
        this
    }

    /// Puts the edge in if `sign` is 1, and takes it out if that is -1.
    pub(super) fn change(&mut self, edge: &TreeEdge, sign: isize) {
        for vertex in [edge.parent, edge.child] {
            let (old, limit) = (self.degrees[vertex], self.rules.degree_limit(vertex));
            let new = old.wrapping_add_signed(sign);
            self.degrees[vertex] = new;
            self.counts[old] -= 1;
            self.counts[new] += 1;
            self.branch_vertices += usize::from(new > 2);
            self.branch_vertices -= usize::from(old > 2);
            self.excess_degree += new.saturating_sub(limit);
            self.excess_degree -= old.saturating_sub(limit);
        }
        if self.rules.is_required(edge.index) {
            self.missing_required = self.missing_required.wrapping_add_signed(-sign);
        }
        for (row, (total, _)) in self.rules.rows.iter().zip(&mut self.rows) {
            *total += sign as f64 * coefficient(row, edge.index);
        }
    }

    /// Roughly the number of edges to exchange: for the degrees, for the required edges, and for
    /// the rows.
    pub(super) fn amounts(&self) -> [f64; 3] {
        let rows = self.rules.rows.iter().zip(&self.rows).map(|(row, &(total, typical))| {
            let excess = (total - row.upper()).max(row.lower() - total);
            if excess > 0.0 { LEAST_ROW_VIOLATION + excess / typical } else { 0.0 }
        });
        let degrees = self.excess_degree + self.excess_branching();
        [degrees as f64, self.missing_required as f64, rows.sum()]
    }

    /// The edges that the branch vertices of the lowest degrees must lose, for few enough to stay.
    fn excess_branching(&self) -> usize {
        let most = self.rules.max_branch_vertices.unwrap_or(usize::MAX);
        let (mut surplus, mut edges) = (self.branch_vertices.saturating_sub(most), 0);
        let mut degree = 3;
        while surplus > 0 {
            let vertices = surplus.min(self.counts[degree]);
            surplus -= vertices;
            edges += vertices * (degree - 2);
            degree += 1;
        }
        edges
    }
}

/// An edge's coefficient in a row over the edges. A budget lists nearly every edge in its place.
pub(super) fn coefficient(row: &Row, edge: usize) -> f64 {
    let terms = row.terms();
    match terms.get(edge) {
        Some(&(own, value)) if own == edge => value,
        _ => terms.binary_search_by_key(&edge, |term| term.0).map_or(0.0, |at| terms[at].1),
    }
}
