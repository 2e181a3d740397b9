//! The nearest of many facilities in a point set, by a k-d tree (Bentley).
//!
//! A solution is checked even after a limit is reached, so the check must be quick. A look at each
//! pair of a point and a facility is not: it takes seconds from a billion pairs on.

use super::point_tree::monotone_axes;
use crate::graph::Links;
use crate::solve::Facility;
use crate::{Metric, Network};

/// With fewer facilities than this, a look at each of them is quicker.
const MIN_FACILITIES: usize = 48;

/// A distance and a facility's index. Of equally near facilities the first counts as the nearest.
type Nearest = (f64, usize);

pub(super) struct FacilityTree<'n> {
    metric: Metric,
    points: &'n [[f64; 3]],
    /// The root of each range is in its middle, with the lower coordinates before it.
    nodes: Vec<Node>,
    /// For each vertex, the first facility that lies at it.
    own: Vec<Option<usize>>,
}

#[derive(Clone, Copy)]
struct Node {
    site: usize,
    index: usize,
    /// The axis along which its subtree is split.
    axis: usize,
    /// The least index in its subtree.
    least_index: usize,
}

impl<'n> FacilityTree<'n> {
    /// None unless the network is a point set and the facilities are many.
    pub(super) fn new(network: &'n Network, facilities: &[Facility]) -> Option<Self> {
        let Links::Points(metric, points) = &network.links else { return None };
        if facilities.len() < MIN_FACILITIES {
            return None;
        }
        let axes = monotone_axes(*metric, points);
        if axes.is_empty() {
            return None;
        }
        let (mut nodes, mut own) = (Vec::new(), vec![None; points.len()]);
        for (index, site) in facilities.iter().map(Facility::nearest_vertex).enumerate() {
            nodes.push(Node { site, index, axis: 0, least_index: index });
            own[site].get_or_insert(index);
        }
        split(&mut nodes, points, axes);
        Some(Self { metric: *metric, points, nodes, own })
    }

    /// The nearest facility to a vertex, given its `distance` to a site.
    pub(super) fn nearest(
        &self,
        vertex: usize,
        distance: &mut impl FnMut(usize) -> f64,
    ) -> Nearest {
        let mut best = self.own[vertex].map_or((f64::INFINITY, usize::MAX), |index| (0.0, index));
        // Under some metrics, two vertices at one place are still 1 apart.
        let point = &self.points[vertex];
        self.search(&self.nodes, point, self.metric.between(point, point), distance, &mut best);
        best
    }

    /// No site of these nodes is nearer to the point than `bound`.
    fn search(
        &self,
        nodes: &[Node],
        point: &[f64; 3],
        bound: f64,
        distance: &mut impl FnMut(usize) -> f64,
        best: &mut Nearest,
    ) {
        let middle = nodes.len() / 2;
        let Some(node) = nodes.get(middle).filter(|node| (bound, node.least_index) < *best) else {
            return;
        };
        let found = (distance(node.site), node.index);
        if found < *best {
            *best = found;
        }
        let mut foot = *point;
        foot[node.axis] = self.points[node.site][node.axis];
        let (below, above) = (&nodes[..middle], &nodes[middle + 1..]);
        let (near, far) =
            if point[node.axis] < foot[node.axis] { (below, above) } else { (above, below) };
        // The GEO formula goes through cosines, so rounding can make it fall by its unit.
        let slack = f64::from(self.metric == Metric::TsplibGeo);
        let to_plane = self.metric.between(point, &foot) - slack;
        self.search(near, point, bound, distance, best);
        self.search(far, point, bound.max(to_plane), distance, best);
    }
}

/// Orders the nodes as a tree that splits each range at its median along the widest axis.
fn split(nodes: &mut [Node], points: &[[f64; 3]], axes: &[usize]) {
    let Some(least_index) = nodes.iter().map(|node| node.index).min() else { return };
    let width = |axis: usize| {
        let coordinates = || nodes.iter().map(|node| points[node.site][axis]);
        coordinates().fold(f64::MIN, f64::max) - coordinates().fold(f64::MAX, f64::min)
    };
    let axis = axes.iter().copied().max_by(|&a, &b| width(a).total_cmp(&width(b))).unwrap_or(0);
    let (below, root, above) = nodes.select_nth_unstable_by(nodes.len() / 2, |a, b| {
        points[a.site][axis].total_cmp(&points[b.site][axis])
    });
    *root = Node { axis, least_index, ..*root };
    split(below, points, axes);
    split(above, points, axes);
}

#[cfg(test)]
pub(super) mod tests {
    use rand::rngs::Xoshiro256PlusPlus;
    use rand::{RngExt, SeedableRng};

    use super::*;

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
    ) -> (Network, Vec<Facility>) {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(lines.into());
        let mut part = || f64::from(random.random_range(0..lines)) / f64::from(lines) - 0.5;
        let points: Vec<_> = (0..count).map(|_| [359.0 * part(), 170.0 * part()]).collect();
        let sites = (0..sites).map(|_| Facility::Vertex(random.random_range(0..count))).collect();
        (Network::from_points(points, metric).unwrap(), sites)
    }

    #[test]
    fn the_tree_finds_the_first_of_the_nearest_facilities_under_every_metric() {
        for (metric, lines) in METRICS.into_iter().flat_map(|own| [(own, 12), (own, 100_000)]) {
            let (network, facilities) = scattered(metric, lines, 400, 150);
            let tree = FacilityTree::new(&network, &facilities).unwrap();
            for vertex in 0..400 {
                let mut distance = |site| network.distance(vertex, site).unwrap();
                let all = facilities.iter().map(|own| distance(own.nearest_vertex())).zip(0..);
                let first = all.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
                assert_eq!(tree.nearest(vertex, &mut distance), first, "{metric:?}");
            }
        }
    }

    #[test]
    fn the_check_of_many_facilities_computes_few_of_their_distances() {
        for (metric, lines) in METRICS.into_iter().flat_map(|own| [(own, 12), (own, 100_000)]) {
            let (network, facilities) = scattered(metric, lines, 20_000, 10_000);
            let (tree, mut computed) = (FacilityTree::new(&network, &facilities).unwrap(), 0);
            for vertex in 0..200 {
                tree.nearest(vertex, &mut |site| {
                    computed += 1;
                    network.distance(vertex, site).unwrap()
                });
            }
            assert!(computed < 200 * facilities.len() / 20, "{metric:?}, {lines}: {computed}");
        }
    }
}
