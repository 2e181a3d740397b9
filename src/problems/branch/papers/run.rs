//! The entry points of the papers' methods: an optimum, a bound, a tree, or the model itself.

use std::ops::ControlFlow;

use super::super::kernel::Tree;
use super::super::resume::KnownTree;
use super::super::{BranchTree, BranchVertices, Cut, Method};
use super::exact::Exact;
use super::formulation::{Formulation, Integrality};
use super::greedy::{Rule, construct};
use super::multipliers::LagrangianDual;
use super::relaxations::Relaxed;
use super::spanning::Strengthening;
use super::subsets::add_subtour_rows;
use super::whole::Whole;
use super::{Heuristic, Relaxation};
use crate::engine::{Event, Limits, Observer, Search, Statistics};
use crate::lp::{LpProblem, Model};
use crate::solve::Interrupt;
use crate::solve::{Session, digest};
use crate::{Error, Report, Result, Settings, Status, Stop};

impl BranchVertices<'_> {
    /// One of the papers' lower bounds, unrounded. The report has no solution, so its status is
    /// [`Status::Unknown`]. If a limit was reached, the bound is true but may be short of the
    /// relaxation's value.
    pub fn bound(&self, relaxation: Relaxation, settings: &Settings) -> Result<Report<BranchTree>> {
        let observer = &mut |_: &Event| ControlFlow::Continue(());
        self.bound_with(relaxation, Strengthening::ALL, settings, observer)
    }

    pub(crate) fn bound_with(
        &self,
        relaxation: Relaxation,
        rows: Strengthening,
        settings: &Settings,
        observer: &mut dyn Observer,
    ) -> Result<Report<BranchTree>> {
        self.on_whole(relaxation.name(), settings, |whole, limits| {
            let (method, integrality) = match relaxation {
                Relaxation::Subgradient | Relaxation::DualAscent => {
                    let is_ascent = relaxation == Relaxation::DualAscent;
                    let (bound, _, stop) = climb(whole, is_ascent, settings, limits);
                    return Ok(Report { bound: Some(bound), ..unproven(relaxation.name(), stop) });
                }
                Relaxation::ScContinuous => (Method::SingleCommodity, Integrality::None),
                Relaxation::ScMixed => (Method::SingleCommodity, Integrality::Vertices),
                Relaxation::MtzContinuous => (Method::Mtz, Integrality::None),
                Relaxation::MtzMixed => (Method::Mtz, Integrality::Vertices),
                Relaxation::McContinuous => (Method::MultiCommodity, Integrality::None),
                Relaxation::McMixed => (Method::MultiCommodity, Integrality::Vertices),
            };
            let formulation = Formulation::new(whole, method, integrality, rows, limits)?;
            let relaxed = Relaxed { whole, formulation, integrality };
            let search = Search::new(&relaxed, settings).limits(limits).observer(observer);
            let outcome = if integrality == Integrality::None {
                search.run(|relaxed| Ok(relaxed.continuous_toolkit()))?
            } else {
                // Without (2.16) an edge can count twice, which the edge subsets would forbid.
                let cuts = if rows.one_direction { Cut::ALL } else { &[Cut::ArcSubset] };
                let start = whole.evaluate(&first_tree(whole, limits)).ok();
                search.start([start]).run(|relaxed| Ok(relaxed.mixed_toolkit(cuts)))?
            };
            let (bound, statistics) = (outcome.bound, outcome.statistics);
            Ok(Report { bound, statistics, ..unproven(relaxation.name(), outcome.stopped_by) })
        })
    }

    /// One tree, by one of the papers' heuristics. The Lagrangian ones give their bound too.
    pub fn heuristic(
        &self,
        heuristic: Heuristic,
        settings: &Settings,
    ) -> Result<Report<BranchTree>> {
        self.on_whole(heuristic.name(), settings, |whole, limits| {
            let greedy = |rule| {
                let (tree, stop) = construct(whole, rule, limits);
                (whole.constant, tree, stop)
            };
            let (bound, tree, stop) = match heuristic {
                Heuristic::EdgeWeighting => greedy(Rule::EdgeWeighting),
                Heuristic::NodeColouring => greedy(Rule::NodeColouring),
                Heuristic::Combined => greedy(Rule::Combined),
                Heuristic::Subgradient => climb(whole, false, settings, limits),
                Heuristic::DualAscent => climb(whole, true, settings, limits),
            };
            let (tree, value) = whole.check(tree)?;
            let is_proven = value <= bound;
            Ok(Report {
                status: if is_proven { Status::Optimal } else { Status::Feasible },
                objective: Some(value),
                bound: Some(bound.min(value)),
                solution: Some(tree),
                ..unproven(heuristic.name(), stop.filter(|_| !is_proven))
            })
        })
    }

    /// The integer program of the [method](Self::method), which must be one of the papers' models.
    pub fn model(&self) -> Result<Model> {
        self.validate()?;
        if matches!(self.method, Method::BranchAndCut | Method::Lagrangian) {
            return Err(Error::Invalid(format!(
                "the method {} has no model to write; choose from subtour, sc, mc, mtz, cerulli",
                self.method
            )));
        }
        let limits = Limits::start(&Settings::default());
        let built = Whole::new(self, &limits).and_then(|whole| {
            let mut formulation = self.formulation(&whole, &limits)?;
            if self.method == Method::Subtour {
                add_subtour_rows(&whole, &mut formulation)?;
            }
            Ok(formulation.model)
        });
        built.map_err(Interrupt::into_error)
    }

    /// Branch-and-cut on the model of the method.
    pub(in super::super) fn solve_model(
        &self,
        settings: &Settings,
        observer: &mut dyn Observer,
        session: &mut Session<'_, BranchTree>,
    ) -> Result<Report<BranchTree>> {
        let name = self.method.name();
        if self.known_optimum.is_some() {
            return Err(Error::Invalid(format!("the method {name} cannot follow a known optimum")));
        }
        self.on_whole(name, settings, |whole, limits| {
            let exact = Exact { whole, formulation: self.formulation(whole, limits)? };
            let search = Search::new(&exact, settings).limits(limits).observer(observer);
            session.enter(name, || digest(exact.model().numbers()))?;
            let known = KnownTree::new(session, &whole.edges);
            let search =
                search.start([Some(known.or_better(&whole.kernel, first_tree(whole, limits)))]);
            let lift = |trees: &[&Tree]| whole.check(trees[0].clone());
            let outcome = session.search(search, Some(&lift), Exact::toolkit)?;
            let (tree, value) = whole.check(outcome.solution().cloned().unwrap_or_default())?;
            Ok(Report::checked(outcome, tree, value, name)?)
        })
    }

    fn formulation(&self, whole: &Whole, limits: &Limits) -> Result<Formulation, Interrupt> {
        Formulation::new(whole, self.method, Integrality::All, Strengthening::ALL, limits)
    }

    /// Checks the statement, starts the clock, and runs a method on the whole network.
    fn on_whole(
        &self,
        name: &'static str,
        settings: &Settings,
        run: impl FnOnce(&Whole, &Limits) -> Result<Report<BranchTree>, Interrupt>,
    ) -> Result<Report<BranchTree>> {
        settings.validate()?;
        self.validate()?;
        let limits = Limits::start(settings);
        let mut report = match Whole::new(self, &limits).and_then(|whole| run(&whole, &limits)) {
            Ok(report) => report,
            Err(Interrupt::Stopped(reason)) => Report::stopped(reason, name, 0.0),
            Err(Interrupt::Infeasible(cause)) => Report::infeasible(cause, name, 0.0),
            Err(Interrupt::Failed(error)) => return Err(error),
        };
        report.statistics.seconds = limits.elapsed().as_secs_f64();
        Ok(report)
    }
}

/// The Lagrangian bound, the best tree on the way, and the limit that cut the climb short.
fn climb(
    whole: &Whole,
    is_ascent: bool,
    settings: &Settings,
    limits: &Limits,
) -> (f64, Tree, Option<Stop>) {
    let mut climb = LagrangianDual::new(&whole.kernel, limits);
    let end = if is_ascent { climb.dual_ascent(settings.seed) } else { climb.subgradient() };
    (whole.constant + climb.bound, climb.tree, end.err())
}

fn first_tree(whole: &Whole, limits: &Limits) -> Tree {
    construct(whole, Rule::Combined, limits).0
}

/// A report with nothing in it yet.
fn unproven(method: &'static str, stopped_by: Option<Stop>) -> Report<BranchTree> {
    let statistics = Statistics { threads: 1, ..Statistics::default() };
    Report { stopped_by, statistics, ..Report::stopped(Stop::Cancelled, method, 0.0) }
}
