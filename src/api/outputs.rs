//! The files that a request writes, checked before anything is read.

use std::time::Duration;

use super::request::Request;
use crate::engine::Limits;
use crate::io::Input;
use crate::io::response::Response;
use crate::io::used_files::{UsedFiles, is_same_file};
use crate::io::write::Destination;
use crate::{Result, Settings};

/// How far writing is planned to pass the time limit. It lets a small network's layout finish.
const GRACE: Duration = Duration::from_millis(400);
/// What a file takes for each vertex: from 1 µs for a picture on given coordinates to 8 µs for
/// GeoJSON, as measured on 200,000 points.
const TIME_PER_VERTEX: Duration = Duration::from_micros(6);

/// The files for the result and the picture.
pub(super) struct Outputs(Vec<Destination>);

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
        data.chain(plot).collect::<Result<_>>().map(Self)
    }

    /// The part of the time that is `left` which the search may use. It leaves what writing will
    /// take beyond the grace, up to half.
    pub(super) fn time_to_search(&self, left: Duration, vertices: usize) -> Duration {
        left - writing_time(vertices * self.0.len()).saturating_sub(GRACE).min(left / 2)
    }

    /// Checks that each can show this network, and notes what will be amiss.
    pub(super) fn accept(&self, input: &mut Input) -> Result<()> {
        for file in &self.0 {
            file.accept(&input.network)?.into_iter().for_each(|note| input.note(note));
        }
        Ok(())
    }

    /// A failure in one file keeps the response from none of the others.
    pub(super) fn write(
        &self,
        mut response: Response,
        settings: &Settings,
        elapsed: Duration,
    ) -> Response {
        // These limits are for a picture's layout, after which the picture is yet to be written.
        let vertices = response.input().map_or(0, |input| input.network.vertex_count());
        let spent = elapsed + writing_time(vertices).min(GRACE);
        let time_limit =
            settings.time_limit.map(|all| all.saturating_add(GRACE).saturating_sub(spent));
        let memory_limit = settings.memory_limit;
        let limits = Limits::start(&Settings { time_limit, memory_limit, ..Settings::default() });
        for file in &self.0 {
            if response.input().is_none() && file.needs_input() {
                log::warn!("{} was not written: the run ended while reading", file.name);
            } else if let Err(error) = file.write(&response, &limits) {
                response.output_errors.push(error.to_string());
            }
        }
        response
    }
}

fn writing_time(vertices: usize) -> Duration {
    TIME_PER_VERTEX.saturating_mul(u32::try_from(vertices).unwrap_or(u32::MAX))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_large_outputs_shorten_the_search_and_by_at_most_half() {
        let folder = tempfile::tempdir().unwrap();
        let file = |name| Destination::data(&folder.path().join(name)).unwrap();
        let (two, left) = (Outputs(vec![file("r.csv"), file("r.gml")]), Duration::from_secs(10));
        assert_eq!(Outputs(Vec::new()).time_to_search(left, 1_000_000), left);
        assert_eq!(two.time_to_search(left, 30_000), left);
        assert_eq!(two.time_to_search(left, 200_000), Duration::from_secs(8));
        assert_eq!(two.time_to_search(left, 1_000_000), left / 2);
    }
}
