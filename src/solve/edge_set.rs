//! A set of edges as side data. An edge is named by its ends, in either order.

use std::ops::Deref;
use std::path::PathBuf;

use serde::{Serialize, Serializer};
use serde_json::Value;

use super::keywords::{self, Parsed};

/// The key under which the serialised forms hold vertex numbers, so that none is taken for an id.
pub(super) const BY_NUMBER: &str = "by_number";
pub(super) const UNRESOLVED: &str = "a request resolves its side data before it solves";

#[derive(Clone, Debug)]
pub(crate) enum EdgeSet {
    File(PathBuf),
    ById(Vec<(String, String)>),
    ByNumber(Vec<(usize, usize)>),
}

impl EdgeSet {
    pub(crate) fn parse(value: &Value) -> Parsed<Self> {
        match (value, value.get(BY_NUMBER)) {
            (Value::String(path), _) => Ok(Self::File(path.into())),
            (_, Some(list)) => pairs(list, keywords::count).map(Self::ByNumber),
            (list, None) => pairs(list, keywords::text).map(Self::ById),
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        match self {
            Self::File(_) => false,
            Self::ById(pairs) => pairs.is_empty(),
            Self::ByNumber(pairs) => pairs.is_empty(),
        }
    }

    /// Adds to a builder's set, which is by number.
    pub(crate) fn extend(&mut self, ends: impl IntoIterator<Item = (usize, usize)>) {
        *self = Self::ByNumber(self.iter().copied().chain(ends).collect());
    }
}

fn pairs<T>(list: &Value, end: impl Fn(&Value) -> Parsed<T>) -> Parsed<Vec<(T, T)>> {
    let expected = || "expected a file, or a list of pairs of ids".to_owned();
    let pair = |item: &Value| match item.as_array().map(Vec::as_slice) {
        Some([u, v]) => Ok((end(u)?, end(v)?)),
        _ => Err(expected()),
    };
    list.as_array().ok_or_else(expected)?.iter().map(pair).collect()
}

impl Default for EdgeSet {
    fn default() -> Self {
        Self::ByNumber(Vec::new())
    }
}

impl Serialize for EdgeSet {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::File(path) => path.to_string_lossy().serialize(out),
            Self::ById(pairs) => pairs.serialize(out),
            Self::ByNumber(pairs) => out.collect_map([(BY_NUMBER, pairs)]),
        }
    }
}

impl Deref for EdgeSet {
    type Target = [(usize, usize)];

    fn deref(&self) -> &[(usize, usize)] {
        let Self::ByNumber(pairs) = self else { unreachable!("{UNRESOLVED}") };
        pairs
    }
}
