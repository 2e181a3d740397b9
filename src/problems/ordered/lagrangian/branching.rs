//! Branching on a count while the envelopes' error is a fair part of the gap, and else on whether
//! a vertex branches or on an edge. The choice goes by the mean of the node's trees.

use super::bounder::Subgradient;
use super::node::{Lagrangian, Node};
use crate::Result;
use crate::engine::{BranchingRule, Children, Context};

/// A count is branched on if the envelopes' error is more than this part of the gap.
const LEAST_ERROR: f64 = 0.1;
/// The edge whose mean is nearest to this is branched on. It is above a half, since the child that
/// has the edge is tried first.
const MOST_DOUBTFUL: f64 = 0.6;

pub(super) struct CountOrEdge;

impl<'a> BranchingRule<Lagrangian<'a>, Subgradient<'a>> for CountOrEdge {
    fn branch(
        &mut self,
        node: &Node,
        bounder: &mut Subgradient<'a>,
        children: &mut Children<Node>,
        context: &mut Context<'_, Lagrangian<'a>>,
    ) -> Result<()> {
        let gap = context.incumbent_value() - bounder.best.bound;
        let pair = on_count(node, bounder, LEAST_ERROR * gap)
            .or_else(|| on_vertex(node, bounder))
            .or_else(|| on_edge(node, bounder));
        pair.into_iter().flatten().for_each(|child| children.push(child));
        Ok(())
    }

    fn name(&self) -> &'static str {
        "count-or-edge"
    }
}

/// Splits the boundary that halves the envelopes' error, unless that is no more than `least_error`.
fn on_count(node: &Node, bounder: &Subgradient<'_>, least_error: f64) -> Option<[Node; 2]> {
    let (Lagrangian { instance, data, .. }, means) = (bounder.dual.problem, &bounder.means.counts);
    let error = |(at, &mean): (usize, &f64)| bounder.dual.envelopes.error(&data.profile, at, mean);
    let errors: Vec<f64> = means.iter().enumerate().map(error).collect();
    let boundary = weighted_median(&errors).filter(|_| errors.iter().sum::<f64>() > least_error)?;
    // The cost is concave at a count where the coefficients rise. Splitting on either side of such
    // a count makes it an end of an envelope, and the side with the steeper step is taken.
    let (lower, upper) =
        (node.counts.lower[boundary] as usize, node.counts.upper[boundary] as usize);
    let steps = &instance.coefficients[lower..upper];
    let kink = weighted_median(&Vec::from_iter(steps.windows(2).map(|own| own[1] - own[0])))?;
    let most = (lower + kink + usize::from(steps[kink].abs() < steps[kink + 1].abs())) as i32;
    let [mut low, mut high] = [node.clone(), node.clone()];
    low.counts.upper[boundary] = most;
    high.counts.lower[boundary] = most + 1;
    Some(if means[boundary] < f64::from(most) + 0.5 { [low, high] } else { [high, low] })
}

/// The first place up to which the positive weights make half of their sum, if there is any.
fn weighted_median(weights: &[f64]) -> Option<usize> {
    let positive = || weights.iter().enumerate().filter(|&(_, &weight)| weight > 0.0);
    let mut rest = positive().map(|(_, weight)| weight).sum::<f64>() / 2.0;
    let is_reached = |&(_, weight): &(usize, &f64)| {
        rest -= weight;
        rest <= 0.0
    };
    positive().find(is_reached).map(|(place, _)| place)
}

/// Decides the vertex that branches most often, if more vertices do so than may.
fn on_vertex(node: &Node, bounder: &Subgradient<'_>) -> Option<[Node; 2]> {
    let degree_rows = &bounder.dual.degree_rows;
    let open =
        || degree_rows.rows.iter().zip(&bounder.means.branching).filter(|own| own.0.slack > 0);
    if open().map(|(_, mean)| mean).sum::<f64>() <= degree_rows.allowance as f64 {
        return None;
    }
    let (row, _) = open().max_by(|a, b| a.1.total_cmp(b.1))?;
    Some([true, false].map(|branches| {
        let mut child = node.clone();
        child.vertices.push((row.vertex, branches));
        child
    }))
}

/// Decides the edge that the trees disagree on most.
fn on_edge(node: &Node, bounder: &Subgradient<'_>) -> Option<[Node; 2]> {
    let means = &bounder.means.edges;
    let doubt = |edge: usize| (means[edge] - MOST_DOUBTFUL).abs();
    let edge = node.open_edges().min_by(|&a, &b| doubt(a).total_cmp(&doubt(b)))?;
    Some([true, false].map(|is_chosen| {
        let mut child = node.clone();
        child.edges[edge] = Some(is_chosen);
        child
    }))
}
