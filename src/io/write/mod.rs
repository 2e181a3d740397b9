//! Writing an answer to files. `docs/outputs.md` describes each format.
//!
//! A [`Destination`] is checked when it is made, so that no search runs for a file that cannot be
//! written. All formats but JSON show one [`Annotated`] graph, each in its own syntax.

mod annotated;
mod csv;
mod dot;
mod escape;

mod geojson;
mod gml;
mod graphml;

use std::io;
use std::path::Path;

pub(crate) use self::annotated::Annotated;
pub(crate) use self::escape::{json, spreadsheet, xml};
use super::answer::{Answer, counted, readable};
pub(crate) use super::whole_file::WholeFile;
use super::{Input, plot};
use crate::choice::hint;
use crate::{Error, Result};

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Json,
    Csv,
    GraphMl,
    Gml,
    Dot,
    GeoJson,
    Svg,
}

const DATA: &[(&str, Kind)] = &[
    ("json", Kind::Json),
    ("csv", Kind::Csv),
    ("graphml", Kind::GraphMl),
    ("gml", Kind::Gml),
    ("dot", Kind::Dot),
    ("geojson", Kind::GeoJson),
];
const PICTURES: &[(&str, Kind)] = &[("svg", Kind::Svg)];

/// A file that an answer will be written to.
pub(crate) struct Destination {
    /// The path as it was given, fit for a terminal.
    pub(crate) name: String,
    file: WholeFile,
    kind: Kind,
}

impl Destination {
    /// A file of data, which must not replace the network at `source`.
    pub(crate) fn data(path: &Path, source: &Path) -> Result<Self> {
        Self::new(path, source, DATA)
    }

    pub(crate) fn picture(path: &Path, source: &Path) -> Result<Self> {
        Self::new(path, source, PICTURES)
    }

    fn new(path: &Path, source: &Path, kinds: &[(&str, Kind)]) -> Result<Self> {
        let name = readable(&path.to_string_lossy());
        let refuse = |cause: String| Error::Invalid(format!("cannot write {name}: {cause}"));
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let Some(&(_, kind)) = kinds.iter().find(|(known, _)| *known == extension) else {
            let known: Vec<&str> = kinds.iter().map(|&(known, _)| known).collect();
            let other = match extension.as_str() {
                "svg" => "; --plot draws a picture".into(),
                _ => hint(&extension, &known),
            };
            return Err(refuse(format!("its name must end in .{}{other}", known.join(", ."))));
        };
        let file = WholeFile::new(path, source).map_err(refuse)?;
        Ok(Self { name, file, kind })
    }

    /// Checks that this network can be shown, and notes what of it will be amiss.
    pub(crate) fn accept(&self, input: &mut Input) -> Result<()> {
        let (name, network) = (&self.name, &input.network);
        let refuse = |cause: &str| Err(Error::Invalid(format!("cannot write {name}: {cause}")));
        let count = network.vertex_count();
        if self.kind == Kind::Svg && count > plot::MOST_VERTICES {
            return refuse(&format!("a picture holds at most {} vertices", plot::MOST_VERTICES));
        }
        if self.kind != Kind::GeoJson {
            return Ok(());
        }
        let missing = (0..count).filter(|&vertex| network.coordinates(vertex).is_none()).count();
        if missing == count {
            return refuse("GeoJSON needs coordinates and the input has none; try .graphml");
        }
        if !network.is_geographic() {
            input.notes.push(format!("{name} gets x and y, which are not known to be degrees"));
        }
        if missing > 0 {
            let missing = counted(missing as u64, "vertex", "vertices");
            input.notes.push(format!("{name} has no geometry for {missing} without coordinates"));
        }
        Ok(())
    }

    /// Whether there is anything to write if the network was never read.
    pub(crate) fn needs_input(&self) -> bool {
        self.kind != Kind::Json
    }

    /// Writes a finished document whole, or leaves what was there.
    pub(crate) fn write_text(&self, text: &str) -> io::Result<()> {
        let named =
            |cause: io::Error| io::Error::other(format!("cannot write {}: {cause}", self.name));
        self.file.write(|out| out.write_all(text.as_bytes())).map_err(named)
    }

    /// Writes the file whole, or leaves what was there.
    pub(crate) fn write(&self, answer: &Answer, input: Option<&Input>) -> io::Result<()> {
        self.file.write(|out| {
            let input = || input.ok_or_else(|| io::Error::other("the network was not read"));
            let graph = || input().map(|input| Annotated::new(&input.network, answer));
            match self.kind {
                Kind::Json => writeln!(out, "{}", json(&serde_json::to_string_pretty(answer)?)),
                Kind::Csv => csv::write(&graph()?, out),
                Kind::GraphMl => graphml::write(&graph()?, out),
                Kind::Gml => gml::write(&graph()?, out),
                Kind::Dot => dot::write(&graph()?, out),
                Kind::GeoJson => geojson::write(&graph()?, out),
                Kind::Svg => out.write_all(plot::draw(input()?, answer).as_bytes()),
            }
        })
    }
}
