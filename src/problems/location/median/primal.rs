//! The primal heuristic of the Lagrangian method: swaps from the relaxation, then a crossover with
//! the incumbent. Its work is kept to a fraction of the work on the bound.

use super::crossover::crossover;
use super::dual::LagrangianDual;
use super::relaxed::MedianSearch;
use super::swaps::descend;
use super::table::{State, Table};
use crate::Result;
use crate::engine::{Context, Role};
use crate::solve::ThreadPool;

/// A search that finds nothing may take this part of the work on the bound ...
const WORK_FRACTION: f64 = 0.3;
/// ... which is halved after these many in a row, and so on: by then the incumbent is likely the
/// best.
const FAILURE_SCALE: f64 = 40.0;

#[derive(Default)]
pub(super) struct PrimalHeuristic {
    /// The work on the bound at which the next search is due.
    due: u64,
    failures: u32,
}

/// Where a search starts.
pub(super) struct Start {
    /// A table of few sites, on which swaps are quick.
    table: Table,
    sites: Vec<u32>,
}

impl Start {
    /// From `sites`, with swaps among those and some `others`.
    pub(super) fn new(table: &Table, sites: Vec<u32>, others: &[u32], pool: &ThreadPool) -> Self {
        Self { table: table.restricted(&[&sites, others].concat(), pool), sites }
    }

    /// From the sites that the multipliers have chosen most often.
    pub(super) fn guided(table: &Table, dual: &LagrangianDual, pool: &ThreadPool) -> Self {
        Self::new(table, table.rounded(&dual.iterate.site_values), dual.core(), pool)
    }
}

impl PrimalHeuristic {
    /// Whether it is within its fraction, beside this much work on the bound.
    pub(super) fn is_due(&self, work: u64) -> bool {
        self.due <= work
    }

    /// Swaps from `start`, whose table comes from `full_table` by decisions, and takes over what is
    /// better in the incumbent. Returns the free sites, if `full_table` puts them below the
    /// incumbent.
    pub(super) fn search(
        &mut self,
        Start { table, mut sites }: Start,
        full_table: &Table,
        pool: &ThreadPool,
        context: &mut Context<'_, MedianSearch<'_>>,
    ) -> Result<Option<Vec<u32>>> {
        let mut promising = None;
        context.measure(Role::Heuristic, "swaps", |context| {
            let (_, mut work) = descend(&table, &mut sites, pool, &|| context.should_stop());
            let is_free = |site: &u32| full_table.states[*site as usize] == State::Free;
            sites.extend(table.open.iter().copied().filter(is_free));
            let mut best = context.incumbent().map_or_else(Vec::new, |best| best.to_vec());
            best.retain(is_free);
            let (mut sites, incumbent) =
                (crossover(full_table, &sites, &best), context.incumbent_value());
            work += 5 * full_table.size() as u64;
            if full_table.value(&sites) < context.cutoff() {
                work += descend(full_table, &mut sites, pool, &|| context.should_stop()).1;
                context.problem().offer(full_table, &sites, context);
                promising = Some(sites);
            }
            let has_improved = context.incumbent_value() < incumbent;
            if has_improved {
                self.failures = 0;
            } else {
                let fraction = WORK_FRACTION / (1.0 + f64::from(self.failures) / FAILURE_SCALE);
                self.due += (work as f64 / fraction) as u64;
                self.failures += 1;
            }
            Ok(has_improved.into())
        })?;
        Ok(promising)
    }
}
