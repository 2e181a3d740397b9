//! Every method against the enumeration of all spanning trees, for every limit.

use rand::RngExt;
use spanwright::lp::Branching;
use spanwright::problems::Infeasibility;
use spanwright::problems::diameter::{Method, PathRule};
use spanwright::{BoundedDiameter, Edge, Status};

use crate::support::{assert_spanning_tree, for_each_tree, on_threads, seeded};
use crate::{assert_same_weight, random_network};

/// For each vertex, the most edges on a path from it.
pub(crate) fn eccentricities(tree: &[Edge]) -> Vec<usize> {
    let reach = |start: usize| {
        let grow = |&set: &u32| {
            let touching =
                tree.iter().map(|edge| 1 << edge.u | 1 << edge.v).filter(|ends| ends & set != 0);
            Some(touching.fold(set, |set, ends| set | ends)).filter(|&grown| grown != set)
        };
        std::iter::successors(Some(1 << start), grow).count() - 1
    };
    (0..=tree.len()).map(reach).collect()
}

fn equals_brute_force(method: Method, is_rooted: bool) {
    let (mut infeasible, mut searched) = (0, 0);
    for seed in 0..300 {
        let random = &mut seeded(seed);
        let extra = (seed % 2 == 0).then(|| random.random_range(0..9));
        let size = random.random_range(1..if extra.is_some() { 13 } else { 8 });
        let network = random_network(random, size, extra);
        let root = random.random_range(0..size);
        let length = |tree: &[Edge]| {
            let reaches = eccentricities(tree);
            if is_rooted { reaches[root] } else { reaches.into_iter().max().unwrap() }
        };
        let mut lightest = vec![f64::INFINITY; size + 1];
        for_each_tree(&network, &mut |tree| {
            let weight = tree.iter().map(|edge| edge.weight).sum();
            lightest[length(tree)..].iter_mut().for_each(|best| *best = best.min(weight));
        });
        for (limit, &optimum) in lightest.iter().enumerate() {
            let problem = match is_rooted {
                true => BoundedDiameter::from_root(&network, root, limit),
                false => BoundedDiameter::new(&network, limit),
            };
            let problem = match method {
                Method::Kruskal => problem.path_rule(PathRule::ALL[random.random_range(0..2)]),
                Method::Mtz => problem
                    .subtour_cuts(random.random())
                    .branching(Branching::ALL[random.random_range(0..3)]),
                _ => problem,
            };
            let report =
                problem.method(method).solve(&on_threads([1, 2, 4][seed as usize % 3])).unwrap();
            if optimum.is_infinite() {
                let Some(Infeasibility::TooFewEdges { least_limit, .. }) = report.infeasibility
                else {
                    panic!("seed {seed}")
                };
                assert_eq!(
                    Some(least_limit),
                    lightest.iter().position(|weight| weight.is_finite()),
                    "seed {seed}"
                );
                assert_eq!(report.status, Status::Infeasible);
                infeasible += 1;
                continue;
            }
            let tree = report.solution.unwrap();
            assert_spanning_tree(&network, &tree.edges);
            assert!(
                report.status == Status::Optimal && length(&tree.edges) <= limit,
                "seed {seed}, limit {limit}"
            );
            assert_same_weight(&network, report.objective.unwrap(), optimum, (seed, limit));
            assert_same_weight(
                &network,
                tree.edges.iter().map(|edge| edge.weight).sum(),
                optimum,
                (seed, limit),
            );
            let reaches = eccentricities(&tree.edges);
            let central: Vec<usize> =
                (0..size).filter(|&v| Some(&reaches[v]) == reaches.iter().min()).collect();
            assert_eq!(
                (Some(tree.diameter()), tree.hops),
                (reaches.iter().copied().max(), is_rooted.then_some(reaches[root]))
            );
            assert_eq!((tree.centre, report.statistics.rejected_solutions), (central, 0));
            searched += usize::from(report.statistics.nodes > 0);
        }
    }
    assert!(infeasible > 200 && searched > 200, "{infeasible} {searched}");
}

#[test]
fn diameter_by_the_default_method() {
    equals_brute_force(Method::Auto, false);
}

#[test]
fn diameter_by_the_layered_graph() {
    equals_brute_force(Method::Layered, false);
}

#[test]
fn diameter_by_kruskals_bound() {
    equals_brute_force(Method::Kruskal, false);
}

#[test]
fn diameter_by_the_compact_model() {
    equals_brute_force(Method::Mtz, false);
}

#[test]
fn hops_by_every_method() {
    Method::ALL.iter().for_each(|&method| equals_brute_force(method, true));
}
