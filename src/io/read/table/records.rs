//! The rows of a text before it is split: lines, except where a cell in quotes runs over several.

use crate::io::read::words::LONGEST_SAMPLE;

/// The rows, each cut to a length that is enough to tell its separator.
pub(super) fn sampled(mut text: &str) -> impl Iterator<Item = &str> + Clone {
    std::iter::from_fn(move || {
        if text.is_empty() {
            return None;
        }
        let end = end_of_row(text.as_bytes());
        let row = &text[..end];
        text = match end < LONGEST_SAMPLE {
            true => text.get(end + 1..).unwrap_or_default(),
            false => "",
        };
        let cut = (0..=end.min(LONGEST_SAMPLE)).rfind(|&at| row.is_char_boundary(at))?;
        Some(row[..cut].trim_end_matches('\r'))
    })
}

/// A quotation mark opens a cell only at its start, so the one in `12" pipe` joins no lines.
fn end_of_row(text: &[u8]) -> usize {
    let mut at = 0;
    while at < text.len() && text[at] != b'\n' {
        if at >= LONGEST_SAMPLE && text[at].is_ascii() {
            break;
        }
        let starts_cell = at == 0 || b"|,;\t\"".contains(&text[at - 1]);
        if text[at] == b'"' && starts_cell {
            at += text[at + 1..].iter().position(|&byte| byte == b'"').map_or(0, |inner| inner + 1);
        }
        at += 1;
    }
    at
}

/// The line of the first row with more cells than `most`. Nothing is stored, and nothing is read
/// beyond the first cell too many.
pub(super) fn first_too_wide(
    text: impl Iterator<Item = u8>,
    separator: u8,
    most: usize,
) -> Option<usize> {
    let (mut line, mut cells) = (1, 1);
    let (mut is_quoted, mut may_open) = (false, true);
    for byte in text {
        line += usize::from(byte == b'\n');
        match byte {
            b'"' if is_quoted || may_open => (is_quoted, may_open) = (!is_quoted, true),
            _ if is_quoted => {}
            b'\n' => (cells, may_open) = (1, true),
            _ if byte == separator && cells == most => return Some(line),
            _ if byte == separator => (cells, may_open) = (cells + 1, true),
            _ => may_open = false,
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_row_is_given_up_at_its_first_cell_too_many() {
        for cell in ["1,", "\"a,\nb\","] {
            let mut read = 0;
            let row = cell.bytes().cycle().take(30_000_000 * cell.len());
            assert!(first_too_wide(row.inspect(|_| read += 1), b',', 1000).is_some());
            assert_eq!(read, 1000 * cell.len());
        }
    }

    #[test]
    fn separators_in_quotes_and_in_other_rows_do_not_count() {
        let text = "a,\"1,2,\"\"3,4\"\n5\" pipe,b\nc,d,e";
        assert_eq!(first_too_wide(text.bytes(), b',', 3), None);
        assert_eq!(first_too_wide(text.bytes(), b',', 2), Some(3));
    }

    #[test]
    fn only_the_start_of_a_long_row_is_sampled() {
        let text = "é,".repeat(LONGEST_SAMPLE);
        assert!(sampled(&text).map(str::len).sum::<usize>() <= LONGEST_SAMPLE);
    }
}
