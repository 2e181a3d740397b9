//! What a model needs beside its network: demands, costs, sets of vertices, lists of numbers.
//!
//! Each kind may be given as a file, by the vertices' ids, or by their numbers. A request resolves
//! it to numbers once the network is read, and only then does it dereference. A model lists its
//! [`SideData`] once, and that list says what is read, what must not be overwritten, and what a
//! worker without the caller's files is sent.

use std::collections::BTreeMap;
use std::ops::Deref;
use std::path::PathBuf;

use serde::{Serialize, Serializer};
use serde_json::{Value, json};

pub(crate) use super::edge_set::EdgeSet;
use super::edge_set::{BY_NUMBER, UNRESOLVED};
use super::keywords::{self, Parsed};
use crate::graph::Role;
use crate::text::Number;
use crate::{Error, Network, Result};

const NONE: &str = "inf";

/// A number for each vertex or, in a table of costs, for each client or each site. Infinity stands
/// for none: it is left out by id, and `"inf"` by number.
#[derive(Clone, Debug)]
pub(crate) enum VertexValues {
    File(PathBuf),
    ById(BTreeMap<String, f64>),
    ByNumber(Vec<f64>),
}

#[derive(Clone, Debug)]
pub(crate) enum VertexSet {
    File(PathBuf),
    ById(Vec<String>),
    ByNumber(Vec<usize>),
}

#[derive(Clone, Debug)]
pub(crate) enum Vertex {
    ById(String),
    ByNumber(usize),
}

/// One of a model's fields that may have to be read or resolved.
pub(crate) enum SideData<'m> {
    Values {
        values: &'m mut VertexValues,
        meaning: &'static Meaning,
    },
    /// In a table of costs, a set of sites. With `may_be_dropped`, an id outside the component that
    /// was kept is passed over.
    Set {
        set: &'m mut VertexSet,
        may_be_dropped: bool,
    },
    Vertex(&'m mut Vertex),
    Edges(&'m mut EdgeSet),
    /// A list that is read from `file`, if there is one.
    Numbers {
        file: &'m mut Option<PathBuf>,
        numbers: &'m mut Vec<f64>,
    },
}

/// What a vertex's number stands for, and what holds for a vertex that has none.
pub(crate) struct Meaning {
    pub(crate) noun: &'static str,
    /// Whose numbers they are, in a table of costs.
    pub(crate) role: Role,
    pub(crate) default: f64,
    pub(crate) default_in_words: &'static str,
}

impl<'m> SideData<'m> {
    /// The file that is yet to be read.
    pub(crate) fn file(self) -> Option<&'m mut PathBuf> {
        match self {
            Self::Values { values: VertexValues::File(path), .. }
            | Self::Set { set: VertexSet::File(path), .. }
            | Self::Edges(EdgeSet::File(path)) => Some(path),
            Self::Numbers { file, .. } => file.as_mut(),
            _ => None,
        }
    }

    /// Puts the network's ids in the place of vertex numbers.
    pub(crate) fn name_vertices(self, network: &Network) -> Result<()> {
        let count = network.vertex_count();
        let id = |&vertex: &usize| {
            let unknown =
                || format!("there is no vertex {vertex}; the network's are 0 to {}", count - 1);
            network.id(vertex).map(str::to_owned).ok_or_else(|| Error::Invalid(unknown()))
        };
        match self {
            Self::Values { values: values @ VertexValues::ByNumber(_), meaning } => {
                let members = network.members(meaning.role);
                let (count, [_, owners]) = (members.range().len(), members.nouns());
                if values.len() != count {
                    let (given, noun) = (values.len(), meaning.noun);
                    return Err(Error::Invalid(format!(
                        "there are {given} {noun}s for {count} {owners}"
                    )));
                }
                let is_given = |&(_, &x): &(_, &f64)| x != f64::INFINITY || x != meaning.default;
                let entries = members.range().zip(values.iter()).filter(is_given);
                let entries = entries.map(|(vertex, &x)| Ok((id(&vertex)?, x)));
                *values = VertexValues::ById(entries.collect::<Result<_>>()?);
            }
            Self::Set { set: set @ VertexSet::ByNumber(_), .. } => {
                set.check_sites(network).map_err(Error::Invalid)?;
                *set = VertexSet::ById(set.iter().map(id).collect::<Result<_>>()?);
            }
            Self::Edges(set @ EdgeSet::ByNumber(_)) => {
                let pairs = set.iter().map(|(u, v)| Ok((id(u)?, id(v)?)));
                *set = EdgeSet::ById(pairs.collect::<Result<_>>()?);
            }
            Self::Vertex(vertex @ Vertex::ByNumber(_)) => *vertex = Vertex::ById(id(vertex)?),
            _ => {}
        }
        Ok(())
    }
}

impl VertexValues {
    pub(crate) fn parse(value: &Value) -> Parsed<Self> {
        let number = |item: &Value| item.as_f64().or((item == NONE).then_some(f64::INFINITY));
        if let Some(numbers) = by_number(value, number)? {
            return Ok(Self::ByNumber(numbers));
        }
        let Value::Object(entries) = value else {
            return keywords::path(value)
                .map(Self::File)
                .map_err(|_| "expected a file, or a number for each id".into());
        };
        let entry = |(id, value): (&String, &Value)| match value.as_f64() {
            Some(number) => Ok((id.clone(), number)),
            None => Err(format!("the vertex {id:?} has {value}, which is no number")),
        };
        entries.iter().map(entry).collect::<Parsed<_>>().map(Self::ById)
    }
}

impl VertexSet {
    pub(crate) fn parse(value: &Value) -> Parsed<Self> {
        if let Some(vertices) = by_number(value, |vertex| keywords::count(vertex).ok())? {
            return Ok(Self::ByNumber(vertices));
        }
        match value {
            Value::Array(ids) => {
                ids.iter().map(keywords::text).collect::<Parsed<_>>().map(Self::ById)
            }
            Value::String(path) => Ok(Self::File(path.into())),
            _ => Err("expected a file, or a list of ids".into()),
        }
    }

    /// Refuses a client of a table, which its id would turn into another site or into none.
    pub(crate) fn check_sites(&self, network: &Network) -> Result<(), String> {
        let sites = network.members(Role::Site).range();
        match self.iter().find(|&&vertex| vertex < sites.start) {
            Some(client) => Err(format!(
                "the vertex {client} is a client; the table's sites are the vertices {} to {}",
                sites.start,
                sites.end - 1
            )),
            None => Ok(()),
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        match self {
            Self::File(_) => false,
            Self::ById(ids) => ids.is_empty(),
            Self::ByNumber(vertices) => vertices.is_empty(),
        }
    }
}

impl Vertex {
    pub(crate) fn parse(value: &Value) -> Parsed<Self> {
        match value.get(BY_NUMBER) {
            Some(number) => keywords::count(number).map(Self::ByNumber),
            None => keywords::text(value).map(Self::ById),
        }
    }
}

/// The list of a value in the form `{"by_number": [...]}`.
fn by_number<T>(value: &Value, item: impl Fn(&Value) -> Option<T>) -> Parsed<Option<Vec<T>>> {
    let Some(Value::Array(list)) = value.get(BY_NUMBER) else { return Ok(None) };
    let items: Option<Vec<T>> = list.iter().map(item).collect();
    items.map(Some).ok_or_else(|| "expected a list of numbers".into())
}

impl FromIterator<f64> for VertexValues {
    fn from_iter<I: IntoIterator<Item = f64>>(values: I) -> Self {
        Self::ByNumber(values.into_iter().collect())
    }
}

impl FromIterator<usize> for VertexSet {
    fn from_iter<I: IntoIterator<Item = usize>>(vertices: I) -> Self {
        Self::ByNumber(vertices.into_iter().collect())
    }
}

impl Default for VertexSet {
    fn default() -> Self {
        Self::ByNumber(Vec::new())
    }
}

impl Serialize for VertexValues {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::File(path) => path.to_string_lossy().serialize(out),
            Self::ById(values) => out.collect_map(values.iter().map(|(id, &x)| (id, Number(x)))),
            Self::ByNumber(values) => {
                let item =
                    |&x: &f64| if x == f64::INFINITY { json!(NONE) } else { json!(Number(x)) };
                let values: Vec<_> = values.iter().map(item).collect();
                out.collect_map([(BY_NUMBER, values)])
            }
        }
    }
}

impl Serialize for VertexSet {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::File(path) => path.to_string_lossy().serialize(out),
            Self::ById(ids) => ids.serialize(out),
            Self::ByNumber(vertices) => out.collect_map([(BY_NUMBER, vertices)]),
        }
    }
}

impl Serialize for Vertex {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::ById(id) => id.serialize(out),
            Self::ByNumber(vertex) => out.collect_map([(BY_NUMBER, vertex)]),
        }
    }
}

impl Deref for VertexValues {
    type Target = [f64];

    fn deref(&self) -> &[f64] {
        let Self::ByNumber(values) = self else { unreachable!("{UNRESOLVED}") };
        values
    }
}

impl Deref for VertexSet {
    type Target = [usize];

    fn deref(&self) -> &[usize] {
        let Self::ByNumber(vertices) = self else { unreachable!("{UNRESOLVED}") };
        vertices
    }
}

impl Deref for Vertex {
    type Target = usize;

    fn deref(&self) -> &usize {
        let Self::ByNumber(vertex) = self else { unreachable!("{UNRESOLVED}") };
        vertex
    }
}
