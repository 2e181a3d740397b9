//! A kernel as an integer program, as the engine and the caller's plug-ins see it.

use std::sync::OnceLock;

use super::formulation::Formulation;
use super::given_rows::GivenRows;
use super::kernel::{Kernel, Subproblem, Tree};
use crate::engine::Problem;
use crate::lp::{LpNode, LpProblem, Model, Projection};
use crate::solve::{Columns, Decision, NodeTranslation};

/// What the network has beside the edges of a program that is the only part of its search.
pub(super) struct Surroundings {
    pub(super) edge_count: usize,
    /// The edges that the reductions have put in the tree.
    pub(super) fixed: Vec<usize>,
    pub(super) projection: OnceLock<std::sync::Arc<Projection>>,
}

/// An independent piece of a branch-vertex problem after its reductions, as an integer program. Its
/// vertices are numbered from 0, and need not be the network's: some stand for several.
pub struct Program {
    pub(super) kernel: Kernel,
    /// It is there if plug-ins are.
    pub(super) surroundings: Option<Surroundings>,
    pub(super) given_rows: GivenRows,
    formulation: OnceLock<Formulation>,
    columns: OnceLock<Columns>,
}

impl Program {
    pub(super) fn new(kernel: Kernel) -> Self {
        Self {
            kernel,
            surroundings: None,
            given_rows: GivenRows::default(),
            formulation: OnceLock::new(),
            columns: OnceLock::new(),
        }
    }

    /// The number of vertices.
    pub fn vertex_count(&self) -> usize {
        self.kernel.groups.count()
    }

    /// The vertex from which the tree is directed. No arc enters it.
    pub fn root_vertex(&self) -> usize {
        self.formulation().root
    }

    /// Every arc.
    pub fn arcs(&self) -> impl Iterator<Item = Arc> {
        self.formulation().all_arcs(&self.kernel).map(|(tail, head, column)| Arc {
            tail,
            head,
            column,
        })
    }

    /// Every indicator. A vertex that stands for several of the network's may have several.
    #[doc(alias = "indicators")]
    pub fn switches(&self) -> impl Iterator<Item = Switch> {
        let (formulation, kernel) = (self.formulation(), &self.kernel);
        formulation.with_indicators().map(|(vertex, column)| {
            let (max_children, degree) =
                (formulation.max_children(kernel, vertex), kernel.graph.degree(vertex));
            Switch { vertex: kernel.groups.of_vertex[vertex], column, max_children, degree }
        })
    }

    /// Built on first use: in a dense graph the heuristics are usually the whole proof.
    pub(super) fn formulation(&self) -> &Formulation {
        self.formulation.get_or_init(|| Formulation::new(&self.kernel))
    }

    pub(super) fn columns(&self) -> &Columns {
        self.columns.get_or_init(|| self.formulation().columns(&self.kernel))
    }
}

impl Problem for Program {
    type Node = LpNode;
    type Solution = Tree;

    fn root(&self) -> LpNode {
        LpNode::default()
    }

    fn evaluate(&self, tree: &Tree) -> Result<f64, String> {
        self.kernel.evaluate(tree)
    }

    fn trivial_bound(&self) -> f64 {
        self.kernel.trivial_bound
    }

    fn granularity(&self) -> Option<f64> {
        self.kernel.granularity
    }

    fn variables(&self, tree: &Tree) -> Option<Vec<f64>> {
        self.edge_variables(tree)
    }

    fn solution_from(&self, values: &[f64]) -> Option<Tree> {
        self.tree_with(values)
    }
}

impl LpProblem for Program {
    fn model(&self) -> &Model {
        &self.formulation().model
    }

    fn decode(&self, values: &[f64]) -> Option<Tree> {
        let edges = self.formulation().edge_values(&self.kernel, values);
        let tree = self.kernel.anchored_tree((0..edges.len()).filter(|&edge| edges[edge] > 0.5));
        (tree.len() + 1 == self.kernel.vertex_count() && self.kernel.allows(&tree)).then_some(tree)
    }
}

impl Subproblem for Program {
    fn kernel(&self) -> &Kernel {
        &self.kernel
    }

    fn read_guide(&self, guide: &[f64]) -> (Vec<f64>, Vec<f64>) {
        (
            self.formulation().edge_values(&self.kernel, guide),
            self.formulation().indicator_values(guide),
        )
    }
}

/// An arc of a [`Program`], whose column is 1 if `tail` is the parent of `head`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Arc {
    /// The parent.
    pub tail: usize,
    /// The child.
    pub head: usize,
    /// Its column.
    pub column: usize,
}

/// The indicator variable of a vertex of the network that pays a fixed charge if it branches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[doc(alias = "indicator")]
pub struct Switch {
    /// The vertex of the [`Program`] that stands for it, perhaps with others.
    pub vertex: usize,
    /// The column that is 1 if it branches.
    pub column: usize,
    /// The most children that `vertex` can have while the column is 0.
    pub max_children: usize,
    /// Its number of edges in the program.
    pub degree: usize,
}

impl NodeTranslation for Program {
    fn premise(&self) -> Vec<Decision> {
        self.kernel.premise()
    }

    fn describe_node(&self, node: &LpNode) -> Vec<Decision> {
        self.columns().describe(node)
    }

    fn read_node(&self, decisions: &[Decision]) -> Option<LpNode> {
        Some(self.columns().read(decisions))
    }
}
