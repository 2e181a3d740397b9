//! The default method: a kernel posed as an integer program, and the plug-ins that search it.

use std::sync::OnceLock;

use super::annealing::Annealing;
use super::formulation::Formulation;
use super::kernel::{Kernel, Posed, Tree};
use super::rotation::Rotation;
use super::{Arc, BranchVertices, Cut, Rule, Switch};
use crate::Result;
use crate::engine::{Problem, Toolkit};
use crate::lp::{LpBounder, LpNode, LpProblem, Model, Point, Purpose, Row, Separator, ZeroHalf};

/// An independent piece of a branch-vertex problem after its reductions, as an integer program. Its
/// vertices are numbered from 0, and need not be the network's: some stand for several.
pub struct Program {
    kernel: Kernel,
    formulation: OnceLock<Formulation>,
}

impl Program {
    pub(super) fn new(kernel: Kernel) -> Self {
        Self { kernel, formulation: OnceLock::new() }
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

    /// Every switch. A vertex that stands for several of the network's may have several.
    pub fn switches(&self) -> impl Iterator<Item = Switch> {
        let (formulation, kernel) = (self.formulation(), &self.kernel);
        formulation.switched().map(|(vertex, column)| {
            let (max_children, degree) =
                (formulation.max_children(kernel, vertex), kernel.graph.degree(vertex));
            Switch { vertex: kernel.groups.of_vertex[vertex], column, max_children, degree }
        })
    }

    /// Built on first use: in a dense graph the heuristics are usually the whole proof.
    fn formulation(&self) -> &Formulation {
        self.formulation.get_or_init(|| Formulation::new(&self.kernel))
    }

    pub(super) fn toolkit<'a>(
        &'a self,
        problem: &'a BranchVertices,
    ) -> Result<Toolkit<'a, Self, LpBounder<'a, Self>>> {
        let kernel = &self.kernel;
        let mut bounder = LpBounder::new(self);
        bounder = bounder.separator(self.lazy(
            "directed-cut",
            Purpose::Needed,
            Formulation::directed_cuts,
        ));
        for &cut in problem.cuts.as_deref().unwrap_or(Cut::ALL) {
            let (name, purpose) = (cut.name(), Purpose::Tightening);
            bounder = match cut {
                Cut::EdgeSubset => {
                    bounder.separator(self.lazy(name, purpose, |f, k| Ok(f.edge_subsets(k))))
                }
                Cut::ArcSubset => {
                    bounder.separator(self.lazy(name, purpose, |f, k| Ok(f.arc_subsets(k))))
                }
                Cut::ZeroHalf => bounder.separator(ZeroHalf),
            };
        }
        if problem.known_optimum.is_some() {
            let tree =
                (0..kernel.links.len()).filter(|&edge| kernel.links[edge].is_known).collect();
            bounder = bounder.known_optimum(self.formulation().encode(kernel, &tree));
        }
        let mut rule: Rule = Box::new(problem.branching.unwrap_or_default());
        if let Some(extension) = problem.extension {
            bounder = extension.separators(self)?.into_iter().fold(bounder, LpBounder::separator);
            rule = extension.branching_rule(self).unwrap_or(rule);
        }
        Ok(Toolkit::new(bounder, rule)
            .heuristic(Rotation::default())
            .heuristic(Annealing::default()))
    }

    fn lazy<S>(&self, name: &'static str, purpose: Purpose, build: Build<S>) -> Lazy<'_, S> {
        Lazy { program: self, name, purpose, build, separator: None }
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
}

impl LpProblem for Program {
    fn model(&self) -> &Model {
        &self.formulation().model
    }

    fn decode(&self, values: &[f64]) -> Option<Tree> {
        let edges = self.formulation().edge_values(&self.kernel, values);
        let tree = self.kernel.anchored_tree((0..edges.len()).filter(|&edge| edges[edge] > 0.5));
        (tree.len() + 1 == self.kernel.vertex_count()).then_some(tree)
    }
}

impl Posed for Program {
    fn kernel(&self) -> &Kernel {
        &self.kernel
    }

    fn read_guide(&self, guide: &[f64]) -> (Vec<f64>, Vec<f64>) {
        (
            self.formulation().edge_values(&self.kernel, guide),
            self.formulation().switch_values(guide),
        )
    }
}

type Build<S> = fn(&Formulation, &Kernel) -> Result<S>;

/// A separator under a name of its own, built when it is first called.
struct Lazy<'a, S> {
    program: &'a Program,
    name: &'static str,
    purpose: Purpose,
    build: Build<S>,
    separator: Option<S>,
}

impl<S: Separator> Separator for Lazy<'_, S> {
    fn separate(&mut self, point: &Point<'_>) -> Result<Vec<Row>> {
        match &mut self.separator {
            Some(separator) => separator,
            none => none.insert((self.build)(self.program.formulation(), &self.program.kernel)?),
        }
        .separate(point)
    }

    fn purpose(&self) -> Purpose {
        self.purpose
    }

    fn name(&self) -> &'static str {
        self.name
    }
}
