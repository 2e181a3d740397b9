//! The state of column generation, and its steps: storing columns, ascending on them, and pricing.

use super::super::super::instance::Instance;
use super::super::super::service::Service;
use super::super::dual::{LEAST_SCALE, typical_distance};
use super::ascent::Ascent;
use super::network::NetworkOracle;
use super::oracle::{Accuracy, Oracle, in_parts};
use super::points::PointOracle;
use super::start::first_multipliers;
use super::stock::{Stock, promising, ranking};
use super::tiles::{Column, Lanes, WIDTH, lanes};
use crate::engine::Limits;
use crate::solve::{Facility, ThreadPool};
use crate::tolerance::rounding_error;

/// For each facility, these many of the most profitable sites get a column ...
const STORED_BEST: usize = 8;
/// ... and the best of these many stretches of the order.
const STORED_STRETCHES: usize = 16;
/// The same for the core, among the stored columns.
const CORE_BEST: usize = 3;
const CORE_STRETCHES: usize = 4;
/// Those numbers count these many facilities more, which matters where they are few.
const SPARE_FACILITIES: usize = 2;
/// The bounds on the profits may cost this part of what the bound can still gain ...
const PRICING_ERROR: f64 = 0.5;
/// ... which is taken to be at least this part of the gap.
const LEAST_GAIN: f64 = 0.1;
/// A profit that is this part below that of a facility needs no closer bound.
const HOPELESS: f64 = 0.15;
/// With more blocks than this, the limits are checked within a batch too.
const LONG_BATCH_BLOCKS: usize = 2000;
/// The work of a look at a stored tile, and that of a pricing for each vertex beside the oracle's.
const TILE_WORK: u64 = 3;
const VERTEX_WORK: u64 = 50;

pub(super) struct Master<'m> {
    pub(super) instance: &'m Instance<'m>,
    pub(super) oracle: Box<dyn Oracle + 'm>,
    pub(super) pool: &'m ThreadPool,
    pub(super) limits: Limits,
    /// The vertices in the oracle's order.
    order: Vec<u32>,
    /// What a client pays on average at first. Costs in single precision are multiples of it.
    pub(super) unit: f64,
    /// The least scale of a multiplier, for each unit of demand.
    pub(super) least_scale: f64,
    /// The free sites in that order, and bounds on their last profits.
    pub(super) free: Vec<u32>,
    profits: Vec<f64>,
    pub(super) is_free: Vec<bool>,
    pub(super) stock: Stock,
    /// The stored columns' profits, if they are up to date. That of a closed site is negative.
    stock_profits: Option<Vec<f64>>,
    pub(super) ascent: Ascent,
    /// The best bound, and its multipliers.
    pub(super) bound: f64,
    pub(super) best_multipliers: Vec<Lanes<f64>>,
    /// The last bound.
    pub(super) last_bound: f64,
    /// What the bound would be now if only the stored sites existed.
    pub(super) stock_bound: f64,
    /// A guess at the value of the core's LP.
    pub(super) estimate: f64,
    turn: usize,
    pub(super) work: u64,
}

impl<'m> Master<'m> {
    /// Starts from the solution that has the `open` sites. None if no oracle suits the distances.
    pub(super) fn new(
        (instance, prohibitive): (&'m Instance<'m>, f64),
        (free, open): (&[u32], &[u32]),
        pool: &'m ThreadPool,
        limits: Limits,
    ) -> Option<Self> {
        let (oracle, order): (Box<dyn Oracle>, _) = match instance.graph {
            Some(_) => {
                NetworkOracle::new(instance, prohibitive).map(|(a, b)| (Box::new(a) as _, b))?
            }
            None => PointOracle::new(instance, prohibitive).map(|(a, b)| (Box::new(a) as _, b))?,
        };
        let mut is_free = vec![false; order.len()];
        free.iter().for_each(|&site| is_free[site as usize] = true);
        let service =
            Service::new(instance, open.iter().map(|&own| Facility::Vertex(own as usize)));
        let unit =
            Some(service.total() / instance.clients.len() as f64).filter(|&own| own > 0.0)?;
        let (multipliers, profit) = first_multipliers(&service);
        let of_clients = |all: &[f64]| instance.clients.iter().map(|&v| all[v]).collect::<Vec<_>>();
        let typical = typical_distance(&of_clients(&multipliers), &of_clients(&instance.demands));
        let least_scale = LEAST_SCALE * typical;
        let scaled = |all: &[f64], factor: f64| -> Vec<Lanes> {
            let exact = oracle.blocks().gather(|client| all[client] * factor / unit);
            exact.iter().map(|own| own.map(|value| value as f32)).collect()
        };
        let start = (scaled(&multipliers, 1.0), profit / unit);
        Some(Self {
            ascent: Ascent::new(
                start,
                scaled(&instance.demands, least_scale),
                (open, instance.budget),
            ),
            free: order.iter().copied().filter(|&site| is_free[site as usize]).collect(),
            profits: Vec::new(),
            stock: Stock::new(&order, &limits),
            stock_profits: None,
            bound: 0.0,
            best_multipliers: Vec::new(),
            last_bound: 0.0,
            stock_bound: 0.0,
            estimate: service.total(),
            turn: 0,
            work: 0,
            instance,
            oracle,
            pool,
            limits,
            order,
            unit,
            least_scale,
            is_free,
        })
    }

    /// Stores the columns of the promising sites, of the support and of the incumbent. None if a
    /// limit is reached, or they are too large.
    pub(super) fn restock(&mut self, incumbent: &[u32]) -> Option<()> {
        let facilities = self.instance.budget + SPARE_FACILITIES;
        let counts = (STORED_BEST * facilities, STORED_STRETCHES * facilities);
        let is_promising = if self.profits.is_empty() {
            let stride = (self.free.len() / counts.1).max(1);
            (0..self.free.len()).map(|index| index % stride == stride / 2).collect()
        } else {
            promising(&self.profits, counts, self.turn)
        };
        let mut is_kept = vec![false; self.order.len()];
        self.free.iter().zip(is_promising).for_each(|(&site, is)| is_kept[site as usize] = is);
        let support = self.ascent.support().map(|(site, _)| site);
        support.chain(incumbent.iter().copied()).for_each(|site| is_kept[site as usize] = true);
        self.stock.fit_caps(&self.ascent.scales(), &self.oracle.blocks().ceilings, self.unit);
        // Until they have doubled, the columns that are stored already cost little to keep.
        if self.stock.columns.len() < 2 * (counts.0 + counts.1) && self.stock.has_room() {
            let stored = self.stock.columns.iter().map(|own| own.site as usize);
            stored.for_each(|site| is_kept[site] |= self.is_free[site]);
        }
        self.stock.columns.retain(|own| is_kept[own.site as usize]);
        self.stock.columns.iter().for_each(|own| is_kept[own.site as usize] = false);
        let new: Vec<u32> =
            self.order.iter().copied().filter(|&own| is_kept[own as usize]).collect();
        self.stock_profits = None;
        self.work +=
            self.stock.add(&new, (&mut *self.oracle, self.unit), self.pool, &self.limits)?;
        Some(())
    }

    fn price_stock(&mut self) -> Vec<f64> {
        self.work += TILE_WORK * self.stock.size() as u64;
        let profits = self.stock.profits(&self.ascent.multipliers, self.pool);
        let pairs = self.stock.columns.iter().zip(profits);
        pairs
            .map(|(own, profit)| if self.is_free[own.site as usize] { profit } else { -1.0 })
            .collect()
    }

    /// Takes a batch of steps on a new core.
    pub(super) fn ascend(&mut self) {
        self.turn += 1;
        let budget = self.instance.budget;
        let facilities = budget + SPARE_FACILITIES;
        let profits = self.stock_profits.take().unwrap_or_else(|| self.price_stock());
        let counts = (CORE_BEST * facilities, CORE_STRETCHES * facilities);
        let mut is_core = promising(&profits, counts, self.turn);
        let support = self.ascent.support().filter_map(|(site, _)| self.stock.index_of(site));
        support.for_each(|index| is_core[index] = true);
        let marked = self.stock.columns.iter().zip(is_core);
        let core = marked.filter(|(own, is_core)| *is_core && self.is_free[own.site as usize]);
        let core: Vec<&Column> = core.map(|(own, _)| own).collect();
        self.work += self.ascent.load(&core, &self.stock.caps, self.pool);
        let is_long = self.stock.caps.len() > LONG_BATCH_BLOCKS;
        self.work += self.ascent.ascend(self.pool, || is_long && self.limits.reached().is_some());
        self.estimate = self.ascent.estimate() * self.unit;
        let profits = self.price_stock();
        let chosen: f64 = ranking(&profits, budget).iter().map(|&at| profits[at]).sum();
        let multipliers = self.ascent.multipliers.as_flattened().iter();
        self.stock_bound =
            (multipliers.map(|&own| f64::from(own)).sum::<f64>() - chosen) * self.unit;
        self.stock_profits = Some(profits);
    }

    /// How closely the profits must be known for a useful bound and for closing sites.
    fn accuracy(&self, cutoff: f64) -> Accuracy {
        let profit = self.ascent.cardinality_multiplier * self.unit;
        let gap = (cutoff - self.bound).min(LEAST_GAIN * cutoff);
        let gain = (self.estimate - self.stock_bound).abs().max(LEAST_GAIN * gap);
        Accuracy {
            level: profit - (cutoff - self.stock_bound).min(HOPELESS * profit).max(0.0),
            tolerance: PRICING_ERROR * gain / self.instance.budget as f64,
        }
    }

    /// Evaluates the Lagrangian on all free sites, and closes those that no solution below the
    /// cutoff has. Bounds on the profits serve for both as the profits would. None if a limit is
    /// reached.
    pub(super) fn price(&mut self, cutoff: f64) -> Option<()> {
        let (budget, accuracy) = (self.instance.budget, self.accuracy(cutoff));
        let pairs = self.ascent.multipliers.iter().zip(&self.oracle.blocks().ceilings);
        let exact = |(own, ceilings): (&Lanes, &Lanes<f64>)| {
            lanes(|lane| (f64::from(own[lane]) * self.unit).max(0.0).min(ceilings[lane]))
        };
        let multipliers: Vec<Lanes<f64>> = pairs.map(exact).collect();
        self.oracle.set_limits(&multipliers);
        let (profits, work) = in_parts(&self.free, self.pool, |part, profits| {
            self.oracle.profits(part, accuracy, &self.limits, profits)
        })?;
        self.work += work + VERTEX_WORK * self.order.len() as u64;
        let chosen: Vec<f64> = ranking(&profits, budget).iter().map(|&at| profits[at]).collect();
        let (profit, worst_in) =
            (chosen.iter().sum::<f64>(), chosen.into_iter().fold(f64::MAX, f64::min));
        let total: f64 = multipliers.as_flattened().iter().sum();
        // No sum has more terms than this, and each term adds at most one rounding error.
        let terms = WIDTH * multipliers.len() + budget + 2;
        let bound = total - profit - rounding_error(terms) * (total + profit);
        let mut pairs: Vec<(u32, f64)> = self.free.iter().copied().zip(profits).collect();
        pairs.retain(|&(site, profit)| {
            let is_useless = profit < worst_in && bound + (worst_in - profit) >= cutoff;
            self.is_free[site as usize] = !is_useless;
            !is_useless
        });
        (self.free, self.profits) = pairs.into_iter().unzip();
        self.last_bound = bound;
        if bound > self.bound || self.best_multipliers.is_empty() {
            (self.bound, self.best_multipliers) = (bound, multipliers);
        }
        Some(())
    }
}
