//! Programs that are large enough for pricing, column removal, heuristics and restarts, against
//! dynamic programming.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use spanwright::milp::{Column, Milp, Row, Sense, Solution};
use spanwright::plugins::Plugins;
use spanwright::{Hooks, Report, Status};

use crate::{effect, threads};

/// A directed tour with parallel arcs, whose subtour rows are lazy.
pub(crate) struct Tour {
    pub(crate) milp: Milp,
    pub(crate) plugins: Plugins,
    pub(crate) optimum: f64,
}

impl Tour {
    pub(crate) fn random(seed: u64, cities: usize, copies: usize) -> Self {
        let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
        let places: Vec<[f64; 2]> = (0..cities).map(|_| random.random()).collect();
        let (mut milp, mut arcs) = (Milp::new(Sense::Minimise), Vec::new());
        let mut lengths = vec![vec![f64::INFINITY; cities]; cities];
        for code in (0..cities * cities * copies).filter(|k| k % cities != k / cities % cities) {
            let (u, v) = (code % cities, code / cities % cities);
            let distance = (places[u][0] - places[v][0]).hypot(places[u][1] - places[v][1]);
            let length = (1000.0 * distance).round() + random.random_range(0..20 * copies) as f64;
            lengths[u][v] = lengths[u][v].min(length);
            milp.add_column(Column::binary(length));
            arcs.push([u, v]);
        }
        for (city, end) in (0..cities).flat_map(|city| [(city, 0), (city, 1)]) {
            let at_city = (0..arcs.len()).filter(|&arc| arcs[arc][end] == city);
            milp.add_row(Row::equal(at_city.map(|arc| (arc, 1.0)), 1.0));
        }
        let plugins = Plugins::new()
            .lazy("subtours", move |point| Ok(subtours(cities, &arcs, point.values())));
        Self { milp, plugins, optimum: held_karp(&lengths) }
    }

    pub(crate) fn hooks<'h>(&self) -> Hooks<'h, Solution> {
        Hooks::new().plugins(self.plugins.clone())
    }
}

/// A row for each component of the arcs in use, if there are several.
fn subtours(cities: usize, arcs: &[[usize; 2]], values: &[f64]) -> Vec<Row> {
    let mut labels: Vec<usize> = (0..cities).collect();
    for (&[u, v], _) in arcs.iter().zip(values).filter(|(_, value)| **value > 1e-6) {
        let (old, new) = (labels[u], labels[v]);
        labels.iter_mut().filter(|label| **label == old).for_each(|label| *label = new);
    }
    let row = |label: usize| {
        let size = labels.iter().filter(|&&own| own == label).count();
        let within = (0..arcs.len()).filter(|&arc| arcs[arc].iter().all(|&v| labels[v] == label));
        (1..cities)
            .contains(&size)
            .then(|| Row::at_most(within.map(|arc| (arc, 1.0)), size as f64 - 1.0))
    };
    (0..cities).filter_map(row).collect()
}

fn held_karp(lengths: &[Vec<f64>]) -> f64 {
    let cities = lengths.len();
    let mut best = vec![vec![f64::INFINITY; cities]; 1 << cities];
    best[1][0] = 0.0;
    for set in (1..1_usize << cities).step_by(2) {
        for last in (0..cities).filter(|last| set >> last & 1 == 1) {
            for next in (0..cities).filter(|next| set >> next & 1 == 0) {
                let length = best[set][last] + lengths[last][next];
                best[set | 1 << next][next] = best[set | 1 << next][next].min(length);
            }
        }
    }
    let closed = (1..cities).map(|last| best[(1 << cities) - 1][last] + lengths[last][0]);
    closed.fold(f64::INFINITY, f64::min)
}

/// Only runs on one thread count, as they alone take the same course each time.
fn assert_all_took_effect(reports: &[Report<Solution>], names: &[&str]) {
    let repeatable = reports.iter().filter(|report| report.statistics.threads == 1);
    let is_idle = |name: &&&str| repeatable.clone().all(|report| effect(report, name) == 0);
    let idle: Vec<_> = names.iter().filter(is_idle).collect();
    assert!(idle.is_empty(), "{idle:?} did nothing");
}

#[test]
fn tours_equal_dynamic_programming_with_pricing_removal_and_restarts() {
    let mut reports = Vec::new();
    for seed in 0..40 {
        let tour = Tour::random(seed, 13, [1, 4, 16][seed as usize % 3]);
        let report = tour.milp.solve_with(&threads(1 + seed as usize % 2), tour.hooks()).unwrap();
        let result = (report.status, report.objective);
        assert_eq!(result, (Status::Optimal, Some(tour.optimum)), "seed {seed}");
        reports.push(report);
    }
    let names = ["pricing", "farkas-pricing", "column-removal", "restart", "zero-half", "diving"];
    assert_all_took_effect(&reports, &names);
}

/// Two knapsack rows, of which the second may be lazy.
pub(crate) struct Knapsacks {
    pub(crate) milp: Milp,
    pub(crate) lazy: Vec<Row>,
    pub(crate) optimum: f64,
}

impl Knapsacks {
    pub(crate) fn random(seed: u64, items: usize, has_lazy_row: bool) -> Self {
        const CAPACITY: usize = 90;
        let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut milp = Milp::new(Sense::Maximise);
        let mut terms = [Vec::new(), Vec::new()];
        let mut best = [[0.0_f64; CAPACITY + 1]; CAPACITY + 1];
        for item in 0..items {
            let [a, b] = [0; 2].map(|_| random.random_range(3..30));
            let profit = (10 * (a + b) + random.random_range(0..100)) as f64;
            milp.add_column(Column::binary(profit));
            terms[0].push((item, a as f64));
            terms[1].push((item, b as f64));
            for (x, y) in (a..=CAPACITY).rev().flat_map(|x| (b..=CAPACITY).map(move |y| (x, y))) {
                best[x][y] = best[x][y].max(best[x - a][y - b] + profit);
            }
        }
        let mut rows = terms.map(|terms| Row::at_most(terms, CAPACITY as f64)).to_vec();
        let lazy = rows.split_off(if has_lazy_row { 1 } else { 2 });
        rows.into_iter().for_each(|row| milp.add_row(row));
        Self { milp, lazy, optimum: best[CAPACITY][CAPACITY] }
    }
}

#[test]
fn knapsacks_equal_dynamic_programming_with_heuristics_and_cuts() {
    let mut reports = Vec::new();
    for seed in 0..40 {
        // The small ones have too few columns for a restart, so their trees take the fixings.
        let items = if seed < 20 { 150 } else { 19 };
        let Knapsacks { milp, lazy, optimum } = Knapsacks::random(seed, items, seed % 3 == 0);
        // The cuts often close the root, before any heuristic has run.
        let milp = if seed % 8 < 2 { milp } else { milp.cuts([]) };
        let report = milp.solve_with(&threads(1 + seed as usize % 2), crate::lazily(lazy)).unwrap();
        assert_eq!((report.status, report.objective), (Status::Optimal, Some(optimum)), "{seed}");
        reports.push(report);
    }
    let names = ["cover", "gomory", "rounding", "rens", "global-fixing", "restart"];
    assert_all_took_effect(&reports, &names);
}

/// Benders' decomposition of facility location: each client's cost is a free column that only
/// lazy rows bound.
#[test]
fn free_columns_under_lazy_rows_equal_enumeration() {
    const SITES: usize = 10;
    for seed in 0..30 {
        let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
        let opening: [f64; SITES] = [0; SITES].map(|_| random.random_range(20.0..90.0));
        let costs: Vec<[f64; SITES]> =
            (0..25).map(|_| [0; SITES].map(|_| random.random_range(0.0..100.0))).collect();
        let total = |set: usize| {
            let open = (0..SITES).filter(|site| set >> site & 1 == 1);
            let least = |own: &[f64; SITES]| open.clone().map(|s| own[s]).fold(f64::MAX, f64::min);
            costs.iter().map(least).sum::<f64>() + open.clone().map(|s| opening[s]).sum::<f64>()
        };
        let optimum = (1..1 << SITES).map(total).fold(f64::INFINITY, f64::min);

        let mut milp = Milp::new(Sense::Minimise);
        opening.iter().for_each(|&cost| _ = milp.add_column(Column::binary(cost)));
        milp.add_row(Row::at_least((0..SITES).map(|site| (site, 1.0)), 1.0));
        let mut rows = Vec::new();
        for own in &costs {
            let paid = milp.add_column(Column::continuous(1.0, f64::NEG_INFINITY, f64::INFINITY));
            for &level in own {
                let savings = (0..SITES).map(|site| (site, (level - own[site]).max(0.0)));
                rows.push(Row::at_least(savings.chain([(paid, 1.0)]), level));
            }
        }
        let report = milp.solve_with(&threads(1 + seed as usize % 2), crate::lazily(rows)).unwrap();
        assert_eq!(report.status, Status::Optimal, "seed {seed}");
        assert!((report.objective.unwrap() - optimum).abs() < 1e-4, "seed {seed}");
    }
}
