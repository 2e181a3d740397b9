//! The options of `ordered`.

use std::path::PathBuf;

use clap::{ArgGroup, Args};
use serde_json::{Map, Value, json};

use super::super::export::Modelled;
use super::super::{list_of, one_of};
use super::Job;
use crate::io::answer::{Number, Question};
use crate::io::{self, Input, ReadOptions};
use crate::lp::{Branching, Model};
use crate::problems::ordered::{Cut, Method, Objective, OrderedTree, Transform};
use crate::{Error, Hooks, OrderedSpanningTree, Report, Result, Settings};

#[derive(Args)]
#[command(group(ArgGroup::new("goal").required(true)))]
pub(in crate::cli) struct OrderedOptions {
    /// What to minimise: sum, max, centrum:K, range, interquartile-range, median-deviation or
    /// absolute-deviation
    #[arg(long, value_name = "NAME", group = "goal")]
    objective: Option<Objective>,
    /// A coefficient for each edge of the tree, the lightest first: as -1,0,2 or as @FILE
    #[arg(long, value_name = "LIST", group = "goal", value_parser = coefficients, allow_hyphen_values = true)]
    coefficients: Option<Coefficients>,
    /// Apply this function to each weight in the objective
    #[arg(long, value_name = "NAME", value_parser = one_of(Transform::ALL, Transform::name))]
    transform: Option<Transform>,
    /// How the optimum is found
    #[arg(long, value_name = "NAME", value_parser = one_of(Method::ALL, Method::name), default_value_t)]
    method: Method,
    /// The branching rule of flow and mtz [default: reliability]
    #[arg(long, value_name = "RULE", value_parser = one_of(Branching::ALL, Branching::name))]
    branching: Option<Branching>,
    /// The cuts of flow and mtz: all, none, or a list from subtour and rank [default: all]
    #[arg(long, value_name = "LIST", value_parser = list_of(Cut::ALL))]
    cuts: Option<Box<[Cut]>>,
}

#[derive(Clone)]
enum Coefficients {
    Listed(Vec<f64>),
    InFile(PathBuf),
}

impl OrderedOptions {
    /// None until a file of coefficients has been read.
    fn goal(&self) -> Option<Objective> {
        match &self.coefficients {
            Some(Coefficients::Listed(list)) => Some(Objective::Coefficients(list.clone())),
            _ => self.objective.clone(),
        }
    }
}

impl Job for OrderedOptions {
    type Solution = OrderedTree;

    fn reading(&self) -> ReadOptions {
        ReadOptions { keep_parallel_edges: true, ..ReadOptions::default() }
    }

    fn adopt(&mut self, given: &Map<String, Value>) {
        if let Some(Value::Array(list)) = given.get("coefficients") {
            let numbers = list.iter().filter_map(Value::as_f64).collect();
            self.coefficients = Some(Coefficients::Listed(numbers));
        }
    }

    fn prepare(&mut self, _: &mut Input) -> Result<()> {
        if let Some(Coefficients::InFile(path)) = &self.coefficients {
            self.coefficients = Some(Coefficients::Listed(io::read_numbers(path)?));
        }
        Ok(())
    }

    fn question(&self) -> Question {
        let mut parameters = Map::new();
        match self.goal() {
            Some(Objective::Coefficients(list)) => {
                let list: Vec<Number> = list.into_iter().map(Number).collect();
                parameters.insert("coefficients".into(), json!(list));
            }
            Some(named) => _ = parameters.insert("objective".into(), json!(named.to_string())),
            None => {}
        }
        parameters.insert("transform".into(), json!(self.transform));
        Question { problem: "ordered", parameters }
    }

    fn method(&self) -> &'static str {
        self.method.name()
    }

    fn solve(
        &self,
        input: &Input,
        settings: &Settings,
        hooks: Hooks<'_, OrderedTree>,
    ) -> Result<Report<OrderedTree>> {
        self.problem(input)?.solve_with(settings, hooks)
    }
}

impl Modelled for OrderedOptions {
    fn model(&self, input: &Input) -> Result<Model> {
        self.problem(input)?.model()
    }
}

impl OrderedOptions {
    fn problem<'a>(&self, input: &'a Input) -> Result<OrderedSpanningTree<'a>> {
        let unread = || Error::Internal("the coefficients were not read".into());
        let objective = self.goal().ok_or_else(unread)?;
        let mut problem = OrderedSpanningTree::new(&input.network, objective).method(self.method);
        if let Some(transform) = self.transform {
            problem = problem.transform(transform);
        }
        if let Some(branching) = self.branching {
            problem = problem.branching(branching);
        }
        if let Some(cuts) = &self.cuts {
            problem = problem.cuts(cuts.iter().copied());
        }
        Ok(problem)
    }
}

fn coefficients(text: &str) -> Result<Coefficients, String> {
    if let Some(path) = text.strip_prefix('@') {
        return Ok(Coefficients::InFile(path.into()));
    }
    if text.contains(',') && text.split(',').any(|part| part.trim().is_empty()) {
        return Err("a number is missing beside a comma; write it, or a 0".into());
    }
    let number = |word: &str| {
        word.parse().ok().filter(|number: &f64| number.is_finite()).ok_or_else(|| {
            format!("{word:?} is not a finite number; give a list such as -1,0,2, or @FILE")
        })
    };
    let words = text.split(',').flat_map(str::split_whitespace);
    words.map(number).collect::<Result<_, _>>().map(Coefficients::Listed)
}
