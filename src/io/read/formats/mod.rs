//! One reader for each format. Each has `recognise`, which looks for the format's marks, and
//! `read`, which fills a draft.

pub(super) mod benchmark;
pub(super) mod dimacs;
pub(super) mod or_library;
pub(super) mod steinlib;
pub(super) mod tsplib;

use super::table::{self, Table};
use super::{Draft, Format, Parse};

/// Reads a text in a format, and returns the format with a table's layout settled.
pub(super) fn read(format: Format, text: &str, draft: &mut Draft) -> Parse<Format> {
    match format {
        Format::Benchmark => benchmark::read(text, draft)?,
        Format::Dimacs => dimacs::read(text, draft)?,
        Format::Tsplib => tsplib::read(text, draft)?,
        Format::OrLibrary => or_library::read(text, draft)?,
        Format::SteinLib => steinlib::read(text, draft)?,
        Format::Table | Format::Edges | Format::Matrix | Format::Points => {
            return table::read(&Table::split(text)?, format, draft);
        }
    }
    Ok(format)
}
