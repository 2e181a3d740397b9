//! The Lagrangian method: the bound of Carrabs, Cerulli, Gaudioso and Gentili, searched by the
//! engine with no LP.

mod ascent;
mod branching;
mod dual;
mod node;
mod resume;

use self::ascent::LagrangianBounder;
use self::branching::WorstVertex;
pub(super) use self::node::LagrangianProblem;
use super::annealing::Annealing;
use super::rotation::Rotation;
use crate::engine::Toolkit;

impl LagrangianProblem {
    pub(super) fn toolkit(&self) -> Toolkit<'_, Self, LagrangianBounder<'_>> {
        Toolkit::new(LagrangianBounder::new(&self.0), WorstVertex)
            .heuristic(Rotation::default())
            .heuristic(Annealing::default())
    }
}
