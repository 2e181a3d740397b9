//! The augmented Lagrangian of [`augmented`](super::super::augmented), on tiles in single precision.
//!
//! It keeps each `x_ij` from one core to the next, and yields multipliers and never a bound.

use std::collections::HashMap;

use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;

use super::super::augmented::{ACTIVE_PROFIT, CARDINALITY_PENALTY};
use super::super::dual::{ACTIVATION_INTERVAL, STEPS_PER_BATCH, SWEEPS_PER_STEP};
use super::tiles::{Column, Lanes, WIDTH, any_below, greater, lanes, lesser, total};
use crate::solve::{ThreadPool, vectorised};

/// `ρ_i / λ_i`.
pub(super) const PENALTY: f32 = 0.1;
/// On one core, a multiplier may rise by this part of its scale.
const HEADROOM: f32 = 0.12;
/// `ρ` is no less than if `μ` were this part of what a client pays on average.
const LEAST_PROFIT: f64 = 0.1;
/// A tile takes about as long as these many entries of a list.
const ENTRIES_PER_TILE: usize = 8;
/// The work of one tile in a sweep.
const TILE_WORK: u64 = 3;

pub(super) struct Ascent {
    /// `λ`.
    pub(super) multipliers: Vec<Lanes>,
    /// `μ`.
    pub(super) cardinality_multiplier: f64,
    /// A multiplier of less than this counts as this, so that none stands still.
    least_scales: Vec<Lanes>,
    budget: f64,
    rows: Vec<Rows>,
    slacks: Vec<Slacks>,
    cardinality: Cardinality,
    /// The sites whose blocks all lie in one stripe of the order, for each thread's stripe, and
    /// then the other sites.
    core: Vec<Vec<CoreSite>>,
    /// Sites that have left the core, for their memory.
    spare: Vec<CoreSite>,
    random: Xoshiro256PlusPlus,
}

/// The assignment rows of a block.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Rows {
    augmented: Lanes,
    penalties: Lanes,
}

/// Their slack columns, whose costs are as far as the multipliers may go on this core.
#[derive(Clone, Copy, Default)]
struct Slacks {
    costs: Lanes,
    assignments: Lanes,
}

#[derive(Clone, Copy, Default)]
struct Cardinality {
    augmented: f64,
    penalty: f64,
}

#[derive(Default)]
struct CoreSite {
    site: u32,
    /// `y`.
    value: f32,
    /// Whether `y` is positive, or nearly becomes so.
    is_active: bool,
    blocks: Vec<u32>,
    tiles: Vec<Tile>,
}

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Tile {
    costs: Lanes,
    /// `ρ_i x_ij`.
    assignments: Lanes,
}

impl CoreSite {
    /// Takes the tiles of a column that are below the slacks' costs, and the `earlier` assignments,
    /// which `ratios` fit to the new penalties.
    #[inline(always)]
    fn refill(self, column: &Column, earlier: &Self, slacks: &[Slacks], ratios: &[Lanes]) -> Self {
        let (Self { mut blocks, mut tiles, .. }, mut at) = (self, 0);
        blocks.clear();
        tiles.clear();
        blocks.reserve_exact(column.blocks.len());
        tiles.reserve_exact(column.blocks.len());
        for (block, &costs) in column.tiles() {
            if !any_below(&costs, &slacks[block].costs) {
                continue;
            }
            while earlier.blocks.get(at).is_some_and(|&own| (own as usize) < block) {
                at += 1;
            }
            let mut assignments = [0.0; WIDTH];
            if earlier.blocks.get(at) == Some(&(block as u32)) {
                let (known, ratios) = (&earlier.tiles[at].assignments, &ratios[block]);
                assignments = lanes(|lane| known[lane] * ratios[lane]);
            }
            blocks.push(block as u32);
            tiles.push(Tile { costs, assignments });
        }
        Self { site: column.site, value: earlier.value, is_active: true, blocks, tiles }
    }

    /// A Newton step of `y`, and then the best `x`. `rows` start at the block `first`. Returns the
    /// number of passes over the tiles.
    #[inline(always)]
    fn step(&mut self, (first, rows): (u32, &mut [Rows]), cardinality: &mut Cardinality) -> u64 {
        let (mut profits, mut curvatures) = ([0.0; WIDTH], [0.0; WIDTH]);
        for (&block, tile) in self.blocks.iter().zip(&self.tiles) {
            let Rows { augmented, penalties } = &rows[(block - first) as usize];
            for lane in 0..WIDTH {
                let saving = augmented[lane] + tile.assignments[lane] - tile.costs[lane];
                profits[lane] += greater(saving - penalties[lane] * self.value, 0.0);
                curvatures[lane] += if saving > 0.0 { penalties[lane] } else { 0.0 };
            }
        }
        let (profit, cost) = (total(profits), cardinality.augmented);
        if self.value == 0.0 && profit <= cost {
            self.is_active = profit > ACTIVE_PROFIT * cost;
            return 1;
        }
        let step = (profit - cost) / (total(curvatures) + cardinality.penalty);
        let value = (f64::from(self.value) + step).clamp(0.0, 1.0) as f32;
        cardinality.augmented += cardinality.penalty * f64::from(value - self.value);
        self.value = value;
        for (&block, tile) in self.blocks.iter().zip(&mut self.tiles) {
            let Rows { augmented, penalties } = &mut rows[(block - first) as usize];
            let Tile { costs, assignments } = *tile;
            let offers: Lanes = lanes(|lane| augmented[lane] + assignments[lane]);
            let assignments: Lanes = lanes(|lane| {
                greater(lesser(offers[lane] - costs[lane], penalties[lane] * value), 0.0)
            });
            *augmented = lanes(|lane| offers[lane] - assignments[lane]);
            tile.assignments = assignments;
        }
        2
    }
}

impl Ascent {
    /// Starts from these multipliers, with the `open` sites at 1.
    pub(super) fn new(
        (multipliers, cardinality_multiplier): (Vec<Lanes>, f64),
        least_scales: Vec<Lanes>,
        (open, budget): (&[u32], usize),
    ) -> Self {
        let opened = |&site: &u32| CoreSite { site, value: 1.0, ..CoreSite::default() };
        Self {
            rows: vec![Rows::default(); multipliers.len()],
            slacks: vec![Slacks::default(); multipliers.len()],
            multipliers,
            cardinality_multiplier,
            least_scales,
            budget: budget as f64,
            cardinality: Cardinality::default(),
            core: vec![open.iter().map(opened).collect()],
            spare: Vec::new(),
            random: Xoshiro256PlusPlus::seed_from_u64(0),
        }
    }

    /// Each multiplier, or its least scale if that is more.
    pub(super) fn scales(&self) -> Vec<Lanes> {
        let pairs = self.multipliers.iter().zip(&self.least_scales);
        pairs.map(|(own, least)| lanes(|lane| greater(own[lane], least[lane]))).collect()
    }

    /// The sites whose `y` is positive.
    pub(super) fn support(&self) -> impl Iterator<Item = (u32, f64)> {
        self.core
            .iter()
            .flatten()
            .filter(|own| own.value > 0.0)
            .map(|own| (own.site, own.value.into()))
    }

    /// Makes these columns the core. No multiplier will pass its cap. Returns the work.
    pub(super) fn load(&mut self, columns: &[&Column], caps: &[Lanes], pool: &ThreadPool) -> u64 {
        let mut ratios = Vec::with_capacity(caps.len());
        for (block, (rows, slacks)) in self.rows.iter_mut().zip(&mut self.slacks).enumerate() {
            let multipliers = &mut self.multipliers[block];
            *multipliers = lanes(|lane| multipliers[lane].min(caps[block][lane]).max(0.0));
            let scales: Lanes = lanes(|lane| multipliers[lane].max(self.least_scales[block][lane]));
            let (old, penalties) = (rows.penalties, scales.map(|scale| PENALTY * scale));
            ratios.push(lanes(
                |lane| if old[lane] > 0.0 { penalties[lane] / old[lane] } else { 0.0 },
            ));
            *rows =
                Rows { augmented: lanes(|lane| multipliers[lane] + penalties[lane]), penalties };
            slacks.costs =
                lanes(|lane| caps[block][lane].min(multipliers[lane] + HEADROOM * scales[lane]));
        }
        let mut earlier = HashMap::new();
        for own in self.core.drain(..).flatten() {
            if own.value > 0.0 {
                earlier.insert(own.site, own);
            } else {
                self.spare.push(own);
            }
        }
        let size: usize = columns.iter().map(|column| column.blocks.len()).sum();
        let (ranges, mut jobs) = (pool.ranges(columns.len(), ENTRIES_PER_TILE * size), Vec::new());
        let (threads, share) = (ranges.len(), self.spare.len() / ranges.len());
        for range in ranges {
            let pairs = columns[range].iter().map(|own| (*own, earlier.remove(&own.site)));
            jobs.push((pairs.collect::<Vec<_>>(), self.spare.split_off(self.spare.len() - share)));
        }
        let parts = pool.map(jobs, |(job, mut spare)| {
            let (mut part, none) = (Vec::with_capacity(job.len()), CoreSite::default());
            for (column, earlier) in job {
                let (empty, known) =
                    (spare.pop().unwrap_or_default(), earlier.as_ref().unwrap_or(&none));
                part.push(vectorised(
                    #[inline(always)]
                    || empty.refill(column, known, &self.slacks, &ratios),
                ));
                spare.extend(earlier);
            }
            (part, spare)
        });
        self.core.resize_with(threads + 1, Vec::new);
        let stripe = |block: &u32| *block as usize / self.rows.len().div_ceil(threads);
        for (part, spare) in parts {
            self.spare.extend(spare);
            for own in part {
                let (first, last) =
                    (own.blocks.first().map_or(0, stripe), own.blocks.last().map_or(0, stripe));
                self.core[if first == last { first } else { threads }].push(own);
            }
        }
        self.restore_rows();
        4 * TILE_WORK * size as u64 + 60 * caps.len() as u64
    }

    /// Takes the assignments off the augmented multipliers, and sets the cardinality row.
    fn restore_rows(&mut self) {
        for own in self.core.iter().flatten().filter(|own| own.value > 0.0) {
            for (&block, tile) in own.blocks.iter().zip(&own.tiles) {
                let augmented = &mut self.rows[block as usize].augmented;
                *augmented = lanes(|lane| augmented[lane] - tile.assignments[lane]);
            }
        }
        for (Rows { augmented, .. }, slacks) in self.rows.iter_mut().zip(&mut self.slacks) {
            slacks.assignments = lanes(|lane| greater(augmented[lane] - slacks.costs[lane], 0.0));
            *augmented = lanes(|lane| augmented[lane] - slacks.assignments[lane]);
        }
        let scale = self.cardinality_multiplier.abs().max(LEAST_PROFIT);
        let penalty = CARDINALITY_PENALTY * f64::from(PENALTY) * scale / self.budget;
        let surplus = self.support().map(|(_, value)| value).sum::<f64>() - self.budget;
        let augmented = self.cardinality_multiplier + penalty * surplus;
        self.cardinality = Cardinality { augmented, penalty };
    }

    /// Takes a batch of steps on the core. Returns the work.
    pub(super) fn ascend(&mut self, pool: &ThreadPool, should_stop: impl Fn() -> bool) -> u64 {
        let mut work = 0;
        for step in (0..STEPS_PER_BATCH).take_while(|_| !should_stop()) {
            if step % ACTIVATION_INTERVAL == 0 {
                for sites in &mut self.core {
                    sites.iter_mut().for_each(|own| own.is_active = true);
                    sites.shuffle(&mut self.random);
                }
            }
            for _ in 0..SWEEPS_PER_STEP {
                work += self.sweep_all(pool);
            }
            vectorised(
                #[inline(always)]
                || self.update_multipliers(),
            );
            work += 2 * TILE_WORK * self.rows.len() as u64;
        }
        work
    }

    /// Sweeps the stripes side by side, and then the other sites. Each stripe takes the cardinality
    /// row to move as many times as far as it moves it itself as there are stripes.
    fn sweep_all(&mut self, pool: &ThreadPool) -> u64 {
        let Self { core, rows, cardinality, .. } = self;
        let Some((others, stripes)) = core.split_last_mut() else { return 0 };
        let (count, length) = (stripes.len() as f64, rows.len().div_ceil(stripes.len()));
        let jobs = stripes.iter_mut().zip((0..).step_by(length).zip(rows.chunks_mut(length)));
        let results = pool.map(jobs, |(sites, rows)| {
            let mut own = Cardinality { penalty: count * cardinality.penalty, ..*cardinality };
            (sweep(sites, rows, &mut own), own.augmented - cardinality.augmented)
        });
        cardinality.augmented += results.iter().map(|&(_, moved)| moved).sum::<f64>() / count;
        let work: u64 = results.iter().map(|&(work, _)| work).sum();
        work + sweep(others, (0, rows), cardinality)
    }

    /// The dual step: each multiplier becomes its augmented one.
    #[inline(always)]
    fn update_multipliers(&mut self) {
        let blocks = self.rows.iter_mut().zip(&mut self.slacks).zip(&mut self.multipliers);
        for ((rows, slacks), multipliers) in blocks {
            let (Slacks { costs, assignments }, old) = (*slacks, *multipliers);
            let offers: Lanes = lanes(|lane| rows.augmented[lane] + assignments[lane]);
            let new: Lanes = lanes(|lane| lesser(offers[lane], costs[lane]));
            let next: Lanes = lanes(|lane| offers[lane] + (new[lane] - old[lane]));
            let assignments: Lanes = lanes(|lane| greater(next[lane] - costs[lane], 0.0));
            rows.augmented = lanes(|lane| next[lane] - assignments[lane]);
            slacks.assignments = assignments;
            *multipliers = new;
        }
        let old = std::mem::replace(&mut self.cardinality_multiplier, self.cardinality.augmented);
        self.cardinality.augmented += self.cardinality_multiplier - old;
    }

    /// A guess at the value of the core's LP: the Lagrangian at the current point and multipliers.
    pub(super) fn estimate(&self) -> f64 {
        let mut paid: Vec<Lanes> = Vec::with_capacity(self.rows.len());
        for Slacks { costs, assignments } in &self.slacks {
            paid.push(lanes(|lane| costs[lane] * assignments[lane]));
        }
        for own in self.core.iter().flatten().filter(|own| own.value > 0.0) {
            for (&block, Tile { costs, assignments }) in own.blocks.iter().zip(&own.tiles) {
                let paid = &mut paid[block as usize];
                *paid = lanes(|lane| paid[lane] + costs[lane] * assignments[lane]);
            }
        }
        let surplus = self.support().map(|(_, value)| value).sum::<f64>() - self.budget;
        let mut sum = self.cardinality_multiplier * surplus;
        for ((rows, multipliers), paid) in self.rows.iter().zip(&self.multipliers).zip(paid) {
            sum += total(lanes(|lane| {
                let lack = multipliers[lane] * (rows.augmented[lane] - multipliers[lane]);
                (paid[lane] + lack) / greater(rows.penalties[lane], f32::MIN_POSITIVE)
            }));
        }
        sum
    }
}

/// One pass of coordinate descent over the active sites. Returns the work.
fn sweep(
    sites: &mut [CoreSite],
    (first, rows): (u32, &mut [Rows]),
    cardinality: &mut Cardinality,
) -> u64 {
    let mut work = 0;
    vectorised(
        #[inline(always)]
        || {
            for own in &mut *sites {
                if own.is_active {
                    let passes = own.step((first, rows), cardinality);
                    work += passes * (TILE_WORK * own.tiles.len() as u64 + 20);
                }
            }
        },
    );
    // Going back the way that it came damps the multipliers' swings.
    sites.reverse();
    work
}
