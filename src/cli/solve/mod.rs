//! `spanwright solve`: one subcommand a problem, and the steps that they share.

pub(super) mod branch;
pub(super) mod diameter;
pub(super) mod location;
pub(super) mod ordered;
mod side;
mod steps;

use clap::{Args, Subcommand};
use serde_json::{Map, Value};

pub(super) use self::steps::{after_reading, asked, prepared, search};
use super::cluster::Reach;
use super::input::InputOptions;
use super::keeping::KeepingOptions;
use super::note;
use super::output::OutputOptions;
use super::progress::ProgressLine;
use super::search::{SearchOptions, cancel_on_signal};
use super::trace::Recorder;
use crate::engine::Limits;
use crate::io::answer::{Answer, Describe, Question};
use crate::io::{Input, ReadOptions};
use crate::problems::branch::Objective;
use crate::{Hooks, Report, Result, Settings};

#[derive(Subcommand)]
pub(super) enum Problem {
    /// A spanning tree with the fewest vertices of degree above 2
    #[command(visible_alias = "mbv")]
    #[command(
        after_help = "Example:\n  spanwright solve branch-vertices network.csv --time-limit 60"
    )]
    BranchVertices(Exact<branch::WithThreshold>),
    /// A spanning tree with the least sum of the degrees above 2
    #[command(visible_alias = "mds")]
    #[command(after_help = "Example:\n  spanwright solve degree-sum network.csv --json")]
    DegreeSum(Exact<branch::WithThreshold>),
    /// A spanning tree with the fewest leaves
    #[command(after_help = "Example:\n  spanwright solve leaves network.csv --threads 4")]
    Leaves(Exact<branch::MethodOptions>),
    /// A lightest spanning tree with at most D edges on any path
    #[command(visible_alias = "dcmst")]
    #[command(after_help = "Example:\n  spanwright solve diameter points.tsp --max-diameter 6")]
    Diameter(Exact<diameter::DiameterOptions>),
    /// A lightest spanning tree with at most H edges from a root to any vertex
    #[command(after_help = "Example:\n  spanwright solve hops network.gml --root 12 --max-hops 4")]
    Hops(Exact<diameter::HopOptions>),
    /// A spanning tree whose sorted weights are the most even, or least under given coefficients
    #[command(visible_alias = "ostp")]
    #[command(after_help = "Example:\n  spanwright solve ordered network.csv --objective range")]
    Ordered(Exact<ordered::OrderedOptions>),
    /// Facilities, anywhere on the edges, with the least largest demand-weighted distance
    #[command(
        after_help = "Example:\n  spanwright solve center roads.csv -p 5 --demands towns.csv"
    )]
    Center(Exact<location::CenterOptions>),
    /// Facilities with the least sum of demand-weighted distances
    #[command(after_help = "Example:\n  spanwright solve median roads.csv -p 5 --fixed 12,40")]
    Median(Exact<location::MedianOptions>),
}

/// The options of a search for a proof, which can be kept and taken up again.
#[derive(Args)]
pub(super) struct Exact<O: Args> {
    #[command(flatten)]
    solve: Solve<O>,
    #[command(flatten)]
    keeping: KeepingOptions,
}

/// A problem's own options, and those of every problem.
#[derive(Args)]
pub(super) struct Solve<O: Args> {
    #[command(flatten)]
    own: O,
    #[command(flatten)]
    input: InputOptions,
    #[command(flatten)]
    search: SearchOptions,
    #[command(flatten)]
    output: OutputOptions,
}

/// What the command needs to know of a problem.
pub(super) trait Job: Send + 'static {
    type Solution: Describe + Clone;

    /// Whether a bound with no solution is a success.
    const SEEKS_BOUND: bool = false;

    /// What the problem needs of its input.
    fn reading(&self) -> ReadOptions;

    /// Takes the content of side files from these parameters, where they have it.
    fn adopt(&mut self, _given: &Map<String, Value>) {}

    /// Reads the side files, and takes defaults from the input. Notes go into `input`.
    fn prepare(&mut self, input: &mut Input) -> Result<()>;

    fn question(&self) -> Question;

    /// The name of the method that was asked for.
    fn method(&self) -> &'static str;

    fn solve(
        &self,
        input: &Input,
        settings: &Settings,
        hooks: Hooks<'_, Self::Solution>,
    ) -> Result<Report<Self::Solution>>;
}

/// The options that every problem has.
pub(super) struct Common {
    pub(super) input: InputOptions,
    pub(super) search: SearchOptions,
    output: OutputOptions,
    pub(super) keeping: KeepingOptions,
}

/// Something to be done with a job, whichever the problem.
pub(super) trait Visit {
    type Output;

    fn visit<J: Job>(self, job: J, common: Common) -> Self::Output;
}

impl Problem {
    pub(super) fn visit<V: Visit>(self, to: V) -> V::Output {
        match self {
            Self::BranchVertices(all) => all.visit(to, |own| own.job(Objective::BranchVertices)),
            Self::DegreeSum(all) => all.visit(to, |own| own.job(Objective::DegreeSum)),
            Self::Leaves(all) => all.visit(to, |own| own.job(Objective::Leaves)),
            Self::Diameter(all) => all.visit(to, diameter::DiameterOptions::job),
            Self::Hops(all) => all.visit(to, diameter::HopOptions::job),
            Self::Ordered(all) => all.visit(to, |own| own),
            Self::Center(all) => all.visit(to, |own| own),
            Self::Median(all) => all.visit(to, |own| own),
        }
    }
}

impl<O: Args> Exact<O> {
    fn visit<V: Visit, J: Job>(self, to: V, job: impl FnOnce(O) -> J) -> V::Output {
        let Self { solve: Solve { own, input, search, output }, keeping } = self;
        to.visit(job(own), Common { input, search, output, keeping })
    }
}

impl Visit for Reach<'_> {
    type Output = anyhow::Result<u8>;

    fn visit<J: Job>(self, job: J, common: Common) -> Self::Output {
        common.run(job, Some(self))
    }
}

impl<O: Args> Solve<O> {
    pub(super) fn run<J: Job>(self, job: impl FnOnce(O) -> J) -> anyhow::Result<u8> {
        let Self { own, input, search, output } = self;
        Common { input, search, output, keeping: KeepingOptions::default() }.run(job(own), None)
    }
}

impl Common {
    fn run<J: Job>(self, job: J, reach: Option<Reach>) -> anyhow::Result<u8> {
        let Self { input, search: options, output, keeping } = self;
        output.start_log();
        let settings = options.settings()?;
        cancel_on_signal(&settings.cancel);
        let (files, reading) = (output.destinations(&input.file)?, input.reading.clone());
        let keeping = keeping.open(&input.file, output.quiet)?;
        let limits = Limits::start(&settings);
        let mut spread = reach.map(|reach| reach.connect(&settings)).transpose()?.flatten();
        let (shuffle, needs) = (options.shuffle, job.reading());
        let read = prepared(job, &reading, &limits, move || {
            let mut input = input.read(needs)?;
            if let Some(seed) = shuffle {
                input.network = input.network.shuffled(seed);
            }
            Ok(input)
        })?;
        let (job, mut input) = match read {
            Ok(read) => read,
            Err(answer) => return output.deliver(&answer, None, &files),
        };
        files.iter().try_for_each(|file| file.accept(&mut input))?;
        if !output.quiet {
            note(&input.summary());
        }
        let (question, settings) = (asked(&job, &reading), after_reading(settings, &limits));
        let mut observer =
            Recorder::new(ProgressLine::new(&output), options.trace.as_deref(), question.problem)?;
        let hooks = keeping.hooks(&input.network)?.observer(&mut observer);
        let report = search(&job, &input, &settings, hooks, spread.as_mut(), &keeping)?;
        let answer = Answer::new(question, &input.network, &report);
        observer.finish(&answer);
        let status = output.deliver(&answer, Some(&input), &files)?;
        keeping.close()?;
        Ok(if J::SEEKS_BOUND && report.bound.is_some() { super::SOLVED } else { status })
    }
}
