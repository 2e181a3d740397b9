//! How far a tree is from meeting the restrictions, kept up to date while edges are exchanged.
//!
//! The measure steers local search, and no proof rests on it. [`Restrictions::allows`] is exact.

use super::restrictions::Restrictions;

pub(crate) struct Tally<'r> {
    pub(crate) restrictions: &'r Restrictions,
    pub(crate) degrees: Vec<usize>,
    /// The left side of each budget.
    pub(crate) totals: Vec<f64>,
    sums: Sums,
}

#[derive(Clone, Copy, Default)]
struct Sums {
    /// The edges beyond their vertices' limits.
    excess: isize,
    branch_vertices: isize,
    /// The sum of `e / (e + 1)` over the branch vertices' excesses `e`. It is concave, so it falls
    /// when an edge moves from a small branch vertex to a large one.
    crowding: f64,
    broken_budgets: isize,
    /// What those are exceeded by, each in its spread.
    overrun: f64,
}

impl<'r> Tally<'r> {
    pub(crate) fn new(restrictions: &'r Restrictions, tree: &[usize]) -> Self {
        let degrees = vec![0; restrictions.degree_rules.len()];
        let totals = vec![0.0; restrictions.budgets.len()];
        let mut sums = Sums::default();
        for budget in restrictions.budgets.iter().filter(|budget| budget.most < 0.0) {
            sums.broken_budgets += 1;
            sums.overrun -= budget.most / budget.spread;
        }
        let mut tally = Self { restrictions, degrees, totals, sums };
        tree.iter().for_each(|&edge| tally.count(edge, 1));
        tally
    }

    /// Books an edge in with a `change` of 1, or out with -1.
    pub(crate) fn count(&mut self, edge: usize, change: isize) {
        self.sums = self.sums_after(edge, change);
        let (u, v) = self.restrictions.ends[edge];
        for end in [u, v] {
            self.degrees[end] = self.degrees[end].wrapping_add_signed(change);
        }
        for &(budget, value) in self.restrictions.budgets_of(edge) {
            self.totals[budget] += change as f64 * value;
        }
    }

    /// 0 if the edges meet the degree rules and the budgets, and else about the number of
    /// exchanges that it takes to meet them.
    pub(crate) fn violation(&self) -> f64 {
        self.measure(self.sums)
    }

    /// The violation if one of the edges were booked out.
    pub(crate) fn violation_without(&self, edge: usize) -> f64 {
        self.measure(self.sums_after(edge, -1))
    }

    pub(crate) fn meets_limits(&self) -> bool {
        self.sums.excess == 0
    }

    pub(crate) fn has_too_many_branch_vertices(&self) -> bool {
        self.sums.branch_vertices as usize > self.restrictions.max_branch_vertices
    }

    pub(crate) fn meets_degree_rules(&self) -> bool {
        self.meets_limits() && !self.has_too_many_branch_vertices()
    }

    pub(crate) fn meets_budgets(&self) -> bool {
        self.sums.broken_budgets == 0
    }

    fn measure(&self, sums: Sums) -> f64 {
        let mut violation = sums.excess as f64;
        let most = self.restrictions.max_branch_vertices;
        if sums.branch_vertices as usize > most {
            let surplus = (sums.branch_vertices as usize - most) as f64;
            violation += surplus + sums.crowding / (most as f64 + 1.0);
        }
        if sums.broken_budgets > 0 {
            violation += sums.overrun.max(f64::MIN_POSITIVE);
        }
        violation
    }

    fn sums_after(&self, edge: usize, change: isize) -> Sums {
        let (mut sums, (u, v)) = (self.sums, self.restrictions.ends[edge]);
        for end in [u, v] {
            // The degree with the edge.
            let degree = self.degrees[end] + usize::from(change > 0);
            let rule = self.restrictions.degree_rules[end];
            sums.excess += change * isize::from(degree > rule.limit);
            if degree > rule.branches_above {
                let excess = (degree - rule.branches_above) as f64;
                sums.branch_vertices += change * isize::from(excess == 1.0);
                sums.crowding += change as f64 / (excess * (excess + 1.0));
            }
        }
        for &(number, value) in self.restrictions.budgets_of(edge) {
            let (budget, total) = (&self.restrictions.budgets[number], self.totals[number]);
            let [before, after] =
                [total, total + change as f64 * value].map(|own| (own - budget.most).max(0.0));
            sums.broken_budgets += isize::from(after > 0.0) - isize::from(before > 0.0);
            sums.overrun += (after - before) / budget.spread;
        }
        sums
    }
}

impl Restrictions {
    /// Whether a spanning tree meets them all. Its sums are exact, as those of `Rules::check`.
    pub(crate) fn allows(&self, tree: &[usize]) -> bool {
        let mut sums: Vec<_> = self.budgets.iter().map(|budget| budget.fixed.clone()).collect();
        for &(budget, value) in tree.iter().flat_map(|&edge| self.budgets_of(edge)) {
            sums[budget].add(value);
        }
        tree.iter().filter(|&&edge| self.is_required[edge]).count() == self.required().count()
            && Tally::new(self, tree).meets_degree_rules()
            && sums.iter().zip(&self.budgets).all(|(sum, budget)| sum.value() <= budget.stated)
    }
}
