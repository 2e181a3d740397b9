//! Reading: from a request to its network, with a spec that is resolved to it.

use std::time::Duration;

use crossbeam::channel::{self, RecvTimeoutError};
use serde_json::{Map, Value, json};

use super::keywords::{PARALLEL_EDGES, reading_keywords};
use super::request::Request;
use super::spec::Spec;
use crate::engine::Limits;
use crate::io::{Input, places, side_data};
use crate::message::option;
use crate::solve::spec::InputFacts;
use crate::{Error, Network, Result, Start, Stop};

/// How often the limits are looked at while the reader works.
const POLL: Duration = Duration::from_millis(20);
/// What a program's main thread has.
const STACK_BYTES: usize = 8 << 20;

/// A request whose files have been read.
pub(crate) struct Prepared {
    pub(crate) spec: Spec,
    pub(crate) input: Input,
    /// The model in the network's ids, and the reading options that were given.
    pub(crate) parameters: Map<String, Value>,
    pub(super) start: Option<Start>,
}

impl Request {
    pub(crate) fn prepare(self) -> Result<Prepared> {
        let Self {
            mut spec,
            data,
            mut reading,
            shuffle,
            start,
            start_solution,
            tables,
            walk_cost,
            ..
        } = self;
        spec.0.state_needs(&mut reading);
        reading.for_location = spec.0.is_location();
        let keeps_parallel_edges = self.has_plugins && !reading.for_location;
        reading.keep_parallel_edges |= keeps_parallel_edges;
        let mut input = data.read(&reading)?;
        if !reading.for_location {
            input.network.check_undirected()?;
        }
        tables.hand_to(&mut input);
        let places = match reading.for_location {
            true => places::join(spec.0.side_data(), walk_cost, &mut input)?,
            false if walk_cost.is_some() => {
                let cause = format!("{} is for a location problem", option("walk_cost"));
                return Err(Error::option(cause));
            }
            false => None,
        };
        if let Some(seed) = shuffle {
            // Vertex numbers are about to change, and ids are not.
            for (_, data) in spec.0.side_data() {
                data.name_vertices(&input.network)?;
            }
            input.network = input.network.shuffled(seed);
        }
        let (demands, opening_costs) = (input.demands(), input.opening_costs());
        let facts = InputFacts {
            network: &input.network,
            facilities: input.facilities,
            demands: demands.as_deref(),
            opening_costs: opening_costs.as_deref(),
        };
        let note = spec.0.complete(&facts)?;
        for (name, data) in spec.0.side_data() {
            side_data::resolve(name, data, &mut input)?;
        }
        input.side_files.clear();
        if let Some(note) = note {
            input.note(note);
        }
        let start = match (start, start_solution) {
            (Some(path), _) => Some(Start::load(path, &input.network)?),
            (None, Some(solution)) => Some(start_from(&solution, &input.network)?),
            (None, None) => None,
        };
        let mut parameters = spec.0.parameters(Some(&input.network))?;
        parameters.extend(reading_keywords(&reading));
        parameters.extend(keeps_parallel_edges.then(|| (PARALLEL_EDGES.into(), json!(true))));
        parameters.extend(places.map(|places| ("places".into(), json!(places))));
        Ok(Prepared { spec, input, parameters, start })
    }

    /// Prepares on a thread of its own, which is given up when a limit is reached: a read from a
    /// pipe cannot be interrupted in any other way.
    pub(super) fn prepare_within(self, limits: &Limits) -> Result<Result<Prepared, Stop>> {
        let (sender, receiver) = channel::bounded(1);
        std::thread::Builder::new()
            .stack_size(STACK_BYTES)
            .spawn(move || sender.send(self.prepare()).is_ok())
            .map_err(|cause| Error::Internal(format!("cannot start a thread: {cause}")))?;
        loop {
            match receiver.recv_timeout(POLL) {
                Ok(result) => return result.map(Ok),
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(Error::Internal("the reader broke off".into()));
                }
                Err(RecvTimeoutError::Timeout) => {}
            }
            if let Some(reason) = limits.reached() {
                return Ok(Err(reason));
            }
        }
    }
}

fn start_from(solution: &Value, network: &Network) -> Result<Start> {
    Start::from_json(&solution.to_string(), network)
        .map_err(|cause| Error::Invalid(format!("the starting solution is not valid: {cause}")))
}
