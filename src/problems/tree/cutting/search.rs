//! The formulation as a problem for the engine, and its workers' plug-ins.

use spanwright_cuts::{DirectedCuts, Link, Subtours};

use super::super::domain::State;
use super::super::instance::{Subproblem, Tree};
use super::super::local::{Guide, Improver};
use super::super::options::Cut;
use super::super::spec::Options;
use super::blossom::Blossoms;
use super::formulation::Formulation;
use crate::Result;
use crate::engine::{Problem, Toolkit};
use crate::lp::{
    LpBounder, LpNode, LpProblem, Model, PluginBranching, Plugins, Projection, ZeroHalf,
};
use crate::solve::{Decision, NodeTranslation};

pub(in super::super) type Cutting<'a> = Subproblem<'a, LpNode, Formulation>;

impl LpProblem for Cutting<'_> {
    fn model(&self) -> &Model {
        &self.shared.model
    }

    fn decode(&self, values: &[f64]) -> Option<Tree> {
        let chosen = self.shared.places.iter().zip(values).filter(|(_, value)| **value > 0.5);
        let places = chosen.map(|(&place, _)| place).chain(self.kernel.domain.places(State::In));
        let tree = places.map(|place| self.kernel.edges[place].index).collect();
        self.evaluate(&tree).is_ok().then_some(tree)
    }
}

impl NodeTranslation for Cutting<'_> {
    fn premise(&self) -> Vec<Decision> {
        self.kernel.premise()
    }

    fn describe_node(&self, node: &LpNode) -> Vec<Decision> {
        self.shared.columns.describe(node)
    }

    fn read_node(&self, decisions: &[Decision]) -> Option<LpNode> {
        Some(self.shared.columns.read(decisions))
    }
}

pub(in super::super) fn toolkit<'p, 'a>(
    search: &'p Cutting<'a>,
    guide: &'p Guide,
    options: &Options,
    plugins: &Plugins,
) -> Result<Toolkit<'p, Cutting<'a>, LpBounder<'p, Cutting<'a>>>> {
    let (kernel, formulation) = (search.kernel, &search.shared);
    let size = formulation.size;
    let links = formulation.links.iter().map(|own| Link::new(own.tail, own.head, own.column));
    let mut bounder = LpBounder::new(search);
    bounder = match formulation.root {
        Some(root) => bounder.separator(DirectedCuts::spanning(size, root, links)?),
        None => bounder.separator(Subtours::new(size, links)?),
    };
    if kernel.max_branch_vertices.is_some() && options.has_cut(Cut::DegreeSubset) {
        bounder = bounder.separator(formulation.stars.clone());
    }
    if !search.instance.rules.degree_limits.is_empty() && options.has_cut(Cut::Blossom) {
        bounder = bounder.separator(Blossoms { kernel, formulation });
    }
    if options.has_cut(Cut::ZeroHalf) {
        bounder = bounder.separator(ZeroHalf);
    }
    if !plugins.is_empty() {
        bounder = bounder.projected_plugins(plugins, projection(search));
    }
    Ok(Toolkit::new(bounder, PluginBranching(options.branching.unwrap_or_default()))
        .heuristic(Improver::new(kernel, guide).heuristic(Some(&formulation.edges))))
}

/// The network's edges as sums of columns.
fn projection(search: &Cutting<'_>) -> Projection {
    let (kernel, index) = (search.kernel, |place: usize| search.kernel.edges[place].index);
    let terms = search.shared.places.iter().map(|&place| index(place)).zip(0..);
    Projection::new(
        search.instance.network.edge_count(),
        terms,
        kernel.domain.places(State::In).map(index),
    )
}
