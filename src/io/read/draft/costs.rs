//! A table of costs as its input states it, and the rules that hold wherever it comes from.

use std::collections::{HashMap, HashSet};

use crate::graph::Pair;
use crate::io::read::fault::{Fault, Parse, counted, quote};
use crate::io::read::format::Format;
use crate::io::read::headings::{is_called, is_one_of, suggests_time, suggests_weight};
use crate::io::read::input::Input;
use crate::io::read::options::ReadOptions;
use crate::message::{option, option_as};
use crate::{Direction, Network};

#[derive(Default)]
pub(in crate::io::read) struct Costs {
    /// The ids of the rows, or of the origins.
    pub(in crate::io::read) clients: Vec<String>,
    pub(in crate::io::read) sites: Vec<String>,
    /// A blank has the cost NaN.
    pub(in crate::io::read) pairs: Vec<Pair>,
    /// In the long form, the heading of the costs.
    pub(in crate::io::read) column: Option<String>,
    /// Whether the input itself says which set the clients are.
    pub(in crate::io::read) has_roles: bool,
    /// For each site.
    pub(in crate::io::read) opening_costs: Option<Vec<f64>>,
    /// Those that stand beside a square matrix.
    pub(in crate::io::read) demands: Option<HashMap<String, f64>>,
}

impl Costs {
    /// A dense table, given row after row.
    pub(in crate::io::read) fn dense(
        clients: Vec<String>,
        sites: Vec<String>,
        cells: &[f64],
    ) -> Self {
        let width = sites.len().max(1);
        let pair = |(at, &cost): (usize, &f64)| ((at / width) as u32, (at % width) as u32, cost);
        let pairs = cells.iter().enumerate().map(pair).collect();
        Self { clients, sites, pairs, ..Self::default() }
    }

    pub(super) fn finish(mut self, options: &ReadOptions, notes: &mut Vec<String>) -> Parse<Input> {
        self.check_options(options)?;
        let demands = self.take_demands(options)?;
        for (ids, noun) in [(&self.clients, "clients"), (&self.sites, "sites")] {
            let mut seen = HashSet::with_capacity(ids.len());
            if let Some(id) = ids.iter().find(|id| !seen.insert(id.as_str())) {
                return Err(Fault::new(format!(
                    "two {noun} have the id {}; give each its own or, if each row is one pair, \
                     name the columns of the client and the site with {}",
                    quote(id),
                    option("columns")
                )));
            }
        }
        self.settle_diagonal(options, notes);
        let (near, far) = match self.column {
            Some(_) => ("origins", "destinations"),
            None => ("rows", "columns"),
        };
        if options.direction == Some(Direction::FromFacility) {
            std::mem::swap(&mut self.clients, &mut self.sites);
            self.pairs.iter_mut().for_each(|pair| std::mem::swap(&mut pair.0, &mut pair.1));
            notes.push(format!("the {near} are the sites, and the {far} the clients"));
        } else if !self.has_roles {
            notes.push(format!("the {near} are the clients, and the {far} the sites"));
        }
        let by_id = |costs: Vec<f64>| self.sites.iter().cloned().zip(costs).collect();
        let opening_costs = self.opening_costs.map(by_id);
        let all = self.clients.len().saturating_mul(self.sites.len());
        let network =
            Network::of_table(self.clients, self.sites, &self.pairs).map_err(Fault::new)?;
        if network.edge_count() < all {
            let missing = counted(all - network.edge_count(), "pair has", "pairs have");
            notes.push(format!("{missing} no cost and cannot be used"));
        }
        let mut input = Input::of(network);
        input.demands = demands;
        input.opening_costs = opening_costs;
        input.weights = match &self.column {
            Some(name) => format!("costs from {}", quote(name)),
            None => "costs as given".into(),
        };
        Ok(input)
    }

    fn check_options(&self, options: &ReadOptions) -> Parse<()> {
        let is_long = self.column.is_some();
        let is_turned = options.direction == Some(Direction::FromFacility);
        let misfits = [
            ("distance", options.distance.is_some()),
            ("id", options.id.is_some()),
            ("largest_component", options.largest_component),
            ("fill_coordinates", options.fill_coordinates),
            ("weight", options.weight.is_some() && !is_long),
            ("direction", options.direction.is_some() && self.has_roles),
            (
                "demand_column",
                options.demand_column.is_some()
                    && (is_long || self.has_roles || (is_turned && self.demands.is_none())),
            ),
        ];
        match misfits.into_iter().find(|&(_, is_given)| is_given) {
            Some((name, _)) => Err(Fault::new(format!(
                "{} does not apply to this table of costs; leave it out",
                option(name)
            ))),
            None => Ok(()),
        }
    }

    /// Takes the column of demands out of a wide table, and refuses one that would pass for a site.
    fn take_demands(&mut self, options: &ReadOptions) -> Parse<Option<HashMap<String, f64>>> {
        if self.demands.is_some() {
            return Ok(self.demands.take());
        }
        let Some(wanted) = &options.demand_column else { return self.check_sites().map(|()| None) };
        let Some(column) = self.sites.iter().position(|site| is_called(site, wanted)) else {
            let name = option("demand_column");
            return Err(Fault::new(format!("{name} names {}, which is no column", quote(wanted))));
        };
        self.sites.remove(column);
        let mut demands = vec![f64::NAN; self.clients.len()];
        self.pairs.retain_mut(|(client, site, value)| {
            let is_demand = *site as usize == column;
            if is_demand {
                demands[*client as usize] = *value + 0.0;
            }
            *site -= u32::from(*site as usize > column);
            !is_demand
        });
        if let Some(client) = demands.iter().position(|own| !(0.0..f64::INFINITY).contains(own)) {
            return Err(Fault::new(format!(
                "the client {} has no valid demand; write a finite number that is not negative",
                quote(&self.clients[client])
            )));
        }
        self.check_sites()?;
        Ok(Some(self.clients.iter().cloned().zip(demands).collect()))
    }

    fn check_sites(&self) -> Parse<()> {
        const NO_SITES: [&str; 8] =
            ["demand", "demands", "population", "weight", "total", "latitude", "longitude", "id"];
        let is_measure = |site: &String| suggests_weight(site) || suggests_time(site);
        let are_measures = self.sites.iter().all(is_measure);
        let is_doubtful = |site: &&String| {
            self.column.is_none()
                && (is_one_of(site, &NO_SITES) || (is_measure(site) && !are_measures))
        };
        match self.sites.iter().find(is_doubtful) {
            Some(site) => Err(Fault::new(format!(
                "the column {} does not look like a site; remove or rename it, or pass {} if it \
                 holds the demands, or {} if each row is one pair and its cost",
                quote(site),
                option_as("demand_column", site),
                option("columns")
            ))),
            None => Ok(()),
        }
    }

    /// Trips among one set of places often leave out the diagonal, which is then 0.
    fn settle_diagonal(&mut self, options: &ReadOptions, notes: &mut Vec<String>) {
        if self.clients.len() != self.sites.len() || self.has_roles {
            return;
        }
        let columns: HashMap<&String, u32> = self.sites.iter().zip(0..).collect();
        let own = self.clients.iter().map(|id| columns.get(id).copied());
        let Some(own) = own.collect::<Option<Vec<u32>>>() else { return };
        let is_diagonal = |&(client, site, _): &Pair| own[client as usize] == site;
        if self.pairs.iter().any(|pair| is_diagonal(pair) && !pair.2.is_nan()) {
            return;
        }
        if options.format == Some(Format::Costs) {
            notes.push(
                "the diagonal is blank, so no site can serve the client of its own id".into(),
            );
            return;
        }
        self.pairs.retain(|pair| !is_diagonal(pair));
        self.pairs.extend((0..).zip(&own).map(|(client, &site)| (client, site, 0.0)));
        notes.push(format!(
            "the blank diagonal counts as 0 (with {} it cannot be used)",
            option_as("format", "costs")
        ));
    }
}
