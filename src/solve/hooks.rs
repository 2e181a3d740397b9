//! What a caller may hand to one run, and be told by it.

use std::ops::ControlFlow;
use std::time::Duration;

use super::{Checkpoint, Start};
use crate::engine::{Event, Observer};
use crate::lp::Plugins;

/// Is given a solution, its value, and the name of the method that is running.
type OnIncumbent<'h, S> = Box<dyn FnMut(&S, f64, &'static str) + 'h>;
type OnCheckpoint<'h> = Box<dyn FnMut(&Checkpoint) + 'h>;

/// Callbacks and starting points for a problem's `solve_with`. `S` is the problem's solution.
///
/// Apart from the [plug-ins](Self::plugins), every callback runs on the thread that called `solve_with`, so none need be `Send`. To stop a
/// run from one of them, or from another thread, use [`Settings::cancel`](crate::Settings::cancel).
///
/// ```
/// use spanwright::{BoundedDiameter, Hooks, Network, Settings, Start};
///
/// let network = Network::new(4, [(0, 1, 1.0), (1, 2, 1.0), (2, 3, 1.0), (0, 2, 5.0), (1, 3, 2.0)])?;
/// let mut weights = Vec::new();
/// let hooks = Hooks::new()
///     .start(Start::tree([(2, 0), (2, 1), (2, 3)]))
///     .on_incumbent(|_tree, weight| weights.push(weight));
/// let report = BoundedDiameter::new(&network, 2).solve_with(&Settings::default(), hooks)?;
/// assert_eq!((weights, report.objective), (vec![7.0, 4.0], Some(4.0)));
/// # Ok::<(), spanwright::Error>(())
/// ```
#[must_use]
pub struct Hooks<'h, S> {
    pub(super) observer: Option<&'h mut dyn Observer>,
    pub(crate) on_incumbent: Option<OnIncumbent<'h, S>>,
    pub(crate) on_checkpoint: Option<OnCheckpoint<'h>>,
    pub(crate) interval: Duration,
    pub(super) budget: Duration,
    pub(crate) start: Option<Start>,
    pub(crate) resume: Option<Checkpoint>,
    pub(crate) plugins: Plugins,
    /// A bound that an earlier run has proven.
    pub(super) floor: f64,
}

impl<'h, S> Hooks<'h, S> {
    /// No hooks.
    pub fn new() -> Self {
        Self {
            observer: None,
            on_incumbent: None,
            on_checkpoint: None,
            interval: Duration::MAX,
            budget: Duration::MAX,
            start: None,
            resume: None,
            plugins: Plugins::new(),
            floor: f64::NEG_INFINITY,
        }
    }

    /// Searches with [plug-ins](crate::plugins) of the caller's own. A method that cannot call
    /// them is refused.
    pub fn plugins(self, plugins: Plugins) -> Self {
        Self { plugins, ..self }
    }

    /// Tells `observer` how the search goes.
    pub fn observer(self, observer: &'h mut dyn Observer) -> Self {
        Self { observer: Some(observer), ..self }
    }

    /// Calls `show` with better and better solutions and their values, each checked against the
    /// input. Solutions in quick succession may be passed over, but never the best.
    pub fn on_incumbent(self, mut show: impl FnMut(&S, f64) + 'h) -> Self {
        self.on_incumbent_of_method(move |solution, value, _| show(solution, value))
    }

    /// Like [`on_incumbent`](Self::on_incumbent), with the name of the method that is running.
    pub(crate) fn on_incumbent_of_method(
        self,
        show: impl FnMut(&S, f64, &'static str) + 'h,
    ) -> Self {
        Self { on_incumbent: Some(Box::new(show)), ..self }
    }

    /// Starts from a solution. The result is never worse, and one that does not solve the problem
    /// is an error.
    pub fn start(self, start: Start) -> Self {
        Self { start: Some(start), ..self }
    }

    /// Calls `keep` with a checkpoint about once in each `interval`, and at the end of the run.
    /// With [`Duration::MAX`] it is called at the end only.
    pub fn on_checkpoint(self, interval: Duration, keep: impl FnMut(&Checkpoint) + 'h) -> Self {
        Self { interval, on_checkpoint: Some(Box::new(keep)), ..self }
    }

    /// Goes on from a checkpoint. One of another network, problem or method is an error. The
    /// settings may differ, and their limits count from now.
    pub fn resume(self, checkpoint: Checkpoint) -> Self {
        Self { resume: Some(checkpoint), ..self }
    }

    /// Searches for this long, finishes the nodes in progress, and stops as at a time limit. It
    /// may overrun, but a run that is resumed again and again under a budget always gets ahead.
    pub fn budget(self, budget: Duration) -> Self {
        Self { budget, ..self }
    }

    /// All but the callback for incumbents, and so for any type of solution.
    pub(crate) fn without_incumbents<'s, T>(self) -> Hooks<'s, T>
    where
        'h: 's,
    {
        let Self {
            observer,
            on_incumbent: _,
            on_checkpoint,
            interval,
            budget,
            start,
            resume,
            plugins,
            floor,
        } = self;
        let observer = observer.map(|observer| observer as &mut dyn Observer);
        let on_checkpoint = on_checkpoint.map(|keep| keep as OnCheckpoint<'s>);
        Hooks {
            observer,
            on_incumbent: None,
            on_checkpoint,
            interval,
            budget,
            start,
            resume,
            plugins,
            floor,
        }
    }

    /// The same hooks, for a run that also borrows something shorter-lived.
    pub(super) fn shortened<'s>(mut self) -> Hooks<'s, S>
    where
        'h: 's,
    {
        let on_incumbent = self.on_incumbent.take().map(|show| show as OnIncumbent<'s, S>);
        Hooks { on_incumbent, ..self.without_incumbents() }
    }

    /// Takes the observer out, as one that may be absent.
    pub(crate) fn take_observer(&mut self) -> impl Observer + use<'h, S> {
        Optional(self.observer.take())
    }
}

impl<S> Default for Hooks<'_, S> {
    fn default() -> Self {
        Self::new()
    }
}

struct Optional<'h>(Option<&'h mut dyn Observer>);

impl Observer for Optional<'_> {
    fn observe(&mut self, event: &Event) -> ControlFlow<()> {
        self.0.as_mut().map_or(ControlFlow::Continue(()), |observer| observer.observe(event))
    }

    fn wants_nodes(&self) -> bool {
        self.0.as_ref().is_some_and(|observer| observer.wants_nodes())
    }
}
