//! `spanwright inspect`: what was read, and the facts that decide which problems make sense on it.

mod diameter;
mod text;
mod trees;

use clap::Args;
use serde::Serialize;

use self::diameter::Diameter;
use self::trees::TreeCount;
use super::SOLVED;
use super::input::InputOptions;
use super::output::{print, print_json};
use crate::Network;
use crate::graph::{Adjacency, Blocks, components};
use crate::io::answer::Number;
use crate::io::{Input, ReadOptions};

/// Going through more distances of a point set than these would take seconds.
const MOST_WEIGHTS: usize = 50_000_000;

#[derive(Args)]
pub(super) struct Options {
    #[command(flatten)]
    input: InputOptions,
    /// Print the facts as JSON
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Facts {
    format: String,
    vertices: usize,
    edges: usize,
    complete: bool,
    weights: Weights,
    labels: usize,
    coordinates: usize,
    geographic: bool,
    p: Option<usize>,
    #[serde(flatten)]
    shape: Shape,
    notes: Vec<String>,
}

#[derive(Serialize)]
struct Weights {
    source: String,
    /// Why a problem that needs weights would refuse the file.
    fault: Option<String>,
    #[serde(flatten)]
    spread: Option<Spread>,
}

#[derive(Serialize)]
struct Spread {
    min: Number,
    mean: Number,
    max: Number,
    whole: bool,
}

#[derive(Serialize)]
struct Shape {
    min_degree: usize,
    max_degree: usize,
    components: usize,
    component_sizes: Vec<usize>,
    bridges: usize,
    cut_vertices: usize,
    #[serde(flatten)]
    diameter: Diameter,
    #[serde(flatten)]
    trees: TreeCount,
}

impl Options {
    pub(super) fn run(self) -> anyhow::Result<u8> {
        let input = self.input.read(ReadOptions { needs_weights: false, ..Default::default() })?;
        let facts = Facts::of(&input);
        match self.json {
            true => print_json(&facts)?,
            false => print(text::describe(&input, &facts))?,
        }
        Ok(SOLVED)
    }
}

impl Facts {
    fn of(input: &Input) -> Self {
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
