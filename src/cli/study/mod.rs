//! `spanwright study`: one subcommand for each experiment of a paper.

mod branch;
mod center_trees;
mod center_trees_printed;
mod common;
mod comparison;
mod exact_methods;
mod table;

use clap::Subcommand;

#[derive(Subcommand)]
#[command(defer = true)]
pub(super) enum Study {
    /// Carrabs et al.: lower and upper bounds on the number of branch vertices
    #[command(after_help = "Example:\n  spanwright study branch-bounds --sizes 20,40 --repeats 2")]
    BranchBounds(comparison::Options),
    /// Cerulli et al.: three heuristics against the optimum, for branch vertices and degree sum
    #[command(after_help = "Example:\n  spanwright study branch-heuristics --instances graphs")]
    BranchHeuristics(comparison::Options),
    /// Achuthan and Caccetta: their search and their model, beside the layered graph
    #[command(after_help = "Example:\n  spanwright study diameter-methods --sizes 10,15")]
    DiameterMethods(comparison::Options),
    /// Landete and Marín: the flow and MTZ models, with and without valid inequalities
    #[command(after_help = "Example:\n  spanwright study ordered-models --time-limit 5")]
    OrderedModels(comparison::Options),
    /// Bozkaya and Tansel: how often a shortest-path tree has the network's absolute p-center
    #[command(after_help = "Example:\n  spanwright study center-trees --repeats 2")]
    CenterTrees(center_trees::Options),
}

impl Study {
    pub(super) fn run(self) -> anyhow::Result<u8> {
        match self {
            Self::BranchBounds(options) => branch::bounds(&options),
            Self::BranchHeuristics(options) => branch::heuristics(&options),
            Self::DiameterMethods(options) => exact_methods::diameter(&options),
            Self::OrderedModels(options) => exact_methods::ordered(&options),
            Self::CenterTrees(options) => options.run(),
        }
    }
}
