//! The flow and MTZ models of Landete and Marín, as we reconstruct them, and the subtour model,
//! searched by branch-and-cut.

mod formulation;
mod rank_cuts;

use spanwright_cuts::{Link, Subtours};

pub(super) use self::formulation::Formulation;
use self::rank_cuts::RankCuts;
use super::exchange::{descend, offer_repaired};
use super::instance::{Subproblem, Tree};
use super::options::{Cut, Method};
use super::problem::OrderedSpanningTree;
use crate::Result;
use crate::engine::{Context, Heuristic, Toolkit};
use crate::lp::{LpBounder, LpNode, LpProblem, Model, PluginBranching, Plugins};
use crate::solve::{Decision, NodeTranslation};

pub(super) type Compact<'a> = Subproblem<'a, LpNode, Formulation>;

impl<'a> Compact<'a> {
    pub(super) fn toolkit(
        &'a self,
        problem: &OrderedSpanningTree,
        plugins: &Plugins,
    ) -> Result<Toolkit<'a, Self, LpBounder<'a, Self>>> {
        let mut bounder = LpBounder::new(self);
        let needs_subtours = self.data.method == Method::Subtour;
        if needs_subtours {
            bounder = bounder.separator(self.subtours()?);
        }
        for cut in problem.options.cuts.as_deref().unwrap_or(Cut::ALL) {
            bounder = match cut {
                Cut::Subtour if needs_subtours => bounder,
                Cut::Subtour => bounder.separator(self.subtours()?),
                Cut::Rank => bounder.separator(RankCuts(&self.data)),
            };
        }
        if plugins.needs_lp() {
            bounder = bounder.projected_plugins(plugins, self.data.projection(self.instance));
        }
        let rule = PluginBranching(problem.options.branching.unwrap_or_default());
        Ok(Toolkit::new(bounder, rule).heuristic(Rounding))
    }

    fn subtours(&self) -> Result<Subtours> {
        let link = |(edge, &column): (usize, &usize)| {
            let (u, v) = self.instance.ends(edge);
            Link::new(u, v, column)
        };
        let links = self.data.edge_columns.iter().enumerate().map(link);
        Ok(Subtours::new(self.instance.vertex_count, links)?)
    }
}

impl LpProblem for Compact<'_> {
    fn model(&self) -> &Model {
        &self.data.model
    }

    fn decode(&self, values: &[f64]) -> Option<Tree> {
        let columns = &self.data.edge_columns;
        let tree = self.instance.greedy((0..columns.len()).filter(|&e| values[columns[e]] > 0.5));
        (tree.len() == self.instance.tree_size() && self.instance.allows(&tree)).then_some(tree)
    }
}

impl NodeTranslation for Compact<'_> {
    fn premise(&self) -> Vec<Decision> {
        vec![Decision::Root(0)]
    }

    fn describe_node(&self, node: &LpNode) -> Vec<Decision> {
        self.data.columns.describe(node)
    }

    fn read_node(&self, decisions: &[Decision]) -> Option<LpNode> {
        Some(self.data.columns.read(decisions))
    }
}

/// Takes the edges that the LP favours most, and improves the tree by exchanges.
struct Rounding;

impl<'a> Heuristic<Compact<'a>> for Rounding {
    fn search(
        &mut self,
        guide: Option<&[f64]>,
        context: &mut Context<'_, Compact<'a>>,
    ) -> Result<()> {
        let Compact { instance, data, .. } = context.problem();
        let mut order: Vec<usize> = (0..instance.edges.len()).collect();
        if let Some(values) = guide {
            let value = |edge: usize| values[data.edge_columns[edge]];
            order.sort_by(|&a, &b| value(b).total_cmp(&value(a)));
        }
        if instance.restrictions.is_some() {
            offer_repaired(&order, context);
            return Ok(());
        }
        let (tree, steps) = descend(instance, instance.greedy(order));
        context.spend(steps);
        context.offer(tree);
        Ok(())
    }

    fn name(&self) -> &'static str {
        "rounding"
    }
}
