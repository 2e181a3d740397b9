//! The side constraints as rows of an integer program.
//!
//! With `x(v)` the tree's edges at `v`, a degree limit is `x(v) <= d_v`. A limit `B` on the branch
//! vertices has a binary `y_v` for each vertex that could have three edges, with
//! `x(v) <= 2 + (d_v - 2) y_v` and `Σ y_v <= B`.

use spanwright_cuts::Row;

use super::rules::Rules;
use crate::Network;
use crate::lp::{Column, Model, Projection};

impl Rules {
    /// Adds all of them to a model in which `edges` gives each edge of the network as a sum of
    /// columns. Returns each vertex that got a column `y_v`, with that column.
    pub(crate) fn add_to(
        &self,
        model: &mut Model,
        network: &Network,
        edges: &Projection,
    ) -> Vec<(usize, usize)> {
        let fixed = |list: &[usize], value: f64| {
            Vec::from_iter(list.iter().map(|&edge| Row::equal([(edge, 1.0)], value)))
        };
        let fixings = [fixed(&self.required, 1.0), fixed(&self.forbidden, 0.0)].concat();
        for row in fixings.iter().chain(&self.rows) {
            add_unless_void(model, edges.row(row));
        }
        if self.degree_limits.is_empty() && self.max_branch_vertices.is_none() {
            return Vec::new();
        }
        let mut stars = vec![Vec::new(); network.vertex_count()];
        for (index, edge) in network.edges().enumerate().filter(|own| !self.is_forbidden(own.0)) {
            stars[edge.u].push((index, 1.0));
            stars[edge.v].push((index, 1.0));
        }
        let mut indicators = Vec::new();
        for (vertex, star) in stars.into_iter().enumerate() {
            let size = star.len();
            let most = self.degree_limit(vertex).min(size);
            if self.max_branch_vertices.is_some() && most > 2 {
                let (row, indicator) = (Row::at_most(star, 2.0), Column::binary(0.0));
                let (row, indicator) = (edges.row(&row), model.add_column(indicator));
                let terms = row.terms().iter().copied().chain([(indicator, 2.0 - most as f64)]);
                model.add_row(Row::at_most(terms, row.upper()));
                indicators.push((vertex, indicator));
            } else if most < size {
                add_unless_void(model, edges.row(&Row::at_most(star, most as f64)));
            }
        }
        if let Some(most) = self.max_branch_vertices {
            let terms = indicators.iter().map(|&(_, column)| (column, 1.0));
            add_unless_void(model, Row::at_most(terms, most as f64));
        }
        indicators
    }
}

/// Adds a row, unless it has no term and holds.
fn add_unless_void(model: &mut Model, row: Row) {
    if !row.terms().is_empty() || row.violation(&[]) > 0.0 {
        model.add_row(row);
    }
}
