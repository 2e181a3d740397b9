//! The side constraints on the graph that a method searches, in that graph's own numbering.
//!
//! Reductions fix some of the network's edges, delete others, and renumber the rest. A row then has
//! terms only on the edges that are left, and its right side is lowered by the fixed ones.

use std::collections::HashMap;

use spanwright_cuts::Row;

use super::rules::Rules;
use crate::graph::ExactSum;
use crate::tolerance::rounding_error;

/// What the rules ask of one vertex's degree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct DegreeRule {
    /// The greatest degree, or `usize::MAX`.
    pub(crate) limit: usize,
    /// With a degree above this it counts against the limit on branch vertices, or `usize::MAX`.
    pub(crate) branches_above: usize,
}

impl DegreeRule {
    pub(crate) const NONE: Self = Self { limit: usize::MAX, branches_above: usize::MAX };

    /// Without the parts that a vertex with only these many edges cannot break.
    pub(crate) fn within(self, degree: usize) -> Self {
        let open = |own: usize, most: usize| if own < most { own } else { usize::MAX };
        let branches_above = open(self.branches_above, degree.min(self.limit));
        Self { limit: open(self.limit, degree), branches_above }
    }
}

impl Rules {
    pub(crate) fn degree_rule(&self, vertex: usize) -> DegreeRule {
        let branches_above = if self.max_branch_vertices.is_some() { 2 } else { usize::MAX };
        DegreeRule { limit: self.degree_limit(vertex), branches_above }
    }
}

/// A row `Σ a_e x_e <= most` over a method's edges.
#[derive(Clone, Debug)]
pub(crate) struct Budget {
    pub(crate) terms: Vec<(usize, f64)>,
    /// Rounded up, so that a relaxation may use it.
    pub(crate) most: f64,
    /// The standard deviation of the coefficients over all edges, or 1: the size of one exchange.
    pub(crate) spread: f64,
    /// The sum over the fixed edges, and the right side as it was stated.
    pub(super) fixed: ExactSum,
    pub(super) stated: f64,
}

#[derive(Clone, Debug)]
pub(crate) struct Restrictions {
    /// For each edge, the two vertices whose degrees it raises.
    pub(crate) ends: Vec<(usize, usize)>,
    pub(crate) is_required: Vec<bool>,
    pub(crate) degree_rules: Vec<DegreeRule>,
    /// The most vertices that may branch, or `usize::MAX`.
    pub(crate) max_branch_vertices: usize,
    pub(crate) budgets: Vec<Budget>,
    /// For each edge, the budgets that it is in, with its coefficient. Empty without budgets.
    of_edge: Vec<Vec<(usize, f64)>>,
}

impl Restrictions {
    /// `edges` has the index in the network and the ends of each of the method's edges. The
    /// network's `fixed` edges are in every tree, and its others in none.
    pub(crate) fn new(
        rules: &Rules,
        edges: impl Iterator<Item = (usize, (usize, usize))>,
        fixed: &[usize],
        degree_rules: Vec<DegreeRule>,
        max_branch_vertices: usize,
    ) -> Self {
        let (indices, ends): (Vec<usize>, Vec<_>) = edges.unzip();
        let (mut budgets, mut of_edge) = (Vec::new(), Vec::new());
        if !rules.rows.is_empty() {
            let open = indices.iter().enumerate().map(|(edge, &index)| (index, Some(edge)));
            let places = open.chain(fixed.iter().map(|&index| (index, None))).collect();
            budgets.extend(rules.rows.iter().map(|row| Budget::new(row, &places, indices.len())));
            of_edge.resize(indices.len(), Vec::new());
        }
        for (number, budget) in budgets.iter().enumerate() {
            budget.terms.iter().for_each(|&(edge, value)| of_edge[edge].push((number, value)));
        }
        let is_required = indices.iter().map(|&index| rules.is_required(index)).collect();
        Self { ends, is_required, degree_rules, max_branch_vertices, budgets, of_edge }
    }

    /// The budgets that an edge is in, each with the edge's coefficient.
    pub(crate) fn budgets_of(&self, edge: usize) -> &[(usize, f64)] {
        self.of_edge.get(edge).map_or(&[], Vec::as_slice)
    }

    pub(crate) fn required(&self) -> impl Iterator<Item = usize> {
        (0..self.ends.len()).filter(|&edge| self.is_required[edge])
    }
}

impl Budget {
    /// `places` has the method's number for each edge that is open, and None for one that is fixed.
    fn new(row: &Row, places: &HashMap<usize, Option<usize>>, edge_count: usize) -> Self {
        let (sign, stated) =
            if row.upper().is_finite() { (1.0, row.upper()) } else { (-1.0, -row.lower()) };
        let (mut terms, mut fixed) = (Vec::new(), ExactSum::default());
        for (index, value) in row.terms() {
            match places.get(index) {
                Some(&Some(edge)) => terms.push((edge, sign * value)),
                Some(None) => fixed.add(sign * value),
                None => {}
            }
        }
        let count = edge_count.max(1) as f64;
        let mean = terms.iter().map(|term| term.1).sum::<f64>() / count;
        let squares = terms.iter().map(|term| (term.1 - mean).powi(2)).sum::<f64>()
            + (edge_count - terms.len()) as f64 * mean.powi(2);
        let spread = Some((squares / count).sqrt()).filter(|&spread| spread > 1e-9 * mean.abs());
        let is_exact = row.terms().iter().all(|term| term.1.fract() == 0.0)
            && stated.fract() == 0.0
            && stated.abs() + fixed.value().abs() < crate::tolerance::MAX_WHOLE_STEPS;
        let error = if is_exact { 0.0 } else { rounding_error(4) };
        let most = stated - fixed.value() + error * (stated.abs() + fixed.value().abs());
        Self { terms, most, spread: spread.unwrap_or(mean.abs().max(1.0)), fixed, stated }
    }
}
