//! The flags that every problem has as a [`Request`], and the printing of its response.

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;

use super::cluster::ClusterFlagsLast;
use super::input::InputOptions;
use super::output::OutputOptions;
use super::print::{FAILED, NO_SOLUTION, SOLVED, note, print, print_json};
use super::progress::{ProgressLine, plugin_table};
use super::search::SearchOptions;
use super::signals::cancel_on_signal;
use crate::api::keywords::seconds;
use crate::api::{self, Callbacks, Request, Response, Spec};
use crate::distributed::{self, ClusterOptions, Host};
use crate::{Result, Status};

// A problem's own flags, and those of every problem.
#[derive(Args)]
pub(super) struct Common<O: Args> {
    #[command(flatten)]
    own: O,
    #[command(flatten)]
    input: InputOptions,
    /// What the walk from a place off the network counts for each unit of the coordinates, or each metre [default: by the edges' lengths]
    #[arg(long, value_name = "C", allow_negative_numbers = true, help_heading = "Input")]
    walk_cost: Option<f64>,
    #[command(flatten)]
    search: SearchOptions,
    #[command(flatten)]
    output: OutputOptions,
}

// The flags of a search for a proof, which can be saved and resumed.
#[derive(Args)]
#[command(cluster_flags_last())]
pub(super) struct Exact<O: Args> {
    #[command(flatten)]
    common: Common<O>,
    #[command(flatten)]
    checkpoints: CheckpointOptions,
}

#[derive(Args)]
#[command(next_help_heading = "Checkpoints")]
struct CheckpointOptions {
    /// Start from the solution of a result
    #[arg(long, value_name = "RESULT.json")]
    start: Option<PathBuf>,
    /// Save the search at intervals, and when it ends for any reason
    #[arg(long, value_name = "FILE")]
    checkpoint: Option<PathBuf>,
    /// The time between two checkpoints [default: 30]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, requires = "checkpoint")]
    checkpoint_interval: Option<Duration>,
    /// Go on from a checkpoint. If --checkpoint names the same file, it need not exist yet
    #[arg(long, value_name = "FILE")]
    resume: Option<PathBuf>,
}

/// A request, and how much of its run is shown.
pub(super) struct Solve {
    pub(super) request: Request,
    pub(super) output: OutputOptions,
}

impl<O: Args> Common<O> {
    pub(super) fn solve(self, spec: impl FnOnce(O) -> Result<Spec>) -> Result<Solve> {
        let Self { own, input, walk_cost, search, output } = self;
        let mut request = input.request(spec(own)?);
        request.settings = search.settings();
        request.walk_cost = walk_cost;
        request.shuffle = search.shuffle;
        request.trace = search.trace;
        request.outputs = output.output.clone();
        request.plot = output.plot.clone();
        Ok(Solve { request, output })
    }
}

impl<O: Args> Exact<O> {
    pub(super) fn solve(self, spec: impl FnOnce(O) -> Result<Spec>) -> Result<Solve> {
        let Solve { mut request, output } = self.common.solve(spec)?;
        request.start = self.checkpoints.start;
        request.checkpoint = self.checkpoints.checkpoint;
        request.checkpoint_interval = self.checkpoints.checkpoint_interval;
        request.resume = self.checkpoints.resume;
        Ok(Solve { request, output })
    }
}

impl Solve {
    /// Solves, prints the response, and returns the exit status.
    pub(super) fn run(self, cluster: Option<(&dyn Host, ClusterOptions)>) -> anyhow::Result<u8> {
        Ok(exit_status(&self.respond(cluster)?, false))
    }

    /// As [`run`](Self::run), where a bound with no solution is a success.
    pub(super) fn run_for_bound(self) -> anyhow::Result<u8> {
        Ok(exit_status(&self.respond(None)?, true))
    }

    fn respond(self, cluster: Option<(&dyn Host, ClusterOptions)>) -> anyhow::Result<Response> {
        let Self { request, output } = self;
        output.start_log();
        cancel_on_signal(&request.settings.cancel);
        let mut progress = ProgressLine::new(&output);
        let mut callbacks = Callbacks::new().observer(&mut progress);
        if !output.quiet {
            callbacks = callbacks.on_note(|text| note(&text));
        }
        let response = match cluster {
            Some((host, options)) => distributed::solve(request, callbacks, host, &options),
            None => api::solve_with(request, callbacks),
        }?;
        drop(progress);
        if output.verbose {
            note(&plugin_table(response.statistics()));
        }
        response.write_errors().for_each(|error| note(&format!("error: {error}")));
        // The lines for people leave out the solution, which would be lost with its file.
        match output.json || !response.output_errors.is_empty() {
            true => print_json(&response)?,
            false => print(response.to_string())?,
        }
        Ok(response)
    }
}

fn exit_status(response: &Response, is_bound_enough: bool) -> u8 {
    match response.status() {
        _ if response.write_errors().next().is_some() => FAILED,
        Status::Optimal | Status::Feasible => SOLVED,
        _ if is_bound_enough && response.bound().is_some() => SOLVED,
        _ => NO_SOLUTION,
    }
}
