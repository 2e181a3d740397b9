//! Branching on a shortfall: some runs of classes need more edges between them.
//!
//! Give each run an allowance, no less than it now holds, so that the allowances add up to one less
//! than the runs need. Every tree then passes some run's allowance, and there is a child for each
//! run that may be the first to do so. None of them has the counts that were refuted.

use super::super::classes::Difference;
use super::bounder::MinCut;
use super::shortfall::{Refuted, Shortfall};
use super::{Counts, Node};
use crate::Result;
use crate::engine::{BranchingRule, Children, Context};

/// Only so many overfull sets are grown, as each costs about as much as the node's bound.
const CANDIDATES: usize = 8;

pub(super) struct Runs;

impl<'a> BranchingRule<Counts<'a>, MinCut<'a>> for Runs {
    fn branch(
        &mut self,
        node: &Node,
        bounder: &mut MinCut<'a>,
        children: &mut Children<Node>,
        context: &mut Context<'_, Counts<'a>>,
    ) -> Result<()> {
        let Counts { instance, data: classes, .. } = context.problem();
        let refuted = Refuted { instance, classes, counts: &bounder.closure.counts };
        let size = |shortfall: &Shortfall| {
            (shortfall.runs.len(), shortfall.runs.iter().map(|run| run.length).sum::<usize>())
        };
        let sets = bounder.overfull.iter().take(CANDIDATES).take_while(|_| !context.should_stop());
        let best = sets.map(|set| refuted.shortfall(set)).min_by_key(size);
        let mut rest = node.clone();
        rest.differences.retain(|difference| !node.implies(difference));
        let Some(Shortfall { mut runs, missing }) = best else {
            halve(rest, children);
            return Ok(());
        };
        // A long run restricts its child least, so it comes last and has the others' limits too.
        runs.sort_by_key(|run| run.length);
        let mut spare = missing - 1;
        for (index, &run) in runs.iter().enumerate() {
            let share = spare / (runs.len() - index) as i32;
            spare -= share;
            let allowance = classes.at_most(run.first, run.length, refuted.held(run) + share);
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
