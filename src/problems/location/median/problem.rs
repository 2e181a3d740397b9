//! The problem as the caller states it.

use super::super::statement::{Statement, statement_methods};
use super::spec::{MedianMethod, Model, Options};
use crate::solve::spec::Spec;
use crate::{Network, Result};

/// Place `p` facilities at vertices so that the sum of the demand-weighted distances to the
/// nearest one is least. No point inside an edge would do better.
#[derive(Clone, Debug)]
#[must_use]
pub struct Median<'a> {
    pub(super) statement: Statement<'a>,
    pub(super) method: Option<MedianMethod>,
}

impl<'a> Median<'a> {
    /// Asks for `p` facilities, with a demand of 1 at each vertex.
    pub fn new(network: &'a Network, p: usize) -> Self {
        Self { statement: Statement::new(network, p), method: None }
    }

    statement_methods!();

    /// Picks the method.
    pub fn method(self, method: MedianMethod) -> Self {
        Self { method: Some(method), ..self }
    }
}

impl<'a> Median<'a> {
    pub(super) fn of(network: &'a Network, model: &Model, options: &Options) -> Self {
        let statement = Statement::of(network, &model.facilities);
        Self { statement, method: options.method }
    }

    pub(crate) fn into_spec(self) -> Result<Spec<Model, Options>> {
        let model = Model { facilities: self.statement.into_model() };
        Ok(Spec { model, options: Options { method: self.method } })
    }
}
