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
//! deepest leaf.

use good_lp::{Expression, Variable, constraint, variable};
use spanwright_cuts::{Link, Subtours};

use super::annealing::{Annealing, Construction};
use super::instance::{Instance, Subproblem, Tree};
use super::problem::BoundedDiameter;
use crate::engine::{Limits, Toolkit};
use crate::lp::{Algebra, LpBounder, LpNode, LpProblem, Model};
use crate::solve::{Columns, Decision, NodeTranslation, Quantity};
use crate::{Result, Stop};

/// Of the model as algebra and in the LP solver.
pub(super) const BYTES_PER_EDGE: u64 = 8000;

pub(super) type Mtz<'a> = Subproblem<'a, LpNode, Formulation>;

pub(super) struct Formulation {
    pub(super) model: Model,
    /// Each column that stands for an edge, with its ends.
    links: Vec<(usize, usize, usize)>,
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
        for (index, (u, v, cost)) in instance.weights.edges().enumerate() {
            if index % 4096 == 0 {
                limits.reached().map_or(Ok(()), Err)?;
            }
            let mut link = |algebra: &mut Algebra, symbol, ends: [usize; 2]| {
                let chosen = algebra.named(symbol, ends, variable().binary());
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
                columns.indicator(
                    algebra.column(along),
                    Quantity::Parent { parent: tail, child: head },
                    0,
                );
                // Desrochers and Laporte's lifting: an arc puts its head exactly one deeper.
                let step = depths[tail] - depths[head]
                    + (deepest + 1.0) * along
                    + (deepest - 1.0) * against;
                algebra.require(constraint!(step <= deepest));
            }
            if limit.has_central_edge() {
                let is_central = link(&mut algebra, "middle", [u, v]);
                columns.indicator(algebra.column(is_central), Quantity::CentralEdge(u, v), 0);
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
        Ok(Self { model: algebra.minimise(weight), links, columns })
    }
}

impl LpProblem for Mtz<'_> {
    fn model(&self) -> &Model {
        &self.shared.model
    }

    fn decode(&self, values: &[f64]) -> Option<Tree> {
        let chosen = self.shared.links.iter().filter(|link| values[link.2] > 0.5);
        Some(chosen.map(|&(u, v, _)| (u, v)).collect())
            .filter(|tree: &Tree| self.instance.evaluate(tree).is_ok())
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
    problem: &BoundedDiameter,
) -> Result<Toolkit<'p, Mtz<'a>, LpBounder<'p, Mtz<'a>>>> {
    let mut bounder = LpBounder::new(mtz);
    if problem.options.subtour_cuts.unwrap_or(true) {
        let links = mtz.shared.links.iter().map(|&(u, v, column)| Link::new(u, v, column));
        bounder = bounder.separator(Subtours::new(mtz.instance.vertex_count(), links)?);
    }
    Ok(Toolkit::new(bounder, problem.options.branching.unwrap_or_default())
        .heuristic(Construction(mtz.instance))
        .heuristic(Annealing::new(mtz.instance, 0.1)))
}
