//! What brute force says of a tree problem under side constraints and plug-ins, and the comparison
//! of a report with that.

use rand::RngExt;
use rand::seq::IndexedRandom;
use spanwright::lp::Row;
use spanwright::plugins::{Branch, Plugins};
use spanwright::{Hooks, Network, Report, Status};

use crate::mixes::Mix;
use crate::support::Random;

/// The names of the plug-ins of [`Oracle::helpers`].
pub(crate) const HELPERS: [&str; 5] =
    ["own-cuts", "own-split", "own-tree", "own-bound", "own-order"];

/// How many cases had an optimum that the constraints changed, had no tree, and took a search.
#[derive(Debug, Default)]
pub(crate) struct Tally {
    pub(crate) changed: usize,
    pub(crate) infeasible: usize,
    pub(crate) searched: usize,
}

pub(crate) struct Oracle {
    seed: u64,
    /// The allowed trees with their values, the best first.
    pub(crate) allowed: Vec<(f64, Vec<usize>)>,
    unconstrained: f64,
}

fn variables(network: &Network, tree: &[usize]) -> Vec<f64> {
    (0..network.edge_count()).map(|edge| f64::from(tree.contains(&edge))).collect()
}

pub(crate) fn agrees(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-8 * a.abs().max(b.abs()) + 1e-12
}

/// One or two rows with small coefficients of both signs, which some tree meets or just misses.
pub(crate) fn random_rows(
    random: &mut Random,
    network: &Network,
    trees: &[Vec<usize>],
) -> Vec<Row> {
    let row = |_| {
        let terms: Vec<_> =
            (0..network.edge_count()).map(|e| (e, f64::from(random.random_range(-2..4)))).collect();
        let total = |tree: &Vec<usize>| tree.iter().map(|&edge| terms[edge].1).sum::<f64>();
        let [some, other] = [(); 2].map(|()| total(trees.choose(random).unwrap()));
        match random.random_range(0..6) {
            0 => Row::equal(terms, some),
            1 => Row::at_least(terms, some.max(other) + 1.0),
            _ => Row::at_most(terms, some.min(other)),
        }
    };
    (0..1 + trees.len() % 2).map(row).collect()
}

impl Oracle {
    pub(crate) fn new(
        seed: u64,
        trees: &[Vec<usize>],
        value: impl Fn(&[usize]) -> f64,
        allows: impl Fn(&[usize]) -> bool,
    ) -> Self {
        let mut all: Vec<_> = trees.iter().map(|tree| (value(tree), tree.clone())).collect();
        all.sort_by(|a, b| a.0.total_cmp(&b.0));
        let unconstrained = all[0].0;
        all.retain(|(_, tree)| allows(tree));
        Self { seed, allowed: all, unconstrained }
    }

    pub(crate) fn with_rows(
        seed: u64,
        network: &Network,
        trees: &[Vec<usize>],
        value: impl Fn(&[usize]) -> f64,
        (mix, rows): (&Mix, &[Row]),
    ) -> Self {
        Self::new(seed, trees, value, |tree| {
            let point = variables(network, tree);
            mix.allows(network, tree) && rows.iter().all(|row| row.violation(&point) <= 0.0)
        })
    }

    /// Hooks that hold these rows back as lazy ones, and may follow an optimum.
    pub(crate) fn hooks<S>(&self, network: &Network, lazy: &[Row], follows: bool) -> Hooks<'_, S> {
        let (mut plugins, rows) = (Plugins::new(), lazy.to_vec());
        if !rows.is_empty() {
            plugins = plugins.lazy("held-back", move |_| Ok(rows.clone()));
        }
        if let Some((_, best)) = self.allowed.first().filter(|_| follows) {
            plugins = plugins.known_optimum(variables(network, best));
        }
        Hooks::new().plugins(plugins)
    }

    /// Hooks with one of the plug-ins that leave the optimum as it is. Each checks that it sees a
    /// point with as many edges as a tree has.
    pub(crate) fn helpers<S>(&self, network: &Network, random: &mut Random) -> Hooks<'_, S> {
        let (count, size) = (network.edge_count(), (network.vertex_count() - 1) as f64);
        let check = move |values: &[f64]| {
            assert!(values.len() == count && (values.iter().sum::<f64>() - size).abs() < 1e-3);
        };
        let best = self.allowed.first().map(|(value, tree)| (*value, variables(network, tree)));
        let (kind, plugins) = (random.random_range(0..HELPERS.len()), Plugins::new());
        let (name, allowed) = (HELPERS[kind], self.allowed.clone());
        Hooks::new().plugins(match kind {
            // No allowed tree lies further in the point's own direction than the furthest does.
            0 => plugins.cuts(name, move |point| {
                check(point.values());
                let is_used = |edge: &usize| point.values()[*edge] > 0.4;
                let shared =
                    allowed.iter().map(|own| own.1.iter().copied().filter(is_used).count());
                let terms = (0..count).filter(is_used).map(|edge| (edge, 1.0));
                Ok(vec![Row::at_most(terms, shared.max().unwrap_or(0) as f64)])
            }),
            1 => plugins.branching(name, move |node| {
                check(node.values());
                let edge = node.values().iter().position(|value| (0.01..0.99).contains(value));
                let sides = |edge| [0.0, 1.0].map(|side| vec![Row::equal([(edge, 1.0)], side)]);
                Ok(edge.map(|edge| Branch::Children(sides(edge).into())))
            }),
            2 => plugins.heuristic(name, move |point| {
                check(point.values());
                Ok(best.clone().map(|(_, tree)| tree))
            }),
            3 => plugins.bound(name, move |node| {
                check(node.values());
                Ok(best.as_ref().map(|&(value, _)| value - 1e-10 * value.abs()))
            }),
            _ => plugins.node_order(name, |node| Ok(-node.bound)),
        })
    }

    /// Asserts that a report, whose tree has these edges, is right.
    pub(crate) fn judge<S>(&self, report: &Report<S>, tree: Option<&[usize]>, tally: &mut Tally) {
        let seed = self.seed;
        tally.searched += usize::from(report.statistics.nodes > 0);
        assert_eq!(report.statistics.rejected_solutions, 0, "seed {seed}");
        let Some(&(optimum, _)) = self.allowed.first() else {
            tally.infeasible += 1;
            return assert_eq!(report.status, Status::Infeasible, "seed {seed}");
        };
        assert_eq!(report.status, Status::Optimal, "seed {seed}");
        let mut tree = tree.unwrap().to_vec();
        tree.sort_unstable();
        let found = self.allowed.iter().find(|(_, own)| *own == tree);
        let value = found.unwrap_or_else(|| panic!("seed {seed}: {tree:?} is not allowed")).0;
        for value in [value, report.objective.unwrap()] {
            assert!(agrees(value, optimum), "seed {seed}: {value} for {optimum}");
        }
        tally.changed += usize::from(!agrees(optimum, self.unconstrained));
    }
}
