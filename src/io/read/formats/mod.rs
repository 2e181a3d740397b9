//! One reader for each format. Each has `recognise`, which looks for the format's marks, and
//! `read`, which fills a draft.

pub(super) mod benchmark;
mod dense;
pub(super) mod dimacs;
pub(super) mod dot;
pub(super) mod facilities;
pub(super) mod geojson;
pub(super) mod gml;
pub(super) mod graphml;
mod json;
pub(super) mod matrix_market;
pub(super) mod node_link;
pub(super) mod or_library;
pub(super) mod sndlib;
pub(super) mod steinlib;
pub(super) mod tntp;
pub(super) mod tsplib;
mod xml;

use super::draft::Draft;
use super::fault::Parse;
use super::format::Format;
use super::table::{self, Table};

/// Reads a text in a format, and returns the format with a table's layout settled.
pub(super) fn read(format: Format, text: &str, draft: &mut Draft) -> Parse<Format> {
    match format {
        Format::Benchmark => benchmark::read(text, draft)?,
        Format::Dimacs => dimacs::read(text, draft)?,
        Format::Tsplib => tsplib::read(text, draft)?,
        Format::OrLibrary => or_library::read(text, draft)?,
        Format::Cap => facilities::read_cap(text, draft)?,
        Format::UflLib => facilities::read_ufllib(text, draft)?,
        Format::SteinLib => steinlib::read(text, draft)?,
        Format::Gml => gml::read(text, draft)?,
        Format::GraphMl => graphml::read(text, draft)?,
        Format::NodeLink => node_link::read(text, draft)?,
        Format::Sndlib => sndlib::read(text, draft)?,
        Format::Tntp => tntp::read(text, draft)?,
        Format::MatrixMarket => matrix_market::read(text, draft)?,
        Format::Dot => dot::read(text, draft)?,
        Format::GeoJson => geojson::read(text, draft)?,
        Format::Table
        | Format::Edges
        | Format::Matrix
        | Format::Adjacency
        | Format::Points
        | Format::Costs => {
            return table::read(&Table::split(text)?, format, draft);
        }
    }
    Ok(format)
}
