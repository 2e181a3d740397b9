//! The solve under constraints that not every spanning tree meets: a relaxation, a first tree, and
//! a search that holds the constraints itself.

use super::check::TreeCandidate;
use super::direct;
use super::exchange::{descend, repaired};
use super::instance::{Instance, Tree};
use super::lagrangian::Lagrangian;
use super::plan::{Algorithm, Course, Plan};
use super::second_best::SecondBest;
use super::{OrderedSpanningTree, OrderedTree};
use crate::engine::{Bounder, Problem, Toolkit};
use crate::solve::{Interrupt, NodeTranslation, Rules, Run, SearchSetup};
use crate::{Result, Status};

/// A min-cut search of the relaxation ends after these many nodes.
const RELAXATION_NODES: u64 = 20;
/// The repair of the first tree may take these many steps for each edge.
const FIRST_REPAIR_STEPS: u64 = 100;

impl OrderedSpanningTree<'_> {
    pub(super) fn solve_restricted(
        &self,
        Plan { rules, algorithm, course }: &Plan,
        mut instance: Instance,
        run: &mut Run<'_, OrderedTree>,
    ) -> Result<(), Interrupt> {
        let limits = &run.limits.clone();
        let mut guess = instance.first_tree();
        // An earlier run has given its bound already.
        if let Course::Restricted(Some(relaxation)) = *course
            && run.bound() == f64::NEG_INFINITY
            && run.resumed_method().is_none()
            // One that is too large or too slow is no loss but that of its bound.
            && let Ok(found) = direct::solve(relaxation, &instance, Some(RELAXATION_NODES), limits)
        {
            run.raise_bound(found.bound(&instance));
            guess = found.tree;
        }
        run.raise_bound(instance.simple_bound());
        instance.known_bound = run.bound();
        instance.restrictions = Some(instance.restrictions(rules, self.network));
        let instance = &instance;
        if !run.is_share() {
            let steps = FIRST_REPAIR_STEPS * instance.edges.len() as u64;
            let order = outward_from(instance, &guess);
            let (tree, _) = repaired(instance, &order, (steps, 0), || limits.reached().is_some());
            if let Some(tree) = tree {
                run.offer(TreeCandidate { problem: self, rules, instance, tree }, "repair")?;
            }
        }
        if run.is_proven() {
            return Ok(());
        }
        let plugins = run.plugins().clone();
        match (course, *algorithm) {
            (Course::SecondBest, algorithm) => {
                let excluded = instance.find(rules.excluded.as_deref().unwrap_or_default());
                let problem = SecondBest::new(instance, excluded, algorithm);
                self.search_under(rules, instance, &problem, run, |part| Ok(part.toolkit()))
            }
            (_, Algorithm::Compact(method)) => {
                let problem = self.compact(instance, rules, method, limits)?;
                self.search_under(rules, instance, &problem, run, |part| {
                    part.toolkit(self, &plugins)
                })
            }
            _ => {
                let problem = Lagrangian::new(instance, limits)?;
                self.search_under(rules, instance, &problem, run, |part| Ok(part.toolkit()))
            }
        }
    }

    fn search_under<'a, P: Problem<Solution = Tree> + NodeTranslation, B: Bounder<P>>(
        &self,
        rules: &Rules,
        instance: &Instance,
        subproblem: &'a P,
        run: &mut Run<'_, OrderedTree>,
        equip: impl Fn(&'a P) -> Result<Toolkit<'a, P, B>> + Sync,
    ) -> Result<(), Interrupt> {
        let candidate = |tree| TreeCandidate { problem: self, rules, instance, tree };
        let start = run.incumbent().map(|tree| instance.find(&tree.edge_indices));
        let setup = SearchSetup::sum(std::slice::from_ref(subproblem), 0.0, Vec::from_iter(start));
        let outcome =
            run.search(setup.stage().plugged(), |trees| candidate(trees[0].clone()), equip)?;
        if outcome.status == Status::Infeasible && !run.is_share() {
            return Err(rules.no_tree());
        }
        // Exchanges make the tree lighter where that is free.
        if let Some(tree) = outcome.solution() {
            run.offer(candidate(descend(instance, tree.clone()).0), "exchange")?;
        }
        Ok(())
    }
}

/// A tree's edges, and then the others by how far their ranks lie from the nearest of those.
fn outward_from(instance: &Instance, tree: &[usize]) -> Vec<usize> {
    let distance = |&edge: &usize| {
        let place = tree.partition_point(|&own| own < edge);
        let beside = &tree[place.saturating_sub(1)..tree.len().min(place + 1)];
        beside.iter().map(|own| own.abs_diff(edge)).min()
    };
    let mut order: Vec<usize> = (0..instance.edges.len()).collect();
    order.sort_by_cached_key(distance);
    order
}
