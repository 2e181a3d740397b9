//! The row that names a table's columns.

use super::cells::{Row, Separator, Table};
use crate::io::read::draft::Draft;
use crate::io::read::fault::{Parse, counted, fail, quote};
use crate::io::read::headings::{is_one_of, is_row_index};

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
        let namesakes = self.row.cells().filter(|cell| cell.eq_ignore_ascii_case(heading));
        if !heading.is_empty() && namesakes.count() > 1 {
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
        if self.table.separator == Separator::Blanks
            && rows.clone().all(|row| row.width() < columns)
        {
            fail!(
                self.row.line,
                "the header has {columns} words, which is more than any row has cells; put quotes \
                 around a heading of several words"
            );
        }
        let is_repeat = |row: &Row| row.cells().eq(self.row.cells());
        if let Some(row) = rows.clone().find(is_repeat) {
            fail!(row.line, "the header is repeated here; remove it");
        }
        Ok(rows)
    }

    /// The name of each column: its heading, or else its number. The rows' own index has none.
    pub(in crate::io::read) fn names(self) -> Vec<String> {
        let name = |(column, heading): (usize, &str)| match heading {
            _ if column == 0 && is_row_index(heading) => String::new(),
            "" => (column + 1).to_string(),
            _ if column == 0 => heading.strip_prefix("# ").unwrap_or(heading).into(),
            _ => heading.into(),
        };
        self.row.cells().enumerate().map(name).collect()
    }

    pub(in crate::io::read) fn is_crs(heading: &str) -> bool {
        is_one_of(heading, &["crs", "srid", "epsg"])
    }

    /// The reference system in a column called `crs`, or in a remark above the header.
    pub(in crate::io::read) fn crs(self) -> Option<String> {
        let first = self.table.body(self.row.index + 1).next();
        let in_column = first.zip(self.row.cells().position(Self::is_crs));
        let remarks = self.table.head().take(self.row.index);
        let remarks = remarks.map(|row| row.cells().collect::<Vec<_>>().join(" "));
        let in_remark =
            || remarks.filter(|text| text.to_ascii_lowercase().contains("epsg:")).last();
        in_column.map(|(row, column)| row.cell(column).to_owned()).or_else(in_remark)
    }

    pub(super) fn describe_crs(self, draft: &mut Draft) {
        self.crs().iter().for_each(|crs| draft.describe_graph("crs", crs));
    }

    /// Notes the rows above the header, and those whose cells may not stand under their headings.
    pub(in crate::io::read) fn note_layout(self, notes: &mut Vec<String>) {
        self.note_rows_above(notes);
        let mut rows = self.table.body(self.row.index + 1);
        if self.table.separator == Separator::Blanks
            && let Some(row) = rows.find(|row| row.width() < self.row.width())
        {
            notes.push(format!("line {} is short, so its last cells count as empty", row.line));
        }
    }

    pub(super) fn note_rows_above(self, notes: &mut Vec<String>) {
        let above = self.table.body(0).take_while(|row| row.index < self.row.index).count();
        if above > 0 {
            notes.push(format!("skipped {} above the header", counted(above, "row", "rows")));
        }
    }
}

/// Refuses a last row that adds the others up, which would pass for a vertex.
pub(in crate::io::read) fn check_not_total(last: Option<Row>) -> Parse<()> {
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
