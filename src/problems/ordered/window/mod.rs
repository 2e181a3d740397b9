//! The window algorithm, for coefficients that change sign once, from negative to positive.
//!
//! Some optimal tree grows from a centre in the sorted edges: a window around the centre widens to
//! the left or the right, and takes each edge that raises its rank. [`growth`] finds the best such
//! tree for a block of centres. [`widths`] bounds each centre, so that most blocks are never
//! grown. The engine halves the range of centres, which lends the method its threads and limits.

mod centres;
mod cost;
mod growth;
mod lattice;
mod widths;

use std::ops::Range;

use self::centres::Centres;
pub(super) use self::centres::Windows;
use self::growth::Growth;
use super::instance::Instance;
use super::ranks::Ranks;
use crate::engine::{Bound, Bounder, BranchingRule, Children, Context, Limits, Toolkit};
use crate::solve::{Decision, Dominance, NodeTranslation, Quantity, range};
use crate::{Result, Stop};

/// Neighbouring centres share most of their windows, so blocks of at least this many are grown together.
const LEAST_BLOCK: usize = 256;
/// A larger block has this part of the size at which it shares half of its work, which saves memory.
const BLOCK_DIVISOR: usize = 8;

/// A number of leading coefficients such that none of them is positive and no other is negative.
pub(super) fn split(coefficients: &[f64]) -> Option<usize> {
    let split = coefficients.iter().rposition(|&value| value < 0.0).map_or(0, |last| last + 1);
    coefficients[..split].iter().all(|&value| value <= 0.0).then_some(split)
}

/// The most centres that are grown together. Whatever its size, a block may have `k²` windows of
/// `min(s, k - s)` states each, and pass `k m` edges. This size makes that `O(k²)` for each centre.
fn block_size(Windows { instance, data, .. }: &Windows<'_>) -> usize {
    let tree_size = instance.tree_size();
    let states = data.split.min(tree_size - data.split);
    (states.max(instance.edges.len() / tree_size.max(1)) / BLOCK_DIVISOR).max(LEAST_BLOCK)
}

impl<'a> Windows<'a> {
    pub(super) fn new(
        instance: &'a Instance,
        split: usize,
        threads: usize,
        limits: &Limits,
    ) -> Result<Self, Stop> {
        let ranks = Ranks::new(instance, 1, limits)?;
        // Beyond these, one side lacks the rank to fill its positions.
        let first = instance.lightest[..split].last().map_or(0, |edge| edge + 1);
        let last = instance.heaviest.get(split).copied().unwrap_or(instance.edges.len());
        let root = first..last + 1;
        let bounds = widths::bounds(instance, &ranks, split, root.clone(), threads, limits)?;
        Ok(Self { instance, root, data: Centres { split, ranks, bounds } })
    }

    pub(super) fn toolkit(&self) -> Toolkit<'a, Self, Growth> {
        Toolkit::new(Growth::default(), Halves)
    }

    fn bound(&self, centres: &Range<usize>) -> f64 {
        self.data.bounds[centres.clone()].iter().copied().fold(f64::INFINITY, f64::min)
    }
}

impl<'a> Bounder<Windows<'a>> for Growth {
    fn bound(
        &mut self,
        centres: &mut Range<usize>,
        context: &mut Context<'_, Windows<'a>>,
    ) -> Result<Bound> {
        let (problem, cutoff) = (context.problem(), context.cutoff());
        let mut open = centres.clone().filter(|&centre| problem.data.bounds[centre] < cutoff);
        let Some(first) = open.next() else { return Ok(Bound::Closed) };
        *centres = first..open.next_back().unwrap_or(first) + 1;
        // The tree that is found may be so good that the block's rounding is too coarse for it.
        let are_close = |cutoff| growth::are_close(problem.instance, centres, cutoff);
        if centres.len() <= block_size(problem)
            && are_close(cutoff)
            && self.search(centres.clone(), context).is_some()
            && are_close(context.cutoff())
        {
            return Ok(Bound::Closed);
        }
        Ok(Bound::AtLeast(problem.bound(centres)))
    }

    fn name(&self) -> &'static str {
        "window"
    }
}

/// What the method assumes at every node.
pub(super) fn premise() -> Vec<Decision> {
    vec![Decision::Dominance(Dominance::GrownFromWindow)]
}

impl NodeTranslation for Windows<'_> {
    fn premise(&self) -> Vec<Decision> {
        premise()
    }

    fn describe_node(&self, centres: &Range<usize>) -> Vec<Decision> {
        Quantity::WindowCentre.within(centres.start, centres.end.saturating_sub(1)).into()
    }

    fn read_node(&self, decisions: &[Decision]) -> Option<Range<usize>> {
        let (first, last) = range(decisions, Quantity::WindowCentre);
        let clamped = |centre: i64| centre.clamp(self.root.start as i64, self.root.end as i64);
        Some(clamped(first) as usize..clamped(last.saturating_add(1)) as usize)
    }
}

struct Halves;

impl<'a> BranchingRule<Windows<'a>, Growth> for Halves {
    fn branch(
        &mut self,
        centres: &Range<usize>,
        _: &mut Growth,
        children: &mut Children<Range<usize>>,
        context: &mut Context<'_, Windows<'a>>,
    ) -> Result<()> {
        let middle = centres.start.midpoint(centres.end);
        let mut halves = [centres.start..middle, middle..centres.end]
            .map(|half| (context.problem().bound(&half), half));
        halves.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (bound, half) in halves {
            children.push_bounded(half, bound, bound);
        }
        Ok(())
    }

    fn name(&self) -> &'static str {
        "halves"
    }
}
