//! The search with the Lagrangian bound.

use std::sync::{Arc, OnceLock};

use serde::{Deserialize, Serialize};

use super::super::Facility;
use super::super::instance::Instance;
use super::super::service::Service;
use super::ascent::Ascent;
use super::branching::{Record, Split};
use super::kernel::{Kernel, Root, Rooted};
use super::swaps::descend;
use super::table::Table;
use crate::Result;
use crate::engine::{Bound, Bounder, Context, Problem, Role};

/// Local search that finds nothing may take this part of the work on the bound.
const SWAP_SHARE: f64 = 0.3;
/// A node starts near its best prices and its gap is small, so its first step can be bold.
const FIRST_STEP: f64 = 0.5;
/// Deciding sites costs a pass over the lists, and is done once in these many steps.
const STEPS_PER_BATCH: usize = 30;
/// A node is split when a batch closes less than this part of its gap.
const STALL: f64 = 0.15;
/// ... or after these many, as a bound may creep up for ever.
const MAX_BATCHES: usize = 20;

pub(super) struct Relaxed<'i> {
    pub(super) instance: &'i Instance<'i>,
    /// More than the first solution is worth, so no client pays this much in a better one.
    pub(super) prohibitive: f64,
    /// For each client: its cost at a fixed facility, or the prohibitive cost if that is less.
    pub(super) ceilings: Vec<f64>,
    pub(super) granularity: Option<f64>,
    /// Made by whichever worker needs it first.
    pub(super) kernel: OnceLock<Kernel>,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Decisions {
    /// Sites, and whether they are open.
    pub(super) sites: Vec<(u32, bool)>,
    /// Clients by their index, each with a cost that it pays less than.
    pub(super) limits: Vec<(u32, f64)>,
    /// The parent's prices, to start from.
    #[serde(skip)]
    pub(super) prices: Option<Arc<[f64]>>,
    /// How the parent was split, and its bound.
    #[serde(skip)]
    pub(super) origin: Option<(Split, f64)>,
}

impl<'i> Relaxed<'i> {
    pub(super) fn serve(&self, sites: &[u32]) -> Service<'i> {
        Service::new(self.instance, sites.iter().map(|&site| Facility::Vertex(site as usize)))
    }

    /// Offers a table's open sites with some free ones, unless they leave a component unserved.
    fn offer(&self, table: &Table, free: &[u32], context: &mut Context<'_, Relaxed<'_>>) {
        let sites = [&table.open, free].concat();
        if self.instance.components.len() == 1 || self.serve(&sites).total().is_finite() {
            context.offer(sites);
        }
    }

    /// Offers the one solution of a table that is decided.
    pub(super) fn offer_rest(&self, table: &Table, context: &mut Context<'_, Relaxed<'_>>) {
        let free = &table.free[..table.free.len().min(table.budget)];
        if table.value(free) < context.incumbent_value() {
            self.offer(table, free, context);
        }
    }
}

/// Local search, and the account of its work.
#[derive(Default)]
pub(super) struct Swaps {
    fruitless_work: u64,
}

impl Swaps {
    /// Whether it is within its share, beside this much work on the bound.
    pub(super) fn is_due(&self, work: u64) -> bool {
        self.fruitless_work as f64 <= SWAP_SHARE * work as f64
    }

    /// Improves a choice of free sites. Returns whether the table put it below the incumbent.
    pub(super) fn improve(
        &mut self,
        table: &Table,
        sites: &mut [u32],
        context: &mut Context<'_, Relaxed<'_>>,
    ) -> Result<bool> {
        let mut is_promising = false;
        context.measure(Role::Heuristic, "swaps", |context| {
            let (value, work) = descend(table, sites, &|| context.should_stop());
            let incumbent = context.incumbent_value();
            is_promising = value < context.cutoff();
            if is_promising {
                context.problem().offer(table, sites, context);
            }
            let has_improved = context.incumbent_value() < incumbent;
            self.fruitless_work += if has_improved { 0 } else { work };
            Ok(has_improved.into())
        })?;
        Ok(is_promising)
    }
}

impl Problem for Relaxed<'_> {
    type Node = Decisions;
    /// The facilities that are not fixed.
    type Solution = Vec<u32>;

    fn root(&self) -> Decisions {
        Decisions::default()
    }

    fn evaluate(&self, sites: &Vec<u32>) -> Result<f64, String> {
        let service = self.serve(sites);
        service.check().map(|()| service.total())
    }

    fn trivial_bound(&self) -> f64 {
        0.0
    }

    fn granularity(&self) -> Option<f64> {
        self.granularity
    }
}

#[derive(Default)]
pub(super) struct Lagrangian {
    /// The kernel, with the node's decisions made.
    pub(super) table: Table,
    pub(super) ascent: Ascent,
    pub(super) record: Record,
    swaps: Swaps,
}

impl Lagrangian {
    /// Returns false if the node has no solution.
    fn enter(&mut self, kernel: &Kernel, node: &Decisions, prohibitive: f64) -> bool {
        self.table.copy(&kernel.table);
        for &(client, limit) in &node.limits {
            let list = &mut self.table.lists[client as usize];
            if list.fallback >= limit {
                list.cut_at(limit);
                list.fallback = prohibitive;
            }
        }
        self.table.decide(node.sites.iter().copied())
    }
}

impl Bounder<Relaxed<'_>> for Lagrangian {
    fn bound(
        &mut self,
        node: &mut Decisions,
        context: &mut Context<'_, Relaxed<'_>>,
    ) -> Result<Bound> {
        let problem = context.problem();
        let kernel = match problem.kernel.get() {
            Some(kernel) => kernel,
            None => match Root::run(problem, context)? {
                Rooted::Solved => return Ok(Bound::Closed),
                Rooted::Stopped => return Ok(Bound::AtLeast(0.0)),
                Rooted::Reduced(kernel) => problem.kernel.get_or_init(|| kernel),
            },
        };
        if !context
            .limits()
            .has_room_for(12 * kernel.table.size().saturating_sub(self.table.size()) as u64)
        {
            context.stop_for_memory();
            return Ok(Bound::AtLeast(0.0));
        }
        if !self.enter(kernel, node, problem.prohibitive) {
            return Ok(Bound::Closed);
        }
        let (origin, work) = (node.origin.take(), self.ascent.work);
        let bound = self.raise(kernel, node, context)?;
        context.spend(self.ascent.work - work);
        if let Some((split, before)) = origin {
            let after = if let Bound::AtLeast(after) = bound { after } else { f64::INFINITY };
            self.record.learn(split, (after - before) / (context.cutoff() - before));
        }
        Ok(bound)
    }

    fn name(&self) -> &'static str {
        "lagrangian"
    }
}

impl Lagrangian {
    /// Raises the bound of the node that was entered, and decides sites as it goes.
    fn raise(
        &mut self,
        kernel: &Kernel,
        node: &mut Decisions,
        context: &mut Context<'_, Relaxed<'_>>,
    ) -> Result<Bound> {
        let (Self { table, ascent, swaps, .. }, problem) = (self, context.problem());
        let prices = node.prices.take();
        let mut batches = 0;
        while !table.is_decided() {
            if batches == 0 {
                ascent.start(
                    table,
                    prices.as_deref().unwrap_or(&kernel.prices),
                    &kernel.paces,
                    FIRST_STEP,
                );
            } else {
                ascent.refresh(table);
            }
            let before = ascent.bound;
            for _ in 0..STEPS_PER_BATCH {
                ascent.advance(table, context.incumbent_value());
                context.raise_bound(ascent.bound);
                if context.should_stop() {
                    return Ok(Bound::AtLeast(ascent.bound));
                }
            }
            batches += 1;
            let cutoff = context.cutoff();
            let decisions = ascent.penalties(table, cutoff).decisions;
            if table.value(ascent.chosen(table)) < cutoff {
                problem.offer(table, ascent.chosen(table), context);
            }
            let has_stalled =
                batches > 1 && ascent.bound - before < STALL * (cutoff - ascent.bound);
            if !decisions.is_empty() {
                node.sites.extend(&decisions);
                table.decide(decisions);
            }
            if (has_stalled || batches >= MAX_BATCHES) && !table.is_decided() {
                if swaps.is_due(ascent.work) {
                    swaps.improve(table, &mut table.best_by(&ascent.shares), context)?;
                }
                return Ok(Bound::AtLeast(ascent.bound));
            }
        }
        problem.offer_rest(table, context);
        Ok(Bound::Closed)
    }
}
