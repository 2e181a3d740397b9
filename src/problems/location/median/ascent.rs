//! The Lagrangian bound.
//!
//! Give each client a price. A site's profit is what the clients who pay less there than their
//! price would save. The sum of the prices, less the profits of the best sites within the budget,
//! is a bound. The prices are improved on a shortlist of sites, and then valued on all of them.

use super::super::instance::Instance;
use super::multipliers::{Iterate, Multipliers};
use super::table::{List, Table, falling};
use crate::solve::{ThreadPool, summed};
use crate::tolerance::rounding_error;

/// A first price lies this part of the way from a client's nearest facility to its second.
const FIRST_MARKUP: f64 = 0.3;
/// The first prices are rough, so they must move fast.
const FIRST_STIFFNESS: f64 = 0.1;
/// No client is less stiff than if its price were this part of a typical one.
const LEAST_SCALE: f64 = 0.5;
/// Beyond this ratio of the mean to the median, a few huge costs decide the objective.
const MAX_SKEW: f64 = 100.0;
/// These many steps cost about as much as the look at all sites that follows them.
const STEPS_PER_CLIMB: usize = 12;
/// With a single sweep for each step, the prices can swing ever wider.
const SWEEPS_PER_STEP: usize = 2;
/// Sites that are far from deserving a share are looked at once in these many steps.
const WAKE_INTERVAL: usize = 2;
/// The shortlist has the sites with a share, these many of the most profitable for each facility ...
const BEST_PER_FACILITY: usize = 3;
/// ... and the best site in reach of these many clients for each facility, so that no district
/// lacks one ...
const CLIENTS_PER_FACILITY: usize = 4;
/// ... and one in these many of all, which costs about as much as the look at all of them does.
const SAMPLE_INTERVAL: usize = 32;
/// These many sites are listed in any case, as leaving some out would save next to nothing.
const FEW_SITES: usize = 32;

#[derive(Default)]
pub(super) struct Ascent {
    pub(super) iterate: Iterate,
    /// A guess at the value of the LP, which no prices can beat.
    pub(super) estimate: f64,
    /// For each client.
    demands: Vec<f64>,
    /// The bound of the best prices.
    pub(super) bound: f64,
    pub(super) work: u64,
    pub(super) multipliers: Multipliers,
    /// For each client, how many sites cost less than its price.
    reaches: Vec<u32>,
    profits: Vec<f64>,
    /// The free sites: those that were chosen, and then the best of the others.
    ranking: Vec<u32>,
    /// The number of shortlists so far, by which each takes other samples.
    turn: usize,
}

/// What the best prices say of the solutions that are better than the incumbent.
pub(super) struct Penalties {
    /// For each vertex, what the bound rises by if it is opened.
    pub(super) opening: Vec<f64>,
    /// Sites that all of them open, or all leave closed.
    pub(super) decisions: Vec<(u32, bool)>,
}

impl Ascent {
    pub(super) fn new(instance: &Instance<'_>) -> Self {
        let demands = instance.clients.iter().map(|&client| instance.demands[client]).collect();
        Self { demands, ..Self::default() }
    }

    /// Starts from a solution, at prices a little above what its clients pay.
    pub(super) fn start(&mut self, table: &Table, sites: &[u32], pool: &ThreadPool) {
        let is_open = table.marks(sites);
        // No client pays more than the solution's value in a better one.
        let most = table.value(sites);
        let price = |list: &List| {
            let mut costs = list.entries().filter(|&(site, _)| is_open[site]).map(|(_, cost)| cost);
            let first = costs.next().unwrap_or(list.fallback);
            let second = costs.next().or(list.costs.last().copied()).unwrap_or(first);
            first + FIRST_MARKUP * (second.min(most) - first).max(0.0)
        };
        let prices: Vec<f64> = table.lists.iter().map(price).collect();
        let least_scale = LEAST_SCALE * typical_distance(&prices, &self.demands);
        let shares = is_open.into_iter().map(f64::from).collect();
        self.iterate =
            Iterate { prices, shares, rent: 0.0, stiffness: FIRST_STIFFNESS, least_scale };
        self.refresh(table, pool);
        let mut profits: Vec<f64> = sites.iter().map(|&site| self.profits[site as usize]).collect();
        self.iterate.rent = *profits.select_nth_unstable_by(sites.len() / 2, f64::total_cmp).1;
    }

    /// The sites that the best prices choose.
    pub(super) fn chosen(&self, table: &Table) -> &[u32] {
        &self.ranking[..table.budget]
    }

    /// The sites on which the last steps were taken.
    pub(super) fn shortlisted(&self) -> &[u32] {
        &self.multipliers.sites
    }

    /// Values the best prices on all sites, as is needed after the table has changed. They are
    /// first put within their clients' costs. The table must not be decided.
    pub(super) fn refresh(&mut self, table: &Table, pool: &ThreadPool) {
        let (clients, prices) = (table.lists.len(), &mut self.iterate.prices);
        self.reaches.resize(clients, 0);
        let piece = clients.div_ceil(pool.size_for(table.size())).max(1);
        let pieces = prices.chunks_mut(piece).zip(self.reaches.chunks_mut(piece));
        self.profits = summed(pool.map(pieces.zip(table.lists.chunks(piece)), |(own, lists)| {
            let mut profits = vec![0.0; table.states.len()];
            for ((price, reach), list) in own.0.iter_mut().zip(own.1).zip(lists) {
                *price = price.clamp(list.least_cost(), list.fallback);
                let (price, mut count) = (*price, 0);
                for (site, cost) in list.entries().take_while(|&(_, cost)| cost < price) {
                    profits[site] += price - cost;
                    count += 1;
                }
                *reach = count;
            }
            profits
        }));
        self.profits.resize(table.states.len(), 0.0);
        self.ranking.clone_from(&table.free);
        self.ranking.select_nth_unstable_by(table.budget, |&a, &b| falling(&self.profits, a, b));
        let total: f64 = prices.iter().sum();
        let profit: f64 = self.chosen(table).iter().map(|&site| self.profits[site as usize]).sum();
        self.work += self.reaches.iter().map(|&reach| 2 * u64::from(reach) + 20).sum::<u64>();
        // No sum has more terms than this, and each term adds at most one rounding error.
        let terms = clients + table.budget + 2;
        self.bound = total - profit - rounding_error(terms) * (total + profit);
    }

    /// Moves the prices on a new shortlist, and values them. The last valuation must have been on this
    /// table.
    pub(super) fn climb(
        &mut self,
        table: &Table,
        pool: &ThreadPool,
        should_stop: impl Fn() -> bool,
    ) {
        let sites = self.likely_sites(table);
        let Self { multipliers, iterate, reaches, demands, work, .. } = self;
        multipliers.load((table, sites), iterate, (reaches, demands), pool);
        for step in (0..STEPS_PER_CLIMB).take_while(|_| !should_stop()) {
            if step % WAKE_INTERVAL == 0 {
                multipliers.wake();
            }
            for _ in 0..SWEEPS_PER_STEP {
                *work += multipliers.sweep(&mut iterate.shares) as u64;
            }
            multipliers.follow(iterate);
        }
        self.estimate = multipliers.estimate(iterate);
        self.refresh(table, pool);
    }

    fn likely_sites(&mut self, table: &Table) -> Vec<u32> {
        self.turn += 1;
        let (profits, shares) = (&self.profits, &self.iterate.shares);
        let best = BEST_PER_FACILITY * table.budget + FEW_SITES;
        if table.free.len() <= best {
            return table.free.clone();
        }
        let mut ranking = self.ranking.clone();
        ranking.select_nth_unstable_by(best, |&a, &b| falling(profits, a, b));
        let mut is_listed = table.marks(&ranking[..best]);
        let stride = (table.lists.len() / (CLIENTS_PER_FACILITY * table.budget)).max(1);
        let clients = table.lists.iter().zip(&self.reaches);
        for (list, &reach) in clients.skip(self.turn % stride).step_by(stride) {
            let near = list.sites.iter().take((reach as usize).max(1));
            if let Some(&site) = near.max_by_key(|&&site| profits[site as usize].to_bits()) {
                is_listed[site as usize] = true;
            }
        }
        let sample = table.free.iter().skip(self.turn % SAMPLE_INTERVAL).step_by(SAMPLE_INTERVAL);
        sample.for_each(|&site| is_listed[site as usize] = true);
        let is_likely = |site: &u32| is_listed[*site as usize] || shares[*site as usize] > 0.0;
        table.free.iter().copied().filter(is_likely).collect()
    }

    /// A solution that opens a site which was not chosen has it in place of the worst one that
    /// was, at best. One that closes a chosen site has the best of the others in its place.
    pub(super) fn penalties(&self, table: &Table, cutoff: f64) -> Penalties {
        let profit = |&site: &u32| self.profits[site as usize];
        let (chosen, others) = self.ranking.split_at(table.budget);
        let (worst_in, best_out) =
            (chosen.iter().map(profit).fold(f64::MAX, f64::min), profit(&others[0]));
        let (mut opening, mut decisions) = (vec![0.0; table.states.len()], Vec::new());
        for site in others {
            opening[*site as usize] = worst_in - profit(site);
        }
        let is_needed = |site: &&u32| self.bound + (profit(site) - best_out) >= cutoff;
        let is_useless = |site: &&u32| self.bound + opening[**site as usize] >= cutoff;
        decisions.extend(chosen.iter().filter(is_needed).map(|&site| (site, true)));
        decisions.extend(others.iter().filter(is_useless).map(|&site| (site, false)));
        Penalties { opening, decisions }
    }
}

/// The scale of the prices for a unit of demand. That is their median, unless a few are huge. The
/// others may then have to rise as far, which from their own scale would take them very long.
fn typical_distance(prices: &[f64], demands: &[f64]) -> f64 {
    let distances = prices.iter().zip(demands).map(|(price, demand)| price / demand);
    let mut distances: Vec<f64> = distances.filter(|&distance| distance > 0.0).collect();
    distances.sort_unstable_by(f64::total_cmp);
    let median = distances.get(distances.len() / 2).copied().unwrap_or(1.0);
    let mean = prices.iter().sum::<f64>() / demands.iter().sum::<f64>();
    if mean > MAX_SKEW * median { mean } else { median }
}
