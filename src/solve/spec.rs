//! A problem with its options, apart from any network.
//!
//! The *model* is all that decides which solutions are feasible and what they are worth. It alone
//! gives a result's `parameters`, which are what `verify` reads, and a checkpoint's fingerprint.
//! The *options* say how the optimum is looked for.

use std::collections::BTreeSet;
use std::fmt::Debug;

use serde::Serialize;
use serde_json::{Map, Value, json};

use super::Hooks;
use super::constraints::Constraints;
use super::description::Describe;
use super::fingerprint::digest;
use super::side_data::{EdgeSet, SideData};
use crate::{Error, Network, Report, Result, Settings, lp};

#[derive(Clone, Debug)]
pub(crate) struct Spec<M, O> {
    pub(crate) model: M,
    pub(crate) options: O,
}

/// A model serialises as a map from its keywords to their values. A field that is added later is
/// left out at its default, so that earlier results and checkpoints still match.
pub(crate) trait Model: Clone + Debug + Serialize + Send + Sync + 'static {
    /// Whether faulty weights make the input unusable.
    const NEEDS_WEIGHTS: bool = true;
    /// Whether a parallel edge that is not the lightest can be in an optimum.
    const NEEDS_PARALLEL_EDGES: bool = false;
    /// Whether it places facilities, and so takes tables of costs and directed networks.
    const IS_LOCATION: bool = false;

    /// Its name on the command line and in results.
    fn problem(&self) -> &'static str;

    /// The side constraints of a tree problem.
    fn constraints(&self) -> Option<&Constraints> {
        None
    }

    fn constraints_mut(&mut self) -> Option<&mut Constraints> {
        None
    }

    /// Every field that may name a file or vertices, under its keyword.
    fn side_data(&mut self) -> Vec<(&'static str, SideData<'_>)>;

    /// Takes what it leaves open from the input, and returns a note on what that means, if any.
    fn complete(&mut self, _input: &InputFacts<'_>) -> Result<Option<&'static str>> {
        Ok(None)
    }

    /// Rewrites a valid model in one chosen way, where there are several that mean the same.
    fn normalise(&mut self, _network: &Network) {}
}

/// What an input may say beside its network.
pub(crate) struct InputFacts<'i> {
    pub(crate) network: &'i Network,
    pub(crate) facilities: Option<usize>,
    pub(crate) demands: Option<&'i [f64]>,
    /// For each vertex, or each site of a table. It is infinite at one that is no site.
    pub(crate) opening_costs: Option<&'i [f64]>,
}

/// What a [`Spec`] does once its side data is resolved.
pub(crate) trait Family {
    type Solution: Describe;

    /// The method that was asked for, which a run that is stopped while reading reports.
    fn method(&self) -> &'static str;

    fn solve(
        &self,
        network: &Network,
        settings: &Settings,
        hooks: Hooks<'_, Self::Solution>,
    ) -> Result<Report<Self::Solution>>;

    /// A compact integer program for another solver.
    fn export(&self, _network: &Network) -> Result<lp::Model> {
        Err(Error::Invalid("the problem has no compact model".into()))
    }
}

/// A result's `parameters`: the model in the network's ids, without files that were never read.
pub(crate) fn parameters(
    model: &impl Model,
    network: Option<&Network>,
) -> Result<Map<String, Value>> {
    let mut model = model.clone();
    if let Some(network) = network {
        model.side_data().into_iter().try_for_each(|(_, data)| data.name_vertices(network))?;
    }
    let mut parameters = keywords_of(&model);
    for (name, data) in model.side_data() {
        if data.file().is_some() {
            parameters.remove(name);
        }
    }
    Ok(parameters)
}

/// What a checkpoint's fingerprint is made of: the model by vertex numbers, with its sets sorted
/// and without the parameters that are null or false.
pub(super) fn canonical_parameters(model: &impl Model, network: &Network) -> Map<String, Value> {
    let mut model = model.clone();
    model.normalise(network);
    for (_, data) in model.side_data() {
        match data {
            SideData::Set { set, .. } => {
                *set = set.iter().copied().collect::<BTreeSet<_>>().into_iter().collect();
            }
            SideData::Edges(set) => {
                let pairs: BTreeSet<_> = set.iter().map(|&(u, v)| (u.min(v), u.max(v))).collect();
                *set = EdgeSet::ByNumber(pairs.into_iter().collect());
            }
            _ => {}
        }
    }
    let mut parameters = keywords_of(&model);
    parameters.retain(|_, value| !matches!(value, Value::Null | Value::Bool(false)));
    let budgeted = model.constraints().into_iter().flat_map(|own| own.budget.keys());
    for (name, values) in budgeted.filter_map(|name| Some((name, network.edge_values(name)?))) {
        parameters.insert(format!("values of {name}"), digest(values).into());
    }
    parameters
}

/// The fields of a part of a request.
pub(crate) fn keywords_of(part: &impl Serialize) -> Map<String, Value> {
    match json!(part) {
        Value::Object(keywords) => keywords,
        method => Map::from_iter([("method".to_owned(), method)]),
    }
}
