//! The loop of column generation, and when it is used and ends.

use super::super::super::instance::Instance;
use super::super::relaxed::MedianSearch;
use super::lists::{WarmStart, warm_start};
use super::master::Master;
use super::rounding::Rounding;
use crate::Result;
use crate::engine::{Context, Role};
use crate::solve::ThreadPool;

/// Lists are as quick for up to these many clients or sites ...
const FEW: usize = 1000;
/// ... or these many clients for each facility, which leave most of a tile empty ...
const FEW_CLIENTS_EACH: usize = 24;
/// ... or these many sites for each.
const FEW_SITES_EACH: usize = 8;
/// Between two pricings there are at most these many batches ...
const MAX_BATCHES: usize = 8;
/// ... and no more once the stored columns leave this part of what the last bound did.
const SETTLED: f64 = 0.1;
/// The multipliers have converged once the bound is within this part of the gap from the estimate ...
const CONVERGED: f64 = 0.1;
/// ... or within this part of itself, which is near the end of single precision ...
const PRECISION: f64 = 2e-6;
/// ... and has gained no more than that in these many rounds.
const CONVERGED_ROUNDS: usize = 2;
/// They crawl if less than this part of the gap was closed ...
const STALL: f64 = 0.02;
/// ... in these many rounds ...
const STALL_ROUNDS: usize = 10;
/// ... or in these many, if the sites that are left are too many to list.
const CRAWL_ROUNDS: usize = 50;
/// In those rules the gap counts as at most this part of the bound. A multiplier rises by a part of
/// itself in each round, so a bound that is far too low closes little of the gap at first.
const WIDEST_GAP: f64 = 0.1;

/// Raises the bound and improves the incumbent. None if the instance does not suit the method, if a
/// limit is reached, or if the sites that are left are too many to list.
pub(in super::super) fn generate_columns(
    free: &[u32],
    pool: &ThreadPool,
    context: &mut Context<'_, MedianSearch<'_>>,
) -> Result<Option<WarmStart>> {
    let &MedianSearch { instance, prohibitive, .. } = context.problem();
    let mut start = None;
    if is_suited(instance, free.len())
        && !context.should_stop()
        && let Some(open) = context.incumbent()
        && let Some(mut master) =
            Master::new((instance, prohibitive), (free, &open), pool, context.limits())
    {
        context.measure(Role::Bounder, "columns", |context| {
            start = run(&mut master, context)?;
            Ok((free.len() - master.free.len()) as u64)
        })?;
    }
    Ok(start)
}

fn is_suited(instance: &Instance<'_>, sites: usize) -> bool {
    let (clients, facilities) = (instance.clients.len(), instance.budget + instance.fixed.len());
    let is_large = clients > FEW.max(FEW_CLIENTS_EACH * facilities)
        && sites > FEW.max(FEW_SITES_EACH * facilities);
    // Unit tests are to reach the method too.
    (is_large || cfg!(test)) && instance.opening_costs.is_none() && instance.coverage.is_none()
}

fn run(
    master: &mut Master<'_>,
    context: &mut Context<'_, MedianSearch<'_>>,
) -> Result<Option<WarmStart>> {
    let (mut rounding, mut bounds, mut ascent_end) = (Rounding::default(), Vec::new(), 0);
    while !context.should_stop() {
        if master.restock(&context.incumbent().unwrap_or_default()).is_none() {
            break;
        }
        // The ascent gets as much work as the oracle has just had.
        ascend(master, 2 * master.work - ascent_end, &mut rounding, context)?;
        ascent_end = master.work;
        if context.should_stop() || master.price(context.cutoff()).is_none() {
            break;
        }
        context.raise_bound(master.bound);
        log::trace!(
            "bound {} of {}, {} sites",
            master.last_bound,
            context.incumbent_value(),
            master.free.len()
        );
        bounds.push(master.bound);
        let gap = context.cutoff() - master.bound;
        let scale = gap.min(WIDEST_GAP * master.bound.abs());
        let gain = |rounds: usize| {
            bounds[bounds.len() - 1] - bounds.iter().rev().nth(rounds).unwrap_or(&f64::MIN)
        };
        let close = (CONVERGED * scale).max(PRECISION * master.bound);
        let is_done = (master.estimate - master.bound).abs().max(gain(CONVERGED_ROUNDS)) < close
            || gain(STALL_ROUNDS) <= STALL * scale
            || master.free.len() <= master.instance.budget;
        if is_done && !context.should_stop() {
            let start = warm_start(master, gap);
            if start.is_some() || gain(CRAWL_ROUNDS) <= STALL * scale {
                return Ok(start);
            }
        }
    }
    Ok(None)
}

/// Takes batches of steps and searches for solutions, until the work is at `end`.
fn ascend(
    master: &mut Master<'_>,
    end: u64,
    rounding: &mut Rounding,
    context: &mut Context<'_, MedianSearch<'_>>,
) -> Result<()> {
    for batch in 0..MAX_BATCHES {
        master.ascend();
        if rounding.due <= master.work && !context.should_stop() {
            context.measure(Role::Heuristic, "swaps", |context| {
                Ok(rounding.search(master, context).into())
            })?;
        }
        let left = |bound: f64| (master.estimate - bound).abs();
        let is_settled = batch > 0 && left(master.stock_bound) < SETTLED * left(master.last_bound);
        if is_settled || master.work >= end || context.should_stop() {
            break;
        }
    }
    Ok(())
}
