//! The root of a large search: the relaxation of whole groups of centres.
//!
//! One ascent bounds all centres, and the best of them then share one relaxation, in which the
//! centre is a variable. That is nearly as strong as a relaxation for each, since every vertex needs
//! its flow from each centre that has a value. Few centres and few arcs are left for the children.

use std::sync::Arc;

use super::super::instance::Instance;
use super::ascent::WORK_PER_TURN;
use super::centres::{CentreBounds, Refinement};
use super::first_order::{converge, start};
use super::graph::{Centre, LayeredGraph, MAX_LISTED_ARCS};
use super::lagrangian::DegreeRows;
use super::lazy_ascent::LazyAscent;
use super::node::LayeredSearch;
use crate::Result;
use crate::engine::Context;

/// A group has at most this many centres for each vertex of the graph.
const CENTRES_PER_VERTEX: usize = 8;
/// In the ascent for all centres, a component stops when it holds this part of the vertices in
/// layer 0. The rest are poor centres, and reaching them would take half of the time.
const REACHED_PART: f64 = 0.65;
/// A group's relaxation ends when its last rounds have closed less than this part of the gap.
const TAILING_OFF: f64 = 0.05;
/// The children of a group list no more arcs than this between them.
const MAX_INHERITED_ARCS: usize = 5_000_000;

/// Bounds all centres, and raises the context's bound on the way. None if it is stopped.
pub(super) fn bound_centres(
    context: &mut Context<'_, LayeredSearch<'_>>,
) -> Result<Option<CentreBounds>> {
    let instance = context.problem().instance;
    let Some((mut bounds, mut waiting)) = ascend_for_all(context)? else { return Ok(None) };
    let (most, mut settled) = (CENTRES_PER_VERTEX * instance.vertex_count(), f64::INFINITY);
    while !waiting.is_empty() && !context.should_stop() {
        let rest = waiting.len().saturating_sub(most);
        waiting.select_nth_unstable_by(rest, |a, b| b.bound.total_cmp(&a.bound));
        let mut group = waiting.split_off(rest);
        let others = waiting.iter().map(|centre| centre.bound).fold(settled, f64::min);
        let arcs = bound_group(&mut group, others, context)?;
        let open = group.iter().filter(|centre| centre.bound < context.cutoff()).count();
        let arcs = arcs.filter(|arcs| arcs.len() * open <= MAX_INHERITED_ARCS).map(Arc::new);
        for centre in &group {
            settled = settled.min(centre.bound);
            bounds.refine(centre.ends, Refinement { bound: centre.bound, arcs: arcs.clone() });
        }
        context.raise_bound(others.min(settled));
        waiting.retain(|centre| centre.bound < context.cutoff());
        if 2 * open > group.len() {
            break;
        }
    }
    if waiting.len() <= most {
        for centre in waiting {
            bounds.refine(centre.ends, Refinement { bound: centre.bound, arcs: None });
        }
        bounds.is_listed = true;
    }
    Ok(Some(bounds))
}

/// The ascent for all centres, and those that it leaves open.
fn ascend_for_all(
    context: &mut Context<'_, LayeredSearch<'_>>,
) -> Result<Option<(CentreBounds, Vec<Centre>)>> {
    let instance = context.problem().instance;
    let Some(graph) = LayeredGraph::of_centres(instance, None, || context.should_stop()) else {
        return Ok(None);
    };
    let mut ascent = LazyAscent::new(
        &graph,
        (REACHED_PART * graph.size as f64).ceil() as usize,
        context.cutoff() - graph.constant,
    );
    let (mut spent, mut next_report) = (0, WORK_PER_TURN);
    let so_far =
        |ascent: &LazyAscent| CentreBounds::new(&graph, ascent.totals(), 0, ascent.central_times());
    while !context.should_stop() && ascent.advance(&graph) {
        if ascent.work > WORK_PER_TURN {
            spent += ascent.work;
            context.spend(std::mem::take(&mut ascent.work));
            context.guide(&[])?;
        }
        if spent > next_report {
            next_report = spent + 400 * graph.size.pow(2) as u64;
            context.raise_bound(so_far(&ascent).overall(instance));
        }
    }
    let bounds = so_far(&ascent);
    context.raise_bound(bounds.overall(instance));
    let (mut open, mut least) = (Vec::new(), f64::INFINITY);
    for mut centre in all_centres(instance) {
        if context.should_stop() {
            return Ok(None);
        }
        centre.bound = graph.bound(ascent.cost_around(centre.ends) + centre.cost, 2);
        least = least.min(centre.bound);
        open.extend((centre.bound < context.cutoff()).then_some(centre));
        context.spend(graph.size as u64 / 2);
    }
    context.raise_bound(least);
    Ok(Some((bounds, open)))
}

pub(super) fn all_centres<'i>(instance: &'i Instance) -> Box<dyn Iterator<Item = Centre> + 'i> {
    let centre = |ends, cost| Centre { ends, cost, bound: f64::NEG_INFINITY };
    if !instance.limit.has_central_edge() {
        return Box::new((0..instance.vertex_count()).map(move |vertex| centre([vertex; 2], 0.0)));
    }
    let edges = instance.weights.edges();
    Box::new(edges.map(move |(u, v, weight)| centre([u, v], weight - instance.lightest_edge)))
}

/// Raises the bounds of a group's centres, and returns the arcs that are left if they are few.
fn bound_group(
    group: &mut Vec<Centre>,
    others: f64,
    context: &mut Context<'_, LayeredSearch<'_>>,
) -> Result<Option<Vec<(u32, u32)>>> {
    let instance = context.problem().instance;
    // Centres that share their first end are priced more quickly in a row.
    group.sort_by_key(|centre| centre.ends);
    let Some(graph) = LayeredGraph::of_centres(instance, Some(group), || context.should_stop())
    else {
        return Ok(None);
    };
    let Some(mut relaxation) = start(graph, group, context.cutoff(), context)? else {
        return Ok(None);
    };
    let has_edge = instance.limit.has_central_edge();
    let limits: Vec<_> =
        (0..instance.vertex_count()).map(|v| instance.rules.degree_limit(v)).collect();
    relaxation.degrees = DegreeRows::new(&relaxation.graph, &limits, has_edge);
    converge(&mut relaxation, (TAILING_OFF, others), context)?;
    *group = relaxation.centres;
    let graph = relaxation.graph;
    Ok((graph.arc_count() <= MAX_LISTED_ARCS).then(|| graph.ends().collect()))
}
