//! One dual ascent that bounds all centres at once.
//!
//! The components grow in the graph where every vertex has a copy in layer 0. A tree enters each
//! component that does not hold its centre, so the bound of the centre `c` is `Σ {y_W : c ∉ W}`.
//! A vertex's components are nested, so its part of that is the sum of its duals at the time when
//! its component reached `c`. This holds at every moment, which gives a large network a rising
//! bound although its centres can never all be visited.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::super::instance::Instance;
use super::ascent::{DualAscent, WORK_PER_TURN};
use super::centred::Centred;
use super::graph::{LayeredGraph, bytes_needed};
use crate::Result;
use crate::engine::{Context, Problem};
use crate::tolerance::rounding_error;

/// The table below has this many entries squared: 200 MB.
const MAX_VERTICES: usize = 5000;

/// The most work for each arc and centre: beyond it, an ascent for each centre would be quicker.
const EFFORT: f64 = 30.0;
/// A large graph gets far only with coarse steps. For each of its arcs, this part of a typical
/// weight counts as no reduced cost.
const COARSENESS_PER_ARC: f64 = 5e-9;

pub(in super::super) struct CentreBounds {
    size: usize,
    /// For each centre, and in its row for each vertex, the sum of that vertex's duals when its
    /// component reached the centre. If it has not, its entry in `totals` counts.
    dual_sums: Vec<f64>,
    totals: Vec<f64>,
    /// The sum of each row.
    sums: Vec<f64>,
    /// What the sums would be if no component held any centre.
    ceiling: f64,
    /// Turns a sum of duals into a bound: `factor * sum + constant`.
    factor: f64,
    constant: f64,
    shift: f64,
    refinements: BTreeMap<[usize; 2], Refinement>,
    /// Whether every centre that may hold a better tree has a refinement.
    pub(super) is_listed: bool,
}

/// What the relaxation of its group has shown of a centre.
pub(super) struct Refinement {
    pub(super) bound: f64,
    /// The arcs that are left for the whole group, if they are few.
    pub(super) arcs: Option<Arc<Vec<(u32, u32)>>>,
}

impl CentreBounds {
    /// Ascends, and raises the context's bound on the way. None if its table does not fit, or
    /// it is stopped at the start.
    pub(super) fn compute<P: Problem>(
        instance: &Instance,
        context: &mut Context<'_, P>,
    ) -> Result<Option<Self>> {
        let cells = instance.vertex_count().pow(2) as u64;
        let bytes = bytes_needed(instance, 1).unwrap_or(0) + 8 * cells;
        if instance.vertex_count() > MAX_VERTICES || !context.limits().has_room_for(bytes) {
            return Ok(None);
        }
        let Some(graph) = LayeredGraph::of_all_centres(instance, || context.should_stop()) else {
            return Ok(None);
        };
        let size = graph.size;
        let centres =
            if instance.limit.has_central_edge() { instance.weights.edge_count() } else { size };
        let budget = (EFFORT * graph.arc_count() as f64 * centres as f64) as u64;
        let coarseness = (graph.arc_count() as f64 * COARSENESS_PER_ARC).min(0.1);
        let tolerance = coarseness * (instance.bound / size as f64 - graph.shift).max(0.0);
        let mut ascent = DualAscent::new(&graph, tolerance, vec![1.0; size]);
        let mut reached = vec![f64::INFINITY; size * size];
        let (mut spent, mut next_report) = (0, WORK_PER_TURN);
        while spent + ascent.work < budget && !context.should_stop() {
            let is_active = ascent.advance(&graph, false, |growth| {
                for &centre in growth.copies[growth.known..].iter().filter(|&&copy| copy < size) {
                    let entry = &mut reached[centre * size + growth.vertex];
                    *entry = entry.min(growth.total);
                }
            });
            if !is_active {
                break;
            }
            if ascent.work > WORK_PER_TURN {
                spent += ascent.work;
                context.spend(std::mem::take(&mut ascent.work));
                context.guide(&[])?;
            }
            if spent > next_report {
                next_report = spent + 200 * (size * size) as u64;
                let so_far = Self::new(&graph, ascent.totals.clone(), ascent.steps, reached);
                context.raise_bound(so_far.overall(instance));
                reached = so_far.dual_sums;
            }
        }
        context.spend(ascent.work);
        let bounds = Self::new(&graph, ascent.totals.clone(), ascent.steps, reached);
        context.raise_bound(bounds.overall(instance));
        Ok(Some(bounds))
    }

    /// From the duals of an ascent, each of which has been rounded in at most `steps` steps.
    pub(super) fn new(
        graph: &LayeredGraph,
        totals: Vec<f64>,
        steps: usize,
        dual_sums: Vec<f64>,
    ) -> Self {
        let size = graph.size;
        let (mut sums, mut largest) = (Vec::new(), vec![0.0; size]);
        for row in dual_sums.chunks(size) {
            let counted = || row.iter().zip(&totals).map(|(entry, &total)| entry.min(total));
            counted().zip(&mut largest).for_each(|(entry, largest)| *largest = entry.max(*largest));
            sums.push(counted().sum());
        }
        let constant = graph.bound(0.0, 0);
        let factor = 1.0 - rounding_error(8 * (steps + size));
        Self {
            size,
            dual_sums,
            totals,
            sums,
            ceiling: largest.iter().sum(),
            factor,
            constant,
            shift: graph.shift,
            refinements: BTreeMap::new(),
            is_listed: false,
        }
    }

    pub(super) fn refine(&mut self, ends: [usize; 2], refinement: Refinement) {
        self.refinements.insert(ends, refinement);
    }

    /// All centres that may hold a better tree, if they are known and there are any.
    pub(super) fn listed(&self) -> Option<impl Iterator<Item = [usize; 2]>> {
        (self.is_listed && !self.refinements.is_empty()).then(|| self.refinements.keys().copied())
    }

    /// The node of a centre, and its bound. `weight` is that of a central edge.
    pub(super) fn child(&self, [u, v]: [usize; 2], weight: f64, cutoff: f64) -> (f64, Centred) {
        let mut node = Centred::new(u, v);
        let Some(Refinement { bound, arcs }) = self.refinements.get(&[u, v]) else {
            return (if u == v { self.of_vertex(u) } else { self.of_edge(u, v, weight) }, node);
        };
        let is_own = |&(tail, _): &(u32, u32)| {
            tail as usize >= self.size || [u, v].contains(&(tail as usize))
        };
        let arcs = arcs.as_deref().filter(|_| *bound < cutoff);
        node.arcs = arcs.map(|arcs| arcs.iter().copied().filter(is_own).collect());
        node.is_screened = node.arcs.is_some();
        (*bound, node)
    }

    fn of_vertex(&self, vertex: usize) -> f64 {
        self.factor * self.sums[vertex] + self.constant
    }

    fn of_edge(&self, u: usize, v: usize, weight: f64) -> f64 {
        let row = |centre: usize| &self.dual_sums[centre * self.size..][..self.size];
        let sum: f64 = row(u)
            .iter()
            .zip(row(v))
            .zip(&self.totals)
            .map(|((a, &b), &total)| a.min(b).min(total))
            .sum();
        self.factor * (sum + (weight - self.shift)) + self.constant
    }

    /// A weaker bound, in constant time for each edge, on all central edges from `u` to later
    /// vertices: each end takes off what it would take off alone.
    pub(super) fn of_edges_from(&self, instance: &Instance, u: usize) -> f64 {
        let sum = |v: usize| {
            let both = self.factor * (self.sums[u] + self.sums[v]) - self.ceiling / self.factor;
            if both.is_finite() { both.max(0.0) } else { 0.0 }
        };
        let later = instance.weights.around(u).filter(|&(v, _)| v > u);
        later
            .map(|(v, weight)| self.factor * (sum(v) + (weight - self.shift)) + self.constant)
            .fold(f64::INFINITY, f64::min)
    }

    pub(super) fn overall(&self, instance: &Instance) -> f64 {
        let bound = |v| {
            if instance.limit.has_central_edge() {
                self.of_edges_from(instance, v)
            } else {
                self.of_vertex(v)
            }
        };
        (0..self.size).map(bound).fold(f64::INFINITY, f64::min)
    }
}
