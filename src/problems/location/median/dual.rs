//! The Lagrangian dual of the assignment rows (Narula, Ogbu and Samuelsson, 1977), and
//! reduced-cost fixing from it.
//!
//! With a multiplier `λ_i` for each client, a site's profit and the bound are
//!
//! ```text
//! π_j = Σ_i max(0, λ_i - c_ij),   L(λ) = Σ_i λ_i - the sum of the p largest π_j.
//! ```
//!
//! An opening cost is subtracted from its site's profit, and only positive profits then count.
//!
//! The multipliers are improved on a core, a short list of promising sites, and `L` is then
//! evaluated on all sites.

use super::augmented::{AugmentedLagrangian, Iterate};
use super::groups::Groups;
use super::table::{List, Table, falling};
use crate::solve::{ThreadPool, summed};
use crate::tolerance::rounding_error;

/// A first multiplier lies this part of the way from a client's nearest facility to its second.
const FIRST_MARKUP: f64 = 0.3;
/// With fewer clients for each facility than this, all facilities start at one profit instead.
const FEW_CLIENTS_EACH: usize = 3;
/// The first multipliers are rough, so they must move fast.
const FIRST_PENALTY: f64 = 0.1;
/// No client's penalty is less than if its multiplier were this fraction of a typical one.
pub(super) const LEAST_SCALE: f64 = 0.5;
/// Beyond this ratio of the mean to the median, a few huge costs decide the objective.
const MAX_SKEW: f64 = 100.0;
/// These many steps cost about as much as the look at all sites that follows them.
pub(super) const STEPS_PER_BATCH: usize = 12;
/// With a single sweep for each step, the multipliers can swing ever wider.
pub(super) const SWEEPS_PER_STEP: usize = 2;
/// Sites that are far from opening are looked at once in these many steps.
pub(super) const ACTIVATION_INTERVAL: usize = 2;
/// The core has the sites with a positive value, these many of the most profitable for each
/// facility ...
const BEST_PER_FACILITY: usize = 3;
/// ... and the best site in reach of these many clients for each facility, so that no region
/// lacks one ...
const CLIENTS_PER_FACILITY: usize = 4;
/// ... and one in these many of all, which costs about as much as the look at all of them does.
const SAMPLE_INTERVAL: usize = 32;
/// These many sites are listed in any case, as leaving some out would save next to nothing.
const FEW_SITES: usize = 32;

#[derive(Default)]
pub(super) struct LagrangianDual {
    pub(super) iterate: Iterate,
    /// A guess at the value of the LP, which no multipliers can beat.
    pub(super) estimate: f64,
    /// For each client.
    demands: Vec<f64>,
    /// The bound of the best multipliers.
    pub(super) bound: f64,
    pub(super) work: u64,
    pub(super) augmented: AugmentedLagrangian,
    /// For each client, how many sites cost less than its multiplier.
    reaches: Vec<u32>,
    profits: Vec<f64>,
    /// The free sites: those that were chosen, and then the best of the others.
    ranking: Vec<u32>,
    /// How many were chosen.
    chosen_count: usize,
    /// The number of cores so far, by which each takes other samples.
    turn: usize,
}

/// Reduced-cost fixing: what the multipliers say of the solutions that beat the incumbent.
pub(super) struct Fixings {
    /// For each vertex, what the bound rises by if it is opened.
    pub(super) opening: Vec<f64>,
    /// Sites that all of them open, or all leave closed.
    pub(super) decisions: Vec<(u32, bool)>,
}

impl LagrangianDual {
    pub(super) fn new(groups: &Groups) -> Self {
        Self { demands: groups.demands.clone(), ..Self::default() }
    }

    /// Starts from a solution, at multipliers a little above what its clients pay.
    pub(super) fn start(&mut self, table: &Table, sites: &[u32], pool: &ThreadPool) {
        let is_open = table.marks(sites);
        // No client pays more than the solution's value in a better one.
        let most = table.value(sites);
        let multipliers: Vec<f64> = match table.opening_costs {
            Some(_) => cost_shares(table, &is_open, most),
            None if table.lists.len() < FEW_CLIENTS_EACH * sites.len() => {
                equal_profits(table, &is_open, most)
            }
            None => table.lists.iter().map(|list| first_multiplier(list, &is_open, most)).collect(),
        };
        let least_scale = LEAST_SCALE * typical_distance(&multipliers, &self.demands);
        let site_values = is_open.into_iter().map(f64::from).collect();
        self.iterate = Iterate {
            multipliers,
            site_values,
            cardinality_multiplier: 0.0,
            penalty: FIRST_PENALTY,
            least_scale,
        };
        self.refresh(table, pool);
        if table.opening_costs.is_some() {
            return;
        }
        let mut profits: Vec<f64> = sites.iter().map(|&site| self.profits[site as usize]).collect();
        self.iterate.cardinality_multiplier =
            *profits.select_nth_unstable_by(sites.len() / 2, f64::total_cmp).1;
    }

    /// The sites that the best multipliers choose.
    pub(super) fn chosen(&self) -> &[u32] {
        &self.ranking[..self.chosen_count]
    }

    /// The sites on which the last steps were taken.
    pub(super) fn core(&self) -> &[u32] {
        &self.augmented.sites
    }

    /// Evaluates `L` on all sites, as is needed after the table has changed. They are
    /// first put within their clients' costs. The table must not be decided.
    pub(super) fn refresh(&mut self, table: &Table, pool: &ThreadPool) {
        let (clients, multipliers) = (table.lists.len(), &mut self.iterate.multipliers);
        self.reaches.resize(clients, 0);
        let piece = clients.div_ceil(pool.size_for(table.size())).max(1);
        let pieces = multipliers.chunks_mut(piece).zip(self.reaches.chunks_mut(piece));
        self.profits = summed(pool.map(pieces.zip(table.lists.chunks(piece)), |(own, lists)| {
            let mut profits = vec![0.0; table.states.len()];
            for ((multiplier, reach), list) in own.0.iter_mut().zip(own.1).zip(lists) {
                *multiplier = multiplier.clamp(list.least_cost(), list.fallback);
                let (multiplier, mut count) = (*multiplier, 0);
                for (site, cost) in list.entries().take_while(|&(_, cost)| cost < multiplier) {
                    profits[site] += multiplier - cost;
                    count += 1;
                }
                *reach = count;
            }
            profits
        }));
        self.profits.resize(table.states.len(), 0.0);
        let total = multipliers.iter().sum::<f64>() + table.committed;
        self.choose(table);
        let profit: f64 = self.chosen().iter().map(|&site| self.profits[site as usize]).sum();
        self.work += self.reaches.iter().map(|&reach| 2 * u64::from(reach) + 20).sum::<u64>();
        // No sum has more terms than this, and each term adds at most one rounding error.
        let paying = if table.opening_costs.is_some() { table.open.len() } else { 0 };
        let terms = clients + self.chosen_count + paying + 2;
        self.bound = total - profit - rounding_error(terms) * (total + profit);
    }

    /// Takes the opening costs off the profits, and chooses the sites that minimise the Lagrangian.
    fn choose(&mut self, table: &Table) {
        self.chosen_count = table.budget;
        if let Some(costs) = &table.opening_costs {
            // The difference may cancel, so each profit is first raised by its rounding error.
            let margin = 1.0 + rounding_error(table.lists.len() + 2);
            for &site in &table.free {
                let profit = &mut self.profits[site as usize];
                *profit = *profit * margin - costs[site as usize];
            }
            let gainful = table.free.iter().filter(|&&site| self.profits[site as usize] > 0.0);
            self.chosen_count = gainful.count().min(table.budget);
        }
        self.ranking.clone_from(&table.free);
        if self.chosen_count < self.ranking.len() {
            let order = |&a: &u32, &b: &u32| falling(&self.profits, a, b);
            self.ranking.select_nth_unstable_by(self.chosen_count, order);
        }
    }

    /// Moves the multipliers on a new core, and evaluates `L`. The last evaluation must have been
    /// on this table.
    pub(super) fn ascend(
        &mut self,
        table: &Table,
        pool: &ThreadPool,
        should_stop: impl Fn() -> bool,
    ) {
        let sites = self.core_sites(table);
        let Self { augmented, iterate, reaches, demands, work, .. } = self;
        augmented.load((table, sites), iterate, (reaches, demands), pool);
        for step in (0..STEPS_PER_BATCH).take_while(|_| !should_stop()) {
            if step % ACTIVATION_INTERVAL == 0 {
                augmented.activate_all();
            }
            for _ in 0..SWEEPS_PER_STEP {
                *work += augmented.sweep(&mut iterate.site_values) as u64;
            }
            augmented.update_multipliers(iterate);
        }
        self.estimate = augmented.estimate(iterate) + table.committed;
        self.refresh(table, pool);
    }

    fn core_sites(&mut self, table: &Table) -> Vec<u32> {
        self.turn += 1;
        let (profits, site_values) = (&self.profits, &self.iterate.site_values);
        let facilities = table.facility_count(site_values).max(1);
        let best = BEST_PER_FACILITY * facilities + FEW_SITES;
        if table.free.len() <= best {
            return table.free.clone();
        }
        let mut ranking = self.ranking.clone();
        ranking.select_nth_unstable_by(best, |&a, &b| falling(profits, a, b));
        let mut is_listed = table.marks(&ranking[..best]);
        let stride = (table.lists.len() / (CLIENTS_PER_FACILITY * facilities)).max(1);
        let clients = table.lists.iter().zip(&self.reaches);
        for (list, &reach) in clients.skip(self.turn % stride).step_by(stride) {
            let near = list.sites.iter().take((reach as usize).max(1));
            if let Some(&site) =
                near.max_by(|&&a, &&b| profits[a as usize].total_cmp(&profits[b as usize]))
            {
                is_listed[site as usize] = true;
            }
        }
        let sample = table.free.iter().skip(self.turn % SAMPLE_INTERVAL).step_by(SAMPLE_INTERVAL);
        sample.for_each(|&site| is_listed[site as usize] = true);
        let is_likely = |site: &u32| is_listed[*site as usize] || site_values[*site as usize] > 0.0;
        table.free.iter().copied().filter(is_likely).collect()
    }

    /// A solution that opens a site which was not chosen has it in place of the worst one that
    /// was, at best. One that closes a chosen site has the best of the others in its place.
    /// With opening costs a place may also be empty, at a profit of 0.
    pub(super) fn fixings(&self, table: &Table, cutoff: f64) -> Fixings {
        let profit = |&site: &u32| self.profits[site as usize];
        let (chosen, others) = self.ranking.split_at(self.chosen_count);
        let is_full = chosen.len() == table.budget;
        let worst_in =
            if is_full { chosen.iter().map(profit).fold(f64::MAX, f64::min) } else { 0.0 };
        let best_out = others.first().map_or(0.0, profit).max(0.0);
        let (mut opening, mut decisions) = (vec![0.0; table.states.len()], Vec::new());
        for site in others {
            opening[*site as usize] = worst_in - profit(site);
        }
        let is_needed = |site: &&u32| self.bound + (profit(site) - best_out) >= cutoff;
        let is_useless = |site: &&u32| self.bound + opening[**site as usize] >= cutoff;
        decisions.extend(chosen.iter().filter(is_needed).map(|&site| (site, true)));
        decisions.extend(others.iter().filter(is_useless).map(|&site| (site, false)));
        Fixings { opening, decisions }
    }
}

/// The scale of the multipliers for a unit of demand. That is their median, unless a few are huge.
/// The others may then have to rise as far, which from their own scale would take them very long.
pub(super) fn typical_distance(multipliers: &[f64], demands: &[f64]) -> f64 {
    let distances = multipliers.iter().zip(demands).map(|(multiplier, demand)| multiplier / demand);
    let mut distances: Vec<f64> = distances.filter(|&distance| distance > 0.0).collect();
    distances.sort_unstable_by(f64::total_cmp);
    let median = distances.get(distances.len() / 2).copied().unwrap_or(1.0);
    let mean = multipliers.iter().sum::<f64>() / demands.iter().sum::<f64>();
    if mean > MAX_SKEW * median { mean } else { median }
}

/// A client's costs at its two nearest open sites, the second counted up to `most`.
fn two_costs(list: &List, is_open: &[bool], most: f64) -> (f64, f64) {
    let mut costs = list.entries().filter(|&(site, _)| is_open[site]).map(|(_, cost)| cost);
    let first = costs.next().unwrap_or(list.fallback);
    let second = costs.next().or(list.costs.last().copied()).unwrap_or(first);
    (first, second.min(most).max(first))
}

/// A value between those two costs.
fn first_multiplier(list: &List, is_open: &[bool], most: f64) -> f64 {
    let (first, second) = two_costs(list, is_open, most);
    first + FIRST_MARKUP * (second - first)
}

/// Values between those two costs at which each facility's profit is the least that one is worth.
fn equal_profits(table: &Table, is_open: &[bool], most: f64) -> Vec<f64> {
    let served = |list: &List| (list.server(is_open).0, two_costs(list, is_open, most));
    let clients: Vec<_> = table.lists.iter().map(served).collect();
    let mut losses = vec![0.0; is_open.len()];
    for &(server, (first, second)) in &clients {
        server.into_iter().for_each(|site| losses[site] += second - first);
    }
    let least = losses.iter().copied().filter(|&loss| loss > 0.0).fold(f64::MAX, f64::min);
    let markup = |server: Option<usize>| server.map_or(0.0, |site| (least / losses[site]).min(1.0));
    clients
        .into_iter()
        .map(|(own, (first, second))| first + markup(own) * (second - first))
        .collect()
}

/// What each client pays in a solution of the value `most`, with an equal share of the opening
/// cost of its facility.
fn cost_shares(table: &Table, is_open: &[bool], most: f64) -> Vec<f64> {
    let servers: Vec<_> = table.lists.iter().map(|list| list.server(is_open)).collect();
    let mut served = vec![0.0; is_open.len()];
    servers.iter().filter_map(|server| server.0).for_each(|site| served[site] += 1.0);
    let share = |site: usize| table.opening_cost(site as u32) / served[site];
    servers.into_iter().map(|(site, paid)| paid.min(most) + site.map_or(0.0, share)).collect()
}
