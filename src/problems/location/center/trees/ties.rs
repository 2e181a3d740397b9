//! All shortest-path trees of one root, searched for one that meets a radius.
//!
//! The greedy cover of a tree takes the vertices from the far ones inward, so it can run while
//! their parents are being chosen. A choice is given up as soon as the facilities run out, or when
//! it leaves the remaining vertices as an earlier one did that had used no more.

use std::collections::HashMap;

use super::super::forest::Subtree;
use crate::Edge;

/// The limits are checked once in these many steps.
const STEPS_PER_CHECK: u64 = 4096;
/// At most these many states are remembered, in some tens of megabytes.
const MAX_STATES: usize = 1 << 20;

/// A choice of a parent, and what is needed to take it back.
struct Step {
    choice: usize,
    parent_before: Subtree,
    /// The facilities so far.
    used: usize,
    /// A hash of the remaining vertices' subtrees.
    state: u64,
}

/// A hash of all that matters of a vertex's subtree. No facility helps from beyond `reach`.
fn fingerprint(vertex: usize, subtree: Subtree, reach: f64) -> u64 {
    let need = if subtree.is_served() { f64::INFINITY } else { subtree.need };
    let have = if subtree.have > reach { f64::INFINITY } else { subtree.have };
    let mix = |hash: u64, word: u64| {
        let product = u128::from(hash ^ word) * 0x9e37_79b9_7f4a_7c15;
        (product >> 64) as u64 ^ product as u64
    };
    [vertex as u64, need.to_bits(), have.to_bits(), 0].into_iter().fold(u64::MAX, mix)
}

/// `choices` has, for each vertex but the root and the farthest first, its edges `u`-`v` to the
/// parents that it may have. Returns one of each that form a tree which meets `radius`.
pub(super) fn tree_within(
    choices: &[Vec<Edge>],
    root: usize,
    demands: &[f64],
    (radius, budget): (f64, usize),
    max_steps: u64,
    mut should_stop: impl FnMut() -> bool,
) -> Option<Vec<Edge>> {
    let mut subtrees: Vec<Subtree> =
        demands.iter().map(|&demand| Subtree::leaf(demand, radius)).collect();
    let reach =
        subtrees.iter().map(|leaf| leaf.need).filter(|need| need.is_finite()).fold(0.0, f64::max);
    let (mut steps, mut least_used) = (Vec::<Step>::new(), HashMap::new());
    let (mut choice, mut count) = (0, 0);
    loop {
        count += 1;
        if count > max_steps || (count.is_multiple_of(STEPS_PER_CHECK) && should_stop()) {
            return None;
        }
        let (mut used, mut state) = steps.last().map_or((0, 0), |step| (step.used, step.state));
        if steps.len() == choices.len() && used + usize::from(!subtrees[root].is_served()) <= budget
        {
            return Some(
                steps.iter().zip(choices).map(|(step, edges)| edges[step.choice]).collect(),
            );
        }
        let Some(&edge) = choices.get(steps.len()).and_then(|edges| edges.get(choice)) else {
            let step = steps.pop()?;
            subtrees[choices[steps.len()][step.choice].v] = step.parent_before;
            choice = step.choice + 1;
            continue;
        };
        let (child, parent_before) = (subtrees[edge.u], subtrees[edge.v]);
        subtrees[edge.v].absorb(child, (edge.weight, 0.0), |need| {
            used += 1;
            edge.weight - need
        });
        for (vertex, subtree) in
            [(edge.u, child), (edge.v, parent_before), (edge.v, subtrees[edge.v])]
        {
            state ^= fingerprint(vertex, subtree, reach);
        }
        let is_tied = choices[steps.len()].len() > 1;
        if used > budget || (is_tied && least_used.get(&state).is_some_and(|&least| least <= used))
        {
            (subtrees[edge.v], choice) = (parent_before, choice + 1);
            continue;
        }
        if is_tied && least_used.len() < MAX_STATES {
            least_used.insert(state, used);
        }
        steps.push(Step { choice, parent_before, used, state });
        choice = 0;
    }
}
