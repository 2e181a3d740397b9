//! What the heuristics take over from the Lagrangian relaxation of a kernel.

use super::super::edge::IndexedEdge;
use super::super::kernel::Kernel;

/// A vertex tries these many of its edges, those of least reduced cost.
const NEIGHBOURS: usize = 8;

pub(in super::super) struct Guide {
    /// A typical difference of weights.
    pub(in super::super) unit: f64,
    /// The places of the free edges, by rising Lagrangian cost.
    pub(in super::super) order: Vec<usize>,
    /// The vertices that branch in the relaxed solution.
    pub(in super::super) is_favoured: Vec<bool>,
    /// The places of the free edges, by rising reduced cost.
    pub(super) promising: Vec<usize>,
    /// Each edge's weight with the prices of its ends and of the rows.
    pub(super) costs: Vec<f64>,
    pub(super) vertex_prices: Vec<f64>,
    pub(in super::super) row_prices: Vec<f64>,
    /// For each vertex, `(neighbour, place)` by rising cost.
    pub(super) neighbours: Vec<Vec<(u32, u32)>>,
    /// For each vertex, its other free edges in that form, by rising neighbour.
    others: Vec<Vec<(u32, u32)>>,
    /// For each edge, its `(row, coefficient)`. Empty without rows.
    pub(super) columns: Vec<Vec<(usize, f64)>>,
}

impl Guide {
    /// `reduced` has the place and the reduced cost of each free edge.
    pub(in super::super) fn new(
        kernel: &Kernel,
        (vertex_prices, row_prices): (&[f64], &[f64]),
        mut reduced: Vec<(usize, f64)>,
        order: Vec<usize>,
        unit: f64,
    ) -> Self {
        let ends = kernel.edges.iter().map(|edge| (edge.weight, edge.ends()));
        let mut costs: Vec<_> =
            ends.map(|(weight, [u, v])| weight + vertex_prices[u] + vertex_prices[v]).collect();
        let mut columns = vec![Vec::new(); if kernel.rows.is_empty() { 0 } else { costs.len() }];
        for (number, row) in kernel.rows.iter().enumerate() {
            for &(place, coefficient) in row.terms() {
                costs[place] += row_prices[number] * coefficient;
                columns[place].push((number, coefficient));
            }
        }
        reduced.sort_unstable_by(|a, b| a.1.total_cmp(&b.1));
        let promising: Vec<_> = reduced.into_iter().map(|(place, _)| place).collect();
        let mut neighbours = vec![Vec::new(); kernel.vertex_count()];
        let mut others = neighbours.clone();
        for &place in &promising {
            let edge = &kernel.edges[place];
            for (end, other) in [(edge.u, edge.v), (edge.v, edge.u)] {
                let is_near = neighbours[end as usize].len() < NEIGHBOURS;
                let lists = if is_near { &mut neighbours } else { &mut others };
                lists[end as usize].push((other, place as u32));
            }
        }
        others.iter_mut().for_each(|own: &mut Vec<(u32, u32)>| own.sort_by_key(|edge| edge.0));
        for own in &mut neighbours {
            own.sort_unstable_by(|a, b| costs[a.1 as usize].total_cmp(&costs[b.1 as usize]));
        }
        Self {
            unit,
            order,
            is_favoured: vec![false; kernel.vertex_count()],
            promising,
            costs,
            vertex_prices: vertex_prices.to_vec(),
            row_prices: row_prices.to_vec(),
            neighbours,
            others,
            columns,
        }
    }

    /// The place of a free edge from `vertex` to a `target` that is not among its neighbours.
    pub(super) fn other_edge(&self, vertex: usize, target: usize) -> Option<usize> {
        let own = &self.others[vertex];
        let edge = own.get(own.partition_point(|edge| (edge.0 as usize) < target))?;
        (edge.0 as usize == target).then_some(edge.1 as usize)
    }

    pub(super) fn cost_without_rows(&self, edge: &IndexedEdge) -> f64 {
        edge.weight + self.vertex_prices[edge.u as usize] + self.vertex_prices[edge.v as usize]
    }
}

/// The spread of the lighter weights, or failing that any positive number of their scale.
pub(in super::super) fn typical_difference(kernel: &Kernel) -> f64 {
    let mut weights: Vec<_> = kernel.edges.iter().map(|edge| edge.weight).collect();
    weights.sort_unstable_by(f64::total_cmp);
    let Some(last) = weights.len().checked_sub(1) else { return 1.0 };
    let (size, low) = (kernel.vertex_count(), weights[(kernel.vertex_count() / 4).min(last)]);
    let spreads = [weights[(3 * size / 2).min(last)] - low, weights[last] - weights[0], low.abs()];
    spreads.into_iter().find(|spread| spread.is_normal()).unwrap_or(1.0)
}
