//! The work at the root: list each client's near sites, find good solutions, raise the bound, and
//! keep only what a better solution could use.

use super::super::instance::Instance;
use super::augmented::Iterate;
use super::columns::{WarmStart, generate_columns};
use super::dual::LagrangianDual;
use super::groups::{Groups, WholeLists};
use super::kernel::{COVERAGE_NODE_PENALTY, Kernel, NODE_PENALTY, OPENING_NODE_PENALTY};
use super::lagrangian::{LONG_BATCH_ENTRIES, WORTH_CLOSING};
use super::nearest::{ListRequest, NearestLists};
use super::payments::{EXACT_ENTRIES, own_limit, payment_limits};
use super::primal::{PrimalHeuristic, Start};
use super::relaxed::MedianSearch;
use super::table::{List, Table};
use crate::Result;
use crate::engine::{Context, Role};
use crate::solve::ThreadPool;
use crate::tolerance::WIDE_MARGIN;

/// The first swaps are among these many sites for each facility.
const FIRST_SITES: usize = 16;
/// A list starts with the sites of these many facilities' regions, which most clients never pass.
const FIRST_LENGTH: f64 = 2.0;
/// The root ends when these many batches together ...
const STALL_BATCHES: usize = 3;
/// ... have closed less than this part of the gap, and the estimate leaves no more to gain.
const STALL: f64 = 0.02;
/// With these many facilities, the search converges the rest and finds better solutions ...
const MANY_FACILITIES: usize = 400;
/// ... so this part will do.
const EARLY_STALL: f64 = 0.25;
/// After this many batches with as little gain, the root ends whatever the estimate.
const CRAWL_BATCHES: usize = 50;
/// Column generation may leave this relative gap for want of precision.
const LAST_DIGITS: f64 = 1e-5;
/// If it leaves more than this, its multipliers may be of the wrong scale, as among distant
/// clusters. The lists that end at multiples of them would then keep the bound low for good.
const SUSPECT_GAP: f64 = 0.03;
/// In a large kernel, a list has these many times the sites below its multiplier ...
const KERNEL_REACHES: usize = 3;
/// ... and these many more.
const KERNEL_EXTRA: usize = 16;

/// Bounds the root, and leaves the kernel. It makes its own lists unless it is given `whole` ones.
pub(super) fn bound_root(
    whole: Option<WholeLists>,
    pool: &ThreadPool,
    context: &mut Context<'_, MedianSearch<'_>>,
) -> Result<Rooted> {
    let mut rooted = Rooted::Stopped;
    context.measure(Role::Bounder, "lagrangian", |context| {
        rooted = Root::run(context.problem(), whole, pool, context)?;
        Ok(matches!(rooted, Rooted::Solved).into())
    })?;
    Ok(rooted)
}

struct Root<'r> {
    instance: &'r Instance<'r>,
    table: Table,
    groups: Groups,
    nearest: NearestLists<'r>,
    pool: &'r ThreadPool,
    dual: LagrangianDual,
    primal: PrimalHeuristic,
}

impl Root<'_> {
    fn run(
        problem: &MedianSearch<'_>,
        whole: Option<WholeLists>,
        pool: &ThreadPool,
        context: &mut Context<'_, MedianSearch<'_>>,
    ) -> Result<Rooted> {
        let instance = problem.instance;
        let mut root = Root {
            instance,
            table: Table::of_free_sites(instance),
            nearest: NearestLists::new(instance, problem.prohibitive, pool, context.limits()),
            pool,
            groups: Groups::default(),
            dual: LagrangianDual::default(),
            primal: PrimalHeuristic::default(),
        };
        if root.table.has_choice() && !instance.clients.is_empty() {
            if whole.is_none()
                && let Some(start) = generate_columns(&root.table.free, pool, context)?
            {
                return root.go_on(start, context);
            }
            if context.should_stop() {
                return Ok(Rooted::Stopped);
            }
            root.list(whole, context)?;
        }
        if root.table.is_decided() {
            problem.offer_rest(&root.table, context);
            return Ok(Rooted::Solved);
        }
        if context.should_stop() {
            return Ok(Rooted::Stopped);
        }
        root.begin(context)?;
        root.reduce(context)
    }

    /// Goes on from where column generation has ended.
    fn go_on(
        &mut self,
        WarmStart { free, lists, iterate }: WarmStart,
        context: &mut Context<'_, MedianSearch<'_>>,
    ) -> Result<Rooted> {
        let is_free = self.table.marks(&free);
        let closed = self.table.free.iter().filter(|&&site| !is_free[site as usize]);
        self.table.decide(closed.map(|&site| (site, false)).collect::<Vec<_>>());
        self.groups = self.nearest.take(&mut self.table, lists);
        if self.table.is_decided() {
            context.problem().offer_rest(&self.table, context);
            return Ok(Rooted::Solved);
        }
        self.dual = LagrangianDual::new(&self.groups);
        self.dual.iterate = iterate;
        self.dual.refresh(&self.table, self.pool);
        context.raise_bound(self.dual.bound);
        // Only the last digits are left, which single precision could not find.
        if context.cutoff() - self.dual.bound < LAST_DIGITS * context.cutoff() {
            return self.reduce(context);
        }
        if context.cutoff() - self.dual.bound > SUSPECT_GAP * context.cutoff() {
            self.begin(context)?;
            return self.reduce(context);
        }
        self.kernel(true, context)
    }

    /// Searches from `start`, with lists that are long enough to tell what the result is worth.
    fn search_from(
        &mut self,
        mut start: Start,
        context: &mut Context<'_, MedianSearch<'_>>,
    ) -> Result<()> {
        while let Some(sites) = self.primal.search(start, &self.table, self.pool, context)? {
            let is_open = self.table.marks(&sites);
            let is_unserved = |_, list: &List| !list.sites.iter().any(|&s| is_open[s as usize]);
            if !self.nearest.lengthen(&mut self.table, is_unserved) {
                break;
            }
            start = Start::new(&self.table, sites.clone(), &self.sample(sites.len()), self.pool);
        }
        Ok(())
    }

    /// Some sites to swap these many facilities with.
    fn sample(&self, facilities: usize) -> Vec<u32> {
        let stride = self.table.free.len().div_ceil(FIRST_SITES * facilities.max(1));
        self.table.free.iter().copied().step_by(stride).collect()
    }

    /// Makes the first lists.
    fn list(
        &mut self,
        whole: Option<WholeLists>,
        context: &mut Context<'_, MedianSearch<'_>>,
    ) -> Result<()> {
        if let Some(whole) = whole {
            self.groups = self.nearest.adopt(&mut self.table, whole);
            return Ok(());
        }
        let (instance, first) = (self.instance, incumbent_sites(&self.table, context));
        let facilities = (first.len() + instance.fixed.len()).max(1);
        let per_facility = self.table.free.len() as f64 / facilities as f64;
        let count = ((FIRST_LENGTH * per_facility) as usize + 8)
            .min(self.nearest.capacity / instance.clients.len());
        context.measure(Role::Reduction, "near-sites", |_| {
            self.groups = self.nearest.start(&mut self.table, count);
            Ok(0)
        })?;
        Ok(())
    }

    /// Makes the first solution and multipliers.
    fn begin(&mut self, context: &mut Context<'_, MedianSearch<'_>>) -> Result<()> {
        let first = incumbent_sites(&self.table, context);
        let sample = self.sample(first.len());
        self.search_from(Start::new(&self.table, first, &sample, self.pool), context)?;
        self.dual = LagrangianDual::new(&self.groups);
        self.dual.start(&self.table, &incumbent_sites(&self.table, context), self.pool);
        Ok(())
    }

    fn reduce(&mut self, context: &mut Context<'_, MedianSearch<'_>>) -> Result<Rooted> {
        let (limits, pool) = (context.limits(), self.pool);
        let mut bounds = Vec::new();
        while !context.should_stop() {
            let (incumbent, is_long) =
                (context.incumbent_value(), self.table.size() > LONG_BATCH_ENTRIES);
            let should_stop = || is_long && limits.reached().is_some();
            self.dual.ascend(&self.table, pool, should_stop);
            context.raise_bound(self.dual.bound);
            if context.should_stop() {
                return Ok(Rooted::Stopped);
            }
            bounds.push(self.dual.bound.max(bounds.last().copied().unwrap_or(f64::MIN)));
            let LagrangianDual { iterate, augmented, bound, .. } = &self.dual;
            log::trace!(
                "bound {bound} of {incumbent}, {} sites, {} entries",
                self.table.free.len(),
                self.table.size()
            );
            let is_capped = |index: usize, list: &List| {
                iterate.multipliers[index] >= list.fallback && augmented.is_capped(index)
            };
            let has_grown = self.nearest.lengthen(&mut self.table, is_capped);
            if self.primal.is_due(self.dual.work) {
                self.search_from(Start::guided(&self.table, &self.dual, pool), context)?;
            }
            // A longer list has new sites only above its client's multiplier, so no profit has
            // changed.
            let mut closed = self.dual.fixings(&self.table, context.cutoff()).decisions;
            closed.retain(|&(_, opens)| !opens);
            if closed.len() as f64 > WORTH_CLOSING * self.table.free.len() as f64 {
                self.table.decide(closed);
                if self.table.is_decided() {
                    context.problem().offer_rest(&self.table, context);
                    return Ok(Rooted::Solved);
                }
                self.dual.refresh(&self.table, pool);
            }
            let is_many = self.table.budget >= MANY_FACILITIES;
            let least =
                if is_many { EARLY_STALL } else { STALL } * (context.cutoff() - self.dual.bound);
            let gain = |batches: usize| {
                let earlier = bounds.iter().rev().nth(batches).copied().unwrap_or(f64::MIN);
                bounds[bounds.len() - 1] - earlier
            };
            let is_settled = (is_many || (incumbent == context.incumbent_value() && !has_grown))
                && (self.dual.estimate - self.dual.bound).abs() < least;
            if (is_settled && gain(STALL_BATCHES) < least) || gain(CRAWL_BATCHES) <= least {
                break;
            }
        }
        self.kernel(false, context)
    }

    /// For each list, a cost that its clients stay below in a better solution than the incumbent.
    fn payment_limits(&self, context: &Context<'_, MedianSearch<'_>>) -> Vec<f64> {
        let (multipliers, gap) =
            (&self.dual.iterate.multipliers, context.cutoff() - self.dual.bound);
        if self.groups.clients.len() < self.instance.clients.len() {
            return multipliers.iter().map(|&own| own_limit(own, gap)).collect();
        }
        let mut by_vertex = vec![0.0; self.instance.vertex_count()];
        self.groups
            .clients
            .iter()
            .zip(multipliers)
            .for_each(|(&client, &own)| by_vertex[client] = own);
        let limits = payment_limits(self.instance, &by_vertex, gap, self.pool, &context.limits());
        self.groups.clients.iter().map(|&client| limits[client]).collect()
    }

    /// Lengthens the lists to these limits, as far as the kernel stays small.
    fn complete_lists(&mut self, limits: &[f64], decisions: &[(u32, bool)]) {
        let mut is_opened = vec![false; self.table.states.len()];
        decisions.iter().for_each(|&(site, opens)| is_opened[site as usize] = opens);
        let (lists, multipliers) = (&self.table.lists, &self.dual.iterate.multipliers);
        // Each worker copies the kernel.
        let share = self.nearest.capacity / (self.pool.threads() + 1) / lists.len();
        let request = |(index, list): (usize, &List)| {
            let is_short = list.fallback < limits[index].min(self.nearest.ceilings[index])
                && !list.sites.iter().any(|&site| is_opened[site as usize]);
            let reach = list.costs.partition_point(|&cost| cost < multipliers[index]);
            let wanted = (EXACT_ENTRIES / lists.len()).max(KERNEL_REACHES * reach + KERNEL_EXTRA);
            let count = wanted.min(list.sites.len() + share);
            (is_short && count > list.sites.len()).then_some(ListRequest {
                index,
                limit: limits[index],
                count,
            })
        };
        let requests = lists.iter().enumerate().filter_map(request).collect();
        self.nearest.grow(&mut self.table, requests);
    }

    /// Keeps what a better solution than the incumbent could use. If the lists are final, they already
    /// end where their clients' payments do, or where the kernel would grow too large.
    fn kernel(
        &mut self,
        is_final: bool,
        context: &mut Context<'_, MedianSearch<'_>>,
    ) -> Result<Rooted> {
        let fixings = self.dual.fixings(&self.table, context.cutoff());
        let gap = (context.cutoff() - self.dual.bound) * (1.0 + WIDE_MARGIN);
        let mut limits = vec![f64::INFINITY; self.table.lists.len()];
        if !is_final {
            limits = self.payment_limits(context);
            self.complete_lists(&limits, &fixings.decisions);
        }
        if context.should_stop() {
            return Ok(Rooted::Stopped);
        }
        let (multipliers, ceilings) = (&self.dual.iterate.multipliers, &self.nearest.ceilings);
        for (index, list) in self.table.lists.iter_mut().enumerate() {
            list.cut_at(limits[index]);
            list.retain(|site, cost| {
                fixings.opening[site] + (cost - multipliers[index]).max(0.0) <= gap
            });
            if list.fallback >= limits[index] && list.fallback < ceilings[index] {
                list.fallback = ceilings[index];
            }
        }
        self.table.decide(fixings.decisions);
        if self.table.is_decided() {
            context.problem().offer_rest(&self.table, context);
            return Ok(Rooted::Solved);
        }
        let table = std::mem::take(&mut self.table);
        log::info!(
            "reduced to {} open and {} undecided sites, and {} pairs of a client and a site",
            table.open.len(),
            table.free.len(),
            table.size()
        );
        let penalty = match (&table.opening_costs, self.instance.coverage) {
            (Some(_), _) => OPENING_NODE_PENALTY,
            (None, Some(_)) => COVERAGE_NODE_PENALTY,
            (None, None) => NODE_PENALTY,
        };
        Ok(Rooted::Reduced(Box::new(Kernel {
            table,
            groups: std::mem::take(&mut self.groups),
            iterate: Iterate { penalty, ..std::mem::take(&mut self.dual.iterate) },
            prohibitive: context.problem().prohibitive,
            incumbent: context.incumbent_value(),
        })))
    }
}

/// The incumbent's free sites. Without opening costs, others fill the budget.
fn incumbent_sites(table: &Table, context: &Context<'_, MedianSearch<'_>>) -> Vec<u32> {
    let is_open = table.marks(&context.incumbent().unwrap_or_default());
    table.rounded(&is_open.into_iter().map(f64::from).collect::<Vec<_>>())
}

pub(super) enum Rooted {
    /// Nothing is better than the incumbent.
    Solved,
    /// The search is to stop, or the bound has reached the incumbent.
    Stopped,
    Reduced(Box<Kernel>),
}
