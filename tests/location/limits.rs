use std::ops::ControlFlow;
use std::time::Duration;

use spanwright::engine::{Event, Observer};
use spanwright::problems::location::{MedianMethod, Placement};
use spanwright::{Report, Settings, Status, Stop};

use crate::oracle::{Case, is_close, largest, settings, sum};

type Solver = fn(&Case, &Settings, &mut dyn Observer) -> Report<Placement>;
type Limit = fn(&mut Settings);
type Objective = fn(&[f64]) -> f64;

const SOLVERS: [(Solver, Objective); 3] = [
    (
        |case, settings, observer| {
            case.center(&case.network())
                .solve_with(settings, spanwright::Hooks::new().observer(observer))
                .unwrap()
        },
        largest,
    ),
    (
        |case, settings, observer| {
            case.median(&case.network())
                .solve_with(settings, spanwright::Hooks::new().observer(observer))
                .unwrap()
        },
        sum,
    ),
    (
        |case, settings, observer| {
            case.median(&case.network())
                .method(MedianMethod::Benders)
                .solve_with(settings, spanwright::Hooks::new().observer(observer))
                .unwrap()
        },
        sum,
    ),
];

fn unobserved(_: &Event) -> ControlFlow<()> {
    ControlFlow::Continue(())
}

#[test]
fn a_stopped_run_has_a_solution_a_true_bound_and_its_reason() {
    let stops: [(Stop, Limit); 6] = [
        (Stop::Time, |settings| settings.time_limit = Some(Duration::ZERO)),
        (Stop::Cancelled, |settings| settings.cancel.cancel()),
        (Stop::Memory, |settings| settings.memory_limit = Some(1)),
        (Stop::Nodes, |settings| settings.node_limit = Some(0)),
        (Stop::Nodes, |settings| settings.node_limit = Some(2)),
        (Stop::Gap, |settings| settings.gap = 0.2),
    ];
    for (solve, objective) in SOLVERS {
        let mut stopped = [0; 6];
        for seed in 0..8 {
            let case = Case::plain(seed, 120, 500, 100, 6);
            let optimum = solve(&case, &settings(seed), &mut unobserved).objective.unwrap();
            for ((reason, limit), stopped) in stops.iter().zip(&mut stopped) {
                let mut settings = settings(seed);
                limit(&mut settings);
                let report = solve(&case, &settings, &mut unobserved);
                let value = objective(&case.costs_of(report.solution.as_ref().unwrap()));
                assert!(is_close(value, report.objective.unwrap()));
                assert!(report.bound.unwrap() <= optimum && optimum <= value);
                assert!(report.statistics.nodes <= settings.node_limit.unwrap_or(u64::MAX));
                if report.status != Status::Optimal {
                    assert_eq!(report.stopped_by, Some(*reason));
                    assert!(*reason != Stop::Gap || report.gap().unwrap() <= 0.2);
                    *stopped += 1;
                }
            }
        }
        assert!(!stopped.contains(&0), "{stopped:?}");
    }
}

#[test]
fn the_observer_sees_falling_objectives_and_true_bounds() {
    for (solve, _) in SOLVERS {
        let (mut objectives, mut bounds) = (Vec::new(), Vec::new());
        let mut watch = |event: &Event| {
            match event {
                Event::Incumbent { objective, .. } => objectives.push(*objective),
                Event::Progress(progress) => bounds.extend(progress.bound),
                _ => {}
            }
            ControlFlow::Continue(())
        };
        let optimum =
            solve(&Case::plain(1, 120, 500, 100, 6), &settings(0), &mut watch).objective.unwrap();
        assert!(objectives.is_sorted_by(|a, b| a > b) && objectives.last() == Some(&optimum));
        assert!(!bounds.is_empty() && bounds.iter().all(|&bound| bound <= optimum));
    }
}

#[test]
fn one_seed_gives_one_solution() {
    for ((solve, _), threads) in SOLVERS.into_iter().flat_map(|solver| [(solver, 1), (solver, 3)]) {
        let (case, mut settings) = (Case::plain(2, 120, 500, 100, 6), settings(0));
        settings.threads = Some(threads);
        let [first, second] = [(); 2].map(|()| solve(&case, &settings, &mut unobserved));
        assert_eq!(
            (first.solution, first.statistics.nodes),
            (second.solution, second.statistics.nodes)
        );
    }
}
