//! Seeded tables of costs and directed networks, each with its matrix of costs.

use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;
use spanwright::{Direction, Network};

pub(crate) type Random = Xoshiro256PlusPlus;

#[derive(Clone)]
pub(crate) struct Case {
    pub(crate) network: Network,
    /// From each client to each site, infinite where there is no way.
    pub(crate) costs: Vec<Vec<f64>>,
    /// The vertex of the first site.
    pub(crate) first_site: usize,
    pub(crate) demands: Vec<f64>,
    pub(crate) fixed: Vec<usize>,
    pub(crate) sites: Vec<usize>,
    pub(crate) p: usize,
    pub(crate) opening_costs: Vec<f64>,
}

fn cost(random: &mut Random, is_whole: bool) -> f64 {
    if is_whole { f64::from(random.random_range(0..30)) } else { random.random::<f64>().powi(2) }
}

pub(crate) fn table(random: &mut Random) -> Case {
    let (clients, sites) = (random.random_range(1..40), random.random_range(1..11));
    let (share, is_whole) = ([1.0, 0.8, 0.5, 0.35][random.random_range(0..4)], random.random());
    let mut row = |_| {
        let sure = random.random_range(0..sites + usize::from(clients < 5));
        let cell = |site| match site == sure || random.random_bool(share) {
            true => cost(random, is_whole),
            false => f64::INFINITY,
        };
        (0..sites).map(cell).collect::<Vec<_>>()
    };
    let costs: Vec<_> = (0..clients).map(&mut row).collect();
    Case::new(Network::from_costs(&costs).unwrap(), costs, clients, random)
}

pub(crate) fn directed(random: &mut Random) -> Case {
    let (size, is_whole) = (random.random_range(2..12), random.random());
    let arcs: Vec<_> = (0..random.random_range(size - 1..3 * size))
        .map(|_| {
            (random.random_range(0..size), random.random_range(0..size), cost(random, is_whole))
        })
        .collect();
    let direction = [Direction::ToFacility, Direction::FromFacility][random.random_range(0..2)];
    let mut costs = vec![vec![f64::INFINITY; size]; size];
    (0..size).for_each(|vertex| costs[vertex][vertex] = 0.0);
    for &(u, v, length) in &arcs {
        let (client, site) = if direction == Direction::ToFacility { (u, v) } else { (v, u) };
        costs[client][site] = costs[client][site].min(length);
    }
    // Floyd and Warshall's algorithm.
    for (via, from, to) in
        (0..size.pow(3)).map(|at| (at / size / size, at / size % size, at % size))
    {
        costs[from][to] = costs[from][to].min(costs[from][via] + costs[via][to]);
    }
    Case::new(Network::new(size, arcs).unwrap().directed(direction).unwrap(), costs, 0, random)
}

impl Case {
    pub(crate) fn new(
        network: Network,
        costs: Vec<Vec<f64>>,
        first_site: usize,
        random: &mut Random,
    ) -> Self {
        let (count, is_plain) = (costs[0].len(), random.random_bool(0.5));
        let demand = |_| if is_plain { 1.0 } else { f64::from(random.random_range(0..5)) };
        let demands = (0..costs.len()).map(demand).collect();
        let fixed: Vec<_> = (0..count).filter(|_| !is_plain && random.random_bool(0.1)).collect();
        let sites = (0..count).filter(|_| is_plain || random.random_bool(0.85)).collect();
        let p = random.random_range(1..6).max(fixed.len());
        let opening_costs = (0..count).map(|_| cost(random, is_plain)).collect();
        Self { opening_costs, network, costs, first_site, demands, fixed, sites, p }
    }
}
