//! Local search by exchanging one edge of a tree for another.
//!
//! An exchange moves the weights between the two edges by one position. Prefix sums of what such
//! moves cost give the effect of any exchange in constant time. With real numbers those sums may
//! cancel, so an exchange is made only if the exact value of the new tree confirms it.

use super::instance::{Instance, Tree};
use crate::graph::Forest;

/// A descent ends after about this many steps, which is some hundredths of a second.
const MAX_STEPS: u64 = 10_000_000;

/// Exchanges edges while that lowers the objective, or keeps it and lowers the total weight.
/// Returns the tree, which is no worse, and the number of steps taken.
pub(super) fn descend(instance: &Instance, start: Tree) -> (Tree, u64) {
    let mut search = Exchanges::new(instance, start);
    let edge_count = instance.edges.len();
    let mut untried = edge_count;
    for edge in (0..edge_count).cycle() {
        if untried == 0 || search.steps > MAX_STEPS {
            break;
        }
        untried = if search.try_to_add(edge) { edge_count } else { untried - 1 };
    }
    (search.tree, search.steps)
}

struct Exchanges<'a> {
    instance: &'a Instance,
    tree: Tree,
    forest: Forest,
    prefix_sums: PrefixSums,
    value: f64,
    steps: u64,
}

impl<'a> Exchanges<'a> {
    fn new(instance: &'a Instance, tree: Tree) -> Self {
        let mut forest = Forest::new(instance.vertex_count);
        tree.iter().for_each(|&edge| forest.link(edge, instance.ends(edge)));
        let mut prefix_sums = PrefixSums {
            positions: vec![0; instance.edges.len()],
            shifts: vec![[0.0; 2]; tree.len()],
        };
        prefix_sums.refresh(instance, &tree);
        let (value, steps) = (instance.value(&tree), tree.len() as u64);
        Self { instance, tree, forest, prefix_sums, value, steps }
    }

    /// Makes the best exchange that brings in `edge`, if any is good.
    fn try_to_add(&mut self, edge: usize) -> bool {
        let weights = &self.instance.weights;
        let Err(below) = self.tree.binary_search(&edge) else { return false };
        let cycle = self.forest.path(self.instance.ends(edge)).unwrap_or_default();
        self.steps += cycle.len() as u64;
        let effect = |&leaving: &usize| {
            let change = self.prefix_sums.change(self.instance, &self.tree, (edge, below), leaving);
            (change, weights[edge] - weights[leaving], leaving)
        };
        let good =
            cycle.iter().map(effect).filter(|&(cost, weight, _)| (cost, weight) < (0.0, 0.0));
        let Some((_, weight, leaving)) = good.reduce(|a, b| if b < a { b } else { a }) else {
            return false;
        };
        let mut tree = self.tree.clone();
        tree.insert(below, edge);
        tree.retain(|&kept| kept != leaving);
        let value = self.instance.value(&tree);
        if (value, weight) >= (self.value, 0.0) {
            self.steps += tree.len() as u64;
            return false;
        }
        self.forest.cut(leaving, self.instance.ends(leaving));
        self.forest.link(edge, self.instance.ends(edge));
        self.tree = tree;
        self.value = value;
        self.prefix_sums.refresh(self.instance, &self.tree);
        self.steps += self.tree.len() as u64;
        true
    }
}

/// What it takes to evaluate an exchange in constant time.
struct PrefixSums {
    /// The position of each edge that is in the tree.
    positions: Vec<u32>,
    /// At `i`: the cost of moving the weights of the positions `0..i` up by one, and that of moving
    /// those of `1..=i` down by one.
    shifts: Vec<[f64; 2]>,
}

impl PrefixSums {
    fn refresh(&mut self, instance: &Instance, tree: &[usize]) {
        let Instance { weights, coefficients, .. } = instance;
        for (position, &edge) in tree.iter().enumerate() {
            self.positions[edge] = position as u32;
            if let Some(before) = position.checked_sub(1) {
                let [up, down] = self.shifts[before];
                let rise = weights[edge] - weights[tree[before]];
                self.shifts[position] =
                    [up - coefficients[position] * rise, down + coefficients[before] * rise];
            }
        }
    }

    /// The change of the objective if `entering`, which has `below` tree edges before it, takes the
    /// place of `leaving`.
    fn change(
        &self,
        instance: &Instance,
        tree: &[usize],
        (entering, below): (usize, usize),
        leaving: usize,
    ) -> f64 {
        let Instance { weights, coefficients, .. } = instance;
        let freed = self.positions[leaving] as usize;
        let (taken, shifts) = if leaving > entering {
            (below, self.shifts[freed][0] - self.shifts[below][0])
        } else {
            (below - 1, self.shifts[below - 1][1] - self.shifts[freed][1])
        };
        shifts + coefficients[taken] * (weights[entering] - weights[tree[taken]])
    }
}
