//! The first-order relaxation in a search: when it is used, how long it runs, and its trees.

use super::super::annealing::{REFINING_SWEEPS, refine};
use super::super::instance::Tree;
use super::super::levels::Levels;
use super::ascent::WORK_PER_TURN;
use super::graph::{Centre, LayeredGraph};
use super::lagrangian::Relaxation;
use super::lazy_ascent::LazyAscent;
use super::node::LayeredSearch;
use crate::Result;
use crate::engine::{Context, Role};

/// The bound is judged after each of these many rounds.
const WINDOW: usize = 12;
/// A bound that still rises after this many rounds is better left to branching.
const MAX_ROUNDS: usize = 600;
/// A point is rounded only if its vertices lack less flow than this, on average.
const ROUNDED_SHORTFALL: f32 = 0.1;
/// The heuristics are told of this many centres.
const LIKELY_CENTRES: usize = 8;

/// Whether the tables of the lazy ascent and of the relaxation fit in memory.
pub(super) fn fits(context: &Context<'_, LayeredSearch<'_>>) -> bool {
    let instance = context.problem().instance;
    LazyAscent::bytes_needed(instance.vertex_count(), instance.limit.depth())
        .is_some_and(|bytes| context.limits().has_room_for(bytes))
}

/// A relaxation of a sorted graph and its centres, which starts from a dual ascent. The centres get
/// that ascent's bounds in any case. None if it is stopped, or none of them is below the cutoff.
pub(super) fn start(
    graph: LayeredGraph,
    centres: &mut [Centre],
    cutoff: f64,
    context: &mut Context<'_, LayeredSearch<'_>>,
) -> Result<Option<Relaxation>> {
    let mut ends: Vec<usize> = centres.iter().flat_map(|centre| centre.ends).collect();
    ends.sort_unstable();
    ends.dedup();
    let wanted = if centres.len() == 1 { 1 } else { ends.len() };
    let mut ascent = LazyAscent::new(&graph, wanted, cutoff - graph.constant);
    while !context.should_stop() && ascent.advance(&graph) {
        if ascent.work > WORK_PER_TURN {
            context.spend(std::mem::take(&mut ascent.work));
            context.guide(&guide(centres))?;
        }
    }
    context.spend(ascent.work + (centres.len() * graph.size) as u64);
    for centre in centres.iter_mut().take_while(|_| !context.should_stop()) {
        let bound = graph.bound(ascent.cost_around(centre.ends) + centre.cost, 2);
        centre.bound = centre.bound.max(bound);
    }
    if context.should_stop() || centres.iter().all(|centre| centre.bound >= cutoff) {
        return Ok(None);
    }
    let seed = context.next_seed();
    Ok(Relaxation::new(graph, centres.to_vec(), &ascent, seed, &|| context.should_stop()))
}

/// For the heuristics: the ends of the centres with the least bounds.
fn guide(centres: &[Centre]) -> Vec<f64> {
    let mut best = centres.to_vec();
    best.sort_by(|a, b| a.bound.total_cmp(&b.bound));
    best.iter().take(LIKELY_CENTRES).flat_map(|centre| centre.ends).map(|end| end as f64).collect()
}

/// Runs rounds until the last few have closed less than `fraction` of the gap. The node's other
/// trees, which the relaxation does not hold, weigh at least `others`.
pub(super) fn converge(
    relaxation: &mut Relaxation,
    (fraction, others): (f64, f64),
    context: &mut Context<'_, LayeredSearch<'_>>,
) -> Result<()> {
    context.measure(Role::Bounder, "augmented-lagrangian", |context| {
        let mut earlier = (f64::NEG_INFINITY, context.cutoff());
        while relaxation.bound < context.cutoff() && !context.should_stop() {
            relaxation.advance(context.cutoff(), &|| context.should_stop());
            context.spend(std::mem::take(&mut relaxation.work));
            context.raise_bound(relaxation.bound.min(others));
            if relaxation.shortfall < ROUNDED_SHORTFALL && relaxation.rounds.is_multiple_of(2) {
                rounded(relaxation, REFINING_SWEEPS, context);
            }
            context.guide(&guide(&relaxation.centres))?;
            if relaxation.rounds.is_multiple_of(WINDOW) {
                // The point lags behind the ascent at first, so the multipliers' own bound counts.
                let now = (relaxation.own_bound, context.cutoff());
                let (gain, gap) = (now.0 - earlier.0 + (earlier.1 - now.1), now.1 - now.0);
                let is_starting = relaxation.shortfall > 0.5 && relaxation.rounds < 5 * WINDOW;
                let is_slow = !gap.is_finite() || gain <= fraction * gap;
                if is_slow && !is_starting || relaxation.rounds >= MAX_ROUNDS {
                    break;
                }
                earlier = now;
            }
        }
        Ok(u64::from(relaxation.bound >= context.cutoff()))
    })
}

/// Puts each vertex at its median depth, and offers and returns what an annealing of these many
/// sweeps makes of that.
pub(super) fn rounded(
    relaxation: &Relaxation,
    sweeps: f64,
    context: &mut Context<'_, LayeredSearch<'_>>,
) -> Option<Tree> {
    let instance = context.problem().instance;
    let centre = relaxation.likeliest_centre().filter(|_| !context.should_stop())?;
    let level = |vertex| match centre.contains(&vertex) {
        true => 0,
        false => relaxation.median_depth(vertex).unwrap_or(instance.limit.depth()),
    };
    let levels = Levels::new(instance, (0..instance.vertex_count()).map(level).collect())?;
    Some(refine(instance, levels, sweeps, context))
}
