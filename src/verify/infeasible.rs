//! That a problem has no solution. For each problem here this is quick to decide.

use super::claim::{Claim, Kind, Parameters, members, values};
use super::{Checked, farthest, neighbours, require, spread};
use crate::Network;

type Lists = [Vec<(usize, f64)>];

/// Why there is no solution, or the fault that there is one.
pub(super) fn cause(network: &Network, claim: &Claim) -> Checked<String> {
    let (count, given) = (network.vertex_count(), &claim.parameters);
    // The star at a vertex joins a complete network as closely as all its edges do.
    let hub = given.root.as_ref().map(|root| root.find(network)).transpose()?.unwrap_or(0);
    let lists = match network.is_complete() {
        true => neighbours(count, (0..count).filter(|&v| v != hub).map(|v| (hub, v, 0.0))),
        false => neighbours(count, network.edges().map(|edge| (edge.u, edge.v, edge.weight))),
    };
    let cause = match claim.problem {
        Kind::Center | Kind::Median => unserved(network, &lists, given)?,
        _ if spread(&lists, &[0]).len() < count => Some("the network is disconnected".into()),
        Kind::Hops => given
            .max_hops
            .filter(|&most| farthest(&lists, &[hub]).1 > most)
            .map(|most| format!("a vertex is more than {most} edges from the root")),
        Kind::Diameter => given
            .max_diameter
            .filter(|&most| !has_centre(&lists, most))
            .map(|most| format!("every spanning tree has a path of more than {most} edges")),
        _ => None,
    };
    require!(cause.is_some(), "the status is infeasible, but the problem has a solution");
    Ok(cause.unwrap_or_default())
}

/// A tree meets a limit on its diameter just if all of it lies within half of that from a vertex
/// or, for an odd limit, from an edge.
fn has_centre(lists: &Lists, diameter: usize) -> bool {
    if diameter < 2 {
        return lists.len() <= diameter + 1;
    }
    let is_centre = |ends: &[usize]| farthest(lists, ends).1 <= diameter / 2;
    let reach: Vec<usize> = (0..lists.len()).map(|vertex| farthest(lists, &[vertex]).1).collect();
    let may_be_end = |vertex: usize| diameter % 2 == 1 && reach[vertex] == diameter / 2 + 1;
    reach.iter().any(|&reach| reach <= diameter / 2)
        || (0..lists.len())
            .filter(|&u| may_be_end(u))
            .any(|u| lists[u].iter().any(|&(v, _)| u < v && may_be_end(v) && is_centre(&[u, v])))
}

/// Each component with demand needs a facility of its own.
fn unserved(network: &Network, lists: &Lists, given: &Parameters) -> Checked<Option<String>> {
    let (demands, is_fixed) =
        (values(network, &given.demands, 0.0)?, members(network, &given.fixed)?);
    let sites = given.sites.as_ref().map(|sites| members(network, sites)).transpose()?;
    let mut needed = is_fixed.iter().filter(|&&is_fixed| is_fixed).count();
    let mut seen = vec![false; lists.len()];
    for first in 0..lists.len() {
        if seen[first] {
            continue;
        }
        let component = spread(lists, &[first]);
        component.iter().for_each(|&(vertex, _)| seen[vertex] = true);
        let has = |wanted: &[bool]| component.iter().any(|&(vertex, _)| wanted[vertex]);
        if component.iter().any(|&(vertex, _)| demands[vertex] > 0.0) && !has(&is_fixed) {
            if sites.as_ref().is_some_and(|sites| !has(sites)) {
                return Ok(Some("a component has demand and no site".into()));
            }
            needed += 1;
        }
    }
    let is_short = given.p.is_some_and(|p| needed > p);
    Ok(is_short.then(|| format!("the components need {needed} facilities")))
}
