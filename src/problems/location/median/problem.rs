//! The problem as the caller states it.

use super::super::statement::{Statement, statement_methods};
use crate::Network;
use crate::choice::choice;

choice! {
    /// How the nodes below the root are bounded.
    pub enum MedianMethod: "method" {
        /// By a price on each client, with no LP. It is the default unless the facilities are many.
        Lagrangian = "lagrangian",
        /// By an LP with one column a client, and Benders cuts.
        Benders = "benders",
    }
}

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
