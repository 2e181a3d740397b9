//! Tells the format from the content. Whatever has no mark of another format is a table.

use super::Format;
use super::formats::{
    benchmark, dimacs, dot, gml, graphml, matrix_market, node_link, or_library, sndlib, steinlib,
    tntp, tsplib,
};

/// Says whether a text bears the marks of one format.
type Test = fn(&str) -> bool;

/// The formats with a signature come first, and those that are bare numbers last.
const TESTS: &[(Format, Test)] = &[
    (Format::MatrixMarket, matrix_market::recognise),
    (Format::Tntp, tntp::recognise),
    (Format::Sndlib, sndlib::recognise),
    (Format::GraphMl, graphml::recognise),
    (Format::NodeLink, node_link::recognise),
    (Format::Gml, gml::recognise),
    (Format::Dot, dot::recognise),
    (Format::SteinLib, steinlib::recognise),
    (Format::Tsplib, tsplib::recognise),
    (Format::Dimacs, dimacs::recognise),
    (Format::OrLibrary, or_library::recognise),
    (Format::Benchmark, benchmark::recognise),
];

pub(super) fn detect(text: &str) -> Format {
    let text = text.trim_start();
    TESTS.iter().find(|(_, test)| test(text)).map_or(Format::Table, |&(format, _)| format)
}
