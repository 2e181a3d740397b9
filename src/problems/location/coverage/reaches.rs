//! The balls around the critical clients, as each vertex sees them.

use std::ops::Range;

use super::super::placement::LocationRun;
use super::row_generation::Ball;

/// The memory that one pair of a client and a vertex takes, here and in the cover made from it.
pub(super) const BYTES_PER_PAIR: usize = 32;
/// The limits are checked once in these many balls.
const BALLS_PER_CHECK: usize = 64;

/// For each vertex, the balls that it lies in, and how much farther each of them reaches.
pub(super) struct Reaches {
    /// Each thread fills a piece of these many vertices.
    span: usize,
    pieces: Vec<Piece>,
}

struct Piece {
    starts: Vec<usize>,
    rows: Vec<u32>,
    slacks: Vec<f64>,
    /// The largest slack at each vertex.
    farthest: Vec<f64>,
}

/// A ball's reach, and the vertices within it with their distances.
type Extent<'b> = (f64, &'b [u32], &'b [f64]);

impl Reaches {
    /// For all vertices, or `only` those that are marked. None if the run is stopped.
    pub(super) fn new(
        vertex_count: usize,
        balls: &[&Ball],
        radius: f64,
        only: Option<&[bool]>,
        run: &mut LocationRun<'_>,
    ) -> Option<Self> {
        let size = balls.iter().map(|ball| ball.within(radius).0.len()).sum();
        let samples = only.map(|marks| {
            let sample = |range: Range<usize>| {
                balls[range]
                    .iter()
                    .map(|ball| sampled(ball.within(radius), marks))
                    .collect::<Vec<_>>()
            };
            run.pool.map(run.pool.ranges(balls.len(), size), sample)
        });
        let mut samples = samples.iter().flatten().flatten();
        let mut extents: Vec<Extent<'_>> = Vec::new();
        for ball in balls {
            let (vertices, distances) = match samples.next() {
                Some((vertices, distances)) => (&vertices[..], &distances[..]),
                None => ball.within(radius),
            };
            extents.push((radius / ball.demand, vertices, distances));
        }
        let size = extents.iter().map(|extent| extent.1.len()).sum();
        if !run.has_room_for(BYTES_PER_PAIR * size) {
            return None;
        }
        let span = vertex_count.div_ceil(run.pool.size_for(size));
        let limits = &run.limits;
        let fill =
            |first| Piece::new(first..first + span, &extents, &|| limits.reached().is_some());
        let pieces = run.pool.map((0..vertex_count).step_by(span), fill);
        let pieces = pieces.into_iter().collect::<Option<_>>();
        pieces.filter(|_| !run.should_stop()).map(|pieces| Self { span, pieces })
    }

    pub(super) fn size(&self) -> usize {
        self.pieces.iter().map(|piece| piece.rows.len()).sum()
    }

    pub(super) fn farthest(&self, vertex: usize) -> f64 {
        self.pieces[vertex / self.span].farthest[vertex % self.span]
    }

    pub(super) fn at(&self, vertex: usize) -> (&[u32], &[f64]) {
        let (piece, place) = (&self.pieces[vertex / self.span], vertex % self.span);
        let range = piece.starts[place]..piece.starts[place + 1];
        (&piece.rows[range.clone()], &piece.slacks[range])
    }
}

impl Piece {
    fn new(
        own: Range<usize>,
        extents: &[Extent<'_>],
        should_stop: &dyn Fn() -> bool,
    ) -> Option<Self> {
        let place =
            |vertex: u32| (vertex as usize).checked_sub(own.start).filter(|&at| at < own.len());
        let mut starts = vec![0; own.len() + 1];
        for (_, vertices, _) in extents {
            vertices.iter().filter_map(|&vertex| place(vertex)).for_each(|at| starts[at + 1] += 1);
        }
        (0..own.len()).for_each(|at| starts[at + 1] += starts[at]);
        let (size, mut next) = (starts[own.len()], starts.clone());
        let (mut rows, mut slacks) = (vec![0; size], vec![0.0; size]);
        for (row, &(reach, vertices, distances)) in extents.iter().enumerate() {
            for (&vertex, distance) in vertices.iter().zip(distances) {
                if let Some(at) = place(vertex) {
                    (rows[next[at]], slacks[next[at]]) = (row as u32, reach - distance);
                    next[at] += 1;
                }
            }
            if (row + 1) % BALLS_PER_CHECK == 0 && should_stop() {
                return None;
            }
        }
        let largest = |ends: &[usize]| {
            slacks[ends[0]..ends[1]].iter().copied().fold(f64::NEG_INFINITY, f64::max)
        };
        let farthest = starts.windows(2).map(largest).collect();
        Some(Self { starts, rows, slacks, farthest })
    }
}

fn sampled((vertices, distances): (&[u32], &[f64]), marks: &[bool]) -> (Vec<u32>, Vec<f64>) {
    let (mut places, mut count) = (vec![0; vertices.len()], 0);
    for (at, &vertex) in vertices.iter().enumerate() {
        places[count] = at as u32;
        count += usize::from(marks[vertex as usize]);
    }
    places[..count].iter().map(|&at| (vertices[at as usize], distances[at as usize])).unzip()
}
