//! The problem as the caller states it.

use super::spec::{Model, Options};
use super::{Cut, Extension, Method, Objective, Reduce};
use crate::lp::Branching;
use crate::solve::side_data::VertexValues;
use crate::solve::spec::Spec;
use crate::{Edge, Error, Network, Result};

/// A spanning tree problem on the degrees of the vertices. Edge weights play no part.
#[derive(Clone, Debug)]
#[must_use]
pub struct BranchVertices<'a> {
    pub(super) network: &'a Network,
    pub(super) objective: Objective,
    pub(super) max_degree: usize,
    pub(super) costs: Option<Vec<f64>>,
    pub(super) method: Method,
    pub(super) branching: Option<Branching>,
    pub(super) cuts: Option<Vec<Cut>>,
    pub(super) reductions: Vec<Reduce>,
    pub(super) extension: Option<&'a dyn Extension>,
    pub(super) known_optimum: Option<Vec<Edge>>,
}

impl<'a> BranchVertices<'a> {
    /// Asks for the fewest vertices of degree above 2.
    pub fn new(network: &'a Network) -> Self {
        Self {
            network,
            objective: Objective::default(),
            max_degree: 2,
            costs: None,
            method: Method::default(),
            branching: None,
            cuts: None,
            reductions: Reduce::ALL.into(),
            extension: None,
            known_optimum: None,
        }
    }

    /// Minimises this in place of the number of branch vertices.
    pub fn objective(self, objective: Objective) -> Self {
        Self { objective, ..self }
    }

    /// Moves the threshold: a vertex branches if its degree is above this.
    pub fn max_degree(self, max_degree: usize) -> Self {
        Self { max_degree, ..self }
    }

    /// Gives each vertex a cost of 0 or more, by which its part of the objective is multiplied.
    pub fn vertex_costs(self, costs: impl IntoIterator<Item = f64>) -> Self {
        Self { costs: Some(costs.into_iter().collect()), ..self }
    }

    /// Picks the method.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Picks the branching rule of branch-and-cut.
    pub fn branching(self, branching: Branching) -> Self {
        Self { branching: Some(branching), ..self }
    }

    /// Picks the cut families of branch-and-cut. By default all are on.
    pub fn cuts(self, cuts: impl IntoIterator<Item = Cut>) -> Self {
        Self { cuts: Some(cuts.into_iter().collect()), ..self }
    }

    /// Picks the reductions. By default all are on.
    pub fn reductions(self, reductions: impl IntoIterator<Item = Reduce>) -> Self {
        Self { reductions: reductions.into_iter().collect(), ..self }
    }

    /// Adds the caller's own separators or branching rule to branch-and-cut.
    pub fn extension(self, extension: &'a dyn Extension) -> Self {
        Self { extension: Some(extension), ..self }
    }

    /// For debugging: follows an optimal tree through the reductions and the LP. Whatever removes
    /// it ends the run with [`Error::OptimumRemoved`](crate::Error::OptimumRemoved), which names it.
    pub fn known_optimum(self, tree: &[Edge]) -> Self {
        Self { known_optimum: Some(tree.to_vec()), ..self }
    }
}

impl<'a> BranchVertices<'a> {
    pub(super) fn of(network: &'a Network, model: &Model, options: &Options) -> Self {
        let Options { method, branching, cuts, reductions } = options.clone();
        let (objective, max_degree) = (model.objective, model.max_degree);
        let costs = model.vertex_costs.as_deref().map(Vec::from);
        Self {
            objective,
            max_degree,
            costs,
            method,
            branching,
            cuts,
            reductions,
            ..Self::new(network)
        }
    }

    pub(crate) fn into_spec(self) -> Result<Spec<Model, Options>> {
        if self.extension.is_some() || self.known_optimum.is_some() {
            let cause =
                "a spec holds no extension and no known optimum; call the problem's `solve`";
            return Err(Error::Invalid(cause.into()));
        }
        let Self { objective, max_degree, costs, method, branching, cuts, reductions, .. } = self;
        let model =
            Model { objective, max_degree, vertex_costs: costs.map(VertexValues::ByNumber) };
        Ok(Spec { model, options: Options { method, branching, cuts, reductions } })
    }
}
