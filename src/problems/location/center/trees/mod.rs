//! Bozkaya and Tansel's heuristics: solve the p-center exactly on many spanning trees, and keep the
//! best. Some spanning tree has the network's optimum, and a shortest-path tree often does.

mod roots;
mod search;
pub(crate) mod study;
mod ties;

use std::ops::ControlFlow;

use self::search::TreeSearch;
use super::super::Placement;
use super::super::instance::Instance;
use super::super::service::Service;
use super::Center;
use super::incumbent::{CenterRun, offer};
use crate::choice::choice;
use crate::engine::{Event, Observer};
use crate::graph::spanning_tree_count;
use crate::{Edge, Error, Hooks, Report, Result, Settings};

/// Up to this size, counting the spanning trees takes a small part of a second.
const MAX_COUNTED_VERTICES: usize = 100;

choice! {
    /// Which spanning trees are tried.
    pub enum TreeFamily: "method" {
        /// One shortest-path tree for each segment of an edge on which all distances are linear.
        Segments = "segments",
        /// One for each point at which two vertices' weighted distances cross.
        Intersections = "intersections",
        /// Both of those.
        Both = "both",
        /// Every shortest-path tree of each segment. Ties can make them exponentially many.
        SegmentsAllTies = "segments-all-ties",
        /// Every shortest-path tree of each intersection point.
        IntersectionsAllTies = "intersections-all-ties",
        /// Both of those.
        BothAllTies = "both-all-ties",
        /// As many random trees as there are segments.
        Random = "random",
    }
}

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
        let mut run = CenterRun::start(settings, family.name(), Hooks::new().observer(observer));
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
        Ok(report.map(|placement| BestTree { edges, radius, placement, roots, spanning_trees }))
    }
}

fn check(instance: &Instance<'_>) -> Result<()> {
    let cause = if instance.graph.is_none() {
        "an edge list, and not a point set or a matrix"
    } else if instance.components.len() > 1 {
        "a connected network; --largest-component gives one"
    } else if !instance.is_absolute || !instance.fixed.is_empty() {
        "every facility to be free to lie anywhere"
    } else {
        return Ok(());
    };
    Err(Error::Invalid(format!("the spanning-tree heuristics need {cause}")))
}
