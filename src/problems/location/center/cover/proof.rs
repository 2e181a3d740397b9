//! The engine's part in deciding a cover.
//!
//! The cover falls into parts that share no column. Each but the largest needs its smallest cover,
//! and then the largest needs any that fits in what is left of the budget.

use std::ops::ControlFlow;

use serde::{Deserialize, Serialize};

use super::super::super::Placement;
use super::super::run::Run;
use super::Verdict;
use super::instance::Cover;
use super::pricing::Pricing;
use super::search::{Covering, RowPair};
use crate::engine::{Event, OpenNode, Outcome, Search, Toolkit};
use crate::solve::Session;
use crate::{Result, Settings, Status, Stop};

/// A small part gets at least these many nodes, as it holds up the bound of the large one.
const SMALL_PART_NODES: u64 = 32;
/// A thread is worth starting for these many nodes.
const NODES_PER_THREAD: u64 = 4;

/// Makes the next search that of the session's stage.
pub(super) type Enter<'e> = &'e dyn Fn(&Posed, &mut Session<'_, Placement>) -> Result<()>;

/// All on which the meaning of the open nodes depends. Checkpoints hold it.
#[derive(Clone, Serialize, Deserialize)]
pub(in super::super) struct Posed {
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
}

impl Proof {
    pub(super) fn new(posed: &Posed) -> Self {
        let mut parts = posed.cover.components();
        parts.truncate(parts.len().saturating_sub(posed.solved.len()));
        Self { parts, best: None, open_nodes: None }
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
        posed: &mut Posed,
        nodes: u64,
        enter: Option<Enter<'_>>,
        run: &mut Run<'_, '_>,
    ) -> Result<Verdict> {
        let chosen = |posed: &Posed| [posed.cover.chosen.clone(), posed.solved.concat()].concat();
        while let Some(cover) = self.parts.last() {
            let others = chosen(posed).len() + self.parts.len() - 1;
            let Some(budget @ 1..) = posed.budget.checked_sub(others) else {
                return Ok(Verdict::Impossible);
            };
            let (enough, nodes) = match self.parts.len() {
                1 => (budget, nodes),
                _ => (1, nodes.max(SMALL_PART_NODES)),
            };
            if let Some((enter, session)) = enter.zip(run.session.as_deref_mut()) {
                enter(posed, session)?;
            }
            let problem = Covering { cover, budget, enough };
            let from = (self.best.take(), self.open_nodes.take());
            let mut outcome = search(&problem, from, nodes, enter.is_some(), run)?;
            let best = outcome.solutions.pop().flatten().flatten();
            if outcome.status != Status::Optimal {
                (self.best, self.open_nodes) = (best, Some(outcome.open_nodes));
                return Ok(Verdict::Open);
            }
            if run.is_share() {
                run.stopped_by.get_or_insert(Stop::Nodes);
                return Ok(Verdict::Open);
            }
            let Some(best) = best else { return Ok(Verdict::Impossible) };
            posed.solved.push(best);
            self.parts.pop();
        }
        Ok(Verdict::Covered(chosen(posed)))
    }
}

/// One search of the engine. If it ends at any limit but its own `nodes`, so does the run.
fn search<'c>(
    problem: &Covering<'c>,
    (best, open_nodes): (Option<Vec<u32>>, Option<Vec<OpenNode<Cover>>>),
    nodes: u64,
    is_stage: bool,
    run: &mut Run<'_, '_>,
) -> Result<Outcome<Covering<'c>>> {
    let (limits, own) = (run.limits.clone(), run.settings);
    let allowed = own.node_limit.unwrap_or(u64::MAX).saturating_sub(run.statistics.nodes);
    let worth = nodes.div_ceil(NODES_PER_THREAD).try_into().unwrap_or(usize::MAX);
    let threads = Some(run.pool.threads().min(worth));
    let settings =
        Settings { node_limit: Some(nodes.min(allowed)), gap: 0.0, threads, ..own.clone() };
    let mut session = run.session.take_if(|_| is_stage);
    let mut relay = |event: &Event| match event {
        Event::Progress(now) => run.tell_progress(now.nodes, now.open_nodes),
        _ => ControlFlow::Continue(()),
    };
    let mut search =
        Search::new(problem, &settings).limits(&limits).observer(&mut relay).start([Some(best)]);
    if let Some(open_nodes) = open_nodes {
        search = search.resume(open_nodes);
    }
    let equip = |_| Ok(Toolkit::new(Pricing::default(), RowPair));
    let outcome = match &mut session {
        Some(session) => session.search(search, None, equip),
        None => search.run(equip),
    }?;
    run.session = run.session.take().or(session);
    run.statistics.absorb(&outcome.statistics);
    let is_run_over =
        outcome.stopped_by != Some(Stop::Nodes) || outcome.statistics.nodes >= allowed;
    run.stopped_by = run.stopped_by.or(outcome.stopped_by.filter(|_| is_run_over));
    Ok(outcome)
}
