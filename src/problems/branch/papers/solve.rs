//! The entry points of the papers' methods: an optimum, a bound, a tree, or the model itself.

use std::ops::ControlFlow;

use super::super::kernel::Tree;
use super::super::resume::{WarmStart, kernel_numbering};
use super::super::{BranchTree, BranchVertices, Cut, Method};
use super::exact::Exact;
use super::formulation::{Formulation, Integrality};
use super::greedy::{Rule, construct};
use super::multipliers::LagrangianDual;
use super::relaxations::RelaxedModel;
use super::spanning::Strengthening;
use super::subsets::add_subtour_rows;
use super::whole::Whole;
use super::{Heuristic, Relaxation};
use crate::engine::{Event, Limits, Observer, Search};
use crate::lp::{LpProblem, Model};
use crate::solve::Interrupt;
use crate::solve::version1::{Numbering, PartNumbering};
use crate::solve::{Premise, Run, SearchSetup, digest};
use crate::{Error, Hooks, Report, Result, Settings, Status, Stop};

impl BranchVertices<'_> {
    /// One of the papers' lower bounds, unrounded. The report has no solution, so its status is
    /// [`Status::Unknown`](crate::Status::Unknown). If a limit was reached, the bound is true but
    /// may be short of the relaxation's value.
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
        self.on_whole(relaxation.name(), settings, |whole, run| {
            let limits = &run.limits;
            let (method, integrality) = match relaxation {
                Relaxation::Subgradient | Relaxation::DualAscent => {
                    let is_ascent = relaxation == Relaxation::DualAscent;
                    let (bound, _, stop) = climb(whole, is_ascent, settings, limits);
                    run.raise_bound(bound);
                    return stop.map_or(Ok(()), |reason| Err(reason.into()));
                }
                Relaxation::ScContinuous => (Method::SingleCommodity, Integrality::None),
                Relaxation::ScMixed => (Method::SingleCommodity, Integrality::Vertices),
                Relaxation::MtzContinuous => (Method::Mtz, Integrality::None),
                Relaxation::MtzMixed => (Method::Mtz, Integrality::Vertices),
                Relaxation::McContinuous => (Method::MultiCommodity, Integrality::None),
                Relaxation::McMixed => (Method::MultiCommodity, Integrality::Vertices),
            };
            let formulation = Formulation::new(whole, method, integrality, rows, limits)?;
            let relaxed = RelaxedModel { whole, formulation, integrality };
            let search = Search::new(&relaxed, settings).limits(limits).observer(observer);
            let outcome = if integrality == Integrality::None {
                search.run(|relaxed| Ok(relaxed.continuous_toolkit()))?
            } else {
                // Without (2.16) an edge can count twice, which the edge subsets would forbid.
                let cuts = if rows.one_direction { Cut::ALL } else { &[Cut::ArcSubset] };
                let start = whole.evaluate(&first_tree(whole, limits)).ok();
                search.start([start]).run(|relaxed| Ok(relaxed.mixed_toolkit(cuts)))?
            };
            run.raise_bound(outcome.bound.unwrap_or(f64::NEG_INFINITY));
            run.statistics = outcome.statistics;
            outcome.stopped_by.map_or(Ok(()), |reason| Err(reason.into()))
        })
    }

    /// One tree, by one of the papers' heuristics. The Lagrangian ones give their bound too.
    pub fn heuristic(
        &self,
        heuristic: Heuristic,
        settings: &Settings,
    ) -> Result<Report<BranchTree>> {
        self.on_whole(heuristic.name(), settings, |whole, run| {
            let limits = &run.limits;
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
            run.offer(whole.candidate(tree), heuristic.name())?;
            run.raise_bound(bound);
            stop.map_or(Ok(()), |reason| Err(reason.into()))
        })
    }

    /// The integer program of the [method](Self::method), which must be one of the papers' models.
    pub fn model(&self) -> Result<Model> {
        self.validate()?;
        if matches!(self.options.method, Method::BranchAndCut | Method::Lagrangian) {
            return Err(Error::Invalid(format!(
                "the method {} has no model to write; choose from subtour, sc, mc, mtz, cerulli",
                self.options.method
            )));
        }
        let limits = Limits::start(&Settings::default());
        let built = Whole::new(self, &limits).and_then(|whole| {
            let mut formulation = self.formulation(&whole, &limits)?;
            if self.options.method == Method::Subtour {
                add_subtour_rows(&whole, &mut formulation)?;
            }
            Ok(formulation.model)
        });
        built.map_err(Interrupt::into_error)
    }

    /// Branch-and-cut on the model of the method.
    pub(in super::super) fn solve_model(
        &self,
        run: &mut Run<'_, BranchTree>,
    ) -> Result<(), Interrupt> {
        let whole = &Whole::new(self, &run.limits)?;
        let (mut formulation, plugins) =
            (self.formulation(whole, &run.limits)?, run.plugins().clone());
        if plugins.needs_lp() && whole.rules.is_empty() {
            formulation.allow_only_trees(whole.kernel.vertex_count());
        }
        let exact = Exact::new(whole, formulation);
        let known = WarmStart::new(run.incumbent());
        let start = known.or_better(&whole.kernel, Some(first_tree(whole, &run.limits)));
        let own = run.incumbent().map(|tree| tree.edge_indices.clone());
        let start = start.into_iter().chain(own).find(|tree| whole.evaluate(tree).is_ok());
        let setup =
            SearchSetup::sum(std::slice::from_ref(&exact), 0.0, Vec::from_iter(start)).stage();
        let postsolve = |trees: &[&Tree]| whole.candidate(trees[0].clone());
        match run.search(setup.plugged(), postsolve, |exact| exact.toolkit(&plugins))?.status {
            Status::Infeasible if !run.is_share() => Err(whole.rules.no_tree()),
            _ => Ok(()),
        }
    }

    /// The numbering of the method's model in a checkpoint of version 1.
    pub(in super::super) fn model_numbering(
        &self,
        limits: &Limits,
    ) -> Result<Numbering, Interrupt> {
        let whole = &Whole::new(self, limits)?;
        let exact = [Exact::new(whole, self.formulation(whole, limits)?)];
        let (_, part) = kernel_numbering(&whole.kernel);
        Ok(Numbering {
            digest: Some(digest(exact[0].model().numbers())),
            premise: Premise::new(Vec::new(), &exact),
            parts: vec![PartNumbering { columns: exact[0].columns.clone(), ..part }],
        })
    }

    fn formulation(&self, whole: &Whole, limits: &Limits) -> Result<Formulation, Interrupt> {
        Formulation::new(whole, self.options.method, Integrality::All, Strengthening::ALL, limits)
    }

    /// Checks the statement, and gives a run of its own to a method on the whole network.
    fn on_whole(
        &self,
        name: &'static str,
        settings: &Settings,
        method: impl FnOnce(&Whole, &mut Run<'_, BranchTree>) -> Result<(), Interrupt>,
    ) -> Result<Report<BranchTree>> {
        settings.validate()?;
        self.validate()?;
        let constraints = &self.model.constraints;
        if !constraints.is_empty() || constraints.best.is_some_and(|trees| trees > 1) {
            return Err(Error::Invalid(format!(
                "the papers' {name} takes no side constraints; solve the problem, with a time \
                 limit if need be, for a tree and a bound under them"
            )));
        }
        let mut run = Run::start(settings, name, Hooks::new());
        run.statistics.threads = 1;
        let end = Whole::new(self, &run.limits).and_then(|whole| method(&whole, &mut run));
        run.finish(end)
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
