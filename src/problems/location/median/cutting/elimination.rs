//! The search for odd sets of rows, by Gaussian elimination modulo 2 around one site.
//!
//! An odd number of rows in which each site occurs an even number of times gives a cut that is
//! violated by a half. The rows' slacks, and the values of the sites that occur an odd number of
//! times, each take half their size off that (Caprara and Fischetti, 1996).
//!
//! The elimination takes the rows in the order of their distance from the seed, so it finds short
//! sets first, and it stays within 128 sites, which are the bits of one number.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::model::NONE;
use super::parity_rows::System;

/// The point is inexact, so a smaller violation than this may be none.
pub(super) const LEAST_VIOLATION: f64 = 0.04;
/// A seed gives at most these many sets.
const CUTS_PER_SEED: usize = 2;
/// Most seeds have a cut among their nearest rows or none, ...
const NEAR_ROWS: usize = 40;
/// ... so only one in these many ...
const FAR_INTERVAL: u64 = 8;
/// ... looks as far as this.
const FAR_ROWS: usize = 400;

type Bits = u128;

/// A sum of rows: the sites that occur an odd number of times, and the rows.
#[derive(Clone, Copy)]
struct Sum {
    sites: Bits,
    rows: Bits,
}

pub(super) struct Elimination<'e> {
    system: &'e System<'e>,
    /// For each site its bit, and for each row the seed that has last queued it.
    bits: Vec<u32>,
    queued_by: Vec<u32>,
    queue: BinaryHeap<Reverse<(u32, u32)>>,
    /// What the bits of a sum stand for.
    sites: Vec<u32>,
    rows: Vec<u32>,
    /// Each sum with the bit of its pivot, which no later sum has.
    basis: Vec<(Bits, Sum)>,
    /// Sets of clients, each with a score.
    pub(super) found: Vec<(f64, Vec<u32>)>,
    pub(super) work: u64,
}

impl<'e> Elimination<'e> {
    pub(super) fn new(system: &'e System<'e>) -> Self {
        Self {
            system,
            bits: vec![NONE; system.site_values.len()],
            queued_by: vec![NONE; system.rows.len()],
            queue: BinaryHeap::new(),
            sites: Vec::new(),
            rows: Vec::new(),
            basis: Vec::new(),
            found: Vec::new(),
            work: 0,
        }
    }

    /// Looks for a few violated sets near a site.
    pub(super) fn search(&mut self, seed: usize) {
        let (system, enough) = (self.system, self.found.len() + CUTS_PER_SEED);
        self.sites.drain(..).for_each(|site| self.bits[site as usize] = NONE);
        self.queue.clear();
        self.rows.clear();
        self.basis.clear();
        self.reach(seed, 0, seed as u32);
        let is_far = (seed as u64 + self.work).is_multiple_of(FAR_INTERVAL);
        for _ in 0..if is_far { FAR_ROWS } else { NEAR_ROWS } {
            let Some(Reverse((distance, index))) = self.queue.pop() else { return };
            let sites = &system.sites[system.rows[index as usize].sites.clone()];
            let is_full =
                (self.sites.len() + sites.len()).max(self.rows.len() + 1) > Bits::BITS as usize;
            if is_full || self.found.len() >= enough {
                return;
            }
            let mut sum = Sum { sites: 0, rows: 1 << self.rows.len() };
            for &site in sites {
                sum.sites |= 1 << self.reach(site as usize, distance, seed as u32);
            }
            self.rows.push(index);
            self.eliminate(sum);
        }
    }

    /// The bit of a site. One that is new gets the next, and its rows are queued.
    fn reach(&mut self, site: usize, distance: u32, seed: u32) -> u32 {
        if self.bits[site] == NONE {
            self.bits[site] = self.sites.len() as u32;
            self.sites.push(site as u32);
            for &row in self.system.rows_of(site) {
                if std::mem::replace(&mut self.queued_by[row as usize], seed) != seed {
                    self.queue.push(Reverse((distance + self.system.lengths[row as usize], row)));
                    self.work += 20;
                }
            }
        }
        self.bits[site]
    }

    /// Reduces the last row by the basis, notes it if it is violated, and pivots on its site of the
    /// highest value.
    fn eliminate(&mut self, mut sum: Sum) {
        for &(pivot, other) in &self.basis {
            let mask = Bits::from(sum.sites & pivot != 0).wrapping_neg();
            sum.sites ^= other.sites & mask;
            sum.rows ^= other.rows & mask;
        }
        self.work += 2 * self.basis.len() as u64 + 60;
        let value = |bit: usize| self.system.site_values[self.sites[bit] as usize];
        let (mut loss, most_loss) =
            (ones(sum.sites).map(value).sum::<f64>(), 1.0 - 2.0 * LEAST_VIOLATION);
        let size = sum.rows.count_ones();
        if size % 2 == 1 && size > 1 && loss < most_loss {
            let rows = || ones(sum.rows).map(|bit| &self.system.rows[self.rows[bit] as usize]);
            loss += rows().map(|row| row.slack).sum::<f64>();
            if loss < most_loss {
                let mut clients: Vec<u32> = rows().map(|row| row.client).collect();
                clients.sort_unstable();
                self.found.push(((1.0 - loss) / f64::from(size).sqrt(), clients));
            }
        }
        match ones(sum.sites).max_by(|&a, &b| value(a).total_cmp(&value(b))) {
            Some(pivot) => self.basis.push((1 << pivot, sum)),
            None => drop(self.rows.pop()),
        }
    }
}

fn ones(bits: Bits) -> impl Iterator<Item = usize> {
    let nonzero = |bits: Bits| (bits != 0).then_some(bits);
    let rests = std::iter::successors(nonzero(bits), move |rest| nonzero(rest & (rest - 1)));
    rests.map(|rest| rest.trailing_zeros() as usize)
}
