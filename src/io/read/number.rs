//! Numbers as people and spreadsheets write them, and what they write where they have none.

use super::words::is_whole;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Notation {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
    /// `1234.5` beside `1.234,5`: a workbook's true numbers beside those typed as text.
    Either,
}

impl Notation {
    pub(super) fn parse(self, cell: &str) -> Option<f64> {
        if self == Self::Either {
            return cell.parse().ok().or_else(|| Self::Comma.parse(cell));
        }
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

/// Whether a cell is a number in either notation. NaN and infinity count.
pub(super) fn is_number(cell: &str) -> bool {
    Notation::Point.parse(cell).or_else(|| Notation::Comma.parse(cell)).is_some()
}

/// A number as programs write it, which with NumPy may be `np.float64(2.5)`.
pub(super) fn plain_number(text: &str) -> Option<f64> {
    let text = text.trim();
    let wrapped = || text.strip_prefix("np.")?.split_once('(')?.1.strip_suffix(')')?.parse().ok();
    text.parse().ok().or_else(wrapped)
}

/// Whether a text is a number, perhaps with a unit or a currency, a duration, or a list of numbers.
pub(super) fn is_quantity(text: &str) -> bool {
    const LONGEST_UNIT: usize = 12;
    // A label in a drawing may be `d=4` or `<b>4</b>`.
    let inner = text.split_once("</").and_then(|(start, _)| start.rsplit_once('>'));
    let text = inner
        .or_else(|| {
            text.split_once('=').filter(|(name, _)| name.trim().chars().all(char::is_alphabetic))
        })
        .map_or(text, |(_, value)| value);
    let rest = text.trim_start_matches(['$', '€', '£', '¥', '~', '[', '(', ' ']);
    let digits = rest.trim_end_matches(|character: char| !character.is_ascii_digit());
    let unit = rest[digits.len()..].trim();
    let is_list = || digits.split([',', ' ', ':']).all(|part| part.is_empty() || is_number(part));
    let has_unit = unit.len() <= LONGEST_UNIT && !unit.contains(' ');
    plain_number(text).is_some()
        || (!digits.is_empty() && has_unit && (is_number(digits) || is_list()))
}

/// Whether a cell is empty, or holds what some program writes for a missing value.
pub(super) fn is_placeholder(cell: &str) -> bool {
    const WORDS: [&str; 9] = ["na", "n/a", "#n/a", "<na>", "nan", "null", "<null>", "none", "\\n"];
    matches!(cell, "" | "-" | "\u{2013}" | "\u{2014}")
        || WORDS.iter().any(|word| word.eq_ignore_ascii_case(cell))
}
