//! From the caller's problem to a tree: the easy cases, and then the searches of the plan.

use std::cell::RefCell;

use super::annealing::Annealing;
use super::check::TreeCandidate;
use super::feasibility::shallowest_tree;
use super::instance::{Instance, Subproblem, Tree};
use super::plan::{MINIMUM_TREE, OTHER_METHODS, Plan, trial_nodes};
use super::presolve::presolve;
use super::shape::Shape;
use super::spec;
use super::stars::{EveryCentre, Stars};
use super::weights::Weights;
use super::{BoundedDiameter, Method, ShallowTree, heuristics, kruskal, layered, mtz};
use crate::engine::{Limits, Order, Toolkit};
use crate::graph::{components, tree_degrees};
use crate::lp::LpProblem;
use crate::solve::version1::{Numbering, OldStage, PartNumbering};
use crate::solve::{
    Constraints, Rules, Solvable, Statement, TreeProblem, constraint_methods, digest,
};
use crate::solve::{Infeasibility, Interrupt, Premise, Run, SearchSetup};
use crate::{Network, Result, Settings, Start};

impl Solvable for BoundedDiameter<'_> {
    type Model = spec::Model;
    type Solution = ShallowTree;
    type Plan = Plan;

    fn method_names() -> impl Iterator<Item = &'static str> {
        Method::ALL.iter().map(|method| method.name()).chain(OTHER_METHODS)
    }

    fn model(&self) -> &spec::Model {
        &self.model
    }

    fn network(&self) -> &Network {
        self.network
    }

    fn plan(&self) -> Result<Plan> {
        Plan::new(self)
    }

    fn method_of(plan: &Plan) -> &'static str {
        plan.name()
    }

    fn statement(&self) -> Statement {
        Statement {
            parameters: digest([(self.model.limit().root(), self.model.limit().edges())]),
            method: format!("the method {}", self.options.method),
        }
    }

    fn version_1_numbering(&self, stage: &OldStage<'_>) -> Result<Numbering, Interrupt> {
        let (weights, limit, bound) =
            (Weights::new(self.network), self.model.limit(), f64::NEG_INFINITY);
        let instance = &Instance { weights, limit, granularity: None, lightest_edge: 0.0, bound };
        let mut part = PartNumbering { size: instance.vertex_count(), ..PartNumbering::default() };
        let (digest, premise) = match stage.method.parse() {
            Ok(Method::Layered) => {
                (None, Premise::new(Vec::new(), &[layered::LayeredSearch::new(instance, ())]))
            }
            Ok(Method::Kruskal) => {
                let search =
                    [kruskal::KruskalSearch::new(instance, kruskal::SortedEdges::new(instance))];
                part.ends = search[0].shared.all_ends();
                (Some(search[0].shared.digest()), Premise::new(Vec::new(), &search))
            }
            Ok(Method::Mtz) => {
                let formulation =
                    mtz::Formulation::new(instance, &Limits::start(&Settings::default()))?;
                let search = [mtz::Mtz::new(instance, formulation)];
                part.columns = search[0].shared.columns.clone();
                (Some(digest(search[0].model().numbers())), Premise::new(Vec::new(), &search))
            }
            _ => (None, Premise::new(Vec::new(), &[Stars::new(instance, ())])),
        };
        Ok(Numbering { digest, premise, parts: vec![part] })
    }

    fn check_start(&self, start: &Start) -> Result<(ShallowTree, f64), String> {
        let ends: Vec<_> = start.edges_in(self.network)?.iter().map(|e| (e.u, e.v)).collect();
        tree_degrees(self.network.vertex_count(), ends.iter().copied())?;
        let rules = self.model.constraints.rules(self.network).map_err(|e| e.to_string())?;
        self.check(&rules, &self.lightest_edges(&rules, &ends))
    }

    fn magnitude(&self, tree: &ShallowTree, _: f64) -> f64 {
        tree.edges.iter().map(|edge| edge.weight.abs()).sum()
    }

    fn execute(&self, plan: Plan, run: &mut Run<'_, ShallowTree>) -> Result<(), Interrupt> {
        run.method = self.options.method.name();
        let (weights, mut tree) = self.first_tree(&run.limits)?;
        let polled = RefCell::new(&mut *run);
        let (mut instance, minimum) =
            presolve(weights, self.model.limit(), &tree, &|| polled.borrow_mut().should_stop())?;
        let unlimited_length = minimum.as_ref().map(|minimum| self.length_of(minimum));
        if unlimited_length.is_some_and(|length| length <= self.model.limit().edges()) {
            tree = minimum.unwrap_or(tree);
        }
        if let Some(known) = run.incumbent().filter(|_| run.objective() < instance.weigh(&tree)) {
            tree = known.edges.iter().map(|edge| (edge.u, edge.v)).collect();
        }
        instance.bound = instance.bound.max(run.bound());
        let is_over = instance.weigh(&tree) <= instance.bound || run.should_stop();
        let Some(unlimited_length) = unlimited_length.filter(|_| !is_over) else {
            run.method = MINIMUM_TREE;
            return Ok(self.settle_for(&tree, &instance, run)?);
        };
        let mut plan = plan.fitted(&instance, unlimited_length, run)?;
        if plan == Plan::TrialThenLayered {
            tree = self.try_kruskal(&instance, tree, run)?;
            if run.is_proven() || run.stopped_by.is_some() {
                return Ok(());
            }
            instance.bound = run.bound();
            plan = Plan::Layered;
        }
        self.search(plan, &instance, tree, run)
    }
}

impl TreeProblem for BoundedDiameter<'_> {
    fn constraints(&self) -> &Constraints {
        &self.model.constraints
    }

    fn under(&self, constraints: Constraints) -> Self {
        let mut problem = self.clone();
        problem.model.constraints = constraints;
        problem
    }
}

impl<'a> BoundedDiameter<'a> {
    constraint_methods!(ShallowTree);

    /// The weights, and a tree within the limit.
    fn first_tree(&self, limits: &Limits) -> Result<(Weights<'a>, Tree), Interrupt> {
        let network = self.network;
        if !network.is_complete() {
            let components =
                components(network.vertex_count(), network.edges().map(|edge| (edge.u, edge.v)));
            if components.len() > 1 {
                return Err(Interrupt::Infeasible(Infeasibility::Disconnected { components }));
            }
        }
        let weights = Weights::new(network);
        let tree = shallowest_tree(&weights, self.model.limit(), limits)?;
        let least_limit = self.length_of(&tree);
        if least_limit > self.model.limit().edges() {
            return Err(Interrupt::Infeasible(Infeasibility::TooFewEdges { least_limit }));
        }
        Ok((weights, tree))
    }

    /// The least limit that a tree meets.
    fn length_of(&self, tree: &Tree) -> usize {
        self.model.limit().longest_path(&Shape::new(tree)).len() - 1
    }

    /// Ends with a tree and the instance's bound, with no search.
    fn settle_for(
        &self,
        tree: &Tree,
        instance: &Instance,
        run: &mut Run<'_, ShallowTree>,
    ) -> Result<()> {
        run.offer(TreeCandidate::new(self, &Rules::default(), tree), "start")?;
        run.raise_bound(instance.bound);
        Ok(())
    }

    /// Returns the best tree of a Kruskal search that is too short for its nodes to be kept.
    fn try_kruskal(
        &self,
        instance: &Instance,
        tree: Tree,
        run: &mut Run<'_, ShallowTree>,
    ) -> Result<Tree> {
        run.method = Plan::Kruskal.name();
        let search = Subproblem::new(instance, kruskal::SortedEdges::new(instance));
        let mut setup = SearchSetup::new(&search, tree);
        let nodes = trial_nodes(instance.weights.edge_count() * self.model.limit().depth());
        setup.node_limit = nodes.saturating_sub(run.earlier_nodes());
        let rule = self.options.path_rule.unwrap_or_default();
        let rules = Rules::default();
        let postsolve = |trees: &[&Tree]| TreeCandidate::new(self, &rules, trees[0]);
        let outcome = run.search(setup, postsolve, |search| Ok(kruskal::toolkit(search, rule)))?;
        Ok(outcome.solution().cloned().unwrap_or_default())
    }

    fn search(
        &self,
        plan: Plan,
        instance: &Instance,
        tree: Tree,
        run: &mut Run<'_, ShallowTree>,
    ) -> Result<(), Interrupt> {
        run.method = plan.name();
        let rules = Rules::default();
        let postsolve = |trees: &[&Tree]| TreeCandidate::new(self, &rules, trees[0]);
        match plan {
            Plan::Stars => {
                let search = Stars::new(instance, ());
                run.search(SearchSetup::new(&search, tree).stage(), postsolve, |_| {
                    Ok(Toolkit::new(EveryCentre, EveryCentre)
                        .heuristic(Annealing::new(instance, 0.0)))
                })?;
            }
            Plan::TrialThenLayered | Plan::Layered => {
                let search = Subproblem::new(instance, ());
                let mut setup = SearchSetup::new(&search, tree).stage();
                // Each node builds its graph anew, so a plunge saves nothing, and the order matters.
                let is_plunging = run.settings.node_order == Order::Plunging;
                setup.node_order = is_plunging.then_some(Order::BestBound);
                run.search(setup, postsolve, |search| Ok(layered::toolkit(search)))?;
            }
            Plan::Kruskal => {
                let search = Subproblem::new(instance, kruskal::SortedEdges::new(instance));
                let (setup, rule) =
                    (SearchSetup::new(&search, tree).stage(), self.options.path_rule);
                run.search(setup, postsolve, |search| {
                    Ok(kruskal::toolkit(search, rule.unwrap_or_default()))
                })?;
            }
            Plan::Mtz => match mtz::Formulation::new(instance, &run.limits) {
                Ok(formulation) => {
                    let search = Subproblem::new(instance, formulation);
                    let setup = SearchSetup::new(&search, tree).stage();
                    run.search(setup, postsolve, |search| mtz::toolkit(search, self))?;
                }
                Err(reason) => {
                    run.stop(reason);
                    self.settle_for(&tree, instance, run)?;
                }
            },
            Plan::Heuristics => {
                let (search, is_timed) =
                    (Subproblem::new(instance, ()), run.settings.time_limit.is_some());
                run.phase(SearchSetup::new(&search, tree), postsolve, |thread, context| {
                    heuristics::improve(thread, is_timed, context)
                })?;
            }
        }
        Ok(())
    }
}
