//! The Lagrangian bound, raised by the volume algorithm (Barahona and Anbil).
//!
//! Give each client a price. A site's profit is what the clients who pay less there than their
//! price would save. The sum of the prices, less the profits of the best sites within the budget,
//! is a bound. The prices move along an average of recent subgradients, and the same average of
//! the sites chosen tends to the LP's solution.

use super::table::{Table, falling};

/// A new subgradient makes up at most this part of the direction. More would make it zigzag.
const MAX_BLEND: f64 = 0.1;
/// The step grows by this when it has raised the bound and could have gone farther.
const STEP_GROWTH: f64 = 1.3;
/// It shrinks by this when it has failed `PATIENCE` times.
const STEP_DECAY: f64 = 0.66;
/// A failure still improves the direction, so a few are borne before the step is blamed.
const PATIENCE: u32 = 10;

#[derive(Default)]
pub(super) struct Ascent {
    /// The best prices so far.
    pub(super) prices: Vec<f64>,
    /// Their bound.
    pub(super) bound: f64,
    /// For each vertex, how often it has lately been chosen.
    pub(super) shares: Vec<f64>,
    /// For each client, how much of it has lately gone unserved.
    pub(super) direction: Vec<f64>,
    pub(super) step: f64,
    pub(super) work: u64,
    /// For each client, how fast its price moves.
    paces: Vec<f64>,
    trial: Vec<f64>,
    subgradient: Vec<f64>,
    /// For each client, how many sites cost less than its price.
    reaches: Vec<usize>,
    profits: Vec<f64>,
    /// The free sites: those that were chosen, and then the best of the others.
    ranking: Vec<u32>,
    is_chosen: Vec<u8>,
    failures: u32,
}

/// What the best prices say of the solutions that are better than the incumbent.
pub(super) struct Penalties {
    /// For each vertex, what the bound rises by if it is opened.
    pub(super) opening: Vec<f64>,
    /// Sites that all of them open, or all leave closed.
    pub(super) decisions: Vec<(u32, bool)>,
}

impl Ascent {
    /// Starts afresh from `prices`. The table must not be decided.
    pub(super) fn start(&mut self, table: &Table, prices: &[f64], paces: &[f64], step: f64) {
        let (clients, vertices) = (table.lists.len(), table.states.len());
        prices.clone_into(&mut self.prices);
        paces.clone_into(&mut self.paces);
        self.reaches.resize(clients, 0);
        self.subgradient.resize(clients, 0.0);
        self.profits.resize(vertices, 0.0);
        self.is_chosen.resize(vertices, 0);
        self.refresh(table);
        self.direction.clone_from(&self.subgradient);
        self.shares.clear();
        self.shares.extend(self.is_chosen.iter().map(|&is_chosen| f64::from(is_chosen)));
        (self.step, self.failures) = (step, 0);
    }

    /// Values the best prices again, as is needed after the table has changed.
    pub(super) fn refresh(&mut self, table: &Table) {
        self.ranking.clone_from(&table.free);
        self.trial.clone_from(&self.prices);
        self.bound = self.evaluate(table);
        self.prices.clone_from(&self.trial);
    }

    /// The sites that the last prices chose.
    pub(super) fn chosen(&self, table: &Table) -> &[u32] {
        &self.ranking[..table.budget]
    }

    /// The bound at the trial prices, which are first put within their clients' costs.
    fn evaluate(&mut self, table: &Table) -> f64 {
        table.free.iter().for_each(|&site| self.profits[site as usize] = 0.0);
        let (mut total, mut entries) = (0.0, 0);
        for ((list, price), reach) in table.lists.iter().zip(&mut self.trial).zip(&mut self.reaches)
        {
            *price = price.clamp(list.least_cost(), list.fallback);
            total += *price;
            *reach = 0;
            for (site, cost) in list.entries() {
                if cost >= *price {
                    break;
                }
                self.profits[site] += *price - cost;
                *reach += 1;
            }
            entries += *reach;
        }
        self.ranking.select_nth_unstable_by(table.budget, |&a, &b| falling(&self.profits, a, b));
        self.is_chosen.fill(0);
        let mut profit = 0.0;
        for &site in &self.ranking[..table.budget] {
            self.is_chosen[site as usize] = 1;
            profit += self.profits[site as usize];
        }
        for ((list, &reach), slope) in
            table.lists.iter().zip(&self.reaches).zip(&mut self.subgradient)
        {
            let times: u32 =
                list.sites[..reach].iter().map(|&s| u32::from(self.is_chosen[s as usize])).sum();
            *slope = 1.0 - f64::from(times);
        }
        self.work += (2 * entries + 20 * table.lists.len()) as u64;
        // No sum has more terms than this, and each term adds at most one rounding error.
        let terms = (table.lists.len() + table.budget + 2) as f64;
        total - profit - terms * f64::EPSILON * (total + profit)
    }

    /// One step, of a length that would reach `target` if the bound were linear.
    pub(super) fn advance(&mut self, table: &Table, target: f64) {
        self.trial.clear();
        let (mut norm, mut least_pace) = (0.0, 1.0_f64);
        for (client, list) in table.lists.iter().enumerate() {
            let slope = self.direction[client];
            let is_blocked = slope > 0.0 && self.prices[client] >= list.fallback;
            let movement = if is_blocked { 0.0 } else { slope * self.paces[client] };
            norm += movement * slope;
            if movement != 0.0 {
                least_pace = least_pace.min(self.paces[client]);
            }
            self.trial.push(movement);
        }
        // The floor is one whole slope of the slowest client, whose pace may be tiny.
        let length = self.step * (target - self.bound) / norm.max(least_pace);
        self.trial
            .iter_mut()
            .zip(&self.prices)
            .for_each(|(trial, price)| *trial = price + length * *trial);
        let bound = self.evaluate(table);

        // The blend that makes the new direction shortest, within limits.
        let (mut old_old, mut old_new, mut new_new) = (0.0, 0.0, 0.0);
        for (client, list) in table.lists.iter().enumerate() {
            if self.trial[client] >= list.fallback {
                // At its fallback a price cannot rise, so a slope upward says nothing. It is kept
                // only where it shows that the list is too short.
                let is_held = self.direction[client] >= 0.0 && self.prices[client] >= list.fallback;
                if !is_held {
                    self.subgradient[client] = self.subgradient[client].min(0.0);
                }
                if self.direction[client] > 0.0 && self.subgradient[client] >= 0.0 {
                    continue;
                }
            }
            let (old, new, pace) =
                (self.direction[client], self.subgradient[client], self.paces[client]);
            old_old += pace * old * old;
            old_new += pace * old * new;
            new_new += pace * new * new;
        }
        let shortest = (old_old - old_new) / (old_old - 2.0 * old_new + new_new).max(1e-12);
        let blend = shortest.clamp(MAX_BLEND / 10.0, MAX_BLEND);
        for (old, new) in self.direction.iter_mut().zip(&self.subgradient) {
            *old += blend * (new - *old);
        }
        for &site in &table.free {
            let share = &mut self.shares[site as usize];
            *share += blend * (f64::from(self.is_chosen[site as usize]) - *share);
        }

        if bound > self.bound {
            (self.bound, self.failures) = (bound, 0);
            std::mem::swap(&mut self.prices, &mut self.trial);
            if old_new >= 0.0 {
                self.step = (self.step * STEP_GROWTH).min(2.0);
            }
        } else {
            self.failures += 1;
            if self.failures >= PATIENCE {
                (self.step, self.failures) = (self.step * STEP_DECAY, 0);
            }
        }
    }

    /// A solution that opens a site which was not chosen has it in place of the worst one that
    /// was, at best. One that closes a chosen site has the best of the others in its place.
    pub(super) fn penalties(&mut self, table: &Table, cutoff: f64) -> Penalties {
        self.refresh(table);
        let profit = |&site: &u32| self.profits[site as usize];
        let (chosen, others) = self.ranking.split_at(table.budget);
        let (worst_in, best_out) =
            (chosen.iter().map(profit).fold(f64::MAX, f64::min), profit(&others[0]));
        let (mut opening, mut decisions) = (vec![0.0; table.states.len()], Vec::new());
        for site in others {
            opening[*site as usize] = worst_in - profit(site);
        }
        let is_needed = |site: &&u32| self.bound + (profit(site) - best_out) >= cutoff;
        let is_useless = |site: &&u32| self.bound + opening[**site as usize] >= cutoff;
        decisions.extend(chosen.iter().filter(is_needed).map(|&site| (site, true)));
        decisions.extend(others.iter().filter(is_useless).map(|&site| (site, false)));
        Penalties { opening, decisions }
    }
}
