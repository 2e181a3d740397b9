//! Sums of rows modulo 2 that have an odd side and little loss, by Gauss-Jordan elimination.
//!
//! Each row is a set of *elements*, and each element has a weight. The loss of a sum is the weight
//! of the elements that occur in it an odd number of times. Elimination clears the heaviest
//! elements first. Each sum that it forms is a candidate, and so is each pair of the final ones.

use std::collections::HashSet;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

/// A sum with more loss gives a cut too shallow to be worth a row.
pub(super) const MAX_LOSS: f64 = 0.95;
/// Weights are disturbed by this much, so that equal ones come in a new order in each call.
const NOISE: f64 = 1e-3;
/// No more sums are kept to choose from.
const MAX_SUMS: usize = 50_000;
/// No more pairs of sums are tried.
const MAX_PAIRS: usize = 100_000;

/// A row modulo 2.
pub(super) struct Parity {
    pub(super) elements: Vec<usize>,
    pub(super) is_odd: bool,
    /// What it adds to the density of a cut.
    pub(super) size: f64,
}

#[derive(Clone)]
struct Sum {
    /// A bit for each element, the heaviest first.
    elements: Vec<u64>,
    /// A bit for each row.
    members: Vec<u64>,
    is_odd: bool,
}

impl Sum {
    fn add(&mut self, other: &Self) {
        add_bits(&mut self.elements, &other.elements);
        add_bits(&mut self.members, &other.members);
        self.is_odd ^= other.is_odd;
    }
}

/// The rows of the best sums, at most `limit` of them, by falling `(1 - loss) / √size`.
pub(super) fn odd_sums(
    rows: &[Parity],
    weights: &[f64],
    limit: usize,
    seed: u64,
) -> Vec<Vec<usize>> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let keys: Vec<f64> = weights.iter().map(|own| own + NOISE * random.random::<f64>()).collect();
    let mut order: Vec<usize> = (0..weights.len()).collect();
    order.sort_by(|&a, &b| keys[b].total_cmp(&keys[a]));
    let mut ranks = vec![0; weights.len()];
    order.iter().enumerate().for_each(|(rank, &element)| ranks[element] = rank);
    let sum_of = |(index, row): (usize, &Parity)| Sum {
        elements: bits_of(row.elements.iter().map(|&element| ranks[element]), weights.len()),
        members: bits_of([index], rows.len()),
        is_odd: row.is_odd,
    };
    let mut sums: Vec<Sum> = rows.iter().enumerate().map(sum_of).collect();
    let weights = order.iter().map(|&element| weights[element]).collect();
    let mut finder = Finder { rows, weights, found: Vec::new() };
    finder.eliminate(&mut sums);
    let is_null = |sum: &Sum| !sum.is_odd && sum.elements.iter().all(|&word| word == 0);
    let (null, others): (Vec<Sum>, Vec<Sum>) = sums.into_iter().partition(is_null);
    finder.try_pairs(&others);
    finder.best(&null, limit)
}

struct Finder<'a> {
    rows: &'a [Parity],
    weights: Vec<f64>,
    /// The loss and the members of each odd sum.
    found: Vec<(f64, Vec<u64>)>,
}

impl Finder<'_> {
    fn eliminate(&mut self, sums: &mut [Sum]) {
        sums.iter().for_each(|sum| self.consider(sum));
        let mut is_pivot = vec![false; sums.len()];
        for rank in 0..self.weights.len() {
            let holding: Vec<usize> =
                (0..sums.len()).filter(|&index| has(&sums[index].elements, rank)).collect();
            let length = |&&index: &&usize| -> u32 {
                sums[index].members.iter().map(|word| word.count_ones()).sum()
            };
            let free = holding.iter().filter(|&&index| !is_pivot[index]);
            let Some(&pivot) = free.min_by_key(length) else { continue };
            is_pivot[pivot] = true;
            for index in holding {
                if let Ok([sum, pivot]) = sums.get_disjoint_mut([index, pivot]) {
                    sum.add(pivot);
                    self.consider(sum);
                }
            }
        }
    }

    fn consider(&mut self, sum: &Sum) {
        if sum.is_odd
            && self.found.len() < MAX_SUMS
            && let Some(loss) = self.loss(sum.elements.iter().copied())
        {
            self.found.push((loss, sum.members.clone()));
        }
    }

    /// A pair helps only where its sums have elements in common, which then cancel.
    fn try_pairs(&mut self, sums: &[Sum]) {
        let (odd, even): (Vec<&Sum>, Vec<&Sum>) = sums.iter().partition(|sum| sum.is_odd);
        let pairs = odd.iter().flat_map(|a| even.iter().map(move |b| (a, b)));
        for (a, b) in pairs.take(MAX_PAIRS) {
            let words = a.elements.iter().zip(&b.elements);
            if words.clone().any(|(a, b)| a & b != 0)
                && let Some(loss) = self.loss(words.map(|(a, b)| a ^ b))
            {
                let mut members = a.members.clone();
                add_bits(&mut members, &b.members);
                self.found.push((loss, members));
            }
        }
    }

    /// None if it is too large.
    fn loss(&self, elements: impl Iterator<Item = u64>) -> Option<f64> {
        ones(elements).try_fold(0.0, |loss, rank| {
            Some(loss + self.weights[rank]).filter(|&loss| loss < MAX_LOSS)
        })
    }

    fn score(&self, loss: f64, members: &[u64]) -> f64 {
        let size: f64 = ones(members.iter().copied()).map(|row| self.rows[row].size).sum();
        (1.0 - loss) / size.sqrt()
    }

    /// A `null` sum is even and has no element, so adding it changes only a sum's size.
    fn best(mut self, null: &[Sum], limit: usize) -> Vec<Vec<usize>> {
        let found = std::mem::take(&mut self.found).into_iter();
        let mut scored: Vec<_> =
            found.map(|(loss, own)| (self.score(loss, &own), loss, own)).collect();
        scored.sort_by(|a, b| b.0.total_cmp(&a.0));
        scored.truncate(4 * limit);
        let null: Vec<(&Sum, Vec<usize>)> =
            null.iter().map(|sum| (sum, ones(sum.members.iter().copied()).collect())).collect();
        for (score, loss, members) in &mut scored {
            for (sum, rows) in &null {
                let change = |&row: &usize| match has(members, row) {
                    true => -self.rows[row].size,
                    false => self.rows[row].size,
                };
                if rows.iter().map(change).sum::<f64>() < 0.0 {
                    add_bits(members, &sum.members);
                }
            }
            *score = self.score(*loss, members);
        }
        scored.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut seen = HashSet::new();
        let distinct = scored.iter().map(|(.., members)| members).filter(|own| seen.insert(*own));
        distinct.take(limit).map(|members| ones(members.iter().copied()).collect()).collect()
    }
}

fn bits_of(places: impl IntoIterator<Item = usize>, length: usize) -> Vec<u64> {
    let mut bits = vec![0; length.div_ceil(64)];
    places.into_iter().for_each(|place| bits[place / 64] |= 1 << (place % 64));
    bits
}

fn has(bits: &[u64], place: usize) -> bool {
    bits[place / 64] >> (place % 64) & 1 == 1
}

fn add_bits(bits: &mut [u64], other: &[u64]) {
    bits.iter_mut().zip(other).for_each(|(word, other)| *word ^= other);
}

/// The places of the bits that are set, in rising order.
fn ones(words: impl Iterator<Item = u64>) -> impl Iterator<Item = usize> {
    words.enumerate().flat_map(|(index, word)| {
        let nonzero = |rest: u64| Some(rest).filter(|&rest| rest != 0);
        std::iter::successors(nonzero(word), move |rest| nonzero(rest & (rest - 1)))
            .map(move |rest| 64 * index + rest.trailing_zeros() as usize)
    })
}
