//! Branch-and-cut on the spanning tree polytope, for side constraints under a loose limit.
//!
//! The tree is an arborescence from the root, or from vertex 0, with directed cuts. The limit `L`
//! is a family of lazy constraints: `x(P) ≤ L` for each limited path `P` of `L + 1` edges. These
//! rows are weak, but the model's size does not depend on `L`, and no centre has to be chosen.

use std::sync::Arc;

use spanwright_cuts::{DirectedCuts, Link};

use super::heuristics::equip;
use super::instance::{IndexedTree, Instance, Subproblem};
use super::repair::repair;
use super::shape::Shape;
use crate::Result;
use crate::engine::{Context, Heuristic, Toolkit};
use crate::graph::{Adjacency, greedy_forest};
use crate::lp::{Branching, Column, LpBounder, LpNode, LpProblem, Model, PluginBranching};
use crate::lp::{Point, Projection, Purpose, Row, Separator};
use crate::solve::{Columns, Decision, NodeTranslation, Quantity};

/// Of the model in the LP solver.
pub(super) const BYTES_PER_EDGE: u64 = 3000;

pub(super) type Paths<'a> = Subproblem<'a, LpNode, Formulation>;

pub(super) struct Formulation {
    model: Model,
    /// The ends and the index of each edge. The arcs of edge `k` are the columns `2k` and `2k + 1`.
    edges: Vec<(usize, usize, usize)>,
    root: usize,
    projection: Arc<Projection>,
    columns: Columns,
}

impl Formulation {
    pub(super) fn new(instance: &Instance) -> Self {
        let (weights, root) = (&instance.weights, instance.limit.root().unwrap_or(0));
        let (mut model, mut columns) = (Model::default(), Columns::default());
        let (mut edges, mut entering) = (Vec::new(), vec![Vec::new(); instance.vertex_count()]);
        for (u, link) in weights.all_links() {
            let last = weights.network.edge(link.index).map(|edge| edge.v);
            for head in [link.neighbour, u] {
                let column =
                    model.add_column(Column::integer(link.weight, 0.0, (head != root).into()));
                let arc = Quantity::Arc { edge: link.index, is_forward: last == Some(head) };
                columns.indicator(column, arc, 0);
                entering[head].push((column, 1.0));
            }
            edges.push((u, link.neighbour, link.index));
        }
        for (_, arcs) in entering.into_iter().enumerate().filter(|own| own.0 != root) {
            model.add_row(Row::equal(arcs, 1.0));
        }
        let terms = (0..2 * edges.len()).map(|column| (edges[column / 2].2, column));
        let projection = Arc::new(Projection::new(weights.edge_count(), terms, []));
        for (vertex, column) in instance.rules.add_to(&mut model, weights.network, &projection) {
            columns.indicator(column, Quantity::Excess(vertex), 0);
        }
        Self { model, edges, root, projection, columns }
    }

    /// The edges of a spanning forest of the point's support that has the highest values.
    fn heaviest_forest(&self, size: usize, values: &[f64]) -> Vec<usize> {
        let mut support: Vec<usize> =
            (0..self.edges.len()).filter(|&k| value(values, k) > 0.0).collect();
        support.sort_by(|&a, &b| value(values, b).total_cmp(&value(values, a)));
        greedy_forest(size, support.into_iter().map(|k| (k, self.edges[k].0, self.edges[k].1)))
    }

    fn tree(&self, edges: impl Iterator<Item = usize>) -> IndexedTree {
        let (ends, indices) =
            edges.map(|k| self.edges[k]).map(|(u, v, index)| ((u, v), index)).unzip();
        IndexedTree { ends, indices }
    }
}

fn value(values: &[f64], edge: usize) -> f64 {
    values[2 * edge] + values[2 * edge + 1]
}

impl LpProblem for Paths<'_> {
    fn model(&self) -> &Model {
        &self.shared.model
    }

    fn decode(&self, values: &[f64]) -> Option<IndexedTree> {
        let chosen = (0..self.shared.edges.len()).filter(|&edge| value(values, edge) > 0.5);
        Some(self.shared.tree(chosen)).filter(|tree| self.instance.evaluate(tree).is_ok())
    }
}

impl NodeTranslation for Paths<'_> {
    fn premise(&self) -> Vec<Decision> {
        vec![Decision::Root(self.shared.root)]
    }

    fn describe_node(&self, node: &LpNode) -> Vec<Decision> {
        self.shared.columns.describe(node)
    }

    fn read_node(&self, decisions: &[Decision]) -> Option<LpNode> {
        Some(self.shared.columns.read(decisions))
    }
}

/// Looks for violated path rows in the heaviest forest, which is exact at an integral point.
struct LongPaths<'p>(&'p Paths<'p>);

impl LongPaths<'_> {
    /// The edges of a path from `start` that is one too long, and along which `Σ (1 - x) < 1`.
    fn violated_from(
        &self,
        start: usize,
        forest: &Adjacency,
        slacks: &[f64],
    ) -> Option<Vec<usize>> {
        let mut path = Vec::new();
        let mut stack: Vec<_> = forest.at(start).iter().map(|&at| (start, at, 0, 0.0)).collect();
        while let Some((from, at, length, slack)) = stack.pop() {
            let slack = slack + slacks[at.edge];
            path.truncate(length);
            path.push(at.edge);
            if slack < 0.99 && path.len() > self.0.instance.limit.edges() {
                return Some(path);
            } else if slack < 0.99 {
                let onward = forest.at(at.neighbour).iter().filter(|next| next.neighbour != from);
                stack.extend(onward.map(|&next| (at.neighbour, next, length + 1, slack)));
            }
        }
        None
    }
}

impl Separator for LongPaths<'_> {
    fn separate(&mut self, point: &Point<'_>) -> Result<Vec<Row>> {
        let (Paths { instance, shared, .. }, values) = (self.0, point.values());
        let (size, limit) = (instance.vertex_count(), instance.limit);
        let edges = shared.heaviest_forest(size, values);
        let forest =
            Adjacency::new(size, edges.iter().map(|&k| (shared.edges[k].0, shared.edges[k].1)));
        let slacks: Vec<f64> = edges.iter().map(|&edge| 1.0 - value(values, edge)).collect();
        let row = |path: Vec<usize>| {
            let arcs = path.into_iter().flat_map(|place| [2 * edges[place], 2 * edges[place] + 1]);
            Row::at_most(arcs.map(|column| (column, 1.0)), limit.edges() as f64)
        };
        let starts = limit.root().map_or(0..size, |root| root..root + 1);
        let starts = starts.take_while(|_| !point.should_stop());
        Ok(starts
            .filter_map(|start| self.violated_from(start, &forest, &slacks))
            .map(row)
            .collect())
    }

    fn purpose(&self) -> Purpose {
        Purpose::Needed
    }

    fn name(&self) -> &'static str {
        "long-path"
    }
}

/// Repairs the heaviest tree of the LP's point, if that is within the limit.
struct Rounding;

impl Heuristic<Paths<'_>> for Rounding {
    fn search(
        &mut self,
        guide: Option<&[f64]>,
        context: &mut Context<'_, Paths<'_>>,
    ) -> Result<()> {
        let (Paths { instance, shared, .. }, Some(values)) = (context.problem(), guide) else {
            return Ok(());
        };
        let size = instance.vertex_count();
        let tree = shared.tree(shared.heaviest_forest(size, values).into_iter());
        context.spend(5 * values.len() as u64);
        if tree.ends.len() + 1 == size && instance.limit.check(&Shape::new(&tree.ends)).is_ok() {
            repair(instance, &tree, context);
        }
        Ok(())
    }

    fn name(&self) -> &'static str {
        "rounding"
    }
}

pub(super) fn toolkit<'p, 'a>(
    search: &'p Paths<'a>,
) -> Result<Toolkit<'p, Paths<'a>, LpBounder<'p, Paths<'a>>>> {
    let Paths { instance, shared, .. } = search;
    let arcs = shared.edges.iter().enumerate();
    let arcs =
        arcs.flat_map(|(k, &(u, v, _))| [Link::new(u, v, 2 * k), Link::new(v, u, 2 * k + 1)]);
    let bounder = LpBounder::new(search)
        .projected_plugins(&instance.plugins, shared.projection.clone())
        .separator(DirectedCuts::spanning(instance.vertex_count(), shared.root, arcs)?)
        .separator(LongPaths(search));
    let toolkit = Toolkit::new(bounder, PluginBranching(Branching::default()));
    Ok(equip(toolkit.heuristic(Rounding), instance, 0.1))
}
