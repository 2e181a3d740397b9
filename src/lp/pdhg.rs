//! Restarted Halpern PDHG with reflection, a first-order method for LPs (Lu and Yang, "Restarted
//! Halpern PDHG for linear programming", 2024).
//!
//! With `T` one primal-dual hybrid gradient step and `z_0` the anchor, which is the iterate of the
//! last restart,
//!
//! ```text
//! z_{k+1} = (k + 1) / (k + 2) · (2 T(z_k) - z_k) + 1 / (k + 2) · z_0.
//! ```
//!
//! The restart rule and the primal weight follow PDLP (Applegate and others, 2021). An iteration
//! is two products with the matrix and needs no factorisation, so degeneracy costs it nothing. Its
//! point is only nearly feasible, and lies inside the optimal face and not at a vertex. That is
//! enough to separate and to branch on, and any duals give a safe bound.

use super::presolved::{Lines, PresolvedLp};

/// The iterate is judged, and perhaps made the anchor, after each batch of this many steps.
const BATCH: u32 = 40;
/// A restart is due when the length of a step has fallen to this fraction of the first since the
/// last,
const SUFFICIENT_DECAY: f64 = 0.2;
/// ... or to this fraction, and has begun to rise,
const NECESSARY_DECAY: f64 = 0.8;
/// ... or when this fraction of all steps have been taken since the last.
const ARTIFICIAL_RESTART: f64 = 0.36;
/// The fraction that is taken of the longest step with which the method converges.
const STEP: f32 = 0.99;
/// Making the point feasible is guessed to cost this fraction of its violations, weighted by the
/// duals.
const REPAIR: f64 = 0.3;

/// The primal or the dual half of the iterate.
struct Half {
    current: Vec<f32>,
    anchor: Vec<f32>,
    /// Where a plain step from `current` leads. Unlike `current`, it is within its bounds.
    stepped: Vec<f32>,
    /// `current`, mirrored in `stepped`.
    reflected: Vec<f32>,
    steps: Vec<f32>,
    /// The product of the matrix with the other half.
    products: Vec<f32>,
}

/// How good an iterate is. None of it is proven.
#[derive(Clone, Copy, Debug)]
pub(super) struct Estimate {
    /// The bound that the best duals so far give.
    pub(super) bound: f64,
    /// A guess at how far that is below the optimum.
    pub(super) error: f64,
    /// The most by which the point violates a row.
    pub(super) violation: f64,
}

pub(super) struct Pdhg {
    lp: PresolvedLp,
    primal: Half,
    dual: Half,
    /// The size of the duals' moves, relative to the point's.
    pub(super) primal_weight: f64,
    pub(super) iterations: u32,
    since_restart: u32,
    /// The length of the first step since the restart, and of the last that was measured.
    lengths: (f64, f64),
    best_duals: Vec<f32>,
    best_bound: f64,
}

impl Pdhg {
    /// Starts from the given values and duals, which are by the whole LP's numbers.
    pub(super) fn new(lp: PresolvedLp, values: &[f64], duals: &[f64], primal_weight: f64) -> Self {
        let (primal, dual) = (Half::new(&lp.columns, values), Half::new(&lp.rows, duals));
        let best_duals = dual.current.clone();
        let mut this = Self {
            lp,
            primal,
            dual,
            primal_weight,
            iterations: 0,
            since_restart: 0,
            lengths: (0.0, 0.0),
            best_duals,
            best_bound: f64::NEG_INFINITY,
        };
        this.estimate();
        this.set_steps();
        this
    }

    /// Takes a batch of steps.
    pub(super) fn advance(&mut self) -> Estimate {
        for _ in 0..BATCH {
            self.step();
            if self.since_restart == 1 {
                self.lengths = (self.step_length(), f64::INFINITY);
            }
        }
        let (length, (first, last)) = (self.step_length(), self.lengths);
        self.lengths.1 = length;
        if length <= SUFFICIENT_DECAY * first
            || length <= NECESSARY_DECAY * first && length > last
            || f64::from(self.since_restart) >= ARTIFICIAL_RESTART * f64::from(self.iterations)
        {
            self.restart();
        }
        self.estimate()
    }

    /// The work so far, in the engine's units.
    pub(super) fn work(&self) -> u64 {
        let PresolvedLp { rows, columns, .. } = &self.lp;
        let size = rows.matrix.size() + rows.len() + columns.len();
        size as u64 * u64::from(self.iterations + BATCH)
    }

    /// Writes the point and the best duals. Fixed columns are left as they are.
    pub(super) fn write(&self, values: &mut [f64], duals: &mut [f64]) {
        duals.fill(0.0);
        for (lines, from, to) in [
            (&self.lp.columns, &self.primal.stepped, values),
            (&self.lp.rows, &self.best_duals, duals),
        ] {
            lines.originals.iter().zip(from).for_each(|(&line, &value)| to[line] = value.into());
        }
    }

    /// Writes the duals of the iterate, from which a later solve can go on.
    pub(super) fn write_last_duals(&self, duals: &mut [f64]) {
        let rows = self.lp.rows.originals.iter().zip(&self.dual.stepped);
        rows.for_each(|(&row, &value)| duals[row] = value.into());
    }

    fn step(&mut self) {
        let Self { lp: PresolvedLp { columns, rows, costs, .. }, primal, dual, .. } = self;
        self.iterations += 1;
        self.since_restart += 1;
        let anchor_weight = 1.0 / (self.since_restart + 1) as f32;
        columns.matrix.multiply(&dual.current, &mut primal.products);
        primal.step(columns, costs, anchor_weight, |value, step, product, cost, lower, upper| {
            min(max(value - step * (cost - product), lower), upper)
        });
        rows.matrix.multiply(&primal.reflected, &mut dual.products);
        dual.step(rows, &rows.norms, anchor_weight, |value, step, product, _, lower, upper| {
            max(value + step * (lower - product), 0.0) + min(value + step * (upper - product), 0.0)
        });
    }

    fn step_length(&self) -> f64 {
        let length = |half: &Half, lines| distance(lines, &half.stepped, &half.reflected);
        let (primal, dual) =
            (length(&self.primal, &self.lp.columns), length(&self.dual, &self.lp.rows));
        (self.primal_weight * primal * primal + dual * dual / self.primal_weight).sqrt()
    }

    fn restart(&mut self) {
        let travel = |half: &mut Half, lines| {
            let travel = distance(lines, &half.stepped, &half.anchor);
            half.anchor.copy_from_slice(&half.stepped);
            half.current.copy_from_slice(&half.stepped);
            travel
        };
        let (primal, dual) =
            (travel(&mut self.primal, &self.lp.columns), travel(&mut self.dual, &self.lp.rows));
        if primal > 1e-6 && dual > 1e-6 {
            let ratio = dual / primal / self.primal_weight;
            self.primal_weight *= ratio.clamp(0.1, 10.0).sqrt();
            self.set_steps();
        }
        self.since_restart = 0;
    }

    fn set_steps(&mut self) {
        let primal_weight = self.primal_weight as f32;
        for (half, lines, scale) in [
            (&mut self.primal, &self.lp.columns, STEP / primal_weight),
            (&mut self.dual, &self.lp.rows, STEP * primal_weight),
        ] {
            half.steps.iter_mut().zip(&lines.norms).for_each(|(step, norm)| *step = scale / norm);
        }
    }

    fn estimate(&mut self) -> Estimate {
        let Self { lp: PresolvedLp { columns, rows, costs, constant }, primal, dual, .. } = self;
        columns.matrix.multiply(&dual.stepped, &mut primal.products);
        rows.matrix.multiply(&primal.stepped, &mut dual.products);
        let (mut bound, mut cost, mut repair, mut violation) = (*constant, *constant, 0.0, 0.0);
        for (column, &column_cost) in costs.iter().enumerate() {
            let reduced = column_cost - primal.products[column];
            bound +=
                f64::from(min(reduced * columns.lower[column], reduced * columns.upper[column]));
            cost += f64::from(column_cost * primal.stepped[column]);
        }
        for row in 0..rows.len() {
            let (multiplier, activity) = (dual.stepped[row], dual.products[row]);
            let (lower, upper) = (rows.lower[row], rows.upper[row]);
            // An infinite side has a multiplier of zero, and is made finite lest that give NaN.
            let side = if multiplier > 0.0 { max(lower, f32::MIN) } else { min(upper, f32::MAX) };
            bound += f64::from(multiplier * side);
            let excess = max(max(lower - activity, activity - upper), 0.0);
            repair += f64::from(excess * multiplier.abs());
            violation = max(excess, violation);
        }
        if bound > self.best_bound {
            self.best_bound = bound;
            self.best_duals.copy_from_slice(&dual.stepped);
        }
        let error = (cost - self.best_bound).abs() + REPAIR * repair;
        Estimate { bound: self.best_bound, error, violation: violation.into() }
    }
}

impl Half {
    fn new(lines: &Lines, start: &[f64]) -> Self {
        let mut current = lines.zeros();
        current.iter_mut().zip(&lines.originals).for_each(|(to, &line)| *to = start[line] as f32);
        Self {
            anchor: current.clone(),
            stepped: current.clone(),
            reflected: lines.zeros(),
            steps: lines.zeros(),
            products: lines.zeros(),
            current,
        }
    }

    /// `plain` takes a line's value, step, product, cost and two bounds, and gives its next value.
    fn step(
        &mut self,
        lines: &Lines,
        costs: &[f32],
        anchor_weight: f32,
        plain: impl Fn(f32, f32, f32, f32, f32, f32) -> f32,
    ) {
        // With all slices of one length, the loop has no checks and is vectorised.
        let size = lines.len();
        let [current, stepped, reflected] =
            [&mut self.current, &mut self.stepped, &mut self.reflected].map(|v| &mut v[..size]);
        let (anchor, steps, products) =
            (&self.anchor[..size], &self.steps[..size], &self.products[..size]);
        let (costs, lower, upper) = (&costs[..size], &lines.lower[..size], &lines.upper[..size]);
        for i in 0..size {
            let next = plain(current[i], steps[i], products[i], costs[i], lower[i], upper[i]);
            let mirrored = 2.0 * next - current[i];
            current[i] = mirrored + anchor_weight * (anchor[i] - mirrored);
            (stepped[i], reflected[i]) = (next, mirrored);
        }
    }
}

fn distance(lines: &Lines, from: &[f32], to: &[f32]) -> f64 {
    let squares =
        lines.norms.iter().zip(from).zip(to).map(|((norm, a), b)| norm * (a - b) * (a - b));
    f64::from(squares.sum::<f32>()).sqrt()
}

/// One instruction, which `f32::min` is not.
fn min(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

fn max(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

#[cfg(test)]
mod tests {
    use super::super::Row;
    use super::super::safe_bound::Domain;
    use super::*;

    /// A cover of an odd cycle's edges by its vertices has halves as its one optimum.
    #[test]
    fn it_converges_on_a_known_optimum_and_leaves_fixed_columns() {
        for size in [3, 9, 21] {
            let edge =
                |v: usize| Row::at_least([(v, 1.0), ((v + 1) % size, 1.0), (size, 1.0)], 2.0);
            let rows: Vec<Row> = (0..size).map(edge).collect();
            let mut domain = Domain { lower: vec![0.0; size + 1], upper: vec![1.0; size + 1] };
            domain.lower[size] = 1.0;
            let (mut values, mut duals) = (domain.lower.clone(), vec![0.0; size]);
            let lp = PresolvedLp::new(&vec![2.0; size + 1], &domain, rows.iter());
            let mut method = Pdhg::new(lp, &values, &duals, 1.0);
            let last = (0..30).fold(method.advance(), |_, _| method.advance());
            method.write(&mut values, &mut duals);
            assert!((last.bound - (size + 2) as f64).abs() < 1e-2 && last.error < 1e-2, "{last:?}");
            assert!(values[..size].iter().all(|value| (value - 0.5).abs() < 1e-2), "{values:?}");
            assert!(values[size] == 1.0 && duals.iter().all(|dual| (dual - 1.0).abs() < 1e-2));
        }
    }
}
