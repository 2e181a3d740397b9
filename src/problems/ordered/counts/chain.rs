//! Reduced-cost fixing for counts, by dynamic programming along the chain of boundaries.
//!
//! With the flows of the other constraints as Lagrangian multipliers, all that ties the counts
//! together is `n_j ≤ n_{j+1}`. A forward and a backward pass then give, for each count at each
//! boundary, a bound on all the count vectors that have it.

use super::node::Node;

/// Removes the least and greatest counts that cannot be had for `most`, which some can.
/// `costs` has the node's open levels, boundary after boundary. The node's limits must rise.
pub(super) fn narrow(node: &mut Node, costs: &[i64], most: i64) {
    // For each count in the node, boundary after boundary: its own cost, and the least cost of the
    // boundaries up to its own.
    let mut own = Vec::with_capacity(costs.len() + node.lower.len());
    let mut ahead: Vec<i64> = Vec::with_capacity(own.capacity());
    let (mut costs, mut earlier) = (costs.iter(), 0..0);
    for boundary in 0..node.lower.len() {
        let (first, lower) = (own.len(), node.lower[boundary]);
        let mut earlier_count = node.lower[boundary.saturating_sub(1)];
        let (mut cost, mut least) = (0, if boundary == 0 { 0 } else { i64::MAX });
        for count in lower..=node.upper[boundary] {
            if count > lower {
                cost += costs.next().unwrap_or(&0);
            }
            while earlier_count <= count
                && let Some(index) = earlier.next()
            {
                least = least.min(ahead[index]);
                earlier_count += 1;
            }
            own.push(cost);
            ahead.push(cost + least);
        }
        earlier = first..own.len();
    }

    // Going back, `own` becomes the least cost of the boundaries from each one on.
    let mut later = earlier;
    let mut later_count = node.upper[node.upper.len() - 1];
    for boundary in (0..node.lower.len() - 1).rev() {
        let (lower, upper, end) = (node.lower[boundary], node.upper[boundary], later.start);
        let (mut least, mut kept) = (i64::MAX, (upper, lower));
        let indices = end - (upper - lower + 1) as usize..end;
        for (count, index) in (lower..=upper).rev().zip(indices.clone().rev()) {
            while later_count >= count
                && let Some(index) = later.next_back()
            {
                least = least.min(own[index]);
                later_count -= 1;
            }
            own[index] += least;
            if ahead[index] + least <= most {
                kept = (count, kept.1.max(count));
            }
        }
        (node.lower[boundary], node.upper[boundary]) = kept;
        (later, later_count) = (indices, upper);
    }
}
