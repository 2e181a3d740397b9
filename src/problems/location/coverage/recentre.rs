//! Moving each facility to the vertex that serves its critical clients best. A central facility is
//! the more likely to serve the other clients too.

use std::ops::Range;

use super::super::service::Service;
use super::boxes::Boxes;
use super::row_generation::Ball;
use crate::solve::{Facility, ThreadPool};

/// Moves the facilities for which that is an improvement. The balls must be ready for `radius`.
pub(in super::super) fn recentred<'i>(
    service: Service<'i>,
    balls: &[Ball],
    radius: f64,
    pool: &ThreadPool,
) -> Service<'i> {
    let instance = service.instance;
    let mut clusters = vec![Vec::new(); service.facilities.len()];
    for ball in balls {
        if let Some((facility, _)) = service.server(ball.client) {
            clusters[facility].push(ball);
        }
    }
    let clusters = &clusters[instance.fixed.len()..];
    let size = balls.iter().map(|ball| ball.within(radius).0.len()).sum();
    let recentre = |range: Range<usize>| {
        let mut marks = Marks { stamp: 0, vertices: Vec::new() };
        let moved = |index: usize| {
            let costs = clusters[index].iter().map(|ball| service.cost(ball.client));
            let mut best = (costs.fold(0.0, f64::max), None);
            if clusters[index].is_empty() {
                return service.placed()[index];
            } else if let Some(boxes) = Boxes::of(instance) {
                let clients: Vec<usize> = clusters[index].iter().map(|ball| ball.client).collect();
                boxes.centre(0, &clients, &mut best);
            } else {
                marks.vertices.resize(instance.vertex_count(), (0, 0.0));
                best.1 = marks.centre(&clusters[index], best.0, radius);
            }
            best.1.map_or(service.placed()[index], Facility::Vertex)
        };
        range.map(moved).collect::<Vec<_>>()
    };
    let placed = pool.map(pool.ranges(clusters.len(), size), recentre).concat();
    if placed == service.placed() { service } else { Service::new(instance, placed) }
}

struct Marks {
    stamp: u32,
    /// For each vertex: the last ball of an unbroken run that holds it, and the worst cost there.
    vertices: Vec<(u32, f64)>,
}

impl Marks {
    /// The vertex with the least worst cost for a cluster, if that is below `own`.
    fn centre(&mut self, cluster: &[&Ball], own: f64, radius: f64) -> Option<usize> {
        let mut best = None;
        for (index, ball) in cluster.iter().enumerate() {
            (self.stamp, best) = (self.stamp + 1, None);
            let (vertices, distances) = ball.within(own.min(radius));
            for (&vertex, distance) in vertices.iter().zip(distances) {
                let (mark, worst) = &mut self.vertices[vertex as usize];
                if index == 0 || *mark == self.stamp - 1 {
                    *worst = (ball.demand * distance).max(if index == 0 { 0.0 } else { *worst });
                    *mark = self.stamp;
                    if *worst < best.map_or(own, |(_, least)| least) {
                        best = Some((vertex as usize, *worst));
                    }
                }
            }
            best?;
        }
        best.map(|(vertex, _)| vertex)
    }
}
