//! The LP layer against enumeration, on small integer programs of every shape.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use spanwright::engine::{Outcome, Problem, Search, Toolkit, granularity_of};
use spanwright::lp::{
    Branching, Column, LpBounder, LpNode, LpProblem, Model, Point, Purpose, Row, Separator,
    ZeroHalf,
};
use spanwright::{Error, Result, Status};

use crate::on_threads;

const COLUMNS: usize = 6;

/// Columns take the values -1 to 2. Every other row is left to a separator.
struct Program {
    costs: Vec<f64>,
    rows: Vec<Row>,
    model: Model,
}

impl Program {
    fn random(seed: u64) -> Self {
        let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
        let scale =
            [1.0, 1e-6, 1e9, std::f64::consts::PI, 1e-6 * std::f64::consts::E][seed as usize % 5];
        let mut whole = |low: i32, high: i32| f64::from(random.random_range(low..=high));
        let costs: Vec<f64> = (0..COLUMNS).map(|_| scale * whole(-9, 9)).collect();
        let row = |_| {
            let terms: Vec<_> =
                (0..COLUMNS).map(|column| (column, whole(-4, 4) * whole(0, 2).min(1.0))).collect();
            let lower = whole(-6, 6);
            Row::between(
                terms,
                lower,
                lower + [0.0, 2.0, f64::INFINITY, f64::INFINITY][whole(0, 3) as usize],
            )
        };
        let rows: Vec<Row> = (0..seed % 7).map(row).collect();
        let mut model = Model::default();
        for &cost in &costs {
            model.add_column(Column::integer(cost, -1.0, 2.0).tie_break(whole(0, 4) / 4.0));
        }
        rows.iter().step_by(2).for_each(|row| model.add_row(row.clone()));
        Self { costs, rows, model }
    }

    fn optimum(&self) -> Option<(f64, Vec<f64>)> {
        let point = |code: u32| {
            (0..COLUMNS).map(|column| f64::from(code >> (2 * column) & 3) - 1.0).collect()
        };
        let points = (0..1 << (2 * COLUMNS)).map(point);
        points
            .filter_map(|point| Some((self.evaluate(&point).ok()?, point)))
            .min_by(|a, b| a.0.total_cmp(&b.0))
    }
}

impl Problem for Program {
    type Node = LpNode;
    type Solution = Vec<f64>;

    fn root(&self) -> LpNode {
        LpNode::default()
    }

    fn evaluate(&self, point: &Vec<f64>) -> Result<f64, String> {
        let value = self.costs.iter().zip(point).map(|(cost, value)| cost * value).sum();
        if self.rows.iter().all(|row| row.violation(point) <= 0.0) {
            Ok(value)
        } else {
            Err(String::new())
        }
    }

    fn granularity(&self) -> Option<f64> {
        granularity_of(self.costs.iter().copied())
    }
}

impl LpProblem for Program {
    fn model(&self) -> &Model {
        &self.model
    }

    fn decode(&self, values: &[f64]) -> Option<Vec<f64>> {
        Some(values.to_vec()).filter(|point| self.evaluate(point).is_ok())
    }
}

struct Listed(Vec<Row>);

impl Separator for Listed {
    fn separate(&mut self, _: &Point<'_>) -> Result<Vec<Row>> {
        Ok(self.0.clone())
    }

    fn purpose(&self) -> Purpose {
        Purpose::Needed
    }
}

fn assert_optimal(program: &Program, outcome: &Outcome<Program>, seed: u64) {
    let Some((optimum, _)) = program.optimum() else {
        return assert_eq!(outcome.status, Status::Infeasible, "seed {seed}");
    };
    let size = program.costs.iter().fold(0.0, |size: f64, cost| size.max(cost.abs()));
    assert_eq!(outcome.status, Status::Optimal, "seed {seed}");
    assert!((outcome.objective.unwrap() - optimum).abs() <= 1e-9 * size, "seed {seed}");
}

#[test]
fn every_branching_rule_finds_the_optimum_at_every_scale() {
    let (mut infeasible, mut branched) = (0, 0);
    for seed in 0..1500 {
        let program = Program::random(seed);
        let settings = on_threads([1, 1, 2, 4][seed as usize % 4]);
        let known = program.optimum();
        let equip = |program| {
            let mut bounder =
                LpBounder::<Program>::new(program).separator(Listed(program.rows.clone()));
            if seed % 11 < 4 {
                bounder = bounder.separator(ZeroHalf::default());
            }
            if let Some((_, point)) = &known {
                bounder = bounder.known_optimum(point.clone());
            }
            Ok(Toolkit::new(bounder, Branching::ALL[seed as usize % 3]))
        };
        let outcome = Search::new(&program, &settings)
            .run(equip)
            .unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        assert_optimal(&program, &outcome, seed);
        infeasible += usize::from(known.is_none());
        branched += usize::from(outcome.statistics.nodes > 2);
    }
    assert!(infeasible > 100 && branched > 300, "{infeasible} {branched}");
}

#[test]
fn rows_and_costs_beyond_the_range_of_the_solver_leave_the_optimum() {
    for seed in 0..400 {
        let mut program = Program::random(seed);
        let scaled = |(row, turn): (&Row, usize)| {
            let factor = 2_f64.powi([55, -40, 100, 0, 300][turn % 5]);
            let terms = row.terms().iter().map(|&(column, value)| (column, factor * value));
            Row::between(terms, factor * row.lower(), factor * row.upper())
        };
        program.rows = program.rows.iter().zip(seed as usize / 7..).map(scaled).collect();
        program.costs[0] *= [1.0, 1e18][seed as usize % 2];
        program.model = Model::default();
        for &cost in &program.costs {
            program.model.add_column(Column::integer(cost, -1.0, 2.0));
        }
        program.rows.iter().step_by(2).for_each(|row| program.model.add_row(row.clone()));
        let equip = |program| {
            let bounder =
                LpBounder::<Program>::new(program).separator(Listed(program.rows.clone()));
            Ok(Toolkit::new(bounder, Branching::default()))
        };
        let outcome = Search::new(&program, &on_threads(1)).run(equip).unwrap();
        assert_optimal(&program, &outcome, seed);
    }
}

#[test]
fn lp_nodes_resume_from_their_serialised_form() {
    let mut resumed = 0;
    for seed in 0..150 {
        let (program, mut settings) = (Program::random(seed), on_threads(1));
        settings.node_limit = Some(2);
        let equip = |program| {
            let bounder =
                LpBounder::<Program>::new(program).separator(Listed(program.rows.clone()));
            Ok(Toolkit::new(bounder, Branching::MostFractional))
        };
        let mut outcome = Search::new(&program, &settings).run(equip).unwrap();
        while outcome.stopped_by.is_some() {
            let stored = serde_json::to_string(&outcome.open_nodes).unwrap();
            let search = Search::new(&program, &settings).start(outcome.solutions);
            outcome = search.resume(serde_json::from_str(&stored).unwrap()).run(equip).unwrap();
            resumed += 1;
        }
        assert_optimal(&program, &outcome, seed);
    }
    assert!(resumed > 100, "{resumed}");
}

fn with_row(row: Row) -> Option<Error> {
    let (program, settings) = (Program::random(0), on_threads(1));
    let equip = |program| {
        let bounder =
            LpBounder::<Program>::new(program).known_optimum(program.optimum().unwrap().1);
        Ok(Toolkit::new(bounder.separator(Listed(vec![row.clone()])), Branching::default()))
    };
    Search::new(&program, &settings).run(equip).err()
}

#[test]
fn a_cut_that_removes_the_known_optimum_is_named() {
    let error = with_row(Row::equal([(0, 1.0)], 0.5));
    assert!(matches!(error, Some(Error::OptimumRemoved(culprit)) if culprit.contains("Listed")));
}

#[test]
fn a_malformed_row_is_an_error() {
    for row in [Row::at_most([(COLUMNS, 1.0)], 0.0), Row::at_most([(0, f64::NAN)], 0.0)] {
        assert!(
            matches!(with_row(row), Some(Error::Plugin(message)) if message.contains("Listed"))
        );
    }
}
