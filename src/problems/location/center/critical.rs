//! The critical clients: the few for which covers are sought.
//!
//! A radius that cannot be met for them cannot be met for all. When a cover of them misses other
//! clients, the worst of those join them.

use super::super::Facility;
use super::super::instance::Instance;
use super::super::service::Service;
use super::run::Run;
use crate::graph::PathSearch;

/// A ball is searched this much farther than asked, so that a slightly larger radius finds it ready.
const HEADROOM: f64 = 1.08;

/// A round may add these many clients, or half as many as there are. Too few cost rounds.
const LEAST_GROWTH: usize = 8;
/// The clients of one round lie this part of their reach apart, as close ones say the same.
const SPREAD: f64 = 0.3;

/// A client, and the sites around it.
pub(super) struct Ball {
    pub(super) client: usize,
    pub(super) demand: f64,
    /// The radius up to which `sites` is complete.
    radius: f64,
    /// With their distances, the nearest first.
    sites: Vec<(u32, f64)>,
}

impl Ball {
    pub(super) fn within(&self, radius: f64) -> &[(u32, f64)] {
        let reach = radius / self.demand;
        &self.sites[..self.sites.partition_point(|&(_, distance)| distance <= reach)]
    }
}

pub(super) struct Critical<'i> {
    instance: &'i Instance<'i>,
    pub(super) balls: Vec<Ball>,
    is_critical: Vec<bool>,
    by_fixed: Service<'i>,
    search: PathSearch,
}

impl<'i> Critical<'i> {
    pub(super) fn new(instance: &'i Instance<'i>, clients: Vec<usize>) -> Self {
        let count = instance.vertex_count();
        let mut critical = Self {
            instance,
            balls: Vec::new(),
            is_critical: vec![false; count],
            by_fixed: Service::new(instance, []),
            search: PathSearch::new(count),
        };
        clients.into_iter().for_each(|client| critical.add(client));
        critical
    }

    fn add(&mut self, client: usize) {
        self.is_critical[client] = true;
        let demand = self.instance.demands[client];
        self.balls.push(Ball { client, demand, radius: -1.0, sites: Vec::new() });
    }

    fn widen(&mut self, index: usize, radius: f64, run: &Run<'_>) {
        let (instance, ball) = (self.instance, &mut self.balls[index]);
        if ball.radius < radius {
            ball.radius = (radius * HEADROOM).min(run.objective).max(radius);
            let extent = (ball.radius / ball.demand, usize::MAX);
            ball.sites =
                instance.around(ball.client, extent, |v| instance.is_site[v], &mut self.search);
            ball.sites.shrink_to_fit();
        }
    }

    /// Makes every ball ready for `radius`, and returns the sum of their sizes. None if stopped.
    pub(super) fn widen_all(&mut self, radius: f64, run: &mut Run<'_>) -> Option<usize> {
        let mut size = 0;
        for index in 0..self.balls.len() {
            self.widen(index, radius, run);
            size += self.balls[index].within(radius).len();
            if run.should_stop() {
                return None;
            }
        }
        Some(size)
    }

    /// The balls of the clients that no fixed facility serves within `radius`.
    pub(super) fn rows(&self, radius: f64) -> Vec<&Ball> {
        self.balls.iter().filter(|ball| self.by_fixed.cost(ball.client) > radius).collect()
    }

    /// Adds clients that `service` misses at `radius`, the worst first and no two close together.
    /// Returns whether there were any.
    pub(super) fn add_missed(
        &mut self,
        service: &Service<'_>,
        radius: f64,
        run: &mut Run<'_>,
    ) -> bool {
        let is_missed =
            |&client: &usize| !self.is_critical[client] && service.cost(client) > radius;
        let mut missed: Vec<usize> =
            self.instance.clients.iter().copied().filter(is_missed).collect();
        missed.sort_by_key(|&client| std::cmp::Reverse(service.cost(client).to_bits()));
        let before = self.balls.len();
        let most = before + (LEAST_GROWTH).max(before / 2);
        let mut is_near_new = vec![false; self.is_critical.len()];
        for client in missed {
            if self.balls.len() == most || (self.balls.len() > before && run.should_stop()) {
                break;
            }
            if !is_near_new[client] {
                self.add(client);
                let index = self.balls.len() - 1;
                self.widen(index, radius, run);
                for &(vertex, _) in self.balls[index].within(SPREAD * radius) {
                    is_near_new[vertex as usize] = true;
                }
            }
        }
        self.balls.len() > before
    }

    /// Moves each facility to the vertex that serves its critical clients best, where that is an
    /// improvement. A central facility is the more likely to serve the other clients too.
    pub(super) fn recentre(&self, service: Service<'i>, radius: f64) -> Service<'i> {
        let mut clusters = vec![Vec::new(); service.facilities.len()];
        for ball in &self.balls {
            if let Some((facility, _)) = service.server(ball.client) {
                clusters[facility].push(ball);
            }
        }
        // For each vertex: the last ball of an unbroken run that holds it, and the worst cost there.
        let mut marks = vec![(0, 0.0_f64); self.is_critical.len()];
        let (mut stamp, mut placed) = (0, service.placed().to_vec());
        for (facility, cluster) in placed.iter_mut().zip(&clusters[self.instance.fixed.len()..]) {
            let own = cluster.iter().map(|ball| service.cost(ball.client)).fold(0.0, f64::max);
            let mut best = None;
            for (index, ball) in cluster.iter().enumerate() {
                (stamp, best) = (stamp + 1, None);
                for &(vertex, distance) in ball.within(own.min(radius)) {
                    let (mark, worst) = &mut marks[vertex as usize];
                    if index == 0 || *mark == stamp - 1 {
                        *worst =
                            (ball.demand * distance).max(if index == 0 { 0.0 } else { *worst });
                        *mark = stamp;
                        if *worst < best.map_or(own, |(_, least)| least) {
                            best = Some((vertex as usize, *worst));
                        }
                    }
                }
                if best.is_none() {
                    break;
                }
            }
            *facility = best.map_or(*facility, |(vertex, _)| Facility::Vertex(vertex));
        }
        if placed == service.placed() { service } else { Service::new(self.instance, placed) }
    }
}
