//! Every kind of plug-in on the location problems.

use rand::RngExt;
use spanwright::plugins::Plugins;
use spanwright::{Center, Cover, Hooks, MaxCover, Median, Network};

use crate::built_in::{assert_takes_every_kind, solving};
use crate::kit::Valued;
use crate::support::{Random, connected_ends, on_threads};

const SIZE: usize = 8;
const RADIUS: f64 = 9.0;
/// Always open, so its variable is the constant 1 where a problem has it as fixed.
const DEPOT: usize = 2;

/// A network, and the sets of sites to which `value` gives one. It is told the sites, and the
/// distance from each vertex to the nearest.
fn placements(
    random: &mut Random,
    value: impl Fn(&[usize], &[f64]) -> Option<f64>,
) -> (Network, Vec<Valued>) {
    let ends = connected_ends(random, SIZE, 6);
    let edges: Vec<_> =
        ends.into_iter().map(|(u, v)| (u, v, f64::from(random.random_range(1..12)))).collect();
    let valued = |set: u32| {
        let sites: Vec<usize> = (0..SIZE).filter(|site| set >> site & 1 == 1).collect();
        let mut distances = [f64::INFINITY; SIZE];
        sites.iter().for_each(|&site| distances[site] = 0.0);
        for &(u, v, length) in edges.iter().cycle().take(SIZE * edges.len()) {
            distances[u] = distances[u].min(distances[v] + length);
            distances[v] = distances[v].min(distances[u] + length);
        }
        let values = (0..SIZE).map(|site| f64::from(set >> site & 1));
        Some((values.collect(), value(&sites, &distances)?))
    };
    let solutions = (0..1 << SIZE).filter_map(valued).collect();
    (Network::new(SIZE, edges).unwrap(), solutions)
}

fn opening_cost(site: usize) -> f64 {
    (3 + site * 5 % 7) as f64
}

fn largest(distances: &[f64]) -> f64 {
    distances.iter().copied().fold(0.0, f64::max)
}

#[test]
fn median_takes_every_kind() {
    let value = |sites: &[usize], distances: &[f64]| {
        (1..=3).contains(&sites.len()).then(|| distances.iter().sum())
    };
    let solve = solving!(|network| Median::new(network, 3));
    assert_takes_every_kind(|random| placements(random, value), solve);
}

#[test]
fn median_with_opening_costs_and_a_fixed_facility_takes_every_kind() {
    let value = |sites: &[usize], distances: &[f64]| {
        let opening: f64 = sites.iter().copied().map(opening_cost).sum();
        sites.contains(&DEPOT).then(|| opening + distances.iter().sum::<f64>())
    };
    let costs = || (0..SIZE).map(opening_cost);
    let solve = solving!(|network| Median::with_opening_costs(network, costs()).fixed([DEPOT]));
    assert_takes_every_kind(|random| placements(random, value), solve);
}

#[test]
fn vertex_center_takes_every_kind() {
    let value = |sites: &[usize], distances: &[f64]| {
        (1..=3).contains(&sites.len()).then(|| largest(distances))
    };
    let solve = solving!(|network| Center::new(network, 3).vertex_only(true));
    assert_takes_every_kind(|random| placements(random, value), solve);
}

#[test]
fn vertex_cover_with_a_fixed_facility_takes_every_kind() {
    let value = |sites: &[usize], distances: &[f64]| {
        (sites.contains(&DEPOT) && largest(distances) <= RADIUS).then_some(sites.len() as f64)
    };
    let solve = solving!(|network| Cover::new(network, RADIUS).vertex_only(true).fixed([DEPOT]));
    assert_takes_every_kind(|random| placements(random, value), solve);
}

#[test]
fn max_cover_takes_every_kind() {
    let value = |sites: &[usize], distances: &[f64]| {
        let missed = distances.iter().filter(|&&distance| distance > RADIUS / 2.0).count();
        (sites.len() <= 3).then_some(missed as f64)
    };
    let solve = solving!(|network| MaxCover::new(network, RADIUS / 2.0, 3));
    assert_takes_every_kind(|random| placements(random, value), solve);
}

#[test]
fn facilities_inside_edges_refuse_lazy_rows_with_the_remedy() {
    let network = Network::new(3, [(0, 1, 4.0), (1, 2, 5.0)]).unwrap();
    let lazy = || Hooks::new().plugins(Plugins::new().lazy("mine", |_| Ok(Vec::new())));
    for outcome in [
        Center::new(&network, 1).solve_with(&on_threads(1), lazy()),
        Cover::new(&network, 2.0).solve_with(&on_threads(1), lazy()),
    ] {
        let error = outcome.unwrap_err();
        assert!(error.is_bad_input() && error.to_string().contains("--vertex-only"), "{error}");
    }
}
