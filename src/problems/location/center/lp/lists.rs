//! What each client pays at the sites that a better solution could serve it from.

use super::super::super::instance::Instance;
use super::super::super::placement::LocationRun;
use super::super::super::service::Service;
use crate::graph::PathSearch;
use crate::message::option;
use crate::solve::Facility;
use crate::tolerance::WIDE_MARGIN;
use crate::{Error, Result};

/// The lists hold at most these many entries, about two gigabytes.
const MAX_ENTRIES: usize = 80_000_000;
/// With the room that a growing list keeps.
const BYTES_PER_ENTRY: usize = 24;
/// The memory is checked once in these many entries.
const ENTRIES_PER_CHECK: usize = 1 << 20;

/// A cost, and its site's column.
pub(super) type Entry = (f64, u32);

/// One client's sites.
pub(super) struct List {
    /// The cheapest first.
    pub(super) entries: Vec<Entry>,
    /// What it pays if none of them is open, or less. It is infinite if it is then not served.
    pub(super) fallback: f64,
}

impl List {
    pub(super) fn least_cost(&self) -> f64 {
        self.entries.first().map_or(self.fallback, |entry| entry.0)
    }
}

/// One for each client.
pub(super) struct Lists(pub(super) Vec<List>);

impl Lists {
    /// From one search for each of the `sites`, as far as the incumbent's radius. None if the run is
    /// stopped.
    pub(super) fn new(
        instance: &Instance<'_>,
        sites: &[usize],
        run: &mut LocationRun<'_>,
    ) -> Result<Option<Self>> {
        let (by_fixed, radius) = (Service::new(instance, []), run.objective());
        let (mut index_of, mut lists) = (vec![None; instance.vertex_count()], Vec::new());
        for &client in &instance.clients {
            index_of[client] = Some(lists.len());
            lists.push(List { entries: Vec::new(), fallback: by_fixed.cost(client).min(radius) });
        }
        let demands = instance.clients.iter().map(|&client| instance.demands[client]);
        let reach = radius / demands.fold(f64::MAX, f64::min) * (1.0 + WIDE_MARGIN);
        let (mut search, mut size, mut checked) = (PathSearch::new(instance.vertex_count()), 0, 0);
        for (&site, column) in sites.iter().zip(0..) {
            let near = instance.clients_near(Facility::Vertex(site), reach, &mut search);
            for (index, cost) in near.filter_map(|(vertex, distance)| {
                Some((index_of[vertex]?, instance.demands[vertex] * distance))
            }) {
                if cost < lists[index].fallback {
                    lists[index].entries.push((cost, column));
                    size += 1;
                }
            }
            if size > MAX_ENTRIES {
                return Err(too_many_pairs());
            }
            if size > checked + ENTRIES_PER_CHECK {
                checked = size;
                run.has_room_for(BYTES_PER_ENTRY * ENTRIES_PER_CHECK);
            }
            if run.should_stop() {
                return Ok(None);
            }
        }
        for list in &mut lists {
            list.entries.sort_by_key(|entry| entry.0.to_bits());
            if run.should_stop() {
                return Ok(None);
            }
        }
        Ok(Some(Self(lists)))
    }
}

fn too_many_pairs() -> Error {
    let [sites, start] = ["sites", "start"].map(option);
    Error::option(format!(
        "a center with plug-ins lists each pair of a client and a site within its best radius, and \
        there are more than {MAX_ENTRIES}; give fewer {sites}, or a good {start}"
    ))
}
