//! Checking a JSON result against its network, and opening one again.

use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::{Map, Value};

use super::data::Data;
use super::families;
use super::keywords::{PARALLEL_EDGES, reading_keywords, take_reading};
use super::places::rejoin;
use crate::io::ReadOptions;
use crate::io::response::Response;
use crate::io::used_files::UsedFiles;
use crate::solve::keywords::Keywords;
use crate::verify;
pub use crate::verify::Verdict;
use crate::{Error, Result};

/// The part of a result that says how its network was read.
#[derive(Deserialize)]
struct Recorded {
    problem: String,
    #[serde(default)]
    parameters: Map<String, Value>,
    tree: Option<IgnoredAny>,
}

/// Checks a JSON result from the problem's definition alone, with none of the solvers' code.
///
/// A file is read as the result records, but for the options that are set in `reading`.
pub fn verify(result: &str, data: Data, reading: &ReadOptions) -> Result<Verdict> {
    let (claim, problem) = verify::parse(result).map_err(|cause| no_result(&cause))?;
    let mut options = Recorded::parse(result)?.reading(&data, reading)?;
    options.needs_weights = problem.needs_weights;
    options.keep_parallel_edges |= problem.needs_parallel_edges;
    Ok(verify::check(&rejoin(result, data.read(&options)?)?, &claim, problem))
}

impl Response {
    /// [Checks](verify) its JSON against the network that the run has read.
    pub fn verify(&self) -> Result<Verdict> {
        let (claim, problem) = verify::parse(&self.to_json()).map_err(|cause| no_result(&cause))?;
        Ok(verify::check(self.statement.read_input()?, &claim, problem))
    }

    /// Opens a JSON result with its network, which is read as the result records. The response
    /// gives the same JSON, and can be drawn and saved. Nothing is [checked](Self::verify).
    pub fn from_json(result: &str, data: Data) -> Result<Self> {
        let mut files = UsedFiles::default();
        if let Some(path) = data.path() {
            files.network(path);
        }
        let reading = Recorded::parse(result)?.reading(&data, &ReadOptions::default())?;
        Self::open(result, Some(rejoin(result, data.read(&reading)?)?), files)
    }
}

impl Recorded {
    fn parse(result: &str) -> Result<Self> {
        serde_json::from_str(result).map_err(|cause| no_result(&cause.to_string()))
    }

    /// The recorded options, for whatever `given` leaves open. A built network has had them.
    fn reading(self, data: &Data, given: &ReadOptions) -> Result<ReadOptions> {
        let given = reading_keywords(given);
        let mut all = if data.is_read() { Map::new() } else { self.parameters.clone() };
        let weighing = ["weight", "distance"];
        if weighing.iter().any(|name| given.contains_key(*name)) {
            all.retain(|name, _| !weighing.contains(&name.as_str()));
        }
        all.extend(given);
        let mut reading = take_reading(&mut Keywords(all))?;
        let keeps_parallel_edges = self.parameters.get(PARALLEL_EDGES) == Some(&Value::Bool(true));
        // A run that ended while reading may not have recorded a whole model.
        if let Ok(spec) = families::from_keywords(&self.problem, &mut Keywords(self.parameters)) {
            spec.0.state_needs(&mut reading);
            reading.keep_parallel_edges |= keeps_parallel_edges;
            // A result with a tree is about an undirected network, even if its file could be a table.
            reading.for_location = self.tree.is_none() && spec.0.is_location();
        }
        Ok(reading)
    }
}

fn no_result(cause: &str) -> Error {
    Error::Invalid(format!("this is no result: {cause}"))
}
