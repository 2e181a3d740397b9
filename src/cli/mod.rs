//! The command line. It is no part of the library's API.

mod generate;
mod heuristic;
mod input;
mod output;
mod progress;
mod search;
mod solve;
mod study;

use std::ffi::OsString;
use std::io::Write;

use clap::{Parser, Subcommand};

use crate::Error;

const SOLVED: u8 = 0;
const FAILED: u8 = 1;
const BAD_INPUT: u8 = 2;
const NO_SOLUTION: u8 = 3;

/// An exact solver for spanning-tree and network-location problems.
#[derive(Parser)]
#[command(name = "spanwright", version, max_term_width = 100)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Find an optimum and prove it
    #[command(subcommand, subcommand_value_name = "PROBLEM", subcommand_help_heading = "Problems")]
    Solve(solve::Problem),
    /// Write a seeded instance as CSV
    Generate(generate::Options),
    /// Find one solution by a named heuristic
    #[command(subcommand, subcommand_value_name = "PROBLEM", subcommand_help_heading = "Problems")]
    Heuristic(heuristic::Problem),
    /// Rerun a paper's experiment, and print its tables
    #[command(subcommand, subcommand_value_name = "NAME", subcommand_help_heading = "Studies")]
    Study(study::Study),
}

/// Runs a command line, whose first word is the program's name, and returns the exit status.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let arguments = match Arguments::try_parse_from(arguments) {
        Ok(arguments) => arguments,
        Err(message) => {
            let _ = message.print();
            return if message.use_stderr() { BAD_INPUT } else { SOLVED };
        }
    };
    let outcome = match arguments.command {
        Command::Solve(problem) => problem.run(),
        Command::Generate(options) => options.run(),
        Command::Heuristic(problem) => problem.run(),
        Command::Study(study) => study.run(),
    };
    outcome.unwrap_or_else(|error| {
        note(&format!("error: {error:#}"));
        match error.downcast_ref() {
            Some(Error::Input { .. } | Error::Invalid(_)) => BAD_INPUT,
            _ => FAILED,
        }
    })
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
