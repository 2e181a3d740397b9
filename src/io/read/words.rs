//! Lines, words and numbers, for the formats that are laid out in lines.

use super::fault::{Parse, fail, quote};
use super::limits;

/// How much of a row is looked at to tell a format or a separator.
pub(super) const LONGEST_SAMPLE: usize = 4 << 20;

/// The lines that hold anything, trimmed, each with its number.
pub(super) fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    // DOS programs end a file with Ctrl-Z.
    let lines = text.trim_end_matches('\x1a').split('\n').map(str::trim_ascii);
    (1..).zip(lines).filter(|(_, line)| !line.is_empty())
}

/// The words of some lines, each with its line's number.
pub(super) fn each_word<'a>(
    lines: impl Iterator<Item = (usize, &'a str)> + Clone,
) -> impl Iterator<Item = (usize, &'a str)> + Clone {
    lines.flat_map(|(line, row)| row.split_ascii_whitespace().map(move |word| (line, word)))
}

/// Turns offsets into line numbers, in linear time overall if the offsets mostly rise.
pub(super) struct LineCounter<'a> {
    bytes: &'a [u8],
    offset: usize,
    line: usize,
}

impl<'a> LineCounter<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { bytes: text.as_bytes(), offset: 0, line: 1 }
    }

    pub(super) fn line_at(&mut self, offset: usize) -> usize {
        if offset < self.offset {
            (self.offset, self.line) = (0, 1);
        }
        let offset = offset.min(self.bytes.len());
        self.line += self.bytes[self.offset..offset].iter().filter(|&&byte| byte == b'\n').count();
        self.offset = offset;
        self.line
    }
}

/// The number of the last line that holds anything.
pub(super) fn last_line(text: &str) -> usize {
    text.trim_end().matches('\n').count() + 1
}

/// Whether a line of a plain list is a comment.
pub(super) fn is_comment(line: &str) -> bool {
    line.starts_with(['#', '%'])
}

/// The first `N` words of a line, padded with empty ones, and how many words it has, counted no
/// further than a row may go.
pub(super) fn split<const N: usize>(line: &str) -> ([&str; N], usize) {
    let mut words = line.split_ascii_whitespace();
    let mut first = [""; N];
    let mut count = 0;
    for (slot, word) in first.iter_mut().zip(words.by_ref()) {
        *slot = word;
        count += 1;
    }
    (first, count + words.take(limits::CELLS).count())
}

pub(super) fn starts_with_any_case(text: &str, start: &str) -> bool {
    text.get(..start.len()).is_some_and(|head| head.eq_ignore_ascii_case(start))
}

/// Whether a word is nothing but digits.
pub(super) fn is_whole(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}

/// A count, which the message calls `what`.
pub(super) fn whole(word: &str, what: &str, line: usize) -> Parse<usize> {
    match word.parse() {
        Ok(count) => Ok(count),
        Err(_) if word.is_empty() => fail!(line, "{what} is missing; complete the line"),
        Err(_) if is_whole(word) => {
            fail!(line, "{what}, {}, is too large; correct it", quote(word))
        }
        Err(_) => fail!(line, "{what} is {}; write a whole number", quote(word)),
    }
}

/// A number that is neither infinite nor NaN.
pub(super) fn finite(word: &str) -> Option<f64> {
    word.parse().ok().filter(|number: &f64| number.is_finite())
}

/// A finite number, which the message calls `what`.
pub(super) fn real(word: &str, what: &str, line: usize) -> Parse<f64> {
    match finite(word) {
        Some(number) => Ok(number),
        None if word.is_empty() => fail!(line, "{what} is missing; complete the line"),
        None => fail!(line, "{what} is {}; write a finite number", quote(word)),
    }
}

/// Holds a file to the count that it announces. `line` is where the items end.
pub(super) fn check_count(announced: usize, found: usize, items: &str, line: usize) -> Parse<()> {
    if found < announced {
        fail!(
            line,
            "the {items} end after {found} of the {announced} announced; \
             the file is cut short, or the count needs correcting"
        );
    }
    if found > announced {
        fail!(line, "there are {found} {items}, but {announced} were announced; correct the count");
    }
    Ok(())
}

/// The cells between blanks. Quotes and braces hold a cell together, and `# ` starts a remark.
pub(super) fn spaced_cells(mut rest: &str) -> impl Iterator<Item = &str> + Clone {
    std::iter::from_fn(move || {
        rest = rest.trim_ascii_start();
        if rest.is_empty() || rest.starts_with("# ") {
            return None;
        }
        let cell;
        (cell, rest) = match rest.strip_prefix('"').and_then(|inner| inner.split_once('"')) {
            Some(quoted) => quoted,
            None if rest.starts_with('{')
                && rest.ends_with('}')
                && (rest.starts_with("{'") || !rest[1..].contains('{')) =>
            {
                (rest, "")
            }
            None => rest.split_at(
                rest.bytes().position(|byte| byte.is_ascii_whitespace()).unwrap_or(rest.len()),
            ),
        };
        Some(cell)
    })
}
