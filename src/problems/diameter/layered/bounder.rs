//! The work at a node: dual ascent and elimination while they shrink the graph, and then the LP.

use std::sync::Arc;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::super::annealing::offer;
use super::super::instance::{Instance, offer_if_feasible};
use super::super::levels::Levels;
use super::ascent::{DualAscent, WORK_PER_TURN};
use super::centred::Centred;
use super::centres::CentreBounds;
use super::first_order;
use super::graph::{Centre, LayeredGraph, MAX_LISTED_ARCS};
use super::groups::bound_centres;
use super::lagrangian::DegreeRows;
use super::node::{LayeredSearch, Node};
use super::node_lp::{Fractions, solve_lp};
use super::pricing::priced;
use super::region::Region;
use super::split::{Split, is_clearly_fractional, split_by_depth, split_region};
use crate::Result;
use crate::engine::{Bound, Bounder, Context, Role};

/// A larger LP is not built, and the node is split on dual ascent alone.
const MAX_LP_ARCS: usize = 300_000;
const LP_BYTES_PER_ARC: u64 = 3000;

/// With more arcs, Wong's ascent is too slow to come before the first-order relaxation.
const MAX_ASCENDED_ARCS: usize = 100_000;
/// That relaxation ends when its last rounds have closed less than this part of the gap.
const TAILING_OFF: f64 = 0.1;

/// Ascents are repeated while they leave less than this fraction of the arcs.
const SURVIVING_FRACTION: f64 = 0.95;
/// In a repeated ascent, each component counts as up to this much larger than it is.
const SIZE_PERTURBATION: f64 = 0.5;
/// A component becomes a row of the first LP each time that it has grown by this factor.
const COMPONENT_GROWTH: f64 = 1.1;

type Components = Vec<(usize, Vec<usize>)>;

#[derive(Default)]
pub(in super::super) struct LayeredBounder {
    /// How the node that was bounded last is to be split.
    pub(super) split: Split,
    /// For each of the rules' rows, its price in an earlier LP.
    multipliers: Vec<f64>,
}

impl Bounder<LayeredSearch<'_>> for LayeredBounder {
    fn bound(
        &mut self,
        node: &mut Node,
        context: &mut Context<'_, LayeredSearch<'_>>,
    ) -> Result<Bound> {
        let instance = context.problem().instance;
        if let (Node::Everything, Some(root)) = (&node, instance.limit.root()) {
            *node = Node::Centred(Centred { is_screened: true, ..Centred::new(root, root) });
        }
        self.split = match node {
            Node::Everything
                if context.problem().shared.wants_groups(instance)
                    && first_order::fits(context) =>
            {
                Split::ByCentre(bound_centres(context)?.map(Arc::new))
            }
            Node::Everything => {
                Split::ByCentre(CentreBounds::compute(instance, context)?.map(Arc::new))
            }
            Node::EdgesFrom(_, bounds) => Split::ByCentre(bounds.take()),
            Node::Centred(centred) => match bound_centred(centred, &mut self.multipliers, context)?
            {
                Some(split) => split,
                None => return Ok(Bound::Closed),
            },
        };
        // What was proven has been reported on the way.
        Ok(Bound::AtLeast(instance.bound))
    }

    fn name(&self) -> &'static str {
        "layered"
    }
}

/// None if nothing is left of the node.
fn bound_centred(
    node: &mut Centred,
    multipliers: &mut Vec<f64>,
    context: &mut Context<'_, LayeredSearch<'_>>,
) -> Result<Option<Split>> {
    let instance = context.problem().instance;
    let region = instance.is_indexed.then(|| Region::new(instance, node));
    let graph = match &region {
        None => LayeredGraph::of_node(instance, node, || context.should_stop()),
        Some(None) => return Ok(None),
        Some(Some(region)) if region.central_edges.len() > 1 => {
            return Ok(Some(Split::ByEdge(region.central_edges[0].index)));
        }
        Some(Some(region)) => region.graph(node, || context.should_stop()),
    };
    let (Some(mut graph), region) = (graph, region.flatten()) else {
        return Ok(Some(Split::Later));
    };
    context.spend(10 * graph.arc_count() as u64);
    let was_screened = std::mem::replace(&mut node.is_screened, true);
    let thresholds = context.problem().shared;
    let is_large =
        |graph: &LayeredGraph| graph.arc_count() >= thresholds.least_relaxed_arcs(instance);
    let may_relax = was_screened && is_large(&graph) && first_order::fits(context);
    let is_relaxed_in_full = has_only_degree_rows(instance, node);
    let skips_ascents = may_relax && is_relaxed_in_full && graph.arc_count() > MAX_ASCENDED_ARCS;
    for round in (0..).take_while(|_| !skips_ascents) {
        let before = graph.arc_count();
        let priced = region.as_ref().and_then(|region| priced(&graph, region, multipliers));
        ascend_and_eliminate(&mut graph, priced, round > 0 || was_screened, context)?;
        region.iter().for_each(|region| region.propagate(&mut graph, || context.should_stop()));
        let has_shrunk = (graph.arc_count() as f64) < SURVIVING_FRACTION * before as f64;
        if !was_screened || !has_shrunk && round > 0 || context.should_stop() {
            break;
        }
    }
    if context.should_stop() {
        return Ok(Some(Split::Later));
    }
    context.guide(&[])?;
    let mut fractions = Fractions::default();
    if may_relax && is_large(&graph) {
        fractions.depths = relax(&mut graph, node.centre, region.as_ref(), context)?;
    }
    // With no incumbent, only the general LP can show that the node is empty.
    let is_split = is_relaxed_in_full
        && context.cutoff().is_finite()
        && is_large(&graph)
        && fractions.depths.iter().any(|own| is_clearly_fractional(own.2));
    let arcs = graph.arc_count();
    if was_screened
        && !is_split
        && !context.should_stop()
        && arcs <= MAX_LP_ARCS
        && !graph.terminals.is_empty()
        && context.limits().has_room_for(LP_BYTES_PER_ARC * arcs as u64)
    {
        let mut components = Components::new();
        let priced = region.as_ref().and_then(|region| priced(&graph, region, multipliers));
        if ascend(priced.as_ref().unwrap_or(&graph), false, Some(&mut components), context)?
            .is_some()
        {
            fractions =
                solve_lp(&mut graph, node, region.as_ref(), &components, multipliers, context)?;
        }
    }
    region.iter().for_each(|region| region.propagate(&mut graph, || context.should_stop()));
    if graph.arc_count() <= MAX_LISTED_ARCS {
        // Parallel arcs are listed as one.
        let arcs = node.arcs.insert(graph.ends().collect());
        arcs.sort_unstable_by_key(|&(tail, head)| (head, tail));
        arcs.dedup();
    }
    if !was_screened || context.should_stop() {
        return Ok(Some(Split::Later));
    }
    Ok(split_or_settle(&graph, region.as_ref(), fractions, context))
}

/// Whether the first-order relaxation has all the rows that the node's general LP would have.
fn has_only_degree_rows(instance: &Instance, node: &Centred) -> bool {
    let rules = instance.rules;
    rules.rows.is_empty()
        && rules.max_branch_vertices.is_none()
        && rules.required.is_empty()
        && node.edges.iter().all(|&(_, is_used)| !is_used)
        && !instance.plugins.needs_lp()
}

/// Bounds the node by the first-order relaxation, and drops the arcs that this eliminates. Returns
/// the [depths](Fractions::depths) of its last point.
fn relax(
    graph: &mut LayeredGraph,
    centre: [usize; 2],
    region: Option<&Region>,
    context: &mut Context<'_, LayeredSearch<'_>>,
) -> Result<Vec<(usize, usize, f64)>> {
    if !graph.sort_arcs(|| context.should_stop()) {
        return Ok(Vec::new());
    }
    let mut centres = [Centre::fixed(centre)];
    let relaxation = first_order::start(graph.clone(), &mut centres, context.cutoff(), context)?;
    context.raise_bound(centres[0].bound);
    let Some(mut relaxation) = relaxation else { return Ok(Vec::new()) };
    let limits = region.map_or(&[][..], |region| &region.degree_limits);
    relaxation.degrees = DegreeRows::new(graph, limits, centre[0] != centre[1]);
    first_order::converge(&mut relaxation, (TAILING_OFF, f64::INFINITY), context)?;
    let depths = graph.terminals.iter().flat_map(|&vertex| {
        let sums = relaxation.cumulative_values(vertex).into_iter();
        sums.map(move |(depth, sum)| (vertex, depth, sum))
    });
    let depths = depths.collect();
    *graph = relaxation.graph;
    Ok(depths)
}

/// If nothing is left to branch on, the node's best tree is offered, and there is no split.
fn split_or_settle(
    graph: &LayeredGraph,
    region: Option<&Region>,
    mut fractions: Fractions,
    context: &mut Context<'_, LayeredSearch<'_>>,
) -> Option<Split> {
    if graph.terminals.iter().any(|&vertex| graph.copies_of(vertex).next().is_none()) {
        return None;
    }
    let split = match region {
        _ if fractions.children.is_some() => fractions.children.take().map(Split::ByRows),
        Some(region) => split_region(graph, region, &fractions),
        None => split_by_depth(graph, &fractions.depths),
    };
    match region {
        _ if split.is_some() => {}
        Some(region) => {
            let arcs =
                graph.ends().enumerate().map(|(arc, ends)| (arc, ends.1 as usize % graph.size));
            offer_if_feasible(region.tree(graph, arcs), context);
        }
        None => {
            let depth = |vertex| graph.copies_of(vertex).next().map_or(0, |copy| copy / graph.size);
            offer_depths(graph, depth, context);
        }
    }
    split
}

/// One ascent, at the `priced` costs if there are any. It raises the bound, offers the tree of its
/// tight arcs, and drops the arcs that no better tree can have.
fn ascend_and_eliminate(
    own: &mut LayeredGraph,
    priced: Option<LayeredGraph>,
    is_perturbed: bool,
    context: &mut Context<'_, LayeredSearch<'_>>,
) -> Result<()> {
    let graph = priced.as_ref().unwrap_or(own);
    let Some(ascent) = ascend(graph, is_perturbed, None, context)? else { return Ok(()) };
    let distances = ascent.distances(graph);
    let nearest =
        |vertex| graph.copies_of(vertex).min_by(|&a, &b| distances[a].total_cmp(&distances[b]));
    offer_depths(graph, |vertex| nearest(vertex).map_or(0, |copy| copy / graph.size), context);
    context.measure(Role::Reduction, "elimination", |context| {
        let (graph, cutoff) = (priced.as_ref().unwrap_or(own), context.cutoff());
        let bound = |arc: usize| graph.bound(ascent.through(arc, graph, &distances), ascent.steps);
        let is_kept: Vec<bool> = (0..graph.arc_count()).map(|arc| bound(arc) < cutoff).collect();
        own.retain(|arc| is_kept[arc]);
        Ok((is_kept.len() - own.arc_count()) as u64)
    })
}

/// None if the search is to stop or the node is pruned. `is_perturbed` changes the order of the
/// components, so that other arcs end with high reduced costs.
fn ascend(
    graph: &LayeredGraph,
    is_perturbed: bool,
    mut components: Option<&mut Components>,
    context: &mut Context<'_, LayeredSearch<'_>>,
) -> Result<Option<DualAscent>> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(context.next_seed());
    let spread = if is_perturbed { SIZE_PERTURBATION } else { 0.0 };
    let size_factors =
        (0..graph.size).map(|_| 4.0 * (1.0 + spread * random.random::<f64>())).collect();
    let mut ascent = DualAscent::new(graph, 0.0, size_factors);
    let mut last_sizes = vec![0; graph.size];

    context.measure(Role::Bounder, "dual-ascent", |context| {
        let mut unguided = 0;
        loop {
            let is_active = ascent.advance(graph, true, |growth| {
                if let Some(components) = &mut components
                    && growth.copies.len() as f64
                        > COMPONENT_GROWTH * last_sizes[growth.vertex] as f64
                    && growth.copies.iter().any(|copy| copy % graph.size != growth.vertex)
                {
                    last_sizes[growth.vertex] = growth.copies.len();
                    components.push((growth.vertex, growth.copies.to_vec()));
                }
            });
            context.raise_bound(graph.bound(ascent.total, ascent.steps));
            unguided += ascent.work;
            context.spend(std::mem::take(&mut ascent.work));
            if !is_active || context.should_stop() {
                return Ok(u64::from(context.should_stop()));
            }
            if unguided > WORK_PER_TURN {
                unguided = 0;
                context.guide(&[])?;
            }
        }
    })?;
    Ok((!context.should_stop()).then_some(ascent))
}

/// Offers the best tree with these depths, if there is one. Vertices of the centre have depth 0.
fn offer_depths(
    graph: &LayeredGraph,
    depth: impl Fn(usize) -> usize,
    context: &mut Context<'_, LayeredSearch<'_>>,
) {
    let instance = context.problem().instance;
    if let Some(levels) = Levels::new(instance, (0..graph.size).map(depth).collect()) {
        offer(instance, &levels.tree(), context);
    }
}
