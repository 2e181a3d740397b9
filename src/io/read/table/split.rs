//! Splits text into the cells of a table.

use super::Table;
use super::separator::{self, Separator};
use crate::io::read::fault::{Fault, Parse, fail};
use crate::io::read::words::{self, is_comment};

impl Table {
    pub(in crate::io::read) fn split(text: &str) -> Parse<Self> {
        let mut table = Self::new(Separator::of(text));
        match table.separator {
            Separator::Character(separator) => table.split_at_character(text, separator)?,
            _ => {
                for (line, row) in words::lines(text).filter(|(_, row)| !is_comment(row)) {
                    table.push_row(line, spaced_cells(row));
                }
            }
        }
        Ok(table)
    }

    /// Like [`Table::split`], but blanks separate nothing: a name with a space stays whole.
    pub(in crate::io::read) fn split_keeping_blanks(text: &str) -> Parse<Self> {
        let separator = match Separator::of(text) {
            Separator::Character(separator) => separator,
            _ => b',',
        };
        let mut table = Self::new(Separator::Character(separator));
        table.split_at_character(text, separator)?;
        Ok(table)
    }

    fn split_at_character(&mut self, text: &str, separator: u8) -> Parse<()> {
        let mut reader = csv::ReaderBuilder::new()
            .delimiter(separator)
            .has_headers(false)
            .flexible(true)
            .from_reader(text.as_bytes());
        let mut record = csv::StringRecord::new();
        let breaks = |bytes: &[u8]| bytes.iter().filter(|&&byte| byte == b'\n').count();
        let declares_separator = separator::declared(text).is_some();
        let (mut start, mut next_line) = (0, 1);
        while reader
            .read_record(&mut record)
            .map_err(|error| Fault::at(next_line, format!("{error}; save the table again")))?
        {
            // The reader's own count of lines leaves out the empty ones before a record.
            let end = reader.position().byte() as usize;
            let raw = &text.as_bytes()[start..end];
            let gap = raw.iter().take_while(|byte| matches!(byte, b'\r' | b'\n')).count();
            let line = next_line + breaks(&raw[..gap]);
            (start, next_line) = (end, next_line + breaks(raw));
            if record.as_slice().contains('\n')
                && raw.iter().filter(|&&byte| byte == b'"').count() % 2 == 1
            {
                fail!(line, "a quotation mark opens here and never closes; close or remove it");
            }
            if !(declares_separator && line == 1) {
                self.push_row(line, record.iter().map(without_late_quotes));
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

/// The cells between blanks. Quotes and braces hold a cell together, and `# ` starts a remark.
pub(super) fn spaced_cells(mut rest: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        rest = rest.trim_ascii_start();
        if rest.is_empty() || rest.starts_with("# ") {
            return None;
        }
        let cell;
        (cell, rest) = match rest.strip_prefix('"').and_then(|inner| inner.split_once('"')) {
            Some(quoted) => quoted,
            None if rest.starts_with('{') && rest.ends_with('}') && !rest[1..].contains('{') => {
                (rest, "")
            }
            None => rest.split_at(
                rest.bytes().position(|byte| byte.is_ascii_whitespace()).unwrap_or(rest.len()),
            ),
        };
        Some(cell)
    })
}
