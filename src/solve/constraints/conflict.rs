//! An irreducible infeasible subset of the side constraints, by a deletion filter (Chinneck and
//! Dravnieks 1991) that drops them in groups of halving size.
//!
//! A group is dropped only if the rest is proven to leave no tree, so the subset is a conflict at
//! every moment. It is irreducible if each single constraint has been tried, and a tree was found.

use std::collections::BTreeSet;
use std::time::Duration;

use super::problem::TreeProblem;
use super::series::{Part, Series};
use super::spec::Constraints;
use crate::solve::side_data::EdgeSet;
use crate::solve::{Constraint, Infeasibility};
use crate::{Network, Result};

/// The trials together may take this long, or else twice as long as the proof has taken.
const LEAST_TIME: Duration = Duration::from_secs(10);
/// Each may take this many nodes, or else twice as many as the proof.
const LEAST_NODES: u64 = 2000;
/// One trial gets at most this part of the time, so that a hard one does not end the search.
const TRIALS_AT_LEAST: u32 = 4;

/// The cause of a problem that is proven to have no tree.
pub(super) fn narrow<Q: TreeProblem>(
    problem: &Q,
    series: &mut Series<'_, Q::Solution>,
) -> Result<Infeasibility> {
    series.save();
    let time = LEAST_TIME.max(2 * series.elapsed());
    let (deadline, nodes) = (series.elapsed() + time, LEAST_NODES.max(2 * series.nodes()));
    let mut conflict = problem.constraints().one_by_one(problem.network())?;
    // Degree limits that no tree can break are not listed, and the cause then lies elsewhere.
    if conflict.is_empty() {
        let plain = problem.under(Constraints::default());
        let cause = series.run(&plain, &Part::Trial { time, nodes })?.infeasibility;
        return Ok(cause.unwrap_or(Infeasibility::Constraints { conflict, is_minimal: false }));
    }
    let (mut group, mut is_minimal) = (conflict.len(), true);
    while group > 0 {
        let mut start = 0;
        while start < conflict.len() {
            let left = deadline.saturating_sub(series.elapsed());
            if left.is_zero() || series.limit_reached().is_some() {
                return Ok(Infeasibility::Constraints { conflict, is_minimal: false });
            }
            let end = conflict.len().min(start + group);
            let rest = [&conflict[..start], &conflict[end..]].concat();
            let trial = Part::Trial { time: left.min(time / TRIALS_AT_LEAST), nodes };
            let fewer = problem.under(Constraints::of(&rest, problem.network()));
            let report = series.run(&fewer, &trial)?;
            match report.infeasibility {
                Some(Infeasibility::Constraints { .. }) if rest.is_empty() => {
                    return Ok(Infeasibility::LazyRows);
                }
                Some(cause) if rest.is_empty() => return Ok(cause),
                Some(_) => conflict = rest,
                None => {
                    is_minimal &= group > 1 || report.solution.is_some();
                    start = end;
                }
            }
        }
        group = if group == 1 { 0 } else { group.min(conflict.len()).div_ceil(2) };
    }
    Ok(Infeasibility::Constraints { conflict, is_minimal })
}

impl Constraints {
    /// Each constraint apart, with a common degree limit as one for each vertex.
    fn one_by_one(&self, network: &Network) -> Result<Vec<Constraint>> {
        let distinct =
            |set: &EdgeSet| BTreeSet::from_iter(set.iter().map(|&(u, v)| (u.min(v), u.max(v))));
        let mut all = Vec::new();
        all.extend(distinct(&self.require).into_iter().map(|(u, v)| Constraint::Require(u, v)));
        all.extend(distinct(&self.forbid).into_iter().map(|(u, v)| Constraint::Forbid(u, v)));
        let limits = self.limits(network)?.into_iter().enumerate();
        let limits = limits.filter(|&(_, limit)| limit < network.vertex_count() - 1);
        all.extend(limits.map(|(vertex, limit)| Constraint::DegreeLimit { vertex, limit }));
        let budgets = self.budget.iter();
        all.extend(budgets.map(|(name, &most)| Constraint::Budget { name: name.clone(), most }));
        all.extend(self.max_branch_vertices.map(Constraint::MaxBranchVertices));
        Ok(all)
    }

    fn of(constraints: &[Constraint], network: &Network) -> Self {
        let (mut all, mut limits) = (Self::default(), vec![f64::INFINITY; network.vertex_count()]);
        let (mut required, mut forbidden) = (Vec::new(), Vec::new());
        for constraint in constraints {
            match *constraint {
                Constraint::Require(u, v) => required.push((u, v)),
                Constraint::Forbid(u, v) => forbidden.push((u, v)),
                Constraint::DegreeLimit { vertex, limit } => limits[vertex] = limit as f64,
                Constraint::Budget { ref name, most } => all.add_budget(name.clone(), most),
                Constraint::MaxBranchVertices(most) => all.max_branch_vertices = Some(most),
            }
        }
        all.require.extend(required);
        all.forbid.extend(forbidden);
        let has_limits = limits.iter().any(|limit| limit.is_finite());
        all.degree_limits = has_limits.then(|| limits.into_iter().collect());
        all
    }
}
