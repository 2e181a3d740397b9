//! The augmented Lagrangian method on a block of sites, which one thread works on.
//!
//! It is that of the root, with a row for each cut. The augmented multipliers are
//!
//! ```text
//! λ_i + ρ_i (1 - Σ_j x_ij)   and   max(0, w + σ (left side - right side)),
//! ```
//!
//! the second for the cuts and the cardinality row. A site's `y_j` takes a Newton step, and then
//! each of its `x_ij` a projected gradient step. The cuts couple the `x_ij` of one site, so that
//! step goes by a diagonal bound on the curvature: `ρ_i`, plus `σ` for each cut of the client.

use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;

/// A site at 0 stays in the sweeps while its profit is this part of its cost.
const ACTIVE_PROFIT: f64 = 0.998;
/// The other sites are looked at once in these many steps.
const ACTIVATION_INTERVAL: usize = 4;
/// So is a site whose `y` and `x` together have moved no farther than this.
const AT_REST: f64 = 1e-5;
/// With a single sweep for each step, the multipliers can swing ever wider.
const SWEEPS: usize = 2;
/// So they can in a fixed order. Shuffling these many sites at a time keeps their rows in the cache.
const SHUFFLED_SITES: usize = 256;

#[derive(Clone, Copy, Default)]
pub(super) struct Entry {
    /// The client's row in the block.
    pub(super) row: u32,
    /// The entry's number in the model.
    pub(super) number: u32,
    pub(super) cost: f64,
    pub(super) assignment: f64,
}

/// A pair of a cut. Its entries count from the site's first, and one past its last means none.
#[derive(Clone, Copy, Default)]
pub(super) struct Term {
    pub(super) inequality: u32,
    pub(super) entries: [u32; 2],
}

#[derive(Clone, Copy, Default)]
pub(super) struct ClientRow {
    pub(super) augmented: f64,
    pub(super) penalty: f64,
    pub(super) curvature: f64,
    pub(super) inverse_curvature: f64,
}

#[derive(Clone, Copy, Default)]
pub(super) struct ClientDual {
    pub(super) multiplier: f64,
    pub(super) mean: f64,
    /// The highest multiplier at which the client's entries are complete. It is the cost of a slack
    /// column, whose value times `ρ_i` is `slack`.
    pub(super) cap: f64,
    pub(super) slack: f64,
}

/// A cut, or the cardinality row.
#[derive(Clone, Copy, Default)]
pub(super) struct Inequality {
    /// It counts only as far as it is positive.
    pub(super) augmented: f64,
    pub(super) penalty: f64,
    pub(super) multiplier: f64,
    pub(super) mean: f64,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Site {
    pub(super) value: f64,
    /// It costs `cost - concavity * value` at the margin.
    pub(super) cost: f64,
    pub(super) concavity: f64,
}

#[derive(Default)]
pub(super) struct Block {
    pub(super) sites: Vec<Site>,
    /// The entries and the terms, site by site.
    pub(super) entries: Vec<Entry>,
    pub(super) entry_starts: Vec<usize>,
    pub(super) terms: Vec<Term>,
    pub(super) term_starts: Vec<usize>,
    /// For each row, its client.
    pub(super) clients: Vec<u32>,
    pub(super) rows: Vec<ClientRow>,
    pub(super) duals: Vec<ClientDual>,
    /// The cuts, and last the cardinality row.
    pub(super) inequalities: Vec<Inequality>,
    /// The sites whose `y` is positive, or nearly becomes so.
    pub(super) active: Vec<u32>,
    /// A number for each entry of one site, and one more.
    pub(super) scratch: Vec<f64>,
    pub(super) work: u64,
}

impl Block {
    /// The primal part of a step: passes of coordinate descent, forth and back.
    pub(super) fn descend(&mut self, step: usize, random: &mut Xoshiro256PlusPlus) {
        let mut active = std::mem::take(&mut self.active);
        if step.is_multiple_of(ACTIVATION_INTERVAL) {
            active.clear();
            active.extend(0..self.sites.len() as u32);
            let (first, rest) =
                active.split_at_mut(random.random_range(0..SHUFFLED_SITES).min(self.sites.len()));
            std::iter::once(first)
                .chain(rest.chunks_mut(SHUFFLED_SITES))
                .for_each(|own| own.shuffle(random));
        }
        for _ in 0..SWEEPS {
            active.retain(|&site| self.update_site(site as usize));
            active.reverse();
        }
        self.active = active;
    }

    /// Returns whether the site stays active.
    fn update_site(&mut self, place: usize) -> bool {
        let Self { rows, inequalities, .. } = self;
        let entries = &mut self.entries[self.entry_starts[place]..self.entry_starts[place + 1]];
        let terms = &self.terms[self.term_starts[place]..self.term_starts[place + 1]];
        let (site, scratch) = (&mut self.sites[place], &mut self.scratch[..=entries.len()]);
        let Some((cardinality, cuts)) = inequalities.split_last_mut() else { return false };
        let work = (2 * (entries.len() + terms.len()) + 20) as u64;
        self.work += work;

        let (old, mut profit, mut curvature) = (site.value, 0.0, 0.0);
        let mut cost = site.cost - site.concavity * old;
        if cardinality.augmented > 0.0 {
            cost += cardinality.augmented;
            curvature = cardinality.penalty;
        }
        // The scratch holds the entries' surcharges, ...
        scratch.fill(0.0);
        for term in terms {
            let multiplier = positive(cuts[term.inequality as usize].augmented);
            scratch[term.entries[0] as usize] += multiplier;
            scratch[term.entries[1] as usize] += multiplier;
            cost -= multiplier;
        }
        // ... then where each would go without its bounds, ...
        for (entry, own) in entries.iter().zip(&mut *scratch) {
            let row = rows[entry.row as usize];
            let saving = row.augmented - entry.cost - *own + row.curvature * entry.assignment;
            *own = saving * row.inverse_curvature;
            profit += positive(saving - row.curvature * old);
            curvature += row.curvature * f64::from(u8::from(saving > 0.0));
        }
        if old == 0.0 && profit <= cost {
            return profit > ACTIVE_PROFIT * cost;
        }
        // Without curvature no client wants the site, and no row holds it open.
        let step = if curvature > 0.0 { (profit - cost) / curvature } else { -1.0 };
        let new = within(old + step, 1.0);
        site.value = new;
        cardinality.augmented += cardinality.penalty * (new - old);
        // ... and at last how far it has moved.
        let mut movement = (new - old).abs();
        for (entry, own) in entries.iter_mut().zip(&mut *scratch) {
            let assignment = within(*own, new);
            *own = assignment - std::mem::replace(&mut entry.assignment, assignment);
            let row = &mut rows[entry.row as usize];
            row.augmented -= row.penalty * *own;
            movement += own.abs();
        }
        scratch[entries.len()] = 0.0;
        for &Term { inequality, entries: [a, b] } in terms {
            let cut = &mut cuts[inequality as usize];
            cut.augmented +=
                cut.penalty * (scratch[a as usize] + scratch[b as usize] - (new - old));
        }
        self.work += work;
        movement > AT_REST
    }

    /// The dual part of a step: each multiplier becomes its augmented one, and counts in its
    /// mean with this weight.
    pub(super) fn update_multipliers(&mut self, weight: f64) {
        for (row, dual) in self.rows.iter_mut().zip(&mut self.duals) {
            let augmented = row.augmented + dual.slack;
            let new = if augmented < dual.cap { augmented } else { dual.cap };
            let next = augmented + (new - dual.multiplier);
            dual.slack = positive(next - dual.cap);
            dual.multiplier = new;
            dual.mean += weight * (new - dual.mean);
            row.augmented = next - dual.slack;
        }
        for row in &mut self.inequalities {
            let new = positive(row.augmented);
            row.augmented += new - row.multiplier;
            row.multiplier = new;
            row.mean += weight * (new - row.mean);
        }
        self.work += 2 * self.rows.len() as u64;
    }
}

/// Like `max` and `clamp`, without the care for NaN that would slow the sweeps.
#[inline]
pub(super) fn positive(value: f64) -> f64 {
    if value > 0.0 { value } else { 0.0 }
}

fn within(value: f64, most: f64) -> f64 {
    positive(if value < most { value } else { most })
}
