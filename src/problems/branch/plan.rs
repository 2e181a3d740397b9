//! The choice of a method and of its reductions.
//!
//! Each reduction rests on something that the model has, and is left out of one that lacks it. A
//! *row* is a budget, a lazy row of the caller's, or any other linear row over the edges.
//!
//! | Reduction | Keeps | Assumes | Is off with |
//! |---|---|---|---|
//! | Forced vertices, bridges | every tree | only that a solution is a spanning tree | |
//! | Blocks | every tree | that no constraint or cost joins two blocks | a row, a limit on branch vertices, or a plug-in at the LP |
//! | Parallel edges, free edges, anchors | some optimum | that a tree stays allowed, and no dearer, if it trades an edge that is not required for one that is no dearer and raises the degrees of free vertices only | a row, or a plug-in's heuristic, whose tree they might have removed |
//! | One tree of a complete network | some optimum | that every spanning tree is allowed | any constraint, or a plug-in at the LP |
//!
//! A forbidden edge is deleted before any of them. A required edge counts as cheaper than all
//! others, so no exchange drops it. A vertex is not free while its degree can break a constraint.

use super::{BranchVertices, Method, Reduce};
use crate::lp::Plugins;
use crate::message::{option, option_as};
use crate::solve::Rules;
use crate::{Error, Result, Start};

pub(crate) enum Plan {
    BranchAndCut(Presolve),
    Lagrangian(Presolve),
    /// One of the papers' models, on the whole network.
    Published(Method),
}

pub(crate) struct Presolve {
    pub(super) rules: Rules,
    pub(super) reductions: Vec<Reduce>,
    /// Whether the rules of dominance are off, so that no allowed tree is lost.
    pub(super) keeps_every_tree: bool,
    /// Whether all that is left must be one kernel.
    pub(super) is_one_part: bool,
    /// Whether a point set or a matrix gives way to one tree that is known to be optimal.
    pub(super) takes_one_tree: bool,
    /// The edges of an optimum that is to be followed, in rising order.
    pub(super) known_optimum: Option<Vec<usize>>,
}

impl Presolve {
    fn new(problem: &BranchVertices<'_>, rules: Rules, plugins: &Plugins) -> Result<Self> {
        let keeps_every_tree =
            !rules.rows.is_empty() || plugins.has_lazy() || plugins.has_heuristics();
        let is_one_part =
            keeps_every_tree || rules.max_branch_vertices.is_some() || plugins.needs_lp();
        let mut reductions = problem.options.reductions.clone();
        reductions.retain(|reduction| match reduction {
            Reduce::ForcedVertices | Reduce::Bridges => true,
            Reduce::FreeEdges | Reduce::Anchors => !keeps_every_tree,
            Reduce::Blocks => !is_one_part,
        });
        let known_optimum = known_optimum(problem, plugins)?;
        let takes_one_tree = problem.network.is_complete()
            && rules.is_empty()
            && known_optimum.is_none()
            && !plugins.needs_lp();
        Ok(Self { rules, reductions, keeps_every_tree, is_one_part, takes_one_tree, known_optimum })
    }

    /// The problem without the constraints that turn reductions off, if it has any. Its optimum
    /// is a bound, and is the answer if it meets them. A caller who has put code of their own into
    /// the search gets that search and no other.
    pub(super) fn relaxation(
        &self,
        problem: &BranchVertices<'_>,
        plugins: &Plugins,
    ) -> Option<Self> {
        let is_watched =
            self.known_optimum.is_some() || problem.extension.is_some() || plugins.needs_lp();
        let rules = if is_watched || self.rules.is_empty() {
            return None;
        } else if problem.network.is_complete() {
            Rules::default()
        } else if self.rules.rows.is_empty() {
            return None;
        } else {
            Rules { rows: Vec::new(), excluded: None, ..self.rules.clone() }
        };
        Self::new(problem, rules, plugins).ok()
    }
}

/// The builder's known optimum, or else that of the plug-ins.
fn known_optimum(problem: &BranchVertices<'_>, plugins: &Plugins) -> Result<Option<Vec<usize>>> {
    let Some(edges) = &problem.known_optimum else {
        let ones = |values: &[f64]| (0..values.len()).filter(|&edge| values[edge] == 1.0).collect();
        return Ok(plugins.known_values().map(ones));
    };
    let indices = Start::edges(edges.iter().copied()).edge_indices_in(problem.network);
    let mut indices = indices.map_err(no_known_optimum)?;
    indices.sort_unstable();
    Ok(Some(indices))
}

pub(super) fn no_known_optimum(fault: String) -> Error {
    Error::Invalid(format!("the known optimum is no spanning tree: {fault}"))
}

impl Plan {
    pub(super) fn new(problem: &BranchVertices<'_>, plugins: &Plugins) -> Result<Self> {
        problem.validate()?;
        let presolve = Presolve::new(problem, problem.rules()?, plugins)?;
        let asks_for_more = problem.model.constraints.best.is_some_and(|trees| trees > 1);
        match problem.options.method {
            Method::BranchAndCut => Ok(Self::BranchAndCut(presolve)),
            Method::Lagrangian if plugins.needs_lp() => Err(Error::option(format!(
                "the method lagrangian has no LP for plug-ins to work on; use {}",
                option_as("method", Method::BranchAndCut.name())
            ))),
            Method::Lagrangian if asks_for_more || !presolve.rules.only_fix_edges() => {
                Err(Error::option(format!(
                    "of the side constraints, the method lagrangian takes only {} and {} on edges \
                     that have no parallel one; use {}",
                    option("require"),
                    option("forbid"),
                    option_as("method", Method::BranchAndCut.name())
                )))
            }
            Method::Lagrangian => Ok(Self::Lagrangian(presolve)),
            method if problem.known_optimum.is_some() => {
                Err(Error::Invalid(format!("the method {method} cannot follow a known optimum")))
            }
            method => Ok(Self::Published(method)),
        }
    }

    pub(super) fn name(&self) -> &'static str {
        match self {
            Self::BranchAndCut(_) => Method::BranchAndCut.name(),
            Self::Lagrangian(_) => Method::Lagrangian.name(),
            Self::Published(method) => method.name(),
        }
    }
}
