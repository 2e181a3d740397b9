//! Benders decomposition of the kernel (Duran-Mateluna, Ales and Elloumi, "An efficient Benders
//! decomposition for the p-median problem", 2023).
//!
//! The master LP has a binary `y_j` for each site, at its opening cost, and a column `θ_i` for
//! each client's cost. For any cost level `D`,
//!
//! ```text
//! θ_i ≥ D - Σ {(D - c_ij) y_j : c_ij < D}.
//! ```
//!
//! These optimality cuts describe the cost exactly. The most violated is at the `D` where the
//! values of the client's nearest sites first add up to 1.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::kernel::Kernel;
use super::relaxed::MedianSearch;
use super::swaps::descend;
use super::table::{List, Table};
use crate::Result;
use crate::engine::{Context, Heuristic, Problem, Toolkit};
use crate::lp::{
    Branching, Column, LpBounder, LpNode, LpProblem, Model, PluginBranching, Plugins, Point,
    Purpose, Row, Separator,
};
use crate::solve::{Columns, Quantity, ThreadPool};

/// Payments are counted in a unit that makes the mean about this, so that the LP's absolute
/// tolerances are small beside the gap that counts as closed.
const MEAN_COST: f64 = 1024.0;
/// A typical client's least cost is at least this many units, far above a cut's least violation,
const LEAST_TYPICAL_COST: f64 = 0.1;
/// ... as long as the objective stays within these many, which the LP solver can still handle.
const MAX_OBJECTIVE: f64 = 3e8;

pub(super) struct Program<'p> {
    pub(super) relaxed: &'p MedianSearch<'p>,
    table: &'p Table,
    model: Model,
    /// For each free site, its column. Those of the payments come first.
    columns: Vec<usize>,
    /// The number of free sites that the root's relaxation opens.
    facility_count: usize,
    pub(super) meanings: Columns,
    unit: f64,
    /// No client pays this much in a solution that beats the incumbent. Costs from here on stay
    /// out of the LP, whose coefficients are then at most twice the objective.
    excessive: f64,
}

impl<'p> Program<'p> {
    pub(super) fn new(relaxed: &'p MedianSearch<'p>, kernel: &'p Kernel) -> Self {
        let table = &kernel.table;
        let unit = cost_unit(kernel);
        let (mut model, mut columns) = (Model::default(), vec![0; table.states.len()]);
        let excessive = relaxed.prohibitive.min(2.0 * kernel.incumbent);
        for list in &table.lists {
            let most = most_paid(list, excessive);
            model.add_column(Column::continuous(
                unit,
                list.least_cost().min(most) / unit,
                most / unit,
            ));
        }
        model.add_constant(table.committed);
        let mut meanings = Columns::default();
        for &site in &table.free {
            columns[site as usize] = model.add_column(Column::binary(table.opening_cost(site)));
            meanings.indicator(columns[site as usize], Quantity::Site(site as usize), 0);
        }
        let ones = |sites: &[u32]| {
            sites.iter().map(|&site| (columns[site as usize], 1.0)).collect::<Vec<_>>()
        };
        model.add_row(Row::at_most(ones(&table.free), table.budget as f64));
        let facility_count = table.facility_count(&kernel.iterate.site_values);
        let mut program =
            Self { relaxed, table, model, columns, facility_count, meanings, unit, excessive };
        for (client, (list, &multiplier)) in
            table.lists.iter().zip(&kernel.iterate.multipliers).enumerate()
        {
            // The best multipliers lie between two costs, and the LP's optimum needs the cuts at
            // both.
            let above = list.costs.partition_point(|&cost| cost < multiplier);
            for rank in above.saturating_sub(1).max(1)..=above {
                let cut = program.cut(client, rank);
                program.model.add_seed(cut);
            }
        }
        program
    }

    /// A client's cut at the cost of the site of this rank, or past the last at its fallback.
    fn cut(&self, client: usize, rank: usize) -> Row {
        let list = &self.table.lists[client];
        let sites = || list.entries().take(rank).map(|(site, cost)| (self.columns[site], cost));
        let level = list.cost_at(rank);
        if level >= self.excessive {
            let affordable = sites().filter(|&(_, cost)| cost < self.excessive);
            return Row::at_least(affordable.map(|(column, _)| (column, 1.0)), 1.0);
        }
        let savings = sites().map(|(column, cost)| (column, (level - cost) / self.unit));
        Row::at_least(savings.chain([(client, 1.0)]), level / self.unit)
    }

    pub(super) fn toolkit(&'p self, plugins: &Plugins) -> Toolkit<'p, Self, LpBounder<'p, Self>> {
        let sites = self.table.free.iter().map(|&site| site as usize);
        let columns = sites.map(|site| (site, self.columns[site]));
        let bounder = self.relaxed.instance.bounder(self, (columns, &self.table.open), plugins);
        Toolkit::new(bounder.separator(BendersCuts(self)), PluginBranching(Branching::default()))
            .heuristic(Rounding)
    }
}

/// The unit of the clients' columns. It is a power of two, so that dividing by it is exact.
///
/// It goes by the mean cost, unless a few huge costs make that so large that the LP's tolerances
/// would hide a typical client's choice among its nearest sites.
fn cost_unit(kernel: &Kernel) -> f64 {
    let lists = &kernel.table.lists;
    let estimate = kernel.iterate.multipliers.iter().sum::<f64>() + kernel.table.committed;
    let guesses = [kernel.incumbent, estimate];
    let is_usable = |value: &f64| value.is_finite() && *value > 0.0;
    let objective = guesses.into_iter().find(is_usable).unwrap_or(kernel.prohibitive);
    let by_mean = objective / lists.len() as f64 / MEAN_COST;
    let least_positive = |list: &List| list.costs.iter().copied().find(|&cost| cost > 0.0);
    let mut costs: Vec<f64> = lists.iter().filter_map(least_positive).collect();
    costs.sort_unstable_by(f64::total_cmp);
    let typical = costs.get(costs.len() / 2).copied().unwrap_or(f64::INFINITY);
    let by_typical = (typical / LEAST_TYPICAL_COST).max(objective / MAX_OBJECTIVE);
    by_mean.min(by_typical).log2().round().exp2()
}

/// A client's highest cost that is not `excessive`.
fn most_paid(list: &List, excessive: f64) -> f64 {
    let mut costs = list.costs.iter().copied().chain([list.fallback]);
    costs.rfind(|&cost| cost < excessive).unwrap_or(excessive)
}

impl Problem for Program<'_> {
    type Node = LpNode;
    type Solution = Vec<u32>;

    fn root(&self) -> LpNode {
        LpNode::default()
    }

    fn evaluate(&self, sites: &Vec<u32>) -> Result<f64, String> {
        self.relaxed.evaluate(sites)
    }

    fn trivial_bound(&self) -> f64 {
        self.relaxed.bound
    }

    fn granularity(&self) -> Option<f64> {
        self.relaxed.granularity
    }

    fn variables(&self, sites: &Vec<u32>) -> Option<Vec<f64>> {
        Some(self.relaxed.instance.variables(sites.iter().map(|&site| site as usize)))
    }

    fn solution_from(&self, values: &[f64]) -> Option<Vec<u32>> {
        let sites = self.relaxed.instance.sites_with(values)?;
        let sites = sites.into_iter().map(|site| site as u32).collect();
        self.evaluate(&sites).is_ok().then_some(sites)
    }
}

impl LpProblem for Program<'_> {
    fn model(&self) -> &Model {
        &self.model
    }

    fn decode(&self, values: &[f64]) -> Option<Vec<u32>> {
        let opened =
            self.table.free.iter().filter(|&&site| values[self.columns[site as usize]] > 0.5);
        let sites = self.table.open.iter().chain(opened).copied().collect();
        self.evaluate(&sites).is_ok().then_some(sites)
    }
}

struct BendersCuts<'p>(&'p Program<'p>);

impl Separator for BendersCuts<'_> {
    fn separate(&mut self, point: &Point<'_>) -> Result<Vec<Row>> {
        let (program, values) = (self.0, point.values());
        let mut cuts = Vec::new();
        for (client, list) in program.table.lists.iter().enumerate() {
            let (mut served, mut paid, mut rank) = (0.0, 0.0, 0);
            for (site, cost) in list.entries() {
                let value = values[program.columns[site]];
                if served + value >= 1.0 - 1e-6 {
                    break;
                }
                (served, paid, rank) = (served + value, paid + value * cost, rank + 1);
            }
            let level = list.cost_at(rank);
            if paid + (1.0 - served) * level > values[client] * program.unit {
                cuts.push(program.cut(client, rank));
            }
        }
        Ok(cuts)
    }

    fn purpose(&self) -> Purpose {
        Purpose::Needed
    }

    fn name(&self) -> &'static str {
        "benders"
    }
}

/// Opens the sites with the largest values, and improves them by swaps.
struct Rounding;

impl Heuristic<Program<'_>> for Rounding {
    fn search(
        &mut self,
        guide: Option<&[f64]>,
        context: &mut Context<'_, Program<'_>>,
    ) -> Result<()> {
        let Program { table, columns, facility_count, .. } = context.problem();
        // The noise gives an idle worker, which sees one guide many times, a new start each time.
        let mut random = Xoshiro256PlusPlus::seed_from_u64(context.next_seed());
        let score = |&column: &usize| {
            guide.map_or(1.0, |values| values[column]) * random.random_range(0.5..1.0)
        };
        let mut sites =
            table.best_by(&columns.iter().map(score).collect::<Vec<_>>(), *facility_count);
        let (value, work) =
            descend(table, &mut sites, &ThreadPool::new(1), &|| context.should_stop());
        context.spend(work);
        sites.extend(&table.open);
        if value < context.cutoff() && context.problem().evaluate(&sites).is_ok() {
            context.offer(sites);
        }
        Ok(())
    }

    fn name(&self) -> &'static str {
        "swaps"
    }
}
