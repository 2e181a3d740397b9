//! An adjacency list in compressed sparse rows (CSR), and breadth-first search.

/// An edge as seen from one of its ends.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Incidence {
    pub(crate) neighbour: usize,
    pub(crate) edge: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct Adjacency {
    starts: Vec<usize>,
    incidences: Vec<Incidence>,
}

impl Adjacency {
    /// Edges are numbered in the order of `ends`.
    pub(crate) fn new(
        vertex_count: usize,
        ends: impl Iterator<Item = (usize, usize)> + Clone,
    ) -> Self {
        let mut starts = vec![0; vertex_count + 1];
        for (u, v) in ends.clone() {
            starts[u + 1] += 1;
            starts[v + 1] += 1;
        }
        (0..vertex_count).for_each(|vertex| starts[vertex + 1] += starts[vertex]);
        let mut next = starts.clone();
        let mut incidences = vec![Incidence::default(); starts[vertex_count]];
        for (edge, (u, v)) in ends.enumerate() {
            for (vertex, neighbour) in [(u, v), (v, u)] {
                incidences[next[vertex]] = Incidence { neighbour, edge };
                next[vertex] += 1;
            }
        }
        Self { starts, incidences }
    }

    pub(crate) fn vertex_count(&self) -> usize {
        self.starts.len() - 1
    }

    pub(crate) fn edge_count(&self) -> usize {
        self.incidences.len() / 2
    }

    pub(crate) fn at(&self, vertex: usize) -> &[Incidence] {
        &self.incidences[self.starts[vertex]..self.starts[vertex + 1]]
    }

    pub(crate) fn degree(&self, vertex: usize) -> usize {
        self.at(vertex).len()
    }

    /// A breadth-first search along the edges that `may_use`: each vertex reached after `root`, in
    /// order, with the edge back towards the root.
    pub(crate) fn breadth_first(
        &self,
        root: usize,
        may_use: impl Fn(usize) -> bool,
    ) -> Vec<(usize, Incidence)> {
        let mut seen = vec![false; self.vertex_count()];
        seen[root] = true;
        let mut reached = Vec::with_capacity(seen.len());
        let (mut next, mut done) = (Some(root), 0);
        while let Some(vertex) = next {
            for &Incidence { neighbour, edge } in self.at(vertex) {
                if may_use(edge) && !std::mem::replace(&mut seen[neighbour], true) {
                    reached.push((neighbour, Incidence { neighbour: vertex, edge }));
                }
            }
            next = reached.get(done).map(|&(vertex, _)| vertex);
            done += 1;
        }
        reached
    }
}
