//! Achuthan and Caccetta's compact model, corrected.
//!
//! The tree is directed away from its centre, and depth variables `d` rule out cycles and long
//! paths. With `H` the depth limit, these are the Miller-Tucker-Zemlin rows as lifted by Desrochers
//! and Laporte (1991):
//!
//! ```text
//! d_u - d_v + (H + 1) x_uv + (H - 1) x_vu ≤ H.
//! ```
//!
//! Two things differ from the printed model. This one has no sinks, whose arcs charged the
//! objective for every leaf. And an odd diameter has a central edge, where the paper allowed one
//! deepest leaf. An edge is the sum of its columns, and the side constraints are rows over those.

use std::sync::Arc;

use good_lp::{Expression, Variable, constraint, variable};
use spanwright_cuts::Subtours;

use super::heuristics::equip;
use super::instance::{IndexedTree, Instance, Subproblem};
use super::spec::Options;
use super::weights::Link;
use crate::engine::{Limits, Toolkit};
use crate::lp::{Algebra, LpBounder, LpNode, LpProblem, Model, PluginBranching, Projection};
use crate::solve::{Columns, Decision, NodeTranslation, Quantity};
use crate::{Result, Stop};

/// Of the model as algebra and in the LP solver.
pub(super) const BYTES_PER_EDGE: u64 = 8000;

pub(super) type Mtz<'a> = Subproblem<'a, LpNode, Formulation>;

pub(super) struct Formulation {
    pub(super) model: Model,
    /// Each column that stands for an edge, with its ends.
    links: Vec<(usize, usize, usize)>,
    /// The index of each of those edges in the network.
    indices: Vec<usize>,
    pub(super) projection: Arc<Projection>,
    pub(super) columns: Columns,
}

impl Formulation {
    pub(super) fn new(instance: &Instance, limits: &Limits) -> Result<Self, Stop> {
        let (limit, size) = (instance.limit, instance.vertex_count());
        let deepest = limit.depth() as f64;
        let mut algebra = Algebra::default();
        let may_be_central =
            |vertex: usize| f64::from(limit.root().is_none_or(|root| root == vertex));
        let central: Vec<Variable> = (0..size)
            .map(|v| algebra.named("centre", [v], variable().integer().clamp(0, may_be_central(v))))
            .collect();
        let depths: Vec<Variable> =
            (0..size).map(|v| algebra.named("depth", [v], variable().clamp(0, deepest))).collect();
        let (mut entering, mut touching) =
            (vec![Expression::default(); size], vec![Expression::default(); size]);
        let (mut weight, mut links) = (Expression::default(), Vec::new());
        let mut columns = Columns::default();
        let (weights, mut indices) = (&instance.weights, Vec::new());
        // Parallel edges have columns of their own, which their ends alone do not name.
        let has_parallel = !instance.shortcuts.lightest_parallel && !weights.is_complete();
        for (count, (u, Link { neighbour: v, weight: cost, index })) in
            weights.all_links().enumerate()
        {
            if count % 4096 == 0 {
                limits.reached().map_or(Ok(()), Err)?;
            }
            let mut link = |algebra: &mut Algebra, symbol, ends: [usize; 2]| {
                let numbers = ends.into_iter().chain(has_parallel.then_some(index));
                let chosen = algebra.named(symbol, numbers, variable().binary());
                indices.push(index);
                links.push((u, v, algebra.column(chosen)));
                weight.add_mul(cost, chosen);
                chosen
            };
            let (forward, backward) =
                (link(&mut algebra, "x", [u, v]), link(&mut algebra, "x", [v, u]));
            for (tail, head, along, against) in
                [(u, v, forward, backward), (v, u, backward, forward)]
            {
                entering[head] += along;
                let arc = match has_parallel {
                    true => Quantity::ParentEdge { edge: index, child: head },
                    false => Quantity::Parent { parent: tail, child: head },
                };
                columns.indicator(algebra.column(along), arc, 0);
                // Desrochers and Laporte's lifting: an arc puts its head exactly one deeper.
                let step = depths[tail] - depths[head]
                    + (deepest + 1.0) * along
                    + (deepest - 1.0) * against;
                algebra.require(constraint!(step <= deepest));
            }
            if limit.has_central_edge() {
                let is_central = link(&mut algebra, "middle", [u, v]);
                let middle = if has_parallel {
                    Quantity::MiddleEdge(index)
                } else {
                    Quantity::CentralEdge(u, v)
                };
                columns.indicator(algebra.column(is_central), middle, 0);
                touching[u] += is_central;
                touching[v] += is_central;
            }
        }
        for (vertex, (entering, touching)) in entering.into_iter().zip(touching).enumerate() {
            let (is_central, depth) = (central[vertex], depths[vertex]);
            columns.indicator(algebra.column(is_central), Quantity::Central(vertex), 0);
            algebra.set_priority(is_central, 1);
            algebra.require(constraint!(entering + is_central == 1));
            algebra.require(constraint!(depth + is_central >= 1));
            algebra.require(constraint!(depth + deepest * is_central <= deepest));
            if limit.has_central_edge() {
                algebra.require(constraint!(touching == is_central));
            }
        }
        let centre_size = 1.0 + f64::from(limit.has_central_edge());
        algebra.require(constraint!(central.iter().sum::<Expression>() == centre_size));
        let mut model = algebra.minimise(weight);
        let terms = indices.iter().zip(&links).map(|(&index, link)| (index, link.2));
        let projection = Arc::new(Projection::new(weights.edge_count(), terms, []));
        for (vertex, column) in instance.rules.add_to(&mut model, weights.network, &projection) {
            columns.indicator(column, Quantity::Excess(vertex), 0);
        }
        Ok(Self { model, links, indices, projection, columns })
    }
}

impl LpProblem for Mtz<'_> {
    fn model(&self) -> &Model {
        &self.shared.model
    }

    fn decode(&self, values: &[f64]) -> Option<IndexedTree> {
        let Formulation { links, indices, .. } = &self.shared;
        let chosen = links.iter().zip(indices).filter(|(link, _)| values[link.2] > 0.5);
        let (ends, mut indices): (_, Vec<_>) =
            chosen.map(|(&(u, v, _), &index)| ((u, v), index)).unzip();
        indices.retain(|_| self.instance.is_indexed);
        Some(IndexedTree { ends, indices }).filter(|tree| self.instance.evaluate(tree).is_ok())
    }
}

impl NodeTranslation for Mtz<'_> {
    fn premise(&self) -> Vec<Decision> {
        Vec::new()
    }

    fn describe_node(&self, node: &LpNode) -> Vec<Decision> {
        self.shared.columns.describe(node)
    }

    fn read_node(&self, decisions: &[Decision]) -> Option<LpNode> {
        Some(self.shared.columns.read(decisions))
    }
}

pub(super) fn toolkit<'p, 'a>(
    mtz: &'p Mtz<'a>,
    options: &Options,
) -> Result<Toolkit<'p, Mtz<'a>, LpBounder<'p, Mtz<'a>>>> {
    let mut bounder =
        LpBounder::new(mtz).projected_plugins(&mtz.instance.plugins, mtz.shared.projection.clone());
    if options.subtour_cuts.unwrap_or(true) {
        let links =
            mtz.shared.links.iter().map(|&(u, v, column)| spanwright_cuts::Link::new(u, v, column));
        bounder = bounder.separator(Subtours::new(mtz.instance.vertex_count(), links)?);
    }
    let rule = PluginBranching(options.branching.unwrap_or_default());
    Ok(equip(Toolkit::new(bounder, rule), mtz.instance, 0.1))
}
