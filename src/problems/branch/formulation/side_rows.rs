//! The side constraints as rows of the directed cut formulation.
//!
//! An edge is the sum of its two arcs, or 1 if it is an anchor. A vertex that counts against the
//! limit `B` on branch vertices has an indicator `w`, with `degree(v) ≤ t + (d - t) w` and
//! `Σ w ≤ B`. Where the objective has an indicator for the same threshold, that one serves.

use super::super::kernel::Kernel;
use super::arborescence::{Counter, Formulation, INDICATOR_PRIORITY, Star, ones};
use crate::lp::{Column, Row};
use crate::solve::Restrictions;

impl Formulation {
    pub(super) fn add_side_rows(&mut self, kernel: &Kernel, restrictions: &Restrictions) {
        for edge in restrictions.required() {
            if kernel.groups.joins_two(&kernel.links[edge]) {
                self.model.add_row(Row::equal(ones(self.arcs_of(edge)), 1.0));
            }
        }
        // A kernel with budgets has no anchors.
        for budget in &restrictions.budgets {
            let arcs = |&(edge, value): &(usize, f64)| {
                self.arcs_of(edge).map(move |column| (column, value))
            };
            let row = Row::at_most(budget.terms.iter().flat_map(arcs), budget.most);
            self.add_unless_void(row);
        }
        let mut counted = Vec::new();
        for (vertex, rule) in restrictions.degree_rules.iter().enumerate() {
            // The rows of a penalty hold the limit already.
            if rule.limit < usize::MAX && kernel.penalties[vertex].is_free() {
                let Star { members, threshold } = self.arc_star(kernel, vertex, rule.limit);
                self.add_unless_void(Row::at_most(ones(members.concat()), threshold as f64));
            }
            if rule.branches_above < usize::MAX {
                counted.push(self.indicator_above(kernel, vertex, rule.branches_above));
            }
        }
        if !counted.is_empty() {
            let most = restrictions.max_branch_vertices as f64;
            self.model.add_row(Row::at_most(ones(counted), most));
        }
    }

    /// A column that is 1 if the degree of the vertex is above `degree`.
    fn indicator_above(&mut self, kernel: &Kernel, vertex: usize, degree: usize) -> usize {
        let is_same = kernel.penalties[vertex].threshold == degree;
        if let Some(indicator) = self.indicators[vertex].filter(|_| is_same) {
            return indicator;
        }
        let indicator = self.model.add_column(Column::binary(0.0).priority(INDICATOR_PRIORITY));
        let Star { members, threshold } = self.arc_star(kernel, vertex, degree);
        let most_excess = (kernel.greatest_degree(vertex) - degree) as f64;
        let terms = ones(members.concat()).chain([(indicator, -most_excess)]);
        self.model.add_row(Row::at_most(terms, threshold as f64));
        self.counters.push(Counter { vertex, degree, column: indicator });
        indicator
    }

    fn add_unless_void(&mut self, row: Row) {
        if !row.terms().is_empty() || row.upper() < 0.0 {
            self.model.add_row(row);
        }
    }
}
