//! Which positions on a map are one spot.
//!
//! Two programs, or two sums, seldom agree on the last digits of a coordinate. Positions are
//! therefore snapped to a grid far finer than any survey and far coarser than rounding errors.

use std::collections::HashMap;

/// The width of a cell, relative to the largest coordinate. It is below a millimetre on the Earth.
const CELL: f64 = 1e-11;

/// How far a position reaches into the neighbouring cells, in cells.
const REACH: f64 = 0.01;

pub(super) struct Spots {
    width: f64,
    is_geographic: bool,
    by_position: HashMap<[u64; 2], usize>,
    by_cell: HashMap<[i64; 2], usize>,
}

impl Spots {
    pub(super) fn new(largest_coordinate: f64, is_geographic: bool) -> Self {
        let width = (CELL * largest_coordinate).max(f64::MIN_POSITIVE);
        Self { width, is_geographic, by_position: HashMap::new(), by_cell: HashMap::new() }
    }

    /// The number of a position's spot, which is always the same.
    pub(super) fn of(&mut self, &[x, y, _]: &[f64; 3]) -> usize {
        // On the globe, the meridians -180 and 180 are one.
        let x = if self.is_geographic && x == -180.0 { 180.0 } else { x };
        *self.by_position.entry([x, y].map(f64::to_bits)).or_insert_with(|| {
            let index =
                |coordinate: f64, shift: f64| (coordinate / self.width + shift).floor() as i64;
            let shifts = [[-REACH, -REACH], [-REACH, REACH], [REACH, -REACH], [REACH, REACH]];
            let cells = shifts.map(|[right, up]| [index(x, right), index(y, up)]);
            let near = cells.iter().find_map(|cell| self.by_cell.get(cell).copied());
            let new = self.by_cell.len();
            near.unwrap_or_else(|| {
                *self.by_cell.entry([index(x, 0.0), index(y, 0.0)]).or_insert(new)
            })
        })
    }
}
