//! Signals that stop a search and keep its result.

use std::time::{Duration, Instant};

use crate::Cancel;

/// What a shell reports for a program ended by Ctrl-C.
const INTERRUPTED: i32 = 130;
/// Wrappers such as `timeout` deliver one signal twice, within this time.
const ECHO: Duration = Duration::from_millis(200);

/// Sets Ctrl-C, SIGTERM and SIGHUP to cancel the run. A second one ends the process.
pub(super) fn cancel_on_signal(cancel: &Cancel) {
    let cancel = cancel.clone();
    let mut first = None;
    let on_signal = move || {
        if first.get_or_insert_with(Instant::now).elapsed() > ECHO {
            std::process::exit(INTERRUPTED);
        }
        cancel.cancel();
    };
    if let Err(cause) = keeping_nohup(|| ctrlc::set_handler(on_signal)) {
        log::warn!("Ctrl-C will not keep the best solution: {cause}");
    }
}

/// Installs handlers, and leaves SIGHUP ignored if it was, as it is under `nohup`.
#[cfg(unix)]
#[expect(unsafe_code, reason = "no safe call tells what a signal is set to")]
fn keeping_nohup<T>(install: impl FnOnce() -> T) -> T {
    // SAFETY: ignoring a signal runs no code of ours, and nothing else here sets SIGHUP.
    let ignore = || unsafe { libc::signal(libc::SIGHUP, libc::SIG_IGN) };
    let was_ignored = ignore() == libc::SIG_IGN;
    let installed = install();
    if was_ignored {
        ignore();
    }
    installed
}

#[cfg(not(unix))]
fn keeping_nohup<T>(install: impl FnOnce() -> T) -> T {
    install()
}
