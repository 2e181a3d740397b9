//! `spanwright heuristic`: one subcommand a problem.

use clap::{Args, Subcommand};

use super::parsers::one_of;
use super::problems::{Clients, Places, Threshold};
use super::solve::Common;
use crate::Result;
use crate::api::Spec;
use crate::problems::branch::{Heuristic, Objective};
use crate::problems::location::{TreeFamily, center};

#[derive(Subcommand)]
#[command(defer = true)]
pub(super) enum Problem {
    /// A spanning tree with few vertices of degree above 2
    #[command(visible_alias = "mbv")]
    #[command(after_help = "Example:\n  spanwright heuristic mbv network.csv --method combined")]
    BranchVertices(Common<Threshold<Branch>>),
    /// A spanning tree with a small sum of the degrees above 2
    #[command(visible_alias = "mds")]
    #[command(after_help = "Example:\n  spanwright heuristic mds network.csv --method combined")]
    DegreeSum(Common<Threshold<Branch>>),
    /// The best absolute p-center of a family of spanning trees
    #[command(
        after_help = "Example:\n  spanwright heuristic center roads.csv -p 5 --method segments"
    )]
    Center(Common<Center>),
}

#[derive(Args)]
pub(super) struct Branch {
    /// The heuristic
    #[arg(long, value_name = "NAME", value_parser = one_of(Heuristic::ALL, Heuristic::name), default_value_t = Heuristic::Subgradient)]
    method: Heuristic,
}

#[derive(Args)]
pub(super) struct Center {
    #[command(flatten)]
    clients: Clients,
    /// Which spanning trees are tried
    #[arg(long, value_name = "NAME", value_parser = one_of(TreeFamily::ALL, TreeFamily::name), default_value_t = TreeFamily::Segments)]
    method: TreeFamily,
}

impl Problem {
    pub(super) fn run(self) -> anyhow::Result<u8> {
        let branch =
            |own: Threshold<Branch>, goal| Ok(Spec::new(own.model(goal), own.method.method));
        let solve = match self {
            Self::BranchVertices(flags) => {
                flags.solve(|own| branch(own, Objective::BranchVertices))
            }
            Self::DegreeSum(flags) => flags.solve(|own| branch(own, Objective::DegreeSum)),
            Self::Center(flags) => flags.solve(Center::spec),
        };
        solve?.run(None)
    }
}

impl Center {
    fn spec(self) -> Result<Spec> {
        let facilities = self.clients.facilities(Places::default());
        Ok(Spec::new(center::spec::Model { facilities, vertex_only: false }, self.method))
    }
}
