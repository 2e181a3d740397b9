//! The program that Cargo builds has no Python in it, so for a cluster it hands over to the package.

use std::ffi::OsString;
use std::process::{Command, Stdio};

use crate::distributed::{Cluster, Host};
use crate::{Error, Result};

const VERSION: &str = env!("CARGO_PKG_VERSION");

/// The host that is only this program.
pub(super) struct Native;

impl Host for Native {
    fn program(&self) -> std::io::Result<Vec<OsString>> {
        Ok(vec![std::env::current_exe()?.into()])
    }

    fn connect(&self, _: Option<&str>, _: usize) -> Result<Box<dyn Cluster>> {
        Err(Error::Cluster("a cluster needs Spanwright's Python package".into()))
    }
}

impl Native {
    /// Runs the arguments, which lack the program's name, in the Python package of this release.
    pub(super) fn hand_over(arguments: &[OsString]) -> anyhow::Result<u8> {
        let named = std::env::var_os("SPANWRIGHT_PYTHON");
        let pythons =
            named.map_or_else(|| vec!["python3".into(), "python".into()], |one| vec![one]);
        let mut found = String::new();
        for python in pythons {
            // With -P, nothing in the working folder can pass for the package.
            let package = || {
                let mut command = Command::new(&python);
                command.args(["-P", "-m", "spanwright"]);
                command
            };
            let reply = package().arg("--version").stdin(Stdio::null()).output();
            let reply = reply.map(|reply| reply.stdout).unwrap_or_default();
            match String::from_utf8_lossy(&reply).trim().strip_prefix("spanwright ") {
                Some(VERSION) => return replace_process(package().args(arguments)),
                Some(other) => found = format!(" ({} has {other})", python.display()),
                None => {}
            }
        }
        Err(Error::Invalid(format!(
            "a cluster needs Spanwright's Python package, version {VERSION}{found}, and Dask; run \
             `pip install '.[dask]'` in Spanwright's source folder, or set SPANWRIGHT_PYTHON to a \
             Python that has them"
        ))
        .into())
    }
}

/// Signals then reach the search itself.
#[cfg(unix)]
fn replace_process(command: &mut Command) -> anyhow::Result<u8> {
    Err(std::os::unix::process::CommandExt::exec(command).into())
}

#[cfg(not(unix))]
fn replace_process(command: &mut Command) -> anyhow::Result<u8> {
    // The console sends Ctrl-C to the child too, which must be waited for.
    ctrlc::set_handler(|| {})?;
    Ok(command.status()?.code().map_or(super::print::FAILED, |code| code as u8))
}
