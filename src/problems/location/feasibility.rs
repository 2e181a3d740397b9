//! First facilities that serve every client, or the proof that there are none.
//!
//! In an undirected network, each component with demand needs one facility. In a table of costs or
//! a directed network the question is a set cover. It is solved by row generation: a cover of some
//! clients is completed greedily, and if that takes too many facilities, the clients for which they
//! were added become rows too.

use super::instance::Instance;
use super::placement::LocationRun;
use super::service::Service;
use super::set_cover::{CoverSolver, Feasibility, Sets};
use crate::Stop;
use crate::graph::PathSearch;
use crate::solve::{Facility, Infeasibility, Interrupt};

/// A round may add these many rows, or half as many as there are. Too few cost rounds.
const LEAST_GROWTH: usize = 8;

/// Sites that serve every client together with the fixed facilities, within the budget.
pub(super) fn first_sites(
    instance: &Instance<'_>,
    run: &mut LocationRun<'_>,
) -> Result<Vec<usize>, Interrupt> {
    if !instance.network.is_one_way() {
        return instance.first_sites().map_err(Interrupt::Infeasible);
    }
    if let Some(known) = run.incumbent() {
        return Ok(known.placed(instance).map(|facility| facility.nearest_vertex()).collect());
    }
    check_reachable(instance).map_err(Interrupt::Infeasible)?;
    let mut search = PathSearch::new(instance.vertex_count());
    let (mut clients, mut rows, mut sites) = (Vec::new(), Vec::new(), Vec::new());
    loop {
        let mut service = Service::new(instance, sites.iter().copied().map(Facility::Vertex));
        let most = instance.budget + LEAST_GROWTH.max(clients.len() / 2);
        for &client in &instance.clients {
            if service.server(client).is_none() && sites.len() < most {
                let nearest = sites_of(instance, client, 1, &mut search)[0] as usize;
                service.extend([Facility::Vertex(nearest)]);
                sites.push(nearest);
                clients.push(client);
            }
        }
        if sites.len() <= instance.budget {
            return Ok(sites);
        }
        for &client in &clients[rows.len()..] {
            rows.push(sites_of(instance, client, usize::MAX, &mut search));
            if run.should_stop() {
                return Err(stopped(run));
            }
        }
        sites = cover(instance, &clients, &rows, run)?;
    }
}

/// Names the clients that are not served even with a facility at every site.
fn check_reachable(instance: &Instance<'_>) -> Result<(), Infeasibility> {
    let sites = (0..instance.vertex_count()).filter(|&vertex| instance.is_site[vertex]);
    let service = Service::new(instance, sites.map(Facility::Vertex));
    let is_unserved = |client: &usize| service.server(*client).is_none();
    let clients: Vec<usize> = instance.clients.iter().copied().filter(is_unserved).collect();
    if clients.is_empty() { Ok(()) } else { Err(Infeasibility::Unreachable { clients }) }
}

/// Up to `count` of the sites that can serve a client, the nearest first.
fn sites_of(
    instance: &Instance<'_>,
    client: usize,
    count: usize,
    search: &mut PathSearch,
) -> Vec<u32> {
    let near = instance.around(client, (f64::MAX, count), |site| instance.is_site[site], search);
    near.into_iter().map(|(site, _)| site).collect()
}

/// Sites within the budget that serve these clients, each of which has its sites in a row.
fn cover(
    instance: &Instance<'_>,
    clients: &[usize],
    rows: &[Vec<u32>],
    run: &mut LocationRun<'_>,
) -> Result<Vec<usize>, Interrupt> {
    let entries =
        rows.iter().zip(0..).flat_map(|(sites, row)| sites.iter().map(move |&s| (s, row)));
    let mut entries: Vec<(u32, u32)> = entries.collect();
    entries.sort_unstable();
    let (mut columns, mut sites) = (Sets::new(rows.len()), Vec::new());
    for column in entries.chunk_by(|a, b| a.0 == b.0) {
        columns.push(column.iter().map(|&(_, row)| row));
        sites.push(column[0].0 as usize);
    }
    let names: Vec<_> = clients.iter().map(|&client| client as u32).collect();
    let (mut solver, kept) = CoverSolver::new(columns, &names, run);
    let budget = instance.budget;
    solver.restart(budget, |_| None, run.settings.seed);
    match solver.advance(u64::MAX, None, run)? {
        Feasibility::Covered(chosen) => {
            Ok(chosen.iter().map(|&name| sites[kept[name as usize] as usize]).collect())
        }
        Feasibility::Infeasible => {
            let mut clients = clients.to_vec();
            clients.sort_unstable();
            Err(Interrupt::Infeasible(Infeasibility::NoCover { clients, available: budget }))
        }
        Feasibility::Open => Err(stopped(run)),
    }
}

fn stopped(run: &LocationRun<'_>) -> Interrupt {
    Interrupt::Stopped(run.stopped_by.unwrap_or(Stop::Nodes))
}
