//! A construction by hierarchical clustering, from the leaves up.
//!
//! Each [stage](super::stages) puts most of its points on its own levels, and hands the others, the
//! *hubs*, to the next. Stars take their hubs from Lloyd's algorithm. Subtrees take the fewest hubs
//! from which all vertices of the minimum spanning tree are within some number of edges.

use super::super::instance::{Instance, Tree};
use super::decoding::{decode, encode};
use super::for_all;
use super::spanning::minimum_tree;
use super::stages::{Stage, Stages};
use crate::graph::{Adjacency, KdTree};

const LLOYD_ITERATIONS: usize = 6;
/// The tree is decoded again these many times, from its highest and its lowest levels in turn.
const RECODINGS: usize = 3;

/// A tree within the limit, given a minimum spanning tree. It may break the rules. None if it is
/// stopped before it has one.
pub(in super::super) fn hierarchy(
    instance: &Instance,
    points: &KdTree,
    minimum: &Tree,
    should_stop: &dyn Fn() -> bool,
) -> Option<Tree> {
    let (weights, limit, size) = (&instance.weights, instance.limit, instance.vertex_count());
    let stages = Stages::new(size, limit.depth());
    let (mut levels, mut left) = (vec![1; size], limit.depth());
    let mut hubs = points.members(0).to_vec();
    while left > 1 && hubs.len() > 2 {
        let own = points.of_subset(&hubs);
        let above = match stages.first(hubs.len(), left) {
            Stage::Stars(count) => {
                hubs.iter().for_each(|&vertex| levels[vertex as usize] = left);
                left -= 1;
                medoids(&own, count, should_stop)?
            }
            Stage::Subtrees(height) => {
                let is_all = hubs.len() == size;
                let tree = if is_all {
                    minimum.clone()
                } else {
                    minimum_tree(weights, &own, should_stop)?
                };
                let forest = Adjacency::new(size, tree.iter().copied());
                let above = cover(&forest, hubs[0] as usize, height);
                left -= height;
                spread(&forest, &above, left, &mut levels);
                above
            }
        };
        hubs = above;
    }
    hubs.iter().for_each(|&vertex| levels[vertex as usize] = 1);
    let count = 1 + usize::from(limit.has_central_edge());
    if hubs.len() < count {
        let nearest = points.nearest(hubs[0] as usize, 1, |_| true, |_| true);
        hubs.push(nearest.first()?.0 as u32);
    }
    let centre = match limit.root() {
        Some(root) => vec![root as u32],
        None => medoids(&points.of_subset(&hubs), count, should_stop)?,
    };
    centre.iter().for_each(|&vertex| levels[vertex as usize] = 0);
    let mut tree = decode(weights, points, &levels, should_stop)?;
    for round in (0..RECODINGS).filter(|_| limit.depth() > 1) {
        let levels = encode(instance, &tree, round % 2 == 0);
        tree = decode(weights, points, &levels, should_stop).unwrap_or(tree);
    }
    Some(tree)
}

/// Lloyd's algorithm, in which each hub moves to the member nearest the mean of its cluster.
fn medoids(points: &KdTree, count: usize, should_stop: &dyn Fn() -> bool) -> Option<Vec<u32>> {
    let members = points.members(0);
    let mut hubs: Vec<u32> =
        (0..count).map(|hub| members[(2 * hub + 1) * members.len() / (2 * count)]).collect();
    for _ in 0..LLOYD_ITERATIONS {
        hubs.sort_unstable();
        let (own, mut clusters) = (points.of_subset(&hubs), vec![Vec::new(); count]);
        for_all(members, should_stop, |vertex| {
            let place = hubs.binary_search(&(vertex as u32)).or_else(|_| {
                let nearest = own.nearest(vertex, 1, |_| true, |_| true);
                hubs.binary_search(&(nearest.first().map_or(vertex, |hub| hub.0) as u32))
            });
            place.into_iter().for_each(|place| clusters[place].push(vertex));
        })?;
        hubs = clusters.iter().map(|cluster| middle(points, cluster) as u32).collect();
    }
    Some(hubs)
}

fn middle(points: &KdTree, cluster: &[usize]) -> usize {
    let mean: [f64; 3] = std::array::from_fn(|axis| {
        cluster.iter().map(|&vertex| points.point(vertex)[axis]).sum::<f64>() / cluster.len() as f64
    });
    let offset = |vertex: usize| -> f64 {
        points.point(vertex).iter().zip(mean).map(|(own, mean)| (own - mean).powi(2)).sum()
    };
    let nearer = |a: usize, b: usize| if offset(b) < offset(a) { b } else { a };
    cluster.iter().copied().fold(cluster[0], nearer)
}

/// The fewest vertices from which all in the tree of `root` are within `radius` edges. From the
/// leaves up, a vertex is taken only when one below it could not wait any longer.
fn cover(forest: &Adjacency, root: usize, radius: usize) -> Vec<u32> {
    // The edges down to the farthest vertex that is not covered, and to the nearest hub.
    let mut farthest = vec![0; forest.vertex_count()];
    let mut nearest = vec![radius + 1; forest.vertex_count()];
    let mut hubs = Vec::new();
    for (vertex, back) in forest.breadth_first(root, |_| true).into_iter().rev() {
        let is_covered = farthest[vertex] + nearest[vertex] <= radius;
        if !is_covered && farthest[vertex] == radius {
            hubs.push(vertex as u32);
            nearest[vertex] = 0;
        } else if !is_covered {
            farthest[back.neighbour] = farthest[back.neighbour].max(farthest[vertex] + 1);
        }
        nearest[back.neighbour] = nearest[back.neighbour].min(nearest[vertex] + 1);
    }
    hubs.extend((farthest[root] + nearest[root] > radius).then_some(root as u32));
    hubs
}

/// Puts the hubs on `level`, and each other vertex one level below its neighbour nearest to a hub.
fn spread(forest: &Adjacency, hubs: &[u32], level: usize, levels: &mut [usize]) {
    let mut is_reached = vec![false; levels.len()];
    let mut order: Vec<usize> = hubs.iter().map(|&hub| hub as usize).collect();
    order.iter().for_each(|&hub| (is_reached[hub], levels[hub]) = (true, level));
    let mut done = 0;
    while let Some(&vertex) = order.get(done) {
        done += 1;
        for next in forest.at(vertex).iter().map(|at| at.neighbour) {
            if !std::mem::replace(&mut is_reached[next], true) {
                levels[next] = levels[vertex] + 1;
                order.push(next);
            }
        }
    }
}
