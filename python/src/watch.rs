//! Work on a thread of its own, while the calling thread serves Python.
//!
//! Only Python's main thread can act on signals, and the solver calls back only while it searches.
//! So the caller stays free: it looks for Ctrl-C in every phase, and runs the callbacks.

use std::sync::Mutex;
use std::sync::mpsc::{self, RecvTimeoutError, SyncSender};
use std::time::Duration;

use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::prelude::*;
use spanwright::api::Response;
use spanwright::{Cancel, Error};

use crate::answer::Answer;

/// Ctrl-C seems immediate at this pace, and other Python threads hardly lose the GIL.
const POLL: Duration = Duration::from_millis(25);
/// What the command line's main thread has.
const STACK_BYTES: usize = 8 << 20;

pub(crate) struct Watch<'py> {
    pub(crate) py: Python<'py>,
    /// The switch that stops the work.
    pub(crate) cancel: Cancel,
    pub(crate) on_incumbent: Option<Bound<'py, PyAny>>,
    pub(crate) is_cancelled: Option<Bound<'py, PyAny>>,
}

impl Watch<'_> {
    /// Gives `work` a way to show an incumbent. Ctrl-C cancels the work, whose result then comes
    /// with `true`. Any other exception cancels it too, and is raised when it has ended.
    pub(crate) fn run<T: Send>(
        self,
        work: impl FnOnce(&dyn Fn(Response)) -> T + Send,
    ) -> PyResult<(T, bool)> {
        self.look()?;
        let (send, receive) = mpsc::channel::<(Response, SyncSender<()>)>();
        let receive = Mutex::new(receive);
        std::thread::scope(|scope| {
            let worker = std::thread::Builder::new().stack_size(STACK_BYTES);
            let worker = worker.spawn_scoped(scope, move || {
                work(&|incumbent| {
                    let (seen, wait) = mpsc::sync_channel(0);
                    // The callback's wish to stop must be known before the work goes on.
                    let _ = send.send((incumbent, seen)).map(|()| wait.recv());
                })
            })?;
            let (mut raised, mut was_interrupted) = (None, false);
            loop {
                let next = || receive.lock().map(|receive| receive.recv_timeout(POLL)).ok();
                let step = match self.py.detach(next) {
                    None | Some(Err(RecvTimeoutError::Disconnected)) => break,
                    _ if raised.is_some() => Ok(()),
                    Some(Ok((incumbent, _seen))) => self.show(incumbent).and_then(|()| self.look()),
                    Some(Err(RecvTimeoutError::Timeout)) => self.look(),
                };
                if let Err(error) = step {
                    self.cancel.cancel();
                    match error.is_instance_of::<PyKeyboardInterrupt>(self.py) {
                        true => was_interrupted = true,
                        false => raised = Some(error),
                    }
                }
            }
            let broke_off = |_| crate::exception(Error::Internal("the solver broke off".into()));
            let result = self.py.detach(|| worker.join()).map_err(broke_off);
            raised.map_or(result, Err).map(|result| (result, was_interrupted))
        })
    }

    fn look(&self) -> PyResult<()> {
        self.py.check_signals()?;
        if let Some(is_cancelled) = &self.is_cancelled
            && is_cancelled.call0()?.is_truthy()?
        {
            self.cancel.cancel();
        }
        Ok(())
    }

    fn show(&self, incumbent: Response) -> PyResult<()> {
        if let Some(callback) = &self.on_incumbent
            && callback.call1((Answer(incumbent),))?.extract::<bool>().unwrap_or(false)
        {
            self.cancel.cancel();
        }
        Ok(())
    }
}
