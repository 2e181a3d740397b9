//! The sites that are worth trying at one radius, each with the critical clients that it serves.
//!
//! A client reaches some way into an edge from either end. Walking along the edge, the set of
//! clients served is largest just before one drops out, if another has come in since the last
//! drop. Only those points, and the vertices, can be needed.

use super::super::Facility;
use super::super::instance::Instance;
use super::cover::Sets;
use super::critical::Ball;
use super::run::Run;
use crate::Edge;

/// The memory that one pair of a client and a vertex takes, here and in the cover made from it.
const BYTES_PER_PAIR: usize = 32;
/// The limits are checked once in these many edges.
const EDGES_PER_CHECK: usize = 256;

pub(super) struct Sites {
    pub(super) facilities: Vec<Facility>,
    /// For each of them, the indices of the balls that it lies in.
    pub(super) columns: Sets,
}

/// For each vertex, the balls that it lies in, and how much farther each of them reaches.
struct Reaches {
    starts: Vec<usize>,
    rows: Vec<u32>,
    slacks: Vec<f64>,
    /// The largest slack at each vertex.
    farthest: Vec<f64>,
}

impl Reaches {
    fn new(
        vertex_count: usize,
        balls: &[&Ball],
        radius: f64,
        only: Option<&[bool]>,
        run: &mut Run<'_>,
    ) -> Option<Self> {
        let is_tried = |entry: &&(u32, f64)| only.is_none_or(|marks| marks[entry.0 as usize]);
        let mut starts = vec![0; vertex_count + 1];
        for ball in balls {
            ball.within(radius)
                .iter()
                .filter(is_tried)
                .for_each(|&(vertex, _)| starts[vertex as usize + 1] += 1);
        }
        (0..vertex_count).for_each(|vertex| starts[vertex + 1] += starts[vertex]);
        let (size, mut next) = (starts[vertex_count], starts.clone());
        if !run.has_room_for(BYTES_PER_PAIR * size) {
            return None;
        }
        let (mut rows, mut slacks) = (vec![0; size], vec![0.0; size]);
        let mut farthest = vec![f64::NEG_INFINITY; vertex_count];
        for (row, ball) in balls.iter().enumerate() {
            let reach = radius / ball.demand;
            for &(vertex, distance) in ball.within(radius).iter().filter(is_tried) {
                let vertex = vertex as usize;
                (rows[next[vertex]], slacks[next[vertex]]) = (row as u32, reach - distance);
                farthest[vertex] = farthest[vertex].max(reach - distance);
                next[vertex] += 1;
            }
            if run.should_stop() {
                return None;
            }
        }
        Some(Self { starts, rows, slacks, farthest })
    }

    fn at(&self, vertex: usize) -> (&[u32], &[f64]) {
        let range = self.starts[vertex]..self.starts[vertex + 1];
        (&self.rows[range.clone()], &self.slacks[range])
    }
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

    /// Adds the edge's points to `sites`, and marks an end that serves less than some other point.
    fn emit(&self, edge: Edge, sites: &mut Sites, is_outdone: &mut [bool]) {
        let mut entered = 0;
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
            is_outdone[edge.u] |= left == 0;
            is_outdone[edge.v] |= entered == self.from_v.len();
        }
        is_outdone[edge.u] |= self.from_u.is_empty() && !self.from_v.is_empty();
        is_outdone[edge.v] |= self.from_v.is_empty() && !self.from_u.is_empty();
    }
}

impl Sites {
    /// All sites, or `only` the vertices that are marked. None if the run is stopped.
    pub(super) fn new(
        instance: &Instance<'_>,
        balls: &[&Ball],
        radius: f64,
        only: Option<&[bool]>,
        run: &mut Run<'_>,
    ) -> Option<Self> {
        let count = instance.vertex_count();
        let reaches = Reaches::new(count, balls, radius, only, run)?;
        let mut sites = Self { facilities: Vec::new(), columns: Sets::new(balls.len()) };
        let (mut walk, mut is_outdone) = (Walk::default(), vec![false; count]);
        let edges = if instance.is_absolute && only.is_none() { &instance.edges[..] } else { &[] };
        for edges in edges.chunks(EDGES_PER_CHECK) {
            for &edge in edges {
                if reaches.farthest[edge.u] + reaches.farthest[edge.v] >= edge.weight {
                    walk.load(edge, &reaches);
                    walk.emit(edge, &mut sites, &mut is_outdone);
                }
            }
            if run.should_stop() {
                return None;
            }
        }
        for vertex in (0..count).filter(|&v| !is_outdone[v] && !reaches.at(v).0.is_empty()) {
            sites.columns.push(reaches.at(vertex).0.iter().copied());
            sites.facilities.push(Facility::Vertex(vertex));
        }
        Some(sites)
    }
}
