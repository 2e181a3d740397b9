//! Numbers as spreadsheets write them: with a decimal point or comma, and marks between thousands.
//!
//! `1,234` alone could be either. The notation is therefore settled for whole columns, by the
//! numbers in them that can be read only one way.

use super::{Separator, Table};
use crate::io::read::fault::{Parse, fail, quote};
use crate::io::read::words::{finite, is_whole};

#[derive(Clone, Copy, PartialEq)]
pub(in crate::io::read) enum Notation {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

/// Whether a cell is a number in either notation. NaN and infinity count.
pub(in crate::io::read) fn is_number(cell: &str) -> bool {
    Notation::Point.parse(cell).or_else(|| Notation::Comma.parse(cell)).is_some()
}

impl Notation {
    /// The notation of some cells of a table, each given with its line.
    pub(in crate::io::read) fn of<'a>(
        table: &Table,
        cells: impl Iterator<Item = (usize, &'a str)> + Clone,
        notes: &mut Vec<String>,
    ) -> Parse<Self> {
        // A workbook's true numbers are written with a point, whatever its text cells hold.
        let is_true_number =
            |(_, cell): (usize, &str)| cell.contains('.') && finite(cell).is_some();
        if table.separator == Separator::Sheet && cells.clone().any(is_true_number) {
            return Ok(Self::Point);
        }
        let (mut with_comma, mut with_point) = (None, None);
        for (line, cell) in cells.clone().filter(|(_, cell)| cell.contains([',', '.'])) {
            match (Self::Point.parse(cell), Self::Comma.parse(cell)) {
                (Some(_), None) => return Ok(Self::Point),
                (None, Some(_)) => {
                    notes.push("numbers have a decimal comma".into());
                    return Ok(Self::Comma);
                }
                (Some(_), Some(_)) if cell.contains(',') => {
                    _ = with_comma.get_or_insert((line, cell))
                }
                (Some(_), Some(_)) => _ = with_point.get_or_insert((line, cell)),
                (None, None) => {}
            }
        }
        let semicolons = table.separator == Separator::Character(b';');
        let (notation, example) = match (with_comma, with_point) {
            (Some((_, cell)), None) if semicolons => (Self::Comma, cell),
            // Semicolons go with points between thousands, and so do whole numbers beside `1.234`.
            (None, Some((line, cell)))
                if semicolons && cells.clone().any(|(_, cell)| is_whole(cell)) =>
            {
                fail!(
                    line,
                    "the point in {} could mark decimals or thousands; write a decimal comma, and \
                 nothing between thousands",
                    quote(cell)
                )
            }
            (None, Some((_, cell))) if semicolons => (Self::Point, cell),
            (None, _) => return Ok(Self::Point),
            (Some((line, cell)), _) => fail!(
                line,
                "the comma in {} could mark decimals or thousands; write a decimal point, and \
                 nothing between thousands",
                quote(cell)
            ),
        };
        notes.push(format!("took the mark in {} to be decimal", quote(example)));
        Ok(notation)
    }

    pub(in crate::io::read) fn parse(self, cell: &str) -> Option<f64> {
        let (decimal, thousands) = if self == Self::Point { ('.', ',') } else { (',', '.') };
        if (self == Self::Point || !cell.contains('.'))
            && let Ok(number) = cell.parse()
        {
            return Some(number);
        }
        let (sign, digits) = match cell.strip_prefix(['-', '\u{2212}']) {
            Some(digits) => ("-", digits),
            None => ("", cell.strip_prefix('+').unwrap_or(cell)),
        };
        let (units, fraction) = digits.split_once(decimal).unwrap_or((digits, ""));
        let marks = [thousands, ' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '\u{2019}'];
        let groups: Vec<&str> = units.split(marks).collect();
        let is_sound = match groups[..] {
            [only] => is_whole(only) || (only.is_empty() && !fraction.is_empty()),
            [first, ref rest @ ..] => {
                let leads = is_whole(first) && first.len() <= 3 && !first.starts_with('0');
                leads && rest.iter().all(|group| is_whole(group) && group.len() == 3)
            }
            [] => false,
        };
        is_sound.then(|| format!("{sign}{}.{fraction}", groups.concat()).parse().ok())?
    }
}
