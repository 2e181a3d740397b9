//! Sound plug-ins of every kind for any problem, made from the list of its solutions.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use rand::RngExt;
use rand::seq::IndexedRandom;
use spanwright::engine::Statistics;
use spanwright::plugins::{Branch, Cut, Node, Plugins, Point, Row, gomory_cuts};
use spanwright::{Report, Status};

use crate::support::{Random, seeded};

/// The variables of a solution, and its value.
pub(crate) type Valued = (Vec<f64>, f64);

/// The names of the plug-ins beside `lazy`.
pub(crate) const KINDS: [&str; 8] =
    ["global", "local", "tableau", "on-variables", "on-rows", "guess", "enumeration", "shuffle"];

pub(crate) struct Kit {
    lazy: Vec<Row>,
    /// Those that meet the lazy rows.
    solutions: Vec<Valued>,
    /// The size of the largest value.
    scale: f64,
}

impl Kit {
    /// With these many lazy rows. Each cuts off the best solution that the earlier ones leave,
    /// unless it is the same for all.
    pub(crate) fn new(random: &mut Random, mut solutions: Vec<Valued>, rows: usize) -> Arc<Self> {
        let scale = solutions.iter().map(|own| own.1.abs()).fold(0.0, f64::max);
        let mut lazy = Vec::new();
        solutions.sort_by(|a, b| a.1.total_cmp(&b.1));
        while let Some((best, _)) = solutions.first().filter(|_| lazy.len() < rows) {
            let terms = (0..best.len()).map(|v| (v, f64::from(random.random_range(-2..8))));
            let sum = Row::at_most(terms, 0.0);
            let side = sum.activity(best) - f64::from(random.random_range(1..4));
            let row = Row::at_most(sum.terms().to_vec(), side);
            solutions.retain(|(values, _)| row.violation(values) <= 0.0);
            lazy.push(row);
        }
        Arc::new(Self { lazy, solutions, scale })
    }

    pub(crate) fn optimum(&self) -> Option<&Valued> {
        self.solutions.first()
    }

    /// The lazy rows, and the plug-ins of these [`KINDS`].
    pub(crate) fn plugins(self: &Arc<Self>, kinds: &[&str]) -> Plugins {
        let mut plugins = Plugins::new();
        if !self.lazy.is_empty() {
            let rows = self.lazy.clone();
            plugins = plugins.lazy("lazy", move |_| Ok(rows.clone()));
        }
        kinds.iter().fold(plugins, |plugins, &name| {
            let kit = self.clone();
            match name {
                "global" => plugins.cuts(name, move |at| Ok(tight_rows(at, kit.solutions.iter()))),
                "local" => plugins.cuts(name, move |at| {
                    Ok(tight_rows(at, kit.within(at)).into_iter().map(Cut::local).collect())
                }),
                "tableau" => plugins.cuts(name, gomory_cuts),
                "on-variables" => plugins.branching(name, by_strong_branching),
                "on-rows" => plugins.branching(name, |node| Ok(by_a_sum(node))),
                "guess" => plugins.heuristic(name, move |at| Ok(kit.guess(at))),
                "enumeration" => plugins.bound(name, move |node| {
                    let least = kit.within(node).next().map_or(f64::INFINITY, |own| own.1);
                    Ok(random_at(node).random_bool(0.5).then_some(least - 1e-11 * kit.scale))
                }),
                _ => plugins.node_order(name, |node| Ok((node.bound.to_bits() % 101) as f64)),
            }
        })
    }

    /// The solutions of the node that are better than the incumbent, the best first.
    fn within(&self, point: &Point<'_>) -> impl Iterator<Item = &Valued> {
        let (ranges, cutoff) = (point.ranges(), point.cutoff());
        let rows: Vec<Row> = point.branching_rows().cloned().collect();
        self.solutions.iter().filter(move |(values, value)| {
            *value < cutoff
                && values.iter().zip(&ranges).all(|(x, (low, high))| (low..=high).contains(&x))
                && rows.iter().all(|row| row.violation(values) <= 0.0)
        })
    }

    /// A solution, or the rounded point, which seldom is one.
    fn guess(&self, point: &Point<'_>) -> Option<Vec<f64>> {
        let random = &mut random_at(point);
        if random.random_bool(0.3) {
            return Some(point.values().iter().map(|value| value.round()).collect());
        }
        self.solutions.choose(random).map(|own| own.0.clone())
    }

    #[track_caller]
    pub(crate) fn assert_solved<S>(&self, report: &Report<S>, case: &str) {
        let Some((_, optimum)) = self.optimum() else {
            return assert_eq!(report.status, Status::Infeasible, "{case}");
        };
        assert_eq!(report.status, Status::Optimal, "{case}");
        let found = report.objective.unwrap();
        assert!((found - optimum).abs() <= 1e-8 * self.scale, "{case}: {found}, not {optimum}");
    }
}

/// The same numbers for the same point, whichever worker is at it.
fn random_at(point: &Point<'_>) -> Random {
    let mut hasher = DefaultHasher::new();
    point.values().iter().for_each(|value| value.to_bits().hash(&mut hasher));
    seeded(hasher.finish())
}

/// Rows in a few random directions, as tight as these solutions allow.
fn tight_rows<'s>(point: &Point<'_>, solutions: impl Iterator<Item = &'s Valued>) -> Vec<Row> {
    let (random, solutions) = (&mut random_at(point), Vec::from_iter(solutions));
    let row = |_| {
        let terms = (0..point.values().len()).map(|v| (v, f64::from(random.random_range(-1..=1))));
        let sum = Row::at_most(terms, 0.0);
        let sums = solutions.iter().map(|own| sum.activity(&own.0));
        match (sums.clone().reduce(f64::min), sums.reduce(f64::max)) {
            (Some(least), Some(most)) => Row::between(sum.terms().to_vec(), least, most),
            _ => Row::at_least([], 1.0),
        }
    };
    (0..3).map(row).collect()
}

fn by_strong_branching(node: &mut Node<'_>) -> spanwright::plugins::Outcome<Option<Branch>> {
    let mut best = (f64::NEG_INFINITY, None);
    for variable in node.candidates().into_iter().take(2) {
        let [down, up] = node.strong_branch(variable, 20)?;
        if down.min(up) > best.0 {
            best = (down.min(up), Some(Branch::Variable(variable)));
        }
    }
    Ok(best.1.filter(|_| random_at(node).random_bool(0.8)))
}

/// Splits on a sum of variables that is fractional, into two children or three.
fn by_a_sum(node: &Node<'_>) -> Option<Branch> {
    let random = &mut random_at(node);
    let terms = (0..node.values().len()).map(|v| (v, f64::from(random.random_range(-1..=1))));
    let terms = Row::at_most(terms, 0.0).terms().to_vec();
    let sum: f64 = terms.iter().map(|&(v, sign)| sign * node.values()[v]).sum();
    let (down, up) = (Row::at_most(terms.clone(), sum.floor()), Row::at_least(terms, sum.ceil()));
    let one = [(node.candidates()[0], 1.0)];
    let below = node.values()[one[0].0].floor();
    let children = match random.random_bool(0.5) {
        true => vec![vec![down], vec![up]],
        false => vec![
            vec![up.clone(), Row::at_most(one, below)],
            vec![down],
            vec![Row::at_least(one, below + 1.0), up],
        ],
    };
    ((sum - sum.round()).abs() > 0.01).then_some(Branch::Children(children))
}

/// The calls and the effect of the plug-in of this name.
pub(crate) fn record(statistics: &Statistics, name: &str) -> (u64, u64) {
    let own = statistics.plugins.iter().filter(|record| record.name == name);
    own.fold((0, 0), |(calls, effect), record| (calls + record.calls, effect + record.effect))
}
