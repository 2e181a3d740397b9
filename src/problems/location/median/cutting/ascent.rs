//! A batch of steps of the augmented Lagrangian method on the core.
//!
//! The blocks take each step side by side, and then the copies of a row take their mean. That is the
//! safe way to add up simultaneous steps, and it gives the same result however the threads are
//! scheduled. The multipliers circle around their optimum, so a batch ends at the mean of its second
//! half, which gives a better bound than its last step.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, SeedableRng};

use super::block::positive;
use super::loading::{Batch, Core};
use super::model::Model;
use super::pricing::Pricing;
use super::warm_start::Iterate;
use crate::engine::Limits;
use crate::solve::ThreadPool;

/// A client with no site in the core raises its multiplier as if by these many steps.
const UNSERVED_STEPS: f64 = 4.0;
/// With more entries in the core than this, the limits are checked at each step.
const LONG_STEP_ENTRIES: usize = 200_000;

/// Moves the iterate, which `pricing` must be of. Returns a guess at the LP's value, and the work.
pub(super) fn run_batch(
    core: &mut Core,
    (model, pricing): (&Model, &Pricing),
    iterate: &mut Iterate,
    batch: Batch<'_>,
    (pool, limits): (&ThreadPool, &Limits),
) -> (f64, u64) {
    let size = core.load((model, pricing), iterate, batch, pool);
    let mut random = Xoshiro256PlusPlus::seed_from_u64(batch.seed);
    let mut sums = vec![0.0; if core.blocks.len() > 1 { model.client_count() } else { 0 }];
    pool.enter(core.blocks.len(), || {
        // Each round has the dual part of one step, and the primal part of the next.
        for step in 0..=batch.steps {
            if size > LONG_STEP_ENTRIES && limits.reached().is_some() {
                break;
            }
            average(core, &mut sums);
            let weight = 1.0 / step.saturating_sub(batch.steps / 2).max(1) as f64;
            let jobs: Vec<_> = core.blocks.iter_mut().map(|own| (own, random.next_u64())).collect();
            pool.map(jobs, |(block, seed)| {
                if step > 0 {
                    block.update_multipliers(weight);
                }
                if step < batch.steps {
                    block.descend(step, &mut Xoshiro256PlusPlus::seed_from_u64(seed));
                }
            });
        }
    });
    let work = core.blocks.iter().map(|block| block.work).sum::<u64>() + 10 * size as u64;
    (store(core, model, iterate), work)
}

/// Gives the copies of each row their mean. `sums` is 0 before and after.
fn average(core: &mut Core, sums: &mut [f64]) {
    let Core { blocks, shared, copies, .. } = core;
    if blocks.len() == 1 {
        return;
    }
    for (block, shared) in blocks.iter().zip(&*shared) {
        for row in shared.iter().map(|&row| row as usize) {
            sums[block.clients[row] as usize] += block.rows[row].augmented + block.duals[row].slack;
        }
    }
    for (block, shared) in blocks.iter_mut().zip(&*shared) {
        for row in shared.iter().map(|&row| row as usize) {
            let (client, dual) = (block.clients[row] as usize, &mut block.duals[row]);
            let mean = sums[client] / f64::from(copies[client]);
            dual.slack = positive(mean - dual.cap);
            block.rows[row].augmented = mean - dual.slack;
        }
    }
    for (block, shared) in blocks.iter().zip(&*shared) {
        shared.iter().for_each(|&row| sums[block.clients[row as usize] as usize] = 0.0);
    }
    for (index, &copies) in core.inequality_copies.iter().enumerate() {
        if copies > 1.0 {
            let rows = blocks.iter().map(|block| block.inequalities[index]);
            let sum: f64 = rows.filter(|row| row.penalty > 0.0).map(|row| row.augmented).sum();
            blocks.iter_mut().for_each(|own| own.inequalities[index].augmented = sum / copies);
        }
    }
}

/// Takes the blocks' point and mean multipliers. Returns the Lagrangian at their last step.
fn store(core: &Core, model: &Model, iterate: &mut Iterate) -> f64 {
    let mut estimate = model.constant;
    for (client, multiplier) in iterate.multipliers.iter_mut().enumerate() {
        if core.copies[client] == 0 {
            estimate += *multiplier;
            let raised = *multiplier + UNSERVED_STEPS * core.penalties[client];
            *multiplier = raised.min(core.caps[client]);
        }
    }
    let mut multipliers = vec![0.0; iterate.cuts.len() + 1];
    for (block, range) in core.blocks.iter().zip(&core.ranges) {
        for (site, &number) in block.sites.iter().zip(&core.sites[range.clone()]) {
            iterate.site_values[number as usize] = site.value;
            estimate += site.value * model.opening_costs[number as usize];
        }
        for entry in &block.entries {
            iterate.assignments[entry.number as usize] = entry.assignment as f32;
            estimate += entry.assignment * entry.cost;
        }
        // A copy's penalty is `k` times its row's, so the terms of `k` copies add up to one.
        for ((row, dual), &client) in block.rows.iter().zip(&block.duals).zip(&block.clients) {
            iterate.multipliers[client as usize] = dual.mean;
            let lack = row.augmented - dual.multiplier;
            estimate += (dual.slack * dual.cap + dual.multiplier * lack) / row.penalty;
        }
        for (row, multiplier) in block.inequalities.iter().zip(&mut multipliers) {
            if row.penalty > 0.0 {
                *multiplier = row.mean;
                estimate += row.multiplier * (row.augmented - row.multiplier) / row.penalty;
            }
        }
    }
    iterate.cardinality_multiplier = multipliers[iterate.cuts.len()];
    for (cut, multiplier) in iterate.cuts.iter_mut().zip(multipliers) {
        cut.multiplier = multiplier;
        cut.idle_batches = if multiplier > 0.0 { 0 } else { cut.idle_batches + 1 };
    }
    estimate
}
