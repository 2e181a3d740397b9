//! Deciding one cover in instalments: local search looks for it, and the engine for a proof that
//! there is none. Each instalment goes on from where the last one ended.

use std::ops::ControlFlow;

use super::super::run::Run;
use super::Sets;
use super::instance::Cover;
use super::pricing::Pricing;
use super::search::{Covering, RowPair};
use super::swaps::Swaps;
use crate::engine::{Event, OpenNode, Role, Search, Toolkit};
use crate::{Result, Settings, Status, Stop};

/// Local search gets the work of these many passes over the matrix for each node of the proof.
const PASSES_PER_NODE: u64 = 15;
/// Its first turn is longer, since most trials have a cover and it is soon found.
const FIRST_PASSES: u64 = 100;
/// A guess is not backed by a proof, so it gets a little more than that.
const GUESS_EFFORT: u64 = 2;
/// A small part gets at least these many nodes, as it holds up the bound of the large one.
const SMALL_PART_NODES: u64 = 32;
/// A thread is worth starting for these many nodes.
const NODES_PER_THREAD: u64 = 4;

pub(in super::super) enum Verdict<C = u32> {
    /// By these columns.
    Covered(Vec<C>),
    Impossible,
    Open,
}

pub(in super::super) struct Decision {
    cover: Cover,
    budget: usize,
    is_impossible: bool,
    /// For each row, a number that it shares with those that one column covered last time.
    groups: Vec<Option<u32>>,
    seed: u64,
    /// The effort so far.
    spent: u64,
    swaps: Option<Swaps>,
    proof: Option<Proof>,
}

/// The engine's work. Each part but the first needs its smallest cover, and the first any that
/// fits in what is left of the budget.
struct Proof {
    parts: Vec<Cover>,
    chosen: Vec<u32>,
    /// The best cover and the open nodes of the last part, once its search has begun.
    best: Option<Vec<u32>>,
    open_nodes: Option<Vec<OpenNode<Cover>>>,
}

impl Decision {
    pub(in super::super) fn new(
        columns: Sets,
        budget: usize,
        groups: Vec<Option<u32>>,
        seed: u64,
        run: &mut Run<'_>,
    ) -> Self {
        let (count, mut cover) = (columns.len(), Cover::new(columns));
        let reduce =
            |run: &mut Run<'_>| (cover.reduce(&mut || run.should_stop()), cover.columns.len());
        let (has_cover, _) =
            run.measure((Role::Reduction, "dominance"), reduce, |&(_, left)| count - left);
        let is_impossible = !has_cover || cover.chosen.len() + cover.row_count().min(1) > budget;
        Self { cover, budget, is_impossible, groups, seed, spent: 0, swaps: None, proof: None }
    }

    /// The columns that the reductions have left or chosen.
    pub(in super::super) fn useful_columns(&self) -> impl Iterator<Item = u32> {
        self.cover.column_names.iter().chain(&self.cover.chosen).copied()
    }

    /// A cover, if a short local search finds one.
    pub(in super::super) fn guess(&mut self, run: &mut Run<'_>) -> Option<Vec<u32>> {
        if self.is_impossible { None } else { self.search(GUESS_EFFORT, run) }
    }

    /// Works on for `effort` nodes, and a like amount of local search.
    pub(in super::super) fn advance(&mut self, effort: u64, run: &mut Run<'_>) -> Result<Verdict> {
        if self.is_impossible {
            return Ok(Verdict::Impossible);
        }
        // Most trials are easy one way or the other, so the turns start short and double.
        let end = self.spent.saturating_add(effort);
        while self.spent < end && !run.should_stop() {
            let turn = self.spent.clamp(1, end - self.spent);
            self.spent += turn;
            if let Some(names) = self.search(turn, run) {
                return Ok(Verdict::Covered(names));
            }
            match self.prove(turn, run)? {
                Verdict::Open => {}
                verdict => return Ok(verdict),
            }
        }
        Ok(Verdict::Open)
    }

    fn search(&mut self, effort: u64, run: &mut Run<'_>) -> Option<Vec<u32>> {
        if self.cover.row_count() == 0 {
            return Some(self.cover.chosen.clone());
        }
        run.measure(
            (Role::Heuristic, "swaps"),
            |run| self.swap(effort, run),
            |found| found.iter().len(),
        )
    }

    fn swap(&mut self, effort: u64, run: &mut Run<'_>) -> Option<Vec<u32>> {
        let cover = &self.cover;
        let first = self.swaps.is_none();
        let swaps = self.swaps.get_or_insert_with(|| {
            let group = |&row: &u32| self.groups[cover.row_names[row as usize] as usize];
            let mut rows: Vec<u32> = (0..cover.row_count() as u32).collect();
            rows.sort_by_key(group);
            let mut groups: Vec<_> =
                rows.chunk_by(|a, b| group(a) == group(b)).map(Vec::from).collect();
            groups.sort_by_key(|rows| std::cmp::Reverse(rows.len()));
            Swaps::new(&cover.columns, self.budget - cover.chosen.len(), &groups, self.seed)
        });
        let work = effort.saturating_mul(
            if first { FIRST_PASSES } else { PASSES_PER_NODE } * cover.columns.size() as u64,
        );
        let found = swaps.search(&cover.columns, work, &mut || run.should_stop())?;
        let names = found.iter().map(|&column| cover.column_names[column as usize]);
        Some(names.chain(cover.chosen.iter().copied()).collect())
    }

    fn prove(&mut self, nodes: u64, run: &mut Run<'_>) -> Result<Verdict> {
        let proof = self.proof.get_or_insert_with(|| Proof {
            parts: self.cover.components(),
            chosen: self.cover.chosen.clone(),
            best: None,
            open_nodes: None,
        });
        while let Some(cover) = proof.parts.last() {
            let others = proof.chosen.len() + proof.parts.len() - 1;
            let Some(budget @ 1..) = self.budget.checked_sub(others) else {
                return Ok(Verdict::Impossible);
            };
            let enough = if proof.parts.len() == 1 { budget } else { 1 };
            let problem = Covering { cover, budget, enough };
            let (limits, own) = (run.limits.clone(), run.settings);
            let allowed = own.node_limit.unwrap_or(u64::MAX).saturating_sub(run.statistics.nodes);
            let nodes = if proof.parts.len() == 1 { nodes } else { nodes.max(SMALL_PART_NODES) };
            let threads = Some(
                own.thread_count()
                    .min(nodes.div_ceil(NODES_PER_THREAD).try_into().unwrap_or(usize::MAX)),
            );
            let settings =
                Settings { node_limit: Some(nodes.min(allowed)), gap: 0.0, threads, ..own.clone() };
            let mut relay = |event: &Event| match event {
                Event::Progress(now) => run.tell_progress(now.nodes, now.open_nodes),
                _ => ControlFlow::Continue(()),
            };
            let mut search = Search::new(&problem, &settings)
                .limits(&limits)
                .observer(&mut relay)
                .start([Some(proof.best.take())]);
            if let Some(open_nodes) = proof.open_nodes.take() {
                search = search.resume(open_nodes);
            }
            let mut outcome = search.run(|_| Ok(Toolkit::new(Pricing::default(), RowPair)))?;
            run.statistics.absorb(&outcome.statistics);
            let best = outcome.solutions.pop().flatten().flatten();
            if outcome.status != Status::Optimal {
                let is_run_over =
                    outcome.stopped_by != Some(Stop::Nodes) || outcome.statistics.nodes >= allowed;
                run.stopped_by = run.stopped_by.or(outcome.stopped_by.filter(|_| is_run_over));
                (proof.best, proof.open_nodes) = (best, Some(outcome.open_nodes));
                return Ok(Verdict::Open);
            }
            let Some(best) = best else { return Ok(Verdict::Impossible) };
            proof.chosen.extend(best);
            proof.parts.pop();
        }
        Ok(Verdict::Covered(std::mem::take(&mut proof.chosen)))
    }
}
