//! `spanwright trace`: pictures of a search that `--trace` has recorded.

use std::collections::HashMap;
use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};

use clap::Args;

use super::print::SOLVED;
use crate::io::plot::{self, Curve, TreeNode};
use crate::io::trace::{Line, SCHEMA};
use crate::io::used_files::UsedFiles;
use crate::io::write::Destination;
use crate::text::readable;
use crate::{Error, Result};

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
        let mut used = UsedFiles::default();
        used.record(&self.file, "the input");
        let mut destination = |path: Option<PathBuf>, name| {
            let open =
                |path: PathBuf| used.output(&path, name).and_then(|()| Destination::picture(&path));
            path.map(open).transpose()
        };
        let (bounds, tree) = (destination(self.bounds, "bounds")?, destination(self.tree, "tree")?);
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
