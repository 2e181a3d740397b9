//! The files that a request writes, checked before anything is read.

use std::time::Duration;

use super::request::Request;
use crate::engine::Limits;
use crate::io::Input;
use crate::io::response::Response;
use crate::io::used_files::{UsedFiles, is_same_file};
use crate::io::write::Destination;
use crate::{Result, Settings};

/// A picture's layout may pass the time limit by this much, in which that of 20,000 vertices ends.
const LAYOUT_GRACE: Duration = Duration::from_millis(400);

/// The files for the result and the picture.
pub(super) struct Outputs {
    files: Vec<Destination>,
    limits: Limits,
}

impl Request {
    /// Adds the files that the request reads to `files`.
    pub(crate) fn record_inputs(&mut self, files: &mut UsedFiles) {
        if let Some(path) = self.data.path() {
            files.network(path);
        }
        let checkpoint = self.checkpoint.clone();
        for (name, path) in self.side_files() {
            // A checkpoint may follow the one that the run goes on from.
            if name != "resume" || !checkpoint.as_ref().is_some_and(|own| is_same_file(own, path)) {
                files.input(path, name);
            }
        }
    }

    /// Refuses an output that is an input or another output. It returns what must outlast the run
    /// too: all but the result that it starts from, which a caller may save the new one over.
    pub(super) fn check_files(&mut self) -> Result<UsedFiles> {
        let mut all = UsedFiles::default();
        self.record_inputs(&mut all);
        self.written_files().into_iter().try_for_each(|(name, path)| all.output(path, name))?;

        let (mut lasting, start) = (UsedFiles::default(), self.start.take());
        self.record_inputs(&mut lasting);
        self.start = start;
        if let Some(path) = &self.checkpoint {
            lasting.input(path, "checkpoint");
        }
        Ok(lasting)
    }
}

impl Outputs {
    pub(super) fn open(request: &Request) -> Result<Self> {
        let data = request.outputs.iter().map(|path| Destination::data(path));
        let plot = request.plot.iter().map(|path| Destination::picture(path));
        let Settings { time_limit, memory_limit, .. } = request.settings;
        let time_limit = time_limit.map(|limit| limit.saturating_add(LAYOUT_GRACE));
        let limits = Limits::start(&Settings { time_limit, memory_limit, ..Settings::default() });
        Ok(Self { files: data.chain(plot).collect::<Result<_>>()?, limits })
    }

    /// Checks that each can show this network, and notes what will be amiss.
    pub(super) fn accept(&self, input: &mut Input) -> Result<()> {
        for file in &self.files {
            file.accept(&input.network)?.into_iter().for_each(|note| input.note(note));
        }
        Ok(())
    }

    /// A failure in one file keeps the response from none of the others.
    pub(super) fn write(&self, mut response: Response) -> Response {
        for file in &self.files {
            if response.input().is_none() && file.needs_input() {
                log::warn!("{} was not written: the run ended while reading", file.name);
            } else if let Err(error) = file.write(&response, &self.limits) {
                response.output_errors.push(error.to_string());
            }
        }
        response
    }
}
