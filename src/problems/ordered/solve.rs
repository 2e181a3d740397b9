//! From the caller's problem to a tree: sort the edges, and follow the plan.

use std::cmp::Ordering;

use super::check::TreeCandidate;
use super::classes::Classes;
use super::compact::{Compact, Formulation};
use super::counts::Counts;
use super::exchange::descend;
use super::instance::{Instance, Tree};
use super::plan::{Algorithm, Course, Plan};
use super::ranks::Ranks;
use super::spec;
use super::window::{self, Windows};
use super::{Method, OrderedSpanningTree, OrderedTree, slide};
use crate::engine::{Bounder, Limits, Problem, Toolkit};
use crate::graph::{components, dense_minimum_tree, tree_degrees};
use crate::lp::{LpNode, LpProblem, Model, Plugins};
use crate::solve::version1::{Numbering, OldStage, PartNumbering};
use crate::solve::{Candidate, Solvable, Statement, digest};
use crate::solve::{Constraints, Rules, TreeProblem, constraint_methods};
use crate::solve::{Infeasibility, Interrupt, NodeTranslation, Premise, Run, SearchSetup};
use crate::{Edge, Error, Network, Result, Settings, Start, Stop};

/// Every edge is listed and sorted, and a pass over more than these would overrun a time limit.
const MAX_EDGES: usize = 10_000_000;
const BYTES_PER_EDGE: usize = 72;
/// Up to these many edges can be listed and sorted without a look at the limits.
const FEW_EDGES: usize = 100_000;

impl Solvable for OrderedSpanningTree<'_> {
    type Model = spec::Model;
    type Solution = OrderedTree;
    type Plan = Plan;

    fn method_names() -> impl Iterator<Item = &'static str> {
        let direct = [Algorithm::Lightest, Algorithm::Heaviest, Algorithm::Slide([0; 2])]
            .map(Algorithm::name);
        Method::ALL.iter().map(|method| method.name()).chain(direct)
    }

    fn model(&self) -> &spec::Model {
        &self.model
    }

    fn network(&self) -> &Network {
        self.network
    }

    fn plan(&self) -> Result<Plan> {
        self.plan_with(&Plugins::new())
    }

    fn plan_with(&self, plugins: &Plugins) -> Result<Plan> {
        Plan::new(self, plugins)
    }

    fn method_of(plan: &Plan) -> &'static str {
        plan.algorithm.name()
    }

    fn statement(&self) -> Statement {
        let coefficients = self.checked_coefficients().unwrap_or_default();
        // Adding zero makes -0 and 0 one number.
        let coefficients = digest(coefficients.iter().map(|factor| factor + 0.0));
        Statement {
            parameters: digest([(coefficients, self.model.transform)]),
            method: format!("the method {}", self.options.method),
        }
    }

    fn version_1_numbering(&self, _: &OldStage<'_>) -> Result<Numbering, Interrupt> {
        let (instance, mut part) = (&self.instance(&no_limits())?, PartNumbering::default());
        let (digest, decisions) = match self.plan()?.algorithm {
            Algorithm::Compact(method) => {
                let compact = self.compact(instance, &Rules::default(), method, &no_limits())?;
                part.columns = compact.data.columns.clone();
                (Some(digest(compact.model().numbers())), compact.premise())
            }
            Algorithm::MinCut => {
                let counts = Counts::new(instance, Classes::new(instance, &no_limits())?);
                part.boundaries = counts.data.starts.clone();
                (None, counts.premise())
            }
            _ => (None, window::premise()),
        };
        let premise = Premise { common: Vec::new(), parts: vec![decisions] };
        Ok(Numbering { digest, premise, parts: vec![part] })
    }

    fn check_start(&self, start: &Start) -> Result<(OrderedTree, f64), String> {
        let indices = start.edge_indices_in(self.network)?;
        let edges: Vec<_> = indices.iter().filter_map(|&index| self.network.edge(index)).collect();
        tree_degrees(self.network.vertex_count(), edges.iter().map(|edge| (edge.u, edge.v)))?;
        let instance = self.instance_for(&indices).map_err(|end| end.into_error().to_string())?;
        let tree = instance.find(&indices);
        let rules = &self.rules().map_err(|error| error.to_string())?;
        TreeCandidate { problem: self, rules, instance: &instance, tree }.check()
    }

    fn magnitude(&self, tree: &OrderedTree, _: f64) -> f64 {
        self.terms(&tree.edges).unwrap_or_default().iter().map(|term| term.abs()).sum()
    }

    fn execute(&self, plan: Plan, run: &mut Run<'_, OrderedTree>) -> Result<(), Interrupt> {
        let instance = self.instance(&run.limits)?.minor(&plan.rules).ok_or_else(Rules::unmet)?;
        if !matches!(plan.course, Course::Plain) {
            return self.solve_restricted(&plan, instance, run);
        }
        let (instance, Plan { rules, algorithm, .. }) = (&instance, &plan);
        let (tree, is_optimal) = match self.best_tree(&plan, instance, run) {
            Err(Interrupt::Stopped(reason)) => {
                run.stop(reason);
                (instance.first_tree(), false)
            }
            found => found?,
        };
        // Exchanges make the tree lighter where that is free.
        let tree =
            if matches!(algorithm, Algorithm::Lightest) { tree } else { descend(instance, tree).0 };
        let value =
            run.offer(TreeCandidate { problem: self, rules, instance, tree }, algorithm.name())?;
        run.raise_bound(if is_optimal { value } else { instance.simple_bound() });
        Ok(())
    }
}

impl TreeProblem for OrderedSpanningTree<'_> {
    fn constraints(&self) -> &Constraints {
        &self.model.constraints
    }

    fn under(&self, constraints: Constraints) -> Self {
        let mut problem = self.clone();
        problem.model.constraints = constraints;
        problem
    }
}

impl OrderedSpanningTree<'_> {
    constraint_methods!(OrderedTree);

    pub(super) fn rules(&self) -> Result<Rules> {
        self.model.constraints.rules(self.network)
    }

    /// The integer program of the [method](Self::method), which must be `Flow` or `Mtz`.
    pub fn model(&self) -> Result<Model> {
        self.network.check_undirected()?;
        if !matches!(self.options.method, Method::Flow | Method::Mtz) {
            return Err(Error::Invalid(format!(
                "the method {} has no model to write; choose from flow, mtz",
                self.options.method
            )));
        }
        let instance = self.instance(&no_limits()).map_err(Interrupt::into_error)?;
        let compact = self.compact(&instance, &self.rules()?, self.options.method, &no_limits());
        Ok(compact.map_err(Interrupt::into_error)?.data.model)
    }

    /// The plan's tree, and whether a direct method has made it optimal. A search gives the run
    /// its bound itself.
    fn best_tree(
        &self,
        &Plan { ref rules, algorithm, .. }: &Plan,
        instance: &Instance,
        run: &mut Run<'_, OrderedTree>,
    ) -> Result<(Tree, bool), Interrupt> {
        let (limits, threads) = (&run.limits.clone(), run.settings.thread_count());
        run.statistics.threads = 1;
        let searched = match algorithm {
            Algorithm::Lightest => return Ok((instance.lightest.clone(), true)),
            Algorithm::Heaviest => return Ok((instance.heaviest.clone(), true)),
            Algorithm::Slide(positions) => {
                let ranks = Ranks::new(instance, 1, limits)?;
                return Ok((slide::best_tree(instance, &ranks, positions), true));
            }
            Algorithm::Window(split) => {
                algorithm.check_size(split * (instance.tree_size() - split), limits)?;
                let windows = Windows::new(instance, split, threads, limits)?;
                self.search(rules, instance, &windows, run, |part| Ok(part.toolkit()))
            }
            Algorithm::Lagrangian => {
                return Err(
                    Error::Internal("the Lagrangian method has no plain course".into()).into()
                );
            }
            Algorithm::MinCut => {
                let classes = Classes::new(instance, limits)?;
                algorithm.check_size(classes.open_levels(), limits)?;
                self.search(rules, instance, &Counts::new(instance, classes), run, |part| {
                    Ok(part.toolkit())
                })
            }
            Algorithm::Compact(method) => self.search(
                rules,
                instance,
                &self.compact(instance, rules, method, limits)?,
                run,
                |part| part.toolkit(self, &Plugins::new()),
            ),
        };
        run.statistics.threads = threads;
        Ok((searched?, false))
    }

    fn search<'a, P: Problem<Solution = Tree> + NodeTranslation, B: Bounder<P>>(
        &self,
        rules: &Rules,
        instance: &Instance,
        subproblem: &'a P,
        run: &mut Run<'_, OrderedTree>,
        equip: impl Fn(&'a P) -> Result<Toolkit<'a, P, B>> + Sync,
    ) -> Result<Tree> {
        let first = instance.first_tree();
        let known = run.incumbent().filter(|_| run.objective() < instance.value(&first));
        let start = known.map_or(first, |tree| instance.find(&tree.edge_indices));
        let postsolve = |trees: &[&Tree]| TreeCandidate {
            problem: self,
            rules,
            instance,
            tree: trees[0].clone(),
        };
        let outcome = run.search(SearchSetup::new(subproblem, start).stage(), postsolve, equip)?;
        let tree = outcome.solution().filter(|_| outcome.statistics.rejected_solutions == 0);
        tree.cloned()
            .ok_or_else(|| Error::Internal("the search built something that is no tree".into()))
    }

    pub(super) fn compact<'a>(
        &self,
        instance: &'a Instance,
        rules: &Rules,
        method: Method,
        limits: &Limits,
    ) -> Result<Compact<'a>, Interrupt> {
        let classes = Classes::new(instance, limits)?;
        let columns = if method == Method::Subtour { 1 } else { 5 } * instance.edges.len();
        Algorithm::Compact(method).check_size(classes.open_levels() + columns, limits)?;
        let mut data = Formulation::new(instance, classes, method, limits)?;
        data.add_rules(instance, rules, self.network);
        Ok(Compact { instance, root: LpNode::default(), data })
    }

    fn instance(&self, limits: &Limits) -> Result<Instance, Interrupt> {
        self.instance_on(self.sorted_edges(limits)?)
    }

    /// What the check of one tree needs, which no limit interrupts. Of a large point set or matrix,
    /// that is the tree's edges and those of a minimum spanning tree.
    fn instance_for(&self, tree: &[usize]) -> Result<Instance, Interrupt> {
        let is_large = (FEW_EDGES..=MAX_EDGES).contains(&self.network.edge_count());
        if !(is_large && self.network.is_complete()) {
            return self.instance(&no_limits());
        }
        let lightest = dense_minimum_tree(self.network).into_iter();
        let indices = tree
            .iter()
            .copied()
            .chain(lightest.map(|edge| self.network.pair_index(edge.u, edge.v)));
        let mut edges: Vec<_> =
            indices.filter_map(|index| Some((index, self.network.edge(index)?))).collect();
        edges.sort_by(by_weight);
        self.instance_on(edges)
    }

    /// `edges` are sorted, and each has its index.
    fn instance_on(&self, edges: Vec<(usize, Edge)>) -> Result<Instance, Interrupt> {
        let coefficients = self.checked_coefficients()?;
        let weights = edges.iter().map(|(_, edge)| self.weigh(edge)).collect::<Result<_>>()?;
        Instance::new(edges.into_iter().unzip(), weights, coefficients).ok_or_else(|| {
            let ends = self.network.edges().map(|edge| (edge.u, edge.v));
            let components = components(self.network.vertex_count(), ends);
            Interrupt::Infeasible(Infeasibility::Disconnected { components })
        })
    }

    fn sorted_edges(&self, limits: &Limits) -> Result<Vec<(usize, Edge)>, Interrupt> {
        let count = self.network.edge_count();
        if count > MAX_EDGES {
            return Err(Interrupt::Failed(Error::Invalid(format!(
                "the network has {count} edges, and an ordered tree can be chosen from \
                 {MAX_EDGES} at most"
            ))));
        }
        if !limits.has_room_for((count * BYTES_PER_EDGE) as u64) {
            return Err(Stop::Memory.into());
        }
        let mut edges: Vec<_> = self.network.edges().enumerate().collect();
        // Sorting by parts lets the limits be looked at in between.
        for part in edges.chunks_mut(MAX_EDGES / 8) {
            if let Some(reason) = limits.reached().filter(|_| count > MAX_EDGES / 8) {
                return Err(reason.into());
            }
            part.sort_by(by_weight);
        }
        edges.sort_by(by_weight);
        Ok(edges)
    }
}

fn by_weight((_, a): &(usize, Edge), (_, b): &(usize, Edge)) -> Ordering {
    a.weight.total_cmp(&b.weight)
}

fn no_limits() -> Limits {
    Limits::start(&Settings::default())
}
