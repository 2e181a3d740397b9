//! A k-d tree over the vertices of a point set (Bentley, 1975), for searches around a vertex.
//!
//! Each node has the bounding box of its points. The distance to the box's nearest point bounds
//! that to all of them, as no metric falls when a gap along one of its monotone axes grows.

use std::f64::consts::FRAC_PI_2;
use std::ops::Range;

use crate::graph::Links;
use crate::{Metric, Network};

/// The points of a leaf. Every leaf but the last is full.
pub(super) const LEAF_SIZE: usize = 16;

pub(super) struct PointTree {
    pub(super) metric: Metric,
    is_monotone: [bool; 3],
    all_points: Vec<[f64; 3]>,
    /// In the order of the leaves, so that those of a node follow each other.
    pub(super) members: Vec<Member>,
    /// The root is the first, and a node's first child follows it.
    pub(super) nodes: Vec<Node>,
}

#[derive(Clone, Copy)]
pub(super) struct Member {
    pub(super) point: [f64; 3],
    pub(super) vertex: u32,
}

pub(super) struct Node {
    pub(super) low: [f64; 3],
    pub(super) high: [f64; 3],
    pub(super) members: Range<usize>,
    /// None at a leaf.
    pub(super) second_child: Option<usize>,
}

/// For each axis, whether the gap between two points along it alone bounds their distance from below.
fn monotone_axes(metric: Metric, points: &[[f64; 3]]) -> [bool; 3] {
    match metric {
        Metric::TsplibGeo if points.iter().any(|point| point[1].abs() > FRAC_PI_2) => [false; 3],
        Metric::TsplibGeo => [false, true, false],
        Metric::TsplibXray1 | Metric::TsplibXray2 => [false, true, true],
        _ => [true; 3],
    }
}

impl PointTree {
    /// None unless the network is a point set.
    pub(super) fn new(
        network: &Network,
        vertices: impl IntoIterator<Item = usize>,
    ) -> Option<Self> {
        let Links::Points(metric, points) = &network.links else { return None };
        let member = |vertex: usize| Member { point: points[vertex], vertex: vertex as u32 };
        let mut tree = Self {
            metric: *metric,
            is_monotone: monotone_axes(*metric, points),
            all_points: points.clone(),
            members: vertices.into_iter().map(member).collect(),
            nodes: Vec::new(),
        };
        tree.split(0..tree.members.len());
        Some(tree)
    }

    /// Adds the subtree of these members, which is split along the widest axis.
    fn split(&mut self, range: Range<usize>) {
        let members = &mut self.members[range.clone()];
        let first = members.first().map_or([0.0; 3], |member| member.point);
        let (mut low, mut high) = (first, first);
        for Member { point, .. } in &*members {
            low = std::array::from_fn(|axis| point[axis].min(low[axis]));
            high = std::array::from_fn(|axis| point[axis].max(high[axis]));
        }
        let node = self.nodes.len();
        self.nodes.push(Node { low, high, members: range.clone(), second_child: None });
        if members.len() <= LEAF_SIZE {
            return;
        }
        let width = |axis: usize| high[axis] - low[axis];
        let widest = (0..3)
            .filter(|&axis| self.is_monotone[axis])
            .max_by(|&a, &b| width(a).total_cmp(&width(b)));
        let axis = widest.unwrap_or(0);
        let half = members.len().div_ceil(2 * LEAF_SIZE) * LEAF_SIZE;
        members.select_nth_unstable_by(half, |a, b| a.point[axis].total_cmp(&b.point[axis]));
        self.split(range.start..range.start + half);
        self.nodes[node].second_child = Some(self.nodes.len());
        self.split(range.start + half..range.end);
    }

    #[inline]
    pub(super) fn point(&self, vertex: usize) -> &[f64; 3] {
        &self.all_points[vertex]
    }

    /// No member of the node is nearer to a vertex than this.
    #[inline]
    pub(super) fn least_distance(&self, node: usize, vertex: usize) -> f64 {
        let (Node { low, high, .. }, point) = (&self.nodes[node], self.point(vertex));
        let (mut foot, mut is_inside) = (*point, true);
        for axis in (0..3).filter(|&axis| self.is_monotone[axis]) {
            let above = if point[axis] < low[axis] { low[axis] } else { point[axis] };
            foot[axis] = if above > high[axis] { high[axis] } else { above };
            is_inside &= foot[axis] == point[axis];
        }
        // Under some metrics, only a vertex itself is less than 1 from its place.
        if is_inside {
            return 0.0;
        }
        // The GEO formula goes through cosines, so rounding can make it fall by its unit.
        self.metric.between(point, &foot) - f64::from(self.metric == Metric::TsplibGeo)
    }

    /// No member of the node is farther from a vertex than this.
    #[inline]
    pub(super) fn largest_distance(&self, node: usize, vertex: usize) -> f64 {
        let (Node { low, high, .. }, point) = (&self.nodes[node], self.point(vertex));
        if !self.is_monotone[0] {
            return f64::INFINITY;
        }
        let mut corner = *high;
        for axis in 0..3 {
            if point[axis] - low[axis] > high[axis] - point[axis] {
                corner[axis] = low[axis];
            }
        }
        self.metric.between(point, &corner)
    }

    /// The members of a node, each with its distance from a vertex.
    #[inline]
    pub(super) fn distances(&self, node: usize, vertex: usize) -> impl Iterator<Item = (u32, f64)> {
        let point = self.point(vertex);
        self.members[self.nodes[node].members.clone()].iter().map(move |member| {
            let is_itself = member.vertex as usize == vertex;
            (member.vertex, if is_itself { 0.0 } else { self.metric.between(point, &member.point) })
        })
    }

    /// Up to `count` members that are `wanted` and within `limit` of a vertex, in no order. They
    /// are the nearest ones, and among equals those of the least numbers.
    pub(super) fn around(
        &self,
        origin: usize,
        (mut limit, count): (f64, usize),
        wanted: impl Fn(usize) -> bool,
    ) -> Vec<(u32, f64)> {
        let (mut near, mut stack) = (Vec::new(), vec![(0, 0.0)]);
        let mut next_cut = count;
        while let Some((node, least)) = stack.pop() {
            if least > limit {
                continue;
            }
            if let Some(second) = self.nodes[node].second_child {
                let [a, b] = [node + 1, second].map(|own| (own, self.least_distance(own, origin)));
                stack.extend(if a.1 <= b.1 { [b, a] } else { [a, b] });
                continue;
            }
            let found = self.distances(node, origin);
            near.extend(found.filter(|own| own.1 <= limit && wanted(own.0 as usize)));
            if near.len() > next_cut {
                limit = keep_nearest(&mut near, count);
                next_cut = count + count / 2;
            }
        }
        if near.len() > count {
            keep_nearest(&mut near, count);
        }
        near
    }
}

/// Keeps the first `count` of more entries, and returns the distance of the next.
pub(super) fn keep_nearest(near: &mut Vec<(u32, f64)>, count: usize) -> f64 {
    let (_, &mut (_, next), _) = near.select_nth_unstable_by_key(count, nearest_first);
    near.truncate(count);
    next
}

/// The key that sorts by distance, and then by vertex.
pub(super) fn nearest_first(&(vertex, distance): &(u32, f64)) -> u128 {
    u128::from(distance.to_bits()) << 32 | u128::from(vertex)
}

#[cfg(test)]
pub(super) mod tests {
    use rand::RngExt;

    use super::*;
    use crate::graph::testing::seeded;

    pub(in super::super) const METRICS: [Metric; 12] = {
        use Metric::*;
        [
            Euclidean,
            Rounded,
            Floor,
            Ceiling,
            GreatCircle,
            Unit,
            TsplibManhattan,
            TsplibMaximum,
            TsplibAtt,
            TsplibGeo,
            TsplibXray1,
            TsplibXray2,
        ]
    };

    /// Points on a grid of this many lines each way, so that a coarse one has many ties.
    pub(in super::super) fn scattered(
        metric: Metric,
        lines: u32,
        count: usize,
        sites: usize,
    ) -> (Network, Vec<usize>) {
        let mut random = seeded(lines.into());
        let mut part = || f64::from(random.random_range(0..lines)) / f64::from(lines) - 0.5;
        let points: Vec<_> = (0..count).map(|_| [359.0 * part(), 170.0 * part()]).collect();
        let sites = (0..sites).map(|_| random.random_range(0..count)).collect();
        (Network::from_points(points, metric).unwrap(), sites)
    }

    #[test]
    fn the_tree_finds_the_nearest_wanted_vertices_under_every_metric() {
        for (metric, lines) in METRICS.into_iter().flat_map(|own| [(own, 12), (own, 100_000)]) {
            let (network, _) = scattered(metric, lines, 300, 0);
            let tree = PointTree::new(&network, 0..300).unwrap();
            for origin in 0..300 {
                let entry = |vertex| (vertex as u32, network.distance(origin, vertex).unwrap());
                let mut all: Vec<_> = (0..300).filter(|v| v % 3 > 0).map(entry).collect();
                all.sort_unstable_by_key(nearest_first);
                let (limit, count) = (all[origin % 50].1, origin % 41);
                all.retain(|own| own.1 <= limit);
                all.truncate(count);
                let mut found = tree.around(origin, (limit, count), |vertex| vertex % 3 > 0);
                found.sort_unstable_by_key(nearest_first);
                assert_eq!(found, all, "{metric:?}");
            }
        }
    }
}
