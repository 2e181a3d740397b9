//! Columns and profits in an edge list, directed or not, by searches from many sites at once.
//!
//! A label holds the distances from a group of nearby sites, and is corrected in the order of the
//! least of them (Yanagisawa, "A multi-source label-correcting algorithm for the all-pairs shortest
//! paths problem", 2010). Their shortest paths mostly run together, so few vertices are scanned twice.
//!
//! A client `i` is of interest within its radius `r_i`. A path to it leads only over vertices `v` that
//! are nearer than `max_i (r_i - d(v, i))`, so a search ends at that envelope.

use std::collections::BinaryHeap;

use super::super::super::instance::Instance;
use super::oracle::{Accuracy, Oracle};
use super::order::cluster_order;
use super::tiles::{Blocks, ExactTile, Lanes, WIDTH, any_below, greater, lanes, lesser};
use crate::engine::Limits;
use crate::graph::CsrGraph;
use crate::solve::vectorised;
use crate::tolerance::WIDE_MARGIN;

/// The sites of one search for profits ...
const PRICED_TOGETHER: usize = 32;
/// ... and of one for columns, which lie farther apart.
const LISTED_TOGETHER: usize = 8;
/// The radius around a group's sites is cut into these many buckets of the queue ...
const BUCKETS_PER_RADIUS: f64 = 128.0;
/// ... which has these many. The last takes all that is farther.
const BUCKETS: usize = 1024;
/// The work of a scan, beside one for each site of the group.
const SCAN_WORK: u64 = 24;
/// The limits are checked after this much work.
const WORK_PER_CHECK: u64 = 2_000_000;
const NONE: u32 = u32::MAX;

pub(super) struct NetworkOracle<'g> {
    from_sites: &'g CsrGraph,
    from_clients: &'g CsrGraph,
    blocks: Blocks,
    /// For each vertex, its place among the clients.
    places: Vec<u32>,
    limits: Vec<Lanes<f64>>,
    envelope: Vec<f64>,
}

/// The vertices that a search from `N` sites has reached, each in a slot.
struct GroupSearch<const N: usize> {
    slots: Vec<u32>,
    reached: Vec<Reached>,
    /// A distance that is not below the envelope is given as the envelope.
    labels: Vec<Label<N>>,
    buckets: Vec<Vec<u32>>,
}

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Label<const N: usize>([f64; N]);

#[derive(Clone, Copy)]
struct Reached {
    vertex: u32,
    /// Where it waits for a scan.
    bucket: u32,
    least_distance: f64,
}

impl<const N: usize> GroupSearch<N> {
    #[inline(always)]
    fn slot(&mut self, vertex: u32, envelope: f64) -> usize {
        let slot = &mut self.slots[vertex as usize];
        if *slot == NONE {
            *slot = self.reached.len() as u32;
            self.reached.push(Reached { vertex, bucket: NONE, least_distance: envelope });
            self.labels.push(Label([envelope; N]));
        }
        *slot as usize
    }

    /// Returns the number of scans.
    #[inline(always)]
    fn run(&mut self, graph: &CsrGraph, envelope: &[f64], sites: &[u32]) -> u64 {
        self.reached.drain(..).for_each(|own| self.slots[own.vertex as usize] = NONE);
        self.labels.clear();
        let mut radius = f64::MIN_POSITIVE;
        for (lane, &site) in sites.iter().enumerate() {
            let slot = self.slot(site, envelope[site as usize]);
            self.labels[slot].0[lane] = 0.0;
            self.reached[slot] = Reached { vertex: site, bucket: 0, least_distance: 0.0 };
            self.buckets[0].push(slot as u32);
            radius = greater(radius, envelope[site as usize]);
        }
        let (scale, mut scans) = (BUCKETS_PER_RADIUS / radius, 0);
        let (mut bucket, mut last_bucket, mut next) = (0, 0, 0);
        while bucket <= last_bucket {
            let Some(&slot) = self.buckets[bucket as usize].get(next) else {
                self.buckets[bucket as usize].clear();
                (bucket, next) = (bucket + 1, 0);
                continue;
            };
            next += 1;
            let from = self.reached[slot as usize];
            if from.bucket != bucket {
                continue;
            }
            self.reached[slot as usize].bucket = NONE;
            scans += 1;
            let Label(distances) = self.labels[slot as usize];
            for half_edge in graph.at(from.vertex as usize) {
                let least = from.least_distance + half_edge.length;
                if least >= envelope[half_edge.to as usize] {
                    continue;
                }
                let slot = self.slot(half_edge.to, envelope[half_edge.to as usize]);
                let Label(known) = &mut self.labels[slot];
                let found = lanes(|lane| distances[lane] + half_edge.length);
                if any_below(&found, known) {
                    *known = lanes(|lane| lesser(found[lane], known[lane]));
                    let to = &mut self.reached[slot];
                    to.least_distance = lesser(to.least_distance, least);
                    let due =
                        ((to.least_distance * scale) as u32).clamp(bucket, BUCKETS as u32 - 1);
                    if due < to.bucket {
                        to.bucket = due;
                        self.buckets[due as usize].push(slot as u32);
                        last_bucket = last_bucket.max(due);
                    }
                }
            }
        }
        scans
    }
}

impl<'g> NetworkOracle<'g> {
    /// Also returns its order of the vertices. None unless the network is an edge list.
    pub(super) fn new(instance: &'g Instance<'_>, prohibitive: f64) -> Option<(Self, Vec<u32>)> {
        let (from_sites, from_clients) = (instance.graph.as_ref()?, instance.graph_from_clients()?);
        let order = cluster_order(instance.vertex_count(), &instance.edges);
        let blocks = Blocks::new(instance, &order, prohibitive);
        let mut places = vec![NONE; order.len()];
        blocks.clients.iter().zip(0..).for_each(|(&client, place)| places[client as usize] = place);
        let (limits, envelope) = (Vec::new(), vec![0.0; order.len()]);
        Some((Self { from_sites, from_clients, blocks, places, limits, envelope }, order))
    }

    /// Searches from the sites, `N` at a time, and shows each search.
    #[inline(always)]
    fn search<const N: usize>(
        &self,
        sites: &[u32],
        limits: &Limits,
        mut show: impl FnMut(&[u32], &GroupSearch<N>) -> Option<()>,
    ) -> Option<u64> {
        let mut search = GroupSearch {
            slots: vec![NONE; self.places.len()],
            reached: Vec::new(),
            labels: Vec::new(),
            buckets: vec![Vec::new(); BUCKETS],
        };
        let (mut work, mut next_check) = (0, 0);
        for group in sites.chunks(N) {
            if work >= next_check {
                next_check = limits.reached().is_none().then_some(work + WORK_PER_CHECK)?;
            }
            let scans = vectorised(
                #[inline(always)]
                || search.run(self.from_sites, &self.envelope, group),
            );
            work += scans * (SCAN_WORK + N as u64);
            show(group, &search)?;
        }
        Some(work)
    }

    #[inline(always)]
    fn group_profits(&self, search: &GroupSearch<PRICED_TOGETHER>) -> [f64; PRICED_TOGETHER] {
        let (limits, demands) = (self.limits.as_flattened(), self.blocks.demands.as_flattened());
        let mut sums = [0.0; PRICED_TOGETHER];
        for (own, Label(distances)) in search.reached.iter().zip(&search.labels) {
            let place = self.places[own.vertex as usize] as usize;
            if let Some((limit, demand)) = limits.get(place).zip(demands.get(place)) {
                sums = lanes(|lane| sums[lane] + greater(limit - demand * distances[lane], 0.0));
            }
        }
        sums
    }
}

impl Oracle for NetworkOracle<'_> {
    fn blocks(&self) -> &Blocks {
        &self.blocks
    }

    fn set_limits(&mut self, costs: &[Lanes<f64>]) {
        let Self { from_clients, blocks, envelope, .. } = self;
        envelope.fill(0.0);
        let pairs = costs.as_flattened().iter().zip(blocks.demands.as_flattened());
        for (&client, (limit, demand)) in blocks.clients.iter().zip(pairs) {
            // The margin covers the rounding of a path's length, from either end.
            envelope[client as usize] = limit / demand * (1.0 + WIDE_MARGIN);
        }
        // Dijkstra's method, the largest first. Most vertices raise no neighbour, and are left out.
        let raises_one = |&vertex: &usize| {
            let mut edges = from_clients.at(vertex).iter();
            edges.any(|edge| envelope[vertex] - edge.length > envelope[edge.to as usize])
        };
        let first = (0..envelope.len()).filter(raises_one);
        let mut queue: BinaryHeap<_> = first.map(|own| (envelope[own].to_bits(), own)).collect();
        while let Some((bits, vertex)) = queue.pop() {
            if bits != envelope[vertex].to_bits() {
                continue;
            }
            for edge in from_clients.at(vertex) {
                let (rest, to) = (envelope[vertex] - edge.length, edge.to as usize);
                if rest > envelope[to] {
                    envelope[to] = rest;
                    queue.push((rest.to_bits(), to));
                }
            }
        }
        self.limits = costs.to_vec();
    }

    fn columns(
        &self,
        sites: &[u32],
        limits: &Limits,
        show: &mut dyn FnMut(u32, &[ExactTile]) -> bool,
    ) -> Option<u64> {
        let (mut is_reached, mut reached) = (vec![false; self.limits.len()], Vec::new());
        let mut columns: [Vec<ExactTile>; LISTED_TOGETHER] = Default::default();
        self.search::<LISTED_TOGETHER>(sites, limits, |group, search| {
            for own in &search.reached {
                let block = self.places[own.vertex as usize] as usize / WIDTH;
                if is_reached.get_mut(block).is_some_and(|own| !std::mem::replace(own, true)) {
                    reached.push(block);
                }
            }
            reached.sort_unstable();
            for block in reached.drain(..) {
                is_reached[block] = false;
                let mut costs = [[f64::INFINITY; WIDTH]; LISTED_TOGETHER];
                let clients = self.blocks.clients[block * WIDTH..].iter();
                for (lane, (&client, demand)) in clients.zip(self.blocks.demands[block]).enumerate()
                {
                    if let Some(label) = search.labels.get(search.slots[client as usize] as usize) {
                        costs.iter_mut().zip(label.0).for_each(|(own, d)| own[lane] = demand * d);
                    }
                }
                for (column, costs) in columns.iter_mut().zip(costs).take(group.len()) {
                    if any_below(&costs, &self.limits[block]) {
                        column.push(ExactTile { block: block as u32, costs });
                    }
                }
            }
            for (&site, column) in group.iter().zip(&mut columns) {
                show(site, column).then_some(())?;
                column.clear();
            }
            Some(())
        })
    }

    fn profits(
        &self,
        sites: &[u32],
        _: Accuracy,
        limits: &Limits,
        profits: &mut Vec<f64>,
    ) -> Option<u64> {
        self.search(sites, limits, |group, search| {
            let sums = vectorised(
                #[inline(always)]
                || self.group_profits(search),
            );
            profits.extend(&sums[..group.len()]);
            Some(())
        })
    }
}
