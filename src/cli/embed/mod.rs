//! The door for the Python package, which is built from the same release. Nothing here is stable.
//!
//! A call is stated as a command line, so it has the command's defaults, checks and result. Only
//! the network, the side data and the starting solution come from memory.

mod outcome;

use std::cell::Cell;
use std::ops::ControlFlow;
use std::sync::Arc;

use clap::Parser;

pub use self::outcome::Outcome;
use super::cluster::Reach;
pub use super::cluster::{Cluster, Ended, Fault, Host, perform};
use super::input::Reading;
use super::solve::{self, Common, Job, Visit};
use super::{Arguments, Command, refusal};
use crate::engine::{Event, Limits, Progress};
use crate::io::answer::Answer;
pub use crate::io::held::{Column, Joins, Listing, Source, key_columns};
use crate::io::{Input, ReadOptions};
use crate::{Cancel, Error, Report, Settings, Start};

/// One solve.
pub struct Call<'a> {
    /// The problem's name and the options of `solve`, without a file.
    pub words: Vec<String>,
    /// The network.
    pub source: Arc<Source>,
    /// JSON: the content of side files, as a result's parameters have it.
    pub given: String,
    /// JSON: a solution to start from, as a result has it.
    pub start: Option<String>,
    /// Is told of each better solution.
    pub on_incumbent: Option<&'a dyn Fn(Outcome)>,
    /// Stops the run.
    pub cancel: Cancel,
    /// The way to a cluster.
    pub host: &'a dyn Host,
}

/// Why a call has failed, by whose fault.
pub enum Failure {
    /// The input or an argument.
    Input(String),
    /// A file could not be written.
    Output(String),
    /// The cluster.
    Cluster(String),
    /// The solver.
    Solver(String),
}

impl<E: Into<anyhow::Error>> From<E> for Failure {
    fn from(error: E) -> Self {
        let error = error.into();
        let message = format!("{error:#}");
        match error.downcast_ref() {
            Some(Error::Output { .. }) => Self::Output(message),
            _ if super::is_bad_input(&error) => Self::Input(message),
            _ if error.is::<Fault>() => Self::Cluster(message),
            _ => Self::Solver(message),
        }
    }
}

/// Reads a network with the input options among `words`, and keeps its parallel edges.
pub fn read(source: &Source, words: &[String]) -> Result<Input, Failure> {
    #[derive(Parser)]
    #[command(no_binary_name = true)]
    struct Words {
        #[command(flatten)]
        reading: Reading,
    }
    let reading = Words::try_parse_from(words).map_err(|error| refusal(&error))?.reading;
    let base = ReadOptions { keep_parallel_edges: true, ..ReadOptions::default() };
    Ok(source.read(&reading.options(base))?)
}

impl Call<'_> {
    /// Solves the problem, and prints nothing.
    pub fn solve(mut self) -> Result<Outcome, Failure> {
        self.words.splice(..0, ["spanwright", "solve"].map(String::from));
        self.words.extend(["--", "-"].map(String::from));
        let Command::Solve { problem, cluster } = Arguments::from_words(&self.words)?.command
        else {
            return Err(Failure::Solver("the call is no `solve`".into()));
        };
        let reach = Reach { options: cluster, host: self.host, words: self.words.clone() };
        Ok(problem.visit((self, reach))?)
    }
}

impl Visit for (Call<'_>, Reach<'_>) {
    type Output = anyhow::Result<Outcome>;

    fn visit<J: Job>(self, mut job: J, common: Common) -> Self::Output {
        let (Call { source, given, start, on_incumbent, cancel, .. }, reach) = self;
        let settings = Settings { cancel, ..common.search.settings()? };
        let path = source.path().cloned().unwrap_or_default();
        let keeping = common.keeping.open(&path, true)?;
        let (limits, reading) = (Limits::start(&settings), common.input.reading);
        let mut spread = reach.connect(&settings)?;
        job.adopt(&serde_json::from_str(&given)?);
        let options = reading.clone().options(job.reading());
        let (job, input) =
            match solve::prepared(job, &reading, &limits, move || source.read(&options))? {
                Ok((job, input)) => (job, Arc::new(input)),
                Err(answer) => return Ok(Outcome { answer: *answer, input: None, path }),
            };
        let question = solve::asked(&job, &reading);
        let outcome = |report: &Report<J::Solution>| Outcome {
            answer: Answer::new(question.clone(), &input.network, report),
            input: Some(input.clone()),
            path: path.clone(),
        };

        let latest: Cell<Option<Progress>> = Cell::new(None);
        let mut observer = |event: &Event| {
            if let Event::Progress(progress) = event {
                latest.set(Some(*progress));
            }
            ControlFlow::Continue(())
        };
        let mut hooks = keeping.hooks(&input.network)?.observer(&mut observer);
        if let Some(start) = start {
            let refuse =
                |cause| Error::Invalid(format!("the starting solution is not valid: {cause}"));
            hooks = hooks.start(Start::from_json(&start, &input.network).map_err(refuse)?);
        }
        if let Some(show) = on_incumbent {
            hooks = hooks.on_incumbent_of_method(|solution: &J::Solution, value, method| {
                let seconds = limits.elapsed().as_secs_f64();
                let mut report = Report::interim(solution.clone(), value, method, seconds);
                if let Some(progress) = latest.get() {
                    report.bound = progress.bound.map(|bound| bound.min(value));
                    report.statistics.nodes = progress.nodes;
                }
                show(outcome(&report));
            });
        }
        let settings = solve::after_reading(settings, &limits);
        let report = solve::search(&job, &input, &settings, hooks, spread.as_mut(), &keeping)?;
        // The result is worth more than an error about its checkpoint.
        let mut outcome = outcome(&report);
        outcome.answer.notes.extend(keeping.close().err().map(|error| error.to_string()));
        Ok(outcome)
    }
}
