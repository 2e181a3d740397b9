//! From the caller's problem to a tree: the easy cases, and then the searches of the plan.

use std::cell::RefCell;

use super::bisection::bisect;
use super::check::TreeCandidate;
use super::feasibility::shallowest_tree;
use super::growth::grow;
use super::instance::{IndexedTree, Instance, Tree};
use super::plan::{MINIMUM_TREE, OTHER_METHODS, Plan};
use super::points::{hierarchy, level_bound};
use super::presolve::presolve;
use super::screening::has_no_tree;
use super::shape::Shape;
use super::stars::Stars;
use super::weights::Weights;
use super::{BoundedDiameter, Method, ShallowTree, kruskal, layered, mtz, spec};
use crate::engine::Limits;
use crate::graph::components;
use crate::lp::{LpProblem, Plugins};
use crate::solve::version1::{Numbering, OldStage, PartNumbering};
use crate::solve::{Constraints, Infeasibility, Interrupt, Premise, Rules, Run};
use crate::solve::{Solvable, Statement, TreeProblem, constraint_methods, digest};
use crate::{Network, Result, Settings, Start};

impl Solvable for BoundedDiameter<'_> {
    type Model = spec::Model;
    type Solution = ShallowTree;
    type Plan = (Plan, Rules);

    fn method_names() -> impl Iterator<Item = &'static str> {
        Method::ALL.iter().map(|method| method.name()).chain(OTHER_METHODS)
    }

    fn model(&self) -> &spec::Model {
        &self.model
    }

    fn network(&self) -> &Network {
        self.network
    }

    fn plan(&self) -> Result<(Plan, Rules)> {
        self.plan_with(&Plugins::new())
    }

    fn plan_with(&self, plugins: &Plugins) -> Result<(Plan, Rules)> {
        self.validate()?;
        let rules = self.model.constraints.rules(self.network)?;
        Ok((Plan::new(self, &rules, plugins)?, rules))
    }

    fn method_of((plan, _): &(Plan, Rules)) -> &'static str {
        plan.name()
    }

    fn statement(&self) -> Statement {
        Statement {
            parameters: digest([(self.model.limit().root(), self.model.limit().edges())]),
            method: format!("the method {}", self.options.method),
        }
    }

    fn version_1_numbering(&self, stage: &OldStage<'_>) -> Result<Numbering, Interrupt> {
        let rules = Rules::default();
        let instance = &Instance::new(self.network, self.model.limit(), &rules, &Plugins::new());
        let mut part = PartNumbering { size: instance.vertex_count(), ..PartNumbering::default() };
        let (digest, premise) = match stage.method.parse() {
            Ok(Method::Layered) => (
                None,
                Premise::new(Vec::new(), &[layered::LayeredSearch::new(instance, self.thresholds)]),
            ),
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
        let rules =
            self.model.constraints.rules(self.network).map_err(|error| error.to_string())?;
        self.check(&rules, &start.edge_indices_in(self.network)?)
    }

    fn magnitude(&self, tree: &ShallowTree, _: f64) -> f64 {
        tree.edges.iter().map(|edge| edge.weight.abs()).sum()
    }

    fn execute(
        &self,
        (plan, rules): (Plan, Rules),
        run: &mut Run<'_, ShallowTree>,
    ) -> Result<(), Interrupt> {
        run.method = self.options.method.name();
        let mut instance = self.instance(&rules, run)?;
        let mut start = self.first_tree(&instance, run)?;
        let polled = RefCell::new(&mut *run);
        let minimum = presolve(&mut instance, &|| polled.borrow_mut().should_stop())?;
        let unlimited_length = minimum.as_ref().map(|minimum| self.length_of(minimum));
        if let Some(minimum) = minimum {
            match self.admit(minimum.clone(), &instance, run)? {
                Some(optimal) => start = Some(optimal),
                None => start = self.cluster(&mut instance, &minimum, start, run)?,
            }
        }
        let start = better_start(start, &instance, run);
        instance.bound = instance.bound.max(run.bound());
        let is_optimal = start.as_ref().is_some_and(|start| start.1 <= instance.bound);
        let mut start = start.map(|start| start.0);
        if start.is_none() && instance.vertex_count() == 1 {
            return Err(rules.no_tree());
        }
        let Some(unlimited_length) = unlimited_length.filter(|_| !is_optimal && !run.should_stop())
        else {
            run.method = MINIMUM_TREE;
            return Ok(self.settle_for(start, &instance, run)?);
        };
        let (trials, plan) = plan.fitted(&instance, unlimited_length, run)?;
        for trial in trials {
            start =
                self.search(trial, Some(trial.trial_nodes(&instance)), &instance, start, run)?;
            if run.is_proven() || run.stopped_by.is_some() {
                return Ok(());
            }
            instance.bound = run.bound();
        }
        self.search(plan, None, &instance, start, run).map(drop)
    }
}

/// The run's incumbent, if it is better than this tree of this weight.
fn better_start(
    start: Option<(IndexedTree, f64)>,
    instance: &Instance,
    run: &Run<'_, ShallowTree>,
) -> Option<(IndexedTree, f64)> {
    let is_better = start.as_ref().is_none_or(|start| run.objective() < start.1);
    let Some(known) = run.incumbent().filter(|_| is_better) else { return start };
    let ends = known.edges.iter().map(|edge| (edge.u, edge.v)).collect();
    let indices = if instance.is_indexed { known.edge_indices.clone() } else { Vec::new() };
    let tree = IndexedTree { ends, indices };
    instance.evaluate(&tree).ok().map(|weight| (tree, weight))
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

    /// The instance with a tree within the limit, unless it is plain that there is no solution.
    fn instance<'r>(
        &'r self,
        rules: &'r Rules,
        run: &Run<'_, ShallowTree>,
    ) -> Result<Instance<'r>, Interrupt> {
        let (network, limit) = (self.network, self.model.limit());
        if !network.is_complete() {
            let components =
                components(network.vertex_count(), network.edges().map(|edge| (edge.u, edge.v)));
            if components.len() > 1 {
                return Err(Interrupt::Infeasible(Infeasibility::Disconnected { components }));
            }
        }
        let mut instance = Instance::new(network, limit, rules, run.plugins());
        let mut tree = shallowest_tree(&instance.weights, limit, &run.limits)?;
        if tree.len() + 1 < network.vertex_count() || self.length_of(&tree) > limit.edges() {
            if instance.weights.has_barred_edges() {
                let weights = Weights::new(network, &Rules::default(), true);
                tree = shallowest_tree(&weights, limit, &run.limits)?;
            }
            let least_limit = self.length_of(&tree);
            return Err(match least_limit > limit.edges() {
                true => Interrupt::Infeasible(Infeasibility::TooFewEdges { least_limit }),
                false => Rules::unmet(),
            });
        }
        instance.shallow = tree;
        if !instance.shortcuts.is_separable && has_no_tree(&instance) {
            return Err(Rules::unmet());
        }
        Ok(instance)
    }

    /// A solution and its weight, if one is found before the minimum spanning tree is.
    fn first_tree(
        &self,
        instance: &Instance,
        run: &mut Run<'_, ShallowTree>,
    ) -> Result<Option<(IndexedTree, f64)>> {
        if let Some(shallow) = self.admit(instance.shallow.clone(), instance, run)? {
            return Ok(Some(shallow));
        }
        let centre = instance.limit.centre_of(&Shape::new(&instance.shallow));
        if let Some(tree) = bisect(instance, centre[0])
            && let Some(admitted) = self.admit(tree, instance, run)?
        {
            return Ok(Some(admitted));
        }
        let grown = grow(instance, centre[0], || run.limits.reached().is_some());
        grown.map_or(Ok(None), |tree| self.admit(tree, instance, run))
    }

    /// For a large point set: raises the instance's bound, and returns the better of `start` and
    /// the tree of a hierarchical clustering.
    fn cluster(
        &self,
        instance: &mut Instance,
        minimum: &Tree,
        start: Option<(IndexedTree, f64)>,
        run: &mut Run<'_, ShallowTree>,
    ) -> Result<Option<(IndexedTree, f64)>> {
        let Some(points) = &instance.weights.points else { return Ok(start) };
        let limits = run.limits.clone();
        let should_stop = || limits.reached().is_some();
        let tree = hierarchy(instance, points, minimum, &should_stop);
        let found = tree.map(|tree| self.admit(tree, instance, run)).transpose()?.flatten();
        instance.bound = level_bound(points, instance.limit, instance.bound, &should_stop);
        Ok(found.into_iter().chain(start).min_by(|a, b| a.1.total_cmp(&b.1)))
    }

    /// The tree and its weight, if it is a solution. Only the run knows the lazy rows.
    fn admit(
        &self,
        tree: Tree,
        instance: &Instance,
        run: &mut Run<'_, ShallowTree>,
    ) -> Result<Option<(IndexedTree, f64)>> {
        let tree = IndexedTree::from(tree);
        let Ok(mut weight) = instance.evaluate(&tree) else { return Ok(None) };
        if instance.plugins.has_lazy() {
            weight = run.offer(TreeCandidate::new(self, instance.rules, &tree), "start")?;
        }
        Ok(weight.is_finite().then_some((tree, weight)))
    }

    /// The least limit that a tree meets.
    fn length_of(&self, tree: &Tree) -> usize {
        self.model.limit().longest_path(&Shape::new(tree)).len() - 1
    }
}
