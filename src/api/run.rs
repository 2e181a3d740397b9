//! A request from its start to its response.

use std::cell::Cell;
use std::sync::Arc;

use super::callbacks::Callbacks;
use super::checkpoints::CheckpointFiles;
use super::keywords::reading_keywords;
use super::observers::Observers;
use super::outputs::Outputs;
use super::prepare::Prepared;
use super::request::Request;
use super::spec::Spec;
use crate::engine::{Limits, Observer, Progress};
use crate::io::response::{Response, Statement};
use crate::io::trace::TraceFile;
use crate::solve::description::Description;
use crate::{Hooks, Network, Report, Result, Settings};

/// Reads the data, searches until there is a proof or a limit is reached, and writes the files.
///
/// All files are checked first, so that no search is lost to a name that cannot be written. None
/// may be an input of the run, or another output.
pub fn solve(request: Request) -> Result<Response> {
    solve_with(request, Callbacks::new())
}

/// Like [`solve`], with callbacks.
pub fn solve_with(request: Request, callbacks: Callbacks<'_>) -> Result<Response> {
    execute(request, callbacks, &mut ThisProcess)
}

/// Where the search runs.
pub(crate) trait Executor {
    /// Is called once the request is known to be usable, and before its data is read.
    fn start(&mut self, _settings: &Settings) -> Result<()> {
        Ok(())
    }

    fn search(
        &mut self,
        spec: &Spec,
        network: &Network,
        settings: &Settings,
        hooks: Hooks<'_, Description>,
    ) -> Result<Report<Description>>;
}

struct ThisProcess;

impl Executor for ThisProcess {
    fn search(
        &mut self,
        spec: &Spec,
        network: &Network,
        settings: &Settings,
        hooks: Hooks<'_, Description>,
    ) -> Result<Report<Description>> {
        spec.0.solve(network, settings, hooks)
    }
}

pub(crate) fn execute(
    mut request: Request,
    mut callbacks: Callbacks<'_>,
    executor: &mut dyn Executor,
) -> Result<Response> {
    request.has_plugins = callbacks.plugins.is_some();
    let settings = request.settings.clone();
    settings.validate()?;
    let files = request.check_files()?;
    let (limits, outputs) = (Limits::start(&settings), Outputs::open(&request)?);
    let trace = request.trace.as_deref().map(TraceFile::new).transpose()?;
    let (resume, checkpoint) = (request.resume.clone(), request.checkpoint.clone());
    let checkpoints = CheckpointFiles::open(resume, checkpoint, request.checkpoint_interval)?;
    if let Some(summary) = checkpoints.summary() {
        callbacks.note(summary);
    }
    executor.start(&settings)?;

    let (asked, reading) = (request.spec.clone(), request.reading.clone());
    let problem = asked.problem().to_owned();
    let Prepared { spec, mut input, mut parameters, start } = match request
        .prepare_within(&limits)?
    {
        Ok(prepared) => prepared,
        Err(reason) => {
            let mut parameters = asked.0.parameters(None)?;
            parameters.extend(reading_keywords(&reading));
            let statement = Arc::new(Statement { problem, parameters, input: None, files });
            let report = Report::stopped(reason, asked.0.method(), limits.elapsed().as_secs_f64());
            return Ok(outputs.write(
                Response::new(statement, report),
                &settings,
                limits.elapsed(),
            ));
        }
    };
    outputs.accept(&mut input)?;
    callbacks.note(input.summary());
    let plugins =
        callbacks.plugins.map(|make| make(&input.network)).transpose()?.unwrap_or_default();
    // Lazy rows are part of the problem, and a result must not pass for one without them.
    let lazy = Vec::from_iter(plugins.lazy_names());
    parameters.extend((!lazy.is_empty()).then(|| ("lazy".into(), lazy.into())));
    let mut recorder = trace.map(|file| file.create(&problem)).transpose()?;
    let statement = Arc::new(Statement { problem, parameters, input: Some(input), files });
    let network = &statement.read_input()?.network;

    let latest = Cell::new(None);
    let mut observers = Observers { all: Vec::new(), latest: &latest };
    observers.all.extend(recorder.as_mut().map(|recorder| recorder as &mut dyn Observer));
    observers.all.extend(callbacks.observer.map(|own| own as &mut dyn Observer));
    let mut hooks = checkpoints.hooks().observer(&mut observers);
    hooks.start = start;
    hooks.plugins = plugins;
    if let Some(show) = &mut callbacks.on_incumbent {
        hooks = hooks.on_incumbent_of_method(|solution: &Description, value, method| {
            let seconds = limits.elapsed().as_secs_f64();
            let report = Report::interim(solution.clone(), value, method, seconds);
            show(interim(Response::new(statement.clone(), report), latest.get()));
        });
    }
    let left = settings.time_limit.map(|limit| limit.saturating_sub(limits.elapsed()));
    let time_limit = left.map(|left| outputs.time_to_search(left, network.vertex_count()));
    let report =
        executor.search(&spec, network, &Settings { time_limit, ..settings.clone() }, hooks);

    let mut response =
        Response::new(statement, report.map_err(|error| checkpoints.explain(error))?);
    if let Some(recorder) = recorder {
        recorder.finish(response.objective, response.bound, &response.statistics);
    }
    response.checkpoint_error = checkpoints.failure();
    Ok(outputs.write(response, &settings, limits.elapsed()))
}

/// An incumbent, with what was last known of the search.
fn interim(mut response: Response, progress: Option<Progress>) -> Response {
    response.is_interim = true;
    if let Some(progress) = progress {
        response.bound = progress.bound.zip(response.objective).map(|(bound, own)| bound.min(own));
        response.statistics.nodes = progress.nodes;
    }
    response
}
