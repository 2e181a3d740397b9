//! What a problem needs beside its network: in a file, or given as a result's parameters have it.

use std::ffi::OsString;
use std::path::PathBuf;

use serde_json::{Map, Value, json};

use crate::io::answer::{Number, readable};
use crate::io::{self, Input};
use crate::{Error, Network, Result};

#[derive(Clone)]
pub(super) enum Side {
    File(PathBuf),
    Given { name: &'static str, content: Value },
}

impl From<OsString> for Side {
    fn from(path: OsString) -> Self {
        Self::File(path.into())
    }
}

impl Side {
    /// Puts the parameter of this name, if there is one, in the place of an option.
    pub(super) fn adopt(option: &mut Option<Self>, name: &'static str, given: &Map<String, Value>) {
        if let Some(content) = given.get(name) {
            *option = Some(Self::Given { name, content: content.clone() });
        }
    }

    /// A number for each vertex. Those that are left out get `default`, with a note that ends in
    /// `consequence`.
    pub(super) fn values(
        &self,
        input: &mut Input,
        what: &str,
        (default, consequence): (f64, &str),
    ) -> Result<Vec<f64>> {
        let network = &input.network;
        let (name, values) = match self {
            Self::File(path) => {
                (readable(&path.to_string_lossy()), io::read_vertex_values(path, network, what)?)
            }
            Self::Given { name, content } => {
                let mut values = vec![None; network.vertex_count()];
                for (id, value) in content.as_object().into_iter().flatten() {
                    let Some(vertex) = vertex(network, name, id)? else { continue };
                    let number =
                        value.as_f64().filter(|&number| number >= 0.0).ok_or_else(|| {
                            Error::Invalid(format!(
                                "the {what} of the vertex {id:?} is {value}; give a finite number \
                             that is not negative"
                            ))
                        })?;
                    values[vertex] = Some(number + 0.0);
                }
                (format!("`{name}`"), values)
            }
        };
        let missing = values.iter().filter(|value| value.is_none()).count();
        if missing > 0 {
            input.notes.push(format!(
                "{name} gives no {what} for {missing} of the vertices, so {consequence}"
            ));
        }
        Ok(values.into_iter().map(|value| value.unwrap_or(default)).collect())
    }

    pub(super) fn vertices(&self, network: &Network) -> Result<Vec<usize>> {
        match self {
            Self::File(path) => io::read_vertex_list(path, network),
            Self::Given { name, content } => {
                ids(content).filter_map(|id| vertex(network, name, id).transpose()).collect()
            }
        }
    }
}

/// The ids in a parameter that lists vertices.
pub(super) fn ids(list: &Value) -> impl Iterator<Item = &str> {
    list.as_array().into_iter().flatten().filter_map(Value::as_str)
}

/// The parameter that records a number for each vertex.
pub(super) fn by_id(network: &Network, values: &[f64]) -> Value {
    let entry = |(vertex, &value)| Some((network.id(vertex)?.to_owned(), json!(Number(value))));
    values.iter().enumerate().filter_map(entry).collect()
}

/// None for a vertex outside the component that was kept.
fn vertex(network: &Network, parameter: &str, id: &str) -> Result<Option<usize>> {
    match network.vertex(id) {
        None if !network.was_dropped(id) => Err(Error::Invalid(format!(
            "`{parameter}` names {id:?}, but the network has no such vertex; use its ids, such as {:?}",
            network.id(0).unwrap_or_default()
        ))),
        found => Ok(found),
    }
}
