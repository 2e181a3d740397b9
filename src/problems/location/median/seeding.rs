//! A first solution by the seeding of k-means++ (Arthur and Vassilvitskii, 2007), with distances
//! in place of their squares. It needs no lists, so there is a fair one however early a run stops.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::super::instance::Instance;
use super::super::service::Service;
use super::super::{Facility, Placement};
use crate::solve::Run;

/// With opening costs, these many facilities are tried beyond twice the best number.
const EXTRA_DRAWS: usize = 4;
/// With opening costs, the value is taken whenever the facilities have grown by one in these many.
const VALUE_INTERVAL: usize = 64;
/// A draw adds nothing if its client's nearest site is open. The draws end when those that added
/// nothing outnumber the facilities by this much, or else each client would be drawn once.
const IDLE_DRAWS: usize = 32;
/// After these many rejections in a row, the weights are brought up to date.
const MAX_REJECTIONS: usize = 16;

/// Adds facilities to the caller's, or else to `sites`, at clients that are drawn in proportion
/// to what they pay. With opening costs, it keeps as many of them as are cheapest in all.
pub(super) fn first_solution<'i>(
    instance: &'i Instance<'i>,
    sites: Vec<usize>,
    run: &mut Run<'_, Placement>,
) -> Service<'i> {
    let mut service = match run.incumbent() {
        Some(known) => Service::new(instance, known.placed(instance)),
        None => Service::new(instance, sites.into_iter().map(Facility::Vertex)),
    };
    let mut sampler = Sampler {
        random: Xoshiro256PlusPlus::seed_from_u64(run.settings.seed),
        sums: Vec::new(),
        is_drawn: vec![false; instance.clients.len()],
    };
    let has_opening_costs = instance.opening_costs.is_some();
    // The best value so far, and its number of facilities.
    let mut best = (f64::INFINITY, 0);
    let (mut draws, mut next_valued) = (0, 0);
    service.fill(|service| {
        let count = service.placed().len();
        if has_opening_costs && count >= next_valued {
            next_valued = count + count / VALUE_INTERVAL + 1;
            let value = service.total_with_opening();
            if value < best.0 {
                best = (value, count);
            }
        }
        draws += 1;
        let is_past_best = has_opening_costs && count > 2 * best.1 + EXTRA_DRAWS;
        let is_enough = is_past_best || draws > 2 * count + IDLE_DRAWS || run.should_stop();
        if is_enough { None } else { sampler.draw(service) }
    });
    if best.0 < service.total_with_opening() {
        return Service::new(instance, service.placed()[..best.1].iter().copied());
    }
    service
}

/// Rejection sampling of the clients. Costs only fall, so earlier ones bound them, and a draw
/// needs no look at every client.
struct Sampler {
    random: Xoshiro256PlusPlus,
    /// The running sums of the clients' weights, as they once were.
    sums: Vec<f64>,
    is_drawn: Vec<bool>,
}

impl Sampler {
    fn weight(&self, service: &Service<'_>, index: usize) -> f64 {
        let client = service.instance.clients[index];
        if !self.is_drawn[index] && service.may_gain(client) { service.cost(client) } else { 0.0 }
    }

    /// A client that may gain and was not drawn before, if there is one.
    fn draw(&mut self, service: &Service<'_>) -> Option<usize> {
        let index = (0..MAX_REJECTIONS).find_map(|_| self.attempt(service)).or_else(|| {
            let mut sum = 0.0;
            self.sums.clear();
            for index in 0..self.is_drawn.len() {
                sum += self.weight(service, index);
                self.sums.push(sum);
            }
            let is_open = |&index: &usize| self.weight(service, index) > 0.0;
            let first = (0..self.is_drawn.len()).find(is_open)?;
            self.attempt(service).or(Some(first))
        })?;
        self.is_drawn[index] = true;
        Some(service.instance.clients[index])
    }

    fn attempt(&mut self, service: &Service<'_>) -> Option<usize> {
        let drawn = self.random.random::<f64>() * self.sums.last()?;
        let index = self.sums.partition_point(|&sum| sum <= drawn).min(self.sums.len() - 1);
        let before = index.checked_sub(1).map_or(0.0, |earlier| self.sums[earlier]);
        let weight = self.weight(service, index);
        (weight > 0.0 && drawn - before < weight).then_some(index)
    }
}
