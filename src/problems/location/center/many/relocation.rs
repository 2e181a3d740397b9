//! Row-weighting local search over all clients, with columns that are made when they are needed.
//!
//! It is the search of `set_cover` for a matrix that is too large to build. A step takes an
//! uncovered client, and tries for each facility near it the few least moves that reach it. The
//! facility that is missed least may come in its place. Whenever all are covered, the radius falls.

use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::super::super::service::Service;
use super::columns::Columns;
use crate::engine::Limits;
use crate::solve::Facility;

/// The radius falls by this part at a time.
const FALL: f32 = 0.002;
/// A step tries these many slots near its client, for each these many vertices, and beside each
/// these many points of edges.
const NEAR_SLOTS: usize = 3;
const MOVES_PER_SLOT: usize = 4;
const POINTS_PER_MOVE: usize = 2;
/// It also tries these many vertices in reach of its client at random.
const RANDOM_MOVES: usize = 2;
/// What an uncovered row gains in a step. All rows start at 1.
const WEIGHT_STEP: u32 = 1;
/// A step looks at these many slots for one that is missed less than the least so far.
const SLOTS_PER_STEP: usize = 32;
/// The limits are checked after this much work, or these many slots.
const WORK_PER_CHECK: u64 = 1 << 20;
const SLOTS_PER_CHECK: usize = 256;

/// The owners of a row that no slot covers, and of one that several do.
const UNCOVERED: u32 = u32::MAX;
const SHARED: u32 = u32::MAX - 1;

#[derive(Clone, Copy)]
struct Row {
    /// The only slot that covers it, if there is one.
    owner: u32,
    weight: u32,
}

#[derive(Clone, Copy, Default)]
struct Coverers {
    count: u32,
    /// The exclusive or of their slots.
    slots: u32,
    /// The row's place in the list of uncovered ones, if the count is 0.
    place: u32,
}

/// The change of the uncovered weight, the slot that changes, and its new site.
type Move = (i64, usize, u32);

pub(super) struct Relocation<'i> {
    columns: Columns<'i>,
    /// The site in each slot. Those of the fixed facilities come first.
    slots: Vec<u32>,
    fixed: usize,
    /// For each slot, the weight that it alone covers, and the step before which it stays.
    losses: Vec<i64>,
    stays_until: Vec<u64>,
    cheapest: usize,
    rows: Vec<Row>,
    coverers: Vec<Coverers>,
    uncovered: Vec<u32>,
    /// The sites that were left in the last few steps, and may not come back yet.
    left: [u32; 4],
    /// For each row: the last step whose client it could serve, and by how much distance.
    slacks: Vec<(u32, f32)>,
    /// The last slots that covered all rows, until they are taken.
    best: Option<Vec<u32>>,
    step: u64,
    random: Xoshiro256PlusPlus,
}

impl<'i> Relocation<'i> {
    /// Every client must be a site, and `start` must have a facility that is not fixed. None if a
    /// limit is reached.
    pub(super) fn new(start: &Service<'i>, seed: u64, limits: &Limits) -> Option<Self> {
        let columns = Columns::new(start);
        let (count, fixed) = (start.instance.clients.len(), start.instance.fixed.len());
        let slots: Vec<u32> =
            start.facilities.iter().map(|own| own.nearest_vertex() as u32).collect();
        let place = |place| Coverers { place, ..Coverers::default() };
        let mut search = Self {
            columns,
            fixed,
            losses: vec![0; slots.len()],
            stays_until: vec![0; slots.len()],
            cheapest: fixed,
            slots,
            rows: vec![Row { owner: UNCOVERED, weight: 1 }; count],
            coverers: (0..count as u32).map(place).collect(),
            uncovered: (0..count as u32).collect(),
            left: [u32::MAX; 4],
            slacks: vec![(0, 0.0); count],
            best: None,
            step: 0,
            random: Xoshiro256PlusPlus::seed_from_u64(seed),
        };
        search.count_all(1, -1.0, limits).then_some(search)
    }

    /// As [`count`](Self::count), for each slot. Returns false if a limit has cut that short.
    fn count_all(&mut self, change: i32, above: f32, limits: &Limits) -> bool {
        (0..self.slots.len()).all(|slot| {
            self.count(slot, self.slots[slot], change, above);
            slot % SLOTS_PER_CHECK != 0 || limits.reached().is_none()
        })
    }

    /// The facilities, beside the fixed ones, of the best cover since this was last asked.
    pub(super) fn take_best(&mut self) -> Option<Vec<Facility>> {
        let slots = self.best.take()?;
        Some(slots[self.fixed..].iter().map(|&site| self.columns.facility(site)).collect())
    }

    /// Counts a slot in or out at the rows of a site that cost more than `above`.
    fn count(&mut self, slot: usize, site: u32, change: i32, above: f32) {
        for &(row, _) in self.columns.get(site).iter().rev().take_while(|own| own.1 > above) {
            let (coverers, own) = (&mut self.coverers[row as usize], &mut self.rows[row as usize]);
            coverers.count = coverers.count.wrapping_add_signed(change);
            coverers.slots ^= slot as u32;
            let owner = [UNCOVERED, coverers.slots, SHARED][coverers.count.min(2) as usize];
            match std::mem::replace(&mut own.owner, owner) {
                SHARED => {}
                UNCOVERED => {
                    let place = coverers.place;
                    self.coverers[self.uncovered[self.uncovered.len() - 1] as usize].place = place;
                    self.uncovered.swap_remove(place as usize);
                }
                old => self.losses[old as usize] -= i64::from(own.weight),
            }
            match owner {
                SHARED => {}
                UNCOVERED => {
                    self.coverers[row as usize].place = self.uncovered.len() as u32;
                    self.uncovered.push(row);
                }
                new => self.losses[new as usize] += i64::from(own.weight),
            }
        }
    }

    /// Goes on for about `work` looks at an entry, or until `is_over`.
    pub(super) fn search(&mut self, work: u64, limits: &Limits, mut is_over: impl FnMut() -> bool) {
        let (end, mut next_check) = (self.columns.work.saturating_add(work), 0);
        while self.columns.work < end {
            if self.columns.work >= next_check {
                next_check = self.columns.work + WORK_PER_CHECK;
                self.columns.make_room(limits);
                if is_over() || limits.reached().is_some() {
                    break;
                }
            }
            if let Some(&row) = self.uncovered.choose(&mut self.random) {
                self.step(row);
                continue;
            }
            self.best = Some(self.slots.clone());
            let radius = self.columns.radius * (1.0 - FALL);
            if !self.count_all(-1, radius, limits) {
                // The counts are now of no radius, so no further step may be taken.
                self.columns.work = u64::MAX;
                break;
            }
            self.columns.radius = radius;
        }
        log::trace!(
            "relocation: step {}, radius {}, {} uncovered",
            self.step,
            self.columns.radius,
            self.uncovered.len()
        );
    }

    fn is_free(&self, slot: usize) -> bool {
        slot >= self.fixed && self.stays_until[slot] <= self.step
    }

    fn step(&mut self, row: u32) {
        self.step += 1;
        self.columns.work += SLOTS_PER_STEP as u64;
        let first = self.random.random_range(self.fixed..self.slots.len());
        for slot in first..self.slots.len().min(first + SLOTS_PER_STEP) {
            if self.losses[slot] < self.losses[self.cheapest] {
                self.cheapest = slot;
            }
        }
        let (mut best, mut sites) = (None, Vec::new());
        for slot in self.mark_reach(row) {
            self.list_moves(slot, &mut sites);
            sites.drain(..).for_each(|site| self.consider(slot, site, &mut best));
        }
        for _ in 0..RANDOM_MOVES {
            let near = self.columns.get(self.columns.site_of(row)).choose(&mut self.random);
            let other = near.map_or(row, |own| own.0);
            let owner = self.rows[other as usize].owner;
            let slot = if owner < SHARED { owner as usize } else { self.cheapest };
            self.consider(slot, self.columns.site_of(other), &mut best);
        }
        if let Some((_, slot, site)) = best {
            let old = std::mem::replace(&mut self.slots[slot], site);
            self.count(slot, old, -1, -1.0);
            self.count(slot, site, 1, -1.0);
            self.left[self.step as usize % self.left.len()] = old;
            self.stays_until[slot] = self.step + 2;
        }
        if let Some(&row) = self.uncovered.choose(&mut self.random) {
            self.rows[row as usize].weight =
                self.rows[row as usize].weight.saturating_add(WEIGHT_STEP);
        }
    }

    /// Marks the rows whose vertices can serve this one. Returns the free slots that own the nearest.
    fn mark_reach(&mut self, row: u32) -> Vec<usize> {
        let (mut near, demands) = (Vec::new(), self.columns.demands.clone());
        let reach = self.columns.radius / demands[row as usize];
        for &(other, cost) in self.columns.get(self.columns.site_of(row)) {
            let slack = reach - cost / demands[other as usize];
            if slack >= 0.0 {
                self.slacks[other as usize] = (self.step as u32, slack);
            }
            let owner = self.rows[other as usize].owner;
            if near.len() < NEAR_SLOTS && owner < SHARED && !near.contains(&(owner as usize)) {
                near.push(owner as usize);
            }
        }
        near.retain(|&slot| self.is_free(slot));
        near
    }

    /// Lists the marked vertices that are nearest to a slot's site. Where facilities may lie inside
    /// edges, each comes with a point beside it that is just within reach.
    fn list_moves(&mut self, slot: usize, sites: &mut Vec<u32>) {
        let (slacks, step) = (&self.slacks, self.step as u32);
        let rows = self.columns.get(self.slots[slot]).iter().map(|own| own.0);
        let marked: Vec<u32> =
            rows.filter(|&row| slacks[row as usize].0 == step).take(MOVES_PER_SLOT).collect();
        for row in marked {
            sites.push(self.columns.site_of(row));
            let is_marked = |other: u32| slacks[other as usize].0 == step;
            sites.extend(
                self.columns
                    .points_beside(row, slacks[row as usize].1, is_marked)
                    .take(POINTS_PER_MOVE),
            );
        }
    }

    /// Values the move of a slot to a site, and the move of the cheapest slot there.
    fn consider(&mut self, slot: usize, site: u32, best: &mut Option<Move>) {
        if self.left.contains(&site) {
            return;
        }
        let (mut gain, mut kept) = (0, 0);
        self.columns.visit(site, |row| {
            let Row { owner, weight } = self.rows[row as usize];
            gain += i64::from(weight) * i64::from(owner == UNCOVERED);
            kept += i64::from(weight) * i64::from(owner == slot as u32);
        });
        for (slot, kept) in [(slot, kept), (self.cheapest, 0)].into_iter().filter(|_| gain > 0) {
            let change = self.losses[slot] - kept - gain;
            if self.is_free(slot) && best.is_none_or(|best| change < best.0) {
                *best = Some((change, slot, site));
            }
        }
    }
}
