//! The choice of a method, from the numbers of clients and facilities.
//!
//! Both methods search the kernel that the Lagrangian root leaves. Its reductions drop only what no
//! solution better than the incumbent can use, and assume that each client goes to its nearest
//! facility, so that there are no capacities, and that any `p` sites may be open together. No
//! step assumes the triangle inequality, or that a client is a site.
//!
//! Without opening costs another facility never hurts. These steps rest on that, and change with
//! opening costs:
//!
//! | Step | Without opening costs | With them |
//! |---|---|---|
//! | A node is decided | Also if the budget covers all free sites | Only if none can open |
//! | The Lagrangian chooses | The `p` most profitable sites | At most `p`, each of positive profit |
//! | Fixing exchanges a site | For another | For another, or for none |
//! | The cardinality row | Is an equation | Is an inequality, so `μ ≥ 0` |
//! | Local search | Swaps | Also adds and drops |
//! | The objective's step | Length step times demand step | Also divides each opening cost |
//!
//! The lists' fallbacks, the kernel's cuts of the lists, branching on a ball and the Benders cuts
//! concern only what a client pays, and hold in both cases. They and the first bound, what the
//! fixed facilities pay, assume that no opening cost is negative.
//!
//! Odd-set cuts hold for every assignment. The search of a node by its components assumes that only
//! their number ties the facilities. Both take the cardinality row as an inequality.
//!
//! Under plug-ins that need an LP there is no such root, and the Benders LP has every site.

use super::super::plugged::method_without_lp;
use super::kernel::Kernel;
use super::{Median, MedianMethod};
use crate::Result;
use crate::graph::Role;
use crate::lp::Plugins;

/// With at most these many clients a facility, the LP's rows are short and it is nearly whole.
const FEW_CLIENTS_EACH: usize = 8;
/// With more clients than this, the Lagrangian bound with cuts is as quick or quicker even so.
const FEW_CLIENTS: usize = 64;
/// From these many facilities on, the gap is a sum of local ones, and cuts pay for their cost ...
const SOME_FACILITIES: usize = 16;
/// ... unless it is wider than this, relatively: the tree is then large, and needs quick nodes.
const WIDE_GAP: f64 = 0.03;
/// With these many, no tree would close a wide gap, and the cuts come with the better heuristic.
const MANY_FACILITIES: usize = 64;

#[derive(Clone, Copy)]
pub(crate) enum Plan {
    LagrangianBounder,
    Benders,
    /// The Benders LP with no reduction, which calls the plug-ins.
    Plugged,
}

impl Plan {
    pub(super) fn new(problem: &Median<'_>, plugins: &Plugins) -> Result<Self> {
        let model = &problem.model.facilities;
        model.validate(problem.network)?;
        if plugins.needs_lp() {
            return Self::plugged(problem.options.method);
        }
        let vertices = problem.network.members(Role::Client).range().len();
        let demands = model.demands.as_ref();
        let clients = demands.map_or(vertices, |all| all.iter().filter(|&&own| own > 0.0).count());
        let budget = (model.p() - model.fixed.len()).min(vertices);
        Ok(match problem.options.method {
            Some(MedianMethod::Benders) => Self::Benders,
            // With opening costs, the number of facilities is not known yet.
            None if model.opening_costs.is_none()
                && clients <= FEW_CLIENTS.min(FEW_CLIENTS_EACH * budget) =>
            {
                Self::Benders
            }
            Some(MedianMethod::Lagrangian) | None => Self::LagrangianBounder,
        })
    }

    pub(in super::super) fn plugged(method: Option<MedianMethod>) -> Result<Self> {
        match method {
            Some(method @ MedianMethod::Lagrangian) => Err(method_without_lp(method.name())),
            Some(MedianMethod::Benders) | None => Ok(Self::Plugged),
        }
    }

    pub(in super::super) fn name(self) -> &'static str {
        match self {
            Self::LagrangianBounder => MedianMethod::Lagrangian.name(),
            Self::Benders | Self::Plugged => MedianMethod::Benders.name(),
        }
    }
}

/// Whether the Lagrangian search of a kernel is to have cuts. Its nodes mean the same either way.
pub(super) fn wants_cuts(kernel: &Kernel, objective: f64, bound: f64) -> bool {
    let table = &kernel.table;
    let facilities = table.open.len() + table.facility_count(&kernel.iterate.site_values);
    facilities >= MANY_FACILITIES
        || (facilities >= SOME_FACILITIES && objective - bound <= WIDE_GAP * objective)
}
