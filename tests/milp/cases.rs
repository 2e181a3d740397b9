//! Ways to state a program, and programs at the edges of what can be stated.

use spanwright::milp::good_lp::{ProblemVariables, constraint, variable};
use spanwright::milp::{Algebra, Arrays, Column, Milp, Row, Sense};
use spanwright::plugins::Plugins;
use spanwright::{Hooks, Start, Status};

use crate::{lazily, threads};

const INFINITY: f64 = f64::INFINITY;

fn program(sense: Sense, columns: &[Column], rows: &[Row]) -> Milp {
    let mut milp = Milp::new(sense);
    columns.iter().for_each(|&column| _ = milp.add_column(column));
    rows.iter().for_each(|row| milp.add_row(row.clone()));
    milp
}

fn verdict(milp: &Milp) -> (Status, Option<f64>) {
    let report = milp.solve(&threads(1)).unwrap();
    (report.status, report.objective)
}

const ARRAYS: Arrays<'static> = Arrays {
    costs: &[5.0, 4.0],
    is_integer: &[true, false],
    lower: &[0.0, 0.0],
    upper: &[INFINITY, INFINITY],
    row_starts: &[0, 2, 4],
    entry_columns: &[0, 1, 1, 0],
    entry_values: &[6.0, 4.0, 2.0, 1.0],
    row_lower: &[-INFINITY, -INFINITY],
    row_upper: &[25.0, 6.0],
};

#[test]
fn arrays_and_algebra_state_the_same_program() {
    let mut variables = ProblemVariables::new();
    let (x, y) = (variables.add(variable().integer().min(0)), variables.add(variable().min(0)));
    let algebra = Algebra::new(&variables);
    let rows = [constraint!(6 * x + 4 * y <= 25), constraint!(6 - x >= 2 * y)];
    let written = algebra.milp(Sense::Maximise, 5 * x + 4 * y, rows).unwrap();
    for milp in [written, Milp::from_arrays(Sense::Maximise, ARRAYS).unwrap()] {
        let (status, objective) = verdict(&milp);
        assert!(
            status == Status::Optimal && (objective.unwrap() - 21.0).abs() < 1e-9,
            "{objective:?}"
        );
    }
    let late = variables.add_variable();
    assert!(algebra.row(&constraint!(late <= 1)).unwrap_err().to_string().contains("added after"));
}

#[test]
fn faulty_arrays_are_refused_with_the_cause() {
    for (arrays, cause) in [
        (Arrays { lower: &[0.0], ..ARRAYS }, "lower has 1 values for 2 costs"),
        (Arrays { row_starts: &[0, 5, 4], ..ARRAYS }, "row_starts must rise"),
        (Arrays { entry_columns: &[0, 1, 2, 0], ..ARRAYS }, "row 1 has a term in column 2"),
        (Arrays { costs: &[f64::NAN, 0.0], ..ARRAYS }, "the cost of column 0 is NaN"),
        (Arrays { entry_values: &[INFINITY; 4], ..ARRAYS }, "the coefficient inf"),
        (Arrays { lower: &[INFINITY, 0.0], ..ARRAYS }, "column 0 has the lower bound inf"),
        (Arrays { row_upper: &[1.0, f64::NAN], ..ARRAYS }, "row 1 has the lower bound"),
    ] {
        let error = Milp::from_arrays(Sense::Minimise, arrays).unwrap_err();
        assert!(error.is_bad_input() && error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn programs_with_nothing_to_choose_get_their_verdicts() {
    let least =
        |columns: &[Column], rows: &[Row]| verdict(&program(Sense::Minimise, columns, rows));
    assert_eq!(least(&[], &[]), (Status::Optimal, Some(0.0)));
    assert_eq!(least(&[], &[Row::at_least([], 1.0)]).0, Status::Infeasible);
    assert_eq!(least(&[Column::integer(1.0, 0.2, 0.8)], &[]).0, Status::Infeasible);
    assert_eq!(least(&[Column::continuous(2.0, 1.5, 1.5)], &[]), (Status::Optimal, Some(3.0)));
    assert_eq!(least(&[Column::continuous(-1.0, 0.0, INFINITY)], &[]).0, Status::Unbounded);
}

#[test]
fn an_unbounded_lp_with_no_whole_point_is_infeasible() {
    let columns = [Column::integer(1.0, -INFINITY, INFINITY); 2];
    let milp = program(Sense::Maximise, &columns, &[Row::equal([(0, 2.0), (1, -2.0)], 1.0)]);
    assert_eq!(verdict(&milp).0, Status::Infeasible);
}

#[test]
fn a_distant_lazy_row_bounds_the_optimum() {
    let columns = [Column::integer(1.0, 0.0, INFINITY), Column::integer(0.0, 0.0, INFINITY)];
    let milp = program(Sense::Maximise, &columns, &[Row::equal([(0, 3.0), (1, -7.0)], 0.0)]);
    let plugins = Plugins::new().lazy("far", |point| {
        let is_beyond = point.is_whole() && point.values()[1] > 3e10;
        Ok(Vec::from_iter(is_beyond.then(|| Row::at_most([(1, 1.0)], 3e10))))
    });
    let report = milp.solve_with(&threads(1), Hooks::new().plugins(plugins)).unwrap();
    assert_eq!((report.status, report.objective), (Status::Optimal, Some(7e10)));

    let report =
        milp.solve_with(&threads(1), lazily(vec![Row::at_least([(0, 1.0)], 9.0)])).unwrap();
    assert_eq!((report.status, report.bound), (Status::Unbounded, None));
    assert!(report.notes[0].contains("lazy rows were asked"));
}

#[test]
fn a_large_coefficient_does_not_let_a_tiny_value_pass_for_0() {
    for big in [1e4, 1e7, 1e9, 1e12] {
        let columns = [Column::binary(100.0), Column::continuous(-1.0, 0.0, 30.0)];
        let rows = [Row::at_most([(1, 1.0), (0, -big)], 0.0)];
        assert_eq!(
            verdict(&program(Sense::Minimise, &columns, &rows)),
            (Status::Optimal, Some(0.0))
        );
    }
}

#[test]
fn huge_bounds_do_not_keep_a_proof_from_ending() {
    for bound in [1e5, 1e9, 1e18, 1e30] {
        let columns = [Column::integer(0.3, 0.0, 9.0), Column::continuous(0.7, -bound, bound)];
        let rows =
            [Row::at_least([(0, 1.0), (1, 3.0)], 4.5), Row::at_least([(0, 3.0), (1, 1.0)], 5.0)];
        let (status, objective) = verdict(&program(Sense::Minimise, &columns, &rows));
        assert_eq!(status, Status::Optimal, "{bound}");
        assert!((objective.unwrap() - (0.6 + 0.7 * 2.5 / 3.0)).abs() < 1e-9, "{bound}");
    }
}

#[test]
fn fixed_decimals_that_cancel_leave_a_row_its_solutions() {
    let one = Column::integer(0.0, 1.0, 1.0);
    for (big, less) in [(100_000.1, 100_000.0), (1_000_000.1, 1_000_000.0), (98_765.4, 98_765.3)] {
        let columns = [Column::binary(1.0), Column::binary(1.0), one, one];
        let rows = [Row::equal([(0, 1.0), (1, 1.0), (2, big), (3, -less)], 1.1)];
        let milp = program(Sense::Maximise, &columns, &rows);
        assert_eq!(verdict(&milp), (Status::Optimal, Some(1.0)), "{big}");
    }
}

#[test]
fn decimal_costs_that_cancel_do_not_hide_the_next_step() {
    let columns = [1e10 + 0.3, -1e10, 0.2].map(Column::binary);
    let rows = [Row::equal([(0, 1.0), (1, -1.0)], 0.0), Row::equal([(0, 1.0), (2, 1.0)], 1.0)];
    let hooks = Hooks::new().start(Start::values(vec![1.0, 1.0, 0.0]));
    let report = program(Sense::Minimise, &columns, &rows).solve_with(&threads(1), hooks).unwrap();
    assert_eq!((report.status, report.objective), (Status::Optimal, Some(0.2)));
}

#[test]
fn a_lazy_row_of_large_whole_numbers_holds_exactly() {
    let milp = program(Sense::Maximise, &[10.0, 1.0].map(Column::binary), &[]);
    let hooks = lazily(vec![Row::at_most([(0, 2e12), (1, 1.0)], 2e12)]);
    let report = milp.solve_with(&threads(1), hooks).unwrap();
    assert_eq!((report.status, report.objective), (Status::Optimal, Some(10.0)));
}

#[test]
fn a_small_gain_over_a_wide_range_stays_in_the_bound() {
    let columns = [1e11, -1e11 - 1.0].map(|cost| Column::integer(cost, 0.0, 1e7));
    let milp = program(Sense::Minimise, &columns, &[Row::equal([(0, 1.0), (1, -1.0)], 0.0)]);
    let mut settings = threads(1);
    settings.node_limit = Some(20);
    assert!(milp.solve(&settings).unwrap().bound.is_none_or(|bound| bound <= -1e7));
}

#[test]
fn a_direction_that_is_not_confirmed_is_not_called_unbounded() {
    let mut settings = threads(1);
    settings.node_limit = Some(20);
    let columns = [1.0, 0.0].map(|cost| Column::continuous(cost, 0.0, INFINITY));
    let rows = [
        Row::at_most([(0, 1e11 + 1.0), (1, -1e11)], 1e11),
        Row::at_most([(0, -1.0), (1, 1.0)], 0.0),
    ];
    let milp = program(Sense::Maximise, &columns, &rows);
    assert_ne!(milp.solve(&settings).unwrap().status, Status::Unbounded);

    let columns = [1.0, 0.0].map(|cost| Column::integer(cost, 0.0, INFINITY));
    let rows = [Row::equal([(0, 1_000_003.0), (1, -1_700_021.0)], 0.0)];
    let plugins = Plugins::new().lazy("whole", |point| {
        let is_whole = point.values().iter().all(|value| value.fract() == 0.0);
        Ok(Vec::from_iter(is_whole.then(|| Row::at_most([(0, 1.0)], 2e6))))
    });
    let milp = program(Sense::Maximise, &columns, &rows);
    let report = milp.solve_with(&settings, Hooks::new().plugins(plugins)).unwrap();
    assert_ne!(report.status, Status::Unbounded);
}

#[test]
fn a_bound_that_misses_an_integer_by_rounding_keeps_it() {
    assert_eq!(Column::integer(1.0, -0.3 / 0.1, 0.3 / 0.1).range(), (-3.0, 3.0));
    assert_eq!(Column::integer(1.0, 1e-9, 2.999_999_999).range(), (1.0, 2.0));
}
