//! Splits text into the cells of a table.

use super::cells::{Row, Separator, Table};
use super::{records, separator};
use crate::io::read::fault::{Fault, Parse, counted, fail};
use crate::io::read::number::is_number;
use crate::io::read::words::{self, is_comment, spaced_cells};
use crate::io::read::{headings, limits};

impl Table {
    pub(in crate::io::read) fn split(text: &str) -> Parse<Self> {
        let mut table = Self::new(Separator::of(text), limits::CELLS);
        match table.separator {
            Separator::Character(separator) => table.split_at_character(text, separator)?,
            _ => table.split_at_blanks(text)?,
        }
        if table.lacks_corner() {
            table.add_corner();
        }
        table.without_subheadings()
    }

    fn split_at_blanks(&mut self, text: &str) -> Parse<()> {
        let mut rows = words::lines(text).map(|(_, row)| row);
        let first = rows.find(|row| !is_comment(row)).unwrap_or_default();
        let width = spaced_cells(first).take(limits::CELLS).count();
        let is_as_wide = |row: &str| spaced_cells(row).take(width + 1).count() == width;
        let (mut remark, mut like_rows) = (None, 0);
        for (line, row) in words::lines(text) {
            if is_comment(row) {
                remark = Some((line, row));
                like_rows += usize::from(!row[1..].starts_with([' ', '#', '%']) && is_as_wide(row));
                continue;
            }
            // NumPy and gnuplot write the header as a comment. A plain list of edges needs none.
            if let Some((line, remark)) = remark.take().filter(|_| self.is_empty()) {
                let names = remark[1..].trim_start();
                let is_needed = || {
                    width > 3
                        || headings::axes(spaced_cells(names)).is_some()
                        || headings::puts_weight_early(spaced_cells(names))
                };
                if is_as_wide(names) && is_needed() {
                    let marked = format!("# {}", spaced_cells(names).next().unwrap_or_default());
                    self.push_row(line, [&*marked].into_iter().chain(spaced_cells(names).skip(1)))?;
                }
            }
            self.push_row(line, spaced_cells(row).map(|cell| as_r_means(cell, first, row)))?;
        }
        if like_rows > 0 {
            self.notes.push(format!(
                "skipped {} shaped like a row (put quotes around an id that starts with # or %)",
                counted(like_rows, "comment", "comments")
            ));
        }
        Ok(())
    }

    /// Whether the rows are numbered in a column that the header leaves out, as R and pandas
    /// print a table. Between commas, the extra cell is more likely half of a decimal number.
    fn lacks_corner(&self) -> bool {
        let Some(header) = self.body(0).next().filter(|row| row.index == 0) else { return false };
        let start = usize::from(self.body(1).next().is_some_and(|row| row.cell(0) != "0"));
        let is_numbered = |(row, number): (Row, usize)| {
            row.width() == header.width() + 1 && row.cell(0).parse() == Ok(number)
        };
        self.separator != Separator::Character(b',')
            && header.width() > 1
            && !header.cells().any(is_number)
            && self.body(1).nth(1).is_some()
            && self.body(1).zip(start..).all(is_numbered)
            && header.cells().all(|cell| !cell.is_empty())
    }

    /// Like [`Table::split`], but blanks separate nothing: a name with a space stays whole.
    pub(in crate::io::read) fn split_keeping_blanks(text: &str) -> Parse<Self> {
        let separator = match Separator::of(text) {
            Separator::Character(separator) => separator,
            _ => b',',
        };
        let mut table = Self::new(Separator::Character(separator), limits::LISTED);
        // The caller may still split a cell at its blanks, so those count towards the limit.
        let is_too_wide = |row: &str| {
            (row.contains(' ') || row.contains('\t'))
                && row.split_whitespace().nth(limits::LISTED).is_some()
        };
        if let Some((line, _)) = words::lines(text).find(|(_, row)| is_too_wide(row)) {
            return Err(table.too_wide(line));
        }
        table.split_at_character(text, separator)?;
        Ok(table)
    }

    fn split_at_character(&mut self, text: &str, separator: u8) -> Parse<()> {
        // The CSV reader holds a whole row at once, so the rows are measured first.
        if text.len() > self.most_cells
            && let Some(line) = records::first_too_wide(text.bytes(), separator, self.most_cells)
        {
            return Err(self.too_wide(line));
        }
        let mut reader = csv::ReaderBuilder::new()
            .delimiter(separator)
            .has_headers(false)
            .flexible(true)
            .from_reader(text.as_bytes());
        let mut record = csv::StringRecord::new();
        let breaks = |text: &str| text.bytes().filter(|&byte| byte == b'\n').count();
        let declares_separator = separator::declared(text).is_some();
        let (mut start, mut next_line) = (0, 1);
        while reader
            .read_record(&mut record)
            .map_err(|error| Fault::at(next_line, format!("{error}; save the table again")))?
        {
            // The reader's own count of lines leaves out the empty ones before a record.
            let end = reader.position().byte() as usize;
            let raw = &text[start..end];
            let gap = raw.bytes().take_while(|byte| matches!(byte, b'\r' | b'\n')).count();
            let line = next_line + breaks(&raw[..gap]);
            (start, next_line) = (end, next_line + breaks(raw));
            if record.as_slice().contains('\n') && raw.matches('"').count() % 2 == 1 {
                fail!(line, "a quotation mark opens here and never closes; close or remove it");
            }
            if !(declares_separator && line == 1) {
                let cells = record.iter().map(without_late_quotes);
                self.push_row(line, cells.map(|cell| as_r_means(cell, text, raw)))?;
            }
        }
        Ok(())
    }
}

/// Removes quotes that a space after the separator has hidden from the CSV reader.
fn without_late_quotes(cell: &str) -> &str {
    let inner = || cell.strip_prefix(' ')?.trim().strip_prefix('"')?.strip_suffix('"');
    inner().unwrap_or(cell)
}

/// R puts quotes around the headings and all text, so a bare `NA` among them is a missing value.
fn as_r_means<'a>(cell: &'a str, header: &str, row: &str) -> &'a str {
    // A long row is left alone, or it would be searched once for each of its cells.
    const SEARCHED: usize = 1000;
    if cell != "NA" || !header.starts_with('"') || row.len() > SEARCHED {
        return cell;
    }
    if row.contains('"') && !row.contains("\"NA\"") { "<NA>" } else { cell }
}
