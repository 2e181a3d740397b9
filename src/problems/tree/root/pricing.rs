//! Pricing: the candidates' multipliers, held against all edges of the network.
//!
//! The minimum spanning tree of the whole network under those multipliers gives a true bound, and
//! shows which edges the candidates lack. In the end a pass collects each edge whose reduced cost
//! is within the gap, which makes the kernel exact.

use super::super::edge::IndexedEdge;
use super::super::host::{Host, RunHost};
use super::super::kernel::{Kernel, upper_side};
use super::super::lagrangian::Relaxation;
use super::super::scan::{Costed, Forest, Prices, Scanner, poll};
use super::state::{End, Root, check};
use crate::engine::Role;
use crate::solve::Rules;
use crate::tolerance::rounding_error;

/// A network with at most these many edges a vertex, and these many more, needs no pricing.
const ALL_EDGES_PER_VERTEX: usize = 5;
const ALL_EDGES_BEYOND: usize = 100;
/// Otherwise each vertex starts with these many candidates, and gets up to these many more in a
/// round, if their reduced cost is below this part of a typical difference of weights.
const FIRST_CANDIDATES: usize = 5;
const NEW_CANDIDATES: usize = 3;
const NEAR: f64 = 0.3;
/// What the root takes for a vertex with its candidates.
const BYTES_PER_VERTEX: usize = 2000;

/// The minimum spanning tree of the whole network under some multipliers.
struct Priced {
    prices: Prices,
    /// The kernel's edges, whose costs may hold more than the prices.
    known: Vec<Costed>,
    forest: Forest,
    bound: f64,
}

impl Root {
    /// With the edges of least reduced cost against a `minimum` spanning tree, or all of them.
    pub(in super::super) fn with_candidates(
        scanner: &Scanner<'_>,
        minimum: &[Costed],
        host: &mut RunHost<'_, '_>,
    ) -> Result<Self, End> {
        let (network, rules) = (host.instance.network, host.instance.rules);
        let size = network.vertex_count();
        host.run.has_room_for(BYTES_PER_VERTEX * size);
        check(host)?;
        if network.edge_count() <= ALL_EDGES_PER_VERTEX * size + ALL_EDGES_BEYOND {
            return Ok(Self::new(Kernel::new(network, rules, IndexedEdge::all(network))));
        }
        let (prices, wanted) = (Prices::none(size), (FIRST_CANDIDATES, f64::INFINITY));
        let nearest = scanner.nearest((&prices, minimum, &[]), wanted, &mut || poll(host.run))?;
        let mut edges: Vec<_> = nearest.into_iter().map(|own| own.0).collect();
        edges.extend(minimum.iter().map(|own| own.edge));
        edges.extend(IndexedEdge::look_up(network, rules.excluded.as_deref().unwrap_or_default()));
        Ok(Self { is_exact: false, ..Self::new(Kernel::new(network, rules, edges)) })
    }

    /// Adds the edges that lower the bound, and those that come near. Says whether they lower it by
    /// much.
    pub(super) fn add_candidates(
        &mut self,
        scanner: &Scanner<'_>,
        host: &mut RunHost<'_, '_>,
    ) -> Result<bool, End> {
        let (start, relaxation) = (host.run.seconds(), self.relaxation()?);
        let Priced { prices, known, forest, bound } = self.price(&relaxation, scanner, host)?;
        let is_short = relaxation.bound - bound > self.ascent.reach.max(0.0) / 2.0;
        let mut edges: Vec<_> = forest.iter().map(|own| own.edge).collect();
        edges.retain(|edge| self.kernel.place(edge.index).is_none());
        let has_news = !edges.is_empty();
        if has_news {
            let (pass, wanted) =
                ((&prices, &forest[..], &known[..]), (NEW_CANDIDATES, NEAR * self.unit));
            let nearest = scanner.nearest(pass, wanted, &mut || poll(host.run))?;
            edges.extend(nearest.into_iter().map(|own| own.0));
            self.add_edges(edges, host);
        }
        host.record((Role::Reduction, "pricing"), start, 0);
        Ok(has_news && is_short)
    }

    /// Makes the kernel exact, unless that takes more than `most` further edges.
    pub(in super::super) fn widen(
        &mut self,
        most: usize,
        scanner: &Scanner<'_>,
        host: &mut RunHost<'_, '_>,
    ) -> Result<(), End> {
        let (start, relaxation) = (host.run.seconds(), self.relaxation()?);
        let Priced { prices, known, forest, bound } = self.price(&relaxation, scanner, host)?;
        let wanted = (most, relaxation.slack(bound, host.cutoff()));
        let pass = (&prices, &forest[..], &known[..]);
        let mut left_out = 0;
        if let Some(mut edges) = scanner.below(pass, wanted, &mut || poll(host.run))? {
            edges.extend(forest.iter().map(|own| own.edge));
            self.add_edges(edges, host);
            self.is_exact = true;
            left_out = host.instance.network.edge_count() - self.kernel.edges.len();
        }
        host.record((Role::Reduction, "pricing"), start, left_out);
        check(host)
    }

    /// Raises the run's bound to that of the multipliers on the whole network.
    fn price(
        &self,
        relaxation: &Relaxation<'_>,
        scanner: &Scanner<'_>,
        host: &mut RunHost<'_, '_>,
    ) -> Result<Priced, End> {
        let (kernel, contraction) = (&self.kernel, &relaxation.contraction);
        let (size, edge_count) = (kernel.vertex_count(), host.instance.network.edge_count());
        let price = |vertex: usize| match contraction.rooms[vertex] {
            0 => f64::INFINITY,
            _ => self.multipliers.of_vertex(vertex),
        };
        let edges = row_prices(host.instance.rules, self.multipliers.of_rows(), edge_count);
        let prices = Prices { vertices: (0..size).map(price).collect(), edges };
        let unusable = |&edge: &IndexedEdge| Costed { edge, cost: f64::INFINITY };
        let mut known: Vec<_> = kernel.edges.iter().map(unusable).collect();
        contraction.fixed.iter().for_each(|&place| known[place].cost = f64::NEG_INFINITY);
        relaxation.ranked().for_each(|(place, cost)| known[place].cost = cost);
        check(host)?;
        let forest = scanner.minimum_forest(&prices, &known, &mut || poll(host.run))?;
        if forest.len() + 1 < size || forest.last().is_some_and(|own| own.cost == f64::INFINITY) {
            return Err(End::Exhausted);
        }
        let costs = forest[contraction.fixed.len()..].iter().map(|own| own.cost);
        let (total, magnitude) = costs.fold((0.0, 0.0), |(sum, all), c| (sum + c, all + c.abs()));
        let margin = rounding_error(size + 2 * kernel.rows.len() + 16) * magnitude;
        let bound = Some(relaxation.constant + total - margin).filter(|bound| bound.is_finite());
        let bound = bound.unwrap_or(f64::NEG_INFINITY);
        host.raise_bound(bound);
        check(host)?;
        Ok(Priced { prices, known, forest, bound })
    }
}

/// What the rows add to each edge's cost. The row that excludes a tree has all its edges among the
/// candidates, so it needs no such list.
fn row_prices(rules: &Rules, multipliers: &[f64], edge_count: usize) -> Vec<f64> {
    let rows = &rules.rows[..rules.rows.len() - usize::from(rules.excluded.is_some())];
    let mut prices = Vec::new();
    for (row, multiplier) in rows.iter().zip(multipliers).filter(|own| *own.1 > 0.0) {
        prices.resize(edge_count, 0.0);
        let factor = upper_side(row).0 * multiplier;
        row.terms().iter().for_each(|&(edge, coefficient)| prices[edge] += factor * coefficient);
    }
    prices
}
