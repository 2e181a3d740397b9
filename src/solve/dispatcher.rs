//! One search, dealt out as units of work to machines that share nothing.
//!
//! A unit is a checkpoint. Most are *shares*: some of the open nodes of the current stage, with
//! the best solutions so far. When no node is open or lent, the whole checkpoint goes out as one
//! unit, which ends the stage and moves on. A lent node stays in the books until its unit's result
//! is handed in, so a lost unit loses nothing but time.

use std::collections::BTreeMap;
use std::hash::{BuildHasher, RandomState};

use super::Checkpoint;
use super::checkpoint::{Content, Stage, Unit};
use crate::engine::{PackedNode, Snapshot};
use crate::{Error, Result};

/// A share has at most these many nodes, so that sending it costs little beside its budget.
const MAX_SHARE: usize = 20_000;

/// Splits a checkpoint into units of work, and puts their results together. It starts no thread
/// and sends nothing: that is up to the caller, or to a scheduler such as Dask.
///
/// To work on a unit, [resume](super::Hooks::resume) from it under a
/// [budget](super::Hooks::budget), and hand in the checkpoint that the run ends with.
///
/// ```
/// use std::time::Duration;
///
/// use spanwright::{BranchVertices, Checkpoint, Dispatcher, Hooks, Network, Settings};
///
/// let network = Network::new(4, [(0, 1, 1.0), (0, 2, 1.0), (0, 3, 1.0)])?;
/// let work = |hooks: Hooks<'_, _>| -> spanwright::Result<Checkpoint> {
///     let (send, receive) = std::sync::mpsc::channel();
///     let keep = move |checkpoint: &Checkpoint| send.send(checkpoint.clone()).unwrap();
///     let hooks = hooks.budget(Duration::from_secs(1)).on_checkpoint(Duration::MAX, keep);
///     BranchVertices::new(&network).solve_with(&Settings::default(), hooks)?;
///     Ok(receive.recv().unwrap())
/// };
/// let mut dispatcher = Dispatcher::new(work(Hooks::new())?)?;
/// while let Some(unit) = dispatcher.take(1) {
///     dispatcher.hand_in(work(Hooks::new().resume(unit))?)?;
/// }
/// assert_eq!((dispatcher.is_finished(), dispatcher.objective()), (true, Some(1.0)));
/// # Ok::<(), spanwright::Error>(())
/// ```
#[derive(Debug)]
pub struct Dispatcher {
    /// Its stage has the nodes that are not lent.
    whole: Content,
    /// The nodes of each unit that is out.
    lent: BTreeMap<u64, Vec<PackedNode>>,
    /// The id of the last unit. It starts at random, so that a late result for an earlier
    /// dispatcher of the same search is not taken for one of this.
    units: u64,
}

impl Dispatcher {
    /// Takes over a search. A unit that is only a share of one is refused.
    pub fn new(checkpoint: Checkpoint) -> Result<Self> {
        if checkpoint.0.is_share() {
            return Err(Error::Checkpoint("it is only one unit of a larger search".into()));
        }
        let (whole, units) =
            (Content { unit: None, ..*checkpoint.0 }, RandomState::new().hash_one(()) / 2);
        Ok(Self { whole, lent: BTreeMap::new(), units })
    }

    /// A unit for one of `workers` workers. None means that the search is finished, or that there
    /// is nothing to do until a unit comes back.
    pub fn take(&mut self, workers: usize) -> Option<Checkpoint> {
        // Only a run can migrate the nodes of version 1, so they all go out together.
        let is_current = self.whole.fingerprint.version != 1;
        let has_nodes = self.whole.search().is_some_and(|search| !search.nodes.is_empty());
        let is_share = has_nodes && is_current;
        if self.whole.is_complete() || !is_share && !self.lent.is_empty() {
            return None;
        }
        let mut nodes = Vec::new();
        if let Some(search) = self.search_mut().filter(|_| !is_share) {
            nodes = std::mem::take(&mut search.nodes);
        } else if let Some(search) = self.search_mut() {
            // Every share gets its part of the best nodes, as if they were dealt from a deck.
            search.nodes.sort_by(|a, b| a.standing().bound.total_cmp(&b.standing().bound));
            let mut places = (0..).map(|place: usize| place.is_multiple_of(workers.max(1)));
            let dealt = search.nodes.extract_if(.., |_| places.next() == Some(true));
            nodes = dealt.take(MAX_SHARE).collect();
        }
        self.units += 1;
        let unit = Some(Unit { id: self.units, is_share });
        let content = Content { unit, seconds: 0.0, nodes: 0, ..self.with_nodes(nodes.clone()) };
        self.lent.insert(self.units, nodes);
        Some(Checkpoint(Box::new(content)))
    }

    /// Books the checkpoint that a unit's run has ended with. A second result for the same unit,
    /// or one for a unit that was recalled or is another dispatcher's, is ignored.
    pub fn hand_in(&mut self, result: Checkpoint) -> Result<()> {
        let mut result = *result.0;
        let mut own = self.whole.fingerprint.clone();
        if own.version < result.fingerprint.version {
            // The run has compared the parameters, and has given them a digest of its version.
            own.parameters = result.fingerprint.parameters;
        }
        if let Some(cause) = result.fingerprint.difference(&own) {
            return Err(Error::Checkpoint(cause));
        }
        let Some(unit) = result.unit.take() else {
            return Err(Error::Checkpoint("it is not the result of a unit of work".into()));
        };
        if !self.lent.contains_key(&unit.id) {
            return Ok(());
        }
        let (seconds, nodes) =
            (self.whole.seconds + result.seconds, self.whole.nodes + result.nodes);
        if unit.is_share {
            self.merge(result)?;
        } else {
            self.whole = result;
        }
        (self.whole.seconds, self.whole.nodes) = (seconds, nodes);
        self.lent.remove(&unit.id);
        self.review_bound();
        Ok(())
    }

    /// Takes back a unit whose result will not come, so that its nodes are dealt again.
    pub fn recall(&mut self, unit: &Checkpoint) {
        let nodes = unit.0.unit.and_then(|unit| self.lent.remove(&unit.id));
        if let (Some(nodes), Some(search)) = (nodes, self.search_mut()) {
            search.nodes.extend(nodes);
        }
    }

    /// The whole search as it stands, with the nodes of the units that are out.
    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint(Box::new(self.with_nodes(self.all_nodes().cloned().collect())))
    }

    /// The solutions and the bound of the [checkpoint](Self::checkpoint), with only the nodes that
    /// set that bound. A search that went on from it would prove nothing.
    pub(crate) fn outline(&self) -> Checkpoint {
        Checkpoint(Box::new(self.with_nodes(Snapshot::least_of_each_part(self.all_nodes()))))
    }

    /// Whether the solution is proven to be optimal, or the problem to have none. Resuming from
    /// the [checkpoint](Self::checkpoint) then gives the report at once.
    pub fn is_finished(&self) -> bool {
        self.whole.is_complete()
    }

    /// The value of the best solution.
    pub fn objective(&self) -> Option<f64> {
        self.whole.best_of_ranking().or(self.whole.objective())
    }

    /// No solution is worth less.
    pub fn bound(&self) -> Option<f64> {
        self.whole.best_of_ranking().or(self.whole.bound)
    }

    /// The number of open nodes, lent or not.
    pub fn open_nodes(&self) -> usize {
        self.all_nodes().count()
    }

    /// The nodes bounded so far.
    pub fn nodes(&self) -> u64 {
        self.whole.nodes
    }

    fn merge(&mut self, share: Content) -> Result<()> {
        let is_better = share
            .objective()
            .is_some_and(|value| self.whole.objective().is_none_or(|best| value < best));
        match (&mut self.whole.stage, share.stage) {
            (
                Some(Stage { method, premise, search: Some(search), .. }),
                Some(Stage { method: own_method, premise: own_premise, search: Some(own), .. }),
            ) if (&*method, &*premise) == (&own_method, &own_premise) => search.merge(own),
            _ => return Err(Error::Checkpoint("it is a unit of another search".into())),
        }
        if is_better {
            self.whole.best = share.best;
        }
        Ok(())
    }

    fn review_bound(&mut self) {
        let stage = self.whole.stage.as_ref().filter(|stage| stage.is_objective);
        let search = stage.and_then(|stage| stage.search.as_ref());
        self.whole.raise_bound(search.and_then(|search| search.bound_over(self.all_nodes())));
        // Where another solve may follow, a run must end this one and go on.
        let Content { bound, ranking: None, .. } = self.whole else { return };
        self.whole.is_finished |= bound.is_some() && bound == self.objective();
    }

    fn search_mut(&mut self) -> Option<&mut Snapshot> {
        self.whole.stage.as_mut()?.search.as_mut()
    }

    fn all_nodes(&self) -> impl Iterator<Item = &PackedNode> {
        let free = self.whole.search().into_iter().flat_map(|search| &search.nodes);
        free.chain(self.lent.values().flatten())
    }

    /// The checkpoint with these open nodes in place of its own.
    fn with_nodes(&self, nodes: Vec<PackedNode>) -> Content {
        let Content { fingerprint, best, method, critical_clients, stage, .. } = &self.whole;
        let stage = stage.as_ref().map(|stage| Stage {
            method: stage.method.clone(),
            premise: stage.premise.clone(),
            is_objective: stage.is_objective,
            search: stage.search.as_ref().map(|search| search.with_nodes(nodes)),
        });
        let (fingerprint, best, method, critical_clients) =
            (fingerprint.clone(), best.clone(), method.clone(), critical_clients.clone());
        let ranking = self.whole.ranking.clone();
        Content { fingerprint, best, method, critical_clients, stage, ranking, ..self.whole }
    }
}
