//! The options that say what to read, and reading within the limits.

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use crossbeam::channel::{self, RecvTimeoutError};

use crate::engine::Limits;
use crate::io::{self, Distance, Format, Input, ReadOptions};
use crate::{Error, Result, Stop};

#[derive(Args, Clone)]
pub(super) struct InputOptions {
    /// The network, or - for standard input
    file: PathBuf,
    /// The file's format [default: told from its content]
    #[arg(long, value_name = "NAME", help_heading = "Input")]
    format: Option<Format>,
    /// The column or attribute that holds the weights
    #[arg(long, value_name = "NAME", help_heading = "Input")]
    weight: Option<String>,
    /// Weigh edges by euclidean, rounded, floor, great-circle or hops
    #[arg(long, value_name = "KIND", help_heading = "Input")]
    distance: Option<Distance>,
    /// Which point set of an OR-Library file to read, from 1
    #[arg(long, value_name = "K", help_heading = "Input")]
    instance: Option<usize>,
    /// Keep only the component with the most vertices
    #[arg(long, help_heading = "Input")]
    largest_component: bool,
    /// Put each vertex without coordinates at the mean of its neighbours
    #[arg(long, help_heading = "Input")]
    fill_coordinates: bool,
}

impl InputOptions {
    /// Reads the file. `base` says what the problem needs of it.
    pub(super) fn read(self, base: ReadOptions) -> Result<Input> {
        let Self { file, format, weight, distance, instance, largest_component, fill_coordinates } =
            self;
        io::read_with(
            file,
            &ReadOptions {
                format,
                weight,
                distance,
                instance,
                largest_component,
                fill_coordinates,
                ..base
            },
        )
    }
}

/// Runs `read` on a thread of its own, and gives up on it when a limit is reached: a read from a
/// pipe cannot be interrupted in any other way.
pub(super) fn within<T: Send + 'static>(
    limits: &Limits,
    read: impl FnOnce() -> Result<T> + Send + 'static,
) -> Result<Result<T, Stop>> {
    let (sender, receiver) = channel::bounded(1);
    std::thread::Builder::new()
        .stack_size(8 << 20)
        .spawn(move || sender.send(read()).is_ok())
        .map_err(|cause| Error::Internal(format!("cannot start a thread: {cause}")))?;
    loop {
        match receiver.recv_timeout(Duration::from_millis(20)) {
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
