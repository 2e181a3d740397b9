//! A node of the Lagrangian search, and its form in a checkpoint.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::super::classes::Classes;
use super::super::counts::CountLimits;
use super::super::instance::Subproblem;
use super::envelope::Profile;
use crate::solve::{Decision, NodeTranslation, Quantity, Restrictions};

pub(in super::super) type Lagrangian<'a> = Subproblem<'a, Node, Tables<'a>>;

/// What all nodes share.
pub(in super::super) struct Tables<'a> {
    pub(super) classes: Classes,
    pub(super) profile: Profile,
    pub(super) restrictions: &'a Restrictions,
}

#[derive(Clone, Serialize, Deserialize)]
pub(in super::super) struct Node {
    pub(super) counts: CountLimits,
    /// For each edge, whether the tree has it, if that is decided.
    pub(super) edges: Vec<Option<bool>>,
    /// Vertices, and whether they count as branch vertices. One that does not has two edges at most.
    pub(super) vertices: Vec<(usize, bool)>,
    /// The parent's best multipliers, to start from.
    #[serde(skip)]
    pub(super) multipliers: Option<Arc<Multipliers>>,
}

#[derive(Clone, Default)]
pub(super) struct Multipliers {
    /// In a node, each `σ_j` is stored less the slope of its secant.
    pub(super) counts: Vec<f64>,
    pub(super) budgets: Vec<f64>,
    pub(super) vertices: Vec<f64>,
}

impl Node {
    pub(super) fn open_edges(&self) -> impl Iterator<Item = usize> {
        (0..self.edges.len()).filter(|&edge| self.edges[edge].is_none())
    }

    pub(super) fn chosen_edges(&self) -> impl Iterator<Item = usize> {
        (0..self.edges.len()).filter(|&edge| self.edges[edge] == Some(true))
    }
}

impl NodeTranslation for Lagrangian<'_> {
    fn premise(&self) -> Vec<Decision> {
        Vec::new()
    }

    fn describe_node(&self, node: &Node) -> Vec<Decision> {
        let mut decisions = node.counts.describe(&self.data.classes);
        for (edge, &choice) in node.edges.iter().enumerate() {
            decisions.extend(choice.map(|is_chosen| Quantity::RankedEdge(edge).is(is_chosen)));
        }
        decisions.extend(node.vertices.iter().map(|&(vertex, branches)| match branches {
            true => Decision::AtLeast(Quantity::Degree(vertex), 3),
            false => Decision::AtMost(Quantity::Degree(vertex), 2),
        }));
        decisions
    }

    fn read_node(&self, decisions: &[Decision]) -> Option<Node> {
        let counts = CountLimits::read(&self.data.classes, decisions)?;
        let mut node = Node { counts, ..self.root.clone() };
        for decision in decisions {
            match (decision, decision.settles()) {
                (_, Some((Quantity::RankedEdge(edge), is_chosen))) => {
                    *node.edges.get_mut(edge)? = Some(is_chosen);
                }
                (&Decision::AtLeast(Quantity::Degree(v), 3), _) => node.vertices.push((v, true)),
                (&Decision::AtMost(Quantity::Degree(v), 2), _) => node.vertices.push((v, false)),
                _ => {}
            }
        }
        node.vertices.iter().all(|&(v, _)| v < self.instance.vertex_count).then_some(node)
    }
}
