//! The spanning-tree problems, by each of their methods.

use rand::RngExt;
use spanwright::problems::{branch, diameter, ordered};
use spanwright::{BoundedDiameter, BranchVertices, Metric, Network, OrderedSpanningTree, Start};

use crate::checks::{Checks, Coverage};
use crate::support::{connected_ends, seeded};

pub(crate) fn sparse(seed: u64, size: usize, extra: usize) -> Network {
    let random = &mut seeded(seed);
    let ends = connected_ends(random, size, extra).into_iter();
    Network::new(size, ends.map(|(u, v)| (u, v, random.random_range(1..30).into()))).unwrap()
}

pub(crate) fn plane(seed: u64, size: usize) -> Network {
    let random = &mut seeded(seed);
    let points: Vec<[f64; 2]> = (0..size).map(|_| [random.random(), random.random()]).collect();
    Network::from_points(points, Metric::Euclidean).unwrap()
}

#[test]
fn branch_vertex_searches_can_be_watched_started_resumed_and_split() {
    use branch::{Method, Objective};
    for (method, size) in [(Method::BranchAndCut, 80), (Method::Lagrangian, 26), (Method::Mtz, 20)]
    {
        Coverage::reach(6, |seed, coverage| {
            // Two halves that meet in an edge make a search of several parts.
            let halves = [sparse(seed, size, size * 2 / 5), sparse(seed + 99, size / 2, size / 4)];
            let shift = |half: usize| {
                halves[half].edges().map(move |e| (e.u + half * size, e.v + half * size, 1.0))
            };
            let edges = shift(0).chain(shift(1)).chain([(0, size, 1.0)]);
            let network = Network::new(size + size / 2, edges).unwrap();
            let mut problem =
                BranchVertices::new(&network).objective(Objective::ALL[seed as usize % 2]);
            if method == Method::BranchAndCut {
                problem = problem.cuts([]);
            }
            let problem = problem.method(method);
            let as_start = |tree: &branch::BranchTree| Start::edges(tree.edges.clone());
            Checks::run(
                &|settings, hooks| problem.solve_with(settings, hooks),
                as_start,
                seed,
                coverage,
            );
        });
    }
}

#[test]
fn diameter_searches_can_be_watched_started_resumed_and_split() {
    use diameter::Method;
    for (method, size) in [(Method::Auto, 34), (Method::Kruskal, 13), (Method::Mtz, 8)] {
        Coverage::reach(5, |seed, coverage| {
            let network = plane(seed, size);
            let problem = match seed % 5 {
                0 => BoundedDiameter::from_root(&network, 0, 2 + size / 20),
                rest => BoundedDiameter::new(&network, 2 + rest as usize + size / 12),
            };
            let problem = problem.method(method);
            let as_start =
                |tree: &diameter::ShallowTree| Start::tree(tree.edges.iter().map(|e| (e.v, e.u)));
            Checks::run(
                &|settings, hooks| problem.solve_with(settings, hooks),
                as_start,
                seed,
                coverage,
            );
        });
    }
}

#[test]
fn ordered_searches_can_be_watched_started_resumed_and_split() {
    use ordered::{Method, Objective};
    Coverage::reach(10, |seed, coverage| {
        for (method, size) in [(Method::Auto, 40), (Method::Window, 40), (Method::Flow, 14)] {
            let (network, random) = (sparse(seed, size, size * 3 / 2), &mut seeded(seed));
            let objective = match (method, seed) {
                (Method::Auto, 0) => Objective::Range,
                (Method::Auto, 1) => Objective::Max,
                (Method::Window, _) => Objective::AbsoluteDeviation,
                _ => Objective::Coefficients(
                    (1..size).map(|_| random.random_range(-9..10).into()).collect(),
                ),
            };
            let problem = OrderedSpanningTree::new(&network, objective).method(method);
            let as_start = |tree: &ordered::OrderedTree| Start::edges(tree.edges.clone());
            Checks::run(
                &|settings, hooks| problem.solve_with(settings, hooks),
                as_start,
                seed,
                coverage,
            );
        }
    });
}

#[test]
fn searches_under_side_constraints_can_be_watched_started_resumed_and_split() {
    Coverage::reach(5, |seed, coverage| {
        let network = sparse(seed, 40, 30);
        let problem = BranchVertices::new(&network).objective(branch::Objective::DegreeSum);
        let problem = problem.max_degree(3).max_branch_vertices(9).budget("weight", 460.0).cuts([]);
        let as_start = |tree: &branch::BranchTree| Start::edges(tree.edges.clone());
        Checks::run(
            &|settings, hooks| problem.solve_with(settings, hooks),
            as_start,
            seed,
            coverage,
        );

        let network = sparse(seed, 14, 22);
        let problem = OrderedSpanningTree::new(&network, ordered::Objective::AbsoluteDeviation);
        let problem = problem.max_branch_vertices(2).budget("weight", 160.0);
        let as_start = |tree: &ordered::OrderedTree| Start::edges(tree.edges.clone());
        Checks::run(
            &|settings, hooks| problem.solve_with(settings, hooks),
            as_start,
            seed,
            coverage,
        );
    });
}
