//! What an observer sees of a run of several searches, and what a stopped run still does.

use std::collections::HashSet;
use std::ops::ControlFlow;

use spanwright::engine::{Event, Observer, Role};
use spanwright::problems::location::MedianMethod;
use spanwright::{BoundedDiameter, Center, Error, Hooks, Median, Status, Stop};

use crate::checks::Solve;
use crate::location::tangles;
use crate::methods::solver;
use crate::support::on_threads;
use crate::trees::plane;

/// The ids of the nodes so far.
#[derive(Default)]
struct Tree(HashSet<u64>);

impl Observer for Tree {
    fn observe(&mut self, event: &Event) -> ControlFlow<()> {
        if let Event::Node { id, parent, .. } = *event {
            assert!(parent.is_none_or(|parent| self.0.contains(&parent)) && self.0.insert(id));
        }
        ControlFlow::Continue(())
    }

    fn wants_nodes(&self) -> bool {
        true
    }
}

fn assert_every_node_is_seen<S>(solve: Solve<'_, S>) {
    let mut tree = Tree::default();
    let report = solve(&on_threads(1), Hooks::new().observer(&mut tree)).unwrap();
    assert!(report.statistics.nodes > 2, "{}", report.method);
    assert_eq!(tree.0.len() as u64, report.statistics.nodes, "{}", report.method);
}

#[test]
fn every_node_that_a_result_counts_is_seen_once_and_after_its_parent() {
    let (tangle, points) = (tangles(1, 1, 80), plane(1, 30));
    assert_every_node_is_seen(solver!(Center::new(&tangle, 7).vertex_only(true)));
    assert_every_node_is_seen(solver!(BoundedDiameter::new(&points, 5)));
    let tangle = tangles(1, 1, 50);
    for &method in MedianMethod::ALL {
        assert_every_node_is_seen(solver!(Median::new(&tangle, 6).method(method)));
    }
}

fn assert_no_work_follows_a_stop<S>(solve: Solve<'_, S>) {
    let settings = on_threads(2);
    settings.cancel.cancel();
    let report = solve(&settings, Hooks::new()).unwrap();
    assert_eq!((report.status, report.stopped_by), (Status::Feasible, Some(Stop::Cancelled)));
    let works = report.statistics.plugins.iter().filter(|own| own.role != Role::Reduction);
    assert_eq!((works.count(), report.statistics.nodes), (0, 0), "{}", report.method);
}

#[test]
fn a_stopped_run_checks_its_first_solution_and_calls_no_plug_in() {
    let points = plane(1, 3000);
    assert_no_work_follows_a_stop(solver!(Median::new(&points, 1000)));
    assert_no_work_follows_a_stop(solver!(Center::new(&points, 1000)));
    assert_no_work_follows_a_stop(solver!(BoundedDiameter::new(&points, 6)));
}

#[test]
fn an_observer_that_panics_outside_a_search_is_an_error() {
    let mut observer = |_: &Event| -> ControlFlow<()> { panic!("no more") };
    let hooks = Hooks::new().observer(&mut observer);
    let result = Center::new(&plane(1, 20), 3).solve_with(&on_threads(1), hooks);
    assert!(matches!(result, Err(Error::Plugin(cause)) if cause.contains("no more")));
}
