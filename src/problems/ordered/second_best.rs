//! The best tree but one, where every other spanning tree is allowed.
//!
//! Any other tree lacks an edge of the excluded one. So the root has a child for each of its edges,
//! and an algorithm for unconstrained trees solves the graph without that edge (Lawler, 1972).

use super::direct;
use super::instance::{Instance, Subproblem, Tree};
use super::plan::Algorithm;
use crate::Result;
use crate::engine::{Bound, Bounder, BranchingRule, Children, Context, Toolkit};
use crate::solve::{Decision, Interrupt, NodeTranslation, Quantity};

/// A node is the edge that its trees lack, and None at the root.
pub(super) type SecondBest<'a> = Subproblem<'a, Option<usize>, Excluded>;

pub(super) struct Excluded {
    tree: Tree,
    algorithm: Algorithm,
}

impl<'a> SecondBest<'a> {
    pub(super) fn new(instance: &'a Instance, tree: Tree, algorithm: Algorithm) -> Self {
        Self { instance, root: None, data: Excluded { tree, algorithm } }
    }

    pub(super) fn toolkit(&self) -> Toolkit<'a, Self, WithoutEdge> {
        Toolkit::new(WithoutEdge, EachEdge)
    }
}

pub(super) struct WithoutEdge;

impl<'a> Bounder<SecondBest<'a>> for WithoutEdge {
    fn bound(
        &mut self,
        node: &mut Option<usize>,
        context: &mut Context<'_, SecondBest<'a>>,
    ) -> Result<Bound> {
        let Subproblem { instance, data, .. } = context.problem();
        let open = Ok(Bound::AtLeast(f64::NEG_INFINITY));
        let Some(lacked) = *node else {
            return if data.tree.is_empty() { Ok(Bound::Closed) } else { open };
        };
        let Some(rest) = instance.rewired(|edge| (edge != lacked).then(|| instance.ends(edge)))
        else {
            return Ok(Bound::Closed);
        };
        if rest.simple_bound() >= context.cutoff() {
            return Ok(Bound::Closed);
        }
        let found = match direct::solve(data.algorithm, &rest, None, &context.limits()) {
            Ok(found) => found,
            Err(Interrupt::Stopped(crate::Stop::Memory)) => {
                context.stop_for_memory();
                return open;
            }
            Err(Interrupt::Stopped(_)) => return open,
            Err(other) => return Err(other.into_error()),
        };
        context.offer(found.tree.iter().map(|&edge| edge + usize::from(edge >= lacked)).collect());
        Ok(found.open_bound.map_or(Bound::Closed, Bound::AtLeast))
    }

    fn name(&self) -> &'static str {
        "without-edge"
    }
}

struct EachEdge;

impl<'a> BranchingRule<SecondBest<'a>, WithoutEdge> for EachEdge {
    fn branch(
        &mut self,
        node: &Option<usize>,
        _: &mut WithoutEdge,
        children: &mut Children<Option<usize>>,
        context: &mut Context<'_, SecondBest<'a>>,
    ) -> Result<()> {
        match node {
            None => context.problem().data.tree.iter().for_each(|&edge| children.push(Some(edge))),
            // A limit has cut its solve short, which the search is about to see too.
            Some(_) => children.push(*node),
        }
        Ok(())
    }

    fn name(&self) -> &'static str {
        "each-edge"
    }
}

impl NodeTranslation for SecondBest<'_> {
    fn premise(&self) -> Vec<Decision> {
        Vec::new()
    }

    fn describe_node(&self, node: &Option<usize>) -> Vec<Decision> {
        node.iter().map(|&edge| Quantity::RankedEdge(edge).is(false)).collect()
    }

    fn read_node(&self, decisions: &[Decision]) -> Option<Option<usize>> {
        match decisions.iter().find_map(Decision::settles) {
            None => Some(None),
            Some((Quantity::RankedEdge(edge), false)) => {
                self.data.tree.contains(&edge).then_some(Some(edge))
            }
            Some(_) => None,
        }
    }
}
