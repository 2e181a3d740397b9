//! The clients that a site covers, found on first use and kept while there is room.
//!
//! A site is a vertex, or after those one of a few evenly spaced points of an edge. Costs are in
//! single precision, as a part of the first radius. No result rests on them.

use std::sync::Arc;

use super::super::super::instance::Instance;
use super::super::super::service::Service;
use crate::engine::Limits;
use crate::graph::PathSearch;
use crate::solve::Facility;

/// An edge is cut into these many pieces.
const PIECES: usize = 8;
/// All columns are forgotten when they have these many entries, of 8 bytes each, ...
const MOST_ENTRIES: usize = 120_000_000;
/// ... or when these many more bytes would pass the memory limit.
const HEADROOM: u64 = 64 << 20;
/// Finding an entry costs about as much as these many looks at it.
const LOOKS_PER_ENTRY: u64 = 30;

pub(super) struct Columns<'i> {
    instance: &'i Instance<'i>,
    /// It only falls, from 1.
    pub(super) radius: f32,
    first_radius: f64,
    least_demand: f64,
    /// The client of each row. Those of one facility follow each other, for the cache's sake.
    clients: Vec<u32>,
    /// For each row, its demand over the least one.
    pub(super) demands: Arc<[f32]>,
    /// The row of each vertex.
    rows: Vec<Option<u32>>,
    /// For each site, its place in `known`.
    places: Vec<Option<u32>>,
    /// Rows and their costs, the least first.
    known: Vec<Vec<(u32, f32)>>,
    entries: usize,
    /// For each row, the last visit that has seen it.
    stamps: Vec<u32>,
    stamp: u32,
    search: PathSearch,
    /// The looks at an entry so far.
    pub(super) work: u64,
}

impl<'i> Columns<'i> {
    pub(super) fn new(start: &Service<'i>) -> Self {
        let (instance, count) = (start.instance, start.instance.vertex_count());
        let mut clients: Vec<u32> = instance.clients.iter().map(|&client| client as u32).collect();
        clients.sort_by_cached_key(|&client| start.label(client as usize).source);
        let mut rows = vec![None; count];
        clients.iter().zip(0..).for_each(|(&client, row)| rows[client as usize] = Some(row));
        let demands = clients.iter().map(|&client| instance.demands[client as usize]);
        let least_demand = demands.clone().fold(f64::MAX, f64::min);
        let points = if instance.is_absolute { PIECES * instance.edges.len() } else { 0 };
        Self {
            instance,
            radius: 1.0,
            first_radius: start.radius(),
            least_demand,
            demands: demands.map(|own| (own / least_demand) as f32).collect(),
            stamps: vec![0; clients.len()],
            stamp: 0,
            clients,
            rows,
            places: vec![None; count + points],
            known: Vec::new(),
            entries: 0,
            search: PathSearch::new(count),
            work: 0,
        }
    }

    /// The site at a row's client.
    pub(super) fn site_of(&self, row: u32) -> u32 {
        self.clients[row as usize]
    }

    pub(super) fn facility(&self, site: u32) -> Facility {
        let Some(point) = (site as usize).checked_sub(self.instance.vertex_count()) else {
            return Facility::Vertex(site as usize);
        };
        let edge = self.instance.edges[point / PIECES];
        Facility::along(edge, edge.weight * (point % PIECES) as f64 / PIECES as f64)
    }

    /// On each edge from a row's client to a site that is not marked, the farthest point within
    /// `slack`, which is a cost at the least demand.
    pub(super) fn points_beside(
        &self,
        row: u32,
        slack: f32,
        is_marked: impl Fn(u32) -> bool,
    ) -> impl Iterator<Item = u32> {
        let (instance, vertex) = (self.instance, self.site_of(row) as usize);
        let distance = f64::from(slack) * self.first_radius / self.least_demand;
        let graph = instance.graph.iter().filter(|_| instance.is_absolute);
        graph.flat_map(move |graph| graph.at(vertex)).filter_map(move |half_edge| {
            let (edge, to) = (half_edge.edge as usize, half_edge.to as usize);
            let pieces = (distance / half_edge.length * PIECES as f64) as usize;
            let is_new = instance.is_site[to] && !self.rows[to].is_some_and(&is_marked);
            (is_new && (1..PIECES).contains(&pieces)).then(|| {
                let from_u =
                    if instance.edges[edge].u == vertex { pieces } else { PIECES - pieces };
                (instance.vertex_count() + PIECES * edge + from_u) as u32
            })
        })
    }

    /// Forgets all columns if they take too much memory.
    pub(super) fn make_room(&mut self, limits: &Limits) {
        if self.entries > MOST_ENTRIES
            || (self.entries as u64 > HEADROOM / 8 && !limits.has_room_for(HEADROOM))
        {
            self.places.fill(None);
            self.known.clear();
            self.entries = 0;
        }
    }

    /// The rows that a site covers within the radius, with their costs, the least first.
    #[inline]
    pub(super) fn get(&mut self, site: u32) -> &[(u32, f32)] {
        let place = self.place(site);
        &self.known[place]
    }

    /// Makes a site's column ready, and returns its place.
    #[inline]
    fn place(&mut self, site: u32) -> usize {
        let place = self.places[site as usize].unwrap_or_else(|| self.find(site)) as usize;
        let column = &mut self.known[place];
        while column.pop_if(|last| last.1 > self.radius).is_some() {}
        self.work += column.len() as u64 + 8;
        place
    }

    /// Visits the rows that a site covers. Those of a point of an edge come from the columns of its
    /// ends, so they take no search and no memory.
    #[inline]
    pub(super) fn visit(&mut self, site: u32, mut visit: impl FnMut(u32)) {
        let Facility::OnEdge { edge, offset } = self.facility(site) else {
            return self.get(site).iter().for_each(|&(row, _)| visit(row));
        };
        self.stamp = self.stamp.wrapping_add(1);
        for (end, inside) in [(edge.u, offset), (edge.v, edge.weight - offset)] {
            let inside = (inside * self.least_demand / self.first_radius) as f32;
            let place = self.place(end as u32);
            for &(row, cost) in
                self.known[place].iter().take_while(|own| own.1 + inside <= self.radius)
            {
                let stamp = &mut self.stamps[row as usize];
                if *stamp != self.stamp && cost + inside * self.demands[row as usize] <= self.radius
                {
                    *stamp = self.stamp;
                    visit(row);
                }
            }
        }
    }

    fn find(&mut self, site: u32) -> u32 {
        let (instance, facility) = (self.instance, self.facility(site));
        // The margin lets the rounded cost alone decide, so a column is the same if it is found again.
        let reach = 1.001 * f64::from(self.radius) * self.first_radius / self.least_demand;
        let entry = |(vertex, distance): (usize, f64)| {
            let row = self.rows[vertex]?;
            Some((
                row,
                self.demands[row as usize]
                    * (distance * self.least_demand / self.first_radius) as f32,
            ))
        };
        let mut column: Vec<(u32, f32)> = match instance.point_tree() {
            Some(tree) => {
                let near = tree.around(site as usize, (reach, usize::MAX), |_| true).into_iter();
                near.filter_map(|(vertex, distance)| entry((vertex as usize, distance))).collect()
            }
            None => {
                instance.clients_near(facility, reach, &mut self.search).filter_map(entry).collect()
            }
        };
        self.work += LOOKS_PER_ENTRY * column.len() as u64;
        column.retain(|own| own.1 <= self.radius);
        column
            .sort_unstable_by_key(|&(row, cost)| u64::from(cost.to_bits()) << 32 | u64::from(row));
        column.shrink_to_fit();
        self.entries += column.len();
        self.known.push(column);
        *self.places[site as usize].insert(self.known.len() as u32 - 1)
    }
}
