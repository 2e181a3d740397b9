//! A file for a response. It is checked when it is named, so that no search runs for a file that
//! cannot be written.

use std::io::{self, Write};
use std::path::Path;

use serde_json::json;

use super::annotated::Annotated;
use super::{csv, dot, geojson, gml, graphml};
use crate::choice::hint;
use crate::engine::Limits;
use crate::io::escape::write_json;
use crate::io::plot;
use crate::io::response::Response;
use crate::io::whole_file::WholeFile;
use crate::message::option;
use crate::text::{counted, shown};
use crate::{Error, Network, Result, Settings};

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

pub(crate) struct Destination {
    /// The path as it was given, fit for a terminal.
    pub(crate) name: String,
    file: WholeFile,
    kind: Kind,
}

impl Response {
    /// The JSON result, as `--json` prints it.
    pub fn to_json(&self) -> String {
        let mut json = Vec::new();
        // Neither a response nor a list of bytes has a way to fail here.
        let _ = write_json(self, &mut json);
        String::from_utf8_lossy(json.trim_ascii_end()).into_owned()
    }

    /// A picture of the solution on the network.
    pub fn to_svg(&self) -> Result<String> {
        self.svg_within(&Limits::start(&Settings::default()))
    }

    fn svg_within(&self, limits: &Limits) -> Result<String> {
        let input = self.statement.read_input()?;
        plot::check_size(&input.network).map_err(Error::Invalid)?;
        Ok(plot::draw(input, self, limits))
    }

    /// Writes a whole `.json`, `.csv`, `.graphml`, `.gml`, `.dot`, `.geojson` or `.svg` file. The
    /// run's network, side files and checkpoints are not written over.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        self.statement.files.check(path)?;
        let is_picture = path.extension().is_some_and(|end| end.eq_ignore_ascii_case("svg"));
        let file = Destination::new(path, if is_picture { PICTURES } else { DATA })?;
        if file.needs_input() {
            file.accept(&self.statement.read_input()?.network)?
                .iter()
                .for_each(|note| log::warn!("{note}"));
        }
        file.write(self, &Limits::start(&Settings::default()))
    }

    /// For the Python package, as JSON: the attributes of the graph, `[id, attributes]` for each
    /// vertex, and `[u, v, attributes]` for each of the solution's edges. Last comes whether it is
    /// a table of costs, whose ids have prefixes.
    #[doc(hidden)]
    pub fn annotated_graph(&self) -> Result<String> {
        let graph = Annotated::new(&self.statement.read_input()?.network, self);
        let vertices = graph.vertices().map(|(vertex, fields)| (graph.key(vertex), fields));
        let edges = graph.edges().map(|(edge, data)| (graph.key(edge.u), graph.key(edge.v), data));
        let (vertices, edges): (Vec<_>, Vec<_>) = (vertices.collect(), edges.collect());
        Ok(json!([graph.summary, vertices, edges, graph.network.table().is_some()]).to_string())
    }
}

impl Destination {
    pub(crate) fn data(path: &Path) -> Result<Self> {
        Self::new(path, DATA)
    }

    pub(crate) fn picture(path: &Path) -> Result<Self> {
        Self::new(path, PICTURES)
    }

    fn new(path: &Path, kinds: &[(&str, Kind)]) -> Result<Self> {
        let name = shown(path);
        let refuse = |cause: String| Error::option(format!("cannot write {name}: {cause}"));
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let Some(&(_, kind)) = kinds.iter().find(|(known, _)| *known == extension) else {
            let known: Vec<&str> = kinds.iter().map(|&(known, _)| known).collect();
            let other = match extension.as_str() {
                "svg" => format!("; {} draws a picture", option("plot")),
                _ => hint(&extension, &known),
            };
            return Err(refuse(format!("its name must end in .{}{other}", known.join(", ."))));
        };
        let file = WholeFile::new(path).map_err(refuse)?;
        Ok(Self { name, file, kind })
    }

    /// Checks that this network can be shown, and returns notes on what of it will be amiss.
    pub(crate) fn accept(&self, network: &Network) -> Result<Vec<String>> {
        let name = &self.name;
        let refuse = |cause: &str| Error::Invalid(format!("cannot write {name}: {cause}"));
        let mut notes = Vec::new();
        if self.kind == Kind::Svg {
            plot::check_size(network).map_err(|cause| refuse(&cause))?;
        }
        if self.kind != Kind::GeoJson {
            return Ok(notes);
        }
        let count = network.vertex_count();
        let missing = (0..count).filter(|&vertex| network.coordinates(vertex).is_none()).count();
        if missing == count {
            return Err(refuse("GeoJSON needs coordinates and the input has none; try .graphml"));
        }
        if !network.is_geographic() {
            notes.push(format!("{name} gets x and y, which are not known to be degrees"));
        }
        if missing > 0 {
            let missing = counted(missing, "vertex", "vertices");
            notes.push(format!("{name} has no geometry for {missing} without coordinates"));
        }
        Ok(notes)
    }

    /// Whether there is anything to write if the network was never read.
    pub(crate) fn needs_input(&self) -> bool {
        self.kind != Kind::Json
    }

    pub(crate) fn write_text(&self, text: &str) -> Result<()> {
        self.write_with(|out| out.write_all(text.as_bytes()))
    }

    /// Writes the file whole, or leaves what was there.
    fn write_with(&self, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        let failed =
            |cause: io::Error| Error::Output { file: self.name.clone(), cause: cause.to_string() };
        self.file.write(content).map_err(failed)
    }

    /// At a limit, a picture that needs a layout gets a rough one.
    pub(crate) fn write(&self, response: &Response, limits: &Limits) -> Result<()> {
        let graph =
            || Ok::<_, Error>(Annotated::new(&response.statement.read_input()?.network, response));
        let write_graph = |write: fn(&Annotated, &mut dyn Write) -> io::Result<()>| {
            let graph = graph()?;
            self.write_with(|out| write(&graph, out))
        };
        match self.kind {
            Kind::Json => self.write_with(|out| write_json(response, out)),
            Kind::Csv => write_graph(csv::write),
            Kind::GraphMl => write_graph(graphml::write),
            Kind::Gml => write_graph(gml::write),
            Kind::Dot => write_graph(dot::write),
            Kind::GeoJson => write_graph(geojson::write),
            Kind::Svg => self.write_text(&response.svg_within(limits)?),
        }
    }
}
