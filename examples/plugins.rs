//! One plug-in of each kind, for the lightest tree of a point set under a budget that only a lazy
//! row knows of. Each function would serve any other tree problem as well.
//!
//! Run it with `cargo run --release --example plugins [FILE]`.

use petgraph::unionfind::UnionFind;
use spanwright::plugins::{Branch, Cut, Plugins, Row, gomory_cuts};
use spanwright::{Edge, Hooks, Network, Result, Settings, SpanningTree};

/// A lazy row: each edge has a toll, and the tree pays at most `budget`. A row that the point does
/// not violate is ignored, so it may be returned every time.
fn lazy(plugins: Plugins, tolls: &[f64], budget: f64) -> Plugins {
    let row = Row::at_most(tolls.iter().copied().enumerate(), budget);
    plugins.lazy("budget", move |_| Ok(vec![row.clone()]))
}

/// A local cut: the edges that are fixed at this node use up part of the budget, and an edge whose
/// toll is above half of the rest excludes all others of that kind.
fn cuts(plugins: Plugins, tolls: Vec<f64>, budget: f64) -> Plugins {
    plugins.cuts("gomory", gomory_cuts).cuts("clique", move |point| {
        let ranges = point.ranges();
        let spent: f64 = tolls.iter().zip(&ranges).map(|(toll, (lower, _))| toll * lower).sum();
        let is_large = |&edge: &usize| ranges[edge].0 == 0.0 && 2.0 * tolls[edge] > budget - spent;
        let terms = (0..tolls.len()).filter(is_large).map(|edge| (edge, 1.0));
        Ok(vec![Cut::local(Row::at_most(terms, 1.0))])
    })
}

/// Branching on a row: a vertex of fractional degree gets at most that, or at least.
fn branching(plugins: Plugins, edges: Vec<Edge>) -> Plugins {
    plugins.branching("degree", move |node| {
        for vertex in node.candidates().into_iter().flat_map(|e| [edges[e].u, edges[e].v]) {
            let star = (0..edges.len()).filter(|&e| edges[e].u == vertex || edges[e].v == vertex);
            let degree: f64 = star.clone().map(|edge| node.values()[edge]).sum();
            if (degree - degree.round()).abs() > 0.1 {
                let terms = star.map(|edge| (edge, 1.0));
                let down = Row::at_most(terms.clone(), degree.floor());
                let up = Row::at_least(terms, degree.ceil());
                return Ok(Some(Branch::Children(vec![vec![down], vec![up]])));
            }
        }
        Ok(None)
    })
}

/// A heuristic: Kruskal's algorithm on the LP's values. A tree above the budget is passed over.
fn heuristic(plugins: Plugins, edges: Vec<Edge>, vertices: usize) -> Plugins {
    plugins.heuristic("rounding", move |point| {
        let mut order: Vec<usize> = (0..edges.len()).collect();
        order.sort_by(|&a, &b| point.values()[b].total_cmp(&point.values()[a]));
        let (mut components, mut tree) = (UnionFind::new(vertices), vec![0.0; edges.len()]);
        for edge in order {
            tree[edge] = components.union(edges[edge].u, edges[edge].v).into();
        }
        Ok(Some(tree))
    })
}

/// A bound: every solution lies in one of the two children of a variable.
fn bound(plugins: Plugins) -> Plugins {
    plugins.bound("look-ahead", |node| {
        let Some(&edge) = node.candidates().first() else { return Ok(None) };
        let [down, up] = node.strong_branch(edge, 50)?;
        Ok(Some(down.min(up)))
    })
}

/// A node order: the least bound, with a preference for deep nodes.
fn node_order(plugins: Plugins) -> Plugins {
    plugins.node_order("deep-first", |node| Ok(node.bound - f64::from(node.depth)))
}

/// Whole tolls from 1 to 23, and a budget of 6 for each vertex.
fn tolls(network: &Network) -> (Vec<f64>, f64) {
    let tolls = network.edges().map(|edge| ((edge.u * 7 + edge.v * edge.v) % 23 + 1) as f64);
    (tolls.collect(), 6.0 * network.vertex_count() as f64)
}

fn all_plugins(network: &Network) -> Plugins {
    let (edges, (tolls, budget)) = (Vec::from_iter(network.edges()), tolls(network));
    let plugins = lazy(Plugins::new(), &tolls, budget);
    let plugins = branching(cuts(plugins, tolls, budget), edges.clone());
    node_order(bound(heuristic(plugins, edges, network.vertex_count())))
}

const SAMPLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/instances/plane-30.tsp");

fn main() -> Result<()> {
    let network = spanwright::read(std::env::args().nth(1).unwrap_or(SAMPLE.into()))?;
    let hooks = Hooks::new().plugins(all_plugins(&network));
    let report = SpanningTree::new(&network).solve_with(&Settings::default(), hooks)?;
    println!("{}: weight {:?}", report.status, report.objective);
    for own in report.statistics.plugins {
        println!("  {} {}: {} calls, effect {}", own.role, own.name, own.calls, own.effect);
    }
    Ok(())
}

#[test]
fn the_lazy_budget_has_the_optimum_of_the_built_in_one() -> Result<()> {
    let (network, mut settings) = (spanwright::read(SAMPLE)?, Settings::default());
    settings.threads = Some(1);
    let (tolls, budget) = tolls(&network);
    let network = network.with_edge_values("toll", tolls)?;
    let stated = SpanningTree::new(&network).budget("toll", budget).solve(&settings)?;
    let hooks = Hooks::new().plugins(all_plugins(&network));
    let report = SpanningTree::new(&network).solve_with(&settings, hooks)?;
    assert_eq!((report.status, report.objective), (stated.status, stated.objective));
    for name in ["budget", "clique", "degree", "rounding", "look-ahead", "deep-first"] {
        assert!(report.statistics.plugins.iter().any(|own| own.name == name), "{name}");
    }
    Ok(())
}
