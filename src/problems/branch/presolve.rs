//! From the caller's problem to its kernels, and from their trees back to the network's.

use super::check::TreeCandidate;
use super::costs::Link;
use super::kernel::{Kernel, Tree};
use super::plan::{Presolve, no_known_optimum};
use super::reductions::Reduction;
use super::{BranchTree, BranchVertices};
use crate::engine::Limits;
use crate::graph::components;
use crate::solve::{Infeasibility, Interrupt, Rules, Run, misfit};
use crate::{Error, Result, Stop};

/// Where all pairs of a point set are listed, a pass over more would overrun a time limit.
const MAX_PAIRS: usize = 3_000_000;
const BYTES_PER_PAIR: u64 = 300;

impl BranchVertices<'_> {
    /// The kernels of a resumed search are those that its nodes were made for, whatever the
    /// reductions are now.
    pub(super) fn presolve(
        &self,
        presolve: &Presolve,
        run: &mut Run<'_, BranchTree>,
    ) -> Result<(Reduction, Vec<Kernel>), Interrupt> {
        let mut reduction = self.reduction(presolve, &run.limits)?;
        // A known optimum can be followed only through the rules themselves, and a premise does not
        // say what is left of the side constraints, nor that it suits the plug-ins. The run then
        // compares the new premise with the old.
        let can_restore = !presolve.takes_one_tree
            && presolve.known_optimum.is_none()
            && presolve.rules.is_empty()
            && !presolve.is_one_part;
        let kernels = match run.resumed_premise()?.filter(|_| can_restore) {
            Some(premise) => reduction.restore(&premise).ok_or_else(misfit)?,
            None => reduction.run(&presolve.reductions, &run.limits)?.ok_or_else(Rules::unmet)?,
        };
        run.statistics.absorb(&reduction.statistics);
        if let Some(largest) = kernels.last() {
            log::info!(
                "reduced to {} kernels; the largest has {} vertices, {} of them undecided, and {} edges",
                kernels.len(),
                largest.vertex_count(),
                largest.paying().count(),
                largest.links.len()
            );
        }
        Ok((reduction, kernels))
    }

    /// The problem before any reduction, without the forbidden edges.
    pub(super) fn reduction(
        &self,
        presolve: &Presolve,
        limits: &Limits,
    ) -> Result<Reduction, Interrupt> {
        let mut links = if presolve.takes_one_tree { self.one_tree() } else { self.links(limits)? };
        let parts = |links: &[Link]| {
            components(self.network.vertex_count(), links.iter().map(|link| (link.u, link.v)))
        };
        let components = parts(&links);
        if components.len() > 1 {
            return Err(Interrupt::Infeasible(Infeasibility::Disconnected { components }));
        }
        let rules = &presolve.rules;
        links.retain(|link| !rules.is_forbidden(link.original));
        if !rules.forbidden.is_empty() && parts(&links).len() > 1 {
            return Err(Rules::unmet());
        }
        let known_value = self.mark_known_optimum(presolve, &mut links)?;
        let (constant, penalties) = self.penalties();
        let mut reduction = Reduction::new(constant, penalties, links, known_value);
        reduction.keeps_every_tree = presolve.keeps_every_tree;
        reduction.is_one_part = presolve.is_one_part;
        if !rules.is_empty() {
            reduction.restrict(rules);
        }
        Ok(reduction)
    }

    fn links(&self, limits: &Limits) -> Result<Vec<Link>, Interrupt> {
        let count = self.network.edge_count();
        if self.network.is_complete() && count > MAX_PAIRS {
            return Err(Interrupt::Failed(Error::Invalid(format!(
                "the network has {count} pairs of vertices, and a search among all of them takes \
                 {MAX_PAIRS} at most; list the edges that may be used"
            ))));
        }
        if self.network.is_complete() && !limits.has_room_for(count as u64 * BYTES_PER_PAIR) {
            return Err(Stop::Memory.into());
        }
        let edges = self.network.edges().enumerate();
        Ok(edges.map(|(index, edge)| Link::new(index, edge.u, edge.v)).collect())
    }

    /// An optimal tree of a point set or a matrix, in which every pair is an edge: a path if that
    /// costs nothing, and else the star on the cheapest vertex.
    fn one_tree(&self) -> Vec<Link> {
        let vertices = 0..self.network.vertex_count();
        let link = |u: usize, v: usize| Link::new(self.network.pair_index(u, v), u, v);
        if self.model.max_degree >= 2 {
            return vertices.skip(1).map(|v| link(v - 1, v)).collect();
        }
        let hub =
            vertices.clone().min_by(|&a, &b| self.cost(a).total_cmp(&self.cost(b))).unwrap_or(0);
        vertices.filter(|&v| v != hub).map(|v| link(hub.min(v), hub.max(v))).collect()
    }

    /// Marks the links of the known optimum, if there is one, and returns its value.
    fn mark_known_optimum(&self, presolve: &Presolve, links: &mut [Link]) -> Result<Option<f64>> {
        let Some(edges) = presolve.known_optimum.clone() else { return Ok(None) };
        let (tree, value) = self.check(&presolve.rules, edges).map_err(no_known_optimum)?;
        for link in links {
            link.is_known = tree.edge_indices.binary_search(&link.original).is_ok();
        }
        Ok(Some(value))
    }

    /// The fixed edges and a tree of each kernel, as one tree that is to meet `rules`.
    pub(super) fn postsolve<'a, 'k>(
        &'a self,
        rules: &'a Rules,
        reduction: &Reduction,
        trees: impl Iterator<Item = (&'k Kernel, &'k Tree)>,
    ) -> TreeCandidate<'a> {
        let mut edges = reduction.fixed.clone();
        for (kernel, tree) in trees {
            edges.extend(tree.iter().map(|&edge| kernel.links[edge].original));
        }
        TreeCandidate { problem: self, rules, edges }
    }
}
