//! The contexts, nodes and solutions of the center and the median.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashSet};

use petgraph::unionfind::UnionFind;
use serde::Deserialize;

use super::super::{Decision, Hint, Premise, Quantity, Start};
use super::PartNumbering;
use crate::engine::unpack;

type Decisions = Option<Vec<Decision>>;

/// A cover had to serve its clients within this part of its radius.
const WITHIN: f64 = 1.0 - 1e-10;

#[derive(Deserialize)]
struct CoverContext {
    radius: f64,
    /// For each column's name.
    facilities: Start,
    cover: Cover,
    _budget: usize,
    /// The names of the columns of each component that is solved.
    solved: Vec<Vec<u32>>,
}

/// A set cover, which was also the node.
#[derive(Deserialize)]
struct Cover {
    _rows: usize,
    /// Where each column begins in `members`, and where the last ends.
    starts: Vec<usize>,
    members: Vec<u32>,
    column_names: Vec<u32>,
    row_names: Vec<u32>,
    chosen: Vec<u32>,
    values: Vec<f64>,
    prices: Vec<f64>,
}

#[derive(Deserialize)]
struct MedianKernel {
    /// For each client: its sites, their costs, and its fallback.
    lists: Vec<(Vec<u32>, Vec<f64>, f64)>,
    /// For each vertex: free, open or closed, as 0, 1 or 2.
    _states: Vec<u32>,
    free: Vec<u32>,
    open: Vec<u32>,
    _budget: usize,
    prices: Vec<f64>,
    /// For each vertex.
    shares: Vec<f64>,
    /// The rent, the stiffness and the least scale.
    penalties: [f64; 3],
    prohibitive: f64,
    _incumbent: f64,
}

#[derive(Deserialize)]
struct MedianNode {
    sites: Vec<(u32, bool)>,
    /// Clients by their index, each with a cost that it pays less than.
    limits: Vec<(u32, f64)>,
}

impl Cover {
    fn columns(&self) -> Option<Vec<&[u32]>> {
        let columns = self.starts.windows(2).map(|ends| self.members.get(ends[0]..ends[1]));
        let is_sound = self.members.iter().all(|&row| (row as usize) < self.row_names.len());
        columns.collect::<Option<_>>().filter(|_| is_sound)
    }

    /// The cover of the rows that are kept, with these columns chosen. A column has all its rows
    /// among those, or none.
    fn decisions(&self, chosen: &[u32], is_kept: &[bool], clients: &[usize]) -> Decisions {
        let client = |row: usize| Some(*clients.get(self.row_names[row] as usize)? as u32);
        let rows = || (0..self.row_names.len()).filter(|&row| is_kept[row]);
        let mut decisions = opened(chosen);
        decisions.push(Decision::Uncovered(rows().map(client).collect::<Option<_>>()?));
        let mut values = Vec::new();
        for (column, members) in self.columns()?.into_iter().enumerate() {
            if members.first().is_some_and(|&row| is_kept[row as usize]) {
                let clients = members.iter().map(|&row| client(row as usize));
                let candidate = *self.column_names.get(column)?;
                decisions
                    .push(Decision::Covers { candidate, clients: clients.collect::<Option<_>>()? });
                values.push(*self.values.get(column)?);
            }
        }
        let prices = rows().map(|row| self.prices.get(row).copied()).collect::<Option<_>>()?;
        decisions.push(Decision::Hint(Hint::Multipliers, prices));
        decisions.push(Decision::Hint(Hint::Values, values));
        Some(decisions)
    }

    /// The rows of each component, by falling number of entries and then by their first row.
    fn components(&self) -> Option<Vec<Vec<usize>>> {
        let (mut sets, columns) = (UnionFind::new(self.row_names.len()), self.columns()?);
        for pair in columns.iter().flat_map(|rows| rows.windows(2)) {
            sets.union(pair[0] as usize, pair[1] as usize);
        }
        let mut components = BTreeMap::<usize, (usize, Vec<usize>)>::new();
        for row in 0..self.row_names.len() {
            components.entry(sets.find_mut(row)).or_default().1.push(row);
        }
        for &row in &self.members {
            components.get_mut(&sets.find_mut(row as usize))?.0 += 1;
        }
        let mut components: Vec<_> = components.into_values().collect();
        components.sort_by_key(|(entries, rows)| (Reverse(*entries), rows[0]));
        Some(components.into_iter().map(|(_, rows)| rows).collect())
    }
}

fn opened(candidates: &[u32]) -> Vec<Decision> {
    candidates.iter().map(|&name| Quantity::Candidate(name as usize).is(true)).collect()
}

/// Also numbers the rows: the critical clients that no fixed facility serves within the radius.
/// The components were solved from the last to the first.
pub(super) fn cover_premise(bytes: &[u8], part: &mut PartNumbering) -> Option<Premise> {
    let CoverContext { radius, facilities, cover, solved, .. } = unpack(bytes).ok()?;
    let mut fixed_costs = part.fixed_costs.iter();
    part.vertices.retain(|_| fixed_costs.next().is_some_and(|&cost| cost > radius * WITHIN));
    let mut components = cover.components()?;
    components.truncate(components.len().checked_sub(solved.len())?);
    let unsolved: HashSet<usize> = components.iter().flatten().copied().collect();
    let is_kept: Vec<bool> =
        (0..cover.row_names.len()).map(|row| unsolved.contains(&row)).collect();
    let chosen = [cover.chosen.clone(), solved.concat()].concat();
    let mut common = vec![Decision::ObjectiveBelow(radius), Decision::Candidates(facilities)];
    common.extend(cover.decisions(&chosen, &is_kept, &part.vertices)?);
    let client = |&row: &usize| part.vertices[cover.row_names[row] as usize] as u32;
    let searched = Decision::Uncovered(components.last()?.iter().map(client).collect());
    Some(Premise { common, parts: vec![vec![searched]] })
}

pub(super) fn cover_node(bytes: &[u8], part: &PartNumbering) -> Decisions {
    let cover: Cover = unpack(bytes).ok()?;
    cover.decisions(&cover.chosen, &vec![true; cover.row_names.len()], &part.vertices)
}

/// The names of the columns, or none if no cover was known.
pub(super) fn cover_solution(bytes: &[u8], _: &PartNumbering) -> Decisions {
    let names: Option<Vec<u32>> = unpack(bytes).ok()?;
    Some(opened(&names.unwrap_or_default()))
}

/// Also numbers the columns of the Benders model: one for each client, and then the free sites.
pub(super) fn median_premise(bytes: &[u8], part: &mut PartNumbering) -> Decisions {
    let kernel: MedianKernel = unpack(bytes).ok()?;
    for (column, &site) in (kernel.lists.len()..).zip(&kernel.free) {
        part.columns.indicator(column, Quantity::Site(site as usize), 0);
    }
    let values = kernel.free.iter().map(|&site| kernel.shares.get(site as usize).copied());
    let values = values.collect::<Option<_>>()?;
    let mut decisions = vec![Decision::ObjectiveBelow(kernel.prohibitive)];
    decisions.extend(kernel.open.iter().map(|&site| Quantity::Site(site as usize).is(true)));
    decisions.push(Decision::Sites(kernel.free));
    for (index, (sites, costs, otherwise)) in kernel.lists.into_iter().enumerate() {
        let (client, sites) = (*part.vertices.get(index)?, sites.into_iter().zip(costs).collect());
        decisions.push(Decision::ServedBy { client, sites, otherwise });
    }
    decisions.push(Decision::Hint(Hint::Multipliers, kernel.prices));
    decisions.push(Decision::Hint(Hint::Values, values));
    decisions.push(Decision::Hint(Hint::Penalties, kernel.penalties.into()));
    Some(decisions)
}

pub(super) fn median_node(bytes: &[u8], part: &PartNumbering) -> Decisions {
    let MedianNode { sites, limits } = unpack(bytes).ok()?;
    let mut decisions: Vec<_> =
        sites.into_iter().map(|(site, opens)| Quantity::Site(site as usize).is(opens)).collect();
    for (index, cost) in limits {
        decisions.push(Decision::PaysLess { client: *part.vertices.get(index as usize)?, cost });
    }
    Some(decisions)
}

pub(super) fn median_solution(bytes: &[u8], _: &PartNumbering) -> Decisions {
    let sites: Vec<u32> = unpack(bytes).ok()?;
    Some(sites.into_iter().map(|site| Quantity::Site(site as usize).is(true)).collect())
}
