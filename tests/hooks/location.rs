//! The location problems, by each of their methods.

use std::time::Duration;

use rand::RngExt;
use spanwright::problems::location::{Facility, MedianMethod, Placement};
use spanwright::{
    Center, Checkpoint, Cover, Edge, Hooks, MaxCover, Median, Network, Start, Status,
};

use crate::checks::{Checks, Coverage};
use crate::support::{on_threads, seeded};
use crate::trees::{plane, sparse};

fn as_start(placement: &Placement) -> Start {
    Start::facilities(placement.facilities.clone())
}

/// Groups of vertices, far from each other. Within one, every pair has an edge of a random length.
pub(crate) fn tangles(seed: u64, groups: usize, size: usize) -> Network {
    let random = &mut seeded(seed);
    let pairs = (0..groups * size).flat_map(|u| (u / size * size..u).map(move |v| (u, v)));
    let edges = pairs.map(|(u, v)| (u, v, random.random_range(1000..2000).into()));
    Network::new(groups * size, edges).unwrap()
}

fn check_center(problem: &Center<'_>, seed: u64, coverage: &mut Coverage) {
    Checks::run(&|settings, hooks| problem.solve_with(settings, hooks), as_start, seed, coverage);
}

fn check_cover(problem: &Cover<'_>, seed: u64, coverage: &mut Coverage) {
    Checks::run(&|settings, hooks| problem.solve_with(settings, hooks), as_start, seed, coverage);
}

#[test]
fn vertex_center_searches_can_be_watched_started_resumed_and_split() {
    // Two groups make a cover of two parts.
    for groups in [1, 2] {
        Coverage::reach(5, |seed, coverage| {
            let network = tangles(seed, groups, 80);
            let problem = Center::new(&network, 7 * groups).vertex_only(true);
            check_center(&problem.fixed(0..seed as usize % 2), seed, coverage);
        });
    }
}

#[test]
fn absolute_center_searches_can_be_watched_started_resumed_and_split() {
    Coverage::reach(6, |seed, coverage| {
        let network = sparse(seed, 98, 450);
        let demands = (0..98).map(|vertex| 1.0 + (vertex * (seed % 2)) as f64 / 300.0);
        check_center(&Center::new(&network, 8).demands(demands), seed, coverage);
    });
}

#[test]
fn centers_of_trees_and_of_points_can_be_watched_started_and_resumed() {
    for seed in 0..6 {
        for network in [sparse(seed, 60, 0), plane(seed, 150)] {
            check_center(&Center::new(&network, 9), seed, &mut Coverage::default());
        }
    }
}

#[test]
fn cover_searches_can_be_watched_started_resumed_and_split() {
    for groups in [1, 2] {
        Coverage::reach(2, |seed, coverage| {
            let network = tangles(seed, groups, 64);
            let problem = Cover::new(&network, 1200.0).vertex_only(true);
            check_cover(&problem.fixed(0..seed as usize % 2), seed, coverage);
        });
    }
    for seed in 0..3 {
        check_cover(&Cover::new(&sparse(seed, 80, 300), 13.0), seed, &mut Coverage::default());
    }
}

#[test]
fn weighted_cover_searches_can_be_watched_started_resumed_and_split() {
    Coverage::reach(2, |seed, coverage| {
        let groups = 1 + seed as usize % 2;
        let network = tangles(seed, groups, 50);
        let costs = (0..50 * groups).map(|vertex| 10.0 + (vertex % 7) as f64 / 4.0);
        check_cover(&Cover::new(&network, 1200.0).opening_costs(costs).fixed([3]), seed, coverage);
    });
}

#[test]
fn maximal_cover_searches_can_be_watched_started_resumed_and_split() {
    for &method in MedianMethod::ALL {
        Coverage::reach(2, |seed, coverage| {
            let network = tangles(seed, 1, 40);
            let problem = MaxCover::new(&network, 1200.0, 5).method(method);
            let problem = problem.fixed(0..seed as usize % 2);
            let solve = |settings: &_, hooks: Hooks<'_, _>| problem.solve_with(settings, hooks);
            Checks::run(&solve, as_start, seed, coverage);
        });
    }
}

#[test]
fn median_searches_can_be_watched_started_resumed_and_split() {
    for &method in MedianMethod::ALL {
        Coverage::reach(8, |seed, coverage| {
            let network = tangles(seed, 1, 40);
            let problem = Median::new(&network, 5).method(method).fixed(0..seed as usize % 2);
            let solve = |settings: &_, hooks: Hooks<'_, _>| problem.solve_with(settings, hooks);
            Checks::run(&solve, as_start, seed, coverage);
        });
    }
}

#[test]
fn median_searches_with_opening_costs_can_be_watched_started_resumed_and_split() {
    for &method in MedianMethod::ALL {
        Coverage::reach(8, |seed, coverage| {
            let network = tangles(seed, 1, 40);
            let costs = (0..40).map(|vertex| 1900.0 + f64::from(vertex) / 2.0);
            let problem = match seed % 4 < 2 {
                true => Median::with_opening_costs(&network, costs),
                false => Median::new(&network, 4).opening_costs(costs),
            };
            let problem = problem.method(method).fixed(0..seed as usize % 2);
            let solve = |settings: &_, hooks: Hooks<'_, _>| problem.solve_with(settings, hooks);
            Checks::run(&solve, as_start, seed, coverage);
        });
    }
}

#[test]
fn a_better_start_ends_the_trial_of_a_checkpoint_without_a_note() {
    let is_overtaken = |seed| {
        let network = tangles(seed, 1, 80);
        let problem = Center::new(&network, 7).vertex_only(true);
        let best = problem.solve(&on_threads(1)).unwrap();
        let stopped_after = |nodes| {
            let (mut settings, mut last) = (on_threads(1), None);
            settings.node_limit = Some(nodes);
            let hooks = Hooks::new().on_checkpoint(Duration::MAX, |end| last = Some(end.clone()));
            problem.solve_with(&settings, hooks).unwrap();
            last.unwrap()
        };
        let is_behind = |now: &Checkpoint| now.open_nodes() > 0 && now.objective() > best.objective;
        let Some(checkpoint) = [2, 5, 12, 30].map(stopped_after).into_iter().find(is_behind) else {
            return false;
        };
        let hooks = Hooks::new().resume(checkpoint).start(as_start(&best.solution.unwrap()));
        let report = problem.solve_with(&on_threads(1), hooks).unwrap();
        assert_eq!((report.status, report.objective), (Status::Optimal, best.objective));
        assert!(report.notes.is_empty());
        true
    };
    // Local search most often has the optimum before a proof begins. With the first seed it has not.
    assert!((97..400).any(is_overtaken));
}

#[test]
fn facilities_that_solve_nothing_are_refused_with_their_fault() {
    let network = Network::new(5, [(0, 1, 2.0), (1, 2, 2.0), (3, 4, 2.0)]).unwrap();
    let at = |vertices: &[usize]| Start::facilities(vertices.iter().map(|&v| Facility::Vertex(v)));
    let inside =
        |offset| Start::facilities([Facility::OnEdge { edge: Edge::new(3, 4, 2.0), offset }]);
    let median = Median::new(&network, 2).fixed([0]).sites([1, 3]);
    let center = Center::new(&network, 2).fixed([0]).sites([1, 3]);
    for (start, fault) in [
        (at(&[1, 3]), "3 facilities, and at most 2"),
        (at(&[4]), r#""4" is no site"#),
        (at(&[0, 1]), r#""3" reaches no facility"#),
        (at(&[9]), "no vertex 9"),
        (inside(1.0), r#"inside the edge "3"-"4""#),
        (inside(f64::NAN), "not within the edge"),
        (Start::tree([]), "needs facilities"),
    ] {
        let hooks = || Hooks::new().start(start.clone());
        let settings = &on_threads(1);
        for result in [median.solve_with(settings, hooks()), center.solve_with(settings, hooks())] {
            let message = result.unwrap_err().to_string();
            assert!(message.contains(fault), "{message}");
        }
    }
    for start in [at(&[3]), at(&[3, 0, 3]), inside(0.0)] {
        let report = median.solve_with(&on_threads(1), Hooks::new().start(start)).unwrap();
        assert_eq!(report.objective, Some(8.0));
    }
}
