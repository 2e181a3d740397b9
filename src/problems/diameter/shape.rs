//! The paths of a tree: its depths, a longest path, and its centre.

use crate::graph::Adjacency;

pub(super) struct Shape {
    pub(super) graph: Adjacency,
}

impl Shape {
    /// The edges must be a spanning tree.
    pub(super) fn new(tree: &[(usize, usize)]) -> Self {
        Self { graph: Adjacency::new(tree.len() + 1, tree.iter().copied()) }
    }

    /// The vertices from one that is farthest from `start` back to `start`.
    pub(super) fn path_to_farthest(&self, start: usize) -> Vec<usize> {
        let reached = self.graph.breadth_first(start, |_| true);
        let mut path = vec![reached.last().map_or(start, |&(vertex, _)| vertex)];
        for &(vertex, back) in reached.iter().rev() {
            if path.last() == Some(&vertex) {
                path.push(back.neighbour);
            }
        }
        path
    }

    pub(super) fn longest_path(&self) -> Vec<usize> {
        self.path_to_farthest(self.path_to_farthest(0)[0])
    }

    pub(super) fn centre(&self) -> Vec<usize> {
        let path = self.longest_path();
        let mut centre = path[(path.len() - 1) / 2..=path.len() / 2].to_vec();
        centre.sort_unstable();
        centre
    }

    /// For each vertex, its depth below the centre and its parent. A central vertex is its own.
    pub(super) fn hang_from(&self, centre: &[usize]) -> (Vec<usize>, Vec<usize>) {
        let size = self.graph.vertex_count();
        let (mut depths, mut parents) = (vec![0; size], (0..size).collect::<Vec<_>>());
        for (vertex, back) in self.graph.breadth_first(centre[0], |_| true) {
            if !centre.contains(&vertex) {
                (depths[vertex], parents[vertex]) = (depths[back.neighbour] + 1, back.neighbour);
            }
        }
        (depths, parents)
    }
}
