//! The nodes of the layered search.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::super::instance::Subproblem;
use super::centred::Centred;
use super::centres::CentreBounds;
use super::thresholds::Thresholds;

pub(in super::super) type LayeredSearch<'a> = Subproblem<'a, Node, Thresholds>;

#[derive(Clone, Default, Serialize, Deserialize)]
pub(in super::super) enum Node {
    /// Every centre.
    #[default]
    Everything,
    /// The central edges from this vertex to later ones.
    EdgesFrom(usize, #[serde(skip)] Option<Arc<CentreBounds>>),
    Centred(Centred),
}
