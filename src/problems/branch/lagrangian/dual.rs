//! The Lagrangian function at one node.
//!
//! The row `degree(v) <= room + excess(v)` goes into the objective with a multiplier. What is left
//! is a minimum spanning tree under `cost + multiplier(u) + multiplier(v)`, and a choice of excess
//! at each vertex. Up to the multiplier at which the largest excess starts to pay, that choice is
//! 0, and beyond it the function only falls (the paper's Theorem 3.2). So multipliers are capped
//! there. The paper takes the degree as the largest excess; the degree less the room is valid too,
//! and gives a higher cap.

use super::super::kernel::{Kernel, Tree};
use super::Decisions;
use crate::tolerance::{SAFETY_MARGIN, rounding_error};

pub(super) struct Dual<'k> {
    pub(super) kernel: &'k Kernel,
    pub(super) pays: Vec<Option<bool>>,
    pub(super) is_chosen: Vec<Option<bool>>,
    /// The largest useful multiplier of each vertex; infinite if it must stay within its room.
    pub(super) caps: Vec<f64>,
    fees_paid: f64,
    forced: Vec<usize>,
    /// The undecided edges with their weights, kept in the last order, which is nearly the next.
    open: Vec<(f64, usize)>,
}

/// The function's value at some multipliers, and the tree that gives it.
#[derive(Clone, Default)]
pub(super) struct Evaluation {
    pub(super) multipliers: Vec<f64>,
    pub(super) bound: f64,
    pub(super) tree: Tree,
    pub(super) degrees: Vec<usize>,
}

impl<'k> Dual<'k> {
    /// None if the decisions leave no tree.
    pub(super) fn new(kernel: &'k Kernel, node: &Decisions) -> Option<Self> {
        let (mut pays, mut is_chosen) =
            (vec![None; kernel.vertex_count()], vec![None; kernel.links.len()]);
        node.vertices.iter().for_each(|&(vertex, choice)| pays[vertex] = Some(choice));
        node.edges.iter().for_each(|&(edge, choice)| is_chosen[edge] = Some(choice));
        let forced: Vec<usize> =
            (0..is_chosen.len()).filter(|&edge| is_chosen[edge] == Some(true)).collect();
        let forced_degrees = kernel.degrees(&forced);
        for (vertex, penalty) in kernel.paying() {
            if forced_degrees[vertex] > penalty.room && pays[vertex].replace(true) == Some(false) {
                return None;
            }
            if forced_degrees[vertex] == penalty.room && pays[vertex] == Some(false) {
                kernel
                    .graph
                    .at(vertex)
                    .iter()
                    .for_each(|at| _ = is_chosen[at.edge].get_or_insert(false));
            }
        }
        let open: Vec<_> = (0..is_chosen.len())
            .filter(|&edge| is_chosen[edge].is_none())
            .map(|edge| (0.0, edge))
            .collect();
        let tree =
            kernel.greedy_tree(forced.iter().copied().chain(open.iter().map(|&(_, edge)| edge)));
        if tree.len() + 1 < kernel.vertex_count() || !tree.starts_with(&forced) {
            return None;
        }
        let (mut caps, mut fees_paid) = (vec![0.0; pays.len()], 0.0);
        for (vertex, penalty) in kernel.paying() {
            let degree = kernel
                .graph
                .at(vertex)
                .iter()
                .filter(|at| is_chosen[at.edge] != Some(false))
                .count();
            fees_paid += if pays[vertex] == Some(true) { penalty.fee } else { 0.0 };
            caps[vertex] = match pays[vertex] {
                _ if degree <= penalty.room => 0.0,
                None => penalty.rate + penalty.fee / (degree - penalty.room) as f64,
                Some(true) => penalty.rate,
                Some(false) => f64::INFINITY,
            };
        }
        Some(Self { kernel, pays, is_chosen, caps, fees_paid, forced, open })
    }

    /// The value at the multipliers, which are first brought within their caps.
    pub(super) fn evaluate(&mut self, mut multipliers: Vec<f64>) -> Evaluation {
        let kernel = self.kernel;
        multipliers
            .iter_mut()
            .zip(&self.caps)
            .for_each(|(value, &cap)| *value = value.max(0.0).min(cap).min(1e200));
        let weight = |edge: usize| {
            let link = &kernel.links[edge];
            link.cost + multipliers[link.u] + multipliers[link.v]
        };
        self.open.iter_mut().for_each(|(key, edge)| *key = weight(*edge));
        self.open.sort_by(|a, b| a.0.total_cmp(&b.0));
        let tree = kernel.greedy_tree(
            self.forced.iter().copied().chain(self.open.iter().map(|&(_, edge)| edge)),
        );
        let gross = self.fees_paid + tree.iter().map(|&edge| weight(edge)).sum::<f64>();
        let refund: f64 = kernel
            .paying()
            .map(|(vertex, penalty)| multipliers[vertex] * penalty.room as f64)
            .sum();
        let error = SAFETY_MARGIN.max(rounding_error(tree.len())) * (gross + refund);
        Evaluation {
            bound: gross - refund - error,
            degrees: kernel.degrees(&tree),
            tree,
            multipliers,
        }
    }

    /// A vertex's component of the subgradient, or 0 if its multiplier cannot move that way.
    pub(super) fn slope(&self, at: &Evaluation, vertex: usize) -> f64 {
        let slope = at.degrees[vertex] as f64 - self.kernel.penalties[vertex].room as f64;
        let can_move = if slope > 0.0 {
            at.multipliers[vertex] < self.caps[vertex]
        } else {
            at.multipliers[vertex] > 0.0
        };
        if can_move { slope } else { 0.0 }
    }

    /// The work of one evaluation.
    pub(super) fn work(&self) -> u64 {
        40 * self.kernel.links.len() as u64
    }
}
