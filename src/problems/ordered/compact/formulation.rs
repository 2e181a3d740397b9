//! The three models. Each has a binary for each edge, and they share the ordering.
//!
//! The ordering is by covering: a binary for each boundary between two weights and each level says
//! that the tree has at least so many edges before that boundary. The flow and MTZ models direct
//! the tree away from vertex 0, and differ in how they forbid cycles. The subtour model leaves that
//! to a separator.

use good_lp::{Expression, Variable, constraint, variable};

use super::super::classes::Classes;
use super::super::instance::Instance;
use super::super::options::Method;
use crate::engine::Limits;
use crate::lp::{Algebra, Model, Projection};
use crate::solve::{Columns, Quantity, Rules};
use crate::{Edge, Network, Stop};

/// The levels decide the objective, so they are branched on before the edges and arcs.
const LEVEL_PRIORITY: i32 = 1;

pub(in super::super) struct Formulation {
    pub(in super::super) model: Model,
    pub(in super::super) columns: Columns,
    pub(super) method: Method,
    pub(super) classes: Classes,
    pub(super) edge_columns: Vec<usize>,
    /// For each boundary, the columns of its open levels, from the lowest up.
    pub(super) level_columns: Vec<Vec<usize>>,
}

/// An arc, and the variable that says how much of it the tree has.
struct Arc {
    tail: usize,
    head: usize,
    used: Variable,
}

impl Formulation {
    pub(in super::super) fn new(
        instance: &Instance,
        classes: Classes,
        method: Method,
        limits: &Limits,
    ) -> Result<Self, Stop> {
        let mut algebra = Algebra::default();
        let chosen = |edge: &Edge| algebra.named("x", [edge.u, edge.v], variable().binary());
        let edges: Vec<_> = instance.edges.iter().map(chosen).collect();
        let arcs = match method {
            Method::Subtour => Vec::new(),
            _ => arborescence(&mut algebra, instance, &edges, method == Method::Mtz),
        };
        limits.reached().map_or(Ok(()), Err)?;
        match method {
            Method::Subtour => edge_at_each_vertex(&mut algebra, instance, &edges),
            Method::Mtz => miller_tucker_zemlin(&mut algebra, instance.vertex_count, &arcs),
            _ => flow(&mut algebra, instance.vertex_count, &arcs),
        }
        let levels = ordering(&mut algebra, &classes, &edges, limits)?;

        let mut meanings = Columns::default();
        for (rank, &chosen) in edges.iter().enumerate() {
            meanings.indicator(algebra.column(chosen), Quantity::RankedEdge(rank), 0);
            for (arc, is_forward) in arcs.iter().skip(2 * rank).zip([true, false]) {
                meanings.indicator(
                    algebra.column(arc.used),
                    Quantity::RankedArc { rank, is_forward },
                    0,
                );
            }
        }
        let mut objective = Expression::from(classes.value(instance, &classes.lower));
        for (boundary, own) in levels.iter().enumerate() {
            for (level, &reached) in (classes.lower[boundary] + 1..).zip(own) {
                let cost = instance.unit * classes.level_cost(instance, boundary, level);
                objective.add_mul(cost, reached);
                let count = Quantity::Count { from: 0, to: classes.starts[boundary] };
                meanings.indicator(algebra.column(reached), count, i64::from(level) - 1);
            }
        }
        let columns = |all: &Vec<Variable>| all.iter().map(|&one| algebra.column(one)).collect();
        let (edge_columns, level_columns) = (columns(&edges), levels.iter().map(columns).collect());
        Ok(Self {
            model: algebra.minimise(objective),
            columns: meanings,
            method,
            classes,
            edge_columns,
            level_columns,
        })
    }

    /// The network's edges as columns. One that the instance lacks is 0.
    pub(super) fn projection(&self, instance: &Instance) -> Projection {
        let terms = instance.indices.iter().copied().zip(self.edge_columns.iter().copied());
        Projection::new(instance.network_edges, terms, [])
    }

    pub(in super::super) fn add_rules(
        &mut self,
        instance: &Instance,
        rules: &Rules,
        network: &Network,
    ) {
        if rules.is_empty() {
            return;
        }
        let edges = self.projection(instance);
        for (vertex, column) in rules.add_to(&mut self.model, network, &edges) {
            self.columns.indicator(column, Quantity::Degree(vertex), 2);
        }
    }
}

/// The subtour rows of the sets that lack one vertex, with which the LP starts.
fn edge_at_each_vertex(algebra: &mut Algebra, instance: &Instance, edges: &[Variable]) {
    let mut degrees = vec![Expression::default(); instance.vertex_count];
    for (edge, &chosen) in edges.iter().enumerate() {
        let (u, v) = instance.ends(edge);
        degrees[u] += chosen;
        degrees[v] += chosen;
    }
    if !edges.is_empty() {
        degrees.into_iter().for_each(|degree| algebra.require(constraint!(degree >= 1)));
    }
}

/// An edge of the tree is used in one direction, and one arc enters each vertex but the root. The
/// arcs of an edge are neighbours in the list.
fn arborescence(
    algebra: &mut Algebra,
    instance: &Instance,
    edges: &[Variable],
    is_binary: bool,
) -> Vec<Arc> {
    let mut arcs = Vec::new();
    let mut entering = vec![Expression::default(); instance.vertex_count];
    for (edge, &chosen) in edges.iter().enumerate() {
        let (u, v) = instance.ends(edge);
        let [forward, backward] = [(u, v), (v, u)].map(|(tail, head)| {
            let kind = if is_binary { variable().integer() } else { variable() };
            let used = algebra.named("arc", [tail, head], kind.clamp(0, u8::from(head != 0)));
            entering[head] += used;
            arcs.push(Arc { tail, head, used });
            used
        });
        algebra.require(constraint!(forward + backward == chosen));
    }
    entering.into_iter().skip(1).for_each(|sum| algebra.require(constraint!(sum == 1)));
    arcs
}

/// The root sends one unit to each other vertex, along the arcs in use.
fn flow(algebra: &mut Algebra, vertex_count: usize, arcs: &[Arc]) {
    let mut kept = vec![Expression::default(); vertex_count];
    for &Arc { tail, head, used } in arcs.iter().filter(|arc| arc.head != 0) {
        let capacity = (vertex_count - 1 - usize::from(tail != 0)) as f64;
        let flow = algebra.named("f", [tail, head], variable().clamp(0, capacity));
        algebra.require(constraint!(flow <= capacity * used));
        kept[head] += flow;
        kept[tail] -= flow;
    }
    kept.into_iter().skip(1).for_each(|sum| algebra.require(constraint!(sum == 1)));
}

/// Each vertex is one deeper than its parent. The term of the opposite arc is the lifting of
/// Desrochers and Laporte.
fn miller_tucker_zemlin(algebra: &mut Algebra, vertex_count: usize, arcs: &[Arc]) {
    let deepest = (vertex_count - 1) as f64;
    let depths: Vec<_> = (1..vertex_count)
        .map(|v| algebra.named("depth", [v], variable().clamp(1, deepest)))
        .collect();
    for (index, &Arc { tail, head, used }) in arcs.iter().enumerate() {
        if tail != 0 && head != 0 {
            let (fall, opposite) = (depths[tail - 1] - depths[head - 1], arcs[index ^ 1].used);
            let lifted = fall + deepest * used + (deepest - 2.0) * opposite;
            algebra.require(constraint!(lifted <= deepest - 1.0));
        }
    }
}

/// The variables of each boundary's open levels. The count rises over a class by its edges in use.
fn ordering(
    algebra: &mut Algebra,
    classes: &Classes,
    edges: &[Variable],
    limits: &Limits,
) -> Result<Vec<Vec<Variable>>, Stop> {
    let mut levels = vec![Vec::new()];
    for class in 0..classes.len() {
        limits.reached().map_or(Ok(()), Err)?;
        let (lower, upper) = (classes.lower[class + 1], classes.upper[class + 1]);
        let level = |count| algebra.named("level", [class, count as usize], variable().binary());
        let after: Vec<_> = (lower..upper).map(level).collect();
        after.iter().for_each(|&level| algebra.set_priority(level, LEVEL_PRIORITY));
        after.windows(2).for_each(|pair| algebra.require(constraint!(pair[1] <= pair[0])));

        let (before, settled) = (&levels[class], lower - classes.lower[class]);
        for (&early, &late) in before.iter().skip(settled as usize).zip(&after) {
            algebra.require(constraint!(early <= late));
        }
        let sum = |variables: &[Variable]| variables.iter().sum::<Expression>();
        let rise = sum(&after) - sum(before) + settled;
        algebra.require(constraint!(rise == sum(&edges[classes.edges(class)])));
        levels.push(after);
    }
    Ok(levels)
}
