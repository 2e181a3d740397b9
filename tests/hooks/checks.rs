//! What must hold of every problem's hooks.

use std::time::Duration;

use rand::RngExt;
use spanwright::{Checkpoint, Dispatcher, Hooks, Report, Result, Settings, Start, Status};

use crate::support::{is_close, on_threads, seeded};

pub(crate) type Solve<'s, S> = &'s dyn Fn(&Settings, Hooks<'_, S>) -> Result<Report<S>>;

/// How much the checks of some problems had to do, lest they pass for want of a search.
#[derive(Debug, Default)]
pub(crate) struct Coverage {
    /// Checkpoints with several open nodes that were resumed.
    pub(crate) resumed: usize,
    /// Those of them that were taken while the search ran.
    pub(crate) taken_on_the_way: usize,
    /// Units of work that were out at the same time as another.
    pub(crate) shared: usize,
}

/// A run of one thread for these many nodes, and its last checkpoint, which has been through its
/// stored form.
pub(crate) fn stop_after<S>(
    solve: Solve<'_, S>,
    nodes: u64,
    from: Option<Checkpoint>,
) -> Result<(Report<S>, Checkpoint)> {
    let (mut settings, mut last) = (on_threads(1), Vec::new());
    settings.node_limit = Some(nodes);
    let hooks = from.into_iter().fold(Hooks::new(), Hooks::resume);
    let hooks = hooks.on_checkpoint(Duration::MAX, |end| last = end.to_bytes().unwrap());
    Ok((solve(&settings, hooks)?, Checkpoint::from_bytes(&last)?))
}

pub(crate) struct Checks<'s, S> {
    solve: Solve<'s, S>,
    optimum: f64,
    seed: u64,
}

impl<'s, S> Checks<'s, S> {
    /// Runs every check against an unbroken search.
    pub(crate) fn run(
        solve: Solve<'s, S>,
        as_start: fn(&S) -> Start,
        seed: u64,
        coverage: &mut Coverage,
    ) {
        let Some(optimum) = solve(&on_threads(1), Hooks::new()).unwrap().objective else { return };
        let checks = Self { solve, optimum, seed };
        checks.incumbents_improve_and_serve_as_starts(as_start);
        checks.a_search_stopped_again_and_again_ends_at_the_optimum(coverage);
        checks.checkpoints_taken_on_the_way_lead_to_the_optimum(coverage);
        checks.units_of_work_lead_to_the_optimum(coverage);
    }

    fn assert_optimal(&self, report: &Report<S>) {
        let (seed, value) = (self.seed, report.objective.unwrap());
        assert_eq!((report.status, &report.notes[..]), (Status::Optimal, &[][..]), "seed {seed}");
        assert!(is_close(value, self.optimum), "seed {seed}: {value} for {}", self.optimum);
    }

    fn assert_true(&self, bound: Option<f64>) {
        let is_true = |bound| bound <= self.optimum || is_close(bound, self.optimum);
        assert!(bound.is_none_or(is_true), "seed {}: {bound:?} for {}", self.seed, self.optimum);
    }

    /// A run's report and last checkpoint, which has been through its stored form.
    fn work(
        &self,
        settings: &Settings,
        from: Option<Checkpoint>,
        budget: Duration,
    ) -> (Report<S>, Checkpoint) {
        let mut last = Vec::new();
        let mut hooks = Hooks::new().budget(budget);
        if let Some(checkpoint) = from {
            hooks = hooks.resume(checkpoint);
        }
        let hooks = hooks.on_checkpoint(Duration::MAX, |end| last = end.to_bytes().unwrap());
        let report = (self.solve)(settings, hooks).unwrap();
        self.assert_true(report.bound);
        (report, Checkpoint::from_bytes(&last).unwrap())
    }

    fn settings(&self, round: u64, node_limit: Option<u64>) -> Settings {
        let mut settings = on_threads([1, 2, 3][(self.seed + round) as usize % 3]);
        (settings.seed, settings.node_limit) = (round, node_limit);
        settings.deterministic = round % 4 == 1;
        settings
    }

    fn incumbents_improve_and_serve_as_starts(&self, as_start: fn(&S) -> Start) {
        let mut seen = Vec::new();
        let hooks = Hooks::new().on_incumbent(|found, value| seen.push((as_start(found), value)));
        self.assert_optimal(&(self.solve)(&self.settings(0, None), hooks).unwrap());
        assert!(seen.is_sorted_by(|a, b| a.1 > b.1), "seed {}", self.seed);
        assert!(is_close(seen.last().unwrap().1, self.optimum), "seed {}", self.seed);
        for (start, value) in [seen.first().unwrap(), seen.last().unwrap()] {
            let stopped = self.settings(1, None);
            stopped.cancel.cancel();
            let found = (self.solve)(&stopped, Hooks::new().start(start.clone())).unwrap();
            assert!(
                found.objective.unwrap() <= *value || is_close(found.objective.unwrap(), *value)
            );
            let hooks = Hooks::new().start(start.clone());
            self.assert_optimal(&(self.solve)(&self.settings(2, None), hooks).unwrap());
        }
    }

    fn a_search_stopped_again_and_again_ends_at_the_optimum(&self, coverage: &mut Coverage) {
        let mut checkpoint: Option<Checkpoint> = None;
        for round in 0.. {
            let settings = self.settings(round, Some(1 + round * round));
            if round % 3 == 2 {
                // A run that ends before it reaches the search must keep the open nodes.
                settings.cancel.cancel();
            }
            let before = checkpoint.as_ref().map(|last| (last.open_nodes(), last.bound()));
            let (report, next) = self.work(&settings, checkpoint, Duration::MAX);
            coverage.resumed += usize::from(before.is_some_and(|(open, _)| open > 1));
            if next.is_finished() {
                self.assert_optimal(&report);
                return self.assert_optimal(&self.work(&settings, Some(next), Duration::MAX).0);
            }
            assert!(before.is_none_or(|(_, bound)| bound <= next.bound()), "seed {}", self.seed);
            assert!(report.notes.is_empty(), "seed {}: {:?}", self.seed, report.notes);
            checkpoint = Some(next);
        }
    }

    fn checkpoints_taken_on_the_way_lead_to_the_optimum(&self, coverage: &mut Coverage) {
        let mut taken = Vec::new();
        let hooks = Hooks::new().on_checkpoint(Duration::ZERO, |now| taken.push(now.clone()));
        self.assert_optimal(&(self.solve)(&self.settings(self.seed, None), hooks).unwrap());
        taken.iter().for_each(|checkpoint| self.assert_true(checkpoint.bound()));
        taken.retain(|checkpoint| checkpoint.open_nodes() > 0);
        for checkpoint in taken.iter().step_by(1 + taken.len() / 2) {
            coverage.taken_on_the_way += 1;
            let from = Some(checkpoint.clone());
            self.assert_optimal(&self.work(&self.settings(0, None), from, Duration::MAX).0);
        }
    }

    /// Three workers, whose results come in any order, twice, or not at all.
    fn units_of_work_lead_to_the_optimum(&self, coverage: &mut Coverage) {
        let (mut random, mut out) = (seeded(self.seed), Vec::new());
        let first = self.work(&self.settings(0, Some(3)), None, Duration::ZERO).1;
        let mut dispatcher = Dispatcher::new(first).unwrap();
        for round in 0.. {
            while out.len() < 3
                && let Some(unit) = dispatcher.take(3)
            {
                coverage.shared += usize::from(!out.is_empty());
                out.push(unit);
            }
            if dispatcher.is_finished() {
                break;
            }
            let unit = out.swap_remove(random.random_range(0..out.len()));
            let open = dispatcher.open_nodes();
            if round % 5 == 4 {
                dispatcher.recall(&unit);
                assert!(
                    dispatcher.open_nodes() == open && open == dispatcher.checkpoint().open_nodes()
                );
                continue;
            }
            let (is_share, settings) =
                (unit.open_nodes() > 0, self.settings(round, Some(1 + round * round)));
            let (report, result) = self.work(&settings, Some(unit), Duration::from_millis(round));
            assert!(!is_share || report.status == Status::Feasible, "seed {}", self.seed);
            dispatcher.hand_in(result.clone()).unwrap();
            dispatcher.hand_in(result).unwrap();
            self.assert_true(dispatcher.bound());
            if round == 3 {
                let from = Some(dispatcher.checkpoint());
                self.assert_optimal(&self.work(&on_threads(1), from, Duration::MAX).0);
            }
        }
        self.assert_optimal(
            &self.work(&on_threads(1), Some(dispatcher.checkpoint()), Duration::MAX).0,
        );
    }
}

impl Coverage {
    /// Runs `check` for `seeds` seeds, and for more until there were real searches among them. What
    /// a search of several threads leaves open depends on timing, so no fixed number is sure to do.
    pub(crate) fn reach(seeds: u64, mut check: impl FnMut(u64, &mut Self)) {
        let mut own = Self::default();
        for seed in 0..200 {
            if seed >= seeds && own.resumed >= 3 && own.taken_on_the_way >= 1 && own.shared >= 3 {
                return;
            }
            check(seed, &mut own);
        }
        panic!("too few searches had open nodes: {own:?}");
    }
}
