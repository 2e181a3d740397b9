//! What an ordered spanning tree adds to a result.

use super::check::OrderedTree;
use super::objective::Objective;
use crate::Network;
use crate::solve::description::{Describe, Description, Field, Focus};
use crate::text::Number;

/// A long list of weights shows this many at each end.
const SHOWN_AT_EACH_END: usize = 6;

impl Describe for OrderedTree {
    fn describe(&self, _: &Network, objective: f64) -> Description {
        let mut result =
            Description::of_spanning_tree(&self.edges, &self.edge_indices, Focus::Weights);
        let weights: Vec<f64> = self.edges.iter().map(|edge| edge.weight).collect();
        let (total, minimum) = (Number(self.total_weight), Number(self.minimum_weight));
        let (statistic, price) = (statistic(self, objective), self.price_of_equity());
        let comparison = match price {
            _ if total.0 == minimum.0 => "as light as a minimum spanning tree".into(),
            Some(price) => {
                format!("{:.1}% above a minimum spanning tree's {minimum}", 100.0 * (price - 1.0))
            }
            None => format!("against a minimum spanning tree's {minimum}"),
        };
        result.line("statistic", &statistic);
        result.line("sorted weights", weight_list(&weights));
        result.line("total weight", format!("{total}, {comparison}"));
        result.field("statistic", statistic);
        result.field("total_weight", total);
        result.field("minimum_weight", minimum);
        result.field("price_of_equity", price);
        result.fields.insert("sorted_weights", Field::Numbers(weights));
        result
    }
}

/// What the objective's `value` means.
fn statistic(tree: &OrderedTree, value: f64) -> String {
    let transformed = |weight| tree.transform.and_then(|f| f.apply(weight).ok()).unwrap_or(weight);
    let weights: Vec<f64> = tree.edges.iter().map(|edge| transformed(edge.weight)).collect();
    let (count, shown) = (weights.len(), Number(value));
    let span = |name: &str, skipped: usize| {
        let (low, high) = (Number(weights[skipped]), Number(weights[count - 1 - skipped]));
        format!("{name} {shown}, from {low} to {high}")
    };
    let text = match tree.objective {
        _ if count == 0 => return "the tree has no edge".into(),
        Objective::Sum => format!("the weights sum to {shown}"),
        Objective::Max => format!("the heaviest weight is {shown}"),
        Objective::Centrum(heaviest) => format!("the heaviest {heaviest} sum to {shown}"),
        Objective::Range => span("range", 0),
        Objective::InterquartileRange => span("interquartile range", (count - 1) / 4),
        Objective::MedianDeviation => format!(
            "distances from the median {} sum to {shown}, or {} an edge",
            Number(weights[(count - 1) / 2].midpoint(weights[count / 2])),
            rounded(value / count as f64)
        ),
        Objective::AbsoluteDeviation => format!(
            "differences between weights sum to {shown}, or {} a pair",
            rounded(value / (count * (count - 1) / 2).max(1) as f64)
        ),
        Objective::Coefficients(_) => format!("coefficients times sorted weights sum to {shown}"),
    };
    match tree.transform {
        Some(transform) => format!("{text} (after the transform {transform})"),
        None => text,
    }
}

/// A mean, to four digits.
fn rounded(mean: f64) -> Number {
    Number(format!("{mean:.3e}").parse().unwrap_or(mean))
}

fn weight_list(weights: &[f64]) -> String {
    let join =
        |part: &[f64]| part.iter().map(|&w| Number(w).to_string()).collect::<Vec<_>>().join(", ");
    match weights.len() {
        0 => "none".into(),
        count if count <= 3 * SHOWN_AT_EACH_END => join(weights),
        count => {
            let (first, last) =
                (&weights[..SHOWN_AT_EACH_END], &weights[count - SHOWN_AT_EACH_END..]);
            format!("{}, ..., {}", join(first), join(last))
        }
    }
}
