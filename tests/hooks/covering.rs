//! The stored checkpoints of the covering problems.

use spanwright::problems::location::Placement;
use spanwright::{Checkpoint, Cover, Hooks, MaxCover, Network, Status};

use crate::checks::Solve;
use crate::support::on_threads;

const SAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cli/samples");

fn network() -> Network {
    spanwright::read(format!("{SAMPLES}/checkpoints-version-1/center.csv")).unwrap()
}

fn assert_resumes(name: &str, optimum: f64, solve: Solve<'_, Placement>) {
    let stored = Checkpoint::load(format!("{SAMPLES}/checkpoints-version-2/{name}.ckpt")).unwrap();
    assert!(stored.open_nodes() > 1);
    let report = solve(&on_threads(1), Hooks::new().resume(stored)).unwrap();
    assert_eq!((report.status, report.objective), (Status::Optimal, Some(optimum)));
    assert_eq!(report.notes, [""; 0]);
}

#[test]
fn a_stored_cover_goes_on_from_its_open_nodes() {
    let network = network();
    let problem = Cover::new(&network, 120.0).vertex_only(true);
    assert_resumes("cover", 7.0, &|settings, hooks| problem.solve_with(settings, hooks));
}

#[test]
fn a_stored_maximal_cover_goes_on_from_its_open_nodes() {
    let network = network();
    let problem = MaxCover::new(&network, 120.0, 5);
    let optimum = problem.solve(&on_threads(1)).unwrap().objective.unwrap();
    assert_resumes("max-cover", optimum, &|settings, hooks| problem.solve_with(settings, hooks));
}

#[test]
fn a_stored_cover_with_opening_costs_goes_on_from_its_open_nodes() {
    let network = network();
    let costs = (0..network.vertex_count()).map(|vertex| 10.0 + (vertex % 3) as f64);
    let problem = Cover::new(&network, 120.0).opening_costs(costs);
    let optimum = problem.solve(&on_threads(1)).unwrap().objective.unwrap();
    assert_resumes("weighted-cover", optimum, &|settings, hooks| {
        problem.solve_with(settings, hooks)
    });
}
