//! Snapshots of a running search, and what the caller is shown of its solutions.

use std::time::Duration;

use spanwright::engine::{Problem, Search, Snapshot, Toolkit};
use spanwright::{Error, Status, Stop};

use crate::knapsack::{Knapsack, LeftSoFar, NextItem, run};
use crate::on_threads;

#[test]
fn a_snapshot_taken_while_workers_hold_nodes_leads_to_the_optimum() {
    let mut unsolved = 0;
    for seed in 0.. {
        let (problem, mut taken) = (Knapsack::random(seed, 26), Vec::new());
        let mut settings = on_threads(1 + seed as usize % 3);
        settings.deterministic = seed % 4 == 3;
        // With no heuristic the optimum is found late, so a lost node would show.
        let keep = |snapshot: Snapshot| {
            if snapshot.open_nodes() > 0 && snapshot.objective() != Some(problem.optimum()) {
                taken.push(serde_json::to_string(&snapshot).unwrap());
                settings.cancel.cancel();
            }
            Ok(())
        };
        let search = Search::new(&problem, &settings).on_snapshot(Duration::from_millis(1), keep);
        search.run(|_| Ok(Toolkit::new(LeftSoFar, NextItem))).unwrap();
        let Some(stored) = taken.first() else { continue };
        let snapshot: Snapshot = serde_json::from_str(stored).unwrap();
        assert!(snapshot.bound().is_none_or(|bound| bound <= problem.optimum()), "seed {seed}");
        let (settings, rest) = (on_threads(2), |_| Ok(Toolkit::new(LeftSoFar, NextItem)));
        let end = Search::new(&problem, &settings).restore(snapshot).run(rest).unwrap();
        assert_eq!((end.status, end.objective), (Status::Optimal, Some(problem.optimum())));
        unsolved += 1;
        if unsolved == 6 {
            break;
        }
    }
}

#[test]
fn snapshots_do_not_change_the_course_of_a_search() {
    let (problem, settings) = (Knapsack::random(3, 20), on_threads(1));
    let plain = run(Search::new(&problem, &settings));
    let watched = run(Search::new(&problem, &settings).on_snapshot(Duration::ZERO, |_| Ok(())));
    assert_eq!(
        (plain.statistics.nodes, plain.solutions),
        (watched.statistics.nodes, watched.solutions)
    );
}

#[test]
fn a_used_budget_still_bounds_a_node_and_keeps_the_rest() {
    let (problem, settings, mut last) = (Knapsack::random(1, 200), on_threads(2), None);
    let search = Search::new(&problem, &settings).budget(Duration::ZERO);
    let outcome = run(search.on_snapshot(Duration::MAX, |end| {
        last = Some(end);
        Ok(())
    }));
    assert!(outcome.stopped_by == Some(Stop::Time) && outcome.statistics.nodes > 0);
    let last = last.unwrap();
    assert_eq!((last.open_nodes(), last.bound()), (outcome.open_nodes.len(), outcome.bound));
}

#[test]
fn the_solutions_shown_improve_down_to_the_optimum() {
    let (problem, settings, mut shown) = (Knapsack::random(2, 18), on_threads(2), Vec::new());
    run(Search::new(&problem, &settings).on_solution(|parts| {
        shown.push(problem.evaluate(parts[0]).unwrap());
        Ok(())
    }));
    assert!(shown.is_sorted_by(|a, b| a > b) && shown.last() == Some(&problem.optimum()));
}

#[test]
fn an_error_in_a_callback_ends_the_search_and_a_foreign_snapshot_is_refused() {
    let (parts, settings) = ([1, 2].map(|seed| Knapsack::random(seed, 200)), on_threads(2));
    let (equip, mut last) = (|_| Ok(Toolkit::new(LeftSoFar, NextItem)), None);
    let failed = Search::sum(&parts, 0.0, &settings).on_snapshot(Duration::ZERO, |snapshot| {
        last = Some(snapshot);
        Err(Error::Invalid("the disk is full".into()))
    });
    assert_eq!(failed.run(equip).err().unwrap().to_string(), "the disk is full");
    let foreign = Search::new(&parts[0], &settings).restore(last.unwrap()).run(equip);
    assert!(foreign.err().unwrap().to_string().contains("another problem"));
}
