//! The row that names a table's columns.

use super::{Row, Table};
use crate::io::read::fault::{Parse, counted, fail, quote};

/// The headings of a column of vertex ids, the likeliest first.
pub(in crate::io::read) const ID_NAMES: [&str; 8] =
    ["id", "vertex", "node", "vertexid", "nodeid", "point", "site", "osmid"];

/// Whether a heading is one of some lower-case names, whatever its case, spaces and punctuation.
pub(in crate::io::read) fn is_one_of(heading: &str, names: &[&str]) -> bool {
    let letters = heading.chars().filter(|character| character.is_alphanumeric());
    let letters = letters.map(|character| character.to_ascii_lowercase());
    names.iter().any(|name| letters.clone().eq(name.chars()))
}

#[derive(Clone, Copy)]
pub(in crate::io::read) struct Header<'a> {
    pub(in crate::io::read) row: Row<'a>,
    table: &'a Table,
}

impl<'a> Header<'a> {
    pub(in crate::io::read) fn new(table: &'a Table, row: Row<'a>) -> Self {
        Self { row, table }
    }

    /// The first row near the top in which `locate` finds its columns, and what it found.
    pub(in crate::io::read) fn find<T>(
        table: &'a Table,
        locate: impl Fn(Self) -> Option<T>,
    ) -> Option<(Self, T)> {
        let mut headers = table.head().map(|row| Self::new(table, row));
        headers.find_map(|header| Some((header, locate(header)?)))
    }

    /// The column under the first of these names that there is.
    pub(in crate::io::read) fn column(self, names: &[&str]) -> Option<usize> {
        names.iter().find_map(|name| self.row.cells().position(|cell| is_one_of(cell, &[name])))
    }

    /// Refuses a table in which a column that is read could be mistaken for another.
    pub(in crate::io::read) fn check_unique(self, column: usize) -> Parse<()> {
        let heading = self.row.cell(column);
        if self.row.cells().filter(|cell| cell.eq_ignore_ascii_case(heading)).count() > 1 {
            fail!(self.row.line, "two columns are called {}; rename one", quote(heading));
        }
        Ok(())
    }

    /// The rows below, once it is certain that there are some and that none overflows the header.
    pub(in crate::io::read) fn rows(self) -> Parse<impl Iterator<Item = Row<'a>> + Clone> {
        let rows = self.table.body(self.row.index + 1);
        if rows.clone().next().is_none() {
            fail!(
                self.row.line,
                "there are no rows below the header; check the step that wrote it"
            );
        }
        let columns = self.row.width();
        if let Some(row) = rows.clone().find(|row| row.width() > columns) {
            fail!(
                row.line,
                "the row has {} cells, but the header names {columns}; put quotes around a name \
                 or number that holds the separator, or name the extra column",
                row.width()
            );
        }
        let is_repeat = |row: &Row| row.cells().eq(self.row.cells());
        if let Some(row) = rows.clone().find(is_repeat) {
            fail!(row.line, "the header is repeated here; remove it");
        }
        Ok(rows)
    }

    pub(super) fn note_rows_above(self, notes: &mut Vec<String>) {
        let above = self.table.body(0).take_while(|row| row.index < self.row.index).count();
        if above > 0 {
            notes.push(format!("skipped {} above the header", counted(above, "row", "rows")));
        }
    }
}

/// Refuses a last row that adds the others up, which would pass for a vertex.
pub(super) fn check_not_total(last: Option<Row>) -> Parse<()> {
    let is_total = |cell| is_one_of(cell, &["total", "totals", "grandtotal"]);
    match last {
        Some(row) if row.cells().any(is_total) => {
            fail!(
                row.line,
                "the last row looks like a total; remove it, or move it up if it is data"
            )
        }
        _ => Ok(()),
    }
}
