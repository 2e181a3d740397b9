//! That no facilities serve every client of a table of costs or of a directed network.
//!
//! This is a set cover, so it is decided by plain enumeration, and left open if that takes too
//! long.

use std::collections::HashSet;

use super::checks::{Checked, Passed, require};
use super::claim::{Claim, Id, members, values, vertices};
use super::graph::{Lists, breadth_first};
use crate::Network;
use crate::graph::Role;

/// The enumeration gives up after it has looked at these many pairs of a client and a site.
const MOST_WORK: usize = 50_000_000;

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
        if work >= MOST_WORK {
            break;
        }
    }
    let available = given.p.map_or(usize::MAX, |p| p.saturating_sub(fixed.len()));
    let rows: Vec<&Vec<usize>> = rows.iter().collect();
    match has_cover(&rows, available, &mut work) {
        Some(true) => Err("the status is infeasible, but the clients can all be served".into()),
        Some(false) => {
            passed.0.push("status");
            passed.0.extend(stated.map(|_| "clients"));
            Ok(format!("no {available} new facilities serve all the clients"))
        }
        None => Ok("there are too many choices of sites to try them all".into()),
    }
}

fn reached(lists: &Lists, sources: &[usize]) -> impl Iterator<Item = usize> + use<> {
    breadth_first(lists, sources).into_iter().map(|(vertex, _)| vertex)
}

/// Whether these many sites can meet every row. One of those of the shortest row must be taken.
/// None if the work runs out.
fn has_cover(rows: &[&Vec<usize>], available: usize, work: &mut usize) -> Option<bool> {
    const DEEPEST: usize = 1000;
    *work += rows.iter().map(|row| row.len()).sum::<usize>();
    if *work >= MOST_WORK {
        return None;
    }
    let shortest = rows.iter().min_by_key(|row| row.len());
    let Some(shortest) = shortest.filter(|_| rows.len() > available) else { return Some(true) };
    // Rows that share no site need a facility each.
    let mut taken = HashSet::<usize>::new();
    let disjoint = rows.iter().filter(|row| {
        let is_apart = !row.iter().any(|site| taken.contains(site));
        taken.extend(row.iter().filter(|_| is_apart));
        is_apart
    });
    if disjoint.count() > available {
        return Some(false);
    }
    if available > DEEPEST {
        return None;
    }
    for site in shortest.iter() {
        let rest: Vec<_> = rows.iter().copied().filter(|row| !row.contains(site)).collect();
        if has_cover(&rest, available - 1, work)? {
            return Some(true);
        }
    }
    Some(false)
}
