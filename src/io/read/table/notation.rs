//! Which notation the numbers of a table are in.
//!
//! `1,234` alone could have a decimal comma or a mark between thousands. The notation is therefore
//! settled for whole columns, by the numbers in them that can be read only one way.

use super::cells::{Separator, Table};
use crate::io::read::fault::{Parse, fail, quote};
use crate::io::read::number::Notation;
use crate::io::read::words::is_whole;

impl Notation {
    /// The notation of some cells of a table, each given with its line.
    pub(in crate::io::read) fn of<'a>(
        table: &Table,
        cells: impl Iterator<Item = (usize, &'a str)> + Clone,
        notes: &mut Vec<String>,
    ) -> Parse<Self> {
        if !cells.clone().any(|(_, cell)| table.is_true_fraction(cell)) {
            return Self::of_text(table, cells, notes);
        }
        // A workbook's true numbers are stored with a point, whatever its text cells hold.
        let typed = cells.filter(|(_, cell)| !table.is_true_fraction(cell));
        if Self::of_text(table, typed.clone(), notes)? == Self::Point {
            return Ok(Self::Point);
        }
        match typed.clone().find(|(_, cell)| cell.contains('.') && !cell.contains(',')) {
            Some((line, cell)) => fail!(
                line,
                "the point in the text {} could mark decimals or thousands; enter it as a number",
                quote(cell)
            ),
            None => Ok(Self::Either),
        }
    }

    fn of_text<'a>(
        table: &Table,
        cells: impl Iterator<Item = (usize, &'a str)> + Clone,
        notes: &mut Vec<String>,
    ) -> Parse<Self> {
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
}
