//! Fixing edges by their replacement costs.
//!
//! The cheapest tree with an edge that the minimum spanning tree lacks drops the dearest open edge
//! of its cycle. The cheapest tree without one of its edges takes the cheapest edge across the cut.

use super::super::instance::Instance;
use super::dual::Evaluation;
use super::node::Node;
use crate::graph::Forest;

/// Decides each edge whose other value would raise the bound of `at` to `goal`. Returns how many
/// it has decided, and the steps that it took. If it is stopped, it only excludes edges.
pub(super) fn fix_edges(
    instance: &Instance,
    node: &mut Node,
    at: &Evaluation,
    goal: f64,
    should_stop: impl Fn() -> bool,
) -> (usize, u64) {
    let mut forest = Forest::new(instance.vertex_count);
    at.tree.iter().for_each(|&edge| forest.link(edge, instance.ends(edge)));
    let is_fixed = |rise: f64| at.bound + (rise - 2.0 * at.error) >= goal;
    let mut replacements = vec![f64::INFINITY; node.edges.len()];
    let (mut fixed, mut steps) = (0, 0);
    for edge in 0..node.edges.len() {
        if node.edges[edge].is_some() || at.tree.binary_search(&edge).is_ok() {
            continue;
        }
        if should_stop() {
            return (fixed, steps);
        }
        let cycle = forest.path(instance.ends(edge)).unwrap_or_default();
        let open = cycle.iter().filter(|&&own| node.edges[own].is_none());
        let dearest = open.map(|&own| at.costs[own]).fold(f64::NEG_INFINITY, f64::max);
        steps += cycle.len() as u64;
        if is_fixed(at.costs[edge] - dearest) {
            node.edges[edge] = Some(false);
            fixed += 1;
        } else {
            cycle.iter().for_each(|&own| replacements[own] = replacements[own].min(at.costs[edge]));
        }
    }
    for &edge in &at.tree {
        if node.edges[edge].is_none() && is_fixed(replacements[edge] - at.costs[edge]) {
            node.edges[edge] = Some(true);
            fixed += 1;
        }
    }
    (fixed, steps)
}
