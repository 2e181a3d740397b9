//! Branching on a shortfall: some intervals of classes need more edges between them.
//!
//! Give each interval an allowance, no less than it now holds, so that the allowances add up to one
//! less than the intervals need. Every tree then passes some interval's allowance, and there is a
//! child for each interval that may be the first to do so. None of them has the counts that were
//! refuted.

use super::super::classes::Difference;
use super::bounder::MinCut;
use super::node::{Counts, Node};
use super::shortfall::{InfeasibleCounts, Shortfall};
use crate::Result;
use crate::engine::{BranchingRule, Children, Context};

/// Only so many overfull sets are grown, as each costs about as much as the node's bound.
const CANDIDATES: usize = 8;

pub(super) struct IntervalBranching;

impl<'a> BranchingRule<Counts<'a>, MinCut<'a>> for IntervalBranching {
    fn branch(
        &mut self,
        node: &Node,
        bounder: &mut MinCut<'a>,
        children: &mut Children<Node>,
        context: &mut Context<'_, Counts<'a>>,
    ) -> Result<()> {
        let Counts { instance, data: classes, .. } = context.problem();
        let infeasible = InfeasibleCounts { instance, classes, counts: &bounder.closure.counts };
        let size = |shortfall: &Shortfall| {
            (
                shortfall.intervals.len(),
                shortfall.intervals.iter().map(|interval| interval.length).sum::<usize>(),
            )
        };
        let sets = bounder.overfull.iter().take(CANDIDATES).take_while(|_| !context.should_stop());
        let best = sets.map(|set| infeasible.shortfall(set)).min_by_key(size);
        let mut rest = node.clone();
        rest.differences.retain(|difference| !node.implies(difference));
        let Some(Shortfall { mut intervals, missing }) = best else {
            halve(rest, children);
            return Ok(());
        };
        // A long interval restricts its child least, so it comes last and has the others' limits
        // too.
        intervals.sort_by_key(|interval| interval.length);
        let mut spare = missing - 1;
        for (index, &interval) in intervals.iter().enumerate() {
            let part = spare / (intervals.len() - index) as i32;
            spare -= part;
            let allowance = classes.at_most(
                interval.first,
                interval.length,
                infeasible.count_in(interval) + part,
            );
            let mut child = rest.clone();
            child.differences.push(allowance.opposite());
            children.push(child);
            rest.differences.push(allowance);
        }
        Ok(())
    }

    fn name(&self) -> &'static str {
        "runs"
    }
}

/// The counts have a tree, and only rounding keeps the node open. A smaller node has less of it.
fn halve(node: Node, children: &mut Children<Node>) {
    let widest = (0..node.lower.len()).max_by_key(|&boundary| node.open(boundary).len());
    let Some(to) = widest.filter(|_| node.open_levels() > 0) else {
        // Its only counts are those of the tree that was offered.
        return children.push_bounded(node, f64::INFINITY, f64::INFINITY);
    };
    let low = Difference { from: 0, to, most: node.lower[to].midpoint(node.upper[to]) };
    for half in [low, low.opposite()] {
        let mut child = node.clone();
        child.differences.push(half);
        children.push(child);
    }
}
