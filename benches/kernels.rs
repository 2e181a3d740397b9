//! Criterion benchmarks of the loops in which the solvers spend their time.
//!
//! Run them with `cargo bench --features kernels --bench kernels`.

use std::hint::black_box;

use criterion::{Criterion, SamplingMode, Throughput};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{SeedableRng, seq::SliceRandom};
use spanwright::engine::{Bound, Bounder, BranchingRule, Children, Context};
use spanwright::engine::{Problem, Search, Toolkit};
use spanwright::{Center, Edge, Result, Settings, kernels};
use spanwright_cuts::{DirectedCuts, Link, Subtours};

fn on_threads(threads: usize) -> Settings {
    let mut settings = Settings::default();
    settings.threads = Some(threads);
    settings
}

/// A search sorts once and picks many times, so the two are timed apart.
fn kruskal(criterion: &mut Criterion) -> Result<()> {
    let network = kernels::sparse(10_000, 50_000, 1_000_000)?;
    let edges: Vec<Edge> = network.edges().collect();
    let sort = || {
        let mut order: Vec<usize> = (0..edges.len()).collect();
        order.sort_unstable_by(|&a, &b| edges[a].weight.total_cmp(&edges[b].weight));
        order
    };
    let pick = |order: &[usize]| kernels::kruskal(network.vertex_count(), &edges, order);
    let order = sort();
    let mut group = criterion.benchmark_group("kruskal");
    group.throughput(Throughput::Elements(edges.len() as u64));
    group.bench_function("sorted edges", |bencher| bencher.iter(|| pick(black_box(&order))));
    group.bench_function("with the sort", |bencher| bencher.iter(|| pick(&sort())));
    Ok(())
}

/// The mean of some spanning trees breaks no row, so every maximum flow runs to its end. That is
/// the last and dearest round of a cut loop.
fn separation(criterion: &mut Criterion) -> Result<()> {
    const TREES: u8 = 4;
    let network = kernels::sparse(1000, 2000, 1)?;
    let (size, edges) = (network.vertex_count(), network.edges().collect::<Vec<_>>());
    // Edge `e` has the columns `2 e` from `u` to `v`, and `2 e + 1` back.
    let ends: Vec<_> = edges.iter().flat_map(|edge| [(edge.u, edge.v), (edge.v, edge.u)]).collect();
    let mut point = vec![0.0; ends.len()];
    let mut order: Vec<usize> = (0..edges.len()).collect();
    for seed in 0..TREES {
        order.shuffle(&mut Xoshiro256PlusPlus::seed_from_u64(seed.into()));
        let tree = kernels::kruskal(size, &edges, &order);
        let mut arcs: Vec<usize> = tree.iter().flat_map(|edge| [2 * edge, 2 * edge + 1]).collect();
        let mut is_reached: Vec<bool> = (0..size).map(|vertex| vertex == 0).collect();
        while !arcs.is_empty() {
            arcs.retain(|&arc| {
                let (tail, head) = ends[arc];
                if is_reached[tail] && !is_reached[head] {
                    is_reached[head] = true;
                    point[arc] += 1.0 / f64::from(TREES);
                }
                !is_reached[head]
            });
        }
    }
    let links =
        || ends.iter().zip(0..).map(|(&(tail, head), column)| Link::new(tail, head, column));
    let (mut directed, mut subtours) =
        (DirectedCuts::spanning(size, 0, links())?, Subtours::new(size, links())?);
    assert!(directed.separate(&point)?.is_empty() && subtours.separate(&point)?.is_empty());
    let mut group = criterion.benchmark_group("max-flow separation");
    group.bench_function("directed cuts", |bencher| bencher.iter(|| directed.separate(&point)));
    group.bench_function("subtours", |bencher| bencher.iter(|| subtours.separate(&point)));
    Ok(())
}

/// Location runs a few searches over a whole road network, and very many that end at a radius.
fn shortest_paths(criterion: &mut Criterion) -> Result<()> {
    const SIDE: usize = 300;
    let mut search = kernels::shortest_paths(&kernels::streets(SIDE, 60, 100)?);
    let middle = SIDE * SIDE / 2 + SIDE / 2;
    let mut group = criterion.benchmark_group("shortest paths");
    for (name, limit) in [("whole grid", f64::INFINITY), ("within a radius", 1000.0)] {
        group.throughput(Throughput::Elements(search(middle, limit) as u64));
        group.bench_function(name, |bencher| bencher.iter(|| search(middle, limit)));
    }
    Ok(())
}

/// With unit lengths a vertex center asks for a dominating set, so its time is all in one cover:
/// the reductions, the local search and the proof.
fn cover_search(criterion: &mut Criterion) -> Result<()> {
    let (network, settings) = (kernels::sparse(120, 480, 1)?, on_threads(1));
    let solve = || Center::new(&network, 15).vertex_only(true).solve(&settings);
    assert!(solve()?.statistics.nodes > 1, "the cover needs no search");
    let mut group = criterion.benchmark_group("cover search");
    group.sampling_mode(SamplingMode::Flat).sample_size(20);
    group.bench_function("dominating set", |bencher| bencher.iter(solve));
    Ok(())
}

/// A full binary tree with no solution, whose plug-ins do nothing. A node is its height.
struct Trivial;

impl Problem for Trivial {
    type Node = u8;
    type Solution = ();

    fn root(&self) -> u8 {
        18
    }

    fn evaluate(&self, (): &()) -> Result<f64, String> {
        Err("there is no solution".into())
    }
}

impl Bounder<Self> for Trivial {
    fn bound(&mut self, height: &mut u8, _: &mut Context<'_, Self>) -> Result<Bound> {
        Ok(if *height == 0 { Bound::Closed } else { Bound::AtLeast(0.0) })
    }
}

impl BranchingRule<Self, Self> for Trivial {
    fn branch(
        &mut self,
        height: &u8,
        _: &mut Self,
        children: &mut Children<u8>,
        _: &mut Context<'_, Self>,
    ) -> Result<()> {
        children.push(height - 1);
        children.push(height - 1);
        Ok(())
    }
}

/// The throughput is in nodes, over all threads.
fn engine(criterion: &mut Criterion) -> Result<()> {
    let mut group = criterion.benchmark_group("trivial nodes");
    group.sampling_mode(SamplingMode::Flat).sample_size(10);
    for (name, threads) in [("one thread", 1), ("two threads", 2)] {
        let settings = on_threads(threads);
        let search =
            || Search::new(&Trivial, &settings).run(|_| Ok(Toolkit::new(Trivial, Trivial)));
        group.throughput(Throughput::Elements(search()?.statistics.nodes));
        group.bench_function(name, |bencher| bencher.iter(search));
    }
    Ok(())
}

fn main() -> Result<()> {
    let mut criterion = Criterion::default().configure_from_args();
    let kernels = [kruskal, separation, shortest_paths, cover_search, engine];
    kernels.iter().try_for_each(|kernel| kernel(&mut criterion))?;
    criterion.final_summary();
    Ok(())
}
