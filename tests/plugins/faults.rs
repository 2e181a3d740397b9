//! A faulty plug-in ends the run with an error that names it.

use spanwright::plugins::{Branch, Cut, Outcome, Plugins, Row};
use spanwright::{Error, Hooks, Start};

use crate::program::Program;
use crate::support::on_threads;

const OPTIMUM: [f64; 3] = [2.0, 0.0, -1.0];

/// Its root is fractional, and it has one optimum.
fn program() -> Program {
    let rows = vec![Row::at_most([(0, 4.0), (1, 6.0), (2, 10.0)], 1.0)];
    Program::new(vec![-9.0, -8.0, -11.0], rows)
}

#[track_caller]
fn assert_fails(plugins: Plugins, wanted: &str) {
    for threads in [1, 2] {
        let message = program().solve(threads, plugins.clone()).unwrap_err().to_string();
        assert!(message.contains(wanted), "{message}");
    }
}

fn knowing() -> Plugins {
    Plugins::new().known_optimum(OPTIMUM.to_vec())
}

/// One plug-in of each kind, which does nothing but call `act`.
fn each_kind(act: fn() -> Outcome<()>) -> [Plugins; 7] {
    [
        Plugins::new().lazy("mine", move |_| act().map(|()| Vec::new())),
        Plugins::new().lazy("mine", move |point| match point.lp() {
            Some(_) => Ok(Vec::new()),
            None => act().map(|()| Vec::new()),
        }),
        Plugins::new().cuts("mine", move |_| act().map(|()| Vec::<Row>::new())),
        Plugins::new().branching("mine", move |_| act().map(|()| None)),
        Plugins::new().heuristic("mine", move |_| act().map(|()| None)),
        Plugins::new().bound("mine", move |_| act().map(|()| None)),
        Plugins::new().node_order("mine", move |_| act().map(|()| 0.0)),
    ]
}

#[test]
fn the_sample_has_its_optimum() {
    assert_eq!(program().solve(1, knowing()).unwrap().solution.unwrap(), OPTIMUM);
}

#[test]
fn an_error_of_the_caller_comes_back_whole() {
    for plugins in each_kind(|| Err(std::io::Error::other("broken").into())) {
        for threads in [1, 2] {
            let error = program().solve(threads, plugins.clone()).unwrap_err();
            let Error::Callback { plugin: "mine", source, .. } = error else { panic!("{error}") };
            assert_eq!(source.downcast::<std::io::Error>().unwrap().to_string(), "broken");
        }
    }
}

#[test]
fn a_panic_is_an_error() {
    for plugins in each_kind(|| panic!("on purpose")) {
        assert_fails(plugins, "it panicked: on purpose");
    }
}

#[test]
fn a_malformed_row_is_named_wherever_it_is_given() {
    for (row, fault) in [
        (Row::at_most([(3, 1.0)], 0.0), "the variable 3, and the problem has 3"),
        (Row::at_most([(0, f64::NAN)], 0.0), "the coefficient NaN"),
        (Row::at_most([(0, 1.0)], f64::NAN), "the lower side -inf and the upper side NaN"),
        (Row::between([(0, 1.0)], 2.0, 1.0), "the lower side 2 and the upper side 1"),
    ] {
        let [a, b, c, d, e] = [(); 5].map(|()| row.clone());
        for plugins in [
            Plugins::new().lazy("mine", move |_| Ok(vec![a.clone()])),
            Plugins::new().cuts("mine", move |_| Ok(vec![b.clone()])),
            Plugins::new().cuts("mine", move |_| Ok(vec![Cut::local(c.clone()).in_columns()])),
            Plugins::new()
                .branching("mine", move |_| Ok(Some(Branch::Children(vec![vec![d.clone()]])))),
            Plugins::new()
                .bound("mine", move |node| Ok(Some(node.probe(std::slice::from_ref(&e), 9)?))),
        ] {
            assert_fails(plugins, &format!("mine gave a row with {fault}"));
        }
    }
}

#[test]
fn numbers_that_are_none_are_refused() {
    assert_fails(Plugins::new().bound("mine", |_| Ok(Some(f64::NAN))), "mine gave NaN as a bound");
    assert_fails(
        Plugins::new().node_order("mine", |_| Ok(f64::NAN)),
        "mine gave NaN as a priority",
    );
    let proposing =
        |values: Vec<f64>| Plugins::new().heuristic("mine", move |_| Ok(Some(values.clone())));
    assert_fails(proposing(vec![0.0; 2]), "mine proposed 2 values, and the problem has 3");
    assert_fails(proposing(vec![f64::NAN; 3]), "mine proposed the value NaN");
    let report = program().solve(1, proposing(vec![2.0; 3])).unwrap();
    assert!(report.solution.unwrap() == OPTIMUM && report.statistics.rejected_solutions > 0);
}

#[test]
fn a_branching_that_cannot_end_or_loses_the_known_optimum_is_refused() {
    let by = |branch: Branch| knowing().branching("mine", move |_| Ok(Some(branch.clone())));
    let children = |rows: &[Row]| Branch::Children(rows.iter().map(|r| vec![r.clone()]).collect());
    assert_fails(by(children(&[])), "mine gave an open node no child");
    assert_fails(by(Branch::Children(vec![Vec::new()])), "child 0 of mine is the whole node");
    assert_fails(by(children(&[Row::at_most([(0, 1.0)], 2.0)])), "is the whole node");
    assert_fails(by(children(&[Row::at_most([(0, 1.0), (1, 1.0)], 3.0)])), "is the whole node");
    assert_fails(by(Branch::Variable(3)), "the variable 3, which the problem lacks");
    assert_fails(by(Branch::Variable(2)).variable_names(|v| format!("y{v}")), "y2, which is fixed");
    let gap = [Row::at_most([(1, 1.0)], -1.0), Row::at_least([(1, 1.0)], 1.0)];
    assert_fails(by(children(&gap)), "removed by a branching of mine");
}

#[test]
fn whatever_removes_the_known_optimum_is_named() {
    let row = || Row::at_most([(0, 1.0), (2, -2.0)], 3.0);
    let spelt = "from mine: x0 + -2 x2 <= 3";
    assert_fails(knowing().lazy("mine", move |_| Ok(vec![row()])), spelt);
    assert_fails(knowing().cuts("mine", move |_| Ok(vec![row()])), spelt);
    assert_fails(knowing().cuts("mine", move |_| Ok(vec![Cut::local(row())])), spelt);
    let in_columns =
        move |_: &spanwright::plugins::Point<'_>| Ok(vec![Cut::global(row()).in_columns()]);
    assert_fails(knowing().cuts("mine", in_columns), "removed by a row from mine");
    assert_fails(knowing().bound("mine", |_| Ok(Some(-2.0))), "a bound of -2 from mine");
    assert_fails(Plugins::new().known_optimum(vec![2.0; 3]), "the known optimum is no solution");
}

#[test]
fn a_cut_that_a_solution_violates_is_an_error_whichever_comes_first() {
    let cutting = || Plugins::new().cuts("mine", |_| Ok(vec![Row::at_most([(0, 1.0)], 1.0)]));
    let wanted = "mine gave the cut x0 <= 1, which a solution violates";
    assert_fails(cutting().heuristic("later", |_| Ok(Some(OPTIMUM.to_vec()))), wanted);
    let hooks =
        Hooks::new().plugins(cutting()).start(Start::custom(&vec![2.0, -1.0, -1.0]).unwrap());
    let error = program().solve_with(&on_threads(1), hooks).unwrap_err();
    assert!(error.to_string().contains(wanted), "{error}");
}

#[test]
fn a_start_that_violates_a_lazy_row_is_refused() {
    let plugins = Plugins::new().lazy("mine", |_| Ok(vec![Row::at_most([(0, 1.0)], 1.0)]));
    let hooks = Hooks::new().plugins(plugins).start(Start::custom(&OPTIMUM.to_vec()).unwrap());
    let error = program().solve_with(&on_threads(1), hooks).unwrap_err();
    assert!(error.is_bad_input() && error.to_string().contains("a lazy row from mine"), "{error}");
}

#[test]
fn an_own_problem_must_say_which_of_its_variables_are_continuous() {
    let mut program = program();
    program.model.add_column(spanwright::lp::Column::continuous(0.0, 0.0, 1.0));
    let error = program.solve(1, Plugins::new().lazy("mine", |_| Ok(Vec::new()))).unwrap_err();
    assert!(error.to_string().contains("differ on column 3"), "{error}");
}
