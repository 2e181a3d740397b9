//! A spanning tree that can be rerooted and rewired in logarithmic amortised time: Sleator and
//! Tarjan's link-cut tree. Each path of the tree is a splay tree, ordered from the root downward.

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Node {
    children: [u32; 2],
    /// The parent in the splay tree; at its top, the tree vertex that the path hangs from.
    above: u32,
    /// The order below this node is yet to be reversed.
    is_flipped: bool,
}

pub(crate) struct LinkCutTree {
    nodes: Vec<Node>,
    chain: Vec<u32>,
}

impl LinkCutTree {
    /// From the `(vertex, parent)` pairs of a rooted tree.
    pub(crate) fn new(
        vertex_count: usize,
        parents: impl IntoIterator<Item = (usize, usize)>,
    ) -> Self {
        let lone = Node { children: [NONE; 2], above: NONE, is_flipped: false };
        let mut nodes = vec![lone; vertex_count];
        parents.into_iter().for_each(|(vertex, parent)| nodes[vertex].above = parent as u32);
        Self { nodes, chain: Vec::new() }
    }

    /// The neighbour of `vertex` on its path to `target`, which must be another vertex.
    pub(crate) fn step_towards(&mut self, vertex: usize, target: usize) -> usize {
        self.expose(target as u32);
        self.nodes[target].is_flipped ^= true;
        self.expose(vertex as u32);
        let mut before = self.nodes[vertex].children[0];
        loop {
            self.push_flip(before);
            match self.nodes[before as usize].children[1] {
                NONE => break,
                later => before = later,
            }
        }
        self.splay(before);
        before as usize
    }

    /// Right after `step_towards(vertex, target)` gave `step`: replaces the edge from `vertex` to
    /// `step` by one from `vertex` to `target`.
    pub(crate) fn rewire(&mut self, vertex: usize, step: usize, target: usize) {
        // The exposed path ends in `vertex`, so that is all that follows `step`.
        self.nodes[step].children[1] = NONE;
        self.nodes[vertex].above = target as u32;
    }

    /// Makes the path from the root to `vertex` one splay tree, with `vertex` on top.
    fn expose(&mut self, vertex: u32) {
        let (mut below, mut current) = (NONE, vertex);
        while current != NONE {
            self.splay(current);
            self.nodes[current as usize].children[1] = below;
            (below, current) = (current, self.nodes[current as usize].above);
        }
        self.splay(vertex);
    }

    /// The parent in the splay tree, and which of its children `node` is.
    fn splay_parent(&self, node: u32) -> Option<(u32, usize)> {
        let above = self.nodes[node as usize].above;
        let children = self.nodes.get(above as usize)?.children;
        (children[0] == node || children[1] == node)
            .then_some((above, usize::from(children[1] == node)))
    }

    fn push_flip(&mut self, node: u32) {
        let own = &mut self.nodes[node as usize];
        if std::mem::take(&mut own.is_flipped) {
            own.children.reverse();
            for child in own.children.into_iter().filter(|&child| child != NONE) {
                self.nodes[child as usize].is_flipped ^= true;
            }
        }
    }

    fn splay(&mut self, node: u32) {
        let mut top = node;
        while let Some((parent, _)) = self.splay_parent(top) {
            self.chain.push(top);
            top = parent;
        }
        self.push_flip(top);
        while let Some(next) = self.chain.pop() {
            self.push_flip(next);
        }
        while let Some((parent, side)) = self.splay_parent(node) {
            if let Some((_, parent_side)) = self.splay_parent(parent) {
                self.rotate(if side == parent_side { parent } else { node });
            }
            self.rotate(node);
        }
    }

    fn rotate(&mut self, node: u32) {
        let Some((parent, side)) = self.splay_parent(node) else { return };
        if let Some((grandparent, parent_side)) = self.splay_parent(parent) {
            self.nodes[grandparent as usize].children[parent_side] = node;
        }
        let inner = std::mem::replace(&mut self.nodes[node as usize].children[1 - side], parent);
        self.nodes[parent as usize].children[side] = inner;
        if inner != NONE {
            self.nodes[inner as usize].above = parent;
        }
        self.nodes[node as usize].above =
            std::mem::replace(&mut self.nodes[parent as usize].above, node);
    }
}

#[cfg(test)]
mod tests {
    use rand::rngs::Xoshiro256PlusPlus;
    use rand::{RngExt, SeedableRng};

    use super::super::Adjacency;
    use super::*;

    #[test]
    fn steps_follow_the_tree_through_any_rewiring() {
        for seed in 0..100 {
            let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
            let size = random.random_range(2..30);
            let mut ends: Vec<_> = (1..size).map(|v| (v, random.random_range(0..v))).collect();
            let mut tree = LinkCutTree::new(size, ends.iter().copied());
            for _ in 0..100 {
                let target = random.random_range(0..size);
                let reached =
                    Adjacency::new(size, ends.iter().copied()).breadth_first(target, |_| true);
                let (vertex, back) = reached[random.random_range(0..size - 1)];
                assert_eq!(tree.step_towards(vertex, target), back.neighbour);
                if random.random() {
                    tree.rewire(vertex, back.neighbour, target);
                    ends[back.edge] = (vertex, target);
                }
            }
        }
    }
}
