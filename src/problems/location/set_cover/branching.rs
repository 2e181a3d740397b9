//! Branching on a pair of rows, after Ryan and Foster (1981): either one column covers both, or no
//! column that does is used.
//!
//! Both children are set covers again, and unlike a branching on one of many similar columns, both
//! gain. The pair is picked by strong branching: a few dual updates estimate each child's LP. As with
//! pseudo-costs, the gains that a pair has shown decide whether it is probed again.

use std::collections::{HashMap, HashSet};
use std::sync::{Mutex, PoisonError};

use super::dual::CoverDual;
use super::instance::Cover;
use super::search::Covering;
use super::sets::Sets;
use crate::Result;
use crate::engine::{BranchingRule, Children, Context};

/// The values are not exact, and below this they count as none.
const NEGLIGIBLE: f64 = 1e-3;

/// For each column that the LP leaves in the budget, a node probes these many pairs that have done
/// well before, and these many new ones. More slack means a larger subtree, which repays more care.
const KNOWN_PAIRS: f64 = 6.0;
const NEW_PAIRS: f64 = 10.0;
/// The slack counts as within this range.
const SLACKS: (f64, f64) = (0.5, 3.0);
const UPDATES_PER_PROBE: usize = 10;
/// A gain beyond this many times the slack is worth no more, as the child is closed either way.
const USEFUL_GAIN: f64 = 1.2;

type Pair = (u32, u32);

fn names(cover: &Cover, (a, b): Pair) -> Pair {
    (cover.row_names[a as usize], cover.row_names[b as usize])
}

fn has_both(rows: &[u32], (a, b): Pair) -> bool {
    rows.binary_search(&a).is_ok() && rows.binary_search(&b).is_ok()
}

/// For pairs of rows' names, the product of the two gains in their latest probe, divided by
/// `x (1 - x)` for the part `x` to which they were covered together.
pub(super) type History = HashMap<Pair, f64>;

pub(super) struct RyanFoster<'h> {
    history: History,
    /// Where the workers leave their histories for the next search.
    pooled: &'h Mutex<History>,
}

impl Drop for RyanFoster<'_> {
    /// The larger of two entries stays, so the order in which the workers end does not matter.
    fn drop(&mut self) {
        let mut pooled = self.pooled.lock().unwrap_or_else(PoisonError::into_inner);
        for (pair, gains) in self.history.drain() {
            pooled.entry(pair).and_modify(|known| *known = known.max(gains)).or_insert(gains);
        }
    }
}

impl BranchingRule<Covering<'_>, CoverDual> for RyanFoster<'_> {
    fn branch(
        &mut self,
        cover: &Cover,
        dual: &mut CoverDual,
        children: &mut Children<Cover>,
        context: &mut Context<'_, Covering<'_>>,
    ) -> Result<()> {
        let (mut with, mut without) = (cover.clone(), cover.clone());
        let budget = context.cutoff().floor() - cover.chosen.len() as f64;
        let keeps: Vec<bool> = if let Some((a, b)) =
            self.strongest_pair(cover, dual, budget, || context.should_stop())
        {
            with.columns = Sets::new(cover.row_count());
            for rows in cover.columns.iter() {
                let has_both = has_both(rows, (a, b));
                with.columns
                    .push(rows.iter().copied().filter(|&row| has_both || (row != a && row != b)));
            }
            cover.columns.iter().map(|rows| !has_both(rows, (a, b))).collect()
        } else {
            let columns = 0..cover.columns.len();
            let best = columns.clone().max_by(|&a, &b| cover.values[a].total_cmp(&cover.values[b]));
            with.choose(best.as_slice());
            columns.map(|column| Some(column) != best).collect()
        };
        without.retain_columns(&keeps);
        children.push(with);
        children.push(without);
        Ok(())
    }

    fn name(&self) -> &'static str {
        "row-pair"
    }
}

impl<'h> RyanFoster<'h> {
    pub(super) fn new(history: History, pooled: &'h Mutex<History>) -> Self {
        Self { history, pooled }
    }

    /// The pairs that have done best before, and the most promising new ones.
    fn candidates(&self, cover: &Cover, slack: f64) -> Vec<Pair> {
        let firsts: HashSet<u32> = self.history.keys().map(|pair| pair.0).collect();
        let has_history: Vec<bool> =
            cover.row_names.iter().map(|own| firsts.contains(own)).collect();
        let (mut known, mut new) = (Vec::new(), vec![(0.0, (0, 0)); cover.row_count()]);
        for_undecided_pairs(cover, |pair, joint, weight| {
            let balance = joint * (1.0 - joint);
            match has_history[pair.0 as usize]
                .then(|| self.history.get(&names(cover, pair)))
                .flatten()
            {
                Some(gains) => known.push((gains * balance, pair)),
                None if balance * weight > new[pair.0 as usize].0 => {
                    new[pair.0 as usize] = (balance * weight, pair)
                }
                None => {}
            }
        });
        new.retain(|&(score, _)| score > 0.0);
        let effort = slack.clamp(SLACKS.0, SLACKS.1);
        let mut pairs = best_apart(known, (KNOWN_PAIRS * effort).ceil() as usize);
        pairs.extend(best_apart(new, (NEW_PAIRS * effort).ceil() as usize));
        pairs
    }

    /// The candidate with the largest product of its children's gains.
    fn strongest_pair(
        &mut self,
        cover: &Cover,
        dual: &mut CoverDual,
        budget: f64,
        should_stop: impl Fn() -> bool,
    ) -> Option<Pair> {
        let mut pairs = self.candidates(cover, budget - dual.estimate());
        if pairs.len() < 2 {
            return pairs.pop();
        }
        let base = dual.probe(UPDATES_PER_PROBE, &[], true);
        let room = (budget - base).max(NEGLIGIBLE) * USEFUL_GAIN;
        let (rows, mut best) = (cover.columns.transposed(), (0.0, None));
        for (a, b) in pairs {
            if should_stop() {
                return best.1.or(Some((a, b)));
            }
            let (mut has_a, mut marks) =
                (vec![false; cover.columns.len()], vec![false; cover.columns.len()]);
            rows.get(a as usize).iter().for_each(|&column| has_a[column as usize] = true);
            rows.get(b as usize)
                .iter()
                .for_each(|&column| marks[column as usize] = has_a[column as usize]);
            let gains = [true, false].map(|is_used| {
                (dual.probe(UPDATES_PER_PROBE, &marks, is_used) - base).max(NEGLIGIBLE)
            });
            let joint: f64 =
                cover.values.iter().zip(&marks).filter(|own| *own.1).map(|own| own.0).sum();
            self.history.insert(
                names(cover, (a, b)),
                gains[0] * gains[1] / (joint * (1.0 - joint)).max(0.1),
            );
            let score = gains[0].min(room) * gains[1].min(room);
            if best.1.is_none() || score > best.0 {
                best = (score, Some((a, b)));
            }
        }
        best.1
    }
}

/// Up to `count` of the pairs, by falling score, of which no two share a row.
fn best_apart(mut scored: Vec<(f64, Pair)>, count: usize) -> Vec<Pair> {
    scored.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut pairs: Vec<Pair> = Vec::new();
    for (_, (a, b)) in scored {
        if pairs.len() < count && pairs.iter().all(|&(c, d)| a != c && a != d && b != c && b != d) {
            pairs.push((a, b));
        }
    }
    pairs
}

/// Visits the pairs of rows that the relaxation covers together only some of the time, with that
/// part and the geometric mean of their multipliers.
fn for_undecided_pairs(cover: &Cover, mut visit: impl FnMut(Pair, f64, f64)) {
    let mut weights = cover.multipliers.clone();
    for cut in &cover.cuts {
        let part = cut.multiplier / f64::from(cut.divisor);
        cut.rows.iter().for_each(|&row| weights[row as usize] += part);
    }
    weights.iter_mut().for_each(|weight| *weight = weight.sqrt());
    let (mut support, mut values) = (Sets::new(cover.row_count()), Vec::new());
    for (rows, &value) in
        cover.columns.iter().zip(&cover.values).filter(|(_, value)| **value > NEGLIGIBLE)
    {
        support.push(rows.iter().copied().filter(|&row| weights[row as usize] > 0.0));
        values.push(value);
    }
    let rows = support.transposed();
    let (mut together, mut others) = (vec![0.0; cover.row_count()], vec![0; cover.row_count() + 1]);
    for (a, columns) in rows.iter().enumerate() {
        let mut count = 0;
        for &column in columns {
            for &b in support.get(column as usize).iter().rev().take_while(|&&b| b as usize >= a) {
                others[count] = b;
                count += usize::from(together[b as usize] == 0.0);
                together[b as usize] += values[column as usize];
            }
        }
        let own = together[a];
        for &b in &others[..count] {
            let joint = std::mem::take(&mut together[b as usize]);
            // Some column has `a` alone, so that both children are smaller than the node.
            if joint < own.min(1.0) - NEGLIGIBLE {
                visit((a as u32, b), joint, weights[a] * weights[b as usize]);
            }
        }
    }
}
