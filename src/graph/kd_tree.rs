//! A k-d tree (Bentley) of boxes, by which a search over a point set skips nearly all pairs.

use std::cell::Cell;
use std::ops::Range;

use super::metric::Metric;
use super::network::{Links, Network};

/// A box of this many points is not split.
const LEAF_SIZE: usize = 8;

/// Its boxes are numbered from 0, which holds all its vertices.
pub(crate) struct KdTree<'a> {
    metric: Metric,
    points: &'a [[f64; 3]],
    /// The vertices, with those of each box side by side.
    order: Vec<u32>,
    /// Each comes before its halves, and the first half follows at once.
    boxes: Vec<BoundingBox>,
}

struct BoundingBox {
    corners: [[f64; 3]; 2],
    members: Range<usize>,
    second_half: Option<usize>,
}

impl<'a> KdTree<'a> {
    /// None unless the network is a point set whose distances rise with each coordinate's gap.
    pub(crate) fn new(network: &'a Network) -> Option<Self> {
        let Links::Points(metric, points) = &network.links else { return None };
        if matches!(metric, Metric::TsplibGeo | Metric::TsplibXray1 | Metric::TsplibXray2) {
            return None;
        }
        Some(Self::build(*metric, points, (0..points.len() as u32).collect()))
    }

    /// The tree of some of the same points, of which there must be one.
    pub(crate) fn of_subset(&self, vertices: &[u32]) -> Self {
        Self::build(self.metric, self.points, vertices.to_vec())
    }

    fn build(metric: Metric, points: &'a [[f64; 3]], order: Vec<u32>) -> Self {
        let mut tree = Self { metric, points, order, boxes: Vec::new() };
        tree.split(0..tree.order.len());
        tree
    }

    /// Adds the box of these members, and its halves along the widest axis.
    fn split(&mut self, members: Range<usize>) {
        let (points, own) = (self.points, &mut self.order[members.clone()]);
        let (mut low, mut high) = ([f64::INFINITY; 3], [f64::NEG_INFINITY; 3]);
        for point in own.iter().map(|&vertex| points[vertex as usize]) {
            low = std::array::from_fn(|axis| low[axis].min(point[axis]));
            high = std::array::from_fn(|axis| high[axis].max(point[axis]));
        }
        let number = self.boxes.len();
        let corners = [low, high];
        self.boxes.push(BoundingBox { corners, members: members.clone(), second_half: None });
        if own.len() > LEAF_SIZE {
            let width = |axis: &usize| high[*axis] - low[*axis];
            let axis = (0..3).max_by(|a, b| width(a).total_cmp(&width(b))).unwrap_or(0);
            let (half, along) = (own.len() / 2, |&vertex: &u32| points[vertex as usize][axis]);
            own.select_nth_unstable_by(half, |a, b| along(a).total_cmp(&along(b)));
            self.split(members.start..members.start + half);
            self.boxes[number].second_half = Some(self.boxes.len());
            self.split(members.start + half..members.end);
        }
    }

    /// The vertices of a box. Those that are near in this order are mostly near in space.
    #[inline]
    pub(crate) fn members(&self, number: usize) -> &[u32] {
        &self.order[self.boxes[number].members.clone()]
    }

    #[inline]
    pub(crate) fn halves(&self, number: usize) -> Option<[usize; 2]> {
        self.boxes[number].second_half.map(|second| [number + 1, second])
    }

    #[inline]
    pub(crate) fn point(&self, vertex: usize) -> &[f64; 3] {
        &self.points[vertex]
    }

    #[inline]
    pub(crate) fn between(&self, u: usize, v: usize) -> f64 {
        self.metric.between(&self.points[u], &self.points[v])
    }

    /// No other vertex of the box is nearer to this one.
    #[inline]
    pub(crate) fn distance(&self, vertex: usize, number: usize) -> f64 {
        let (point, [low, high]) = (&self.points[vertex], &self.boxes[number].corners);
        let nearest = std::array::from_fn(|axis| point[axis].max(low[axis]).min(high[axis]));
        self.metric.between(point, &nearest)
    }

    /// No two of its vertices are farther apart.
    pub(crate) fn diagonal(&self) -> f64 {
        let [low, high] = &self.boxes[0].corners;
        self.metric.between(low, high)
    }

    /// For each box, what `combine` makes of the values of its vertices.
    pub(crate) fn summaries<S: Copy>(
        &self,
        of_vertex: impl Fn(usize) -> S,
        combine: impl Fn(S, S) -> S,
    ) -> Vec<S> {
        let first = |number| of_vertex(self.members(number)[0] as usize);
        let mut all: Vec<S> = (0..self.boxes.len()).map(first).collect();
        for number in (0..all.len()).rev() {
            let rest = self.members(number)[1..].iter().map(|&vertex| of_vertex(vertex as usize));
            all[number] = match self.halves(number) {
                Some([first, second]) => combine(all[first], all[second]),
                None => rest.fold(all[number], &combine),
            };
        }
        all
    }

    /// Shows `visit` the other vertices, near ones first. It passes over each box that is not
    /// wanted, given its number and its distance.
    pub(crate) fn search(
        &self,
        vertex: usize,
        is_wanted: impl Fn(usize, f64) -> bool,
        mut visit: impl FnMut(usize),
    ) {
        self.search_box(vertex, (0, self.distance(vertex, 0)), &is_wanted, &mut visit);
    }

    fn search_box(
        &self,
        vertex: usize,
        (number, distance): (usize, f64),
        is_wanted: &impl Fn(usize, f64) -> bool,
        visit: &mut impl FnMut(usize),
    ) {
        if !is_wanted(number, distance) {
            return;
        }
        let Some(halves) = self.halves(number) else {
            let members = self.members(number).iter().map(|&other| other as usize);
            return members.filter(|&other| other != vertex).for_each(visit);
        };
        let [a, b] = halves.map(|half| (half, self.distance(vertex, half)));
        for half in if a.1 <= b.1 { [a, b] } else { [b, a] } {
            self.search_box(vertex, half, is_wanted, visit);
        }
    }

    /// The `count` nearest other vertices that are wanted, with their distances, by rising
    /// distance. A box that holds a wanted vertex must be wanted.
    pub(crate) fn nearest(
        &self,
        vertex: usize,
        count: usize,
        is_box_wanted: impl Fn(usize) -> bool,
        is_wanted: impl Fn(usize) -> bool,
    ) -> Vec<(usize, f64)> {
        let mut found = Vec::<(usize, f64)>::with_capacity(count + 1);
        let limit = Cell::new(f64::INFINITY);
        let is_near = |number, distance| distance < limit.get() && is_box_wanted(number);
        self.search(vertex, is_near, |other| {
            let distance = self.between(vertex, other);
            if distance < limit.get() && is_wanted(other) {
                found.insert(found.partition_point(|own| own.1 <= distance), (other, distance));
                found.truncate(count);
                limit.set(found.get(count - 1).map_or(f64::INFINITY, |last| last.1));
            }
        });
        found
    }
}
