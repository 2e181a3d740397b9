//! Blossom inequalities for the degree limits (Edmonds, 1965).
//!
//! For a *handle* `H` of vertices with limits `b`, and *teeth* `F` among the edges that leave it,
//!
//! ```text
//! x(E(H)) + x(F) ≤ ⌊(b(H) + |F|) / 2⌋.
//! ```
//!
//! With `s` the slack of the degree rows and `b(H) + |F|` odd, it is violated exactly if
//! `s(H) + x(δ(H) \ F) + Σ_F (1 - x_e) < 1`. The handles that are tried are the components that
//! form as the fractional edges are joined by falling `min(x_e, 1 - x_e)`.

use petgraph::unionfind::UnionFind;
use spanwright_cuts::Row;

use super::super::domain::State;
use super::super::kernel::Kernel;
use super::formulation::Formulation;
use crate::Result;
use crate::lp::{Point, Separator};

/// A row that is violated by less is not worth its place in the LP.
const MIN_VIOLATION: f64 = 0.02;
/// A value this near to 0 or 1 joins no handle.
const NEARLY_WHOLE: f64 = 1e-6;

pub(super) struct Blossoms<'a> {
    pub(super) kernel: &'a Kernel,
    pub(super) formulation: &'a Formulation,
}

impl Separator for Blossoms<'_> {
    fn separate(&mut self, point: &Point<'_>) -> Result<Vec<Row>> {
        let (kernel, values) = (self.kernel, self.formulation.edges.values(point.values()));
        let mut slack: Vec<_> =
            self.formulation.limits.iter().map(|&limit| f64::from(limit)).collect();
        for (edge, value) in kernel.edges.iter().zip(&values) {
            edge.ends().into_iter().for_each(|end| slack[end] -= value);
        }
        let fraction = |place: usize| values[place].min(1.0 - values[place]);
        let is_tight = |place: usize| kernel.edges[place].ends().iter().all(|&v| slack[v] < 0.9);
        let places =
            kernel.domain.places(State::Free).filter(|&place| fraction(place) > NEARLY_WHOLE);
        let mut places: Vec<_> = places.filter(|&place| is_tight(place)).collect();
        places.sort_by(|&a, &b| fraction(b).total_cmp(&fraction(a)));

        let mut sets = UnionFind::<usize>::new(slack.len());
        let mut handles: Vec<_> = (0..slack.len()).map(|vertex| vec![vertex]).collect();
        let mut rows = Vec::new();
        for place in places {
            let [a, b] = kernel.edges[place].ends().map(|end| sets.find_mut(end));
            if !sets.union(a, b) || point.should_stop() {
                continue;
            }
            let (name, other) = if sets.find_mut(a) == a { (a, b) } else { (b, a) };
            let other = std::mem::take(&mut handles[other]);
            handles[name].extend(other);
            let handle_slack = handles[name].iter().map(|&vertex| slack[vertex]).sum();
            if handle_slack < 1.0 {
                let is_inside = |vertex| sets.equiv(vertex, name);
                rows.extend(self.best_row(&handles[name], is_inside, handle_slack, &values));
            }
        }
        Ok(rows)
    }

    fn name(&self) -> &'static str {
        "blossom"
    }
}

impl Blossoms<'_> {
    /// The most violated row of a handle: its teeth are the edges above one half, with the edge
    /// that is nearest to one half moved in or out if the parity asks for it.
    fn best_row(
        &self,
        handle: &[usize],
        is_inside: impl Fn(usize) -> bool,
        slack: f64,
        values: &[f64],
    ) -> Option<Row> {
        let (mut inner, mut leaving) = (Vec::new(), Vec::new());
        for &vertex in handle {
            for own in self.formulation.adjacency.at(vertex) {
                if !is_inside(own.neighbour) {
                    leaving.push((own.edge, values[own.edge] > 0.5));
                } else if vertex < own.neighbour {
                    inner.push(own.edge);
                }
            }
        }
        let limits: usize = handle.iter().map(|&v| self.formulation.limits[v] as usize).sum();
        let total = |leaving: &[(usize, bool)]| limits + leaving.iter().filter(|e| e.1).count();
        if total(&leaving).is_multiple_of(2) {
            let distance = |edge: usize| (values[edge] - 0.5).abs();
            leaving.iter_mut().min_by(|a, b| distance(a.0).total_cmp(&distance(b.0)))?.1 ^= true;
        }
        let cost = |&(edge, is_tooth): &(usize, bool)| (values[edge] - f64::from(is_tooth)).abs();
        if slack + leaving.iter().map(cost).sum::<f64>() > 1.0 - 2.0 * MIN_VIOLATION {
            return None;
        }
        inner.extend(leaving.iter().filter(|own| own.1).map(|own| own.0));
        let row = Row::at_most(inner.into_iter().map(|e| (e, 1.0)), (total(&leaving) / 2) as f64);
        Some(self.formulation.edges.row(&row))
    }
}
