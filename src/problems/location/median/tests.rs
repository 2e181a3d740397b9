//! The bound, its fixings and the local searches, against all choices of sites in a small table.

use rand::RngExt;
use rand::seq::SliceRandom;

use super::crossover::crossover;
use super::dual::LagrangianDual;
use super::swaps::descend;
use super::table::{List, State, Table};
use crate::graph::testing::{Random, seeded, subsets};
use crate::solve::ThreadPool;

const SITES: u32 = 9;

/// Each client lists a few sites, at costs in tenths below 5. Half of the tables have opening
/// costs, and some of those no limit on the facilities.
fn random_table(random: &mut Random, fallback: f64) -> Table {
    let costs = (0..SITES).map(|_| f64::from(random.random_range(0..60)) / 10.0).collect();
    let opening_costs = random.random_bool(0.5).then_some(costs);
    let budget = random.random_range(1..if opening_costs.is_some() { 12 } else { 5 });
    let committed = if opening_costs.is_some() { 1.5 } else { 0.0 };
    let list = |_| {
        let count = random.random_range(1..6);
        let mut costs: Vec<_> =
            (0..count).map(|_| f64::from(random.random_range(0..50)) / 10.0).collect();
        costs.sort_by(f64::total_cmp);
        List { sites: random_sites(random, count), costs, fallback }
    };
    let (lists, states) = ((0..10).map(list).collect(), vec![State::Free; SITES as usize]);
    Table {
        lists,
        states,
        free: (0..SITES).collect(),
        open: Vec::new(),
        budget,
        opening_costs,
        committed,
    }
}

fn random_sites(random: &mut Random, count: usize) -> Vec<u32> {
    let mut sites: Vec<u32> = (0..SITES).collect();
    sites.shuffle(random);
    sites.truncate(count);
    sites
}

fn random_choice(random: &mut Random, table: &Table) -> Vec<u32> {
    let least = if table.opening_costs.is_some() { 0 } else { table.budget };
    let count = random.random_range(least..=table.budget);
    random_sites(random, count)
}

fn all_choices(table: &Table) -> Vec<Vec<u32>> {
    let least = if table.opening_costs.is_some() { 0 } else { table.budget };
    let choices =
        subsets(SITES as usize).filter(|sites| (least..=table.budget).contains(&sites.len()));
    choices.map(|sites| sites.into_iter().map(|site| site as u32).collect()).collect()
}

#[test]
fn any_multipliers_give_a_true_bound_and_true_fixings() {
    let (mut opened, mut closed) = (0, 0);
    for seed in 0..1000 {
        let random = &mut seeded(seed);
        let (table, mut dual) = (random_table(random, 6.0), LagrangianDual::default());
        dual.iterate.multipliers =
            table.lists.iter().map(|_| random.random_range(2.0..7.0)).collect();
        dual.refresh(&table, &ThreadPool::new(1));
        let choices = all_choices(&table);
        let optimum = choices.iter().map(|sites| table.value(sites)).fold(f64::MAX, f64::min);
        let cutoff = optimum + random.random_range(0.0..2.0);
        let fixings = dual.fixings(&table, cutoff);
        for sites in &choices {
            let (value, opening) = (table.value(sites), &fixings.opening);
            assert!(dual.bound <= value, "seed {seed}");
            assert!(sites.iter().all(|&site| dual.bound + opening[site as usize] <= value));
            let obeys = |&(site, opens): &(u32, bool)| sites.contains(&site) == opens;
            assert!(value >= cutoff || fixings.decisions.iter().all(obeys), "seed {seed}");
        }
        opened += fixings.decisions.iter().filter(|decision| decision.1).count();
        closed += fixings.decisions.iter().filter(|decision| !decision.1).count();
    }
    assert!(opened > 30 && closed > 300, "{opened} {closed}");
}

#[test]
fn swaps_end_at_a_local_optimum_however_large_the_fallback() {
    for seed in 0..1500 {
        let random = &mut seeded(seed);
        let fallback = [6.0, 9999.0, 1e9][seed as usize % 3];
        let table = random_table(random, fallback);
        let mut sites = random_choice(random, &table);
        let rounds = std::cell::Cell::new(0);
        let (value, _) = descend(&table, &mut sites, &ThreadPool::new(1), &|| {
            rounds.replace(rounds.get() + 1) > 200
        });
        assert!(rounds.get() <= 200, "seed {seed} cycles");
        assert!(value == table.value(&sites) && sites.len() <= table.budget, "seed {seed}");
        for other in all_choices(&table) {
            let added = other.iter().filter(|site| !sites.contains(site)).count();
            let dropped = sites.len() + added - other.len();
            assert!(added > 1 || dropped > 1 || table.value(&other) > value - 0.05, "seed {seed}");
        }
    }
}

#[test]
fn a_crossover_is_no_worse_than_either_parent() {
    let mut better = 0;
    for seed in 0..1500 {
        let random = &mut seeded(seed);
        let table = random_table(random, 6.0);
        let [own, other] = [(); 2].map(|()| random_choice(random, &table));
        let child = crossover(&table, &own, &other);
        let gain = table.value(&own).min(table.value(&other)) - table.value(&child);
        let has_size = child.len() == table.budget || table.opening_costs.is_some();
        assert!(has_size && child.len() <= table.budget && gain > -1e-9, "seed {seed}");
        better += usize::from(gain > 0.05);
    }
    assert!(better > 10, "{better}");
}
