//! Edges and arcs, tied to their columns.

use crate::error::{Error, check_point, check_vertex};

/// An edge or an arc, and the column that holds its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Link {
    pub(crate) tail: usize,
    pub(crate) head: usize,
    pub(crate) column: usize,
}

impl Link {
    /// A link from `tail` to `head`. For an edge their order does not matter.
    pub fn new(tail: usize, head: usize, column: usize) -> Self {
        Self { tail, head, column }
    }
}

/// The links of a graph, grouped by head.
#[derive(Clone, Debug)]
pub(crate) struct Links {
    by_head: Vec<Link>,
    starts: Vec<usize>,
    last_column: Option<usize>,
    inside: Vec<bool>,
}

impl Links {
    pub(crate) fn new(
        vertex_count: usize,
        links: impl IntoIterator<Item = Link>,
    ) -> Result<Self, Error> {
        let mut by_head: Vec<Link> = links.into_iter().collect();
        for link in &by_head {
            check_vertex(link.tail.max(link.head), vertex_count)?;
        }
        by_head.sort_by_key(|link| link.head);
        let starts =
            (0..=vertex_count).map(|v| by_head.partition_point(|link| link.head < v)).collect();
        let last_column = by_head.iter().map(|link| link.column).max();
        Ok(Self { by_head, starts, last_column, inside: vec![false; vertex_count] })
    }

    pub(crate) fn vertex_count(&self) -> usize {
        self.inside.len()
    }

    pub(crate) fn all(&self) -> &[Link] {
        &self.by_head
    }

    pub(crate) fn check(&self, point: &[f64]) -> Result<(), Error> {
        check_point(point, self.last_column)
    }

    /// Unit terms for the links whose head is in `set`: those that lie within it, and those that
    /// enter it.
    pub(crate) fn within_and_entering(&mut self, set: &[usize]) -> [Vec<(usize, f64)>; 2] {
        let mut terms = [Vec::new(), Vec::new()];
        set.iter().for_each(|&v| self.inside[v] = true);
        for &v in set {
            for link in &self.by_head[self.starts[v]..self.starts[v + 1]] {
                terms[usize::from(!self.inside[link.tail])].push((link.column, 1.0));
            }
        }
        set.iter().for_each(|&v| self.inside[v] = false);
        terms
    }
}
