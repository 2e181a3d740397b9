//! The solve of a tree problem: one run, and more for the next best trees or for a conflict.

use super::problem::TreeProblem;
use super::series::Series;
use super::{conflict, ranking};
use crate::message::option;
use crate::solve::{Hooks, Infeasibility, solve};
use crate::{Error, Report, Result, Settings};

pub(crate) fn solve_tree<Q: TreeProblem>(
    problem: &Q,
    settings: &Settings,
    hooks: Hooks<'_, Q::Solution>,
) -> Result<Report<Q::Solution>> {
    let wanted = problem.constraints().best.unwrap_or(1);
    if wanted <= 1 && problem.constraints().is_empty() {
        return solve(problem, settings, hooks);
    }
    if wanted > 1 && settings.gap > 0.0 {
        let (best, gap) = (option("best"), option("gap"));
        return Err(Error::option(format!("{best} proves its order; leave out {gap}")));
    }
    settings.validate()?;
    let mut series = Series::new(settings, hooks);
    let mut report = match wanted {
        0 | 1 => series.run_first(problem)?,
        _ => ranking::best_trees(problem, wanted, &mut series)?,
    };
    // A unit of work leaves the conflict to the run that makes the report.
    let cause = report.infeasibility.as_ref();
    if matches!(cause, Some(Infeasibility::Constraints { .. } | Infeasibility::LazyRows))
        && !problem.constraints().is_empty()
        && !series.is_unit()
    {
        report.infeasibility = Some(conflict::narrow(problem, &mut series)?);
    }
    Ok(series.finish(report))
}
