//! A kernel as the Lagrangian method gives it to the engine, and the nodes of its search.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::super::kernel::{Kernel, Subproblem, Tree};
use crate::engine::Problem;

/// A kernel whose degree rows are to be relaxed.
pub(in super::super) struct LagrangianProblem(pub(in super::super) Kernel);

/// A node: what has been decided on the way to it.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(in super::super) struct Decisions {
    /// Vertices, and whether they pay their fixed charge. One that does not must stay within its
    /// threshold.
    pub(super) vertices: Vec<(usize, bool)>,
    /// Edges, and whether they are in the tree.
    pub(super) edges: Vec<(usize, bool)>,
    /// The parent's best multipliers, to start from.
    #[serde(skip)]
    pub(super) multipliers: Option<Arc<[f64]>>,
}

impl Problem for LagrangianProblem {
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

impl Subproblem for LagrangianProblem {
    fn kernel(&self) -> &Kernel {
        &self.0
    }

    /// The guide is the relaxation's tree, with a 1 for each of its edges.
    fn read_guide(&self, guide: &[f64]) -> (Vec<f64>, Vec<f64>) {
        (guide.to_vec(), vec![0.5; self.0.vertex_count()])
    }
}
