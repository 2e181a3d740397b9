//! The costs from clients to sites, as a sparse matrix.
//!
//! A table numbers its clients from 0, and its sites after the last client. Only the pairs that
//! can be used are stored, so time and memory are linear in their number.

use std::ops::Range;
use std::sync::OnceLock;

use serde::{Deserialize, Serialize};

/// A client's row, a site's column, and their cost.
pub(crate) type Pair = (u32, u32, f64);

/// Compressed sparse rows.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct Csr {
    starts: Vec<usize>,
    vertices: Vec<u32>,
    costs: Vec<f64>,
}

impl Csr {
    /// Groups `(row, vertex, cost)` by a counting sort, which keeps their order within a row.
    fn new(rows: usize, entries: impl Iterator<Item = Pair> + Clone) -> Self {
        let mut starts = vec![0; rows + 1];
        entries.clone().for_each(|(row, ..)| starts[row as usize + 1] += 1);
        (0..rows).for_each(|row| starts[row + 1] += starts[row]);
        let mut next = starts.clone();
        let (mut vertices, mut costs) = (vec![0; starts[rows]], vec![0.0; starts[rows]]);
        for (row, vertex, cost) in entries {
            let place = &mut next[row as usize];
            vertices[*place] = vertex;
            costs[*place] = cost;
            *place += 1;
        }
        Self { starts, vertices, costs }
    }

    fn row(&self, row: usize) -> impl Iterator<Item = (usize, f64)> + Clone {
        let range = self.starts[row]..self.starts[row + 1];
        let vertices = self.vertices[range.clone()].iter().map(|&vertex| vertex as usize);
        vertices.zip(self.costs[range].iter().copied())
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct CostTable {
    site_count: usize,
    /// Each client's sites, the cheapest first.
    by_client: Csr,
    /// Each site's clients, in rising order.
    #[serde(skip)]
    by_site: OnceLock<Csr>,
}

impl CostTable {
    /// A pair whose cost is NaN or infinite cannot be used. The error names a pair with a negative
    /// cost, or with two.
    pub(crate) fn new(
        clients: &[String],
        sites: &[String],
        pairs: &[Pair],
    ) -> Result<Self, String> {
        let name = |client: usize, site: u32| {
            format!("from the client {:?} to the site {:?}", clients[client], sites[site as usize])
        };
        if let Some(&(client, site, cost)) = pairs.iter().find(|pair| pair.2 < 0.0) {
            return Err(format!(
                "the cost {} is negative, {cost}; give 0 or more, or leave out a pair that cannot \
                 be used",
                name(client as usize, site)
            ));
        }
        // Adding 0 turns -0 into 0, and `min` turns NaN into infinity.
        let plain = |&(client, site, cost): &Pair| (client, site, (cost + 0.0).min(f64::INFINITY));
        let mut table = Csr::new(clients.len(), pairs.iter().map(plain));
        let (mut row, mut starts) = (Vec::new(), vec![0]);
        for client in 0..clients.len() {
            row.clear();
            row.extend(table.row(client));
            row.sort_unstable_by_key(|&(site, cost)| (site, cost.to_bits()));
            row.dedup();
            if let Some(&[(site, first), (_, second)]) =
                row.windows(2).find(|two| two[0].0 == two[1].0)
            {
                let pair = name(client, site as u32);
                return Err(format!(
                    "the pair {pair} has two costs, {first} and {second}; keep one"
                ));
            }
            row.retain(|&(_, cost)| cost.is_finite());
            row.sort_unstable_by_key(|&(site, cost)| (cost.to_bits(), site));
            // A row only shrinks, so it overwrites nothing that is yet to be read.
            for (place, &(site, cost)) in (starts[client]..).zip(&row) {
                table.vertices[place] = (clients.len() + site) as u32;
                table.costs[place] = cost;
            }
            starts.push(starts[client] + row.len());
        }
        table.vertices.truncate(starts[clients.len()]);
        table.costs.truncate(starts[clients.len()]);
        table.starts = starts;
        Ok(Self { site_count: sites.len(), by_client: table, by_site: OnceLock::new() })
    }

    /// The same table with these new numbers, each within its vertex's own set.
    pub(super) fn renumbered(&self, new: &[usize]) -> Self {
        let entry = |(client, site, cost): (usize, usize, f64)| {
            (new[client] as u32, new[site] as u32, cost)
        };
        let by_client = Csr::new(self.clients().len(), self.pairs().map(entry));
        Self { site_count: self.site_count, by_client, by_site: OnceLock::new() }
    }

    pub(crate) fn clients(&self) -> Range<usize> {
        0..self.by_client.starts.len() - 1
    }

    pub(crate) fn sites(&self) -> Range<usize> {
        self.clients().end..self.clients().end + self.site_count
    }

    /// The number of pairs that can be used.
    pub(crate) fn pair_count(&self) -> usize {
        self.by_client.costs.len()
    }

    /// Each client, site and cost, row after row.
    pub(crate) fn pairs(&self) -> impl Iterator<Item = (usize, usize, f64)> + Clone {
        let row = |client| self.sites_of(client).map(move |(site, cost)| (client, site, cost));
        self.clients().flat_map(row)
    }

    /// The sites that can serve a client, the cheapest first.
    pub(crate) fn sites_of(&self, client: usize) -> impl Iterator<Item = (usize, f64)> + Clone {
        self.by_client.row(client)
    }

    /// The clients that a site can serve.
    pub(crate) fn clients_of(&self, site: usize) -> impl Iterator<Item = (usize, f64)> {
        let first = self.sites().start;
        let entry = move |(client, site, cost)| ((site - first) as u32, client as u32, cost);
        let columns = || Csr::new(self.site_count, self.pairs().map(entry));
        self.by_site.get_or_init(columns).row(site - first)
    }
}
