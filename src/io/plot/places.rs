//! Where on the page each vertex goes: by the file's coordinates if most vertices have them, and
//! otherwise by a layout.

use std::collections::{HashMap, VecDeque};

use super::layout;
use super::page::{Point, WIDTH, bounds};
use crate::engine::Limits;
use crate::graph::{Adjacency, Courses};
use crate::solve::description::Description;
use crate::{Metric, Network};

/// Room for the names of the outermost vertices, at the sides and above and below.
const PADDING: Point = [60.0, 26.0];
const TALLEST: f64 = 700.0;
/// Estimates are set off from their neighbours by this share of the map, so that they show.
const NUDGE: f64 = 0.012;
/// Successive multiples of this angle never point the same way.
const GOLDEN_ANGLE: f64 = 2.399_963;

pub(super) struct Places {
    pub(super) points: Vec<Point>,
    /// For each vertex, whether it lacks the coordinates that the others were placed by.
    pub(super) estimated: Vec<bool>,
    /// The points between the ends of each edge that is not straight, from the first end.
    pub(super) bends: HashMap<[usize; 2], Vec<Point>>,
    pub(super) top: f64,
    pub(super) bottom: f64,
}

pub(super) fn find(
    network: &Network,
    description: &Description,
    top: f64,
    limits: &Limits,
) -> Places {
    let count = network.vertex_count();
    let mut given: Vec<_> = (0..count).map(|vertex| network.coordinates(vertex)).collect();
    let (courses, listed) = (Courses::new(network), !network.map().lines.is_empty());
    let edges = network.edges().take_while(|_| listed);
    let mut bends: Vec<_> =
        edges.map(|edge| ([edge.u, edge.v], courses.bends(edge.u, edge.v))).collect();
    given.extend(bends.iter().flat_map(|(_, points)| points).copied().map(Some));
    if network.is_geographic() || has_lengths_on_globe(network) {
        project(&mut given);
    }
    let between = given.split_off(count).into_iter().flatten();
    let mut estimated: Vec<bool> = given.iter().map(Option::is_none).collect();
    let known = given.iter().flatten().count();
    let is_spread = bounds(given.iter().flatten()).1.iter().any(|size| size.is_normal());
    let mut points = if 2 * known >= count && is_spread {
        complete(network, given).into_iter().chain(between).collect()
    } else {
        bends.clear();
        estimated.fill(false);
        layout::arrange(network, description, limits)
    };
    let (low, size) = bounds(&points);
    let room = [WIDTH - 2.0 * PADDING[0], TALLEST];
    let shrink = (size[0] / room[0]).max(size[1] / room[1]).max(f64::MIN_POSITIVE);
    let (left, height) = ((WIDTH - size[0] / shrink) / 2.0, size[1] / shrink);
    for [x, y] in &mut points {
        *x = left + (*x - low[0]) / shrink;
        *y = top + PADDING[1] + height - (*y - low[1]) / shrink;
    }
    let between = points.split_off(count);
    let all = bends.iter_mut().flat_map(|(_, points)| points);
    all.zip(between).for_each(|(point, placed)| *point = placed);
    let bends = bends.into_iter().filter(|(_, points)| !points.is_empty()).collect();
    Places { points, estimated, bends, top, bottom: top + height + 2.0 * PADDING[1] }
}

/// Whether plain `x` and `y` are degrees after all, since the edges are as long in kilometres as
/// that would make them.
fn has_lengths_on_globe(network: &Network) -> bool {
    let on_globe = |vertex| {
        let [x, y] = network.coordinates(vertex)?;
        Metric::GreatCircle.prepare([x, y, 0.0]).ok()
    };
    network.edge_count() > 0
        && network.edges().all(|edge| {
            on_globe(edge.u).zip(on_globe(edge.v)).is_some_and(|(from, to)| {
                (Metric::GreatCircle.between(&from, &to) - edge.weight).abs() < 0.05 * edge.weight
            })
        })
}

/// The equirectangular projection that is true at the middle latitude. The globe is cut open at
/// the widest gap between longitudes, so that a network round the Pacific stays in one piece.
fn project(points: &mut [Option<Point>]) {
    let mut longitudes: Vec<f64> =
        points.iter().flatten().map(|p| p[0].rem_euclid(360.0)).collect();
    longitudes.sort_by(f64::total_cmp);
    longitudes.extend(longitudes.first().map(|first| first + 360.0));
    let widest = longitudes.windows(2).max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])));
    let Some(cut) = widest.map(|gap| gap[0].midpoint(gap[1])) else { return };
    let (low, size) = bounds(points.iter().flatten());
    let squeeze = (low[1] + size[1] / 2.0).to_radians().cos();
    for [x, _] in points.iter_mut().flatten() {
        *x = (*x - cut).rem_euclid(360.0) * squeeze;
    }
}

/// Puts vertices without coordinates near their neighbours, working outward. Those that no path
/// leads to go in rows below the map.
fn complete(network: &Network, mut points: Vec<Option<Point>>) -> Vec<Point> {
    let (low, size) = bounds(points.iter().flatten());
    let nudge = NUDGE * size[0].max(size[1]);
    if points.contains(&None) && !network.is_complete() {
        let ends: Vec<_> = network.edges().map(|edge| (edge.u, edge.v)).collect();
        let graph = Adjacency::new(points.len(), ends.iter().copied());
        let mut queue: VecDeque<_> = (0..points.len()).filter(|&v| points[v].is_some()).collect();
        while let Some(placed) = queue.pop_front() {
            for vertex in graph.at(placed).iter().map(|link| link.neighbour) {
                if points[vertex].is_some() {
                    continue;
                }
                let near: Vec<Point> =
                    graph.at(vertex).iter().filter_map(|link| points[link.neighbour]).collect();
                let mean =
                    |axis: usize| near.iter().map(|p| p[axis]).sum::<f64>() / near.len() as f64;
                let (sine, cosine) = (GOLDEN_ANGLE * vertex as f64).sin_cos();
                points[vertex] = Some([mean(0) + nudge * cosine, mean(1) + nudge * sine]);
                queue.push_back(vertex);
            }
        }
    }
    let (pitch, mut strays) = (4.0 * nudge, 0_usize);
    let in_a_row = (size[0] / pitch) as usize + 1;
    let mut next_stray = || {
        let (column, row) = (strays % in_a_row, strays / in_a_row + 1);
        strays += 1;
        [low[0] + pitch * column as f64, low[1] - pitch * row as f64]
    };
    points.into_iter().map(|point| point.unwrap_or_else(&mut next_stray)).collect()
}
