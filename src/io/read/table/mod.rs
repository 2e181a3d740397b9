//! Tables: text with separators, or a sheet of a workbook.
//!
//! A [`Table`] holds trimmed cells and no empty rows, whatever it was saved as. Its header then
//! says whether it lists edges, points or the distances between all pairs.

mod edges;
mod header;
mod matrix;
mod notation;
mod points;
mod separator;
mod split;
mod workbook;

pub(super) use edges::ENDS;
pub(super) use header::{Header, ID_NAMES, is_one_of};
pub(super) use notation::{Notation, is_number};
pub(super) use separator::Separator;

use super::fault::{Parse, fail};
use super::{Draft, Format};

/// Reads a table as the layout that `format` names, or else as the one that it has.
pub(super) fn read(table: &Table, format: Format, draft: &mut Draft) -> Parse<Format> {
    if table.body(0).next().is_none() {
        fail!(1, "the file has no rows of data; check the step that wrote it");
    }
    let layout = match format {
        Format::Edges | Format::Matrix | Format::Points => format,
        _ if matrix::find(table).is_some() => Format::Matrix,
        _ if edges::find(table).is_none() && points::find(table).is_some() => Format::Points,
        _ => Format::Edges,
    };
    match layout {
        Format::Matrix => matrix::read(table, draft)?,
        Format::Points => points::read(table, draft)?,
        _ => edges::read(table, format == Format::Edges, draft)?,
    }
    Ok(layout)
}

/// Whether a table is a matrix, or has the header of edges or of points.
pub(super) fn has_known_layout(table: &Table) -> bool {
    edges::find(table).is_some() || points::find(table).is_some() || matrix::find(table).is_some()
}

/// The cells of a table, stored end to end.
pub(super) struct Table {
    pub(super) separator: Separator,
    text: String,
    /// Where each cell starts in `text`, and then where the last one ends.
    bounds: Vec<u32>,
    /// Each row's line, and the index of its first cell.
    rows: Vec<(u32, u32)>,
    /// How many columns on the left are empty in every row.
    margin: usize,
}

/// A row that is not empty. It ends at its last filled cell.
#[derive(Clone, Copy)]
pub(super) struct Row<'a> {
    pub(super) line: usize,
    /// The row's place in the table.
    pub(super) index: usize,
    text: &'a str,
    bounds: &'a [u32],
}

impl Table {
    fn new(separator: Separator) -> Self {
        Self { separator, text: String::new(), bounds: vec![0], rows: vec![], margin: usize::MAX }
    }

    fn push_row<'a>(&mut self, line: usize, cells: impl IntoIterator<Item = &'a str>) {
        let first = self.bounds.len() - 1;
        let mut end = first;
        for (column, cell) in cells.into_iter().enumerate() {
            let cell = cell.trim_matches(is_padding);
            self.text.push_str(cell);
            self.bounds.push(self.text.len() as u32);
            if !cell.is_empty() {
                self.margin = self.margin.min(column);
                end = first + column + 1;
            }
        }
        self.bounds.truncate(end + 1);
        if end > first {
            self.rows.push((line as u32, first as u32));
        }
    }

    fn row(&self, index: usize) -> Row<'_> {
        let (line, first) = self.rows[index];
        let end = self.rows.get(index + 1).map_or(self.bounds.len() - 1, |next| next.1 as usize);
        let bounds = &self.bounds[first as usize + self.margin..=end];
        Row { line: line as usize, index, text: &self.text, bounds }
    }

    /// The rows that may be the header: it can have a title and remarks above it.
    pub(super) fn head(&self) -> impl Iterator<Item = Row<'_>> {
        const MOST_ROWS_ABOVE_HEADER: usize = 30;
        (0..self.rows.len()).take(MOST_ROWS_ABOVE_HEADER + 1).map(|index| self.row(index))
    }

    /// The rows from an index on, without comments.
    pub(super) fn body(&self, start: usize) -> impl Iterator<Item = Row<'_>> + Clone {
        (start..self.rows.len()).map(|index| self.row(index)).filter(|row| !row.is_comment())
    }
}

impl<'a> Row<'a> {
    pub(super) fn width(self) -> usize {
        self.bounds.len() - 1
    }

    /// A cell, which is empty beyond the end of the row.
    pub(super) fn cell(self, column: usize) -> &'a str {
        match self.bounds.get(column..column + 2) {
            Some(&[start, end]) => &self.text[start as usize..end as usize],
            _ => "",
        }
    }

    pub(super) fn cells(self) -> impl Iterator<Item = &'a str> + Clone {
        (0..self.width()).map(move |column| self.cell(column))
    }

    /// An id such as `#12` does not make its row a comment.
    fn is_comment(self) -> bool {
        self.cell(0)
            .strip_prefix('#')
            .is_some_and(|rest| rest.starts_with(' ') || self.width() == 1)
    }
}

/// Space, and the invisible characters that exports leave around a cell.
fn is_padding(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\0' | '\x1a' | '\u{feff}' | '\u{200b}')
}
