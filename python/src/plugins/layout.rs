//! What a built-in problem's variables stand for, which is known once its network has been read.

use pyo3::prelude::*;
use spanwright::{Error, Network, Result};

use crate::buffers::Doubles;

/// A plug-in gets a value for each edge at each call, which beyond this takes gigabytes.
const MOST_EDGES: usize = 20_000_000;

/// The id of each vertex, and the variables.
#[derive(IntoPyObject)]
pub(super) struct Layout(Vec<String>, Variables);

#[derive(IntoPyObject)]
enum Variables {
    /// The vertices from the first of these up to the second are the sites.
    Sites((usize, usize)),
    /// The ends, the weight and the place in the input of each edge.
    Edges((Vec<usize>, Vec<usize>, Doubles, Vec<usize>)),
}

impl Layout {
    pub(super) fn of(network: &Network, are_sites: bool) -> Result<Self> {
        let vertices = 0..network.vertex_count();
        let ids: Vec<String> = vertices.filter_map(|v| network.id(v)).map(String::from).collect();
        let variables = if are_sites { sites(network, &ids) } else { edges(network)? };
        Ok(Self(ids, variables))
    }
}

fn sites(network: &Network, ids: &[String]) -> Variables {
    let mut sites = (0..ids.len()).filter(|&vertex| network.site(&ids[vertex]) == Some(vertex));
    let first = sites.next().unwrap_or_default();
    Variables::Sites((first, sites.next_back().unwrap_or(first) + 1))
}

fn edges(network: &Network) -> Result<Variables> {
    let count = network.edge_count();
    if count > MOST_EDGES {
        return Err(Error::Invalid(format!(
            "plug-ins in Python see at most {MOST_EDGES} edges, and the network has {count}; \
             give it as a list of the edges that matter"
        )));
    }
    let (u, v, weights) = network.edges().map(|edge| (edge.u, edge.v, edge.weight)).collect();
    let places = (0..count).map(|index| network.edge_place(index).unwrap_or(index)).collect();
    Ok(Variables::Edges((u, v, Doubles(weights), places)))
}
