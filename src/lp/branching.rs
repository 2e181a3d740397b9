//! Variable branching: most-fractional, pseudo-cost and reliability branching (Achterberg, Koch and
//! Martin, "Branching rules revisited", 2005).
//!
//! Each rule estimates the gains `Δ⁻` and `Δ⁺` of a column's two children, and takes the column of
//! the largest product `max(Δ⁻, ε) · max(Δ⁺, ε)`. A probe is one child of strong branching.

use super::bounder::LpBounder;
use super::integrality::is_fractional;
use super::node::LpNode;
use super::problem::LpProblem;
use super::pseudo_costs::PseudoCosts;
use crate::Result;
use crate::choice::choice;
use crate::engine::{BranchingRule, Children, Context};

/// A gain counts as at least this part of the largest, so that a zero does not hide its partner.
const LEAST_GAIN_FRACTION: f64 = 1e-3;

choice! {
    /// How the column to branch on is picked.
    #[derive(Default)]
    pub enum Branching: "branching rule" {
        /// The value that is farthest from an integer.
        MostFractional = "most-fractional",
        /// The column whose earlier branchings raised the bound most.
        PseudoCost = "pseudo-cost",
        /// Like `PseudoCost`, but a column with no history is first tried out in the LP.
        #[default]
        Reliability = "reliability",
    }
}

/// A column to branch on. Each pair is for the child below and the child above.
struct Candidate {
    column: usize,
    ranges: [(f64, f64); 2],
    shifts: [f64; 2],
    gains: [f64; 2],
    bounds: [f64; 2],
}

impl Candidate {
    /// With the gains that `rule` expects. None if the column is fixed.
    fn new<P: LpProblem>(column: usize, rule: Branching, lp: &LpBounder<'_, P>) -> Option<Self> {
        let (ranges, value) = (lp.split(column)?, lp.values()[column]);
        let shifts = [ranges[0].1 - value, ranges[1].0 - value];
        let gains = match rule {
            Branching::MostFractional => shifts.map(f64::abs),
            _ => shifts.map(|shift| lp.pseudo_costs.gain(column, shift)),
        };
        Some(Self { column, ranges, shifts, gains, bounds: [lp.value; 2] })
    }

    /// Its term in a node's best estimate: the cost of rounding it the cheaper way.
    fn least_expected_gain(&self, pseudo_costs: &PseudoCosts) -> f64 {
        let [down, up] = self.shifts.map(|shift| pseudo_costs.gain(self.column, shift));
        down.min(up)
    }

    /// The product score, which favours a column that helps both children.
    fn score(&self, least_gain: f64) -> f64 {
        self.gains[0].max(least_gain) * self.gains[1].max(least_gain)
    }
}

impl<'a, P: LpProblem> BranchingRule<P, LpBounder<'a, P>> for Branching {
    fn branch(
        &mut self,
        node: &LpNode,
        lp: &mut LpBounder<'a, P>,
        children: &mut Children<LpNode>,
        context: &mut Context<'_, P>,
    ) -> Result<()> {
        let columns = lp.candidates().into_iter();
        let mut candidates: Vec<Candidate> =
            columns.filter_map(|column| Candidate::new(column, *self, lp)).collect();
        let largest_gain =
            candidates.iter().flat_map(|candidate| candidate.gains).fold(0.0, f64::max);
        let least_gain = (LEAST_GAIN_FRACTION * largest_gain).max(1e-100);
        candidates.sort_by(|a, b| b.score(least_gain).total_cmp(&a.score(least_gain)));
        let best = match self {
            Self::Reliability => probe_unreliable(&mut candidates, least_gain, lp, context)?,
            _ => 0,
        };
        let Some(best) = candidates.get(best) else { return Ok(()) };
        // Setting a column says more than clearing it, so that way a plunge finds solutions sooner.
        // But a plunge into an infinite range might never end.
        let is_endless = best.ranges[1].1.is_infinite()
            && (best.ranges[1].0 > 0.0 || best.ranges[0].0.is_finite());
        for side in if is_endless { [0, 1] } else { [1, 0] } {
            let (lower, upper) = best.ranges[side];
            let child = lp.child(node, &[(best.column, lower, upper)]);
            let gain = lp.pseudo_costs.gain(best.column, best.shifts[side]);
            let others = candidates.iter().filter(|other| other.column != best.column);
            let rest: f64 = others.map(|other| other.least_expected_gain(&lp.pseudo_costs)).sum();
            children.push_bounded(child, best.bounds[side], lp.value + gain + rest);
        }
        Ok(())
    }

    fn name(&self) -> &'static str {
        Branching::name(*self)
    }
}

/// Replaces guessed gains by probed ones, best guess first, and returns the best candidate.
fn probe_unreliable<P: LpProblem>(
    candidates: &mut [Candidate],
    least_gain: f64,
    lp: &mut LpBounder<'_, P>,
    context: &mut Context<'_, P>,
) -> Result<usize> {
    let (mut best, mut since_best, effort) = (0, 0, lp.effort);
    for index in 0..candidates.len() {
        let candidate = &mut candidates[index];
        let column = candidate.column;
        let is_reliable = lp.pseudo_costs.is_reliable(column, effort.reliability);
        let may_probe =
            lp.probes as f64 <= effort.probes_per_node * lp.nodes as f64 + effort.first_probes;
        if !is_reliable && may_probe && is_fractional(lp.values()[column]) {
            for side in 0..2 {
                let bound = lp
                    .probe(column, candidate.ranges[side], effort.probe_iterations, context)?
                    .bound;
                candidate.bounds[side] = bound;
                candidate.gains[side] = bound.min(context.incumbent_value()) - lp.value;
                lp.pseudo_costs.update(column, candidate.shifts[side], candidate.gains[side]);
            }
            // With one child gone this is a fixing, which is the best that a branching can be.
            if candidate.bounds.iter().any(|&bound| bound >= context.cutoff()) {
                return Ok(index);
            }
            since_best += 1;
        }
        if candidates[index].score(least_gain) > candidates[best].score(least_gain) {
            (best, since_best) = (index, 0);
        }
        if since_best >= effort.lookahead || context.should_stop() {
            break;
        }
    }
    Ok(best)
}
