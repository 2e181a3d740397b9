//! Solving one cover in instalments: local search looks for it, and the engine for a proof that
//! there is none. Each instalment goes on from where the last one ended.

use std::collections::HashMap;

use super::super::placement::LocationRun;
use super::dual::{CoverDual, DualBound};
use super::feasibility::Feasibility;
use super::instance::Cover;
use super::proof::{Proof, ROWS_FOR_CUTS, StagePremise, Subproblem};
use super::search::ROOT_ROUNDS;
use super::separation::separate;
use super::sets::Sets;
use super::swaps::WeightingSearch;
use crate::Result;
use crate::engine::Role;
use crate::tolerance::STEP_TOLERANCE;

/// Local search gets the work of these many passes over the matrix for each node of the proof.
const PASSES_PER_NODE: u64 = 20;
/// It gets fewer once it has failed for the effort of these many nodes, as there is likely no
/// cover.
const EARLY_EFFORT: u64 = 64;
const LATE_PASSES_PER_NODE: u64 = 12;
/// For each column of slack beyond this that the LP leaves, a proof takes many times as long. These
/// many times fewer nodes are then searched, up to a limit, and local search has their time.
const PROVABLE_SLACK: f64 = 2.5;
const THINNING_PER_SLACK: f64 = 4.0;
const MOST_THINNING: f64 = 32.0;
/// With fewer rows, nodes are quick and local search soon has found what there is.
const ROWS_FOR_THINNING: usize = 600;
/// A node takes about as long as these many passes.
const NODE_IN_PASSES: u64 = 200;
/// Where the LP leaves less of the budget than this, the proof starts at once and finds its own cuts.
const SLACK_FOR_EARLY_CUTS: f64 = 0.9;
/// The rounds of cuts before the proof end when these many have closed less than this part of the
/// slack.
const TAILING_OFF: (usize, f64) = (4, 0.02);
/// Each is followed by at most these many rounds of dual updates.
const ROUNDS_AFTER_CUTS: usize = 8;
/// It looks at the limits, and at the other threads' success, after this much work.
const WORK_PER_STINT: u64 = 2_000_000;
/// The LP's smaller values are merged before it is passed on.
const LEAST_VALUE: f64 = 0.06;
/// An LP that is solved for its own sake ends within this part of its value.
const LP_ACCURACY: f64 = 0.008;
/// A guess is not backed by a proof, so it gets these many passes.
const GUESS_PASSES: u64 = 100;

pub(in super::super) struct Relaxation<C> {
    /// The columns that the LP uses, with their values.
    pub(in super::super) values: Vec<(C, f64)>,
    /// The part of the budget that it leaves.
    pub(in super::super) slack: f64,
}

pub(in super::super) struct CoverSolver {
    subproblem: Subproblem,
    /// No cover has fewer columns.
    least_size: usize,
    /// For each row's name, a number that it shares with those that one column covered last time.
    groups: HashMap<u32, Option<u32>>,
    /// The LP's estimate at first and after each round of cuts. None once these have ended.
    estimates: Option<Vec<f64>>,
    /// The columns of the budget that the LP leaves, as far as it is known.
    slack: f64,
    /// Whether the rows are in their final order.
    is_ordered: bool,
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
        // A proof rests on the order of the rows, and that of a small cover may come before any LP.
        let is_ordered = cover.row_count() < ROWS_FOR_CUTS;
        let subproblem = Subproblem { cover, budget: 0, solved: Vec::new() };
        (Self { least_size, is_ordered, ..Self::resumed(subproblem, 0) }, kept)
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
        self.groups =
            self.subproblem.cover.row_names.iter().map(|&row| (row, group(row))).collect();
        self.estimates = (self.subproblem.cover.row_count() >= ROWS_FOR_CUTS).then(Vec::new);
        self.slack = 0.0;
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
        Self {
            subproblem,
            least_size: 0,
            groups: HashMap::new(),
            // Its open nodes rest on the cover as it is.
            estimates: None,
            slack: 0.0,
            is_ordered: true,
            seed,
            spent: EARLY_EFFORT,
            swaps: Vec::new(),
            proof: None,
        }
    }

    /// A cover, if a short local search finds one.
    pub(in super::super) fn guess(&mut self, run: &mut LocationRun<'_>) -> Option<Vec<u32>> {
        if self.is_infeasible() { None } else { self.search(GUESS_PASSES, run) }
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
            let is_large = self.subproblem.cover.row_count() >= ROWS_FOR_THINNING;
            let excess = if is_large { self.slack - PROVABLE_SLACK } else { 0.0 };
            let thinning = THINNING_PER_SLACK.powf(excess).clamp(1.0, MOST_THINNING);
            let nodes = if self.proof.is_some() && !run.is_share() {
                (turn as f64 / thinning).ceil() as u64
            } else {
                turn
            }
            .min(turn);
            let per_node =
                if self.spent > EARLY_EFFORT { LATE_PASSES_PER_NODE } else { PASSES_PER_NODE };
            let passes = turn
                .saturating_mul(per_node)
                .saturating_add((turn - nodes).saturating_mul(NODE_IN_PASSES));
            let found = self.search(passes, run);
            if let Some(names) = found.clone().filter(|_| !run.is_share()) {
                return Ok(Feasibility::Covered(names));
            }
            let turn = nodes - self.cut(nodes, run);
            if self.is_infeasible() {
                return Ok(Feasibility::Infeasible);
            }
            if turn == 0 {
                // The LP has not ruled a cover out, so one is worth a longer look.
                if let Some(names) = (self.spent == 1).then(|| self.guess(run)).flatten() {
                    return Ok(Feasibility::Covered(names));
                }
                continue;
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

    fn search(&mut self, passes: u64, run: &mut LocationRun<'_>) -> Option<Vec<u32>> {
        if self.subproblem.cover.row_count() == 0 {
            return Some(self.subproblem.cover.chosen.clone());
        }
        run.measure(
            (Role::Heuristic, "swaps"),
            |run| self.swap(passes, run),
            |found| found.iter().len(),
        )
    }

    fn swap(&mut self, passes: u64, run: &mut LocationRun<'_>) -> Option<Vec<u32>> {
        let Subproblem { cover, budget, .. } = &self.subproblem;
        let is_first = self.swaps.is_empty();
        if is_first {
            let group = |&row: &u32| self.groups.get(&cover.row_names[row as usize]);
            let mut rows: Vec<u32> = (0..cover.row_count() as u32).collect();
            rows.sort_by_cached_key(group);
            let mut groups: Vec<_> =
                rows.chunk_by(|a, b| group(a) == group(b)).map(Vec::from).collect();
            groups.sort_by_key(|rows| std::cmp::Reverse(rows.len()));
            let size = budget - cover.chosen.len();
            self.swaps.push(WeightingSearch::new(&cover.columns, size, &groups, self.seed));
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

    /// Takes up to these many rounds of cuts, until they tail off. Returns their number.
    fn cut(&mut self, most: u64, run: &mut LocationRun<'_>) -> u64 {
        let mut rounds = 0;
        while let Some(mut estimates) = self.estimates.take_if(|_| rounds < most) {
            let (cover, role) = (&mut self.subproblem.cover, (Role::Separator, "mod-k"));
            let is_first = estimates.is_empty();
            if estimates.len() == 1 && self.slack < SLACK_FOR_EARLY_CUTS {
                break;
            }
            if !is_first && run.measure(role, |_| separate(cover), |&added| added) == 0 {
                break;
            }
            rounds += 1;
            estimates
                .push(self.solve_lp(if is_first { ROOT_ROUNDS } else { ROUNDS_AFTER_CUTS }, run));
            let (span, part) = TAILING_OFF;
            let has_tailed_off = estimates.len() > span + 1 && {
                let gain = estimates[estimates.len() - 1] - estimates[estimates.len() - 1 - span];
                gain < part * self.slack
            };
            if !(has_tailed_off || self.is_infeasible() || run.should_stop()) {
                self.estimates = Some(estimates);
            }
        }
        rounds
    }

    /// Takes up to these many rounds of dual updates, while they may rule out a cover. Returns the
    /// LP's estimate.
    fn solve_lp(&mut self, rounds: usize, run: &mut LocationRun<'_>) -> f64 {
        let is_settled = |own: &DualBound, budget: usize| {
            own.bound > budget as f64 + STEP_TOLERANCE || own.has_converged(budget)
        };
        self.solve_lp_until(rounds, is_settled, run);
        self.subproblem.budget as f64 - self.slack
    }

    /// Raises the least size, and sets the slack. Returns the bound before it is rounded up.
    fn solve_lp_until(
        &mut self,
        rounds: usize,
        is_done: impl Fn(&DualBound, usize) -> bool,
        run: &mut LocationRun<'_>,
    ) -> f64 {
        let solve = |run: &mut LocationRun<'_>| {
            let (cover, mut dual) = (&mut self.subproblem.cover, CoverDual::default());
            if !std::mem::replace(&mut self.is_ordered, true) {
                cover.order_rows();
                self.swaps.clear();
            }
            let (chosen, mut bound) = (cover.chosen.len(), 0.0_f64);
            let budget = self.subproblem.budget.saturating_sub(chosen).max(1);
            dual.start(cover, budget);
            for _ in (0..rounds).take_while(|_| !run.should_stop()) {
                let dual_bound = dual.round(cover, budget);
                bound = bound.max(dual_bound.bound);
                if is_done(&dual_bound, budget) {
                    break;
                }
            }
            self.least_size =
                self.least_size.max(chosen + (bound - STEP_TOLERANCE).ceil() as usize);
            self.slack = budget as f64 - dual.estimate();
            (chosen as f64 + bound, self.is_infeasible())
        };
        run.measure((Role::Bounder, "row-prices"), solve, |&(_, is_closed)| is_closed.into()).0
    }

    /// The number of entries in the reduced matrix.
    pub(in super::super) fn size(&self) -> usize {
        self.subproblem.cover.columns.size()
    }

    /// The columns that the latest LP uses, with their values. Small values are merged, if
    /// that is asked for.
    pub(in super::super) fn values(&self, merges: bool) -> Vec<(u32, f64)> {
        let cover = &self.subproblem.cover;
        let values = if merges { cover.merged_values(LEAST_VALUE) } else { cover.values.clone() };
        let used = cover.column_names.iter().copied().zip(values);
        let chosen = cover.chosen.iter().map(|&name| (name, 1.0));
        used.filter(|&(_, value)| value > 0.0).chain(chosen).collect()
    }

    /// A bound on the size of a cover that is near the LP's value, even if that is beyond the budget.
    pub(in super::super) fn lp_bound(&mut self, run: &mut LocationRun<'_>) -> f64 {
        if self.least_size == usize::MAX || self.subproblem.cover.row_count() == 0 {
            return self.least_size as f64;
        }
        let is_close =
            |own: &DualBound, _| (own.estimate - own.bound).abs() < LP_ACCURACY * own.bound;
        self.solve_lp_until(ROOT_ROUNDS, is_close, run)
    }

    /// Solves the cover's LP roughly, and returns the part of the budget that it leaves. None if it
    /// rules out a cover.
    pub(in super::super) fn relax(&mut self, run: &mut LocationRun<'_>) -> Option<f64> {
        let mut slack = f64::INFINITY;
        if !self.is_infeasible() && self.subproblem.cover.row_count() > 0 {
            let estimate = self.solve_lp(ROOT_ROUNDS, run);
            self.estimates.iter_mut().for_each(|estimates| *estimates = vec![estimate]);
            slack =
                self.slack / (self.subproblem.budget - self.subproblem.cover.chosen.len()) as f64;
        }
        (!self.is_infeasible()).then_some(slack)
    }
}
