//! The layered method's nodes in a checkpoint.

use super::super::shortcuts::Shortcuts;
use super::centred::Centred;
use super::node::{LayeredSearch, Node};
use crate::solve::{Decision, Dominance, Hint, NodeTranslation, Quantity};
use crate::solve::{describe_rows, fixed_value, hint, read_rows, required};

impl NodeTranslation for LayeredSearch<'_> {
    fn premise(&self) -> Vec<Decision> {
        let dominance = match self.instance.shortcuts {
            Shortcuts { is_separable: true, .. } => Dominance::NoHeavierThanCentre,
            Shortcuts { exchange_to_centre: true, .. } => Dominance::NoExchangeToCentre,
            _ => return Vec::new(),
        };
        vec![Decision::Dominance(dominance)]
    }

    fn describe_node(&self, node: &Node) -> Vec<Decision> {
        let Centred { centre: [u, v], is_screened, depths, arcs, edges, branch_vertices, rows } =
            match node {
                Node::Everything => return Vec::new(),
                &Node::EdgesFrom(first, _) => {
                    return Quantity::FirstCentral.within(first, first).into();
                }
                Node::Centred(centred) => centred,
            };
        let centre = if u == v { Quantity::Central(*u) } else { Quantity::CentralEdge(*u, *v) };
        let mut decisions = vec![centre.is(true)];
        decisions.extend(is_screened.then(|| Decision::Hint(Hint::Screened, Vec::new())));
        for &(vertex, least, most) in depths {
            decisions.extend(Quantity::Depth(vertex).within(least, most));
        }
        decisions.extend(edges.iter().map(|&(edge, is_used)| Quantity::Edge(edge).is(is_used)));
        decisions.extend(branch_vertices.iter().map(|&(v, holds)| Quantity::Excess(v).is(holds)));
        decisions.extend(describe_rows(rows));
        if let Some(arcs) = arcs {
            let size = self.instance.vertex_count() as u32;
            let named = arcs.iter().map(|(tail, head)| (tail % size, head % size, head / size));
            decisions.push(Decision::Arcs(named.collect()));
        }
        decisions
    }

    fn read_node(&self, decisions: &[Decision]) -> Option<Node> {
        let (size, layers) = (self.instance.vertex_count(), self.instance.limit.depth());
        let centre = required(decisions).find_map(|quantity| match quantity {
            Quantity::Central(u) if !self.instance.limit.has_central_edge() => Some([u, u]),
            Quantity::CentralEdge(u, v) => Some([u, v]),
            _ => None,
        });
        let Some(centre) = centre else {
            return match fixed_value(decisions, Quantity::FirstCentral) {
                Some(first) => (first < size).then_some(Node::EdgesFrom(first, None)),
                None => Some(Node::Everything),
            };
        };
        let is_screened = hint(decisions, Hint::Screened, 0).is_some();
        let mut node =
            Centred { centre, is_screened, rows: read_rows(decisions), ..Centred::default() };
        for (quantity, holds) in decisions.iter().filter_map(Decision::settles) {
            match quantity {
                Quantity::Edge(edge) if edge >= self.instance.weights.edge_count() => return None,
                Quantity::Edge(edge) => node.edges.push((edge, holds)),
                Quantity::Excess(vertex) => node.branch_vertices.push((vertex, holds)),
                _ => {}
            }
        }
        for decision in decisions {
            match *decision {
                Decision::AtLeast(Quantity::Depth(vertex), least @ 1..) => {
                    node.depths.push((vertex, least as usize, layers));
                }
                Decision::AtMost(Quantity::Depth(vertex), most) if most < layers as i64 => {
                    node.depths.push((vertex, 0, most.max(0) as usize));
                }
                Decision::Arcs(ref arcs) => node.arcs = Some(copies(arcs, size, layers)?),
                _ => {}
            }
        }
        let branch_vertices = node.branch_vertices.iter().map(|decided| decided.0);
        let last =
            node.depths.iter().map(|range| range.0).chain(branch_vertices).chain(centre).max()?;
        (last < size).then_some(Node::Centred(node))
    }
}

/// The arcs as `(tail, head)` copies, in the order of their heads.
fn copies(arcs: &[(u32, u32, u32)], size: usize, layers: usize) -> Option<Vec<(u32, u32)>> {
    let mut copies = Vec::with_capacity(arcs.len());
    for &(parent, child, depth) in arcs {
        if parent.max(child) as usize >= size || !(1..=layers).contains(&(depth as usize)) {
            return None;
        }
        copies.push(((depth - 1) * size as u32 + parent, depth * size as u32 + child));
    }
    copies.sort_by_key(|&(_, head)| head);
    Some(copies)
}
