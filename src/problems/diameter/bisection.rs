//! A construction for a large complete graph under degree limits, by recursive bisection.
//!
//! A vertex splits the vertices below it into clusters of equal size, as few as the depth limit
//! allows, and the nearest vertex of each becomes its child. It reads `O(n log n)` weights.

use super::instance::{Instance, Tree};

/// A smaller tree is rebuilt by the annealing in no time, whatever it starts from.
const MIN_VERTICES: usize = 200;

/// A tree within the limit around the root, or else around `first`. It may break the rules. None
/// if the construction does not suit the instance, or meets a forbidden edge.
pub(super) fn bisect(instance: &Instance, first: usize) -> Option<Tree> {
    let (size, limit) = (instance.vertex_count(), instance.limit);
    if size < MIN_VERTICES
        || !instance.weights.is_complete()
        || instance.rules.degree_limits.is_empty()
    {
        return None;
    }
    let first = limit.root().unwrap_or(first);
    let mut others: Vec<usize> = (0..size).filter(|&vertex| vertex != first).collect();
    let (mut tree, depth) = (Tree::new(), limit.depth());
    if limit.has_central_edge() {
        let (own, rest) = split(instance, &mut others, (size - 1) / 2);
        hang_cluster(instance, first, rest, depth, &mut tree);
        hang_below(instance, first, 1, own, depth, &mut tree);
    } else {
        hang_below(instance, first, 0, &mut others, depth, &mut tree);
    }
    instance.weigh(&tree).is_finite().then_some(tree)
}

/// Hangs the members within `depth` edges of `parent`, which has `degree` edges so far.
fn hang_below(
    instance: &Instance,
    parent: usize,
    degree: usize,
    mut members: &mut [usize],
    depth: usize,
    tree: &mut Tree,
) {
    let count = members.len();
    // With `k` children each, `k + k² + …` vertices fit below. A central vertex takes one more.
    let fits = |&k: &usize| {
        let levels = std::iter::successors(Some(k), |level| Some(level.saturating_mul(k)));
        levels.take(depth.min(64)).fold(0, usize::saturating_add) >= count
    };
    let wanted = (2..count).find(fits).unwrap_or(count) + usize::from(degree == 0);
    let room = instance.rules.degree_limit(parent).saturating_sub(degree).max(2);
    let children = if depth > 1 { wanted.min(room).min(count) } else { count };
    for left in (1..=children).rev() {
        let share = members.len() / left;
        let (cluster, rest) = match depth > 1 && left > 1 {
            true => split(instance, members, share),
            false => members.split_at_mut(share),
        };
        hang_cluster(instance, parent, cluster, depth - 1, tree);
        members = rest;
    }
}

/// The cluster's nearest vertex that can have two children joins `parent`, with the rest below it.
fn hang_cluster(
    instance: &Instance,
    parent: usize,
    cluster: &mut [usize],
    depth: usize,
    tree: &mut Tree,
) {
    let key = |place: usize| {
        let vertex = cluster[place];
        (3 - instance.rules.degree_limit(vertex).min(3), instance.weights.between(parent, vertex))
    };
    let keys = (0..cluster.len()).map(|place| (key(place), place));
    let best = keys.min_by(|(a, _), (b, _)| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let Some((_, place)) = best else { return };
    cluster.swap(0, place);
    tree.push((parent, cluster[0]));
    hang_below(instance, cluster[0], 1, &mut cluster[1..], depth, tree);
}

/// The `count` members that lean most to one of two distant ones, and the rest.
fn split<'m>(
    instance: &Instance,
    members: &'m mut [usize],
    count: usize,
) -> (&'m mut [usize], &'m mut [usize]) {
    let weight = |u: usize, v: usize| if u == v { 0.0 } else { instance.weights.between(u, v) };
    let farthest = |from: usize| {
        let weights = members.iter().map(|&vertex| (weight(from, vertex), vertex));
        weights.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(from, |own| own.1)
    };
    let first = farthest(members[0]);
    let second = farthest(first);
    let lean = |v: usize| weight(first, v).powi(2) - weight(second, v).powi(2);
    members.select_nth_unstable_by(count, |&a, &b| lean(a).total_cmp(&lean(b)));
    members.split_at_mut(count)
}
