//! The work at the root: list each client's near sites, find good solutions, raise the bound, and
//! keep only what a better solution could use.

use super::super::instance::Instance;
use super::ascent::Ascent;
use super::lagrangian::{Relaxed, Swaps};
use super::table::{List, State, Table};
use crate::Result;
use crate::engine::{Context, Role};
use crate::graph::PathSearch;

/// The lists hold at most these many entries, about a gigabyte. Shorter lists weaken the bound.
const MAX_ENTRIES: usize = 80_000_000;
const BYTES_PER_ENTRY: usize = 12;

/// A list starts with the sites of these many facilities' districts, which most clients never pass.
const FIRST_LENGTH: f64 = 2.0;
/// A first price lies this part of the way from a client's nearest facility to its second.
const FIRST_MARKUP: f64 = 0.3;
/// The first prices are rough and the gap is wide, so the first step is cautious.
const FIRST_STEP: f64 = 0.05;
/// Longer lists let prices rise again, and the step must be long enough for that.
const STEP_AFTER_GROWTH: f64 = 0.02;
/// Lists grow, sites are closed and local search runs once in these many steps.
const STEPS_PER_BATCH: usize = 25;
/// The root ends when these many batches together ...
const STALL_BATCHES: usize = 3;
/// After this many batches with as little gain, the root ends whatever the length of its steps.
const CRAWL_BATCHES: usize = 50;
/// ... have closed less than this part of the gap ...
const STALL: f64 = 0.02;
/// ... with a step shorter than this, so that its length is not to blame.
const SETTLED_STEP: f64 = 0.05;

/// What is left for the search.
pub(super) struct Kernel {
    pub(super) table: Table,
    pub(super) prices: Vec<f64>,
    /// For each client, how fast its price moves.
    pub(super) paces: Vec<f64>,
}

pub(super) struct Root<'r> {
    instance: &'r Instance<'r>,
    table: Table,
    /// For each client, the most that it can pay in a solution that is worth looking at.
    ceilings: Vec<f64>,
    search: PathSearch,
    /// How many more entries there is memory for.
    room: usize,
    ascent: Ascent,
    swaps: Swaps,
}

impl<'r> Root<'r> {
    pub(super) fn run(
        problem: &'r Relaxed<'r>,
        context: &mut Context<'_, Relaxed<'_>>,
    ) -> Result<Rooted> {
        let instance = problem.instance;
        let mut states = vec![State::Closed; instance.vertex_count()];
        (0..states.len())
            .filter(|&v| instance.is_site[v])
            .for_each(|site| states[site] = State::Free);
        instance.fixed.iter().for_each(|&vertex| states[vertex] = State::Closed);
        let free =
            (0..states.len() as u32).filter(|&site| states[site as usize] == State::Free).collect();
        let lists = vec![List::default(); instance.clients.len()];
        let limits = context.limits();
        // Half of the memory stays for the search.
        let fits = |&room: &usize| limits.has_room_for((2 * BYTES_PER_ENTRY * room) as u64);
        let room = std::iter::successors(Some(MAX_ENTRIES), |room| (*room > 0).then_some(room / 2))
            .find(fits);
        let mut root = Self {
            instance,
            table: Table { lists, states, free, open: Vec::new(), budget: instance.budget },
            ceilings: problem.ceilings.clone(),
            search: PathSearch::new(instance.vertex_count()),
            room: room.unwrap_or(0),
            ascent: Ascent::default(),
            swaps: Swaps::default(),
        };
        root.reduce(context)
    }

    /// Lists up to `count` sites for a client, as far as the cost `limit`.
    fn list(&mut self, index: usize, limit: f64, count: usize) {
        let (instance, states) = (self.instance, &self.table.states);
        let (client, list) = (instance.clients[index], &mut self.table.lists[index]);
        let count = count.min(self.room + list.sites.len());
        let (demand, limit) = (instance.demands[client], limit.min(self.ceilings[index]));
        let extent = (limit / demand * (1.0 + 1e-12), count + 1);
        let near =
            instance.around(client, extent, |site| states[site] == State::Free, &mut self.search);
        let fallback = near.get(count).map_or(limit, |&(_, distance)| limit.min(demand * distance));
        if fallback > list.fallback {
            let near = &near[..near.partition_point(|&(_, distance)| demand * distance < fallback)];
            self.room = self.room + list.sites.len() - near.len();
            let sites = near.iter().map(|&(site, _)| site).collect();
            *list = List {
                sites,
                costs: near.iter().map(|&(_, distance)| demand * distance).collect(),
                fallback,
            };
        }
    }

    /// Lengthens the lists that are `wanting`, by their index. Returns whether any grew.
    fn lengthen(
        &mut self,
        wanting: impl Fn(&Self, usize) -> bool,
        context: &Context<'_, Relaxed<'_>>,
    ) -> bool {
        let mut has_grown = false;
        for index in 0..self.table.lists.len() {
            let fallback = self.table.lists[index].fallback;
            if fallback < self.ceilings[index] && wanting(self, index) {
                // Among many equal costs, a longer list may still end at the same one.
                let mut count = self.table.lists[index].sites.len();
                while self.table.lists[index].fallback == fallback
                    && count < self.room
                    && !context.should_stop()
                {
                    count = 2 * count + 4;
                    self.list(index, f64::INFINITY, count);
                }
                has_grown |= self.table.lists[index].fallback > fallback;
            }
        }
        has_grown
    }

    /// Improves on `sites`, with lists that are long enough to tell what they are worth.
    fn search_from(
        &mut self,
        mut sites: Vec<u32>,
        context: &mut Context<'_, Relaxed<'_>>,
    ) -> Result<Vec<u32>> {
        loop {
            if !self.swaps.improve(&self.table, &mut sites, context)? {
                return Ok(sites);
            }
            let is_open = self.table.marks(&sites);
            let is_unserved = |root: &Self, index: usize| {
                !root.table.lists[index].sites.iter().any(|&s| is_open[s as usize])
            };
            if !self.lengthen(is_unserved, context) {
                return Ok(sites);
            }
        }
    }

    fn reduce(&mut self, context: &mut Context<'_, Relaxed<'_>>) -> Result<Rooted> {
        let (instance, clients) = (self.instance, self.table.lists.len());
        if self.table.is_decided() {
            context.problem().offer_rest(&self.table, context);
            return Ok(Rooted::Solved);
        }
        let per_facility =
            self.table.free.len() as f64 / (instance.budget + instance.fixed.len()) as f64;
        let count = ((FIRST_LENGTH * per_facility) as usize + 8).min(self.room / clients);
        context.measure(Role::Reduction, "near-sites", |context| {
            (0..clients)
                .take_while(|_| !context.should_stop())
                .for_each(|index| self.list(index, f64::INFINITY, count));
            Ok(0)
        })?;
        if context.should_stop() {
            return Ok(Rooted::Stopped);
        }
        let mut scores = vec![0.0; instance.vertex_count()];
        context
            .incumbent()
            .iter()
            .flat_map(|sites| sites.iter())
            .for_each(|&site| scores[site as usize] = 1.0);
        let sites = self.search_from(self.table.best_by(&scores), context)?;
        let (prices, paces) = self.first_prices(&sites);
        self.ascent.start(&self.table, &prices, &paces, FIRST_STEP);

        let mut bounds = Vec::new();
        while !context.should_stop() {
            for _ in 0..STEPS_PER_BATCH {
                self.ascent.advance(&self.table, context.incumbent_value());
                context.raise_bound(self.ascent.bound);
                if context.should_stop() {
                    return Ok(Rooted::Stopped);
                }
            }
            bounds.push(self.ascent.bound);
            log::trace!(
                "bound {} of {}, step {}, {} sites, {} entries",
                self.ascent.bound,
                context.incumbent_value(),
                self.ascent.step,
                self.table.free.len(),
                self.table.size()
            );
            let is_capped = |root: &Self, index: usize| {
                root.ascent.prices[index] >= root.table.lists[index].fallback
                    && root.ascent.direction[index] > 0.0
            };
            if self.lengthen(is_capped, context) {
                self.ascent.step = self.ascent.step.max(STEP_AFTER_GROWTH);
            }
            let incumbent = context.incumbent_value();
            if self.swaps.is_due(self.ascent.work) {
                self.search_from(self.table.best_by(&self.ascent.shares), context)?;
            }
            let closed = self.ascent.penalties(&self.table, context.cutoff()).decisions;
            self.table.decide(closed.into_iter().filter(|&(_, opens)| !opens));
            if self.table.is_decided() {
                context.problem().offer_rest(&self.table, context);
                return Ok(Rooted::Solved);
            }
            self.ascent.refresh(&self.table);
            let earlier = bounds.iter().rev().nth(STALL_BATCHES).copied().unwrap_or(f64::MIN);
            let gap = context.cutoff() - self.ascent.bound;
            if self.ascent.bound - earlier < STALL * gap
                && incumbent == context.incumbent_value()
                && self.ascent.step < SETTLED_STEP
            {
                break;
            }
            let long_ago = bounds.iter().rev().nth(CRAWL_BATCHES).copied().unwrap_or(f64::MIN);
            if self.ascent.bound - long_ago <= STALL * gap {
                break;
            }
        }
        self.kernel(paces, context)
    }

    /// Prices a little above what the clients pay, and paces in proportion to their demands.
    fn first_prices(&self, sites: &[u32]) -> (Vec<f64>, Vec<f64>) {
        let is_open = self.table.marks(sites);
        let price = |list: &List| {
            let mut costs = list.entries().filter(|&(site, _)| is_open[site]).map(|(_, cost)| cost);
            let first = costs.next().unwrap_or(list.fallback);
            let second = costs.next().or(list.costs.last().copied()).unwrap_or(first).max(first);
            first + FIRST_MARKUP * (second - first)
        };
        let demands = || self.instance.clients.iter().map(|&client| self.instance.demands[client]);
        let mean = demands().sum::<f64>() / self.table.lists.len() as f64;
        (
            self.table.lists.iter().map(price).collect(),
            demands().map(|demand| demand / mean).collect(),
        )
    }

    /// A client who pays more than its price raises the bound by the difference, so its list need
    /// go no farther than the gap beyond its price.
    fn kernel(
        &mut self,
        paces: Vec<f64>,
        context: &mut Context<'_, Relaxed<'_>>,
    ) -> Result<Rooted> {
        let cutoff = context.cutoff();
        let penalties = self.ascent.penalties(&self.table, cutoff);
        let gap = (cutoff - self.ascent.bound) * (1.0 + 1e-9);
        let mut is_opened = vec![false; self.table.states.len()];
        penalties.decisions.iter().for_each(|&(site, opens)| is_opened[site as usize] = opens);
        let share = self.room / self.table.lists.len();
        for index in 0..self.table.lists.len() {
            if context.should_stop() {
                return Ok(Rooted::Stopped);
            }
            let (price, list) = (self.ascent.prices[index], &self.table.lists[index]);
            let limit = (price + gap) * (1.0 + 1e-12);
            if list.fallback < limit.min(self.ceilings[index])
                && !list.sites.iter().any(|&site| is_opened[site as usize])
            {
                self.list(index, limit, list.sites.len() + share);
            }
            let list = &mut self.table.lists[index];
            list.retain(|site, cost| penalties.opening[site] + (cost - price).max(0.0) <= gap);
            if list.fallback >= limit && list.fallback < self.ceilings[index] {
                list.fallback = self.ceilings[index];
            }
        }
        self.table.decide(penalties.decisions);
        let table = std::mem::take(&mut self.table);
        log::info!(
            "reduced to {} open and {} undecided sites, and {} pairs of a client and a site",
            table.open.len(),
            table.free.len(),
            table.size()
        );
        Ok(Rooted::Reduced(Kernel {
            table,
            prices: std::mem::take(&mut self.ascent.prices),
            paces,
        }))
    }
}

pub(super) enum Rooted {
    /// Nothing is better than the incumbent.
    Solved,
    /// The search is to stop, or the bound has reached the incumbent.
    Stopped,
    Reduced(Kernel),
}
