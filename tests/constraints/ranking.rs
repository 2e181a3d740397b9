//! The K best trees against a sorted list of all trees.

use rand::RngExt;
use spanwright::{Checkpoint, Dispatcher, Network, Status};

use crate::families::{Course, Family, Outcome};
use crate::mixes::{self, Mix, all_trees};
use crate::support::{on_threads, seeded};

struct Case {
    family: Family,
    network: Network,
    mix: Mix,
    wanted: usize,
    /// The values of all solutions, in rising order.
    values: Vec<f64>,
}

impl Case {
    fn new(seed: u64) -> Self {
        let random = &mut seeded(seed);
        let (size, extra) = (random.random_range(2..8), random.random_range(0..8));
        let network = mixes::network(random, size, extra);
        let trees = all_trees(&network);
        let mix = match random.random_ratio(1, 3) {
            true => Mix::default(),
            false => Mix::random(random, &network, &trees),
        };
        let family = Family::ALL[seed as usize % Family::ALL.len()];
        Self::of(family, network, mix, random.random_range(2..12))
    }

    fn of(family: Family, network: Network, mix: Mix, wanted: usize) -> Self {
        let allowed = all_trees(&network).into_iter().filter(|tree| mix.allows(&network, tree));
        let mut values: Vec<f64> = allowed.filter_map(|own| family.value(&network, &own)).collect();
        values.sort_by(f64::total_cmp);
        Self { family, network, mix, wanted, values }
    }

    fn solve(&self, course: Course) -> Outcome {
        self.family.solve(&self.network, &self.mix, self.wanted, course)
    }

    /// The trees are solutions, distinct and in order, and each proven one has its true place.
    fn assert_true(&self, outcome: &Outcome) {
        let context = format!("{:?} {:?} {:?} {outcome:?}", self.family, self.network, self.mix);
        let is_close = |a: f64, b: f64| (a - b).abs() < 1e-6;
        for (place, (tree, value, is_proven)) in outcome.trees.iter().enumerate() {
            assert!(self.mix.allows(&self.network, tree), "{context}");
            assert!(is_close(self.family.value(&self.network, tree).unwrap(), *value), "{context}");
            assert!(!is_proven || is_close(self.values[place], *value), "{context}");
            let earlier = &outcome.trees[..place];
            assert!(earlier.iter().all(|own| own.0 != *tree && own.1 <= *value), "{context}");
        }
        if matches!(outcome.status, Status::Optimal | Status::Infeasible) {
            assert_eq!(outcome.trees.len(), self.wanted.min(self.values.len()), "{context}");
            assert!(outcome.trees.iter().all(|own| own.2), "{context}");
        }
    }

    fn assert_complete(&self, outcome: &Outcome) {
        let status = if self.values.is_empty() { Status::Infeasible } else { Status::Optimal };
        assert_eq!(outcome.status, status, "{:?} {:?} {:?}", self.family, self.network, self.mix);
        assert!(outcome.checkpoint.is_finished());
        self.assert_true(outcome);
    }
}

fn course(resume: Option<Checkpoint>, is_brief: bool) -> Course {
    Course { settings: on_threads(1), resume, is_brief }
}

#[test]
fn the_best_trees_are_the_first_of_all_trees_in_order() {
    let (mut full, mut short) = (0, 0);
    for seed in 0..1000 {
        let case = Case::new(seed);
        let settings = on_threads(1 + seed as usize % 2);
        case.assert_complete(&case.solve(Course { settings, ..Course::default() }));
        full += usize::from(case.values.len() > case.wanted);
        short += usize::from((1..case.wanted).contains(&case.values.len()));
    }
    assert!(full > 200 && short > 200, "{full} lists were cut, and {short} ran out of trees");
}

#[test]
fn a_list_that_is_stopped_again_and_again_is_true_each_time_and_gets_complete() {
    let mut stops = 0;
    for seed in 0..150 {
        let case = Case::new(seed);
        let mut outcome = case.solve(course(None, true));
        while !outcome.checkpoint.is_finished() {
            case.assert_true(&outcome);
            assert!(matches!(outcome.status, Status::Feasible | Status::Unknown));
            outcome = case.solve(course(Some(outcome.checkpoint), true));
            stops += 1;
            assert!(stops < 100_000, "seed {seed} does not get ahead");
        }
        case.assert_complete(&outcome);
        case.assert_complete(&case.solve(course(Some(outcome.checkpoint), false)));
    }
    assert!(stops > 300, "only {stops} runs were stopped");
}

fn dispatched(case: &Case, first: Checkpoint) -> Outcome {
    let mut dispatcher = Dispatcher::new(first).unwrap();
    while !dispatcher.is_finished() {
        let units: Vec<_> = std::iter::from_fn(|| dispatcher.take(2)).take(2).collect();
        assert!(!units.is_empty());
        for unit in units.into_iter().rev() {
            dispatcher.hand_in(case.solve(course(Some(unit), true)).checkpoint).unwrap();
        }
    }
    case.solve(course(Some(dispatcher.checkpoint()), false))
}

#[test]
fn units_of_work_give_the_same_list() {
    for seed in 200..350 {
        let case = Case::new(seed);
        case.assert_complete(&dispatched(&case, case.solve(course(None, true)).checkpoint));
    }
}

const SAMPLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/constraints/ranking-3.checkpoint");

/// A complete graph on six vertices, with no degree above 2.
fn sample_case() -> Case {
    let pairs = (0..6).flat_map(|v| (0..v).map(move |u| (u, v, ((7 * u + 3 * v * v) % 11) as f64)));
    let mix = Mix { degree_limit: Some(2), ..Mix::default() };
    Case::of(Family::Tree, Network::new(6, pairs).unwrap(), mix, 12)
}

#[test]
fn a_stored_checkpoint_of_a_list_keeps_its_trees_and_leads_to_the_rest() {
    let stored = Checkpoint::from_bytes(&std::fs::read(SAMPLE).unwrap()).unwrap();
    let (case, mut brief) = (sample_case(), course(Some(stored.clone()), false));
    brief.settings.time_limit = Some(std::time::Duration::ZERO);
    let kept = case.solve(brief);
    case.assert_true(&kept);
    assert!((4..12).contains(&kept.trees.iter().filter(|own| own.2).count()), "{kept:?}");
    case.assert_complete(&case.solve(course(Some(stored.clone()), false)));
    case.assert_complete(&dispatched(&case, stored));
}

#[test]
#[ignore = "it writes the sample, which must then stay as it is"]
fn record_the_sample_of_version_3() {
    let case = sample_case();
    let mut outcome = case.solve(course(None, true));
    while outcome.trees.iter().filter(|own| own.2).count() < 5 {
        outcome = case.solve(course(Some(outcome.checkpoint), true));
    }
    assert!(!outcome.checkpoint.is_finished());
    std::fs::write(SAMPLE, outcome.checkpoint.to_bytes().unwrap()).unwrap();
}
