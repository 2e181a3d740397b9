//! The options of `branch-vertices`, `degree-sum` and `leaves`.

use clap::Args;
use serde_json::{Map, Value, json};

use super::super::export::Modelled;
use super::super::{list_of, one_of};
use super::Job;
use super::side::{self, Side};
use crate::io::answer::Question;
use crate::io::{Input, ReadOptions};
use crate::lp::{Branching, Model};
use crate::problems::branch::{BranchTree, Cut, Method, Objective, Reduce};
use crate::{BranchVertices, Hooks, Report, Result, Settings};

#[derive(Args)]
pub(in crate::cli) struct WithThreshold<M: Args = MethodOptions> {
    /// A vertex branches if its degree in the tree is above this
    #[arg(long, value_name = "D", default_value_t = 2)]
    max_degree: usize,
    /// A table of vertex,cost by which each vertex's part of the objective is multiplied; a vertex
    /// that it leaves out costs 1
    #[arg(long, value_name = "FILE")]
    vertex_costs: Option<Side>,
    #[command(flatten)]
    method: M,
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
    /// The reductions: all, none, or a list from forced-vertices, bridges, free-edges, anchors and
    /// blocks
    #[arg(long, value_name = "LIST", value_parser = list_of(Reduce::ALL), default_value = "all")]
    reductions: Box<[Reduce]>,
}

/// The options that say what is to be done with the problem.
pub(in crate::cli) trait Task: Args + Send + 'static {
    /// As [`Job::SEEKS_BOUND`].
    const SEEKS_BOUND: bool = false;

    fn name(&self) -> &'static str;

    fn run(
        &self,
        problem: BranchVertices,
        settings: &Settings,
        hooks: Hooks<'_, BranchTree>,
    ) -> Result<Report<BranchTree>>;
}

pub(in crate::cli) struct BranchJob<M: Args = MethodOptions> {
    objective: Objective,
    options: WithThreshold<M>,
    costs: Option<Vec<f64>>,
    parameters: Map<String, Value>,
}

impl<M: Args> WithThreshold<M> {
    pub(in crate::cli) fn job(self, objective: Objective) -> BranchJob<M> {
        let mut parameters = Map::new();
        if objective != Objective::Leaves {
            parameters.insert("max_degree".into(), json!(self.max_degree));
        }
        BranchJob { objective, options: self, costs: None, parameters }
    }
}

impl MethodOptions {
    pub(in crate::cli) fn job(self, objective: Objective) -> BranchJob {
        WithThreshold { max_degree: 2, vertex_costs: None, method: self }.job(objective)
    }

    fn apply<'a>(&self, mut problem: BranchVertices<'a>) -> BranchVertices<'a> {
        if let Some(branching) = self.branching {
            problem = problem.branching(branching);
        }
        if let Some(cuts) = &self.cuts {
            problem = problem.cuts(cuts.iter().copied());
        }
        problem.reductions(self.reductions.iter().copied()).method(self.method)
    }
}

impl Task for MethodOptions {
    fn name(&self) -> &'static str {
        self.method.name()
    }

    fn run(
        &self,
        problem: BranchVertices,
        settings: &Settings,
        hooks: Hooks<'_, BranchTree>,
    ) -> Result<Report<BranchTree>> {
        self.apply(problem).solve_with(settings, hooks)
    }
}

impl<M: Args> BranchJob<M> {
    fn problem<'a>(&self, input: &'a Input) -> BranchVertices<'a> {
        let problem = BranchVertices::new(&input.network)
            .objective(self.objective)
            .max_degree(self.options.max_degree);
        match &self.costs {
            Some(costs) => problem.vertex_costs(costs.iter().copied()),
            None => problem,
        }
    }
}

impl Modelled for BranchJob {
    fn model(&self, input: &Input) -> Result<Model> {
        self.options.method.apply(self.problem(input)).model()
    }
}

impl<M: Task> Job for BranchJob<M> {
    type Solution = BranchTree;

    const SEEKS_BOUND: bool = M::SEEKS_BOUND;

    fn reading(&self) -> ReadOptions {
        ReadOptions { needs_weights: false, ..ReadOptions::default() }
    }

    fn adopt(&mut self, given: &Map<String, Value>) {
        Side::adopt(&mut self.options.vertex_costs, "vertex_costs", given);
    }

    fn prepare(&mut self, input: &mut Input) -> Result<()> {
        let Some(given) = &self.options.vertex_costs else { return Ok(()) };
        let costs = given.values(input, "cost", (1.0, "they cost 1"))?;
        self.parameters.insert("vertex_costs".into(), side::by_id(&input.network, &costs));
        self.costs = Some(costs);
        Ok(())
    }

    fn question(&self) -> Question {
        Question { problem: self.objective.name(), parameters: self.parameters.clone() }
    }

    fn method(&self) -> &'static str {
        self.options.method.name()
    }

    fn solve(
        &self,
        input: &Input,
        settings: &Settings,
        hooks: Hooks<'_, BranchTree>,
    ) -> Result<Report<BranchTree>> {
        self.options.method.run(self.problem(input), settings, hooks)
    }
}
