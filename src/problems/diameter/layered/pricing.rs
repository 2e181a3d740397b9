//! Lagrangian relaxation of the budgets, so that dual ascent sees them.
//!
//! For multipliers `λ ≥ 0` of the rows `a x ≤ b`, a feasible tree weighs at least
//! `c x + λ (a x - b)`. Each vertex is entered by one arc, so the least priced cost of its arcs
//! moves into the constant, and no cost is negative. The multipliers are the duals of an earlier
//! LP, as a budget's price changes little from one centre to the next.

use super::super::violations::coefficient;
use super::graph::LayeredGraph;
use super::region::Region;
use crate::tolerance::rounding_error;

/// The same arcs at their priced costs, given a multiplier for each of the rules' rows. None if no
/// multiplier is positive.
pub(super) fn priced(
    graph: &LayeredGraph,
    region: &Region,
    multipliers: &[f64],
) -> Option<LayeredGraph> {
    let rows = region.instance.rules.rows.iter().zip(multipliers);
    let rows: Vec<_> =
        rows.filter(|(row, price)| **price > 0.0 && row.upper().is_finite()).collect();
    if rows.is_empty() {
        return None;
    }
    // An edge's charge, and the size of its terms.
    let charge = |edge: usize| {
        let terms = rows.iter().map(|&(row, price)| price * coefficient(row, edge));
        terms.fold((0.0, 0.0), |(sum, size), term| (sum + term, size + term.abs()))
    };
    let mut priced = graph.clone();
    let central = region.central_edges.first().map_or((0.0, 0.0), |link| charge(link.index));
    priced.constant += central.0;
    let mut magnitude = graph.constant.abs() + central.1;
    for &(row, price) in &rows {
        priced.constant -= price * row.upper();
        magnitude += price * row.upper().abs();
    }
    for &vertex in &graph.terminals {
        let mut largest: f64 = 0.0;
        for arc in graph.arcs_into(vertex) {
            let (sum, size) = charge(graph.edges[arc] as usize);
            priced.costs[arc] += sum;
            largest = largest.max(graph.costs[arc] + size);
        }
        let least = graph.arcs_into(vertex).map(|arc| priced.costs[arc]).reduce(f64::min)?;
        graph.arcs_into(vertex).for_each(|arc| priced.costs[arc] -= least);
        priced.constant += least;
        magnitude += largest;
    }
    priced.constant -= rounding_error(2 * (graph.size + rows.len()) + 8) * magnitude;
    priced.constant.is_finite().then_some(priced)
}
