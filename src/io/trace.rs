//! A search's events as JSON Lines. `docs/experiments.md` describes the format.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::engine::{Event, Observer, Progress, Statistics};
use crate::text::shown;
use crate::{Error, Result};

pub(crate) const SCHEMA: u32 = 1;

#[derive(Deserialize, Serialize)]
#[serde(tag = "event", rename_all = "lowercase")]
pub(crate) enum Line {
    Start {
        schema: u32,
        problem: String,
    },
    Progress {
        seconds: f64,
        nodes: u64,
        objective: Option<f64>,
        bound: Option<f64>,
    },
    Incumbent {
        seconds: f64,
        objective: f64,
        source: String,
    },
    Node {
        seconds: f64,
        id: u64,
        parent: Option<u64>,
        part: usize,
        depth: u32,
        bound: Option<f64>,
        fate: String,
    },
    /// An event of a later version.
    #[serde(other)]
    Unknown,
}

/// A name that fits a trace. The file is left as it is until the search begins.
pub(crate) struct TraceFile(PathBuf);

pub(crate) struct Recorder {
    /// After the first failure to write, the search goes on without its trace.
    out: io::Result<BufWriter<File>>,
    /// The objective and the bound that were written last.
    last: (Option<f64>, Option<f64>),
}

impl TraceFile {
    pub(crate) fn new(path: &Path) -> Result<Self> {
        let file = Self(path.into());
        match path.extension() {
            Some(extension) if extension == "jsonl" => Ok(file),
            _ => Err(file.refusal("a trace's name must end in .jsonl")),
        }
    }

    pub(crate) fn create(self, problem: &str) -> Result<Recorder> {
        let file = File::create(&self.0).map_err(|cause| self.refusal(&cause.to_string()))?;
        let mut recorder = Recorder { out: Ok(BufWriter::new(file)), last: (None, None) };
        recorder.write(&Line::Start { schema: SCHEMA, problem: problem.into() });
        Ok(recorder)
    }

    fn refusal(&self, cause: &str) -> Error {
        Error::Invalid(format!("cannot write {}: {cause}", shown(&self.0)))
    }
}

impl Recorder {
    /// Ends the trace with the result's own values.
    pub(crate) fn finish(mut self, objective: Option<f64>, bound: Option<f64>, cost: &Statistics) {
        self.write(&Line::Progress { seconds: cost.seconds, nodes: cost.nodes, objective, bound });
        if let Err(cause) = self.out {
            log::error!("the trace is incomplete: {cause}");
        }
    }

    /// Progress is flushed, so that a reader can follow the search.
    fn write(&mut self, line: &Line) {
        let Ok(out) = &mut self.out else { return };
        let written = serde_json::to_writer(&mut *out, line).map_err(io::Error::from);
        let ended = written.and_then(|()| writeln!(out)).and_then(|()| match line {
            Line::Start { .. } | Line::Progress { .. } => out.flush(),
            _ => Ok(()),
        });
        if let Err(cause) = ended {
            self.out = Err(cause);
        }
    }
}

impl Observer for Recorder {
    fn observe(&mut self, event: &Event) -> ControlFlow<()> {
        match *event {
            Event::Progress(Progress { seconds, nodes, objective, bound, .. }) => {
                if std::mem::replace(&mut self.last, (objective, bound)) != (objective, bound) {
                    self.write(&Line::Progress { seconds, nodes, objective, bound });
                }
            }
            Event::Incumbent { seconds, objective, source } => {
                self.write(&Line::Incumbent { seconds, objective, source: source.into() });
            }
            Event::Node { seconds, id, parent, part, depth, bound, fate } => {
                let bound = Some(bound).filter(|&bound| bound > f64::MIN && bound.is_finite());
                let fate = fate.name().into();
                self.write(&Line::Node { seconds, id, parent, part, depth, bound, fate });
            }
        }
        ControlFlow::Continue(())
    }

    fn wants_nodes(&self) -> bool {
        self.out.is_ok()
    }
}
