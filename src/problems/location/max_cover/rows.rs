//! The rows of the incidence matrix: clients, or cells of clients.
//!
//! A cell counts as covered by any site that covers one of its clients. That is a relaxation, so
//! its bounds hold, and it takes one search for each cell in place of one for each site.

use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;

use super::super::coverage::SiteColumns;
use super::super::instance::Instance;
use super::super::placement::LocationRun;
use super::super::service::Service;
use super::super::set_cover::Sets;
use super::incidence::Incidence;
use crate::graph::PathSearch;
use crate::solve::Facility;
use crate::tolerance::SAFETY_MARGIN;

/// The matrix of the columns whose sites the instance still has. None if the run is stopped.
pub(super) fn of_clients(
    instance: &Instance<'_>,
    SiteColumns { sites, clients, columns }: SiteColumns,
    run: &mut LocationRun<'_>,
) -> Option<Incidence> {
    let (mut kept, mut kept_sites) = (Sets::new(clients.len()), Vec::new());
    for (rows, &site) in columns.iter().zip(&sites).filter(|&(_, &site)| instance.is_site[site]) {
        kept.push(rows.iter().copied());
        kept_sites.push(site as u32);
    }
    drop(columns);
    let rows = kept.transposed();
    drop(kept);
    let owners = clients.into_iter().map(|client| (client, instance.demands[client]));
    (!run.should_stop()).then(|| Incidence::new(instance, kept_sites, rows, owners))
}

/// The matrix of about `count` cells in an edge list. None if the run is stopped.
pub(super) fn of_cells(
    instance: &Instance<'_>,
    reach: f64,
    count: usize,
    run: &mut LocationRun<'_>,
) -> Option<Incidence> {
    let graph = instance.graph_from_clients()?;
    // The check adds up a path from its other end, and may find it a little shorter.
    let limit = reach * (1.0 + SAFETY_MARGIN);
    let sites: Vec<u32> = instance.free_sites().into_iter().map(|site| site as u32).collect();
    let mut column_of = vec![None; instance.vertex_count()];
    sites.iter().zip(0..).for_each(|(&site, column)| column_of[site as usize] = Some(column));
    let (mut rows, mut owners) = (Sets::new(sites.len()), Vec::new());
    let mut search = PathSearch::new(instance.vertex_count());
    for cell in cells(instance, reach, count, run.settings.seed) {
        search.clear();
        cell.iter().for_each(|&client| search.start_at(client, 0.0, 0));
        let near = std::iter::from_fn(|| search.settle(graph, limit));
        let mut columns: Vec<u32> = near.filter_map(|(vertex, _)| column_of[vertex]).collect();
        columns.sort_unstable();
        rows.push(columns.into_iter());
        owners.push((cell[0], cell.iter().map(|&client| instance.demands[client]).sum()));
        if run.should_stop() {
            return None;
        }
    }
    Some(Incidence::new(instance, sites, rows, owners))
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
