//! The engine's part in deciding a cover.
//!
//! The cover falls into parts that share no column. Each but the largest needs its smallest cover,
//! and then the largest needs any that fits in what is left of the budget.

use std::sync::{Mutex, PoisonError};

use super::super::placement::LocationRun;
use super::branching::{History, RyanFoster};
use super::dual::CoverDual;
use super::feasibility::Feasibility;
use super::instance::Cover;
use super::search::Covering;
use crate::engine::{OpenNode, Toolkit};
use crate::solve::{Decision, SearchSetup};
use crate::{Result, Status};

/// A small part gets at least these many nodes, as it holds up the bound of the large one.
const SMALL_PART_NODES: u64 = 32;
/// With fewer rows than this, branching alone is quicker.
pub(super) const ROWS_FOR_CUTS: usize = 100;
/// A thread is worth starting for these many nodes.
const NODES_PER_THREAD: u64 = 2;

/// Gives the cutoff and the candidates of a proof that is the run's stage.
pub(super) type StagePremise<'p> = &'p dyn Fn() -> Vec<Decision>;

/// The cover that is to be decided, and how far its components are solved.
pub(in super::super) struct Subproblem {
    pub(super) cover: Cover,
    pub(super) budget: usize,
    /// The names of the columns of each small part that is solved, the smallest first.
    pub(super) solved: Vec<Vec<u32>>,
}

pub(super) struct Proof {
    /// Those that are not solved, the largest first.
    parts: Vec<Cover>,
    /// The best cover and the open nodes of the last part, once its search has begun.
    best: Option<Vec<u32>>,
    open_nodes: Option<Vec<OpenNode<Cover>>>,
    history: History,
}

impl Proof {
    pub(super) fn new(subproblem: &Subproblem) -> Self {
        let mut parts = subproblem.cover.components();
        parts.truncate(parts.len().saturating_sub(subproblem.solved.len()));
        Self { parts, best: None, open_nodes: None, history: History::new() }
    }

    /// Whether every part has its cover.
    pub(super) fn is_complete(&self) -> bool {
        self.parts.is_empty()
    }

    /// Takes from a cover of all rows what it has in the part that is being searched.
    pub(super) fn adopt(&mut self, mut names: Vec<u32>) {
        if let Some(part) = self.parts.last() {
            names.retain(|name| part.column_names.binary_search(name).is_ok());
            if self.best.as_ref().is_none_or(|best| names.len() < best.len()) {
                self.best = Some(names);
            }
        }
    }

    /// Goes on for about these many nodes. A share stops the run when its own nodes are done.
    pub(super) fn advance(
        &mut self,
        subproblem: &mut Subproblem,
        nodes: u64,
        stage: Option<StagePremise<'_>>,
        run: &mut LocationRun<'_>,
    ) -> Result<Feasibility> {
        let chosen = |subproblem: &Subproblem| {
            [subproblem.cover.chosen.clone(), subproblem.solved.concat()].concat()
        };
        while let Some(cover) = self.parts.last() {
            let others = chosen(subproblem).len() + self.parts.len() - 1;
            let Some(budget @ 1..) = subproblem.budget.checked_sub(others) else {
                return Ok(Feasibility::Infeasible);
            };
            let (enough, nodes) = match self.parts.len() {
                1 => (budget, nodes),
                _ => (1, nodes.max(SMALL_PART_NODES)),
            };
            let problem =
                Covering { cover, budget, enough, has_cuts: cover.row_count() >= ROWS_FOR_CUTS };
            let mut setup = SearchSetup::new(&problem, self.best.take());
            setup.open_nodes = self.open_nodes.take();
            setup.node_limit = nodes;
            setup.max_threads = nodes.div_ceil(NODES_PER_THREAD).try_into().unwrap_or(usize::MAX);
            if let Some(premise) = stage {
                let subproblem = &*subproblem;
                setup = setup.stage_under(move || [premise(), subproblem.describe()].concat());
            }
            let pooled = Mutex::default();
            let rule = || RyanFoster::new(self.history.clone(), &pooled);
            let mut outcome =
                run.search_auxiliary(setup, |_| Ok(Toolkit::new(CoverDual::default(), rule())))?;
            self.history.extend(pooled.into_inner().unwrap_or_else(PoisonError::into_inner));
            let best = outcome.solutions.pop().flatten().flatten();
            if outcome.status != Status::Optimal {
                (self.best, self.open_nodes) = (best, Some(outcome.open_nodes));
                return Ok(Feasibility::Open);
            }
            if run.is_share() {
                return Ok(Feasibility::Open);
            }
            let Some(best) = best else { return Ok(Feasibility::Infeasible) };
            subproblem.solved.push(best);
            self.parts.pop();
        }
        Ok(Feasibility::Covered(chosen(subproblem)))
    }
}
