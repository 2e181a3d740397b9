//! Seeded small programs against enumeration, with some of their rows and bounds held back.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use spanwright::milp::{Branching, Column, Cut, Milp, Row, Sense};
use spanwright::plugins::Plugins;
use spanwright::{Hooks, Status};

use crate::oracle::{Program, Tail, dot};
use crate::threads;

/// A program as the solver gets it: with its objective times `factor` plus 7, and the lazy rows.
fn stated(
    program: &Program,
    factor: f64,
    hides_bounds: bool,
    random: &mut Xoshiro256PlusPlus,
) -> (Milp, Vec<Row>) {
    let mut milp = Milp::new(if factor < 0.0 { Sense::Maximise } else { Sense::Minimise });
    milp.add_constant(7.0);
    let mut rows = Vec::new();
    for (index, (&cost, &(lower, upper))) in program.costs.iter().zip(&program.ranges).enumerate() {
        let is_integer = index < program.enumerated || program.tail == Tail::Integer;
        let kind = if is_integer { Column::integer } else { Column::continuous };
        if hides_bounds && random.random_bool(0.4) {
            let least = if random.random() { lower } else { f64::NEG_INFINITY };
            milp.add_column(kind(factor * cost, least, f64::INFINITY));
            rows.push(Row::between([(index, 1.0)], lower, upper));
        } else {
            milp.add_column(kind(factor * cost, lower, upper));
        }
    }
    for (row, lower, upper) in &program.rows {
        let scale = [1.0, 1.0, 1.0, 0.5, 0.1, 3000.0][random.random_range(0..6)];
        let terms = row.iter().map(|value| scale * value).enumerate();
        rows.push(Row::between(terms, scale * lower, scale * upper));
    }
    let lazy_part = [0.0, 0.5, 1.0][random.random_range(0..3)];
    let lazy = rows.extract_if(.., |_| random.random_bool(lazy_part)).collect();
    rows.into_iter().for_each(|row| milp.add_row(row));
    let cuts: Vec<Cut> = Cut::ALL.iter().copied().filter(|_| random.random()).collect();
    (milp.cuts(cuts).branching(Branching::ALL[random.random_range(0..3)]), lazy)
}

/// Gives the first violated row or all, at whole points or at any.
fn lazy_function(rows: Vec<Row>, gives_one: bool, is_for_whole_points: bool) -> Plugins {
    if rows.is_empty() {
        return Plugins::new();
    }
    Plugins::new().lazy("held-back", move |point| {
        let is_asked = point.is_whole() || !is_for_whole_points;
        let is_violated = |row: &&Row| row.violation(point.values()) > point.tolerance();
        let violated = rows.iter().filter(|_| is_asked).filter(is_violated).cloned();
        Ok(violated.take(if gives_one { 1 } else { usize::MAX }).collect())
    })
}

/// Returns how many were optimal, infeasible and unbounded.
fn compare(seeds: std::ops::Range<u64>, tail: Tail, hides_bounds: bool) -> [usize; 3] {
    let mut counts = [0; 3];
    for seed in seeds {
        let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
        let program = Program::random(random, tail);
        let factor = [1.0, -1.0, 0.1, -2.0_f64.sqrt()][random.random_range(0..4)];
        let (milp, lazy) = stated(&program, factor, hides_bounds, random);
        let plugins = lazy_function(lazy, random.random(), !hides_bounds && random.random());
        let optimum = program.optimum();
        let kind =
            usize::from(optimum == f64::INFINITY) + 2 * usize::from(optimum == -f64::INFINITY);
        counts[kind] += 1;
        for count in [1, 2] {
            let context = || format!("seed {seed} on {count} threads: {program:?}");
            let report = milp.solve_with(&threads(count), Hooks::new().plugins(plugins.clone()));
            let report = report.unwrap_or_else(|error| panic!("{error}, {}", context()));
            let status = [Status::Optimal, Status::Infeasible, Status::Unbounded][kind];
            assert_eq!((report.status, report.stopped_by), (status, None), "{}", context());
            assert_eq!(report.solution.is_some(), status != Status::Infeasible);
            let Some(values) = report.solution.map(|solution| solution.values) else { continue };
            for (row, lower, upper) in &program.rows {
                assert!(
                    (lower - 1e-5..=upper + 1e-5).contains(&dot(row, &values)),
                    "{}",
                    context()
                );
            }
            let value = dot(&program.costs, &values);
            assert!((report.objective.unwrap() - (factor * value + 7.0)).abs() < 1e-9);
            if status == Status::Optimal {
                assert!((value - optimum).abs() < 1e-6, "{value} for {optimum}, {}", context());
                assert_eq!(report.bound, report.objective);
            }
        }
    }
    counts
}

#[test]
fn integer_programs_equal_enumeration() {
    let [optimal, infeasible, _] = compare(0..1000, Tail::None, false);
    assert!(optimal > 500 && infeasible > 100, "{optimal} {infeasible}");
}

#[test]
fn bounds_that_only_rows_state_give_the_same_optima() {
    let [optimal, infeasible, _] = compare(1000..1700, Tail::None, true);
    assert!(optimal > 350 && infeasible > 70, "{optimal} {infeasible}");
}

#[test]
fn programs_with_an_unbounded_integer_column_equal_enumeration() {
    let counts = compare(2000..2700, Tail::Integer, false);
    assert!(counts.iter().all(|&count| count > 40), "{counts:?}");
}

#[test]
fn programs_with_continuous_columns_equal_elimination() {
    for (first, count, hides_bounds) in [(3000, 1, false), (4000, 2, false), (5000, 2, true)] {
        let counts = compare(first..first + 400, Tail::Continuous(count), hides_bounds);
        assert!(counts.iter().all(|&count| count > 15), "{counts:?}");
    }
}
