//! The sites that cover each client, as the median's lists: exactly, or for cells of clients.
//!
//! A cell counts as covered by any site that covers one of its clients. That is a relaxation, so
//! its bounds hold, and it takes one search for each cell in place of one for each site.

use std::iter::repeat;

use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;

use super::super::coverage::SiteColumns;
use super::super::instance::Instance;
use super::super::median::WholeLists;
use super::super::placement::LocationRun;
use super::super::service::Service;
use super::super::set_cover::Sets;
use crate::graph::PathSearch;
use crate::solve::Facility;
use crate::tolerance::SAFETY_MARGIN;

/// The limits are checked once in these many clients, whose lists are ready.
const CLIENTS_PER_CHECK: usize = 1024;

/// The lists of the columns whose sites the instance still has. None if the run is stopped.
pub(super) fn of_clients(
    instance: &Instance<'_>,
    SiteColumns { sites, clients, columns }: SiteColumns,
    run: &mut LocationRun<'_>,
) -> Option<WholeLists> {
    let mut kept = Sets::new(clients.len());
    for (rows, &site) in columns.iter().zip(&sites) {
        kept.push(rows.iter().copied().filter(|_| instance.is_site[site]));
    }
    drop(columns);
    let (rows, mut lists, mut own) = (kept.transposed(), WholeLists::default(), Vec::new());
    drop(kept);
    for (index, (row, &client)) in rows.iter().zip(&clients).enumerate() {
        own.clear();
        own.extend(row.iter().map(|&column| sites[column as usize] as u32));
        let demand = instance.demands[client];
        lists.add((client, demand), &own, repeat(0.0), demand);
        if (index + 1) % CLIENTS_PER_CHECK == 0 && run.should_stop() {
            return None;
        }
    }
    Some(lists)
}

/// The lists of about `count` cells in an edge list. None if the run is stopped.
pub(super) fn of_cells(
    instance: &Instance<'_>,
    reach: f64,
    count: usize,
    run: &mut LocationRun<'_>,
) -> Option<WholeLists> {
    let graph = instance.graph_from_clients()?;
    // The check adds up a path from its other end, and may find it a little shorter.
    let limit = reach * (1.0 + SAFETY_MARGIN);
    let (mut lists, mut search) = (WholeLists::default(), PathSearch::new(instance.vertex_count()));
    for cell in cells(instance, reach, count, run.settings.seed) {
        search.clear();
        cell.iter().for_each(|&client| search.start_at(client, 0.0, 0));
        let near = std::iter::from_fn(|| search.settle(graph, limit)).map(|(vertex, _)| vertex);
        let mut sites: Vec<u32> =
            near.filter(|&vertex| instance.is_site[vertex]).map(|site| site as u32).collect();
        sites.sort_unstable();
        let demand = cell.iter().map(|&client| instance.demands[client]).sum();
        lists.add((cell[0], demand), &sites, repeat(0.0), demand);
        if run.should_stop() {
            return None;
        }
    }
    Some(lists)
}

/// The clients that no fixed facility covers, in the Voronoi cells of `count` of them. The cells are
/// in the order of their first clients.
fn cells(instance: &Instance<'_>, reach: f64, count: usize, seed: u64) -> Vec<Vec<usize>> {
    let clients: Vec<usize> = Service::new(instance, []).beyond(reach).collect();
    let centres = clients.sample(&mut Xoshiro256PlusPlus::seed_from_u64(seed), count);
    let nearest = Service::new(instance, centres.copied().map(Facility::Vertex));
    let mut cells = vec![Vec::new(); nearest.facilities.len()];
    for &client in &clients {
        match nearest.server(client) {
            Some((centre, _)) => cells[centre].push(client),
            None => cells.push(vec![client]),
        }
    }
    cells.retain(|cell| !cell.is_empty());
    cells.sort_unstable_by_key(|cell| cell[0]);
    cells
}
