//! The maximal cover as a problem for the engine.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::super::instance::Instance;
use super::super::service::Service;
use super::dual::Iterate;
use super::incidence::Incidence;
use crate::engine::Problem;
use crate::solve::Facility;
use crate::tolerance::MAX_SUMMED_STEPS;

pub(super) struct MaximalCover<'i> {
    pub(super) instance: &'i Instance<'i>,
    pub(super) incidence: &'i Incidence,
    /// What is proven already.
    pub(super) bound: f64,
}

/// The columns that are in neither list are closed.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Node {
    pub(super) open: Vec<u32>,
    pub(super) free: Vec<u32>,
    /// Where the latest relaxation stood: the node's own, or else its parent's.
    #[serde(skip)]
    pub(super) iterate: Option<Arc<Iterate>>,
}

impl<'i> MaximalCover<'i> {
    /// How many columns may open.
    pub(super) fn budget(&self) -> usize {
        self.instance.budget - self.incidence.opened.len()
    }

    /// The solution that opens these columns.
    pub(super) fn solution(&self, columns: impl IntoIterator<Item = u32>) -> Vec<u32> {
        let Incidence { sites, opened, .. } = self.incidence;
        let chosen = columns.into_iter().map(|column| sites[column as usize]);
        let mut solution: Vec<u32> = chosen.chain(opened.iter().copied()).collect();
        solution.sort_unstable();
        solution
    }

    pub(super) fn serve(&self, sites: &[u32]) -> Service<'i> {
        Service::new(self.instance, sites.iter().map(|&site| Facility::Vertex(site as usize)))
    }
}

impl Problem for MaximalCover<'_> {
    type Node = Node;
    /// The vertices of the facilities that are not fixed.
    type Solution = Vec<u32>;

    fn root(&self) -> Node {
        let free = (0..self.incidence.sites.len() as u32).collect();
        Node { open: Vec::new(), free, iterate: None }
    }

    fn evaluate(&self, sites: &Vec<u32>) -> Result<f64, String> {
        let service = self.serve(sites);
        service.check().map(|()| service.total())
    }

    fn trivial_bound(&self) -> f64 {
        self.bound
    }

    fn granularity(&self) -> Option<f64> {
        let Instance { demands, clients, .. } = self.instance;
        let sums = demands.iter().sum::<f64>() * clients.len() as f64;
        let is_exact = |step: &f64| step.fract() == 0.0 || sums / step < MAX_SUMMED_STEPS;
        self.instance.demand_step().filter(is_exact)
    }
}
