//! For the local search: the weight that each column shares with each owner of rows.
//!
//! This is the table of Resende and Werneck's fast swaps (2007). With it a swap is valued by one
//! look, and as the table is kept in blocks of eight similar columns, eight at a time.

use std::sync::Arc;

use super::blocks::{LANES, per_lane};
use super::ordering::chained_rows;
use super::sets::Sets;

pub(super) type Weights = [i32; LANES];

/// The rows of the matrix, as blocks of columns.
pub(super) struct RowBlocks {
    /// The column in each lane of each block.
    pub(super) columns: Vec<u32>,
    blocks: Sets,
    starts: Vec<usize>,
    /// For each block of each row: all bits in the lanes whose columns cover the row.
    masks: Vec<Weights>,
}

impl RowBlocks {
    pub(super) fn new(columns: &Sets) -> Self {
        let order = chained_rows(&columns.transposed());
        let mut ordered = Sets::new(columns.universe());
        order.iter().for_each(|&column| ordered.push(columns.get(column as usize).iter().copied()));
        let (mut blocks, mut starts, mut masks) =
            (Sets::new(order.len().div_ceil(LANES)), vec![0], Vec::new());
        for places in ordered.transposed().iter() {
            let groups = || places.chunk_by(|a, b| a / LANES as u32 == b / LANES as u32);
            blocks.push(groups().map(|group| group[0] / LANES as u32));
            for group in groups() {
                let mut mask = [0; LANES];
                group.iter().for_each(|&place| mask[place as usize % LANES] = -1);
                masks.push(mask);
            }
            starts.push(masks.len());
        }
        Self { columns: order, blocks, starts, masks }
    }

    #[inline]
    pub(super) fn of(&self, row: u32) -> (&[u32], &[Weights]) {
        let row = row as usize;
        (self.blocks.get(row), &self.masks[self.starts[row]..self.starts[row + 1]])
    }
}

#[derive(Clone)]
pub(super) struct Overlaps {
    pub(super) rows: Arc<RowBlocks>,
    /// The blocks of one owner after those of the other.
    table: Vec<Weights>,
}

impl Overlaps {
    pub(super) fn new(columns: &Sets, owners: usize) -> Self {
        let rows = Arc::new(RowBlocks::new(columns));
        Self { table: vec![[0; LANES]; owners * rows.blocks.universe()], rows }
    }

    pub(super) fn clear(&mut self) {
        self.table.fill([0; LANES]);
    }

    #[inline]
    pub(super) fn of(&self, owner: usize) -> &[Weights] {
        let width = self.rows.blocks.universe();
        &self.table[owner * width..][..width]
    }

    /// Adds a row's weight to its columns, for one owner. Returns the number of blocks.
    #[inline]
    pub(super) fn add(&mut self, owner: usize, row: u32, weight: i32) -> usize {
        let width = self.rows.blocks.universe();
        let (table, (blocks, masks)) =
            (&mut self.table[owner * width..][..width], self.rows.of(row));
        for (&block, &mask) in blocks.iter().zip(masks) {
            let own = &mut table[block as usize];
            *own = per_lane(|lane| own[lane].wrapping_add(mask[lane] & weight));
        }
        blocks.len()
    }
}
