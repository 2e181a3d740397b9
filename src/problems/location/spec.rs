//! The part of the model that the location problems have in common.

use serde::Serialize;

use crate::message::option;
use crate::solve::keywords::{Keywords, count};
use crate::solve::side_data::{Meaning, SideData, VertexSet, VertexValues};
use crate::solve::spec::InputFacts;
use crate::{Error, Result};

const DEMAND: Meaning =
    Meaning { noun: "demand", default: 0.0, default_in_words: "they have none" };

/// How many facilities there are, whom they serve, and where they may lie.
#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Facilities {
    /// None until it is taken from the input.
    pub(crate) p: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) demands: Option<VertexValues>,
    #[serde(skip_serializing_if = "VertexSet::is_empty")]
    pub(crate) fixed: VertexSet,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) sites: Option<VertexSet>,
}

/// Gives a problem with `facilities` in its model the methods that set them.
macro_rules! facility_methods {
    () => {
        /// Gives each vertex a demand of 0 or more, by which its distance is multiplied. The
        /// default is 1. A vertex without demand need not be served.
        pub fn demands(mut self, demands: impl IntoIterator<Item = f64>) -> Self {
            self.model.facilities.demands = Some(demands.into_iter().collect());
            self
        }

        /// Puts facilities at these vertices, whether they are sites or not. They count towards `p`.
        pub fn fixed(mut self, vertices: impl IntoIterator<Item = usize>) -> Self {
            self.model.facilities.fixed = vertices.into_iter().collect();
            self
        }

        /// Allows new facilities at these vertices only.
        pub fn sites(mut self, vertices: impl IntoIterator<Item = usize>) -> Self {
            self.model.facilities.sites = Some(vertices.into_iter().collect());
            self
        }
    };
}

pub(super) use facility_methods;

impl Facilities {
    pub(super) fn new(p: usize) -> Self {
        Self { p: Some(p), ..Self::default() }
    }

    /// It is 0, which no check passes, if it was never set.
    pub(super) fn p(&self) -> usize {
        self.p.unwrap_or_default()
    }

    pub(super) fn from_keywords(given: &mut Keywords) -> Result<Self> {
        Ok(Self {
            p: given.take("p", count)?,
            demands: given.take("demands", VertexValues::parse)?,
            fixed: given.take_or_default("fixed", VertexSet::parse)?,
            sites: given.take("sites", VertexSet::parse)?,
        })
    }

    pub(super) fn side_data(&mut self) -> Vec<(&'static str, SideData<'_>)> {
        let Self { p: _, demands, fixed, sites } = self;
        let mut all = Vec::new();
        if let Some(values) = demands {
            all.push(("demands", SideData::Values { values, meaning: &DEMAND }));
        }
        all.push(("fixed", SideData::Set { set: fixed, may_be_dropped: false }));
        if let Some(set) = sites {
            all.push(("sites", SideData::Set { set, may_be_dropped: true }));
        }
        all
    }

    pub(super) fn complete(&mut self, input: &InputFacts<'_>) -> Result<()> {
        self.p = self.p.or(input.facilities);
        if self.p.is_none() {
            let p = option("p");
            return Err(Error::option(format!("give the number of facilities with {p}")));
        }
        let Some(demands) = input.demands else { return Ok(()) };
        if self.demands.replace(VertexValues::ByNumber(demands.to_vec())).is_some() {
            let [file, column] = ["demands", "demand_column"].map(option);
            return Err(Error::option(format!(
                "{file} and {column} both set the demands; give one"
            )));
        }
        Ok(())
    }
}
