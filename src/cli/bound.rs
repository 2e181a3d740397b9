//! `spanwright bound`: one subcommand a problem.

use clap::{Args, Subcommand};

use super::parsers::one_of;
use super::problems::Threshold;
use super::solve::Common;
use crate::api::Spec;
use crate::problems::branch::{Objective, Relaxation};

#[derive(Subcommand)]
#[command(defer = true)]
pub(super) enum Problem {
    /// A bound on the number of vertices of degree above 2
    #[command(visible_alias = "mbv")]
    #[command(after_help = "Example:\n  spanwright bound mbv network.csv --method sc-continuous")]
    BranchVertices(Common<Threshold<Options>>),
    /// A bound on the sum of the degrees above 2
    #[command(visible_alias = "mds")]
    #[command(after_help = "Example:\n  spanwright bound mds network.csv --method dual-ascent")]
    DegreeSum(Common<Threshold<Options>>),
}

#[derive(Args)]
pub(super) struct Options {
    /// The relaxation
    #[arg(long, value_name = "NAME", value_parser = one_of(Relaxation::ALL, Relaxation::name), default_value_t = Relaxation::Subgradient)]
    method: Relaxation,
}

impl Problem {
    pub(super) fn run(self) -> anyhow::Result<u8> {
        let (flags, objective) = match self {
            Self::BranchVertices(flags) => (flags, Objective::BranchVertices),
            Self::DegreeSum(flags) => (flags, Objective::DegreeSum),
        };
        flags.solve(|own| Ok(Spec::new(own.model(objective), own.method.method)))?.run_for_bound()
    }
}
