use spanwright::problems::location::TreeFamily::{self, *};

use crate::oracle::{Case, is_close, largest, settings};

fn weighted(seed: u64, vertices: usize, extra: usize, p: usize) -> Case {
    let mut case = Case::plain(seed, vertices, extra, 3, p);
    case.demands =
        (0..vertices as u64).map(|vertex| (seed * (vertex + 1) % 3 + 1) as f64).collect();
    case
}

fn radius(case: &Case, family: TreeFamily) -> f64 {
    case.center(&case.network()).best_tree(family, &settings(0)).unwrap().solution.unwrap().radius
}

#[test]
fn each_family_returns_a_spanning_tree_with_that_trees_own_optimum() {
    for seed in 0..150 {
        let mut case = weighted(seed, 8, 9, 1 + seed as usize % 4);
        (case.edges[0].2, case.demands[1]) = ((seed % 3) as f64, (seed % 2) as f64);
        for &family in TreeFamily::ALL {
            let report = case.center(&case.network()).best_tree(family, &settings(seed)).unwrap();
            let (objective, mut best) = (report.objective.unwrap(), report.solution.unwrap());
            assert!(is_close(objective, largest(&case.costs_of(&best.placement))));
            assert!(objective <= best.radius * (1.0 + 1e-9));
            best.placement.tree = Some(best.edges);
            let tree = case.on_tree_of(&best.placement).unwrap();
            assert!(is_close(best.radius, tree.least_radius()), "{family}: {case:?}");
        }
    }
}

#[test]
fn shortest_path_trees_are_exact_for_one_facility() {
    for seed in 0..200 {
        let case = weighted(seed, 9, 12, 1);
        assert!(is_close(radius(&case, Segments), case.least_radius()), "{case:?}");
    }
}

/// The least radius of the trees that hold shortest paths from some quarter point of an edge. With
/// whole lengths, those points meet every segment.
fn best_shortest_path_tree(case: &Case) -> f64 {
    let count = case.demands.len();
    let from_point =
        |edges: &[(usize, usize, f64)], (u, v, length): (usize, usize, f64), offset: f64| {
            let mut distances = vec![f64::INFINITY; count];
            (distances[u], distances[v]) = (offset, length - offset);
            for &(a, b, length) in edges.iter().cycle().take(count * edges.len()) {
                distances[a] = distances[a].min(distances[b] + length);
                distances[b] = distances[b].min(distances[a] + length);
            }
            distances
        };
    let mut best = f64::INFINITY;
    for set in (0_u32..1 << case.edges.len()).filter(|set| set.count_ones() as usize == count - 1) {
        let edges: Vec<_> = (0..case.edges.len())
            .filter(|at| set >> at & 1 == 1)
            .map(|at| case.edges[at])
            .collect();
        let is_rooted_on = |&root: &(usize, usize, f64)| {
            let mut offsets = (0..2 * root.2 as u32).map(|half| f64::from(half) / 2.0 + 0.25);
            offsets.any(|offset| {
                from_point(&edges, root, offset) == from_point(&case.edges, root, offset)
            })
        };
        if edges.iter().any(is_rooted_on) {
            best = best.min(Case { edges, ..case.clone() }.least_radius());
        }
    }
    best
}

#[test]
fn all_ties_miss_no_shortest_path_tree() {
    let mut gains = 0;
    for seed in 0..250 {
        let case = weighted(seed, 7, 5, 2 + seed as usize % 2);
        let (first, all) = (radius(&case, Segments), radius(&case, SegmentsAllTies));
        assert!(all <= best_shortest_path_tree(&case) * (1.0 + 1e-9), "{case:?}");
        assert!(all >= case.least_radius() * (1.0 - 1e-9), "{case:?}");
        gains += usize::from(all < first * (1.0 - 1e-9));
    }
    assert!(gains > 0);
}

#[test]
fn both_is_the_better_of_the_two_families() {
    for seed in 0..40 {
        let case = weighted(seed, 16, 30, 4);
        for [both, first, second] in
            [[Both, Segments, Intersections], [BothAllTies, SegmentsAllTies, IntersectionsAllTies]]
        {
            assert!(is_close(radius(&case, both), radius(&case, first).min(radius(&case, second))));
        }
    }
}
