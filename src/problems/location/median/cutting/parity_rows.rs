//! The rows in which odd sets are looked for.
//!
//! A client that is served in full by some sites, each to its whole value, gives the row
//! `Σ y_j = 1` over those. Its slack is what it lacks of being so. Many clients give the same row,
//! and each round draws one of them, the likelier the farther a cut on it could move the multipliers.

use std::ops::Range;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, RngExt, SeedableRng};

use super::block::positive;
use super::loading::count_starts;
use super::relaxation::{Relaxation, Workspace};

/// Sites of a smaller value than this count as slack.
pub(super) const NEGLIGIBLE: f64 = 0.02;
/// A row with more slack than this is seldom part of a violated cut.
const MAX_SLACK: f64 = 0.6;
/// A row's length is 1, plus this many times its slack, and a little for its size and lack of merit.
const SLACK_LENGTH: f64 = 5.0;

/// A client's row.
pub(super) struct Row {
    pub(super) client: u32,
    /// Where its sites are.
    pub(super) sites: Range<usize>,
    pub(super) slack: f64,
    /// How far a multiplier of a cut on it could rise, relatively, with some noise.
    pub(super) merit: f64,
    /// The same for all rows with the same sites.
    pub(super) hash: u64,
}

/// The best row for each set of sites.
pub(super) struct System<'s> {
    pub(super) rows: Vec<Row>,
    pub(super) sites: Vec<u32>,
    /// The rows of each site.
    pub(super) incidence: Vec<u32>,
    pub(super) starts: Vec<usize>,
    /// For each row, what it adds to the distance.
    pub(super) lengths: Vec<u32>,
    pub(super) site_values: &'s [f64],
}

impl<'s> System<'s> {
    pub(super) fn new(relaxation: &'s Relaxation, workspace: &Workspace<'_>) -> Self {
        let (site_values, pool) = (&relaxation.iterate.site_values[..], workspace.pool);
        let ranges = pool.ranges(relaxation.model.client_count(), 4 * relaxation.pricing.size);
        let (mut rows, mut sites) = (Vec::new(), Vec::new());
        for piece in pool.map(ranges, |range| tight_rows(relaxation, range, workspace.batches)) {
            let shifted = |own: Range<usize>| own.start + sites.len()..own.end + sites.len();
            rows.extend(piece.0.into_iter().map(|row| Row { sites: shifted(row.sites), ..row }));
            sites.extend(piece.1);
        }
        rows.sort_unstable_by(|a, b| a.hash.cmp(&b.hash).then(b.merit.total_cmp(&a.merit)));
        rows.dedup_by_key(|row| row.hash);
        let members = || {
            let own = |(index, row): (u32, &Row)| {
                sites[row.sites.clone()].iter().map(move |&site| (site as usize, index))
            };
            (0..).zip(&rows).flat_map(own)
        };
        let mut starts = Vec::new();
        count_starts(&mut starts, site_values.len(), members().map(|member| member.0));
        let mut incidence = vec![0; starts[site_values.len() + 1]];
        for (site, row) in members() {
            incidence[starts[site + 1]] = row;
            starts[site + 1] += 1;
        }
        let length = |row: &Row| {
            let length = 1.0 + SLACK_LENGTH * row.slack + 0.1 * row.sites.len() as f64;
            (1000.0 * (length + 0.02 / (row.merit + 0.02))) as u32
        };
        let lengths = rows.iter().map(length).collect();
        Self { rows, sites, incidence, starts, lengths, site_values }
    }

    pub(super) fn rows_of(&self, site: usize) -> &[u32] {
        &self.incidence[self.starts[site]..self.starts[site + 1]]
    }
}

/// The rows of those `clients` that are fractional and have little slack, and their sites.
fn tight_rows(relaxation: &Relaxation, clients: Range<usize>, seed: u64) -> (Vec<Row>, Vec<u32>) {
    let Relaxation { model, iterate, pricing, .. } = relaxation;
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed ^ (clients.start as u64) << 32);
    let (mut rows, mut sites) = (Vec::new(), Vec::new());
    for client in clients {
        let (first, multiplier) = (sites.len(), iterate.multipliers[client]);
        let (mut slack, mut room) = (1.0, model.fallbacks[client] - multiplier);
        for entry in near_entries(relaxation, client) {
            let value = iterate.site_values[model.sites[entry] as usize];
            if value > NEGLIGIBLE {
                let assignment = f64::from(iterate.assignments[entry]).min(value);
                room =
                    room.min((multiplier - model.costs[entry] - pricing.surcharges[entry]).abs());
                if 2.0 * assignment > value {
                    sites.push(model.sites[entry]);
                    slack += value - 2.0 * assignment;
                }
            }
        }
        let is_trivial = sites.len() == first + 1 && slack < NEGLIGIBLE;
        if is_trivial || slack > MAX_SLACK {
            sites.truncate(first);
            continue;
        }
        let (slack, scale) = (positive(slack), multiplier.max(model.least_scales[client]));
        let noise = random.random::<f64>();
        let merit = (room / scale + 0.01) * noise / (1.0 + 20.0 * slack);
        let code = |&site: &u32| Xoshiro256PlusPlus::seed_from_u64(site.into()).next_u64();
        let hash = sites[first..].iter().map(code).fold(0, u64::wrapping_add);
        rows.push(Row { client: client as u32, sites: first..sites.len(), slack, merit, hash });
    }
    (rows, sites)
}

/// The entries that a client uses, or may soon.
pub(super) fn near_entries(relaxation: &Relaxation, client: usize) -> Range<usize> {
    let (entries, reach) =
        (relaxation.model.entries_of(client), relaxation.pricing.reaches[client]);
    let costs = &relaxation.model.costs[entries.clone()];
    let mut end = ((reach + reach / 3 + 3) as usize).min(costs.len());
    while end < costs.len() && costs[end] == costs[reach as usize] {
        end += 1;
    }
    entries.start..entries.start + end
}
