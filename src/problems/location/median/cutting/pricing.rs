//! The Lagrangian bound with cuts, which holds for any multipliers, and reduced-cost fixing.
//!
//! Let `s_ij` be the sum of the multipliers of the cuts that hold an entry, and `t_j` that over the
//! pairs at a site. A site's profit, its reduced cost and the bound are
//!
//! ```text
//! π_j = Σ_i max(0, λ_i - c_ij - s_ij),   r_j = f_j - t_j - π_j,
//! L = Σ_i λ_i - Σ_C w_C ⌊|C| / 2⌋ + the sum of the p least r_j, as far as they are negative.
//! ```

use super::super::table::State;
use super::block::positive;
use super::model::Model;
use super::warm_start::Iterate;
use crate::solve::{ThreadPool, summed};
use crate::tolerance::rounding_error;

#[derive(Clone, Default)]
pub(super) struct Pricing {
    pub(super) bound: f64,
    /// `π`, `t` and `r`, for each site. The last is lowered by its rounding error.
    pub(super) profits: Vec<f64>,
    pub(super) refunds: Vec<f64>,
    pub(super) reduced_costs: Vec<f64>,
    /// `s`, for each entry.
    pub(super) surcharges: Vec<f64>,
    /// For each client, how many of its entries cost less than its multiplier.
    pub(super) reaches: Vec<u32>,
    /// The sum of the reaches.
    pub(super) size: usize,
    /// The entries that have a surcharge.
    charged: Vec<u32>,
    /// The bound without the sites' part, lowered by its rounding error.
    offset: f64,
    /// The highest reduced cost that the bound counts, or 0 if the budget is not used up.
    worst_chosen: f64,
    /// The least that it does not count, if that is negative.
    best_other: f64,
}

impl Pricing {
    /// Evaluates `L`, after it has lowered each multiplier to its client's fallback.
    pub(super) fn update(&mut self, model: &Model, iterate: &mut Iterate, pool: &ThreadPool) {
        let charge = self.charge_cuts(model, iterate);
        self.sum_profits(model, &mut iterate.multipliers, pool);
        // No sum has more terms than this, and each term adds at most one rounding error.
        let pairs: usize = iterate.cuts.iter().map(|cut| cut.clients.len()).sum();
        let error = rounding_error(model.client_count() + model.site_count() + pairs + 4);
        let reduced_cost = |site: usize| {
            let (cost, refund) = (model.opening_costs[site], self.refunds[site]);
            // A site's surcharges add up to twice its refund.
            let size = cost + 3.0 * refund + self.profits[site];
            cost - refund - self.profits[site] - error * size
        };
        self.reduced_costs = (0..model.site_count()).map(reduced_cost).collect();
        let total: f64 = iterate.multipliers.iter().sum();
        let size: f64 = iterate.multipliers.iter().map(|multiplier| multiplier.abs()).sum();
        self.offset = model.constant + total - charge - error * (model.constant + size + charge);

        let mut negative = self.negative_reduced_costs();
        self.best_other = 0.0;
        if model.budget < negative.len() {
            self.best_other = *negative.select_nth_unstable_by(model.budget, f64::total_cmp).1;
            negative.truncate(model.budget);
        }
        let is_full = negative.len() == model.budget;
        self.worst_chosen =
            if is_full { negative.iter().copied().fold(f64::MIN, f64::max) } else { 0.0 };
        self.bound = self.offset + negative.iter().sum::<f64>();
    }

    /// Sets the surcharges and the refunds. Returns what the cuts take off the bound.
    fn charge_cuts(&mut self, model: &Model, iterate: &Iterate) -> f64 {
        self.charged.drain(..).for_each(|entry| self.surcharges[entry as usize] = 0.0);
        if self.surcharges.len() != model.sites.len() {
            self.surcharges = vec![0.0; model.sites.len()];
        }
        self.refunds = vec![0.0; model.site_count()];
        let mut charge = 0.0;
        for cut in iterate.cuts.iter().filter(|cut| cut.multiplier > 0.0) {
            charge += cut.multiplier * cut.right_side();
            for pair in &*cut.pairs {
                self.refunds[pair.site as usize] += cut.multiplier;
                self.charged.extend(pair.entries);
                for entry in pair.entries {
                    self.surcharges[entry as usize] += cut.multiplier;
                }
            }
        }
        charge
    }

    fn sum_profits(&mut self, model: &Model, multipliers: &mut [f64], pool: &ThreadPool) {
        let Self { reaches, surcharges, size, .. } = self;
        reaches.resize(model.client_count(), 0);
        let length = reaches.len().div_ceil(pool.size_for(2 * *size)).max(1);
        let pieces = multipliers.chunks_mut(length).zip(reaches.chunks_mut(length)).enumerate();
        self.profits = summed(pool.map(pieces, |(piece, (multipliers, reaches))| {
            let mut profits = vec![0.0; model.site_count()];
            for (client, (multiplier, reach)) in
                (piece * length..).zip(multipliers.iter_mut().zip(reaches))
            {
                *multiplier = multiplier.min(model.fallbacks[client]);
                let (entries, multiplier, mut count) = (model.entries_of(client), *multiplier, 0);
                let charges = &surcharges[entries.clone()];
                let costs =
                    model.costs[entries.clone()].iter().take_while(|&&cost| cost < multiplier);
                for ((cost, &site), surcharge) in costs.zip(&model.sites[entries]).zip(charges) {
                    profits[site as usize] += positive(multiplier - cost - surcharge);
                    count += 1;
                }
                *reach = count;
            }
            profits
        }));
        self.profits.resize(model.site_count(), 0.0);
        self.size = self.reaches.iter().map(|&reach| reach as usize).sum();
    }

    fn negative_reduced_costs(&self) -> Vec<f64> {
        self.reduced_costs.iter().copied().filter(|&cost| cost < 0.0).collect()
    }

    /// The bound for each budget from 0 to the number of sites.
    pub(super) fn bounds_by_count(&self) -> Vec<f64> {
        let mut negative = self.negative_reduced_costs();
        negative.sort_unstable_by(f64::total_cmp);
        negative.resize(self.reduced_costs.len(), 0.0);
        let mut sum = 0.0;
        let next = |cost: f64| {
            sum += cost;
            self.offset + sum
        };
        std::iter::once(0.0).chain(negative).map(next).collect()
    }

    /// What the bound rises by if a site is open: it takes the place of the worst that was chosen.
    pub(super) fn opening_penalty(&self, site: usize) -> f64 {
        positive(self.reduced_costs[site] - self.worst_chosen)
    }

    /// What the bound rises by if a site is closed: the best of the others takes its place.
    pub(super) fn closing_penalty(&self, site: usize) -> f64 {
        positive(self.best_other - self.reduced_costs[site])
    }

    /// What the bound rises by if a client of this multiplier is served by an entry.
    pub(super) fn serving_penalty(&self, model: &Model, entry: usize, multiplier: f64) -> f64 {
        self.opening_penalty(model.sites[entry] as usize)
            + positive(model.costs[entry] + self.surcharges[entry] - multiplier)
    }

    /// For each site, whether all solutions below the cutoff open it, or all leave it closed.
    pub(super) fn fixings(&self, cutoff: f64) -> Vec<State> {
        let state = |site: usize| {
            if self.bound + self.opening_penalty(site) >= cutoff {
                State::Closed
            } else if self.bound + self.closing_penalty(site) >= cutoff {
                State::Open
            } else {
                State::Free
            }
        };
        (0..self.reduced_costs.len()).map(state).collect()
    }
}
