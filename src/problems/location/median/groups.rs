//! Client aggregation: one list for all clients that rank the sites alike.
//!
//! Such clients go to the same facility in every solution, so together they pay what one client
//! with the sums of their costs would. With few sites there are few rankings, however many clients
//! there are. This holds whichever sets of sites are allowed.

use std::collections::HashMap;
use std::hash::BuildHasher;

use super::super::instance::Instance;
use super::table::List;

/// Whom the lists of a table stand for.
#[derive(Default)]
pub(super) struct Groups {
    /// For each list, the first of its clients. They are in rising order.
    pub(super) clients: Vec<usize>,
    /// For each list, the demand of all its clients.
    pub(super) demands: Vec<f64>,
}

impl Groups {
    /// Each of these clients on its own.
    pub(super) fn singletons(instance: &Instance<'_>, clients: Vec<usize>) -> Self {
        let demands = clients.iter().map(|&client| instance.demands[client]).collect();
        Self { clients, demands }
    }
}

/// Lists that need never grow. A client that is in none of them counts as paying nothing.
#[derive(Default)]
pub(in super::super) struct WholeLists {
    groups: Groups,
    lists: Vec<List>,
    /// For the hash of a ranking, the first list that had it.
    by_ranking: HashMap<u64, usize>,
}

impl WholeLists {
    /// Adds a client that follows all earlier ones, with its sites and their `costs` in rising
    /// order, and what it pays if none of them is open.
    pub(in super::super) fn add(
        &mut self,
        (client, demand): (usize, f64),
        sites: &[u32],
        costs: impl Iterator<Item = f64>,
        fallback: f64,
    ) {
        let hash = self.by_ranking.hasher().hash_one(sites);
        let index = *self.by_ranking.entry(hash).or_insert(self.lists.len());
        if let Some(list) = self.lists.get_mut(index).filter(|list| list.sites == sites) {
            list.costs.iter_mut().zip(costs).for_each(|(sum, cost)| *sum += cost);
            list.fallback += fallback;
            self.groups.demands[index] += demand;
            return;
        }
        let costs = costs.take(sites.len()).collect();
        self.lists.push(List { sites: sites.to_vec(), costs, fallback });
        self.groups.clients.push(client);
        self.groups.demands.push(demand);
    }

    /// The groups and their lists, in which nothing costs more than `prohibitive`.
    pub(super) fn capped(mut self, prohibitive: f64) -> (Groups, Vec<List>) {
        for list in &mut self.lists {
            list.fallback = list.fallback.min(prohibitive);
            list.cut_at(list.fallback);
        }
        (self.groups, self.lists)
    }
}
