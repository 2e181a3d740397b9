//! The solver's warnings, passed on to Python's logger `spanwright`.

use log::{Level, LevelFilter, Log, Metadata, Record};
use pyo3::prelude::*;

struct Logger;

/// The command line has a logger of its own, so this waits for the first solve.
pub(crate) fn install() {
    if log::set_logger(&Logger).is_ok() {
        log::set_max_level(LevelFilter::Warn);
    }
}

impl Log for Logger {
    fn enabled(&self, metadata: &Metadata) -> bool {
        metadata.level() <= Level::Warn
    }

    fn log(&self, record: &Record) {
        Python::try_attach(|py| {
            let logger = py.import("logging")?.call_method1("getLogger", ("spanwright",))?;
            logger.call_method1("warning", ("%s", record.args().to_string())).map(drop)
        });
    }

    fn flush(&self) {}
}
