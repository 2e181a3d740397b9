//! What all nodes of one search start from.

use std::collections::VecDeque;
use std::sync::Arc;

use super::super::kernel::Kernel;
use super::super::relaxed::{Decisions, MedianSearch};
use super::super::table::{State, Table};
use super::loading::count_starts;
use super::model::{Model, Origin, Places};
use super::warm_start::{Iterate, WarmStart};
use crate::Settings;
use crate::engine::{Context, Grid, Problem};
use crate::solve::ThreadPool;

/// A client links these many of its near sites, for the order of the sites.
const LINKS: usize = 4;
/// That order has patches of these many sites, whose clients fit into the cache.
const PATCH_SITES: usize = 512;

/// A problem whose solutions are sites of a table: the kernel, or one component of a node.
pub(in super::super) trait Host:
    Problem<Node = Decisions, Solution = Vec<u32>> + Sized
{
    /// Offers the table's open sites with these free ones.
    fn offer(&self, table: &Table, free: &[u32], context: &mut Context<'_, Self>);
}

impl Host for MedianSearch<'_> {
    fn offer(&self, table: &Table, free: &[u32], context: &mut Context<'_, Self>) {
        MedianSearch::offer(self, table, free, context);
    }
}

pub(in super::super) struct Base<'b> {
    pub(super) table: &'b Table,
    /// The table as a model.
    pub(super) model: Model,
    pub(super) first_start: Arc<WarmStart>,
    /// A fallback of this much means that a client must be served from its list.
    pub(super) prohibitive: f64,
    /// No solution of this value or more is wanted.
    pub(super) ceiling: f64,
    /// Without dives, only integral points give solutions. Tests of the bounds turn them off.
    pub(super) has_dives: bool,
    pub(super) settings: Settings,
    /// The threads of the root, at which the other workers have nothing to do.
    pub(super) pool: &'b ThreadPool,
}

impl<'b> Base<'b> {
    pub(in super::super) fn new(
        kernel: &'b Kernel,
        granularity: Option<f64>,
        settings: &Settings,
        pool: &'b ThreadPool,
    ) -> Self {
        let model = first_model(kernel, Grid(granularity));
        let first_start = Arc::new(WarmStart::new(&first_iterate(kernel, &model), &model));
        Self {
            table: &kernel.table,
            model,
            first_start,
            prohibitive: Grid(granularity).round_up(kernel.prohibitive),
            ceiling: f64::INFINITY,
            has_dives: true,
            settings: settings.clone(),
            pool,
        }
    }

    pub(super) fn cutoff<P: Problem>(&self, context: &Context<'_, P>) -> f64 {
        context.cutoff().min(self.ceiling)
    }

    /// The model of a node, unless its decisions contradict each other or the budget.
    pub(super) fn model_of(&self, node: &Decisions) -> Option<Model> {
        let (model, mut states) = (&self.model, self.table.states.clone());
        for &(site, opens) in &node.sites {
            let wanted = if opens { State::Open } else { State::Closed };
            let earlier = std::mem::replace(&mut states[site as usize], wanted);
            if earlier != State::Free && earlier != wanted {
                return None;
            }
        }
        let mut limits = vec![f64::INFINITY; self.table.lists.len()];
        for &(client, limit) in &node.limits {
            limits[client as usize] = limits[client as usize].min(limit);
        }
        let limit = |client: usize| limits[model.origin.clients[client] as usize];
        let fallback = |(client, &fallback): (usize, &f64)| {
            (client, if fallback < limit(client) { fallback } else { self.prohibitive })
        };
        let states: Vec<State> =
            model.origin.sites.iter().map(|&site| states[site as usize]).collect();
        let clients = model.fallbacks.iter().enumerate().map(fallback);
        // The entries of open sites have left the parent's model as fallbacks.
        let is_left = |entry: usize| {
            states[model.sites[entry] as usize] == State::Open
                || node.warm_start.as_ref().is_none_or(|parent| parent.has_entry(entry))
        };
        let keeps = |client, entry: usize| model.costs[entry] < limit(client) && is_left(entry);
        model.restricted(&states, clients, keeps)
    }
}

/// Each fallback is rounded up to the grid, on which all true costs lie.
fn first_model(kernel: &Kernel, grid: Grid) -> Model {
    let (table, sites) = (&kernel.table, breadth_first_sites(kernel));
    let places = Places::new(&sites);
    let mut model = Model {
        starts: vec![0],
        opening_costs: sites.iter().map(|&site| table.opening_cost(site)).collect(),
        has_opening_costs: table.opening_costs.is_some(),
        budget: table.budget,
        constant: table.committed,
        origin: Origin { sites, ..Origin::default() },
        ..Model::default()
    };
    let mut clients: Vec<_> = table.lists.iter().enumerate().collect();
    clients.sort_by_cached_key(|(_, list)| list.sites.first().and_then(|&site| places.of(site)));
    for (client, list) in clients {
        for (site, cost) in list.entries() {
            let place = places.of(site as u32).expect("the lists hold free sites only");
            model.push_entry(place, cost, model.sites.len() as u32);
        }
        let least_scale = kernel.iterate.least_scale * kernel.groups.demands[client];
        let fallback = grid.round_up(list.fallback).max(list.fallback);
        model.end_client(fallback, least_scale, client as u32);
    }
    model
}

/// The free sites, in an order in which any range of them has few clients in common with the rest:
/// patches that grow breadth first, each from the border of the earlier ones.
fn breadth_first_sites(kernel: &Kernel) -> Vec<u32> {
    let Kernel { table, iterate, .. } = kernel;
    let links = |client: usize| {
        let list = &table.lists[client];
        let reach = list.costs.partition_point(|&cost| cost <= iterate.multipliers[client]) + LINKS;
        let near = list.sites.iter().take(reach).step_by(reach / LINKS);
        near.map(move |&site| (site as usize, client))
    };
    let (mut starts, all) = (Vec::new(), || (0..table.lists.len()).flat_map(links));
    count_starts(&mut starts, table.states.len(), all().map(|link| link.0));
    let mut clients = vec![0; starts[table.states.len() + 1]];
    for (site, client) in all() {
        clients[starts[site + 1]] = client;
        starts[site + 1] += 1;
    }
    let (mut order, mut is_placed) = (Vec::new(), vec![false; table.states.len()]);
    let (mut roots, mut frontier, mut patch) =
        (table.free.iter(), VecDeque::new(), VecDeque::new());
    while let Some(seed) = frontier.pop_front().or_else(|| roots.next().map(|&site| site as usize))
    {
        let end = order.len() + PATCH_SITES;
        patch.push_back(seed);
        while order.len() < end
            && let Some(site) = patch.pop_front()
        {
            if !std::mem::replace(&mut is_placed[site], true) {
                order.push(site as u32);
                let near =
                    clients[starts[site]..starts[site + 1]].iter().flat_map(|&own| links(own));
                patch.extend(near.map(|link| link.0).filter(|&other| !is_placed[other]));
            }
        }
        frontier.append(&mut patch);
    }
    order
}

/// The root's multipliers and values, with each client served by its nearest sites.
fn first_iterate(kernel: &Kernel, model: &Model) -> Iterate {
    let root = &kernel.iterate;
    let site_values: Vec<f64> =
        model.origin.sites.iter().map(|&site| root.site_values[site as usize]).collect();
    let mut assignments = vec![0.0; model.sites.len()];
    for client in 0..model.client_count() {
        let mut lack = 1.0;
        for entry in model.entries_of(client) {
            let assignment = site_values[model.sites[entry] as usize].min(lack);
            assignments[entry] = assignment as f32;
            lack -= assignment;
            if lack <= 0.0 {
                break;
            }
        }
    }
    Iterate {
        site_values,
        assignments,
        multipliers: model
            .origin
            .clients
            .iter()
            .map(|&own| root.multipliers[own as usize])
            .collect(),
        cardinality_multiplier: root.cardinality_multiplier.max(0.0),
        cuts: Vec::new(),
    }
}
