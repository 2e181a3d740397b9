//! The spec of any problem, behind one type.

use std::fmt::Debug;

use serde::Serialize;
use serde_json::{Map, Value};

use crate::io::ReadOptions;
use crate::message::option;
use crate::solve::Constraints;
use crate::solve::description::{Describe, Description};
use crate::solve::side_data::SideData;
use crate::solve::spec::{self, Family, InputFacts, Model};
use crate::{Error, Hooks, Network, Report, Result, Settings, lp};

/// A problem with its parameters and its method, apart from any network.
///
/// It comes from a problem's builder by `try_into`, or from [JSON](super::Request::from_json). One
/// from a builder names vertices by their numbers, and so belongs to that builder's network.
#[derive(Debug)]
pub struct Spec(pub(crate) Box<dyn AnySpec>);

/// What [`Model`] and [`Family`] offer, without their types.
pub(crate) trait AnySpec: Debug + Send + Sync {
    fn boxed(&self) -> Box<dyn AnySpec>;
    fn problem(&self) -> &'static str;
    fn method(&self) -> &'static str;
    fn is_location(&self) -> bool;
    /// Says in `reading` what the problem needs of its input.
    fn state_needs(&self, reading: &mut ReadOptions);
    fn side_data(&mut self) -> Vec<(&'static str, SideData<'_>)>;
    fn constraints_mut(&mut self) -> Option<&mut Constraints>;
    fn complete(&mut self, input: &InputFacts<'_>) -> Result<Option<&'static str>>;
    fn parameters(&self, network: Option<&Network>) -> Result<Map<String, Value>>;
    fn keywords(&self) -> Map<String, Value>;
    fn export(&self, network: &Network) -> Result<lp::Model>;
    fn solve(
        &self,
        network: &Network,
        settings: &Settings,
        hooks: Hooks<'_, Description>,
    ) -> Result<Report<Description>>;
}

impl Spec {
    pub(crate) fn new<M: Model, O>(model: M, options: O) -> Self
    where
        spec::Spec<M, O>: AnySpec + 'static,
    {
        Self(Box::new(spec::Spec { model, options }))
    }

    /// The problem's name, as on the command line.
    pub fn problem(&self) -> &'static str {
        self.0.problem()
    }
}

impl Clone for Spec {
    fn clone(&self) -> Self {
        Self(self.0.boxed())
    }
}

impl<M: Model, O> AnySpec for spec::Spec<M, O>
where
    O: Clone + Debug + Serialize + Send + Sync + 'static,
    Self: Family,
{
    fn boxed(&self) -> Box<dyn AnySpec> {
        Box::new(self.clone())
    }

    fn problem(&self) -> &'static str {
        self.model.problem()
    }

    fn method(&self) -> &'static str {
        Family::method(self)
    }

    fn is_location(&self) -> bool {
        M::IS_LOCATION
    }

    fn state_needs(&self, reading: &mut ReadOptions) {
        reading.needs_weights = M::NEEDS_WEIGHTS;
        reading.keep_parallel_edges = M::NEEDS_PARALLEL_EDGES;
        if let Some(constraints) = self.model.constraints() {
            reading.keep_parallel_edges |= constraints.tell_parallel_edges_apart();
            reading.edge_values = constraints.budget.keys().cloned().collect();
            reading.carries_attributes = true;
        }
    }

    fn constraints_mut(&mut self) -> Option<&mut Constraints> {
        self.model.constraints_mut()
    }

    fn side_data(&mut self) -> Vec<(&'static str, SideData<'_>)> {
        self.model.side_data()
    }

    fn complete(&mut self, input: &InputFacts<'_>) -> Result<Option<&'static str>> {
        self.model.complete(input)
    }

    fn parameters(&self, network: Option<&Network>) -> Result<Map<String, Value>> {
        spec::parameters(&self.model, network)
    }

    fn keywords(&self) -> Map<String, Value> {
        let mut keywords = spec::keywords_of(&self.model);
        keywords.extend(spec::keywords_of(&self.options));
        keywords
    }

    fn export(&self, network: &Network) -> Result<lp::Model> {
        if self.model.constraints().is_some_and(|own| own.best.is_some_and(|trees| trees > 1)) {
            let best = option("best");
            return Err(Error::option(format!("a model has one optimum; leave out {best}")));
        }
        Family::export(self, network)
    }

    fn solve(
        &self,
        network: &Network,
        settings: &Settings,
        hooks: Hooks<'_, Description>,
    ) -> Result<Report<Description>> {
        let report = Family::solve(self, network, settings, hooks.describing(network))?;
        Ok(report.map(|solution, objective| {
            let mut description = solution.describe(network, objective);
            self.model.constraints().inspect(|own| own.describe(network, &mut description));
            description
        }))
    }
}
