//! Work on a thread of its own, while the calling thread serves Python.
//!
//! Only Python's main thread can act on signals, and the solver calls back only while it searches.
//! So the caller stays free: it looks for Ctrl-C in every phase, and runs the callbacks. Those of
//! the workers run there too, one at a time, so that they need no locks and a debugger sees them.

use std::ops::ControlFlow;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::prelude::*;
use spanwright::engine::{self, Event, Observer};
use spanwright::{Cancel, Error};

use crate::progress::Progress;

/// Ctrl-C seems immediate at this pace, and other Python threads hardly lose the GIL.
const POLL: Duration = Duration::from_millis(25);
/// What the command line's main thread has.
const STACK_BYTES: usize = 8 << 20;

/// A `spanwright._watch.Watch`.
#[derive(Default, FromPyObject)]
pub(crate) struct Watch<'py> {
    pub(crate) on_incumbent: Option<Bound<'py, PyAny>>,
    pub(crate) on_progress: Option<Bound<'py, PyAny>>,
    pub(crate) is_cancelled: Option<Bound<'py, PyAny>>,
}

/// The way from the solver's threads to the calling thread.
#[derive(Clone)]
pub(crate) struct Caller {
    tasks: Sender<Task>,
    /// The progress that Python has yet to see. Reporting it never waits for a slow callback.
    progress: Arc<Mutex<Option<engine::Progress>>>,
    wants_incumbents: bool,
}

type InPython<T> = Box<dyn FnOnce(Python<'_>) -> PyResult<T> + Send>;

enum Task {
    /// Makes an incumbent to show. The work waits until the sender is dropped.
    Show(InPython<Py<PyAny>>, Sender<()>),
    /// Calls a plug-in, and sends the reply itself.
    Call(InPython<()>),
}

/// What a plug-in is about to return.
pub(crate) struct Pending<T>(Receiver<T>);

impl<T> Pending<T> {
    /// The error only ends the work: the caller is given the exception in its place.
    pub(crate) fn wait(self) -> spanwright::Result<T> {
        self.0.recv().map_err(|_| Error::Plugin("a callback has raised an exception".into()))
    }
}

impl Caller {
    pub(crate) fn wants_incumbents(&self) -> bool {
        self.wants_incumbents
    }

    /// Waits for the callback, whose wish to stop must be known before the work goes on.
    pub(crate) fn show(&self, incumbent: impl for<'py> IntoPyObject<'py> + Send + 'static) {
        let (seen, wait) = mpsc::channel();
        let task = Task::Show(Box::new(|py| incumbent.into_py_any(py)), seen);
        let _ = self.tasks.send(task).map(|()| wait.recv());
    }

    /// Has the calling thread run `call`. Any exception from it stops the work, and is raised.
    pub(crate) fn call<T, F>(&self, call: F) -> Pending<T>
    where
        T: Send + 'static,
        F: FnOnce(Python<'_>) -> PyResult<T> + Send + 'static,
    {
        let (reply, pending) = mpsc::channel();
        let task = Task::Call(Box::new(move |py| call(py).map(|own| _ = reply.send(own))));
        let _ = self.tasks.send(task);
        Pending(pending)
    }

    pub(crate) fn observer(&self) -> impl Observer + use<> {
        let latest = self.progress.clone();
        move |event: &Event| {
            if let (Event::Progress(progress), Ok(mut latest)) = (event, latest.lock()) {
                *latest = Some(*progress);
            }
            ControlFlow::Continue(())
        }
    }
}

/// The calling thread's state while the work runs.
struct Server<'w, 'py> {
    py: Python<'py>,
    watch: &'w Watch<'py>,
    cancel: &'w Cancel,
    progress: Arc<Mutex<Option<engine::Progress>>>,
    raised: Option<PyErr>,
    was_interrupted: bool,
}

impl<'py> Watch<'py> {
    /// Ctrl-C cancels the work, whose result then comes with `true`. Any other exception cancels
    /// it too, and is raised when it has ended.
    pub(crate) fn run<T: Send>(
        &self,
        py: Python<'py>,
        cancel: &Cancel,
        work: impl FnOnce(&Caller) -> T + Send,
    ) -> PyResult<(T, bool)> {
        let (tasks, receiver) = mpsc::channel();
        let wants_incumbents = self.on_incumbent.is_some();
        let caller = Caller { tasks, progress: Arc::default(), wants_incumbents };
        let progress = caller.progress.clone();
        let mut server =
            Server { py, watch: self, cancel, progress, raised: None, was_interrupted: false };
        server.look()?;
        std::thread::scope(|scope| {
            let worker = std::thread::Builder::new().stack_size(STACK_BYTES);
            let worker = worker.spawn_scoped(scope, move || work(&caller))?;
            server.serve(receiver);
            let broke_off = |_| crate::exception(Error::Internal("the solver broke off".into()));
            let result = py.detach(|| worker.join()).map_err(broke_off);
            server.raised.map_or(result, Err).map(|result| (result, server.was_interrupted))
        })
    }
}

impl Server<'_, '_> {
    /// Returns when the work has dropped its last [`Caller`].
    fn serve(&mut self, mut tasks: Receiver<Task>) {
        let mut is_running = true;
        while is_running {
            let waiting = &mut tasks;
            let next = self.py.detach(move || waiting.recv_timeout(POLL));
            is_running = !matches!(next, Err(RecvTimeoutError::Disconnected));
            if self.raised.is_some() {
                continue;
            }
            match next {
                Ok(Task::Show(incumbent, _seen)) => {
                    let shown = incumbent(self.py)
                        .and_then(|incumbent| self.tell(&self.watch.on_incumbent, incumbent));
                    self.stop_on(shown.and_then(|()| self.look()));
                }
                Ok(Task::Call(call)) => match call(self.py) {
                    Ok(()) => self.stop_on(self.look()),
                    Err(error) => {
                        self.cancel.cancel();
                        self.raised = Some(error);
                    }
                },
                Err(_) => self.stop_on(self.look()),
            }
        }
    }

    fn stop_on(&mut self, step: PyResult<()>) {
        let Err(error) = step else { return };
        self.cancel.cancel();
        match error.is_instance_of::<PyKeyboardInterrupt>(self.py) {
            true => self.was_interrupted = true,
            false => self.raised = Some(error),
        }
    }

    fn look(&self) -> PyResult<()> {
        self.py.check_signals()?;
        if let Some(is_cancelled) = &self.watch.is_cancelled
            && is_cancelled.call0()?.is_truthy()?
        {
            self.cancel.cancel();
        }
        let latest = self.progress.lock().ok().and_then(|mut latest| latest.take());
        match latest {
            Some(own) => self.tell(&self.watch.on_progress, Progress(own).into_py_any(self.py)?),
            None => Ok(()),
        }
    }

    /// Calls a callback that returns `True` to stop the work.
    fn tell(&self, callback: &Option<Bound<'_, PyAny>>, news: Py<PyAny>) -> PyResult<()> {
        if let Some(callback) = callback
            && callback.call1((news,))?.extract::<bool>().unwrap_or(false)
        {
            self.cancel.cancel();
        }
        Ok(())
    }
}
