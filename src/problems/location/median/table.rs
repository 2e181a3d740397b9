//! What each client pays at each site that is worth listing for it.
//!
//! A client never pays more than its fallback. That is its cost at an open facility, or at the
//! nearest site that is not listed, so a solution is never valued higher here than it really is.

use std::cmp::Ordering;
use std::sync::Arc;

use super::super::instance::Instance;
use crate::solve::ThreadPool;

pub(super) const BYTES_PER_ENTRY: usize = 12;

/// One client's sites, the cheapest first. All cost less than the fallback.
#[derive(Clone, Default)]
pub(super) struct List {
    pub(super) sites: Vec<u32>,
    pub(super) costs: Vec<f64>,
    pub(super) fallback: f64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum State {
    Free,
    Open,
    Closed,
}

#[derive(Clone, Default)]
pub(super) struct Table {
    pub(super) lists: Vec<List>,
    /// For each vertex. The lists hold free sites only.
    pub(super) states: Vec<State>,
    pub(super) free: Vec<u32>,
    pub(super) open: Vec<u32>,
    /// How many of the free sites may be opened.
    pub(super) budget: usize,
    /// For each vertex. Without them no facility ever hurts, and the whole budget is used.
    pub(super) opening_costs: Option<Arc<[f64]>>,
    /// What the fixed and the open facilities pay.
    pub(super) committed: f64,
}

impl List {
    pub(super) fn entries(&self) -> impl Iterator<Item = (usize, f64)> {
        self.sites.iter().zip(&self.costs).map(|(&site, &cost)| (site as usize, cost))
    }

    pub(super) fn least_cost(&self) -> f64 {
        self.cost_at(0)
    }

    /// The cost at this place, or past the last the fallback.
    pub(super) fn cost_at(&self, rank: usize) -> f64 {
        self.costs.get(rank).copied().unwrap_or(self.fallback)
    }

    /// The nearest open site, if one is listed, and what the client pays.
    pub(super) fn server(&self, is_open: &[bool]) -> (Option<usize>, f64) {
        let nearest = self.entries().find(|&(site, _)| is_open[site]);
        nearest.map_or((None, self.fallback), |(site, cost)| (Some(site), cost))
    }

    fn copy(&mut self, other: &Self) {
        self.sites.clone_from(&other.sites);
        self.costs.clone_from(&other.costs);
        self.fallback = other.fallback;
    }

    /// Drops the entries that cost this much or more.
    pub(super) fn cut_at(&mut self, limit: f64) {
        let length = self.costs.partition_point(|&cost| cost < limit);
        self.sites.truncate(length);
        self.costs.truncate(length);
    }

    pub(super) fn retain(&mut self, keeps: impl Fn(usize, f64) -> bool) {
        let mut length = 0;
        for at in 0..self.sites.len() {
            let (site, cost) = (self.sites[at], self.costs[at]);
            (self.sites[length], self.costs[length]) = (site, cost);
            length += usize::from(keeps(site as usize, cost));
        }
        self.sites.truncate(length);
        self.costs.truncate(length);
    }
}

impl Table {
    /// A table with these sites beside the fixed ones, and no lists yet. None if too many are open.
    pub(super) fn new(instance: &Instance<'_>, free: Vec<u32>, open: Vec<u32>) -> Option<Self> {
        let mut states = vec![State::Closed; instance.vertex_count()];
        for (sites, state) in [(&free, State::Free), (&open, State::Open)] {
            for &site in sites {
                *states.get_mut(site as usize)? = state;
            }
        }
        let opened = open.iter().map(|&site| site as usize);
        Some(Self {
            lists: Vec::new(),
            states,
            budget: instance.budget.checked_sub(open.len())?,
            opening_costs: instance.opening_costs.as_deref().map(Arc::from),
            committed: instance.opening_cost(instance.fixed.iter().copied().chain(opened)),
            free,
            open,
        })
    }

    /// A table in which nothing is decided, with no lists yet.
    pub(super) fn of_free_sites(instance: &Instance<'_>) -> Self {
        let free = instance.free_sites().into_iter().map(|site| site as u32).collect();
        Self::new(instance, free, Vec::new()).expect("the sites are vertices, and none is open")
    }

    pub(super) fn opening_cost(&self, site: u32) -> f64 {
        self.opening_costs.as_ref().map_or(0.0, |costs| costs[site as usize])
    }

    /// What all facilities pay if these free sites are opened.
    pub(super) fn opening_total(&self, sites: &[u32]) -> f64 {
        sites.iter().fold(self.committed, |sum, &site| sum + self.opening_cost(site))
    }

    pub(super) fn size(&self) -> usize {
        self.lists.iter().map(|list| list.sites.len()).sum()
    }

    /// Becomes a copy of `other`, without new allocations.
    pub(super) fn copy(&mut self, other: &Self) {
        self.lists.resize_with(other.lists.len(), List::default);
        self.lists.iter_mut().zip(&other.lists).for_each(|(own, list)| own.copy(list));
        self.states.clone_from(&other.states);
        self.free.clone_from(&other.free);
        self.open.clone_from(&other.open);
        self.budget = other.budget;
        self.opening_costs.clone_from(&other.opening_costs);
        self.committed = other.committed;
    }

    /// A copy in which no sites are free but those among `sites`.
    pub(super) fn restricted(&self, sites: &[u32], pool: &ThreadPool) -> Self {
        let is_kept = self.marks(sites);
        let pieces = pool.map(pool.ranges(self.lists.len(), self.size()), |range| {
            let mut scratch = List::default();
            let restrict = |list: &List| {
                scratch.copy(list);
                scratch.retain(|site, _| is_kept[site]);
                scratch.clone()
            };
            self.lists[range].iter().map(restrict).collect::<Vec<_>>()
        });
        let (free, closed): (Vec<u32>, Vec<u32>) =
            self.free.iter().partition(|&&site| is_kept[site as usize]);
        let mut states = self.states.clone();
        closed.iter().for_each(|&site| states[site as usize] = State::Closed);
        let lists = pieces.into_iter().flatten().collect();
        let (open, opening_costs) = (self.open.clone(), self.opening_costs.clone());
        Self { lists, states, free, open, opening_costs, ..*self }
    }

    /// Opens and closes sites. Returns false if that contradicts an earlier decision or the budget.
    pub(super) fn decide(&mut self, decisions: impl IntoIterator<Item = (u32, bool)>) -> bool {
        let before = self.open.len();
        for (site, opens) in decisions {
            let wanted = if opens { State::Open } else { State::Closed };
            match std::mem::replace(&mut self.states[site as usize], wanted) {
                State::Free => self.open.extend(opens.then_some(site)),
                earlier if earlier != wanted => return false,
                _ => {}
            }
        }
        self.committed = self.opening_total(&self.open[before..]);
        let Self { lists, states, free, open, budget, .. } = self;
        let Some(left) = budget.checked_sub(open.len() - before) else { return false };
        *budget = left;
        free.retain(|&site| states[site as usize] == State::Free);
        for list in lists {
            let is_open = |&(site, _): &(usize, f64)| states[site] == State::Open;
            let nearest = if open.len() > before { list.entries().find(is_open) } else { None };
            if let Some((_, cost)) = nearest {
                list.fallback = cost;
                list.cut_at(cost);
            }
            list.retain(|site, _| states[site] == State::Free);
        }
        true
    }

    /// Whether something can be opened, and not everything at no cost.
    pub(super) fn has_choice(&self) -> bool {
        let can_all_open = self.opening_costs.is_none() && self.free.len() <= self.budget;
        self.budget > 0 && !self.free.is_empty() && !can_all_open
    }

    /// Whether there is no choice left, or none that a client would notice.
    pub(super) fn is_decided(&self) -> bool {
        !self.has_choice() || self.lists.is_empty()
    }

    /// For each vertex, whether it is one of these.
    pub(super) fn marks(&self, sites: &[u32]) -> Vec<bool> {
        let mut marks = vec![false; self.states.len()];
        sites.iter().for_each(|&site| marks[site as usize] = true);
        marks
    }

    /// The objective if these free sites are opened.
    pub(super) fn value(&self, sites: &[u32]) -> f64 {
        let is_open = self.marks(sites);
        self.lists.iter().map(|list| list.server(&is_open).1).sum::<f64>()
            + self.opening_total(sites)
    }

    /// How many free sites to open, given a value for each vertex: the budget, or with opening
    /// costs the sum of the values, if that is less.
    pub(super) fn facility_count(&self, site_values: &[f64]) -> usize {
        if self.opening_costs.is_none() {
            return self.budget;
        }
        let sum: f64 = self.free.iter().map(|&site| site_values[site as usize]).sum();
        (sum.round() as usize).min(self.budget)
    }

    /// Up to `count` free sites, those of the highest score.
    pub(super) fn best_by(&self, scores: &[f64], count: usize) -> Vec<u32> {
        let mut sites = self.free.clone();
        if count < sites.len() {
            sites.select_nth_unstable_by(count, |&a, &b| falling(scores, a, b));
            sites.truncate(count);
        }
        sites
    }

    /// The free sites that a value for each vertex rounds to.
    pub(super) fn rounded(&self, site_values: &[f64]) -> Vec<u32> {
        self.best_by(site_values, self.facility_count(site_values))
    }
}

/// The order of falling scores, and among equals of rising numbers.
pub(super) fn falling(scores: &[f64], a: u32, b: u32) -> Ordering {
    scores[b as usize].total_cmp(&scores[a as usize]).then(a.cmp(&b))
}
