//! Blocks, or biconnected components: the classes of edges that lie on common cycles. A bridge is a
//! block of its own.
//!
//! This is Hopcroft and Tarjan's depth-first search, with an explicit stack.

use super::adjacency::{Adjacency, Incidence};

pub(crate) struct Blocks {
    /// For each edge, the number of its block.
    pub(crate) of_edge: Vec<usize>,
    /// For each block, its number of edges.
    pub(crate) sizes: Vec<usize>,
    /// For each vertex, the number of blocks that meet there.
    pub(crate) count_at: Vec<usize>,
}

struct Visit {
    vertex: usize,
    /// The edge by which the search came.
    entry: Option<usize>,
    edges_seen: usize,
}

impl Blocks {
    pub(crate) fn new(graph: &Adjacency) -> Self {
        let vertex_count = graph.vertex_count();
        let (of_edge, count_at) = (vec![0; graph.edge_count()], vec![0; vertex_count]);
        let mut blocks = Self { of_edge, sizes: Vec::new(), count_at };
        // The depth of each vertex, from 1, and the least depth that its subtree has an edge to.
        let (mut depth, mut low) = (vec![0; vertex_count], vec![0; vertex_count]);
        let (mut path, mut pending): (Vec<Visit>, Vec<usize>) = (Vec::new(), Vec::new());
        for root in 0..vertex_count {
            if depth[root] == 0 {
                depth[root] = 1;
                path.push(Visit { vertex: root, entry: None, edges_seen: 0 });
            }
            while let Some(visit) = path.last_mut() {
                let (vertex, entry) = (visit.vertex, visit.entry);
                if let Some(&Incidence { neighbour, edge }) = graph.at(vertex).get(visit.edges_seen)
                {
                    visit.edges_seen += 1;
                    if depth[neighbour] == 0 {
                        depth[neighbour] = depth[vertex] + 1;
                        low[neighbour] = depth[neighbour];
                        pending.push(edge);
                        path.push(Visit { vertex: neighbour, entry: Some(edge), edges_seen: 0 });
                    } else if depth[neighbour] < depth[vertex] && Some(edge) != entry {
                        low[vertex] = depth[neighbour].min(low[vertex]);
                        pending.push(edge);
                    }
                    continue;
                }
                path.pop();
                if let (Some(parent), Some(entry)) = (path.last().map(|visit| visit.vertex), entry)
                {
                    blocks.count_at[vertex] += 1;
                    low[parent] = low[vertex].min(low[parent]);
                    if low[vertex] >= depth[parent] {
                        blocks.count_at[parent] += 1;
                        blocks.close(&mut pending, entry);
                    }
                }
            }
        }
        blocks
    }

    pub(crate) fn is_bridge(&self, edge: usize) -> bool {
        self.sizes[self.of_edge[edge]] == 1
    }

    /// Makes a block of the pending edges from `first` on.
    fn close(&mut self, pending: &mut Vec<usize>, first: usize) {
        let start = pending.iter().rposition(|&edge| edge == first).unwrap_or(0);
        let block = self.sizes.len();
        self.sizes.push(pending.len() - start);
        pending.drain(start..).for_each(|edge| self.of_edge[edge] = block);
    }
}
