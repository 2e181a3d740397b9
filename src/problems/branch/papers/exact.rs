//! One of the papers' models, given to the engine for branch-and-cut.

use spanwright_cuts::{DegreeSubsets, Link, Subtours};

use super::super::kernel::Tree;
use super::super::options::{Cut, Method, Objective};
use super::formulation::Formulation;
use super::whole::Whole;
use crate::Result;
use crate::engine::{Context, Heuristic, Problem, Toolkit};
use crate::lp::{LpBounder, LpNode, LpProblem, Model, PluginBranching, Plugins, ZeroHalf};
use crate::solve::{Columns, Decision, NodeTranslation, Quantity, SolutionTranslation};

pub(super) struct Exact<'a> {
    pub(super) whole: &'a Whole<'a>,
    pub(super) formulation: Formulation,
    pub(super) columns: Columns,
}

impl<'a> Exact<'a> {
    pub(super) fn new(whole: &'a Whole<'a>, formulation: Formulation) -> Self {
        let mut columns = Columns::default();
        for (edge, own) in formulation.edges.iter().enumerate() {
            if let [forward, backward] = own[..] {
                columns.indicator(forward, Quantity::Arc { edge, is_forward: true }, 0);
                columns.indicator(backward, Quantity::Arc { edge, is_forward: false }, 0);
            } else {
                columns.indicator(own[0], Quantity::Edge(edge), 0);
            }
        }
        for (vertex, &column) in formulation.indicators.iter().enumerate() {
            columns.indicator(column, Quantity::Excess(vertex), 0);
        }
        for &(vertex, column) in &formulation.counters {
            columns.indicator(column, Quantity::Degree(vertex), 2);
        }
        // The column `z` is the excess for leaves, and a branch vertex's degree for the degree sum.
        let offset = match whole.problem.model.objective {
            Objective::BranchVertices => None,
            Objective::DegreeSum => {
                Some(-(whole.problem.model.max_degree.min(whole.kernel.links.len()) as i64))
            }
            Objective::Leaves => Some(0),
        };
        if let Some(offset) = offset {
            for (vertex, &(column, _)) in formulation.costed_columns.iter().enumerate() {
                columns.amount(column, Quantity::Excess(vertex), offset);
            }
        }
        Self { whole, formulation, columns }
    }

    pub(super) fn toolkit(
        &'a self,
        plugins: &Plugins,
    ) -> Result<Toolkit<'a, Self, LpBounder<'a, Self>>> {
        let (Self { whole, formulation, .. }, mut bounder) = (self, LpBounder::new(self));
        if whole.problem.options.method == Method::Subtour {
            let links = whole.kernel.links.iter().zip(&formulation.edges);
            let links = links.map(|(link, own)| Link::new(link.u, link.v, own[0]));
            bounder = bounder.separator(Subtours::new(whole.kernel.vertex_count(), links)?);
        }
        let cuts = whole.problem.options.cuts.as_deref().unwrap_or(Cut::ALL);
        bounder = bounder.separator(degree_subsets(whole, formulation, cuts));
        if cuts.contains(&Cut::ZeroHalf) {
            bounder = bounder.separator(ZeroHalf);
        }
        if plugins.needs_lp() {
            bounder = bounder.projected_plugins(plugins, formulation.projection());
        }
        Ok(Toolkit::new(
            bounder,
            PluginBranching(whole.problem.options.branching.unwrap_or_default()),
        )
        .heuristic(Rounding))
    }
}

/// The subset cuts among `cuts`. They hold with fractional edges too, once the indicators are
/// integral.
pub(super) fn degree_subsets(
    whole: &Whole,
    formulation: &Formulation,
    cuts: &[Cut],
) -> DegreeSubsets {
    let (kernel, mut stars) = (&whole.kernel, DegreeSubsets::default());
    for (vertex, penalty) in kernel.paying() {
        let Some(&indicator) = formulation.indicators.get(vertex) else { continue };
        let edges =
            || kernel.graph.at(vertex).iter().map(|at| (at.edge, &formulation.edges[at.edge]));
        if cuts.contains(&Cut::EdgeSubset) {
            stars.add_star(
                indicator,
                penalty.threshold,
                edges().map(|(_, columns)| columns.clone()),
            );
        }
        // In a directed model, the arc from its parent takes one place of each vertex but the
        // source.
        let has_parent = vertex != 0 && edges().all(|(_, columns)| columns.len() == 2);
        if cuts.contains(&Cut::ArcSubset) && has_parent && penalty.threshold > 0 {
            let leaving =
                edges().map(|(edge, arcs)| vec![arcs[usize::from(kernel.links[edge].u != vertex)]]);
            stars.add_star(indicator, penalty.threshold - 1, leaving);
        }
    }
    stars
}

impl Problem for Exact<'_> {
    type Node = LpNode;
    type Solution = Tree;

    fn root(&self) -> LpNode {
        LpNode::default()
    }

    fn evaluate(&self, tree: &Tree) -> Result<f64, String> {
        self.whole.evaluate(tree)
    }

    fn trivial_bound(&self) -> f64 {
        self.whole.constant
    }

    fn granularity(&self) -> Option<f64> {
        self.whole.kernel.granularity
    }

    fn variables(&self, tree: &Tree) -> Option<Vec<f64>> {
        Some(self.whole.kernel.membership(tree).into_iter().map(f64::from).collect())
    }

    fn solution_from(&self, values: &[f64]) -> Option<Tree> {
        Some((0..values.len()).filter(|&edge| values[edge] > 0.5).collect())
    }
}

impl LpProblem for Exact<'_> {
    fn model(&self) -> &Model {
        &self.formulation.model
    }

    fn decode(&self, values: &[f64]) -> Option<Tree> {
        let (kernel, edges) = (&self.whole.kernel, self.formulation.edge_values(values));
        let tree = kernel.greedy_tree((0..edges.len()).filter(|&edge| edges[edge] > 0.5));
        self.whole.evaluate(&tree).is_ok().then_some(tree)
    }
}

impl SolutionTranslation for Exact<'_> {
    fn describe_solution(&self, tree: &Tree) -> Vec<Decision> {
        self.whole.kernel.describe_tree(tree)
    }

    fn read_solution(&self, decisions: &[Decision]) -> Option<Tree> {
        self.whole.kernel.read_tree(decisions)
    }
}

impl NodeTranslation for Exact<'_> {
    fn premise(&self) -> Vec<Decision> {
        vec![Decision::Root(0)]
    }

    fn describe_node(&self, node: &LpNode) -> Vec<Decision> {
        self.columns.describe(node)
    }

    fn read_node(&self, decisions: &[Decision]) -> Option<LpNode> {
        Some(self.columns.read(decisions))
    }
}

/// Kruskal's tree of the edges that the LP favours most.
struct Rounding;

impl<'a> Heuristic<Exact<'a>> for Rounding {
    fn search(
        &mut self,
        guide: Option<&[f64]>,
        context: &mut Context<'_, Exact<'a>>,
    ) -> Result<()> {
        let (Some(guide), Exact { whole, formulation, .. }) = (guide, context.problem()) else {
            return Ok(());
        };
        let edges = formulation.edge_values(guide);
        context.spend(100 * edges.len() as u64);
        let tree = whole.kernel.lightest_tree(|edge| -edges[edge]);
        if whole.evaluate(&tree).is_ok() {
            context.offer(tree);
        }
        Ok(())
    }

    fn name(&self) -> &'static str {
        "rounding"
    }
}
