//! Local search by exchanging one edge of a tree for another.
//!
//! An exchange moves the weights between the two edges by one position. Prefix sums of what such
//! moves cost give the effect of any exchange in constant time. With real numbers those sums may
//! cancel, so an exchange is made only if the exact value of the new tree confirms it. Under side
//! constraints it must also keep them.

use super::instance::{Instance, Subproblem, Tree};
use crate::engine::{Context, Problem};
use crate::graph::Forest;
use crate::solve::{Repair, Tally};

/// A descent ends after about this many steps, which is some hundredths of a second.
const MAX_STEPS: u64 = 10_000_000;
/// A heuristic's repair may take these many steps for each edge that it may use, and each step is
/// this much work.
const REPAIR_STEPS: u64 = 30;
const WORK_PER_STEP: u64 = 10;

/// Exchanges edges while that lowers the objective, or keeps it and lowers the total weight.
/// Returns the tree, which is allowed if `start` is and no worse, and the number of steps taken.
pub(super) fn descend(instance: &Instance, start: Tree) -> (Tree, u64) {
    let mut search = Exchanges::new(instance, start.clone());
    let edge_count = instance.edges.len();
    let mut untried = edge_count;
    for edge in (0..edge_count).cycle() {
        if untried == 0 || search.steps > MAX_STEPS {
            break;
        }
        untried = if search.try_to_add(edge) { edge_count } else { untried - 1 };
    }
    (if instance.allows(&search.tree) { search.tree } else { start }, search.steps)
}

/// Kruskal's tree of these edges, made to meet the side constraints by exchanges among them and
/// then improved. The repair has a limit on its steps and a seed. Also returns all the steps taken.
pub(super) fn repaired(
    instance: &Instance,
    order: &[usize],
    (max_steps, seed): (u64, u64),
    should_stop: impl Fn() -> bool,
) -> (Option<Tree>, u64) {
    let tree = instance.greedy(order.iter().copied().chain(0..instance.edges.len()));
    let (tree, steps) = match &instance.restrictions {
        None => (Some(tree), 0),
        Some(restrictions) => {
            let mut repair = Repair::new(restrictions, |edge| instance.ends(edge), &tree);
            (repair.run(order, max_steps.min(MAX_STEPS), seed, should_stop), repair.steps)
        }
    };
    let (tree, more) = tree.map(|tree| descend(instance, tree)).unzip();
    (tree, steps + more.unwrap_or(0))
}

/// Offers the [`repaired`] tree of these edges to a search under side constraints.
pub(super) fn offer_repaired<'a, N, D>(
    order: &[usize],
    context: &mut Context<'_, Subproblem<'a, N, D>>,
) where
    Subproblem<'a, N, D>: Problem<Solution = Tree>,
{
    let effort = (REPAIR_STEPS * order.len() as u64, context.next_seed());
    let (tree, steps) =
        repaired(context.problem().instance, order, effort, || context.should_stop());
    context.spend(WORK_PER_STEP * steps);
    if let Some(tree) = tree {
        context.offer(tree);
    }
}

struct Exchanges<'a> {
    instance: &'a Instance,
    tree: Tree,
    forest: Forest,
    prefix_sums: PrefixSums,
    tally: Option<Tally<'a>>,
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
        let tally = instance.restrictions.as_ref().map(|own| Tally::new(own, &tree));
        Self { instance, tree, forest, prefix_sums, tally, value, steps }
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
        self.tally.iter_mut().for_each(|tally| tally.count(edge, 1));
        let may_leave =
            |own| self.tally.as_ref().is_none_or(|tally| tally.violation_without(own) == 0.0);
        let good = cycle.iter().map(effect);
        let good =
            good.filter(|&(cost, weight, own)| (cost, weight) < (0.0, 0.0) && may_leave(own));
        let best = good.reduce(|a, b| if b < a { b } else { a });
        self.tally.iter_mut().for_each(|tally| tally.count(edge, -1));
        let Some((_, weight, leaving)) = best else { return false };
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
        if let Some(tally) = &mut self.tally {
            tally.count(edge, 1);
            tally.count(leaving, -1);
        }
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
