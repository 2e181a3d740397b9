//! `spanwright heuristic`: one subcommand a problem. Each runs as a job of `solve` does.

mod center;

use clap::Subcommand;

use super::solve::Solve;

#[derive(Subcommand)]
pub(super) enum Problem {
    /// The best absolute p-center of a family of spanning trees
    #[command(
        after_help = "Example:\n  spanwright heuristic center roads.csv -p 5 --method segments"
    )]
    Center(Solve<center::Options>),
}

impl Problem {
    pub(super) fn run(self) -> anyhow::Result<u8> {
        match self {
            Self::Center(solve) => solve.run(|own| own),
        }
    }
}
