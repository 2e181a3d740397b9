//! What each tree problem makes of a spanning tree.

use super::checks::{Checked, Passed, Recomputed, require};
use super::claim::{Claim, Id, Kind, members, values, vertices};
use super::graph::{Lists, farthest};
use super::spanning::of_claim;
use super::{constraints, ordered};
use crate::Network;

/// The objective's value at the result's tree.
pub(super) fn value(network: &Network, claim: &Claim, passed: &mut Passed) -> Checked<Recomputed> {
    let tree = of_claim(network, claim)?;
    constraints::check(network, &tree, claim, passed)?;
    passed.0.push("tree");
    passed.0.extend((claim.input_indices.is_some() && tree.are_placed).then_some("input_indices"));
    let (given, total) = (&claim.parameters, Recomputed::sum(tree.weights.iter().copied()));
    let degree = |vertex: usize| tree.lists[vertex].len();
    let is_branch = |vertex: usize| degree(vertex) > given.max_degree.unwrap_or(2);
    let is_leaf = |vertex: usize| degree(vertex) == 1;
    passed.field("branch_vertices", &claim.branch_vertices, |stated| {
        same_set(network, "branch_vertices", stated, is_branch)
    })?;
    passed.field("leaves", &claim.leaves, |stated| same_set(network, "leaves", stated, is_leaf))?;
    passed.number("total_weight", claim.total_weight, || total)?;
    check_depth(network, &tree.lists, claim, passed)?;
    let costs = values(network, &given.vertex_costs, 1.0)?;
    let vertices = 0..network.vertex_count();
    let branches = vertices.clone().filter(|&vertex| is_branch(vertex));
    Ok(match claim.problem {
        Kind::BranchVertices => Recomputed::sum(branches.map(|vertex| costs[vertex])),
        Kind::DegreeSum => Recomputed::sum(branches.map(|v| costs[v] * degree(v) as f64)),
        Kind::Leaves => Recomputed::sum(vertices.filter(|&vertex| is_leaf(vertex)).map(|_| 1.0)),
        Kind::Ordered => ordered::value(network, &tree.weights, claim, passed)?,
        _ => total,
    })
}

/// The limits on the diameter and the hops, and what is stated of the longest paths.
fn check_depth(network: &Network, tree: &Lists, claim: &Claim, passed: &mut Passed) -> Checked {
    let given = &claim.parameters;
    // In a tree, whatever is farthest from some vertex is an end of a longest path.
    let diameter = farthest(tree, &[farthest(tree, &[0]).0]).1;
    within("diameter", diameter, given.max_diameter)?;
    passed.field("diameter", &claim.diameter, |&stated| equal("diameter", diameter, stated))?;
    if let Some(root) = &given.root {
        let (what, depth) = ("depth from the root", farthest(tree, &[root.find(network)?]).1);
        within(what, depth, given.max_hops)?;
        passed.field("hops", &claim.hops, |&stated| equal(what, depth, stated))?;
    }
    passed.field("longest_path", &claim.longest_path, |stated| {
        let path = vertices(network, stated)?;
        require!(is_path(tree, &path), "longest_path is no path of the tree");
        equal("longest path's length", diameter, path.len() - 1)
    })?;
    passed.field("centre", &claim.centre, |stated| {
        let centre = vertices(network, stated)?;
        let is_centre = centre.len() == 1 + diameter % 2
            && is_path(tree, &centre)
            && farthest(tree, &centre).1 == diameter / 2;
        require!(is_centre, "centre is not the middle of the tree's longest paths");
        Ok(())
    })
}

/// In a tree, a walk that never turns straight back is a path.
fn is_path(tree: &Lists, walk: &[usize]) -> bool {
    let is_edge = |ends: &[usize]| tree[ends[0]].iter().any(|&(next, _)| next == ends[1]);
    !walk.is_empty() && walk.windows(2).all(is_edge) && walk.windows(3).all(|at| at[0] != at[2])
}

fn within(what: &str, actual: usize, limit: Option<usize>) -> Checked {
    let limit = limit.unwrap_or(actual);
    require!(actual <= limit, "the tree's {what} is {actual}, which is over the limit of {limit}");
    Ok(())
}

fn equal(what: &str, actual: usize, stated: usize) -> Checked {
    require!(actual == stated, "the tree's {what} is {actual}, not {stated}");
    Ok(())
}

fn same_set(
    network: &Network,
    field: &str,
    claimed: &[Id],
    belongs: impl Fn(usize) -> bool,
) -> Checked {
    for (vertex, is_listed) in members(network, claimed)?.into_iter().enumerate() {
        let fault = if is_listed { "wrongly lists" } else { "leaves out" };
        require!(is_listed == belongs(vertex), "{field} {fault} {}", Id::of(network, vertex));
    }
    Ok(())
}
