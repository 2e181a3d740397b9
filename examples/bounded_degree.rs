//! The lightest spanning tree with a limit on every degree, by branch-and-cut: a model for the LP
//! layer, and subtour rows from the `spanwright-cuts` crate.
//!
//! Run it with `cargo run --release --example bounded_degree [FILE [DEGREE]]`.

use petgraph::unionfind::UnionFind;
use spanwright::engine::{Outcome, Problem, Search, Toolkit, granularity_of};
use spanwright::lp::{Branching, Column, LpBounder, LpNode, LpProblem, Model, Row, ZeroHalf};
use spanwright::{Edge, Network, Result, Settings};
use spanwright_cuts::{Link, Subtours};

/// Each edge has a binary column, at its own index.
struct BoundedDegree {
    vertex_count: usize,
    edges: Vec<Edge>,
    max_degree: usize,
    model: Model,
}

impl BoundedDegree {
    fn new(network: &Network, max_degree: usize) -> Self {
        let (vertex_count, edges) = (network.vertex_count(), network.edges().collect::<Vec<_>>());
        let (mut model, mut stars) = (Model::default(), vec![Vec::new(); vertex_count]);
        for edge in &edges {
            let column = model.add_column(Column::binary(edge.weight));
            stars[edge.u].push((column, 1.0));
            stars[edge.v].push((column, 1.0));
        }
        let all = (0..edges.len()).map(|column| (column, 1.0));
        model.add_row(Row::equal(all, vertex_count as f64 - 1.0));
        for star in stars {
            model.add_row(Row::at_most(star, max_degree as f64));
        }
        Self { vertex_count, edges, max_degree, model }
    }

    fn solve(&self, settings: &Settings) -> Result<Outcome<Self>> {
        Search::new(self, settings).run(|_| {
            let links = self.edges.iter().zip(0..).map(|(e, column)| Link::new(e.u, e.v, column));
            // The subtour rows complete the model, and the zero-half cuts only tighten it.
            let subtours = Subtours::new(self.vertex_count, links)?;
            let bounder = LpBounder::new(self).separator(subtours).separator(ZeroHalf::default());
            Ok(Toolkit::new(bounder, Branching::Reliability))
        })
    }
}

impl Problem for BoundedDegree {
    type Node = LpNode;
    /// The indices of the tree's edges.
    type Solution = Vec<usize>;

    fn root(&self) -> LpNode {
        LpNode::default()
    }

    /// Rests on the network and not on the model, so a faulty model cannot pass off a wrong tree.
    fn evaluate(&self, tree: &Vec<usize>) -> Result<f64, String> {
        if tree.len() + 1 != self.vertex_count {
            return Err(format!("{} edges are no spanning tree", tree.len()));
        }
        let mut components = UnionFind::new(self.vertex_count);
        let mut degrees = vec![0; self.vertex_count];
        for &Edge { u, v, .. } in tree.iter().map(|&edge| &self.edges[edge]) {
            degrees[u] += 1;
            degrees[v] += 1;
            if !components.union(u, v) || degrees[u].max(degrees[v]) > self.max_degree {
                return Err(format!("the edge {u}-{v} closes a cycle or passes the degree"));
            }
        }
        Ok(tree.iter().map(|&edge| self.edges[edge].weight).sum())
    }

    fn granularity(&self) -> Option<f64> {
        granularity_of(self.edges.iter().map(|edge| edge.weight))
    }
}

impl LpProblem for BoundedDegree {
    fn model(&self) -> &Model {
        &self.model
    }

    fn decode(&self, values: &[f64]) -> Option<Vec<usize>> {
        Some((0..values.len()).filter(|&edge| values[edge] > 0.5).collect())
    }
}

const SAMPLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/instances/plane-30.tsp");

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut arguments = std::env::args().skip(1);
    let network = spanwright::read(arguments.next().unwrap_or(SAMPLE.into()))?;
    let max_degree = arguments.next().map_or(Ok(2), |degree| degree.parse())?;
    let outcome = BoundedDegree::new(&network, max_degree).solve(&Settings::default())?;
    let weight = outcome.objective.unwrap_or(f64::INFINITY);
    println!("{}: weight {weight}, {} nodes", outcome.status, outcome.statistics.nodes);
    Ok(())
}

#[test]
fn branch_and_cut_finds_the_best_of_all_edge_sets() {
    use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus, seq::SliceRandom};
    use spanwright::Status;

    let random = &mut Xoshiro256PlusPlus::seed_from_u64(0);
    let (mut infeasible, mut fractional) = (0, 0);
    for (size, max_degree) in [(2, 1), (6, 3), (9, 2), (10, 2), (10, 3)].repeat(100) {
        let mut pairs: Vec<_> = (0..size).flat_map(|u| (0..u).map(move |v| (u, v))).collect();
        pairs.shuffle(random);
        let edges = pairs.iter().take(16).map(|&(u, v)| (u, v, random.random_range(-2..9).into()));
        let problem = BoundedDegree::new(&Network::new(size, edges).unwrap(), max_degree);
        let count = problem.edges.len();
        let sets = (0..1_u32 << count).filter(|bits| bits.count_ones() as usize + 1 == size);
        let sets = sets.map(|bits| (0..count).filter(|edge| bits >> edge & 1 == 1).collect());
        let best = sets.filter_map(|set| problem.evaluate(&set).ok()).reduce(f64::min);

        let outcome = problem.solve(&Settings::default()).unwrap();
        let status = if best.is_some() { Status::Optimal } else { Status::Infeasible };
        assert_eq!((outcome.status, outcome.objective), (status, best));
        infeasible += usize::from(best.is_none());
        let plugins = outcome.statistics.plugins;
        fractional += usize::from(plugins.iter().any(|plugin| plugin.name == "zero-half"));
    }
    assert!(infeasible > 0 && fractional > 0, "{infeasible} infeasible, {fractional} fractional");
}
