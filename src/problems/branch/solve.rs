//! From the caller's problem to a report: reduce, search the kernels, and put the tree together.

use std::collections::HashSet;

use super::construction::first_tree;
use super::costs::Link;
use super::kernel::{Posed, Tree};
use super::lagrangian::Relaxed;
use super::program::Program;
use super::reductions::Reduction;
use super::resume::{KnownTree, kernel_digest};
use super::{BranchTree, BranchVertices, Method, Reduce};
use crate::engine::{Bounder, Limits, Observer, Search, Toolkit};
use crate::graph::components;
use crate::lp::LpProblem;
use crate::solve::{Infeasibility, Report};
use crate::solve::{Session, Solvable, Statement, digest, solve_methods};
use crate::{Edge, Error, Network, Result, Settings, Start};

/// All that a search of the kernels needs, whatever the method.
struct Run<'r> {
    problem: &'r BranchVertices<'r>,
    edges: Vec<Edge>,
    reduction: Reduction,
    settings: &'r Settings,
    limits: Limits,
    observer: &'r mut dyn Observer,
}

impl Solvable for BranchVertices<'_> {
    type Solution = BranchTree;

    fn method_names() -> impl Iterator<Item = &'static str> {
        Method::ALL.iter().map(|method| method.name())
    }

    fn network(&self) -> &Network {
        self.network
    }

    fn validate(&self) -> Result<()> {
        self.validate()
    }

    fn statement(&self) -> Statement {
        let costs = (0..self.network.vertex_count()).map(|vertex| self.cost(vertex));
        let used = Reduce::ALL.iter().filter(|reduction| self.reductions.contains(reduction));
        let reductions: Vec<_> = used.map(|reduction| reduction.name()).collect();
        Statement {
            problem: self.objective.name(),
            parameters: digest([self.max_degree as u64, digest(costs)]),
            method: format!(
                "the method {} and the reductions [{}]",
                self.method,
                reductions.join(", ")
            ),
        }
    }

    fn adopt(&self, start: &Start) -> Result<(BranchTree, f64), String> {
        self.check(start.edges_in(self.network)?)
    }

    fn as_start(tree: &BranchTree) -> Start {
        Start::edges(tree.edges.iter().copied())
    }

    fn search(
        &self,
        settings: &Settings,
        observer: &mut dyn Observer,
        session: &mut Session<'_, BranchTree>,
    ) -> Result<Report<BranchTree>> {
        if !matches!(self.method, Method::BranchAndCut | Method::Lagrangian) {
            return self.solve_model(settings, observer, session);
        }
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
        if self.method == Method::Lagrangian {
            let parts: Vec<_> = kernels.map(Relaxed).collect();
            run.search(session, &parts, |_| 0, |part| Ok(part.toolkit()))
        } else {
            let parts: Vec<_> = kernels.map(Program::new).collect();
            let model = |part: &Program| digest(part.model().numbers());
            run.search(session, &parts, model, |part| part.toolkit(self))
        }
    }
}

impl BranchVertices<'_> {
    solve_methods!(BranchTree);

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
    /// `model` is a digest of what the method's nodes refer to besides the kernel.
    fn search<'a, P: Posed, B: Bounder<P>>(
        self,
        session: &mut Session<'_, BranchTree>,
        parts: &'a [P],
        model: impl Fn(&P) -> u64,
        equip: impl Fn(&'a P) -> Result<Toolkit<'a, P, B>> + Sync,
    ) -> Result<Report<BranchTree>> {
        let Self { problem, edges, reduction, settings, limits, observer } = self;
        let Reduction { constant, fixed, statistics, .. } = reduction;
        // A limit may have cut the reductions short, and then these are not the usual kernels.
        if limits.reached().is_none() {
            let part = |part: &P| [kernel_digest(part.kernel()), model(part)];
            session.enter(problem.method.name(), || digest(parts.iter().map(part)))?;
        }
        let lift = |trees: &[&Tree]| {
            let mut chosen = fixed.clone();
            for (part, tree) in parts.iter().zip(trees) {
                chosen.extend(tree.iter().map(|&edge| part.kernel().links[edge].original));
            }
            chosen.sort_unstable();
            problem
                .check(chosen.into_iter().map(|edge| edges[edge]).collect())
                .map_err(Error::Internal)
        };
        let known = KnownTree::new(session, &edges);
        let start = |part: &P| Some(known.or_better(part.kernel(), first_tree(part.kernel())));
        let search = Search::sum(parts, constant, settings).limits(&limits).observer(observer);
        let mut outcome =
            session.search(search.start(parts.iter().map(start)), Some(&lift), equip)?;
        outcome.statistics.absorb(&statistics);
        let (tree, value) = lift(&outcome.solutions.iter().flatten().collect::<Vec<_>>())?;
        Report::checked(outcome, tree, value, problem.method.name())
    }
}
