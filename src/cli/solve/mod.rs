//! `spanwright solve`: one subcommand a problem, and the steps that they share.

pub(super) mod branch;
pub(super) mod diameter;
pub(super) mod location;
pub(super) mod ordered;

use clap::{Args, Subcommand};

use super::input::{self, InputOptions};
use super::keeping::KeepingOptions;
use super::note;
use super::output::OutputOptions;
use super::progress::ProgressLine;
use super::search::SearchOptions;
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
    type Solution: Describe;

    /// Whether a bound with no solution is a success.
    const SEEKS_BOUND: bool = false;

    /// What the problem needs of its input.
    fn reading(&self) -> ReadOptions;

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

impl Problem {
    pub(super) fn run(self) -> anyhow::Result<u8> {
        match self {
            Self::BranchVertices(solve) => solve.run(|own| own.job(Objective::BranchVertices)),
            Self::DegreeSum(solve) => solve.run(|own| own.job(Objective::DegreeSum)),
            Self::Leaves(solve) => solve.run(|own| own.job(Objective::Leaves)),
            Self::Diameter(solve) => solve.run(diameter::DiameterOptions::job),
            Self::Hops(solve) => solve.run(diameter::HopOptions::job),
            Self::Ordered(solve) => solve.run(|own| own),
            Self::Center(solve) => solve.run(|own| own),
            Self::Median(solve) => solve.run(|own| own),
        }
    }
}

impl<O: Args> Exact<O> {
    fn run<J: Job>(self, job: impl FnOnce(O) -> J) -> anyhow::Result<u8> {
        self.solve.run_keeping(job, self.keeping)
    }
}

impl<O: Args> Solve<O> {
    pub(super) fn run<J: Job>(self, job: impl FnOnce(O) -> J) -> anyhow::Result<u8> {
        self.run_keeping(job, KeepingOptions::default())
    }

    fn run_keeping<J: Job>(
        self,
        job: impl FnOnce(O) -> J,
        keeping: KeepingOptions,
    ) -> anyhow::Result<u8> {
        let Self { own, input, search, output } = self;
        output.start_log();
        let (mut job, mut settings) = (job(own), search.settings()?);
        let (files, reading) = (output.destinations(&input.file)?, input.reading.parameters());
        let keeping = keeping.open(&input.file, output.quiet)?;
        let asked = |job: &J| {
            let mut question = job.question();
            question.parameters.extend(reading.clone());
            question
        };
        let limits = Limits::start(&settings);
        let (question, method) = (asked(&job), job.method());
        let shuffle = search.shuffle;
        let read = input::within(&limits, move || {
            let mut input = input.read(job.reading())?;
            if let Some(seed) = shuffle {
                input.network = input.network.shuffled(seed);
            }
            job.prepare(&mut input)?;
            Ok((job, input))
        })?;
        let (job, mut input) = match read {
            Ok(read) => read,
            Err(reason) => {
                let report = Report::<()>::stopped(reason, method, limits.elapsed().as_secs_f64());
                return output.deliver(&Answer::bare(question, &report), None, &files);
            }
        };
        files.iter().try_for_each(|file| file.accept(&mut input))?;
        if !output.quiet {
            note(&input.summary());
        }
        settings.time_limit =
            settings.time_limit.map(|limit| limit.saturating_sub(limits.elapsed()));
        let mut observer =
            Recorder::new(ProgressLine::new(&output), search.trace.as_deref(), question.problem)?;
        let hooks = keeping.hooks(&input.network)?.observer(&mut observer);
        let report = job.solve(&input, &settings, hooks).map_err(|error| keeping.explain(error))?;
        let answer = Answer::new(asked(&job), &input.network, &report);
        observer.finish(&answer);
        let status = output.deliver(&answer, Some(&input), &files)?;
        keeping.close()?;
        Ok(if J::SEEKS_BOUND && report.bound.is_some() { super::SOLVED } else { status })
    }
}
