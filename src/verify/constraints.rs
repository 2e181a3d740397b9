//! That a tree meets its side constraints, and what can be seen of a conflict among them.

use std::collections::{BTreeMap, HashSet};

use petgraph::unionfind::UnionFind;

use super::checks::{Checked, Passed, Recomputed, require};
use super::claim::{Claim, Conflict, Id, Parameters};
use super::spanning::Tree;
use crate::Network;
use crate::text::Number;

type Pair = (usize, usize);

/// The side constraints by vertex numbers.
#[derive(Default)]
struct Stated {
    required: HashSet<Pair>,
    forbidden: HashSet<Pair>,
    limits: BTreeMap<usize, f64>,
    budgets: BTreeMap<String, f64>,
    max_branch_vertices: Option<usize>,
}

impl Stated {
    fn new(network: &Network, given: &Parameters) -> Checked<Self> {
        let pairs = |list: &[[Id; 2]]| -> Checked<HashSet<Pair>> {
            list.iter().map(|[u, v]| pair(network, u, v)).collect()
        };
        let common = |limit| (0..network.vertex_count()).map(move |vertex| (vertex, limit as f64));
        let mut limits: BTreeMap<_, _> = given.degree_limit.into_iter().flat_map(common).collect();
        for (id, &limit) in &given.degree_limits {
            limits.insert(id.find(network)?, limit);
        }
        Ok(Self {
            required: pairs(&given.require)?,
            forbidden: pairs(&given.forbid)?,
            limits,
            budgets: given.budget.clone(),
            max_branch_vertices: given.max_branch_vertices,
        })
    }

    /// Those that a conflict lists, each of which must be one of these.
    fn part(&self, network: &Network, conflict: &[Conflict]) -> Checked<Self> {
        let mut part = Self::default();
        for (place, constraint) in (1..).zip(conflict) {
            let is_stated = match constraint {
                Conflict::Require { u, v } => {
                    part.required.insert(pair(network, u, v)?);
                    self.required.contains(&pair(network, u, v)?)
                }
                Conflict::Forbid { u, v } => {
                    part.forbidden.insert(pair(network, u, v)?);
                    self.forbidden.contains(&pair(network, u, v)?)
                }
                Conflict::DegreeLimit { vertex, limit } => {
                    part.limits.insert(vertex.find(network)?, *limit);
                    self.limits.get(&vertex.find(network)?) == Some(limit)
                }
                Conflict::Budget { name, limit } => {
                    part.budgets.insert(name.clone(), *limit);
                    self.budgets.get(name) == Some(limit)
                }
                Conflict::MaxBranchVertices { limit } => {
                    part.max_branch_vertices = Some(*limit);
                    self.max_branch_vertices == Some(*limit)
                }
            };
            require!(is_stated, "entry {place} of the conflict is no constraint of the problem");
        }
        Ok(part)
    }

    /// Says which constraint on the degrees these break. More edges would break it too.
    fn check_degrees(&self, network: &Network, degrees: &[usize]) -> Checked {
        for (&vertex, &limit) in &self.limits {
            let (id, degree) = (Id::of(network, vertex), degrees[vertex]);
            require!(degree as f64 <= limit, "{id} has {degree} edges, over its limit of {limit}");
        }
        let count = degrees.iter().filter(|&&degree| degree > 2).count();
        let most = self.max_branch_vertices.unwrap_or(count);
        require!(count <= most, "there are {count} branch vertices, over the limit of {most}");
        Ok(())
    }

    /// The least total of a spanning tree with the required and without the forbidden edges, by
    /// Kruskal's algorithm. None if there is no such tree.
    fn least_total(&self, network: &Network, values: &[f64]) -> Option<Recomputed> {
        let ends = network.edges().map(|edge| (edge.u.min(edge.v), edge.u.max(edge.v)));
        let mut edges: Vec<_> = ends.zip(values.iter().copied()).collect();
        edges.retain(|(ends, _)| !self.forbidden.contains(ends));
        edges.sort_by(|a, b| a.1.total_cmp(&b.1));
        edges.sort_by_key(|(ends, _)| !self.required.contains(ends));
        let mut joined = UnionFind::new(network.vertex_count());
        edges.retain(|&((u, v), _)| joined.union(u, v));
        let is_spanning = edges.len() + 1 == network.vertex_count();
        is_spanning.then(|| Recomputed::sum(edges.iter().map(|&(_, value)| value)))
    }

    /// Why they leave no tree, if one of three plain arguments shows it.
    fn plain_cause(&self, network: &Network) -> Checked<Option<String>> {
        let mut degrees = vec![0; network.vertex_count()];
        self.required.iter().flat_map(|&(u, v)| [u, v]).for_each(|end| degrees[end] += 1);
        if let Err(fault) = self.check_degrees(network, &degrees) {
            return Ok(Some(format!("with the required edges alone {fault}")));
        }
        if !self.forbidden.is_empty()
            && self.least_total(network, &vec![0.0; network.edge_count()]).is_none()
        {
            return Ok(Some("the forbidden edges disconnect the network".into()));
        }
        for (name, &most) in &self.budgets {
            let least = self.least_total(network, &values(network, name)?);
            if let Some(least) = least.filter(|least| least.value > most + least.slack) {
                return Ok(Some(format!("no tree has less {name} than {}", Number(least.value))));
            }
        }
        Ok(None)
    }
}

fn pair(network: &Network, u: &Id, v: &Id) -> Checked<Pair> {
    let (u, v) = (u.find(network)?, v.find(network)?);
    Ok((u.min(v), u.max(v)))
}

fn values(network: &Network, name: &str) -> Checked<Vec<f64>> {
    match network.edge_values(name) {
        Some(values) => Ok(values.to_vec()),
        None if name == "weight" => Ok(network.edges().map(|edge| edge.weight).collect()),
        None => Err(format!("there is a budget on {name:?}, which the edges lack")),
    }
}

pub(super) fn check(network: &Network, tree: &Tree, claim: &Claim, passed: &mut Passed) -> Checked {
    let stated = Stated::new(network, &claim.parameters)?;
    let joins = |&(u, v): &Pair| tree.lists[u].iter().any(|&(next, _)| next == v);
    let name = |&(u, v): &Pair| format!("{}-{}", Id::of(network, u), Id::of(network, v));
    if let Some(ends) = stated.required.iter().filter(|ends| !joins(ends)).min() {
        return Err(format!("the tree lacks the required edge {}", name(ends)));
    }
    if let Some(ends) = stated.forbidden.iter().filter(|ends| joins(ends)).min() {
        return Err(format!("the tree has the forbidden edge {}", name(ends)));
    }
    stated.check_degrees(network, &Vec::from_iter(tree.lists.iter().map(Vec::len)))?;
    let mut totals = BTreeMap::new();
    for (name, &most) in &stated.budgets {
        let values = values(network, name)?;
        let total = Recomputed::sum(tree.indices.iter().map(|&edge| values[edge]));
        let (spent, limit) = (Number(total.value), Number(most));
        let is_within = total.value <= most + total.slack;
        require!(is_within, "the tree's {name} is {spent}, over the budget of {limit}");
        totals.insert(name, total);
    }
    passed.field("budget_totals", &claim.budget_totals, |all| {
        require!(all.keys().eq(totals.keys().copied()), "budget_totals are not of the budgets");
        all.iter().try_for_each(|(name, &own)| totals[name].confirm(&format!("total {name}"), own))
    })
}

/// Why the constraints leave no tree. Deciding that is as hard as the problem, so the status passes
/// only where a plain argument shows it.
pub(super) fn cause(network: &Network, claim: &Claim, passed: &mut Passed) -> Checked<String> {
    let stated = Stated::new(network, &claim.parameters)?;
    let part = claim.conflict.as_ref().map(|listed| stated.part(network, listed)).transpose()?;
    if let Some(cause) = part.map(|part| part.plain_cause(network)).transpose()?.flatten() {
        passed.0.extend(["status", "conflict"]);
        return Ok(cause);
    }
    let cause = stated.plain_cause(network)?;
    passed.0.extend(cause.is_some().then_some("status"));
    Ok(cause
        .unwrap_or_else(|| "it takes a search to see that no tree meets the constraints".into()))
}
