//! The side constraints in the form that a method needs, and the checks of their statement.

use petgraph::unionfind::UnionFind;
use spanwright_cuts::Row;

use super::spec::Constraints;
use crate::engine::granularity_of;
use crate::message::option;
use crate::solve::side_data::EdgeSet;
use crate::solve::{Infeasibility, Interrupt};
use crate::tolerance::{MAX_WHOLE_STEPS, SAFETY_MARGIN};
use crate::{Error, Network, Result};

/// Larger values could overflow when they are priced and added up.
const MAX_VALUE: f64 = 1e100;

/// What a spanning tree must meet. With the default, every one does.
#[derive(Clone, Debug, Default)]
pub(crate) struct Rules {
    /// The edges that it holds, in rising order. They close no cycle, and none is forbidden.
    pub(crate) required: Vec<usize>,
    /// The edges that it avoids, in rising order.
    pub(crate) forbidden: Vec<usize>,
    /// Each vertex's greatest degree, and `usize::MAX` where it has none. Empty without limits.
    pub(crate) degree_limits: Vec<usize>,
    /// The most vertices of degree above 2.
    pub(crate) max_branch_vertices: Option<usize>,
    /// Rows over the edges' indices, each with one side: the budgets, the choice of one among the
    /// parallel edges of a required pair, and last the row that excludes [`Self::excluded`].
    /// Coefficients may be negative. Those of decimal data are scaled to whole numbers.
    pub(crate) rows: Vec<Row>,
    /// A tree that it must differ from, in rising order of its edges. But for that one row, this
    /// tree would be an optimum. [`Self::rows`] has the row, so a method may ignore this field.
    pub(crate) excluded: Option<Vec<usize>>,
}

impl Rules {
    /// Whether every spanning tree passes.
    pub(crate) fn is_empty(&self) -> bool {
        self.required.is_empty() && self.forbidden.is_empty() && self.only_fix_edges()
    }

    /// Whether they do no more than require and forbid edges.
    pub(crate) fn only_fix_edges(&self) -> bool {
        self.degree_limits.is_empty() && self.max_branch_vertices.is_none() && self.rows.is_empty()
    }

    pub(crate) fn is_required(&self, edge: usize) -> bool {
        self.required.binary_search(&edge).is_ok()
    }

    pub(crate) fn is_forbidden(&self, edge: usize) -> bool {
        self.forbidden.binary_search(&edge).is_ok()
    }

    /// A vertex's greatest degree, or `usize::MAX`.
    pub(crate) fn degree_limit(&self, vertex: usize) -> usize {
        self.degree_limits.get(vertex).copied().unwrap_or(usize::MAX)
    }

    /// How a search ends that has proven to have no tree. Without rules, only the caller's lazy
    /// rows can be the cause.
    pub(crate) fn no_tree(&self) -> Interrupt {
        if self.is_empty() { Interrupt::Infeasible(Infeasibility::LazyRows) } else { Self::unmet() }
    }

    /// How a method ends once it has proven that no tree of its problem meets the rules.
    pub(crate) fn unmet() -> Interrupt {
        Interrupt::Infeasible(Infeasibility::Constraints {
            conflict: Vec::new(),
            is_minimal: false,
        })
    }
}

impl Constraints {
    /// Checks the statement against the network, and puts it in terms of the edges' indices.
    pub(crate) fn rules(&self, network: &Network) -> Result<Rules> {
        if self.best == Some(0) {
            return Err(Error::option(format!("{} must be at least 1", option("best"))));
        }
        let mut forbidden = edges_of("forbid", &self.forbid, network)?.concat();
        forbidden.sort_unstable();
        let pairs = edges_of("require", &self.require, network)?;
        check_required(&pairs, &forbidden, network)?;
        forbidden.extend(&self.region.forbidden);
        forbidden.sort_unstable();
        forbidden.dedup();

        let budgets = self.budget.iter().map(|(name, &most)| budget_row(name, most, network));
        let mut rows = budgets.collect::<Result<Vec<_>>>()?;
        let mut required = self.region.required.clone();
        for mut parallel in pairs {
            parallel.retain(|edge| forbidden.binary_search(edge).is_err());
            match parallel[..] {
                [edge] => required.push(edge),
                _ if parallel.iter().any(|edge| self.region.required.contains(edge)) => {}
                _ => rows.push(Row::at_least(parallel.iter().map(|&edge| (edge, 1.0)), 1.0)),
            }
        }
        required.sort_unstable();
        required.dedup();
        let excluded = self.region.excluded.clone();
        rows.extend(excluded.iter().map(|tree| {
            Row::at_most(tree.iter().map(|&edge| (edge, 1.0)), tree.len() as f64 - 1.0)
        }));
        let (degree_limits, max_branch_vertices) =
            (self.limits(network)?, self.max_branch_vertices);
        Ok(Rules { required, forbidden, degree_limits, max_branch_vertices, rows, excluded })
    }

    /// As [`Rules::degree_limits`].
    pub(super) fn limits(&self, network: &Network) -> Result<Vec<usize>> {
        let (vertices, common) = (network.vertex_count(), self.degree_limit);
        let Some(own) = &self.degree_limits else {
            return Ok(common.map_or_else(Vec::new, |limit| vec![limit; vertices]));
        };
        if own.len() != vertices {
            let cause = format!("there are {} degree limits for {vertices} vertices", own.len());
            return Err(Error::Invalid(cause));
        }
        let limit = |(vertex, &limit): (usize, &f64)| match limit {
            f64::INFINITY => Ok(common.unwrap_or(usize::MAX)),
            _ if limit >= 0.0 && limit.fract() == 0.0 => Ok(limit as usize),
            _ => Err(Error::Invalid(format!(
                "the vertex {:?} has the degree limit {limit}; give a whole number, 0 or more",
                network.id(vertex).unwrap_or_default()
            ))),
        };
        own.iter().enumerate().map(limit).collect()
    }
}

/// For each distinct pair of the set, the edges that join it.
fn edges_of(name: &str, set: &EdgeSet, network: &Network) -> Result<Vec<Vec<usize>>> {
    let mut pairs = network.edges_between(set.iter().copied());
    if let Some(missing) = pairs.iter().position(Vec::is_empty) {
        let (name, edge) = (option(name), network.pair_name(set[missing].0, set[missing].1));
        return Err(Error::option(format!(
            "{name} names the edge {edge}, which the network lacks"
        )));
    }
    pairs.sort_unstable();
    pairs.dedup();
    Ok(pairs)
}

/// Refuses a required pair that is forbidden too, or that closes a cycle of such pairs.
fn check_required(pairs: &[Vec<usize>], forbidden: &[usize], network: &Network) -> Result<()> {
    let (mut sets, mut forest) = (UnionFind::new(network.vertex_count()), Vec::new());
    for edge in pairs.iter().filter_map(|parallel| Some((parallel[0], network.edge(parallel[0])?)))
    {
        let (index, crate::Edge { u, v, .. }) = edge;
        if forbidden.binary_search(&index).is_ok() {
            let (edge, both) = (network.pair_name(u, v), ["require", "forbid"].map(option));
            let cause = format!("the edge {edge} is in both {} and {}", both[0], both[1]);
            return Err(Error::option(cause));
        }
        if !sets.union(u, v) {
            let id = |vertex| format!("{:?}", network.id(vertex).unwrap_or_default());
            let cycle: Vec<_> = path(&forest, u, v).into_iter().chain([u]).map(id).collect();
            return Err(Error::option(format!(
                "the edges of {} close the cycle {}, and a tree has none",
                option("require"),
                cycle.join("-")
            )));
        }
        forest.push((u as u32, v as u32));
    }
    Ok(())
}

/// The vertices on the way from `from` to `to` in a forest that joins them.
fn path(forest: &[(u32, u32)], from: usize, to: usize) -> Vec<usize> {
    let graph = petgraph::graph::UnGraph::<(), ()>::from_edges(forest);
    let start = petgraph::graph::NodeIndex::new(from);
    let found = petgraph::algo::astar(&graph, start, |at| at.index() == to, |_| 1_u32, |_| 0);
    found.into_iter().flat_map(|(_, path)| path).map(|vertex| vertex.index()).collect()
}

/// The row of a budget. Decimal values are counted in their common step, so that `0.1 + 0.2` is
/// within `0.3` and the right side can be rounded down.
fn budget_row(name: &str, most: f64, network: &Network) -> Result<Row> {
    let values = budget_values(name, network)?;
    if !most.is_finite() {
        return Err(Error::Invalid(format!("the budget on {name:?} is {most}; it must be finite")));
    }
    let largest = values.iter().fold(0.0_f64, |largest, value| largest.max(value.abs()));
    if largest > MAX_VALUE {
        let cause = format!("an edge's {name} is of size {largest:e}; at most {MAX_VALUE:e} fits");
        return Err(Error::Invalid(cause));
    }
    // No tree's total lies outside this range, so the budget may be moved to its edge.
    let reach = largest * network.vertex_count() as f64;
    let most = most.clamp(-reach - 1.0, reach + 1.0);
    let step = granularity_of(values.iter().copied()).filter(|step| reach / step < MAX_WHOLE_STEPS);
    Ok(match step {
        Some(step) => {
            let (steps, is_whole) = (most / step, step.fract() == 0.0);
            let noise = if is_whole { 0.0 } else { crate::tolerance::rounding_error(4) };
            let terms = values.iter().map(|value| (value / step).round()).enumerate();
            Row::at_most(terms, (steps + noise * steps.abs()).floor())
        }
        None => Row::at_most(values.into_iter().enumerate(), most + SAFETY_MARGIN * most.abs()),
    })
}

fn budget_values(name: &str, network: &Network) -> Result<Vec<f64>> {
    match network.edge_values(name) {
        Some(values) => Ok(values.to_vec()),
        None if name == "weight" => Ok(network.edges().map(|edge| edge.weight).collect()),
        None => Err(Error::option(format!(
            "{} names {name:?}, but the edges have no such values",
            option("budget")
        ))),
    }
}
