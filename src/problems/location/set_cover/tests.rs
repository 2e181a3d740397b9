//! The reductions and the bound of a set cover, against their definitions and all covers.

use rand::RngExt;

use super::dominance::{dominated_columns, dominated_rows};
use super::dual::CoverDual;
use super::instance::Cover;
use super::sets::Sets;
use crate::graph::testing::{Random, seeded, subsets};
use crate::solve::ThreadPool;

fn random_columns(random: &mut Random, rows: u32, columns: usize, density: f64) -> Sets {
    let mut sets = Sets::new(rows as usize);
    (0..columns).for_each(|_| sets.push((0..rows).filter(|_| random.random_bool(density))));
    sets
}

/// The sets as bit masks. Their members must be below 128.
fn masks(sets: &Sets) -> Vec<u128> {
    sets.iter().map(|set| set.iter().map(|&member| 1 << member).sum()).collect()
}

fn all_covers(columns: &Sets) -> Vec<Vec<usize>> {
    let (masks, everything) = (masks(columns), (1 << columns.universe()) - 1);
    let union = |chosen: &[usize]| chosen.iter().fold(0, |rows, &column| rows | masks[column]);
    subsets(columns.len()).filter(|chosen| union(chosen) == everything).collect()
}

/// Each pair must be a set that goes and a kept one that `dominates` it, and of the sets that are
/// kept none may dominate another.
fn assert_complete(sets: &[u128], pairs: &[(u32, u32)], dominates: fn(u128, u128) -> bool) {
    let mut is_kept: Vec<bool> = sets.iter().map(|&set| set != 0).collect();
    pairs.iter().for_each(|&(gone, _)| is_kept[gone as usize] = false);
    for &(gone, kept) in pairs {
        assert!(is_kept[kept as usize] && dominates(sets[kept as usize], sets[gone as usize]));
    }
    let kept = || (0..sets.len()).filter(|&set| is_kept[set]);
    assert!(kept().all(|a| kept().all(|b| a == b || !dominates(sets[a], sets[b]))));
}

#[test]
fn exactly_the_columns_within_others_are_dominated() {
    let mut found = 0;
    for seed in 0..100 {
        let columns = random_columns(&mut seeded(seed), 8 + seed as u32 % 12, 400, 0.4);
        let pairs = dominated_columns(&columns, None, &ThreadPool::new(1), &mut || false);
        assert_complete(&masks(&columns), &pairs, |kept, gone| gone & !kept == 0);
        found += pairs.len();
    }
    assert!(found > 10_000, "{found}");
}

#[test]
fn threads_find_the_same_dominated_columns() {
    let (columns, pool) = (random_columns(&mut seeded(0), 20, 45_000, 0.5), ThreadPool::new(2));
    assert_eq!(pool.size_for(columns.size()), 2);
    let pairs = dominated_columns(&columns, None, &pool, &mut || false);
    assert_complete(&masks(&columns), &pairs, |kept, gone| gone & !kept == 0);
}

#[test]
fn exactly_the_rows_that_others_imply_are_dominated() {
    let mut found = 0;
    for seed in 0..200 {
        let columns = random_columns(&mut seeded(seed), 80, 6 + seed as usize % 20, 0.6);
        let pairs = dominated_rows(&columns, &mut || false);
        assert_complete(&masks(&columns.transposed()), &pairs, |kept, gone| kept & !gone == 0);
        found += pairs.len();
    }
    assert!(found > 3000, "{found}");
}

#[test]
fn reductions_and_components_keep_the_size_of_the_smallest_cover() {
    let smallest = |columns: &Sets| all_covers(columns).iter().map(Vec::len).min();
    let (mut with_choice, mut with_rest) = (0, 0);
    for seed in 0..400 {
        let columns = random_columns(&mut seeded(seed), 10, 11, 0.3);
        let (optimum, mut cover) = (smallest(&columns), Cover::new(columns));
        assert_eq!(
            cover.reduce(&ThreadPool::new(1), &mut || false),
            optimum.is_some(),
            "seed {seed}"
        );
        let Some(optimum) = optimum else { continue };
        let parts = cover.components();
        let rest: usize = parts.iter().map(|part| smallest(&part.columns).unwrap()).sum();
        assert_eq!(cover.chosen.len() + rest, optimum, "seed {seed}");
        with_choice += usize::from(!cover.chosen.is_empty());
        with_rest += usize::from(rest > 0);
    }
    assert!(with_choice > 100 && with_rest > 20, "{with_choice} {with_rest}");
}

#[test]
fn the_dual_bound_and_its_fixings_hold_for_every_cover_within_the_budget() {
    let (mut refuted, mut fixed) = (0, 0);
    for seed in 0..300 {
        let columns = random_columns(&mut seeded(seed), 14, 11, 0.3);
        let covers = all_covers(&columns);
        let Some(optimum) = covers.iter().map(Vec::len).min() else { continue };
        let budget = (optimum + 1 - seed as usize % 3).max(1);
        let (mut cover, mut dual) = (Cover::new(columns), CoverDual::default());
        dual.load(&cover, budget);
        for _ in 0..6 {
            let dual_bound = dual.round(&mut cover, budget);
            assert!(dual_bound.bound <= optimum as f64, "seed {seed}");
            let is_fixed = |&column: &usize| dual.loads()[column] < dual_bound.least_load;
            let within = covers.iter().filter(|cover| cover.len() <= budget);
            assert!(!within.flatten().any(is_fixed), "seed {seed}");
            refuted += usize::from(dual_bound.bound > budget as f64);
            fixed += (0..11).filter(is_fixed).count() * usize::from(budget >= optimum);
        }
    }
    assert!(refuted > 100 && fixed > 300, "{refuted} {fixed}");
}
