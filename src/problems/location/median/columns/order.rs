//! An order of a network's vertices that keeps nearby ones together.
//!
//! Neighbouring clusters are merged level by level, as in the coarsening of multilevel graph
//! partitioning (Karypis and Kumar, 1998), and the members of each cluster follow each other.

use crate::Edge;

const NONE: u32 = u32::MAX;

/// The clusters of one level, and how strongly they are joined.
struct Level {
    sizes: Vec<u32>,
    /// For each cluster, where its links start.
    starts: Vec<usize>,
    links: Vec<(u32, f32)>,
}

/// The direction of the edges does not matter.
pub(super) fn cluster_order(vertex_count: usize, edges: &[Edge]) -> Vec<u32> {
    let mean = edges.iter().map(|edge| edge.weight).sum::<f64>() / edges.len() as f64;
    let strength = |edge: &Edge| if mean > 0.0 { mean / (mean + edge.weight) } else { 1.0 };
    let links = edges.iter().flat_map(|edge| {
        let (u, v, strength) = (edge.u as u32, edge.v as u32, strength(edge) as f32);
        [(u, v, strength), (v, u, strength)]
    });
    let (mut level, mut history) = (Level::new(vec![1; vertex_count], links), Vec::new());
    while !level.links.is_empty() {
        let (parents, sizes) = level.merge();
        let links = (0..parents.len()).flat_map(|own| {
            let parents = &parents;
            level
                .at(own)
                .iter()
                .map(move |&(to, strength)| (parents[own], parents[to as usize], strength))
        });
        let next = Level::new(sizes, links);
        history.push((parents, std::mem::replace(&mut level, next).sizes));
    }
    // From the top down, each cluster's range of places is shared out among its children.
    history.push((vec![0; level.sizes.len()], level.sizes));
    let mut places = vec![0];
    for (parents, sizes) in history.into_iter().rev() {
        let take = |(parent, size): (u32, u32)| {
            places[parent as usize] += size;
            places[parent as usize] - size
        };
        places = parents.into_iter().zip(sizes).map(take).collect();
    }
    let mut order = vec![0; vertex_count];
    places.into_iter().zip(0..).for_each(|(place, vertex)| order[place as usize] = vertex);
    order
}

impl Level {
    /// Drops the loops among the links, and sums the parallel ones.
    fn new(sizes: Vec<u32>, links: impl Iterator<Item = (u32, u32, f32)>) -> Self {
        let mut all: Vec<_> = links.filter(|(from, to, _)| from != to).collect();
        all.sort_unstable_by_key(|&(from, to, _)| u64::from(from) << 32 | u64::from(to));
        let (mut starts, mut links) = (vec![0; sizes.len() + 1], Vec::new());
        for parallel in all.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            links.push((parallel[0].1, parallel.iter().map(|link| link.2).sum()));
            starts[parallel[0].0 as usize + 1] += 1;
        }
        (1..starts.len()).for_each(|at| starts[at] += starts[at - 1]);
        Self { sizes, starts, links }
    }

    fn at(&self, cluster: usize) -> &[(u32, f32)] {
        &self.links[self.starts[cluster]..self.starts[cluster + 1]]
    }

    /// Pairs each cluster, the smallest first, with the single neighbour to which it is joined most
    /// for that one's size. Without one, it joins a pair. Returns each one's parent, and their sizes.
    fn merge(&self) -> (Vec<u32>, Vec<u32>) {
        let (mut parents, mut sizes) = (vec![NONE; self.sizes.len()], Vec::new());
        let mut clusters: Vec<usize> = (0..parents.len()).collect();
        clusters.sort_by_key(|&own| self.sizes[own]);
        for own in clusters {
            if parents[own] != NONE {
                continue;
            }
            let score = |&&(to, strength): &&(u32, f32)| {
                let parent: Option<&u32> = sizes.get(parents[to as usize] as usize);
                let size = *parent.unwrap_or(&self.sizes[to as usize]);
                (parent.is_none(), (strength / size as f32).to_bits())
            };
            let partner = self.at(own).iter().max_by_key(score).map_or(own, |link| link.0 as usize);
            if parents[partner] == NONE {
                parents[partner] = sizes.len() as u32;
                sizes.push(self.sizes[partner]);
            }
            if partner != own {
                parents[own] = parents[partner];
                sizes[parents[own] as usize] += self.sizes[own];
            }
        }
        (parents, sizes)
    }
}
