//! The coordinator of a search: it tracks the units of work that are out, and keeps each of the
//! cluster's slots busy with one.
//!
//! The [`Dispatcher`] holds every open node, also those that are out, so the bound and the
//! checkpoints are true whatever becomes of a unit. Each unit leaves with the best solution so far.

use std::collections::HashMap;
use std::time::{Duration, Instant};

use super::cluster::{Cluster, POLL};
use super::task::{Task, Unit, UnitResult, decode, encode};
use super::unit_size::{Cost, UnitSizing};
use crate::engine::{Limits, Progress, relative_gap};
use crate::{Checkpoint, Dispatcher, Error, Result, Settings, Stop};

/// How long stopped units may take to come back. It leaves time to end within a second.
const GRACE: Duration = Duration::from_millis(600);
/// Dask has tried each lost unit on several workers, so these many in a row are no bad luck.
const MOST_LOSSES: u32 = 3;
/// A local cluster is up well within this, so a longer wait is worth a word.
const WORKER_WAIT: Duration = Duration::from_secs(30);
/// With fewer open nodes than this for each slot, some slots will soon have none.
const NODES_PER_SLOT: usize = 4;

pub(super) struct Coordinator<'a> {
    cluster: &'a mut dyn Cluster,
    pub(super) dispatcher: Dispatcher,
    shared_request: Vec<u8>,
    settings: &'a Settings,
    limits: Limits,
    out: HashMap<u64, Pending>,
    tickets: u64,
    nodes_before: u64,
    /// The units that were lost since one came back.
    losses: u32,
    pub(super) stop: Option<Stop>,
    /// When the units that were out were interrupted.
    stopped: Option<Instant>,
    has_given_up: bool,
    has_warned: bool,
    pub(super) sizing: UnitSizing,
    pub(super) notes: Vec<String>,
}

struct Pending {
    unit: Checkpoint,
    sent: Instant,
    budget: Duration,
    node_limit: Option<u64>,
    bytes: usize,
}

impl<'a> Coordinator<'a> {
    pub(super) fn new(
        cluster: &'a mut dyn Cluster,
        dispatcher: Dispatcher,
        shared_request: Vec<u8>,
        settings: &'a Settings,
        limits: Limits,
    ) -> Self {
        Self {
            cluster,
            nodes_before: dispatcher.nodes(),
            dispatcher,
            shared_request,
            settings,
            limits,
            out: HashMap::new(),
            tickets: 0,
            losses: 0,
            stop: None,
            stopped: None,
            has_given_up: false,
            has_warned: false,
            sizing: UnitSizing::default(),
            notes: Vec::new(),
        }
    }

    /// Sends out what units it can, and waits a moment for a result. False once the search is over.
    pub(super) fn step(&mut self) -> Result<bool> {
        self.stop = self.stop.or_else(|| self.reached());
        let is_ending = self.stop.is_some() || self.has_given_up;
        if self.dispatcher.is_finished() || is_ending && self.out.is_empty() {
            return Ok(false);
        }
        match self.stopped {
            Some(since) if since.elapsed() > GRACE => {
                let late = self.out.len();
                self.notes.push(format!(
                    "{late} of the units did not come back in time; their nodes are still open, \
                     and what they had found is left out"
                ));
                return Ok(false);
            }
            Some(_) => {}
            None if is_ending => {
                self.cluster.interrupt()?;
                self.stopped = Some(Instant::now());
            }
            None => self.dispatch()?,
        }
        if let Some((ticket, result)) = self.cluster.collect(POLL)? {
            self.receive(ticket, result)?;
        }
        Ok(true)
    }

    pub(super) fn progress(&self) -> Progress {
        Progress {
            seconds: self.limits.elapsed().as_secs_f64(),
            nodes: self.nodes(),
            open_nodes: self.dispatcher.open_nodes(),
            objective: self.dispatcher.objective(),
            bound: self.dispatcher.bound(),
        }
    }

    fn nodes(&self) -> u64 {
        self.dispatcher.nodes() - self.nodes_before
    }

    fn reached(&self) -> Option<Stop> {
        let Settings { node_limit, gap, .. } = *self.settings;
        let own = relative_gap(self.dispatcher.objective(), self.dispatcher.bound());
        let nodes = node_limit.is_some_and(|limit| self.nodes() >= limit).then_some(Stop::Nodes);
        // A gap of 0 is left to become a proof.
        let gap = own.is_some_and(|own| own > 0.0 && own <= gap).then_some(Stop::Gap);
        self.limits.reached().or(nodes).or(gap)
    }

    /// Gives each idle slot a unit, as far as there are nodes.
    fn dispatch(&mut self) -> Result<()> {
        let (slots, elapsed) = (self.cluster.slots()?, self.limits.elapsed());
        if slots == 0 && elapsed > WORKER_WAIT && !std::mem::replace(&mut self.has_warned, true) {
            log::warn!("the cluster has no worker; waiting for one");
        }
        while self.out.len() < slots {
            let promised: u64 = self.out.values().filter_map(|pending| pending.node_limit).sum();
            let left = |limit: u64| limit.saturating_sub(self.nodes().saturating_add(promised));
            let idle = (slots - self.out.len()) as u64;
            let node_limit = self.settings.node_limit.map(|limit| left(limit).div_ceil(idle));
            let Some(unit) = (node_limit != Some(0)).then(|| self.dispatcher.take(slots)).flatten()
            else {
                break;
            };
            let is_scarce = slots > 1 && self.dispatcher.open_nodes() < NODES_PER_SLOT * slots;
            let budget = self.sizing.budget(elapsed, is_scarce);
            let task = encode(&Task::Unit(Unit {
                checkpoint: unit.to_bytes()?,
                budget,
                time_limit: self.settings.time_limit.map(|limit| limit.saturating_sub(elapsed)),
                node_limit,
                threads: self.settings.threads.unwrap_or(1),
                // The heuristics of two units should not try the same things.
                seed: self.settings.seed.wrapping_add(self.tickets),
            }))?;
            self.tickets += 1;
            let pending =
                Pending { unit, sent: Instant::now(), budget, node_limit, bytes: task.len() };
            self.out.insert(self.tickets, pending);
            self.cluster.submit(self.tickets, &self.shared_request, &task)?;
            self.sizing.most_slots = self.sizing.most_slots.max(self.out.len());
        }
        Ok(())
    }

    fn receive(&mut self, ticket: u64, result: Result<Vec<u8>, String>) -> Result<()> {
        let Some(Pending { unit, sent, budget, bytes, .. }) = self.out.remove(&ticket) else {
            return Ok(());
        };
        // One worker's failure, such as a full disk, is no reason to drop what the others found.
        let read = |message: Vec<u8>| match decode::<UnitResult>(&message) {
            Ok(worked) => Ok((worked, message.len())),
            Err(cause) => Err(format!("a worker failed: {cause}")),
        };
        let (worked, returned) = match result.and_then(read) {
            Ok(read) => read,
            Err(cause) => {
                self.dispatcher.recall(&unit);
                (self.losses, self.sizing.lost) = (self.losses + 1, self.sizing.lost + 1);
                return if self.losses < MOST_LOSSES { Ok(()) } else { Err(Error::Cluster(cause)) };
            }
        };
        let result = Checkpoint::from_bytes(&worked.checkpoint)?;
        let (away, bytes) = (sent.elapsed(), bytes + returned);
        self.sizing.record(Cost { budget, away, work: worked.time, nodes: result.nodes(), bytes });
        self.dispatcher.hand_in(result)?;
        self.losses = 0;
        self.stop = self.stop.or(worked.is_out_of_memory.then_some(Stop::Memory));
        self.has_given_up |= worked.has_given_up;
        for note in worked.notes {
            if !self.notes.contains(&note) {
                self.notes.push(note);
            }
        }
        Ok(())
    }
}
