//! Turns the bounder's choice of a split into children.

use super::bounder::LayeredBounder;
use super::centred::Centred;
use super::node::{LayeredSearch, Node};
use super::split::Split;
use crate::Result;
use crate::engine::{BranchingRule, Children, Context};

pub(super) struct CentreThenDepth;

impl BranchingRule<LayeredSearch<'_>, LayeredBounder> for CentreThenDepth {
    fn branch(
        &mut self,
        node: &Node,
        bounder: &mut LayeredBounder,
        children: &mut Children<Node>,
        context: &mut Context<'_, LayeredSearch<'_>>,
    ) -> Result<()> {
        let instance = context.problem().instance;
        let centred = |first, second| Node::Centred(Centred::new(first, second));
        let mut bounded: Vec<(f64, Node)> = Vec::new();
        match (std::mem::take(&mut bounder.split), node) {
            (Split::ByCentre(bounds), &Node::EdgesFrom(u, _)) => {
                for (v, weight) in instance.weights.around(u).filter(|&(v, _)| v > u) {
                    bounded.push((
                        bounds
                            .as_ref()
                            .map_or(instance.bound, |bounds| bounds.of_edge(u, v, weight)),
                        centred(u, v),
                    ));
                }
                if bounded.is_empty() {
                    bounded.push((f64::INFINITY, node.clone()));
                }
            }
            (Split::ByCentre(bounds), _) => bounded.extend((0..instance.vertex_count()).map(|v| {
                let (bound, child) = match instance.limit.has_central_edge() {
                    true => (
                        bounds.as_ref().map(|bounds| bounds.of_edges_from(instance, v)),
                        Node::EdgesFrom(v, bounds.clone()),
                    ),
                    false => (bounds.as_ref().map(|bounds| bounds.of_vertex(v)), centred(v, v)),
                };
                (bound.unwrap_or(instance.bound), child)
            })),
            (Split::ByDepth(vertex, depth), Node::Centred(parent)) => {
                for (least, most) in [(0, depth), (depth + 1, instance.limit.depth())] {
                    let mut child = parent.clone();
                    child.depths.push((vertex, least, most));
                    children.push(Node::Centred(child));
                }
            }
            (Split::ByBranchVertex(vertex), Node::Centred(parent)) => {
                for holds in [true, false] {
                    let mut child = parent.clone();
                    child.branch_vertices.push((vertex, holds));
                    children.push(Node::Centred(child));
                }
            }
            (Split::ByEdge(edge), Node::Centred(parent)) => {
                for is_used in [true, false] {
                    let mut child = parent.clone();
                    child.edges.push((edge, is_used));
                    children.push(Node::Centred(child));
                }
            }
            (Split::ByRows(lists), Node::Centred(parent)) => {
                for rows in lists {
                    children.push(Node::Centred(Centred { rows, ..parent.clone() }));
                }
            }
            _ => children.push(node.clone()),
        }
        bounded.sort_by(|a, b| a.0.total_cmp(&b.0));
        bounded.into_iter().for_each(|(bound, child)| children.push_bounded(child, bound, bound));
        Ok(())
    }

    fn name(&self) -> &'static str {
        "centre-then-depth"
    }
}
