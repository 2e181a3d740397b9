//! A mixed-integer program with a request's search options, checkpoints and trace.

use std::cell::Cell;
use std::path::{Path, PathBuf};

use super::checkpoints::CheckpointFiles;
use super::keywords;
use super::observers::Observers;
use crate::engine::Observer;
use crate::io::trace::TraceFile;
use crate::io::used_files::{UsedFiles, is_same_file};
use crate::milp::{Cut, Milp, Solution};
use crate::plugins::Plugins;
use crate::solve::keywords::{count, from_text, named, path, some_of};
use crate::{Report, Result, Settings, Start};

const PROBLEM: &str = "milp";

/// What [`Request`](super::Request) is for a problem on a network.
pub struct ProgramRequest {
    milp: Milp,
    /// The limits and the search options.
    pub settings: Settings,
    /// The value of each column in a solution to start from.
    pub start: Option<Vec<f64>>,
    checkpoints: CheckpointFiles,
    trace: Option<TraceFile>,
}

impl ProgramRequest {
    /// Takes the options by the names of Python's keywords. `file` is what `milp` was read from.
    pub fn from_json(mut milp: Milp, file: Option<&Path>, json: &str) -> Result<Self> {
        let mut given = keywords::parse(json)?;
        if let Some(cuts) = given.take("cuts", some_of(Cut::ALL))? {
            milp = milp.cuts(cuts);
        }
        if let Some(rule) = given.take("branching", named)? {
            milp = milp.branching(rule);
        }
        if let Some(seed) = given.take("shuffle", count)? {
            milp.shuffle_rows(seed);
        }
        let settings = keywords::take_settings(&mut given)?;
        let (resume, checkpoint) = (given.take("resume", path)?, given.take("checkpoint", path)?);
        let interval = given.take("checkpoint_interval", from_text(keywords::seconds))?;
        let trace = given.take("trace", path)?;
        given.finish(PROBLEM)?;
        settings.validate()?;
        check_files(file, &resume, &checkpoint, &trace)?;
        let trace = trace.as_deref().map(TraceFile::new).transpose()?;
        let checkpoints = CheckpointFiles::open(resume, checkpoint, interval)?;
        Ok(Self { milp, settings, start: None, checkpoints, trace })
    }

    /// Searches, and shows better and better solutions as reports with no proof.
    pub fn solve(
        self,
        plugins: Plugins,
        observer: &mut dyn Observer,
        on_incumbent: Option<&dyn Fn(Report<Solution>)>,
    ) -> Result<Report<Solution>> {
        let Self { milp, settings, start, checkpoints, trace } = self;
        let mut recorder = trace.map(|file| file.create(PROBLEM)).transpose()?;
        let (latest, started) = (Cell::new(None), std::time::Instant::now());
        let mut observers = Observers { all: vec![observer], latest: &latest };
        observers.all.extend(recorder.as_mut().map(|recorder| recorder as &mut dyn Observer));
        let mut hooks = checkpoints.hooks().observer(&mut observers).plugins(plugins);
        hooks.start = start.map(Start::values);
        if let Some(show) = on_incumbent {
            hooks = hooks.on_incumbent_of_method(|solution: &Solution, value, method| {
                let seconds = started.elapsed().as_secs_f64();
                let mut report = Report::interim(solution.clone(), value, method, seconds);
                if let Some(progress) = latest.get() {
                    report.bound = progress.bound;
                    report.statistics.nodes = progress.nodes;
                }
                show(report);
            });
        }
        let mut report =
            milp.solve_with(&settings, hooks).map_err(|error| checkpoints.explain(error))?;
        if let Some(recorder) = recorder {
            recorder.finish(report.objective, report.bound, &report.statistics);
        }
        report.notes.extend(checkpoints.failure());
        Ok(report)
    }
}

/// Refuses an output that is an input or the other output.
fn check_files(
    model: Option<&Path>,
    resume: &Option<PathBuf>,
    checkpoint: &Option<PathBuf>,
    trace: &Option<PathBuf>,
) -> Result<()> {
    let mut used = UsedFiles::default();
    model.into_iter().for_each(|path| used.record(path, "the input"));
    let is_continued = |path: &&PathBuf| checkpoint.iter().any(|own| is_same_file(own, path));
    resume.iter().filter(|path| !is_continued(path)).for_each(|path| used.input(path, "resume"));
    checkpoint.iter().try_for_each(|path| used.output(path, "checkpoint"))?;
    trace.iter().try_for_each(|path| used.output(path, "trace"))
}
