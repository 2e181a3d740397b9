//! The command line. It is no part of the library's API.
//!
//! A subcommand's flags are built only when it is called, since building all of them takes longer
//! than many solves. A doc comment on a struct of flags would then replace its subcommand's summary,
//! so those structs have plain comments.

mod batch;
mod bound;
mod cluster;
mod constraints;
mod export;
mod generate;
mod handover;
mod heuristic;
mod input;
mod inspect;
mod output;
mod parsers;
mod perform;
mod print;
mod problems;
mod progress;
mod search;
mod signals;
mod solve;
mod study;
mod trace;
mod verify;

use std::ffi::OsString;

use clap::{CommandFactory, Parser, Subcommand};
use clap_complete::Shell;

use self::handover::Native;
use self::print::{BAD_INPUT, FAILED, SOLVED, note, print};
use self::problems::SolveArguments;
use crate::Error;
use crate::distributed::{Host, job_bundle};

const OVERVIEW: &str = "\
Examples:
  spanwright inspect network.gml
  spanwright solve branch-vertices network.gml --output tree.json --plot tree.svg
  spanwright verify network.gml tree.json

Exit status: 0 with a solution, 3 without one, 2 for bad usage or input, 1 for anything else";

/// An exact solver for spanning-tree and network-location problems.
#[derive(Parser)]
#[command(name = "spanwright", version, max_term_width = 100, after_help = OVERVIEW)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
#[command(defer = true)]
enum Command {
    /// Find an optimum and prove it
    #[command(subcommand_value_name = "PROBLEM", subcommand_help_heading = "Problems")]
    #[command(arg_required_else_help = true)]
    #[command(after_help = "Example:\n  spanwright solve center roads.csv -p 5 --plot map.svg")]
    Solve(SolveArguments),
    /// Find one lower bound by a named relaxation
    #[command(subcommand, subcommand_value_name = "PROBLEM", subcommand_help_heading = "Problems")]
    #[command(after_help = "Example:\n  spanwright bound mbv network.csv --method sc-mixed")]
    Bound(bound::Problem),
    /// Write a compact model as LP or MPS, for another solver
    #[command(subcommand_value_name = "PROBLEM", subcommand_help_heading = "Problems")]
    #[command(arg_required_else_help = true)]
    #[command(after_help = "Example:\n  spanwright export mbv network.csv --method sc -o sc.lp")]
    Export(export::Options),
    /// Find one solution by a named heuristic
    #[command(subcommand, subcommand_value_name = "PROBLEM", subcommand_help_heading = "Problems")]
    #[command(after_help = "Example:\n  spanwright heuristic center roads.csv -p 5")]
    Heuristic(heuristic::Problem),
    /// Check a result's solution and objective against the input
    #[command(after_help = "Example:\n  spanwright verify network.gml result.json\n\n\
        The network is read as the result records. The exit status is 0 if the result holds, and 3 if not.")]
    Verify(verify::Options),
    /// Say what was read: format, sizes, weights, components, bridges, diameter and spanning trees
    #[command(after_help = "Example:\n  spanwright inspect network.gml --json")]
    Inspect(inspect::Options),
    /// Write a seeded instance as CSV
    Generate(generate::Options),
    /// Run many files with many settings, and compare the settings
    Batch(batch::Options),
    /// Draw a search that `solve --trace` has recorded
    Trace(trace::Options),
    /// Rerun a paper's experiment, and print its tables
    #[command(subcommand, subcommand_value_name = "NAME", subcommand_help_heading = "Studies")]
    #[command(after_help = "Example:\n  spanwright study center-trees --repeats 2")]
    Study(study::Study),
    /// Print a script that completes commands and options in a shell
    #[command(after_help = "Example:\n  source <(spanwright completions bash)")]
    Completions {
        /// The shell
        shell: Shell,
    },
    #[command(name = job_bundle::SUBCOMMAND, hide = true)]
    Perform(perform::Options),
}

impl Command {
    fn wants_cluster(&self) -> bool {
        match self {
            Self::Solve(arguments) => arguments.cluster.options().is_some(),
            Self::Batch(options) => options.cluster.options().is_some(),
            _ => false,
        }
    }
}

/// Runs a command line, whose first word is the program's name, and returns the exit status.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    run_in(None, arguments.into_iter().collect())
}

/// As [`run`], in a host that is not the program that Cargo builds.
pub fn run_in(host: Option<&dyn Host>, words: Vec<OsString>) -> u8 {
    let arguments = match Arguments::try_parse_from(&words) {
        Ok(arguments) => arguments,
        Err(message) => {
            let _ = message.print();
            return if message.use_stderr() { BAD_INPUT } else { SOLVED };
        }
    };
    let (is_native, host) = (host.is_none(), host.unwrap_or(&Native));
    let outcome = match arguments.command {
        command if is_native && command.wants_cluster() => Native::hand_over(&words[1..]),
        Command::Solve(arguments) => solve(arguments, host),
        Command::Bound(problem) => problem.run(),
        Command::Export(options) => options.problem.run(),
        Command::Generate(options) => options.run(),
        Command::Batch(options) => options.run(host),
        Command::Trace(options) => options.run(),
        Command::Heuristic(problem) => problem.run(),
        Command::Study(study) => study.run(),
        Command::Verify(options) => options.run(),
        Command::Inspect(options) => options.run(),
        Command::Completions { shell } => completions(shell),
        Command::Perform(options) => options.run(),
    };
    outcome.unwrap_or_else(|error| {
        note(&format!("error: {error:#}"));
        if error.downcast_ref().is_some_and(Error::is_bad_input) { BAD_INPUT } else { FAILED }
    })
}

fn solve(arguments: SolveArguments, host: &dyn Host) -> anyhow::Result<u8> {
    arguments.problem.solve()?.run(arguments.cluster.options().map(|options| (host, options)))
}

fn completions(shell: Shell) -> anyhow::Result<u8> {
    // The generator panics if it cannot write, so it is kept away from the pipe.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "spanwright", &mut script);
    print(script).map(|()| SOLVED)
}
