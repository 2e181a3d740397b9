//! Small programs in whole numbers, and their exact optima by enumeration.
//!
//! The first columns are integer and bounded, and are enumerated. The *tail* is up to two
//! continuous columns, solved by Fourier-Motzkin elimination, or one integer column. Any bound of
//! the tail may be infinite.

use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;

const INFINITY: f64 = f64::INFINITY;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Tail {
    None,
    Continuous(usize),
    Integer,
}

/// Minimise `costs · x` subject to `lower ≤ coefficients · x ≤ upper` for each row.
#[derive(Debug)]
pub(crate) struct Program {
    pub(crate) costs: Vec<f64>,
    pub(crate) ranges: Vec<(f64, f64)>,
    pub(crate) rows: Vec<(Vec<f64>, f64, f64)>,
    pub(crate) enumerated: usize,
    pub(crate) tail: Tail,
}

impl Program {
    pub(crate) fn random(random: &mut Xoshiro256PlusPlus, tail: Tail) -> Self {
        let mut whole = |low: i32, high: i32| f64::from(random.random_range(low..=high));
        let is_binary = whole(0, 1) == 0.0;
        let enumerated = if is_binary { whole(1, 8) } else { whole(1, 4) } as usize;
        let count = enumerated
            + match tail {
                Tail::None => 0,
                Tail::Continuous(count) => count,
                Tail::Integer => 1,
            };
        let (mut ranges, mut centre) = (Vec::new(), Vec::new());
        for column in 0..count {
            let lower = if is_binary { 0.0 } else { whole(-2, 1) };
            let width = if is_binary { 1.0 } else { whole(0, 4) };
            centre.push(lower + whole(0, width as i32));
            let open = if column < enumerated { 0.0 } else { whole(0, 4) };
            let lower_bound = if open == 1.0 || open == 2.0 { -INFINITY } else { lower };
            ranges.push((lower_bound, if open >= 2.0 { INFINITY } else { lower + width }));
        }
        let largest = [1, 3, 9][whole(0, 2) as usize];
        let mut rows = Vec::new();
        for _ in 0..whole(0, 6) as usize {
            let mut entry = |_| whole(0, 3).min(1.0) * whole(-largest, largest);
            let row: Vec<f64> = (0..count).map(&mut entry).collect();
            let side = dot(&row, &centre) + whole(0, 3).min(1.0).mul_add(-1.0, 1.0) * whole(-3, 3);
            rows.push(match whole(0, 6) as i32 {
                0 => (row, side, side),
                1 => (row, side - whole(0, 2), side + whole(0, 2)),
                2 | 3 => (row, side - whole(0, 2), INFINITY),
                _ => (row, -INFINITY, side + whole(0, 2)),
            });
        }
        Self { costs: (0..count).map(|_| whole(-9, 9)).collect(), ranges, rows, enumerated, tail }
    }

    /// Infinity if it is infeasible, and minus infinity if it is unbounded.
    pub(crate) fn optimum(&self) -> f64 {
        self.least_from(&mut Vec::new())
    }

    fn least_from(&self, head: &mut Vec<f64>) -> f64 {
        if head.len() == self.enumerated {
            let rest = self.least_of_tail(head);
            return dot(&self.costs, head) + rest;
        }
        let (lower, upper) = self.ranges[head.len()];
        let mut least = INFINITY;
        for value in lower as i32..=upper as i32 {
            head.push(value.into());
            least = least.min(self.least_from(head));
            head.pop();
        }
        least
    }

    fn least_of_tail(&self, head: &[f64]) -> f64 {
        // Each is `[a, b, c, d]` for `a y₁ + b y₂ + c z ≤ d`, where `z` is at least the cost.
        let of_tail = |row: &[f64]| [0, 1].map(|k| *row.get(head.len() + k).unwrap_or(&0.0));
        let mut system = Vec::new();
        let mut add = |[a, b]: [f64; 2], lower: f64, upper: f64| {
            system.extend([[a, b, 0.0, upper], [-a, -b, 0.0, -lower]]);
        };
        for (row, lower, upper) in &self.rows {
            add(of_tail(row), lower - dot(row, head), upper - dot(row, head));
        }
        for (unit, range) in [[1.0, 0.0], [0.0, 1.0]].into_iter().zip(&self.ranges[head.len()..]) {
            add(unit, range.0, range.1);
        }
        system.retain(|row| row[3].is_finite());
        let [a, b] = of_tail(&self.costs);
        if self.tail == Tail::Integer {
            let Some((lower, upper)) = interval(&system, 0) else { return INFINITY };
            let (lower, upper) = (lower.ceil(), upper.floor());
            return match a {
                _ if lower > upper => INFINITY,
                0.0 => 0.0,
                _ => (a * lower).min(a * upper),
            };
        }
        system.push([a, b, -1.0, 0.0]);
        interval(&eliminated(&eliminated(&system, 0), 1), 2).map_or(INFINITY, |range| range.0)
    }
}

/// The values that a system in one variable leaves it, or None if a row without it fails. The
/// ends may cross.
fn interval(system: &[[f64; 4]], variable: usize) -> Option<(f64, f64)> {
    system.iter().try_fold((-INFINITY, INFINITY), |(lower, upper), row| match row[variable] {
        0.0 => (row[3] >= 0.0).then_some((lower, upper)),
        factor if factor > 0.0 => Some((lower, upper.min(row[3] / factor))),
        factor => Some((lower.max(row[3] / factor), upper)),
    })
}

fn eliminated(system: &[[f64; 4]], variable: usize) -> Vec<[f64; 4]> {
    let mut rest: Vec<_> = system.iter().copied().filter(|row| row[variable] == 0.0).collect();
    for above in system.iter().filter(|row| row[variable] > 0.0) {
        for below in system.iter().filter(|row| row[variable] < 0.0) {
            rest.push(
                [0, 1, 2, 3].map(|k| below[k] * above[variable] - above[k] * below[variable]),
            );
        }
    }
    rest
}

pub(crate) fn dot(row: &[f64], values: &[f64]) -> f64 {
    row.iter().zip(values).map(|(a, b)| a * b).sum()
}
