//! The live line on a terminal, or a line every few seconds in a verbose log, which ends with a
//! table of the plug-ins.

use std::fmt::Write;
use std::ops::ControlFlow;

use indicatif::{ProgressBar, ProgressFinish};

use super::output::OutputOptions;
use crate::engine::{Event, Observer, Statistics};

/// A run shorter than this shows no line, which would only flicker.
const FIRST_DRAW_SECONDS: f64 = 0.1;
const LOG_INTERVAL_SECONDS: f64 = 5.0;

pub(super) struct ProgressLine {
    /// It draws nothing unless standard error is a terminal, and clears itself when dropped.
    bar: Option<ProgressBar>,
    next_log: f64,
}

impl ProgressLine {
    pub(super) fn new(options: &OutputOptions) -> Self {
        let bar = || ProgressBar::new_spinner().with_finish(ProgressFinish::AndClear);
        Self { bar: (!options.quiet && !options.verbose).then(bar), next_log: LOG_INTERVAL_SECONDS }
    }
}

impl Observer for ProgressLine {
    fn observe(&mut self, event: &Event) -> ControlFlow<()> {
        match (event, &self.bar) {
            (Event::Progress(progress), Some(bar)) if progress.seconds >= FIRST_DRAW_SECONDS => {
                bar.set_message(progress.to_string());
                bar.tick();
            }
            (Event::Progress(progress), None) if progress.seconds >= self.next_log => {
                log::info!("{progress}");
                self.next_log += LOG_INTERVAL_SECONDS;
            }
            _ => {}
        }
        ControlFlow::Continue(())
    }
}

/// Each plug-in's calls, time and effect.
pub(super) fn plugin_table(statistics: &Statistics) -> String {
    let mut table = format!(
        "{:<10} {:<16} {:>10} {:>9} {:>10}\n",
        "role", "plug-in", "calls", "seconds", "effect"
    );
    let mut records: Vec<_> = statistics.plugins.iter().collect();
    records.sort_by_key(|record| record.role.name());
    for record in records {
        let (role, name, calls) = (record.role, record.name, record.calls);
        let _ = writeln!(
            table,
            "{role:<10} {name:<16} {calls:>10} {:>9.3} {:>10}",
            record.seconds, record.effect
        );
    }
    table
}
