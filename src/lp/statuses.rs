//! A basis of the simplex method, as the status of each column and row.

use std::sync::Arc;

/// The codes of HiGHS.
const AT_LOWER: u8 = 0;
const BASIC: u8 = 1;

/// For each column and each row: basic, or the bound at which it sits.
#[derive(Clone, Debug, Default)]
pub(super) struct Basis {
    pub(super) columns: Box<[u8]>,
    pub(super) rows: Box<[u8]>,
    /// Which of the model's columns these are, unless they are all.
    pub(super) held: Option<Arc<[u32]>>,
}

impl Basis {
    pub(super) fn is_row_basic(&self, row: usize) -> bool {
        self.rows.get(row) == Some(&BASIC)
    }

    pub(super) fn is_column_basic(&self, column: usize) -> bool {
        self.columns.get(column) == Some(&BASIC)
    }

    /// The same basis with the rows in another order: for each new row, its old place. A row that
    /// has none is basic.
    pub(super) fn reordered(&self, places: impl Iterator<Item = Option<usize>>) -> Self {
        let rows = places.map(|place| place.map_or(BASIC, |place| self.rows[place])).collect();
        Self { columns: self.columns.clone(), rows, held: self.held.clone() }
    }

    /// The same basis on `count` columns, with each `(old, new)` place. The others are at their
    /// lower bounds.
    pub(super) fn with_columns_moved(
        &self,
        count: usize,
        moves: impl Iterator<Item = (usize, usize)>,
    ) -> Self {
        let mut columns = vec![AT_LOWER; count];
        moves.for_each(|(old, new)| columns[new] = self.columns[old]);
        Self { columns: columns.into(), rows: self.rows.clone(), held: None }
    }
}
