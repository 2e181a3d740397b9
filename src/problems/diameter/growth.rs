//! A construction that puts feasibility before weight: a breadth-first tree in which each vertex
//! takes as many children as its degree allows. In a complete graph with one degree limit, it is
//! within the depth limit whenever any tree is.

use super::eccentricity::eccentricities;
use super::instance::{Instance, Limit, Tree};
use super::weights::Neighbour;
use crate::graph::Adjacency;

struct Growth<'a> {
    instance: &'a Instance<'a>,
    required: Adjacency,
    /// For each vertex, the most required edges on a path from it.
    reaches: Vec<usize>,
    /// `usize::MAX` outside the tree.
    depths: Vec<usize>,
    degrees: Vec<usize>,
    /// Whether required edges join a vertex to the tree.
    is_claimed: Vec<bool>,
    /// The vertices in the order in which they have joined.
    order: Vec<usize>,
    tree: Tree,
}

/// A tree within the limit around the root, or else around `first`. It may break the rules. None
/// if it is stuck or stopped.
pub(super) fn grow(
    instance: &Instance,
    first: usize,
    should_stop: impl Fn() -> bool,
) -> Option<Tree> {
    let (size, limit, rules) = (instance.vertex_count(), instance.limit, instance.rules);
    let required = instance.required_forest();
    let mut growth = Growth {
        instance,
        reaches: eccentricities(&required, Limit::Diameter(0)),
        required,
        depths: vec![usize::MAX; size],
        degrees: vec![0; size],
        is_claimed: vec![false; size],
        order: Vec::new(),
        tree: Tree::new(),
    };
    let first = limit.root().unwrap_or(first);
    growth.depths[first] = 0;
    growth.order.push(first);
    growth.claim(first);
    if limit.has_central_edge() {
        let required = growth.required.at(first).iter().map(|at| at.neighbour);
        let second = required.max_by_key(|&other| growth.required.degree(other));
        let second = second.or_else(|| Some(growth.best_children(first, 1, 0).first()?.0))?;
        growth.attach(first, second, 0);
        growth.claim(second);
    }
    let mut branch_vertices = rules.max_branch_vertices.unwrap_or(size);
    // The second pass ignores the degrees, for the vertices that the first has left out.
    for is_strict in [true, false] {
        let mut done = 0;
        while let Some(&parent) = growth.order.get(done).filter(|_| growth.order.len() < size) {
            done += 1;
            let most = rules.degree_limit(parent).min(if branch_vertices > 0 { size } else { 2 });
            growth.fill(parent, if is_strict { most } else { size });
            branch_vertices =
                branch_vertices.saturating_sub(usize::from(growth.degrees[parent] > 2));
            if should_stop() {
                return None;
            }
        }
    }
    (growth.order.len() == size).then_some(growth.tree)
}

impl Growth<'_> {
    fn attach(&mut self, parent: usize, child: usize, depth: usize) {
        self.depths[child] = depth;
        self.degrees[parent] += 1;
        self.degrees[child] += 1;
        self.order.push(child);
        self.tree.push((parent, child));
    }

    /// Gives a vertex its required children, and then others until it has this degree.
    fn fill(&mut self, parent: usize, degree: usize) {
        let depth = self.depths[parent] + 1;
        if depth > self.instance.limit.depth() {
            return;
        }
        for place in 0..self.required.degree(parent) {
            let child = self.required.at(parent)[place].neighbour;
            if self.depths[child] == usize::MAX {
                self.attach(parent, child, depth);
            }
        }
        let room = degree.saturating_sub(self.degrees[parent]);
        for (child, _) in self.best_children(parent, room, depth) {
            if !self.is_claimed[child] {
                self.attach(parent, child, depth);
                self.claim(child);
            }
        }
    }

    /// The outside vertices that fit at this depth with their required edges: first those with
    /// such edges or a high degree limit, and then the nearest.
    fn best_children(&self, parent: usize, count: usize, depth: usize) -> Vec<Neighbour> {
        let Instance { weights, limit, rules, .. } = self.instance;
        let fits = |child: usize| {
            self.depths[child] == usize::MAX
                && !self.is_claimed[child]
                && self.required.degree(child) < rules.degree_limit(child)
                && depth + self.reaches[child] <= limit.depth()
        };
        let urgency = |child: usize| (self.reaches[child] > 0, rules.degree_limit(child));
        let order = |a: &Neighbour, b: &Neighbour| {
            urgency(b.0).cmp(&urgency(a.0)).then(a.1.total_cmp(&b.1))
        };
        let mut children = Vec::from_iter(weights.around_if(parent, fits));
        if count < children.len() {
            children.select_nth_unstable_by(count, order);
            children.truncate(count);
        }
        children.sort_unstable_by(order);
        children
    }

    /// Keeps the vertices that required edges join to this one from hanging by another edge.
    fn claim(&mut self, vertex: usize) {
        let mut stack = vec![vertex];
        while let Some(vertex) = stack.pop() {
            if !std::mem::replace(&mut self.is_claimed[vertex], true) {
                stack.extend(self.required.at(vertex).iter().map(|at| at.neighbour));
            }
        }
    }
}
