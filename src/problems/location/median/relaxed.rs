//! The median as a problem for the engine.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::super::instance::Instance;
use super::super::service::Service;
use super::augmented::Iterate;
use super::cutting::warm_start::WarmStart;
use super::split::Split;
use super::table::Table;
use crate::Result;
use crate::engine::{Context, Problem, granularity_of};
use crate::solve::Facility;
use crate::tolerance::MAX_SUMMED_STEPS;

pub(super) struct MedianSearch<'i> {
    pub(super) instance: &'i Instance<'i>,
    /// For each list of the table that is searched, the client that names it.
    pub(super) clients: &'i [usize],
    /// More than the first solution's value, so no client pays this much in a better one.
    pub(super) prohibitive: f64,
    pub(super) granularity: Option<f64>,
    /// What is proven already.
    pub(super) bound: f64,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Decisions {
    /// Sites, and whether they are open.
    pub(super) sites: Vec<(u32, bool)>,
    /// Clients by their index, each with a cost that it pays less than.
    pub(super) limits: Vec<(u32, f64)>,
    /// Where the parent's multipliers and site values stood.
    #[serde(skip)]
    pub(super) start: Option<Arc<Iterate>>,
    /// The same with its cuts, in a search that has cuts.
    #[serde(skip)]
    pub(super) warm_start: Option<Arc<WarmStart>>,
    /// How the parent was split, and its bound.
    #[serde(skip)]
    pub(super) origin: Option<(Split, f64)>,
}

impl<'i> MedianSearch<'i> {
    pub(super) fn new(instance: &'i Instance<'i>, prohibitive: f64, bound: f64) -> Self {
        let granularity = objective_step(instance, prohibitive);
        Self { instance, clients: &instance.clients, prohibitive, granularity, bound }
    }

    fn serve(&self, sites: &[u32]) -> Service<'i> {
        Service::new(self.instance, sites.iter().map(|&site| Facility::Vertex(site as usize)))
    }

    /// Offers a table's open sites with some free ones, unless they leave a component unserved.
    pub(super) fn offer(
        &self,
        table: &Table,
        free: &[u32],
        context: &mut Context<'_, MedianSearch<'_>>,
    ) {
        self.offer_sites([&table.open, free].concat(), context);
    }

    /// Offers these sites, unless they leave a component unserved.
    pub(super) fn offer_sites(&self, sites: Vec<u32>, context: &mut Context<'_, MedianSearch<'_>>) {
        let is_served = self.instance.components.len() == 1 && !sites.is_empty();
        if is_served || self.serve(&sites).total().is_finite() {
            context.offer(sites);
        }
    }

    /// Offers the one solution of a table that is decided.
    pub(super) fn offer_rest(&self, table: &Table, context: &mut Context<'_, MedianSearch<'_>>) {
        let count = if table.opening_costs.is_some() { 0 } else { table.budget };
        let free = &table.free[..table.free.len().min(count)];
        if table.value(free) < context.incumbent_value() {
            self.offer(table, free, context);
        }
    }
}

/// A number of which every objective value below `prohibitive` is a whole multiple, up to a
/// rounding error that is small beside it.
fn objective_step(instance: &Instance<'_>, prohibitive: f64) -> Option<f64> {
    let (length, demand) = instance
        .coverage
        .map_or_else(|| instance.length_step(), |_| Some(1.0))
        .zip(instance.demand_step())?;
    let step = match &instance.opening_costs {
        Some(costs) => granularity_of(costs.iter().copied().chain([length * demand]))?,
        None => length * demand,
    };
    let is_exact = [length, demand, step].iter().all(|step| step.fract() == 0.0);
    let steps = prohibitive / step * instance.vertex_count() as f64;
    (is_exact || steps < MAX_SUMMED_STEPS).then_some(step)
}

impl Problem for MedianSearch<'_> {
    type Node = Decisions;
    /// The facilities that are not fixed.
    type Solution = Vec<u32>;

    fn root(&self) -> Decisions {
        Decisions::default()
    }

    fn evaluate(&self, sites: &Vec<u32>) -> Result<f64, String> {
        let service = self.serve(sites);
        service.check().map(|()| service.total_with_opening())
    }

    fn trivial_bound(&self) -> f64 {
        self.bound
    }

    fn granularity(&self) -> Option<f64> {
        self.granularity
    }
}
