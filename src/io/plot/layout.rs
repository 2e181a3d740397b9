//! A layout for a network without coordinates, which makes distances on the page match distances
//! along the edges.
//!
//! It lowers the stress by moving one pair at a time, in random order and by shrinking steps (Zheng,
//! Pawar and Goodman). In a large component a vertex is paired only with those nearest to it and
//! with a few pivots that stand for the rest, so the work is linear.

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::page::{Point, bounds};
use crate::engine::Limits;
use crate::graph::{CsrGraph, PathSearch, components};
use crate::solve::description::{Description, Focus};
use crate::{Edge, Network};

/// About these many pairs with pivots are used, which takes a fraction of a second.
const PAIRS: usize = 500_000;
const FEWEST_PIVOTS: usize = 12;
const NEAREST: usize = 12;
const SWEEPS: i32 = 30;
/// The share of its error by which the last sweep moves a pair at distance 1.
const LAST_STEP: f64 = 0.05;
/// No planar network has more edges a vertex.
const MOST_EDGES_A_VERTEX: usize = 3;
/// Edges that are drawn to scale keep between these multiples of the mean, so that no two ends
/// merge and no one edge takes the page.
const LONGEST: f64 = 2.5;
const SHORTEST: f64 = 0.6;
/// Searching on from a vertex of higher degree for each of its neighbours takes too long.
const HUB_DEGREE: usize = 1000;
/// The nearest neighbours of these many vertices are found between two looks at the limits.
const POLL_VERTICES: usize = 4096;

/// The first vertex is moved towards its right distance from the second.
struct Pair {
    ends: [u32; 2],
    distance: f32,
    weight: f32,
}

/// A component whose stress cannot be minimised within the limits gets a [`rough`] layout.
pub(super) fn arrange(network: &Network, description: &Description, limits: &Limits) -> Vec<Point> {
    let count = network.vertex_count();
    let edges = springs(network, description);
    let (graph, mut search) = (CsrGraph::new(count, &edges), PathSearch::new(count));
    let mut random = ChaCha8Rng::seed_from_u64(0);
    let mut points: Vec<Point> = (0..count).map(|_| [random.random(), random.random()]).collect();
    let parts = components(count, edges.iter().map(|edge| (edge.u, edge.v)));
    for part in &parts {
        let pivots = (PAIRS / count).max(FEWEST_PIVOTS);
        let bytes = part.len() * (pivots.min(part.len()) + NEAREST) * size_of::<Pair>();
        let is_relaxed = limits.has_room_for(bytes as u64)
            && pairs(part, pivots, &graph, &mut search, limits)
                .is_some_and(|mut pairs| relax(&mut pairs, &mut points, &mut random, limits));
        if !is_relaxed {
            rough(part, &graph, &mut search, &mut points);
        }
        turn_level(part, &mut points);
    }
    pack(&parts, &mut points);
    points
}

/// The edges that shape the picture, weighted by the lengths that they should have.
fn springs(network: &Network, description: &Description) -> Vec<Edge> {
    let tree = &description.edges;
    let mut edges = tree.clone();
    let is_table = network.table().is_some();
    let is_whole = !network.is_complete() && !is_table && (tree.is_empty() || is_flat(network));
    if is_whole {
        edges.extend(network.edges());
    }
    let mean = tree.iter().map(|edge| edge.weight).sum::<f64>() / tree.len() as f64;
    for edge in &mut edges {
        edge.weight = match &description.focus {
            Focus::Service(service) if mean.is_normal() => {
                let [from, to] = [edge.u, edge.v].map(|end| service.assignments[end]);
                let is_inner = from.zip(to).is_some_and(|(from, to)| from.facility == to.facility);
                // A tree alone has the room to set its service areas apart.
                if is_inner || is_whole || is_table {
                    (edge.weight / mean).clamp(SHORTEST, LONGEST)
                } else {
                    LONGEST
                }
            }
            _ => 1.0,
        };
    }
    edges
}

/// Whether a network has room in the plane, where `n` vertices lie about `√n` steps across. Any
/// other would be a tangle, and its tree is laid out in its place.
fn is_flat(network: &Network) -> bool {
    let count = network.vertex_count();
    if network.edge_count() > MOST_EDGES_A_VERTEX * count {
        return false;
    }
    let steps: Vec<Edge> = network.edges().map(|edge| Edge { weight: 1.0, ..edge }).collect();
    let (graph, mut search) = (CsrGraph::new(count, &steps), PathSearch::new(count));
    let mut farthest = |source| {
        search.clear();
        search.start_at(source, 0.0, 0);
        std::iter::from_fn(|| search.settle(&graph, f64::INFINITY)).last().unwrap_or_default()
    };
    let (end, _) = farthest(0);
    farthest(end).1.powi(2) >= count as f64
}

/// If there are pivots enough, every vertex is one and the stress is exact. None if a limit is
/// reached.
fn pairs(
    part: &[usize],
    pivots: usize,
    graph: &CsrGraph,
    search: &mut PathSearch,
    limits: &Limits,
) -> Option<Vec<Pair>> {
    let mut pairs = Vec::new();
    let mut pair_with = |source: usize, most: usize, share: f64, search: &mut PathSearch| {
        search.clear();
        search.start_at(source, 0.0, 0);
        let reached = std::iter::from_fn(|| search.settle(graph, f64::INFINITY));
        pairs.extend(reached.skip(1).take(most).map(|(vertex, distance)| Pair {
            ends:
                if most == NEAREST { [source, vertex] } else { [vertex, source] }.map(|v| v as u32),
            distance: distance as f32,
            // A pivot stands for its whole region only as seen from afar.
            weight: (share.min(distance * distance).max(1.0) / (distance * distance)) as f32,
        }));
    };
    let pivots = pivots.min(part.len());
    let (mut gaps, mut next) = (vec![f64::INFINITY; part.len()], 0);
    for _ in 0..pivots {
        if limits.reached().is_some() {
            return None;
        }
        pair_with(part[next], usize::MAX, part.len() as f64 / pivots as f64, search);
        for (gap, &vertex) in gaps.iter_mut().zip(part) {
            *gap = gap.min(search.labels()[vertex].distance);
        }
        next = position_of_largest(gaps.iter().copied());
    }
    if pivots < part.len() {
        let is_by_hub =
            |v: usize| graph.at(v).iter().any(|r| graph.at(r.to as usize).len() > HUB_DEGREE);
        for vertices in part.chunks(POLL_VERTICES) {
            if limits.reached().is_some() {
                return None;
            }
            for &vertex in vertices.iter().filter(|&&vertex| !is_by_hub(vertex)) {
                pair_with(vertex, NEAREST, 1.0, search);
            }
        }
    }
    Some(pairs)
}

/// False if a limit is reached before the last sweep.
fn relax(
    pairs: &mut [Pair],
    points: &mut [Point],
    random: &mut ChaCha8Rng,
    limits: &Limits,
) -> bool {
    let first_step = pairs.iter().map(|pair| 1.0 / f64::from(pair.weight)).fold(1.0, f64::max);
    for sweep in 0..SWEEPS {
        if limits.reached().is_some() {
            return false;
        }
        let step =
            first_step * (LAST_STEP / first_step).powf(f64::from(sweep) / f64::from(SWEEPS - 1));
        if sweep % 5 == 0 {
            pairs.shuffle(random);
        }
        for &Pair { ends, distance, weight } in pairs.iter() {
            let [moved, fixed] = ends.map(|end| end as usize);
            let [dx, dy] = [0, 1].map(|axis| points[moved][axis] - points[fixed][axis]);
            let length = (dx * dx + dy * dy).sqrt().max(1e-9);
            let pull = (step * f64::from(weight)).min(1.0) * (1.0 - f64::from(distance) / length);
            points[moved] = [points[moved][0] - pull * dx, points[moved][1] - pull * dy];
        }
    }
    true
}

/// A layout from four searches. Each coordinate is the difference of the distances from a pivot and
/// from the vertex farthest from it. The second pivot is the farthest from the first two.
fn rough(part: &[usize], graph: &CsrGraph, search: &mut PathSearch, points: &mut [Point]) {
    let mut distances_from = |pivot: usize| -> Vec<f64> {
        search.clear();
        search.start_at(part[pivot], 0.0, 0);
        while search.settle(graph, f64::INFINITY).is_some() {}
        part.iter().map(|&vertex| search.labels()[vertex].distance).collect()
    };
    let mut pivot = 0;
    for axis in [0, 1] {
        let near = distances_from(pivot);
        let far = distances_from(position_of_largest(near.iter().copied()));
        for (index, &vertex) in part.iter().enumerate() {
            points[vertex][axis] = (near[index] - far[index]) / 2.0;
        }
        pivot = position_of_largest(near.iter().zip(&far).map(|(near, far)| near.min(*far)));
    }
}

fn position_of_largest(values: impl Iterator<Item = f64>) -> usize {
    values.enumerate().max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(position, _)| position)
}

/// Turns a component so that its long axis lies across the page.
fn turn_level(part: &[usize], points: &mut [Point]) {
    let mean =
        [0, 1].map(|axis| part.iter().map(|&v| points[v][axis]).sum::<f64>() / part.len() as f64);
    let (mut skew, mut excess) = (0.0, 0.0);
    for &vertex in part {
        let [x, y] = [0, 1].map(|axis| points[vertex][axis] - mean[axis]);
        (skew, excess) = (skew + 2.0 * x * y, excess + x * x - y * y);
    }
    let (sine, cosine) = (f64::atan2(skew, excess) / 2.0).sin_cos();
    for &vertex in part {
        let [x, y] = points[vertex];
        points[vertex] = [x * cosine + y * sine, y * cosine - x * sine];
    }
}

/// Sets the components side by side in rows, the largest first.
fn pack(parts: &[Vec<usize>], points: &mut [Point]) {
    const GAP: f64 = 1.5;
    let boxes: Vec<_> = parts.iter().map(|part| bounds(part.iter().map(|&v| &points[v]))).collect();
    let area: f64 = boxes.iter().map(|(_, size)| (size[0] + GAP) * (size[1] + GAP)).sum();
    let width = boxes.iter().fold(1.2 * area.sqrt(), |width, (_, size)| width.max(size[0]));
    let (mut left, mut top, mut row_height) = (0.0, 0.0, 0.0_f64);
    for (part, (low, size)) in parts.iter().zip(boxes) {
        if left + size[0] > width {
            (left, top, row_height) = (0.0, top - row_height - GAP, 0.0);
        }
        for &vertex in part {
            let [x, y] = points[vertex];
            points[vertex] = [left + x - low[0], top - (y - low[1])];
        }
        (left, row_height) = (left + size[0] + GAP, row_height.max(size[1]));
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;
    use crate::Settings;

    #[test]
    fn at_a_limit_a_grid_gets_the_rough_layout_which_still_tells_its_vertices_apart() {
        let side = 6;
        let across = (0..side * side).filter(|v| v % side > 0).map(|v| (v - 1, v, 1.0));
        let down = (side..side * side).map(|v| (v - side, v, 1.0));
        let grid = Network::new(side * side, across.chain(down)).unwrap();
        let arranged =
            |settings| arrange(&grid, &Description::default(), &Limits::start(&settings));
        let late = arranged(Settings { time_limit: Some(Duration::ZERO), ..Settings::default() });
        assert_eq!(late, arranged(Settings { memory_limit: Some(1), ..Settings::default() }));
        assert_ne!(late, arranged(Settings::default()));
        for (u, v) in crate::graph::pairs(side * side) {
            assert!((late[u][0] - late[v][0]).hypot(late[u][1] - late[v][1]) > 0.4);
        }
    }
}
