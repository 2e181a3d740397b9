//! A bound on the trees that grow from each centre.
//!
//! Match the negative coefficients with the positive ones, from the outside in. The objective is
//! then a positive sum of widths: the weight at a position on the right, less that at one on the
//! left. The tree's edges from the one to the other are a forest, so no width is less than that of
//! the narrowest interval around the centre that has their rank.

use std::collections::VecDeque;
use std::ops::Range;

use super::super::instance::Instance;
use super::super::ranks::Ranks;
use crate::Stop;
use crate::engine::Limits;
use crate::solve::{ThreadPool, summed};

/// Each thread holds a sum for every centre, so more of them would cost more memory than time.
const MAX_PIECES: usize = 8;

/// A part of the objective, with its part of the coefficients at its positions.
enum Term {
    Width { low: usize, high: usize, coefficient: f64 },
    Unmatched { position: usize, coefficient: f64 },
}

/// A bound for each centre up to the end of `centres`. Those before its start mean nothing.
pub(super) fn bounds(
    instance: &Instance,
    ranks: &Ranks,
    split: usize,
    centres: Range<usize>,
    threads: usize,
    limits: &Limits,
) -> Result<Vec<f64>, Stop> {
    let terms = terms(&instance.coefficients, split);
    let pool = ThreadPool::new(threads.min(MAX_PIECES));
    let pieces = pool.size_for(terms.len() * centres.len());
    let sums = pool.map(0..pieces, |piece| {
        let bounds = vec![0.0; centres.end];
        let mut sum = Sum { instance, ranks, split, bounds, centres: centres.clone() };
        for term in terms.iter().skip(piece).step_by(pieces) {
            limits.reached().map_or(Ok(()), Err)?;
            match *term {
                Term::Width { low, high, coefficient } => sum.add_width(low, high, coefficient),
                Term::Unmatched { position, coefficient } => {
                    sum.add_unmatched(position, coefficient)
                }
            }
        }
        Ok(sum.bounds)
    });
    let sums = sums.into_iter().collect::<Result<Vec<_>, Stop>>()?;
    Ok(summed(sums).into_iter().map(|bound| bound * instance.unit).collect())
}

fn terms(coefficients: &[f64], split: usize) -> Vec<Term> {
    let mut terms = Vec::new();
    let mut remainders: Vec<f64> = coefficients.iter().map(|value| value.abs()).collect();
    let (mut low, mut high) = (0, remainders.len().saturating_sub(1));
    while low < split && split <= high {
        let coefficient = remainders[low].min(remainders[high]);
        if coefficient > 0.0 {
            terms.push(Term::Width { low, high, coefficient });
        }
        remainders[low] -= coefficient;
        remainders[high] -= coefficient;
        if remainders[low] == 0.0 { low += 1 } else { high -= 1 }
    }
    let left_over =
        remainders.into_iter().enumerate().filter(|&(_, coefficient)| coefficient > 0.0);
    terms
        .extend(left_over.map(|(position, coefficient)| Term::Unmatched { position, coefficient }));
    terms
}

struct Sum<'a> {
    instance: &'a Instance,
    ranks: &'a Ranks,
    split: usize,
    centres: Range<usize>,
    bounds: Vec<f64>,
}

impl Sum<'_> {
    /// The edge nearest to the centre that a position can have.
    fn innermost(&self, position: usize, centre: usize) -> usize {
        let edge = centre + position - self.split;
        if position < self.split {
            edge.min(self.instance.heaviest[position])
        } else {
            edge.max(self.instance.lightest[position])
        }
    }

    fn add_unmatched(&mut self, position: usize, coefficient: f64) {
        let factor = if position < self.split { -coefficient } else { coefficient };
        for centre in self.centres.clone() {
            // Unlike a width, this may be negative, and cancel the other terms.
            let term = factor * self.instance.weights[self.innermost(position, centre)];
            self.bounds[centre] += term - self.instance.rounding_error(2.0 * term.abs());
        }
    }

    fn add_width(&mut self, low: usize, high: usize, coefficient: f64) {
        let weights = &self.instance.weights;
        let lasts: Vec<usize> = self.ranks.shortest_intervals(high - low + 1).collect();
        // Intervals that start before `short` have their rank before they reach the right position.
        // Of the others, `narrowest` holds the starts and widths that may yet be the least.
        let (mut short, mut next) = (0, 0);
        let mut narrowest: VecDeque<(usize, f64)> = VecDeque::new();
        for centre in self.centres.clone() {
            let (left, right) = (self.innermost(low, centre), self.innermost(high, centre));
            while next <= left && next < lasts.len() {
                let width = weights[lasts[next]] - weights[next];
                while narrowest.back().is_some_and(|&(_, other)| other >= width) {
                    narrowest.pop_back();
                }
                narrowest.push_back((next, width));
                next += 1;
            }
            while short < next && lasts[short] <= right {
                short += 1;
            }
            while narrowest.front().is_some_and(|&(start, _)| start < short) {
                narrowest.pop_front();
            }
            let mut width = narrowest.front().map_or(f64::INFINITY, |&(_, width)| width);
            if short > 0 {
                width = width.min(weights[right] - weights[short - 1]);
            }
            self.bounds[centre] += coefficient * width;
        }
    }
}
