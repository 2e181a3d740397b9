//! The core of a batch: the sites whose reduced cost is small, cut into one block for each thread.
//!
//! A row that `k` blocks have in common has a copy in each, with `k` times the penalty, such that
//! the mean of the copies is the row's augmented multiplier.

use std::ops::Range;

use super::block::{Block, ClientDual, ClientRow, Entry, Inequality, Site, Term, positive};
use super::model::{Model, NONE};
use super::pricing::Pricing;
use super::warm_start::Iterate;
use crate::solve::ThreadPool;

/// The core has the sites with a positive value, and those that lack at most this part of their
/// profit to open.
const CORE_MARGIN: f64 = 0.01;
/// Within a batch, a multiplier may pass one in these many more of its client's sites ...
const HEADROOM: usize = 4;
/// ... and these many besides.
const LEAST_HEADROOM: usize = 2;
/// `σ p / μ` of the cardinality row is this many times `ρ_i / λ_i`.
const CARDINALITY_PENALTY: f64 = 10.0;
/// A batch looks at each entry many times, so it is worth a thread sooner than one pass is.
const LOOKS_PER_ENTRY: usize = 12;

/// How a batch is run.
#[derive(Clone, Copy)]
pub(super) struct Batch<'b> {
    pub(super) steps: usize,
    /// `ρ_i / λ_i`.
    pub(super) penalty: f64,
    /// For each site, what is added to its cost. It may be empty.
    pub(super) shifts: &'b [f64],
    /// A site gets the cost `concavity π_j y_j (1 - y_j) / 2`.
    pub(super) concavity: f64,
    pub(super) seed: u64,
}

/// Its buffers are kept from one batch to the next.
#[derive(Default)]
pub(super) struct Core {
    /// The sites of the core, and for each site its place there.
    pub(super) sites: Vec<u32>,
    places: Vec<u32>,
    /// The core's entries client by client, in pieces, each with its site's place.
    gathered: Vec<Vec<(u32, Entry)>>,
    /// For each client.
    pub(super) caps: Vec<f64>,
    pub(super) penalties: Vec<f64>,
    curvatures: Vec<f64>,
    pub(super) copies: Vec<u8>,
    pub(super) blocks: Vec<Block>,
    /// For each block, its range of the core.
    pub(super) ranges: Vec<Range<usize>>,
    /// For each block, those of its rows that have other copies.
    pub(super) shared: Vec<Vec<u32>>,
    /// `σ` for each inequality, and the number of blocks that have a part in it.
    inequality_penalties: Vec<f64>,
    pub(super) inequality_copies: Vec<f64>,
}

impl Core {
    /// Loads an iterate, which `pricing` must be of. Returns the number of entries.
    pub(super) fn load(
        &mut self,
        (model, pricing): (&Model, &Pricing),
        iterate: &Iterate,
        batch: Batch<'_>,
        pool: &ThreadPool,
    ) -> usize {
        self.choose_sites(pricing, iterate, batch);
        self.gather(model, pricing, iterate, pool);
        self.set_penalties(model, iterate, batch.penalty);
        let size = self.gathered.iter().map(Vec::len).sum();
        self.load_blocks((model, pricing), iterate, batch, (pool, size));
        size
    }

    fn choose_sites(&mut self, pricing: &Pricing, iterate: &Iterate, batch: Batch<'_>) {
        self.sites.clear();
        self.places.clear();
        for (site, &value) in iterate.site_values.iter().enumerate() {
            let shift = batch.shifts.get(site).copied().unwrap_or(0.0);
            let cost = pricing.reduced_costs[site] + iterate.cardinality_multiplier + shift;
            let is_listed = value > 0.0 || cost <= CORE_MARGIN * pricing.profits[site];
            self.places.push(if is_listed { self.sites.len() as u32 } else { NONE });
            self.sites.extend(is_listed.then_some(site as u32));
        }
    }

    /// Lists the entries of the core's sites that are within their clients' reach, or nearly.
    fn gather(&mut self, model: &Model, pricing: &Pricing, iterate: &Iterate, pool: &ThreadPool) {
        let Self { places, gathered, caps, .. } = self;
        caps.resize(model.client_count(), 0.0);
        let length = caps.len().div_ceil(pool.size_for(4 * pricing.size)).max(1);
        gathered.resize_with(caps.len().div_ceil(length), Vec::new);
        let pieces = caps.chunks_mut(length).zip(gathered).enumerate();
        pool.map(pieces, |(piece, (caps, gathered))| {
            gathered.clear();
            for (client, cap) in (piece * length..).zip(caps) {
                let (entries, reach) = (model.entries_of(client), pricing.reaches[client] as usize);
                let costs = &model.costs[entries.clone()];
                let mut end = (reach + reach / HEADROOM + LEAST_HEADROOM).min(costs.len());
                // Among equal costs, the cap would be no higher than the multiplier.
                while end < costs.len() && costs[end] == costs[reach] {
                    end += 1;
                }
                *cap = costs.get(end).copied().unwrap_or(model.fallbacks[client]);
                let sites = &model.sites[entries.start..entries.start + end];
                for (number, &site) in entries.zip(sites) {
                    let place = places[site as usize];
                    if place != NONE {
                        let value = iterate.site_values[site as usize];
                        let entry = Entry {
                            row: client as u32,
                            number: number as u32,
                            cost: model.costs[number],
                            assignment: f64::from(iterate.assignments[number]).min(value),
                        };
                        gathered.push((place, entry));
                    }
                }
            }
        });
    }

    /// A cut's penalty is small beside its clients', and the smaller the more cuts those are in.
    fn set_penalties(&mut self, model: &Model, iterate: &Iterate, penalty: f64) {
        let scales = iterate.multipliers.iter().zip(&model.least_scales);
        self.penalties.clear();
        self.penalties.extend(scales.map(|(multiplier, least)| penalty * multiplier.max(*least)));
        self.curvatures.clone_from(&self.penalties);
        let mut counts = vec![0.0_f32; model.client_count()];
        let members = iterate.cuts.iter().flat_map(|cut| &*cut.clients);
        members.for_each(|&client| counts[client as usize] += 1.0);
        self.inequality_penalties.clear();
        for cut in &iterate.cuts {
            let clients = || cut.clients.iter().map(|&client| client as usize);
            let share = |client: usize| self.penalties[client] / f64::from(counts[client].sqrt());
            let size = cut.clients.len() as f64;
            let own = clients().map(share).sum::<f64>() / (size * size.sqrt());
            clients().for_each(|client| self.curvatures[client] += own);
            self.inequality_penalties.push(own);
        }
        let budget = model.budget.max(1) as f64;
        let paid = model.opening_costs.iter().zip(&iterate.site_values).map(|(f, y)| f * y);
        let least = model.least_scales.iter().copied().reduce(f64::min).unwrap_or(1.0);
        let scale = (iterate.cardinality_multiplier + paid.sum::<f64>() / budget).max(least);
        self.inequality_penalties.push(CARDINALITY_PENALTY * penalty * scale / budget);
    }

    fn load_blocks(
        &mut self,
        (model, pricing): (&Model, &Pricing),
        iterate: &Iterate,
        batch: Batch<'_>,
        (pool, size): (&ThreadPool, usize),
    ) {
        self.ranges = pool.ranges(self.sites.len(), LOOKS_PER_ENTRY * size);
        self.ranges.truncate(usize::from(u8::MAX));
        self.ranges.last_mut().into_iter().for_each(|last| last.end = self.sites.len());
        let mut blocks = std::mem::take(&mut self.blocks);
        blocks.resize_with(self.ranges.len(), Block::default);
        pool.map(blocks.iter_mut().zip(&self.ranges), |(block, range)| {
            let site = |&site: &u32| {
                let site = site as usize;
                let concavity = batch.concavity * pricing.profits[site];
                let shift = batch.shifts.get(site).copied().unwrap_or(0.0);
                let cost = model.opening_costs[site] + shift + concavity / 2.0;
                Site { value: iterate.site_values[site], cost, concavity }
            };
            block.work = 0;
            block.sites.clear();
            block.sites.extend(self.sites[range.clone()].iter().map(site));
            self.load_entries(block, range);
            self.load_terms(block, range, iterate);
        });
        self.copies.clear();
        self.copies.resize(model.client_count(), 0);
        self.inequality_copies.clear();
        self.inequality_copies.resize(iterate.cuts.len() + 1, 0.0);
        for block in &blocks {
            block.clients.iter().for_each(|&client| self.copies[client as usize] += 1);
            for (copies, row) in self.inequality_copies.iter_mut().zip(&block.inequalities) {
                *copies += f64::from(row.penalty > 0.0);
            }
        }
        self.shared = pool.map(&mut blocks, |block| self.load_rows(block, model, iterate));
        self.blocks = blocks;
    }

    /// Transposes the block's part of the gathered entries, and numbers its rows.
    fn load_entries(&self, block: &mut Block, range: &Range<usize>) {
        let Block { entries, entry_starts: starts, clients, .. } = block;
        let own = || {
            let all = self.gathered.iter().flatten().map(|&(place, entry)| (place as usize, entry));
            all.filter(|(place, _)| range.contains(place)).map(|own| (own.0 - range.start, own.1))
        };
        count_starts(starts, range.len(), own().map(|(place, _)| place));
        entries.resize(starts[range.len() + 1], Entry::default());
        clients.clear();
        own().for_each(|(place, entry)| {
            if clients.last() != Some(&entry.row) {
                clients.push(entry.row);
            }
            entries[starts[place + 1]] = Entry { row: clients.len() as u32 - 1, ..entry };
            starts[place + 1] += 1;
        });
        let longest = starts.windows(2).map(|both| both[1] - both[0]).max().unwrap_or(0);
        block.scratch.resize(longest + 1, 0.0);
    }

    /// Lists the pairs at the block's sites. Each inequality that it has a part in gets its
    /// penalty, and in `augmented` that part of its left side.
    fn load_terms(&self, block: &mut Block, range: &Range<usize>, iterate: &Iterate) {
        let mut terms = Vec::new();
        block.inequalities.clear();
        for (index, cut) in iterate.cuts.iter().enumerate() {
            let mut row = Inequality {
                multiplier: cut.multiplier,
                mean: cut.multiplier,
                ..Inequality::default()
            };
            for pair in &*cut.pairs {
                let place = self.places[pair.site as usize] as usize;
                if !range.contains(&place) {
                    continue;
                }
                let place = place - range.start;
                let own = &block.entries[block.entry_starts[place]..block.entry_starts[place + 1]];
                let entries = pair.entries.map(|number| {
                    let found = own.binary_search_by_key(&number, |entry| entry.number).ok();
                    row.augmented += found.map_or(0.0, |at| own[at].assignment);
                    found.unwrap_or(own.len()) as u32
                });
                row.augmented -= block.sites[place].value;
                row.penalty = self.inequality_penalties[index];
                terms.push((place, Term { inequality: index as u32, entries }));
            }
            block.inequalities.push(row);
        }
        block.inequalities.push(Inequality {
            augmented: block.sites.iter().map(|site| site.value).sum(),
            penalty: self.inequality_penalties[iterate.cuts.len()],
            multiplier: iterate.cardinality_multiplier,
            mean: iterate.cardinality_multiplier,
        });
        count_starts(&mut block.term_starts, range.len(), terms.iter().map(|term| term.0));
        block.terms.resize(terms.len(), Term::default());
        for (place, term) in terms {
            block.terms[block.term_starts[place + 1]] = term;
            block.term_starts[place + 1] += 1;
        }
    }

    /// Gives each row the values whose mean over its copies is its augmented multiplier. Returns
    /// the clients' rows that have other copies.
    fn load_rows(&self, block: &mut Block, model: &Model, iterate: &Iterate) -> Vec<u32> {
        let Block { rows, duals, clients, entries, inequalities, .. } = block;
        let mut served = vec![0.0; clients.len()];
        entries.iter().for_each(|entry| served[entry.row as usize] += entry.assignment);
        let mut shared = Vec::new();
        rows.clear();
        duals.clear();
        for (&client, served) in clients.iter().zip(served) {
            let client = client as usize;
            let (multiplier, cap) = (iterate.multipliers[client], self.caps[client]);
            let (penalty, copies) = (self.penalties[client], f64::from(self.copies[client]));
            let augmented = multiplier + penalty * (1.0 - copies * served);
            let (slack, curvature) = (positive(augmented - cap), copies * self.curvatures[client]);
            shared.extend((copies > 1.0).then_some(rows.len() as u32));
            duals.push(ClientDual { multiplier, mean: multiplier, cap, slack });
            rows.push(ClientRow {
                augmented: augmented - slack,
                penalty: copies * penalty,
                curvature,
                inverse_curvature: 1.0 / curvature,
            });
        }
        let right_sides = iterate.cuts.iter().map(|cut| cut.right_side());
        let right_sides = right_sides.chain([model.budget as f64]);
        for ((row, right), copies) in
            inequalities.iter_mut().zip(right_sides).zip(&self.inequality_copies)
        {
            row.augmented = row.multiplier + row.penalty * (copies * row.augmented - right);
            row.penalty *= copies;
        }
        shared
    }
}

/// Prepares a counting sort: `starts[key + 1]` is where the items of a key begin. Once each has
/// been placed and has advanced that, they are at `starts[key]..starts[key + 1]`.
pub(super) fn count_starts(
    starts: &mut Vec<usize>,
    keys: usize,
    items: impl Iterator<Item = usize>,
) {
    starts.clear();
    starts.resize(keys + 2, 0);
    items.for_each(|key| starts[key + 2] += 1);
    (2..keys + 2).for_each(|key| starts[key] += starts[key - 1]);
}
