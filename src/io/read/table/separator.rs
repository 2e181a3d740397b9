//! Which character separates the cells of a table.

use super::cells::Separator;
use super::records;
use crate::io::read::words::{self, is_comment, is_whole, spaced_cells};

/// The later of two that are equally common wins, since commas also occur in numbers and names.
const CANDIDATES: [u8; 4] = *b"|,;\t";

/// How many lines the choice rests on.
const SAMPLE: usize = 64;

/// The separator that a first line such as `sep=;` names for Excel.
pub(super) fn declared(text: &str) -> Option<u8> {
    match text.lines().next()?.trim_matches('"').as_bytes() {
        [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', separator] => Some(*separator),
        _ => None,
    }
}

impl Separator {
    /// The candidate that occurs in the most lines, outside quotes.
    pub(super) fn of(text: &str) -> Self {
        if let Some(separator) = declared(text) {
            return Self::Character(separator);
        }
        let rows = records::sampled(text).filter(|row| !row.trim().is_empty());
        let mut sample: Vec<_> = rows.clone().filter(|row| !is_comment(row)).take(SAMPLE).collect();
        if sample.is_empty() {
            sample.extend(rows.take(SAMPLE));
        }
        let has = |row: &str, separator: u8| {
            row.split('"').step_by(2).any(|outside| outside.as_bytes().contains(&separator))
        };
        let count = |separator: u8| sample.iter().filter(|row| has(row, separator)).count();
        // Titles can outnumber the rows of a short table, but they do not come last.
        let is_common = |&separator: &u8| {
            2 * count(separator) >= sample.len()
                || sample.last().is_some_and(|row| has(row, separator))
        };
        let best =
            CANDIDATES.into_iter().filter(is_common).max_by_key(|&separator| count(separator));
        let rows_with = |separator: u8| sample.iter().filter(move |row| has(row, separator));
        match best {
            Some(b',') if rows_with(b',').all(|row| is_spaced_despite_commas(row)) => Self::Blanks,
            Some(b'\t') if mixes_blanks(&sample) => Self::Blanks,
            Some(separator) => Self::Character(separator),
            None => Self::Blanks,
        }
    }
}

/// Whether a row is like `a b 2,5`, or like NetworkX's `a b {'weight': 2, 'name': 'x'}`.
fn is_spaced_despite_commas(row: &str) -> bool {
    let ([u, v, rest], count) = words::split(row);
    let is_decimal = rest.split_once(',').is_some_and(|(units, fraction)| {
        is_whole(units.trim_start_matches('-')) && is_whole(fraction)
    });
    !u.contains(',') && !v.contains(',') && (rest.starts_with('{') || (count == 3 && is_decimal))
}

fn is_numbers(row: &str) -> bool {
    row.split_ascii_whitespace().all(|word| word.parse::<f64>().is_ok())
}

/// Whether blanks give every row the same cells where tabs alone would not: some row has no tab,
/// or numbers are lined up with spaces or with several tabs.
fn mixes_blanks(sample: &[&str]) -> bool {
    let rows = || sample.iter().map(|row| row.trim());
    let widths = || rows().map(|row| spaced_cells(row).count());
    let is_padded = |row: &str| row.contains(' ') || row.contains("\t\t");
    widths().min() == widths().max()
        && (rows().any(|row| !row.contains('\t'))
            || (rows().all(is_numbers) && rows().any(is_padded)))
}
