//! Bozkaya and Tansel's experiment: how often does each family hold an optimal tree?

use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

use super::super::super::placement::LocationRun;
use super::super::problem::Center;
use super::family::TreeFamily;
use super::search::TreeSearch;
use crate::graph::{components, pairs};
use crate::{Hooks, Network, Report, Result, Settings, Status};

/// In the densest instances one root can have billions of shortest-path trees. The paper's Table 2
/// shows under a thousand a root, and a step here tries one more choice of a parent.
const STEPS_PER_ROOT: u64 = 2000;

/// One of the paper's two sets of instances.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Set {
    /// Lengths up to 5, and demands up to 3.
    Narrow,
    /// Both up to 20.
    Wide,
}

/// One instance, by the levels of the paper's factors.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Case {
    pub(crate) set: Set,
    pub(crate) vertices: usize,
    /// The percentage of the pairs that are edges.
    pub(crate) density: usize,
    /// `p` is about this many quarters of the vertices.
    pub(crate) quarters: usize,
    pub(crate) is_weighted: bool,
    /// The cases that differ only in `p` and in being weighted share it, and so their network.
    pub(crate) seed: u64,
}

/// For each family, by how many percent its best tree misses the optimum.
#[derive(Clone, Debug)]
pub(crate) struct Gaps(Vec<(TreeFamily, f64)>);

impl Gaps {
    pub(crate) fn of(&self, family: TreeFamily) -> Option<f64> {
        self.0.iter().find(|(own, _)| *own == family).map(|&(_, gap)| gap)
    }
}

impl Case {
    /// The 72 combinations of the factors, `repeats` times each.
    pub(crate) fn all(set: Set, repeats: usize, seed: u64) -> Vec<Self> {
        let (mut random, mut cases) = (Xoshiro256PlusPlus::seed_from_u64(seed), Vec::new());
        for _ in 0..repeats {
            for (vertices, density) in
                [10, 20, 30, 40].into_iter().flat_map(|n| [(n, 25), (n, 50), (n, 75)])
            {
                let seed = random.random();
                for (quarters, is_weighted) in (1..=3).flat_map(|p| [(p, true), (p, false)]) {
                    cases.push(Self { set, vertices, density, quarters, is_weighted, seed });
                }
            }
        }
        cases
    }

    fn network(&self) -> Result<(Network, Vec<f64>)> {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(self.seed);
        let (longest, heaviest) = if self.set == Set::Narrow { (5, 3) } else { (20, 20) };
        let mut ends: Vec<_> = pairs(self.vertices).collect();
        let count = ends.len() * self.density / 100;
        loop {
            ends.shuffle(&mut random);
            if components(self.vertices, ends[..count].iter().copied()).len() == 1 {
                break;
            }
        }
        let mut draw = |most: u32| f64::from(random.random_range(1..=most));
        let network =
            Network::new(self.vertices, ends[..count].iter().map(|&(u, v)| (u, v, draw(longest))))?;
        let heaviest = if self.is_weighted { heaviest } else { 1 };
        Ok((network, (0..self.vertices).map(|_| draw(heaviest)).collect()))
    }

    /// Solves the instance, and then searches each family. None if it is cancelled.
    pub(crate) fn run(&self, settings: &Settings) -> Result<Option<Gaps>> {
        use TreeFamily::*;
        let (network, demands) = self.network()?;
        let share = self.quarters * self.vertices;
        let p = if self.quarters == 3 { share.div_ceil(4) } else { share / 4 };
        let problem = Center::new(&network, p).demands(demands);
        let settings = &Settings { threads: Some(1), seed: self.seed, ..settings.clone() };
        let Report { status: Status::Optimal, objective: Some(optimum), .. } =
            problem.solve(settings)?
        else {
            return Ok(None);
        };
        let instance = &problem.instance();
        let mut gaps = Gaps(Vec::new());
        let families = [Segments, Intersections, Random, SegmentsAllTies, IntersectionsAllTies];
        for family in families.into_iter().take(if self.set == Set::Narrow { 5 } else { 2 }) {
            let mut run = LocationRun::start(settings, family.name(), Hooks::new());
            let mut search = TreeSearch::new(instance, optimum)?;
            search.max_steps = STEPS_PER_ROOT;
            search.explore(family, &mut run);
            if run.stopped_by.is_some() && !search.has_reached_goal() {
                return Ok(None);
            }
            let gap = if search.has_reached_goal() {
                0.0
            } else {
                100.0 * (search.radius / optimum - 1.0)
            };
            gaps.0.push((family, gap));
        }
        for (both, first, second) in
            [(Both, Segments, Intersections), (BothAllTies, SegmentsAllTies, IntersectionsAllTies)]
        {
            gaps.0.extend(gaps.of(first).zip(gaps.of(second)).map(|(a, b)| (both, a.min(b))));
        }
        Ok(Some(gaps))
    }
}
