//! The options that say what to read, and reading within the limits.

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use crossbeam::channel::{self, RecvTimeoutError};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};

use crate::engine::Limits;
use crate::io::{self, Distance, Format, Input, ReadOptions};
use crate::{Error, Result, Stop};

#[derive(Args, Clone)]
pub(super) struct InputOptions {
    /// The network, or - for standard input
    pub(super) file: PathBuf,
    #[command(flatten)]
    pub(super) reading: Reading,
}

/// How the file is read. A result records the options that were given among its parameters.
#[derive(Args, Clone, Default, Deserialize, Serialize)]
#[serde(default)]
pub(super) struct Reading {
    /// The file's format [default: told from its content]
    #[arg(long, value_name = "NAME", help_heading = "Input")]
    format: Option<Format>,
    /// The column or attribute that holds the weights
    #[arg(long, value_name = "NAME", help_heading = "Input")]
    weight: Option<String>,
    /// Weigh edges by euclidean, rounded, floor, great-circle or hops
    #[arg(long, value_name = "KIND", help_heading = "Input")]
    distance: Option<Distance>,
    /// The columns that hold an edge's ends, by their headings or their numbers from 1
    #[arg(long, value_name = "FROM,TO", value_parser = two_names, help_heading = "Input")]
    columns: Option<[String; 2]>,
    /// The attribute or column that holds the vertices' ids, such as GML's label
    #[arg(long, value_name = "NAME", help_heading = "Input")]
    id: Option<String>,
    /// The sheet of a workbook [default: edges or a matrix before points]
    #[arg(long, value_name = "NAME", help_heading = "Input")]
    sheet: Option<String>,
    /// The column or vertex attribute that holds the demands
    #[arg(long, value_name = "NAME", help_heading = "Input")]
    demand_column: Option<String>,
    /// Which point set of an OR-Library file to read, from 1
    #[arg(long, value_name = "K", help_heading = "Input")]
    instance: Option<usize>,
    /// Keep only the component with the most vertices
    #[arg(long, help_heading = "Input")]
    largest_component: bool,
    /// Put each vertex without coordinates at the mean of its neighbours
    #[arg(long, help_heading = "Input")]
    fill_coordinates: bool,
}

impl InputOptions {
    /// Reads the file. `base` says what the problem needs of it.
    pub(super) fn read(self, base: ReadOptions) -> Result<Input> {
        io::read_with(self.file, &self.reading.options(base))
    }
}

impl Reading {
    pub(super) fn options(self, base: ReadOptions) -> ReadOptions {
        ReadOptions {
            format: self.format,
            weight: self.weight,
            distance: self.distance,
            columns: self.columns,
            id: self.id,
            sheet: self.sheet,
            demand_column: self.demand_column,
            instance: self.instance,
            largest_component: self.largest_component,
            fill_coordinates: self.fill_coordinates,
            ..base
        }
    }

    pub(super) fn parameters(&self) -> Map<String, Value> {
        let Value::Object(mut all) = json!(self) else { return Map::new() };
        all.retain(|_, value| !matches!(value, Value::Null | Value::Bool(false)));
        all
    }

    /// These options, and the `recorded` ones for whatever these leave open.
    pub(super) fn or(self, recorded: Self) -> Self {
        let (weight, distance) = match (self.weight, self.distance) {
            (None, None) => (recorded.weight, recorded.distance),
            given => given,
        };
        Self {
            format: self.format.or(recorded.format),
            weight,
            distance,
            columns: self.columns.or(recorded.columns),
            id: self.id.or(recorded.id),
            sheet: self.sheet.or(recorded.sheet),
            demand_column: self.demand_column.or(recorded.demand_column),
            instance: self.instance.or(recorded.instance),
            largest_component: self.largest_component || recorded.largest_component,
            fill_coordinates: self.fill_coordinates || recorded.fill_coordinates,
        }
    }
}

/// The two names in `FROM,TO`.
fn two_names(text: &str) -> Result<[String; 2], &'static str> {
    match text.split(',').collect::<Vec<_>>()[..] {
        [from, to] => Ok([from, to].map(|name| name.trim().to_owned())),
        _ => Err("give two columns with a comma between them, such as from,to or 1,3"),
    }
}

/// Runs `read` on a thread of its own, and gives up on it when a limit is reached: a read from a
/// pipe cannot be interrupted in any other way.
pub(super) fn within<T: Send + 'static>(
    limits: &Limits,
    read: impl FnOnce() -> Result<T> + Send + 'static,
) -> Result<Result<T, Stop>> {
    let (sender, receiver) = channel::bounded(1);
    std::thread::Builder::new()
        .stack_size(8 << 20)
        .spawn(move || sender.send(read()).is_ok())
        .map_err(|cause| Error::Internal(format!("cannot start a thread: {cause}")))?;
    loop {
        match receiver.recv_timeout(Duration::from_millis(20)) {
            Ok(result) => return result.map(Ok),
            Err(RecvTimeoutError::Disconnected) => {
                return Err(Error::Internal("the reader broke off".into()));
            }
            Err(RecvTimeoutError::Timeout) => {}
        }
        if let Some(reason) = limits.reached() {
            return Ok(Err(reason));
        }
    }
}
