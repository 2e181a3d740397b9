//! The problem as the caller states it.

use super::super::statement::{Statement, statement_methods};
use super::spec::{CenterMethod, Model, Options};
use crate::solve::spec::Spec;
use crate::{Network, Result};

/// Place `p` facilities so that the largest demand-weighted distance to the nearest one is least.
///
/// They may lie anywhere on the edges of an edge list, and on the points of a point set or matrix.
#[derive(Clone, Debug)]
#[must_use]
pub struct Center<'a> {
    pub(super) statement: Statement<'a>,
    pub(super) vertex_only: bool,
    pub(super) method: Option<CenterMethod>,
}

impl<'a> Center<'a> {
    /// Asks for `p` facilities, with a demand of 1 at each vertex.
    pub fn new(network: &'a Network, p: usize) -> Self {
        Self { statement: Statement::new(network, p), vertex_only: false, method: None }
    }

    statement_methods!();

    /// Whether facilities must lie at vertices. With [`sites`](Self::sites) they always do.
    pub fn vertex_only(self, vertex_only: bool) -> Self {
        Self { vertex_only, ..self }
    }

    /// Picks the method.
    pub fn method(self, method: CenterMethod) -> Self {
        Self { method: Some(method), ..self }
    }
}

impl<'a> Center<'a> {
    pub(super) fn of(network: &'a Network, model: &Model, options: &Options) -> Self {
        let statement = Statement::of(network, &model.facilities);
        Self { statement, vertex_only: model.vertex_only, method: options.method }
    }

    pub(crate) fn into_spec(self) -> Result<Spec<Model, Options>> {
        let model =
            Model { facilities: self.statement.into_model(), vertex_only: self.vertex_only };
        Ok(Spec { model, options: Options { method: self.method } })
    }
}
