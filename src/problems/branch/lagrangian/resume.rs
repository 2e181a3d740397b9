//! The Lagrangian method's nodes in a checkpoint.

use super::node::{Decisions, LagrangianProblem};
use crate::solve::{Decision, NodeTranslation, Quantity};

impl NodeTranslation for LagrangianProblem {
    fn premise(&self) -> Vec<Decision> {
        self.0.premise()
    }

    fn describe_node(&self, node: &Decisions) -> Vec<Decision> {
        let vertices = node.vertices.iter().map(|&(vertex, pays)| self.0.excess(vertex).is(pays));
        let edges = node.edges.iter().map(|&(edge, is_chosen)| self.0.edge(edge).is(is_chosen));
        vertices.chain(edges).collect()
    }

    fn read_node(&self, decisions: &[Decision]) -> Option<Decisions> {
        let mut node = Decisions::default();
        for (quantity, holds) in decisions.iter().filter_map(Decision::settles) {
            match quantity {
                Quantity::Excess(_) => node.vertices.push((self.0.number_of(quantity)?, holds)),
                Quantity::Edge(_) => node.edges.push((self.0.number_of(quantity)?, holds)),
                _ => {}
            }
        }
        Some(node)
    }
}
