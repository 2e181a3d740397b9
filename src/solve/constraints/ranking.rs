//! The K best trees, by binary partitioning (Hamacher and Queyranne 1985).
//!
//! The trees are split into regions by required and forbidden edges, and the best tree of each
//! region is one that has been listed. So the next tree is the least of the regions' second best
//! ones, each of which takes one solve with the row `x(T) <= n - 2`. When the second best `U` of a
//! region is listed, an edge of `T \ U` splits that region into one around `T` and one around `U`.
//! K trees take at most `2K - 2` solves, and fewer where values tie.
//!
//! A checkpoint holds the solves' answers in their order, from which the regions follow. So the
//! rules below that choose a region or an edge are part of the checkpoint format.

use std::collections::{BTreeMap, VecDeque};

use ordered_float::OrderedFloat;

use super::problem::{TreeProblem, TreeSolution};
use super::series::{Part, Series};
use super::spec::{Constraints, Region};
use crate::solve::checkpoint::Ranking;
use crate::solve::{Alternative, Solution};
use crate::text::counted;
use crate::{Error, Report, Result, Status, Stop};

/// The trees that are listed, and the regions that hold all others.
struct Partition<S> {
    wanted: usize,
    listed: Vec<(S, f64)>,
    /// The regions whose second best tree is not known. At first there is one, with no best tree.
    unsolved: VecDeque<Region>,
    /// The others with that tree, by its value and then by the number of its solve.
    solved: BTreeMap<(OrderedFloat<f64>, usize), (Region, S)>,
    solves: usize,
}

impl<S: TreeSolution> Partition<S> {
    fn new(wanted: usize) -> Self {
        let unsolved = VecDeque::from([Region::default()]);
        Self { wanted, listed: Vec::new(), unsolved, solved: BTreeMap::new(), solves: 0 }
    }

    /// No tree that is not listed is worth less.
    fn floor(&self) -> f64 {
        self.listed.last().map_or(f64::NEG_INFINITY, |&(_, value)| value)
    }

    /// The region to solve next. None once the list is complete.
    fn next_region(&self) -> Option<&Region> {
        self.unsolved.front().filter(|_| self.listed.len() < self.wanted)
    }

    /// Takes the answer for the next region, and lists the trees that are then proven to come next.
    fn answer(&mut self, tree: Option<(S, f64)>) {
        self.solves += 1;
        if let Some((region, (tree, value))) = self.unsolved.pop_front().zip(tree) {
            self.solved.insert((OrderedFloat(value), self.solves), (region, tree));
        }
        while self.listed.len() < self.wanted {
            let floor = self.floor();
            let Some(least) = self.solved.first_entry() else { break };
            let value = least.key().0.0;
            if value > floor && !self.unsolved.is_empty() {
                break;
            }
            let (region, tree) = least.remove();
            self.unsolved.extend(split(region, tree.edge_indices()));
            self.listed.push((tree, value));
        }
    }
}

/// The regions that hold all trees of `region` but its best and its `second` best.
fn split(region: Region, second: &[usize]) -> Vec<Region> {
    let mut second = second.to_vec();
    second.sort_unstable();
    let own = region.excluded.iter().flatten().find(|edge| second.binary_search(edge).is_err());
    let Some(&edge) = own else { return vec![Region { excluded: Some(second), ..region }] };
    let mut without = Region { excluded: Some(second), ..region.clone() };
    without.forbidden.push(edge);
    let mut with = region;
    with.required.push(edge);
    vec![without, with]
}

pub(super) fn best_trees<Q: TreeProblem>(
    problem: &Q,
    wanted: usize,
    series: &mut Series<'_, Q::Solution>,
) -> Result<Report<Q::Solution>> {
    let within = |region: &Region| {
        problem.under(Constraints { region: region.clone(), ..problem.constraints().clone() })
    };
    let mut partition = Partition::new(wanted);
    let damaged = |cause: String| Error::Checkpoint(format!("one of its trees fails: {cause}"));
    for answer in &series.ranking.get_or_insert_default().answers {
        let region = partition.next_region().ok_or_else(|| damaged("it is one too many".into()))?;
        let tree = answer.as_ref().map(|tree| within(region).check_start(tree));
        partition.answer(tree.transpose().map_err(damaged)?);
    }
    let (mut method, mut is_resumed) = (None, series.hooks.resume.is_some());
    loop {
        let region = partition.next_region().ok_or_else(|| damaged("it is one too many".into()))?;
        let part = match partition.listed.first() {
            None => Part::First,
            Some(&(_, best)) => Part::Further { best, floor: partition.floor() },
        };
        let mut report = series.run(&within(region), &part)?;
        report.method = *method.get_or_insert(report.method);
        if partition.listed.is_empty() && report.status != Status::Optimal {
            if report.status == Status::Infeasible {
                series.mark_complete();
            }
            return Ok(report);
        }
        let tree = report.solution.take().zip(report.objective);
        if !matches!(report.status, Status::Optimal | Status::Infeasible) {
            let stop = report.stopped_by.unwrap_or(Stop::Nodes);
            return Ok(conclude(partition, Some((stop, tree)), report, series));
        }
        let stored = tree.as_ref().map(|(tree, _)| tree.to_start());
        partition.answer(tree);
        let Ranking { answers, best, .. } = series.ranking.get_or_insert_default();
        answers.push(stored);
        *best = partition.listed.first().map(|&(_, value)| value);
        if partition.next_region().is_none() {
            series.mark_complete();
            return Ok(conclude(partition, None, report, series));
        }
        // The checkpoint may have been of a run that had ended, and a unit of work must get ahead.
        let is_over_budget = !std::mem::take(&mut is_resumed) && series.is_over_budget();
        if let Some(stop) = series.limit_reached().or(is_over_budget.then_some(Stop::Time)) {
            return Ok(conclude(partition, Some((stop, None)), report, series));
        }
    }
}

/// The report on the list. A series that has stopped fills it up with the best trees that it has
/// seen, among them that of the run that was stopped.
fn conclude<S>(
    partition: Partition<S>,
    stop: Option<(Stop, Option<(S, f64)>)>,
    last: Report<S>,
    series: &mut Series<'_, S>,
) -> Report<S> {
    let Partition { wanted, mut listed, solved, .. } = partition;
    let (stopped_by, latest) = stop.unzip();
    let proven = listed.len();
    let mut seen =
        Vec::from_iter(solved.into_iter().map(|((value, _), (_, tree))| (tree, value.0)));
    seen.extend(latest.flatten());
    // Real values are proven within a tolerance, by which they may come out of order.
    for trees in [&mut listed, &mut seen] {
        trees.sort_by(|a, b| a.1.total_cmp(&b.1));
    }
    if stopped_by.is_none() && proven < wanted {
        series.note(format!("the problem has only {}", counted(proven, "tree", "trees")));
    }
    let mut trees = listed.into_iter().chain(seen).take(wanted);
    let (solution, objective) = trees.next().unzip();
    let alternatives = (1..).zip(trees).map(|(place, (solution, objective))| Alternative {
        solution,
        objective,
        is_proven: place < proven,
    });
    Report {
        status: if stopped_by.is_some() { Status::Feasible } else { Status::Optimal },
        stopped_by,
        objective,
        bound: objective,
        solution,
        alternatives: alternatives.collect(),
        infeasibility: None,
        ..last
    }
}
