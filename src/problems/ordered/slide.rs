//! The sliding window, for one negative coefficient followed by one positive: any range.
//!
//! Let the two have `below` positions before them and `above` after them. A tree with at most
//! `below` edges before an interval and at most `above` after it exists exactly if the interval,
//! the interval with all before it, and the interval with all after it each have the rank to leave
//! no more than that.

use super::instance::{Instance, Tree};
use super::ranks::Ranks;

/// The two positions, if the coefficients are of this kind.
pub(super) fn positions(coefficients: &[f64]) -> Option<[usize; 2]> {
    let mut nonzero = (0..coefficients.len()).filter(|&place| coefficients[place] != 0.0);
    let (low, high) = (nonzero.next()?, nonzero.next()?);
    (nonzero.next().is_none() && coefficients[low] < 0.0 && coefficients[high] > 0.0)
        .then_some([low, high])
}

/// An optimal tree. Of equally good intervals it takes the lightest.
pub(super) fn best_tree(instance: &Instance, ranks: &Ranks, [low, high]: [usize; 2]) -> Tree {
    let Instance { weights, coefficients, lightest, heaviest, .. } = instance;
    let cost = |(first, last): (usize, usize)| {
        instance.dot([(weights[first], coefficients[low]), (weights[last], coefficients[high])])
    };
    let lasts = ranks.shortest_intervals(high - low + 1).map(|last| last.max(lightest[high]));
    let (first, last) = (0..=heaviest[low])
        .zip(lasts)
        .map(|interval| (cost(interval), interval))
        .min_by(|a, b| a.0.total_cmp(&b.0))
        .map_or((lightest[low], lightest[high]), |(_, interval)| interval);

    // The interval comes first, then the light edges that no tree on it can do without, then as
    // many more of them as there are positions for.
    let (before, interval, after) = (0..first, first..last + 1, last + 1..weights.len());
    let mut needed = instance.greedy((first..weights.len()).chain(before.clone()));
    needed.retain(|&edge| edge < first);
    let mut optional =
        instance.greedy(interval.clone().chain(needed.iter().copied()).chain(before));
    optional.retain(|edge| *edge < first && needed.binary_search(edge).is_err());
    instance.greedy(interval.chain(needed.into_iter().chain(optional).take(low)).chain(after))
}
