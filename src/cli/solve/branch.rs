//! The options of `branch-vertices`, `degree-sum` and `leaves`.

use std::path::PathBuf;

use clap::Args;
use serde_json::{Map, json};

use super::super::{list_of, one_of};
use super::Job;
use crate::engine::Observer;
use crate::io::answer::{Number, Question, readable};
use crate::io::{self, Input, ReadOptions};
use crate::lp::Branching;
use crate::problems::branch::{BranchTree, Cut, Method, Objective, Reduce};
use crate::{BranchVertices, Report, Result, Settings};

#[derive(Args)]
pub(in crate::cli) struct WithThreshold {
    /// A vertex branches if its degree in the tree is above this
    #[arg(long, value_name = "D", default_value_t = 2)]
    max_degree: usize,
    /// A table of vertex,cost by which each vertex's part of the objective is multiplied; a vertex
    /// that it leaves out costs 1
    #[arg(long, value_name = "FILE")]
    vertex_costs: Option<PathBuf>,
    #[command(flatten)]
    method: MethodOptions,
}

#[derive(Args)]
pub(in crate::cli) struct MethodOptions {
    /// How nodes are bounded
    #[arg(long, value_name = "NAME", value_parser = one_of(Method::ALL, Method::name), default_value_t)]
    method: Method,
    /// The branching rule of branch-and-cut [default: reliability]
    #[arg(long, value_name = "RULE", value_parser = one_of(Branching::ALL, Branching::name))]
    branching: Option<Branching>,
    /// The optional cuts of branch-and-cut: all, none, or a list from edge-subset, arc-subset and
    /// zero-half [default: all]
    #[arg(long, value_name = "LIST", value_parser = list_of(Cut::ALL))]
    cuts: Option<Box<[Cut]>>,
    /// The reductions: all, none, or a list from forced-vertices, bridges, free-edges and blocks
    #[arg(long, value_name = "LIST", value_parser = list_of(Reduce::ALL), default_value = "all")]
    reductions: Box<[Reduce]>,
}

pub(super) struct BranchJob {
    objective: Objective,
    options: WithThreshold,
    costs: Option<Vec<f64>>,
    parameters: Map<String, serde_json::Value>,
}

impl WithThreshold {
    pub(super) fn job(self, objective: Objective) -> BranchJob {
        let mut parameters = Map::new();
        if objective != Objective::Leaves {
            parameters.insert("max_degree".into(), json!(self.max_degree));
        }
        BranchJob { objective, options: self, costs: None, parameters }
    }
}

impl MethodOptions {
    pub(super) fn job(self, objective: Objective) -> BranchJob {
        WithThreshold { max_degree: 2, vertex_costs: None, method: self }.job(objective)
    }
}

impl Job for BranchJob {
    type Solution = BranchTree;

    fn reading(&self) -> ReadOptions {
        ReadOptions { needs_weights: false, ..ReadOptions::default() }
    }

    fn prepare(&mut self, input: &mut Input) -> Result<()> {
        let Some(path) = &self.options.vertex_costs else { return Ok(()) };
        let given = io::read_vertex_values(path, &input.network, "cost")?;
        let missing = given.iter().filter(|cost| cost.is_none()).count();
        if missing > 0 {
            let file = readable(&path.to_string_lossy());
            input.notes.push(format!(
                "{file} gives no cost for {missing} of the vertices, so they cost 1"
            ));
        }
        let costs: Vec<f64> = given.into_iter().map(|cost| cost.unwrap_or(1.0)).collect();
        let entry =
            |(vertex, &cost)| Some((input.network.id(vertex)?.to_owned(), json!(Number(cost))));
        self.parameters
            .insert("vertex_costs".into(), costs.iter().enumerate().filter_map(entry).collect());
        self.costs = Some(costs);
        Ok(())
    }

    fn question(&self) -> Question {
        Question { problem: self.objective.name(), parameters: self.parameters.clone() }
    }

    fn method(&self) -> &'static str {
        self.options.method.method.name()
    }

    fn solve(
        &self,
        input: &Input,
        settings: &Settings,
        observer: &mut dyn Observer,
    ) -> Result<Report<BranchTree>> {
        let MethodOptions { method, branching, cuts, reductions } = &self.options.method;
        let mut problem = BranchVertices::new(&input.network)
            .objective(self.objective)
            .max_degree(self.options.max_degree)
            .reductions(reductions.iter().copied())
            .method(*method);
        if let Some(costs) = &self.costs {
            problem = problem.vertex_costs(costs.iter().copied());
        }
        if let Some(branching) = branching {
            problem = problem.branching(*branching);
        }
        if let Some(cuts) = cuts {
            problem = problem.cuts(cuts.iter().copied());
        }
        problem.solve_observed(settings, observer)
    }
}
