//! A weighted set cover, or one component of it, as an integer program:
//!
//! ```text
//! min Σ_j c_j y_j   subject to   Σ {y_j : j covers i} ≥ 1 for each row i,   y binary.
//! ```
//!
//! Solutions come from the greedy heuristic of Chvátal (1979), on costs that the LP's values lower.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::super::instance::Instance;
use super::super::placement::Placement;
use super::super::set_cover::Sets;
use crate::Result;
use crate::engine::{Context, Heuristic, Problem, Toolkit, granularity_of};
use crate::lp::{
    Branching, Column, LpBounder, LpNode, LpProblem, Model, PluginBranching, Plugins, Row,
};
use crate::solve::{Columns, Decision, NodeTranslation, Quantity, SolutionTranslation, required};

pub(super) struct Program<'i> {
    instance: &'i Instance<'i>,
    /// For each column, its vertex, in rising order.
    sites: Vec<usize>,
    costs: Vec<f64>,
    columns: Sets,
    model: Model,
    meanings: Columns,
    /// Whether a whole point is a solution as it is, even with a site that the others make needless.
    pub(super) keeps_redundant: bool,
    /// What is proven already.
    pub(super) bound: f64,
}

impl<'i> Program<'i> {
    pub(super) fn new(
        instance: &'i Instance<'i>,
        sites: Vec<usize>,
        costs: Vec<f64>,
        columns: Sets,
    ) -> Self {
        let (mut model, mut meanings) = (Model::default(), Columns::default());
        for (&site, &cost) in sites.iter().zip(&costs) {
            meanings.indicator(model.add_column(Column::binary(cost)), Quantity::Site(site), 0);
        }
        for row in columns.transposed().iter() {
            model.add_row(Row::at_least(row.iter().map(|&column| (column as usize, 1.0)), 1.0));
        }
        Self {
            instance,
            sites,
            costs,
            columns,
            model,
            meanings,
            keeps_redundant: false,
            bound: 0.0,
        }
    }

    pub(super) fn toolkit(&self, plugins: &Plugins) -> Toolkit<'_, Self, LpBounder<'_, Self>> {
        let bounder =
            self.instance.bounder(self, (self.sites.iter().copied().zip(0..), &[]), plugins);
        Toolkit::new(bounder, PluginBranching(Branching::default())).heuristic(Rounding)
    }

    /// A greedy cover that begins with the sites of a `known` solution.
    pub(super) fn start(&self, known: Option<&Placement>) -> Vec<usize> {
        let mut values = vec![0.0; self.sites.len()];
        for facility in known.iter().flat_map(|placement| &placement.facilities) {
            if let Ok(column) = self.sites.binary_search(&facility.nearest_vertex()) {
                values[column] = 1.0;
            }
        }
        self.greedy(&values)
    }

    /// Takes the column with the least `c_j (1 - y_j)` for each row that it newly covers, until
    /// all are covered. That ratio only rises, so it is recomputed when its column is at the top.
    fn greedy(&self, values: &[f64]) -> Vec<usize> {
        let (mut is_covered, mut chosen) = (vec![false; self.columns.universe()], Vec::new());
        let entry = |column: usize, gain: usize| {
            let cost = self.costs[column] * (1.0 - values[column]).clamp(0.0, 1.0);
            // Numbers that are not negative sort as their bits do.
            (Reverse((cost / gain as f64).to_bits()), gain, column)
        };
        let sizes = self.columns.iter().map(<[u32]>::len).enumerate().filter(|own| own.1 > 0);
        let mut queue: BinaryHeap<_> = sizes.map(|(column, size)| entry(column, size)).collect();
        while let Some((_, last_gain, column)) = queue.pop() {
            let rows = self.columns.get(column);
            let gain = rows.iter().filter(|&&row| !is_covered[row as usize]).count();
            if gain == last_gain {
                rows.iter().for_each(|&row| is_covered[row as usize] = true);
                chosen.push(column);
            } else if gain > 0 {
                queue.push(entry(column, gain));
            }
        }
        self.without_redundant(chosen)
    }

    /// The sites of these columns, without those that the others make needless. The most expensive
    /// go first.
    fn without_redundant(&self, mut chosen: Vec<usize>) -> Vec<usize> {
        let mut counts = self.cover_counts(&chosen);
        chosen.sort_by(|&a, &b| self.costs[b].total_cmp(&self.costs[a]));
        chosen.retain(|&column| {
            let rows = self.columns.get(column);
            let is_needed = rows.iter().any(|&row| counts[row as usize] == 1);
            rows.iter().for_each(|&row| counts[row as usize] -= u32::from(!is_needed));
            is_needed
        });
        chosen.into_iter().map(|column| self.sites[column]).collect()
    }

    /// For each row, how many of these columns cover it.
    fn cover_counts(&self, chosen: &[usize]) -> Vec<u32> {
        let mut counts = vec![0; self.columns.universe()];
        let rows = chosen.iter().flat_map(|&column| self.columns.get(column));
        rows.for_each(|&row| counts[row as usize] += 1);
        counts
    }
}

impl Problem for Program<'_> {
    type Node = LpNode;
    /// The vertices that get a facility.
    type Solution = Vec<usize>;

    fn root(&self) -> LpNode {
        LpNode::default()
    }

    fn evaluate(&self, sites: &Vec<usize>) -> Result<f64, String> {
        let chosen = sites.iter().map(|site| self.sites.binary_search(site));
        let chosen: Vec<usize> = chosen.collect::<Result<_, _>>().map_err(|_| "no such site")?;
        match self.cover_counts(&chosen).contains(&0) {
            true => Err("a client is not covered".into()),
            false => Ok(chosen.iter().map(|&column| self.costs[column]).sum()),
        }
    }

    fn trivial_bound(&self) -> f64 {
        self.bound
    }

    fn granularity(&self) -> Option<f64> {
        granularity_of(self.costs.iter().copied())
    }

    fn variables(&self, sites: &Vec<usize>) -> Option<Vec<f64>> {
        Some(self.instance.variables(sites.iter().copied()))
    }

    fn solution_from(&self, values: &[f64]) -> Option<Vec<usize>> {
        self.instance.sites_with(values).filter(|sites| self.evaluate(sites).is_ok())
    }
}

impl LpProblem for Program<'_> {
    fn model(&self) -> &Model {
        &self.model
    }

    fn decode(&self, values: &[f64]) -> Option<Vec<usize>> {
        let chosen: Vec<usize> = (0..self.sites.len()).filter(|&at| values[at] > 0.5).collect();
        (!self.cover_counts(&chosen).contains(&0)).then(|| match self.keeps_redundant {
            true => chosen.into_iter().map(|column| self.sites[column]).collect(),
            false => self.without_redundant(chosen),
        })
    }
}

impl SolutionTranslation for Program<'_> {
    fn describe_solution(&self, sites: &Vec<usize>) -> Vec<Decision> {
        sites.iter().map(|&site| Quantity::Site(site).is(true)).collect()
    }

    fn read_solution(&self, decisions: &[Decision]) -> Option<Vec<usize>> {
        let site = |quantity| if let Quantity::Site(site) = quantity { Some(site) } else { None };
        required(decisions).map(site).collect()
    }
}

impl NodeTranslation for Program<'_> {
    fn premise(&self) -> Vec<Decision> {
        vec![Decision::Sites(self.sites.iter().map(|&site| site as u32).collect())]
    }

    fn describe_node(&self, node: &LpNode) -> Vec<Decision> {
        self.meanings.describe(node)
    }

    fn read_node(&self, decisions: &[Decision]) -> Option<LpNode> {
        Some(self.meanings.read(decisions))
    }
}

struct Rounding;

impl Heuristic<Program<'_>> for Rounding {
    fn search(
        &mut self,
        guide: Option<&[f64]>,
        context: &mut Context<'_, Program<'_>>,
    ) -> Result<()> {
        if let Some(values) = guide {
            let program = context.problem();
            context.spend(4 * program.columns.size() as u64);
            context.offer(program.greedy(values));
        }
        Ok(())
    }

    fn name(&self) -> &'static str {
        "rounding"
    }
}
