//! The weight of a set of edges and how far it breaks the constraints, kept up to date.
//!
//! The local search minimises a *merit*: the weight plus a penalty for each unit of violation. The
//! penalties start a little above the Lagrangian multipliers, and rise until a tree is feasible.

use std::collections::HashMap;

use super::super::domain::State;
use super::super::edge::IndexedEdge;
use super::super::kernel::Kernel;
use super::guide::Guide;

pub(super) struct Tally<'k> {
    pub(super) kernel: &'k Kernel,
    pub(super) guide: &'k Guide,
    /// The kernel's edges, and after them any that were [admitted](Self::admit).
    pub(super) edges: Vec<IndexedEdge>,
    admitted: HashMap<usize, usize>,
    /// For each of them, its Lagrangian cost and whether it is in the set.
    pub(super) costs: Vec<f64>,
    pub(super) has: Vec<bool>,
    pub(super) weight: f64,
    degrees: Vec<u32>,
    /// How many vertices have each degree, and how many have one above 2.
    histogram: Vec<usize>,
    branch_vertices: usize,
    /// The sum of the degrees beyond their limits.
    over_limits: usize,
    /// For each row, its left side less its right side.
    surpluses: Vec<f64>,
    pub(super) degree_penalty: f64,
    row_penalties: Vec<f64>,
}

impl<'k> Tally<'k> {
    pub(super) fn new(kernel: &'k Kernel, guide: &'k Guide, places: &[usize]) -> Self {
        let size = kernel.vertex_count();
        let mut own = Self {
            kernel,
            guide,
            edges: kernel.edges.clone(),
            admitted: HashMap::new(),
            costs: guide.costs.clone(),
            has: vec![false; kernel.edges.len()],
            weight: 0.0,
            degrees: vec![0; size],
            histogram: vec![0; size + 2],
            branch_vertices: 0,
            over_limits: 0,
            surpluses: kernel.rows.iter().map(|row| -row.upper()).collect(),
            degree_penalty: 0.0,
            row_penalties: vec![0.0; kernel.rows.len()],
        };
        own.histogram[0] = size;
        places.iter().for_each(|&place| own.add(place));
        own.set_pressure(1.0);
        own
    }

    /// Sets the penalties. They grow in proportion to `pressure`, which starts at 1.
    pub(super) fn set_pressure(&mut self, pressure: f64) {
        let Guide { unit, vertex_prices, row_prices, .. } = self.guide;
        let largest_vertex_price = vertex_prices.iter().copied().fold(0.0, f64::max);
        self.degree_penalty = pressure * (unit + largest_vertex_price);
        let rows = row_prices.iter().zip(&self.kernel.largest_coefficients);
        for (penalty, (price, largest)) in self.row_penalties.iter_mut().zip(rows) {
            *penalty = price + pressure * (price / 4.0 + 0.1 * unit / largest.max(1e-100));
        }
    }

    /// The place of any edge of the network. The kernel must have no rows.
    pub(super) fn admit(&mut self, edge: IndexedEdge) -> usize {
        self.kernel.place(edge.index).unwrap_or_else(|| {
            *self.admitted.entry(edge.index).or_insert_with(|| {
                self.edges.push(edge);
                self.costs.push(self.guide.cost_without_rows(&edge));
                self.has.push(false);
                self.has.len() - 1
            })
        })
    }

    pub(super) fn is_free(&self, place: usize) -> bool {
        self.kernel.domain.edges.get(place).is_none_or(|&state| state == State::Free)
    }

    pub(super) fn add(&mut self, place: usize) {
        self.change(place, 1);
    }

    pub(super) fn remove(&mut self, place: usize) {
        self.change(place, -1);
    }

    #[inline]
    fn change(&mut self, place: usize, step: i32) {
        let edge = self.edges[place];
        self.has[place] = step > 0;
        self.weight += f64::from(step) * edge.weight;
        for end in edge.ends() {
            let (old, new) = (self.degrees[end], self.degrees[end].wrapping_add_signed(step));
            let count = |total: usize, counts: bool| {
                total.wrapping_add_signed(step as isize * isize::from(counts))
            };
            self.over_limits = count(self.over_limits, old.max(new) > self.kernel.limits[end]);
            self.branch_vertices = count(self.branch_vertices, old.max(new) == 3);
            self.histogram[old as usize] -= 1;
            self.histogram[new as usize] += 1;
            self.degrees[end] = new;
        }
        for &(row, coefficient) in self.guide.columns.get(place).into_iter().flatten() {
            self.surpluses[row] += f64::from(step) * coefficient;
        }
    }

    /// How many edge ends must move at least for the degree rules to hold: those beyond a limit,
    /// and those that make the smallest of too many branch vertices branch.
    pub(super) fn excess(&self) -> usize {
        let (mut left, mut excess, mut degree) =
            (self.extra_branch_vertices(), self.over_limits, 3);
        while left > 0 {
            let count = left.min(self.histogram[degree]);
            excess += count * (degree - 2);
            left -= count;
            degree += 1;
        }
        excess
    }

    fn extra_branch_vertices(&self) -> usize {
        self.branch_vertices.saturating_sub(self.kernel.max_branch_vertices.unwrap_or(usize::MAX))
    }

    /// Whether one edge fewer at a vertex may lower the excess.
    pub(super) fn is_overloaded(&self, vertex: usize) -> bool {
        let degree = self.degrees[vertex];
        degree > self.kernel.limits[vertex] || degree > 2 && self.extra_branch_vertices() > 0
    }

    /// Whether one more edge at a vertex adds no excess.
    pub(super) fn has_room(&self, vertex: usize) -> bool {
        let (degree, most) = (self.degrees[vertex], self.kernel.max_branch_vertices);
        degree < self.kernel.limits[vertex]
            && (degree != 2 || most.is_none_or(|most| self.branch_vertices < most))
    }

    pub(super) fn is_feasible(&self) -> bool {
        self.excess() == 0 && self.meets_rows()
    }

    pub(super) fn meets_rows(&self) -> bool {
        self.surpluses.iter().all(|&surplus| surplus <= 0.0)
    }

    pub(super) fn merit(&self) -> f64 {
        let rows = self.surpluses.iter().zip(&self.row_penalties);
        let rows: f64 = rows.map(|(surplus, penalty)| surplus.max(0.0) * penalty).sum();
        self.weight + self.degree_penalty * self.excess() as f64 + rows
    }

    /// The most by which the merit can fall through the rows, beyond what their prices show.
    pub(super) fn row_potential(&self) -> f64 {
        let rows = self.surpluses.iter().zip(&self.row_penalties).zip(&self.guide.row_prices);
        rows.map(|((surplus, penalty), price)| surplus.max(0.0) * penalty - surplus * price).sum()
    }

    /// A smaller fall of the merit may be a rounding error.
    pub(super) fn least_gain(&self) -> f64 {
        1e-9 * self.guide.unit + 1e-13 * self.weight.abs()
    }

    pub(super) fn places(&self) -> Vec<usize> {
        (0..self.has.len()).filter(|&place| self.has[place]).collect()
    }
}
