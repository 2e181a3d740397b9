//! A k-d tree (Bentley) by which a pass over a point set skips nearly all pairs.
//!
//! From a vertex to the points of a box, a reduced cost is at least the distance to the box, plus
//! the vertex's price and the least price in the box, less the greatest bottleneck.

use std::ops::Range;

use super::super::bottleneck::Bottlenecks;
use crate::graph::Links;
use crate::{Metric, Network};

/// A box of this many points is not split.
const LEAF_SIZE: usize = 8;

pub(super) struct Boxes<'a> {
    metric: Metric,
    points: &'a [[f64; 3]],
    /// The vertices, with those of each box side by side.
    pub(super) order: Vec<u32>,
    /// Each comes before its halves, and the first half follows at once.
    cells: Vec<Cell>,
}

struct Cell {
    corners: [[f64; 3]; 2],
    members: Range<usize>,
    second_half: Option<usize>,
}

/// What the vertices of a box have under some prices and a forest.
#[derive(Clone, Copy)]
pub(super) struct Summary {
    least_price: f64,
    first_place: u32,
    last_place: u32,
}

impl<'a> Boxes<'a> {
    /// None unless the network is a point set whose distances rise with each coordinate's gap.
    pub(super) fn new(network: &'a Network) -> Option<Self> {
        let Links::Points(metric, points) = &network.links else { return None };
        if matches!(metric, Metric::TsplibGeo | Metric::TsplibXray1 | Metric::TsplibXray2) {
            return None;
        }
        let order = (0..points.len() as u32).collect();
        let mut boxes = Self { metric: *metric, points, order, cells: Vec::new() };
        boxes.split(0..points.len());
        Some(boxes)
    }

    /// Adds the box of these members, and its halves along the widest axis.
    fn split(&mut self, members: Range<usize>) {
        let (points, own) = (self.points, &mut self.order[members.clone()]);
        let (mut low, mut high) = ([f64::INFINITY; 3], [f64::NEG_INFINITY; 3]);
        for point in own.iter().map(|&vertex| points[vertex as usize]) {
            low = std::array::from_fn(|axis| low[axis].min(point[axis]));
            high = std::array::from_fn(|axis| high[axis].max(point[axis]));
        }
        let cell = self.cells.len();
        self.cells.push(Cell { corners: [low, high], members: members.clone(), second_half: None });
        if own.len() > LEAF_SIZE {
            let width = |axis: &usize| high[*axis] - low[*axis];
            let axis = (0..3).max_by(|a, b| width(a).total_cmp(&width(b))).unwrap_or(0);
            let (half, along) = (own.len() / 2, |&vertex: &u32| points[vertex as usize][axis]);
            own.select_nth_unstable_by(half, |a, b| along(a).total_cmp(&along(b)));
            self.split(members.start..members.start + half);
            self.cells[cell].second_half = Some(self.cells.len());
            self.split(members.start + half..members.end);
        }
    }

    pub(super) fn summaries(&self, prices: &[f64], bottlenecks: &Bottlenecks) -> Vec<Summary> {
        let empty = Summary { least_price: f64::INFINITY, first_place: u32::MAX, last_place: 0 };
        let of_vertex = |&vertex: &u32| {
            let place = bottlenecks.place(vertex as usize);
            Summary { least_price: prices[vertex as usize], first_place: place, last_place: place }
        };
        let mut all = vec![empty; self.cells.len()];
        for (at, cell) in self.cells.iter().enumerate().rev() {
            all[at] = match cell.second_half {
                Some(second) => all[at + 1].with(all[second]),
                None => self.members(cell).iter().map(of_vertex).fold(empty, Summary::with),
            };
        }
        all
    }

    /// Shows `visit` each vertex to which the reduced cost from `vertex` may be below `limit`,
    /// near ones first. The limit may fall meanwhile.
    pub(super) fn search(
        &self,
        (vertex, price): (usize, f64),
        (summaries, bottlenecks): (&[Summary], &Bottlenecks),
        limit: &std::cell::Cell<f64>,
        mut visit: impl FnMut(usize),
    ) {
        let (point, place) = (&self.points[vertex], bottlenecks.place(vertex));
        let mut stack = vec![(0, self.distance(point, 0))];
        while let Some((at, distance)) = stack.pop() {
            let Summary { least_price, first_place, last_place } = summaries[at];
            let bottleneck = bottlenecks.within(first_place.min(place), last_place.max(place));
            // Rounding is monotone, and an edge's reduced cost is summed in the same order.
            if distance + (price + least_price) - bottleneck >= limit.get() {
                continue;
            }
            let Some(second) = self.cells[at].second_half else {
                let members = self.members(&self.cells[at]).iter().map(|&other| other as usize);
                members.filter(|&other| other != vertex).for_each(&mut visit);
                continue;
            };
            let [a, b] = [at + 1, second].map(|half| (half, self.distance(point, half)));
            stack.extend(if a.1 <= b.1 { [b, a] } else { [a, b] });
        }
    }

    fn members(&self, cell: &Cell) -> &[u32] {
        &self.order[cell.members.clone()]
    }

    fn distance(&self, point: &[f64; 3], cell: usize) -> f64 {
        let [low, high] = &self.cells[cell].corners;
        let nearest = std::array::from_fn(|axis| point[axis].max(low[axis]).min(high[axis]));
        self.metric.between(point, &nearest)
    }
}

impl Summary {
    fn with(self, other: Self) -> Self {
        Self {
            least_price: self.least_price.min(other.least_price),
            first_place: self.first_place.min(other.first_place),
            last_place: self.last_place.max(other.last_place),
        }
    }
}
