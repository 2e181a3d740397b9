//! A point of a network: a vertex, or a place inside an edge.

use crate::Edge;

/// Where a facility lies.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Facility {
    /// At a vertex.
    Vertex(usize),
    /// Inside an edge.
    OnEdge {
        /// The edge, turned so that `u` is the nearer end.
        edge: Edge,
        /// The distance from `u`.
        offset: f64,
    },
}

impl Facility {
    pub(crate) fn nearest_vertex(&self) -> usize {
        match *self {
            Self::Vertex(vertex) => vertex,
            Self::OnEdge { edge, .. } => edge.u,
        }
    }

    /// The one or two vertices by which it is reached, and its distance from each.
    pub(crate) fn ends(&self) -> impl Iterator<Item = (usize, f64)> {
        let ends = match *self {
            Self::Vertex(vertex) => [Some((vertex, 0.0)), None],
            Self::OnEdge { edge, offset } => {
                [Some((edge.u, offset)), Some((edge.v, edge.weight - offset))]
            }
        };
        ends.into_iter().flatten()
    }

    /// The same place, measured from the nearer end, or as a vertex if it is one.
    pub(crate) fn turned(self) -> Self {
        match self {
            Self::Vertex(_) => self,
            Self::OnEdge { edge, offset } => Self::along(edge, offset),
        }
    }

    /// The point of an edge at `offset` from `u`. Measuring from the nearer end keeps a short way
    /// to either end exact.
    pub(crate) fn along(edge: Edge, offset: f64) -> Self {
        if offset > edge.weight / 2.0 {
            Self::along(edge.reversed(), edge.weight - offset)
        } else if offset > 0.0 {
            Self::OnEdge { edge, offset }
        } else {
            Self::Vertex(edge.u)
        }
    }
}

impl Edge {
    pub(crate) fn reversed(self) -> Self {
        Self { u: self.v, v: self.u, ..self }
    }
}

/// The facility that serves a vertex.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Assignment {
    /// Its index among the facilities.
    pub facility: usize,
    /// How far away it is, before that is multiplied by the demand.
    pub distance: f64,
}
