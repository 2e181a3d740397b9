//! The work at a node: dual ascent and elimination while they bite, and then the LP.

use std::sync::Arc;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::super::annealing::{offer, refine};
use super::super::levels::Levels;
use super::ascent::{Ascent, WORK_PER_TURN};
use super::centres::CentreBounds;
use super::formulation::Formulation;
use super::graph::Graph;
use super::separation::LayeredCuts;
use super::{Centred, LayeredSearch, Node};
use crate::Result;
use crate::engine::{Bound, Bounder, Context, Role};
use crate::lp::NodeLp;

/// A node lists its arcs only up to this many, so that it stays small.
const MAX_LISTED_ARCS: usize = 20_000;
/// A larger LP is not built, and the node is split on dual ascent alone.
const MAX_LP_ARCS: usize = 300_000;
const LP_BYTES_PER_ARC: u64 = 3000;

/// Ascents are repeated while they leave less than this share of the arcs.
const SURVIVING_SHARE: f64 = 0.95;
/// In a repeated ascent, each moat counts as up to this much larger than it is.
const HANDICAP_SPREAD: f64 = 0.5;
/// A moat becomes a row of the first LP each time that it has grown by this factor.
const MOAT_GROWTH: f64 = 1.1;

type Moats = Vec<(usize, Vec<usize>)>;

/// How the node that was bounded last is to be split.
#[derive(Default)]
pub(super) enum Split {
    /// Not at all: it goes back to wait for its turn.
    #[default]
    Later,
    ByCentre(Option<Arc<CentreBounds>>),
    /// The vertex is at most this deep, or deeper.
    ByDepth(usize, usize),
}

#[derive(Default)]
pub(in super::super) struct Layered {
    pub(super) split: Split,
}

impl Bounder<LayeredSearch<'_>> for Layered {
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
            Node::Everything => Split::ByCentre(CentreBounds::compute(context)?.map(Arc::new)),
            Node::EdgesFrom(_, bounds) => Split::ByCentre(bounds.take()),
            Node::Centred(centred) => match bound_centred(centred, context)? {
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

impl Centred {
    pub(super) fn new(first: usize, second: usize) -> Self {
        Self { centre: [first, second], is_screened: false, depths: Vec::new(), arcs: None }
    }
}

/// None if nothing is left of the node.
fn bound_centred(
    node: &mut Centred,
    context: &mut Context<'_, LayeredSearch<'_>>,
) -> Result<Option<Split>> {
    let instance = context.problem().instance;
    let Some(mut graph) = Graph::of_node(instance, node, || context.should_stop()) else {
        return Ok(Some(Split::Later));
    };
    context.spend(10 * graph.arc_count() as u64);
    let was_screened = std::mem::replace(&mut node.is_screened, true);
    for round in 0.. {
        let before = graph.arc_count();
        ascend_and_eliminate(&mut graph, round > 0 || was_screened, context)?;
        let has_bitten = (graph.arc_count() as f64) < SURVIVING_SHARE * before as f64;
        if !was_screened || !has_bitten && round > 0 || context.should_stop() {
            break;
        }
    }
    if context.should_stop() {
        return Ok(Some(Split::Later));
    }
    context.guide(&[])?;
    let mut shares = Vec::new();
    let arcs = graph.arc_count();
    if was_screened
        && arcs <= MAX_LP_ARCS
        && context.limits().has_room_for(LP_BYTES_PER_ARC * arcs as u64)
    {
        shares = solve_lp(&mut graph, context)?;
    }
    if graph.arc_count() <= MAX_LISTED_ARCS {
        node.arcs = Some(graph.ends().collect());
    }
    if !was_screened || context.should_stop() {
        return Ok(Some(Split::Later));
    }
    Ok(split_by_depth(&graph, &shares, context))
}

/// One ascent. It raises the bound, offers the tree of its tight arcs, and drops the arcs that no
/// better tree can have.
fn ascend_and_eliminate(
    graph: &mut Graph,
    is_varied: bool,
    context: &mut Context<'_, LayeredSearch<'_>>,
) -> Result<()> {
    let Some(ascent) = ascend(graph, is_varied, None, context)? else { return Ok(()) };
    let distances = ascent.distances(graph);
    let nearest =
        |vertex| graph.copies_of(vertex).min_by(|&a, &b| distances[a].total_cmp(&distances[b]));
    offer_depths(graph, |vertex| nearest(vertex).map_or(0, |copy| copy / graph.size), context);
    context.measure(Role::Reduction, "elimination", |context| {
        let (before, cutoff) = (graph.arc_count(), context.cutoff());
        let through = |arc: usize| {
            ascent.total + distances[graph.tails[arc] as usize] + ascent.reduced_costs[arc]
        };
        let is_kept: Vec<bool> =
            (0..before).map(|arc| graph.bound(through(arc), ascent.steps) < cutoff).collect();
        graph.retain(|arc| is_kept[arc]);
        Ok((before - graph.arc_count()) as u64)
    })
}

/// None if the search is to stop or the node is pruned. `is_varied` changes the order of the
/// moats, so that other arcs end with high reduced costs.
fn ascend(
    graph: &Graph,
    is_varied: bool,
    mut moats: Option<&mut Moats>,
    context: &mut Context<'_, LayeredSearch<'_>>,
) -> Result<Option<Ascent>> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(context.next_seed());
    let spread = if is_varied { HANDICAP_SPREAD } else { 0.0 };
    let handicaps =
        (0..graph.size).map(|_| 4.0 * (1.0 + spread * random.random::<f64>())).collect();
    let mut ascent = Ascent::new(graph, 0.0, handicaps);
    let mut last_sizes = vec![0; graph.size];

    context.measure(Role::Bounder, "dual-ascent", |context| {
        let mut unguided = 0;
        loop {
            let is_active = ascent.advance(graph, true, |growth| {
                if let Some(moats) = &mut moats
                    && growth.copies.len() as f64 > MOAT_GROWTH * last_sizes[growth.vertex] as f64
                    && growth.copies.iter().any(|copy| copy % graph.size != growth.vertex)
                {
                    last_sizes[growth.vertex] = growth.copies.len();
                    moats.push((growth.vertex, growth.copies.to_vec()));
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

/// Returns the fractional depths, as `(vertex, depth, share at or above it)`.
fn solve_lp(
    graph: &mut Graph,
    context: &mut Context<'_, LayeredSearch<'_>>,
) -> Result<Vec<(usize, usize, f64)>> {
    let mut moats = Moats::new();
    if ascend(graph, false, Some(&mut moats), context)?.is_none() {
        return Ok(Vec::new());
    }
    log::trace!("an LP on {} arcs, with {} moats", graph.arc_count(), moats.len());
    let (formulation, model) = Formulation::new(graph, &moats);
    let (mut shares, mut ranges) = (Vec::new(), Vec::new());
    context.measure(Role::Bounder, "lp", |context| {
        let lp = NodeLp::new(&model).separator(LayeredCuts::new(&formulation));
        let tightened = lp.solve(context, |values, context| {
            let median = |vertex| formulation.shares(vertex, values).find(|share| share.1 >= 0.5);
            let instance = context.problem().instance;
            let depths = (0..graph.size).map(|vertex| median(vertex).map_or(0, |share| share.0));
            if let Some(levels) = Levels::new(instance, depths.collect()) {
                offer(instance, &levels.tree(), context);
                refine(instance, levels, context);
            }
            context.guide(&[])
        })?;
        for &vertex in &graph.terminals {
            shares.extend(
                formulation
                    .shares(vertex, &tightened.values)
                    .map(|(depth, share)| (vertex, depth, share)),
            );
        }
        ranges = tightened.ranges;
        Ok(u64::from(context.should_stop()))
    })?;
    let is_open = |column: usize| ranges[column].1 > 0.0;
    let is_kept: Vec<bool> = graph
        .ends()
        .enumerate()
        .map(|(arc, (_, head))| is_open(arc) && is_open(formulation.columns[head as usize]))
        .collect();
    graph.retain(|arc| is_kept[arc]);
    Ok(shares)
}

/// Offers the best tree with these depths, if there is one. Vertices of the centre have depth 0.
fn offer_depths(
    graph: &Graph,
    depth: impl Fn(usize) -> usize,
    context: &mut Context<'_, LayeredSearch<'_>>,
) {
    let instance = context.problem().instance;
    if let Some(levels) = Levels::new(instance, (0..graph.size).map(depth).collect()) {
        offer(instance, &levels.tree(), context);
    }
}

/// The most even split of a depth, a shallow one for choice. If every vertex has one depth left,
/// the best tree with those depths is offered, and there is no split.
fn split_by_depth(
    graph: &Graph,
    shares: &[(usize, usize, f64)],
    context: &mut Context<'_, LayeredSearch<'_>>,
) -> Option<Split> {
    if graph.terminals.iter().any(|&vertex| graph.copies_of(vertex).next().is_none()) {
        return None;
    }
    let depths = |vertex: usize| graph.copies_of(vertex).map(|copy| copy / graph.size);
    let splits =
        |vertex, depth| depths(vertex).any(|d| d <= depth) && depths(vertex).any(|d| d > depth);
    let merit =
        |&(_, depth, share): &(usize, usize, f64)| share.min(1.0 - share) / (depth + 1) as f64;
    let usable = shares.iter().filter(|share| merit(share) > 1e-6 && splits(share.0, share.1));
    if let Some(&(vertex, depth, _)) = usable.max_by(|a, b| merit(a).total_cmp(&merit(b))) {
        return Some(Split::ByDepth(vertex, depth));
    }
    // Without a fractional LP: the copy with the most arcs below it decides the most.
    let mut leaving = vec![0; graph.copies()];
    graph.tails.iter().for_each(|&tail| leaving[tail as usize] += 1);
    let tops = graph.terminals.iter().filter_map(|&vertex| graph.copies_of(vertex).next());
    let open = tops.filter(|&copy| splits(copy % graph.size, copy / graph.size));
    if let Some(copy) =
        open.max_by_key(|&copy| (std::cmp::Reverse(copy / graph.size), leaving[copy]))
    {
        return Some(Split::ByDepth(copy % graph.size, copy / graph.size));
    }
    offer_depths(graph, |vertex| depths(vertex).next().unwrap_or(0), context);
    None
}
