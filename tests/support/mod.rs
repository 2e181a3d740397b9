//! Random graphs, and the enumeration of their spanning trees.

use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use spanwright::{Edge, Network, Settings};

pub(crate) type Random = Xoshiro256PlusPlus;

pub(crate) fn seeded(seed: u64) -> Random {
    Random::seed_from_u64(seed)
}

pub(crate) fn on_threads(threads: usize) -> Settings {
    let mut settings = Settings::default();
    settings.threads = Some(threads);
    settings
}

/// A random tree and up to `extra` more edges, which may be parallel. With few of them it has
/// bridges and cut vertices.
pub(crate) fn connected_ends(
    random: &mut Random,
    size: usize,
    extra: usize,
) -> Vec<(usize, usize)> {
    let mut names: Vec<usize> = (0..size).collect();
    names.shuffle(random);
    let mut ends: Vec<_> =
        (1..size).map(|v| (names[v], names[random.random_range(0..v)])).collect();
    ends.extend((0..extra).map(|_| (random.random_range(0..size), random.random_range(0..size))));
    ends.retain(|(u, v)| u != v);
    ends.shuffle(random);
    ends
}

/// Calls `visit` with every spanning tree.
pub(crate) fn for_each_tree(network: &Network, visit: &mut impl FnMut(&[Edge])) {
    fn extend(
        rest: &[Edge],
        component: &[usize],
        tree: &mut Vec<Edge>,
        visit: &mut impl FnMut(&[Edge]),
    ) {
        let missing = component.len() - 1 - tree.len();
        if missing == 0 {
            return visit(tree);
        }
        for (index, edge) in rest.iter().enumerate().take((rest.len() + 1).saturating_sub(missing))
        {
            let (kept, absorbed) = (component[edge.u], component[edge.v]);
            if kept != absorbed {
                let merged: Vec<_> =
                    component.iter().map(|&c| if c == absorbed { kept } else { c }).collect();
                tree.push(*edge);
                extend(&rest[index + 1..], &merged, tree, visit);
                tree.pop();
            }
        }
    }
    let (edges, components): (Vec<_>, Vec<_>) =
        (network.edges().collect(), (0..network.vertex_count()).collect());
    extend(&edges, &components, &mut Vec::new(), visit);
}

pub(crate) fn assert_spanning_tree(network: &Network, tree: &[Edge]) {
    let edges: Vec<Edge> = network.edges().collect();
    assert!(tree.iter().all(|edge| edges.contains(edge)), "{tree:?} has a foreign edge");
    let own = Network::new(network.vertex_count(), tree.iter().map(|edge| (edge.u, edge.v, 1.0)))
        .unwrap();
    let mut trees = 0;
    for_each_tree(&own, &mut |_| trees += 1);
    assert!(trees == 1 && tree.len() + 1 == network.vertex_count(), "{tree:?} is no spanning tree");
}

pub(crate) fn is_close(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-8 * a.abs().max(b.abs())
}
