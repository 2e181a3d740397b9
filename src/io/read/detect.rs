//! Tells the format from the content. Whatever has no mark of another format is a table.

use super::fault::Parse;
use super::foreign;
use super::format::Format;
use super::formats::{
    benchmark, dimacs, dot, facilities, geojson, gml, graphml, matrix_market, node_link,
    or_library, sndlib, steinlib, tntp, tsplib,
};
use super::options::ReadOptions;

/// Says whether a text bears the marks of one format.
type Test = fn(&str) -> bool;

/// The formats with a signature come first, and those that are bare numbers last.
const TESTS: &[(Format, Test)] = &[
    (Format::MatrixMarket, matrix_market::recognise),
    (Format::Tntp, tntp::recognise),
    (Format::Sndlib, sndlib::recognise),
    (Format::GraphMl, graphml::recognise),
    (Format::GeoJson, geojson::recognise),
    (Format::NodeLink, node_link::recognise),
    (Format::Gml, gml::recognise),
    (Format::Dot, dot::recognise),
    (Format::SteinLib, steinlib::recognise),
    (Format::UflLib, facilities::recognise_ufllib),
    (Format::Tsplib, tsplib::recognise),
    (Format::Dimacs, dimacs::recognise),
    (Format::OrLibrary, or_library::recognise),
    (Format::Cap, facilities::recognise_cap),
    (Format::Benchmark, benchmark::recognise),
];

/// The format to parse a text as.
pub(super) fn format_of(text: &str, options: &ReadOptions) -> Parse<Format> {
    let text = text.trim_start();
    Ok(match options.format {
        // These say what the numbers mean, in whichever format they come.
        Some(Format::Matrix | Format::Adjacency | Format::Costs)
            if matrix_market::recognise(text) =>
        {
            Format::MatrixMarket
        }
        Some(Format::Adjacency) if tsplib::recognise(text) => Format::Tsplib,
        Some(Format::Costs) if facilities::recognise_ufllib(text) => Format::UflLib,
        Some(Format::Costs) if facilities::recognise_cap(text) => Format::Cap,
        Some(format) => format,
        None if starts_with_endless_word(text) => Format::Table,
        None => {
            foreign::check_text(text)?;
            match TESTS.iter().find(|(_, test)| test(text)) {
                Some((Format::Benchmark, _)) if options.columns.is_some() => Format::Table,
                Some(&(format, _)) => format,
                None => Format::Table,
            }
        }
    })
}

/// Every other format has white space or a bracket near its start. Without this test, each of them
/// would read a table's overlong row to its end as one word.
fn starts_with_endless_word(text: &str) -> bool {
    const ENDLESS: usize = 1 << 16;
    let ends_word = |byte: &u8| byte.is_ascii_whitespace() || b"{[<".contains(byte);
    text.as_bytes().get(..ENDLESS).is_some_and(|start| !start.iter().any(ends_word))
}
