//! That no facilities serve every client of a table of costs or of a directed network.
//!
//! This is a set cover, so it is decided by a search of its own, and left open if that takes too
//! long.

use std::collections::HashSet;

use super::checks::{Checked, Passed, require};
use super::claim::{Claim, Id, members, values, vertices};
use super::graph::{Lists, breadth_first};
use super::set_cover::{MOST_ENTRIES, has_cover};
use crate::Network;
use crate::graph::Role;

const UNDECIDED: &str = "there are too many choices of sites to try them all";

/// For each vertex, the arcs by which a client's way can arrive there, walked backwards.
pub(super) fn towards_clients(network: &Network) -> Lists {
    let mut lists = vec![Vec::new(); network.vertex_count()];
    network.edges().for_each(|arc| lists[arc.v].push((arc.u, arc.weight)));
    lists
}

/// Why there is no solution. The status passes only if that was decided.
pub(super) fn cause(network: &Network, claim: &Claim, passed: &mut Passed) -> Checked<String> {
    let (given, backwards) = (&claim.parameters, towards_clients(network));
    let demands = values(network, &given.demands, 0.0)?;
    let is_fixed = members(network, &given.fixed)?;
    let is_listed = given.allowed_sites(network)?;
    let all_sites = network.members(Role::Site).range();
    let fixed: Vec<usize> = all_sites.clone().filter(|&site| is_fixed[site]).collect();
    let is_site = |site: &usize| {
        all_sites.contains(site) && is_listed.as_ref().is_none_or(|is_listed| is_listed[*site])
    };
    let unserved_by = |sites: &[usize]| -> Vec<usize> {
        let served: HashSet<usize> = reached(&backwards, sites).collect();
        (0..demands.len()).filter(|v| demands[*v] > 0.0 && !served.contains(v)).collect()
    };
    let stated = claim.clients.as_ref().map(|ids| vertices(network, ids)).transpose()?;

    let every_site: Vec<usize> = all_sites.clone().filter(|v| is_site(v) || is_fixed[*v]).collect();
    let unreachable = unserved_by(&every_site);
    if let Some(&first) = unreachable.first() {
        passed.0.push("status");
        passed.field("clients", &stated, |stated| {
            let mut stated = stated.clone();
            stated.sort_unstable();
            require!(stated == unreachable, "the clients are not those that no site can serve");
            Ok(())
        })?;
        return Ok(format!("no site can serve {}", Id::of(network, first)));
    }

    let waiting = unserved_by(&fixed);
    let clients = stated.as_ref().unwrap_or(&waiting);
    if let Some(&client) = clients.iter().find(|client| waiting.binary_search(client).is_err()) {
        return Err(format!("{} needs no new facility", Id::of(network, client)));
    }
    let mut forwards = vec![Vec::new(); network.vertex_count()];
    network.edges().for_each(|arc| forwards[arc.u].push((arc.v, arc.weight)));
    let (mut rows, mut work) = (Vec::new(), 0);
    for &client in clients {
        let row: Vec<usize> = reached(&forwards, &[client]).collect();
        work += row.len();
        rows.push(row.into_iter().filter(is_site).collect());
        if work > MOST_ENTRIES {
            return Ok(UNDECIDED.into());
        }
    }
    let available = given.p.map_or(usize::MAX, |p| p.saturating_sub(fixed.len()));
    match has_cover(rows, available) {
        Some(true) => Err("the status is infeasible, but the clients can all be served".into()),
        Some(false) => {
            passed.0.push("status");
            passed.0.extend(stated.map(|_| "clients"));
            Ok(format!("no {available} new facilities serve all the clients"))
        }
        None => Ok(UNDECIDED.into()),
    }
}

fn reached(lists: &Lists, sources: &[usize]) -> impl Iterator<Item = usize> + use<> {
    breadth_first(lists, sources).into_iter().map(|(vertex, _)| vertex)
}
