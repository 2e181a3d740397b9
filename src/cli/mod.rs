//! The command line. It is no part of the library's API.

mod batch;
mod bound;
mod cluster;
pub mod embed;
mod export;
mod generate;
mod heuristic;
mod input;
mod inspect;
mod keeping;
mod output;
mod progress;
mod search;
mod solve;
mod study;
mod trace;
mod verify;

use std::ffi::OsString;
use std::io::Write;

use clap::{CommandFactory, Parser, Subcommand};
use clap_complete::Shell;

use self::cluster::{ClusterOptions, Host, Native, Reach};
use crate::Error;

const SOLVED: u8 = 0;
const FAILED: u8 = 1;
const BAD_INPUT: u8 = 2;
const NO_SOLUTION: u8 = 3;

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
enum Command {
    /// Find an optimum and prove it
    #[command(subcommand_value_name = "PROBLEM", subcommand_help_heading = "Problems")]
    #[command(arg_required_else_help = true)]
    #[command(after_help = "Example:\n  spanwright solve center roads.csv -p 5 --plot map.svg")]
    Solve {
        #[command(subcommand)]
        problem: Box<solve::Problem>,
        #[command(flatten)]
        cluster: ClusterOptions,
    },
    /// Find one lower bound by a named relaxation
    #[command(subcommand, subcommand_value_name = "PROBLEM", subcommand_help_heading = "Problems")]
    #[command(after_help = "Example:\n  spanwright bound mbv network.csv --method sc-mixed")]
    Bound(bound::Problem),
    /// Write a compact model as LP or MPS, for another solver
    #[command(subcommand, subcommand_value_name = "PROBLEM", subcommand_help_heading = "Problems")]
    #[command(after_help = "Example:\n  spanwright export mbv network.csv --method sc -o sc.lp")]
    Export(export::Problem),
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
}

impl Arguments {
    /// Parses a command line that a program has made, and so gives no help on usage.
    fn from_words(words: &[String]) -> Result<Self, Error> {
        Self::try_parse_from(words).map_err(|error| refusal(&error))
    }
}

impl Command {
    fn wants_cluster(&self) -> bool {
        match self {
            Self::Solve { cluster, .. } => cluster.is_wanted(),
            Self::Batch(options) => options.cluster.is_wanted(),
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
        Command::Solve { problem, cluster } => {
            let words = words.iter().map(|word| word.to_string_lossy().into()).collect();
            problem.visit(Reach { options: cluster, host, words })
        }
        Command::Bound(problem) => problem.run(),
        Command::Export(problem) => problem.run(),
        Command::Generate(options) => options.run(),
        Command::Batch(options) => options.run(host),
        Command::Trace(options) => options.run(),
        Command::Heuristic(problem) => problem.run(),
        Command::Study(study) => study.run(),
        Command::Verify(options) => options.run(),
        Command::Inspect(options) => options.run(),
        Command::Completions { shell } => completions(shell),
    };
    outcome.unwrap_or_else(|error| {
        note(&format!("error: {error:#}"));
        if is_bad_input(&error) { BAD_INPUT } else { FAILED }
    })
}

fn is_bad_input(error: &anyhow::Error) -> bool {
    matches!(
        error.downcast_ref(),
        Some(Error::Input { .. } | Error::Invalid(_) | Error::Option(_) | Error::Checkpoint(_))
    )
}

/// The cause of a usage error, on one line.
fn refusal(error: &clap::Error) -> Error {
    let message = error.to_string();
    let cause = message.split("\n\n").next().unwrap_or_default().trim_start_matches("error: ");
    Error::Invalid(cause.lines().map(str::trim).collect::<Vec<_>>().join(" "))
}

fn completions(shell: Shell) -> anyhow::Result<u8> {
    // The generator panics if it cannot write, so it is kept away from the pipe.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "spanwright", &mut script);
    output::print(script).map(|()| SOLVED)
}

/// Writes a line to standard error, which may be closed.
fn note(text: &str) {
    let _ = writeln!(std::io::stderr(), "{}", text.trim_end());
}

/// Parses an enum by name, and has clap list the names in the help and in errors.
fn one_of<T>(
    all: &'static [T],
    name: fn(T) -> &'static str,
) -> impl clap::builder::TypedValueParser<Value = T>
where
    T: Copy + Send + Sync + std::str::FromStr<Err = Error>,
{
    use clap::builder::{PossibleValuesParser, TypedValueParser};
    PossibleValuesParser::new(all.iter().copied().map(name)).try_map(|name| name.parse::<T>())
}

/// Parses `all`, `none`, or names with commas between them.
fn list_of<T>(all: &'static [T]) -> impl Fn(&str) -> Result<Box<[T]>, Error> + Clone
where
    T: Copy + std::str::FromStr<Err = Error>,
{
    move |text| match text {
        "all" => Ok(all.into()),
        "none" => Ok(Box::default()),
        _ => text.split(',').map(|name| name.trim().parse()).collect(),
    }
}
