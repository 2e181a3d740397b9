//! Reduced costs under given multipliers, and the Lagrangian bound.
//!
//! Multipliers are rounded to whole ticks, so that their sums are exact. An arc's reduced cost is
//! at least its cost less the load of its head, which ends the scan of a copy's sorted arcs early.

use super::super::graph::{Centre, LayeredGraph};
use super::column::Column;
use super::cuts::{BANK, Cuts, slots};
use super::degrees::DegreeRows;

/// The ticks in a typical cost.
const TICKS_PER_UNIT: f32 = (1 << 20) as f32;

pub(super) struct Pricer<'p> {
    cuts: &'p Cuts,
    degrees: &'p DegreeRows,
    multipliers: Vec<u32>,
    unit: f64,
    /// For each bank, the bits of its positive multipliers.
    positive: Vec<u64>,
    /// For each bank, those of the current head's bits, and the sum of their multipliers.
    head_words: Vec<(u64, u64)>,
    head: u32,
    /// The sum of all multipliers of the current head.
    load: u64,
    /// The most that the cuts, and the rows of the degree limits, have taken off a cost.
    greatest_load: f64,
    greatest_credit: f64,
    pub(super) work: u64,
}

impl<'p> Pricer<'p> {
    /// The multipliers are by slot, and in this `unit`.
    pub(super) fn new(
        (cuts, multipliers): (&'p Cuts, &[f32]),
        degrees: &'p DegreeRows,
        unit: f64,
    ) -> Self {
        let ticks = |(slot, &multiplier): (usize, &f32)| {
            u32::from(cuts.is_used(slot)) * (multiplier * TICKS_PER_UNIT) as u32
        };
        let multipliers: Vec<u32> = multipliers.iter().enumerate().map(ticks).collect();
        let bits = |bank: &[u32]| bank.iter().rfold(0, |bits, &own| bits << 1 | u64::from(own > 0));
        let mut this = Self {
            cuts,
            degrees,
            unit,
            positive: multipliers.chunks(BANK).map(bits).collect(),
            multipliers,
            head_words: vec![(0, 0); cuts.bank_count()],
            head: 0,
            load: 0,
            greatest_load: 0.0,
            greatest_credit: 0.0,
            work: 0,
        };
        this.load_head();
        this
    }

    /// The sum of all multipliers, as a cost.
    pub(super) fn total(&self) -> f64 {
        self.cost_of(self.multipliers.iter().map(|&own| u64::from(own)).sum())
    }

    /// The reduced cost of an arc. Arcs of one head are best priced in a row.
    pub(super) fn arc(&mut self, [tail, head]: [u32; 2], cost: f64) -> f64 {
        self.turn_to(head);
        let shared = self.shared_with(tail);
        cost - self.cost_of(self.load - shared) + self.charge([tail, head], false)
    }

    /// The reduced cost of a centre, which is in each cut that holds one of its ends.
    pub(super) fn centre(&mut self, centre: &Centre, central_loads: &[u64]) -> f64 {
        let [u, v] = centre.ends;
        self.turn_to(u as u32);
        let shared = self.shared_with(v as u32);
        let load = self.cost_of(self.load + central_loads[v] - shared);
        self.greatest_load = self.greatest_load.max(load);
        centre.cost - load + self.charge([u as u32, v as u32], true)
    }

    /// What the rows of the degree limits add to a column's reduced cost.
    fn charge(&mut self, ends: [u32; 2], is_centre: bool) -> f64 {
        if self.degrees.rooms.is_empty() {
            return 0.0;
        }
        let terms = self.degrees.terms(ends, is_centre);
        let [a, b] = terms.map(|(copy, factor)| f64::from(factor) * self.degree_price(copy));
        self.greatest_credit = self.greatest_credit.max(-a.min(0.0) - b.min(0.0));
        a + b
    }

    fn degree_price(&self, copy: u32) -> f64 {
        self.degrees.means.get(copy as usize).map_or(0.0, |&mean| f64::from(mean) * self.unit)
    }

    /// The size of the terms that have cancelled in the least reduced costs since the last call.
    pub(super) fn take_magnitude(&mut self) -> f64 {
        std::mem::take(&mut self.greatest_load) + std::mem::take(&mut self.greatest_credit)
    }

    /// The loads of the copies in layer 0.
    pub(super) fn central_loads(&self, size: usize) -> Vec<u64> {
        let load = |copy| self.cuts.words(copy).iter().map(|own| self.sum(own.0, own.1)).sum();
        (0..size as u32).map(load).collect()
    }

    /// Lists the arcs of a vertex whose reduced costs are less than `reach` above the least, in
    /// order and with those costs in the place of their excesses. It may list more.
    pub(super) fn scan(&mut self, graph: &LayeredGraph, vertex: usize, reach: f64) -> Vec<Column> {
        let (mut found, mut least) = (Vec::new(), f64::INFINITY);
        for head in graph.copies_of(vertex) {
            self.turn_to(head as u32);
            let room = self.degrees.rooms.get(head).copied().flatten().unwrap_or(0);
            let load = self.cost_of(self.load) + f64::from(room) * self.degree_price(head as u32);
            self.greatest_load = self.greatest_load.max(load);
            for arc in graph.entering(head) {
                if graph.costs[arc] - load > least + reach {
                    break;
                }
                let ends = [graph.tails[arc], head as u32];
                let excess = self.arc(ends, graph.costs[arc]);
                least = least.min(excess);
                if excess <= least + reach {
                    found.push(Column { number: arc as u32, ends, excess, ..Column::default() });
                }
            }
        }
        found
    }

    fn turn_to(&mut self, head: u32) {
        if head != self.head {
            let words = self.cuts.words(std::mem::replace(&mut self.head, head));
            words.iter().for_each(|word| self.head_words[word.0 as usize] = (0, 0));
            self.load_head();
        }
    }

    fn load_head(&mut self) {
        let words = self.cuts.words(self.head);
        self.load = 0;
        for &(bank, bits) in words {
            let bits = bits & self.positive[bank as usize];
            let sum = self.sum(bank, bits);
            self.head_words[bank as usize] = (bits, sum);
            self.load += sum;
        }
        self.work += 20 + 15 * words.len() as u64;
    }

    /// The sum of the multipliers of the sets that hold both the head and this copy.
    fn shared_with(&mut self, copy: u32) -> u64 {
        let words = self.cuts.words(copy);
        self.work += 20 + 4 * words.len() as u64;
        let shared = |&(bank, bits): &(u32, u64)| {
            let (own, sum) = self.head_words[bank as usize];
            sum - self.sum(bank, own & !bits)
        };
        words.iter().map(shared).sum()
    }

    fn sum(&self, bank: u32, bits: u64) -> u64 {
        slots(bank, bits).map(|slot| u64::from(self.multipliers[slot])).sum()
    }

    fn cost_of(&self, ticks: u64) -> f64 {
        ticks as f64 * self.unit / f64::from(TICKS_PER_UNIT)
    }
}
