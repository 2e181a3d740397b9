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
use crate::lp::{LpNode, Model};
use crate::{Edge, Error, Report, Result, Settings, Status, Stop};

/// Each worker has a model of its own, and one larger than this would not be solved in any case.
const MAX_BYTES: u64 = 1_000_000_000;
const BYTES_PER_WINDOW: u64 = 32;
const BYTES_PER_LEVEL: u64 = 300;
const BYTES_PER_VARIABLE: u64 = 3000;
/// The check from the input may differ from the method's value by this part of the terms' sizes.
const AGREEMENT: f64 = 1e-12;

/// Why a method did not get as far as its search.
enum Halt {
    Stopped(Stop),
    Failed(Error),
}

impl From<Stop> for Halt {
    fn from(reason: Stop) -> Self {
        Self::Stopped(reason)
    }
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

pub(super) struct Run<'r> {
    pub(super) problem: &'r OrderedSpanningTree<'r>,
    pub(super) instance: &'r Instance,
    pub(super) plan: Plan,
    pub(super) settings: &'r Settings,
    pub(super) limits: &'r Limits,
}

impl Run<'_> {
    pub(super) fn solve(&self, observer: &mut dyn Observer) -> Result<Report<OrderedTree>> {
        self.follow_plan(observer).or_else(|halt| match halt {
            Halt::Failed(error) => Err(error),
            Halt::Stopped(reason) => {
                let unproven = Some((reason, self.instance.simple_bound()));
                self.report(self.instance.first_tree(), unproven, None)
            }
        })
    }

    fn follow_plan(&self, observer: &mut dyn Observer) -> Result<Report<OrderedTree>, Halt> {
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
                let windows = Windows::new(instance, split, limits)?;
                self.search(&windows, observer, |part| Ok(part.toolkit()))
            }
            Plan::MinCut => {
                let classes = Classes::new(instance, limits)?;
                self.check_size(classes.open_levels(), "levels", BYTES_PER_LEVEL)?;
                self.search(&Counts::new(instance, classes), observer, |part| Ok(part.toolkit()))
            }
            Plan::Compact(method) => {
                let data = self.formulation(method)?;
                let compact = Compact { instance, root: LpNode::default(), data };
                self.search(&compact, observer, |part| part.toolkit(self.problem))
            }
        }?)
    }

    fn formulation(&self, method: Method) -> Result<Formulation, Halt> {
        let Self { instance, limits, .. } = *self;
        let classes = Classes::new(instance, limits)?;
        let variables = classes.open_levels() + 5 * instance.edges.len();
        self.check_size(variables, "variables", BYTES_PER_VARIABLE)?;
        Ok(Formulation::new(instance, classes, method == Method::Flow, limits)?)
    }

    /// The compact model of a run that has no limits.
    pub(super) fn model(&self) -> Result<Model> {
        self.formulation(self.problem.method).map(|own| own.model).map_err(|halt| match halt {
            Halt::Failed(error) => error,
            Halt::Stopped(reason) => Error::Internal(format!("stopped by {reason} with no limit")),
        })
    }

    /// Refuses a model that is too large for any run, and stops at one too large for this run.
    fn check_size(&self, count: usize, things: &str, bytes_each: u64) -> Result<(), Halt> {
        let bytes = (count as u64).saturating_mul(bytes_each);
        if bytes > MAX_BYTES {
            return Err(Halt::Failed(Error::Invalid(format!(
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
        equip: impl Fn(&'a P) -> Result<Toolkit<'a, P, B>> + Sync,
    ) -> Result<Report<OrderedTree>> {
        let outcome = Search::new(posed, self.settings)
            .limits(self.limits)
            .observer(observer)
            .start([Some(self.instance.first_tree())])
            .run(equip)?;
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
        let edges: Vec<Edge> = tree.iter().map(|&edge| instance.edges[edge]).collect();
        let (value, terms) = (instance.value(&tree), problem.terms(&edges)?);
        let (checked, size) =
            (terms.iter().sum::<f64>(), terms.iter().map(|t| t.abs()).sum::<f64>());
        if (value - checked).abs() > AGREEMENT * size {
            return Err(Error::Internal(format!(
                "the method valued its tree at {value}, and the check at {checked}"
            )));
        }
        let weigh = |tree: &Tree| tree.iter().fold(0.0, |sum, &e| sum + instance.edges[e].weight);
        let statistics = statistics.unwrap_or(Statistics { threads: 1, ..Statistics::default() });
        Ok(Report {
            status: if unproven.is_some() { Status::Feasible } else { Status::Optimal },
            stopped_by: unproven.map(|(reason, _)| reason),
            objective: Some(value),
            bound: Some(unproven.map_or(value, |(_, bound)| bound.min(value))),
            solution: Some(OrderedTree {
                edges,
                total_weight: weigh(&tree),
                minimum_weight: weigh(&instance.lightest),
                objective: problem.objective.clone(),
                transform: problem.transform,
            }),
            infeasibility: None,
            notes: Vec::new(),
            method: plan.name(),
            statistics: Statistics { seconds: self.limits.elapsed().as_secs_f64(), ..statistics },
        })
    }
}
