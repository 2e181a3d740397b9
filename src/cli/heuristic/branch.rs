//! The options of `heuristic branch-vertices` and `heuristic degree-sum`.

use clap::Args;

use super::super::one_of;
use super::super::solve::branch::Task;
use crate::problems::branch::{BranchTree, Heuristic};
use crate::{BranchVertices, Hooks, Report, Result, Settings};

#[derive(Args)]
pub(in crate::cli) struct Options {
    /// The heuristic
    #[arg(long, value_name = "NAME", value_parser = one_of(Heuristic::ALL, Heuristic::name), default_value_t = Heuristic::Subgradient)]
    method: Heuristic,
}

impl Task for Options {
    fn name(&self) -> &'static str {
        self.method.name()
    }

    fn run(
        &self,
        problem: BranchVertices,
        settings: &Settings,
        _: Hooks<'_, BranchTree>,
    ) -> Result<Report<BranchTree>> {
        problem.heuristic(self.method, settings)
    }
}
