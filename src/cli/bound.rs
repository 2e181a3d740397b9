//! `spanwright bound`: one subcommand a problem. Each runs as a job of `solve` does.

use clap::{Args, Subcommand};

use super::one_of;
use super::solve::Solve;
use super::solve::branch::{Task, WithThreshold};
use crate::problems::branch::{BranchTree, Objective, Relaxation, Strengthening};
use crate::{BranchVertices, Hooks, Report, Result, Settings};

#[derive(Subcommand)]
pub(super) enum Problem {
    /// A bound on the number of vertices of degree above 2
    #[command(visible_alias = "mbv")]
    #[command(after_help = "Example:\n  spanwright bound mbv network.csv --method sc-continuous")]
    BranchVertices(Solve<WithThreshold<Options>>),
    /// A bound on the sum of the degrees above 2
    #[command(visible_alias = "mds")]
    #[command(after_help = "Example:\n  spanwright bound mds network.csv --method dual-ascent")]
    DegreeSum(Solve<WithThreshold<Options>>),
}

#[derive(Args)]
pub(super) struct Options {
    /// The relaxation
    #[arg(long, value_name = "NAME", value_parser = one_of(Relaxation::ALL, Relaxation::name), default_value_t = Relaxation::Subgradient)]
    method: Relaxation,
}

impl Problem {
    pub(super) fn run(self) -> anyhow::Result<u8> {
        match self {
            Self::BranchVertices(solve) => solve.run(|own| own.job(Objective::BranchVertices)),
            Self::DegreeSum(solve) => solve.run(|own| own.job(Objective::DegreeSum)),
        }
    }
}

impl Task for Options {
    const SEEKS_BOUND: bool = true;

    fn name(&self) -> &'static str {
        self.method.name()
    }

    fn run(
        &self,
        problem: BranchVertices,
        settings: &Settings,
        mut hooks: Hooks<'_, BranchTree>,
    ) -> Result<Report<BranchTree>> {
        problem.bound_with(self.method, Strengthening::ALL, settings, &mut hooks.take_observer())
    }
}
