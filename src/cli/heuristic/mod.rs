//! `spanwright heuristic`: one subcommand a problem. Each runs as a job of `solve` does.

mod branch;
mod center;

use clap::Subcommand;

use super::solve::Solve;
use super::solve::branch::WithThreshold;
use crate::problems::branch::Objective;

#[derive(Subcommand)]
pub(super) enum Problem {
    /// A spanning tree with few vertices of degree above 2
    #[command(visible_alias = "mbv")]
    #[command(after_help = "Example:\n  spanwright heuristic mbv network.csv --method combined")]
    BranchVertices(Solve<WithThreshold<branch::Options>>),
    /// A spanning tree with a small sum of the degrees above 2
    #[command(visible_alias = "mds")]
    #[command(after_help = "Example:\n  spanwright heuristic mds network.csv --method combined")]
    DegreeSum(Solve<WithThreshold<branch::Options>>),
    /// The best absolute p-center of a family of spanning trees
    #[command(
        after_help = "Example:\n  spanwright heuristic center roads.csv -p 5 --method segments"
    )]
    Center(Solve<center::Options>),
}

impl Problem {
    pub(super) fn run(self) -> anyhow::Result<u8> {
        match self {
            Self::BranchVertices(solve) => solve.run(|own| own.job(Objective::BranchVertices)),
            Self::DegreeSum(solve) => solve.run(|own| own.job(Objective::DegreeSum)),
            Self::Center(solve) => solve.run(|own| own),
        }
    }
}
