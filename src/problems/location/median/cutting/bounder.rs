//! The cut loop of a node: batches of multiplier steps, with separation, reduced-cost fixing and
//! dives between them, until the bound tails off.

use std::sync::Arc;

use super::super::relaxed::Decisions;
use super::super::table::State;
use super::base::{Base, Host};
use super::centring::{centre, is_worth_centring};
use super::dive::Diver;
use super::model::Model;
use super::relaxation::{Relaxation, Workspace};
use super::separation::separate;
use super::tailing::{History, TailingRule};
use super::warm_start::WarmStart;
use crate::Result;
use crate::engine::{Bound, Context, Limits, Role};
use crate::solve::ThreadPool;

/// What a node holds for each entry: the model, the iterate and the surcharges, twice in a dive.
pub(in super::super) const BYTES_PER_ENTRY: usize = 44;
/// Fixing costs a pass over the model, which pays once it decides this part of the sites, ...
const WORTH_FIXING: f64 = 0.1;
/// ... or the gap has shrunk to this part of what it was at the last.
const WORTH_SHORTENING: f64 = 0.25;
/// A cut at the root serves all nodes, so the root is patient.
const ROOT_BATCHES: usize = 20;
const ROOT_GAIN: f64 = 0.05;
const NODE_BATCHES: usize = 3;
const NODE_GAIN: f64 = 0.2;
/// The root is centred when these many batches have closed less than this part of the gap.
const SLOW_BATCHES: usize = 10;
const SLOW_GAIN: f64 = 0.3;
/// A dive from the root is wasted while two batches still close this part of the gap, ...
const QUICK_GAIN: f64 = 0.25;
/// ... unless it has had these many.
const EARLY_BATCHES: usize = 12;
/// If two batches close less than this part, the gap may be the incumbent's.
const FLAT_GAIN: f64 = 0.03;

static ONE_THREAD: ThreadPool = ThreadPool::new(1);

pub(super) struct CutLoop<'c> {
    pub(super) base: &'c Base<'c>,
    /// That of the last node.
    pub(super) relaxation: Relaxation,
    pub(super) workspace: Workspace<'c>,
    /// Where the first node that it has split has ended. Nodes from a checkpoint start there.
    pub(super) later_start: Option<Arc<WarmStart>>,
    diver: Diver,
}

impl<'c> CutLoop<'c> {
    pub(super) fn new(base: &'c Base<'c>) -> Self {
        let workspace = Workspace::new(base.pool, Limits::start(&base.settings));
        Self {
            base,
            relaxation: Relaxation::default(),
            workspace,
            later_start: None,
            diver: Diver::default(),
        }
    }

    pub(super) fn bound<P: Host>(
        &mut self,
        node: &mut Decisions,
        context: &mut Context<'_, P>,
    ) -> Result<Bound> {
        let (base, pool) =
            (self.base, if context.depth() == 0 { self.base.pool } else { &ONE_THREAD });
        (self.workspace.pool, self.workspace.limits) = (pool, context.limits());
        let more = base.model.sites.len().saturating_sub(self.relaxation.model.sites.len());
        if !self.workspace.limits.has_room_for((BYTES_PER_ENTRY * more) as u64) {
            context.stop_for_memory();
            return Ok(Bound::AtLeast(0.0));
        }
        let Some(model) = base.model_of(node).filter(|model| self.is_open(model, context)) else {
            return Ok(Bound::Closed);
        };
        if context.should_stop() {
            return Ok(Bound::AtLeast(0.0));
        }
        let start = node.warm_start.take().or_else(|| self.later_start.clone());
        self.relaxation = Relaxation::new(model, start.as_ref().unwrap_or(&base.first_start), pool);
        let work = self.workspace.work;
        let bound = self.raise(node, start.is_none(), context);
        context.spend(self.workspace.work - work);
        bound
    }

    /// Whether a model leaves a choice. If not, its one solution is offered.
    fn is_open<P: Host>(&self, model: &Model, context: &mut Context<'_, P>) -> bool {
        if !model.has_choice() {
            let count =
                if model.has_opening_costs { 0 } else { model.budget.min(model.site_count()) };
            if model.value(|site| site < count) < context.cutoff() {
                context.problem().offer(
                    self.base.table,
                    &model.with_open(0..count as u32),
                    context,
                );
            }
        }
        model.has_choice()
    }

    /// `is_root` says that no earlier node has left cuts to start from.
    fn raise<P: Host>(
        &mut self,
        node: &mut Decisions,
        is_root: bool,
        context: &mut Context<'_, P>,
    ) -> Result<Bound> {
        let rule = match is_root {
            true => TailingRule { batches: ROOT_BATCHES, part: ROOT_GAIN },
            false => TailingRule { batches: NODE_BATCHES, part: NODE_GAIN },
        };
        let (base, mut history) = (self.base, History::default());
        // The gaps at which the model was last fixed and centred.
        let (mut fixed_gap, mut centred_gap) = (f64::INFINITY, f64::INFINITY);
        loop {
            self.relaxation.ascend(self.workspace.batch(), &mut self.workspace);
            let bound = history.push(self.relaxation.pricing.bound);
            context.raise_bound(bound.min(base.ceiling));
            if bound < base.cutoff(context)
                && !context.should_stop()
                && self.should_dive(&history, is_root, context)
            {
                self.diver.search((base, &self.relaxation), &mut self.workspace, context)?;
            }
            let cutoff = base.cutoff(context);
            if bound >= cutoff {
                return Ok(Bound::Closed);
            } else if context.should_stop() {
                return Ok(Bound::AtLeast(bound));
            }
            log::trace!(
                "batch {} at depth {}, cutoff {cutoff}: {}",
                history.len(),
                context.depth(),
                self.relaxation
            );
            let is_last = history.has_tailed_off(rule, self.relaxation.estimate, cutoff);
            let is_slow = is_last || history.gain(SLOW_BATCHES, cutoff) < SLOW_GAIN;
            let gap = cutoff - bound;
            if is_root
                && is_slow
                && gap < centred_gap / 2.0
                && is_worth_centring(&self.relaxation, gap)
            {
                context.measure(Role::Reduction, "centring", |_| {
                    Ok(centre(&mut self.relaxation, (cutoff, gap), &mut self.workspace) as u64)
                })?;
                (centred_gap, fixed_gap) = (gap, f64::INFINITY);
            }
            let pricing = &self.relaxation.pricing;
            let (states, gap) = (pricing.fixings(cutoff), cutoff - pricing.bound);
            let decided = states.iter().filter(|&&state| state != State::Free).count();
            let is_worth_fixing = decided as f64 > WORTH_FIXING * states.len() as f64
                || (is_root && gap < WORTH_SHORTENING * fixed_gap);
            if is_worth_fixing || is_last {
                fixed_gap = gap;
                if !self.fix(&states, cutoff, node, context) {
                    return Ok(Bound::Closed);
                }
            }
            if is_last {
                return Ok(Bound::AtLeast(bound));
            }
            context.measure(Role::Separator, "odd-sets", |_| {
                Ok(separate(&mut self.relaxation, &mut self.workspace) as u64)
            })?;
        }
    }

    fn should_dive<P: Host>(
        &self,
        history: &History,
        is_root: bool,
        context: &Context<'_, P>,
    ) -> bool {
        let cutoff = self.base.cutoff(context);
        let gain = history.gain(2, cutoff);
        let is_early = is_root && history.len() < EARLY_BATCHES && gain > QUICK_GAIN;
        let is_due = (self.diver.is_due(&self.workspace) && !is_early)
            || (gain < FLAT_GAIN && self.diver.has_improved());
        (is_due && self.base.has_dives) || self.relaxation.is_integral_below(cutoff)
    }

    /// Gives the sites the states that fixing has found. Returns whether a choice is left.
    fn fix<P: Host>(
        &mut self,
        states: &[State],
        cutoff: f64,
        node: &mut Decisions,
        context: &mut Context<'_, P>,
    ) -> bool {
        let model = self.relaxation.reduced_model(states, cutoff);
        let Some(model) = model.filter(|model| self.is_open(model, context)) else { return false };
        let decided = self.relaxation.model.origin.sites.iter().zip(states);
        let decided = decided.filter(|own| *own.1 != State::Free);
        node.sites.extend(decided.map(|(&site, &state)| (site, state == State::Open)));
        self.relaxation =
            Relaxation::new(model, &self.relaxation.warm_start(), self.workspace.pool);
        true
    }
}
