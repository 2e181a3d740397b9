//! The Lagrangian function of a contracted kernel, and a subgradient.
//!
//! It has multipliers of its own, in *slots*, for just the rows that the free edges can break.

use super::super::contraction::Contraction;
use super::super::host::Host;
use super::super::kernel::Kernel;
use super::multipliers::Multipliers;
use super::stars::{Star, Stars};
use crate::tolerance::rounding_error;

/// The slot whose multiplier stays 0, for an end that has none.
const NO_SLOT: u32 = 0;

/// A free edge.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub(super) place: u32,
    pub(super) groups: [u32; 2],
    /// Those of its ends' degree limits, and then those of its ends' stars.
    pub(super) slots: [u32; 4],
    pub(super) weight: f64,
}

struct PricedRow {
    slot: usize,
    terms: Vec<(u32, f64)>,
    largest_coefficient: f64,
}

pub(in super::super) struct Relaxation<'k> {
    pub(super) kernel: &'k Kernel,
    pub(in super::super) contraction: Contraction,
    pub(super) links: Vec<Link>,
    rows: Vec<PricedRow>,
    pub(super) stars: Stars,
    /// The weight of the fixed edges, and the sum of its terms' sizes.
    fixed_weight: (f64, f64),
    /// For each slot, its place among the kernel's multipliers, and its row's right side.
    sources: Vec<usize>,
    sides: Vec<f64>,
    /// For each slot, the factor of its steps, which gives all about the same curvature.
    pub(super) scales: Vec<f64>,
    pub(super) values: Vec<f64>,

    // The rest is of the last evaluation.
    pub(super) gradient: Vec<f64>,
    pub(super) costs: Vec<f64>,
    /// The links by rising cost, each behind a whole number that sorts like its cost.
    pub(super) order: Vec<(i64, u32)>,
    /// The links of the minimum spanning forest, by rising cost.
    pub(super) tree: Vec<u32>,
    pub(super) is_in_tree: Vec<bool>,
    /// With `margin` taken off for the rounding errors. It is infinite if no tree spans the kernel.
    pub(in super::super) bound: f64,
    pub(super) margin: f64,
    /// The bound without the costs of the tree's links.
    pub(in super::super) constant: f64,
    parents: Vec<u32>,
}

impl<'k> Relaxation<'k> {
    pub(in super::super) fn new(
        kernel: &'k Kernel,
        contraction: Contraction,
        multipliers: &Multipliers,
    ) -> Self {
        let weights = contraction.fixed.iter().map(|&place| kernel.edges[place].weight);
        let count = contraction.free.len();
        let mut own = Self {
            kernel,
            fixed_weight: weights.fold((0.0, 0.0), |(sum, size), w| (sum + w, size + w.abs())),
            contraction,
            links: Vec::with_capacity(count),
            rows: Vec::new(),
            stars: Stars::default(),
            sources: vec![usize::MAX],
            sides: vec![0.0],
            scales: vec![0.0],
            values: Vec::new(),
            gradient: Vec::new(),
            costs: vec![0.0; count],
            order: (0..count as u32).map(|link| (0, link)).collect(),
            tree: Vec::new(),
            is_in_tree: vec![false; count],
            bound: f64::NEG_INFINITY,
            margin: 0.0,
            constant: 0.0,
            parents: Vec::new(),
        };
        own.add_links(multipliers);
        own.add_rows(multipliers);
        let value = |&source: &usize| multipliers.values.get(source).copied().unwrap_or(0.0);
        own.values = own.sources.iter().map(value).collect();
        own.evaluate();
        own
    }

    fn add_slot(&mut self, source: usize, side: f64, scale: f64) -> usize {
        self.sources.push(source);
        self.sides.push(side);
        self.scales.push(scale);
        self.sources.len() - 1
    }

    fn add_links(&mut self, multipliers: &Multipliers) {
        // For each vertex, the slot of its degree limit and the next one of its star.
        let mut slots = vec![[NO_SLOT; 2]; self.kernel.vertex_count()];
        for (vertex, slots) in slots.iter_mut().enumerate() {
            let (degree, room) = (self.contraction.degrees[vertex], self.contraction.rooms[vertex]);
            if let Some(source) = multipliers.vertex_slot(vertex).filter(|_| degree > room) {
                slots[0] = self.add_slot(source, f64::from(room), 1.0) as u32;
            }
            if let Some(threshold) = self.contraction.thresholds[vertex].filter(|&t| degree > t) {
                let first = self.sources.len();
                (0..degree).for_each(|_| _ = self.add_slot(usize::MAX, 0.0, 1.0));
                self.stars.all.push(Star::new(vertex, first..self.sources.len(), threshold, room));
                slots[1] = first as u32;
            }
        }
        self.stars.branches_left = self.contraction.branches_left;
        for &place in &self.contraction.free {
            let edge = &self.kernel.edges[place];
            let groups = edge.ends().map(|end| self.contraction.groups[end]);
            let mut link = Link { place: place as u32, groups, slots: [0; 4], weight: edge.weight };
            for (side, end) in edge.ends().into_iter().enumerate() {
                let [of_limit, of_star] = slots[end];
                (link.slots[side], link.slots[2 + side]) = (of_limit, of_star);
                if of_star != NO_SLOT {
                    self.sources[of_star as usize] = multipliers.end_slot(place, side);
                    slots[end][1] += 1;
                }
            }
            self.links.push(link);
        }
    }

    fn add_rows(&mut self, multipliers: &Multipliers) {
        const FIXED: u32 = u32::MAX;
        let kernel = self.kernel;
        let mut link_of = vec![None; if kernel.rows.is_empty() { 0 } else { kernel.edges.len() }];
        if !link_of.is_empty() {
            self.contraction.fixed.iter().for_each(|&place| link_of[place] = Some(FIXED));
            self.contraction.free.iter().zip(0..).for_each(|(&at, link)| link_of[at] = Some(link));
        }
        for (number, row) in kernel.rows.iter().enumerate() {
            let (mut terms, mut side, mut sum, mut squares) = (Vec::new(), row.upper(), 0.0, 0.0);
            for &(place, a) in row.terms() {
                match link_of[place] {
                    None => {}
                    Some(FIXED) => side -= a,
                    Some(link) => {
                        terms.push((link, a));
                        sum += a;
                        squares += a * a;
                    }
                }
            }
            if terms.is_empty() && side >= 0.0 {
                continue;
            }
            let count = self.links.len().max(1) as f64;
            let variance = (squares / count - (sum / count).powi(2)).max(1e-6 * squares / count);
            let scale = 2.0 / (variance * self.contraction.size as f64);
            let scale = if scale.is_normal() { scale } else { 1.0 };
            let slot = self.add_slot(multipliers.row_slot(number), side, scale);
            let largest_coefficient = kernel.largest_coefficients[number];
            self.rows.push(PricedRow { slot, terms, largest_coefficient });
        }
    }

    /// Puts its multipliers among the kernel's, and sets the others to 0.
    pub(in super::super) fn store(&self, multipliers: &mut Multipliers) {
        multipliers.values.fill(0.0);
        for (&source, &value) in self.sources.iter().zip(&self.values).skip(1) {
            multipliers.values[source] = value;
        }
    }

    /// The work of one evaluation.
    pub(super) fn work(&self) -> usize {
        100 + (20 + 2 * self.rows.len()) * self.links.len() + 8 * self.values.len()
    }

    pub(super) fn evaluate(&mut self) {
        self.price();
        self.span();
        self.gradient.clear();
        self.gradient.extend(self.sides.iter().map(|side| -side));
        let (mut total, mut size) = (0.0, self.fixed_weight.1);
        for link in self.tree.iter().map(|&link| link as usize) {
            self.links[link].slots.iter().for_each(|&slot| self.gradient[slot as usize] += 1.0);
            total += self.costs[link];
            size += self.costs[link].abs();
        }
        self.gradient[NO_SLOT as usize] = 0.0;
        let mut constant = self.fixed_weight.0;
        let (mut largest_value, mut row_prices) = (0.0_f64, 0.0);
        let first_row = self.values.len() - self.rows.len();
        for (slot, (value, side)) in self.values.iter().zip(&self.sides).enumerate() {
            constant -= value * side;
            size += value * side.abs();
            largest_value =
                if slot < first_row { largest_value.max(*value) } else { largest_value };
        }
        for row in &self.rows {
            let taken = |&(link, a): &(u32, f64)| a * f64::from(self.is_in_tree[link as usize]);
            self.gradient[row.slot] += row.terms.iter().map(taken).sum::<f64>();
            row_prices += self.values[row.slot] * row.largest_coefficient;
        }
        let chosen = self.stars.choose(&self.values, &mut self.gradient);
        // A cost has an error of a few roundings of its own size and of the prices in it. The sums
        // here, and those of the fixed edges in a row's side, have fewer terms than `terms`.
        let vertices = self.kernel.vertex_count();
        let terms = vertices + self.values.len() + 16;
        let prices = vertices as f64 * (4.0 * largest_value + row_prices);
        self.margin = rounding_error(terms) * (size + chosen + vertices as f64 * row_prices)
            + rounding_error(2 * self.rows.len() + 16) * prices;
        self.constant = constant - chosen - self.margin;
        self.bound = match self.constant + total {
            _ if self.tree.len() + 1 < self.contraction.size => f64::INFINITY,
            bound if bound.is_finite() => bound,
            _ => f64::NEG_INFINITY,
        };
    }

    fn price(&mut self) {
        let values = &self.values;
        for (cost, link) in self.costs.iter_mut().zip(&self.links) {
            let [a, b, c, d] = link.slots.map(|slot| values[slot as usize]);
            *cost = link.weight + ((a + b) + (c + d));
        }
        for row in &self.rows {
            let price = values[row.slot];
            row.terms.iter().for_each(|&(link, a)| self.costs[link as usize] += price * a);
        }
    }

    /// Kruskal's algorithm.
    fn span(&mut self) {
        for (key, link) in &mut self.order {
            let bits = self.costs[*link as usize].to_bits() as i64;
            *key = bits ^ ((bits >> 63) as u64 >> 1) as i64;
        }
        self.order.sort_unstable_by_key(|own| own.0);
        self.tree.drain(..).for_each(|link| self.is_in_tree[link as usize] = false);
        self.parents.clear();
        self.parents.extend(0..self.contraction.size as u32);
        for &(_, link) in &self.order {
            let [a, b] = self.links[link as usize].groups.map(|own| find(&mut self.parents, own));
            if a != b {
                self.parents[a.max(b) as usize] = a.min(b);
                self.tree.push(link);
                self.is_in_tree[link as usize] = true;
                if self.tree.len() + 1 == self.parents.len() {
                    break;
                }
            }
        }
    }

    /// Offers the tree if it is better and meets the constraints.
    pub(in super::super) fn offer(&self, host: &mut dyn Host) {
        let is_met = |(side, slack): (&f64, &f64)| *side == 0.0 || *slack <= 0.0;
        let weights = self.tree.iter().map(|&link| self.links[link as usize].weight);
        if self.tree.len() + 1 == self.contraction.size
            && self.sides.iter().zip(&self.gradient).all(is_met)
            && self.rows.iter().all(|row| self.gradient[row.slot] <= 0.0)
            && self.stars.admit_the_tree()
            && self.fixed_weight.0 + weights.sum::<f64>() < host.cutoff()
        {
            host.offer(self.tree_indices());
        }
    }

    /// The network's indices of the fixed edges and the tree's.
    pub(in super::super) fn tree_indices(&self) -> Vec<usize> {
        let places = self.contraction.fixed.iter().copied().chain(self.tree_places());
        places.map(|place| self.kernel.edges[place].index).collect()
    }

    /// The places of the tree's free edges, by rising cost.
    pub(in super::super) fn tree_places(&self) -> impl Iterator<Item = usize> {
        self.tree.iter().map(|&link| self.links[link as usize].place as usize)
    }

    /// The places of all free edges with their costs, by rising cost.
    pub(in super::super) fn ranked(&self) -> impl Iterator<Item = (usize, f64)> {
        let links = self.order.iter().map(|own| own.1 as usize);
        links.map(|link| (self.links[link].place as usize, self.costs[link]))
    }

    /// The vertices that branch in the relaxed solution.
    pub(in super::super) fn branch_vertices(&self) -> impl Iterator<Item = usize> {
        self.stars.all.iter().filter(|star| star.branches).map(|star| star.vertex)
    }

    /// A number above the weight of every tree of the kernel.
    pub(in super::super) fn ceiling(&self, unit: f64) -> f64 {
        let heaviest = self.links.iter().map(|link| link.weight).reduce(f64::max).unwrap_or(0.0);
        let free = heaviest * (self.contraction.size - 1) as f64;
        let error =
            rounding_error(self.kernel.vertex_count() + 4) * (self.fixed_weight.1 + free.abs());
        self.fixed_weight.0 + free + (error + unit)
    }
}

/// The root of a disjoint set, with path halving.
#[inline]
pub(super) fn find(parents: &mut [u32], mut member: u32) -> u32 {
    while parents[member as usize] != member {
        let grandparent = parents[parents[member as usize] as usize];
        parents[member as usize] = grandparent;
        member = grandparent;
    }
    member
}
