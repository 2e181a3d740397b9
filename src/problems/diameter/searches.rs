//! The searches of a plan, as the run is given them.

use super::annealing::Annealing;
use super::check::TreeCandidate;
use super::instance::{IndexedTree, Instance, Subproblem};
use super::plan::Plan;
use super::stars::{EveryCentre, Stars};
use super::{BoundedDiameter, ShallowTree, heuristics, kruskal, layered, mtz, paths};
use crate::engine::{Order, Outcome, Problem, Toolkit};
use crate::solve::{Interrupt, NodeTranslation, Run, SearchSetup};
use crate::{Result, Status};

impl BoundedDiameter<'_> {
    /// Ends with the instance's bound, and a tree if there is one, with no search.
    pub(super) fn settle_for(
        &self,
        tree: Option<IndexedTree>,
        instance: &Instance,
        run: &mut Run<'_, ShallowTree>,
    ) -> Result<()> {
        if let Some(tree) = tree {
            run.offer(TreeCandidate::new(self, instance.rules, &tree), "start")?;
        }
        run.raise_bound(instance.bound);
        Ok(())
    }

    /// Returns the best tree. With `trial_nodes`, the search ends after that many, and is too short
    /// for its nodes to be kept in a checkpoint.
    pub(super) fn search(
        &self,
        plan: Plan,
        trial_nodes: Option<u64>,
        instance: &Instance,
        start: Option<IndexedTree>,
        run: &mut Run<'_, ShallowTree>,
    ) -> Result<Option<IndexedTree>, Interrupt> {
        run.method = plan.name();
        let nodes = trial_nodes.map(|nodes| nodes.saturating_sub(run.earlier_nodes()));
        let postsolve = |trees: &[&IndexedTree]| TreeCandidate::new(self, instance.rules, trees[0]);
        match plan {
            Plan::Stars => {
                let search = Stars::new(instance, ());
                let outcome = run.search(setup(&search, start, nodes), postsolve, |_| {
                    let toolkit = Toolkit::new(EveryCentre, EveryCentre);
                    Ok(match instance.weights.points {
                        Some(_) => toolkit,
                        None => toolkit.heuristic(Annealing::new(instance, 0.0)),
                    })
                })?;
                best_tree(&outcome, instance)
            }
            Plan::TrialThenLayered | Plan::Layered => {
                let search = Subproblem::new(instance, self.thresholds);
                let mut setup = setup(&search, start, nodes);
                // Each node builds its graph anew, so a plunge saves nothing, and the order
                // matters.
                let is_plunging = run.settings.node_order == Order::Plunging;
                setup.node_order = is_plunging.then_some(Order::BestBound);
                let outcome =
                    run.search(setup, postsolve, |search| Ok(layered::toolkit(search)))?;
                best_tree(&outcome, instance)
            }
            Plan::Kruskal => {
                let search = Subproblem::new(instance, kruskal::SortedEdges::new(instance));
                let rule = self.options.path_rule.unwrap_or_default();
                let outcome = run.search(setup(&search, start, nodes), postsolve, |search| {
                    Ok(kruskal::toolkit(search, rule))
                })?;
                best_tree(&outcome, instance)
            }
            Plan::Paths => {
                let search = Subproblem::new(instance, paths::Formulation::new(instance));
                let outcome =
                    run.search(setup(&search, start, nodes), postsolve, paths::toolkit)?;
                best_tree(&outcome, instance)
            }
            Plan::Mtz => match mtz::Formulation::new(instance, &run.limits) {
                Ok(formulation) => {
                    let search = Subproblem::new(instance, formulation);
                    let outcome =
                        run.search(setup(&search, start, nodes), postsolve, |search| {
                            mtz::toolkit(search, &self.options)
                        })?;
                    best_tree(&outcome, instance)
                }
                Err(reason) => {
                    run.stop(reason);
                    self.settle_for(start.clone(), instance, run)?;
                    Ok(start)
                }
            },
            Plan::Heuristics => {
                let search = [Subproblem::new(instance, ())];
                let setup = SearchSetup::sum(&search, 0.0, Vec::from_iter(start)).plugged();
                let is_timed = run.settings.time_limit.is_some();
                let outcome = run.phase(setup, postsolve, |thread, context| {
                    heuristics::improve(thread, is_timed, context)
                })?;
                Ok(outcome.solution().cloned())
            }
        }
    }
}

/// A search that calls the plug-ins. Unless it is a trial, it is the run's stage.
fn setup<P: NodeTranslation>(
    search: &P,
    start: Option<P::Solution>,
    trial_nodes: Option<u64>,
) -> SearchSetup<'_, P> {
    let starts = Vec::from_iter(start);
    let mut setup = SearchSetup::sum(std::slice::from_ref(search), 0.0, starts).plugged();
    setup.node_limit = trial_nodes.unwrap_or(u64::MAX);
    if trial_nodes.is_some() { setup } else { setup.stage() }
}

/// A search's tree, if it has one. If it has proven that there is none, the run ends.
fn best_tree<P: Problem<Solution = IndexedTree>>(
    outcome: &Outcome<P>,
    instance: &Instance,
) -> Result<Option<IndexedTree>, Interrupt> {
    match outcome.status {
        Status::Infeasible => Err(instance.rules.no_tree()),
        _ => Ok(outcome.solution().cloned()),
    }
}
