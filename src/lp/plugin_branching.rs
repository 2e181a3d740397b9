//! Branching by the caller's plug-ins, on variables or on rows.

use spanwright_cuts::Row;

use super::bounder::LpBounder;
use super::integrality::is_fractional;
use super::node::{LpNode, Origin};
use super::plugins::{Session, column_bounds, pseudo_cost_index};
use super::problem::LpProblem;
use super::projection::Projection;
use crate::Result;
use crate::engine::{BranchingRule, Children, Context};

/// Asks the branching rules among the bounder's plug-ins, and leaves the rest to this one.
pub(crate) struct PluginBranching<R>(pub(crate) R);

impl<'a, P, R> BranchingRule<P, LpBounder<'a, P>> for PluginBranching<R>
where
    P: LpProblem,
    R: BranchingRule<P, LpBounder<'a, P>>,
{
    fn branch(
        &mut self,
        node: &LpNode,
        lp: &mut LpBounder<'a, P>,
        children: &mut Children<LpNode>,
        context: &mut Context<'_, P>,
    ) -> Result<()> {
        // An LP that has failed leaves no warm start, and no point to show.
        if let (Some(plugins), Some(relaxation), Some(_)) =
            (&lp.plugins, &mut lp.relaxation, &lp.warm_start)
        {
            let mut session = Session { relaxation, rows: &node.rows, is_cold: lp.is_cold };
            if let Some(lists) = plugins.branch(&mut session, &mut lp.pseudo_costs, context)? {
                for rows in lists {
                    children.push(child_with_rows(lp, node, &plugins.projection, rows));
                }
                return Ok(());
            }
        }
        self.0.branch(node, lp, children, context)
    }

    fn name(&self) -> &'static str {
        self.0.name()
    }
}

/// A row that bounds one integer column becomes that column's bounds.
fn child_with_rows<P: LpProblem>(
    lp: &LpBounder<'_, P>,
    node: &LpNode,
    projection: &Projection,
    rows: Vec<Row>,
) -> LpNode {
    let (mut bounds, mut kept) = (Vec::new(), Vec::new());
    for row in rows {
        match column_bounds(&projection.row(&row), lp.problem.model()) {
            Some(range) => bounds.push(range),
            None => kept.push(row),
        }
    }
    let mut child = lp.child(node, &bounds);
    if let ([], [row]) = (&bounds[..], &kept[..])
        && let &[(variable, 1.0)] = row.terms()
    {
        let value = projection.values(lp.values())[variable];
        child.origin = is_fractional(value).then(|| Origin {
            column: pseudo_cost_index(projection, lp.values().len(), variable),
            shift: value.clamp(row.lower(), row.upper()) - value,
            parent_value: lp.value,
        });
    }
    if !kept.is_empty() {
        child.rows = node.rows.and(kept);
    }
    child
}
