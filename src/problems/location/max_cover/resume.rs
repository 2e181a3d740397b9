//! The matrix, the nodes and the solutions of a maximal cover in a checkpoint.
//!
//! The premise has the form of a median's kernel, so either method reads what the other wrote.

use super::super::instance::Instance;
use super::super::set_cover::Sets;
use super::incidence::Incidence;
use super::program::{MaximalCover, Node};
use crate::solve::{Decision, NodeTranslation, Quantity, SolutionTranslation, required};

impl Incidence {
    /// The sites that may be used, and where each row is covered.
    pub(super) fn describe(&self, instance: &Instance<'_>) -> Vec<Decision> {
        let all_demand: f64 = instance.demands.iter().sum();
        let mut decisions = vec![Decision::ObjectiveBelow(2.0 * all_demand)];
        decisions.extend(opened(self.opened.iter().copied()));
        decisions.push(Decision::Sites(self.sites.clone()));
        self.for_each_row(|client, otherwise, sites| {
            let sites = sites.iter().map(|&site| (site, 0.0)).collect();
            decisions.push(Decision::ServedBy { client, sites, otherwise });
        });
        decisions
    }

    /// The inverse of [`describe`](Self::describe). None if the decisions do not fit.
    pub(super) fn read(decisions: &[Decision], instance: &Instance<'_>) -> Option<Self> {
        let (mut sites, opened) =
            (free_sites(decisions)?.to_vec(), read_sites(decisions, instance)?);
        sites.sort_unstable();
        let (mut rows, mut owners) = (Sets::new(sites.len()), Vec::new());
        for decision in decisions {
            if let Decision::ServedBy { client, sites: costs, otherwise } = decision {
                let covering = costs.iter().filter(|(_, cost)| cost < otherwise);
                let columns = covering.map(|(site, _)| column_of(&sites, *site));
                let mut columns = columns.collect::<Option<Vec<u32>>>()?;
                columns.sort_unstable();
                rows.push(columns.into_iter());
                owners.push((*client, *otherwise));
            }
        }
        let fits = opened.len() <= instance.budget
            && sites.iter().all(|&site| (site as usize) < instance.vertex_count())
            && owners.iter().all(|&(_, demand)| demand >= 0.0);
        fits.then(|| Self { opened, ..Self::new(instance, sites, rows, owners) })
    }
}

fn column_of(sites: &[u32], site: u32) -> Option<u32> {
    sites.binary_search(&site).ok().map(|column| column as u32)
}

fn opened(sites: impl Iterator<Item = u32>) -> Vec<Decision> {
    sites.map(|site| Quantity::Site(site as usize).is(true)).collect()
}

fn free_sites(decisions: &[Decision]) -> Option<&[u32]> {
    decisions.iter().find_map(|decision| match decision {
        Decision::Sites(sites) => Some(&sites[..]),
        _ => None,
    })
}

fn read_sites(decisions: &[Decision], instance: &Instance<'_>) -> Option<Vec<u32>> {
    let site = |quantity| match quantity {
        Quantity::Site(site) if site < instance.vertex_count() => Some(site as u32),
        _ => None,
    };
    required(decisions).map(site).collect()
}

impl SolutionTranslation for MaximalCover<'_> {
    fn describe_solution(&self, sites: &Vec<u32>) -> Vec<Decision> {
        opened(sites.iter().copied())
    }

    fn read_solution(&self, decisions: &[Decision]) -> Option<Vec<u32>> {
        read_sites(decisions, self.instance)
    }
}

impl NodeTranslation for MaximalCover<'_> {
    fn premise(&self) -> Vec<Decision> {
        Vec::new()
    }

    fn describe_node(&self, node: &Node) -> Vec<Decision> {
        let site = |&column: &u32| self.incidence.sites[column as usize];
        let mut decisions = opened(node.open.iter().map(site));
        decisions.push(Decision::Sites(node.free.iter().map(site).collect()));
        decisions
    }

    fn read_node(&self, decisions: &[Decision]) -> Option<Node> {
        let sites = &self.incidence.sites;
        let mut is_free = vec![free_sites(decisions).is_none(); sites.len()];
        for &site in free_sites(decisions).unwrap_or_default() {
            is_free[column_of(sites, site)? as usize] = true;
        }
        let mut open = Vec::new();
        for (quantity, opens) in decisions.iter().filter_map(Decision::settles) {
            if let Quantity::Site(site) = quantity {
                let column = column_of(sites, site.try_into().ok()?)?;
                is_free[column as usize] = false;
                open.extend(opens.then_some(column));
            }
        }
        open.sort_unstable();
        open.dedup();
        let free = (0..sites.len() as u32).filter(|&column| is_free[column as usize]).collect();
        Some(Node { open, free, iterate: None })
    }
}
