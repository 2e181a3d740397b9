//! The clients that each site covers, for facilities that lie at vertices.

use super::super::instance::Instance;
use super::super::placement::LocationRun;
use super::super::service::Service;
use super::super::set_cover::Sets;
use crate::graph::PathSearch;
use crate::solve::Facility;

/// The limits are checked after these many sites for each thread, and the memory after these many pairs.
const SITES_PER_CHECK: usize = 16;
const PAIRS_PER_CHECK: usize = 1 << 20;
/// Most sites are far from most clients, so these many pairs cost about one look at an entry.
const PAIRS_PER_LOOK: usize = 16;

pub(in super::super) struct SiteColumns {
    /// Those that cover a row, in rising order.
    pub(in super::super) sites: Vec<usize>,
    /// The rows: the clients that no fixed facility covers, in rising order.
    pub(in super::super) clients: Vec<usize>,
    /// For each site, the rows that it covers.
    pub(in super::super) columns: Sets,
}

impl SiteColumns {
    /// The memory that one pair of a site and a client takes, here and in what is made from it.
    pub(in super::super) const BYTES_PER_PAIR: usize = 32;

    /// None if there are more than `most_pairs` of a site and a row, or the run is stopped.
    pub(in super::super) fn new(
        instance: &Instance<'_>,
        reach: f64,
        most_pairs: usize,
        run: &mut LocationRun<'_>,
    ) -> Option<Self> {
        let count = instance.vertex_count();
        let clients: Vec<usize> = Service::new(instance, []).beyond(reach).collect();
        let mut row_of = vec![None; count];
        clients.iter().zip(0..).for_each(|(&client, row)| row_of[client] = Some(row));
        let column = |site: usize, search: &mut PathSearch| {
            let near = instance.clients_near(Facility::Vertex(site), reach, search);
            let mut rows: Vec<u32> = near.filter_map(|(vertex, _)| row_of[vertex]).collect();
            rows.sort_unstable();
            rows
        };
        let (mut sites, mut columns) = (Vec::new(), Sets::new(clients.len()));
        let (free, mut checked_pairs) = (instance.free_sites(), 0);
        let threads = run.pool.size_for(free.len().saturating_mul(clients.len()) / PAIRS_PER_LOOK);
        let mut searches = vec![PathSearch::new(count); threads];
        let per_thread = (PAIRS_PER_CHECK / count.max(1)).clamp(1, SITES_PER_CHECK);
        for some in free.chunks(per_thread * threads) {
            let jobs = some.chunks(per_thread).zip(&mut searches);
            let found = run.pool.map(jobs, |(sites, search)| {
                sites.iter().map(|&site| column(site, search)).collect::<Vec<_>>()
            });
            for (&site, rows) in some.iter().zip(found.into_iter().flatten()) {
                if !rows.is_empty() {
                    sites.push(site);
                    columns.push(rows.into_iter());
                }
            }
            if columns.size() > most_pairs || run.should_stop() {
                return None;
            }
            if columns.size() > checked_pairs + PAIRS_PER_CHECK {
                checked_pairs = columns.size();
                run.has_room_for(Self::BYTES_PER_PAIR * checked_pairs).then_some(())?;
            }
        }
        Some(Self { sites, clients, columns })
    }
}
