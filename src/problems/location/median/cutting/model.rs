//! The facility location problem that is left at a node, with its sites and clients numbered anew.
//!
//! It holds for the solutions of the node that are below the cutoff, and values none of them too
//! highly. An *entry* is a pair of a client and a site that may serve it.

use std::ops::Range;

use super::super::table::{List, State, Table};

pub(super) const NONE: u32 = u32::MAX;

#[derive(Clone, Default)]
pub(super) struct Model {
    /// For each client, where its entries start, and at last their number.
    pub(super) starts: Vec<u32>,
    /// For each entry. A client's cheapest comes first, and all cost less than its fallback.
    pub(super) sites: Vec<u32>,
    pub(super) costs: Vec<f64>,
    /// For each client, what it pays if none of its sites is open.
    pub(super) fallbacks: Vec<f64>,
    /// For each client, the least multiplier that its penalty goes by.
    pub(super) least_scales: Vec<f64>,
    /// For each site. All are 0 unless `has_opening_costs`.
    pub(super) opening_costs: Vec<f64>,
    pub(super) has_opening_costs: bool,
    /// At most these many sites may open.
    pub(super) budget: usize,
    /// What the open facilities pay, and the clients that have no choice left.
    pub(super) constant: f64,
    /// The sites that were opened on the way here, as the table numbers them.
    pub(super) open: Vec<u32>,
    pub(super) origin: Origin,
}

/// The numbers that a model's sites and clients have in the table, and its entries in the first
/// model. All models of a search have these in common.
#[derive(Clone, Default)]
pub(super) struct Origin {
    pub(super) sites: Vec<u32>,
    pub(super) clients: Vec<u32>,
    pub(super) entries: Vec<u32>,
}

impl Model {
    pub(super) fn site_count(&self) -> usize {
        self.opening_costs.len()
    }

    pub(super) fn client_count(&self) -> usize {
        self.fallbacks.len()
    }

    #[inline]
    pub(super) fn entries_of(&self, client: usize) -> Range<usize> {
        self.starts[client] as usize..self.starts[client + 1] as usize
    }

    /// Whether something can be opened, and not everything at no cost.
    pub(super) fn has_choice(&self) -> bool {
        let can_all_open = !self.has_opening_costs && self.site_count() <= self.budget;
        self.budget > 0 && self.site_count() > 0 && !can_all_open
    }

    /// The objective if the sites for which `is_open` holds are opened.
    pub(super) fn value(&self, is_open: impl Fn(usize) -> bool) -> f64 {
        let paid = |client: usize| {
            let nearest =
                self.entries_of(client).find(|&entry| is_open(self.sites[entry] as usize));
            nearest.map_or(self.fallbacks[client], |entry| self.costs[entry])
        };
        let opened = (0..self.site_count()).filter(|&site| is_open(site));
        self.constant
            + (0..self.client_count()).map(paid).sum::<f64>()
            + opened.map(|site| self.opening_costs[site]).sum::<f64>()
    }

    /// The table's numbers of these sites and of those that are open already.
    pub(super) fn with_open(&self, sites: impl IntoIterator<Item = u32>) -> Vec<u32> {
        let sites = sites.into_iter().map(|site| self.origin.sites[site as usize]);
        sites.chain(self.open.iter().copied()).collect()
    }

    /// What is left when each site has its state. `clients` are the ones to go on with, each with
    /// its fallback, and they lose the entries for which `keeps(client, entry)` fails. None if more
    /// sites are open than the budget allows.
    pub(super) fn restricted(
        &self,
        states: &[State],
        clients: impl Iterator<Item = (usize, f64)>,
        keeps: impl Fn(usize, usize) -> bool,
    ) -> Option<Self> {
        let mut model = Self {
            starts: vec![0],
            has_opening_costs: self.has_opening_costs,
            budget: self.budget,
            constant: self.constant,
            open: self.open.clone(),
            ..Self::default()
        };
        let mut numbers = vec![NONE; states.len()];
        for (site, &state) in states.iter().enumerate() {
            if state == State::Free {
                numbers[site] = model.site_count() as u32;
                model.opening_costs.push(self.opening_costs[site]);
                model.origin.sites.push(self.origin.sites[site]);
            } else if state == State::Open {
                model.budget = model.budget.checked_sub(1)?;
                model.constant += self.opening_costs[site];
                model.open.push(self.origin.sites[site]);
            }
        }
        for (client, mut fallback) in clients {
            let (entries, first) = (self.entries_of(client), model.sites.len());
            for entry in entries {
                let site = self.sites[entry] as usize;
                if states[site] == State::Closed || !keeps(client, entry) {
                    continue;
                } else if states[site] == State::Open {
                    fallback = self.costs[entry];
                    break;
                }
                model.push_entry(numbers[site], self.costs[entry], self.origin.entries[entry]);
            }
            let length = first + model.costs[first..].partition_point(|&cost| cost < fallback);
            model.sites.truncate(length);
            model.costs.truncate(length);
            model.origin.entries.truncate(length);
            model.end_client(fallback, self.least_scales[client], self.origin.clients[client]);
        }
        Some(model)
    }

    pub(super) fn push_entry(&mut self, site: u32, cost: f64, origin: u32) {
        self.sites.push(site);
        self.costs.push(cost);
        self.origin.entries.push(origin);
    }

    /// Gives the entries since the last client to a new one. If there are none, its fallback goes
    /// to the constant.
    pub(super) fn end_client(&mut self, fallback: f64, least_scale: f64, origin: u32) {
        if self.starts.last() == Some(&(self.sites.len() as u32)) {
            self.constant += fallback;
            return;
        }
        self.starts.push(self.sites.len() as u32);
        self.fallbacks.push(fallback);
        self.least_scales.push(least_scale);
        self.origin.clients.push(origin);
    }

    /// Makes it the first model of a search of its own, and returns the table for that.
    pub(super) fn detach(&mut self) -> Table {
        let numbers = |count: usize| (0..count as u32).collect::<Vec<_>>();
        self.open.clear();
        self.origin = Origin {
            sites: numbers(self.site_count()),
            clients: numbers(self.client_count()),
            entries: numbers(self.sites.len()),
        };
        let list = |client: usize| List {
            sites: self.sites[self.entries_of(client)].to_vec(),
            costs: self.costs[self.entries_of(client)].to_vec(),
            fallback: self.fallbacks[client],
        };
        Table {
            lists: (0..self.client_count()).map(list).collect(),
            states: vec![State::Free; self.site_count()],
            free: self.origin.sites.clone(),
            open: Vec::new(),
            budget: self.budget,
            opening_costs: self.has_opening_costs.then(|| self.opening_costs[..].into()),
            committed: self.constant,
        }
    }
}

/// The inverse of a list of distinct numbers.
pub(super) struct Places(Vec<u32>);

impl Places {
    pub(super) fn new(numbers: &[u32]) -> Self {
        // Places count from 1 here, so that memory which is never written means "none".
        let mut places = vec![0; numbers.iter().max().map_or(0, |&most| most as usize + 1)];
        numbers.iter().zip(1..).for_each(|(&number, place)| places[number as usize] = place);
        Self(places)
    }

    pub(super) fn of(&self, number: u32) -> Option<u32> {
        self.0.get(number as usize)?.checked_sub(1)
    }
}
