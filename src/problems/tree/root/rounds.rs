//! The rounds of subgradient steps, and the fixing between them.

use super::super::contraction::Contraction;
use super::super::host::{Host, RunHost};
use super::super::lagrangian::Effort;
use super::super::scan::Scanner;
use super::state::{End, Root, check, relax};
use crate::engine::Role;

const MAX_ROUNDS: usize = 60;
/// The heuristics run after the first round, the last, and one in these many.
const ROUNDS_PER_HEURISTIC: usize = 4;
/// With these many vertices a round takes long, so a tree is built before the first. Under
/// rows that is of no use, as they have no prices yet.
const EARLY_TREE_FROM: usize = 2000;
/// These many rounds may double a bound that shows the candidates to be infeasible. After that the
/// network itself is likely to be, which only an exact kernel can prove.
const MAX_ESCAPES: usize = 8;
/// If new candidates undo a converged ascent, its reach grows by this factor.
const REVIVAL: f64 = 4.0;

impl Root {
    /// Rounds of steps, heuristics, and fixing or pricing, until the bound has converged.
    pub(in super::super) fn ascend(
        &mut self,
        scanner: &Scanner<'_>,
        host: &mut RunHost<'_, '_>,
    ) -> Result<(), End> {
        if self.kernel.vertex_count() >= EARLY_TREE_FROM
            && self.kernel.rows.is_empty()
            && host.run.incumbent().is_none()
        {
            self.find_trees(0, host)?;
        }
        for round in 1..=MAX_ROUNDS {
            self.step(host)?;
            let lacked_edges = !self.is_exact && self.add_candidates(scanner, host)?;
            let is_last = self.ascent.has_converged && !lacked_edges;
            if round == 1 || round.is_multiple_of(ROUNDS_PER_HEURISTIC) || is_last {
                self.find_trees(0, host)?;
            }
            self.fix(host)?;
            let (bound, edges) = (host.run.bound(), self.kernel.edges.len());
            log::debug!(
                "{:.3} s: round {round} has the bound {bound} and {edges} edges",
                host.run.seconds()
            );
            if is_last {
                break;
            }
            if self.ascent.has_converged {
                self.ascent.reach *= REVIVAL;
            }
        }
        Ok(())
    }

    /// Steps alone, for a kernel that must stay as it is.
    pub(in super::super) fn find_multipliers(
        &mut self,
        host: &mut RunHost<'_, '_>,
    ) -> Result<(), End> {
        for _ in 0..MAX_ROUNDS {
            self.step(host)?;
            if self.ascent.has_converged {
                break;
            }
        }
        Ok(())
    }

    /// A round is longer before pricing than before fixing, which is cheap and shrinks the kernel.
    /// The few multipliers of rows alone need little patience.
    fn effort(&self) -> Effort {
        Effort {
            iterations: if self.is_exact { 40 } else { 80 },
            patience: if self.kernel.limits_degrees() { 10 } else { 3 },
            precision: 0.02,
        }
    }

    fn step(&mut self, host: &mut RunHost<'_, '_>) -> Result<(), End> {
        let (effort, start) = (self.effort(), host.run.seconds());
        let mut relaxation = relax(&self.kernel, &self.multipliers)?;
        let (first_bound, mut ceiling) = (relaxation.bound, relaxation.ceiling(self.unit));
        // Candidates may hold no feasible tree. The multipliers must then grow past their ceiling,
        // until other edges are worth taking.
        let may_escape = !self.is_exact && self.escapes < MAX_ESCAPES && first_bound.is_finite();
        if may_escape {
            ceiling = ceiling.max(first_bound + first_bound.abs() + self.unit);
        }
        host.source = "subgradient";
        self.ascent.run(&mut relaxation, effort, ceiling, host);
        if may_escape && relaxation.bound >= ceiling {
            self.escapes += 1;
            self.ascent.has_converged = false;
            self.ascent.reach = (ceiling - first_bound) / 4.0;
        }
        relaxation.store(&mut self.multipliers);
        host.record((Role::Bounder, "subgradient"), start, 0);
        if self.is_exact && !host.run.is_share() {
            if relaxation.bound >= ceiling && host.failure.is_none() {
                return Err(End::Exhausted);
            }
            host.raise_bound(relaxation.bound.min(ceiling));
        }
        check(host)
    }

    /// In an exact kernel, decides the edges that the bound can, and drops those that are out.
    pub(in super::super) fn fix(&mut self, host: &mut RunHost<'_, '_>) -> Result<(), End> {
        if !self.is_exact {
            return Ok(());
        }
        let (start, mut domain) = (host.run.seconds(), self.kernel.domain.clone());
        let relaxation = self.relaxation()?;
        let cutoff = host.cutoff().min(relaxation.ceiling(self.unit));
        if relaxation.bound >= cutoff {
            return Err(End::Exhausted);
        }
        let count = relaxation.fix(&mut domain, cutoff);
        Contraction::new(&self.kernel, &mut domain).ok_or(End::Exhausted)?;
        self.kernel.domain = domain;
        self.replace_kernel(self.kernel.compacted());
        host.record((Role::Reduction, "replacement-cost"), start, count);
        check(host)
    }
}
