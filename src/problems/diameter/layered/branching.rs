//! Turns the bounder's choice of a split into children.

use std::sync::Arc;

use super::bounder::LayeredBounder;
use super::centred::Centred;
use super::centres::CentreBounds;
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
        let centred = |bounds: &Option<Arc<CentreBounds>>, [u, v]: [usize; 2], weight| {
            let (bound, child) = match bounds {
                Some(bounds) => bounds.child([u, v], weight, context.cutoff()),
                None => (instance.bound, Centred::new(u, v)),
            };
            (bound, Node::Centred(child))
        };
        let mut bounded: Vec<(f64, Node)> = Vec::new();
        match (std::mem::take(&mut bounder.split), node) {
            (Split::ByCentre(bounds), &Node::EdgesFrom(u, _)) => {
                for (v, weight) in instance.weights.around(u).filter(|&(v, _)| v > u) {
                    bounded.push(centred(&bounds, [u, v], weight));
                }
                if bounded.is_empty() {
                    bounded.push((f64::INFINITY, node.clone()));
                }
            }
            (Split::ByCentre(bounds), _)
                if bounds.as_ref().is_some_and(|own| own.listed().is_some()) =>
            {
                let listed = bounds.iter().filter_map(|own| own.listed()).flatten();
                bounded.extend(listed.map(|ends| centred(&bounds, ends, 0.0)));
            }
            (Split::ByCentre(bounds), _) => bounded.extend((0..instance.vertex_count()).map(|v| {
                if !instance.limit.has_central_edge() {
                    return centred(&bounds, [v, v], 0.0);
                }
                let bound = bounds.as_ref().map(|bounds| bounds.of_edges_from(instance, v));
                (bound.unwrap_or(instance.bound), Node::EdgesFrom(v, bounds.clone()))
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
