//! Bozkaya and Tansel's heuristics: solve the p-center exactly on many spanning trees, and keep the
//! best. Some spanning tree has the network's optimum, and a shortest-path tree often does.

mod family;
mod roots;
mod search;
pub(crate) mod study;
mod ties;

use std::ops::ControlFlow;

pub use self::family::TreeFamily;
use self::search::TreeSearch;
use super::super::placement::LocationRun;
use super::super::placement::Placement;
use super::super::service::Service;
use super::incumbent::offer;
use super::problem::Center;
use crate::engine::{Event, Observer};
use crate::graph::spanning_tree_count;
use crate::{Edge, Hooks, Report, Result, Settings};

/// Up to this size, counting the spanning trees takes a small part of a second.
const MAX_COUNTED_VERTICES: usize = 100;

/// The best spanning tree of a family.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct BestTree {
    /// Its edges.
    pub edges: Vec<Edge>,
    /// Its own optimum. In the network the same facilities may do better, by edges that it lacks.
    pub radius: f64,
    /// Its facilities, and whom they serve in the network.
    pub placement: Placement,
    /// The number of roots that were tried, or of random trees.
    pub roots: u64,
    /// The number of the network's spanning trees in decimal digits, up to 100 vertices.
    pub spanning_trees: Option<String>,
}

impl Center<'_> {
    /// Finds the best tree of a family, which proves nothing of the network. That must be a
    /// connected edge list, with no facility fixed and every point allowed.
    pub fn best_tree(&self, family: TreeFamily, settings: &Settings) -> Result<Report<BestTree>> {
        self.best_tree_observed(family, settings, &mut |_: &Event| ControlFlow::Continue(()))
    }

    /// Like [`best_tree`](Self::best_tree), and tells `observer` how the search goes.
    pub(crate) fn best_tree_observed(
        &self,
        family: TreeFamily,
        settings: &Settings,
        observer: &mut dyn Observer,
    ) -> Result<Report<BestTree>> {
        settings.validate()?;
        self.model.facilities.validate(self.network)?;
        let mut run = LocationRun::start(settings, family.name(), Hooks::new().observer(observer));
        run.statistics.threads = 1;
        let instance = &self.instance();
        let mut search = TreeSearch::new(instance, 0.0)?;
        search.explore(family, &mut run);
        let (count, ends) = (instance.vertex_count(), instance.edges.iter().map(|e| (e.u, e.v)));
        let stopped_by = run.stopped_by;
        let spanning_trees = (count <= MAX_COUNTED_VERTICES)
            .then(|| spanning_tree_count(count, ends, || run.should_stop()))
            .flatten()
            .map(|count| count.to_string());
        run.stopped_by = stopped_by;
        let TreeSearch { best: edges, radius, facilities, roots, .. } = search;
        offer(&Service::new(instance, facilities), family.name(), &mut run)?;
        run.raise_bound(0.0);
        // Bisection leaves noise in the last digits.
        let radius = format!("{radius:.13e}").parse().unwrap_or(radius);
        let report = run.finish(Ok(()))?;
        Ok(report.map(|placement, _| BestTree {
            edges: edges.clone(),
            radius,
            placement,
            roots,
            spanning_trees: spanning_trees.clone(),
        }))
    }
}
