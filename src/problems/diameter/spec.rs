//! The model and the options of `diameter` and `hops`.

use serde::Serialize;
use serde_json::json;

use super::instance::Limit;
use super::options::{Method, PathRule};
use crate::lp::Branching;
use crate::message::{option, option_as};
use crate::solve::keywords::{Keywords, count, joined, one_of, text};
use crate::solve::side_data::{SideData, Vertex};
use crate::solve::spec::{self, Spec};
use crate::{Error, Result};

#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
pub(crate) enum Model {
    Diameter { max_diameter: usize },
    Hops { root: Vertex, max_hops: usize },
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    pub(crate) method: Method,
    pub(crate) path_rule: Option<PathRule>,
    pub(crate) branching: Option<Branching>,
    pub(crate) subtour_cuts: Option<bool>,
}

pub(crate) fn from_keywords(problem: &str, given: &mut Keywords) -> Result<Spec<Model, Options>> {
    let model = match problem {
        "hops" => Model::Hops {
            root: given.require("root", Vertex::parse)?,
            max_hops: given.require("max_hops", count)?,
        },
        _ => Model::Diameter { max_diameter: given.require("max_diameter", count)? },
    };
    let options = Options::named(
        given.take_or_default("method", one_of(Method::ALL))?,
        given.take("branching", text)?.as_deref(),
        given.take("cuts", joined)?.as_deref(),
    )?;
    Ok(Spec { model, options })
}

impl Model {
    pub(super) fn limit(&self) -> Limit {
        match self {
            Self::Diameter { max_diameter } => Limit::Diameter(*max_diameter),
            Self::Hops { root, max_hops } => Limit::Hops { root: **root, hops: *max_hops },
        }
    }
}

impl Options {
    /// Which branching rules there are depends on the method.
    pub(crate) fn named(method: Method, rule: Option<&str>, cuts: Option<&str>) -> Result<Self> {
        let mut options = Self { method, ..Self::default() };
        match (rule, method) {
            (None, _) => {}
            (Some(rule), Method::Mtz) => options.branching = Some(rule.parse()?),
            (Some(rule), Method::Kruskal) => options.path_rule = Some(rule.parse()?),
            _ => {
                let [kruskal, mtz] = [Method::Kruskal, Method::Mtz].map(|m| option_as("method", m));
                let rule = option("branching");
                return Err(Error::option(format!("{rule} needs {kruskal} or {mtz}")));
            }
        }
        options.subtour_cuts = match cuts {
            None => None,
            Some("subtour" | "all") => Some(true),
            Some("none") => Some(false),
            Some(other) => {
                let cuts = option("cuts");
                return Err(Error::option(format!(
                    "{cuts} is subtour, all or none, not {other:?}"
                )));
            }
        };
        Ok(options)
    }
}

impl Serialize for Options {
    fn serialize<S: serde::Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let Self { method, path_rule, branching, subtour_cuts } = *self;
        let branching = path_rule.map(PathRule::name).or(branching.map(Branching::name));
        let cuts = subtour_cuts.map(|is_on| if is_on { "subtour" } else { "none" });
        json!({"method": method, "branching": branching, "cuts": cuts}).serialize(out)
    }
}

impl spec::Model for Model {
    fn problem(&self) -> &'static str {
        match self {
            Self::Diameter { .. } => "diameter",
            Self::Hops { .. } => "hops",
        }
    }

    fn side_data(&mut self) -> Vec<(&'static str, SideData<'_>)> {
        match self {
            Self::Diameter { .. } => Vec::new(),
            Self::Hops { root, .. } => vec![("root", SideData::Vertex(root))],
        }
    }
}
