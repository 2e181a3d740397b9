//! The Lagrangian method: the bound of Carrabs, Cerulli, Gaudioso and Gentili, searched by the
//! engine with no LP.

mod ascent;
mod branching;
mod dual;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use self::ascent::Lagrangian;
use self::branching::WorstVertex;
use super::annealing::Annealing;
use super::kernel::{Kernel, Posed, Tree};
use super::rotation::Rotation;
use crate::engine::{Problem, Toolkit};

/// A kernel whose degree rows are to be relaxed.
pub(super) struct Relaxed(pub(super) Kernel);

/// A node: what has been decided on the way to it.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Decisions {
    /// Vertices, and whether they pay their fee. One that does not must stay within its room.
    vertices: Vec<(usize, bool)>,
    /// Edges, and whether they are in the tree.
    edges: Vec<(usize, bool)>,
    /// The parent's best multipliers, to start from.
    #[serde(skip)]
    multipliers: Option<Arc<[f64]>>,
}

impl Relaxed {
    pub(super) fn toolkit(&self) -> Toolkit<'_, Self, Lagrangian<'_>> {
        Toolkit::new(Lagrangian::new(&self.0), WorstVertex)
            .heuristic(Rotation::default())
            .heuristic(Annealing::default())
    }
}

impl Problem for Relaxed {
    type Node = Decisions;
    type Solution = Tree;

    fn root(&self) -> Decisions {
        Decisions::default()
    }

    fn evaluate(&self, tree: &Tree) -> Result<f64, String> {
        self.0.evaluate(tree)
    }

    fn trivial_bound(&self) -> f64 {
        self.0.trivial_bound
    }

    fn granularity(&self) -> Option<f64> {
        self.0.granularity
    }
}

impl Posed for Relaxed {
    fn kernel(&self) -> &Kernel {
        &self.0
    }

    /// The guide is the relaxation's tree, with a 1 for each of its edges.
    fn read_guide(&self, guide: &[f64]) -> (Vec<f64>, Vec<f64>) {
        (guide.to_vec(), vec![0.5; self.0.vertex_count()])
    }
}
