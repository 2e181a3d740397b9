//! Sharing a budget of facilities among independent parts: a multiple-choice knapsack problem,
//! solved by dynamic programming over the count (min-plus convolution).
//!
//! With a price `μ ≥ 0` for a facility, an option's *excess* is its value plus `μ` times its count,
//! less the least such sum of its part. The total is at least the sum of those least sums, less `μ`
//! times the budget, plus the excesses. So only the few counts of small excess need a state.

use crate::tolerance::rounding_error;

/// Many parts with ties between counts give states in the square of their number.
const MAX_STATES: usize = 5_000_000;

/// A part's number of facilities, and its value with those.
pub(super) type Choice = (usize, f64);

pub(super) struct Knapsack {
    pub(super) budget: usize,
    /// `μ`. Any price gives the same result, and a good one gives it soon.
    pub(super) price: f64,
    /// Only totals below this are wanted.
    pub(super) cutoff: f64,
}

pub(super) enum Least {
    /// With the index of each part's option.
    Total(f64, Vec<usize>),
    NoneBelowCutoff,
    TooManyStates,
}

#[derive(Clone, Copy)]
struct Stage {
    count: usize,
    value: f64,
    /// The last option, and the state that it was added to.
    option: u32,
    previous: u32,
}

impl Knapsack {
    /// The least total of one option from each part. No value may be negative.
    pub(super) fn solve(&self, parts: &[Vec<Choice>]) -> Least {
        let priced = |(count, value): Choice| value + self.price * count as f64;
        let least = |options: &Vec<Choice>| {
            options.iter().map(|&own| priced(own)).fold(f64::INFINITY, f64::min)
        };
        let least: Vec<f64> = parts.iter().map(least).collect();
        let highest = self.cutoff + self.price * self.budget as f64;
        let gap = highest * (1.0 + rounding_error(4 * parts.len() + 4)) - least.iter().sum::<f64>();
        let options = |part: usize| {
            let highest = least[part] + gap;
            (0..).zip(parts[part].iter().copied()).filter(move |own| priced(own.1) <= highest)
        };
        // The parts that have one option come first, as they add no states.
        let mut order: Vec<usize> = (0..parts.len()).collect();
        order.sort_by_cached_key(|&part| options(part).count());

        let mut stages = vec![vec![Stage { count: 0, value: 0.0, option: 0, previous: 0 }]];
        let (mut limit, mut states) = (gap, 0);
        for &part in &order {
            limit += least[part];
            let mut next = Vec::new();
            for (option, (count, value)) in options(part) {
                for (previous, own) in (0..).zip(&stages[stages.len() - 1]) {
                    let (count, value) = (own.count + count, own.value + value);
                    if count <= self.budget && priced((count, value)) <= limit {
                        next.push(Stage { count, value, option, previous });
                    }
                }
            }
            // A state stays only if it is cheaper than all that have no more facilities.
            next.sort_by(|a, b| a.count.cmp(&b.count).then(a.value.total_cmp(&b.value)));
            next.dedup_by(|later, earlier| later.value >= earlier.value);
            next.shrink_to_fit();
            states += next.len();
            if states > MAX_STATES {
                return Least::TooManyStates;
            }
            stages.push(next);
        }
        let last = &stages[parts.len()];
        let Some(best) = last.last().filter(|best| best.value < self.cutoff) else {
            return Least::NoneBelowCutoff;
        };
        let (mut picks, mut state) = (vec![0; parts.len()], last.len() - 1);
        for (&part, stage) in order.iter().zip(&stages[1..]).rev() {
            picks[part] = stage[state].option as usize;
            state = stage[state].previous as usize;
        }
        Least::Total(best.value, picks)
    }
}
