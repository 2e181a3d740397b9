//! Starts, observers, checkpoints and plug-ins on a program.

use std::ops::ControlFlow;
use std::time::Duration;

use spanwright::engine::Event;
use spanwright::milp::{Column, Milp, Row, Sense};
use spanwright::plugins::{Branch, Plugins};
use spanwright::{Checkpoint, Error, Hooks, Start, Status};

use crate::wide::{Knapsacks, Tour};
use crate::{effect, lazily, threads};

/// Its optimum is 24, at (0, 1, 1, 1) and with the constant.
fn knapsack() -> Milp {
    let mut milp = Milp::new(Sense::Maximise);
    for profit in [8.0, 11.0, 6.0, 4.0] {
        milp.add_column(Column::binary(profit));
    }
    milp.add_constant(3.0);
    milp.add_row(Row::at_most([5.0, 7.0, 4.0, 3.0].into_iter().enumerate(), 14.0));
    milp.cuts([])
}

#[test]
fn a_maximum_is_shown_in_its_own_sense() {
    let (mut values, mut events) = (Vec::new(), Vec::new());
    let mut observer = |event: &Event| {
        events.push(event.clone());
        ControlFlow::Continue(())
    };
    let hooks = Hooks::new()
        .start(Start::values(vec![1.0, 0.0, 0.0, 1e-9]))
        .on_incumbent(|_, value| values.push(value))
        .observer(&mut observer);
    assert_eq!(knapsack().solve_with(&threads(1), hooks).unwrap().objective, Some(24.0));
    assert!(values.is_sorted() && values[0] == 11.0 && values.last() == Some(&24.0), "{values:?}");
    assert!(matches!(events.last(), Some(Event::Progress(own)) if own.bound == Some(24.0)));

    let mut settings = threads(1);
    settings.node_limit = Some(1);
    let hooks = Hooks::new().start(Start::values(vec![1.0, 0.0, 0.0, 0.0]));
    let report = knapsack().solve_with(&settings, hooks).unwrap();
    let bound = report.bound.unwrap();
    assert!((24.0..=25.0).contains(&bound) && report.gap() == Some((bound - 11.0) / bound));
}

#[test]
fn a_start_that_is_no_solution_is_refused_with_the_cause() {
    for (start, cause) in [
        (Start::values(vec![1.0]), "it has 1 values"),
        (Start::values(vec![1.0; 4]), "it violates row 0 by 5"),
        (Start::values(vec![0.5, 0.0, 0.0, 0.0]), "column 0 is 0.5, and must be whole"),
        (Start::values(vec![0.0, 0.0, 1.0, 1.0]), "a lazy row"),
        (Start::tree([(0, 1)]), "a value for each column"),
    ] {
        let hooks = lazily(vec![Row::at_most([(2, 1.0), (3, 1.0)], 1.0)]).start(start);
        let error = knapsack().solve_with(&threads(1), hooks).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn a_search_that_is_resumed_after_every_few_nodes_ends_at_the_optimum() {
    let mut resumed_trees = 0;
    for seed in 0..12 {
        let Knapsacks { milp, lazy, optimum } = Knapsacks::random(seed, 40, true);
        let milp = milp.cuts([]);
        let (mut settings, mut saved) = (threads(1), None::<Vec<u8>>);
        settings.node_limit = Some(10);
        let report = loop {
            let mut hooks = lazily(lazy.clone());
            if let Some(bytes) = saved.take() {
                let checkpoint = Checkpoint::from_bytes(&bytes).unwrap();
                resumed_trees += usize::from(checkpoint.open_nodes() > 1);
                assert!(checkpoint.nodes() < 5000);
                hooks = hooks.resume(checkpoint);
            }
            let keep = |checkpoint: &Checkpoint| saved = Some(checkpoint.to_bytes().unwrap());
            let report =
                milp.solve_with(&settings, hooks.on_checkpoint(Duration::MAX, keep)).unwrap();
            assert!(report.notes.is_empty() && report.bound >= Some(optimum), "{report:?}");
            if report.stopped_by.is_none() {
                break report;
            }
        };
        assert_eq!((report.status, report.objective), (Status::Optimal, Some(optimum)));
        let hooks = Hooks::new().resume(Checkpoint::from_bytes(&saved.unwrap()).unwrap());
        assert!(matches!(knapsack().solve_with(&threads(1), hooks), Err(Error::Checkpoint(_))));
    }
    assert!(resumed_trees > 3, "{resumed_trees}");
}

#[test]
fn plug_ins_keep_the_program_s_columns_through_restarts() {
    let (mut restarts, mut children) = (0, 0);
    for seed in 0..12 {
        let tour = Tour::random(seed, 13, 4);
        let known = tour.milp.solve_with(&threads(1), tour.hooks()).unwrap().solution.unwrap();
        let columns = known.values.len();
        let plugins =
            tour.plugins.clone().known_optimum(known.values).branching("last", move |node| {
                assert_eq!((node.values().len(), node.reduced_costs().len()), (columns, columns));
                let Some(&column) = node.candidates().last() else { return Ok(None) };
                node.strong_branch(column, 10)?;
                Ok(Some(Branch::Variable(column)))
            });
        let milp = tour.milp.cuts([]);
        let report = milp.solve_with(&threads(2), Hooks::new().plugins(plugins)).unwrap();
        assert_eq!((report.status, report.objective), (Status::Optimal, Some(tour.optimum)));
        restarts += effect(&report, "restart");
        children += effect(&report, "last");
    }
    assert!(restarts > 0 && children > 0, "{restarts} {children}");
}

#[test]
fn a_deterministic_search_repeats_itself() {
    let Knapsacks { milp, lazy, .. } = Knapsacks::random(1, 100, true);
    let (milp, mut settings) = (milp.cuts([]), threads(2));
    settings.deterministic = true;
    let [first, second] = [0; 2].map(|_| milp.solve_with(&settings, lazily(lazy.clone())).unwrap());
    assert!(first.statistics.nodes > 10);
    assert_eq!(
        (first.statistics.nodes, first.solution),
        (second.statistics.nodes, second.solution)
    );
}

#[test]
fn an_error_in_a_lazy_function_ends_the_search() {
    let plugins = Plugins::new().lazy("broken", |_| Err("no licence".into()));
    let error = knapsack().solve_with(&threads(2), Hooks::new().plugins(plugins)).unwrap_err();
    assert!(matches!(error, Error::Callback { .. }), "{error}");
}
