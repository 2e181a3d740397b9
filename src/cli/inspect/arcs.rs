//! The facts that `inspect` gives of a directed network.

use serde::Serialize;

use super::text::components;
use crate::graph::component_labels;
use crate::io::Input;

#[derive(Serialize)]
pub(super) struct ArcFacts<'a> {
    format: String,
    vertices: usize,
    arcs: usize,
    /// The arcs that have no opposite one.
    one_way_arcs: usize,
    strong_components: usize,
    /// The largest first.
    strong_component_sizes: Vec<usize>,
    notes: &'a [String],
}

impl<'a> ArcFacts<'a> {
    pub(super) fn of(input: &'a Input) -> Self {
        let (vertices, arcs) =
            (input.network.vertex_count(), Vec::from_iter(input.network.edges()));
        let mut sizes = vec![0; vertices];
        component_labels(vertices, &arcs, true).into_iter().for_each(|label| sizes[label] += 1);
        sizes.retain(|&size| size > 0);
        sizes.sort_unstable_by(|a, b| b.cmp(a));
        let mut ends: Vec<_> = arcs.iter().map(|arc| (arc.u, arc.v)).collect();
        ends.sort_unstable();
        let one_way = ends.iter().filter(|&&(u, v)| ends.binary_search(&(v, u)).is_err());
        Self {
            format: input.format.to_string(),
            vertices,
            arcs: arcs.len(),
            one_way_arcs: one_way.count(),
            strong_components: sizes.len(),
            strong_component_sizes: sizes,
            notes: &input.notes,
        }
    }

    pub(super) fn describe(&self, input: &Input) -> String {
        let components = components(&self.strong_component_sizes);
        let (summary, one_way) = (input.summary(), self.one_way_arcs);
        format!("{summary}\n  one-way arcs       {one_way}\n  strong components  {components}\n")
    }
}
