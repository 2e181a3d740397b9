//! The choice of a method, from the numbers of clients and facilities.
//!
//! Both methods search the kernel that the Lagrangian root leaves. Its reductions drop only what no
//! solution better than the incumbent can use, and assume that each client goes to its nearest
//! facility, so that there are no capacities, and that any `p` sites may be open together.

use super::{Median, MedianMethod};
use crate::Result;

/// With at most these many clients a facility, the LP's rows are short and it is nearly whole.
const FEW_CLIENTS_EACH: usize = 8;

#[derive(Clone, Copy)]
pub(crate) enum Plan {
    LagrangianBounder,
    Benders,
}

impl Plan {
    pub(super) fn new(problem: &Median<'_>) -> Result<Self> {
        let model = &problem.model.facilities;
        model.validate(problem.network)?;
        let vertices = problem.network.vertex_count();
        let demands = model.demands.as_ref();
        let clients = demands.map_or(vertices, |all| all.iter().filter(|&&own| own > 0.0).count());
        let budget = (model.p() - model.fixed.len()).min(vertices);
        Ok(match problem.options.method {
            Some(MedianMethod::Benders) => Self::Benders,
            None if clients <= FEW_CLIENTS_EACH * budget => Self::Benders,
            Some(MedianMethod::Lagrangian) | None => Self::LagrangianBounder,
        })
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::LagrangianBounder => MedianMethod::Lagrangian.name(),
            Self::Benders => MedianMethod::Benders.name(),
        }
    }
}
