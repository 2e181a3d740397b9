//! Solving one cover in instalments: local search looks for it, and the engine for a proof that
//! there is none. Each instalment goes on from where the last one ended.

use super::super::placement::LocationRun;
use super::dual::CoverDual;
use super::feasibility::Feasibility;
use super::instance::Cover;
use super::proof::{Proof, StagePremise, Subproblem};
use super::search::ROOT_ROUNDS;
use super::sets::Sets;
use super::swaps::WeightingSearch;
use crate::Result;
use crate::engine::Role;
use crate::tolerance::STEP_TOLERANCE;

/// Local search gets the work of these many passes over the matrix for each node of the proof.
const PASSES_PER_NODE: u64 = 15;
/// It gets fewer once it has failed for the effort of these many nodes, as there is likely no
/// cover.
const EARLY_EFFORT: u64 = 32;
const LATE_PASSES_PER_NODE: u64 = 4;
/// It looks at the limits, and at the other threads' success, after this much work.
const WORK_PER_STINT: u64 = 2_000_000;
/// Its first turn is longer, since most decision problems have a cover and it is soon found.
const FIRST_PASSES: u64 = 100;
/// A guess is not backed by a proof, so it gets a little more than that.
const GUESS_EFFORT: u64 = 2;

pub(in super::super) struct Relaxation<C = u32> {
    /// The columns that the LP uses, with their values.
    pub(in super::super) values: Vec<(C, f64)>,
    /// The part of the budget that it leaves.
    pub(in super::super) slack: f64,
}

pub(in super::super) struct CoverSolver {
    subproblem: Subproblem,
    /// No cover has fewer columns.
    least_size: usize,
    /// For each row, a number that it shares with those that one column covered last time.
    groups: Vec<Option<u32>>,
    seed: u64,
    /// The effort so far.
    spent: u64,
    /// One local search for each thread that has had work.
    swaps: Vec<WeightingSearch>,
    proof: Option<Proof>,
}

impl CoverSolver {
    /// Returns also the columns that the reductions have left or chosen. Their places in that list
    /// are their names from now on. Each row is named by its one of the `clients`. The budget is 0
    /// until it is [restarted](Self::restart).
    pub(in super::super) fn new(
        columns: Sets,
        clients: &[u32],
        run: &mut LocationRun<'_>,
    ) -> (Self, Vec<u32>) {
        let (count, mut cover) = (columns.len(), Cover::new(columns));
        let pool = run.pool.clone();
        let reduce = |run: &mut LocationRun<'_>| {
            (cover.reduce(&pool, &mut || run.should_stop()), cover.columns.len())
        };
        let (has_cover, _) =
            run.measure((Role::Reduction, "dominance"), reduce, |&(_, left)| count - left);
        let least_size =
            if has_cover { cover.chosen.len() + cover.row_count().min(1) } else { usize::MAX };
        let kept = cover.rename();
        cover.row_names.iter_mut().for_each(|row| *row = clients[*row as usize]);
        let subproblem = Subproblem { cover, budget: 0, solved: Vec::new() };
        (Self { least_size, ..Self::resumed(subproblem, 0) }, kept)
    }

    /// Begins anew with this budget, and keeps the reductions and the multipliers. `group` gives
    /// each client's group.
    pub(in super::super) fn restart(
        &mut self,
        budget: usize,
        group: impl Fn(u32) -> Option<u32>,
        seed: u64,
    ) {
        if self.proof.take().is_some_and(|proof| proof.is_complete()) {
            // The largest part has a cover that fitted the old budget, and maybe not its smallest.
            self.subproblem.solved.pop();
        }
        self.subproblem.budget = budget;
        self.groups = self.subproblem.cover.row_names.iter().copied().map(group).collect();
        self.swaps.clear();
        (self.seed, self.spent) = (seed, 0);
    }

    /// No cover has fewer columns, by the reductions and the [relaxations](Self::relax) so far.
    pub(in super::super) fn least_size(&self) -> usize {
        self.least_size
    }

    fn is_infeasible(&self) -> bool {
        self.least_size > self.subproblem.budget
    }

    /// Goes on with a decision that has been found hard before.
    pub(in super::super) fn resumed(subproblem: Subproblem, seed: u64) -> Self {
        let (groups, swaps) = (Vec::new(), Vec::new());
        Self { subproblem, least_size: 0, groups, seed, spent: EARLY_EFFORT, swaps, proof: None }
    }

    /// A cover, if a short local search finds one.
    pub(in super::super) fn guess(&mut self, run: &mut LocationRun<'_>) -> Option<Vec<u32>> {
        if self.is_infeasible() { None } else { self.search(GUESS_EFFORT, run) }
    }

    /// Works on for `effort` nodes, and a like amount of local search. With `stage`, the proof is
    /// the stage of the run.
    pub(in super::super) fn advance(
        &mut self,
        effort: u64,
        stage: Option<StagePremise<'_>>,
        run: &mut LocationRun<'_>,
    ) -> Result<Feasibility> {
        if self.is_infeasible() {
            return Ok(Feasibility::Infeasible);
        }
        // Most decision problems are easy one way or the other, so the turns start short and
        // double.
        let end = self.spent.saturating_add(effort);
        while self.spent < end && !run.should_stop() {
            let turn = self.spent.clamp(1, end - self.spent);
            self.spent += turn;
            let found = self.search(turn, run);
            if let Some(names) = found.clone().filter(|_| !run.is_share()) {
                return Ok(Feasibility::Covered(names));
            }
            let proof = self.proof.get_or_insert_with(|| Proof::new(&self.subproblem));
            // What a share finds goes back as the incumbent of its search.
            found.into_iter().for_each(|names| proof.adopt(names));
            match proof.advance(&mut self.subproblem, turn, stage, run)? {
                Feasibility::Open => {}
                feasibility => return Ok(feasibility),
            }
        }
        Ok(Feasibility::Open)
    }

    fn search(&mut self, effort: u64, run: &mut LocationRun<'_>) -> Option<Vec<u32>> {
        if self.subproblem.cover.row_count() == 0 {
            return Some(self.subproblem.cover.chosen.clone());
        }
        run.measure(
            (Role::Heuristic, "swaps"),
            |run| self.swap(effort, run),
            |found| found.iter().len(),
        )
    }

    fn swap(&mut self, effort: u64, run: &mut LocationRun<'_>) -> Option<Vec<u32>> {
        let Subproblem { cover, budget, .. } = &self.subproblem;
        let passes_per_node =
            if self.spent > EARLY_EFFORT { LATE_PASSES_PER_NODE } else { PASSES_PER_NODE };
        let (mut passes, is_first) =
            (effort.saturating_mul(passes_per_node), self.swaps.is_empty());
        if is_first {
            let group = |&row: &u32| self.groups.get(row as usize);
            let mut rows: Vec<u32> = (0..cover.row_count() as u32).collect();
            rows.sort_by_key(group);
            let mut groups: Vec<_> =
                rows.chunk_by(|a, b| group(a) == group(b)).map(Vec::from).collect();
            groups.sort_by_key(|rows| std::cmp::Reverse(rows.len()));
            let size = budget - cover.chosen.len();
            self.swaps.push(WeightingSearch::new(&cover.columns, size, &groups, self.seed));
            passes = passes.max(FIRST_PASSES * effort.min(GUESS_EFFORT));
        }
        let mut work = passes.saturating_mul(cover.columns.size() as u64);
        // Most covers are found at once, so other threads join after the first stint.
        let mut threads = if is_first { 1 } else { run.pool.threads() };
        while work > 0 && !run.should_stop() {
            threads = threads.min(run.pool.size_for(work.try_into().unwrap_or(usize::MAX)));
            while self.swaps.len() < threads {
                let fork = self.swaps[0].fork();
                self.swaps.push(fork);
            }
            let stint = work.div_ceil(threads as u64).min(WORK_PER_STINT);
            let found =
                run.pool.map(&mut self.swaps[..threads], |own| own.search(&cover.columns, stint));
            if let Some(found) = found.into_iter().flatten().next() {
                let names = found.iter().map(|&column| cover.column_names[column as usize]);
                return Some(names.chain(cover.chosen.iter().copied()).collect());
            }
            (work, threads) = (work.saturating_sub(stint * threads as u64), run.pool.threads());
        }
        None
    }

    /// Solves the cover's LP roughly. None if that rules out a cover.
    pub(in super::super) fn relax(&mut self, run: &mut LocationRun<'_>) -> Option<Relaxation> {
        if self.is_infeasible() {
            return None;
        }
        let (cover, mut dual, mut slack) =
            (&mut self.subproblem.cover, CoverDual::default(), f64::INFINITY);
        if cover.row_count() > 0 {
            let budget = self.subproblem.budget - cover.chosen.len();
            dual.load(cover, budget);
            for _ in (0..ROOT_ROUNDS).take_while(|_| !run.should_stop()) {
                let dual_bound = dual.round(cover, budget);
                let needed = (dual_bound.bound - STEP_TOLERANCE).ceil() as usize;
                self.least_size = self.least_size.max(cover.chosen.len() + needed);
                slack = 1.0 - dual_bound.estimate / budget as f64;
                if needed > budget || dual_bound.has_converged(budget) {
                    break;
                }
            }
        }
        let used = cover.column_names.iter().copied().zip(cover.values.iter().copied());
        let chosen = cover.chosen.iter().map(|&name| (name, 1.0));
        let values = used.filter(|&(_, value)| value > 0.0).chain(chosen).collect();
        (!self.is_infeasible()).then_some(Relaxation { values, slack })
    }
}
