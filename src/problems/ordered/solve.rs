//! From the caller's problem to a run: check the statement, and sort the edges.

use super::instance::Instance;
use super::plan::Plan;
use super::run::Run;
use super::{Method, OrderedSpanningTree, OrderedTree};
use crate::engine::{Limits, Observer};
use crate::graph::{components, tree_degrees};
use crate::lp::Model;
use crate::solve::{Infeasibility, Report, no_tree_to_model};
use crate::solve::{Session, Solvable, Statement, digest, solve_methods};
use crate::{Edge, Error, Network, Result, Settings, Start, Stop};

/// Every edge is listed and sorted, and a pass over more than these would overrun a time limit.
const MAX_EDGES: usize = 10_000_000;
const BYTES_PER_EDGE: usize = 64;

impl Solvable for OrderedSpanningTree<'_> {
    type Solution = OrderedTree;

    fn method_names() -> impl Iterator<Item = &'static str> {
        let direct = [Plan::Lightest, Plan::Heaviest, Plan::Slide([0; 2])].map(Plan::name);
        Method::ALL.iter().map(|method| method.name()).chain(direct)
    }

    fn network(&self) -> &Network {
        self.network
    }

    fn validate(&self) -> Result<()> {
        self.checked_coefficients().map(drop)
    }

    fn statement(&self) -> Statement {
        let coefficients = self.checked_coefficients().unwrap_or_default();
        // Adding zero makes -0 and 0 one number.
        let coefficients = digest(coefficients.iter().map(|factor| factor + 0.0));
        Statement {
            problem: "ordered",
            parameters: digest([(coefficients, self.transform)]),
            method: format!("the method {}", self.method),
        }
    }

    fn adopt(&self, start: &Start) -> Result<(OrderedTree, f64), String> {
        let mut edges = start.edges_in(self.network)?;
        tree_degrees(self.network.vertex_count(), edges.iter().map(|edge| (edge.u, edge.v)))?;
        edges.sort_by(|a, b| a.weight.total_cmp(&b.weight));
        let instance = self.instance().map_err(|error| error.to_string())?;
        let tree = instance.find(&edges);
        self.check(&instance, &tree).map_err(|error| error.to_string())
    }

    fn as_start(tree: &OrderedTree) -> Start {
        Start::edges(tree.edges.iter().copied())
    }

    fn magnitude(&self, tree: &OrderedTree, _: f64) -> f64 {
        self.terms(&tree.edges).unwrap_or_default().iter().map(|term| term.abs()).sum()
    }

    fn search(
        &self,
        settings: &Settings,
        observer: &mut dyn Observer,
        session: &mut Session<'_, OrderedTree>,
    ) -> Result<Report<OrderedTree>> {
        let limits = Limits::start(settings);
        let seconds = || limits.elapsed().as_secs_f64();
        let coefficients = self.checked_coefficients()?;
        let plan = Plan::new(self.method, &coefficients)?;
        let edges = match self.sorted_edges(&limits)? {
            Ok(edges) => edges,
            Err(reason) => return Ok(Report::stopped(reason, plan.name(), seconds())),
        };
        let weights = edges.iter().map(|edge| self.weigh(edge)).collect::<Result<_>>()?;
        let Some(instance) = Instance::new(edges, weights, coefficients) else {
            let ends = self.network.edges().map(|edge| (edge.u, edge.v));
            let components = components(self.network.vertex_count(), ends);
            let cause = Infeasibility::Disconnected { components };
            return Ok(Report::infeasible(cause, plan.name(), seconds()));
        };
        Run { problem: self, instance: &instance, plan, settings, limits: &limits }
            .solve(observer, session)
    }
}

impl OrderedSpanningTree<'_> {
    solve_methods!(OrderedTree);

    /// The integer program of the [method](Self::method), which must be `Flow` or `Mtz`.
    pub fn model(&self) -> Result<Model> {
        if !matches!(self.method, Method::Flow | Method::Mtz) {
            return Err(Error::Invalid(format!(
                "the method {} has no model to write; choose from flow, mtz",
                self.method
            )));
        }
        let (settings, instance) = (&Settings::default(), &self.instance()?);
        let (limits, plan) = (&Limits::start(settings), Plan::Compact(self.method));
        Run { problem: self, instance, plan, settings, limits }.model()
    }

    /// The instance of a connected network, built under no limits.
    fn instance(&self) -> Result<Instance> {
        let coefficients = self.checked_coefficients()?;
        let edges = self.sorted_edges(&Limits::start(&Settings::default()))?.unwrap_or_default();
        let weights = edges.iter().map(|edge| self.weigh(edge)).collect::<Result<_>>()?;
        Instance::new(edges, weights, coefficients).ok_or_else(no_tree_to_model)
    }

    fn sorted_edges(&self, limits: &Limits) -> Result<Result<Vec<Edge>, Stop>> {
        let count = self.network.edge_count();
        if count > MAX_EDGES {
            return Err(Error::Invalid(format!(
                "the network has {count} edges, and an ordered tree can be chosen from \
                 {MAX_EDGES} at most"
            )));
        }
        if !limits.has_room_for((count * BYTES_PER_EDGE) as u64) {
            return Ok(Err(Stop::Memory));
        }
        let mut edges: Vec<Edge> = self.network.edges().collect();
        // Sorting by parts lets the limits be looked at in between.
        let by_weight = |a: &Edge, b: &Edge| a.weight.total_cmp(&b.weight);
        for part in edges.chunks_mut(MAX_EDGES / 8) {
            if let Some(reason) = limits.reached().filter(|_| count > MAX_EDGES / 8) {
                return Ok(Err(reason));
            }
            part.sort_by(by_weight);
        }
        edges.sort_by(by_weight);
        Ok(Ok(edges))
    }
}
