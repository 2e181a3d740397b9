//! Each point's nearest facility, by the filtering algorithm of Kanungo et al. (2002).
//!
//! On the way down a k-d tree of the points, each node keeps only the facilities that may be the
//! nearest to one of its points. A solution is checked even after a limit is reached, so this must
//! be quick.

use super::point_tree::PointTree;

/// A distance and a facility's index. Of equally near facilities the first counts as the nearest.
type Nearest = (f64, usize);

/// Calls `improve` for each vertex to which one of the new `sites` may be nearer than the earlier
/// facilities, in the order of the sites. It returns the vertex's distance to its nearest one.
/// `farthest` has for each node a bound on those distances, and is kept up.
pub(super) fn add_facilities(
    tree: &PointTree,
    sites: impl Iterator<Item = usize>,
    farthest: &mut [f64],
    improve: &mut impl FnMut(u32, Nearest) -> f64,
) {
    let mut candidates: Vec<(usize, usize)> = sites.enumerate().collect();
    if tree.largest_distance(0, 0).is_finite() {
        return filter(tree, (0, 0), &mut candidates, farthest, improve);
    }
    // Without bounds from above, only the earlier facilities rule one out.
    for candidate in candidates {
        filter(tree, (0, 0), &mut vec![candidate], farthest, improve);
    }
}

/// The candidates of the node's parent are those from `start` on, each an index and a site.
fn filter(
    tree: &PointTree,
    (node, start): (usize, usize),
    candidates: &mut Vec<(usize, usize)>,
    farthest: &mut [f64],
    improve: &mut impl FnMut(u32, Nearest) -> f64,
) {
    let end = candidates.len();
    let mut worst = (f64::INFINITY, usize::MAX);
    // A single candidate has no rival.
    if end - start > 1 {
        for &(index, site) in &candidates[start..] {
            let largest = tree.largest_distance(node, site);
            if largest < worst.0 {
                worst = (largest, index);
            }
        }
    }
    for at in start..end {
        let (index, site) = candidates[at];
        let least = tree.least_distance(node, site);
        if least < farthest[node] && (least, index) <= worst {
            candidates.push((index, site));
        }
    }
    if candidates.len() == end {
        return;
    }
    if let Some(second) = tree.nodes[node].second_child {
        filter(tree, (node + 1, end), candidates, farthest, improve);
        filter(tree, (second, end), candidates, farthest, improve);
        farthest[node] = farthest[node + 1].max(farthest[second]);
    } else {
        for &(index, site) in &candidates[end..] {
            let nearest = tree.distances(node, site).map(|own| improve(own.0, (own.1, index)));
            farthest[node] = nearest.fold(0.0, f64::max);
        }
    }
    candidates.truncate(end);
}

#[cfg(test)]
mod tests {
    use super::super::point_tree::tests::{METRICS, scattered};
    use super::*;

    #[test]
    fn each_point_finds_the_first_of_its_nearest_facilities_among_few_that_it_looks_at() {
        for (metric, lines) in METRICS.into_iter().flat_map(|own| [(own, 12), (own, 100_000)]) {
            let (network, sites) = scattered(metric, lines, 1000, 200);
            let tree = PointTree::new(&network, 0..1000).unwrap();
            let mut farthest = vec![f64::INFINITY; tree.nodes.len()];
            let (mut nearest, mut looks) = ([(f64::MAX, 0); 1000], 0);
            for range in [0..90, 90..91, 91..92, 92..200] {
                let new = sites[range.clone()].iter().copied();
                add_facilities(&tree, new, &mut farthest, &mut |vertex, (distance, index)| {
                    let own = &mut nearest[vertex as usize];
                    if distance < own.0 {
                        *own = (distance, range.start + index);
                    }
                    looks += 1;
                    own.0
                });
            }
            for (vertex, found) in nearest.into_iter().enumerate() {
                let all =
                    sites.iter().map(|&site| network.distance(site, vertex).unwrap()).zip(0..);
                assert_eq!(Some(found), all.min_by(|a, b| a.0.total_cmp(&b.0)), "{metric:?}");
            }
            assert!(looks < 1000 * 200 / 2, "{metric:?}, {lines}: {looks}");
        }
    }
}
