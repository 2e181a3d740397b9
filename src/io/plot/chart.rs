//! The bar chart of an ordered tree's weights, the lightest first.

use super::page::{MARGIN, WIDTH, short};
use super::svg::{BLUE, GREY, INK, MUTED, PALETTE, Pen, Svg, VERMILION, text_width};
use crate::Edge;

const HEIGHT: f64 = 140.0;
const FONT: f64 = 12.0;
/// The axis has about these many steps.
const STEPS: f64 = 4.0;
/// Keeps a tree of few edges from getting slabs for bars.
const WIDEST_BAR: f64 = 26.0;

/// Draws below `top`, and returns where the chart ends. The edges are sorted, and at least one.
pub(super) fn draw(edges: &[Edge], top: f64, svg: &mut Svg) -> f64 {
    svg.text([MARGIN, top + 16.0], 14.0, INK, r#"font-weight="bold""#, "Sorted weights");
    let (lightest, heaviest) = (edges[0].weight, edges[edges.len() - 1].weight);
    let ticks = ticks(lightest.min(0.0), heaviest.max(0.0));
    let (low, high) = (ticks[0], ticks[ticks.len() - 1]);
    let floor = top + 34.0 + HEIGHT;
    let y = |weight: f64| floor - HEIGHT * (weight - low) / (high - low);
    let names: Vec<String> = ticks.iter().map(|&tick| short(tick).to_string()).collect();
    let widest = names.iter().map(|name| text_width(name, FONT)).fold(0.0, f64::max);
    let (left, right) = (MARGIN + widest + 8.0, WIDTH - MARGIN);
    svg.lines(Pen::solid(GREY, 0.7), ticks.iter().map(|&tick| [[left, y(tick)], [right, y(tick)]]));
    for (&tick, name) in ticks.iter().zip(&names) {
        svg.text([left - 8.0, y(tick) + 4.0], FONT, MUTED, r#"text-anchor="end""#, name);
    }
    let pitch = (right - left) / edges.len() as f64;
    let width = if pitch < 4.0 { pitch } else { (0.75 * pitch).min(WIDEST_BAR) };
    let x = |rank: usize| left + pitch * (rank as f64 + 0.5);
    let colour = |weight: f64| match weight {
        _ if lightest == heaviest => BLUE,
        _ if weight == heaviest => VERMILION,
        _ if weight == lightest => PALETTE[2],
        _ => BLUE,
    };
    for fill in [BLUE, PALETTE[2], VERMILION] {
        let bars = edges.iter().enumerate().filter(|(_, edge)| colour(edge.weight) == fill);
        let corners = |(rank, edge): (usize, &Edge)| {
            [[x(rank) - width / 2.0, y(0.0)], [x(rank) + width / 2.0, y(edge.weight)]]
        };
        svg.boxes(fill, bars.map(corners));
    }
    let centred = r#"text-anchor="middle""#;
    for rank in [0, edges.len() - 1] {
        svg.text([x(rank), floor + 17.0], FONT, MUTED, centred, &(rank + 1).to_string());
    }
    svg.text([left.midpoint(right), floor + 30.0], FONT, MUTED, centred, "rank in the tree");
    floor + 46.0
}

/// At least two round numbers, evenly spaced, that reach from `low` to `high`.
pub(super) fn ticks(low: f64, high: f64) -> Vec<f64> {
    let rough = Some((high - low) / STEPS).filter(|rough| rough.is_normal()).unwrap_or(1.0);
    let power = 10_f64.powf(rough.log10().floor());
    let factor = [1.0, 2.0, 5.0].into_iter().find(|factor| factor * power >= rough);
    let step = factor.unwrap_or(10.0) * power;
    let first = (low / step).floor() as i32;
    let last = ((high / step).ceil() as i32).max(first + 1);
    (first..=last).map(|tick| f64::from(tick) * step).collect()
}
