//! The Lagrangian function (3.3), and the paper's two ways to maximise it, with its parameters.
//!
//! The row `degree(v) - 2 <= d(v) y(v)`, where `d` is the degree in the network, goes into the
//! objective. What is left is a minimum spanning tree, and `y(v) = 1` wherever the multiplier has
//! reached `1 / d(v)`, its upper bound by Theorem 3.2. A unit cost for each further edge adds to
//! that upper bound.

use petgraph::unionfind::UnionFind;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::super::costs::Link;
use super::super::kernel::{Kernel, Tree};
use crate::Stop;
use crate::engine::Limits;
use crate::tolerance::rounding_error;

/// The subgradient method's step factor and number of steps, from section 5.1.
const PRECISION: f64 = 0.1;
const STEPS: usize = 1000;
/// The line search's fraction of the slope that a step must realise, the factor by which a failed
/// step shrinks, and its least step, which is here relative to the vertex's cost. From section 5.1.
const SUFFICIENT_ASCENT: f64 = 0.1;
const STEP_REDUCTION: f64 = 0.05;
const LEAST_STEP: f64 = 0.02;

/// The function at some multipliers, and the degrees of the tree that gives it.
struct Evaluation {
    multipliers: Vec<f64>,
    bound: f64,
    degrees: Vec<usize>,
}

/// The function, and the best bound and tree of all its evaluations so far.
pub(super) struct LagrangianDual<'a> {
    kernel: &'a Kernel,
    limits: &'a Limits,
    /// 0 for a vertex that cannot branch.
    upper_bounds: Vec<f64>,
    /// The edges with their weights, kept in the last order, which is nearly the next.
    order: Vec<(f64, usize)>,
    pub(super) bound: f64,
    pub(super) tree: Tree,
    value: f64,
}

impl<'a> LagrangianDual<'a> {
    pub(super) fn new(kernel: &'a Kernel, limits: &'a Limits) -> Self {
        let mut upper_bounds = vec![0.0; kernel.vertex_count()];
        for (vertex, penalty) in kernel.paying() {
            upper_bounds[vertex] =
                penalty.unit_cost + penalty.fixed_charge / kernel.graph.degree(vertex) as f64;
        }
        let edges = 0..kernel.links.len();
        let order = edges.clone().map(|edge| (0.0, edge)).collect();
        let tree = kernel.greedy_tree(edges);
        Self { kernel, limits, upper_bounds, order, bound: 0.0, tree, value: f64::INFINITY }
    }

    /// The same multiplier for every vertex that has one: that which `pick` keeps of the upper
    /// bounds.
    fn uniform(&self, pick: fn(f64, f64) -> f64) -> Vec<f64> {
        let common = self.upper_bounds.iter().copied().filter(|&own| own > 0.0).reduce(pick);
        self.upper_bounds.iter().map(|&own| common.filter(|_| own > 0.0).unwrap_or(0.0)).collect()
    }

    /// Kruskal's algorithm and the tree's degrees. Nearly all weights tie and the paper is silent
    /// on that. Here an edge that would make a branch vertex waits for the others of its weight.
    fn lightest_tree(&mut self, multipliers: &[f64]) -> (Tree, Vec<usize>) {
        let Kernel { links, penalties, .. } = self.kernel;
        for (weight, edge) in &mut self.order {
            *weight = multipliers[links[*edge].u] + multipliers[links[*edge].v];
        }
        self.order.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (mut sets, mut degrees) = (UnionFind::new(penalties.len()), vec![0; penalties.len()]);
        let mut tree = Vec::with_capacity(penalties.len());
        for tied in self.order.chunk_by(|a, b| a.0 == b.0) {
            for is_last_pass in [false, true] {
                for &(_, edge) in tied {
                    let Link { u, v, .. } = links[edge];
                    let is_harmless =
                        [u, v].iter().all(|&end| degrees[end] != penalties[end].threshold);
                    if (is_last_pass || is_harmless) && sets.union(u, v) {
                        tree.push(edge);
                        degrees[u] += 1;
                        degrees[v] += 1;
                    }
                }
            }
        }
        (tree, degrees)
    }

    fn evaluate(&mut self, multipliers: Vec<f64>) -> Result<Evaluation, Stop> {
        self.limits.reached().map_or(Ok(()), Err)?;
        let (tree, degrees) = self.lightest_tree(&multipliers);
        let (mut sum, mut size) = (0.0, 0.0);
        for (vertex, penalty) in self.kernel.paying() {
            let (multiplier, most) = (multipliers[vertex], self.kernel.graph.degree(vertex) as f64);
            sum += multiplier * (degrees[vertex] as f64 - penalty.threshold as f64);
            sum -= most * (multiplier - self.upper_bounds[vertex]).max(0.0);
            size += multiplier * most;
        }
        // Covers the rounding of the upper bounds, the edges' weights and the sum.
        let bound = sum - rounding_error(4 * degrees.len()) * size;
        self.bound = self.bound.max(bound);
        let value = self.kernel.value(&tree, &degrees);
        if value < self.value {
            (self.value, self.tree) = (value, tree);
        }
        Ok(Evaluation { multipliers, bound, degrees })
    }

    /// A component of the subgradient (3.7).
    fn subgradient_at(&self, at: &Evaluation, vertex: usize) -> f64 {
        let penalty = self.kernel.penalties[vertex];
        if penalty.is_free() {
            return 0.0;
        }
        let branches = at.multipliers[vertex] >= self.upper_bounds[vertex];
        let allowed =
            penalty.threshold + if branches { self.kernel.graph.degree(vertex) } else { 0 };
        at.degrees[vertex] as f64 - allowed as f64
    }

    /// Algorithm 3.1.
    pub(super) fn subgradient(&mut self) -> Result<(), Stop> {
        let mut at = self.evaluate(self.uniform(f64::max))?;
        for _ in 0..STEPS {
            let slopes: Vec<f64> =
                (0..self.upper_bounds.len()).map(|v| self.subgradient_at(&at, v)).collect();
            let length: f64 = slopes.iter().map(|slope| slope * slope).sum();
            if length == 0.0 {
                break;
            }
            let step = PRECISION * (self.value - at.bound) / length;
            let moved =
                |v: usize| (at.multipliers[v] + step * slopes[v]).clamp(0.0, self.upper_bounds[v]);
            at = self.evaluate((0..slopes.len()).map(moved).collect())?;
        }
        Ok(())
    }

    /// Algorithm 4.1. The paper leaves the start open. The lowest upper bound gives its authors'
    /// bounds.
    pub(super) fn dual_ascent(&mut self, seed: u64) -> Result<(), Stop> {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut at = self.evaluate(self.uniform(f64::min))?;
        'serious: loop {
            for direction in [1.0, -1.0] {
                let is_wanted =
                    |&vertex: &usize| self.subgradient_at(&at, vertex) * direction > 0.0;
                let mut vertices: Vec<usize> =
                    (0..self.upper_bounds.len()).filter(is_wanted).collect();
                while !vertices.is_empty() {
                    let vertex = vertices.swap_remove(random.random_range(0..vertices.len()));
                    if let Some(higher) = self.line_search(&at, vertex, direction)? {
                        at = higher;
                        continue 'serious;
                    }
                }
            }
            return Ok(());
        }
    }

    /// Algorithm 4.2. None is its null step.
    fn line_search(
        &mut self,
        from: &Evaluation,
        vertex: usize,
        direction: f64,
    ) -> Result<Option<Evaluation>, Stop> {
        let (penalty, start) = (self.kernel.penalties[vertex], from.multipliers[vertex]);
        let degree = self.kernel.graph.degree(vertex);
        let excess = from.degrees[vertex] as f64 - penalty.threshold as f64;
        let (slope, mut target) = match direction > 0.0 {
            true => (excess, self.upper_bounds[vertex]),
            false => (degree as f64 - excess, 0.0),
        };
        while (target - start).abs() > LEAST_STEP * (penalty.fixed_charge + penalty.unit_cost) {
            let mut multipliers = from.multipliers.clone();
            multipliers[vertex] = target;
            let trial = self.evaluate(multipliers)?;
            // Strictly, so that a gain that is lost in rounding cannot go on for ever.
            if trial.bound > from.bound + SUFFICIENT_ASCENT * (target - start).abs() * slope {
                return Ok(Some(trial));
            }
            target = start + STEP_REDUCTION * (target - start);
        }
        Ok(None)
    }
}
