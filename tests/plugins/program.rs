//! Small integer programs, as a problem of the caller's own.

use rand::RngExt;
use spanwright::engine::{Problem, Toolkit, granularity_of};
use spanwright::lp::{Branching, Column, LpBounder, LpNode, LpProblem, Model, Row};
use spanwright::plugins::Plugins;
use spanwright::{Custom, Hooks, Report, Result, Settings};

use crate::kit::Valued;
use crate::support::{Random, on_threads};

pub(crate) const COLUMNS: usize = 5;

/// Each column takes the values -1 to 2.
pub(crate) struct Program {
    pub(crate) costs: Vec<f64>,
    pub(crate) rows: Vec<Row>,
    pub(crate) model: Model,
}

impl Program {
    pub(crate) fn new(costs: Vec<f64>, rows: Vec<Row>) -> Self {
        let mut model = Model::default();
        costs.iter().for_each(|&cost| _ = model.add_column(Column::integer(cost, -1.0, 2.0)));
        rows.iter().for_each(|row| model.add_row(row.clone()));
        Self { costs, rows, model }
    }

    /// Its costs are whole, tiny, huge or real. Some rows have coefficients that are not whole.
    pub(crate) fn random(random: &mut Random) -> Self {
        let scale = [1.0, 1.0, 1e-6, 1e9, std::f64::consts::PI][random.random_range(0..5)];
        let mut whole = |low: i32, high: i32| f64::from(random.random_range(low..=high));
        let costs = (0..COLUMNS).map(|_| scale * whole(-9, 9)).collect();
        let row = |_| {
            let unit = [1.0, 1.0, 0.125][whole(0, 2) as usize];
            let terms: Vec<_> = (0..COLUMNS).map(|column| (column, unit * whole(-9, 9))).collect();
            let (lower, width) = (whole(-9, 5), [3.0, 9.0, f64::INFINITY][whole(0, 2) as usize]);
            Row::between(terms, unit * lower, unit * (lower + width))
        };
        Self::new(costs, (0..3).map(row).collect())
    }

    pub(crate) fn solutions(&self) -> Vec<Valued> {
        let columns = self.costs.len();
        let point =
            |code: u32| (0..columns).map(|c| f64::from(code >> (2 * c) & 3) - 1.0).collect();
        let points = (0..1 << (2 * columns)).map(point);
        points
            .filter_map(|own: Vec<f64>| self.evaluate(&own).ok().map(|cost| (own, cost)))
            .collect()
    }

    pub(crate) fn custom(&self) -> Custom<'_, Self> {
        Custom::new(self, "program", &self.costs).unwrap()
    }

    pub(crate) fn solve(&self, threads: usize, plugins: Plugins) -> Result<Report<Vec<f64>>> {
        self.solve_with(&on_threads(threads), Hooks::new().plugins(plugins))
    }

    pub(crate) fn solve_with(
        &self,
        settings: &Settings,
        hooks: Hooks<'_, Vec<f64>>,
    ) -> Result<Report<Vec<f64>>> {
        let equip = |program| Ok(Toolkit::new(LpBounder::new(program), Branching::default()));
        self.custom().branch_and_cut(settings, hooks, equip)
    }
}

impl Problem for Program {
    type Node = LpNode;
    type Solution = Vec<f64>;

    fn root(&self) -> LpNode {
        LpNode::default()
    }

    fn evaluate(&self, point: &Vec<f64>) -> Result<f64, String> {
        let is_solution = point.iter().all(|value| [-1.0, 0.0, 1.0, 2.0].contains(value))
            && self.rows.iter().all(|row| row.violation(point) <= 0.0);
        let cost = self.costs.iter().zip(point).map(|(cost, value)| cost * value).sum();
        if is_solution { Ok(cost) } else { Err("it violates a row or a bound".into()) }
    }

    fn granularity(&self) -> Option<f64> {
        granularity_of(self.costs.iter().copied())
    }

    fn variables(&self, point: &Vec<f64>) -> Option<Vec<f64>> {
        Some(point.clone())
    }

    fn solution_from(&self, values: &[f64]) -> Option<Vec<f64>> {
        Some(values.to_vec()).filter(|own| own.len() == self.costs.len())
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
