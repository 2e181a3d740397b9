//! A travelling salesman as a problem of your own, with a checkpoint file and progress.
//!
//! Run it with `cargo run --release --example tour [FILE [CHECKPOINT]]`.

use std::path::Path;
use std::time::Duration;

use petgraph::unionfind::UnionFind;
use spanwright::engine::{Problem, Toolkit, granularity_of};
use spanwright::lp::{Branching, Column, LpBounder, LpNode, LpProblem, Model, Row, ZeroHalf};
use spanwright::{Checkpoint, Custom, Edge, Hooks, Network, Report, Result, Settings};
use spanwright_cuts::{Link, Subtours};

/// Each edge has a binary column, at its own index.
struct Tour {
    size: usize,
    edges: Vec<Edge>,
    model: Model,
}

impl Tour {
    fn new(network: &Network) -> Self {
        let (size, edges) = (network.vertex_count(), Vec::from_iter(network.edges()));
        let (mut model, mut stars) = (Model::default(), vec![Vec::new(); size]);
        for edge in &edges {
            let column = model.add_column(Column::binary(edge.weight));
            [edge.u, edge.v].into_iter().for_each(|end| stars[end].push((column, 1.0)));
        }
        stars.into_iter().for_each(|star| model.add_row(Row::equal(star, 2.0)));
        Self { size, edges, model }
    }

    fn solve(&self, hooks: Hooks<'_, Vec<usize>>) -> Result<Report<Vec<usize>>> {
        Custom::new(self, "tour", &self.edges)?.branch_and_cut(&Settings::default(), hooks, |_| {
            let links = self.edges.iter().zip(0..).map(|(e, column)| Link::new(e.u, e.v, column));
            let subtours = Subtours::tour(self.size, links)?;
            let bounder = LpBounder::new(self).separator(subtours).separator(ZeroHalf::default());
            Ok(Toolkit::new(bounder, Branching::default()))
        })
    }
}

impl Problem for Tour {
    type Node = LpNode;
    /// The indices of the tour's edges.
    type Solution = Vec<usize>;

    fn root(&self) -> LpNode {
        LpNode::default()
    }

    fn evaluate(&self, tour: &Vec<usize>) -> Result<f64, String> {
        let (mut components, mut degrees) = (UnionFind::new(self.size), vec![0; self.size]);
        let (mut length, mut joins) = (0.0, 0);
        for &index in tour {
            let edge = self.edges.get(index).ok_or("it has an unknown edge")?;
            [edge.u, edge.v].into_iter().for_each(|end| degrees[end] += 1);
            joins += usize::from(components.union(edge.u, edge.v));
            length += edge.weight;
        }
        let is_tour = joins + 1 == self.size && degrees.iter().all(|&degree| degree == 2);
        if is_tour { Ok(length) } else { Err("it is not one cycle through all vertices".into()) }
    }

    fn granularity(&self) -> Option<f64> {
        granularity_of(self.edges.iter().map(|edge| edge.weight))
    }
}

impl LpProblem for Tour {
    fn model(&self) -> &Model {
        &self.model
    }

    fn decode(&self, values: &[f64]) -> Option<Vec<usize>> {
        let tour = (0..values.len()).filter(|&edge| values[edge] > 0.5).collect();
        self.evaluate(&tour).is_ok().then_some(tour)
    }
}

const SAMPLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/instances/plane-30.tsp");

fn main() -> Result<()> {
    let mut arguments = std::env::args().skip(1);
    let network = spanwright::read(arguments.next().unwrap_or(SAMPLE.into()))?;
    let mut hooks = Hooks::new().on_incumbent(|_, length| println!("a tour of length {length}"));
    if let Some(file) = arguments.next() {
        if Path::new(&file).exists() {
            hooks = hooks.resume(Checkpoint::load(&file)?);
        }
        hooks = hooks.on_checkpoint(Duration::from_secs(30), move |checkpoint| {
            checkpoint.save(&file).unwrap_or_else(|error| eprintln!("{error}"));
        });
    }
    let report = Tour::new(&network).solve(hooks)?;
    println!("{}: length {:?}, {} nodes", report.status, report.objective, report.statistics.nodes);
    Ok(())
}

#[test]
fn the_shortest_tour_is_the_best_of_all_edge_sets() {
    use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

    let random = &mut Xoshiro256PlusPlus::seed_from_u64(0);
    for _ in 0..30 {
        // Two clusters, so that the degree rows alone give two cycles.
        let weight = |u: usize, v: usize| if u / 3 == v / 3 { 0..9 } else { 5..30 };
        let pairs = (0..6).flat_map(|u| (0..u).map(move |v| (u, v)));
        let edges = pairs.map(|(u, v)| (u, v, random.random_range(weight(u, v)).into()));
        let problem = Tour::new(&Network::new(6, edges).unwrap());
        let sets = (0..1_u32 << 15).filter(|bits| bits.count_ones() == 6);
        let sets = sets.map(|bits| (0..15).filter(|edge| bits >> edge & 1 == 1).collect());
        let best = sets.filter_map(|set| problem.evaluate(&set).ok()).reduce(f64::min);
        assert_eq!(problem.solve(Hooks::new()).unwrap().objective, best);
    }
}
