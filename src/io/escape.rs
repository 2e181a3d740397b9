//! Users' text, made harmless for each syntax, and for a terminal that shows the file.

use std::borrow::Cow;
use std::io::{self, BufWriter, Write};

use serde::Serialize;

use crate::text::sets_direction;

/// Replaces the characters for which `rule` has a replacement.
fn replace(text: &str, rule: impl Fn(char) -> Option<String>) -> Cow<'_, str> {
    if text.chars().all(|character| rule(character).is_none()) {
        return text.into();
    }
    let mut replaced = String::with_capacity(text.len());
    for character in text.chars() {
        match rule(character) {
            Some(replacement) => replaced.push_str(&replacement),
            None => replaced.push(character),
        }
    }
    replaced.into()
}

/// Spells out what a terminal would obey and what XML cannot hold. Tabs and line feeds stay.
pub(super) fn spelt_out(text: &str) -> Cow<'_, str> {
    replace(text, |character| {
        let is_unfit = character.is_control() || matches!(character, '\u{fffe}' | '\u{ffff}');
        (is_unfit && !matches!(character, '\t' | '\n'))
            .then(|| character.escape_unicode().to_string())
    })
}

/// For an element's content or an attribute in double quotes.
pub(crate) fn xml(text: &str) -> String {
    let rule = |character| entity(character).or_else(|| reference(character, character < ' '));
    replace(&spelt_out(text), rule).into()
}

/// For a cell. Text that a spreadsheet would run as a formula gets an apostrophe before it.
///
/// A spreadsheet that splits at semicolons or tabs does not honour quotes that open after a comma,
/// so for it a new cell begins after each of those characters, and after each line feed.
pub(crate) fn spreadsheet(text: &str) -> String {
    if text.parse().is_ok_and(f64::is_finite) {
        return text.into();
    }
    let mut safe = String::with_capacity(text.len());
    for piece in spelt_out(text).split_inclusive([';', '\t', '\n']) {
        let start = piece.trim_start_matches(|first: char| first.is_whitespace() || first == '"');
        if start.starts_with(['=', '+', '-', '@']) {
            safe.push('\'');
        }
        safe.push_str(piece);
    }
    safe
}

/// For a GML string, which holds printable ASCII only.
pub(super) fn gml(text: &str) -> Cow<'_, str> {
    replace(text, |character| match character {
        '\0' => Some(character.escape_unicode().to_string()),
        _ => entity(character).or_else(|| reference(character, !matches!(character, ' '..='~'))),
    })
}

/// Takes a part of a JSON document, and escapes what JSON allows in strings and a terminal obeys:
/// control characters, and those that set the direction of text.
pub(super) fn json(document: &str) -> Cow<'_, str> {
    replace(document, |character| {
        let is_obeyed = matches!(character, '\u{7f}'..='\u{9f}') || sets_direction(character);
        is_obeyed.then(|| format!("\\u{:04x}", character as u32))
    })
}

/// Writes an indented JSON document with those escapes, piece by piece, and ends the line.
pub(crate) fn write_json(value: &impl Serialize, out: &mut dyn Write) -> io::Result<()> {
    let mut buffer = BufWriter::new(EscapingWriter(out));
    serde_json::to_writer_pretty(&mut buffer, value)?;
    writeln!(buffer)?;
    buffer.flush()
}

/// `serde_json` writes whole characters only, and the buffer between them splits no write.
struct EscapingWriter<'w>(&'w mut dyn Write);

impl Write for EscapingWriter<'_> {
    fn write(&mut self, piece: &[u8]) -> io::Result<usize> {
        if piece.is_ascii() && !piece.contains(&0x7f) {
            return self.0.write_all(piece).map(|()| piece.len());
        }
        let text = str::from_utf8(piece).map_err(io::Error::other)?;
        self.0.write_all(json(text).as_bytes()).map(|()| piece.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

fn entity(character: char) -> Option<String> {
    let name = match character {
        '<' => "lt",
        '>' => "gt",
        '&' => "amp",
        '"' => "quot",
        _ => return None,
    };
    Some(format!("&{name};"))
}

fn reference(character: char, is_needed: bool) -> Option<String> {
    is_needed.then(|| format!("&#{};", character as u32))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn json_that_is_longer_than_the_buffer_is_escaped_and_reads_back() {
        let texts = vec!["東\u{202e}京\u{9b}".to_owned(); 5000];
        let mut written = Vec::new();
        write_json(&texts, &mut written).unwrap();
        let written = String::from_utf8(written).unwrap();
        assert!(!written.contains(['\u{202e}', '\u{9b}']));
        assert_eq!(serde_json::from_str::<Vec<String>>(&written).unwrap(), texts);
    }

    #[test]
    fn no_piece_of_a_cell_starts_a_formula_and_a_second_escape_changes_nothing() {
        for (text, safe) in [
            ("a;=1+1", "a;'=1+1"),
            ("a\t @x;b\n-y", "a\t' @x;b\n'-y"),
            ("a;\"=1\"", "a;'\"=1\""),
            ("=1", "'=1"),
            ("-1.5", "-1.5"),
            ("north;south-east", "north;south-east"),
        ] {
            assert_eq!(spreadsheet(text), safe);
            assert_eq!(spreadsheet(safe), safe);
        }
    }
}
