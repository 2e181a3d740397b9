//! Partition crossover: the best of two solutions, region by region.
//!
//! Two good solutions differ in a few regions that have no client in common, and each is better in
//! some of them. Any choice of regions may be taken over that keeps the number of facilities, and
//! dynamic programming over that number finds the best. With opening costs, the number may change
//! within the budget.

use std::collections::BTreeMap;

use petgraph::unionfind::UnionFind;

use super::table::Table;

/// The regions that are taken over so far may hold up to these many facilities more or fewer.
/// Nearly all differ by one or none.
const MAX_SURPLUS: i32 = 8;

#[derive(Default)]
struct Region {
    /// What is saved if it is taken over, at least.
    saving: f64,
    /// The facilities that it then has more.
    surplus: i32,
    /// The sites that are then opened or closed.
    sites: Vec<u32>,
}

/// `own`, with the regions of `other` that make it better. Both are free sites, and without
/// opening costs equally many.
pub(super) fn crossover(table: &Table, own: &[u32], other: &[u32]) -> Vec<u32> {
    let (mut is_own, is_other) = (table.marks(own), table.marks(other));
    let differs = |site: &usize| is_own[*site] != is_other[*site];
    let mut sets = UnionFind::new(table.states.len());
    let mut savings = Vec::new();
    for list in &table.lists {
        let ((old, before), (new, after)) = (list.server(&is_own), list.server(&is_other));
        let (old, new) = (old.filter(differs), new.filter(differs));
        if let Some((old, new)) = old.zip(new) {
            sets.union(old, new);
        }
        savings.extend(old.or(new).map(|site| (site, before - after)));
    }
    let mut regions = BTreeMap::<usize, Region>::new();
    for site in own.iter().chain(other).map(|&site| site as usize).filter(differs) {
        let region = regions.entry(sets.find_mut(site)).or_default();
        region.surplus += if is_own[site] { -1 } else { 1 };
        region.saving += table.opening_cost(site as u32) * if is_own[site] { 1.0 } else { -1.0 };
        region.sites.push(site as u32);
    }
    for (site, saving) in savings {
        regions.entry(sets.find_mut(site)).or_default().saving += saving;
    }
    // For each surplus, the largest saving and the last of its choices. A choice is a region and
    // the choice before it, so no list of sites is copied.
    let (mut best, mut choices) = (BTreeMap::from([(0, (0.0, None))]), Vec::new());
    for region in regions.values() {
        for (surplus, (saving, before)) in best.clone() {
            let (surplus, saving) = (surplus + region.surplus, saving + region.saving);
            let is_better = best.get(&surplus).is_none_or(|known| saving > known.0);
            if is_better && surplus.abs() <= MAX_SURPLUS {
                best.insert(surplus, (saving, Some(choices.len())));
                choices.push((region, before));
            }
        }
    }
    let mut choice = &best[&0];
    if table.opening_costs.is_some() {
        let room = (table.budget - own.len()) as i32;
        let allowed = best.range(..=room).map(|(_, choice)| choice);
        choice = allowed.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or(choice);
    }
    for taken in std::iter::successors(choice.1, |&taken| choices[taken].1) {
        choices[taken].0.sites.iter().for_each(|&site| is_own[site as usize] ^= true);
    }
    (0..is_own.len() as u32).filter(|&site| is_own[site as usize]).collect()
}
