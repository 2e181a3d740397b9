use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use spanwright::problems::location::Facility;
use spanwright::{Center, Cover, Hooks, Network, Start, Status};

use crate::covering_oracle::{Covering, calls};
use crate::oracle::{Case, settings};

#[test]
fn the_fewest_facilities_are_those_of_brute_force() {
    let (mut infeasible, mut inside) = (0, 0);
    for seed in 0..2000 {
        let covering = Covering::varied(seed, 13, 3);
        let report = covering.cover(&covering.case.network()).solve(&settings(seed)).unwrap();
        covering.assert_fewest(&report);
        infeasible += usize::from(report.status == Status::Infeasible);
        let mut facilities = report.solution.iter().flat_map(|own| &own.facilities);
        inside += usize::from(facilities.any(|own| matches!(own, Facility::OnEdge { .. })));
    }
    assert!(infeasible > 50 && inside > 200, "{infeasible} {inside}");
}

#[test]
fn covers_that_need_branching_equal_brute_force() {
    let mut splits = 0;
    for seed in 0..60 {
        let mut covering = Covering::tangled(seed, 56, 24, 1);
        covering.case.fixed.extend(0..seed as usize % 2);
        let report = covering.cover(&covering.case.network()).solve(&settings(seed)).unwrap();
        covering.assert_fewest(&report);
        splits += calls(&report, "row-pair");
    }
    assert!(splits > 50, "{splits}");
}

/// Whole costs with ties and zeros, decimal ones, or real ones of a narrow or a wide range.
fn opening_costs(seed: u64, vertices: usize) -> Vec<f64> {
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
    let cost = |_| match seed / 2 % 5 {
        0 => f64::from(random.random_range(0..4)),
        1 => f64::from(random.random_range(10..20)) / 10.0,
        2 => 1e9 * random.random_range(1.0..1.5),
        3 => 1e-7 * f64::from(random.random_range(5..9)),
        _ => 10_f64.powf(random.random_range(-4.0..8.0)),
    };
    (0..vertices).map(cost).collect()
}

#[test]
fn the_cheapest_cover_is_that_of_brute_force() {
    let mut branched = 0;
    for seed in 0..900 {
        let covering = if seed < 100 {
            Covering::tangled(seed, 30, 22, 1)
        } else {
            Covering::varied(seed, 14, 3)
        };
        let (network, costs) =
            (covering.case.network(), opening_costs(seed, covering.case.demands.len()));
        let problem = covering.cover(&network).opening_costs(costs.clone());
        let report = problem.solve(&settings(seed)).unwrap();
        covering.assert_cheapest(&costs, &report);
        branched += usize::from(report.statistics.nodes > 2);
    }
    assert!(branched > 10, "{branched}");
}

/// Some of these are large enough for the rows to be generated.
#[test]
fn one_facility_fewer_leaves_the_center_above_the_radius() {
    let mut rebuilt = 0;
    for seed in 0..6 {
        let (vertices, vertex_only) = if seed < 2 { (4200, true) } else { (500, false) };
        let network = Case::plain(seed, vertices, vertices / 10, 9, 1).network();
        let radius = if vertex_only { 52.0 } else { 34.0 };
        let cover = Cover::new(&network, radius).vertex_only(vertex_only);
        let report = cover.solve(&settings(seed)).unwrap();
        assert_eq!(report.status, Status::Optimal);
        let fewest = report.objective.unwrap() as usize;
        let [fewer, enough] = [fewest - 1, fewest].map(|p| {
            let center = Center::new(&network, p).vertex_only(vertex_only);
            center.solve(&settings(seed)).unwrap().objective.unwrap()
        });
        assert!(enough <= radius && radius < fewer, "seed {seed}");
        rebuilt += usize::from(calls(&report, "sites") > 1);
    }
    assert!(rebuilt >= 2, "{rebuilt}");
}

#[test]
fn a_distance_that_equals_the_radius_in_decimals_is_covered() {
    let path = Network::new(5, [(0, 1, 0.1), (1, 2, 0.2), (2, 3, 0.2), (3, 4, 0.1)]).unwrap();
    let edge = Network::new(4, [(0, 1, 0.1), (1, 2, 0.4), (2, 3, 0.1)]).unwrap();
    for (radius, fewest) in [(0.3, 1.0), (0.299_999_999, 2.0)] {
        for problem in [Cover::new(&path, radius).vertex_only(true), Cover::new(&edge, radius)] {
            assert_eq!(problem.solve(&settings(0)).unwrap().objective, Some(fewest));
        }
    }
    let long = Network::new(2, [(0, 1, 1e11 + 1.0)]).unwrap();
    let report = Cover::new(&long, 1e11).vertex_only(true).solve(&settings(0)).unwrap();
    assert_eq!(report.objective, Some(2.0));
}

#[test]
fn a_bad_radius_and_a_start_that_misses_a_client_are_named() {
    let path = Network::new(3, [(0, 1, 2.0), (1, 2, 2.0)]).unwrap();
    for (radius, shown) in [(-1.5, "-1.5"), (f64::NAN, "NaN"), (f64::INFINITY, "inf")] {
        let message = Cover::new(&path, radius).solve(&settings(0)).unwrap_err().to_string();
        assert!(message.contains("radius") && message.contains(shown), "{message}");
    }
    let hooks = Hooks::new().start(Start::facilities([Facility::Vertex(0)]));
    let message = Cover::new(&path, 3.0).solve_with(&settings(0), hooks).unwrap_err().to_string();
    assert!(message.contains(r#""2" is 4 from its facility"#), "{message}");
}
