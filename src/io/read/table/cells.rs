//! The cells of a table, wherever they come from.

use std::collections::HashSet;

use crate::io::read::fault::{Fault, Parse};
use crate::io::read::words::finite;

#[derive(Clone, Copy, PartialEq)]
pub(in crate::io::read) enum Separator {
    Character(u8),
    /// Any run of spaces and tabs.
    Blanks,
    /// The cells come from a workbook.
    Sheet,
}

/// The cells of a table, stored end to end.
pub(in crate::io::read) struct Table {
    pub(in crate::io::read) separator: Separator,
    text: String,
    /// Where each cell starts in `text`, and then where the last one ends.
    bounds: Vec<u32>,
    /// Each row's line, and the index of its first cell.
    rows: Vec<(u32, u32)>,
    /// How many columns on the left are empty in every row.
    margin: usize,
    /// The most cells that a row may have.
    pub(super) most_cells: usize,
    /// The cells of a sheet such as `1.234` that were typed as text, and so may be in thousands.
    pub(super) typed_fractions: HashSet<String>,
    /// Whether it is one of several sheets.
    pub(in crate::io::read) has_other_sheets: bool,
    /// What was skipped or assumed in splitting the text.
    pub(in crate::io::read) notes: Vec<String>,
}

/// A row that is not empty. It ends at its last filled cell.
#[derive(Clone, Copy)]
pub(in crate::io::read) struct Row<'a> {
    pub(in crate::io::read) line: usize,
    /// The row's place in the table.
    pub(in crate::io::read) index: usize,
    text: &'a str,
    bounds: &'a [u32],
}

impl Table {
    pub(in crate::io::read) fn new(separator: Separator, most_cells: usize) -> Self {
        Self {
            separator,
            text: String::new(),
            bounds: vec![0],
            rows: Vec::new(),
            margin: usize::MAX,
            most_cells,
            typed_fractions: HashSet::new(),
            has_other_sheets: false,
            notes: Vec::new(),
        }
    }

    /// Adds a row unless it is empty. One that is too wide is given up at its first cell too many.
    pub(in crate::io::read) fn push_row<'a>(
        &mut self,
        line: usize,
        cells: impl IntoIterator<Item = &'a str>,
    ) -> Parse<()> {
        let first = self.bounds.len() - 1;
        let mut end = first;
        for (column, cell) in cells.into_iter().enumerate() {
            if column == self.most_cells {
                return Err(self.too_wide(line));
            }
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
        Ok(())
    }

    pub(super) fn too_wide(&self, line: usize) -> Fault {
        let most = self.most_cells;
        Fault::at(line, format!("the row is over the limit of {most} cells; check its line breaks"))
    }

    /// Puts an empty cell before the first row.
    pub(super) fn add_corner(&mut self) {
        self.bounds.insert(0, 0);
        self.rows.iter_mut().skip(1).for_each(|(_, first)| *first += 1);
    }

    /// Whether empty columns on the left were left out.
    pub(super) fn has_margin(&self) -> bool {
        self.margin > 0
    }

    pub(super) fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// Whether a cell is a fraction with a decimal point beyond doubt, as a workbook's true numbers are.
    pub(super) fn is_true_fraction(&self, cell: &str) -> bool {
        self.separator == Separator::Sheet
            && cell.contains('.')
            && finite(cell).is_some()
            && !self.typed_fractions.contains(cell)
    }

    pub(super) fn row(&self, index: usize) -> Row<'_> {
        let (line, first) = self.rows[index];
        let end = self.rows.get(index + 1).map_or(self.bounds.len() - 1, |next| next.1 as usize);
        let bounds = &self.bounds[first as usize + self.margin..=end];
        Row { line: line as usize, index, text: &self.text, bounds }
    }

    /// The rows that may be the header: it can have a title and remarks above it.
    pub(in crate::io::read) fn head(&self) -> impl Iterator<Item = Row<'_>> {
        const MOST_ROWS_ABOVE_HEADER: usize = 30;
        (0..self.rows.len()).take(MOST_ROWS_ABOVE_HEADER + 1).map(|index| self.row(index))
    }

    /// The rows from an index on, without comments.
    pub(in crate::io::read) fn body(&self, start: usize) -> impl Iterator<Item = Row<'_>> + Clone {
        (start..self.rows.len()).map(|index| self.row(index)).filter(|row| !row.is_comment())
    }
}

impl<'a> Row<'a> {
    /// A row without cells, to stand for one that the table left out beside this one.
    pub(super) fn emptied(self) -> Self {
        Self { bounds: &self.bounds[..1], ..self }
    }

    pub(in crate::io::read) fn width(self) -> usize {
        self.bounds.len() - 1
    }

    /// A cell, which is empty beyond the end of the row.
    pub(in crate::io::read) fn cell(self, column: usize) -> &'a str {
        match self.bounds.get(column..column + 2) {
            Some(&[start, end]) => &self.text[start as usize..end as usize],
            _ => "",
        }
    }

    pub(in crate::io::read) fn cells(self) -> impl Iterator<Item = &'a str> + Clone {
        (0..self.width()).map(move |column| self.cell(column))
    }

    /// An id such as `#12` does not make its row a comment. A rule such as Markdown's `---` does.
    fn is_comment(self) -> bool {
        let is_rule =
            |cell: &str| cell.len() > 2 && cell.bytes().all(|mark| b"-:+=".contains(&mark));
        match self.cell(0).strip_prefix('#') {
            Some(rest) => rest.starts_with(' ') || self.width() == 1,
            None => self.cells().all(is_rule),
        }
    }
}

/// Space, and the invisible characters that exports leave around a cell.
fn is_padding(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\0' | '\x1a' | '\u{feff}' | '\u{200b}')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_cell_is_stored_beyond_the_limit_of_a_row() {
        let (mut table, mut taken) = (Table::new(Separator::Blanks, 1000), 0);
        let cells = std::iter::repeat_n("1", 30_000_000).inspect(|_| taken += 1);
        assert!(table.push_row(1, cells).is_err());
        assert_eq!((taken, table.text.len()), (1001, 1000));
    }
}
