//! Row generation: covers are sought for a few critical clients only (the relaxation algorithm of
//! Chen and Chen, 2009).
//!
//! A radius that cannot be met for them cannot be met for all. When a cover of them misses other
//! clients, the worst of those become rows too.

use super::super::instance::Instance;
use super::super::placement::LocationRun;
use super::super::service::Service;
use super::boxes::Boxes;
use crate::graph::PathSearch;
use crate::solve::Facility;

/// A ball is searched this much farther than asked, so that a slightly larger radius finds it
/// ready.
const HEADROOM: f64 = 1.08;

/// A round may add these many clients, or half as many as there are. Too few cost rounds.
const LEAST_GROWTH: usize = 8;
/// The clients of one round lie this part of their reach apart, as close ones say the same.
const SPREAD: f64 = 0.3;

/// A client that the LP serves less than this is added. Those nearer to 1 would hardly raise it.
const WELL_SERVED: f64 = 0.9;
/// They are added if they are this part of the critical clients. Fewer are not worth a new decision
/// problem.
const WORTH_ADDING: f64 = 0.02;
/// Finding a site of a ball costs about as much as these many looks at an entry.
const LOOKS_PER_SITE: usize = 50;
/// The limits are checked after each thread has searched these many balls.
const BALLS_PER_CHECK: usize = 8;
/// In a point set they are checked after a subtree of these many vertices.
const POINTS_PER_CHECK: usize = 4096;

/// A client, and the sites around it.
pub(in super::super) struct Ball {
    pub(super) client: usize,
    pub(super) demand: f64,
    /// The radius up to which `sites` is complete.
    radius: f64,
    /// About how many they are, if they are not listed.
    size: usize,
    /// The nearest first. None are listed where there are [`Boxes`].
    sites: Vec<u32>,
    distances: Vec<f64>,
}

impl Ball {
    /// The sites within `radius`, and their distances.
    pub(super) fn within(&self, radius: f64) -> (&[u32], &[f64]) {
        let reach = radius / self.demand;
        let count = self.distances.partition_point(|&distance| distance <= reach);
        (&self.sites[..count], &self.distances[..count])
    }

    /// Makes it ready for `radius`. No radius above `ceiling` will be asked for.
    fn widen(
        &mut self,
        (radius, ceiling): (f64, f64),
        instance: &Instance<'_>,
        search: &mut PathSearch,
    ) {
        self.radius = (radius * HEADROOM).min(ceiling).max(radius);
        if let Some(boxes) = Boxes::of(instance) {
            self.size = boxes.count(0, (self.client, radius / self.demand));
            return;
        }
        let extent = (self.radius / self.demand, usize::MAX);
        let near = instance.around(self.client, extent, |v| instance.is_site[v], search);
        (self.sites, self.distances) = near.into_iter().unzip();
    }
}

pub(in super::super) struct RowGeneration<'i> {
    pub(super) instance: &'i Instance<'i>,
    pub(in super::super) balls: Vec<Ball>,
    is_critical: Vec<bool>,
    by_fixed: Service<'i>,
    /// One for each thread that has had work.
    searches: Vec<PathSearch>,
}

impl<'i> RowGeneration<'i> {
    /// Starts with the clients that a checkpoint remembers, and these.
    pub(in super::super) fn new(
        instance: &'i Instance<'i>,
        clients: Vec<usize>,
        run: &LocationRun<'_>,
    ) -> Self {
        let count = instance.vertex_count();
        let mut row_generation = Self {
            instance,
            balls: Vec::new(),
            is_critical: vec![false; count],
            by_fixed: Service::new(instance, []),
            searches: vec![PathSearch::new(count)],
        };
        row_generation.extend(run.critical_clients().iter().copied().chain(clients));
        row_generation
    }

    /// Adds those of these vertices that are clients, and not yet critical.
    pub(in super::super) fn extend(&mut self, vertices: impl Iterator<Item = usize>) {
        for client in vertices {
            if self.is_critical.get(client) == Some(&false) && self.instance.demands[client] > 0.0 {
                self.add(client);
            }
        }
    }

    /// Whether the balls list their sites, so that a decision problem takes time with their sizes.
    pub(in super::super) fn has_lists(&self) -> bool {
        Boxes::of(self.instance).is_none()
    }

    /// Keeps the clients in the checkpoints.
    pub(in super::super) fn remember(&self, run: &mut LocationRun<'_>) {
        run.remember_critical_clients(self.balls.iter().map(|ball| ball.client));
    }

    fn add(&mut self, client: usize) {
        self.is_critical[client] = true;
        let demand = self.instance.demands[client];
        self.balls.push(Ball {
            client,
            demand,
            radius: -1.0,
            size: 0,
            sites: Vec::new(),
            distances: Vec::new(),
        });
    }

    /// Makes every ball ready for `radius`, and returns the sum of their sizes. None if stopped.
    pub(in super::super) fn widen_all(
        &mut self,
        radius: f64,
        run: &mut LocationRun<'_>,
    ) -> Option<usize> {
        let (instance, radii) = (self.instance, (radius, run.objective()));
        let mut narrow: Vec<_> =
            self.balls.iter_mut().filter(|ball| ball.radius < radius).collect();
        let per_ball = LOOKS_PER_SITE * instance.vertex_count() / (instance.budget + 1);
        let threads = run.pool.size_for(per_ball.saturating_mul(narrow.len()));
        if self.searches.len() < threads {
            self.searches.resize(threads, PathSearch::new(instance.vertex_count()));
        }
        for some in narrow.chunks_mut(BALLS_PER_CHECK * threads) {
            let jobs = some.chunks_mut(some.len().div_ceil(threads)).zip(&mut self.searches);
            run.pool.map(jobs, |(balls, search)| {
                balls.iter_mut().for_each(|ball| ball.widen(radii, instance, search));
            });
            if run.should_stop() {
                return None;
            }
        }
        let size = self.balls.iter().map(|ball| ball.size + ball.within(radius).0.len()).sum();
        (!run.should_stop()).then_some(size)
    }

    /// The balls of the clients that no fixed facility serves within `radius`.
    pub(super) fn rows(&self, radius: f64) -> Vec<&Ball> {
        self.balls.iter().filter(|ball| self.by_fixed.cost(ball.client) > radius).collect()
    }

    /// Adds clients that `service` misses at `radius`, the worst first and no two close together.
    /// Returns whether there were any.
    pub(in super::super) fn add_missed(
        &mut self,
        service: &Service<'_>,
        radius: f64,
        run: &mut LocationRun<'_>,
    ) -> bool {
        let is_missed =
            |&client: &usize| !self.is_critical[client] && service.cost(client) > radius;
        let mut missed: Vec<usize> =
            self.instance.clients.iter().copied().filter(is_missed).collect();
        missed.sort_by_key(|&client| std::cmp::Reverse(service.cost(client).to_bits()));
        let spread = self.spread(missed, radius, run);
        spread.iter().for_each(|&client| self.add(client));
        !spread.is_empty()
    }

    /// Adds clients that less than one of these parts of facilities serves at `radius`, the least
    /// served first. They raise the bound of the cover's LP. Returns their number: 0 if they are
    /// few.
    pub(in super::super) fn add_underserved(
        &mut self,
        parts: &[(Facility, f64)],
        radius: f64,
        run: &mut LocationRun<'_>,
    ) -> usize {
        let instance = self.instance;
        let served = if run.should_stop() { None } else { self.served(parts, radius, run) };
        let Some(served) = served else { return 0 };
        let is_short = |&client: &usize| {
            served[client] < WELL_SERVED
                && !self.is_critical[client]
                && self.by_fixed.cost(client) > radius
        };
        let mut short: Vec<usize> = instance.clients.iter().copied().filter(is_short).collect();
        short.sort_by(|&a, &b| served[a].total_cmp(&served[b]));
        let mut spread = self.spread(short, radius, run);
        if (spread.len() as f64) < WORTH_ADDING * self.balls.len() as f64 {
            spread.clear();
        }
        spread.iter().for_each(|&client| self.add(client));
        spread.len()
    }

    /// For each vertex, the sum of the parts that serve it within `radius`. None if stopped.
    fn served(
        &mut self,
        parts: &[(Facility, f64)],
        radius: f64,
        run: &mut LocationRun<'_>,
    ) -> Option<Vec<f64>> {
        let (instance, mut served) = (self.instance, vec![0.0; self.instance.vertex_count()]);
        let demands = instance.clients.iter().map(|&client| instance.demands[client]);
        let demands = (demands.clone().fold(f64::MAX, f64::min), demands.fold(0.0, f64::max));
        if let Some(boxes) = Boxes::of(instance) {
            let parts: Vec<_> =
                parts.iter().map(|&(site, part)| (site.nearest_vertex(), part)).collect();
            for subtree in boxes.subtrees(0, POINTS_PER_CHECK) {
                boxes.serve(subtree, (&parts, 0.0), (radius, demands), &mut served);
                if run.should_stop() {
                    return None;
                }
            }
            return Some(served);
        }
        for some in parts.chunks(BALLS_PER_CHECK * self.searches.len()) {
            let jobs =
                some.chunks(some.len().div_ceil(self.searches.len())).zip(&mut self.searches);
            let found = run.pool.map(jobs, |(parts, search)| {
                let serve = |&(facility, _): &(Facility, f64)| {
                    instance.served_by(facility, (radius, radius / demands.0), search)
                };
                parts.iter().map(serve).collect::<Vec<_>>()
            });
            for (clients, (_, part)) in found.into_iter().flatten().zip(some) {
                clients.into_iter().for_each(|client| served[client] += part);
            }
            if run.should_stop() {
                return None;
            }
        }
        Some(served)
    }

    /// Adds clients so that each other one would cost at most `spacing` at one of them, in the order
    /// of their falling costs in `service`.
    pub(in super::super) fn add_net(
        &mut self,
        service: &Service<'_>,
        spacing: f64,
        run: &mut LocationRun<'_>,
    ) {
        let mut clients = self.instance.clients.clone();
        clients.sort_by_cached_key(|&client| std::cmp::Reverse(service.cost(client).to_bits()));
        let net = self.apart(clients, (spacing, usize::MAX), run);
        self.extend(net.into_iter());
    }

    /// As many of these clients as a round may add, but no two close together.
    fn spread(
        &mut self,
        clients: Vec<usize>,
        radius: f64,
        run: &mut LocationRun<'_>,
    ) -> Vec<usize> {
        self.apart(clients, (SPREAD * radius, LEAST_GROWTH.max(self.balls.len() / 2)), run)
    }

    /// Up to `most` of these clients, the first ones, with none within the cost `spacing` of an
    /// earlier one.
    fn apart(
        &mut self,
        clients: Vec<usize>,
        (spacing, most): (f64, usize),
        run: &mut LocationRun<'_>,
    ) -> Vec<usize> {
        let instance = self.instance;
        let (mut taken, mut is_near_taken) = (Vec::new(), vec![false; self.is_critical.len()]);
        for client in clients {
            if taken.len() == most
                || (!taken.is_empty() && !is_near_taken[client] && run.should_stop())
            {
                break;
            }
            if !is_near_taken[client] {
                taken.push(client);
                let extent = (spacing / instance.demands[client], usize::MAX);
                let near = instance.around(client, extent, |_| true, &mut self.searches[0]);
                near.into_iter().for_each(|(vertex, _)| is_near_taken[vertex as usize] = true);
            }
        }
        taken
    }
}
