//! The names of vertices, each on the side where it covers least. One with no room is left out.

use std::ops::Range;

use super::page::{Point, WIDTH};
use super::scene::Scene;
use super::svg::{INK, WHITE, text_width};
use crate::graph::VertexKind;
use crate::text::readable;

/// Up to these many vertices all get names. In a larger network only those picked out do, and only
/// if they are no more than this.
const MOST_NAMES: usize = 60;
const MOST_LETTERS: usize = 24;
const FONT: f64 = 11.5;

/// Where a name may go, as seen from its vertex, the best first.
const SIDES: [Point; 8] =
    [[1., 0.], [-1., 0.], [0., -1.], [0., 1.], [1., -1.], [-1., -1.], [1., 1.], [-1., 1.]];

/// A centre, and half of the width and the height.
type Area = (Point, Point);

pub(super) fn draw(scene: &mut Scene, rows: Range<f64>) {
    let (network, points) = (scene.network, scene.points);
    let is_small = points.len() <= MOST_NAMES;
    let mut named =
        if scene.stressed.len() <= MOST_NAMES { scene.stressed.clone() } else { vec![] };
    let mut taken: Vec<Area> = scene.obstacles.iter().map(|&(at, r)| (at, [r, r])).collect();
    if is_small {
        named.extend((0..points.len()).filter(|&at| network.kind(at) != VertexKind::Access));
        taken.extend(points.iter().map(|&point| (point, [scene.unit; 2])));
    }
    let mut done = vec![false; points.len()];
    for vertex in named {
        if std::mem::replace(&mut done[vertex], true) {
            continue;
        }
        let name = shortened(network.label(vertex).or(network.id(vertex)).unwrap_or_default());
        let (point, half) = (points[vertex], [text_width(&name, FONT) / 2.0, FONT / 2.0]);
        let marks = scene.obstacles.iter().filter(|&&(at, _)| at == point);
        let gap = marks.fold(scene.unit, |gap, &(_, radius)| gap.max(radius)) + 3.5;
        let area = |side: Point| {
            let gap = if side.contains(&0.0) { gap } else { 0.8 * gap };
            ([0, 1].map(|axis| point[axis] + side[axis] * (gap + half[axis])), half)
        };
        let is_free = |area: &Area| {
            let ([x, y], _) = *area;
            (half[0]..WIDTH - half[0]).contains(&x)
                && rows.contains(&y)
                && !taken.iter().any(|other| overlap(area, other))
        };
        let crossings = |area: &Area| {
            scene.solution.iter().filter(|edge| crosses(scene.line(edge), area)).count()
        };
        let Some(area) = SIDES.map(area).into_iter().filter(is_free).min_by_key(crossings) else {
            continue;
        };
        taken.push(area);
        let at = [area.0[0], area.0[1] + 0.35 * FONT];
        // A white copy beneath keeps lines from running through the letters.
        let halo = r#"text-anchor="middle" stroke="white" stroke-width="3" aria-hidden="true""#;
        scene.svg.text(at, FONT, WHITE, halo, &name);
        scene.svg.text(at, FONT, INK, r#"text-anchor="middle""#, &name);
    }
}

fn shortened(name: &str) -> String {
    match name.char_indices().nth(MOST_LETTERS) {
        Some((end, _)) => readable(&name[..end]) + "…",
        None => readable(name),
    }
}

fn overlap((a, a_half): &Area, (b, b_half): &Area) -> bool {
    (0..2).all(|axis| (a[axis] - b[axis]).abs() < a_half[axis] + b_half[axis])
}

/// A segment meets an area unless an axis or the segment's own normal separates them.
fn crosses([from, to]: [Point; 2], area: &Area) -> bool {
    let middle = [0, 1].map(|axis| from[axis].midpoint(to[axis]));
    let [dx, dy] = [0, 1].map(|axis| (to[axis] - from[axis]) / 2.0);
    let ([x, y], [wide, high]) = *area;
    overlap(&(middle, [dx.abs(), dy.abs()]), area)
        && (dx * (y - middle[1]) - dy * (x - middle[0])).abs() <= wide * dy.abs() + high * dx.abs()
}
