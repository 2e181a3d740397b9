//! An augmented Lagrangian for the LP on the core, minimised by block coordinate descent. This is
//! the method of multipliers of Hestenes (1969) and Powell (1969).
//!
//! The rows `Σ_j x_ij = 1` get multipliers `λ_i` and penalties `ρ_i`, and the cardinality row
//! `Σ_j y_j = p` gets `μ` and `ρ`. Their augmented multipliers are
//!
//! ```text
//! λ_i + ρ_i (1 - Σ_j x_ij)   and   μ + ρ (Σ_j y_j - p).
//! ```
//!
//! A block is one site: its `y_j` takes a Newton step, and its `x_ij` are then minimised over
//! `0 ≤ x_ij ≤ y_j`. After a few sweeps, each multiplier is set to its augmented one. Unlike a
//! subgradient method this leaves alone what has converged, so after a branching only the regions
//! near it move. It yields multipliers and never a bound, as it does not see all sites.
//!
//! With opening costs, `y_j` has the cost `f_j`, and the cardinality row is `Σ_j y_j ≤ p`. Its
//! multiplier and its augmented multiplier then count only as far as they are positive.

use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;

use super::table::Table;
use crate::solve::ThreadPool;

/// Between two evaluations, a multiplier may pass one in these many more of its client's sites ...
const HEADROOM: usize = 4;
/// ... and these many besides.
const LEAST_HEADROOM: usize = 3;
/// A site at 0 stays in the sweeps while its profit is this part of `f_j + μ`.
pub(super) const ACTIVE_PROFIT: f64 = 0.995;
/// `ρ p / μ` is this many times `ρ_i / λ_i`.
pub(super) const CARDINALITY_PENALTY: f64 = 10.0;
/// Only these many sites are shuffled together, so that their entries stay in the cache.
const SHUFFLED_SITES: usize = 2048;
const UNLISTED: u32 = u32::MAX;

/// Where the method stands, which is all that it needs to go on.
#[derive(Clone, Default)]
pub(super) struct Iterate {
    /// `λ`, for each client.
    pub(super) multipliers: Vec<f64>,
    /// For each vertex, its `y`.
    pub(super) site_values: Vec<f64>,
    /// `μ`: the cost of opening one more facility.
    pub(super) cardinality_multiplier: f64,
    /// `ρ_i / λ_i`. More moves the multipliers faster, and less the sites' values.
    pub(super) penalty: f64,
    /// A multiplier of less than this for each unit of demand counts as this, so that none stands
    /// still.
    pub(super) least_scale: f64,
}

#[derive(Clone, Copy, Default)]
struct Entry {
    client: u32,
    /// The site's place in the core.
    place: u32,
    cost: f64,
    /// `ρ_i x_ij`.
    assignment: f64,
}

/// The augmented multiplier and the penalty of a client's row, or of the cardinality row.
#[derive(Clone, Copy, Default)]
struct RelaxedRow {
    augmented: f64,
    penalty: f64,
}

/// A client's slack column. Its cost is the highest multiplier at which its entries are complete.
#[derive(Clone, Copy, Default)]
struct Slack {
    cost: f64,
    assignment: f64,
}

#[derive(Default)]
pub(super) struct AugmentedLagrangian {
    pub(super) sites: Vec<u32>,
    /// The entries, site by site.
    entries: Vec<Entry>,
    starts: Vec<usize>,
    clients: Vec<RelaxedRow>,
    slacks: Vec<Slack>,
    cardinality: RelaxedRow,
    /// The least `μ`: 0 if the cardinality row is an inequality, and else minus infinity.
    least_multiplier: f64,
    /// For each site of the core.
    opening_costs: Vec<f64>,
    /// The places of the sites whose `y` is positive, or nearly becomes so.
    active: Vec<u32>,
    pieces: Vec<Piece>,
    turn: u64,
}

/// What one thread has gathered, client by client.
#[derive(Default)]
struct Piece {
    entries: Vec<Entry>,
    size: usize,
    clients: Vec<(RelaxedRow, Slack)>,
}

impl AugmentedLagrangian {
    /// Lists `sites`, which must hold all free sites with a positive value. `reaches` has for each
    /// client the number of its sites that cost less than its multiplier.
    pub(super) fn load(
        &mut self,
        (table, sites): (&Table, Vec<u32>),
        iterate: &Iterate,
        (reaches, demands): (&[u32], &[f64]),
        pool: &ThreadPool,
    ) {
        let mut places = vec![UNLISTED; table.states.len()];
        sites.iter().enumerate().for_each(|(place, &site)| places[site as usize] = place as u32);
        let site_values: Vec<f64> =
            sites.iter().map(|&site| iterate.site_values[site as usize]).collect();
        let size = reaches.iter().map(|&reach| reach as usize).sum();
        let ranges = pool.ranges(table.lists.len(), size);
        self.pieces.resize_with(ranges.len(), Piece::default);
        pool.map(self.pieces.iter_mut().zip(ranges), |(piece, range)| {
            piece.clients.clear();
            piece.size = 0;
            for index in range {
                let (list, reach, start) =
                    (&table.lists[index], reaches[index] as usize, piece.size);
                let mut end = (reach + reach / HEADROOM + LEAST_HEADROOM).min(list.costs.len());
                // Among equal costs, the slack's cost would be no higher than the multiplier.
                while end < list.costs.len() && list.costs[end] == list.costs[reach] {
                    end += 1;
                }
                if piece.entries.len() < start + end {
                    piece.entries.resize(start + end, Entry::default());
                }
                let (entries, mut count) = (&mut piece.entries[start..start + end], 0);
                for (site, cost) in list.entries().take(end) {
                    entries[count] =
                        Entry { client: index as u32, place: places[site], cost, assignment: 0.0 };
                    count += usize::from(places[site] != UNLISTED);
                }
                piece.size += count;
                let penalty = iterate.penalty
                    * iterate.multipliers[index].max(iterate.least_scale * demands[index]);
                let mut augmented = iterate.multipliers[index] + penalty;
                for entry in &mut entries[..count] {
                    entry.assignment =
                        within(augmented - entry.cost, penalty * site_values[entry.place as usize]);
                    augmented -= entry.assignment;
                }
                let slack = Slack {
                    cost: list.cost_at(end),
                    assignment: positive(augmented - list.cost_at(end)),
                };
                piece
                    .clients
                    .push((RelaxedRow { augmented: augmented - slack.assignment, penalty }, slack));
            }
        });
        self.transpose(sites.len());
        let budget = table.budget as f64;
        let least = iterate.least_scale * demands.iter().copied().fold(f64::MAX, f64::min);
        self.opening_costs.clear();
        self.opening_costs.extend(sites.iter().map(|&site| table.opening_cost(site)));
        let paid: f64 = self.opening_costs.iter().zip(&site_values).map(|(f, y)| f * y).sum();
        let scale = iterate.cardinality_multiplier.abs() + paid / budget;
        let penalty = CARDINALITY_PENALTY * iterate.penalty * scale.max(least) / budget;
        self.least_multiplier = if table.opening_costs.is_some() { 0.0 } else { f64::NEG_INFINITY };
        self.cardinality = RelaxedRow {
            augmented: iterate.cardinality_multiplier
                + penalty * (site_values.iter().sum::<f64>() - budget),
            penalty,
        };
        self.sites = sites;
    }

    fn transpose(&mut self, count: usize) {
        let Self { entries, starts, clients, slacks, pieces, .. } = self;
        let gathered = || pieces.iter().map(|piece| &piece.entries[..piece.size]);
        starts.clear();
        starts.resize(count + 2, 0);
        gathered().flatten().for_each(|entry| starts[entry.place as usize + 2] += 1);
        (2..count + 2).for_each(|place| starts[place] += starts[place - 1]);
        entries.resize(starts[count + 1], Entry::default());
        gathered().flatten().for_each(|&entry| {
            let next = &mut starts[entry.place as usize + 1];
            entries[*next] = entry;
            *next += 1;
        });
        clients.clear();
        slacks.clear();
        for piece in &*pieces {
            clients.extend(piece.clients.iter().map(|both| both.0));
            slacks.extend(piece.clients.iter().map(|both| both.1));
        }
    }

    /// Makes the next sweep look at every site of the core.
    pub(super) fn activate_all(&mut self) {
        self.active.clear();
        self.active.extend(0..self.sites.len() as u32);
        // In a fixed order, the multipliers can swing ever wider.
        self.turn += 1;
        let random = &mut Xoshiro256PlusPlus::seed_from_u64(self.turn);
        self.active.chunks_mut(SHUFFLED_SITES).for_each(|sites| sites.shuffle(random));
    }

    /// One pass of coordinate descent over the active sites. Returns the work that was done.
    pub(super) fn sweep(&mut self, site_values: &mut [f64]) -> usize {
        let Self { sites, entries, starts, clients, cardinality, active, .. } = self;
        let (opening_costs, least) = (&self.opening_costs, self.least_multiplier);
        let mut work = 0;
        active.retain(|&place| {
            let entries = &mut entries[starts[place as usize]..starts[place as usize + 1]];
            let site_value = &mut site_values[sites[place as usize] as usize];
            let (mut cost, mut profit, mut curvature) = (opening_costs[place as usize], 0.0, 0.0);
            if cardinality.augmented > least {
                cost += cardinality.augmented;
                curvature = cardinality.penalty;
            }
            for entry in &*entries {
                let RelaxedRow { augmented, penalty } = clients[entry.client as usize];
                let saving = augmented + entry.assignment - entry.cost;
                profit += positive(saving - penalty * *site_value);
                curvature += penalty * f64::from(u8::from(saving > 0.0));
            }
            work += entries.len() + 10;
            if *site_value == 0.0 && profit <= cost {
                return profit > ACTIVE_PROFIT * cost;
            }
            // Without curvature no client wants the site, and no row holds it open.
            let step = if curvature > 0.0 { (profit - cost) / curvature } else { -1.0 };
            let new = within(*site_value + step, 1.0);
            cardinality.augmented += cardinality.penalty * (new - *site_value);
            *site_value = new;
            for entry in &mut *entries {
                let client = &mut clients[entry.client as usize];
                let augmented = client.augmented + entry.assignment;
                entry.assignment = within(augmented - entry.cost, client.penalty * new);
                client.augmented = augmented - entry.assignment;
            }
            work += entries.len();
            true
        });
        // Going back the way that it came damps them too.
        active.reverse();
        2 * work
    }

    /// The dual step: each multiplier becomes its augmented one.
    pub(super) fn update_multipliers(&mut self, iterate: &mut Iterate) {
        for ((client, slack), multiplier) in
            self.clients.iter_mut().zip(&mut self.slacks).zip(&mut iterate.multipliers)
        {
            let augmented = client.augmented + slack.assignment;
            let new = if augmented < slack.cost { augmented } else { slack.cost };
            let next = augmented + (new - *multiplier);
            slack.assignment = positive(next - slack.cost);
            (*multiplier, client.augmented) = (new, next - slack.assignment);
        }
        let new = self.cardinality.augmented.max(self.least_multiplier);
        let cardinality_multiplier = std::mem::replace(&mut iterate.cardinality_multiplier, new);
        self.cardinality.augmented += iterate.cardinality_multiplier - cardinality_multiplier;
    }

    /// A guess at the LP's value: the Lagrangian at the current point and multipliers, without
    /// what the open facilities pay.
    pub(super) fn estimate(&self, iterate: &Iterate) -> f64 {
        let mut paid: Vec<f64> =
            self.slacks.iter().map(|slack| slack.cost * slack.assignment).collect();
        self.entries
            .iter()
            .for_each(|entry| paid[entry.client as usize] += entry.cost * entry.assignment);
        let own = |((client, multiplier), paid): ((&RelaxedRow, &f64), f64)| {
            (paid + multiplier * (client.augmented - multiplier)) / client.penalty
        };
        let surplus = (self.cardinality.augmented - iterate.cardinality_multiplier)
            / self.cardinality.penalty;
        let opening = |(&site, cost): (&u32, &f64)| iterate.site_values[site as usize] * cost;
        self.clients.iter().zip(&iterate.multipliers).zip(paid).map(own).sum::<f64>()
            + self.sites.iter().zip(&self.opening_costs).map(opening).sum::<f64>()
            + iterate.cardinality_multiplier * surplus
    }

    /// Whether a client's slack column is in use, so that a longer list could raise the bound.
    pub(super) fn is_capped(&self, index: usize) -> bool {
        self.slacks[index].assignment > 0.0
    }
}

/// Like `max` and `clamp`, without the care for NaN that would slow the sweeps.
fn positive(value: f64) -> f64 {
    if value > 0.0 { value } else { 0.0 }
}

fn within(value: f64, most: f64) -> f64 {
    positive(if value < most { value } else { most })
}
