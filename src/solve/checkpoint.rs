//! All that a run has found, proven and left to do.
//!
//! The solution and the bound are in the input's terms. The rest is at most one *stage*: a search
//! of the engine, with a context from which the problem poses exactly that search again.
//!
//! These types are the stored format. A change to them, or to what a stage's context, nodes or
//! solutions mean, needs a new format version and a migration in `encoding`.

use std::hash::Hasher;

use serde::{Deserialize, Serialize};
use twox_hash::XxHash64;

use super::Start;
use crate::engine::Snapshot;

/// The state of a run, from which a later one can [resume](super::Hooks::resume).
///
/// Its [bytes](Self::to_bytes) open in every later release. No other serialised form of this
/// crate's types carries a version, so use those only between programs of one release.
#[derive(Clone, Debug)]
pub struct Checkpoint(pub(super) Box<Content>);

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Content {
    pub(super) subject: Subject,
    pub(super) best: Option<(Start, f64)>,
    pub(super) bound: Option<f64>,
    /// Whether the solution is proven to be optimal, or the problem to have none.
    pub(super) is_finished: bool,
    /// The method that ran last.
    pub(super) method: String,
    pub(super) seconds: f64,
    pub(super) nodes: u64,
    /// What the problem has learnt that only helps, such as the clients that matter.
    pub(super) memo: Option<Vec<u8>>,
    pub(super) stage: Option<Stage>,
    pub(super) unit: Option<Unit>,
}

/// What a checkpoint is of.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Subject {
    pub(super) problem: String,
    pub(super) network: u64,
    pub(super) parameters: u64,
    /// The options on which the meaning of a node depends.
    pub(super) method: String,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Stage {
    pub(super) name: String,
    pub(super) context: Vec<u8>,
    /// Whether the search minimises the problem's own objective, so that its bound is one.
    pub(super) is_objective: bool,
    /// None until the search has begun.
    pub(super) search: Option<Snapshot>,
}

/// The mark of a checkpoint that a dispatcher has handed out.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Unit {
    pub(super) id: u64,
    /// Whether its stage has only some of the open nodes, so that it can prove nothing alone.
    pub(super) is_share: bool,
}

impl Checkpoint {
    /// The problem's name, as on the command line.
    pub fn problem(&self) -> &str {
        &self.0.subject.problem
    }

    /// The value of the best solution.
    pub fn objective(&self) -> Option<f64> {
        self.0.objective()
    }

    /// No solution is worth less.
    pub fn bound(&self) -> Option<f64> {
        self.0.bound
    }

    /// Whether the solution is proven to be optimal, or the problem to have none.
    pub fn is_finished(&self) -> bool {
        self.0.is_finished
    }

    /// The number of open nodes that it holds.
    pub fn open_nodes(&self) -> usize {
        self.0.search().map_or(0, Snapshot::open_nodes)
    }

    /// The nodes bounded by all the runs that led to it.
    pub fn nodes(&self) -> u64 {
        self.0.nodes
    }

    /// The time taken by all the runs that led to it, added up.
    pub fn seconds(&self) -> f64 {
        self.0.seconds
    }

    /// Whether it is of the same problem as `other`, and has had at least as much work.
    pub(crate) fn supersedes(&self, other: &Self) -> bool {
        self.0.subject == other.0.subject && self.seconds() >= other.seconds()
    }
}

impl Content {
    pub(super) fn new(subject: Subject) -> Self {
        Self {
            subject,
            best: None,
            bound: None,
            is_finished: false,
            method: String::new(),
            seconds: 0.0,
            nodes: 0,
            memo: None,
            stage: None,
            unit: None,
        }
    }

    pub(super) fn objective(&self) -> Option<f64> {
        self.best.as_ref().map(|&(_, value)| value)
    }

    pub(super) fn is_share(&self) -> bool {
        self.unit.is_some_and(|unit| unit.is_share)
    }

    pub(super) fn search(&self) -> Option<&Snapshot> {
        self.stage.as_ref()?.search.as_ref()
    }

    /// Takes a bound of the whole problem. A share cannot know one.
    pub(super) fn raise_bound(&mut self, bound: Option<f64>) {
        let bound = bound.filter(|_| !self.is_share()).into_iter().chain(self.bound);
        let ceiling = self.objective().unwrap_or(f64::INFINITY);
        self.bound = bound.reduce(f64::max).map(|bound| bound.min(ceiling));
    }
}

impl Subject {
    /// Why a checkpoint of this subject cannot serve the other one.
    pub(super) fn difference(&self, wanted: &Self) -> Option<String> {
        Some(if self.problem != wanted.problem {
            format!("it is of the problem {}, not of {}", self.problem, wanted.problem)
        } else if self.network != wanted.network {
            "it is of another network, or of this one read with other weights or in another order"
                .into()
        } else if self.parameters != wanted.parameters {
            format!("it is of {} with other parameters", self.problem)
        } else if self.method != wanted.method {
            format!("it was made with {}, not with {}", self.method, wanted.method)
        } else {
            return None;
        })
    }
}

/// A hash of some values that is the same on every machine and in every release.
pub(crate) fn digest(values: impl IntoIterator<Item = impl Serialize>) -> u64 {
    let (mut hasher, mut bytes) = (XxHash64::with_seed(0), Vec::new());
    for value in values {
        bytes.clear();
        // Only a sequence of unknown length fails, and those come as the iterator.
        let _ = postcard::to_io(&value, &mut bytes);
        hasher.write(&bytes);
    }
    hasher.finish()
}
