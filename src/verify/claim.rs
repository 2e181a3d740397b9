//! A JSON result as it is read back. A field that is not known here is named as not checked.

use std::collections::BTreeMap;
use std::fmt;

use serde::de::IgnoredAny;
use serde::{Deserialize, Deserializer};
use serde_json::{Map, Value};

use super::checks::Checked;
use crate::Network;
use crate::graph::{Role, VertexKind};

/// The newest version of the result that is understood.
const SCHEMA: u32 = 1;

/// The problems that share checks, which must tell them apart.
#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Kind {
    BranchVertices,
    DegreeSum,
    Leaves,
    Diameter,
    Hops,
    Ordered,
    Center,
    Median,
    Cover,
    MaxCover,
    #[serde(other)]
    Other,
}

#[derive(Deserialize)]
pub(crate) struct Claim {
    schema: Option<u32>,
    pub(super) problem: Kind,
    #[serde(default)]
    pub(super) parameters: Parameters,
    pub(super) status: String,
    pub(super) objective: Option<f64>,
    pub(super) bound: Option<f64>,
    pub(super) gap: Option<f64>,
    pub(super) stopped_by: Option<String>,
    pub(super) tree: Option<Vec<TreeEdge>>,
    pub(super) input_indices: Option<Vec<usize>>,
    pub(super) budget_totals: Option<BTreeMap<String, f64>>,
    pub(super) alternatives: Option<Vec<Map<String, Value>>>,
    pub(super) conflict: Option<Vec<Conflict>>,
    pub(super) branch_vertices: Option<Vec<Id>>,
    pub(super) leaves: Option<Vec<Id>>,
    pub(super) diameter: Option<usize>,
    pub(super) hops: Option<usize>,
    pub(super) centre: Option<Vec<Id>>,
    pub(super) longest_path: Option<Vec<Id>>,
    pub(super) total_weight: Option<f64>,
    pub(super) minimum_weight: Option<f64>,
    pub(super) price_of_equity: Option<f64>,
    pub(super) sorted_weights: Option<Vec<f64>>,
    pub(super) statistic: Option<String>,
    pub(super) facilities: Option<Vec<Facility>>,
    pub(super) assignments: Option<Vec<Assignment>>,
    pub(super) exact_radius: Option<String>,
    pub(super) opening_cost: Option<f64>,
    pub(super) service_cost: Option<f64>,
    pub(super) covered_demand: Option<f64>,
    pub(super) covered_share: Option<f64>,
    pub(super) tree_radius: Option<f64>,
    pub(super) spanning_trees: Option<String>,
    pub(super) components: Option<Vec<Vec<Id>>>,
    pub(super) clients: Option<Vec<Id>>,
    pub(super) least_limit: Option<usize>,
    #[serde(skip)]
    pub(super) outline: Outline,
}

/// The problem as it is written, and the names of all the result's fields.
#[derive(Default, Deserialize)]
pub(super) struct Outline {
    pub(super) problem: String,
    #[serde(default)]
    pub(super) parameters: Map<String, Value>,
    #[serde(skip)]
    fields: BTreeMap<String, Option<IgnoredAny>>,
}

impl Outline {
    /// Those that are not null.
    pub(super) fn stated_fields(&self) -> impl Iterator<Item = &str> {
        self.fields.iter().filter(|(_, value)| value.is_some()).map(|(name, _)| name.as_str())
    }
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Parameters {
    pub(super) max_degree: Option<usize>,
    pub(super) vertex_costs: Option<BTreeMap<Id, f64>>,
    pub(super) max_diameter: Option<usize>,
    pub(super) root: Option<Id>,
    pub(super) max_hops: Option<usize>,
    pub(super) objective: Option<String>,
    pub(super) coefficients: Option<Vec<f64>>,
    pub(super) transform: Option<String>,
    pub(super) require: Vec<[Id; 2]>,
    pub(super) forbid: Vec<[Id; 2]>,
    pub(super) degree_limit: Option<usize>,
    pub(super) degree_limits: BTreeMap<Id, f64>,
    pub(super) budget: BTreeMap<String, f64>,
    pub(super) max_branch_vertices: Option<usize>,
    pub(super) best: Option<usize>,
    /// The names of the caller's lazy rows, which a result does not hold.
    pub(super) lazy: Vec<String>,
    pub(super) p: Option<usize>,
    pub(super) radius: Option<f64>,
    pub(super) vertex_only: bool,
    pub(super) demands: Option<BTreeMap<Id, f64>>,
    pub(super) fixed: Vec<Id>,
    pub(super) sites: Option<Vec<Id>>,
    pub(super) opening_costs: Option<BTreeMap<Id, f64>>,
}

impl Parameters {
    pub(super) fn has_side_constraints(&self) -> bool {
        self.require.len() + self.forbid.len() + self.degree_limits.len() + self.budget.len() > 0
            || self.degree_limit.or(self.max_branch_vertices).is_some()
    }

    /// For each vertex, whether a new facility may lie there. None if there is no such rule.
    pub(super) fn allowed_sites(&self, network: &Network) -> Checked<Option<Vec<bool>>> {
        let listed = self.sites.as_ref().map(|sites| members(network, sites)).transpose()?;
        if self.opening_costs.is_none() {
            let is_allowed = |vertex: usize| match network.kind(vertex) {
                VertexKind::Access => !self.vertex_only,
                kind => !kind.is_place(),
            };
            let on_edges = || (0..network.vertex_count()).map(is_allowed).collect();
            return Ok(listed.or_else(|| network.has_places().then(on_edges)));
        }
        let costs = values_of(Role::Site, network, &self.opening_costs, f64::INFINITY)?;
        let is_listed = |vertex: usize| listed.as_ref().is_none_or(|listed| listed[vertex]);
        Ok(Some((0..costs.len()).map(|at| costs[at].is_finite() && is_listed(at)).collect()))
    }
}

/// One of the constraints that are said to leave no tree.
#[derive(Deserialize)]
#[serde(tag = "constraint", rename_all = "snake_case")]
pub(super) enum Conflict {
    Require { u: Id, v: Id },
    Forbid { u: Id, v: Id },
    DegreeLimit { vertex: Id, limit: f64 },
    Budget { name: String, limit: f64 },
    MaxBranchVertices { limit: usize },
}

#[derive(Deserialize)]
pub(super) struct TreeEdge {
    pub(super) u: Id,
    pub(super) v: Id,
    pub(super) weight: Option<f64>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "a facility needs a vertex, or u, v and an offset")]
pub(super) enum Facility {
    At { vertex: Id },
    Inside { u: Id, v: Id, offset: f64 },
}

#[derive(Deserialize)]
pub(super) struct Assignment {
    pub(super) vertex: Id,
    pub(super) facility: usize,
    pub(super) distance: f64,
}

/// A vertex's id. Another program may have written it as a number.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Id(String);

impl Claim {
    pub(super) fn from_json(text: &str) -> Result<Self, String> {
        let read = || {
            let outline =
                Outline { fields: serde_json::from_str(text)?, ..serde_json::from_str(text)? };
            Ok(Self { outline, ..serde_json::from_str(text)? })
        };
        let claim = read().map_err(|error: serde_json::Error| error.to_string())?;
        if let Some(schema) = claim.schema.filter(|&schema| schema > SCHEMA) {
            return Err(format!("it has schema {schema}, which needs a newer spanwright"));
        }
        Ok(claim)
    }

    /// One of its `alternatives`, as a result of its own.
    pub(super) fn alternative(&self, fields: &Map<String, Value>) -> Checked<Self> {
        let mut fields = fields.clone();
        fields.insert("problem".into(), self.outline.problem.clone().into());
        fields.insert("parameters".into(), self.outline.parameters.clone().into());
        fields.insert("status".into(), "feasible".into());
        serde_json::from_value(fields.into()).map_err(|error| error.to_string())
    }
}

impl Id {
    pub(super) fn find(&self, network: &Network) -> Checked<usize> {
        self.find_as(Role::Client, network)
    }

    /// The role matters only in a table of costs, whose two sets have separate ids.
    pub(super) fn find_as(&self, role: Role, network: &Network) -> Checked<usize> {
        let members = network.members(role);
        members.find(&self.0).ok_or_else(|| members.unknown(&self.0))
    }

    pub(super) fn of(network: &Network, vertex: usize) -> Self {
        Self(network.id(vertex).unwrap_or_default().into())
    }
}

pub(super) fn vertices(network: &Network, ids: &[Id]) -> Checked<Vec<usize>> {
    ids.iter().map(|id| id.find(network)).collect()
}

/// For each vertex, whether the list names it. In a table of costs, it names sites.
pub(super) fn members(network: &Network, ids: &[Id]) -> Checked<Vec<bool>> {
    let mut members = vec![false; network.vertex_count()];
    for id in ids {
        members[id.find_as(Role::Site, network)?] = true;
    }
    Ok(members)
}

/// A value for each client: 1 if there is no table, and `unlisted` where the table has none.
pub(super) fn values(
    network: &Network,
    table: &Option<BTreeMap<Id, f64>>,
    unlisted: f64,
) -> Checked<Vec<f64>> {
    values_of(Role::Client, network, table, unlisted)
}

/// The same for the vertices of a role. The others get `unlisted`.
fn values_of(
    role: Role,
    network: &Network,
    table: &Option<BTreeMap<Id, f64>>,
    unlisted: f64,
) -> Checked<Vec<f64>> {
    let mut values = vec![unlisted; network.vertex_count()];
    if table.is_none() {
        let kind = network.client_kind();
        network
            .members(role)
            .range()
            .for_each(|at| values[at] = f64::from(network.kind(at) == kind));
    }
    for (id, &value) in table.iter().flatten() {
        values[id.find_as(role, network)?] = value;
    }
    Ok(values)
}

impl<'de> Deserialize<'de> for Id {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match Value::deserialize(deserializer)? {
            Value::String(text) => Ok(Self(text)),
            Value::Number(number) => Ok(Self(number.to_string())),
            _ => Err(serde::de::Error::custom("an id must be a string")),
        }
    }
}

impl fmt::Display for Id {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{:?}", self.0)
    }
}
