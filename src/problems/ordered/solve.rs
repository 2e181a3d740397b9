//! From the caller's problem to a run: check the statement, and sort the edges.

use std::ops::ControlFlow;

use super::instance::Instance;
use super::plan::Plan;
use super::run::Run;
use super::{Method, OrderedSpanningTree, OrderedTree};
use crate::engine::{Event, Limits, Observer};
use crate::graph::components;
use crate::lp::Model;
use crate::problems::{Infeasibility, Report, no_tree_to_model};
use crate::{Edge, Error, Result, Settings, Stop};

/// Every edge is listed and sorted, and a pass over more than these would overrun a time limit.
const MAX_EDGES: usize = 10_000_000;
const BYTES_PER_EDGE: usize = 64;

impl OrderedSpanningTree<'_> {
    /// Searches for an optimal tree, until it is proven or a limit is reached.
    pub fn solve(&self, settings: &Settings) -> Result<Report<OrderedTree>> {
        self.solve_observed(settings, &mut |_: &Event| ControlFlow::Continue(()))
    }

    /// Like [`solve`](Self::solve), and tells `observer` how the search goes, if there is one.
    pub fn solve_observed(
        &self,
        settings: &Settings,
        observer: &mut dyn Observer,
    ) -> Result<Report<OrderedTree>> {
        settings.validate()?;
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
        Run { problem: self, instance: &instance, plan, settings, limits: &limits }.solve(observer)
    }

    /// The integer program of the [method](Self::method), which must be `Flow` or `Mtz`.
    pub fn model(&self) -> Result<Model> {
        if !matches!(self.method, Method::Flow | Method::Mtz) {
            return Err(Error::Invalid(format!(
                "the method {} has no model to write; choose from flow, mtz",
                self.method
            )));
        }
        let (settings, coefficients) = (&Settings::default(), self.checked_coefficients()?);
        let (limits, plan) = (&Limits::start(settings), Plan::Compact(self.method));
        let edges = self.sorted_edges(limits)?.unwrap_or_default();
        let weights = edges.iter().map(|edge| self.weigh(edge)).collect::<Result<_>>()?;
        let instance = &Instance::new(edges, weights, coefficients).ok_or_else(no_tree_to_model)?;
        Run { problem: self, instance, plan, settings, limits }.model()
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
