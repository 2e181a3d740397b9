//! `--trace` writes a search's events as JSON Lines, and `spanwright trace` draws them.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Write};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use clap::Args;
use serde::{Deserialize, Serialize};

use super::SOLVED;
use crate::engine::{Event, Observer, Progress};
use crate::io::answer::{Answer, readable};
use crate::io::plot::{self, Curve, TreeNode};
use crate::io::write::Destination;
use crate::{Error, Result};

const SCHEMA: u32 = 1;

#[derive(Deserialize, Serialize)]
#[serde(tag = "event", rename_all = "lowercase")]
enum Line {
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

/// Writes each event, and passes it on to another observer.
pub(super) struct Recorder<O> {
    inner: O,
    out: Option<BufWriter<File>>,
    /// The first failure to write. The search goes on without its trace.
    failure: Option<io::Error>,
    last: (Option<f64>, Option<f64>),
}

impl<O> Recorder<O> {
    /// Without a path it only passes events on.
    pub(super) fn new(inner: O, path: Option<&Path>, problem: &str) -> Result<Self> {
        let create = |path: &Path| {
            let refuse = |cause: &dyn ToString| {
                Error::Invalid(format!(
                    "cannot write {}: {}",
                    readable(&path.to_string_lossy()),
                    cause.to_string()
                ))
            };
            if path.extension().is_none_or(|extension| extension != "jsonl") {
                return Err(refuse(&"a trace's name must end in .jsonl"));
            }
            File::create(path).map(BufWriter::new).map_err(|cause| refuse(&cause))
        };
        let mut recorder =
            Self { inner, out: path.map(create).transpose()?, failure: None, last: (None, None) };
        recorder.write(&Line::Start { schema: SCHEMA, problem: problem.into() }, true);
        Ok(recorder)
    }

    /// Ends the trace with the result's own values.
    pub(super) fn finish(mut self, answer: &Answer) {
        let ((objective, bound), stats) = (answer.values(), &answer.stats);
        self.write(
            &Line::Progress { seconds: stats.seconds, nodes: stats.nodes, objective, bound },
            true,
        );
        if let Some(cause) = self.failure {
            log::error!("the trace is incomplete: {cause}");
        }
    }

    fn write(&mut self, line: &Line, flushes: bool) {
        let Some(out) = &mut self.out else { return };
        let written = serde_json::to_writer(&mut *out, line).map_err(io::Error::from);
        let ended = written
            .and_then(|()| writeln!(out))
            .and_then(|()| if flushes { out.flush() } else { Ok(()) });
        if let Err(cause) = ended {
            (self.out, self.failure) = (None, Some(cause));
        }
    }
}

impl<O: Observer> Observer for Recorder<O> {
    fn observe(&mut self, event: &Event) -> ControlFlow<()> {
        match *event {
            Event::Progress(Progress { seconds, nodes, objective, bound, .. }) => {
                if std::mem::replace(&mut self.last, (objective, bound)) != (objective, bound) {
                    self.write(&Line::Progress { seconds, nodes, objective, bound }, true);
                }
            }
            Event::Incumbent { seconds, objective, source } => {
                self.write(&Line::Incumbent { seconds, objective, source: source.into() }, false);
            }
            Event::Node { seconds, id, parent, part, depth, bound, fate } => {
                let (bound, fate) = (
                    Some(bound).filter(|&bound| bound > f64::MIN && bound.is_finite()),
                    fate.name().into(),
                );
                self.write(&Line::Node { seconds, id, parent, part, depth, bound, fate }, false);
            }
        }
        self.inner.observe(event)
    }

    fn wants_nodes(&self) -> bool {
        self.out.is_some()
    }
}

#[derive(Args)]
#[command(
    after_help = "Example:\n  spanwright trace run.jsonl --bounds bounds.svg --tree tree.svg"
)]
pub(super) struct Options {
    /// What `solve --trace` wrote
    file: PathBuf,
    /// Draw the bound and the incumbent over time
    #[arg(long, value_name = "FILE.svg", required_unless_present = "tree")]
    bounds: Option<PathBuf>,
    /// Draw the search tree
    #[arg(long, value_name = "FILE.svg")]
    tree: Option<PathBuf>,
}

#[derive(Default)]
struct Trace {
    problem: Option<String>,
    objectives: Vec<[f64; 2]>,
    bounds: Vec<[f64; 2]>,
    /// The first nodes, as many as a picture holds, and the number of all.
    nodes: Vec<TreeNode>,
    node_count: usize,
    /// Where each id is in `nodes`. A run of several searches uses its ids again.
    places: HashMap<u64, usize>,
}

impl Options {
    pub(super) fn run(self) -> anyhow::Result<u8> {
        let destination = |path: &Option<PathBuf>| {
            path.as_ref().map(|path| Destination::picture(path, &self.file)).transpose()
        };
        let (bounds, tree) = (destination(&self.bounds)?, destination(&self.tree)?);
        let trace = Trace::read(&self.file)?;
        let problem = readable(&trace.problem.unwrap_or_default());
        if let Some(file) = tree {
            file.write_text(&plot::search_tree(&problem, &trace.nodes, trace.node_count))?;
        }
        if let Some(file) = bounds {
            let curves = [("best solution", trace.objectives), ("lower bound", trace.bounds)];
            file.write_text(&plot::bounds_over_time(
                &problem,
                &curves.map(|(name, points)| Curve { name: name.into(), points }),
            ))?;
        }
        Ok(SOLVED)
    }
}

impl Trace {
    fn read(path: &Path) -> Result<Self> {
        let fault = |line, cause: String| Error::input(&path.to_string_lossy(), line, &cause);
        let file = File::open(path).map_err(|cause| fault(None, cause.to_string()))?;
        let (mut trace, mut lines) =
            (Self::default(), BufReader::new(file).lines().zip(1..).peekable());
        while let Some((text, number)) = lines.next() {
            let text = text.map_err(|cause| fault(Some(number), cause.to_string()))?;
            match serde_json::from_str(&text) {
                Ok(Line::Start { schema, .. }) if schema != SCHEMA => {
                    return Err(fault(
                        Some(number),
                        format!("schema {schema} needs a newer Spanwright"),
                    ));
                }
                Ok(line) => trace.add(line),
                // A run that was killed leaves half a line.
                Err(cause) if cause.is_eof() && lines.peek().is_none() => {}
                Err(cause) => {
                    return Err(fault(
                        Some(number),
                        format!("this is no line of a trace: {cause}"),
                    ));
                }
            }
        }
        trace.problem.is_some().then_some(trace).ok_or_else(|| {
            fault(None, "it has no start event; write it with `solve --trace`".into())
        })
    }

    fn add(&mut self, line: Line) {
        match line {
            Line::Start { problem, .. } => self.problem = Some(problem),
            Line::Progress { seconds, objective, bound, .. } => {
                self.objectives.extend(objective.map(|value| [seconds, value]));
                self.bounds.extend(bound.map(|value| [seconds, value]));
            }
            Line::Incumbent { seconds, objective, .. } => {
                self.objectives.push([seconds, objective])
            }
            Line::Node { id, parent, fate, .. } => {
                self.node_count += 1;
                if self.nodes.len() < plot::MOST_TREE_NODES {
                    let parent = parent.and_then(|parent| self.places.get(&parent).copied());
                    self.places.insert(id, self.nodes.len());
                    self.nodes.push(TreeNode { parent, fate: fate.parse().ok() });
                }
            }
            Line::Unknown => {}
        }
    }
}
