//! The kernel, the nodes and the solutions of the median in a checkpoint.

use super::super::instance::Instance;
use super::augmented::Iterate;
use super::benders::Program;
use super::groups::Groups;
use super::kernel::{Kernel, NODE_PENALTY};
use super::relaxed::{Decisions, MedianSearch};
use super::table::{List, State, Table};
use crate::lp::LpNode;
use crate::solve::{
    Decision, Hint, NodeTranslation, Quantity, SolutionTranslation, hint, required,
};

impl Kernel {
    /// The sites that are open or free, where each client may be served, and the multipliers.
    pub(super) fn describe(&self, instance: &Instance<'_>) -> Vec<Decision> {
        let Self { table, groups, iterate, .. } = self;
        let mut decisions = vec![Decision::ObjectiveBelow(self.prohibitive)];
        decisions.extend(opened(&table.open));
        decisions.push(Decision::Sites(table.free.clone()));
        for (&client, list) in groups.clients.iter().zip(&table.lists) {
            let sites = list.sites.iter().copied().zip(list.costs.iter().copied()).collect();
            decisions.push(Decision::ServedBy { client, sites, otherwise: list.fallback });
        }
        let values = table.free.iter().map(|&site| iterate.site_values[site as usize]);
        let penalties = vec![iterate.cardinality_multiplier, iterate.penalty, iterate.least_scale];
        decisions.push(Decision::Hint(Hint::Multipliers, iterate.multipliers.clone()));
        decisions.push(Decision::Hint(Hint::Values, values.collect()));
        decisions.push(Decision::Hint(Hint::Penalties, penalties));
        if groups.clients.len() < instance.clients.len() {
            decisions.push(Decision::Hint(Hint::Demands, groups.demands.clone()));
        }
        decisions
    }

    /// The inverse of [`describe`](Self::describe). None if the decisions do not fit.
    pub(super) fn read(
        decisions: &[Decision],
        instance: &Instance<'_>,
        incumbent: f64,
    ) -> Option<Self> {
        let (table, mut groups) = read_table(decisions, instance)?;
        if let Some(demands) = hint(decisions, Hint::Demands, table.lists.len()) {
            groups.demands = demands.to_vec();
        }
        let prohibitive = decisions.iter().find_map(|decision| match *decision {
            Decision::ObjectiveBelow(value) => Some(value),
            _ => None,
        })?;
        let iterate = read_iterate(decisions, &table);
        Some(Self { table, groups, iterate, prohibitive, incumbent })
    }
}

fn read_table(decisions: &[Decision], instance: &Instance<'_>) -> Option<(Table, Groups)> {
    let mut free = Vec::new();
    let (mut clients, mut lists) = (Vec::new(), Vec::new());
    for decision in decisions {
        match decision {
            Decision::Sites(sites) => free.clone_from(sites),
            Decision::ServedBy { client, sites, otherwise } => {
                let (sites, costs) = sites.iter().copied().unzip();
                instance.clients.binary_search(client).ok()?;
                clients.push(*client);
                lists.push(List { sites, costs, fallback: *otherwise });
            }
            _ => {}
        }
    }
    let table = Table::new(instance, free, read_sites(decisions, instance)?)?;
    let is_free = |&site: &u32| table.states.get(site as usize) == Some(&State::Free);
    let is_sound = lists.iter().flat_map(|list| &list.sites).all(is_free) && clients.is_sorted();
    is_sound.then(|| (Table { lists, ..table }, Groups::singletons(instance, clients)))
}

/// Without hints, each multiplier starts at its client's least cost.
fn read_iterate(decisions: &[Decision], table: &Table) -> Iterate {
    let multipliers = match hint(decisions, Hint::Multipliers, table.lists.len()) {
        Some(multipliers) => multipliers.to_vec(),
        None => table.lists.iter().map(List::least_cost).collect(),
    };
    let mut site_values = vec![0.0; table.states.len()];
    let values = hint(decisions, Hint::Values, table.free.len()).unwrap_or_default();
    table.free.iter().zip(values).for_each(|(&site, &value)| site_values[site as usize] = value);
    let penalties = hint(decisions, Hint::Penalties, 3).and_then(|own| own.try_into().ok());
    let [cardinality_multiplier, penalty, least_scale] =
        penalties.unwrap_or([0.0, NODE_PENALTY, 1.0]);
    Iterate { multipliers, site_values, cardinality_multiplier, penalty, least_scale }
}

fn opened(sites: &[u32]) -> Vec<Decision> {
    sites.iter().map(|&site| Quantity::Site(site as usize).is(true)).collect()
}

fn read_sites(decisions: &[Decision], instance: &Instance<'_>) -> Option<Vec<u32>> {
    required(decisions).map(|quantity| site_of(quantity, instance)).collect()
}

fn site_of(quantity: Quantity, instance: &Instance<'_>) -> Option<u32> {
    match quantity {
        Quantity::Site(site) if site < instance.vertex_count() => Some(site as u32),
        _ => None,
    }
}

impl SolutionTranslation for MedianSearch<'_> {
    fn describe_solution(&self, sites: &Vec<u32>) -> Vec<Decision> {
        opened(sites)
    }

    fn read_solution(&self, decisions: &[Decision]) -> Option<Vec<u32>> {
        read_sites(decisions, self.instance)
    }
}

impl NodeTranslation for MedianSearch<'_> {
    fn premise(&self) -> Vec<Decision> {
        Vec::new()
    }

    fn describe_node(&self, node: &Decisions) -> Vec<Decision> {
        let sites = node.sites.iter().map(|&(site, opens)| Quantity::Site(site as usize).is(opens));
        let limits = node.limits.iter().map(|&(index, cost)| Decision::PaysLess {
            client: self.clients[index as usize],
            cost,
        });
        sites.chain(limits).collect()
    }

    fn read_node(&self, decisions: &[Decision]) -> Option<Decisions> {
        let mut node = Decisions::default();
        for decision in decisions {
            if let Decision::PaysLess { client, cost } = decision {
                node.limits.push((self.clients.binary_search(client).ok()? as u32, *cost));
            } else if let Some((site @ Quantity::Site(_), opens)) = decision.settles() {
                node.sites.push((site_of(site, self.instance)?, opens));
            }
        }
        Some(node)
    }
}

impl SolutionTranslation for Program<'_> {
    fn describe_solution(&self, sites: &Vec<u32>) -> Vec<Decision> {
        opened(sites)
    }

    fn read_solution(&self, decisions: &[Decision]) -> Option<Vec<u32>> {
        read_sites(decisions, self.relaxed.instance)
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
