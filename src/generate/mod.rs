//! Seeded instances. Vertices have the ids 1, 2, 3 and so on, and a seed gives the same instance
//! on every machine.

use std::collections::BTreeSet;

use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

use crate::graph::{components, greedy_forest};
use crate::{Error, Metric, Network, Result};

/// Far above any instance that can be solved, and within the memory of a laptop.
const MAX_SIZE: usize = 50_000_000;
/// A density at which this many random graphs are all disconnected is hopeless.
const MAX_DRAWS: usize = 1000;

type Ends = BTreeSet<(usize, usize)>;

/// Draws instances. Weights are whole numbers from 1 to `max_weight`.
pub(crate) struct Generator {
    random: Xoshiro256PlusPlus,
    max_weight: u32,
}

impl Generator {
    pub(crate) fn new(seed: u64, max_weight: u32) -> Self {
        Self { random: Xoshiro256PlusPlus::seed_from_u64(seed), max_weight: max_weight.max(1) }
    }

    /// A random tree, in which each vertex joins an earlier one, and random edges on top.
    pub(crate) fn sparse(&mut self, vertices: usize, edges: usize) -> Result<Network> {
        check_size(vertices, edges)?;
        let mut order: Vec<usize> = (0..vertices).collect();
        order.shuffle(&mut self.random);
        let join = |place: usize| ordered(order[place], order[self.random.random_range(0..place)]);
        let tree = (1..vertices).map(join).collect();
        let ends = self.fill(tree, vertices, edges);
        self.weigh(vertices, ends)
    }

    /// The sizes of Carrabs et al., whose `level` runs from 1 to 5. Their paper rounds the number
    /// of edges down and their files round it up; this follows the files.
    pub(crate) fn carrabs(&mut self, vertices: usize, level: usize) -> Result<Network> {
        let extra = (1.5 * level as f64 * (vertices as f64).sqrt().ceil()).ceil();
        self.sparse(vertices, vertices.saturating_sub(1).saturating_add(extra as usize))
    }

    /// The sizes of Cerulli et al.: `density` edges for each vertex, or all edges if that is more.
    pub(crate) fn cerulli(&mut self, vertices: usize, density: f64) -> Result<Network> {
        self.sparse(
            vertices,
            ((density * vertices as f64).round() as usize).min(pair_count(vertices)),
        )
    }

    /// Bozkaya and Tansel's: `percent` of all pairs, drawn again until they are connected.
    pub(crate) fn bozkaya(&mut self, vertices: usize, percent: usize) -> Result<Network> {
        let edges = pair_count(vertices).saturating_mul(percent) / 100;
        check_size(vertices, edges)?;
        for _ in 0..MAX_DRAWS {
            let ends = self.fill(Ends::new(), vertices, edges);
            if components(vertices, ends.iter().copied()).len() == 1 {
                return self.weigh(vertices, ends);
            }
        }
        Err(Error::Invalid(format!(
            "{edges} random edges are too few to connect {vertices} vertices"
        )))
    }

    /// A square grid, of which a random spanning tree and `percent` of the other edges are kept.
    pub(crate) fn streets(&mut self, side: usize, percent: usize) -> Result<Network> {
        let vertices = side.saturating_mul(side);
        check_size(vertices, vertices.saturating_sub(1))?;
        let across = (0..vertices).filter(|v| v % side + 1 < side).map(|v| (v, v + 1));
        let mut grid: Vec<_> = across.chain((side..vertices).map(|v| (v - side, v))).collect();
        grid.shuffle(&mut self.random);
        let tree =
            greedy_forest(vertices, grid.iter().enumerate().map(|(edge, &(u, v))| (edge, u, v)));
        let mut ends: Ends = tree.iter().map(|&edge| grid[edge]).collect();
        grid.retain(|edge| !ends.contains(edge));
        ends.extend(grid.iter().take(grid.len() * percent.min(100) / 100));
        self.weigh(vertices, ends)
    }

    /// Points in the unit square, to six decimals.
    pub(crate) fn points(&mut self, count: usize) -> Result<Network> {
        check_size(count, count.saturating_sub(1))?;
        let point = |_| [(); 2].map(|()| f64::from(self.random.random_range(0..=1_000_000)) / 1e6);
        Network::from_points((0..count).map(point), Metric::Euclidean)?.renamed(ids(count))
    }

    /// One whole number from 1 to `most` for each vertex.
    pub(crate) fn demands(&mut self, vertices: usize, most: u32) -> Result<Vec<f64>> {
        check_size(vertices, vertices.saturating_sub(1))?;
        Ok((0..vertices).map(|_| self.random.random_range(1..=most.max(1)).into()).collect())
    }

    fn fill(&mut self, mut ends: Ends, vertices: usize, edges: usize) -> Ends {
        while ends.len() < edges {
            let [u, v] = [(); 2].map(|()| self.random.random_range(0..vertices));
            if u != v {
                ends.insert(ordered(u, v));
            }
        }
        ends
    }

    fn weigh(&mut self, vertices: usize, ends: Ends) -> Result<Network> {
        let weighted = |(u, v)| (u, v, self.random.random_range(1..=self.max_weight).into());
        Network::with_ids(ids(vertices), ends.into_iter().map(weighted))
    }
}

fn ids(count: usize) -> impl Iterator<Item = String> {
    (1..=count).map(|id| id.to_string())
}

fn ordered(u: usize, v: usize) -> (usize, usize) {
    (u.min(v), u.max(v))
}

fn pair_count(vertices: usize) -> usize {
    vertices.saturating_mul(vertices.saturating_sub(1)) / 2
}

fn check_size(vertices: usize, edges: usize) -> Result<()> {
    let cause = match pair_count(vertices) {
        _ if vertices < 2 => "an instance needs at least 2 vertices".into(),
        _ if vertices.max(edges) > MAX_SIZE => {
            format!("an instance may have {MAX_SIZE} vertices and edges at most")
        }
        most if !(vertices - 1..=most).contains(&edges) => {
            format!(
                "a connected graph on {vertices} vertices has {} to {most} edges, not {edges}",
                vertices - 1
            )
        }
        _ => return Ok(()),
    };
    Err(Error::Invalid(cause))
}
