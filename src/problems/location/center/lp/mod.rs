//! The vertex center under plug-ins: one branch-and-cut search over the sites, after Gaar and
//! Sinnl ("A scaleable projection-based branch-and-cut algorithm for the p-center problem", 2022).
//!
//! ```text
//! min z   subject to   Σ_j y_j ≤ p,   y binary,
//! ```
//!
//! and the [rows](cuts) that tie the radius `z` to the clients. The objective is the problem's own,
//! so a plug-in's bound and node order speak of radii.

mod cuts;
mod lists;
mod program;

use self::lists::Lists;
use self::program::Program;
use super::super::instance::Instance;
use super::super::placement::LocationRun;
use super::super::plugged::{conclude, settle, setup};
use super::super::service::Service;
use super::check::ExactCandidate;
use crate::engine::Role;
use crate::solve::{Facility, Interrupt};

pub(super) fn solve(instance: &Instance<'_>, run: &mut LocationRun<'_>) -> Result<(), Interrupt> {
    if run.is_proven() || run.should_stop() {
        return Ok(());
    }
    let candidate = |sites: &[usize]| {
        ExactCandidate(Service::new(instance, sites.iter().copied().map(Facility::Vertex)))
    };
    let sites = instance.free_sites();
    if sites.is_empty() {
        return settle(candidate(&[]), run);
    }
    let list = |run: &mut LocationRun<'_>| Lists::new(instance, &sites, run);
    let Some(lists) = run.measure((Role::Reduction, "near-sites"), list, |_| 0)? else {
        return Ok(());
    };
    let (program, plugins) =
        (Program::new(instance, sites, lists, run.bound()), run.plugins().clone());
    let setup = setup((&program, 0.0), instance, |site| site, run).stage();
    let outcome =
        run.search(setup, |best| candidate(best[0]), |program| Ok(program.toolkit(&plugins)))?;
    conclude(outcome.status, instance, run)
}
