//! The part of the model that the location problems have in common.

use serde::Serialize;

use crate::graph::Role;
use crate::message::option;
use crate::solve::keywords::{Keywords, count};
use crate::solve::side_data::{Meaning, SideData, VertexSet, VertexValues};
use crate::solve::spec::InputFacts;
use crate::{Error, Network, Result};

const DEMAND: Meaning = Meaning {
    noun: "demand",
    role: Role::Client,
    default: 0.0,
    default_in_words: "they have none",
};
const OPENING_COST: Meaning = Meaning {
    noun: "opening cost",
    role: Role::Site,
    default: f64::INFINITY,
    default_in_words: "no new facility is placed there",
};

/// How many facilities there are, whom they serve, and where they may lie.
#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Facilities {
    /// None until it is taken from the input. With opening costs or in a cover, None is no limit.
    pub(crate) p: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) demands: Option<VertexValues>,
    #[serde(skip_serializing_if = "VertexSet::is_empty")]
    pub(crate) fixed: VertexSet,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) sites: Option<VertexSet>,
    /// Infinite at a vertex that has none, which is then no site. Only some problems take them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) opening_costs: Option<VertexValues>,
}

/// Gives a problem with `facilities` in its model the methods that set them.
macro_rules! facility_methods {
    () => {
        /// Gives each vertex a demand of 0 or more, which is its weight in the objective. The
        /// default is 1. A vertex without demand need not be served. A table of costs takes one
        /// for each client.
        pub fn demands(mut self, demands: impl IntoIterator<Item = f64>) -> Self {
            self.model.facilities.demands = Some(demands.into_iter().collect());
            self
        }

        /// Puts facilities at these vertices, whether they are sites or not. They count among the facilities.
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

    /// If it was never set, it is unlimited with opening costs, and else 0, which no check passes.
    pub(super) fn p(&self) -> usize {
        self.p.unwrap_or(if self.opening_costs.is_some() { usize::MAX } else { 0 })
    }

    /// The same with any number of facilities.
    pub(super) fn unlimited(&self) -> Self {
        Self { p: Some(usize::MAX), ..self.clone() }
    }

    /// Whether a facility could lie inside an edge, in a problem that allows that.
    pub(super) fn may_use_edges(&self, network: &Network) -> bool {
        let is_listed = !network.is_complete() && network.table().is_none();
        is_listed && !network.is_one_way() && self.sites.is_none() && self.opening_costs.is_none()
    }

    /// What the caller should know if facilities may lie inside edges, and the network has none.
    pub(super) fn note_on_edges(
        &self,
        vertex_only: bool,
        network: &Network,
    ) -> Option<&'static str> {
        let is_anywhere = !vertex_only && self.sites.is_none() && self.opening_costs.is_none();
        (is_anywhere && network.is_complete()).then_some("facilities go on the points")
    }

    /// What the caller should know if the input has opening costs, and the problem has none.
    pub(super) fn note_on_opening_costs(input: &InputFacts<'_>) -> Option<&'static str> {
        input.opening_costs.map(|_| "the opening costs are unused")
    }

    pub(super) fn from_keywords(given: &mut Keywords) -> Result<Self> {
        Ok(Self {
            p: given.take("p", count)?,
            demands: given.take("demands", VertexValues::parse)?,
            fixed: given.take_or_default("fixed", VertexSet::parse)?,
            sites: given.take("sites", VertexSet::parse)?,
            opening_costs: None,
        })
    }

    /// Takes the keyword of a problem that has opening costs.
    pub(super) fn with_opening_costs(self, given: &mut Keywords) -> Result<Self> {
        Ok(Self { opening_costs: given.take("opening_costs", VertexValues::parse)?, ..self })
    }

    pub(super) fn side_data(&mut self) -> Vec<(&'static str, SideData<'_>)> {
        let Self { p: _, demands, fixed, sites, opening_costs } = self;
        let mut all = Vec::new();
        if let Some(values) = demands {
            all.push(("demands", SideData::Values { values, meaning: &DEMAND }));
        }
        all.push(("fixed", SideData::Set { set: fixed, may_be_dropped: false }));
        if let Some(set) = sites {
            all.push(("sites", SideData::Set { set, may_be_dropped: true }));
        }
        if let Some(values) = opening_costs {
            all.push(("opening_costs", SideData::Values { values, meaning: &OPENING_COST }));
        }
        all
    }

    /// Takes the input's opening costs unless others are given, and returns a note if any are not
    /// used. A problem that has opening costs calls this before [`complete`](Self::complete).
    pub(super) fn complete_opening_costs(
        &mut self,
        input: &InputFacts<'_>,
    ) -> Option<&'static str> {
        let costs = input.opening_costs?;
        if self.opening_costs.is_some() {
            return Some("the given opening costs replace those of the input");
        }
        self.opening_costs = Some(VertexValues::ByNumber(costs.to_vec()));
        None
    }

    pub(super) fn complete(&mut self, input: &InputFacts<'_>) -> Result<()> {
        if self.p.is_none() && self.opening_costs.is_none() {
            let missing = || format!("give the number of facilities with {}", option("p"));
            self.p = Some(input.facilities.ok_or_else(|| Error::option(missing()))?);
        }
        self.complete_demands(input)
    }

    pub(super) fn complete_demands(&mut self, input: &InputFacts<'_>) -> Result<()> {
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
