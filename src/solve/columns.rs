//! What the integer columns of an LP mean in the input's terms.
//!
//! Each is a rising function `f` of a [`Quantity`] `q`: 0 while `q <= threshold`, and above that 1
//! for an indicator or `q - offset` for an amount. These are its values at the point that stands
//! for a solution, which branching and reduced-cost fixing keep in some node. So a bound on the
//! column is a bound on `q`, and a bound `k` on `q` gives each of its columns the bound `f(k)`.

use std::collections::HashMap;

use super::{Decision, Quantity, describe_rows, read_rows};
use crate::lp::LpNode;

/// A column, with its lower and upper bound.
type Bounds = (u32, f64, f64);

#[derive(Clone, Default)]
pub(crate) struct Columns {
    meanings: Vec<Option<Meaning>>,
    of_quantity: HashMap<Quantity, Vec<(u32, Meaning)>>,
}

#[derive(Clone, Copy)]
struct Meaning {
    quantity: Quantity,
    threshold: i64,
    /// None for an indicator.
    offset: Option<i64>,
}

impl Meaning {
    fn at(self, quantity: i64) -> f64 {
        match self.offset {
            _ if quantity <= self.threshold => 0.0,
            None => 1.0,
            Some(offset) => quantity as f64 - offset as f64,
        }
    }
}

impl Columns {
    /// The column is 1 if the quantity is above `threshold`, and else 0.
    pub(crate) fn indicator(&mut self, column: usize, quantity: Quantity, threshold: i64) {
        self.add(column, Meaning { quantity, threshold, offset: None });
    }

    /// The column is the quantity less `offset` if that quantity is above 0 and `offset`.
    pub(crate) fn amount(&mut self, column: usize, quantity: Quantity, offset: i64) {
        self.add(column, Meaning { quantity, threshold: offset.max(0), offset: Some(offset) });
    }

    fn add(&mut self, column: usize, meaning: Meaning) {
        self.meanings.resize(self.meanings.len().max(column + 1), None);
        self.meanings[column] = Some(meaning);
        self.of_quantity.entry(meaning.quantity).or_default().push((column as u32, meaning));
    }

    pub(crate) fn describe(&self, node: &LpNode) -> Vec<Decision> {
        [self.decisions(node.clone().into()), describe_rows(&node.rows)].concat()
    }

    /// Bounds on columns that have no meaning are dropped.
    pub(super) fn decisions(&self, bounds: Vec<Bounds>) -> Vec<Decision> {
        let mut decisions = Vec::with_capacity(bounds.len());
        for (column, lower, upper) in bounds {
            let Some(&Some(meaning)) = self.meanings.get(column as usize) else { continue };
            let Meaning { quantity, threshold, offset } = meaning;
            let inverse = |value: f64| (value as i64).saturating_add(offset.unwrap_or(threshold));
            if lower > 0.0 {
                let least = inverse(lower.ceil()).max(threshold + 1);
                decisions.push(Decision::AtLeast(quantity, least));
            }
            if upper < offset.map_or(1.0, |_| f64::INFINITY) {
                decisions.push(Decision::AtMost(quantity, inverse(upper.floor()).max(threshold)));
            }
        }
        decisions
    }

    /// Decisions on quantities that have no column are dropped.
    pub(crate) fn read(&self, decisions: &[Decision]) -> LpNode {
        let mut bounds: Vec<Bounds> = Vec::new();
        for decision in decisions {
            let (Decision::AtLeast(quantity, limit) | Decision::AtMost(quantity, limit)) = decision
            else {
                continue;
            };
            for &(column, meaning) in self.of_quantity.get(quantity).into_iter().flatten() {
                bounds.push(match decision {
                    Decision::AtLeast(..) => (column, meaning.at(*limit), f64::INFINITY),
                    _ => (column, 0.0, meaning.at(*limit)),
                });
            }
        }
        bounds.sort_unstable_by_key(|&(column, ..)| column);
        bounds.dedup_by(|next, kept| {
            if next.0 == kept.0 {
                *kept = (kept.0, kept.1.max(next.1), kept.2.min(next.2));
            }
            next.0 == kept.0
        });
        let mut node = LpNode::from(bounds);
        node.rows = read_rows(decisions);
        node
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// An indicator, the excess beyond it, the excess, and the degree of a vertex with threshold 2.
    const COLUMNS: [Option<i64>; 4] = [None, Some(1), Some(0), Some(-2)];

    fn point(excess: i64) -> [f64; 4] {
        let branches = excess > 0;
        [1, excess - 1, excess, excess + 2].map(|value| if branches { value as f64 } else { 0.0 })
    }

    #[test]
    fn bounds_admit_the_same_solutions_after_they_are_described_and_read() {
        let mut columns = Columns::default();
        for (column, offset) in COLUMNS.into_iter().enumerate() {
            match offset {
                None => columns.indicator(column, Quantity::Excess(7), 0),
                Some(offset) => columns.amount(column, Quantity::Excess(7), offset),
            }
        }
        let admits = |node: &LpNode, excess| {
            let bounds: Vec<Bounds> = node.clone().into();
            bounds
                .iter()
                .all(|&(c, lower, upper)| (lower..=upper).contains(&point(excess)[c as usize]))
        };
        for (column, most) in [(0, 1), (1, 6), (2, 6), (3, 6)] {
            for (lower, upper) in (0..=most).flat_map(|a| (a..=most).map(move |b| (a, b))) {
                let node = LpNode::from(vec![(column, f64::from(lower), f64::from(upper))]);
                let read = columns.read(&columns.describe(&node));
                for excess in -1..9 {
                    assert_eq!(admits(&read, excess), admits(&node, excess), "{node:?}, {excess}");
                }
            }
        }
    }
}
