//! That facilities lie where they may, and what it costs to serve every client from them.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use super::claim::{Assignment, Claim, Facility, Id, Kind, members, values};
use super::tree::{self, Weights, no_edge};
use super::{Checked, Worth, neighbours, require};
use crate::Network;

/// An offset along an edge is rounded, and a demand magnifies that in the objective.
const TOLERANCE: f64 = 1e-9;

/// The vertices at which a way from a facility enters the network, each with its length so far.
type Entries = Vec<(usize, f64)>;

pub(super) fn worth(network: &Network, claim: &Claim) -> Checked<Worth> {
    let facilities = placed(network, claim)?;
    if let Some(edges) = &claim.tree {
        tree::spanning(network, edges)?;
    }
    let ways = Ways::new(network)?;
    let mut nearest = vec![f64::INFINITY; network.vertex_count()];
    for (vertex, distance) in ways.from(&facilities.concat(), |_, _| true) {
        nearest[vertex] = distance;
    }
    let demands = values(network, &claim.parameters.demands, 0.0)?;
    let mut costs = Vec::new();
    for client in (0..demands.len()).filter(|&vertex| demands[vertex] > 0.0) {
        require!(nearest[client].is_finite(), "{} reaches no facility", Id::of(network, client));
        costs.push(demands[client] * nearest[client]);
    }
    if let Some(assignments) = &claim.assignments {
        check_assignments(&ways, assignments, &facilities, &nearest)?;
    }
    let combine = if claim.problem == Kind::Center { f64::max } else { |a, b| a + b };
    let value = costs.into_iter().fold(0.0, combine);
    Ok(Worth { value, slack: TOLERANCE * value })
}

fn placed(network: &Network, claim: &Claim) -> Checked<Vec<Entries>> {
    let (given, facilities) = (&claim.parameters, claim.facilities.as_ref());
    let facilities = facilities.ok_or("there are no facilities")?;
    let (count, p) = (facilities.len(), given.p.unwrap_or_default());
    require!(count <= p, "there are {count} facilities, but p is {p}");
    let is_fixed = members(network, &given.fixed)?;
    let sites = given.sites.as_ref().map(|sites| members(network, sites)).transpose()?;
    let is_anywhere = claim.problem == Kind::Center
        && !given.vertex_only
        && sites.is_none()
        && !network.is_complete();
    let ends = facilities.iter().map(|facility| match facility {
        Facility::At { vertex } => vertex.find(network).map(|vertex| (vertex, vertex)),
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
    let mut areas = HashMap::new();
    for Assignment { vertex: id, facility, distance } in assignments {
        let vertex = id.find(ways.network)?;
        let entries =
            facilities.get(*facility).ok_or(format!("there is no facility {facility}"))?;
        let area = areas
            .entry(facility)
            .or_insert_with(|| ways.from(entries, |at, length| length <= nearest[at] + slack));
        require!(area.contains_key(&vertex), "facility {facility} is not the nearest to {id}");
        Worth { value: nearest[vertex], slack }.confirm(&format!("distance of {id}"), *distance)?;
    }
    Ok(())
}

struct Ways<'a> {
    network: &'a Network,
    /// Empty for points and matrices, whose distances stand as given.
    lists: Vec<Vec<(usize, f64)>>,
}

impl<'a> Ways<'a> {
    fn new(network: &'a Network) -> Checked<Self> {
        if network.is_complete() {
            return Ok(Self { network, lists: Vec::new() });
        }
        require!(
            network.edges().all(|edge| edge.weight >= 0.0),
            "the network has a negative length"
        );
        let edges = network.edges().map(|edge| (edge.u, edge.v, edge.weight));
        Ok(Self { network, lists: neighbours(network.vertex_count(), edges) })
    }

    /// The distance to each vertex that is reached by way of vertices that `is_wanted` takes.
    fn from(
        &self,
        entries: &[(usize, f64)],
        is_wanted: impl Fn(usize, f64) -> bool,
    ) -> HashMap<usize, f64> {
        if self.network.is_complete() {
            let direct = |vertex| {
                let lengths =
                    entries.iter().filter_map(|&(at, _)| self.network.distance(at, vertex));
                lengths.reduce(f64::min).filter(|&d| is_wanted(vertex, d)).map(|d| (vertex, d))
            };
            return (0..self.network.vertex_count()).filter_map(direct).collect();
        }
        // Numbers that are not negative sort as their bits do.
        let waiting = |vertex, distance: f64| Reverse((distance.abs().to_bits(), vertex));
        let mut queue: BinaryHeap<_> = entries.iter().map(|&(at, way)| waiting(at, way)).collect();
        let mut distances = HashMap::new();
        while let Some(Reverse((bits, vertex))) = queue.pop() {
            let distance = f64::from_bits(bits);
            if !distances.contains_key(&vertex) && is_wanted(vertex, distance) {
                distances.insert(vertex, distance);
                let onward = self.lists[vertex].iter();
                queue.extend(onward.map(|&(next, length)| waiting(next, distance + length)));
            }
        }
        distances
    }
}
