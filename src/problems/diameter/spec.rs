//! The model and the options of `diameter` and `hops`.

use serde::Serialize;
use serde_json::json;

use super::instance::Limit;
use super::options::{Method, PathRule};
use crate::lp::Branching;
use crate::message::{option, option_as};
use crate::solve::Constraints;
use crate::solve::keywords::{Keywords, count, joined, one_of, text};
use crate::solve::side_data::{SideData, Vertex};
use crate::solve::spec::{self, Spec};
use crate::{Error, Result};

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Model {
    #[serde(flatten)]
    limit: StatedLimit,
    #[serde(flatten)]
    pub(crate) constraints: Constraints,
}

#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
enum StatedLimit {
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
    let mut model = match problem {
        "hops" => {
            Model::hops(given.require("root", Vertex::parse)?, given.require("max_hops", count)?)
        }
        _ => Model::diameter(given.require("max_diameter", count)?),
    };
    model.constraints = Constraints::from_keywords(given)?;
    let options = Options::named(
        given.take_or_default("method", one_of(Method::ALL))?,
        given.take("branching", text)?.as_deref(),
        given.take("cuts", joined)?.as_deref(),
    )?;
    Ok(Spec { model, options })
}

impl Model {
    pub(crate) fn diameter(max_diameter: usize) -> Self {
        Self { limit: StatedLimit::Diameter { max_diameter }, constraints: Constraints::default() }
    }

    pub(crate) fn hops(root: Vertex, max_hops: usize) -> Self {
        Self { limit: StatedLimit::Hops { root, max_hops }, constraints: Constraints::default() }
    }

    pub(super) fn limit(&self) -> Limit {
        match &self.limit {
            StatedLimit::Diameter { max_diameter } => Limit::Diameter(*max_diameter),
            StatedLimit::Hops { root, max_hops } => Limit::Hops { root: **root, hops: *max_hops },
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
        match self.limit {
            StatedLimit::Diameter { .. } => "diameter",
            StatedLimit::Hops { .. } => "hops",
        }
    }

    fn constraints(&self) -> Option<&Constraints> {
        Some(&self.constraints)
    }

    fn constraints_mut(&mut self) -> Option<&mut Constraints> {
        Some(&mut self.constraints)
    }

    fn side_data(&mut self) -> Vec<(&'static str, SideData<'_>)> {
        let root = match &mut self.limit {
            StatedLimit::Diameter { .. } => None,
            StatedLimit::Hops { root, .. } => Some(("root", SideData::Vertex(root))),
        };
        root.into_iter().chain(self.constraints.side_data()).collect()
    }
}
