//! What comes before every method: the minimum spanning tree, which is the first bound, and the
//! step of which every tree's weight is a multiple.

use super::construction::greedy;
use super::instance::{Instance, Tree};
use super::points::minimum_tree;
use super::shape::Shape;
use crate::engine::granularity_of;
use crate::tolerance::{CANCELLED_STEP_ERROR, rounding_error};
use crate::{Error, Result};

/// Reading this many weights takes a few tenths of a second, in which no limit is checked.
const MAX_SCANNED_EDGES: usize = 15_000_000;
/// Larger weights could overflow in sums.
const MAX_WEIGHT: f64 = 1e100;

/// Fills in the instance's bound and step, and returns a minimum spanning tree. If it is stopped,
/// there is no such tree, and the instance has no bound.
pub(super) fn presolve(
    instance: &mut Instance,
    should_stop: &dyn Fn() -> bool,
) -> Result<Option<Tree>> {
    let (weights, limit, first) = (&instance.weights, instance.limit, &instance.shallow);
    let start = limit.centre_of(&Shape::new(first))[0];
    let is_quick = weights.edge_count() <= MAX_SCANNED_EDGES;
    let points = weights.points.as_ref().filter(|_| !is_quick);
    let minimum = match points {
        Some(points) => minimum_tree(weights, points, should_stop),
        None => greedy(weights, &[start], usize::MAX, should_stop),
    };
    let Some(mut minimum) = minimum else { return Ok(None) };
    if is_quick && limit.root().is_none() && limit.check(&Shape::new(&minimum)).is_err() {
        // Among tied weights, a tree grown from the middle is shallower.
        let middle = Shape::new(&minimum).centre()[0];
        minimum = greedy(weights, &[middle], usize::MAX, should_stop).unwrap_or(minimum);
    }
    // A huge point set is scanned only in part, and so is taken to have real weights.
    let has_parallel_edges = instance.is_indexed && !weights.is_complete();
    let scanned = || {
        let lightest = (!has_parallel_edges).then(|| weights.edges().map(|(_, _, weight)| weight));
        let all = has_parallel_edges.then(|| weights.allowed_edges().map(|(_, edge)| edge.weight));
        lightest.into_iter().flatten().chain(all.into_iter().flatten()).take(MAX_SCANNED_EDGES)
    };
    let is_small = points.is_some_and(|points| points.diagonal() <= MAX_WEIGHT);
    if let Some(weight) = scanned().take_while(|_| !is_small).find(|own| own.abs() > MAX_WEIGHT) {
        return Err(Error::Invalid(format!(
            "the weight {weight:e} is too large; the most is {MAX_WEIGHT:e}"
        )));
    }
    let granularity = is_quick.then(|| granularity_of(scanned()));
    let sizes = || minimum.iter().map(|&(u, v)| weights.between(u, v));

    instance.lightest_edge = sizes().reduce(f64::min).unwrap_or(0.0);
    // Where weights cancel, a sum is no measure of its error. Whole numbers have none, but
    // large decimals can be so far off their last digit that a bound would round up too far.
    let error = || rounding_error(minimum.len()) * scanned().fold(0.0, |a: f64, b| a.max(b.abs()));
    instance.bound = instance.weigh(&minimum);
    // At most `negative` cancels, which is harmless if the optimum is about as large.
    let negative = -instance.lightest_edge * minimum.len() as f64;
    let ceiling = if instance.shortcuts.is_separable { instance.weigh(first) } else { 0.0 };
    let least_size = instance.bound.max(-ceiling).max(0.0);
    let is_sound = |&step: &f64| {
        negative <= 2.0 * least_size
            || error() < if step.fract() == 0.0 { 1.0 } else { CANCELLED_STEP_ERROR * step }
    };
    instance.granularity = granularity.flatten().filter(is_sound);
    Ok(Some(minimum))
}
