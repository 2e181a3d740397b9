//! A spanning tree of a kernel's groups, held as parent pointers, in which edges can be exchanged.

use super::kernel::{Kernel, Tree};

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Vertex {
    parent: u32,
    parent_edge: u32,
    /// The last climb that came by.
    mark: u32,
}

/// The edge at `place` among the outside ones enters, from `end` to `other_end`. The edge above
/// `top` leaves, where `top` is `end` or lies above it on the cycle.
#[derive(Clone, Copy)]
pub(super) struct Exchange {
    pub(super) place: usize,
    pub(super) end: usize,
    pub(super) other_end: usize,
    pub(super) top: usize,
}

pub(super) struct RootedTree {
    vertices: Vec<Vertex>,
    climbs: u32,
    /// The edges between groups that are not in the tree.
    pub(super) outside: Vec<usize>,
}

impl RootedTree {
    /// `tree` has every anchor. It is rooted at the largest group, which keeps the climbs short.
    pub(super) fn new(kernel: &Kernel, tree: &[usize]) -> Self {
        let is_in_tree = kernel.membership(tree);
        let (groups, graph) = (&kernel.groups, &kernel.groups.graph);
        let root = (0..groups.count()).max_by_key(|&vertex| graph.degree(vertex)).unwrap_or(0);
        let mut vertices =
            vec![Vertex { parent: NONE, parent_edge: NONE, mark: 0 }; groups.count()];
        for (vertex, back) in graph.breadth_first(root, |edge| is_in_tree[edge]) {
            vertices[vertex] =
                Vertex { parent: back.neighbour as u32, parent_edge: back.edge as u32, mark: 0 };
        }
        Self {
            vertices,
            climbs: 0,
            outside: (0..is_in_tree.len())
                .filter(|&edge| !is_in_tree[edge] && groups.joins_two(&kernel.links[edge]))
                .collect(),
        }
    }

    pub(super) fn edges(&self) -> Tree {
        let edges = self.vertices.iter().map(|vertex| vertex.parent_edge);
        edges.filter(|&edge| edge != NONE).map(|edge| edge as usize).collect()
    }

    /// The parent of a vertex that is not the root, and the edge to it.
    pub(super) fn above(&self, vertex: usize) -> (usize, usize) {
        (self.vertices[vertex].parent as usize, self.vertices[vertex].parent_edge as usize)
    }

    /// The lowest common ancestor of two vertices. Both climb in step, so the work is in proportion
    /// to their distance and not to their depth.
    pub(super) fn common_ancestor(&mut self, u: usize, v: usize) -> usize {
        self.climbs = self.climbs.wrapping_add(1);
        if self.climbs == 0 {
            self.vertices.iter_mut().for_each(|vertex| vertex.mark = 0);
            self.climbs = 1;
        }
        let (mut climber, mut other) = (u as u32, v as u32);
        loop {
            if let Some(vertex) = self.vertices.get_mut(climber as usize) {
                if std::mem::replace(&mut vertex.mark, self.climbs) == self.climbs {
                    return climber as usize;
                }
                climber = vertex.parent;
            }
            std::mem::swap(&mut climber, &mut other);
        }
    }

    /// Returns the inverse exchange.
    pub(super) fn exchange(
        &mut self,
        Exchange { place, end, other_end, top }: Exchange,
    ) -> Exchange {
        let inverse = Exchange { place, end: top, other_end: self.above(top).0, top: end };
        let (mut current, mut parent, mut edge) =
            (end as u32, other_end as u32, self.outside[place] as u32);
        loop {
            let vertex = &mut self.vertices[current as usize];
            let next = std::mem::replace(&mut vertex.parent, parent);
            edge = std::mem::replace(&mut vertex.parent_edge, edge);
            if current as usize == top {
                break;
            }
            (parent, current) = (current, next);
        }
        self.outside[place] = edge as usize;
        inverse
    }
}
