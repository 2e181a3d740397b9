//! The columns that are stored, and the choice of promising sites.
//!
//! A column is complete up to each client's cap, which lies well above its multiplier, so that the
//! columns outlast many steps and serve the local search too.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::super::nearest::capacity;
use super::oracle::{Oracle, in_parts};
use super::tiles::{Column, Lanes, WIDTH, lanes};
use crate::engine::Limits;
use crate::solve::{ThreadPool, vectorised};

/// The caps are set anew once a multiplier is this part of its own ...
const NEAR_CAP: f32 = 0.92;
/// ... or once they are this many times as high as needed in all.
const LOOSE_CAPS: f32 = 1.15;

/// A cap starts at this multiple of its multiplier.
const CAP_MARKUP: f64 = 1.4;
/// A stored tile with its share of the core takes as much memory as these many entries of a list ...
const ENTRIES_PER_TILE: usize = 5;
/// ... at these many bytes each.
const BYTES_PER_ENTRY: usize = 32;
/// Multiples of it spread evenly over the unit interval.
pub(super) const GOLDEN_SECTION: f64 = 0.618_034;

pub(super) struct Stock {
    /// In the oracle's order of the sites.
    pub(super) columns: Vec<Column>,
    pub(super) caps: Vec<Lanes>,
    exact_caps: Vec<Lanes<f64>>,
    /// For each vertex, its place in that order.
    places: Vec<u32>,
    /// How many tiles there is memory for.
    room: usize,
}

impl Stock {
    pub(super) fn new(order: &[u32], limits: &Limits) -> Self {
        let mut places = vec![0; order.len()];
        order.iter().zip(0..).for_each(|(&vertex, place)| places[vertex as usize] = place);
        let room = capacity(limits, BYTES_PER_ENTRY) / ENTRIES_PER_TILE;
        Self { columns: Vec::new(), caps: Vec::new(), exact_caps: Vec::new(), places, room }
    }

    /// Whether as many columns again would fit.
    pub(super) fn has_room(&self) -> bool {
        2 * self.size() < self.room
    }

    /// Sets new caps if the multipliers, whose `scales` these are, have moved far. That drops all
    /// columns.
    pub(super) fn fit_caps(&mut self, scales: &[Lanes], ceilings: &[Lanes<f64>], unit: f64) {
        let highest = ceilings.as_flattened();
        let wanted = |(scales, ceilings): (&Lanes, &Lanes<f64>)| {
            lanes(|lane| ceilings[lane].min(CAP_MARKUP * f64::from(scales[lane]) * unit))
        };
        let wanted: Vec<Lanes<f64>> = scales.iter().zip(ceilings).map(wanted).collect();
        let mut clients =
            self.exact_caps.as_flattened().iter().zip(highest).zip(scales.as_flattened());
        let is_near = |((cap, ceiling), &scale): ((&f64, &f64), &f32)| {
            cap < ceiling && f64::from(scale / NEAR_CAP) * unit > *cap
        };
        let sum = |caps: &[Lanes<f64>]| caps.as_flattened().iter().sum::<f64>();
        let is_loose = sum(&self.exact_caps) > f64::from(LOOSE_CAPS) * sum(&wanted);
        if self.caps.is_empty() || is_loose || clients.any(is_near) {
            self.caps = wanted.iter().map(|caps| caps.map(|cap| (cap / unit) as f32)).collect();
            self.exact_caps = wanted;
            self.columns.clear();
        }
    }

    /// Makes the columns of these sites. Returns the work, or None if a limit is reached or they do
    /// not fit.
    pub(super) fn add(
        &mut self,
        sites: &[u32],
        (oracle, unit): (&mut (dyn Oracle + '_), f64),
        pool: &ThreadPool,
        limits: &Limits,
    ) -> Option<u64> {
        if sites.is_empty() {
            return Some(0);
        }
        oracle.set_limits(&self.exact_caps);
        let size = AtomicUsize::new(self.size());
        let (columns, work) = in_parts(sites, pool, |part, columns| {
            oracle.columns(part, limits, &mut |site, tiles| {
                columns.push(Column::new(site, tiles, &self.exact_caps, unit));
                size.fetch_add(tiles.len(), Ordering::Relaxed) + tiles.len() <= self.room
            })
        })?;
        self.columns.extend(columns);
        self.columns.sort_by_key(|own| self.places[own.site as usize]);
        Some(work)
    }

    pub(super) fn index_of(&self, site: u32) -> Option<usize> {
        let place = |site: u32| self.places[site as usize];
        self.columns.binary_search_by_key(&place(site), |own| place(own.site)).ok()
    }

    /// The number of tiles.
    pub(super) fn size(&self) -> usize {
        self.columns.iter().map(|column| column.blocks.len()).sum()
    }

    pub(super) fn profits(&self, multipliers: &[Lanes], pool: &ThreadPool) -> Vec<f64> {
        let parts = pool.map(pool.ranges(self.columns.len(), self.size() * WIDTH / 4), |range| {
            let mut profits = Vec::with_capacity(range.len());
            vectorised(
                #[inline(always)]
                || {
                    for column in &self.columns[range] {
                        profits.push(column.profit(multipliers));
                    }
                },
            );
            profits
        });
        parts.concat()
    }
}

/// Marks the `best` most profitable sites, and the best of each of these many `stretches` of the
/// order, so that no region lacks one. The stretches start elsewhere with each `turn`.
pub(super) fn promising(
    profits: &[f64],
    (best, stretches): (usize, usize),
    turn: usize,
) -> Vec<bool> {
    if profits.len() <= best + stretches {
        return vec![true; profits.len()];
    }
    let mut is_marked = vec![false; profits.len()];
    ranking(profits, best).into_iter().for_each(|index| is_marked[index] = true);
    let length = profits.len().div_ceil(stretches);
    let shift = ((turn as f64 * GOLDEN_SECTION).fract() * length as f64) as usize;
    for end in (shift..profits.len() + length).step_by(length) {
        let stretch = end.saturating_sub(length)..end.min(profits.len());
        if let Some(index) = stretch.max_by(|&a, &b| profits[a].total_cmp(&profits[b])) {
            is_marked[index] = true;
        }
    }
    is_marked
}

/// The indices of the `count` highest scores.
pub(super) fn ranking(scores: &[f64], count: usize) -> Vec<usize> {
    let mut indices: Vec<usize> = (0..scores.len()).collect();
    if count < indices.len() {
        indices.select_nth_unstable_by(count, |&a, &b| {
            scores[b].total_cmp(&scores[a]).then(a.cmp(&b))
        });
    }
    indices.truncate(count);
    indices
}
