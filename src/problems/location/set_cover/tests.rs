//! The reductions and the bound of a set cover, against their definitions and all covers.

use rand::RngExt;

use super::super::placement::LocationRun;
use super::branching::RyanFoster;
use super::dominance::{dominated_columns, dominated_in_sparse, dominated_rows};
use super::dual::CoverDual;
use super::instance::Cover;
use super::search::Covering;
use super::separation::separate;
use super::sets::Sets;
use super::{CoverSolver, Feasibility};
use crate::engine::{Search, Toolkit};
use crate::graph::testing::{Random, seeded, subsets};
use crate::solve::ThreadPool;
use crate::{Hooks, Settings};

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
        let columns = random_columns(&mut seeded(seed), 100, 400, 0.03);
        let mut order: Vec<u32> =
            (0..400).filter(|&own| !columns.get(own as usize).is_empty()).collect();
        order.sort_by_key(|&own| std::cmp::Reverse(columns.get(own as usize).len()));
        let pairs = dominated_in_sparse(&columns, &order, &mut || false);
        assert!(pairs.len() > 20);
        assert_complete(&masks(&columns), &pairs, |kept, gone| gone & !kept == 0);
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

/// Whether `budget` of the columns cover the rows that are `left`, by trying all for one row.
fn has_cover(columns: &[u128], left: u128, budget: usize) -> bool {
    let largest = columns.iter().map(|own| (own & left).count_ones()).max().unwrap_or(0);
    if left == 0 || left.count_ones() as usize > budget * largest as usize {
        return left == 0;
    }
    let mut useful = columns.iter().filter(|&own| own >> left.trailing_zeros() & 1 == 1);
    useful.any(|own| has_cover(columns, left & !own, budget - 1))
}

fn smallest_cover(columns: &Sets) -> Option<usize> {
    let (masks, everything) = (masks(columns), (1 << columns.universe()) - 1);
    (masks.iter().fold(0, |rows, own| rows | own) == everything).then_some(())?;
    (0..).find(|&budget| has_cover(&masks, everything, budget))
}

#[test]
fn cuts_hold_for_every_cover_while_rows_come_and_go() {
    let (mut used, mut raised) = ([0; 4], 0);
    for seed in 0..200 {
        let mut cover = Cover::new(random_columns(&mut seeded(seed), 30, 13, 0.3));
        let (mut dual, mut first) = (CoverDual::default(), None);
        for step in 0..5 {
            let covers = all_covers(&cover.columns);
            let Some(optimum @ 1..) = covers.iter().map(Vec::len).min() else { break };
            dual.start(&mut cover, optimum);
            for _ in 0..6 {
                let dual_bound = dual.round(&mut cover, optimum);
                assert!(dual_bound.bound <= optimum as f64, "seed {seed}");
                let is_fixed = |&column: &usize| dual.loads()[column] < dual_bound.least_load;
                assert!(!covers.iter().filter(|own| own.len() == optimum).flatten().any(is_fixed));
                raised += usize::from(step == 2 && first < Some(dual_bound.bound - 0.1));
            }
            first.get_or_insert(dual.estimate());
            for cut in cover.cuts.iter().filter(|cut| cut.multiplier > 0.0) {
                used[usize::from(cut.divisor)] += 1;
            }
            separate(&mut cover);
            match step {
                2 => cover.choose(&[0]),
                3 => _ = cover.drop_dominated_rows(&mut || false),
                _ => {}
            }
        }
    }
    assert!(used[2] > 100 && used[3] > 20 && raised > 100, "{used:?} {raised}");
}

#[test]
fn branch_and_cut_finds_the_smallest_cover() {
    let (mut branched, settings) = (0, Settings { threads: Some(1), ..Settings::default() });
    for seed in 0..40 {
        let cover = Cover::new(random_columns(&mut seeded(seed), 40, 40, 0.17));
        let Some(optimum) = smallest_cover(&cover.columns) else { continue };
        let problem = Covering {
            cover: &cover,
            budget: optimum + seed as usize % 2,
            enough: 1,
            has_cuts: true,
        };
        let pooled = Default::default();
        let search = Search::new(&problem, &settings).start([Some(None)]);
        let outcome = search.run(|_| {
            Ok(Toolkit::new(CoverDual::default(), RyanFoster::new(Default::default(), &pooled)))
        });
        let outcome = outcome.unwrap();
        assert_eq!(outcome.objective, Some(optimum as f64), "seed {seed}");
        branched += usize::from(outcome.statistics.nodes > 1);
    }
    assert!(branched > 20, "{branched}");
}

#[test]
fn covers_with_rows_enough_for_cuts_are_decided_as_by_brute_force() {
    let run = &mut LocationRun::start(&Settings::default(), "test", Hooks::new());
    for seed in 0..8 {
        let columns = random_columns(&mut seeded(seed), 120, 36, 0.33);
        let (optimum, clients) = (smallest_cover(&columns).unwrap(), Vec::from_iter(0..120));
        let (mut solver, kept) = CoverSolver::new(columns.clone(), &clients, run);
        solver.restart(optimum - 1, |_| None, seed);
        assert!(matches!(solver.advance(u64::MAX, None, run), Ok(Feasibility::Infeasible)));
        solver.restart(optimum, |_| None, seed);
        let Ok(Feasibility::Covered(names)) = solver.advance(u64::MAX, None, run) else {
            panic!("seed {seed}")
        };
        let rows = names.iter().map(|&name| masks(&columns)[kept[name as usize] as usize]);
        assert_eq!((names.len(), rows.fold(0, |all, own| all | own).count_ones()), (optimum, 120));
    }
    let cuts = run.statistics.plugins.iter().find(|own| own.name == "mod-k").unwrap();
    assert!(cuts.effect > 50, "{}", cuts.effect);
}

#[test]
fn infinite_multipliers_give_no_bound() {
    let mut cover = Cover::new(random_columns(&mut seeded(0), 14, 11, 0.5));
    cover.multipliers.fill(1e300);
    let mut dual = CoverDual::default();
    dual.start(&mut cover, 8);
    assert!(dual.round(&mut cover, 8).bound <= smallest_cover(&cover.columns).unwrap() as f64);
}
