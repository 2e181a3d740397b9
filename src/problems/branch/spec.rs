//! The model and the options of `branch-vertices`, `degree-sum` and `leaves`.

use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use super::options::{Cut, Method, Objective, Reduce};
use crate::graph::Role;
use crate::lp::Branching;
use crate::solve::Constraints;
use crate::solve::keywords::{Keywords, count, one_of, some_of};
use crate::solve::side_data::{Meaning, SideData, VertexValues};
use crate::solve::spec::{self, Spec};
use crate::{Network, Result};

const COST: Meaning =
    Meaning { noun: "cost", role: Role::Client, default: 1.0, default_in_words: "they cost 1" };

#[derive(Clone, Debug)]
pub(crate) struct Model {
    pub(crate) objective: Objective,
    /// A vertex branches if its degree is above this.
    pub(crate) max_degree: usize,
    pub(crate) vertex_costs: Option<VertexValues>,
    pub(crate) constraints: Constraints,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Options {
    pub(crate) method: Method,
    pub(crate) branching: Option<Branching>,
    pub(crate) cuts: Option<Vec<Cut>>,
    pub(crate) reductions: Vec<Reduce>,
}

pub(crate) fn from_keywords(problem: &str, given: &mut Keywords) -> Result<Spec<Model, Options>> {
    let default = Model::new(problem.parse()?);
    let model = Model {
        objective: default.objective,
        max_degree: given.take("max_degree", count)?.unwrap_or(default.max_degree),
        vertex_costs: given.take("vertex_costs", VertexValues::parse)?,
        constraints: Constraints::from_keywords(given)?,
    };
    let options = Options {
        method: given.take_or_default("method", one_of(Method::ALL))?,
        branching: given.take("branching", one_of(Branching::ALL))?,
        cuts: given.take("cuts", some_of(Cut::ALL))?,
        reductions: given.take("reductions", some_of(Reduce::ALL))?.unwrap_or(Reduce::ALL.into()),
    };
    Ok(Spec { model, options })
}

impl Model {
    pub(crate) fn new(objective: Objective) -> Self {
        Self { objective, max_degree: 2, vertex_costs: None, constraints: Constraints::default() }
    }
}

impl Default for Options {
    fn default() -> Self {
        let (method, reductions) = (Method::default(), Reduce::ALL.into());
        Self { method, branching: None, cuts: None, reductions }
    }
}

impl Serialize for Model {
    /// The objective is the problem's name, and the threshold is no parameter of `leaves`.
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let Self { objective, max_degree, vertex_costs, constraints } = self;
        let mut map = out.serialize_map(None)?;
        if (*objective, *max_degree) != (Objective::Leaves, 2) {
            map.serialize_entry("max_degree", max_degree)?;
        }
        if let Some(costs) = vertex_costs {
            map.serialize_entry("vertex_costs", costs)?;
        }
        for (name, value) in spec::keywords_of(constraints) {
            map.serialize_entry(&name, &value)?;
        }
        map.end()
    }
}

impl spec::Model for Model {
    const NEEDS_WEIGHTS: bool = false;

    fn problem(&self) -> &'static str {
        self.objective.name()
    }

    fn constraints(&self) -> Option<&Constraints> {
        Some(&self.constraints)
    }

    fn constraints_mut(&mut self) -> Option<&mut Constraints> {
        Some(&mut self.constraints)
    }

    fn normalise(&mut self, _: &Network) {
        self.vertex_costs.take_if(|costs| costs.iter().all(|&cost| cost == COST.default));
    }

    fn side_data(&mut self) -> Vec<(&'static str, SideData<'_>)> {
        let costs = self.vertex_costs.iter_mut();
        let costs =
            costs.map(|values| ("vertex_costs", SideData::Values { values, meaning: &COST }));
        costs.chain(self.constraints.side_data()).collect()
    }
}
