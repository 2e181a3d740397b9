//! That a problem has no solution. On an undirected network this is quick to decide.

use super::checks::{Checked, Passed, require};
use super::claim::{Claim, Id, Kind, Parameters, members, values, vertices};
use super::graph::{Lists, components, farthest, neighbours};
use super::{constraints, coverage, location, one_way};
use crate::Network;

/// Why there is no solution, and the components that show it.
struct Cause {
    text: String,
    components: Vec<Vec<usize>>,
}

/// Why there is no solution, or the fault that there is one.
pub(super) fn cause(network: &Network, claim: &Claim, passed: &mut Passed) -> Checked<String> {
    if network.is_one_way() && matches!(claim.problem, Kind::Center | Kind::Median) {
        return one_way::cause(network, claim, passed);
    }
    let (count, given) = (network.vertex_count(), &claim.parameters);
    // The star at a vertex joins a complete network as closely as all its edges do.
    let hub = given.root.as_ref().map(|root| root.find(network)).transpose()?.unwrap_or(0);
    let lists = match network.is_complete() {
        true => neighbours(count, (0..count).filter(|&v| v != hub).map(|v| (hub, v, 0.0))),
        false => neighbours(count, network.edges().map(|edge| (edge.u, edge.v, edge.weight))),
    };
    let all = components(&lists);
    let is_connected = all.len() == 1;
    let can_meet = |limit: usize| match claim.problem {
        Kind::Hops => is_connected && farthest(&lists, &[hub]).1 <= limit,
        _ => is_connected && has_centre(&lists, limit),
    };
    let too_low = |limit: Option<usize>| limit.filter(|&limit| !can_meet(limit));
    let plain = |text| Cause { text, components: Vec::new() };
    let cause = match claim.problem {
        Kind::Center | Kind::Median => unserved(network, all, given)?,
        Kind::Cover => out_of_reach(network, claim, passed)?.map(plain),
        Kind::MaxCover => None,
        _ if !is_connected => {
            Some(Cause { text: "the network is disconnected".into(), components: all })
        }
        Kind::Hops => too_low(given.max_hops)
            .map(|most| plain(format!("a vertex is more than {most} edges from the root"))),
        Kind::Diameter => too_low(given.max_diameter)
            .map(|most| plain(format!("every spanning tree has a path of more than {most} edges"))),
        _ => None,
    };
    if given.has_side_constraints() && (cause.is_none() || claim.conflict.is_some()) {
        return constraints::cause(network, claim, passed);
    }
    let cause = cause.ok_or("the status is infeasible, but the problem has a solution")?;
    passed.0.push("status");
    passed.field("components", &claim.components, |stated| {
        same(network, stated, &cause.components)
    })?;
    passed.field("least_limit", &claim.least_limit, |&least| {
        require!(can_meet(least), "no spanning tree meets the least_limit of {least}");
        require!(least == 0 || !can_meet(least - 1), "the least_limit is below {least}");
        Ok(())
    })?;
    Ok(cause.text)
}

/// A cover needs a site within the radius of each client.
fn out_of_reach(network: &Network, claim: &Claim, passed: &mut Passed) -> Checked<Option<String>> {
    let demands = values(network, &claim.parameters.demands, 0.0)?;
    let nearest = location::distances_to_sites(network, &claim.parameters)?;
    let clients = coverage::beyond(claim, &demands, &nearest);
    let Some(&first) = clients.first() else { return Ok(None) };
    passed.field("clients", &claim.clients, |stated| {
        let mut stated = vertices(network, stated)?;
        stated.sort_unstable();
        require!(
            stated == clients,
            "the clients are not the {} that no site covers",
            clients.len()
        );
        Ok(())
    })?;
    Ok(Some(format!("no site is within the radius of {}", Id::of(network, first))))
}

fn same(network: &Network, stated: &[Vec<Id>], right: &[Vec<usize>]) -> Checked {
    let stated = stated.iter().map(|component| vertices(network, component));
    let mut stated: Vec<_> = stated.collect::<Checked<_>>()?;
    stated.iter_mut().for_each(|component| component.sort_unstable());
    stated.sort_unstable();
    require!(stated == right, "the components are not the {} that leave no solution", right.len());
    Ok(())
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
fn unserved(network: &Network, all: Vec<Vec<usize>>, given: &Parameters) -> Checked<Option<Cause>> {
    let demands = values(network, &given.demands, 0.0)?;
    let is_fixed = members(network, &given.fixed)?;
    let is_site = given.allowed_sites(network)?;
    let has = |component: &[usize], marks: &[bool]| component.iter().any(|&vertex| marks[vertex]);
    let mut needy = all;
    needy.retain(|own| own.iter().any(|&vertex| demands[vertex] > 0.0) && !has(own, &is_fixed));
    let mut without_site = needy.clone();
    without_site.retain(|own| is_site.as_ref().is_some_and(|is_site| !has(own, is_site)));
    if !without_site.is_empty() {
        let text = "a component has demand and no site".into();
        return Ok(Some(Cause { text, components: without_site }));
    }
    let needed = needy.len() + is_fixed.iter().filter(|&&is_fixed| is_fixed).count();
    let text = format!("the components need {needed} facilities");
    Ok(given.p.is_some_and(|p| needed > p).then_some(Cause { text, components: needy }))
}
