//! A travelling salesman in the algebra of `good_lp`, with the subtour rows as lazy ones.
//!
//! `cargo run --release --example lazy_tour -- instances/plane-30.tsp`

use spanwright::milp::good_lp::{Expression, ProblemVariables, Variable, constraint, variable};
use spanwright::milp::{Algebra, Row, Sense, Solution};
use spanwright::plugins::Plugins;
use spanwright::{Edge, Hooks, Network, Report, Result, Settings};
use spanwright_cuts::MaxFlow;

fn shortest_tour(network: &Network, settings: &Settings) -> Result<Report<Solution>> {
    let (cities, edges) = (network.vertex_count(), Vec::from_iter(network.edges()));
    let mut variables = ProblemVariables::new();
    let used: Vec<Variable> = variables.add_vector(variable().binary(), edges.len());
    let (mut length, mut degrees) = (Expression::default(), vec![Expression::default(); cities]);
    for (edge, &x) in edges.iter().zip(&used) {
        length.add_mul(edge.weight, x);
        degrees[edge.u] += x;
        degrees[edge.v] += x;
    }
    let rows = degrees.into_iter().map(|degree| constraint!(degree == 2));
    let milp = Algebra::new(&variables).milp(Sense::Minimise, length, rows)?;

    // Variables are numbered in the order in which they were added, so edge `k` is column `k`.
    let plugins = Plugins::new().lazy("subtours", move |point| {
        let sets = loose_sets(cities, &edges, point.values())?;
        Ok(sets.iter().map(|is_inside| subtour_row(&edges, is_inside)).collect())
    });
    milp.solve_with(settings, Hooks::new().plugins(plugins))
}

/// Sets of cities that less than 2 leaves, by minimum cuts from the cities before each.
fn loose_sets(cities: usize, edges: &[Edge], values: &[f64]) -> Result<Vec<Vec<bool>>> {
    let (mut flow, mut sets) = (MaxFlow::default(), Vec::new());
    flow.reset(cities);
    for (edge, &value) in edges.iter().zip(values).filter(|(_, value)| **value > 1e-9) {
        flow.link(edge.u, edge.v, value, value)?;
    }
    for city in 1..cities {
        flow.add_source(city - 1)?;
        if flow.pull(city, 2.0)? < 2.0 - 1e-4 {
            let mut is_inside = vec![false; cities];
            flow.sink_side().iter().for_each(|&member| is_inside[member] = true);
            sets.push(is_inside);
        }
    }
    Ok(sets)
}

/// `x(E(S)) ≤ |S| - 1`, for the smaller of a set and its complement.
fn subtour_row(edges: &[Edge], is_inside: &[bool]) -> Row {
    let inside = is_inside.iter().filter(|&&is_inside| is_inside).count();
    let (side, size) = if 2 * inside <= is_inside.len() {
        (true, inside)
    } else {
        (false, is_inside.len() - inside)
    };
    let is_within = |edge: &Edge| is_inside[edge.u] == side && is_inside[edge.v] == side;
    let within = edges.iter().enumerate().filter(|(_, edge)| is_within(edge));
    Row::at_most(within.map(|(column, _)| (column, 1.0)), size as f64 - 1.0)
}

fn main() -> Result<()> {
    let path = std::env::args().nth(1).unwrap_or("instances/plane-30.tsp".into());
    let network = spanwright::read(path)?;
    let report = shortest_tour(&network, &Settings::default())?;
    let (length, statistics) = (report.objective.unwrap_or(f64::INFINITY), report.statistics);
    println!("{}: {length} in {} nodes", report.status, statistics.nodes);
    for plugin in statistics.plugins {
        let (name, calls, effect) = (plugin.name, plugin.calls, plugin.effect);
        println!("{name:>16} {calls:>7} calls {:>7.3} s, effect {effect}", plugin.seconds);
    }
    Ok(())
}
