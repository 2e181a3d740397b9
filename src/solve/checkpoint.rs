//! All that a run has found, proven and left to do.
//!
//! All of it is in the input's terms: the solution, the bound, and at most one *stage*, which is a
//! search with its premise and its open nodes as lists of [decisions](super::Decision).
//!
//! These types are versions 2 and 3 of the stored format. A change to them needs a new version,
//! and a migration like that of `version1`.

use serde::{Deserialize, Serialize};

use super::Start;
use super::fingerprint::Fingerprint;
use crate::engine::Snapshot;

/// The state of a run, from which a later one can [resume](super::Hooks::resume).
///
/// Its [bytes](Self::to_bytes) open in every later release. No other serialised form of this
/// crate's types carries a version, so use those only between programs of one release.
#[derive(Clone, Debug)]
pub struct Checkpoint(pub(super) Box<Content>);

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Content {
    pub(super) fingerprint: Fingerprint,
    pub(super) best: Option<(Start, f64)>,
    pub(super) bound: Option<f64>,
    /// Whether the solution is proven to be optimal, or the problem to have none.
    pub(super) is_finished: bool,
    /// The method that ran last.
    pub(super) method: String,
    pub(super) seconds: f64,
    pub(super) nodes: u64,
    /// The clients that row generation has found to matter. No proof rests on them.
    pub(super) critical_clients: Vec<usize>,
    pub(super) stage: Option<Stage>,
    pub(super) unit: Option<Unit>,
    /// Version 3 stores this after the rest.
    #[serde(skip)]
    pub(super) ranking: Option<Ranking>,
}

/// How far a search for the K best trees has come. The rest of its checkpoint is of the solve that
/// follows those answered here.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Ranking {
    /// The tree that each solve has proven optimal, or none where there is none.
    pub(super) answers: Vec<Option<Start>>,
    /// The value of the first.
    pub(super) best: Option<f64>,
    /// Whether no solve is to follow.
    pub(super) is_complete: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Stage {
    /// The method that searches it.
    pub(super) method: String,
    /// A packed [`Premise`](super::Premise). Under a fingerprint of version 1, this and the nodes
    /// are still in the form of that version.
    pub(super) premise: Vec<u8>,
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
        &self.0.fingerprint.problem
    }

    /// The value of the best solution.
    pub fn objective(&self) -> Option<f64> {
        self.0.best_of_ranking().or(self.0.objective())
    }

    /// No solution is worth less.
    pub fn bound(&self) -> Option<f64> {
        self.0.best_of_ranking().or(self.0.bound)
    }

    /// Whether the solution is proven to be optimal, or the problem to have none.
    pub fn is_finished(&self) -> bool {
        self.0.is_complete()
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
        self.0.fingerprint.difference(&other.0.fingerprint).is_none()
            && self.seconds() >= other.seconds()
    }
}

impl Content {
    pub(super) fn new(fingerprint: Fingerprint) -> Self {
        Self {
            fingerprint,
            best: None,
            bound: None,
            is_finished: false,
            method: String::new(),
            seconds: 0.0,
            nodes: 0,
            critical_clients: Vec::new(),
            stage: None,
            unit: None,
            ranking: None,
        }
    }

    pub(super) fn objective(&self) -> Option<f64> {
        self.best.as_ref().map(|&(_, value)| value)
    }

    /// The optimum, if the search has gone on to the next best trees.
    pub(super) fn best_of_ranking(&self) -> Option<f64> {
        self.ranking.as_ref()?.best
    }

    /// Whether its solve is finished, and none is to follow.
    pub(super) fn is_complete(&self) -> bool {
        self.is_finished && self.ranking.as_ref().is_none_or(|own| own.is_complete)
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
