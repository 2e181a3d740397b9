//! The side constraints as adaptive penalties for the annealing.
//!
//! Each budget, the degree limits and the number of branch vertices have a price. It is raised
//! while the walk breaks the constraint and lowered while it does not, which keeps the walk near
//! the boundary of the feasible trees (strategic oscillation).

use crate::solve::{Restrictions, Tally};

/// The factors by which a price rises and falls in one period.
const RISE: f64 = 1.3;
const FALL: f64 = 0.9;
/// The range of a price, relative to the typical penalty.
const LEAST_PRICE: f64 = 0.01;
const MOST_PRICE: f64 = 100.0;
/// The part of a branch vertex's price that each further edge costs, so that it can be drained.
const EXCESS_SLOPE: f64 = 0.12;

/// Prices relative to the typical penalty. They are kept from one cooling to the next.
#[derive(Clone)]
pub(super) struct Prices {
    limits: f64,
    branching: f64,
    budgets: Vec<f64>,
}

impl Prices {
    pub(super) fn new(restrictions: &Restrictions) -> Self {
        Self { limits: 1.0, branching: 0.5, budgets: vec![0.2; restrictions.budgets.len()] }
    }
}

pub(super) struct Surcharges<'k> {
    pub(super) tally: Tally<'k>,
    pub(super) prices: Prices,
    /// The typical penalty.
    pub(super) scale: f64,
}

impl Surcharges<'_> {
    /// What a vertex of this degree pays for its last edge.
    pub(super) fn on_vertex(&self, vertex: usize, degree: usize) -> f64 {
        let rule = self.tally.restrictions.degree_rules[vertex];
        let branching = match degree.saturating_sub(rule.branches_above) {
            0 => 0.0,
            1 => 1.0,
            _ => EXCESS_SLOPE,
        };
        let beyond = f64::from(degree > rule.limit);
        self.scale * (self.prices.branching * branching + self.prices.limits * beyond)
    }

    /// What an edge pays. Nothing is gained by dropping a required one.
    pub(super) fn on_edge(&self, edge: usize) -> f64 {
        let restrictions = self.tally.restrictions;
        if restrictions.is_required[edge] {
            return f64::NEG_INFINITY;
        }
        let price = |&(budget, value): &(usize, f64)| {
            self.prices.budgets[budget] * value / restrictions.budgets[budget].spread
        };
        self.scale * restrictions.budgets_of(edge).iter().map(price).sum::<f64>()
    }

    /// Moves the prices by what the tree breaks now.
    pub(super) fn adapt(&mut self) {
        let Self { tally, prices, .. } = self;
        adapt(&mut prices.limits, !tally.meets_limits());
        adapt(&mut prices.branching, tally.has_too_many_branch_vertices());
        for (number, budget) in tally.restrictions.budgets.iter().enumerate() {
            adapt(&mut prices.budgets[number], tally.totals[number] > budget.most);
        }
    }
}

fn adapt(price: &mut f64, is_broken: bool) {
    *price = (*price * if is_broken { RISE } else { FALL }).clamp(LEAST_PRICE, MOST_PRICE);
}
