//! The oracles, the bound, the closed sites and the lists, against distances that are all known.

use rand::RngExt;

use super::super::super::instance::Instance;
use super::super::super::service::Service;
use super::super::Median;
use super::super::payments::{own_limit, payment_limits};
use super::lists::warm_start;
use super::master::Master;
use super::oracle::Accuracy;
use super::tiles::WIDTH;
use crate::engine::Limits;
use crate::graph::testing::{Random, seeded};
use crate::solve::{Facility, ThreadPool};
use crate::{Direction, Metric, Network, Settings, Status};

const METRICS: [Metric; 6] = {
    use Metric::*;
    [Euclidean, Rounded, Floor, Ceiling, GreatCircle, TsplibAtt]
};

/// Points under each metric, some at one place, or a ring with chords, directed or not.
fn network(random: &mut Random, size: usize) -> Network {
    let kind = random.random_range(0..METRICS.len() + 4);
    if let Some(&metric) = METRICS.get(kind) {
        let step = [0.37, 1.0, 2.9][random.random_range(0..3)];
        let mut coordinate = || step * f64::from(random.random_range(0..30));
        return Network::from_points((0..size).map(|_| [coordinate(), coordinate()]), metric)
            .unwrap();
    }
    let edge = |at: usize| {
        let (u, hop) = (at % size, if at < size { 1 } else { size - random.random_range(2..6) });
        (u, (u + hop) % size, 0.1 * f64::from(random.random_range(0..40)))
    };
    let network = Network::new(size, (0..size + size / 2).map(edge)).unwrap();
    if kind % 2 == 0 { network } else { network.directed(Direction::ToFacility).unwrap() }
}

/// Half of the problems have demands, some of them 0, a third a fixed facility, and a third sites.
fn problem<'n>(random: &mut Random, network: &'n Network, p: usize) -> Median<'n> {
    let (size, fixed) = (network.vertex_count(), random.random_range(0..3) / 2);
    let mut median = Median::new(network, p + fixed).fixed(0..fixed);
    if random.random_bool(0.5) {
        median = median.demands((0..size).map(|_| 0.7 * f64::from(random.random_range(0..5))));
    }
    if random.random_bool(0.3) { median.sites((1..size).step_by(2)) } else { median }
}

/// All that brute force needs.
struct Case<'c> {
    instance: &'c Instance<'c>,
    free: Vec<u32>,
    /// For each vertex as a site, what each vertex pays there.
    costs: Vec<Vec<f64>>,
}

impl<'c> Case<'c> {
    fn new(instance: &'c Instance<'c>) -> Self {
        let vertices = 0..instance.vertex_count();
        let column = |site: usize| {
            let service = Service::new(instance, [Facility::Vertex(site)]);
            vertices.clone().map(|client| service.cost(client)).collect()
        };
        let free = instance.free_sites().into_iter().map(|site| site as u32).collect();
        Self { instance, free, costs: vertices.clone().map(column).collect() }
    }

    fn master(&self, pool: &'c ThreadPool) -> Master<'c> {
        let sites = (&self.free[..], &self.free[..self.instance.budget]);
        Master::new((self.instance, 1e9), sites, pool, Limits::start(&Settings::default())).unwrap()
    }

    fn paid(&self, client: usize, sites: &[u32]) -> f64 {
        sites.iter().map(|&site| self.costs[site as usize][client]).fold(f64::INFINITY, f64::min)
    }

    /// Every choice of sites with its value, the best first.
    fn solutions(&self) -> Vec<(f64, Vec<u32>)> {
        let mut choices = vec![Vec::new()];
        for _ in 0..self.instance.budget {
            let longer = |sites: &Vec<u32>| {
                let later = self.free.iter().filter(|&site| sites.last() < Some(site));
                later.map(|&site| [&sites[..], &[site]].concat()).collect::<Vec<_>>()
            };
            choices = choices.iter().flat_map(longer).collect();
        }
        let value = |own: &[u32]| self.instance.clients.iter().map(|&v| self.paid(v, own)).sum();
        let mut solutions: Vec<(f64, _)> =
            choices.into_iter().map(|own| (value(&own), own)).collect();
        solutions.sort_by(|a, b| a.0.total_cmp(&b.0));
        solutions
    }
}

#[test]
fn the_oracles_list_every_cost_below_a_limit_and_underrate_no_profit() {
    let (pool, mut overrated, mut listed) = (ThreadPool::new(1), 0, 0);
    for seed in 0..60 {
        let random = &mut seeded(seed);
        let network = network(random, 250);
        let instance =
            Instance::new(&network, &problem(random, &network, 2).model.facilities, false);
        let case = Case::new(&instance);
        let Master { mut oracle, free, limits, unit, .. } = case.master(&pool);
        let factors: Vec<f64> = (0..250).map(|_| random.random_range(0.0..2.5)).collect();
        let blocks = oracle.blocks();
        let (clients, mut ends) = (blocks.clients.clone(), blocks.gather(|v| unit * factors[v]));
        let pairs = ends.as_flattened_mut().iter_mut().zip(blocks.ceilings.as_flattened());
        pairs.for_each(|(end, &ceiling)| *end = end.min(ceiling));
        oracle.set_limits(&ends);
        let entries = |site: u32| {
            let costs = clients.iter().map(|&client| case.costs[site as usize][client as usize]);
            costs
                .enumerate()
                .filter(|&(at, cost)| cost < ends.as_flattened()[at])
                .collect::<Vec<_>>()
        };
        oracle.columns(&free, &limits, &mut |site, tiles| {
            let all = tiles.iter().flat_map(|own| (WIDTH * own.block as usize..).zip(own.costs));
            let near: Vec<_> = all.filter(|&(at, cost)| cost < ends.as_flattened()[at]).collect();
            assert_eq!(near, entries(site), "seed {seed}");
            listed += 1;
            true
        });
        let (accuracy, mut bounds) = (Accuracy { level: 0.0, tolerance: f64::MAX }, Vec::new());
        oracle.profits(&free, accuracy, &limits, &mut bounds);
        assert_eq!(bounds.len(), free.len());
        for (&site, bound) in free.iter().zip(bounds) {
            let profit: f64 =
                entries(site).iter().map(|&(at, c)| ends.as_flattened()[at] - c).sum();
            assert!(bound >= profit * (1.0 - 1e-13), "seed {seed}");
            overrated += usize::from(bound > profit * (1.0 + 1e-6));
        }
    }
    assert!(listed > 10_000 && overrated > 2000, "{listed} {overrated}");
}

#[test]
fn every_solution_below_the_cutoff_keeps_its_sites_and_is_not_overrated_by_the_lists() {
    let (pool, mut closed, mut tightened) = (ThreadPool::new(1), 0, 0);
    for seed in 0..150 {
        let random = &mut seeded(seed);
        let (network, p) = (network(random, 36), 1 + seed as usize % 3);
        let instance =
            Instance::new(&network, &problem(random, &network, p).model.facilities, false);
        let case = Case::new(&instance);
        let (solutions, mut master) = (case.solutions(), case.master(&pool));
        let cutoff = solutions[0].0 * random.random_range(1.0001..1.2);
        for _ in 0..1 + seed % 5 {
            master.restock(&[]).unwrap();
            master.ascend();
            master.price(cutoff).unwrap();
        }
        assert!(master.bound <= solutions[0].0, "seed {seed}");
        let gap = cutoff - master.bound;
        let start = warm_start(&mut master, gap).unwrap();
        let mut multipliers = vec![0.0; 36];
        instance
            .clients
            .iter()
            .zip(&start.iterate.multipliers)
            .for_each(|(&v, &own)| multipliers[v] = own);
        let payments = payment_limits(&instance, &multipliers, gap, &pool, &master.limits);
        for (_, sites) in solutions.iter().take_while(|own| own.0 < cutoff) {
            assert!(sites.iter().all(|site| start.free.contains(site)), "seed {seed}");
            let is_open: Vec<bool> = (0..36).map(|site| sites.contains(&site)).collect();
            for (&client, list) in instance.clients.iter().zip(&start.lists) {
                let paid = case.paid(client, sites);
                assert!(paid < payments[client] && list.server(&is_open).1 <= paid, "seed {seed}");
            }
        }
        closed += case.free.len() - start.free.len();
        let is_tighter = |&&v: &&usize| payments[v] < 0.9 * own_limit(multipliers[v], gap);
        tightened += instance.clients.iter().filter(is_tighter).count();
    }
    assert!(closed > 1000 && tightened > 500, "{closed} {tightened}");
}

#[test]
fn the_optimum_is_that_of_brute_force() {
    let mut closed = 0;
    for seed in 0..100 {
        let random = &mut seeded(seed);
        let network = network(random, 36);
        let median = problem(random, &network, 1 + seed as usize % 3);
        let instance = Instance::new(&network, &median.model.facilities, false);
        let optimum = Case::new(&instance).solutions()[0].0;
        let report = median.solve(&Settings { seed, ..Settings::default() }).unwrap();
        assert_eq!(report.status, Status::Optimal, "seed {seed}");
        assert!((report.objective.unwrap() - optimum).abs() <= 1e-9 * optimum, "seed {seed}");
        let records = report.statistics.plugins.iter().filter(|own| own.name == "columns");
        closed += records.map(|own| own.effect).sum::<u64>();
    }
    assert!(closed > 1500, "{closed}");
}
