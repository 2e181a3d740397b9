//! The cuts, the bound, its fixings and the whole search, against all choices of sites.

use rand::RngExt;
use rand::seq::index::sample;

use super::super::augmented::Iterate;
use super::super::groups::Groups;
use super::super::kernel::Kernel;
use super::super::table::{List, State, Table};
use super::counts::{Choice, Knapsack, Least};
use super::model::Model;
use super::part::PartSearch;
use super::relaxation::{Relaxation, Workspace};
use super::separation::separate;
use super::{Base, toolkit};
use crate::engine::{Limits, Search};
use crate::graph::testing::{Random, seeded};
use crate::solve::ThreadPool;
use crate::{Settings, Status};

/// Clients of a few random sites each, who pay much more without them. Their LP has a wide gap.
fn random_lists(random: &mut Random, sites: usize, clients: usize, unit: f64) -> Vec<List> {
    let list = |_| {
        let count = random.random_range(2..=4);
        let sites = sample(random, sites, count).iter().map(|site| site as u32).collect();
        let mut costs: Vec<_> =
            (0..count).map(|_| unit * f64::from(random.random_range(0..4))).collect();
        costs.sort_by(f64::total_cmp);
        List { sites, costs, fallback: unit * f64::from(random.random_range(12..16)) }
    };
    (0..clients).map(list).collect()
}

fn kernel(
    lists: Vec<List>,
    sites: usize,
    budget: usize,
    opening_costs: Option<Vec<f64>>,
) -> Kernel {
    let multipliers: Vec<f64> = lists.iter().map(|list| list.fallback / 2.0).collect();
    let prohibitive = 4.0 * multipliers.iter().sum::<f64>();
    let groups = Groups { clients: (0..lists.len()).collect(), demands: vec![1.0; lists.len()] };
    let (least_scale, site_values) = (multipliers[0] / 2.0, vec![0.0; sites]);
    let table = Table {
        lists,
        states: vec![State::Free; sites],
        free: (0..sites as u32).collect(),
        budget,
        opening_costs: opening_costs.map(Into::into),
        ..Table::default()
    };
    let iterate = Iterate { multipliers, site_values, least_scale, ..Iterate::default() };
    Kernel { table, groups, iterate, prohibitive, incumbent: prohibitive }
}

fn random_opening_costs(random: &mut Random, sites: usize, unit: f64) -> Option<Vec<f64>> {
    let costs = (0..sites).map(|_| unit * f64::from(random.random_range(20..30))).collect();
    random.random_bool(0.4).then_some(costs)
}

/// A relaxation of 9 sites after some rounds of cuts.
fn relaxation_with_cuts(random: &mut Random) -> Relaxation {
    let (lists, costs) = (random_lists(random, 9, 24, 1.0), random_opening_costs(random, 9, 1.0));
    let kernel = kernel(lists, 9, random.random_range(2..6), costs);
    let (settings, pool) = (Settings::default(), ThreadPool::new(1));
    let base = Base::new(&kernel, None, &settings, &pool);
    let mut relaxation = Relaxation::new(base.model.clone(), &base.first_start, &pool);
    let mut workspace = Workspace::new(&pool, Limits::start(&settings));
    for _ in 0..5 {
        relaxation.ascend(workspace.batch(), &mut workspace);
        separate(&mut relaxation, &mut workspace);
    }
    relaxation
}

fn is_in(choice: u32, site: usize) -> bool {
    choice >> site & 1 == 1
}

#[test]
fn no_assignment_violates_a_cut() {
    let mut cuts = 0;
    for seed in 0..100 {
        let random = &mut seeded(seed);
        let Relaxation { model, iterate, .. } = relaxation_with_cuts(random);
        cuts += iterate.cuts.len();
        for choice in 0..1 << model.site_count() {
            let mut is_used = vec![false; model.sites.len()];
            for client in 0..model.client_count() {
                let open =
                    model.entries_of(client).filter(|&at| is_in(choice, model.sites[at] as usize));
                open.max_by_key(|_| random.random::<u32>())
                    .into_iter()
                    .for_each(|at| is_used[at] = true);
            }
            for cut in &iterate.cuts {
                let terms = cut.pairs.iter().map(|pair| {
                    let [a, b] = pair.entries.map(|entry| f64::from(is_used[entry as usize]));
                    a + b - f64::from(is_in(choice, pair.site as usize))
                });
                assert!(terms.sum::<f64>() <= cut.right_side(), "seed {seed}");
            }
        }
    }
    assert!(cuts > 100, "{cuts}");
}

/// The value in a reduced model of a choice of its parent's sites, if it obeys the states.
fn reduced_value(reduced: &Model, states: &[State], choice: u32) -> Option<f64> {
    let obeys = |(site, &state): (usize, &State)| {
        state == State::Free || is_in(choice, site) == (state == State::Open)
    };
    let free: Vec<usize> = (0..states.len()).filter(|&site| states[site] == State::Free).collect();
    states.iter().enumerate().all(obeys).then(|| reduced.value(|site| is_in(choice, free[site])))
}

#[test]
fn any_multipliers_give_true_bounds_and_true_fixings() {
    let (mut priced, mut opened, mut closed, mut shortened) = (0, 0, 0, 0);
    for seed in 0..300 {
        let random = &mut seeded(seed);
        let mut relaxation = relaxation_with_cuts(random);
        let (Relaxation { model, iterate, pricing, .. }, noise) =
            (&mut relaxation, [0.01, 0.3, 3.0][seed as usize % 3]);
        iterate
            .multipliers
            .iter_mut()
            .for_each(|own| *own += noise * random.random_range(-1.0..1.0));
        iterate.cuts.iter_mut().for_each(|cut| cut.multiplier += noise * random.random::<f64>());
        pricing.update(model, iterate, &ThreadPool::new(1));
        priced += iterate.cuts.len();

        let Relaxation { model, pricing, .. } = &relaxation;
        let (value, bounds) =
            (|choice| model.value(|site| is_in(choice, site)), pricing.bounds_by_count());
        assert!(
            (0..512_u32).all(|own| bounds[own.count_ones() as usize] <= value(own)),
            "seed {seed}"
        );
        let choices = || (0..512_u32).filter(|choice| choice.count_ones() as usize <= model.budget);
        let optimum = choices().map(value).fold(f64::MAX, f64::min);
        assert!(pricing.bound <= optimum, "seed {seed}");
        let cutoff = optimum + random.random_range(0.0..3.0);
        let states = pricing.fixings(cutoff);
        let reduced = relaxation.reduced_model(&states, cutoff).unwrap();
        for choice in choices().filter(|&choice| value(choice) < cutoff) {
            assert_eq!(
                reduced_value(&reduced, &states, choice),
                Some(value(choice)),
                "seed {seed}"
            );
        }
        opened += reduced.open.len();
        closed += model.site_count() - reduced.site_count() - reduced.open.len();
        shortened +=
            usize::from(reduced.site_count() == 9 && reduced.sites.len() < model.sites.len());
    }
    assert!(
        priced > 300 && opened > 15 && closed > 50 && shortened > 3,
        "{priced} {opened} {closed} {shortened}"
    );
}

/// For each count, the least value of some lists with exactly these many of their sites.
fn least_by_count(lists: &[List], opening_costs: &[f64]) -> Vec<f64> {
    let mut least = vec![f64::INFINITY; opening_costs.len() + 1];
    for choice in 0..1_u32 << opening_costs.len() {
        let paid = |list: &List| {
            list.entries().find(|own| is_in(choice, own.0)).map_or(list.fallback, |own| own.1)
        };
        let opened = (0..opening_costs.len()).filter(|&site| is_in(choice, site));
        let value = lists.iter().map(paid).chain(opened.map(|site| opening_costs[site])).sum();
        let own = &mut least[choice.count_ones() as usize];
        *own = own.min(value);
    }
    least
}

/// A kernel of up to four clusters that have no site in common, and its optimum.
fn clusters(random: &mut Random, unit: f64) -> (Kernel, f64) {
    let sizes: Vec<usize> =
        (0..random.random_range(1..=4)).map(|_| [5, 12, 13][random.random_range(0..3)]).collect();
    let sites = sizes.iter().sum();
    let opening_costs = random_opening_costs(random, sites, unit);
    let costs = opening_costs.clone().unwrap_or(vec![0.0; sites]);
    let (mut lists, mut least) = (Vec::new(), vec![0.0]);
    for size in sizes {
        let (mut own, first) = (random_lists(random, size, 7 * size, unit), least.len() - 1);
        let mut sums = vec![f64::INFINITY; first + size + 1];
        for (count, value) in
            least_by_count(&own, &costs[first..first + size]).into_iter().enumerate()
        {
            least
                .iter()
                .zip(&mut sums[count..])
                .for_each(|(other, sum)| *sum = sum.min(other + value));
        }
        own.iter_mut().flat_map(|list| &mut list.sites).for_each(|site| *site += first as u32);
        lists.extend(own);
        least = sums;
    }
    let is_unlimited = opening_costs.is_some() && random.random_bool(0.5);
    let budget = if is_unlimited { sites } else { random.random_range(sites / 4..=sites / 2) };
    let optimum = least[..=budget].iter().copied().fold(f64::MAX, f64::min);
    (kernel(lists, sites, budget, opening_costs), optimum)
}

#[test]
fn the_search_equals_brute_force_on_clusters() {
    let names = ["odd-sets", "dive", "centring", "components", "site-or-ball"];
    let mut calls = [0; 5];
    for seed in 0..120 {
        let unit = [1.0, 0.1, std::f64::consts::PI][seed as usize % 3];
        let (kernel, optimum) = clusters(&mut seeded(seed), unit);
        let (granularity, threads) = ((unit < 2.0).then_some(unit), 1 + usize::from(seed % 8 == 0));
        let settings = Settings { seed, threads: Some(threads), ..Settings::default() };
        let pool = ThreadPool::new(threads);
        let mut base = Base::new(&kernel, granularity, &settings, &pool);
        // Dives find nearly every optimum at once, which would hide a false bound.
        base.has_dives = seed % 2 == 0;
        let problem = PartSearch { table: &kernel.table, granularity, bound: 0.0 };
        let search = Search::new(&problem, &settings).start([Some(Vec::new())]);
        let outcome = search.run(|_| Ok(toolkit(&base))).unwrap();
        assert_eq!(outcome.status, Status::Optimal);
        assert!((outcome.objective.unwrap() - optimum).abs() < 1e-6, "seed {seed}");
        for plugin in &outcome.statistics.plugins {
            let place = names.iter().position(|&name| plugin.name == name);
            place.into_iter().for_each(|place| calls[place] += plugin.calls);
        }
    }
    assert!(calls.iter().all(|&count| count > 5), "{calls:?}");
}

#[test]
fn the_knapsack_finds_the_least_total_at_any_price() {
    let mut solved = 0;
    for seed in 0..500 {
        let random = &mut seeded(seed);
        let mut option = |count| (count, f64::from(random.random_range(0..20)));
        let parts: Vec<Vec<Choice>> = (0..4).map(|_| (0..3).map(&mut option).collect()).collect();
        let sum = |picks: &[usize]| {
            let options = parts.iter().zip(picks).map(|(options, &pick)| options[pick]);
            options.fold((0, 0.0), |sum, own| (sum.0 + own.0, sum.1 + own.1))
        };
        let (budget, price) = (random.random_range(0..8), random.random_range(0.0..15.0));
        let knapsack = Knapsack { budget, price, cutoff: f64::from(random.random_range(10..50)) };
        let totals = (0..81).map(|all| sum(&[all % 3, all / 3 % 3, all / 9 % 3, all / 27]));
        let allowed = totals.filter(|&(count, value)| count <= budget && value < knapsack.cutoff);
        match (knapsack.solve(&parts), allowed.map(|own| own.1).reduce(f64::min)) {
            (Least::Total(total, picks), Some(least)) => {
                assert!(
                    total == least && sum(&picks).0 <= budget && sum(&picks).1 == total,
                    "seed {seed}"
                );
                solved += 1;
            }
            (Least::NoneBelowCutoff, None) => {}
            _ => panic!("seed {seed}"),
        }
    }
    assert!(solved > 200, "{solved}");
}
