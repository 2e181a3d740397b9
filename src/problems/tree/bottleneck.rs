//! The heaviest edge on the path between two vertices of a forest, in constant time.
//!
//! Kruskal's algorithm joins components by rising cost. Write each component as a list of its
//! vertices, concatenate the lists at each join, and note the joining edge at the seam. Then the
//! heaviest edge between two vertices is the latest one noted between their places in the final
//! list, which a sparse table of range maxima finds.

use petgraph::unionfind::UnionFind;

pub(super) struct Bottlenecks {
    /// Each vertex's place in the list.
    places: Vec<u32>,
    /// The cost of the forest's edges by rank, and last infinity for a seam between components.
    costs: Vec<f64>,
    /// At `level * n + place`, the highest rank of the `2^level` seams from that place on.
    maxima: Vec<u32>,
}

impl Bottlenecks {
    /// For the forest of these `(ends, cost)`, which come by rising cost.
    pub(super) fn new(size: usize, forest: impl Iterator<Item = ([usize; 2], f64)>) -> Self {
        let (mut sets, mut costs) = (UnionFind::<usize>::new(size), Vec::with_capacity(size));
        let mut lists: Vec<_> = (0..size).map(|vertex| (vertex, vertex)).collect();
        let mut seams = vec![None; size];
        for ([u, v], cost) in forest {
            let ((first, last), (next, end)) = (lists[sets.find_mut(u)], lists[sets.find_mut(v)]);
            seams[last] = Some((next, costs.len() as u32));
            costs.push(cost);
            sets.union(u, v);
            lists[sets.find_mut(u)] = (first, end);
        }
        let (mut places, mut maxima) = (vec![0; size], Vec::new());
        for root in (0..size).filter(|&vertex| sets.find(vertex) == vertex) {
            let mut at = Some(lists[root].0);
            while let Some(vertex) = at {
                places[vertex] = maxima.len() as u32;
                maxima.push(seams[vertex].map_or(costs.len() as u32, |seam| seam.1));
                at = seams[vertex].map(|seam| seam.0);
            }
        }
        costs.push(f64::INFINITY);
        for level in 0..size.ilog2() as usize {
            let (start, half) = (level * size, 1 << level);
            maxima.extend_from_within(start..);
            let (below, own) = maxima[start..].split_at_mut(size);
            own.iter_mut().zip(&below[half..]).for_each(|(own, &later)| *own = later.max(*own));
        }
        Self { places, costs, maxima }
    }

    pub(super) fn place(&self, vertex: usize) -> u32 {
        self.places[vertex]
    }

    /// The rank of the heaviest edge between two different vertices. If they lie in different
    /// components, it is the number of edges.
    pub(super) fn rank(&self, [u, v]: [usize; 2]) -> usize {
        let (a, b) = (self.places[u], self.places[v]);
        self.highest_rank(a.min(b), a.max(b))
    }

    /// The cost of that edge, or infinity.
    #[inline]
    pub(super) fn between(&self, ends: [usize; 2]) -> f64 {
        self.costs[self.rank(ends)]
    }

    /// The most that [`between`](Self::between) gives for vertices with places in this range.
    pub(super) fn within(&self, first: u32, last: u32) -> f64 {
        if first == last { f64::NEG_INFINITY } else { self.costs[self.highest_rank(first, last)] }
    }

    #[inline]
    fn highest_rank(&self, first: u32, last: u32) -> usize {
        let level = (last - first).ilog2();
        let table = &self.maxima[level as usize * self.places.len()..];
        table[first as usize].max(table[(last - (1 << level)) as usize]) as usize
    }
}
