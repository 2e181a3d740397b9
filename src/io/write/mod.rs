//! Writing a response to files. `docs/outputs.md` describes each format.
//!
//! All formats but JSON show one annotated graph, each in its own syntax.

mod annotated;
mod csv;
mod destination;
mod dot;
mod geojson;
mod gml;
mod graphml;

pub(crate) use destination::Destination;
