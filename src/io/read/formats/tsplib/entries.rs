//! A TSPLIB file as its keywords, each with its value and the rows below it.

use std::collections::HashMap;

use crate::io::read::fault::{Parse, fail, quote};
use crate::io::read::words::{self, starts_with_any_case};

/// A keyword's line and value, and the text from there to the next keyword.
#[derive(Clone, Copy)]
pub(super) struct Entry<'a> {
    pub(super) line: usize,
    value: &'a str,
    body: &'a str,
}

impl<'a> Entry<'a> {
    pub(super) fn rows(self) -> impl Iterator<Item = (usize, &'a str)> + Clone {
        words::lines(self.body).map(move |(line, row)| (self.line + line, row))
    }

    pub(super) fn last_line(self) -> usize {
        self.rows().last().map_or(self.line, |(line, _)| line)
    }

    /// The first word of the value, in capitals. Some files add a remark after it.
    pub(super) fn name(self) -> String {
        self.value.split_ascii_whitespace().next().unwrap_or_default().to_ascii_uppercase()
    }
}

/// Splits the file at its keywords, up to `EOF`.
pub(super) fn entries(text: &str) -> Parse<HashMap<String, Entry<'_>>> {
    let is_keyword = |row: &str| {
        let is_number = starts_with_any_case(row, "nan") || starts_with_any_case(row, "inf");
        row.starts_with(|first: char| first.is_ascii_alphabetic()) && !is_number
    };
    let mut heads = Vec::new();
    let mut offset = 0;
    for (line, row) in (1..).zip(text.split_inclusive('\n')) {
        if is_keyword(row.trim_ascii_start()) {
            heads.push((line, row.trim_ascii(), offset, offset + row.len()));
        }
        offset += row.len();
    }
    let mut entries = HashMap::new();
    for (index, &(line, row, _, start)) in heads.iter().enumerate() {
        let end = heads.get(index + 1).map_or(text.len(), |next| next.2);
        let (keyword, value) = row.split_once([':', ' ', '\t']).unwrap_or((row, ""));
        let keyword = keyword.to_ascii_uppercase();
        if keyword == "EOF" {
            break;
        }
        let value = value.trim_start_matches([':', ' ', '\t']);
        let entry = Entry { line, value, body: &text[start..end] };
        if keyword != "COMMENT" && entries.insert(keyword.clone(), entry).is_some() {
            fail!(line, "{} is given twice; keep one", quote(&keyword));
        }
    }
    Ok(entries)
}
