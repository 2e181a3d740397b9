//! The median with opening costs.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use spanwright::problems::location::{Facility, MedianMethod, Placement};
use spanwright::{Hooks, Median, Network, Report, Settings, Start, Status};

use crate::oracle::{Case, is_close, settings, sum};

/// What a facility pays: nothing if it has no cost, which only a fixed one may lack.
fn paid(cost: f64) -> f64 {
    if cost.is_finite() { cost } else { 0.0 }
}

/// The optimum over every set of sites. Infinite if there is no solution.
fn brute_force(case: &Case, costs: &[f64]) -> f64 {
    fn least(service: &[f64], sites: &[(f64, Vec<f64>)], left: usize) -> f64 {
        let mut best = sum(service);
        for (at, (cost, own)) in sites.iter().enumerate().filter(|_| left > 0) {
            let service: Vec<f64> = service.iter().zip(own).map(|(a, b)| a.min(*b)).collect();
            best = best.min(cost + least(&service, &sites[at + 1..], left - 1));
        }
        best
    }
    let rows = case.distances();
    let sites = case.sites.clone().unwrap_or_else(|| (0..costs.len()).collect());
    let sites = sites.into_iter().filter(|&site| costs[site].is_finite());
    let sites: Vec<_> = sites.map(|site| (costs[site], case.costs(rows[site].clone()))).collect();
    let fixed: f64 = case.fixed.iter().map(|&vertex| paid(costs[vertex])).sum();
    fixed + least(&case.costs_of_fixed(&rows), &sites, case.p - case.fixed.len())
}

/// Solves by one method, and checks the result and both parts of its objective.
fn assert_optimal(
    case: &Case,
    costs: &[f64],
    optimum: f64,
    method: MedianMethod,
    seed: u64,
) -> u64 {
    let network = case.network();
    let problem = case.median(&network).opening_costs(costs.to_vec()).method(method);
    let report = problem.solve(&settings(seed)).unwrap();
    let context = format!("seed {seed}, {method}: {case:?} {costs:?}");
    let Report { status, objective, bound, solution, statistics, .. } = report;
    if optimum.is_infinite() {
        assert_eq!(status, Status::Infeasible, "{context}");
        return 0;
    }
    assert_eq!((status, bound), (Status::Optimal, objective), "{context}");
    assert_eq!(statistics.rejected_solutions, 0, "{context}");
    let placement = solution.unwrap();
    let service = sum(&case.costs_of(&placement));
    let opening: f64 = vertices(&placement).iter().map(|&vertex| paid(costs[vertex])).sum();
    assert!(is_close(objective.unwrap(), optimum), "{objective:?} is not {optimum}, {context}");
    assert!(is_close(opening + service, optimum), "{context}");
    assert!(is_close(placement.opening_cost.unwrap(), opening), "{context}");
    assert!(is_close(placement.service_cost.unwrap(), service), "{context}");
    statistics.nodes
}

fn vertices(placement: &Placement) -> Vec<usize> {
    let vertex = |facility: &Facility| match *facility {
        Facility::Vertex(vertex) => vertex,
        Facility::OnEdge { .. } => panic!("a median lies inside an edge"),
    };
    placement.facilities.iter().map(vertex).collect()
}

/// Costs on the scale of the lengths or far from it: equal, whole, decimal, real, 0 or missing.
fn varied_costs(case: &Case, seed: u64) -> Vec<f64> {
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed + 1);
    let longest = case.edges.iter().map(|edge| edge.2).fold(1e-6, f64::max);
    let scale = [longest, longest, longest / 10.0, 1.0, 1e6 * longest][random.random_range(0..5)];
    let kind = random.random_range(0..6);
    let cost = |vertex: usize| match kind {
        0 => scale,
        1 => scale * random.random::<f64>(),
        2 => f64::from(random.random_range(0..40)) / 8.0,
        3 => scale * 10_f64.powi(random.random_range(-6..7)),
        4 if case.sites.iter().all(|sites| !sites.contains(&vertex)) && random.random_bool(0.5) => {
            f64::INFINITY
        }
        _ => scale * f64::from(random.random_range(0..4)),
    };
    (0..case.demands.len()).map(cost).collect()
}

#[test]
fn the_optimum_is_that_of_brute_force_with_and_without_a_limit() {
    for seed in 0..1200 {
        let mut case = Case::varied(seed, 11, 4, true);
        if seed % 3 > 0 {
            case.p = usize::MAX;
        }
        let costs = varied_costs(&case, seed);
        let optimum = brute_force(&case, &costs);
        for &method in MedianMethod::ALL {
            assert_optimal(&case, &costs, optimum, method, seed);
        }
    }
}

/// Each of 46 clients is near to 3 of 14 sites and far from the rest, which leaves a wide gap.
fn covering_case(seed: u64) -> (Case, Vec<f64>) {
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
    let (sites, count) = (14, 60);
    let scale = [1.0, 1e-6, 1e9, std::f64::consts::PI][seed as usize % 4];
    let mut case = Case::plain(seed, count, 0, 1, usize::MAX);
    case.edges.clear();
    for u in 0..count {
        let near = rand::seq::index::sample(random, sites, 3).into_vec();
        for v in 0..u {
            let length = if near.contains(&v) { random.random_range(0..5) } else { 70 };
            case.edges.push((u, v, scale * f64::from(length)));
        }
    }
    case.is_matrix = true;
    case.demands[..sites].fill(0.0);
    case.fixed = (0..seed as usize % 5 / 4).collect();
    // Halves make the objective's step finer than that of the lengths.
    let mut cost = || scale * f64::from(random.random_range(120..130)) / 2.0;
    (case, (0..count).map(|vertex| if vertex < sites { cost() } else { f64::INFINITY }).collect())
}

#[test]
fn searches_that_branch_equal_brute_force() {
    for p in [usize::MAX, 5] {
        let mut nodes = [0; 2];
        for seed in 0..24 {
            let (mut case, costs) = covering_case(seed);
            case.p = p;
            let optimum = brute_force(&case, &costs);
            for (nodes, &method) in nodes.iter_mut().zip(MedianMethod::ALL) {
                *nodes += assert_optimal(&case, &costs, optimum, method, seed);
            }
        }
        assert!(nodes.iter().all(|&nodes| nodes > 72), "{p}: {nodes:?}");
    }
}

#[test]
fn the_optimum_is_the_best_of_the_medians_for_each_number_of_facilities() {
    // With equal costs the plain solver is an oracle, on networks where the first lists are short.
    for seed in 0..8 {
        let (case, cost) =
            (Case::plain(seed, 90, 60, 30, usize::MAX), [150.0, 400.5][seed as usize % 2]);
        let (network, mut optimum) = (case.network(), f64::INFINITY);
        for p in 1.. {
            if cost * p as f64 >= optimum {
                break;
            }
            let service = Median::new(&network, p).solve(&settings(0)).unwrap().objective.unwrap();
            optimum = optimum.min(cost * p as f64 + service);
        }
        for &method in MedianMethod::ALL {
            assert_optimal(&case, &[cost; 90], optimum, method, seed);
        }
    }
}

#[test]
fn a_start_loses_the_facilities_that_serve_no_one() {
    let network = Network::new(3, [(0, 1, 2.0), (1, 2, 2.0)]).unwrap();
    for (demand, expected) in [(0.0, (0.0, vec![])), (1.0, (9.0, vec![1]))] {
        let problem = Median::with_opening_costs(&network, [5.0; 3]).demands([demand; 3]);
        let hooks = Hooks::new().start(Start::facilities((0..3).map(Facility::Vertex)));
        let report = problem.solve_with(&Settings::default(), hooks).unwrap();
        assert_eq!(report.status, Status::Optimal);
        assert_eq!((report.objective.unwrap(), vertices(&report.solution.unwrap())), expected);
    }
}

#[test]
fn faulty_opening_costs_are_named() {
    let network = Network::new(3, [(0, 1, 2.0), (1, 2, 2.0)]).unwrap();
    for (costs, fault) in [
        (vec![1.0, -2.0, 1.0], r#""1" has the negative opening cost -2"#),
        (vec![1.0, 1.0, f64::NAN], r#""2" has the opening cost NaN"#),
        (vec![1.0, 1.0], "2 opening costs for 3 vertices"),
        (vec![f64::INFINITY, 1.0, 1.0], r#"the site "0" has no opening cost"#),
    ] {
        let problem = Median::with_opening_costs(&network, costs).sites([0, 1]);
        let message = problem.solve(&Settings::default()).unwrap_err().to_string();
        assert!(message.contains(fault), "{message}");
    }
}
