//! What a caller is told while its request runs.

use crate::engine::Observer;
use crate::io::response::Response;
use crate::plugins::Plugins;
use crate::{Network, Result};

type Callback<'c, T> = Option<Box<dyn FnMut(T) + 'c>>;
type MakePlugins<'c> = Box<dyn FnOnce(&Network) -> Result<Plugins> + 'c>;

/// Callbacks for [`solve_with`](super::solve_with). All but the plug-ins run on the calling thread.
/// To stop the run,
/// use [`Settings::cancel`](crate::Settings::cancel).
#[derive(Default)]
#[must_use]
pub struct Callbacks<'c> {
    pub(super) observer: Option<&'c mut dyn Observer>,
    pub(super) on_incumbent: Callback<'c, Response>,
    on_note: Callback<'c, String>,
    pub(super) plugins: Option<MakePlugins<'c>>,
}

impl<'c> Callbacks<'c> {
    /// No callbacks.
    pub fn new() -> Self {
        Self::default()
    }

    /// Tells `observer` how the search goes.
    pub fn observer(self, observer: &'c mut dyn Observer) -> Self {
        Self { observer: Some(observer), ..self }
    }

    /// Calls `show` with better and better solutions. Those in quick succession may be passed
    /// over, but never the best.
    pub fn on_incumbent(self, show: impl FnMut(Response) + 'c) -> Self {
        Self { on_incumbent: Some(Box::new(show)), ..self }
    }

    /// Calls `show` before the search, with a line on what was resumed and one on what was read.
    pub fn on_note(self, show: impl FnMut(String) + 'c) -> Self {
        Self { on_note: Some(Box::new(show)), ..self }
    }

    /// Searches with [plug-ins](crate::plugins) of the caller's own.
    pub fn plugins(self, plugins: Plugins) -> Self {
        self.plugins_for(move |_| Ok(plugins))
    }

    /// Like [`plugins`](Self::plugins), for those that must know the network as it was read.
    pub fn plugins_for(self, make: impl FnOnce(&Network) -> Result<Plugins> + 'c) -> Self {
        Self { plugins: Some(Box::new(make)), ..self }
    }

    pub(super) fn note(&mut self, text: String) {
        if let Some(show) = &mut self.on_note {
            show(text);
        }
    }
}
