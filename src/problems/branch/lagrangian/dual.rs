//! The Lagrangian dual function at one node.
//!
//! The row `degree(v) ≤ t_v + excess(v)` is relaxed with a multiplier `λ_v`. With the fixed charge
//! `f`, the unit cost `u` and the degree `d` in the graph, no excess pays while
//! `λ ≤ u + f / (d - t)`, and beyond that the function only falls (the paper's Theorem 3.2). Within
//! those bounds,
//!
//! ```text
//! L(λ) = min over trees T of Σ {c_uv + λ_u + λ_v : uv ∈ T} - Σ_v λ_v t_v,
//! ```
//!
//! which is a minimum spanning tree. The paper takes `d` as the largest excess; `d - t` is valid
//! too, and allows larger multipliers.

use super::super::kernel::{Kernel, Tree};
use super::node::Decisions;
use crate::solve::Restrictions;
use crate::tolerance::{SAFETY_MARGIN, rounding_error};

pub(super) struct Dual<'k> {
    pub(super) kernel: &'k Kernel,
    pub(super) pays: Vec<Option<bool>>,
    pub(super) is_chosen: Vec<Option<bool>>,
    /// The largest useful multiplier of each vertex; infinite if it must stay within its threshold.
    pub(super) upper_bounds: Vec<f64>,
    charges_paid: f64,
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
        for edge in kernel.restrictions.iter().flat_map(Restrictions::required) {
            is_chosen[edge] = Some(true);
        }
        let forced: Vec<usize> =
            (0..is_chosen.len()).filter(|&edge| is_chosen[edge] == Some(true)).collect();
        let forced_degrees = kernel.degrees(&forced);
        for (vertex, penalty) in kernel.paying() {
            if forced_degrees[vertex] > penalty.threshold
                && pays[vertex].replace(true) == Some(false)
            {
                return None;
            }
            if forced_degrees[vertex] == penalty.threshold && pays[vertex] == Some(false) {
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
        let (mut upper_bounds, mut charges_paid) = (vec![0.0; pays.len()], 0.0);
        for (vertex, penalty) in kernel.paying() {
            let degree = kernel
                .graph
                .at(vertex)
                .iter()
                .filter(|at| is_chosen[at.edge] != Some(false))
                .count();
            charges_paid += if pays[vertex] == Some(true) { penalty.fixed_charge } else { 0.0 };
            upper_bounds[vertex] = match pays[vertex] {
                _ if degree <= penalty.threshold => 0.0,
                None => {
                    penalty.unit_cost + penalty.fixed_charge / (degree - penalty.threshold) as f64
                }
                Some(true) => penalty.unit_cost,
                Some(false) => f64::INFINITY,
            };
        }
        Some(Self { kernel, pays, is_chosen, upper_bounds, charges_paid, forced, open })
    }

    /// The value at the multipliers, which are first brought within their upper bounds.
    pub(super) fn evaluate(&mut self, mut multipliers: Vec<f64>) -> Evaluation {
        let kernel = self.kernel;
        multipliers
            .iter_mut()
            .zip(&self.upper_bounds)
            .for_each(|(value, &upper_bound)| *value = value.max(0.0).min(upper_bound).min(1e200));
        let weight = |edge: usize| {
            let link = &kernel.links[edge];
            link.cost + multipliers[link.u] + multipliers[link.v]
        };
        self.open.iter_mut().for_each(|(key, edge)| *key = weight(*edge));
        self.open.sort_by(|a, b| a.0.total_cmp(&b.0));
        let tree = kernel.greedy_tree(
            self.forced.iter().copied().chain(self.open.iter().map(|&(_, edge)| edge)),
        );
        let gross = self.charges_paid + tree.iter().map(|&edge| weight(edge)).sum::<f64>();
        let refund: f64 = kernel
            .paying()
            .map(|(vertex, penalty)| multipliers[vertex] * penalty.threshold as f64)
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
    pub(super) fn subgradient_at(&self, at: &Evaluation, vertex: usize) -> f64 {
        let slope = at.degrees[vertex] as f64 - self.kernel.penalties[vertex].threshold as f64;
        let can_move = if slope > 0.0 {
            at.multipliers[vertex] < self.upper_bounds[vertex]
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
