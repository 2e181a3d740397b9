//! The compact model on its own, for another solver.

use super::instance::Instance;
use super::{BoundedDiameter, Method, mtz};
use crate::engine::Limits;
use crate::graph::components;
use crate::lp::{Model, Plugins};
use crate::solve::{Interrupt, no_tree_to_model};
use crate::{Error, Result, Settings};

/// The model of this many edges takes about a gigabyte to build.
const MAX_EDGES: usize = 1_000_000;

impl BoundedDiameter<'_> {
    /// The integer program of [`Method::Mtz`]. It is infeasible if no tree meets the limit and
    /// the side constraints.
    pub fn model(&self) -> Result<Model> {
        self.validate()?;
        let (network, method) = (self.network, self.options.method);
        if !matches!(method, Method::Auto | Method::Mtz) {
            return Err(Error::Invalid(format!(
                "the method {method} has no model to write; choose mtz"
            )));
        }
        let (size, edges) = (network.vertex_count(), network.edge_count());
        if edges > MAX_EDGES {
            return Err(Error::Invalid(format!(
                "the network has {edges} edges, and the mtz model is written for {MAX_EDGES} at most"
            )));
        }
        if components(size, network.edges().map(|edge| (edge.u, edge.v))).len() > 1 {
            return Err(no_tree_to_model());
        }
        let rules = self.model.constraints.rules(network)?;
        let instance = Instance::new(network, self.model.limit(), &rules, &Plugins::new());
        let formulation = mtz::Formulation::new(&instance, &Limits::start(&Settings::default()));
        formulation.map(|own| own.model).map_err(|reason| Interrupt::from(reason).into_error())
    }
}
