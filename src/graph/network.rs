//! The input of every problem: named vertices and weighted, undirected edges.

use std::collections::HashMap;

use crate::{Error, Result};

/// An undirected edge between two vertices, which are numbered from 0.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Edge {
    /// One end.
    pub u: usize,
    /// The other end.
    pub v: usize,
    /// The weight or length: finite, and 1 where the input gives none.
    pub weight: f64,
}

/// An undirected network with at least one vertex. It may have parallel edges, but no self-loop.
#[derive(Clone, Debug)]
pub struct Network {
    ids: Vec<String>,
    vertices: HashMap<String, usize>,
    edges: Vec<Edge>,
}

impl Network {
    /// Builds a network on the vertices `0..vertex_count`, whose ids are their numbers, from
    /// `(u, v, weight)` triples. Self-loops are dropped.
    pub fn new(
        vertex_count: usize,
        edges: impl IntoIterator<Item = (usize, usize, f64)>,
    ) -> Result<Self> {
        Self::with_ids((0..vertex_count).map(|vertex| vertex.to_string()), edges)
    }

    /// Like [`Network::new`], with an id of the caller's choice for each vertex.
    pub fn with_ids(
        ids: impl IntoIterator<Item = impl Into<String>>,
        edges: impl IntoIterator<Item = (usize, usize, f64)>,
    ) -> Result<Self> {
        let ids: Vec<String> = ids.into_iter().map(Into::into).collect();
        if ids.is_empty() {
            return Err(Error::Invalid("a network needs at least one vertex".into()));
        }
        let mut vertices = HashMap::with_capacity(ids.len());
        for (vertex, id) in ids.iter().enumerate() {
            if vertices.insert(id.clone(), vertex).is_some() {
                return Err(Error::Invalid(format!("two vertices have the id {id:?}")));
            }
        }
        let mut kept = Vec::new();
        for (u, v, weight) in edges {
            if u.max(v) >= ids.len() {
                let last = ids.len() - 1;
                return Err(Error::Invalid(format!(
                    "the edge {u}-{v} leaves the network, whose vertices are 0 to {last}"
                )));
            }
            if !weight.is_finite() {
                return Err(Error::Invalid(format!(
                    "the edge {:?}-{:?} has the weight {weight}; weights must be finite",
                    ids[u], ids[v]
                )));
            }
            if u != v {
                kept.push(Edge { u, v, weight });
            }
        }
        Ok(Self { ids, vertices, edges: kept })
    }

    /// The number of vertices.
    pub fn vertex_count(&self) -> usize {
        self.ids.len()
    }

    /// The number of edges.
    pub fn edge_count(&self) -> usize {
        self.edges.len()
    }

    /// Every edge, always in the same order.
    pub fn edges(&self) -> impl Iterator<Item = Edge> + '_ {
        self.edges.iter().copied()
    }

    /// The id that the input gives a vertex, if there is such a vertex.
    pub fn id(&self, vertex: usize) -> Option<&str> {
        self.ids.get(vertex).map(String::as_str)
    }

    /// The vertex that has this id.
    pub fn vertex(&self, id: &str) -> Option<usize> {
        self.vertices.get(id).copied()
    }
}
