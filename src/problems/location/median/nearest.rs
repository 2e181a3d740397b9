//! Lazy growth of each client's list of its nearest sites: only as far as the bound needs.
//!
//! Where the sites are few, a search from each client would cross most of the network. The lists
//! are then made whole at once, by one search from each site, and clients that rank the sites alike
//! share one.

use super::super::instance::Instance;
use super::super::service::Service;
use super::groups::{Groups, WholeLists};
use super::table::{BYTES_PER_ENTRY, List, State, Table};
use crate::engine::Limits;
use crate::graph::PathSearch;
use crate::solve::{Facility, ThreadPool};
use crate::tolerance::SAFETY_MARGIN;

/// The lists hold at most these many entries, about a gigabyte. Shorter lists weaken the bound.
const MAX_ENTRIES: usize = 80_000_000;
/// Finding an entry costs about as much as these many looks at one.
pub(super) const LOOKS_PER_ENTRY: usize = 50;
/// The limits are checked once in these many clients.
const CLIENTS_PER_CHECK: usize = 16;
/// Whole lists may be these many times as long as the first lists would be.
const MAX_EXCESS: usize = 8;
/// A table of costs gets whole lists up to these many sites. With more, few clients rank them alike.
const FEW_SITES: usize = 32;
/// While whole lists are put together, the limits are checked once in these many clients.
const WHOLE_LISTS_PER_CHECK: usize = 4096;

/// How many entries of these many bytes the lists may have.
pub(in super::super) fn capacity(limits: &Limits, bytes: usize) -> usize {
    let halved = |capacity: &usize| (*capacity > 0).then_some(capacity / 2);
    let fits = |&capacity: &usize| limits.has_room_for((bytes * capacity) as u64);
    std::iter::successors(Some(MAX_ENTRIES), halved).find(fits).unwrap_or(0)
}

/// A request for a longer list.
#[derive(Clone, Copy)]
pub(super) struct ListRequest {
    /// The client's index.
    pub(super) index: usize,
    /// The list is to go no farther than this cost ...
    pub(super) limit: f64,
    /// ... and these many sites.
    pub(super) count: usize,
}

pub(super) struct NearestLists<'l> {
    instance: &'l Instance<'l>,
    prohibitive: f64,
    /// For each list, the most that its clients can pay in a solution that is worth looking at.
    pub(super) ceilings: Vec<f64>,
    /// How many more entries there is memory for.
    pub(super) capacity: usize,
    pool: &'l ThreadPool,
    limits: Limits,
}

impl<'l> NearestLists<'l> {
    pub(super) fn new(
        instance: &'l Instance<'l>,
        prohibitive: f64,
        pool: &'l ThreadPool,
        limits: Limits,
    ) -> Self {
        // Half of the memory stays for the search.
        let capacity = capacity(&limits, 2 * BYTES_PER_ENTRY);
        Self { instance, prohibitive, ceilings: Vec::new(), capacity, pool, limits }
    }

    /// Makes the first lists, of at least `count` sites as far as memory and time allow.
    pub(super) fn start(&mut self, table: &mut Table, count: usize) -> Groups {
        let (instance, by_fixed) = (self.instance, self.set_ceilings());
        let (sites, clients) = (table.free.len(), instance.clients.len());
        // A search from a site settles the whole network. One from a client settles about
        // `count / sites` of it.
        let is_quicker = match instance.network.table() {
            Some(_) => sites <= FEW_SITES && sites * sites < clients,
            None => sites * sites < clients * count.min(sites) && sites <= MAX_EXCESS * count,
        };
        if is_quicker
            && instance.coverage.is_none()
            && sites * clients <= self.capacity
            && let Some(whole) = self.whole_lists(table, &by_fixed)
        {
            return self.adopt(table, whole);
        }
        table.lists = vec![List::default(); clients];
        let requests = (0..clients).map(|index| ListRequest { index, limit: f64::INFINITY, count });
        self.grow(table, requests.collect());
        Groups::singletons(instance, instance.clients.clone())
    }

    /// Gives each client a ceiling of its own, and returns the service by the fixed facilities.
    fn set_ceilings(&mut self) -> Service<'l> {
        let by_fixed = Service::new(self.instance, []);
        let ceiling = |&client: &usize| by_fixed.cost(client).min(self.prohibitive);
        self.ceilings = self.instance.clients.iter().map(ceiling).collect();
        by_fixed
    }

    /// Puts a list for each client into the table.
    pub(super) fn take(&mut self, table: &mut Table, lists: Vec<List>) -> Groups {
        self.set_ceilings();
        table.lists = lists;
        self.capacity = self.capacity.saturating_sub(table.size());
        Groups::singletons(self.instance, self.instance.clients.clone())
    }

    /// Puts whole lists into the table. Each ends at its ceiling, so none will be asked to grow.
    pub(super) fn adopt(&mut self, table: &mut Table, whole: WholeLists) -> Groups {
        let (groups, lists) = whole.capped(self.prohibitive);
        self.ceilings = lists.iter().map(|list| list.fallback).collect();
        table.lists = lists;
        // Drops any site that is not free.
        table.decide([]);
        self.capacity = self.capacity.saturating_sub(table.size());
        groups
    }

    /// Lists every free site that costs a client less than its ceiling. None if a limit is reached.
    fn whole_lists(&self, table: &Table, by_fixed: &Service<'_>) -> Option<WholeLists> {
        let (instance, costs) = (self.instance, self.instance.network.table());
        let searched = if costs.is_some() { &[] } else { &table.free[..] };
        let columns = self.pool.map(searched, |&site| {
            self.limits.reached().is_none().then(|| {
                let mut service = by_fixed.clone();
                service.extend([Facility::Vertex(site as usize)]);
                instance.clients.iter().map(|&client| service.cost(client)).collect()
            })
        });
        let columns: Vec<Vec<f64>> = columns.into_iter().collect::<Option<_>>()?;
        let (mut whole, mut entries, mut sites) = (WholeLists::default(), Vec::new(), Vec::new());
        for (index, (&client, &ceiling)) in instance.clients.iter().zip(&self.ceilings).enumerate()
        {
            if index % WHOLE_LISTS_PER_CHECK == 0 && self.limits.reached().is_some() {
                return None;
            }
            let demand = instance.demands[client];
            entries
                .extend(columns.iter().map(|column| column[index]).zip(searched.iter().copied()));
            if let Some(costs) = costs {
                let row = costs.sites_of(client).filter(|near| table.states[near.0] == State::Free);
                entries.extend(row.map(|(site, cost)| (demand * cost, site as u32)));
            }
            entries.retain(|&(cost, _)| cost < ceiling);
            entries.sort_by_key(|&(cost, _)| cost.to_bits());
            sites.clear();
            sites.extend(entries.iter().map(|&(_, site)| site));
            whole.add((client, demand), &sites, entries.drain(..).map(|entry| entry.0), ceiling);
        }
        Some(whole)
    }

    /// Serves the requests, which are in the clients' order, as far as memory and time allow.
    pub(super) fn grow(&mut self, table: &mut Table, mut requests: Vec<ListRequest>) {
        let (mut left, mut entries) = (self.capacity, 0);
        let Table { lists, states, .. } = table;
        let mut jobs = Vec::new();
        for request in &mut requests {
            let known = lists[request.index].sites.len();
            request.count = request.count.min(known + left);
            left -= request.count.saturating_sub(known);
            entries += request.count;
        }
        let size_before: usize = lists.iter().map(|list| list.sites.len()).sum();
        let threads = self.pool.size_for(LOOKS_PER_ENTRY * entries);
        jobs.resize_with(threads, Vec::new);
        let mut requests = requests.into_iter().enumerate().peekable();
        for (index, list) in lists.iter_mut().enumerate() {
            if let Some((turn, request)) = requests.next_if(|(_, request)| request.index == index) {
                jobs[turn % threads].push((request, list));
            }
        }
        self.pool.map(jobs.into_iter().filter(|job| !job.is_empty()), |mut job| {
            let mut search = PathSearch::new(states.len());
            for some in
                job.chunks_mut(CLIENTS_PER_CHECK).take_while(|_| self.limits.reached().is_none())
            {
                some.iter_mut()
                    .for_each(|(request, list)| self.extend(list, *request, states, &mut search));
            }
        });
        self.capacity = self.capacity + size_before - table.size();
    }

    fn extend(
        &self,
        list: &mut List,
        request: ListRequest,
        states: &[State],
        search: &mut PathSearch,
    ) {
        let (instance, ListRequest { index, limit, count }) = (self.instance, request);
        let client = instance.clients[index];
        let (demand, limit) = (instance.demands[client], limit.min(self.ceilings[index]));
        let reach = match instance.coverage {
            // The check adds up a path from its other end, and may find it a little shorter.
            Some(reach) if instance.graph.is_some() => reach * (1.0 + SAFETY_MARGIN),
            Some(reach) => reach,
            None => limit / demand * (1.0 + SAFETY_MARGIN),
        };
        let is_free = |site: usize| states[site] == State::Free;
        let mut near = instance.around(client, (reach, count + 1), is_free, search);
        if instance.coverage.is_some() {
            near.iter_mut().for_each(|(_, distance)| *distance = f64::from(*distance > reach));
        }
        let fallback = near.get(count).map_or(limit, |&(_, distance)| limit.min(demand * distance));
        if fallback > list.fallback {
            let near = &near[..near.partition_point(|&(_, distance)| demand * distance < fallback)];
            *list = List {
                sites: near.iter().map(|&(site, _)| site).collect(),
                costs: near.iter().map(|&(_, distance)| demand * distance).collect(),
                fallback,
            };
        }
    }

    /// Lengthens the lists that are `wanting`, given their index. Returns whether any grew.
    pub(super) fn lengthen(
        &mut self,
        table: &mut Table,
        wanting: impl Fn(usize, &List) -> bool,
    ) -> bool {
        let mut waiting = Vec::new();
        for (index, list) in table.lists.iter().enumerate() {
            if list.fallback < self.ceilings[index] && wanting(index, list) {
                waiting.push((
                    ListRequest { index, limit: f64::INFINITY, count: list.sites.len() },
                    list.fallback,
                ));
            }
        }
        let mut has_grown = false;
        // Among many equal costs, a longer list may still end at the same one.
        loop {
            waiting.retain(|(request, _)| request.count < self.capacity);
            if waiting.is_empty() || self.limits.reached().is_some() {
                return has_grown;
            }
            waiting.iter_mut().for_each(|(request, _)| request.count = 2 * request.count + 4);
            self.grow(table, waiting.iter().map(|&(request, _)| request).collect());
            let before = waiting.len();
            waiting.retain(|(request, fallback)| table.lists[request.index].fallback == *fallback);
            has_grown |= waiting.len() < before;
        }
    }
}
