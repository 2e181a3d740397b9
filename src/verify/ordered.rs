//! The objectives of `ordered`, and what its result says of the tree's weights.

use super::checks::{Checked, Passed, Recomputed, require};
use super::claim::{Claim, Parameters};
use super::graph::minimum_spanning_weights;
use crate::Network;
use crate::text::Number;

/// The sentence `statistic` gives its numbers to ten digits, and its means to four.
const DIGITS: f64 = 1e-9;
const DIGITS_OF_MEAN: f64 = 1e-3;

/// The objective's value at a tree with these weights, which are in rising order.
pub(super) fn value(
    network: &Network,
    weights: &[f64],
    claim: &Claim,
    passed: &mut Passed,
) -> Checked<Recomputed> {
    passed.field("sorted_weights", &claim.sorted_weights, |stated| {
        let (listed, count) = (stated.len(), weights.len());
        require!(listed == count, "there are {listed} sorted weights for {count} edges");
        let mut pairs = weights.iter().zip(stated);
        pairs
            .try_for_each(|(&own, &stated)| Recomputed::sum([own]).confirm("sorted weight", stated))
    })?;
    if claim.minimum_weight.is_some() || claim.price_of_equity.is_some() {
        let total = Recomputed::sum(weights.iter().copied());
        let minimum = Recomputed::sum(minimum_spanning_weights(network));
        passed.number("minimum_weight", claim.minimum_weight, || minimum)?;
        passed.field("price_of_equity", &claim.price_of_equity, |&price| {
            // Where weights cancel, the minimum may round to 0, so nothing is divided by it.
            let slack = total.slack + price.abs() * minimum.slack;
            let is_right = Recomputed { slack, ..total }.matches(price * minimum.value);
            let right = Number(total.value / minimum.value);
            require!(is_right, "the price of equity is {right}, not {}", Number(price));
            Ok(())
        })?;
    }
    let sorted = transformed(weights, &claim.parameters)?;
    let (objective, quoted) = objective(&sorted, &claim.parameters)?;
    passed.field("statistic", &claim.statistic, |sentence| {
        // A wrong objective is the plainer fault.
        claim.objective.map(|stated| objective.confirm("objective", stated)).transpose()?;
        confirm_numbers(sentence, &quoted)
    })?;
    Ok(objective)
}

fn transformed(weights: &[f64], given: &Parameters) -> Checked<Vec<f64>> {
    let transform: fn(f64) -> f64 = match given.transform.as_deref() {
        None => |weight| weight,
        Some("square") => |weight| weight * weight,
        Some("sqrt") => f64::sqrt,
        Some("log") => f64::ln,
        Some(other) => return Err(format!("there is no transform {other:?}")),
    };
    let mut sorted: Vec<f64> = weights.iter().copied().map(transform).collect();
    sorted.sort_by(f64::total_cmp);
    Ok(sorted)
}

/// The objective, and the numbers that its sentence quotes. Each statistic is worked out from its
/// meaning, and not from a list of coefficients.
fn objective(sorted: &[f64], given: &Parameters) -> Checked<(Recomputed, Vec<Recomputed>)> {
    let count = sorted.len();
    let exactly = |number: f64| Recomputed::sum([number]);
    let alone = |value: Recomputed| (value, if count == 0 { Vec::new() } else { vec![value] });
    if let Some(coefficients) = &given.coefficients {
        let listed = coefficients.len();
        require!(listed == count, "there are {listed} coefficients for {count} edges");
        return Ok(alone(Recomputed::sum(coefficients.iter().zip(sorted).map(|(c, w)| c * w))));
    }
    let heaviest = |wanted: usize| Recomputed::sum(sorted.iter().rev().take(wanted).copied());
    Ok(match given.objective.as_deref().unwrap_or_default() {
        _ if count == 0 => alone(heaviest(0)),
        "sum" | "median" => alone(heaviest(count)),
        "max" | "center" => alone(heaviest(1)),
        "range" => range(sorted, 0),
        "interquartile-range" => range(sorted, (count - 1) / 4),
        "median-deviation" => {
            let median = sorted[count / 2];
            let value =
                Recomputed::sum(sorted.iter().flat_map(|&w| [w.max(median), -w.min(median)]));
            let middle = Recomputed::sum([sorted[(count - 1) / 2] / 2.0, median / 2.0]);
            (value, vec![middle, value, mean(value, count)])
        }
        "absolute-deviation" => {
            // Each weight is the larger in a pair with those before it, and the smaller with the rest.
            let terms = |i: usize| [i as f64, -((count - 1 - i) as f64)].map(|n| n * sorted[i]);
            let value = Recomputed::sum((0..count).flat_map(terms));
            (value, vec![value, mean(value, (count * (count - 1) / 2).max(1))])
        }
        other => match other.strip_prefix("centrum:").and_then(|wanted| wanted.parse().ok()) {
            Some(wanted) if (1..=count).contains(&wanted) => {
                (heaviest(wanted), vec![exactly(wanted as f64), heaviest(wanted)])
            }
            _ => return Err(format!("{other:?} is no objective for a tree of {count} edges")),
        },
    })
}

fn range(sorted: &[f64], skipped: usize) -> (Recomputed, Vec<Recomputed>) {
    let (low, high) = (sorted[skipped], sorted[sorted.len() - 1 - skipped]);
    let value = Recomputed::sum([high, -low]);
    (value, vec![value, Recomputed::sum([low]), Recomputed::sum([high])])
}

fn mean(total: Recomputed, count: usize) -> Recomputed {
    let value = total.value / count as f64;
    Recomputed { value, slack: total.slack + DIGITS_OF_MEAN * value.abs() }
}

fn confirm_numbers(sentence: &str, right: &[Recomputed]) -> Checked {
    let stated: Vec<f64> =
        sentence.split([' ', ',']).filter_map(|word| word.parse().ok()).collect();
    require!(stated.len() == right.len(), "the statistic is not that of the objective");
    right.iter().zip(stated).try_for_each(|(&Recomputed { value, slack }, stated)| {
        let slack = slack + DIGITS * value.abs();
        Recomputed { value, slack }.confirm("number in the statistic", stated)
    })
}
