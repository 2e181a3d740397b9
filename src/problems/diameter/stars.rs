//! A depth of 1: the tree is a star, or two stars joined by an edge, and the centre decides it.
//! The engine only shares the centres out among the workers, and minds the limits.

use super::instance::{Instance, Subproblem, Tree};
use crate::Result;
use crate::engine::{Bound, Bounder, BranchingRule, Children, Context};
use crate::solve::{Decision, Dominance, NodeTranslation, Quantity, fixed_value};
use crate::tolerance::WIDE_MARGIN;

/// A node is the centres whose first vertex is this one, or all of them.
pub(super) type Stars<'a> = Subproblem<'a, Option<usize>>;

pub(super) struct EveryCentre;

impl Bounder<Stars<'_>> for EveryCentre {
    fn bound(
        &mut self,
        node: &mut Option<usize>,
        context: &mut Context<'_, Stars<'_>>,
    ) -> Result<Bound> {
        let instance = context.problem().instance;
        let Instance { weights, limit, .. } = instance;
        let Some(first) = node.or(limit.root()) else { return Ok(Bound::AtLeast(instance.bound)) };
        let partners: Vec<usize> = match limit.has_central_edge() {
            true => weights
                .around(first)
                .map(|(other, _)| other)
                .filter(|&other| other > first)
                .collect(),
            false => vec![first],
        };
        for second in partners {
            if context.should_stop() {
                return Ok(Bound::AtLeast(instance.bound));
            }
            if let Some(tree) = stars_below(instance, first, second, context.incumbent_value()) {
                context.offer(tree.into());
            }
        }
        Ok(Bound::Closed)
    }

    fn name(&self) -> &'static str {
        "stars"
    }
}

impl BranchingRule<Stars<'_>, Self> for EveryCentre {
    fn branch(
        &mut self,
        _: &Option<usize>,
        _: &mut Self,
        children: &mut Children<Option<usize>>,
        context: &mut Context<'_, Stars<'_>>,
    ) -> Result<()> {
        (0..context.problem().instance.vertex_count())
            .for_each(|vertex| children.push(Some(vertex)));
        Ok(())
    }

    fn name(&self) -> &'static str {
        "centre"
    }
}

impl NodeTranslation for Stars<'_> {
    fn premise(&self) -> Vec<Decision> {
        vec![Decision::Dominance(Dominance::NoHeavierThanCentre)]
    }

    fn describe_node(&self, node: &Option<usize>) -> Vec<Decision> {
        node.iter().flat_map(|&first| Quantity::FirstCentral.within(first, first)).collect()
    }

    fn read_node(&self, decisions: &[Decision]) -> Option<Option<usize>> {
        let first = fixed_value(decisions, Quantity::FirstCentral);
        first.is_none_or(|first| first < self.instance.vertex_count()).then_some(first)
    }
}

/// The best tree around a centre, if there is one that weighs less than `ceiling`.
fn stars_below(instance: &Instance, first: usize, second: usize, ceiling: f64) -> Option<Tree> {
    let weights = &instance.weights;
    let others =
        || (0..weights.vertex_count()).filter(|&vertex| vertex != first && vertex != second);
    let central = (first != second).then_some((first, second));
    // Counted above the lightest edge, the sum only rises, and a poor centre is dropped early.
    let mut total = instance.lightest_edge * (weights.vertex_count() - 1) as f64;
    total += central.map_or(0.0, |_| weights.between(first, second) - instance.lightest_edge);
    let margin = WIDE_MARGIN * (ceiling.abs() + total.abs());
    for vertex in others() {
        total += weights.between(first, vertex).min(weights.between(second, vertex))
            - instance.lightest_edge;
        if total >= ceiling + margin {
            return None;
        }
    }
    let hub = |vertex| {
        if weights.between(first, vertex) <= weights.between(second, vertex) {
            first
        } else {
            second
        }
    };
    Some(others().map(|vertex| (hub(vertex), vertex)).chain(central).collect())
}
