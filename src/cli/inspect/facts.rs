//! The facts that `inspect` gives of a network.

use serde::Serialize;

use super::diameter::Diameter;
use super::trees::TreeCount;
use crate::Network;
use crate::graph::{Adjacency, Blocks, components};
use crate::io::Input;
use crate::text::Number;

/// Going through more distances of a point set than these would take seconds.
const MOST_WEIGHTS: usize = 50_000_000;

#[derive(Serialize)]
pub(super) struct Facts {
    pub(super) format: String,
    pub(super) vertices: usize,
    pub(super) edges: usize,
    pub(super) complete: bool,
    pub(super) weights: Weights,
    pub(super) labels: usize,
    pub(super) coordinates: usize,
    pub(super) geographic: bool,
    pub(super) p: Option<usize>,
    #[serde(flatten)]
    pub(super) shape: Shape,
    pub(super) notes: Vec<String>,
}

#[derive(Serialize)]
pub(super) struct Weights {
    pub(super) source: String,
    /// Why a problem that needs weights would refuse the file.
    pub(super) fault: Option<String>,
    #[serde(flatten)]
    pub(super) spread: Option<Spread>,
}

#[derive(Serialize)]
pub(super) struct Spread {
    pub(super) min: Number,
    pub(super) mean: Number,
    pub(super) max: Number,
    pub(super) whole: bool,
}

#[derive(Serialize)]
pub(super) struct Shape {
    pub(super) min_degree: usize,
    pub(super) max_degree: usize,
    pub(super) components: usize,
    pub(super) component_sizes: Vec<usize>,
    pub(super) bridges: usize,
    pub(super) cut_vertices: usize,
    #[serde(flatten)]
    pub(super) diameter: Diameter,
    #[serde(flatten)]
    pub(super) trees: TreeCount,
}

impl Facts {
    pub(super) fn of(input: &Input) -> Self {
        let network = &input.network;
        let vertices = 0..network.vertex_count();
        let fault = input.weight_fault.clone();
        let spread = fault.is_none().then(|| Spread::of(network)).flatten();
        Self {
            format: input.format.to_string(),
            vertices: vertices.len(),
            edges: network.edge_count(),
            complete: network.is_complete(),
            weights: Weights { source: input.weights.clone(), fault, spread },
            labels: vertices.clone().filter_map(|vertex| network.label(vertex)).count(),
            coordinates: vertices.filter_map(|vertex| network.coordinates(vertex)).count(),
            geographic: network.is_geographic(),
            p: input.facilities,
            shape: match network.is_complete() {
                true => Shape::complete(network.vertex_count()),
                false => Shape::of(network),
            },
            notes: input.notes.clone(),
        }
    }
}

impl Spread {
    fn of(network: &Network) -> Option<Self> {
        let count = network.edge_count();
        if count == 0 || (network.is_complete() && count > MOST_WEIGHTS) {
            return None;
        }
        let (mut min, mut max, mut mean, mut whole) = (f64::MAX, f64::MIN, 0.0, true);
        for weight in network.edges().map(|edge| edge.weight) {
            (min, max, mean) = (min.min(weight), max.max(weight), mean + weight / count as f64);
            whole = whole && weight.fract() == 0.0;
        }
        Some(Self { min: Number(min), mean: Number(mean.clamp(min, max)), max: Number(max), whole })
    }
}

impl Shape {
    fn of(network: &Network) -> Self {
        let count = network.vertex_count();
        let ends: Vec<_> = network.edges().map(|edge| (edge.u, edge.v)).collect();
        let graph = Adjacency::new(count, ends.iter().copied());
        let (parts, blocks) = (components(count, ends.iter().copied()), Blocks::new(&graph));
        let degrees = (0..count).map(|vertex| graph.degree(vertex));
        Self {
            min_degree: degrees.clone().min().unwrap_or(0),
            max_degree: degrees.max().unwrap_or(0),
            components: parts.len(),
            component_sizes: parts.iter().map(Vec::len).collect(),
            bridges: blocks.sizes.iter().filter(|&&size| size == 1).count(),
            cut_vertices: blocks.count_at.iter().filter(|&&blocks| blocks > 1).count(),
            diameter: Diameter::of(&graph, &parts[0]),
            trees: if parts.len() > 1 { TreeCount::none() } else { TreeCount::of(&ends, &blocks) },
        }
    }

    fn complete(count: usize) -> Self {
        Self {
            min_degree: count - 1,
            max_degree: count - 1,
            components: 1,
            component_sizes: vec![count],
            bridges: usize::from(count == 2),
            cut_vertices: 0,
            diameter: Diameter::between(usize::from(count > 1), usize::from(count > 1)),
            trees: TreeCount::complete(count),
        }
    }
}
