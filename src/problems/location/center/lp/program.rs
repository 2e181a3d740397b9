//! The center's integer program as a problem for the engine. Column `j` is the `j`-th free site, and
//! the last is the radius.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::super::super::instance::Instance;
use super::super::super::service::Service;
use super::cuts::{CoverRows, RadiusColumn, RadiusCuts};
use super::lists::{List, Lists};
use crate::Result;
use crate::engine::{Context, Heuristic, Problem, Toolkit};
use crate::lp::{
    Branching, Column, LpBounder, LpNode, LpProblem, Model, PluginBranching, Plugins, Row,
};
use crate::solve::{
    Columns, Decision, Facility, NodeTranslation, Quantity, SolutionTranslation, required,
};

pub(super) struct Program<'i> {
    instance: &'i Instance<'i>,
    /// For each column, its vertex.
    sites: Vec<usize>,
    lists: Lists,
    radius: RadiusColumn,
    model: Model,
    meanings: Columns,
}

impl<'i> Program<'i> {
    /// No solution has a radius below `bound`.
    pub(super) fn new(
        instance: &'i Instance<'i>,
        sites: Vec<usize>,
        lists: Lists,
        bound: f64,
    ) -> Self {
        let (mut model, mut meanings) = (Model::default(), Columns::default());
        for &site in &sites {
            meanings.indicator(model.add_column(Column::binary(0.0)), Quantity::Site(site), 0);
        }
        let least_costs = lists.0.iter().map(List::least_cost).filter(|cost| cost.is_finite());
        let radius = RadiusColumn::new(sites.len(), least_costs.fold(bound, f64::max), &lists);
        model.add_column(radius.column());
        let all = (0..sites.len()).map(|column| (column, 1.0));
        model.add_row(Row::at_most(all, instance.budget as f64));
        Self { instance, sites, lists, radius, model, meanings }
    }

    pub(super) fn toolkit(&self, plugins: &Plugins) -> Toolkit<'_, Self, LpBounder<'_, Self>> {
        let columns = self.sites.iter().copied().zip(0..);
        let bounder = self
            .instance
            .bounder(self, (columns, &[]), plugins)
            .separator(CoverRows(&self.lists))
            .separator(RadiusCuts(&self.lists, self.radius));
        Toolkit::new(bounder, PluginBranching(Branching::default())).heuristic(Rounding)
    }

    fn checked(&self, sites: Vec<usize>) -> Option<Vec<usize>> {
        self.evaluate(&sites).is_ok().then_some(sites)
    }
}

impl Problem for Program<'_> {
    type Node = LpNode;
    /// The facilities that are not fixed.
    type Solution = Vec<usize>;

    fn root(&self) -> LpNode {
        LpNode::default()
    }

    fn evaluate(&self, sites: &Vec<usize>) -> Result<f64, String> {
        let service = Service::new(self.instance, sites.iter().copied().map(Facility::Vertex));
        service.check().map(|()| service.radius())
    }

    fn trivial_bound(&self) -> f64 {
        self.radius.least
    }

    fn variables(&self, sites: &Vec<usize>) -> Option<Vec<f64>> {
        Some(self.instance.variables(sites.iter().copied()))
    }

    fn solution_from(&self, values: &[f64]) -> Option<Vec<usize>> {
        self.checked(self.instance.sites_with(values)?)
    }
}

impl LpProblem for Program<'_> {
    fn model(&self) -> &Model {
        &self.model
    }

    fn decode(&self, values: &[f64]) -> Option<Vec<usize>> {
        let open = self.sites.iter().zip(values).filter(|(_, value)| **value > 0.5);
        self.checked(open.map(|(&site, _)| site).collect())
    }
}

impl SolutionTranslation for Program<'_> {
    fn describe_solution(&self, sites: &Vec<usize>) -> Vec<Decision> {
        sites.iter().map(|&site| Quantity::Site(site).is(true)).collect()
    }

    fn read_solution(&self, decisions: &[Decision]) -> Option<Vec<usize>> {
        let site = |quantity| match quantity {
            Quantity::Site(site) if site < self.instance.vertex_count() => Some(site),
            _ => None,
        };
        required(decisions).map(site).collect()
    }
}

impl NodeTranslation for Program<'_> {
    fn premise(&self) -> Vec<Decision> {
        Vec::new()
    }

    fn describe_node(&self, node: &LpNode) -> Vec<Decision> {
        self.meanings.describe(node)
    }

    fn read_node(&self, decisions: &[Decision]) -> Option<LpNode> {
        Some(self.meanings.read(decisions))
    }
}

/// Farthest-first among the sites that the LP uses: the worst-served client gets the one that the LP
/// values most of those that bring it below the cutoff.
struct Rounding;

impl Heuristic<Program<'_>> for Rounding {
    fn search(
        &mut self,
        guide: Option<&[f64]>,
        context: &mut Context<'_, Program<'_>>,
    ) -> Result<()> {
        let (Some(values), program) = (guide, context.problem()) else { return Ok(()) };
        let Program { instance, sites, lists, .. } = program;
        let mut random = Xoshiro256PlusPlus::seed_from_u64(context.next_seed());
        let scores: Vec<f64> =
            values.iter().map(|value| value * random.random_range(0.5..1.0)).collect();
        let whole = sites.iter().zip(values).filter(|(_, value)| **value > 1.0 - 1e-6);
        let mut service = Service::new(instance, whole.map(|(&site, _)| Facility::Vertex(site)));
        while service.placed().len() < instance.budget && !context.should_stop() {
            context.spend(20 * instance.vertex_count() as u64);
            let paid = instance.clients.iter().map(|&client| service.cost(client));
            let Some((paid, list)) = paid.zip(&lists.0).max_by_key(|own| own.0.to_bits()) else {
                break;
            };
            let nearer = list.entries.iter().take_while(|own| own.0 < paid.min(context.cutoff()));
            let used = nearer.map(|own| own.1 as usize).filter(|&column| scores[column] > 0.0);
            let Some(best) = used.max_by_key(|&column| scores[column].to_bits()) else { break };
            service.extend([Facility::Vertex(sites[best])]);
        }
        context.spend(100 * instance.vertex_count() as u64);
        if service.radius() < context.cutoff() && service.check().is_ok() {
            context.offer(service.placed().iter().map(Facility::nearest_vertex).collect());
        }
        Ok(())
    }

    fn name(&self) -> &'static str {
        "rounding"
    }
}
