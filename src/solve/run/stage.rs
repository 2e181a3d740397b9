//! The run's checkpoint, and the one search whose open nodes it holds.
//!
//! That search is the *stage*. A resumed stage goes on from its open nodes if the method enters it
//! under the same premise. Until then it is kept as it is, so a run that stops early loses nothing.
//!
//! A [share](Run::is_share) has only some of a stage's nodes. The method must go straight to that
//! stage and end after it, and no bound that it claims is taken.

use super::super::checkpoint::Stage;
use super::super::{Premise, misfit};
use super::{Run, Solution, finite};
use crate::engine::{Snapshot, guarded, pack, unpack};
use crate::{Error, Result};

/// Why a run takes only the solution and the bound from its checkpoint.
const NODES_LOST: &str = "the checkpoint's open nodes are of a search that \
    is now posed differently, so only its solution and its bound were taken up";

impl<S: Solution> Run<'_, S> {
    pub(crate) fn is_share(&self) -> bool {
        self.checkpoint.0.is_share()
    }

    /// The number of the unit of work, or 0. Added to a seed, it sends each unit another way.
    pub(crate) fn unit(&self) -> u64 {
        self.checkpoint.0.unit.map_or(0, |unit| unit.id)
    }

    /// The nodes that earlier runs have bounded.
    pub(crate) fn earlier_nodes(&self) -> u64 {
        self.earlier_nodes
    }

    /// The method of the resumed stage, until the run enters or abandons that.
    pub(crate) fn resumed_method(&self) -> Option<&str> {
        self.resumed_stage().map(|stage| stage.method.as_str())
    }

    /// The premise of the resumed stage. A method whose reductions keep only some optima must
    /// build its subproblem from this, and not reduce again.
    pub(crate) fn resumed_premise(&self) -> Result<Option<Premise>> {
        self.resumed_stage().map(|stage| unpack(&stage.premise).map_err(|_| misfit())).transpose()
    }

    fn resumed_stage(&self) -> Option<&Stage> {
        self.checkpoint.0.stage.as_ref().filter(|_| self.is_stage_waiting)
    }

    /// Forgets the stage and its open nodes, which a better solution has made useless.
    pub(crate) fn abandon_stage(&mut self) -> Result<()> {
        if self.is_share() {
            let cause = "it is a unit of work for a search that this spanwright poses differently";
            return Err(Error::Checkpoint(cause.into()));
        }
        self.checkpoint.0.stage = None;
        self.is_stage_waiting = false;
        Ok(())
    }

    /// Gives up the resumed stage because its nodes cannot be read, and says so.
    pub(in super::super) fn lose_stage(&mut self) -> Result<()> {
        self.notes.extend(self.is_stage_waiting.then(|| NODES_LOST.into()));
        self.abandon_stage()
    }

    /// Makes the running method's next search the stage, and takes out what it has left to do.
    /// The premise is asked for only if checkpoints are in use.
    pub(super) fn enter_stage(
        &mut self,
        premise: &dyn Fn() -> Premise,
    ) -> Result<Option<Snapshot>> {
        if self.hooks.on_checkpoint.is_none() && self.checkpoint.0.stage.is_none() {
            return Ok(None);
        }
        let premise = pack(&premise())?;
        let is_same = |stage: &&mut Stage| stage.method == self.method && stage.premise == premise;
        if let Some(stage) = self.checkpoint.0.stage.as_mut().filter(is_same) {
            self.is_stage_waiting = false;
            return Ok(stage.search.take());
        }
        self.lose_stage()?;
        let method = self.method.into();
        self.checkpoint.0.stage =
            Some(Stage { method, premise, is_objective: false, search: None });
        Ok(None)
    }

    /// Puts a snapshot of the stage's search into the checkpoint.
    pub(super) fn keep_snapshot(&mut self, snapshot: Snapshot, is_objective: bool) {
        let nodes = snapshot.bounded;
        if let Some(bound) = snapshot.bound().filter(|_| is_objective) {
            self.raise_bound(bound);
        }
        if let Some(stage) = &mut self.checkpoint.0.stage {
            stage.search = Some(snapshot);
            stage.is_objective = is_objective;
        }
        if self.is_save_due() {
            self.save(nodes);
        }
    }

    /// The clients that a checkpoint remembers as mattering.
    pub(crate) fn critical_clients(&self) -> &[usize] {
        &self.checkpoint.0.critical_clients
    }

    pub(crate) fn remember_critical_clients(&mut self, clients: impl Iterator<Item = usize>) {
        if self.hooks.on_checkpoint.is_some() {
            self.checkpoint.0.critical_clients = clients.collect();
        }
    }

    /// Not for use while the stage is being searched, as its nodes are then with the engine.
    pub(super) fn save_if_due(&mut self) {
        if self.is_save_due() {
            self.save(0);
        }
    }

    fn is_save_due(&self) -> bool {
        self.limits.elapsed().saturating_sub(self.last_saved) >= self.hooks.interval
    }

    /// Hands the caller a checkpoint. The running search has bounded `more_nodes`.
    pub(super) fn save(&mut self, more_nodes: u64) {
        let Some(mut keep) = self.hooks.on_checkpoint.take() else { return };
        let (seconds, bound) = (self.seconds(), finite(self.bound()));
        let content = &mut self.checkpoint.0;
        content.best = self.incumbent.as_ref().map(|(best, value)| (best.to_start(), *value));
        content.bound = bound;
        content.method = self.method.into();
        content.seconds = self.earlier_seconds + seconds;
        content.nodes = self.earlier_nodes + self.statistics.nodes + more_nodes;
        let outcome = guarded(|| {
            keep(&self.checkpoint);
            Ok(())
        });
        self.hooks.on_checkpoint = Some(keep);
        self.last_saved = self.limits.elapsed();
        self.check_hook(outcome);
    }
}
