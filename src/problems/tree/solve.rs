//! From the caller's problem to a tree: the easy cases, and then the searches of the plan.

use super::bottleneck::Bottlenecks;
use super::check::{LightTree, TreeCandidate};
use super::edge::{IndexedEdge, indices, sort_distinct};
use super::host::RunHost;
use super::instance::{Instance, Tree};
use super::options::Method;
use super::plan::{EXCHANGE, HEURISTICS, MINIMUM_TREE, Plan};
use super::problem::SpanningTree;
use super::root::End;
use super::scan::{Costed, Forest, Prices, Scanner, poll};
use super::spec::Model;
use super::stages::Stages;
use crate::graph::{components, exact_sum};
use crate::lp::Plugins;
use crate::solve::{Candidate, Constraints, Infeasibility, Interrupt, Rules, Run};
use crate::solve::{Solvable, TreeProblem};
use crate::tolerance::{SAFETY_MARGIN, rounding_error};
use crate::{Network, Result, Start};

impl TreeProblem for SpanningTree<'_> {
    fn constraints(&self) -> &Constraints {
        &self.model.constraints
    }

    fn under(&self, constraints: Constraints) -> Self {
        Self { network: self.network, model: Model { constraints }, options: self.options.clone() }
    }
}

impl Solvable for SpanningTree<'_> {
    type Model = Model;
    type Solution = LightTree;
    type Plan = Plan;

    fn method_names() -> impl Iterator<Item = &'static str> {
        Method::ALL.iter().map(|method| method.name()).chain([MINIMUM_TREE, EXCHANGE, HEURISTICS])
    }

    fn model(&self) -> &Model {
        &self.model
    }

    fn network(&self) -> &Network {
        self.network
    }

    fn plan(&self) -> Result<Plan> {
        self.plan_with(&Plugins::new())
    }

    fn plan_with(&self, plugins: &Plugins) -> Result<Plan> {
        Plan::new(self.network, &self.model, &self.options, plugins)
    }

    fn method_of(plan: &Plan) -> &'static str {
        plan.method.name()
    }

    fn check_start(&self, start: &Start) -> Result<(LightTree, f64), String> {
        let network = self.network;
        let rules = &self.model.constraints.rules(network).map_err(|error| error.to_string())?;
        TreeCandidate { network, rules, edge_indices: start.edge_indices_in(network)? }.check()
    }

    fn magnitude(&self, tree: &LightTree, _: f64) -> f64 {
        tree.edges.iter().map(|edge| edge.weight.abs()).sum()
    }

    fn execute(&self, plan: Plan, run: &mut Run<'_, LightTree>) -> Result<(), Interrupt> {
        let (network, rules) = (self.network, &plan.rules);
        let scanner = Scanner::new(network, rules);
        run.method = MINIMUM_TREE;
        let minimum = self.minimum_tree(rules, &scanner, run)?;
        let mut tree = minimum.clone();
        if plan.is_exchange && rules.check(network, &sorted_indices(&tree)).is_err() {
            run.method = EXCHANGE;
            tree = self.second_tree(tree, &scanner, run)?;
        }
        run.raise_bound(exact_sum(tree.iter().map(|own| own.edge.weight)));
        let edge_indices = sorted_indices(&tree);
        if rules.check(network, &edge_indices).is_ok() {
            run.offer(TreeCandidate { network, rules, edge_indices }, run.method)?;
        }
        if run.is_proven() {
            return Ok(());
        }
        let instance = &Instance::new(network, rules);
        let host = RunHost { run, instance, source: MINIMUM_TREE, failure: None };
        let mut stages = Stages { scanner: &scanner, options: &self.options, host };
        match stages.run(&plan, &minimum) {
            Ok(()) => Ok(()),
            Err(End::Interrupted(cause)) => Err(cause),
            Err(End::Exhausted) if run.incumbent().is_none() => Err(rules.no_tree()),
            Err(End::Exhausted) => {
                run.raise_bound(run.objective());
                Ok(())
            }
        }
    }
}

impl SpanningTree<'_> {
    /// The lightest tree with the required and without the forbidden edges. Among equals it is the
    /// excluded one, if that is one of them.
    fn minimum_tree(
        &self,
        rules: &Rules,
        scanner: &Scanner<'_>,
        run: &mut Run<'_, LightTree>,
    ) -> Result<Forest, Interrupt> {
        let (network, size) = (self.network, self.network.vertex_count());
        let first = [&rules.required[..], rules.excluded.as_deref().unwrap_or_default()].concat();
        let mut first = IndexedEdge::look_up(network, &first);
        first.retain(|edge| !rules.is_forbidden(edge.index));
        sort_distinct(&mut first);
        let costed = |edge: IndexedEdge| {
            let cost = if rules.is_required(edge.index) { f64::NEG_INFINITY } else { edge.weight };
            Costed { edge, cost }
        };
        let known: Vec<_> = first.into_iter().map(costed).collect();
        let forest = scanner.minimum_forest(&Prices::none(size), &known, &mut || poll(run))?;
        let required = forest.iter().take_while(|own| own.cost == f64::NEG_INFINITY).count();
        if forest.len() + 1 == size && required == rules.required.len() {
            return Ok(forest);
        }
        let listed = network.edges().take_while(|_| !network.is_complete());
        let components = components(size, listed.map(|edge| (edge.u, edge.v)));
        if network.is_complete() || components.len() == 1 {
            return Err(Rules::unmet());
        }
        Err(Interrupt::Infeasible(Infeasibility::Disconnected { components }))
    }

    /// The lightest tree that differs from a minimum one.
    fn second_tree(
        &self,
        minimum: Forest,
        scanner: &Scanner<'_>,
        run: &mut Run<'_, LightTree>,
    ) -> Result<Forest, Interrupt> {
        let (mut known, prices) = (minimum.clone(), Prices::none(self.network.vertex_count()));
        known.sort_unstable_by_key(|own| own.edge.index);
        let pass = (&prices, &minimum[..], &known[..]);
        let nearest = scanner.nearest(pass, (1, f64::INFINITY), &mut || poll(run))?;
        let best = nearest.into_iter().min_by(|a, b| a.1.total_cmp(&b.1));
        let (mut edge, rise) = best.ok_or_else(Rules::unmet)?;
        // The rise is rounded. If it cancels the tree's weight, exchanges that tie may differ much.
        let weight = exact_sum(minimum.iter().map(|own| own.edge.weight)) + rise;
        if rounding_error(1) * rise > SAFETY_MARGIN * weight.abs() {
            let tied = scanner.below(pass, (usize::MAX, rise.next_up()), &mut || poll(run))?;
            let costs = minimum.iter().map(|own| (own.edge.ends(), own.cost));
            let heaviest = Bottlenecks::new(self.network.vertex_count(), costs);
            let error =
                |own: &IndexedEdge| exact_sum([own.weight, -heaviest.between(own.ends()), -rise]);
            let least = tied.into_iter().flatten().min_by(|a, b| error(a).total_cmp(&error(b)));
            edge = least.unwrap_or(edge);
        }
        Ok(scanner.exchange(&minimum, edge))
    }
}

fn sorted_indices(forest: &[Costed]) -> Tree {
    let mut tree = indices(&Vec::from_iter(forest.iter().map(|own| own.edge)));
    tree.sort_unstable();
    tree
}
