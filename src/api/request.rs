//! All that one run is asked to do.

use std::path::{Path, PathBuf};
use std::time::Duration;

use serde_json::{Map, Value, json};

use super::data::Data;
use super::families;
use super::keywords::{self, reading_keywords, settings_keywords};
use super::places::InlineTables;
use super::spec::Spec;
use crate::io::ReadOptions;
use crate::solve::keywords::{Keywords, Parsed, count, from_text, path, text};
use crate::{Error, Result, Settings};

/// The version of a request's JSON. Keywords may be added within a version, but none changed.
const SCHEMA: u64 = 1;

/// A problem, its data, how to search, and the files to write. Start from [`Request::new`], and set
/// the fields that you need.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Request {
    /// The problem and the method.
    pub spec: Spec,
    /// The network.
    pub data: Data,
    /// How a file is read. Whether weights and parallel edges are needed is up to the problem.
    pub reading: ReadOptions,
    /// What the walk from a place off the network counts: see [`Places::walk_cost`](crate::Places::walk_cost).
    pub walk_cost: Option<f64>,
    /// Reorders the vertices and edges by this seed, which changes the search and not the optimum.
    pub shuffle: Option<u64>,
    /// The limits, which count the reading too, and the search options.
    pub settings: Settings,
    /// A JSON result whose solution is the first incumbent.
    pub start: Option<PathBuf>,
    /// A checkpoint to go on from. If it is also the `checkpoint`, it need not exist yet.
    pub resume: Option<PathBuf>,
    /// Where the search is saved, at intervals and when it ends for any reason.
    pub checkpoint: Option<PathBuf>,
    /// The time between two checkpoints. The default is 30 seconds.
    pub checkpoint_interval: Option<Duration>,
    /// Files for the result, in the formats that their endings name.
    pub outputs: Vec<PathBuf>,
    /// An SVG file for a picture of the solution.
    pub plot: Option<PathBuf>,
    /// A JSON Lines file for the search's events.
    pub trace: Option<PathBuf>,
    /// A solution to start from, as a JSON result has it.
    pub(super) start_solution: Option<Value>,
    /// Whether it runs with plug-ins, which may tell parallel edges apart.
    pub(super) has_plugins: bool,
    pub(super) tables: InlineTables,
}

impl Request {
    /// A request with no limits, which writes no file.
    pub fn new(spec: Spec, data: Data) -> Self {
        Self {
            spec,
            data,
            reading: ReadOptions::default(),
            shuffle: None,
            settings: Settings::default(),
            start: None,
            resume: None,
            checkpoint: None,
            checkpoint_interval: None,
            outputs: Vec::new(),
            plot: None,
            trace: None,
            start_solution: None,
            has_plugins: false,
            walk_cost: None,
            tables: InlineTables::default(),
        }
    }

    /// A request from a JSON object with the `problem`, and options under the names of Python's
    /// keywords. Vertices go by their ids, and a text in the place of side data names its file.
    ///
    /// ```
    /// use spanwright::api::{Data, Request};
    ///
    /// let json = r#"{"problem": "median", "p": 3, "fixed": ["depot"], "demands": "towns.csv"}"#;
    /// let request = Request::from_json(json, Data::file("roads.csv"))?;
    /// assert_eq!(request.spec.problem(), "median");
    /// # Ok::<(), spanwright::Error>(())
    /// ```
    pub fn from_json(json: &str, data: Data) -> Result<Self> {
        let mut given = keywords::parse(json)?;
        if let Some(schema) = given.take("schema", count::<u64>)?.filter(|&own| own > SCHEMA) {
            return Err(Error::Invalid(format!(
                "the request's schema {schema} needs a newer Spanwright"
            )));
        }
        let problem = given.require("problem", text)?;
        let start_solution = take_solution(&mut given);
        let tables = InlineTables::take(&mut given);
        let request = Self {
            spec: families::from_keywords(&problem, &mut given)?,
            data,
            reading: keywords::take_reading(&mut given)?,
            shuffle: given.take("shuffle", count)?,
            settings: keywords::take_settings(&mut given)?,
            start: given.take("start", path)?,
            resume: given.take("resume", path)?,
            checkpoint: given.take("checkpoint", path)?,
            checkpoint_interval: given.take("checkpoint_interval", from_text(keywords::seconds))?,
            outputs: given.take_or_default("output", paths)?,
            plot: given.take("plot", path)?,
            trace: given.take("trace", path)?,
            start_solution,
            has_plugins: false,
            walk_cost: given.take("walk_cost", from_text(keywords::number))?,
            tables,
        };
        given.finish(&problem)?;
        Ok(request)
    }

    /// What [`from_json`](Self::from_json) reads: all but the data and the switch that cancels.
    pub fn to_json(&self) -> String {
        let Self {
            spec,
            data: _,
            reading,
            shuffle,
            settings,
            start,
            resume,
            checkpoint,
            checkpoint_interval,
            outputs,
            plot,
            trace,
            start_solution,
            has_plugins: _,
            walk_cost,
            tables,
        } = self;
        let file = |path: &Option<PathBuf>| json!(path.as_deref().map(Path::to_string_lossy));
        let outputs: Vec<_> = outputs.iter().map(|path| path.to_string_lossy()).collect();
        let own = [
            ("schema", json!(SCHEMA)),
            ("problem", json!(spec.problem())),
            ("shuffle", json!(shuffle)),
            ("walk_cost", json!(walk_cost)),
            ("start", start_solution.clone().filter(|_| start.is_none()).unwrap_or(file(start))),
            ("resume", file(resume)),
            ("checkpoint", file(checkpoint)),
            ("checkpoint_interval", json!(checkpoint_interval.map(|time| time.as_secs_f64()))),
            ("output", json!((!outputs.is_empty()).then_some(outputs))),
            ("plot", file(plot)),
            ("trace", file(trace)),
        ];
        let mut all: Map<_, _> =
            own.into_iter().map(|(name, own)| (name.to_owned(), own)).collect();
        all.extend(spec.0.keywords());
        tables.put_back(&mut all);
        all.extend(reading_keywords(reading));
        all.extend(settings_keywords(settings));
        all.retain(|_, value| !value.is_null());
        Value::Object(all).to_string()
    }

    /// Every file that is read beside the network, under its keyword.
    pub(crate) fn side_files(&mut self) -> Vec<(&'static str, &mut PathBuf)> {
        let of_model = self.spec.0.side_data().into_iter().map(|(name, data)| (name, data.file()));
        let own = [("start", self.start.as_mut()), ("resume", self.resume.as_mut())];
        of_model.chain(own).filter_map(|(name, file)| Some((name, file?))).collect()
    }

    /// Every file that is written, under its keyword.
    pub(crate) fn written_files(&self) -> Vec<(&'static str, &Path)> {
        let outputs = self.outputs.iter().map(|path| ("output", path.as_path()));
        let own = [("checkpoint", &self.checkpoint), ("trace", &self.trace), ("plot", &self.plot)];
        let own = own.into_iter().filter_map(|(name, file)| Some((name, file.as_deref()?)));
        own.chain(outputs).collect()
    }
}

/// A `start` that is no file's name.
fn take_solution(given: &mut Keywords) -> Option<Value> {
    given.0.get("start")?.is_object().then(|| given.0.remove("start"))?
}

fn paths(value: &Value) -> Parsed<Vec<PathBuf>> {
    match value {
        Value::Array(list) => list.iter().map(path).collect(),
        one => Ok(vec![path(one)?]),
    }
}
