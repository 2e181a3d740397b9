//! That some edges are a spanning tree of the network, and what each tree problem makes of it.

use std::collections::HashMap;

use super::claim::{Claim, Id, Kind, Parameters, TreeEdge, members, values};
use super::{Checked, Worth, farthest, neighbours, require, spread};
use crate::Network;

pub(super) struct Tree {
    /// The network's own weights, in rising order.
    weights: Vec<f64>,
    lists: Vec<Vec<(usize, f64)>>,
}

pub(super) fn worth(network: &Network, claim: &Claim) -> Checked<Worth> {
    let tree = spanning(network, claim.tree.as_deref().ok_or("there is no tree")?)?;
    let (given, total) = (&claim.parameters, Worth::sum(tree.weights.iter().copied()));
    let degree = |vertex: usize| tree.lists[vertex].len();
    let is_branch = |vertex: usize| degree(vertex) > given.max_degree.unwrap_or(2);
    same_set(network, "branch_vertices", &claim.branch_vertices, is_branch)?;
    same_set(network, "leaves", &claim.leaves, |vertex| degree(vertex) == 1)?;
    claim.total_weight.map(|claimed| total.confirm("total weight", claimed)).transpose()?;
    // In a tree, whatever is farthest from some vertex is an end of a longest path.
    let diameter = farthest(&tree.lists, &[farthest(&tree.lists, &[0]).0]).1;
    within("diameter", diameter, claim.diameter, given.max_diameter)?;
    if let Some(root) = &given.root {
        let depth = farthest(&tree.lists, &[root.find(network)?]).1;
        within("depth from the root", depth, claim.hops, given.max_hops)?;
    }
    let costs = values(network, &given.vertex_costs, 1.0)?;
    let vertices = 0..network.vertex_count();
    let branches = vertices.clone().filter(|&vertex| is_branch(vertex));
    Ok(match claim.problem {
        Kind::BranchVertices => Worth::sum(branches.map(|vertex| costs[vertex])),
        Kind::DegreeSum => Worth::sum(branches.map(|vertex| costs[vertex] * degree(vertex) as f64)),
        Kind::Leaves => Worth::sum(vertices.filter(|&vertex| degree(vertex) == 1).map(|_| 1.0)),
        Kind::Ordered => ordered(&tree.weights, given)?,
        _ => total,
    })
}

pub(super) fn spanning(network: &Network, claimed: &[TreeEdge]) -> Checked<Tree> {
    let (count, given) = (network.vertex_count(), claimed.len());
    require!(
        given + 1 == count,
        "the tree has {given} edges, but the network has {count} vertices"
    );
    let ends = claimed.iter().map(|edge| Ok((edge.u.find(network)?, edge.v.find(network)?)));
    let ends: Vec<_> = ends.collect::<Checked<_>>()?;
    let known = Weights::between(network, &ends);
    let mut edges = Vec::new();
    for (TreeEdge { u: from, v: to, weight }, (u, v)) in claimed.iter().zip(ends) {
        let lightest = known.lightest(u, v).ok_or_else(|| no_edge(from, to))?;
        let weight = weight.unwrap_or(lightest);
        let miss = |own: &&f64| (**own - weight).abs();
        let nearest = known.of(u, v).iter().min_by(|a, b| miss(a).total_cmp(&miss(b)));
        let own = nearest.copied().unwrap_or(lightest);
        require!(
            Worth::sum([own]).matches(weight),
            "the edge {from}-{to} weighs {own}, not {weight}"
        );
        edges.push((u, v, own));
    }
    let lists = neighbours(count, edges.iter().copied());
    let reached = spread(&lists, &[0]).len();
    require!(
        reached == count,
        "the tree has a cycle, and joins only {reached} of {count} vertices"
    );
    let mut weights: Vec<f64> = edges.iter().map(|&(.., weight)| weight).collect();
    weights.sort_by(f64::total_cmp);
    Ok(Tree { weights, lists })
}

/// The weights of the network's edges between some pairs of vertices.
pub(super) struct Weights(HashMap<(usize, usize), Vec<f64>>);

impl Weights {
    pub(super) fn between(network: &Network, pairs: &[(usize, usize)]) -> Self {
        let given = |u, v| network.distance(u, v).filter(|_| u != v).into_iter().collect();
        let mut found: HashMap<_, Vec<f64>> =
            pairs.iter().map(|&(u, v)| ((u.min(v), u.max(v)), given(u, v))).collect();
        if !network.is_complete() {
            for edge in network.edges() {
                if let Some(weights) = found.get_mut(&(edge.u.min(edge.v), edge.u.max(edge.v))) {
                    weights.push(edge.weight);
                }
            }
        }
        Self(found)
    }

    fn of(&self, u: usize, v: usize) -> &[f64] {
        self.0.get(&(u.min(v), u.max(v))).map_or(&[], Vec::as_slice)
    }

    pub(super) fn lightest(&self, u: usize, v: usize) -> Option<f64> {
        self.of(u, v).iter().copied().reduce(f64::min)
    }
}

pub(super) fn no_edge(u: &Id, v: &Id) -> String {
    format!("the network has no edge {u}-{v}")
}

fn within(what: &str, actual: usize, claimed: Option<usize>, limit: Option<usize>) -> Checked {
    let (claimed, limit) = (claimed.unwrap_or(actual), limit.unwrap_or(actual));
    require!(actual <= limit, "the tree's {what} is {actual}, which is over the limit of {limit}");
    require!(actual == claimed, "the tree's {what} is {actual}, not {claimed}");
    Ok(())
}

fn same_set(
    network: &Network,
    field: &str,
    claimed: &Option<Vec<Id>>,
    belongs: impl Fn(usize) -> bool,
) -> Checked {
    let Some(claimed) = claimed else { return Ok(()) };
    for (vertex, is_listed) in members(network, claimed)?.into_iter().enumerate() {
        let fault = if is_listed { "wrongly lists" } else { "leaves out" };
        require!(is_listed == belongs(vertex), "{field} {fault} {}", Id::of(network, vertex));
    }
    Ok(())
}

/// Each statistic is worked out from its meaning, and not from a list of coefficients.
fn ordered(weights: &[f64], given: &Parameters) -> Checked<Worth> {
    let transform: fn(f64) -> f64 = match given.transform.as_deref() {
        None => |weight| weight,
        Some("square") => |weight| weight * weight,
        Some("sqrt") => f64::sqrt,
        Some("log") => f64::ln,
        Some(other) => return Err(format!("there is no transform {other:?}")),
    };
    let mut sorted: Vec<f64> = weights.iter().copied().map(transform).collect();
    sorted.sort_by(f64::total_cmp);
    let count = sorted.len();
    if let Some(coefficients) = &given.coefficients {
        let listed = coefficients.len();
        require!(listed == count, "there are {listed} coefficients for {count} edges");
        return Ok(Worth::sum(coefficients.iter().zip(sorted).map(|(factor, w)| factor * w)));
    }
    let heaviest = |wanted: usize| Worth::sum(sorted.iter().rev().take(wanted).copied());
    let range = |skipped: usize| Worth::sum([sorted[count - 1 - skipped], -sorted[skipped]]);
    Ok(match given.objective.as_deref().unwrap_or_default() {
        _ if count == 0 => heaviest(0),
        "sum" | "median" => heaviest(count),
        "max" | "center" => heaviest(1),
        "range" => range(0),
        "interquartile-range" => range((count - 1) / 4),
        "median-deviation" => {
            let median = sorted[count / 2];
            Worth::sum(sorted.iter().flat_map(|&w| [w.max(median), -w.min(median)]))
        }
        // Each weight is the larger in a pair with those before it, and the smaller with the rest.
        "absolute-deviation" => Worth::sum(
            (0..count).flat_map(|i| [i as f64, -((count - 1 - i) as f64)].map(|n| n * sorted[i])),
        ),
        other => match other.strip_prefix("centrum:").and_then(|wanted| wanted.parse().ok()) {
            Some(wanted) if (1..=count).contains(&wanted) => heaviest(wanted),
            _ => return Err(format!("{other:?} is no objective for a tree of {count} edges")),
        },
    })
}
