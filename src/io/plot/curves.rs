//! Step curves on a pair of axes: a search's bounds over time, and a batch's performance profile.

use super::chart::ticks;
use super::legend::legend;
use super::page::{HEADER, MARGIN, Point, WIDTH, short};
use super::svg::{GREY, INK, MUTED, PALETTE, Pen, Svg, Symbol, text_width};

const HEIGHT: f64 = 340.0;
const FONT: f64 = 12.0;

/// A value that holds from each point until the next.
pub(crate) struct Curve {
    pub(crate) name: String,
    pub(crate) points: Vec<Point>,
}

/// The places of the marks, which span the axis, and their names.
struct Axis {
    title: &'static str,
    marks: Vec<(f64, String)>,
}

pub(crate) fn bounds_over_time(problem: &str, curves: &[Curve]) -> String {
    let all =
        |side: usize| curves.iter().flat_map(|curve| &curve.points).map(move |point| point[side]);
    let range = |side| [f64::min, f64::max].map(|pick| all(side).reduce(pick).unwrap_or(0.0));
    let axis = |title, low, high| Axis {
        title,
        marks: ticks(low, high).into_iter().map(|tick| (tick, short(tick).to_string())).collect(),
    };
    let ([_, end], [low, high]) = (range(0), range(1));
    let axes = [axis("seconds", 0.0, end), axis("objective", low, high)];
    draw(&format!("{problem}: bound and best solution"), curves, &axes, end)
}

/// Each curve has the percentage of the runs that took at most each factor of the fastest time.
pub(crate) fn performance_profile(curves: &[Curve]) -> String {
    let logarithmic = |curve: &Curve| Curve {
        name: curve.name.clone(),
        points: curve.points.iter().map(|&[x, y]| [x.log2(), y]).collect(),
    };
    let curves: Vec<Curve> = curves.iter().map(logarithmic).collect();
    let widest =
        curves.iter().flat_map(|curve| &curve.points).map(|point| point[0]).fold(0.0, f64::max);
    let end = (widest + 0.1).ceil().min(40.0);
    let factors =
        (0..=end as u32).map(|power| (f64::from(power), (1_u64 << power).to_string())).collect();
    let percentages =
        (0..=5).map(|step| (f64::from(20 * step), format!("{}%", 20 * step))).collect();
    let axes = [
        Axis { title: "time, as a multiple of the fastest setting's", marks: factors },
        Axis { title: "runs proven", marks: percentages },
    ];
    draw("Performance profile", &curves, &axes, end)
}

/// The curves run on to `end`.
fn draw(title: &str, curves: &[Curve], [across, upward]: &[Axis; 2], end: f64) -> String {
    let mut svg = Svg::default();
    svg.text([MARGIN, 36.0], 19.0, INK, r#"font-weight="bold""#, title);
    svg.text([MARGIN, HEADER - 12.0], FONT, MUTED, "", upward.title);
    let widest = upward.marks.iter().map(|(_, name)| text_width(name, FONT)).fold(0.0, f64::max);
    let (left, right, floor) = (MARGIN + widest + 8.0, WIDTH - MARGIN, HEADER + HEIGHT);
    let x = |value: f64| left + (right - left) * across.share(value);
    let y = |value: f64| floor - HEIGHT * upward.share(value);
    for (value, name) in &upward.marks {
        svg.lines(Pen::solid(GREY, 0.7), [[[left, y(*value)], [right, y(*value)]]]);
        svg.text([left - 8.0, y(*value) + 4.0], FONT, MUTED, r#"text-anchor="end""#, name);
    }
    let centred = r#"text-anchor="middle""#;
    for (value, name) in &across.marks {
        svg.lines(Pen::solid(GREY, 0.7), [[[x(*value), floor], [x(*value), floor + 4.0]]]);
        svg.text([x(*value), floor + 18.0], FONT, MUTED, centred, name);
    }
    svg.text([left.midpoint(right), floor + 36.0], FONT, MUTED, centred, across.title);
    let mut entries = Vec::new();
    for (index, curve) in curves.iter().enumerate() {
        // When the colours run out, they come round again wider and paler.
        let lap = (index / PALETTE.len()) as f64;
        let pen = Pen {
            colour: PALETTE[index % PALETTE.len()],
            width: 2.0 + 3.5 * lap,
            opacity: 1.0 / (1.0 + 1.5 * lap),
            is_dashed: false,
        };
        let mut points = curve.points.clone();
        points.sort_by(|a, b| a[0].total_cmp(&b[0]));
        points.extend(points.last().map(|last| [end, last[1]]));
        let step = |pair: &[Point]| {
            let [from, to] = [pair[0], pair[1]].map(|[time, value]| [x(time), y(value)]);
            [[from, [to[0], from[1]]], [[to[0], from[1]], to]]
        };
        svg.lines(pen, points.windows(2).flat_map(step));
        entries.push((Symbol::Line(pen), curve.name.clone()));
    }
    let bottom = legend(entries, floor + 44.0, &mut svg);
    svg.finish(title, [WIDTH, bottom])
}

impl Axis {
    fn share(&self, value: f64) -> f64 {
        let (low, high) = (self.marks[0].0, self.marks[self.marks.len() - 1].0);
        (value - low) / (high - low)
    }
}
