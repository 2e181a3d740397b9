//! The problem as the caller states it, and the way from there to a report.

use std::sync::OnceLock;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::super::instance::Instance;
use super::super::service::Service;
use super::super::statement::{Statement, statement_methods};
use super::super::{Facility, Placement};
use super::benders::Program;
use super::branching::SiteOrBall;
use super::lagrangian::{Lagrangian, Relaxed};
use crate::choice::choice;
use crate::engine::{Limits, Outcome, Problem, Search, Toolkit};
use crate::{Error, Hooks, Network, Report, Result, Settings, Stop};

/// With at most these many clients a facility, the LP's rows are short and it is nearly whole.
const FEW_CLIENTS_EACH: usize = 8;

choice! {
    /// How the nodes below the root are bounded.
    pub enum MedianMethod: "method" {
        /// By a price on each client, with no LP. It is the default unless the facilities are many.
        Lagrangian = "lagrangian",
        /// By an LP with one column a client, and Benders cuts.
        Benders = "benders",
    }
}

/// Place `p` facilities at vertices so that the sum of the demand-weighted distances to the
/// nearest one is least. No point inside an edge would do better.
#[derive(Clone, Debug)]
#[must_use]
pub struct Median<'a> {
    statement: Statement<'a>,
    method: Option<MedianMethod>,
}

impl<'a> Median<'a> {
    /// Asks for `p` facilities, with a demand of 1 at each vertex.
    pub fn new(network: &'a Network, p: usize) -> Self {
        Self { statement: Statement::new(network, p), method: None }
    }

    statement_methods!();

    /// Picks the method.
    pub fn method(self, method: MedianMethod) -> Self {
        Self { method: Some(method), ..self }
    }

    /// Searches for an optimal placement, until it is proven or a limit is reached.
    pub fn solve(&self, settings: &Settings) -> Result<Report<Placement>> {
        self.solve_with(settings, Hooks::new())
    }

    /// Like [`solve`](Self::solve), and tells `observer` how the search goes.
    pub fn solve_with(
        &self,
        settings: &Settings,
        mut hooks: Hooks<'_, Placement>,
    ) -> Result<Report<Placement>> {
        let observer = &mut hooks.take_observer();
        settings.validate()?;
        let limits = Limits::start(settings);
        let instance = &Instance::new(&self.statement, false)?;
        let is_crowded = instance.clients.len() <= FEW_CLIENTS_EACH * instance.budget;
        let default = if is_crowded { MedianMethod::Benders } else { MedianMethod::Lagrangian };
        let method = self.method.unwrap_or(default);
        let first = match instance.first_sites() {
            Ok(sites) => first_solution(instance, sites, settings.seed, &limits),
            Err(cause) => {
                let seconds = limits.elapsed().as_secs_f64();
                return Ok(Report::infeasible(cause, method.name(), seconds));
            }
        };
        let relaxed = relax(&first);
        let site = |facility: &Facility| match *facility {
            Facility::Vertex(site) => Some(site as u32),
            Facility::OnEdge { .. } => None,
        };
        let mut own = settings.clone();
        if method == MedianMethod::Benders {
            own.node_limit = Some(settings.node_limit.map_or(1, |limit| limit.min(1)));
        }
        let root = Search::new(&relaxed, &own)
            .limits(&limits)
            .observer(observer)
            .start([Some(first.placed().iter().filter_map(site).collect())])
            .run(|_| Ok(Toolkit::new(Lagrangian::default(), SiteOrBall)))?;
        let (Some(Stop::Nodes), true, Some(kernel), Some(bound), Some(incumbent)) = (
            root.stopped_by,
            own.node_limit != settings.node_limit,
            relaxed.kernel.get(),
            root.bound,
            root.objective,
        ) else {
            return report(&relaxed, root, method);
        };
        let program = Program::new(&relaxed, kernel, bound, incumbent);
        own.node_limit =
            settings.node_limit.map(|limit| limit.saturating_sub(root.statistics.nodes));
        let mut outcome = Search::new(&program, &own)
            .limits(&limits)
            .observer(observer)
            .start(root.solutions)
            .run(|program| Ok(program.toolkit()))?;
        outcome.statistics.absorb(&root.statistics);
        report(&relaxed, outcome, method)
    }
}

fn report<P: Problem<Solution = Vec<u32>>>(
    relaxed: &Relaxed<'_>,
    outcome: Outcome<P>,
    method: MedianMethod,
) -> Result<Report<Placement>> {
    let mut sites = outcome.solution().cloned().unwrap_or_default();
    sites.sort_unstable();
    let service = relaxed.serve(&sites);
    service.check().map_err(Error::Internal)?;
    Report::checked(outcome, Placement::new(&service), service.total(), method.name())
}

/// Adds facilities at clients that are drawn in proportion to what they pay. It needs no lists, so
/// there is a fair solution however early the run is stopped.
fn first_solution<'i>(
    instance: &'i Instance<'i>,
    sites: Vec<usize>,
    seed: u64,
    limits: &Limits,
) -> Service<'i> {
    let mut service = Service::new(instance, sites.into_iter().map(Facility::Vertex));
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let draw = |service: &Service<'_>, clients: &[usize]| {
        let costs = || clients.iter().map(|&client| service.cost(client));
        let mut rest = random.random::<f64>() * costs().sum::<f64>();
        let is_drawn = |cost: f64| {
            rest -= cost;
            rest < 0.0
        };
        costs().position(is_drawn).unwrap_or(0)
    };
    service.fill(draw, || limits.reached().is_some());
    service
}

fn relax<'i>(first: &Service<'i>) -> Relaxed<'i> {
    let (instance, prohibitive) = (first.instance, 2.0 * first.total());
    let by_fixed = Service::new(instance, []);
    let granularity = instance.length_step().zip(instance.demand_step()).map(|(a, b)| a * b);
    // Beyond this many steps, the rounding of a sum of decimals could be mistaken for a step.
    let is_whole = [instance.length_step(), instance.demand_step()]
        .iter()
        .flatten()
        .all(|step| step.fract() == 0.0);
    let is_safe =
        |step: &f64| is_whole || first.total() / step * (instance.vertex_count() as f64) < 1e13;
    Relaxed {
        instance,
        prohibitive,
        ceilings: instance
            .clients
            .iter()
            .map(|&client| by_fixed.cost(client).min(prohibitive))
            .collect(),
        granularity: granularity.filter(is_safe),
        kernel: OnceLock::new(),
    }
}
