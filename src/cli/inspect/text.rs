//! The facts about a network as lines for people.

use super::facts::{Facts, Shape, Spread};
use super::trees::TreeCount;
use crate::io::Input;
use crate::text::{Number, readable};

/// These many sizes of components are listed.
const SHOWN: usize = 10;
/// A longer count is shown as a power of ten.
const MOST_DIGITS: usize = 24;

pub(super) fn describe(input: &Input, facts: &Facts) -> String {
    let Facts { vertices, edges, shape, .. } = facts;
    let share = |count: usize| match count {
        0 => "none".to_owned(),
        _ if count == *vertices => "on every vertex".to_owned(),
        _ => format!("on {count} of {vertices} vertices"),
    };
    let axes = match (facts.coordinates, facts.geographic) {
        (0, _) => "",
        (_, true) => "longitude and latitude, ",
        (_, false) => "x and y, ",
    };
    let mut lines = vec![
        ("format", input.format.title().to_owned()),
        ("vertices", vertices.to_string()),
        ("edges", format!("{edges}{}", if facts.complete { " (every pair)" } else { "" })),
        match &facts.weights.fault {
            Some(fault) => ("weights", format!("not usable: {fault}")),
            None => ("weights", facts.weights.source.trim_start_matches("weights ").into()),
        },
    ];
    lines.extend(facts.weights.spread.as_ref().map(|weights| ("", spread(weights))));
    lines.extend([
        ("coordinates", format!("{axes}{}", share(facts.coordinates))),
        ("labels", share(facts.labels)),
        ("degrees", span([shape.min_degree, shape.max_degree])),
        ("components", components(&shape.component_sizes)),
        ("bridges", shape.bridges.to_string()),
        ("cut vertices", shape.cut_vertices.to_string()),
        ("diameter", diameter(shape)),
        ("spanning trees", trees(&shape.trees)),
    ]);
    lines.extend(facts.p.map(|p| ("p", p.to_string())));
    lines.extend(facts.notes.iter().map(|note| ("note", note.clone())));
    let lines = lines.iter().map(|(label, text)| format!("  {label:<16} {text}\n"));
    format!("{}\n{}", readable(&input.name), lines.collect::<String>())
}

fn spread(&Spread { min, mean, max, whole }: &Spread) -> String {
    let mean = Number(format!("{:.5e}", mean.0).parse().unwrap_or(mean.0));
    match whole {
        _ if min.0 == max.0 => format!("all {min}"),
        true => format!("whole numbers from {min} to {max}, mean {mean}"),
        false => format!("{min} to {max}, mean {mean}"),
    }
}

fn span([low, high]: [usize; 2]) -> String {
    if low == high { low.to_string() } else { format!("{low} to {high}") }
}

pub(super) fn components(sizes: &[usize]) -> String {
    let shown: Vec<String> = sizes.iter().take(SHOWN).map(usize::to_string).collect();
    match sizes.len() {
        1 => "1".into(),
        count => {
            format!(
                "{count}, of sizes {}{}",
                shown.join(", "),
                if count > SHOWN { ", ..." } else { "" }
            )
        }
    }
}

fn diameter(shape: &Shape) -> String {
    let bounds = shape.diameter.diameter_bounds;
    let unit = if bounds[1] == 1 { "edge" } else { "edges" };
    let place = if shape.components > 1 { ", in the largest component" } else { "" };
    format!("{} {unit}{place}", span(bounds))
}

fn trees(count: &TreeCount) -> String {
    match (&count.spanning_trees, count.spanning_trees_log10) {
        (Some(digits), _) if digits.len() <= MOST_DIGITS => digits.clone(),
        (_, Some(logarithm)) => {
            // Rounding may carry into the exponent.
            let leading = format!("{:.2e}", 10_f64.powf(logarithm.fract()));
            let carry = f64::from(leading.ends_with("e1"));
            format!("about {}e{}", &leading[..4], logarithm.trunc() + carry)
        }
        _ => "not counted in a network of this size".into(),
    }
}
