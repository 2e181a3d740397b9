//! The problem as the caller states it.

use super::extension::Extension;
use super::options::{Cut, Method, Objective, Reduce};
use super::spec::{Model, Options};
use crate::lp::Branching;
use crate::solve::spec::Spec;
use crate::{Edge, Error, Network, Result};

/// A kernel with this many vertices that may pay gets the [methods for large ones](super::cut_method).
const LARGE_KERNEL: usize = 300;

/// A spanning tree problem on the degrees of the vertices. Edge weights play no part.
#[derive(Clone, Debug)]
#[must_use]
pub struct BranchVertices<'a> {
    pub(super) network: &'a Network,
    pub(super) model: Model,
    pub(super) options: Options,
    pub(super) extension: Option<&'a dyn Extension>,
    pub(super) known_optimum: Option<Vec<Edge>>,
    /// [`LARGE_KERNEL`], except in tests.
    pub(super) large_kernel: usize,
}

impl<'a> BranchVertices<'a> {
    /// Asks for the fewest vertices of degree above 2.
    pub fn new(network: &'a Network) -> Self {
        Self::of(network, Model::new(Objective::default()), Options::default())
    }

    /// Minimises this in place of the number of branch vertices.
    pub fn objective(mut self, objective: Objective) -> Self {
        self.model.objective = objective;
        self
    }

    /// Moves the threshold: a vertex branches if its degree is above this.
    pub fn max_degree(mut self, max_degree: usize) -> Self {
        self.model.max_degree = max_degree;
        self
    }

    /// Gives each vertex a cost of 0 or more, by which its part of the objective is multiplied.
    pub fn vertex_costs(mut self, costs: impl IntoIterator<Item = f64>) -> Self {
        self.model.vertex_costs = Some(costs.into_iter().collect());
        self
    }

    /// Picks the method.
    pub fn method(mut self, method: Method) -> Self {
        self.options.method = method;
        self
    }

    /// Picks the branching rule of branch-and-cut.
    pub fn branching(mut self, branching: Branching) -> Self {
        self.options.branching = Some(branching);
        self
    }

    /// Picks the cut families of branch-and-cut. By default all are on.
    pub fn cuts(mut self, cuts: impl IntoIterator<Item = Cut>) -> Self {
        self.options.cuts = Some(cuts.into_iter().collect());
        self
    }

    /// Picks the reductions. By default all are on.
    pub fn reductions(mut self, reductions: impl IntoIterator<Item = Reduce>) -> Self {
        self.options.reductions = reductions.into_iter().collect();
        self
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

    pub(super) fn of(network: &'a Network, model: Model, options: Options) -> Self {
        Self {
            network,
            model,
            options,
            extension: None,
            known_optimum: None,
            large_kernel: LARGE_KERNEL,
        }
    }

    pub(crate) fn into_spec(self) -> Result<Spec<Model, Options>> {
        if self.extension.is_some() || self.known_optimum.is_some() {
            let cause =
                "a spec holds no extension and no known optimum; call the problem's `solve`";
            return Err(Error::Invalid(cause.into()));
        }
        Ok(Spec { model: self.model, options: self.options })
    }
}
