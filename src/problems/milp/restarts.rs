//! The search of a program, with global reduced-cost fixing and restarts (Achterberg, "Constraint
//! integer programming", 2007).
//!
//! The root's duals fix more columns with each better incumbent. When they fix many, the search
//! begins again on the columns that are left, from the root's cuts. Its nodes then cost nothing
//! for the others, and its root finds cuts that hold only among the rest.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::check::{Solution, Unchecked};
use super::improvement::Heuristics;
use super::model::Milp;
use super::steering::{Lp, NodeStep};
use super::subproblem::{Outline, Subproblem};
use crate::engine::{Context, Role};
use crate::lp::{Domain, Effort, LpNode, SolvedLp};
use crate::problems::Infeasibility;
use crate::solve::{Interrupt, Run, SearchSetup};
use crate::{Result, Status, Stop};

/// The part of the columns that must be fixed for a restart after the root, and for one that
/// breaks off the root or gives up a tree.
const ROOT_RESTART: f64 = 0.2;
const TREE_RESTART: f64 = 0.5;
/// A larger tree is not given up.
const RESTART_NODES: u64 = 200;
/// Fewer fixed columns are not worth a new root.
const LEAST_FIXED: usize = 20;
/// A program with this many columns for each row is wide. Its cuts would be dense, so its first
/// root has only the lazy rows, and serves to find an incumbent by which columns are fixed.
const WIDE: usize = 20;
const LEAST_WIDE_COLUMNS: usize = 2000;

/// Searches until there is a proof or the run is stopped.
pub(super) fn search(
    milp: &Milp,
    mut outline: Outline,
    run: &mut Run<'_, Solution>,
) -> Result<(), Interrupt> {
    let plugins = run.plugins().clone();
    let mut is_first = run.resumed_method().is_none();
    loop {
        let Some(subproblem) = Subproblem::new(milp, outline) else { return exhausted(run) };
        let (columns, rows) = (subproblem.model.columns.len(), subproblem.model.rows.len());
        log::debug!("searching {columns} columns and {rows} rows");
        let is_allowed = run.nodes_left() > 1 && !run.is_share();
        let restart = Restart {
            is_forced: is_allowed && is_first && columns >= LEAST_WIDE_COLUMNS.max(WIDE * rows),
            is_allowed,
            // Workers in rounds would be stopped at a varying place.
            is_root_only: run.settings.deterministic && run.settings.thread_count() > 1,
            ..Restart::default()
        };
        let is_large = is_allowed && columns >= LEAST_WIDE_COLUMNS;
        let effort =
            Effort::THOROUGH.restarting_at(if is_large { TREE_RESTART } else { f64::INFINITY });
        let effort = (!restart.is_forced).then_some(effort);
        let start = run.incumbent().map(|solution| solution.values.clone());
        let parts = std::slice::from_ref(&subproblem);
        let outcome = run.search(
            SearchSetup::sum(parts, milp.offset(), Vec::from_iter(start)).plugged().stage(),
            |solutions| Unchecked(milp, solutions[0].clone()),
            |part| {
                let heuristics = Heuristics::new(&plugins, restart.is_forced);
                let step = MainStep { restart: &restart, heuristics, fixed: None };
                Ok(part.toolkit(&plugins, effort, step))
            },
        )?;
        if outcome.status == Status::Infeasible {
            return exhausted(run);
        }
        let is_due = !run.is_proven() && !run.should_stop();
        let (Some(root), Some(domain), true) = (restart.root.get(), restart.domain.get(), is_due)
        else {
            return Ok(());
        };
        let fixed = domain.fixed_count();
        outline = run.measure(
            (Role::Reduction, "restart"),
            |_| subproblem.narrowed(domain, &root.cuts),
            |_| fixed,
        );
        is_first = false;
    }
}

/// Ends a run that has no better solution left to find.
pub(super) fn exhausted(run: &mut Run<'_, Solution>) -> Result<(), Interrupt> {
    if run.is_share() {
        return Ok(());
    }
    if run.incumbent().is_none() {
        return Err(Interrupt::Infeasible(Infeasibility::NoPoint));
    }
    run.raise_bound(run.objective());
    Ok(())
}

/// What the workers of one search share.
#[derive(Default)]
struct Restart {
    is_allowed: bool,
    is_root_only: bool,
    /// Whether the search ends after its root in any case.
    is_forced: bool,
    root: OnceLock<SolvedLp>,
    nodes: AtomicU64,
    /// The bounds of the next search, once this one is ended for it.
    domain: OnceLock<Domain>,
}

impl Restart {
    fn is_due(&self, domain: &Domain, depth: u32) -> bool {
        let least = match depth {
            _ if !self.is_allowed => return false,
            0 if self.is_forced => return true,
            0 => ROOT_RESTART,
            _ if self.is_root_only || self.nodes.load(Relaxed) > RESTART_NODES => return false,
            _ => TREE_RESTART,
        };
        let fixed = domain.fixed_count();
        fixed >= LEAST_FIXED && fixed as f64 >= least * domain.lower.len() as f64
    }
}

struct MainStep<'s> {
    restart: &'s Restart,
    heuristics: Heuristics<'s>,
    /// The root's bounds, with the cutoff for which they were worked out.
    fixed: Option<(f64, Domain)>,
}

impl<'m> NodeStep<'m> for MainStep<'_> {
    fn visit(
        &mut self,
        node: &mut LpNode,
        lp: &mut Lp<'_, 'm>,
        context: &mut Context<'_, Subproblem<'m>>,
    ) -> Result<()> {
        let restart = self.restart;
        restart.nodes.fetch_add(1, Relaxed);
        if context.depth() == 0
            && let Some(solved) = lp.solved_lp()
        {
            restart.root.get_or_init(|| solved);
        }
        self.heuristics.run(node, lp, context)?;
        let (Some(root), cutoff) = (restart.root.get(), context.cutoff()) else { return Ok(()) };
        if self.fixed.as_ref().is_none_or(|(old, _)| cutoff < *old) && !context.should_stop() {
            let domain = root.domain_below(&context.problem().model, cutoff);
            if restart.is_due(&domain, context.depth()) {
                restart.domain.get_or_init(|| domain);
                // The run goes on after a node limit that is not its own.
                context.stop(Stop::Nodes);
                return Ok(());
            }
            self.fixed = Some((cutoff, domain));
        }
        let Some((_, domain)) = &self.fixed else { return Ok(()) };
        context.measure(Role::Reduction, "global-fixing", |_| Ok(lp.narrow(node, domain)))
    }
}
