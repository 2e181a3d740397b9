//! Networks on which a trip goes one way only: tables of costs, and arcs. They are for the location
//! problems.

use std::collections::HashMap;

use super::costs::{CostTable, Pair};
use super::direction::Direction;
use super::network::{Appearance, Edge, Links, Network};
use crate::{Error, Result};

impl Network {
    /// Builds a table of costs with a row for each client and a column for each site. The costs
    /// stand as given, and one that is NaN or infinite marks a pair that cannot be used.
    ///
    /// The clients are the first vertices, and the sites follow them. The ids of each set are its
    /// numbers from 0: [`Network::vertex`] finds a client, and [`Network::site`] a site.
    ///
    /// ```
    /// use spanwright::problems::location::Facility;
    /// use spanwright::{Median, Network, Settings};
    ///
    /// let table = Network::from_costs([[4.0, 9.0], [6.0, 2.0], [f64::INFINITY, 3.0]])?;
    /// let report = Median::new(&table, 1).solve(&Settings::default())?;
    /// assert_eq!(report.objective, Some(14.0));
    /// let second = table.site("1").unwrap();
    /// assert_eq!(report.solution.unwrap().facilities, [Facility::Vertex(second)]);
    /// # Ok::<(), spanwright::Error>(())
    /// ```
    pub fn from_costs(rows: impl IntoIterator<Item = impl AsRef<[f64]>>) -> Result<Self> {
        let (mut pairs, mut height, mut width) = (Vec::new(), 0, None);
        for row in rows {
            let row = row.as_ref();
            let first = *width.get_or_insert(row.len());
            if row.len() != first {
                let cause = format!("row {height} has {} costs, but row 0 has {first}", row.len());
                return Err(Error::Invalid(cause));
            }
            pairs.extend((0..).zip(row).map(|(site, &cost)| (height as u32, site, cost)));
            height += 1;
        }
        let numbers = |count: usize| (0..count).map(|id| id.to_string()).collect();
        Self::of_table(numbers(height), numbers(width.unwrap_or(0)), &pairs).map_err(Error::Invalid)
    }

    /// Like [`Network::from_costs`], from `(client's id, site's id, cost)` triples. A pair that is
    /// not listed cannot be used. Each set is numbered in the order in which its ids first appear.
    pub fn from_cost_pairs(
        pairs: impl IntoIterator<Item = (impl ToString, impl ToString, f64)>,
    ) -> Result<Self> {
        let (mut clients, mut sites) = (IdSet::default(), IdSet::default());
        let pair = |(client, site, cost): (String, String, f64)| {
            (clients.number(&client), sites.number(&site), cost)
        };
        let named = pairs.into_iter().map(|(u, v, cost)| (u.to_string(), v.to_string(), cost));
        let pairs: Vec<Pair> = named.map(pair).collect();
        Self::of_table(clients.into_ids(), sites.into_ids(), &pairs).map_err(Error::Invalid)
    }

    /// The ids of each set must be distinct.
    pub(crate) fn of_table(
        mut ids: Vec<String>,
        sites: Vec<String>,
        pairs: &[Pair],
    ) -> Result<Self, String> {
        if ids.is_empty() || sites.is_empty() {
            return Err("a table of costs needs at least one client and one site".into());
        }
        let table = CostTable::new(&ids, &sites, pairs)?;
        ids.extend(sites);
        Ok(Self::assemble(ids, Links::Costs(table), Appearance::default()))
    }

    /// Takes each edge of an edge list as an arc from `u` to `v`, on which trips go in this
    /// direction. Facilities are then at vertices.
    pub fn directed(mut self, direction: Direction) -> Result<Self> {
        let Links::Listed(edges) = self.links else {
            return Err(Error::Invalid(
                "only an undirected edge list can be given a direction".into(),
            ));
        };
        self.appearance.map.keep_arcs(&edges, direction);
        self.links = Links::of_arcs(edges, direction);
        Ok(self)
    }

    /// Refuses a table or a directed network on behalf of a problem that needs undirected edges.
    pub(crate) fn check_undirected(&self) -> Result<()> {
        let (data, remedy) = match self.links {
            Links::Costs(_) => ("a table of costs from clients to sites", "give a network"),
            Links::Arcs(_) => ("a directed network", "leave out the direction"),
            _ => return Ok(()),
        };
        Err(Error::Invalid(format!(
            "the input is {data}, which has no spanning tree; {remedy}, or solve a location problem"
        )))
    }
}

impl Links {
    pub(crate) fn of_arcs(mut arcs: Vec<Edge>, direction: Direction) -> Self {
        if direction == Direction::FromFacility {
            arcs.iter_mut().for_each(|arc| std::mem::swap(&mut arc.u, &mut arc.v));
        }
        Self::Arcs(arcs)
    }
}

/// Numbers ids in the order in which they first appear.
#[derive(Default)]
pub(crate) struct IdSet(HashMap<String, u32>);

impl IdSet {
    pub(crate) fn number(&mut self, id: &str) -> u32 {
        if let Some(&number) = self.0.get(id) {
            return number;
        }
        let number = self.0.len() as u32;
        self.0.insert(id.into(), number);
        number
    }

    pub(crate) fn into_ids(self) -> Vec<String> {
        let mut ids = vec![String::new(); self.0.len()];
        self.0.into_iter().for_each(|(id, number)| ids[number as usize] = id);
        ids
    }
}
