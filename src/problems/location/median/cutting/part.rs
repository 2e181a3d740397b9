//! One component of a node, and what is known of its value for each number of facilities.

use std::collections::BTreeMap;
use std::sync::Arc;

use petgraph::unionfind::UnionFind;

use super::super::relaxed::Decisions;
use super::super::table::{State, Table};
use super::base::Host;
use super::counts::Choice;
use super::model::Model;
use super::relaxation::{Relaxation, Workspace};
use super::separation::separate;
use super::warm_start::WarmStart;
use crate::engine::{Context, Grid, OpenNode, Problem};
use crate::tolerance::rounding_error;

/// A part of up to these many sites is solved by trying all choices.
const FEW_SITES: usize = 6;
/// A first look at a count takes these many batches.
const FIRST_BATCHES: usize = 4;

/// Sites and clients of a model that have no entry in common with the others.
#[derive(Default)]
pub(super) struct Component {
    pub(super) sites: Vec<u32>,
    pub(super) clients: Vec<usize>,
}

/// The components that have clients.
pub(super) fn components(model: &Model) -> Vec<Component> {
    let mut sets = UnionFind::<u32>::new(model.site_count());
    let first_site = |client: usize| model.sites[model.starts[client] as usize];
    for client in 0..model.client_count() {
        for &site in &model.sites[model.entries_of(client)] {
            sets.union(first_site(client), site);
        }
    }
    let (labels, mut components) = (sets.into_labeling(), BTreeMap::<u32, Component>::new());
    for client in 0..model.client_count() {
        components.entry(labels[first_site(client) as usize]).or_default().clients.push(client);
    }
    for (site, label) in (0..).zip(labels) {
        components.entry(label).and_modify(|own| own.sites.push(site));
    }
    components.into_values().collect()
}

pub(super) struct Part {
    /// For each of its sites, the number in the model that it comes from.
    pub(super) sites: Vec<u32>,
    pub(super) model: Model,
    pub(super) table: Table,
    grid: Grid,
    /// For each count, a bound on the value with at most these many facilities.
    pub(super) bounds: Vec<f64>,
    /// For some counts, the best solution of that size and its value.
    pub(super) solutions: BTreeMap<usize, (f64, Vec<u32>)>,
    /// The count that the node's point has here, and that point.
    pub(super) usual_count: usize,
    start: WarmStart,
    /// The counts that have had a first look.
    pub(super) trials: BTreeMap<usize, Trial>,
}

/// The search of a part with one count, as far as it has come.
pub(super) struct Trial {
    pub(super) start: Arc<WarmStart>,
    /// None if the search is to start from its root.
    pub(super) open_nodes: Option<Vec<OpenNode<Decisions>>>,
    /// The open nodes hold all solutions below this.
    pub(super) ceiling: f64,
    /// The number of nodes that it has bounded.
    pub(super) nodes: u64,
}

impl Part {
    /// `start` is the warm start of the relaxation that has the component.
    pub(super) fn new(component: Component, whole: &Model, start: &WarmStart, grid: Grid) -> Self {
        let mut states = vec![State::Closed; whole.site_count()];
        component.sites.iter().for_each(|&site| states[site as usize] = State::Free);
        let clients = component.clients.iter().map(|&client| (client, whole.fallbacks[client]));
        let mut model = whole.restricted(&states, clients, |_, _| true).expect("no site is opened");
        (model.constant, model.budget) = (0.0, model.site_count());
        let is_small = model.site_count() <= FEW_SITES;
        let iterate = if is_small { Default::default() } else { start.iterate_in(&model) };
        let table = model.detach();
        let mut part = Self {
            sites: component.sites,
            bounds: vec![0.0; model.site_count() + 1],
            solutions: BTreeMap::new(),
            usual_count: iterate.site_values.iter().sum::<f64>().round() as usize,
            start: WarmStart::new(&iterate, &model),
            trials: BTreeMap::new(),
            model,
            table,
            grid,
        };
        if is_small {
            part.enumerate();
        }
        part
    }

    pub(super) fn is_small(&self) -> bool {
        self.sites.len() <= FEW_SITES
    }

    fn enumerate(&mut self) {
        let sites = self.sites.len() as u32;
        for choice in 0..1_u32 << sites {
            self.note((0..sites).filter(|site| choice >> site & 1 == 1).collect());
        }
        let mut least = f64::INFINITY;
        for (bound, solution) in self.bounds.iter_mut().zip(self.solutions.values()) {
            least = least.min(solution.0);
            *bound = least;
        }
    }

    /// Keeps a solution if it is the best of its size.
    pub(super) fn note(&mut self, sites: Vec<u32>) {
        let value = self.table.value(&sites);
        if self.solutions.get(&sites.len()).is_none_or(|known| value < known.0) {
            self.solutions.insert(sites.len(), (value, sites));
        }
    }

    /// The best solution that is known with at most these many facilities.
    pub(super) fn best(&self, count: usize) -> Option<&(f64, Vec<u32>)> {
        self.solutions.range(..=count).map(|own| own.1).min_by(|a, b| a.0.total_cmp(&b.0))
    }

    /// Takes a bound for a count, which also holds for all below it.
    pub(super) fn raise(&mut self, count: usize, bound: f64) {
        let bound = self.grid.round_up(bound).max(bound);
        self.bounds[..=count].iter_mut().for_each(|own| *own = own.max(bound));
    }

    pub(super) fn bound_choices(&self) -> Vec<Choice> {
        self.bounds.iter().copied().enumerate().collect()
    }

    pub(super) fn solution_choices(&self) -> Vec<Choice> {
        self.solutions.iter().map(|(&count, solution)| (count, solution.0)).collect()
    }

    /// Takes a few batches with a count. Their multipliers give a bound for every count.
    pub(super) fn look_at(&mut self, count: usize, workspace: &mut Workspace<'_>) {
        let nearest = self.trials.iter().min_by_key(|own| own.0.abs_diff(count));
        let start = nearest.filter(|own| own.0.abs_diff(count) < self.usual_count.abs_diff(count));
        let model = Model { budget: count, ..self.model.clone() };
        let start = start.map_or(&self.start, |own| &own.1.start);
        let mut relaxation = Relaxation::new(model, start, workspace.pool);
        for batch in 0..=FIRST_BATCHES {
            if batch > 1 {
                separate(&mut relaxation, workspace);
            }
            if batch > 0 {
                relaxation.ascend(workspace.batch(), workspace);
            }
            for (own, bound) in self.bounds.iter_mut().zip(relaxation.pricing.bounds_by_count()) {
                *own = own.max(self.grid.round_up(bound));
            }
        }
        let start = Arc::new(relaxation.warm_start());
        self.trials
            .insert(count, Trial { start, open_nodes: None, ceiling: f64::INFINITY, nodes: 0 });
    }

    /// A bound on the rounding error of a solution's value, relatively.
    pub(super) fn error(&self) -> f64 {
        rounding_error(self.model.client_count() + self.sites.len())
    }
}

/// A part with one count, as a problem for the engine.
pub(super) struct PartSearch<'p> {
    pub(super) table: &'p Table,
    pub(super) granularity: Option<f64>,
    pub(super) bound: f64,
}

impl Problem for PartSearch<'_> {
    type Node = Decisions;
    type Solution = Vec<u32>;

    fn root(&self) -> Decisions {
        Decisions::default()
    }

    fn evaluate(&self, sites: &Vec<u32>) -> Result<f64, String> {
        if sites.len() > self.table.budget {
            return Err(format!("{} facilities, of at most {}", sites.len(), self.table.budget));
        }
        Ok(self.table.value(sites))
    }

    fn trivial_bound(&self) -> f64 {
        self.bound
    }

    fn granularity(&self) -> Option<f64> {
        self.granularity
    }
}

impl Host for PartSearch<'_> {
    fn offer(&self, _: &Table, free: &[u32], context: &mut Context<'_, Self>) {
        context.offer(free.to_vec());
    }
}
