//! What a pass is for: a minimum spanning forest, or the edges of least reduced cost.
//!
//! Each takes `known` edges in the network's order, whose costs the caller has worked out and which
//! the pass leaves alone. Each ends early when `poll` fails.

use std::cell::Cell;

use petgraph::unionfind::UnionFind;

use super::super::edge::{IndexedEdge, sort_distinct};
use super::scanner::{Costed, Prices, Scanner};
use crate::Stop;
use crate::solve::{Run, Solution};

/// The edges of a spanning forest, by rising cost.
pub(in super::super) type Forest = Vec<Costed>;

type Poll<'p> = &'p mut dyn FnMut() -> Result<(), Stop>;

/// Edges wait until there are these many a vertex, and then Kruskal's algorithm thins them out.
const WAITING_PER_VERTEX: usize = 3;

impl Scanner<'_> {
    /// A minimum spanning forest. An edge that is no cheaper than the forest's path between its
    /// ends is dropped at once, as in the filtering of Karger, Klein and Tarjan (1995).
    pub(in super::super) fn minimum_forest(
        &self,
        prices: &Prices,
        known: &[Costed],
        poll: Poll<'_>,
    ) -> Result<Forest, Stop> {
        let size = self.network.vertex_count();
        let mut edges = known.to_vec();
        if known.len() < size {
            edges.extend(self.short_edges(prices).into_iter().filter(|own| is_new(own, known)));
        }
        kruskal(size, &mut edges);
        let (mut filter, limits) = (self.filter(prices, &edges), vec![Cell::new(0.0); size]);
        for batch in 0..self.batch_count() {
            if batch > 0 {
                poll()?;
            }
            if edges.len() > WAITING_PER_VERTEX * size {
                kruskal(size, &mut edges);
                filter = self.filter(prices, &edges);
            }
            self.visit(batch, &filter, &limits, |own, _| {
                edges.extend(is_new(&own, known).then_some(own));
            });
        }
        kruskal(size, &mut edges);
        Ok(edges)
    }

    /// For each vertex, its `count` edges of least reduced cost below `limit`, with those costs.
    pub(in super::super) fn nearest(
        &self,
        (prices, forest, known): (&Prices, &[Costed], &[Costed]),
        (count, limit): (usize, f64),
        poll: Poll<'_>,
    ) -> Result<Vec<(IndexedEdge, f64)>, Stop> {
        let size = self.network.vertex_count();
        let (filter, limits) = (self.filter(prices, forest), vec![Cell::new(limit); size]);
        let mut lists = vec![Vec::<(IndexedEdge, f64)>::new(); size];
        for batch in 0..self.batch_count() {
            if batch > 0 {
                poll()?;
            }
            self.visit(batch, &filter, &limits, |own, reduced| {
                for end in own.edge.ends().into_iter().filter(|&end| reduced < limits[end].get()) {
                    let list = &mut lists[end];
                    if is_new(&own, known) && list.iter().all(|other| other.0 != own.edge) {
                        let place = list.partition_point(|other| other.1 <= reduced);
                        list.insert(place, (own.edge, reduced));
                        list.truncate(count);
                        limits[end].set(list.get(count - 1).map_or(limit, |last| last.1));
                    }
                }
            });
        }
        Ok(lists.concat())
    }

    /// All edges of reduced cost below `limit`, unless there are more than about `most`.
    pub(in super::super) fn below(
        &self,
        (prices, forest, known): (&Prices, &[Costed], &[Costed]),
        (most, limit): (usize, f64),
        poll: Poll<'_>,
    ) -> Result<Option<Vec<IndexedEdge>>, Stop> {
        let limits = vec![Cell::new(limit); self.network.vertex_count()];
        let (filter, mut edges) = (self.filter(prices, forest), Vec::new());
        for batch in 0..self.batch_count() {
            if batch > 0 {
                poll()?;
            }
            self.visit(batch, &filter, &limits, |own, _| {
                edges.extend(is_new(&own, known).then_some(own.edge));
            });
            if edges.len() / 2 > most {
                return Ok(None);
            }
        }
        sort_distinct(&mut edges);
        Ok((edges.len() <= most).then_some(edges))
    }

    /// The minimum spanning tree among those that have one more edge.
    pub(in super::super) fn exchange(&self, tree: &[Costed], edge: IndexedEdge) -> Forest {
        let mut edges = vec![Costed { edge, cost: f64::NEG_INFINITY }];
        edges.extend(tree);
        kruskal(self.network.vertex_count(), &mut edges);
        edges
    }
}

/// Fails once the run is to end.
pub(in super::super) fn poll(run: &mut Run<'_, impl Solution>) -> Result<(), Stop> {
    run.should_stop();
    run.stopped_by.map_or(Ok(()), Err)
}

fn is_new(own: &Costed, known: &[Costed]) -> bool {
    known.binary_search_by_key(&own.edge.index, |other| other.edge.index).is_err()
}

/// Keeps a minimum spanning forest, and among equals the earlier edges.
fn kruskal(size: usize, edges: &mut Vec<Costed>) {
    edges.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    let mut sets = UnionFind::<u32>::new(size);
    edges.retain(|own| sets.union(own.edge.u, own.edge.v));
}
