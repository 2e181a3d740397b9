//! The bounder: the cut loop, and then a node's components one by one.
//!
//! Components have no client and no site in common, so only the number of facilities ties them.
//! Each has a bound for every count, and a knapsack problem finds the counts of the least total,
//! which bounds the node. Those counts are then searched on the engine for a while, each as a
//! problem of its own, and so on until the total reaches the cutoff. The trees of the components so
//! add up, where one tree would multiply them.

use super::super::relaxed::Decisions;
use super::super::table::Table;
use super::base::{Base, Host};
use super::bounder::CutLoop;
use super::branching::branch;
use super::counts::{Knapsack, Least};
use super::model::Model;
use super::part::{Component, Part, PartSearch, components};
use super::relaxation::{Relaxation, Workspace};
use crate::engine::{Bound, Bounder, BranchingRule, Children, Context, Grid, Limits, Role};
use crate::engine::{Search, Statistics, Toolkit};
use crate::solve::ThreadPool;
use crate::tolerance::rounding_error;
use crate::{Result, Settings, Status, Stop};

/// Taking a component out of the model costs a pass over all sites.
const MAX_COMPONENTS: usize = 20_000;
/// A component with more than this part of the fractional sites would only be searched once for
/// each of its counts.
const MAX_SHARE: f64 = 0.8;
/// An integral site counts as this part of a fractional one.
const INTEGRAL_WEIGHT: f64 = 0.01;

pub(in super::super) fn toolkit<'t, P: Host>(base: &'t Base<'t>) -> Toolkit<'t, P, CutBounder<'t>> {
    Toolkit::new(CutBounder(CutLoop::new(base)), BallOrSite)
}

pub(in super::super) struct CutBounder<'c>(CutLoop<'c>);

impl<P: Host> Bounder<P> for CutBounder<'_> {
    fn bound(&mut self, node: &mut Decisions, context: &mut Context<'_, P>) -> Result<Bound> {
        let mut bound = self.0.bound(node, context)?;
        let CutLoop { base, relaxation, workspace, .. } = &self.0;
        if bound == Bound::Closed || context.should_stop() {
            return Ok(bound);
        }
        let components = components(&relaxation.model);
        if is_worth_splitting(&components, relaxation) {
            context.measure(Role::Bounder, "components", |context| {
                if let Some(mut split) =
                    Split::new((base, relaxation), components, workspace.pool, context)
                {
                    bound = split.solve(context)?;
                }
                Ok((bound == Bound::Closed).into())
            })?;
        }
        Ok(bound)
    }

    fn name(&self) -> &'static str {
        "lagrangian"
    }
}

struct BallOrSite;

impl<P: Host> BranchingRule<P, CutBounder<'_>> for BallOrSite {
    fn branch(
        &mut self,
        node: &Decisions,
        CutBounder(own): &mut CutBounder<'_>,
        children: &mut Children<Decisions>,
        _: &mut Context<'_, P>,
    ) -> Result<()> {
        let start = branch(&own.relaxation, node, children);
        own.later_start.get_or_insert(start);
        Ok(())
    }

    fn name(&self) -> &'static str {
        "site-or-ball"
    }
}

fn is_worth_splitting(components: &[Component], relaxation: &Relaxation) -> bool {
    let size = |component: &Component| {
        let own = |&site: &u32| {
            if relaxation.is_fractional(site as usize) { 1.0 } else { INTEGRAL_WEIGHT }
        };
        component.sites.iter().map(own).sum::<f64>()
    };
    let sizes: Vec<f64> = components.iter().map(size).collect();
    let largest = sizes.iter().copied().fold(0.0, f64::max);
    (2..=MAX_COMPONENTS).contains(&components.len())
        && largest <= MAX_SHARE * sizes.iter().sum::<f64>()
}

/// The search of a node by its components.
struct Split<'s> {
    base: &'s Base<'s>,
    model: &'s Model,
    parts: Vec<Part>,
    price: f64,
    granularity: Option<f64>,
    pool: &'s ThreadPool,
    limits: Limits,
}

/// What is to be done for a part: a look at a count, or a stretch of its search.
#[derive(Clone, Copy)]
struct Task {
    count: usize,
    /// A solution of this value or more would not bring the total below the cutoff.
    ceiling: f64,
}

/// What a task has taken.
#[derive(Default)]
struct Effort {
    statistics: Statistics,
    /// Its search has stopped short of the memory limit, and would do so again.
    lacks_memory: bool,
}

impl<'s> Split<'s> {
    /// None if a limit is reached.
    fn new<P: Host>(
        (base, relaxation): (&'s Base<'s>, &'s Relaxation),
        components: Vec<Component>,
        pool: &'s ThreadPool,
        context: &Context<'_, P>,
    ) -> Option<Self> {
        let (model, start) = (&*relaxation.model, relaxation.warm_start());
        let (granularity, limits) = (context.problem().granularity(), context.limits());
        let is_best = base.table.marks(&context.incumbent().unwrap_or_default());
        let parts = pool.map(components, |component| {
            if limits.reached().is_some() {
                return None;
            }
            let mut part = Part::new(component, model, &start, Grid(granularity));
            let is_open = |&site: &u32| {
                is_best[model.origin.sites[part.sites[site as usize] as usize] as usize]
            };
            part.note((0..part.sites.len() as u32).filter(is_open).collect());
            if !part.is_small() {
                let (usual, mut workspace) =
                    (part.usual_count, Workspace::new(pool, limits.clone()));
                part.look_at(usual.saturating_sub(1), &mut workspace);
                part.look_at((usual + 1).min(part.sites.len()), &mut workspace);
            }
            Some(part)
        });
        let parts = parts.into_iter().collect::<Option<_>>()?;
        let price = relaxation.iterate.cardinality_multiplier;
        Some(Self { base, model, parts, price, granularity, pool, limits })
    }

    fn solve<P: Host>(&mut self, context: &mut Context<'_, P>) -> Result<Bound> {
        // The engine does not count these nodes, so they get a limit of their own.
        let (mut nodes, mut bound) = (0, 0.0);
        while !context.should_stop() && nodes < self.base.settings.node_limit.unwrap_or(u64::MAX) {
            self.offer_best(context);
            let (cutoff, constant) = (self.base.cutoff(context), self.model.constant);
            let error = self.parts.iter().map(Part::error).fold(0.0, f64::max);
            let margin = (error + rounding_error(self.parts.len() + 2)) * cutoff.abs();
            let knapsack = self.knapsack(cutoff - constant + margin);
            let choices: Vec<_> = self.parts.iter().map(Part::bound_choices).collect();
            let (total, counts) = match knapsack.solve(&choices) {
                Least::Total(total, counts) => (total, counts),
                Least::NoneBelowCutoff => return Ok(Bound::Closed),
                Least::TooManyStates => break,
            };
            bound = constant + total - margin;
            context.raise_bound(bound);
            let (gap, spare) = (
                knapsack.cutoff - total + 4.0 * margin,
                knapsack.budget - counts.iter().sum::<usize>(),
            );
            let mut tasks = self.tasks(&counts, spare, gap);
            if tasks.iter().all(Option::is_none) {
                tasks = self.tasks(&counts, 0, gap);
            }
            if tasks.iter().all(Option::is_none) {
                // The least total is a solution's, so lists that were cut short have undervalued it.
                break;
            }
            for Effort { statistics, lacks_memory } in self.perform(tasks, context.next_seed())? {
                if lacks_memory {
                    context.stop_for_memory();
                }
                nodes += statistics.nodes.max(1);
                context.absorb(&statistics);
            }
        }
        self.offer_best(context);
        Ok(Bound::AtLeast(bound))
    }

    fn knapsack(&self, cutoff: f64) -> Knapsack {
        Knapsack { budget: self.model.budget, price: self.price, cutoff }
    }

    /// Offers the best combination of the parts' solutions, if that beats the incumbent.
    fn offer_best<P: Host>(&self, context: &mut Context<'_, P>) {
        let knapsack = self.knapsack(self.base.cutoff(context) - self.model.constant);
        let choices: Vec<_> = self.parts.iter().map(Part::solution_choices).collect();
        let Least::Total(_, picks) = knapsack.solve(&choices) else { return };
        let mut sites = Vec::new();
        for ((part, choices), pick) in self.parts.iter().zip(choices).zip(picks) {
            let own = &part.solutions[&choices[pick].0].1;
            sites.extend(own.iter().map(|&site| part.sites[site as usize]));
        }
        context.problem().offer(self.base.table, &self.model.with_open(sites), context);
    }

    /// A task for each part that has no solution as good as the bound of its count. With `spare`
    /// facilities left in the budget, one search with those too bounds all counts up to there.
    fn tasks(&self, counts: &[usize], spare: usize, gap: f64) -> Vec<Option<Task>> {
        let task = |(part, &count): (&Part, &usize)| {
            let (bound, count) = (part.bounds[count], (count + spare).min(part.sites.len()));
            let is_solved =
                part.best(count).is_some_and(|best| best.0 <= bound.max(part.bounds[count]));
            (!is_solved).then_some(Task { count, ceiling: bound + gap })
        };
        self.parts.iter().zip(counts).map(task).collect()
    }

    fn perform(&mut self, tasks: Vec<Option<Task>>, seed: u64) -> Result<Vec<Effort>> {
        let mut parts = std::mem::take(&mut self.parts);
        let mut jobs: Vec<_> =
            parts.iter_mut().zip(tasks).filter_map(|own| Some((own.0, own.1?))).collect();
        // A first look is quick, and may change the counts, so those come before any search.
        let is_new = |(part, task): &(&mut Part, Task)| !part.trials.contains_key(&task.count);
        if jobs.iter().any(is_new) {
            jobs.retain(is_new);
        }
        let threads = (self.pool.threads() / jobs.len()).max(1);
        let results = self.pool.map(jobs, |(part, task)| {
            if self.limits.reached().is_some() {
                Ok(Effort::default())
            } else if part.trials.contains_key(&task.count) {
                self.search(part, task, (threads, seed))
            } else {
                part.look_at(task.count, &mut Workspace::new(self.pool, self.limits.clone()));
                Ok(Effort::default())
            }
        });
        self.parts = parts;
        results.into_iter().collect()
    }

    /// Goes on with the search of a count, for half as many nodes again as it has had.
    fn search(&self, part: &mut Part, task: Task, (threads, seed): (usize, u64)) -> Result<Effort> {
        let Task { count, ceiling } = task;
        let mut trial = part.trials.remove(&count).expect("the count has had a first look");
        trial.ceiling =
            if trial.open_nodes.is_some() { trial.ceiling.min(ceiling) } else { ceiling };
        let (table, pool) =
            (Table { budget: count, ..part.table.clone() }, ThreadPool::new(threads));
        let base = Base {
            table: &table,
            model: Model { budget: count, ..part.model.clone() },
            first_start: trial.start.clone(),
            prohibitive: self.base.prohibitive,
            ceiling: trial.ceiling,
            has_dives: self.base.has_dives,
            settings: self.base.settings.clone(),
            pool: &pool,
        };
        let settings = Settings {
            node_limit: Some(trial.nodes / 2 + 1),
            threads: Some(threads),
            gap: 0.0,
            seed,
            ..self.base.settings.clone()
        };
        let problem =
            PartSearch { table: &table, granularity: self.granularity, bound: part.bounds[count] };
        let best = part.best(count).map_or_else(Vec::new, |best| best.1.clone());
        let mut search = Search::new(&problem, &settings).limits(&self.limits).start([Some(best)]);
        if let Some(open_nodes) = trial.open_nodes.take() {
            search = search.resume(open_nodes);
        }
        let outcome = search.run(|_| Ok(toolkit(&base)))?;
        part.raise(count, outcome.bound.unwrap_or(0.0).min(trial.ceiling));
        outcome.solution().into_iter().for_each(|sites| part.note(sites.clone()));
        trial.nodes += outcome.statistics.nodes;
        trial.open_nodes = (outcome.status != Status::Optimal).then_some(outcome.open_nodes);
        part.trials.insert(count, trial);
        let lacks_memory = outcome.stopped_by == Some(Stop::Memory);
        Ok(Effort { statistics: outcome.statistics, lacks_memory })
    }
}
