//! An answer that keeps its network, so that it can be drawn and written later.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde_json::json;

use super::Failure;
use crate::Error;
use crate::io::answer::Answer;
use crate::io::write::{self, Annotated, Destination};
use crate::io::{Input, plot};

/// The result of a call, or an incumbent on the way to it.
pub struct Outcome {
    pub(super) answer: Answer,
    /// None if the run ended while reading.
    pub(super) input: Option<Arc<Input>>,
    /// The network's file, if it has one, which must not be written over.
    pub(super) path: PathBuf,
}

impl Outcome {
    /// What `--json` prints.
    pub fn json(&self) -> Result<String, Failure> {
        Ok(write::json(&serde_json::to_string_pretty(&self.answer)?).to_string())
    }

    /// The lines for people.
    pub fn text(&self) -> String {
        // A solve has a solution with no proof and no limit only while it runs.
        self.answer.to_string().replacen("the method is a heuristic", "the search goes on", 1)
    }

    /// The line on what was read.
    pub fn reading(&self) -> Option<String> {
        self.input.as_deref().map(Input::summary)
    }

    /// JSON: the attributes of the graph, `[id, attributes]` for each vertex, and
    /// `[u, v, attributes]` for each of the solution's edges.
    pub fn graph(&self) -> Result<String, Failure> {
        let network = &self.input()?.network;
        let Annotated { summary, vertices, edges, .. } = Annotated::new(network, &self.answer);
        let vertices: Vec<_> = (0..).map(|vertex| network.id(vertex)).zip(vertices).collect();
        let edges: Vec<_> = edges
            .iter()
            .map(|(edge, data)| (network.id(edge.u), network.id(edge.v), data))
            .collect();
        Ok(json!([summary, vertices, edges]).to_string())
    }

    /// What `--plot` draws.
    pub fn svg(&self) -> Result<String, Failure> {
        let input = self.input()?;
        if input.network.vertex_count() > plot::MOST_VERTICES {
            let most = plot::MOST_VERTICES;
            return Err(Failure::Input(format!("a picture holds at most {most} vertices")));
        }
        Ok(plot::draw(input, &self.answer))
    }

    /// Writes the file that `--output` or `--plot` would.
    pub fn save(&self, path: &Path) -> Result<(), Failure> {
        let is_picture = path.extension().is_some_and(|end| end.eq_ignore_ascii_case("svg"));
        let open = if is_picture { Destination::picture } else { Destination::data };
        let file = open(path, &self.path)?;
        if file.needs_input() {
            let mut input = self.input()?.clone();
            input.notes.clear();
            file.accept(&mut input)?;
            input.notes.iter().for_each(|note| log::warn!("{note}"));
        }
        let written = file.write(&self.answer, self.input.as_deref());
        Ok(written.map_err(|cause| Error::Output { file: file.name, cause: cause.to_string() })?)
    }

    fn input(&self) -> Result<&Input, Failure> {
        let unread = || Failure::Input("the run ended before its network was read".into());
        self.input.as_deref().ok_or_else(unread)
    }
}
