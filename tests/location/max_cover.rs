use spanwright::problems::location::{Facility, MedianMethod};
use spanwright::{Cover, Hooks, MaxCover, Network, Start};

use crate::covering_oracle::{Covering, calls};
use crate::oracle::settings;

#[test]
fn the_least_missed_demand_is_that_of_brute_force() {
    let mut missing = 0;
    for seed in 0..1500 {
        let covering = Covering::varied(seed, 20, 4);
        let (network, method) = (covering.case.network(), MedianMethod::ALL[seed as usize / 3 % 2]);
        let report = covering.max_cover(&network).method(method).solve(&settings(seed)).unwrap();
        covering.assert_least_missed(&report);
        missing += usize::from(report.objective > Some(0.0));
    }
    assert!(missing > 600, "{missing}");
}

#[test]
fn maximal_covers_that_need_branching_equal_brute_force() {
    let (mut splits, mut lp_nodes) = (0, 0);
    for seed in 0..48 {
        let mut covering = Covering::tangled(seed, 36, 22, 4);
        for (vertex, demand) in covering.case.demands.iter_mut().enumerate() {
            *demand += [0.0, (vertex % 5) as f64, (vertex as f64).sqrt()][seed as usize % 3];
        }
        let (network, is_benders) = (covering.case.network(), seed % 4 == 3);
        let method = if is_benders { MedianMethod::Benders } else { MedianMethod::Lagrangian };
        let report = covering.max_cover(&network).method(method).solve(&settings(seed)).unwrap();
        covering.assert_least_missed(&report);
        splits += calls(&report, "large-site");
        lp_nodes += u64::from(is_benders) * report.statistics.nodes;
    }
    assert!(splits > 40 && lp_nodes > 24, "{splits} {lp_nodes}");
}

#[test]
fn demands_of_very_different_sizes_equal_brute_force() {
    let mut splits = 0;
    for seed in 0..60 {
        let mut covering = Covering::tangled(seed, 36, 22, 4);
        let (small, large) = [(1.0, 1e12), (1e-9, 3.7), (1e-70, 1e70)][seed as usize % 3];
        for (vertex, demand) in covering.case.demands.iter_mut().enumerate() {
            *demand *= if vertex % 17 == 3 { large } else { small * (1 + vertex % 3) as f64 };
        }
        let report = covering.max_cover(&covering.case.network()).solve(&settings(seed)).unwrap();
        covering.assert_least_missed(&report);
        splits += calls(&report, "large-site");
    }
    assert!(splits > 20, "{splits}");
}

#[test]
fn a_start_may_use_a_dominated_site_and_leave_a_component_unserved() {
    let network = Network::new(5, [(0, 1, 0.1), (1, 2, 0.2), (3, 4, 1.0)]).unwrap();
    let problem = MaxCover::new(&network, 0.3, 1).sites([0, 3]);
    for site in [0, 3] {
        let hooks = Hooks::new().start(Start::facilities([Facility::Vertex(site)]));
        assert_eq!(problem.solve_with(&settings(0), hooks).unwrap().objective, Some(2.0));
    }
    let hooks = Hooks::new().start(Start::facilities([Facility::Vertex(0)]));
    let report = MaxCover::new(&network, 0.2, 1).solve_with(&settings(0), hooks).unwrap();
    assert_eq!(report.solution.unwrap().facilities, [Facility::Vertex(1)]);
}

/// From 0 to 3 is just within the rounding of the radius if added up from 3, and beyond it from 0.
#[test]
fn the_proof_and_the_check_agree_on_a_path_whose_length_depends_on_its_direction() {
    let with = |more: [(usize, usize, f64); 2]| {
        let path = [(0, 1, 3.1), (1, 2, 13.3), (2, 3, 2.600_000_000_019)];
        Network::new(7, path.into_iter().chain(more)).unwrap()
    };
    let (apart, joined) = (with([(3, 4, 1.0), (5, 6, 1.0)]), with([(3, 4, 19.0), (0, 6, 19.0)]));
    for seed in 0..4 {
        let most = MaxCover::new(&apart, 19.0, 1).demands([5.0, 0.0, 0.0, 0.0, 1.0, 3.0, 0.0]);
        assert_eq!(most.sites([3, 6]).solve(&settings(seed)).unwrap().objective, Some(3.0));
        let all = Cover::new(&joined, 19.0).demands([1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0]);
        assert_eq!(all.sites([3, 6]).solve(&settings(seed)).unwrap().objective, Some(1.0));
    }
}

#[test]
fn many_clients_of_a_few_sites_equal_brute_force() {
    for seed in 0..150 {
        let mut covering = Covering::varied(seed, 64, 4);
        covering.case.sites = Some((0..covering.case.demands.len()).step_by(6).collect());
        let (network, method) = (covering.case.network(), MedianMethod::ALL[seed as usize / 3 % 2]);
        let report = covering.max_cover(&network).method(method).solve(&settings(seed)).unwrap();
        covering.assert_least_missed(&report);
    }
}
