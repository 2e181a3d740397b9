//! Every method against brute force, under random mixes of side constraints and with plug-ins.

use std::collections::BTreeMap;

use rand::RngExt;
use spanwright::lp::Row;
use spanwright::plugins::{Branch, Plugins};
use spanwright::problems::diameter::{Method, ShallowTree};
use spanwright::{BoundedDiameter, Hooks, Network, Report, Status};

use crate::brute_force::eccentricities;
use crate::mixes::{self, Mix, constrained};
use crate::support::{Random, on_threads, seeded};
use crate::{assert_same_weight, random_network};

/// A small problem, with every spanning tree that is within its limit.
struct Case {
    seed: u64,
    network: Network,
    root: Option<usize>,
    limit: usize,
    shallow_trees: Vec<Vec<usize>>,
    mix: Mix,
}

impl Case {
    fn new(seed: u64, random: &mut Random) -> Self {
        let network = if seed.is_multiple_of(4) {
            let size = random.random_range(2..7);
            let complete = random_network(random, size, None);
            mixes::with_values(random, complete)
        } else {
            let (size, extra) = (random.random_range(1..11), random.random_range(2..10));
            mixes::network(random, size, extra)
        };
        let root =
            random.random_ratio(1, 3).then(|| random.random_range(0..network.vertex_count()));
        let length = |tree: &Vec<usize>| {
            let reaches = eccentricities(&mixes::edges_of(&network, tree));
            root.map_or_else(|| reaches.iter().copied().max().unwrap(), |root| reaches[root])
        };
        let trees = mixes::all_trees(&network);
        let lengths: Vec<usize> = trees.iter().map(length).collect();
        let limit =
            lengths.iter().min().unwrap() + [0, 0, 1, 1, 1, 2, 2, 3, 99][random.random_range(0..9)];
        let shallow = trees.into_iter().zip(lengths).filter(|own| own.1 <= limit);
        let shallow_trees: Vec<_> = shallow.map(|own| own.0).collect();
        let mix = Mix::random(random, &network, &shallow_trees);
        Self { seed, network, root, limit, shallow_trees, mix }
    }

    fn problem(&self, method: Method) -> BoundedDiameter<'_> {
        let problem = match self.root {
            Some(root) => BoundedDiameter::from_root(&self.network, root, self.limit),
            None => BoundedDiameter::new(&self.network, self.limit),
        };
        constrained!(problem, self.mix).method(method)
    }

    fn weigh(&self, tree: &[usize]) -> f64 {
        mixes::edges_of(&self.network, tree).iter().map(|edge| edge.weight).sum()
    }

    fn lightest(&self, is_allowed: impl Fn(&[usize]) -> bool) -> Option<&Vec<usize>> {
        let allowed = self.shallow_trees.iter().filter(|tree| is_allowed(tree));
        allowed.min_by(|a, b| self.weigh(a).total_cmp(&self.weigh(b)))
    }

    /// Holds a report against the trees that pass, and counts what kind of case it was.
    fn check(
        &self,
        report: &Report<ShallowTree>,
        passes: impl Fn(&[usize]) -> bool,
        seen: &mut Seen,
    ) {
        let is_allowed = |tree: &[usize]| self.mix.allows(&self.network, tree) && passes(tree);
        let context = (self.seed, report.method, &self.mix);
        let mut count = |name: &str| *seen.0.entry(name.into()).or_default() += 1;
        count(report.method);
        report
            .statistics
            .plugins
            .iter()
            .filter(|own| own.calls > 0)
            .for_each(|own| count(&format!("call {}", own.name)));
        if report.statistics.plugins.iter().any(|own| own.name == "lp" && own.effect < own.calls) {
            count("branched on an LP");
        }
        let Some(optimum) = self.lightest(is_allowed).map(|tree| self.weigh(tree)) else {
            assert_eq!(report.status, Status::Infeasible, "{context:?}");
            return count(if report.statistics.nodes > 0 {
                "searched in vain"
            } else {
                "screened"
            });
        };
        assert_eq!(report.status, Status::Optimal, "{context:?}");
        let mut tree = report.solution.as_ref().unwrap().edge_indices.clone();
        tree.sort_unstable();
        assert!(self.shallow_trees.contains(&tree) && is_allowed(&tree), "{context:?}");
        assert_same_weight(&self.network, self.weigh(&tree), optimum, context);
        assert_same_weight(&self.network, report.objective.unwrap(), optimum, context);
        assert_eq!(report.statistics.rejected_solutions, 0, "{context:?}");
        if optimum > self.weigh(self.lightest(|_| true).unwrap()) + 1e-9 {
            count("changed");
        }
    }
}

#[derive(Debug, Default)]
struct Seen(BTreeMap<String, usize>);

impl Seen {
    fn assert_at_least(&self, least: &[(&str, usize)]) {
        for &(name, least) in least {
            assert!(self.0.get(name).is_some_and(|&count| count >= least), "{name}: {self:?}");
        }
    }
}

fn equals_brute_force(method: Method, seeds: std::ops::Range<u64>) -> Seen {
    let mut seen = Seen::default();
    for seed in seeds {
        let case = Case::new(seed, &mut seeded(seed));
        let report = case.problem(method).solve(&on_threads([1, 1, 2][seed as usize % 3]));
        case.check(&report.unwrap(), |_| true, &mut seen);
    }
    seen
}

#[test]
fn mixes_by_the_default_method() {
    let seen = equals_brute_force(Method::Auto, 0..1500);
    seen.assert_at_least(&[
        ("changed", 250),
        ("screened", 40),
        ("paths", 100),
        ("call kruskal", 5),
        ("layered", 100),
        ("stars", 1),
    ]);
}

#[test]
fn mixes_by_the_layered_graph() {
    let seen = equals_brute_force(Method::Layered, 2000..3500);
    seen.assert_at_least(&[
        ("changed", 250),
        ("searched in vain", 40),
        ("call lp", 100),
        ("branched on an LP", 15),
        ("call degree-subset", 3),
    ]);
}

#[test]
fn mixes_by_kruskals_bound() {
    let seen = equals_brute_force(Method::Kruskal, 4000..4800);
    seen.assert_at_least(&[
        ("changed", 130),
        ("searched in vain", 40),
        ("call fewest-children", 150),
    ]);
}

#[test]
fn mixes_by_the_compact_model() {
    let seen = equals_brute_force(Method::Mtz, 5000..5500);
    seen.assert_at_least(&[("changed", 80), ("searched in vain", 10), ("call reliability", 40)]);
}

#[test]
fn mixes_by_the_rows_of_paths() {
    let seen = equals_brute_force(Method::Paths, 8000..8800);
    seen.assert_at_least(&[("changed", 130), ("searched in vain", 40), ("call reliability", 60)]);
}

/// A row with coefficients of both signs that some tree within the limit just meets.
fn random_row(case: &Case, random: &mut Random) -> Row {
    let count = case.network.edge_count();
    let values: Vec<f64> = (0..count).map(|_| f64::from(random.random_range(-3..8))).collect();
    let tree = &case.shallow_trees[random.random_range(0..case.shallow_trees.len())];
    let total = tree.iter().map(|&edge| values[edge]).sum();
    let row = if random.random_ratio(1, 5) { Row::equal } else { Row::at_most };
    row(values.into_iter().enumerate(), total)
}

fn indicator(case: &Case, tree: &[usize]) -> Vec<f64> {
    (0..case.network.edge_count()).map(|edge| f64::from(tree.contains(&edge))).collect()
}

#[test]
fn lazy_rows_and_a_branching_rule_keep_the_optimum() {
    let mut seen = Seen::default();
    for seed in 6000..6800 {
        let random = &mut seeded(seed);
        let mut case = Case::new(seed, random);
        if random.random() {
            case.mix = Mix::default();
        }
        let rows: Vec<Row> =
            (0..random.random_range(1..3)).map(|_| random_row(&case, random)).collect();
        let passes =
            |tree: &[usize]| rows.iter().all(|row| row.violation(&indicator(&case, tree)) <= 0.0);
        let lazy = rows.clone();
        let mut plugins = Plugins::new().lazy("rows", move |_| Ok(lazy.clone()));
        if random.random() {
            plugins = plugins.branching("first-fractional", |node| {
                let is_fractional = |value: &f64| (0.01..0.99).contains(value);
                Ok(node.values().iter().position(is_fractional).map(Branch::Variable))
            });
        }
        if let Some(best) =
            case.lightest(|tree| case.mix.allows(&case.network, tree) && passes(tree))
        {
            plugins = plugins.known_optimum(indicator(&case, best));
        }
        let method =
            [Method::Auto, Method::Paths, Method::Layered, Method::Mtz][random.random_range(0..4)];
        let settings = on_threads(1 + seed as usize % 2);
        let report = case.problem(method).solve_with(&settings, Hooks::new().plugins(plugins));
        case.check(
            &report.unwrap_or_else(|error| panic!("seed {seed}: {error}")),
            passes,
            &mut seen,
        );
    }
    seen.assert_at_least(&[
        ("changed", 150),
        ("searched in vain", 20),
        ("call first-fractional", 30),
    ]);
}
