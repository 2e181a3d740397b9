//! From an instance to a report: follow the plan, and check its tree against the input.

use super::classes::Classes;
use super::compact::{Compact, Formulation};
use super::counts::Counts;
use super::exchange::descend;
use super::instance::{Instance, Tree};
use super::plan::Plan;
use super::ranks::Ranks;
use super::window::Windows;
use super::{Method, OrderedSpanningTree, OrderedTree, slide};
use crate::engine::{Bounder, Limits, Observer, Problem, Search, Statistics, Toolkit};
use crate::lp::{LpNode, LpProblem, Model};
use crate::solve::Interrupt;
use crate::solve::{Session, digest};
use crate::{Error, Report, Result, Settings, Status, Stop};

/// Each worker has a model of its own, and one larger than this would not be solved in any case.
const MAX_BYTES: u64 = 1_000_000_000;
const BYTES_PER_WINDOW: u64 = 32;
const BYTES_PER_LEVEL: u64 = 300;
const BYTES_PER_VARIABLE: u64 = 3000;

pub(super) struct Run<'r> {
    pub(super) problem: &'r OrderedSpanningTree<'r>,
    pub(super) instance: &'r Instance,
    pub(super) plan: Plan,
    pub(super) settings: &'r Settings,
    pub(super) limits: &'r Limits,
}

impl Run<'_> {
    pub(super) fn solve(
        &self,
        observer: &mut dyn Observer,
        session: &mut Session<'_, OrderedTree>,
    ) -> Result<Report<OrderedTree>> {
        self.follow_plan(observer, session).or_else(|interrupt| match interrupt {
            Interrupt::Stopped(reason) => {
                let unproven = Some((reason, self.instance.simple_bound()));
                self.report(self.instance.first_tree(), unproven, None)
            }
            other => Err(other.into_error()),
        })
    }

    fn follow_plan(
        &self,
        observer: &mut dyn Observer,
        session: &mut Session<'_, OrderedTree>,
    ) -> Result<Report<OrderedTree>, Interrupt> {
        let Self { instance, limits, .. } = *self;
        Ok(match self.plan {
            Plan::Lightest => self.report(instance.lightest.clone(), None, None),
            Plan::Heaviest => self.report(instance.heaviest.clone(), None, None),
            Plan::Slide(positions) => {
                let ranks = Ranks::new(instance, 1, limits)?;
                self.report(slide::best_tree(instance, &ranks, positions), None, None)
            }
            Plan::Window(split) => {
                let count = split * (instance.tree_size() - split);
                self.check_size(count, "windows", BYTES_PER_WINDOW)?;
                let windows = Windows::new(instance, split, self.settings.thread_count(), limits)?;
                session.enter(self.plan.name(), || ())?;
                self.search(&windows, observer, session, |part| Ok(part.toolkit()))
            }
            Plan::MinCut => {
                let classes = Classes::new(instance, limits)?;
                self.check_size(classes.open_levels(), "levels", BYTES_PER_LEVEL)?;
                session.enter(self.plan.name(), || ())?;
                self.search(&Counts::new(instance, classes), observer, session, |part| {
                    Ok(part.toolkit())
                })
            }
            Plan::Compact(method) => {
                let data = self.formulation(method)?;
                let compact = Compact { instance, root: LpNode::default(), data };
                session.enter(self.plan.name(), || digest(compact.model().numbers()))?;
                self.search(&compact, observer, session, |part| part.toolkit(self.problem))
            }
        }?)
    }

    fn formulation(&self, method: Method) -> Result<Formulation, Interrupt> {
        let Self { instance, limits, .. } = *self;
        let classes = Classes::new(instance, limits)?;
        let variables = classes.open_levels() + 5 * instance.edges.len();
        self.check_size(variables, "variables", BYTES_PER_VARIABLE)?;
        Ok(Formulation::new(instance, classes, method == Method::Flow, limits)?)
    }

    /// The compact model of a run that has no limits.
    pub(super) fn model(&self) -> Result<Model> {
        self.formulation(self.problem.method).map(|own| own.model).map_err(Interrupt::into_error)
    }

    /// Refuses a model that is too large for any run, and stops at one too large for this run.
    fn check_size(&self, count: usize, things: &str, bytes_each: u64) -> Result<(), Interrupt> {
        let bytes = (count as u64).saturating_mul(bytes_each);
        if bytes > MAX_BYTES {
            return Err(Interrupt::Failed(Error::Invalid(format!(
                "the network is too large for the method {}, which would need {count} {things} \
                 and about {:.1} GB for each thread; the limit is {} GB",
                self.plan.name(),
                bytes as f64 / 1e9,
                MAX_BYTES as f64 / 1e9
            ))));
        }
        if self.limits.has_room_for(bytes) { Ok(()) } else { Err(Stop::Memory.into()) }
    }

    fn search<'a, P: Problem<Solution = Tree>, B: Bounder<P>>(
        &self,
        posed: &'a P,
        observer: &mut dyn Observer,
        session: &mut Session<'_, OrderedTree>,
        equip: impl Fn(&'a P) -> Result<Toolkit<'a, P, B>> + Sync,
    ) -> Result<Report<OrderedTree>> {
        let Self { problem, instance, .. } = *self;
        let first = instance.first_tree();
        let known = session.best().filter(|&(_, value)| value < instance.value(&first));
        let start = known.map_or(first, |(tree, _)| instance.find(&tree.edges));
        let search = Search::new(posed, self.settings).limits(self.limits).observer(observer);
        let lift = |trees: &[&Tree]| problem.check(instance, trees[0]);
        let outcome = session.search(search.start([Some(start)]), Some(&lift), equip)?;
        let (Some(tree), 0) = (outcome.solution(), outcome.statistics.rejected_solutions) else {
            return Err(Error::Internal("the search built something that is no tree".into()));
        };
        let bound = outcome.bound.unwrap_or_else(|| self.instance.simple_bound());
        let unproven = (outcome.status != Status::Optimal)
            .then(|| (outcome.stopped_by.unwrap_or(Stop::Cancelled), bound));
        self.report(tree.clone(), unproven, Some(outcome.statistics))
    }

    /// Makes a tree lighter where that is free, and checks it against the input. It is optimal
    /// unless `unproven` gives the reason and a bound.
    fn report(
        &self,
        tree: Tree,
        unproven: Option<(Stop, f64)>,
        statistics: Option<Statistics>,
    ) -> Result<Report<OrderedTree>> {
        let Self { problem, instance, plan, .. } = *self;
        let tree = if matches!(plan, Plan::Lightest) { tree } else { descend(instance, tree).0 };
        let (solution, value) = problem.check(instance, &tree)?;
        let statistics = statistics.unwrap_or(Statistics { threads: 1, ..Statistics::default() });
        Ok(Report {
            status: if unproven.is_some() { Status::Feasible } else { Status::Optimal },
            stopped_by: unproven.map(|(reason, _)| reason),
            objective: Some(value),
            bound: Some(unproven.map_or(value, |(_, bound)| bound.min(value))),
            solution: Some(solution),
            infeasibility: None,
            notes: Vec::new(),
            method: plan.name(),
            statistics: Statistics { seconds: self.limits.elapsed().as_secs_f64(), ..statistics },
        })
    }
}
