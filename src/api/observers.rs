//! Several observers as one.

use std::cell::Cell;
use std::ops::ControlFlow;

use crate::engine::{Event, Observer, Progress};

/// Passes each event on to those that want it, and keeps the latest progress.
pub(super) struct Observers<'o> {
    pub(super) all: Vec<&'o mut dyn Observer>,
    pub(super) latest: &'o Cell<Option<Progress>>,
}

impl Observer for Observers<'_> {
    fn observe(&mut self, event: &Event) -> ControlFlow<()> {
        if let Event::Progress(progress) = event {
            self.latest.set(Some(*progress));
        }
        let is_node = matches!(event, Event::Node { .. });
        let mut interested = self.all.iter_mut().filter(|own| !is_node || own.wants_nodes());
        interested.try_for_each(|observer| observer.observe(event))
    }

    fn wants_nodes(&self) -> bool {
        self.all.iter().any(|observer| observer.wants_nodes())
    }
}
