//! Which sites cover which clients. Clients that the same sites cover share a row.
//!
//! A row may also stand for clients that only some of its sites cover. The matrix then values no
//! solution too highly, so its bounds hold, and the search checks each solution from the input.

use std::collections::HashMap;
use std::iter::repeat;

use super::super::instance::Instance;
use super::super::median::WholeLists;
use super::super::set_cover::Sets;

pub(super) struct Incidence {
    /// For each column, its vertex, in rising order.
    pub(super) sites: Vec<u32>,
    /// For each column, the rows that it covers.
    pub(super) columns: Sets,
    /// For each row, its first client, in rising order.
    pub(super) clients: Vec<usize>,
    /// For each row, the demand that is missed if no column covers it.
    pub(super) demands: Vec<f64>,
    /// Vertices that have a facility in every solution, and are neither fixed nor columns.
    pub(super) opened: Vec<u32>,
    /// No sum of demands has more terms than this.
    pub(super) client_count: usize,
}

impl Incidence {
    /// From the columns in each of the `rows`, and each row's client and demand.
    pub(super) fn new(
        instance: &Instance<'_>,
        sites: Vec<u32>,
        rows: Sets,
        owners: impl IntoIterator<Item = (usize, f64)>,
    ) -> Self {
        let (mut distinct, mut index_of) = (Sets::new(sites.len()), HashMap::new());
        let (mut clients, mut demands) = (Vec::new(), Vec::<f64>::new());
        for (row, (client, demand)) in rows.iter().zip(owners) {
            let index = *index_of.entry(row).or_insert(clients.len());
            if index < clients.len() {
                demands[index] += demand;
            } else {
                distinct.push(row.iter().copied());
                clients.push(client);
                demands.push(demand);
            }
        }
        drop(index_of);
        drop(rows);
        let (columns, client_count) = (distinct.transposed(), instance.clients.len());
        Self { sites, columns, clients, demands, opened: Vec::new(), client_count }
    }

    /// Calls `visit` with each row's client, its demand, and the vertices that cover it.
    pub(super) fn for_each_row(&self, mut visit: impl FnMut(usize, f64, &[u32])) {
        let mut vertices = Vec::new();
        for (row, columns) in self.columns.transposed().iter().enumerate() {
            vertices.clear();
            vertices.extend(columns.iter().map(|&column| self.sites[column as usize]));
            visit(self.clients[row], self.demands[row], &vertices);
        }
    }

    /// The same problem as a median, in which a covered client pays nothing.
    pub(super) fn into_lists(self) -> WholeLists {
        let mut lists = WholeLists::default();
        self.for_each_row(|client, demand, sites| {
            lists.add((client, demand), sites, repeat(0.0), demand);
        });
        lists
    }
}
