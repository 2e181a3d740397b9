//! The clients that each site covers, for facilities that lie at vertices.

use super::super::instance::Instance;
use super::super::placement::LocationRun;
use super::super::service::Service;
use super::super::set_cover::Sets;
use crate::graph::PathSearch;
use crate::solve::Facility;

/// The memory that one pair of a site and a client takes, here and in what is made from it.
const BYTES_PER_PAIR: usize = 32;
/// The limits are checked after these many sites, and the memory after these many pairs.
const SITES_PER_CHECK: usize = 16;
const PAIRS_PER_CHECK: usize = 1 << 20;

/// The rows are the clients that no fixed facility covers, in rising order.
pub(in super::super) struct SiteColumns {
    /// Those that cover a row, in rising order.
    pub(in super::super) sites: Vec<usize>,
    /// For each of them, the rows that it covers.
    pub(in super::super) columns: Sets,
}

impl SiteColumns {
    /// The instance must be [unweighted](Instance::unweighted). None if there are more than
    /// `most_pairs` of a site and a row, or the run is stopped.
    pub(in super::super) fn new(
        instance: &Instance<'_>,
        reach: f64,
        most_pairs: usize,
        run: &mut LocationRun<'_>,
    ) -> Option<Self> {
        let count = instance.vertex_count();
        let (mut row_of, mut rows) = (vec![None; count], 0);
        for client in Service::new(instance, []).beyond(reach) {
            row_of[client] = Some(rows as u32);
            rows += 1;
        }
        let (mut sites, mut columns) = (Vec::new(), Sets::new(rows));
        let (mut search, mut checked_pairs) = (PathSearch::new(count), 0);
        for (index, site) in (0..count).filter(|&vertex| instance.is_site[vertex]).enumerate() {
            let served = instance.served_by(Facility::Vertex(site), (reach, reach), &mut search);
            let mut own: Vec<u32> =
                served.into_iter().filter_map(|vertex| row_of[vertex]).collect();
            own.sort_unstable();
            if !own.is_empty() {
                sites.push(site);
                columns.push(own.into_iter());
            }
            if columns.size() > checked_pairs + PAIRS_PER_CHECK {
                checked_pairs = columns.size();
                run.has_room_for(BYTES_PER_PAIR * checked_pairs).then_some(())?;
            }
            let is_due = (index + 1) % SITES_PER_CHECK == 0;
            if columns.size() > most_pairs || (is_due && run.should_stop()) {
                return None;
            }
        }
        Some(Self { sites, columns })
    }
}
