//! Whether some number of sites can meet every row: a depth-first search with a Lagrangian bound.
//!
//! For any multipliers `u >= 0`, a cover has at least `L = Σ_i u_i + Σ_j min(0, r_j)` sites, where
//! `r_j = 1 - Σ_{i: j in row i} u_i`, and one with the site `j` has at least `L + max(0, r_j)`. The
//! multipliers come from subgradient steps, whose quality decides only the time.

/// The search gives up after it has looked at these many pairs of a row and a site.
const MOST_WORK: usize = 4_000_000_000;
/// Each level holds a copy of the rows, which may have these many entries in all.
pub(super) const MOST_ENTRIES: usize = 100_000_000;
const DEEPEST: usize = 1000;
const STEPS_AT_ROOT: usize = 400;
const STEPS_BELOW: usize = 30;
/// Far above the rounding error of the bound, which is a sum of terms up to 1.
const MARGIN: f64 = 1e-6;

#[derive(Clone)]
struct Row {
    sites: Vec<usize>,
    multiplier: f64,
}

struct Search {
    /// `r_j` of each site in the rows that were last priced.
    reduced_costs: Vec<f64>,
    work: usize,
    entries: usize,
}

/// None if that takes too much work.
pub(super) fn has_cover(rows: Vec<Vec<usize>>, available: usize) -> Option<bool> {
    let count = rows.iter().flatten().max().map_or(0, |last| last + 1);
    let rows = rows.into_iter().map(|sites| Row { sites, multiplier: 0.0 }).collect();
    Search { reduced_costs: vec![1.0; count], work: 0, entries: 0 }.decide(rows, available, 0)
}

impl Search {
    /// One of the sites of the shortest row must be taken. Once one has failed, it is left out.
    fn decide(&mut self, mut rows: Vec<Row>, available: usize, depth: usize) -> Option<bool> {
        if rows.iter().any(|row| row.sites.is_empty()) {
            return Some(false);
        } else if rows.len() <= available || available == 0 {
            return Some(rows.len() <= available);
        }
        let size: usize = rows.iter().map(|row| row.sites.len()).sum();
        let steps = if depth == 0 { STEPS_AT_ROOT } else { STEPS_BELOW };
        let room = available as f64 + MARGIN - self.bound(&mut rows, available, steps, size)?;
        if room < 0.0 {
            return Some(false);
        } else if depth == DEEPEST || self.entries + size > MOST_ENTRIES {
            return None;
        }
        rows.iter_mut().for_each(|row| row.sites.retain(|&site| self.reduced_costs[site] <= room));
        let mut choices = rows.iter().map(|row| &row.sites).min_by_key(|own| own.len())?.clone();
        choices.sort_by(|&a, &b| self.reduced_costs[a].total_cmp(&self.reduced_costs[b]));
        self.entries += size;
        for site in choices {
            self.work += size;
            let rest = rows.iter().filter(|row| !row.sites.contains(&site)).cloned().collect();
            if self.decide(rest, available - 1, depth + 1)? {
                return Some(true);
            }
            rows.iter_mut().for_each(|row| row.sites.retain(|&other| other != site));
        }
        self.entries -= size;
        Some(false)
    }

    /// The best bound of some steps. The multipliers and reduced costs are left at that one.
    fn bound(
        &mut self,
        rows: &mut [Row],
        available: usize,
        steps: usize,
        size: usize,
    ) -> Option<f64> {
        let mut sites: Vec<usize> = rows.iter().flat_map(|row| &row.sites).copied().collect();
        sites.sort_unstable();
        sites.dedup();
        let (mut best, mut kept, mut pace) = (f64::MIN, Vec::new(), 1.0);
        for _ in 0..steps {
            self.work += 2 * size;
            if self.work > MOST_WORK {
                return None;
            }
            let bound = self.price(rows, &sites);
            if bound > available as f64 + MARGIN {
                return Some(bound);
            } else if bound > best {
                (best, kept) = (bound, rows.iter().map(|row| row.multiplier).collect());
            } else {
                pace *= 1.0 - 4.0 / steps as f64;
            }
            let slope = |row: &Row| {
                let taken = row.sites.iter().filter(|&&site| self.reduced_costs[site] < 0.0);
                let slope = 1.0 - taken.count() as f64;
                if row.multiplier == 0.0 { slope.max(0.0) } else { slope }
            };
            let slopes: Vec<f64> = rows.iter().map(slope).collect();
            let square = slopes.iter().map(|slope| slope * slope).sum::<f64>().max(1.0);
            let step = pace * (available as f64 + 1.0 - bound) / square;
            for (row, slope) in rows.iter_mut().zip(slopes) {
                row.multiplier = (row.multiplier + step * slope).clamp(0.0, 1.0);
            }
        }
        rows.iter_mut().zip(kept).for_each(|(row, multiplier)| row.multiplier = multiplier);
        Some(self.price(rows, &sites))
    }

    /// Sets the reduced costs of the rows' `sites`, and returns `L`.
    fn price(&mut self, rows: &[Row], sites: &[usize]) -> f64 {
        sites.iter().for_each(|&site| self.reduced_costs[site] = 1.0);
        for row in rows {
            row.sites.iter().for_each(|&site| self.reduced_costs[site] -= row.multiplier);
        }
        let gains = sites.iter().map(|&site| self.reduced_costs[site].min(0.0));
        rows.iter().map(|row| row.multiplier).chain(gains).sum()
    }
}

#[cfg(test)]
mod tests {
    use rand::rngs::Xoshiro256PlusPlus;
    use rand::{RngExt, SeedableRng};

    use super::has_cover;

    #[test]
    fn the_least_number_of_sites_is_that_of_brute_force() {
        for seed in 0..200 {
            let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
            let mut row = || (0..10).filter(|_| random.random_bool(0.25)).collect::<Vec<usize>>();
            let rows: Vec<_> = (0..25).map(|_| row()).filter(|row| row.len() > 1).collect();
            let covers = |set: &u32| rows.iter().all(|row| row.iter().any(|at| set >> at & 1 == 1));
            let least = (0..1 << 10).filter(covers).map(u32::count_ones).min().unwrap() as usize;
            assert_eq!(has_cover(rows.clone(), least), Some(true), "seed {seed}");
            assert_eq!(has_cover(rows, least - 1), Some(false), "seed {seed}");
        }
    }
}
