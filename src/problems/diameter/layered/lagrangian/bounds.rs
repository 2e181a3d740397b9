//! What the multipliers prove: the bound of each centre, and the arcs that no better tree has.

use super::column::Column;
use super::pricing::Pricer;
use super::state::Relaxation;
use super::working_set::{carry_over, take_least};
use crate::tolerance::rounding_error;

/// Between two full pricings, only the columns within this many typical costs are priced.
const NEAR_EXCESS: f64 = 0.4;
/// A gap of more typical costs than this eliminates too few arcs to be worth pricing them all.
const ELIMINATING_GAP: f64 = 3.0;

impl Relaxation {
    /// Prices the columns that were near at the last full pricing. Returns a guess at the bound.
    pub(super) fn price_known(&mut self) -> f64 {
        let mut pricer = Pricer::new((&self.cuts, &self.means), &self.degrees, self.unit);
        let central_loads = pricer.central_loads(self.graph.size);
        let mut cost = pricer.total();
        for (block, columns) in self.columns.iter_mut().enumerate().filter(|own| !own.1.is_empty())
        {
            for column in columns.iter_mut() {
                let number = column.number as usize;
                column.excess = match block < self.graph.size {
                    true => pricer.arc(column.ends, self.graph.costs[number]),
                    false => pricer.centre(&self.centres[number], &central_loads),
                };
            }
            cost += take_least(columns);
        }
        self.work += pricer.work;
        cost + self.graph.constant
    }

    /// Prices all arcs and centres, raises the bounds, and eliminates. None if it is stopped.
    pub(super) fn price_all(&mut self, cutoff: f64, should_stop: &dyn Fn() -> bool) -> Option<()> {
        let (size, near) = (self.graph.size, NEAR_EXCESS * self.unit);
        let gap = cutoff - self.bound;
        let reach = if gap < ELIMINATING_GAP * self.unit { near.max(1.5 * gap) } else { near };
        let mut pricer = Pricer::new((&self.cuts, &self.means), &self.degrees, self.unit);
        let mut fresh = vec![Vec::new(); size + 1];
        let (mut cost, mut magnitude) = (pricer.total(), pricer.total());
        for &vertex in &self.graph.terminals {
            (!should_stop()).then_some(())?;
            fresh[vertex] = pricer.scan(&self.graph, vertex, reach);
            let least = take_least(&mut fresh[vertex]);
            cost += least;
            magnitude += least.abs() + pricer.take_magnitude();
        }
        let central_loads = pricer.central_loads(size);
        for (centre, number) in self.centres.iter().zip(0..).filter(|own| own.0.bound < cutoff) {
            let (ends, excess) =
                (centre.ends.map(|end| end as u32), pricer.centre(centre, &central_loads));
            fresh[size].push(Column { number, ends, excess, ..Column::default() });
        }
        let least = take_least(&mut fresh[size]);
        cost += least;
        magnitude += least.abs() + pricer.take_magnitude();
        self.work += pricer.work;
        // The margin also covers an arc's excess and its path, which count only below the reach.
        let error = rounding_error(size + self.graph.layers + 16) * (magnitude + reach);
        let base = match cost - error {
            _ if cost.is_infinite() => cost,
            safe => self.graph.bound(safe.max(0.0), 0) + safe.min(0.0),
        };
        self.own_bound = if self.rounds > 0 { self.own_bound.max(base) } else { self.own_bound };
        for column in &fresh[size] {
            let bound = &mut self.centres[column.number as usize].bound;
            *bound = bound.max(base + column.excess * (1.0 - rounding_error(8)));
        }
        self.bound = self.centres.iter().map(|centre| centre.bound).fold(f64::INFINITY, f64::min);
        let is_open = |column: &Column| self.centres[column.number as usize].bound < cutoff;
        fresh[size].retain(is_open);
        self.columns[size].retain(is_open);
        if cutoff - base <= reach {
            self.eliminate(&mut fresh, cutoff - base);
        }
        for (old, mut fresh) in self.columns.iter_mut().zip(fresh) {
            carry_over(old, &mut fresh, near);
            *old = fresh;
        }
        Some(())
    }

    /// Keeps the arcs that end a path from a centre whose excesses sum to less than `gap`. All
    /// columns with a smaller excess than that are among those that were `priced`.
    fn eliminate(&mut self, priced: &mut [Vec<Column>], gap: f64) {
        let size = self.graph.size;
        let mut distances = vec![f64::INFINITY; self.graph.copies()];
        for column in &priced[size] {
            for end in column.ends.map(|end| end as usize) {
                distances[end] = distances[end].min(column.excess);
            }
        }
        let mut arcs: Vec<&Column> = priced[..size].iter().flatten().collect();
        arcs.sort_unstable_by_key(|column| column.number);
        let mut kept = Vec::new();
        for column in arcs {
            let [tail, head] = column.ends.map(|end| end as usize);
            let distance = distances[tail] + column.excess;
            if distance < gap {
                distances[head] = distances[head].min(distance);
                kept.push(column.number);
            }
        }
        let mut is_kept = vec![false; self.graph.arc_count()];
        kept.iter().for_each(|&arc| is_kept[arc as usize] = true);
        self.graph.retain(|arc| is_kept[arc]);
        debug_assert_eq!(self.graph.arc_count(), kept.len());
        for block in priced[..size].iter_mut().chain(&mut self.columns[..size]) {
            block.retain(|column| is_kept[column.number as usize]);
            for column in block {
                column.number = kept.partition_point(|&arc| arc < column.number) as u32;
            }
        }
        self.work += 100 * kept.len() as u64 + is_kept.len() as u64;
    }
}
