//! The separation of [mod-k cuts](super::cut).
//!
//! Let `r(n)` be what `n` lacks of a multiple of `k`. The cut of the rows `S` is violated by
//! `(r(|S|) - loss) / k`, where the loss is the surplus of those rows plus `Σ_j r(|S ∩ j|) x_j`.
//! Lists with little loss are grown from single rows, by adding the row that raises it least each
//! time. This needs no vertex of the LP, unlike the elimination in the crate `cuts`, and it yields
//! short, local cuts.

use std::collections::HashSet;

use super::cut::Cut;
use super::instance::Cover;
use super::sets::Sets;

/// Larger divisors gain little more.
const DIVISORS: [u8; 2] = [2, 3];
/// A list grows to these many times the divisor, plus one. Longer cuts slow the LP more than they
/// raise it.
const MOST_MULTIPLES: usize = 4;
/// A list is given up at this loss, in divisors.
const MOST_LOSS: f32 = 1.5;
/// The values are too rough for a smaller violation to be real.
const LEAST_VIOLATION: f32 = 0.05;
/// Columns of a smaller value, and rows of a larger surplus, are passed over.
const LEAST_VALUE: f64 = 0.005;
const MOST_SURPLUS: f32 = 0.2;

/// The columns that the relaxation uses, on the rows that have little surplus.
struct Support {
    columns: Sets,
    rows: Sets,
    values: Vec<f32>,
    /// For each column, how many rows of the list it covers, modulo `k`.
    residues: Vec<u8>,
    frontier: Frontier,
}

/// The rows that share a column with the list, and by how much each would change the loss.
struct Frontier {
    /// For each row, the sum of its columns' values.
    activities: Vec<f32>,
    rows: Vec<u32>,
    changes: Vec<f32>,
    /// For each row, its place in those two.
    places: Vec<u32>,
}

impl Frontier {
    #[inline]
    fn change_of(&mut self, row: u32, k: f32) -> &mut f32 {
        let place = &mut self.places[row as usize];
        if *place == u32::MAX {
            let activity = self.activities[row as usize];
            *place = self.rows.len() as u32;
            self.rows.push(row);
            self.changes.push((activity - 1.0).max(0.0) + (k - 1.0) * activity);
        }
        &mut self.changes[*place as usize]
    }

    /// The row of the least change. One that is in the list has an infinite change.
    fn best(&self) -> Option<u32> {
        let least = self.changes.iter().copied().fold(f32::MAX, f32::min);
        self.changes.iter().position(|&own| own == least).map(|place| self.rows[place])
    }

    fn clear(&mut self) {
        self.rows.drain(..).for_each(|row| self.places[row as usize] = u32::MAX);
        self.changes.clear();
    }
}

impl Support {
    fn new(cover: &Cover) -> Self {
        let used = |least: f64| {
            cover.columns.iter().zip(&cover.values).filter(move |(_, value)| **value > least)
        };
        let mut activities = vec![0.0; cover.row_count()];
        for (rows, &value) in used(0.0) {
            rows.iter().for_each(|&row| activities[row as usize] += value as f32);
        }
        let mut columns = Sets::new(cover.row_count());
        let most = 1.0 + MOST_SURPLUS;
        for (rows, _) in used(LEAST_VALUE) {
            columns.push(rows.iter().copied().filter(|&row| activities[row as usize] < most));
        }
        Self {
            rows: columns.transposed(),
            residues: vec![0; columns.len()],
            columns,
            values: used(LEAST_VALUE).map(|(_, &value)| value as f32).collect(),
            frontier: Frontier {
                activities,
                rows: Vec::new(),
                changes: Vec::new(),
                places: vec![u32::MAX; cover.row_count()],
            },
        }
    }

    /// Grows a list from one row. Leaves its best beginning in `list`, and returns that one's score.
    fn grow(&mut self, first: u32, divisor: u8, list: &mut Vec<u32>) -> f32 {
        list.clear();
        let (mut row, mut loss, k) = (first, 0.0, f32::from(divisor));
        let (mut best_length, mut best_score) = (0, 0.0);
        while list.len() <= MOST_MULTIPLES * usize::from(divisor) && loss < MOST_LOSS * k {
            loss += std::mem::replace(self.frontier.change_of(row, k), f32::INFINITY);
            list.push(row);
            let lack = list.len().next_multiple_of(divisor.into()) - list.len();
            let violation = (lack as f32 - loss) / k;
            if violation > LEAST_VIOLATION && list.len() > divisor.into() {
                let score = violation * k / list.len() as f32;
                if score > best_score {
                    (best_length, best_score) = (list.len(), score);
                }
            }
            for column in self.rows.get(row as usize).iter().map(|&column| column as usize) {
                let old = self.residues[column];
                let new = if old + 1 == divisor { 0 } else { old + 1 };
                self.residues[column] = new;
                // A further row adds `k - 1` times the value of a column with no residue, and
                // takes off that of any other.
                let change = k * self.values[column] * (f32::from(new == 0) - f32::from(old == 0));
                if change != 0.0 {
                    let others = self.columns.get(column).iter();
                    others.for_each(|&other| *self.frontier.change_of(other, k) += change);
                }
            }
            let Some(next) = self.frontier.best() else { break };
            row = next;
        }
        for &column in list.iter().flat_map(|&row| self.rows.get(row as usize)) {
            self.residues[column as usize] = 0;
        }
        self.frontier.clear();
        list.truncate(best_length);
        best_score
    }
}

/// Adds cuts that the cover's values violate, and drops those without a multiplier. Returns the
/// number of new ones.
pub(super) fn separate(cover: &mut Cover) -> usize {
    cover.cuts.retain(|cut| cut.multiplier > 0.0);
    let mut support = Support::new(cover);
    let mut known: HashSet<Vec<u32>> = cover.cuts.iter().map(|cut| cut.rows.clone()).collect();
    let (mut found, mut list) = (Vec::new(), Vec::new());
    for divisor in DIVISORS {
        let mut is_used = vec![false; cover.row_count()];
        for row in 0..cover.row_count() {
            if support.rows.get(row).len() > 1 && !is_used[row] && cover.multipliers[row] > 0.0 {
                let score = support.grow(row as u32, divisor, &mut list);
                list.sort_unstable();
                list.iter().for_each(|&row| is_used[row as usize] = true);
                if score > 0.0 && known.insert(list.clone()) {
                    found.push((score, Cut { rows: list.clone(), divisor, multiplier: 0.0 }));
                }
            }
        }
    }
    // The best first, and none whose rows the new cuts have used more than once on average.
    found.sort_by(|a, b| b.0.total_cmp(&a.0));
    let (before, mut uses) = (cover.cuts.len(), vec![0; cover.row_count()]);
    for (_, cut) in found {
        let used: usize = cut.rows.iter().map(|&row| uses[row as usize]).sum();
        if used <= cut.rows.len() {
            cut.rows.iter().for_each(|&row| uses[row as usize] += 1);
            cover.cuts.push(cut);
        }
    }
    // Cuts that lie near each other then share a block of the matrix.
    cover.cuts.sort_by_key(|cut| cut.rows[cut.rows.len() / 2]);
    cover.cuts.len() - before
}
