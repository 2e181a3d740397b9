//! From the caller's problem to a report: the easy cases, and then the method that suits and fits.

use super::annealing::{Annealing, Construction};
use super::construction::greedy;
use super::feasibility::shallowest_tree;
use super::instance::{Instance, Posed, Tree};
use super::shape::Shape;
use super::stars::EveryCentre;
use super::unbounded::{NoBound, NoSplit};
use super::weights::Weights;
use super::{BoundedDiameter, Method, ShallowTree, kruskal, layered, mtz};
use crate::engine::{
    Bounder, Limits, Observer, Order, Problem, Search, Statistics, Toolkit, granularity_of,
};
use crate::graph::{components, tree_degrees};
use crate::lp::LpProblem;
use crate::solve::{Infeasibility, Report};
use crate::solve::{Session, Solvable, Statement, digest, solve_methods};
use crate::tolerance::{CANCELLED_STEP_ERROR, rounding_error};
use crate::{Error, Network, Result, Settings, Start, Stop};

/// What a report names as its method when that is none of [`Method`].
const OTHER_METHODS: [&str; 3] = [MINIMUM_TREE, STARS, HEURISTICS];
const MINIMUM_TREE: &str = "minimum-spanning-tree";
const STARS: &str = "stars";
const HEURISTICS: &str = "heuristics";

/// Without a memory limit, no model of more than this is built.
const DEFAULT_MODEL_BYTES: u64 = 3 << 30;
/// Sorting more edges than this takes over a second, in which no limit is checked.
const MAX_SORTED_EDGES: usize = 8_000_000;
/// Reading this many weights takes a few tenths of a second, in which no limit is checked.
const MAX_SCANNED_EDGES: usize = 15_000_000;
/// Larger weights could overflow in sums.
const MAX_WEIGHT: f64 = 1e100;

/// The nodes that the Kruskal search may use before a layered graph with this many edges takes
/// over. Under a loose limit it wins at once or not at all, so it gets a small part of the time
/// that the layered graph is measured to take.
fn trial_nodes(layered_edges: usize) -> u64 {
    ((layered_edges as f64).powf(1.5) / 400.0).min(200_000.0) as u64
}

/// The searches of one problem, each of which starts from what the last has found and proven.
struct Run<'r, 'h> {
    problem: &'r BoundedDiameter<'r>,
    settings: &'r Settings,
    limits: Limits,
    observer: &'r mut dyn Observer,
    session: &'r mut Session<'h, ShallowTree>,
    tree: Tree,
    /// The limit that the minimum spanning tree would meet. None if a limit kept it from being found.
    unlimited_length: Option<usize>,
    statistics: Statistics,
    notes: Vec<String>,
}

impl Solvable for BoundedDiameter<'_> {
    type Solution = ShallowTree;

    fn method_names() -> impl Iterator<Item = &'static str> {
        Method::ALL.iter().map(|method| method.name()).chain(OTHER_METHODS)
    }

    fn network(&self) -> &Network {
        self.network
    }

    fn validate(&self) -> Result<()> {
        self.validate()
    }

    fn statement(&self) -> Statement {
        Statement {
            problem: if self.limit.root().is_some() { "hops" } else { "diameter" },
            parameters: digest([(self.limit.root(), self.limit.edges())]),
            method: format!("the method {}", self.method),
        }
    }

    fn adopt(&self, start: &Start) -> Result<(ShallowTree, f64), String> {
        let ends: Vec<_> = start.edges_in(self.network)?.iter().map(|e| (e.u, e.v)).collect();
        tree_degrees(self.network.vertex_count(), ends.iter().copied())?;
        self.check(self.edges_of(&ends))
    }

    fn as_start(tree: &ShallowTree) -> Start {
        Start::edges(tree.edges.iter().copied())
    }

    fn magnitude(&self, tree: &ShallowTree, _: f64) -> f64 {
        tree.edges.iter().map(|edge| edge.weight.abs()).sum()
    }

    fn search(
        &self,
        settings: &Settings,
        observer: &mut dyn Observer,
        session: &mut Session<'_, ShallowTree>,
    ) -> Result<Report<ShallowTree>> {
        self.run(settings, observer, session)
    }
}

impl BoundedDiameter<'_> {
    solve_methods!(ShallowTree);

    /// The easy cases, and then the searches.
    pub(super) fn run(
        &self,
        settings: &Settings,
        observer: &mut dyn Observer,
        session: &mut Session<'_, ShallowTree>,
    ) -> Result<Report<ShallowTree>> {
        let (limits, network, method) = (Limits::start(settings), self.network, self.method.name());
        let seconds = || limits.elapsed().as_secs_f64();
        if !network.is_complete() {
            let components =
                components(network.vertex_count(), network.edges().map(|edge| (edge.u, edge.v)));
            if components.len() > 1 {
                return Ok(Report::infeasible(
                    Infeasibility::Disconnected { components },
                    method,
                    seconds(),
                ));
            }
        }
        let weights = Weights::new(network);
        let tree = match shallowest_tree(&weights, self.limit, &limits) {
            Ok(tree) => tree,
            Err(reason) => return Ok(Report::stopped(reason, method, seconds())),
        };
        let least_limit = self.limit.longest_path(&Shape::new(&tree)).len() - 1;
        if least_limit > self.limit.edges() {
            return Ok(Report::infeasible(
                Infeasibility::TooFewEdges { least_limit },
                method,
                seconds(),
            ));
        }
        let (statistics, notes) = (Statistics::default(), Vec::new());
        let mut run = Run {
            problem: self,
            settings,
            limits,
            observer,
            session,
            tree,
            unlimited_length: None,
            statistics,
            notes,
        };
        let mut instance = run.instance(weights)?;
        run.take_up(&mut instance);
        run.solve(instance)
    }
}

impl Run<'_, '_> {
    /// Finds a minimum spanning tree, which is the first bound, and the tree too if it fits. If a
    /// limit cuts this short, there is no bound, and the search that follows stops at once.
    fn instance<'a>(&mut self, weights: Weights<'a>) -> Result<Instance<'a>> {
        let (limit, limits) = (self.problem.limit, &self.limits);
        let should_stop = || limits.reached().is_some();
        let mut instance = Instance {
            weights,
            limit,
            granularity: None,
            lightest_edge: 0.0,
            bound: f64::NEG_INFINITY,
        };
        let weights = &instance.weights;
        let start = limit.centre_of(&Shape::new(&self.tree))[0];
        let Some(mut minimum) = greedy(weights, &[start], usize::MAX, should_stop) else {
            return Ok(instance);
        };
        let is_quick = weights.edge_count() <= MAX_SCANNED_EDGES;
        if is_quick && limit.root().is_none() && limit.check(&Shape::new(&minimum)).is_err() {
            // Among tied weights, a tree grown from the middle is shallower.
            let middle = Shape::new(&minimum).centre()[0];
            minimum = greedy(weights, &[middle], usize::MAX, should_stop).unwrap_or(minimum);
        }
        // A huge point set is scanned only in part, and so is taken to have real weights.
        let scanned = || weights.edges().take(MAX_SCANNED_EDGES).map(|(_, _, weight)| weight);
        if let Some(weight) = scanned().find(|weight| weight.abs() > MAX_WEIGHT) {
            return Err(Error::Invalid(format!(
                "the weight {weight:e} is too large; the most is {MAX_WEIGHT:e}"
            )));
        }
        let granularity = is_quick.then(|| granularity_of(scanned()));
        let sizes = || minimum.iter().map(|&(u, v)| weights.between(u, v));

        instance.lightest_edge = sizes().reduce(f64::min).unwrap_or(0.0);
        // Where weights cancel, a sum is no measure of its error. Whole numbers have none, but
        // large decimals can be so far off their last digit that a bound would round up too far.
        let error =
            || rounding_error(minimum.len()) * scanned().fold(0.0, |a: f64, b| a.max(b.abs()));
        instance.bound = instance.weigh(&minimum);
        // At most `negative` cancels, which is harmless if the optimum is about as large.
        let negative = -instance.lightest_edge * minimum.len() as f64;
        let least_size = instance.bound.max(-instance.weigh(&self.tree)).max(0.0);
        let is_sound = |&step: &f64| {
            negative <= 2.0 * least_size
                || error() < if step.fract() == 0.0 { 1.0 } else { CANCELLED_STEP_ERROR * step }
        };
        instance.granularity = granularity.flatten().filter(is_sound);
        let length = limit.longest_path(&Shape::new(&minimum)).len() - 1;
        self.unlimited_length = Some(length);
        if length <= limit.edges() {
            self.tree = minimum;
        }
        Ok(instance)
    }

    /// Starts from the caller's tree or a checkpoint's, and from its bound.
    fn take_up(&mut self, instance: &mut Instance) {
        if let Some((known, weight)) = self.session.best()
            && weight < instance.weigh(&self.tree)
        {
            self.tree = known.edges.iter().map(|edge| (edge.u, edge.v)).collect();
        }
        instance.bound = instance.bound.max(self.session.bound().unwrap_or(f64::NEG_INFINITY));
    }

    fn solve(mut self, mut instance: Instance) -> Result<Report<ShallowTree>> {
        let (problem, settings) = (self.problem, self.settings);
        let (edges, threads) = (instance.weights.edge_count(), settings.thread_count());
        let is_over =
            instance.weigh(&self.tree) <= instance.bound || self.limits.reached().is_some();
        // Memory may have been freed since it cut the instance short, which no method can then use.
        let Some(unlimited_length) = self.unlimited_length.filter(|_| !is_over) else {
            return self.heuristics(&instance, MINIMUM_TREE);
        };
        let method = problem.method;
        if method == Method::Auto && instance.limit.depth() == 1 {
            self.session.enter(STARS, || ())?;
            return self.search(&Posed::new(&instance, ()), settings, STARS, |_| {
                Ok(Toolkit::new(EveryCentre, EveryCentre).heuristic(Annealing::new(&instance, 0.0)))
            });
        }
        if method == Method::Mtz
            && self.fits("the mtz model", Some(edges as u64 * mtz::BYTES_PER_EDGE))
        {
            let Some(formulation) = mtz::Formulation::new(&instance, &self.limits) else {
                return self.heuristics(&instance, Method::Mtz.name());
            };
            let posed = Posed::new(&instance, formulation);
            self.session.enter(Method::Mtz.name(), || digest(posed.model().numbers()))?;
            return self.search(&posed, settings, Method::Mtz.name(), |posed| {
                mtz::toolkit(posed, problem)
            });
        }
        // A resumed search stays what it was, whatever the memory and the threads are now.
        if self.session.context::<u64>(Method::Mtz.name())?.is_some() {
            let cause = "its mtz model does not fit in memory; use a higher limit";
            return Err(Error::Checkpoint(cause.into()));
        }
        let was_layered = self.session.context::<()>(Method::Layered.name())?.is_some();
        let was_kruskal = self.session.context::<u64>(Method::Kruskal.name())?.is_some();
        let wants_layers = matches!(method, Method::Auto | Method::Layered) && !was_kruskal;
        let has_layers = wants_layers
            && self.fits("the layered graph", layered::bytes_needed(&instance, threads));
        if was_layered && !has_layers {
            let cause =
                "its layered graph does not fit in memory; use fewer threads or a higher limit";
            return Err(Error::Checkpoint(cause.into()));
        }
        let is_loose = method == Method::Auto
            && !was_layered
            && 2 * instance.limit.edges() >= unlimited_length;
        let sorted_bytes = (edges <= MAX_SORTED_EDGES)
            .then(|| edges as u64 * (kruskal::BYTES_PER_EDGE + threads as u64));
        if (!has_layers || is_loose) && self.fits("the sorted list of edges", sorted_bytes) {
            let trial = has_layers.then(|| trial_nodes(edges * instance.limit.depth()));
            let trial = trial.map(|nodes| nodes.saturating_sub(self.session.earlier_nodes()));
            let node_limit = trial.into_iter().chain(settings.node_limit).min();
            let posed = Posed::new(&instance, kruskal::SortedEdges::new(&instance));
            // A trial is short, so its nodes are not kept.
            if trial.is_none() {
                self.session.enter(Method::Kruskal.name(), || posed.shared.digest())?;
            }
            let rule = problem.path_rule.unwrap_or_default();
            let brief = Settings { node_limit, ..settings.clone() };
            let report = self.search(&posed, &brief, Method::Kruskal.name(), |posed| {
                Ok(kruskal::toolkit(posed, rule))
            })?;
            if report.stopped_by != Some(Stop::Nodes) || node_limit == settings.node_limit {
                return Ok(report);
            }
            instance.bound = report.bound.unwrap_or(instance.bound);
        }
        if !has_layers {
            return self.heuristics(&instance, HEURISTICS);
        }
        let node_limit = settings.node_limit.map(|limit| limit - self.statistics.nodes);
        // Each node builds its graph anew, so a plunge saves nothing, and the order matters.
        let node_order = if settings.node_order == Order::Plunging {
            Order::BestBound
        } else {
            settings.node_order
        };
        let rest = Settings { node_limit, node_order, ..settings.clone() };
        self.session.enter(Method::Layered.name(), || ())?;
        self.search(&Posed::new(&instance, ()), &rest, Method::Layered.name(), |posed| {
            Ok(layered::toolkit(posed))
        })
    }

    /// Whether a model may be built. None is a size that is of no use whatever the memory.
    fn fits(&mut self, model: &str, bytes: Option<u64>) -> bool {
        let has_room = |bytes: u64| match self.settings.memory_limit {
            Some(_) => self.limits.has_room_for(bytes),
            None => bytes <= DEFAULT_MODEL_BYTES,
        };
        let fits = bytes.is_some_and(has_room);
        if !fits {
            let size = bytes.map_or("is too large".into(), |bytes| {
                format!("would need about {} MB", bytes.div_ceil(1_000_000))
            });
            self.notes.push(format!("{model} {size}, so it was not built"));
        }
        fits
    }

    fn heuristics(
        &mut self,
        instance: &Instance,
        method: &'static str,
    ) -> Result<Report<ShallowTree>> {
        let is_timed = self.settings.time_limit.is_some();
        self.search(&Posed::new(instance, ()), self.settings, method, |_| {
            let toolkit = Toolkit::new(NoBound::new(instance, is_timed), NoSplit);
            Ok(toolkit.heuristic(Construction(instance)).heuristic(Annealing::new(instance, 1.0)))
        })
    }

    fn search<'p, P: Problem<Solution = Tree>, B: Bounder<P>>(
        &mut self,
        posed: &'p P,
        settings: &Settings,
        method: &'static str,
        equip: impl Fn(&'p P) -> Result<Toolkit<'p, P, B>> + Sync,
    ) -> Result<Report<ShallowTree>> {
        let search = Search::new(posed, settings).limits(&self.limits).observer(self.observer);
        let problem = self.problem;
        let lift =
            |trees: &[&Tree]| problem.check(problem.edges_of(trees[0])).map_err(Error::Internal);
        let search = search.start([Some(self.tree.clone())]);
        let mut outcome = self.session.search(search, Some(&lift), equip)?;
        outcome.statistics.absorb(&self.statistics);
        self.statistics = outcome.statistics.clone();
        self.tree = outcome.solution().cloned().unwrap_or_default();
        let (tree, weight) = lift(&[&self.tree])?;
        Ok(Report { notes: self.notes.clone(), ..Report::checked(outcome, tree, weight, method)? })
    }
}
