//! Solutions from the sites' values: a rounding, and then swaps.

use super::super::relaxed::MedianSearch;
use super::interchange::Interchange;
use super::master::Master;
use super::stock::{GOLDEN_SECTION, ranking};
use crate::engine::Context;

/// A search that improves the incumbent may take this part of the work on the bound ...
const FRACTION_AFTER_SUCCESS: f64 = 1.0;
/// ... and one that does not, this part.
const FRACTION_AFTER_FAILURE: f64 = 0.3;
/// Single precision may overrate a solution by this factor.
const OVERRATING: f64 = 1.0 + 1e-7;

/// Where a search starts. They take turns.
#[derive(Clone, Copy)]
enum Start {
    Incumbent,
    LargestValues,
    /// Systematic sampling along the order, which spreads the facilities as the values are spread.
    Sample,
}

const STARTS: [Start; 3] = [Start::Incumbent, Start::LargestValues, Start::Sample];

#[derive(Default)]
pub(super) struct Rounding {
    /// The work on the bound at which the next search is due.
    pub(super) due: u64,
    turn: usize,
}

impl Rounding {
    /// Searches once on each thread. Returns whether that has improved the incumbent.
    pub(super) fn search(
        &mut self,
        master: &Master<'_>,
        context: &mut Context<'_, MedianSearch<'_>>,
    ) -> bool {
        let (Master { stock, pool, limits, .. }, before) = (master, context.incumbent_value());
        let incumbent = context.incumbent().unwrap_or_default();
        let turns = self.turn..self.turn + pool.size_for(8 * stock.size());
        self.turn = turns.end;
        let results = pool.map(turns, |turn| {
            let mut search =
                Interchange::new(&stock.columns, &stock.caps, start(master, &incumbent, turn));
            search.descend(|| limits.reached().is_some());
            let sites = search.chosen.iter().map(|&index| stock.columns[index].site);
            (search.value * master.unit, sites.collect::<Vec<_>>(), search.work)
        });
        let work: u64 = results.iter().map(|&(.., work)| work).sum();
        let best = results.into_iter().min_by(|a, b| a.0.total_cmp(&b.0));
        if let Some((_, mut sites, _)) = best.filter(|best| best.0 < OVERRATING * before) {
            sites.sort_unstable();
            sites.dedup();
            if *incumbent != sites {
                context.problem().offer_sites(sites, context);
            }
        }
        let has_improved = context.incumbent_value() < before;
        let fraction = if has_improved { FRACTION_AFTER_SUCCESS } else { FRACTION_AFTER_FAILURE };
        self.due = master.work + (work as f64 / fraction) as u64;
        has_improved
    }
}

/// The columns from which the search of this turn starts.
fn start(master: &Master<'_>, incumbent: &[u32], turn: usize) -> Vec<usize> {
    let (stock, start) = (&master.stock, STARTS[turn % STARTS.len()]);
    let values: Vec<(u32, f64)> = match start {
        Start::Incumbent => incumbent.iter().map(|&site| (site, 1.0)).collect(),
        Start::LargestValues | Start::Sample => master.ascent.support().collect(),
    };
    let mut scores = vec![0.0; stock.columns.len()];
    for (site, value) in values {
        stock.index_of(site).into_iter().for_each(|index| scores[index] = value);
    }
    if let Start::Sample = start {
        let mut sum = (turn as f64 * GOLDEN_SECTION).fract();
        for score in &mut scores {
            let before = sum.floor();
            sum += *score;
            *score += sum.floor() - before;
        }
    }
    ranking(&scores, master.instance.budget)
}
