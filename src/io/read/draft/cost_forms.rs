//! Whether a square matrix or a list of pairs is a table of costs, and not a network.

use std::collections::HashSet;

use super::contents::{Draft, Shape};
use super::costs::Costs;
use crate::graph::{IdSet, pairs};
use crate::io::read::fault::{Fault, Parse, counted, quote, quote_some};
use crate::io::read::format::Format;
use crate::io::read::headings::{self, is_key, name_trips, suggests_time};
use crate::message::{option, option_as};

/// Two directions that differ by no more than this part are equal but for rounding.
const ROUNDING: f64 = 1e-12;

impl Draft<'_> {
    /// Whether input that is also a network of some kind may be read as a table of costs.
    pub(in crate::io::read) fn may_be_costs(&self) -> bool {
        let options = self.options;
        match options.format {
            Some(Format::Costs) => true,
            _ if options.distance.is_some() => false,
            None | Some(Format::Table | Format::MatrixMarket) => {
                options.for_location || options.direction.is_some()
            }
            Some(Format::Matrix) => options.direction.is_some(),
            Some(_) => false,
        }
    }

    /// Takes a square matrix on the draft's vertices as a table if it is asymmetric, lacks pairs
    /// or has a diagonal, and says whether it did. A blank is NaN.
    pub(in crate::io::read) fn take_square_costs(&mut self, cells: &[f64]) -> Parse<bool> {
        let size = self.vertices.count();
        let cell = |u: usize, v: usize| cells[u * size + v];
        if self.options.format != Some(Format::Costs) {
            if !self.may_be_costs() || is_undirected(size, cell) {
                return Ok(false);
            }
            let zeros = pairs(size).flat_map(|(u, v)| [cell(u, v), cell(v, u)]);
            let zeros = zeros.filter(|&cost| cost == 0.0).count();
            let (adjacency, costs) =
                (option_as("format", "adjacency"), option_as("format", "costs"));
            if zeros >= size && self.options.format != Some(Format::Matrix) {
                return Err(Fault::new(format!(
                    "the matrix has {zeros} zeros off its diagonal; pass {adjacency} if 0 means \
                     that there is no edge, or {costs} if it is a cost"
                )));
            }
            if zeros > 0 {
                self.notes.push(format!("{} a cost", counted(zeros, "0 is", "zeros are each")));
            }
            self.notes.push(format!(
                "no trip goes by way of a third place ({adjacency} reads the entries as edges)"
            ));
        }
        let ids = self.vertices.ids();
        self.shape = Shape::Costs(Costs::dense(ids.to_vec(), ids.to_vec(), cells));
        Ok(true)
    }

    /// The pairs under these headings, still without costs, if they are a table and no edges.
    pub(in crate::io::read) fn long_costs<'e>(
        &self,
        headings: [&str; 2],
        mut ends: impl Iterator<Item = [&'e str; 2]> + Clone,
    ) -> Option<Costs> {
        let roles = headings::client_and_site(headings.into_iter());
        let has_roles = roles.is_some()
            && matches!(self.options.format, None | Some(Format::Table | Format::Costs));
        // Named columns are the ends of edges, unless the problem has clients.
        let has_roles = has_roles && (self.options.columns.is_none() || self.may_be_costs());
        let is_certain = has_roles || self.options.format == Some(Format::Costs);
        let is_about_trips = name_trips(headings);
        let is_candidate = is_certain
            || (self.may_be_costs()
                && !headings::are_source_and_target(headings)
                && (is_about_trips || ends.clone().any(|[from, to]| from == to)));
        if !is_candidate {
            return None;
        }
        let [client, site] = roles.unwrap_or([0, 1]);
        let (mut clients, mut sites) = (IdSet::default(), IdSet::default());
        let pair =
            |ids: [&str; 2]| (clients.number(ids[client]), sites.number(ids[site]), f64::NAN);
        let pairs = ends.by_ref().map(pair).collect();
        let (clients, sites) = (clients.into_ids(), sites.into_ids());
        let costs = Costs { clients, sites, pairs, has_roles, ..Costs::default() };
        (is_certain || joins_two_sets(&costs, is_about_trips)).then_some(costs)
    }

    /// Which of the other columns of a long table holds the costs. Each is a heading, and whether
    /// numbers stand under it.
    pub(in crate::io::read) fn cost_column(&mut self, columns: &[(&str, bool)]) -> Parse<usize> {
        let numeric =
            || (0..columns.len()).filter(|&at| columns[at].1 && !columns[at].0.is_empty());
        let standing = |&at: &usize| self.standing(columns[at].0);
        let requested = self.options.weight.as_deref();
        let mut found: Vec<usize> = match requested {
            Some(_) => (0..columns.len()).filter(|at| standing(at).is_some()).collect(),
            None => numeric().filter(|&at| !is_key(columns[at].0)).collect(),
        };
        let best = found.iter().map(standing).max().flatten();
        found.retain(|at| standing(at) == best);
        let is_named = self.options.format == Some(Format::Costs);
        let chosen = match found[..] {
            [only] if best.is_some() || is_named || suggests_time(columns[only].0) => only,
            _ => {
                let names = quote_some(numeric().map(|at| columns[at].0));
                let weight = option("weight");
                return Err(Fault::new(match requested {
                    _ if names.is_empty() => format!(
                        "the pairs of clients and sites have no costs; add a column of them, or \
                         pass {} if the rows are the edges of a network",
                        option_as("format", "edges")
                    ),
                    Some(name) => {
                        format!("no one column is called {}; choose from {names}", quote(name))
                    }
                    None => format!("the costs could be under {names}; name them with {weight}"),
                }));
            }
        };
        let unused = quote_some(numeric().filter(|&at| at != chosen).map(|at| columns[at].0));
        self.notes
            .extend((!unused.is_empty()).then(|| format!("the numbers under {unused} are unused")));
        Ok(chosen)
    }

    /// Takes a long table whose costs come from the column `name`.
    pub(in crate::io::read) fn set_long_costs(&mut self, mut costs: Costs, name: &str) {
        if self.options.format != Some(Format::Costs) && !costs.has_roles {
            let edges = option_as("format", "edges");
            self.notes
                .push(format!("no trip takes several rows ({edges} reads them as a network)"));
        }
        costs.column = Some(name.into());
        self.shape = Shape::Costs(costs);
    }
}

/// Whether a matrix is one triangle, or is symmetric with every pair and nothing on its diagonal.
fn is_undirected(size: usize, cell: impl Fn(usize, usize) -> f64) -> bool {
    let is_nothing = |cost: f64| cost == 0.0 || !cost.is_finite();
    let has_diagonal = (0..size).any(|vertex| !is_nothing(cell(vertex, vertex)));
    // A triangle may face zeros in place of blanks.
    let is_padding = |cost: f64| cost.is_nan() || (cost == 0.0 && !has_diagonal);
    let is_even = |(u, v): (usize, usize)| {
        let (there, back) = (cell(u, v), cell(v, u));
        (there + back).is_finite() && (there - back).abs() <= ROUNDING * there.abs()
    };
    pairs(size).all(|(u, v)| is_padding(cell(u, v)))
        || pairs(size).all(|(u, v)| is_padding(cell(v, u)))
        || (!has_diagonal && pairs(size).all(is_even))
}

/// Whether every ordered pair is listed, perhaps without the diagonal, or, for trips, no id stands
/// on both sides.
fn joins_two_sets(costs: &Costs, is_about_trips: bool) -> bool {
    let (from, to) = (costs.clients.len(), costs.sites.len());
    let sites: HashSet<&String> = costs.sites.iter().collect();
    let shared = costs.clients.iter().filter(|id| sites.contains(id)).count();
    if shared == 0 {
        return is_about_trips && costs.pairs.len() > 1;
    }
    if from.min(to) < 2 || costs.pairs.len() < from * to - shared {
        return false;
    }
    let mut is_listed = vec![false; from * to];
    for &(client, site, _) in &costs.pairs {
        is_listed[client as usize * to + site as usize] = true;
    }
    let is_gap = |at: usize| !is_listed[at] && costs.clients[at / to] != costs.sites[at % to];
    // Without the diagonal, a few edges would pass for all pairs unless the two sets are one.
    let may_lack_diagonal = from == shared && to == shared;
    if may_lack_diagonal { !(0..from * to).any(is_gap) } else { !is_listed.contains(&false) }
}
