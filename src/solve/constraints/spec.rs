//! The side constraints as a model states them.

use std::collections::BTreeMap;

use serde::{Serialize, Serializer};
use serde_json::Value;

use crate::Result;
use crate::graph::Role;
use crate::solve::keywords::{self, Keywords, Parsed, count};
use crate::solve::side_data::{EdgeSet, Meaning, SideData, VertexValues};
use crate::text::Number;

const DEGREE_LIMIT: Meaning = Meaning {
    noun: "limit",
    role: Role::Client,
    default: f64::INFINITY,
    default_in_words: "they have none of their own",
};

/// A model holds this in a field that is flattened when it is serialised.
#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Constraints {
    /// The tree joins each of these pairs by an edge.
    #[serde(skip_serializing_if = "EdgeSet::is_empty")]
    pub(crate) require: EdgeSet,
    /// The tree joins none of these pairs by an edge.
    #[serde(skip_serializing_if = "EdgeSet::is_empty")]
    pub(crate) forbid: EdgeSet,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) degree_limit: Option<usize>,
    /// A vertex's own limit, where it is finite, stands in the place of `degree_limit`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) degree_limits: Option<VertexValues>,
    /// The most that each named number of the edges may sum to.
    #[serde(skip_serializing_if = "BTreeMap::is_empty", serialize_with = "write_budgets")]
    pub(crate) budget: BTreeMap<String, f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) max_branch_vertices: Option<usize>,
    /// How many trees are wanted. A method looks for one, and need not read this.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) best: Option<usize>,
    #[serde(skip)]
    pub(super) region: Region,
}

/// The trees among which the next best one is looked for.
#[derive(Clone, Debug, Default)]
pub(super) struct Region {
    pub(super) required: Vec<usize>,
    pub(super) forbidden: Vec<usize>,
    /// The best tree of the region, which is known, in rising order of its edges.
    pub(super) excluded: Option<Vec<usize>>,
}

impl Constraints {
    pub(crate) fn from_keywords(given: &mut Keywords) -> Result<Self> {
        Ok(Self {
            require: given.take_or_default("require", EdgeSet::parse)?,
            forbid: given.take_or_default("forbid", EdgeSet::parse)?,
            degree_limit: given.take("degree_limit", count)?,
            degree_limits: given.take("degree_limits", VertexValues::parse)?,
            budget: given.take_or_default("budget", parse_budgets)?,
            max_branch_vertices: given.take("max_branch_vertices", count)?,
            best: given.take("best", count)?,
            region: Region::default(),
        })
    }

    /// Whether every spanning tree passes.
    pub(crate) fn is_empty(&self) -> bool {
        self.require.is_empty()
            && self.forbid.is_empty()
            && self.degree_limit.is_none()
            && self.degree_limits.is_none()
            && self.budget.is_empty()
            && self.max_branch_vertices.is_none()
            && self.region.excluded.is_none()
    }

    /// Whether a parallel edge that is not the lightest may be needed.
    pub(crate) fn tell_parallel_edges_apart(&self) -> bool {
        !self.budget.is_empty() || self.best.is_some_and(|trees| trees > 1)
    }

    /// What a model adds to its own side data.
    pub(crate) fn side_data(&mut self) -> Vec<(&'static str, SideData<'_>)> {
        let limits = self.degree_limits.as_mut();
        let limits = limits.map(|values| SideData::Values { values, meaning: &DEGREE_LIMIT });
        let edges = [("require", &mut self.require), ("forbid", &mut self.forbid)];
        let edges = edges.into_iter().map(|(name, set)| (name, SideData::Edges(set)));
        edges.chain(limits.map(|data| ("degree_limits", data))).collect()
    }

    /// Adds a budget. Of two on one name, the lower holds.
    pub(crate) fn add_budget(&mut self, name: String, most: f64) {
        tighten(&mut self.budget, name, most);
    }
}

fn tighten(budgets: &mut BTreeMap<String, f64>, name: String, most: f64) {
    // A NaN stays, so that it is refused.
    let own = budgets.entry(name).or_insert(most);
    if most < *own || most.is_nan() {
        *own = most;
    }
}

/// Reads a map from names to numbers, `NAME=VALUE`, or a list of those.
fn parse_budgets(value: &Value) -> Parsed<BTreeMap<String, f64>> {
    let texts = match value {
        Value::Object(entries) => {
            let text = |(name, most)| Ok(format!("{name}={}", keywords::text(most)?));
            entries.iter().map(text).collect::<Parsed<Vec<_>>>()?
        }
        Value::Array(texts) => texts.iter().map(keywords::text).collect::<Parsed<_>>()?,
        text => vec![keywords::text(text)?],
    };
    let mut budgets = BTreeMap::new();
    for text in texts {
        let (name, most) = Constraints::parse_budget(&text)?;
        tighten(&mut budgets, name, most);
    }
    Ok(budgets)
}

impl Constraints {
    /// Reads `NAME=VALUE`.
    pub(crate) fn parse_budget(text: &str) -> Parsed<(String, f64)> {
        let parts = text.rsplit_once('=').filter(|(name, _)| !name.trim().is_empty());
        let (name, most) = parts.ok_or("expected NAME=VALUE, such as delay=250")?;
        let number = most.trim().parse().ok().filter(|most: &f64| most.is_finite());
        let most = number.ok_or_else(|| format!("the budget {most:?} is no finite number"))?;
        Ok((name.trim().to_owned(), most))
    }
}

fn write_budgets<S: Serializer>(all: &BTreeMap<String, f64>, out: S) -> Result<S::Ok, S::Error> {
    out.collect_map(all.iter().map(|(name, &most)| (name, Number(most))))
}
