use spanwright::problems::location::{CenterMethod, Facility};
use spanwright::{Center, Metric, Network};

use crate::oracle::{Case, is_close, largest, settings};

#[test]
fn the_optimum_is_that_of_brute_force_on_the_network_and_on_its_tree() {
    let mut trees = 0;
    for seed in 0..2500 {
        let case = Case::varied(seed, 9, 4, true);
        let (network, optimum) = (case.network(), case.least_radius());
        let report =
            case.center(&network).method(CenterMethod::Cover).solve(&settings(seed)).unwrap();
        case.assert_optimal(&report, optimum, largest);
        if let Some(tree) = report.solution.and_then(|placement| case.on_tree_of(&placement)) {
            tree.assert_optimal(
                &tree.center(&tree.network()).solve(&settings(seed)).unwrap(),
                optimum,
                largest,
            );
            trees += 1;
        }
    }
    assert!(trees > 1500);
}

#[test]
fn the_tree_method_equals_the_cover_method_on_forests() {
    for seed in 0..600 {
        let case = Case::varied(seed, 60, 12, false);
        let network = case.network();
        let by_cover =
            case.center(&network).method(CenterMethod::Cover).solve(&settings(seed)).unwrap();
        let by_default = case.center(&network).solve(&settings(seed)).unwrap();
        assert_eq!(by_default.method, "tree");
        case.assert_optimal(&by_default, by_cover.objective.unwrap_or(f64::INFINITY), largest);
    }
}

#[test]
fn covers_that_need_branching_equal_brute_force() {
    let mut splits = 0;
    for seed in 0..60 {
        // Distances that are no metric leave the reductions little to do.
        let mut case = Case::plain(seed, 45, 0, 1, 4);
        let lengths = Case::plain(seed, 45 * 45, 0, 1000, 1).edges;
        let pairs = (0..45).flat_map(|u| (0..u).map(move |v| (u, v)));
        case.edges = pairs.zip(lengths).map(|((u, v), (.., length))| (u, v, length)).collect();
        case.is_matrix = true;
        let report = case.center(&case.network()).solve(&settings(seed)).unwrap();
        case.assert_optimal(&report, case.least_over_vertices(largest), largest);
        splits += report
            .statistics
            .plugins
            .iter()
            .filter(|p| p.name == "row-pair")
            .map(|p| p.calls)
            .sum::<u64>();
    }
    assert!(splits > 100, "{splits}");
}

#[test]
fn the_absolute_optimum_is_the_vertex_optimum_of_the_subdivided_network() {
    for seed in 0..40 {
        let case = Case::plain(seed, 70, 90, 6, 3 + seed as usize % 12);
        // With whole lengths and equal demands, every intersection point is at a multiple of a half.
        let (mut edges, mut count) = (Vec::new(), 70);
        for &(u, v, length) in &case.edges {
            let inner = count..count + 2 * length as usize - 1;
            count = inner.end;
            let path: Vec<usize> = [u].into_iter().chain(inner).chain([v]).collect();
            edges.extend(path.windows(2).map(|pair| (pair[0], pair[1], 0.5)));
        }
        let subdivided = Network::new(count, edges).unwrap();
        let demands = (0..count).map(|vertex| f64::from(vertex < 70));
        let problem = Center::new(&subdivided, case.p).demands(demands).vertex_only(true);
        let optimum = problem.solve(&settings(seed)).unwrap().objective.unwrap();
        case.assert_optimal(
            &case.center(&case.network()).solve(&settings(seed)).unwrap(),
            optimum,
            largest,
        );
    }
}

#[test]
fn a_network_large_enough_for_guesses_equals_the_tree_method() {
    // A spider with long legs: every ball holds thousands of vertices.
    let edges = Case::plain(3, 30_001, 0, 50, 1)
        .edges
        .into_iter()
        .map(|(u, _, w)| (u, u.saturating_sub(100), w));
    let network = Network::new(30_001, edges).unwrap();
    let solve = |method| Center::new(&network, 30).method(method).solve(&settings(0)).unwrap();
    let (by_cover, by_tree) = (solve(CenterMethod::Cover), solve(CenterMethod::Tree));
    assert_eq!((by_cover.bound, by_cover.objective), (by_tree.bound, by_tree.objective));
}

#[test]
fn whole_and_decimal_data_give_the_radius_as_a_fraction() {
    for seed in 0..500 {
        let mut case = Case::plain(seed, 8, seed as usize % 9, 30, 2);
        case.edges.iter_mut().for_each(|edge| edge.2 /= 10.0);
        case.demands =
            (0..8).map(|vertex| ((seed + 1) * (vertex + 3) % 7 + 1) as f64 / 4.0).collect();
        case.vertex_only = seed % 4 == 0;
        let report = case.center(&case.network()).solve(&settings(seed)).unwrap();
        let (numerator, denominator) = report.solution.unwrap().exact_radius.unwrap();
        assert!(is_close(numerator as f64 / denominator as f64, case.least_radius()), "{case:?}");
        assert!(denominator <= 40 * 14, "{denominator}");
    }
}

#[test]
fn unequal_demands_put_the_facility_nearer_the_heavier() {
    let network = Network::new(2, [(0, 1, 1.0)]).unwrap();
    let report = Center::new(&network, 1).demands([1.0, 2.0]).solve(&settings(0)).unwrap();
    let placement = report.solution.unwrap();
    assert_eq!(placement.exact_radius, Some((2, 3)));
    let [Facility::OnEdge { edge, offset }] = placement.facilities[..] else {
        panic!("{placement:?}")
    };
    assert!(edge.u == 1 && is_close(offset, 1.0 / 3.0));
}

#[test]
fn a_facility_for_each_client_leaves_a_radius_of_zero() {
    let points =
        Network::from_points([[0.0, 0.0], [3.0, 4.0], [9.0, 1.0]], Metric::Euclidean).unwrap();
    for p in [2, 3, usize::MAX] {
        let report = Center::new(&points, p).demands([1.0, 0.0, 5.0]).solve(&settings(0)).unwrap();
        assert_eq!((report.objective, report.bound), (Some(0.0), Some(0.0)));
    }
}
