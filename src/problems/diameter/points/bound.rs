//! A bound for shallow trees, from a chain of dual solutions of facility location.
//!
//! Let `f_1(v)` be at most the distance from the centre to `v`, and let the prices of each further
//! level satisfy
//!
//! ```text
//! f_l(u) + Σ_{v ≠ u} max(0, f_l(v) - d(u, v)) ≤ f_{l-1}(u)   for each vertex u.
//! ```
//!
//! By induction, the part of any tree down to the depth `l` weighs at least the sum of `f_l` over
//! its vertices, as each parent's old price pays for what its children's edges fall short of theirs.
//! If `ρ(u)` is the one price for all that makes the row of `u` tight, as in the algorithm of Mettu
//! and Plaxton, then `f_l(v) = min_u max(ρ(u), d(u, v))` satisfies all rows.
//!
//! An unknown centre lies in some box of the k-d tree, and `f_1` is the distance to that box. The
//! box of the least bound is halved again and again. A central edge has a box for each end.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use ordered_float::OrderedFloat;

use super::super::instance::Limit;
use super::for_all;
use crate::graph::KdTree;
use crate::tolerance::{SAFETY_MARGIN, rounding_error};

/// At a greater depth, the prices have fallen below the edges of the minimum spanning tree.
const MAX_DEPTH: usize = 6;
/// The lists of neighbours hold no more entries than this: 160 MB.
const MAX_LISTED: usize = 20_000_000;
/// Boxes are halved until the prices have taken this many steps for each vertex.
const WORK_PER_VERTEX: u64 = 4000;

struct Prices<'p> {
    points: &'p KdTree<'p>,
    depth: usize,
    count: usize,
    /// For each vertex, its `count` nearest and their distances, rounded down. Here a vertex goes
    /// by its place in the order of the k-d tree.
    neighbours: Vec<(u32, f32)>,
    places: Vec<u32>,
    work: u64,
}

/// A bound on all trees within the limit. It gives up as soon as it cannot pass `known`, and
/// returns what it has when it is stopped.
pub(in super::super) fn level_bound(
    points: &KdTree,
    limit: Limit,
    known: f64,
    should_stop: &dyn Fn() -> bool,
) -> f64 {
    let Some(mut prices) = Prices::new(points, limit.depth(), should_stop) else { return known };
    if let Some(root) = limit.root() {
        let mut first: Vec<f64> = prices.for_each_vertex(|vertex| points.between(root, vertex));
        first[prices.places[root] as usize] = 0.0;
        return prices.total(first).max(known);
    }
    let mut open = BinaryHeap::from([(Reverse(OrderedFloat(0.0_f64)), [0, 0])]);
    while let Some((Reverse(OrderedFloat(least)), boxes)) = open.pop() {
        let is_spent = prices.work > WORK_PER_VERTEX * prices.places.len() as u64;
        let children = halve(points, boxes, limit.has_central_edge());
        if is_spent || children.is_empty() || should_stop() {
            return least.max(known);
        }
        for child in children {
            open.push((Reverse(OrderedFloat(prices.around(child).max(least))), child));
        }
    }
    known
}

/// Pairs of boxes that between them hold all centres of this pair. None if it is not split.
fn halve(points: &KdTree, [a, b]: [usize; 2], has_central_edge: bool) -> Vec<[usize; 2]> {
    let is_first_larger = points.members(a).len() >= points.members(b).len();
    let (larger, other) = if is_first_larger { (a, b) } else { (b, a) };
    match points.halves(larger) {
        None => Vec::new(),
        Some([low, high]) if a != b => vec![[low, other], [high, other]],
        Some([low, high]) if has_central_edge => vec![[low, low], [low, high], [high, high]],
        Some([low, high]) => vec![[low, low], [high, high]],
    }
}

impl<'p> Prices<'p> {
    fn new(points: &'p KdTree<'p>, depth: usize, should_stop: &dyn Fn() -> bool) -> Option<Self> {
        let order = points.members(0);
        let wanted = match depth {
            1 => 0,
            2 => 64,
            3..=MAX_DEPTH => 32,
            _ => return None,
        };
        let count = wanted.min(order.len() - 1).min((MAX_LISTED / order.len()).max(1));
        let mut places = vec![0; order.len()];
        order.iter().zip(0..).for_each(|(&vertex, place)| places[vertex as usize] = place);
        let mut neighbours = Vec::with_capacity(count * order.len());
        for_all(if count > 0 { order } else { &[] }, should_stop, |vertex| {
            let nearest = points.nearest(vertex, count, |_| true, |_| true);
            neighbours.extend(nearest.into_iter().map(|own| (places[own.0], rounded_down(own.1))));
        })?;
        Some(Self { points, depth, count, neighbours, places, work: 0 })
    }

    fn for_each_vertex(&self, value: impl Fn(usize) -> f64) -> Vec<f64> {
        self.points.members(0).iter().map(|&vertex| value(vertex as usize)).collect()
    }

    /// The bound for the centres that have an end in each of these boxes.
    fn around(&mut self, [a, b]: [usize; 2]) -> f64 {
        let points = self.points;
        let mut first = self.for_each_vertex(|v| points.distance(v, a).min(points.distance(v, b)));
        for &vertex in points.members(a).iter().chain(points.members(b)) {
            first[self.places[vertex as usize] as usize] = 0.0;
        }
        self.work += 10 * first.len() as u64;
        self.total(first)
    }

    /// The sum of the last level's prices, given those of the first.
    fn total(&mut self, mut prices: Vec<f64>) -> f64 {
        for _ in 1..self.depth {
            let lists = || self.neighbours.chunks(self.count);
            let radii = lists().zip(&prices).map(|(list, &price)| radius(list, price));
            let (radii, steps): (Vec<f64>, Vec<usize>) = radii.unzip();
            for ((list, price), &own) in lists().zip(&mut prices).zip(&radii) {
                *price = own;
                for &(other, distance) in list {
                    if f64::from(distance) >= *price {
                        break;
                    }
                    *price = price.min(radii[other as usize].max(distance.into()));
                }
            }
            self.work += steps.iter().map(|&own| 20 + 2 * own as u64).sum::<u64>();
        }
        prices.iter().sum::<f64>() * (1.0 - rounding_error(prices.len()))
    }
}

/// The `ρ` with `ρ + Σ max(0, ρ - d) = price`, but no more than the list reaches; and the number of
/// the positive terms.
fn radius(list: &[(u32, f32)], price: f64) -> (f64, usize) {
    let mut sum = price;
    for (within, &(_, distance)) in list.iter().enumerate() {
        if sum <= (within + 1) as f64 * f64::from(distance) {
            return (sum / (within + 1) as f64 * (1.0 - SAFETY_MARGIN), within);
        }
        sum += f64::from(distance);
    }
    (list.last().map_or(0.0, |last| f64::from(last.1) * (1.0 - SAFETY_MARGIN)), list.len())
}

fn rounded_down(distance: f64) -> f32 {
    let near = distance as f32;
    if f64::from(near) > distance { near.next_down() } else { near }
}
