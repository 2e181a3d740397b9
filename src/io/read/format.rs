//! The formats and their names.

use super::names::named;

/// A format of input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Numbered edges under a header `n m` or `n m x`, as in OR-Library's p-median files.
    Benchmark,
    /// DIMACS: `p edge`, `p col`, `p min` or `p sp`.
    Dimacs,
    /// TSPLIB: symmetric distances, or the edges of a Hamiltonian cycle problem.
    Tsplib,
    /// OR-Library's sets of points in the plane.
    OrLibrary,
    /// SteinLib's STP.
    SteinLib,
    /// A table of any layout, which is then read as one of the next three.
    Table,
    /// A table or a plain list with one edge in each row.
    Edges,
    /// A table of the distances between all pairs.
    Matrix,
    /// A table with one point in each row.
    Points,
    /// GML.
    Gml,
    /// GraphML.
    GraphMl,
    /// Node-link JSON, as NetworkX and D3 write it.
    NodeLink,
    /// SNDlib's native text or XML.
    Sndlib,
    /// The `_net.tntp` files of Transportation Networks for Research.
    Tntp,
    /// Matrix Market, sparse or dense.
    MatrixMarket,
    /// Graphviz's DOT.
    Dot,
    /// A matrix in which 0 means that there is no edge.
    Adjacency,
    /// GeoJSON: lines as edges, joined where they share a point, or else points.
    GeoJson,
    /// A table of the costs from clients to sites: a matrix, or a row for each pair.
    Costs,
    /// OR-Library's `cap` files of facility location, with opening costs.
    Cap,
    /// UflLib's simple format, with opening costs.
    UflLib,
}

impl Format {
    const NAMES: &[(&str, Self)] = &[
        ("benchmark", Self::Benchmark),
        ("dimacs", Self::Dimacs),
        ("tsplib", Self::Tsplib),
        ("or-library", Self::OrLibrary),
        ("cap", Self::Cap),
        ("ufllib", Self::UflLib),
        ("steinlib", Self::SteinLib),
        ("table", Self::Table),
        ("csv", Self::Table),
        ("tsv", Self::Table),
        ("xlsx", Self::Table),
        ("edges", Self::Edges),
        ("matrix", Self::Matrix),
        ("adjacency", Self::Adjacency),
        ("costs", Self::Costs),
        ("points", Self::Points),
        ("gml", Self::Gml),
        ("graphml", Self::GraphMl),
        ("node-link", Self::NodeLink),
        ("json", Self::NodeLink),
        ("geojson", Self::GeoJson),
        ("sndlib", Self::Sndlib),
        ("tntp", Self::Tntp),
        ("matrix-market", Self::MatrixMarket),
        ("dot", Self::Dot),
    ];

    /// What a sentence calls the format.
    pub(crate) fn title(self) -> &'static str {
        match self {
            Self::Benchmark => "benchmark edge list",
            Self::Dimacs => "DIMACS",
            Self::Tsplib => "TSPLIB",
            Self::OrLibrary => "OR-Library points",
            Self::SteinLib => "SteinLib",
            Self::Table => "table",
            Self::Edges => "edge list",
            Self::Matrix => "distance matrix",
            Self::Points => "table of points",
            Self::Gml => "GML",
            Self::GraphMl => "GraphML",
            Self::NodeLink => "node-link JSON",
            Self::Sndlib => "SNDlib",
            Self::Tntp => "TNTP",
            Self::MatrixMarket => "Matrix Market",
            Self::Dot => "DOT",
            Self::Adjacency => "adjacency matrix",
            Self::Costs => "table of costs",
            Self::Cap => "OR-Library facility location",
            Self::UflLib => "UflLib",
            Self::GeoJson => "GeoJSON",
        }
    }
}

named!(Format, "format");
