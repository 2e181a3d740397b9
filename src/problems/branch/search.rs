//! The searches of the kernels: of a relaxation first, if the plan has one, and then of the problem.

use super::construction::first_tree;
use super::kernel::{Kernel, Subproblem, Tree};
use super::lagrangian::LagrangianProblem;
use super::plan::Presolve;
use super::program::Program;
use super::program::Surroundings;
use super::reductions::Reduction;
use super::resume::WarmStart;
use super::{BranchTree, BranchVertices};
use crate::engine::{Bounder, Outcome, Toolkit};
use crate::solve::{Candidate, Interrupt, NodeTranslation, Rules, Run, SearchSetup};
use crate::tolerance::{DISPROOF, SAFETY_MARGIN};
use crate::{Error, Result, Status};

/// The search of a relaxation ends after these many nodes. Most end at the root.
const RELAXATION_NODES: u64 = 10;

impl BranchVertices<'_> {
    pub(super) fn branch_and_cut(
        &self,
        presolve: &Presolve,
        run: &mut Run<'_, BranchTree>,
    ) -> Result<(), Interrupt> {
        let plugins = run.plugins().clone();
        let relaxation = presolve.relaxation(self, &plugins);
        // An earlier run has given its bound already.
        let is_first = run.resumed_method().is_none() && run.bound() == f64::NEG_INFINITY;
        let relaxation = relaxation.filter(|_| is_first);
        if let Some(relaxation) = relaxation.as_ref().filter(|own| own.takes_one_tree) {
            self.solve_relaxation(relaxation, &presolve.rules, run)?;
            if run.is_proven() {
                return Ok(());
            }
        }
        let (reduction, kernels) = self.presolve(presolve, run)?;
        let mut parts: Vec<_> = kernels.into_iter().map(Program::new).collect();
        let mut trees = starts(&parts, run);
        if let Some(relaxation) = relaxation.filter(|own| !own.takes_one_tree) {
            if let ([part], [tree]) = (&parts[..], &trees[..]) {
                let tree = [(&part.kernel, tree)].into_iter();
                run.offer(self.postsolve(&presolve.rules, &reduction, tree), "repair")?;
            }
            self.solve_relaxation(&relaxation, &presolve.rules, run)?;
            if let [part] = &parts[..] {
                let known = WarmStart::new(run.incumbent());
                trees = Vec::from_iter(known.or_better(&part.kernel, trees.pop()));
            }
        }
        if let [part] = &mut parts[..] {
            if !presolve.rules.is_empty() {
                let margin = SAFETY_MARGIN * (run.bound().abs() + reduction.constant.abs());
                let bound = run.bound() - reduction.constant - margin;
                part.kernel.trivial_bound = part.kernel.trivial_bound.max(bound);
            }
            part.surroundings = plugins.needs_lp().then(|| Surroundings {
                edge_count: self.network.edge_count(),
                fixed: reduction.fixed.clone(),
                projection: Default::default(),
            });
        }
        let earlier_bound = run.bound();
        let equip = |part| Program::toolkit(part, self, &plugins);
        let Some(outcome) = self.search(presolve, &reduction, (&parts, trees), run, equip)? else {
            return Ok(());
        };
        let Some(objection) = objection(&parts, &outcome).filter(|_| !run.is_share()) else {
            return Ok(());
        };
        // The row keeps only some optima, or none. A search without it tells which.
        let (claimed, plain) = (run.objective(), Self { extension: None, ..self.clone() });
        run.withdraw_bound(earlier_bound);
        run.abandon_stage()?;
        let trees = outcome.solutions.into_iter().flatten().collect();
        let equip = |part| Program::toolkit(part, &plain, &plugins);
        self.search(presolve, &reduction, (&parts, trees), run, equip)?;
        if run.objective() < claimed - DISPROOF * claimed {
            return Err(Error::OptimumRemoved(objection).into());
        }
        Ok(())
    }

    pub(super) fn lagrangian_search(
        &self,
        presolve: &Presolve,
        run: &mut Run<'_, BranchTree>,
    ) -> Result<(), Interrupt> {
        let (reduction, kernels) = self.presolve(presolve, run)?;
        let parts: Vec<_> = kernels.into_iter().map(LagrangianProblem).collect();
        let trees = starts(&parts, run);
        self.search(presolve, &reduction, (&parts, trees), run, |part| Ok(part.toolkit())).map(drop)
    }

    /// Searches the parts from a tree of each, or from none. There is no outcome without a part.
    fn search<'a, P: Subproblem + NodeTranslation, B: Bounder<P>>(
        &self,
        Presolve { rules, takes_one_tree, is_one_part, .. }: &Presolve,
        reduction: &'a Reduction,
        (parts, starts): (&'a [P], Vec<Tree>),
        run: &mut Run<'_, BranchTree>,
        equip: impl Fn(&'a P) -> Result<Toolkit<'a, P, B>> + Sync,
    ) -> Result<Option<Outcome<P>>, Interrupt> {
        let postsolve = |trees: &[&Tree]| {
            self.postsolve(rules, reduction, parts.iter().map(P::kernel).zip(trees.iter().copied()))
        };
        // The fixed edges are then the one tree that is left, and a row may exclude it.
        if parts.is_empty() && *is_one_part {
            postsolve(&[]).check().map_err(|_| Rules::unmet())?;
            let value = run.offer(postsolve(&[]), "reductions")?;
            if value == f64::INFINITY {
                return Err(rules.no_tree());
            }
            run.raise_bound(value);
            return Ok(None);
        }
        let mut setup = SearchSetup::sum(parts, reduction.constant, starts).plugged();
        // A checkpoint names edges by their place among all the network's.
        if !takes_one_tree {
            setup = setup.stage_under(|| reduction.decisions());
        }
        let outcome = run.search(setup, postsolve, equip)?;
        if outcome.status == Status::Infeasible && !run.is_share() {
            return Err(rules.no_tree());
        }
        Ok(Some(outcome))
    }

    /// Gives the run the bound of a relaxation, and its tree if that meets `rules`.
    fn solve_relaxation(
        &self,
        relaxation: &Presolve,
        rules: &Rules,
        run: &mut Run<'_, BranchTree>,
    ) -> Result<(), Interrupt> {
        let (reduction, kernels) = self.presolve(relaxation, run)?;
        let parts: Vec<_> = kernels.into_iter().map(Program::new).collect();
        let mut setup = SearchSetup::sum(&parts, reduction.constant, starts(&parts, run));
        setup.node_limit = RELAXATION_NODES;
        let plugins = run.plugins().clone();
        let outcome = run.search_auxiliary(setup, |part| part.toolkit(self, &plugins))?;
        if outcome.status == Status::Infeasible {
            return Err(Rules::unmet());
        }
        let tree = |rules| {
            let trees = parts.iter().zip(&outcome.solutions);
            let trees = trees.filter_map(|(part, tree)| Some((part.kernel(), tree.as_ref()?)));
            self.postsolve(rules, &reduction, trees)
        };
        if tree(rules).check().is_ok() {
            run.offer(tree(rules), "relaxation")?;
        }
        let optimum =
            tree(&relaxation.rules).check().ok().filter(|_| outcome.status == Status::Optimal);
        let bound = optimum.map(|(_, value)| value).or(outcome.bound);
        run.raise_bound(bound.unwrap_or(f64::NEG_INFINITY));
        Ok(())
    }
}

/// A row of an extension's that a tree violates which the search has proven optimal.
fn objection(parts: &[Program], outcome: &Outcome<Program>) -> Option<String> {
    let trees = outcome.solutions.iter().flatten().filter(|_| outcome.status == Status::Optimal);
    parts.iter().zip(trees).find_map(|(part, tree)| {
        part.given_rows.objection(|| part.formulation().encode(&part.kernel, tree))
    })
}

/// A tree of each part, or none at all if a part has none that meets the side constraints.
fn starts<P: Subproblem>(parts: &[P], run: &Run<'_, BranchTree>) -> Vec<Tree> {
    let known = WarmStart::new(run.incumbent());
    let start = |kernel: &Kernel| known.or_better(kernel, first_tree(kernel, &run.limits));
    parts.iter().map(|part| start(part.kernel())).collect::<Option<_>>().unwrap_or_default()
}
