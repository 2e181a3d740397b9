//! A tree that hangs from its centre, and the moves that keep it within the depth limit.
//!
//! The tree's shape is made of *positions*, and each holds a vertex. A move gives one or two
//! positions a new parent, with their subtrees, or lets two vertices change places. The second
//! keeps the shape, and so the degrees that a tight limit allows, and it alone moves the centre.

use rand::Rng;
use rand::seq::{IndexedRandom, IteratorRandom};

use super::instance::{IndexedTree, Instance};
use super::shape::Shape;
use super::violations::TreeEdge;

/// A move, in terms of positions.
#[derive(Clone, Copy)]
pub(super) enum Move {
    /// The first hangs from the second.
    Rehang(usize, usize),
    SwapParents(usize, usize),
    SwapVertices(usize, usize),
}

pub(super) struct RootedTree<'a> {
    instance: &'a Instance<'a>,
    /// The central positions. The second, if there is one, has the first as its parent.
    centre: Vec<usize>,
    vertices: Vec<usize>,
    pub(super) positions: Vec<usize>,
    pub(super) parents: Vec<usize>,
    children: Vec<Vec<usize>>,
    /// For each position but the first central one, the edge to its parent.
    pub(super) edges: Vec<TreeEdge>,
    stack: Vec<(usize, usize)>,
    pub(super) work: u64,
}

impl<'a> RootedTree<'a> {
    /// The tree must be within the limit.
    pub(super) fn new(instance: &'a Instance<'a>, tree: &IndexedTree) -> Option<Self> {
        let (size, shape) = (instance.vertex_count(), Shape::new(&tree.ends));
        let (centre, indices) = (instance.limit.centre_of(&shape), instance.indices_of(tree));
        let mut this = Self {
            instance,
            vertices: (0..size).collect(),
            positions: (0..size).collect(),
            parents: (0..size).collect(),
            children: vec![Vec::new(); size],
            edges: vec![TreeEdge::default(); size],
            stack: Vec::new(),
            work: 100 * size as u64,
            centre,
        };
        for (child, back) in shape.graph.breadth_first(this.centre[0], |_| true) {
            let (parent, index) = (back.neighbour, *indices.get(back.edge)?);
            let weight = instance.weights.network.edge(index)?.weight;
            this.parents[child] = parent;
            this.children[parent].push(child);
            this.edges[child] = TreeEdge { parent, child, weight, index };
        }
        Some(this)
    }

    pub(super) fn all_edges(&self) -> impl Iterator<Item = &TreeEdge> {
        self.edges[..self.centre[0]].iter().chain(&self.edges[self.centre[0] + 1..])
    }

    pub(super) fn tree(&self) -> IndexedTree {
        let (ends, indices) = self.all_edges().map(|e| ((e.parent, e.child), e.index)).unzip();
        IndexedTree { ends, indices }
    }

    pub(super) fn random_child(&self, position: usize, random: &mut impl Rng) -> Option<usize> {
        self.children[position].choose(random).copied()
    }

    /// Lists each position whose edge the move changes, with its new edge, which is any of the
    /// parallel ones. Returns false if an edge is missing, or the move would break up the centre.
    pub(super) fn propose(
        &mut self,
        step: Move,
        changes: &mut Vec<(usize, TreeEdge)>,
        random: &mut impl Rng,
    ) -> bool {
        changes.clear();
        let weights = &self.instance.weights;
        let mut join = |position: usize, parent: usize, child: usize| {
            let mut links = weights.links_between(child, parent);
            let is_single = self.instance.shortcuts.lightest_parallel;
            let link = if is_single { links.next() } else { links.choose(random) };
            let edge =
                link.map(|own| TreeEdge { parent, child, weight: own.weight, index: own.index });
            changes.extend(edge.map(|edge| (position, edge)));
            edge.is_some()
        };
        let is_central = |position| self.centre.contains(&position);
        let (vertices, parents) = (&self.vertices, &self.parents);
        let is_possible = match step {
            Move::Rehang(child, parent) => {
                (!is_central(child) || parents[child] == parent)
                    && join(child, vertices[parent], vertices[child])
            }
            Move::SwapParents(a, b) => {
                !is_central(a)
                    && !is_central(b)
                    && parents[a] != parents[b]
                    && join(a, vertices[parents[b]], vertices[a])
                    && join(b, vertices[parents[a]], vertices[b])
            }
            Move::SwapVertices(a, b) => {
                let moves_root =
                    self.instance.limit.root().is_some() && (is_central(a) || is_central(b));
                let vertex = |at: usize| {
                    vertices[if at == a {
                        b
                    } else if at == b {
                        a
                    } else {
                        at
                    }]
                };
                let below = self.children[a].iter().chain(&self.children[b]);
                let mut touched = below.copied().filter(|&at| at != a && at != b).chain([a, b]);
                a != b
                    && !moves_root
                    && touched
                        .all(|at| at == self.centre[0] || join(at, vertex(parents[at]), vertex(at)))
            }
        };
        self.work += 30 + 15 * changes.len() as u64;
        is_possible
    }

    /// Whether the proposed move leaves a tree within the depth limit.
    pub(super) fn fits(&mut self, step: Move) -> bool {
        match step {
            Move::Rehang(child, parent) => {
                self.parents[child] == parent || self.may_hang(child, parent)
            }
            Move::SwapParents(a, b) => {
                self.may_hang(a, self.parents[b]) && self.may_hang(b, self.parents[a])
            }
            Move::SwapVertices(..) => true,
        }
    }

    fn may_hang(&mut self, child: usize, parent: usize) -> bool {
        let (mut above, mut depth) = (parent, 1);
        while !self.centre.contains(&above) {
            if above == child {
                return false;
            }
            above = self.parents[above];
            depth += 1;
        }
        self.stack.clear();
        self.stack.push((child, depth));
        while let Some((position, depth)) = self.stack.pop() {
            self.work += 5;
            if depth > self.instance.limit.depth() {
                return false;
            }
            self.stack.extend(self.children[position].iter().map(|&below| (below, depth + 1)));
        }
        true
    }

    pub(super) fn apply(&mut self, step: Move, changes: &[(usize, TreeEdge)]) {
        if let Move::SwapVertices(a, b) = step {
            self.positions.swap(self.vertices[a], self.vertices[b]);
            self.vertices.swap(a, b);
        }
        for &(position, edge) in changes {
            let (old, new) = (self.parents[position], self.positions[edge.parent]);
            if old != new {
                self.children[old].retain(|&child| child != position);
                self.children[new].push(position);
                self.parents[position] = new;
            }
            self.edges[position] = edge;
        }
    }
}
