//! Every method that keeps open nodes, stopped and resumed; and which methods may resume which.

use rand::RngExt;
use spanwright::problems::location::{CenterMethod, MedianMethod};
use spanwright::problems::{branch, diameter, ordered};
use spanwright::{BoundedDiameter, BranchVertices, Center, Checkpoint, Error, Hooks, Median};
use spanwright::{OrderedSpanningTree, Status};

use crate::checks::{Solve, stop_after};
use crate::location::tangles;
use crate::support::{is_close, on_threads, seeded};
use crate::trees::{plane, sparse};

/// A problem's `solve_with`, as a [`Solve`].
macro_rules! solver {
    ($problem:expr) => {
        &|settings: &_, hooks: Hooks<'_, _>| $problem.solve_with(settings, hooks)
    };
}

pub(crate) use solver;

/// Stops `first` early, and has `then` go on in short runs to the optimum of an unbroken one.
/// Returns how many of those resumed several open nodes.
fn relay<S>(first: Solve<'_, S>, then: Solve<'_, S>) -> usize {
    let optimum = first(&on_threads(1), Hooks::new()).unwrap().objective.unwrap();
    let (mut report, mut checkpoint) = stop_after(first, 2, None).unwrap();
    let mut resumed = 0;
    while !checkpoint.is_finished() {
        let bound = checkpoint.bound().unwrap();
        assert!(bound <= optimum || is_close(bound, optimum), "{bound} for {optimum}");
        resumed += usize::from(checkpoint.open_nodes() > 1);
        let nodes = 1 + checkpoint.nodes() / 2;
        (report, checkpoint) = stop_after(then, nodes, Some(checkpoint)).unwrap();
        assert_eq!(report.notes, [""; 0]);
    }
    assert!(report.status == Status::Optimal && is_close(report.objective.unwrap(), optimum));
    resumed
}

/// Tries seeds until several checkpoints with open nodes were resumed.
fn until_covered(name: impl std::fmt::Display, mut check: impl FnMut(u64) -> usize) {
    let mut resumed = 0;
    let is_covered = (0..150).any(|seed| {
        resumed += check(seed);
        resumed >= 4 && seed >= 5
    });
    assert!(is_covered, "{name} resumed {resumed} checkpoints with open nodes");
}

#[test]
fn every_branch_vertex_method_resumes_to_the_optimum() {
    use branch::{Method, Objective};
    for &method in Method::ALL {
        until_covered(method, |seed| {
            let size = if method == Method::BranchAndCut { 70 } else { 14 };
            let (network, random) = (sparse(seed, size, size / 2), &mut seeded(seed));
            let objective = Objective::ALL[seed as usize % 3];
            let mut problem = BranchVertices::new(&network).method(method).objective(objective);
            if objective != Objective::Leaves {
                problem = problem.vertex_costs((0..size).map(|_| random.random_range(1..9).into()));
            }
            if method != Method::Lagrangian {
                problem = problem.cuts([]);
            }
            relay(solver!(problem), solver!(problem))
        });
    }
}

/// The rules keep different optima, so the nodes of one set would not be safe under another.
#[test]
fn a_search_keeps_its_own_reductions_when_it_is_resumed_with_others() {
    use branch::{Objective, Reduce};
    let few = [Reduce::ForcedVertices, Reduce::Blocks];
    for (first, then) in [(Reduce::ALL, &few[..]), (&few[..], Reduce::ALL)] {
        until_covered(first.len(), |seed| {
            let network = sparse(seed, 60, 30);
            let problem = BranchVertices::new(&network).objective(Objective::DegreeSum).cuts([]);
            let [first, then] =
                [first, then].map(|rules| problem.clone().reductions(rules.to_vec()));
            relay(solver!(first), solver!(then))
        });
    }
}

#[test]
fn every_diameter_method_resumes_to_the_optimum() {
    use diameter::Method::{Auto, Kruskal, Layered, Mtz};
    for (method, size, least) in [(Auto, 12, 2), (Layered, 26, 4), (Kruskal, 10, 3), (Mtz, 7, 3)] {
        until_covered(method, |seed| {
            let network = plane(seed, size);
            let problem = match seed % 3 {
                2 => BoundedDiameter::from_root(&network, 0, 2),
                more => BoundedDiameter::new(&network, least + more as usize),
            };
            let problem = problem.method(method);
            relay(solver!(problem), solver!(problem))
        });
    }
}

#[test]
fn every_ordered_method_resumes_to_the_optimum() {
    use ordered::Method::{Flow, MinCut, Mtz, Window};
    use ordered::Objective;
    for (method, size) in [(Window, 50), (MinCut, 30), (Flow, 12), (Mtz, 12)] {
        until_covered(method, |seed| {
            let random = &mut seeded(seed);
            let network =
                if method == Window { plane(seed, size) } else { sparse(seed, size, size) };
            let objective = match method {
                Window => Objective::AbsoluteDeviation,
                _ => Objective::Coefficients(
                    (1..size).map(|_| random.random_range(-9..10).into()).collect(),
                ),
            };
            let problem = OrderedSpanningTree::new(&network, objective).method(method);
            relay(solver!(problem), solver!(problem))
        });
    }
}

#[test]
fn a_default_method_and_its_name_resume_each_other() {
    until_covered("center", |seed| {
        let network = tangles(seed, 1, 60);
        let default = Center::new(&network, 6).vertex_only(true);
        let named = default.clone().method(CenterMethod::Cover);
        relay(solver!(default), solver!(named)).min(relay(solver!(named), solver!(default)))
    });
    for (p, method) in [(4, MedianMethod::Lagrangian), (5, MedianMethod::Benders)] {
        until_covered(method, |seed| {
            let network = tangles(seed, 1, 40);
            let default = Median::new(&network, p);
            let named = default.clone().method(method);
            relay(solver!(default), solver!(named)).min(relay(solver!(named), solver!(default)))
        });
    }
    until_covered("diameter", |seed| {
        let network = plane(seed, 26);
        let default = BoundedDiameter::new(&network, 4);
        let named = default.clone().method(diameter::Method::Layered);
        relay(solver!(default), solver!(named)).min(relay(solver!(named), solver!(default)))
    });
    until_covered("ordered", |seed| {
        let (network, random) = (sparse(seed, 30, 30), &mut seeded(seed));
        let coefficients = (1..30).map(|_| random.random_range(-9..10).into()).collect();
        let default =
            OrderedSpanningTree::new(&network, ordered::Objective::Coefficients(coefficients));
        let named = default.clone().method(ordered::Method::MinCut);
        relay(solver!(default), solver!(named)).min(relay(solver!(named), solver!(default)))
    });
}

#[test]
fn a_method_that_the_default_is_not_is_refused() {
    let network = tangles(1, 1, 40);
    let default = Median::new(&network, 4);
    let checkpoint: Checkpoint = stop_after(solver!(default), 2, None).unwrap().1;
    let other = default.method(MedianMethod::Benders);
    let Err(Error::Checkpoint(cause)) = stop_after(solver!(other), 2, Some(checkpoint)) else {
        panic!()
    };
    assert_eq!(cause, "it was made with the method lagrangian, not with the method benders");
}
