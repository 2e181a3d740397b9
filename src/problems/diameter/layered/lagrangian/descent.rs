//! The augmented Lagrangian of the cuts, minimised over the working set by block coordinate descent.
//!
//! With multipliers `y` and the penalty `ρ`, the cut of `W` offers `max(0, t_W)`, where
//! `t_W = y_W + ρ (1 - x(δ⁻(W)))`. A column's gradient is its cost less the offers of its cuts. A
//! step moves value within a block, to the column of the least gradient, by a Newton step over the
//! cuts that hold only one of the two columns. After each sweep the multipliers go a part of the
//! way to the offers. Nothing here is trusted: any multipliers give a bound.

use rand::Rng;
use rand::seq::SliceRandom;

use super::column::Column;
use super::cuts::{Cuts, slots};
use super::degrees::{DegreeRows, Term};

/// The `ρ` of a cut, in typical costs. A larger one makes the point feasible sooner, and the
/// multipliers noisier.
const PENALTY: f32 = 0.04;
/// The same for the row of a degree limit.
const DEGREE_PENALTY: f32 = 0.1;
/// The part of the way that the multipliers go. One sweep is far from a minimum, so whole steps
/// would make them oscillate.
const DAMPING: f32 = 0.2;
/// The offer of a slot that holds no cut.
const UNUSED: f32 = -1e9;
/// A column with no value is looked at in each sweep if its gradient is this near the least,
const NEAR: f32 = 0.05;
/// ... and otherwise in one of this many.
const FAR_INTERVAL: usize = 4;

/// A column of the working set.
struct Variable {
    /// Its place in its block of columns.
    place: usize,
    cost: f32,
    value: f32,
    sum: f32,
    gradient: f32,
    /// Whether the next sweep is to look at it.
    is_due: bool,
    rows: std::ops::Range<usize>,
    terms: [Term; 2],
}

pub(super) struct Descent {
    blocks: Vec<Vec<Variable>>,
    /// The slots of each variable's cuts.
    rows: Vec<u32>,
    /// The `t` of each slot.
    offers: Vec<f32>,
    /// The same for each copy's degree limit, if there are any.
    degree_offers: Vec<f32>,
    /// The rows in which two columns differ, each with the sign of its change.
    difference: Vec<(u32, f32)>,
    is_marked: Vec<bool>,
    pub(super) work: u64,
}

impl Descent {
    /// `cost` gives that of a block's column, in typical costs.
    pub(super) fn new(
        columns: &[Vec<Column>],
        cost: impl Fn(usize, &Column) -> f32,
        (cuts, multipliers): (&Cuts, &[f32]),
        degrees: &DegreeRows,
    ) -> Self {
        let offer = |(slot, own)| if cuts.is_used(slot) { own + PENALTY } else { UNUSED };
        let mut offers: Vec<f32> = multipliers.iter().enumerate().map(offer).collect();
        let (mut blocks, mut rows, mut work) = (Vec::new(), Vec::new(), 0);
        let mut degree_offers = degrees.multipliers.clone();
        let mut tail_bits = vec![0; cuts.bank_count()];
        for (block, own) in columns.iter().enumerate() {
            let mut variables = Vec::new();
            for (place, column) in own.iter().enumerate().filter(|own| own.1.lease > 0) {
                let ([tail, head], first) = (column.ends.map(|end| cuts.words(end)), rows.len());
                let mut push = |bank, bits| rows.extend(slots(bank, bits).map(|slot| slot as u32));
                tail.iter().for_each(|&(bank, bits)| tail_bits[bank as usize] = bits);
                head.iter().for_each(|&(bank, bits)| push(bank, bits & !tail_bits[bank as usize]));
                tail.iter().for_each(|&(bank, _)| tail_bits[bank as usize] = 0);
                if block + 1 == columns.len() {
                    tail.iter().for_each(|&(bank, bits)| push(bank, bits));
                }
                let (cost, value) = (cost(block, column), column.value);
                if value > 0.0 {
                    rows[first..].iter().for_each(|&row| offers[row as usize] -= PENALTY * value);
                }
                work += 3 * (tail.len() + head.len() + rows.len() - first) as u64;
                let terms = degrees.terms(column.ends, block + 1 == columns.len());
                shift(&mut degree_offers, &terms, value);
                let rows = first..rows.len();
                variables.push(Variable {
                    place,
                    cost,
                    value,
                    sum: 0.0,
                    gradient: 0.0,
                    is_due: true,
                    rows,
                    terms,
                });
            }
            blocks.push(variables);
        }
        let is_marked = vec![false; offers.len()];
        Self { blocks, rows, offers, degree_offers, difference: Vec::new(), is_marked, work }
    }

    /// Makes `sweeps` sweeps, of which the first `held` leave the multipliers alone. Writes the
    /// values to the columns, with their means over the later sweeps, and returns the mean offers.
    pub(super) fn run(
        &mut self,
        columns: &mut [Vec<Column>],
        multipliers: &mut [f32],
        degrees: &mut DegreeRows,
        (sweeps, held): (usize, usize),
        random: &mut impl Rng,
        should_stop: &dyn Fn() -> bool,
    ) -> Vec<f32> {
        let mut order: Vec<usize> = (0..self.blocks.len()).collect();
        let mut means = vec![0.0; multipliers.len()];
        degrees.means.fill(0.0);
        for sweep in (0..sweeps).take_while(|_| !should_stop()) {
            let weight = if sweep < sweeps / 3 { 0.0 } else { 1.0 / (sweeps - sweeps / 3) as f32 };
            order.shuffle(random);
            for &block in &order {
                let mut variables = std::mem::take(&mut self.blocks[block]);
                self.improve(&mut variables, sweep % FAR_INTERVAL == 0);
                variables.iter_mut().for_each(|own| own.sum += weight * own.value);
                self.blocks[block] = variables;
            }
            let part = if sweep < held { 0.0 } else { DAMPING };
            update(&mut self.offers, multipliers, &mut means, part, weight);
            update(
                &mut self.degree_offers,
                &mut degrees.multipliers,
                &mut degrees.means,
                DAMPING,
                weight,
            );
            self.work += self.offers.len() as u64 / 2;
        }
        for (own, variables) in columns.iter_mut().zip(&self.blocks) {
            for variable in variables {
                own[variable.place].value = variable.value;
                own[variable.place].mean = variable.sum;
            }
        }
        means
    }

    /// Moves value from each column of a block to the best.
    fn improve(&mut self, variables: &mut [Variable], looks_at_all: bool) {
        let (mut best, mut least) = (0, f32::INFINITY);
        for (place, own) in variables.iter_mut().enumerate() {
            own.is_due |= looks_at_all;
            if own.is_due {
                own.gradient = self.gradient(own);
                if own.gradient < least {
                    (best, least) = (place, own.gradient);
                }
            }
        }
        for place in 0..variables.len() {
            if variables[place].value > 0.0 && variables[place].gradient > least + 1e-5 {
                let moved = self.exchange(&variables[place], &variables[best]);
                variables[place].value -= moved;
                variables[best].value += moved;
            }
            let own = &mut variables[place];
            own.is_due &= own.value > 0.0 || own.gradient < least + NEAR;
        }
    }

    fn gradient(&mut self, variable: &Variable) -> f32 {
        let offer = |row: u32| positive(self.offers[row as usize]);
        let (chunks, rest) = self.rows[variable.rows.clone()].as_chunks::<4>();
        let mut sums = [0.0; 4];
        for chunk in chunks {
            (0..4).for_each(|lane| sums[lane] += offer(chunk[lane]));
        }
        let total = sums.iter().sum::<f32>() + rest.iter().map(|&row| offer(row)).sum::<f32>();
        self.work += 10 + variable.rows.len() as u64 / 2;
        variable.cost - total + charge(&self.degree_offers, &variable.terms)
    }

    /// Finds how much to move between two columns, and updates the offers.
    fn exchange(&mut self, from: &Variable, to: &Variable) -> f32 {
        let Self { rows, offers, degree_offers, difference, is_marked, .. } = self;
        let (losing, gaining) = (&rows[from.rows.clone()], &rows[to.rows.clone()]);
        self.work += 30 + 3 * (losing.len() + gaining.len()) as u64;
        if difference.len() <= losing.len() + gaining.len() {
            difference.resize(losing.len() + gaining.len() + 1, (0, 0.0));
        }
        gaining.iter().for_each(|&row| is_marked[row as usize] = true);
        let mut count = 0;
        for &row in losing {
            difference[count] = (row, 1.0);
            count += usize::from(!std::mem::take(&mut is_marked[row as usize]));
        }
        for &row in gaining {
            difference[count] = (row, -1.0);
            count += usize::from(std::mem::take(&mut is_marked[row as usize]));
        }
        let difference = &difference[..count];
        let (mut slope, mut active) = (from.cost - to.cost, 0_u32);
        for &(row, sign) in difference {
            slope -= sign * positive(offers[row as usize]);
            active += u32::from(offers[row as usize] > 0.0);
        }
        let (change, mut curvature) = (degree_change(from, to), 0.0);
        if !degree_offers.is_empty() {
            slope -= charge(degree_offers, &change);
            let is_met =
                |&&(copy, factor): &&Term| factor > 0.0 || degree_offers[copy as usize] > 0.0;
            curvature =
                DEGREE_PENALTY * change.iter().filter(is_met).map(|own| own.1 * own.1).sum::<f32>();
        }
        if slope <= 0.0 {
            return 0.0;
        }
        // The rows that become active within a first step add to the curvature.
        let step = |active: f32| (slope / (PENALTY * active + curvature)).min(from.value);
        let reach = PENALTY * step(active as f32);
        let is_met =
            |&&(row, sign): &&(u32, f32)| offers[row as usize] + positive(sign * reach) > 0.0;
        let moved = step(difference.iter().filter(is_met).count() as f32);
        difference.iter().for_each(|&(row, sign)| offers[row as usize] += sign * PENALTY * moved);
        shift(degree_offers, &change, moved);
        moved
    }
}

/// Moves each multiplier this `part` of the way to its offer, and adds the offer to its mean.
fn update(offers: &mut [f32], multipliers: &mut [f32], means: &mut [f32], part: f32, weight: f32) {
    for ((offer, multiplier), mean) in offers.iter_mut().zip(multipliers).zip(means) {
        let next = *multiplier + part * (positive(*offer) - *multiplier);
        let next = if next < 1e-7 { 0.0 } else { next };
        *mean += weight * positive(*offer);
        *offer += next - *multiplier;
        *multiplier = next;
    }
}

/// What a unit of value that moves between two columns adds to the rows of the degree limits.
fn degree_change(from: &Variable, to: &Variable) -> [Term; 4] {
    let [mut a, mut b] = to.terms;
    let [c, d] = from.terms.map(|(copy, factor)| {
        match [&mut a, &mut b].into_iter().find(|own| own.0 == copy) {
            Some(same) => {
                same.1 -= factor;
                (copy, 0.0)
            }
            None => (copy, -factor),
        }
    });
    [a, b, c, d]
}

fn charge(degree_offers: &[f32], terms: &[Term]) -> f32 {
    let own = |&(copy, factor): &Term| Some(factor * positive(*degree_offers.get(copy as usize)?));
    terms.iter().filter_map(own).sum()
}

fn shift(degree_offers: &mut [f32], terms: &[Term], value: f32) {
    for &(copy, factor) in terms {
        if let Some(offer) = degree_offers.get_mut(copy as usize) {
            *offer += DEGREE_PENALTY * factor * value;
        }
    }
}

/// One instruction, which `f32::max` is not.
fn positive(value: f32) -> f32 {
    if value > 0.0 { value } else { 0.0 }
}
