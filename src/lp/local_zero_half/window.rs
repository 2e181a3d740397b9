//! The search for odd sums in one window, by ordered statistics decoding (Fossorier and Lin, 1995).
//!
//! A window is a set of elements, grown breadth first through short rows, and the rows that lie
//! mostly within it. A sum is a vector of bits: one for each element, and one for each row, which
//! weighs the row's own loss and its elements outside the window. Gauss-Jordan elimination clears
//! the heaviest bits first. The candidates are the vectors that it leaves, and their pairs.

use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;

use super::system::{Inequality, System};

/// A window has at most as many elements and rows as these words have bits.
const WORDS: usize = 16;
/// A window grows through equations, and through rows with at most this many elements.
const SHORT_ROW: usize = 8;
/// A row that loses more by itself is left out of a window.
const MAX_ROW_LOSS: f64 = 0.75;
/// A sum with more loss gives a cut too shallow to be worth a row,
const MAX_LOSS: f32 = 0.93;
/// ... and one with more than this is not tried in pairs.
const MAX_PAIRED_LOSS: f32 = 2.5;
/// The bits are ordered by weights that are raised at random by up to this fraction.
const NOISE: f64 = 0.3;
const SUMS_PER_WINDOW: usize = 15;

#[derive(Clone, Copy)]
struct Sum {
    /// The heaviest come first.
    bits: [u64; WORDS],
    is_odd: bool,
}

/// What a bit stands for.
#[derive(Clone, Copy)]
enum Bit {
    Element(usize),
    Row(usize),
}

pub(super) struct Windows<'s> {
    system: &'s System<'s>,
    /// For each element, whether it has been in the inner half of a window.
    is_covered: Vec<bool>,
    /// For each element of the current window, its bit.
    bit_of_element: Vec<Option<usize>>,
    /// For each row, the weight of its elements in the current window.
    weight_within: Vec<f64>,
}

impl<'s> Windows<'s> {
    pub(super) fn new(system: &'s System<'s>) -> Self {
        let count = system.weights.len();
        Self {
            system,
            is_covered: vec![false; count],
            bit_of_element: vec![None; count],
            weight_within: vec![0.0; system.rows.len()],
        }
    }

    pub(super) fn is_covered(&self, element: usize) -> bool {
        self.is_covered[element]
    }

    /// The rows of the best odd sums in the window of `size` elements around `seed`.
    pub(super) fn odd_sums(
        &mut self,
        seed: usize,
        size: usize,
        random: &mut Xoshiro256PlusPlus,
    ) -> Vec<Vec<usize>> {
        let elements = self.grow(seed, size);
        let centre = elements.len().div_ceil(2);
        elements[..centre].iter().for_each(|&element| self.is_covered[element] = true);
        let rows = self.rows_within(&elements).into_iter().map(|(loss, row)| (loss, Bit::Row(row)));
        let own =
            elements.iter().map(|&element| (self.system.weights[element], Bit::Element(element)));
        let mut bits: Vec<_> = (own.chain(rows))
            .map(|(weight, bit)| {
                (weight * (1.0 + NOISE * random.random::<f64>()), weight as f32, bit)
            })
            .collect();
        bits.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        let (weights, bits): (Vec<f32>, Vec<Bit>) = bits.iter().map(|own| (own.1, own.2)).unzip();
        let sums = echelon_form(self.vectors(&bits));
        elements.iter().for_each(|&element| self.bit_of_element[element] = None);
        let rows_of = |sum: Sum| {
            let row = |place: usize| if let Bit::Row(row) = bits[place] { Some(row) } else { None };
            sum.places().filter_map(row).collect()
        };
        lightest_odd(&sums, &weights).into_iter().map(rows_of).collect()
    }

    /// The elements of a window, in the order in which they were reached.
    fn grow(&mut self, seed: usize, size: usize) -> Vec<usize> {
        let mut elements = vec![seed];
        self.bit_of_element[seed] = Some(0);
        for done in 0..size {
            let Some(&element) = elements.get(done).filter(|_| elements.len() < size) else {
                break;
            };
            let rows =
                self.system.holders[element].iter().map(|&row| &self.system.rows[row as usize]);
            let is_short = |row: &&Inequality<'_>| {
                row.elements.len() <= SHORT_ROW || row.row.lower() == row.row.upper()
            };
            for &next in rows.filter(is_short).flat_map(|row| &row.elements) {
                if elements.len() < size && self.bit_of_element[next as usize].replace(0).is_none()
                {
                    elements.push(next as usize);
                }
            }
        }
        elements
    }

    /// The rows that lose least by themselves, each with that loss.
    fn rows_within(&mut self, elements: &[usize]) -> Vec<(f64, usize)> {
        let mut touched = Vec::new();
        for &element in elements {
            for &row in &self.system.holders[element] {
                let within = &mut self.weight_within[row as usize];
                touched.extend((*within == 0.0).then_some(row as usize));
                *within += self.system.weights[element];
            }
        }
        let mut rows = Vec::new();
        for row in touched {
            let own = &self.system.rows[row];
            let loss = own.loss + own.weight - std::mem::take(&mut self.weight_within[row]);
            rows.extend((loss < MAX_ROW_LOSS).then_some((loss, row)));
        }
        rows.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        rows.truncate(64 * WORDS - elements.len());
        rows
    }

    /// The vector of each row among the bits.
    fn vectors(&mut self, bits: &[Bit]) -> Vec<Sum> {
        for (place, &bit) in bits.iter().enumerate() {
            if let Bit::Element(element) = bit {
                self.bit_of_element[element] = Some(place);
            }
        }
        let mut sums = Vec::new();
        for (place, &bit) in bits.iter().enumerate() {
            let Bit::Row(row) = bit else { continue };
            let row = &self.system.rows[row];
            let mut sum = Sum { bits: [0; WORDS], is_odd: row.is_odd };
            let elements = row.elements.iter().filter_map(|&own| self.bit_of_element[own as usize]);
            elements.chain([place]).for_each(|place| sum.bits[place / 64] |= 1 << (place % 64));
            sums.push(sum);
        }
        sums
    }
}

/// The reduced echelon form of independent sums, whose pivots are as heavy as they can be.
fn echelon_form(sums: Vec<Sum>) -> Vec<Sum> {
    let mut reduced: Vec<Sum> = Vec::with_capacity(sums.len());
    // For each bit, the sum whose pivot it is.
    let mut owners = [None::<u16>; 64 * WORDS];
    for mut sum in sums.into_iter().rev() {
        loop {
            let Some(pivot) = sum.places().next() else { break };
            let Some(owner) = owners[pivot] else {
                owners[pivot] = Some(reduced.len() as u16);
                reduced.push(sum);
                break;
            };
            sum = sum.plus(&reduced[usize::from(owner)]);
        }
    }
    for &index in owners.iter().rev().flatten() {
        let sum = reduced[usize::from(index)];
        let later = sum.places().skip(1).filter_map(|place| owners[place]);
        reduced[usize::from(index)] =
            later.fold(sum, |sum, own| sum.plus(&reduced[usize::from(own)]));
    }
    reduced
}

/// The lightest odd vectors among the sums and their pairs, one at most for each odd sum. A pair is
/// tried if it cancels one of the odd sum's two heaviest bits beside its pivot.
fn lightest_odd(sums: &[Sum], weights: &[f32]) -> Vec<Sum> {
    let light =
        sums.iter().filter_map(|sum| Some((sum, sum.weight_below(weights, MAX_PAIRED_LOSS)?)));
    let (odd, even): (Vec<_>, Vec<_>) = light.partition(|(sum, _)| sum.is_odd);
    let mut found = Vec::new();
    for &(first, weight) in &odd {
        let mut best = (weight < MAX_LOSS).then_some((*first, weight));
        let mut places = first.places().skip(1);
        let heaviest = places.next().map(|place| [place, places.next().unwrap_or(place)]);
        for &(second, _) in &even {
            if heaviest.is_some_and(|[a, b]| second.has(a) | second.has(b)) {
                let (pair, limit) = (first.plus(second), best.map_or(MAX_LOSS, |best| best.1));
                best = pair.weight_below(weights, limit).map(|own| (pair, own)).or(best);
            }
        }
        found.extend(best);
    }
    found.sort_by(|a, b| a.1.total_cmp(&b.1));
    found.into_iter().take(SUMS_PER_WINDOW).map(|(sum, _)| sum).collect()
}

impl Sum {
    fn has(&self, place: usize) -> bool {
        self.bits[place / 64] >> (place % 64) & 1 == 1
    }

    fn plus(&self, other: &Self) -> Self {
        let bits = std::array::from_fn(|word| self.bits[word] ^ other.bits[word]);
        Self { bits, is_odd: self.is_odd != other.is_odd }
    }

    /// The bits that are set, the heaviest first.
    fn places(&self) -> impl Iterator<Item = usize> {
        let (mut index, mut word) = (0, self.bits[0]);
        std::iter::from_fn(move || {
            while word == 0 {
                index += 1;
                word = *self.bits.get(index)?;
            }
            let place = 64 * index + word.trailing_zeros() as usize;
            word &= word - 1;
            Some(place)
        })
    }

    /// None if the weight is `limit` or more.
    fn weight_below(&self, weights: &[f32], limit: f32) -> Option<f32> {
        self.places()
            .try_fold(0.0, |sum, place| Some(sum + weights[place]).filter(|&sum| sum < limit))
    }
}
