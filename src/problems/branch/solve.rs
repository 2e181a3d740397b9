//! From the caller's problem to a report: reduce, search the kernels, and put the tree together.

use std::collections::HashSet;
use std::ops::ControlFlow;

use super::construction::first_tree;
use super::cut_method::Program;
use super::kernel::{Link, Posed};
use super::lagrangian::Relaxed;
use super::reductions::Reduction;
use super::{BranchTree, BranchVertices, Method};
use crate::engine::{Bounder, Event, Limits, Observer, Search, Toolkit};
use crate::graph::components;
use crate::problems::{Infeasibility, Report};
use crate::{Edge, Error, Result, Settings};

/// All that a search of the kernels needs, whatever the method.
struct Run<'r> {
    problem: &'r BranchVertices<'r>,
    edges: Vec<Edge>,
    reduction: Reduction,
    settings: &'r Settings,
    limits: Limits,
    observer: &'r mut dyn Observer,
}

impl BranchVertices<'_> {
    /// Searches for an optimal tree, until it is proven or a limit is reached.
    pub fn solve(&self, settings: &Settings) -> Result<Report<BranchTree>> {
        self.solve_observed(settings, &mut |_: &Event| ControlFlow::Continue(()))
    }

    /// Like [`solve`](Self::solve), and tells `observer` how the search goes.
    pub fn solve_observed(
        &self,
        settings: &Settings,
        observer: &mut dyn Observer,
    ) -> Result<Report<BranchTree>> {
        if !matches!(self.method, Method::BranchAndCut | Method::Lagrangian) {
            return self.solve_model(settings, observer);
        }
        settings.validate()?;
        self.validate()?;
        let limits = Limits::start(settings);
        let edges = self.useful_edges();
        let components =
            components(self.network.vertex_count(), edges.iter().map(|edge| (edge.u, edge.v)));
        if components.len() > 1 {
            let cause = Infeasibility::Disconnected { components };
            return Ok(Report::infeasible(
                cause,
                self.method.name(),
                limits.elapsed().as_secs_f64(),
            ));
        }
        let mut reduction = self.reduction(&edges)?;
        let kernels = reduction.run(&self.reductions, &limits)?;
        if let Some(largest) = kernels.last() {
            log::info!(
                "reduced to {} kernels; the largest has {} vertices, {} of them undecided, and {} edges",
                kernels.len(),
                largest.vertex_count(),
                largest.paying().count(),
                largest.links.len()
            );
        }
        let run = Run { problem: self, edges, reduction, settings, limits, observer };
        let kernels = kernels.into_iter();
        match self.method {
            Method::Lagrangian => {
                run.search(&kernels.map(Relaxed).collect::<Vec<_>>(), |part| Ok(part.toolkit()))
            }
            _ => run
                .search(&kernels.map(Program::new).collect::<Vec<_>>(), |part| part.toolkit(self)),
        }
    }

    /// The network's edges. Of a point set or matrix, in which every pair is an edge, just one
    /// optimal tree: a path if that costs nothing, and else the star on the cheapest vertex.
    fn useful_edges(&self) -> Vec<Edge> {
        let (network, vertices) = (self.network, 0..self.network.vertex_count());
        if !network.is_complete() || self.known_optimum.is_some() {
            return network.edges().collect();
        }
        let edge = |u: usize, v: usize| Some(Edge { u, v, weight: network.distance(u, v)? });
        if self.max_degree >= 2 {
            return vertices.skip(1).filter_map(|v| edge(v - 1, v)).collect();
        }
        let hub =
            vertices.clone().min_by(|&a, &b| self.cost(a).total_cmp(&self.cost(b))).unwrap_or(0);
        vertices.filter(|&v| v != hub).filter_map(|v| edge(hub.min(v), hub.max(v))).collect()
    }

    fn reduction(&self, edges: &[Edge]) -> Result<Reduction> {
        let ends = |edge: &Edge| (edge.u.min(edge.v), edge.u.max(edge.v));
        let known: HashSet<_> = self.known_optimum.iter().flatten().map(ends).collect();
        let refuse = |fault: String| {
            Error::Invalid(format!("the known optimum is no spanning tree: {fault}"))
        };
        let known_value = match &self.known_optimum {
            Some(_) if !known.is_subset(&edges.iter().map(ends).collect()) => {
                return Err(refuse("it has an edge that the network lacks".into()));
            }
            Some(tree) => Some(self.check(tree.clone()).map_err(refuse)?.1),
            None => None,
        };
        let link = |(original, edge): (usize, &Edge)| Link {
            u: edge.u,
            v: edge.v,
            cost: 0.0,
            original,
            is_known: known.contains(&ends(edge)),
        };
        let (constant, penalties) = self.penalties();
        Ok(Reduction::new(
            constant,
            penalties,
            edges.iter().enumerate().map(link).collect(),
            known_value,
        ))
    }
}

impl Run<'_> {
    fn search<'a, P: Posed, B: Bounder<P>>(
        self,
        parts: &'a [P],
        equip: impl Fn(&'a P) -> Result<Toolkit<'a, P, B>> + Sync,
    ) -> Result<Report<BranchTree>> {
        let Reduction { constant, fixed: mut chosen, statistics, .. } = self.reduction;
        let mut outcome = Search::sum(parts, constant, self.settings)
            .limits(&self.limits)
            .observer(self.observer)
            .start(parts.iter().map(|part| Some(first_tree(part.kernel()))))
            .run(equip)?;
        outcome.statistics.absorb(&statistics);
        for (part, tree) in parts.iter().zip(&outcome.solutions) {
            chosen.extend(tree.iter().flatten().map(|&edge| part.kernel().links[edge].original));
        }
        chosen.sort_unstable();
        let edges = chosen.into_iter().map(|edge| self.edges[edge]).collect();
        let (tree, value) = self.problem.check(edges).map_err(Error::Internal)?;
        Report::checked(outcome, tree, value, self.problem.method.name())
    }
}
