//! That facilities lie where they may, and what it costs to serve every client from them.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use super::checks::{Checked, Passed, Recomputed, require};
use super::claim::{Assignment, Claim, Facility, Id, Kind, Parameters, members, values};
use super::coverage;
use super::graph::{Lists, neighbours, spanning_tree_count};
use super::nearest::nearest_points;
use super::one_way;
use super::spanning::{Weights, no_edge, spanning};
use crate::Network;
use crate::graph::Role;

/// Results count the spanning trees of networks up to this size.
const MOST_COUNTED_VERTICES: usize = 100;
/// An offset along an edge is rounded, and a demand magnifies that in the objective.
const TOLERANCE: f64 = 1e-9;

/// The vertices at which a way from a facility enters the network, each with its length so far.
type Entries = Vec<(usize, f64)>;

/// The objective's value at the result's facilities.
pub(super) fn value(network: &Network, claim: &Claim, passed: &mut Passed) -> Checked<Recomputed> {
    let facilities = placed(network, claim)?;
    passed.0.push("facilities");
    let (ways, entries) = (Ways::new(network)?, facilities.concat());
    let demands = values(network, &claim.parameters.demands, 0.0)?;
    let nearest = ways.nearest(&entries);
    let value = Recomputed::within(cost(network, claim, &demands, &nearest)?, TOLERANCE);
    passed.field("tree", &claim.tree, |edges| {
        require!(!network.is_one_way(), "a table of costs or a directed network has no tree");
        let lists = Some(spanning(network, edges)?.lists);
        // A heuristic's tree has its own radius. Any other serves as well as the network does.
        let on_tree = cost(network, claim, &demands, &Ways { network, lists }.nearest(&entries))?;
        let is_as_good = claim.tree_radius.is_some() || on_tree <= value.value + value.slack;
        require!(is_as_good, "on the tree the facilities cost {on_tree}, and not {}", value.value);
        Ok(())
    })?;
    passed.field("assignments", &claim.assignments, |stated| {
        check_assignments(&ways, stated, &facilities, &nearest)
    })?;
    if claim.problem == Kind::MaxCover {
        coverage::check_covered(claim, &demands, &nearest, passed)?;
    }
    passed.field("exact_radius", &claim.exact_radius, |fraction| {
        let (above, below) = fraction.split_once('/').unwrap_or((fraction, "1"));
        let parts = above.parse::<u128>().ok().zip(below.parse::<u128>().ok());
        let (above, below) =
            parts.ok_or(format!("the exact radius {fraction:?} is no fraction"))?;
        value.confirm("exact radius", above as f64 / below as f64)
    })?;
    passed.field("tree_radius", &claim.tree_radius, |&radius| {
        require!(radius >= value.value - value.slack, "the tree's radius is below the objective");
        Ok(())
    })?;
    if network.vertex_count() <= MOST_COUNTED_VERTICES {
        passed.field("spanning_trees", &claim.spanning_trees, |count| {
            let right = Recomputed::within(spanning_tree_count(network), TOLERANCE);
            let is_right = count.parse().is_ok_and(|count| right.matches(count));
            require!(
                is_right,
                "the network has about {:.6e} spanning trees, not {count:?}",
                right.value
            );
            Ok(())
        })?;
    }
    let Some(costs) = &claim.parameters.opening_costs else { return Ok(value) };
    // A fixed facility need not have a cost.
    let paid = claim.facilities.iter().flatten().filter_map(|facility| match facility {
        Facility::At { vertex } => costs.get(vertex).copied(),
        Facility::Inside { .. } => None,
    });
    let opening = Recomputed::sum(paid);
    if claim.problem == Kind::Cover {
        return Ok(opening);
    }
    passed.number("opening_cost", claim.opening_cost, || opening)?;
    passed.number("service_cost", claim.service_cost, || value)?;
    Ok(Recomputed::within(opening.value + value.value, TOLERANCE))
}

/// Each vertex's distance from the nearest site or fixed facility.
pub(super) fn distances_to_sites(network: &Network, given: &Parameters) -> Checked<Vec<f64>> {
    let (is_site, is_fixed) = (given.allowed_sites(network)?, members(network, &given.fixed)?);
    let is_entry = |&at: &usize| is_fixed[at] || is_site.as_ref().is_none_or(|is_site| is_site[at]);
    let entries: Entries =
        network.members(Role::Site).range().filter(is_entry).map(|at| (at, 0.0)).collect();
    Ok(Ways::new(network)?.nearest(&entries))
}

/// The objective at these distances. It is the largest of the clients' weighted distances for a
/// center, and their sum for a median.
fn cost(network: &Network, claim: &Claim, demands: &[f64], nearest: &[f64]) -> Checked<f64> {
    match claim.problem {
        Kind::Cover => return coverage::cover_value(network, claim, demands, nearest),
        Kind::MaxCover => return Ok(coverage::missed_demand(claim, demands, nearest)),
        _ => {}
    }
    let mut total: f64 = 0.0;
    for client in (0..demands.len()).filter(|&vertex| demands[vertex] > 0.0) {
        require!(nearest[client].is_finite(), "{} reaches no facility", Id::of(network, client));
        let own = demands[client] * nearest[client];
        total = if claim.problem == Kind::Center { total.max(own) } else { total + own };
    }
    Ok(total)
}

fn placed(network: &Network, claim: &Claim) -> Checked<Vec<Entries>> {
    let (given, facilities) = (&claim.parameters, claim.facilities.as_ref());
    let facilities = facilities.ok_or("there are no facilities")?;
    let (count, p) = (facilities.len(), given.p.unwrap_or(usize::MAX));
    require!(count <= p, "there are {count} facilities, but p is {p}");
    let is_fixed = members(network, &given.fixed)?;
    let sites = given.allowed_sites(network)?;
    let is_anywhere = matches!(claim.problem, Kind::Center | Kind::Cover)
        && !given.vertex_only
        && given.sites.is_none()
        && given.opening_costs.is_none()
        && !network.is_complete()
        && !network.is_one_way();
    let ends = facilities.iter().map(|facility| match facility {
        Facility::At { vertex } => {
            vertex.find_as(Role::Site, network).map(|vertex| (vertex, vertex))
        }
        Facility::Inside { u, v, .. } => Ok((u.find(network)?, v.find(network)?)),
    });
    let ends: Vec<_> = ends.collect::<Checked<_>>()?;
    let lengths = Weights::between(network, &ends);
    let (mut entries, mut is_open) = (Vec::new(), vec![false; is_fixed.len()]);
    for (facility, (from, to)) in facilities.iter().zip(ends) {
        entries.push(match facility {
            Facility::At { vertex } => {
                let is_allowed = is_fixed[from] || sites.as_ref().is_none_or(|sites| sites[from]);
                require!(is_allowed, "there is a facility at {vertex}, which is no site");
                is_open[from] = true;
                vec![(from, 0.0)]
            }
            Facility::Inside { u, v, offset } => {
                require!(is_anywhere, "the facility inside {u}-{v} must lie at a vertex");
                let is_walk = network.kind(from).is_place() || network.kind(to).is_place();
                require!(!is_walk, "the facility inside {u}-{v} lies on the walk to a place");
                let length = lengths.lightest(from, to).ok_or_else(|| no_edge(u, v))?;
                require!(
                    (0.0..=length).contains(offset),
                    "the offset {offset} is off the edge {u}-{v}, whose length is {length}"
                );
                vec![(from, offset.abs()), (to, length - offset)]
            }
        });
    }
    match (0..is_open.len()).find(|&vertex| is_fixed[vertex] && !is_open[vertex]) {
        Some(vertex) => {
            Err(format!("the fixed facility at {} is missing", Id::of(network, vertex)))
        }
        None => Ok(entries),
    }
}

/// Each vertex must have a facility that is nearest to it. So has every vertex on its way there,
/// which lets the search from a facility stay in its own area.
fn check_assignments(
    ways: &Ways,
    assignments: &[Assignment],
    facilities: &[Entries],
    nearest: &[f64],
) -> Checked {
    let slack = TOLERANCE * nearest.iter().copied().filter(|d| d.is_finite()).fold(0.0, f64::max);
    let (mut areas, mut is_listed) = (HashMap::new(), vec![false; nearest.len()]);
    for Assignment { vertex: id, facility, distance } in assignments {
        let vertex = id.find(ways.network)?;
        require!(!std::mem::replace(&mut is_listed[vertex], true), "{id} is assigned twice");
        let entries =
            facilities.get(*facility).ok_or(format!("there is no facility {facility}"))?;
        let is_near = |at: usize, length: f64| length <= nearest[at] + slack;
        let is_nearest = match ways.lists {
            Some(_) => {
                let area = areas.entry(facility).or_insert_with(|| ways.from(entries, is_near));
                area.contains_key(&vertex)
            }
            None => ways.direct(entries, vertex).is_some_and(|length| is_near(vertex, length)),
        };
        require!(is_nearest, "facility {facility} is not the nearest to {id}");
        Recomputed { value: nearest[vertex], slack }
            .confirm(&format!("distance of {id}"), *distance)?;
    }
    let mut clients = ways.network.members(Role::Client).range();
    match clients.find(|&vertex| nearest[vertex].is_finite() && !is_listed[vertex]) {
        Some(vertex) => Err(format!("assignments leaves out {}", Id::of(ways.network, vertex))),
        None => Ok(()),
    }
}

struct Ways<'a> {
    network: &'a Network,
    /// None for points and matrices, whose distances stand as given.
    lists: Option<Lists>,
}

impl<'a> Ways<'a> {
    fn new(network: &'a Network) -> Checked<Self> {
        if network.is_complete() {
            return Ok(Self { network, lists: None });
        }
        require!(
            network.edges().all(|edge| edge.weight >= 0.0),
            "the network has a negative length"
        );
        if network.is_one_way() {
            return Ok(Self { network, lists: Some(one_way::towards_clients(network)) });
        }
        let edges = network.edges().map(|edge| (edge.u, edge.v, edge.weight));
        Ok(Self { network, lists: Some(neighbours(network.vertex_count(), edges)) })
    }

    /// Each vertex's distance from the nearest of the entries.
    fn nearest(&self, entries: &[(usize, f64)]) -> Vec<f64> {
        let sites = || entries.iter().map(|&(site, _)| site).collect();
        if self.lists.is_none()
            && let Some(nearest) = nearest_points(self.network, sites())
        {
            return nearest;
        }
        let mut nearest = vec![f64::INFINITY; self.network.vertex_count()];
        for (vertex, distance) in self.from(entries, |_, _| true) {
            nearest[vertex] = distance;
        }
        nearest
    }

    /// The distance of a point, or of a matrix's vertex, from the nearest of the entries.
    fn direct(&self, entries: &[(usize, f64)], vertex: usize) -> Option<f64> {
        entries.iter().filter_map(|&(at, _)| self.network.distance(at, vertex)).reduce(f64::min)
    }

    /// The distance to each vertex that is reached by way of vertices that `is_wanted` takes.
    fn from(
        &self,
        entries: &[(usize, f64)],
        is_wanted: impl Fn(usize, f64) -> bool,
    ) -> HashMap<usize, f64> {
        let Some(lists) = &self.lists else {
            let direct = |vertex| {
                self.direct(entries, vertex).filter(|&d| is_wanted(vertex, d)).map(|d| (vertex, d))
            };
            return (0..self.network.vertex_count()).filter_map(direct).collect();
        };
        // Numbers that are not negative sort as their bits do.
        let waiting = |vertex, distance: f64| Reverse((distance.abs().to_bits(), vertex));
        let mut queue: BinaryHeap<_> = entries.iter().map(|&(at, way)| waiting(at, way)).collect();
        let mut distances = HashMap::new();
        while let Some(Reverse((bits, vertex))) = queue.pop() {
            let distance = f64::from_bits(bits);
            if !distances.contains_key(&vertex) && is_wanted(vertex, distance) {
                distances.insert(vertex, distance);
                let onward = lists[vertex].iter();
                queue.extend(onward.map(|&(next, length)| waiting(next, distance + length)));
            }
        }
        distances
    }
}
