//! The Lagrangian dual function at one node.
//!
//! With multipliers `σ` on the counts `n_j(T)`, `μ ≥ 0` on the budgets `a x ≤ b`, and `ν ≥ 0` on the
//! degree rows `degree(v) ≤ t_v + s_v y_v`, no tree of the node is worth less than the base and
//!
//! ```text
//!   Σ_j min_n (h_j(n) - σ_j n)  -  μ b  -  Σ_v ν_v t_v  -  max {Σ_v ν_v s_v y_v : Σ y ≤ B}
//!   + min over trees T of  Σ_j σ_j n_j(T) + μ a(T) + Σ_v ν_v degree_T(v).
//! ```
//!
//! The last term is a minimum spanning tree, and the maximum takes the `B` largest terms.

use super::envelope::Envelopes;
use super::node::{Lagrangian, Multipliers, Node};
use super::propagation::DegreeRows;
use crate::tolerance::rounding_error;

/// Multipliers are kept below this, so that no sum of products overflows.
const MAX_MULTIPLIER: f64 = 1e180;

/// The function's value at some multipliers, and the tree that gives it.
#[derive(Clone, Default)]
pub(super) struct Evaluation {
    /// With the `error` taken off.
    pub(super) bound: f64,
    /// The most that rounding can have added.
    pub(super) error: f64,
    pub(super) costs: Vec<f64>,
    pub(super) tree: Vec<usize>,
    pub(super) counts: Vec<i32>,
    /// The degree of each vertex, and for each degree row whether `y` is 1.
    pub(super) degrees: Vec<usize>,
    pub(super) branches: Vec<bool>,
    /// By how much the tree exceeds each budget.
    pub(super) overruns: Vec<f64>,
}

pub(super) struct Dual<'a> {
    pub(super) problem: &'a Lagrangian<'a>,
    pub(super) envelopes: Envelopes,
    pub(super) degree_rows: DegreeRows,
    pub(super) multipliers: Multipliers,
    pub(super) at: Evaluation,
    chosen: Vec<usize>,
    /// The open edges with their costs, kept in the last order, which is nearly the next.
    open: Vec<(f64, usize)>,
    /// The largest size of a coefficient in each budget.
    largest: Vec<f64>,
}

impl<'a> Dual<'a> {
    pub(super) fn new(problem: &'a Lagrangian<'a>) -> Self {
        let budgets = problem.data.restrictions.budgets.iter();
        let largest = budgets.map(|own| own.terms.iter().fold(0.0, |most, t| t.1.abs().max(most)));
        Self {
            problem,
            envelopes: Envelopes::default(),
            degree_rows: DegreeRows::default(),
            multipliers: Multipliers::default(),
            at: Evaluation::default(),
            chosen: Vec::new(),
            open: Vec::new(),
            largest: largest.collect(),
        }
    }

    /// Takes up a node that has been propagated, with its multipliers.
    pub(super) fn enter(&mut self, node: &Node, degree_rows: DegreeRows) {
        let Lagrangian { instance, data, .. } = self.problem;
        self.envelopes.build(instance, &data.classes, &data.profile, &node.counts);
        self.multipliers = Multipliers {
            counts: (0..=data.classes.len()).map(|at| self.envelopes.secant(at)).collect(),
            budgets: vec![0.0; self.largest.len()],
            vertices: vec![0.0; instance.vertex_count],
        };
        if let Some(inherited) = &node.multipliers {
            let own = &mut self.multipliers;
            own.counts.iter_mut().zip(&inherited.counts).for_each(|(own, shift)| *own += shift);
            own.budgets.clone_from(&inherited.budgets);
            for row in &degree_rows.rows {
                own.vertices[row.vertex] = inherited.vertices[row.vertex];
            }
        }
        self.degree_rows = degree_rows;
        self.chosen = node.chosen_edges().collect();
        self.open = node.open_edges().map(|edge| (0.0, edge)).collect();
    }

    /// These multipliers in the form that a node stores.
    pub(super) fn for_children(&self, mut multipliers: Multipliers) -> Multipliers {
        let counts = multipliers.counts.iter_mut().enumerate();
        counts.for_each(|(boundary, own)| *own -= self.envelopes.secant(boundary));
        multipliers
    }

    /// Evaluates the function at the multipliers. False if the node has no spanning tree.
    pub(super) fn evaluate(&mut self) -> bool {
        let Lagrangian { instance, data, .. } = self.problem;
        self.price_edges();
        let at = &mut self.at;
        self.open.iter_mut().for_each(|(cost, edge)| *cost = at.costs[*edge]);
        self.open.sort_by(|a, b| a.0.total_cmp(&b.0));
        let order = self.chosen.iter().copied().chain(self.open.iter().map(|&(_, edge)| edge));
        at.tree = instance.greedy(order);
        at.counts.clear();
        at.counts.resize(data.classes.len() + 1, 0);
        at.degrees.clear();
        at.degrees.resize(instance.vertex_count, 0);
        at.overruns.clear();
        at.overruns.extend(data.restrictions.budgets.iter().map(|budget| -budget.most));
        for &edge in &at.tree {
            let (u, v) = data.restrictions.ends[edge];
            at.counts[data.classes.of_edge(edge) + 1] += 1;
            at.degrees[u] += 1;
            at.degrees[v] += 1;
            for &(budget, value) in data.restrictions.budgets_of(edge) {
                at.overruns[budget] += value;
            }
        }
        (1..at.counts.len()).for_each(|boundary| at.counts[boundary] += at.counts[boundary - 1]);
        self.choose_branch_vertices();
        self.sum_up();
        self.at.tree.len() == instance.tree_size()
    }

    fn price_edges(&mut self) {
        let (data, own) = (&self.problem.data, &self.multipliers);
        self.at.costs.resize(data.restrictions.ends.len(), 0.0);
        let mut later = 0.0;
        for class in (0..data.classes.len()).rev() {
            later += own.counts[class + 1];
            for edge in data.classes.edges(class) {
                let (u, v) = data.restrictions.ends[edge];
                self.at.costs[edge] = later + own.vertices[u] + own.vertices[v];
            }
        }
        for (budget, multiplier) in data.restrictions.budgets.iter().zip(&own.budgets) {
            budget
                .terms
                .iter()
                .for_each(|&(edge, value)| self.at.costs[edge] += multiplier * value);
        }
    }

    /// Lets those vertices branch that gain most by it, and of equal ones the busiest.
    fn choose_branch_vertices(&mut self) {
        let DegreeRows { rows, allowance } = &self.degree_rows;
        self.at.branches.clear();
        self.at.branches.extend(rows.iter().map(|row| row.slack > 0));
        let mut open: Vec<usize> = (0..rows.len()).filter(|&row| rows[row].slack > 0).collect();
        if open.len() > *allowance {
            let gain =
                |row: usize| self.multipliers.vertices[rows[row].vertex] * rows[row].slack as f64;
            let degree = |row: usize| self.at.degrees[rows[row].vertex];
            open.select_nth_unstable_by(*allowance, |&a, &b| {
                gain(b).total_cmp(&gain(a)).then(degree(b).cmp(&degree(a)))
            });
            open[*allowance..].iter().for_each(|&row| self.at.branches[row] = false);
        }
    }

    fn sum_up(&mut self) {
        let (own, restrictions) = (&self.multipliers, self.problem.data.restrictions);
        let tree_size = self.problem.instance.tree_size() as f64;
        // `size` bounds every term, and the tree's edges' costs too: their rounding may have made
        // Kruskal's algorithm take a tree that is not the cheapest.
        let (mut sum, mut size) = (0.0, 0.0);
        for (boundary, (&multiplier, &count)) in own.counts.iter().zip(&self.at.counts).enumerate()
        {
            let corners = self.envelopes.corners(boundary).iter();
            let terms = corners.map(|own| own.cost + multiplier * f64::from(count - own.count));
            sum += terms.fold(f64::INFINITY, f64::min);
            size += multiplier.abs() * tree_size;
        }
        for (number, budget) in restrictions.budgets.iter().enumerate() {
            sum += own.budgets[number] * self.at.overruns[number];
            size += own.budgets[number] * (tree_size * self.largest[number] + budget.most.abs());
        }
        for (number, row) in self.degree_rows.rows.iter().enumerate() {
            sum += own.vertices[row.vertex] * self.excess(number);
            size += own.vertices[row.vertex] * tree_size;
        }
        self.at.error = self.error(3.0 * size + self.envelopes.base.abs());
        self.at.bound = self.envelopes.base + sum - self.at.error;
    }

    /// The rounding error of a sum over the envelopes and of other terms of this size.
    pub(super) fn error(&self, size: f64) -> f64 {
        let own = &self.multipliers;
        let terms = own.counts.len() + own.budgets.len() + 2 * own.vertices.len() + 8;
        rounding_error(terms) * (self.envelopes.size + size)
    }

    /// By how much the tree and the choice of branch vertices break a degree row.
    fn excess(&self, number: usize) -> f64 {
        let row = self.degree_rows.rows[number];
        let allowed = row.threshold + if self.at.branches[number] { row.slack } else { 0 };
        self.at.degrees[row.vertex] as f64 - allowed as f64
    }

    /// The weights of a count, a budget with a spread of 1, and a degree in a step: about the
    /// inverse of the variance of their rows' coefficients.
    fn weights(&self) -> [f64; 3] {
        [4.0, 1.0, self.problem.instance.vertex_count as f64 / 2.0]
    }

    /// The weighted square of the shortest subgradient along which the multipliers can move.
    pub(super) fn squared_slope(&self) -> f64 {
        let (own, [of_count, of_budget, of_degree]) = (&self.multipliers, self.weights());
        let mut total = 0.0;
        for (boundary, (&multiplier, &count)) in own.counts.iter().zip(&self.at.counts).enumerate()
        {
            let corners = self.envelopes.corners(boundary);
            let first = corners.partition_point(|corner| corner.slope < multiplier);
            let last = first + usize::from(corners[first].slope == multiplier);
            let slope = count - count.clamp(corners[first].count, corners[last].count);
            total += of_count * f64::from(slope).powi(2);
        }
        let square =
            |slope: f64, at: f64| if slope > 0.0 || at > 0.0 { slope * slope } else { 0.0 };
        for (number, budget) in self.problem.data.restrictions.budgets.iter().enumerate() {
            total +=
                of_budget * square(self.at.overruns[number] / budget.spread, own.budgets[number]);
        }
        for (number, row) in self.degree_rows.rows.iter().enumerate() {
            total += of_degree * square(self.excess(number), own.vertices[row.vertex]);
        }
        total
    }

    /// A projected subgradient step. For a count it is a proximal step, which stops at the slope of
    /// the envelope that the count lies on.
    pub(super) fn step(&mut self, length: f64) {
        let [of_count, of_budget, of_degree] = self.weights().map(|weight| weight * length);
        for (boundary, multiplier) in self.multipliers.counts.iter_mut().enumerate() {
            let mut least = -MAX_MULTIPLIER;
            for corner in self.envelopes.corners(boundary) {
                let moved =
                    *multiplier + of_count * f64::from(self.at.counts[boundary] - corner.count);
                if moved <= corner.slope {
                    *multiplier = MAX_MULTIPLIER.min(moved).max(least);
                    break;
                }
                least = corner.slope;
            }
        }
        for (number, budget) in self.problem.data.restrictions.budgets.iter().enumerate() {
            let rise = of_budget * (self.at.overruns[number] / budget.spread) / budget.spread;
            let own = &mut self.multipliers.budgets[number];
            *own = MAX_MULTIPLIER.min(*own + rise).max(0.0);
        }
        for number in 0..self.degree_rows.rows.len() {
            let rise = of_degree * self.excess(number);
            let own = &mut self.multipliers.vertices[self.degree_rows.rows[number].vertex];
            *own = MAX_MULTIPLIER.min(*own + rise).max(0.0);
        }
    }

    /// Whether the tree meets the side constraints, but for rounding.
    pub(super) fn is_feasible(&self) -> bool {
        let DegreeRows { rows, allowance } = &self.degree_rows;
        let excesses = || {
            rows.iter().map(|row| (row, self.at.degrees[row.vertex].saturating_sub(row.threshold)))
        };
        self.at.overruns.iter().all(|&overrun| overrun <= 0.0)
            && excesses().all(|(row, excess)| excess <= row.slack)
            && excesses().filter(|&(_, excess)| excess > 0).count() <= *allowance
    }
}
