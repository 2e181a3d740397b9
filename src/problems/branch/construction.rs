//! A first tree, in linear time: a depth-first search that always moves to the neighbour with the
//! fewest unvisited neighbours of its own (Warnsdorff's rule), and so lays long paths.

use super::kernel::{Kernel, Tree};

pub(super) fn first_tree(kernel: &Kernel) -> Tree {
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
    let cheapest = &kernel.cheapest_tree;
    if kernel.evaluate(cheapest).ok() < kernel.evaluate(&tree).ok() {
        cheapest.clone()
    } else {
        tree
    }
}
