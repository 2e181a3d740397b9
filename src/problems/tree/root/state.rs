//! What the root holds, and how it can end.

use super::super::contraction::Contraction;
use super::super::edge::IndexedEdge;
use super::super::host::{Host, RunHost};
use super::super::kernel::Kernel;
use super::super::lagrangian::{Ascent, Multipliers, Relaxation};
use super::super::local::typical_difference;
use super::super::scan::poll;
use crate::solve::Interrupt;

/// The first target lies a typical difference of weights above the bound for these many vertices.
const VERTICES_PER_UNIT_OF_REACH: f64 = 50.0;

pub(in super::super) struct Root {
    pub(in super::super) kernel: Kernel,
    /// Whether the kernel holds every tree that is lighter than the incumbent.
    pub(in super::super) is_exact: bool,
    pub(in super::super) multipliers: Multipliers,
    pub(super) ascent: Ascent,
    /// How many rounds have passed the weight of every tree of the candidates.
    pub(super) escapes: usize,
    /// A typical difference of weights.
    pub(super) unit: f64,
}

/// Why a stage ends before its work is done.
pub(in super::super) enum End {
    /// No tree is lighter than the incumbent, or there is none.
    Exhausted,
    Interrupted(Interrupt),
}

impl<T: Into<Interrupt>> From<T> for End {
    fn from(cause: T) -> Self {
        Self::Interrupted(cause.into())
    }
}

impl Root {
    /// For an exact kernel.
    pub(in super::super) fn new(kernel: Kernel) -> Self {
        let (multipliers, unit) = (Multipliers::zero(&kernel), typical_difference(&kernel));
        let reach = unit * (1.0 + kernel.vertex_count() as f64 / VERTICES_PER_UNIT_OF_REACH);
        Self {
            kernel,
            is_exact: true,
            multipliers,
            ascent: Ascent::new(reach, unit),
            escapes: 0,
            unit,
        }
    }

    pub(in super::super) fn relaxation(&self) -> Result<Relaxation<'_>, End> {
        relax(&self.kernel, &self.multipliers)
    }

    pub(super) fn replace_kernel(&mut self, kernel: Kernel) {
        self.multipliers = self.multipliers.carried(&self.kernel, &kernel);
        self.kernel = kernel;
    }

    /// Only for a kernel that is not exact, and so has nothing fixed by a bound.
    pub(super) fn add_edges(&mut self, mut edges: Vec<IndexedEdge>, host: &RunHost<'_, '_>) {
        edges.extend(&self.kernel.edges);
        self.replace_kernel(Kernel::new(host.instance.network, host.instance.rules, edges));
    }
}

pub(super) fn relax<'k>(
    kernel: &'k Kernel,
    multipliers: &Multipliers,
) -> Result<Relaxation<'k>, End> {
    let contraction = Contraction::new(kernel, &mut kernel.domain.clone());
    Ok(Relaxation::new(kernel, contraction.ok_or(End::Exhausted)?, multipliers))
}

/// Fails if the run is proven or stopped.
pub(super) fn check(host: &mut RunHost<'_, '_>) -> Result<(), End> {
    host.failure.take().map_or(Ok(()), Err)?;
    if host.run.bound() >= host.cutoff() && !host.run.is_share() {
        return Err(End::Exhausted);
    }
    Ok(poll(host.run)?)
}
