//! The Lagrangian method: the bound of Carrabs, Cerulli, Gaudioso and Gentili, searched by the
//! engine with no LP.

mod ascent;
mod branching;
mod dual;
mod node;
mod resume;

use self::ascent::Lagrangian;
use self::branching::WorstVertex;
pub(super) use self::node::Relaxed;
use super::annealing::Annealing;
use super::rotation::Rotation;
use crate::engine::Toolkit;

impl Relaxed {
    pub(super) fn toolkit(&self) -> Toolkit<'_, Self, Lagrangian<'_>> {
        Toolkit::new(Lagrangian::new(&self.0), WorstVertex)
            .heuristic(Rotation::default())
            .heuristic(Annealing::default())
    }
}
