//! The search for solutions beside the bound, and the account of its work.

use super::ascent::Ascent;
use super::crossing::crossed;
use super::relaxed::Relaxed;
use super::swaps::descend;
use super::table::{State, Table};
use crate::Result;
use crate::engine::{Context, Role};
use crate::solve::ThreadPool;

/// A search that finds nothing may take this part of the work on the bound ...
const SHARE: f64 = 0.3;
/// ... which is halved after these many in a row, and so on: by then the incumbent is likely the best.
const PATIENCE: f64 = 40.0;

#[derive(Default)]
pub(super) struct Primal {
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

    /// From the sites that the prices have chosen most often.
    pub(super) fn guided(table: &Table, ascent: &Ascent, pool: &ThreadPool) -> Self {
        Self::new(table, table.best_by(&ascent.iterate.shares), ascent.shortlisted(), pool)
    }
}

impl Primal {
    /// Whether it is within its share, beside this much work on the bound.
    pub(super) fn is_due(&self, work: u64) -> bool {
        self.due <= work
    }

    /// Swaps from `start`, whose table comes from `whole` by decisions, and takes over what is
    /// better in the incumbent. Returns the free sites, if `whole` puts them below the incumbent.
    pub(super) fn search(
        &mut self,
        Start { table, mut sites }: Start,
        whole: &Table,
        pool: &ThreadPool,
        context: &mut Context<'_, Relaxed<'_>>,
    ) -> Result<Option<Vec<u32>>> {
        let mut promising = None;
        context.measure(Role::Heuristic, "swaps", |context| {
            let (_, mut work) = descend(&table, &mut sites, pool, &|| context.should_stop());
            let is_free = |site: &u32| whole.states[*site as usize] == State::Free;
            sites.extend(table.open.iter().copied().filter(is_free));
            let mut best = context.incumbent().map_or_else(Vec::new, |best| best.to_vec());
            best.retain(is_free);
            let (mut sites, incumbent) = (crossed(whole, &sites, &best), context.incumbent_value());
            work += 5 * whole.size() as u64;
            if whole.value(&sites) < context.cutoff() {
                work += descend(whole, &mut sites, pool, &|| context.should_stop()).1;
                context.problem().offer(whole, &sites, context);
                promising = Some(sites);
            }
            let has_improved = context.incumbent_value() < incumbent;
            if has_improved {
                self.failures = 0;
            } else {
                let share = SHARE / (1.0 + f64::from(self.failures) / PATIENCE);
                self.due += (work as f64 / share) as u64;
                self.failures += 1;
            }
            Ok(has_improved.into())
        })?;
        Ok(promising)
    }
}
