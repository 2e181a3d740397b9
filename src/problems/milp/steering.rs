//! What happens between a node's bound and its branching: the closing of nodes within the
//! tolerances, and a step of the caller's, such as heuristics or a restart.

use super::model::Cut;
use super::subproblem::Subproblem;
use crate::engine::{BranchingRule, Children, Context, Problem, Toolkit};
use crate::lp::{
    Branching, Covers, DeepZeroHalf, Effort, LpBounder, LpNode, PluginBranching, Plugins,
};
use crate::lp::{Gomory, Point, Purpose, Row, Separator};
use crate::tolerance::{MIXED_GAP, REAL_GAP};
use crate::{Result, Stop};

/// Later rounds give ever denser and shallower cuts.
const GOMORY_ROUNDS: u32 = 8;

pub(super) type Lp<'a, 'm> = LpBounder<'a, Subproblem<'m>>;

/// A step at each open node.
pub(super) trait NodeStep<'m> {
    /// May narrow the node, and must leave its LP as it found it.
    fn visit(
        &mut self,
        node: &mut LpNode,
        lp: &mut Lp<'_, 'm>,
        context: &mut Context<'_, Subproblem<'m>>,
    ) -> Result<()>;
}

impl<'m> Subproblem<'m> {
    /// One worker's bounder and branching rule. Without an `effort` it gets no built-in cuts.
    pub(super) fn toolkit<'a>(
        &'a self,
        plugins: &Plugins,
        effort: Option<Effort>,
        step: impl NodeStep<'m> + 'a,
    ) -> Toolkit<'a, Self, Lp<'a, 'm>> {
        let mut lp = LpBounder::new(self)
            .effort(effort.unwrap_or(Effort::THOROUGH))
            .projected_plugins(plugins, self.projection.clone());
        let known = plugins.known_values().map(|values| self.milp.snapped(values));
        if let Some(point) = known.and_then(|values| self.point_within(&values)) {
            lp = lp.known_optimum(point);
        }
        for &cut in Cut::ALL.iter().filter(|&&cut| effort.is_some() && self.milp.uses(cut)) {
            lp = match cut {
                Cut::ZeroHalf => lp.separator(DeepZeroHalf::default()),
                Cut::Cover => lp.separator(Covers),
                Cut::Gomory => lp.separator(FewGomoryRounds(0)),
            };
        }
        Toolkit::new(
            lp,
            Steering { step, rule: PluginBranching(self.milp.branching), gap: Gap::of(self) },
        )
    }
}

/// Gomory cuts, with the number of rounds so far.
struct FewGomoryRounds(u32);

impl Separator for FewGomoryRounds {
    fn separate(&mut self, point: &Point<'_>) -> Result<Vec<Row>> {
        self.0 = self.0.saturating_add(1);
        Ok(if self.0 <= GOMORY_ROUNDS { Gomory::default().cuts(point) } else { Vec::new() })
    }

    fn purpose(&self) -> Purpose {
        Purpose::LastResort
    }

    fn name(&self) -> &'static str {
        Cut::Gomory.name()
    }
}

/// How near to the incumbent a bound must come, where values are not multiples of a step.
struct Gap {
    relative: f64,
    /// An objective counts as at least this in size, or a value of 0 could never be proven.
    least_size: f64,
}

impl Gap {
    fn of(subproblem: &Subproblem<'_>) -> Self {
        let columns = &subproblem.milp.columns;
        let costs = columns.iter().map(|column| column.cost.abs()).filter(|&cost| cost > 0.0);
        let relative = match subproblem.granularity() {
            Some(_) => 0.0,
            None if columns.iter().all(|column| column.is_integer) => REAL_GAP,
            None => MIXED_GAP,
        };
        Self { relative, least_size: costs.fold(1.0, f64::min) }
    }

    fn closes(&self, bound: f64, incumbent: f64) -> bool {
        incumbent.is_finite()
            && bound >= incumbent - self.relative * incumbent.abs().max(self.least_size)
    }
}

struct Steering<S> {
    step: S,
    rule: PluginBranching<Branching>,
    gap: Gap,
}

impl<'a, 'm, S: NodeStep<'m>> BranchingRule<Subproblem<'m>, Lp<'a, 'm>> for Steering<S> {
    fn branch(
        &mut self,
        node: &LpNode,
        lp: &mut Lp<'a, 'm>,
        children: &mut Children<LpNode>,
        context: &mut Context<'_, Subproblem<'m>>,
    ) -> Result<()> {
        if self.gap.closes(lp.node_bound(), context.incumbent_value()) {
            children.push_bounded(LpNode::default(), f64::INFINITY, f64::INFINITY);
            return Ok(());
        }
        if lp.candidates().is_empty() {
            // Every integer column is fixed, and the LP has given neither a solution nor a proof.
            context.stop(Stop::Numerics);
            return Ok(());
        }
        let mut node = node.clone();
        self.step.visit(&mut node, lp, context)?;
        if context.should_stop() {
            return Ok(());
        }
        self.rule.branch(&node, lp, children, context)
    }

    fn name(&self) -> &'static str {
        self.rule.0.name()
    }
}
