//! That some edges are a spanning tree of the network.

use std::collections::HashMap;

use super::checks::{Checked, Recomputed, require};
use super::claim::{Claim, Id, TreeEdge};
use super::graph::{Lists, breadth_first, neighbours};
use crate::Network;

pub(super) struct Tree {
    /// The network's own weights, in rising order.
    pub(super) weights: Vec<f64>,
    pub(super) lists: Lists,
    /// Each edge's index in the network.
    pub(super) indices: Vec<usize>,
    /// Whether each edge is where the result says. A file that was sorted anew has them elsewhere.
    pub(super) are_placed: bool,
}

/// The result's tree. Its `input_indices`, if it has them, tell parallel edges apart.
pub(super) fn of_claim(network: &Network, claim: &Claim) -> Checked<Tree> {
    let claimed = claim.tree.as_deref().ok_or("there is no tree")?;
    let places = claim.input_indices.as_deref();
    let (listed, count) = (places.map_or(claimed.len(), <[_]>::len), claimed.len());
    require!(listed == count, "there are {listed} input_indices for {count} edges");
    with_places(network, claimed, places.unwrap_or_default())
}

pub(super) fn spanning(network: &Network, claimed: &[TreeEdge]) -> Checked<Tree> {
    with_places(network, claimed, &[])
}

fn with_places(network: &Network, claimed: &[TreeEdge], places: &[usize]) -> Checked<Tree> {
    let (count, given) = (network.vertex_count(), claimed.len());
    require!(
        given + 1 == count,
        "the tree has {given} edges, but the network has {count} vertices"
    );
    let ends = claimed.iter().map(|edge| Ok((edge.u.find(network)?, edge.v.find(network)?)));
    let ends: Vec<_> = ends.collect::<Checked<_>>()?;
    let known = Weights::between(network, &ends);
    let (mut edges, mut indices, mut are_placed) = (Vec::new(), Vec::new(), true);
    for (at, (TreeEdge { u: from, v: to, weight }, (u, v))) in claimed.iter().zip(ends).enumerate()
    {
        let lightest = known.lightest(u, v).ok_or_else(|| no_edge(from, to))?;
        let is_placed = |own: &&(usize, f64)| network.edge_place(own.0) == places.get(at).copied();
        let placed = known.of(u, v).iter().find(is_placed).filter(|_| at < places.len());
        let weight = weight.or(placed.map(|own| own.1)).unwrap_or(lightest);
        let miss = |own: &&(usize, f64)| (own.1 - weight).abs();
        // The first of the nearest is taken, so a place counts only if the weight fits it.
        let rivals = placed.into_iter().chain(known.of(u, v));
        let nearest = rivals.min_by(|a, b| miss(a).total_cmp(&miss(b)));
        let &(index, own) = nearest.ok_or_else(|| no_edge(from, to))?;
        require!(
            Recomputed::sum([own]).matches(weight),
            "the edge {from}-{to} weighs {own}, not {weight}"
        );
        are_placed &= placed == nearest;
        edges.push((u, v, own));
        indices.push(index);
    }
    let lists = neighbours(count, edges.iter().copied());
    let reached = breadth_first(&lists, &[0]).len();
    require!(
        reached == count,
        "the tree has a cycle, and joins only {reached} of {count} vertices"
    );
    let mut weights: Vec<f64> = edges.iter().map(|&(.., weight)| weight).collect();
    weights.sort_by(f64::total_cmp);
    Ok(Tree { weights, lists, indices, are_placed })
}

/// The indices and weights of the network's edges between some pairs of vertices.
pub(super) struct Weights(HashMap<(usize, usize), Vec<(usize, f64)>>);

impl Weights {
    pub(super) fn between(network: &Network, pairs: &[(usize, usize)]) -> Self {
        let given = |u, v| {
            let weight = network.distance(u, v).filter(|_| u != v);
            Vec::from_iter(weight.map(|weight| (network.pair_index(u, v), weight)))
        };
        let mut found: HashMap<_, _> =
            pairs.iter().map(|&(u, v)| ((u.min(v), u.max(v)), given(u, v))).collect();
        if !network.is_complete() {
            for (index, edge) in network.edges().enumerate() {
                if let Some(weights) = found.get_mut(&(edge.u.min(edge.v), edge.u.max(edge.v))) {
                    weights.push((index, edge.weight));
                }
            }
        }
        Self(found)
    }

    fn of(&self, u: usize, v: usize) -> &[(usize, f64)] {
        self.0.get(&(u.min(v), u.max(v))).map_or(&[], Vec::as_slice)
    }

    pub(super) fn lightest(&self, u: usize, v: usize) -> Option<f64> {
        self.of(u, v).iter().map(|&(_, weight)| weight).reduce(f64::min)
    }
}

pub(super) fn no_edge(u: &Id, v: &Id) -> String {
    format!("the network has no edge {u}-{v}")
}
