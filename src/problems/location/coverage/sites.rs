//! The sites that are worth trying at one radius, each with the critical clients that it serves.
//!
//! A client reaches some way into an edge from either end. Walking along the edge, the set of
//! clients served is largest just before one drops out, if another has come in since the last
//! drop. Only those points, and the vertices, can be needed.

use super::super::instance::Instance;
use super::super::placement::LocationRun;
use super::super::set_cover::Sets;
use super::boxes::Boxes;
use super::reaches::{BYTES_PER_PAIR, Reaches};
use super::row_generation::Ball;
use crate::Edge;
use crate::solve::Facility;

/// A thread takes these many edges at a time, and the limits are checked after a few such jobs.
const EDGES_PER_JOB: usize = 512;
const JOBS_PER_CHECK: usize = 4;
/// The walks look at each pair of a client and a vertex about these many times.
const LOOKS_PER_PAIR: usize = 10;
/// In a point set, a job is a subtree of these many vertices.
const POINTS_PER_JOB: usize = 8192;

pub(super) struct Sites {
    pub(super) facilities: Vec<Facility>,
    /// For each of them, the indices of the balls that it lies in.
    pub(super) columns: Sets,
}

/// The walk along one edge. Its buffers serve every edge.
#[derive(Default)]
struct Walk {
    /// Each ball that reaches an end, with how far it reaches in from `u` and from `v`.
    balls: Vec<(u32, f64, f64)>,
    /// Of the balls that leave part of the edge out: how far they reach from `u`, rising.
    from_u: Vec<f64>,
    /// ... and from `v`, falling.
    from_v: Vec<f64>,
}

impl Walk {
    fn load(&mut self, edge: Edge, reaches: &Reaches) {
        let ((u_rows, u_slacks), (v_rows, v_slacks)) = (reaches.at(edge.u), reaches.at(edge.v));
        self.balls.clear();
        self.from_u.clear();
        self.from_v.clear();
        let (mut i, mut j) = (0, 0);
        while i < u_rows.len() || j < v_rows.len() {
            let next = |rows: &[u32], at: usize| rows.get(at).copied().unwrap_or(u32::MAX);
            let (a, b) = (next(u_rows, i), next(v_rows, j));
            let by_u = if a <= b { u_slacks[i] } else { f64::NEG_INFINITY };
            let by_v = if b <= a { v_slacks[j] } else { f64::NEG_INFINITY };
            (i, j) = (i + usize::from(a <= b), j + usize::from(b <= a));
            if a == b && by_u + by_v >= edge.weight {
                self.balls.push((a, f64::INFINITY, f64::INFINITY));
                continue;
            }
            self.balls.push((a.min(b), by_u, by_v));
            self.from_u.extend((a <= b).then_some(by_u));
            self.from_v.extend((b <= a).then_some(by_v));
        }
        self.from_u.sort_unstable_by(f64::total_cmp);
        self.from_v.sort_unstable_by(|a, b| b.total_cmp(a));
    }

    /// Adds the edge's points to `sites`, and notes an end that serves less than some other point.
    fn emit(&self, edge: Edge, sites: &mut Sites, dominated: &mut Vec<usize>) {
        let mut entered = 0;
        let mut is_dominated = [self.from_u.is_empty(), self.from_v.is_empty()];
        if is_dominated == [true; 2] {
            return;
        }
        for (left, &by_u) in self.from_u.iter().enumerate() {
            let before = entered;
            entered += self.from_v[entered..]
                .iter()
                .take_while(|&&by_v| by_u + by_v >= edge.weight)
                .count();
            if entered == before {
                continue;
            }
            let by_v = self.from_v[entered - 1];
            let serves = |&(row, u, v): &(u32, f64, f64)| (u >= by_u || v >= by_v).then_some(row);
            sites.columns.push(self.balls.iter().filter_map(serves));
            sites.facilities.push(if by_u <= edge.weight / 2.0 {
                Facility::along(edge, by_u)
            } else {
                Facility::along(edge.reversed(), by_v.min(edge.weight / 2.0))
            });
            is_dominated[0] |= left == 0;
            is_dominated[1] |= entered == self.from_v.len();
        }
        dominated.extend(is_dominated[0].then_some(edge.u));
        dominated.extend(is_dominated[1].then_some(edge.v));
    }
}

impl Sites {
    /// All sites, or where balls list them, `only` the vertices that are marked. None if the run is stopped.
    pub(super) fn new(
        instance: &Instance<'_>,
        balls: &[&Ball],
        radius: f64,
        only: Option<&[bool]>,
        run: &mut LocationRun<'_>,
    ) -> Option<Self> {
        if let Some(boxes) = Boxes::of(instance) {
            return Self::in_boxes(boxes, balls, radius, run);
        }
        let count = instance.vertex_count();
        let reaches = Reaches::new(count, balls, radius, only, run)?;
        let empty = || Self { facilities: Vec::new(), columns: Sets::new(balls.len()) };
        let walk_along = |edges: &[Edge]| {
            let (mut walk, mut sites, mut dominated) = (Walk::default(), empty(), Vec::new());
            for &edge in edges {
                if reaches.farthest(edge.u) + reaches.farthest(edge.v) >= edge.weight {
                    walk.load(edge, &reaches);
                    walk.emit(edge, &mut sites, &mut dominated);
                }
            }
            (sites, dominated)
        };
        let (mut sites, mut is_dominated) = (empty(), vec![false; count]);
        let edges = if instance.is_absolute && only.is_none() { &instance.edges[..] } else { &[] };
        let threads = run.pool.size_for(LOOKS_PER_PAIR * reaches.size());
        for edges in edges.chunks(EDGES_PER_JOB * JOBS_PER_CHECK * threads) {
            let jobs = edges.chunks(if threads > 1 { EDGES_PER_JOB } else { edges.len() });
            for (found, dominated) in run.pool.map(jobs, walk_along) {
                sites.facilities.extend(found.facilities);
                sites.columns.append(&found.columns);
                dominated.into_iter().for_each(|vertex| is_dominated[vertex] = true);
            }
            if run.should_stop() {
                return None;
            }
        }
        for vertex in (0..count).filter(|&v| !is_dominated[v] && !reaches.at(v).0.is_empty()) {
            sites.columns.push(reaches.at(vertex).0.iter().copied());
            sites.facilities.push(Facility::Vertex(vertex));
        }
        Some(sites)
    }

    /// The sites of a point set, without most of those that others dominate.
    fn in_boxes(
        boxes: Boxes<'_>,
        balls: &[&Ball],
        radius: f64,
        run: &mut LocationRun<'_>,
    ) -> Option<Self> {
        let discs: Vec<_> = balls.iter().map(|ball| (ball.client, radius / ball.demand)).collect();
        let rows: Vec<_> = (0..balls.len() as u32).map(|row| (row, false)).collect();
        let empty = || Self { facilities: Vec::new(), columns: Sets::new(balls.len()) };
        let search = |&subtree: &usize| {
            let mut sites = empty();
            boxes.columns(subtree, (&discs, &rows), &mut |site, column| {
                if !column.is_empty() {
                    sites.facilities.push(Facility::Vertex(site));
                    sites.columns.push(column.iter().copied());
                }
            });
            sites
        };
        let mut sites = empty();
        for subtrees in
            boxes.subtrees(0, POINTS_PER_JOB).chunks(JOBS_PER_CHECK * run.pool.threads())
        {
            for found in run.pool.map(subtrees, search) {
                sites.facilities.extend(found.facilities);
                sites.columns.append(&found.columns);
            }
            if run.should_stop() || !run.has_room_for(BYTES_PER_PAIR * sites.columns.size()) {
                return None;
            }
        }
        Some(sites)
    }
}
