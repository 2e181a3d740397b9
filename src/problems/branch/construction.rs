//! A first tree, in linear time: a depth-first search that always moves to the neighbour with the
//! fewest unvisited neighbours of its own (Warnsdorff's rule), and so lays long paths. Under
//! side constraints, edge exchanges then repair it.

use super::kernel::{Kernel, Tree};
use crate::engine::Limits;
use crate::solve::Repair;

/// The repair may take these many steps for each edge, and some hundredths of a second in all.
const REPAIR_STEPS_PER_EDGE: u64 = 200;
const MAX_REPAIR_STEPS: u64 = 5_000_000;

/// None if it does not come to meet the side constraints.
pub(super) fn first_tree(kernel: &Kernel, limits: &Limits) -> Option<Tree> {
    let tree = long_paths(kernel);
    let Some(restrictions) = &kernel.restrictions else {
        let cheapest = &kernel.cheapest_tree;
        let is_dearer = kernel.evaluate(cheapest).ok() < kernel.evaluate(&tree).ok();
        return Some(if is_dearer { cheapest.clone() } else { tree });
    };
    let edges: Vec<usize> = (0..kernel.links.len()).collect();
    let steps = MAX_REPAIR_STEPS.min(REPAIR_STEPS_PER_EDGE * edges.len() as u64);
    Repair::new(
        restrictions,
        |edge| restrictions.ends[edge],
        &kernel.anchored_tree(tree.into_iter()),
    )
    .run(&edges, steps, 0, || limits.reached().is_some())
}

/// The tree of the depth-first search, whatever the side constraints.
pub(super) fn long_paths(kernel: &Kernel) -> Tree {
    let graph = &kernel.graph;
    let mut exits: Vec<usize> =
        (0..kernel.vertex_count()).map(|vertex| graph.degree(vertex)).collect();
    let mut is_visited = vec![false; exits.len()];
    let mut tree = Vec::with_capacity(exits.len());
    // The vertices on the way back to the start, each with the edges that it has yet to try.
    let mut path = Vec::new();
    let mut arrival = (0..exits.len()).min_by_key(|&vertex| exits[vertex]);
    while let Some(vertex) = arrival {
        is_visited[vertex] = true;
        graph.at(vertex).iter().for_each(|at| exits[at.neighbour] -= 1);
        path.push(graph.at(vertex).iter());
        let onward = graph.at(vertex).iter().filter(|at| !is_visited[at.neighbour]);
        let mut step = onward.min_by_key(|at| exits[at.neighbour]);
        while step.is_none()
            && let Some(untried) = path.last_mut()
        {
            step = untried.find(|at| !is_visited[at.neighbour]);
            if step.is_none() {
                path.pop();
            }
        }
        tree.extend(step.map(|at| at.edge));
        arrival = step.map(|at| at.neighbour);
    }
    tree
}
