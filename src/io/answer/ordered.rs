//! What an ordered spanning tree adds to an answer.

use serde_json::json;

use super::{Answer, Describe, Focus, Number};
use crate::Network;
use crate::problems::ordered::{Objective, OrderedTree};

/// A long list of weights shows this many at each end.
const SHOWN_AT_EACH_END: usize = 6;

impl Describe for OrderedTree {
    fn describe(&self, network: &Network, answer: &mut Answer) {
        answer.set_tree(network, &self.edges);
        answer.overlay.focus = Focus::Weights;
        let weights: Vec<Number> = self.edges.iter().map(|edge| Number(edge.weight)).collect();
        let (total, minimum) = (Number(self.total_weight), Number(self.minimum_weight));
        let statistic = statistic(self, answer.objective.map_or(0.0, |value| value.0));
        let price = self.price_of_equity();
        let details = [
            ("statistic", json!(statistic)),
            ("sorted_weights", json!(weights)),
            ("total_weight", json!(total)),
            ("minimum_weight", json!(minimum)),
            ("price_of_equity", json!(price)),
        ];
        answer.details.extend(details.map(|(field, value)| (field.to_owned(), value)));

        let comparison = match price {
            _ if total.0 == minimum.0 => "as light as a minimum spanning tree".into(),
            Some(price) => {
                format!("{:.1}% above a minimum spanning tree's {minimum}", 100.0 * (price - 1.0))
            }
            None => format!("against a minimum spanning tree's {minimum}"),
        };
        answer.lines.extend([
            ("statistic", statistic),
            ("sorted weights", weight_list(&weights)),
            ("total weight", format!("{total}, {comparison}")),
        ]);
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

fn weight_list(weights: &[Number]) -> String {
    let join = |part: &[Number]| part.iter().map(Number::to_string).collect::<Vec<_>>().join(", ");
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
