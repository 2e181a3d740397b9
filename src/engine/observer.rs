//! The plug-in that watches a search.

use std::fmt::{self, Display, Formatter};
use std::ops::ControlFlow;

use super::relative_gap;
use crate::choice::choice;
use crate::text::Number;

/// Watches a search. It is called on the thread that started the search, so it need not be `Send`.
/// Any `FnMut(&Event) -> ControlFlow<()>` is one.
pub trait Observer {
    /// Takes note of an event. `Break` stops the search.
    fn observe(&mut self, event: &Event) -> ControlFlow<()>;

    /// Whether it wants an [`Event::Node`] for every node, which slows a search of cheap nodes.
    fn wants_nodes(&self) -> bool {
        false
    }
}

impl<F: FnMut(&Event) -> ControlFlow<()>> Observer for F {
    fn observe(&mut self, event: &Event) -> ControlFlow<()> {
        self(event)
    }
}

/// Something that happened in a search.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Event {
    /// Sent some twenty times a second, and once at the end.
    Progress(Progress),
    /// A better solution was found.
    #[non_exhaustive]
    Incumbent {
        /// Since the start.
        seconds: f64,
        /// Its value.
        objective: f64,
        /// The name of the plug-in that found it.
        source: &'static str,
    },
    /// A node was bounded.
    #[non_exhaustive]
    Node {
        /// Since the start.
        seconds: f64,
        /// Unique within one run.
        id: u64,
        /// None for a node that the run started from.
        parent: Option<u64>,
        /// The independent part of the problem that it belongs to.
        part: usize,
        /// The root has depth 0.
        depth: u32,
        /// Its bound, within its part.
        bound: f64,
        /// What became of it.
        fate: Fate,
    },
}

choice! {
    /// What became of a node.
    pub enum Fate: "fate" {
        /// Its bound reached the incumbent.
        Pruned = "pruned",
        /// It was empty, or solved outright.
        Closed = "closed",
        /// It was split.
        Branched = "branched",
    }
}

/// Where a search stands.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// Since the start.
    pub seconds: f64,
    /// Nodes bounded so far.
    pub nodes: u64,
    /// Nodes that wait for a worker.
    pub open_nodes: usize,
    /// The value of the best solution.
    pub objective: Option<f64>,
    /// No solution is worth less.
    pub bound: Option<f64>,
}

impl Progress {
    /// The distance from bound to objective, relative to the larger of them in size.
    pub fn gap(&self) -> Option<f64> {
        relative_gap(self.objective, self.bound)
    }
}

impl Display for Progress {
    /// One line for a terminal.
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let [best, bound] = [self.objective, self.bound]
            .map(|value| value.map_or("none".into(), |value| Number(value).to_string()));
        let gap = self.gap().map(|gap| format!("  gap {:.2}%", 100.0 * gap)).unwrap_or_default();
        let Self { seconds, nodes, open_nodes, .. } = self;
        write!(
            out,
            "{seconds:.1} s  best {best}  bound {bound}{gap}  nodes {nodes} ({open_nodes} open)"
        )
    }
}
