//! JSON values as slices of the file, for node-link JSON and GeoJSON.
//!
//! They stay unparsed until they are needed. That keeps ids of any length exact, and gives each
//! vertex and edge its line.

use std::borrow::Cow;
use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::value::RawValue;

use crate::io::read::fault::{Fault, Parse};
use crate::io::read::limits;
use crate::io::read::words::LineCounter;

pub(super) type Object<'a> = BTreeMap<String, &'a RawValue>;

/// The lines of the values in one text.
pub(super) struct Lines<'a> {
    text: &'a str,
    counter: LineCounter<'a>,
}

impl<'a> Lines<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { text, counter: LineCounter::new(text) }
    }

    pub(super) fn of(&mut self, value: &RawValue) -> usize {
        self.counter.line_at(value.get().as_ptr().addr() - self.text.as_ptr().addr())
    }
}

/// The one value that a text holds.
pub(super) fn document(text: &str) -> Parse<&RawValue> {
    serde_json::from_str(text).map_err(|error| {
        Fault::at(error.line(), format!("the JSON is faulty or cut short ({error}); correct it"))
    })
}

pub(super) fn parse<'a, T: Deserialize<'a>>(
    value: &'a RawValue,
    rule: &str,
    line: usize,
) -> Parse<T> {
    serde_json::from_str(value.get()).map_err(|_| Fault::at(line, format!("{rule}; correct it")))
}

/// A string's content, nothing for null, and any other value as written but on one line.
pub(super) fn as_text(value: &RawValue) -> Cow<'_, str> {
    match value.get() {
        "null" => "".into(),
        raw if raw.starts_with('"') => {
            serde_json::from_str::<String>(raw).map_or(raw.into(), Cow::Owned)
        }
        raw if raw.starts_with('[') => {
            raw.lines().map(str::trim).collect::<String>().replace(", ", ",").into()
        }
        raw => raw.into(),
    }
}

/// Checks the depth, and puts quotes around the `NaN` and `Infinity` that Python writes bare, so
/// that they are faults of one edge and not of the file.
pub(super) fn standard(text: &str) -> Parse<Cow<'_, str>> {
    let bytes = text.as_bytes();
    let (mut at, mut line, mut depth, mut in_string) = (0, 1, 0, false);
    let (mut quoted, mut copied) = (String::new(), 0);
    while at < bytes.len() {
        match bytes[at] {
            b'\n' => line += 1,
            b'"' => in_string = !in_string,
            b'\\' if in_string => at += 1,
            _ if in_string => {}
            b'[' | b'{' => depth = limits::deeper(depth, line)?,
            b']' | b'}' => depth = depth.saturating_sub(1),
            b'N' | b'I' | b'-' => {
                let bare = ["NaN", "Infinity", "-Infinity"]
                    .into_iter()
                    .find(|word| text[at..].starts_with(word));
                if let Some(word) = bare {
                    quoted.extend([&text[copied..at], "\"", word, "\""]);
                    copied = at + word.len();
                    at = copied - 1;
                }
            }
            _ => {}
        }
        at += 1;
    }
    Ok(if copied == 0 { text.into() } else { (quoted + &text[copied..]).into() })
}
