//! The ways in which a set of edges can be part of a Hamiltonian cycle, as seen from its boundary.
//!
//! The boundary is the vertices that also have edges outside the set. The chosen edges form paths
//! that cover all other vertices and end on the boundary. A state gives each boundary vertex its
//! degree, and pairs up those of degree 1 as the ends of these paths.

use std::collections::HashSet;
use std::hash::BuildHasherDefault;

use twox_hash::XxHash64;

use super::question::Question;
use crate::graph::Adjacency;

/// Twelve vertices can have millions of states.
pub(super) const MAX_BOUNDARY: usize = 12;
/// A join is given up beyond this many pairs of states, which take a second or so.
const MAX_PAIRS: u64 = 20_000_000;
const MAX_STATES: usize = 1_000_000;
const WORK_PER_PAIR: u64 = 50;
const WORK_PER_STATE: u64 = 100;

/// A state has four bits for each boundary vertex: the place of its path's other end, or one of these.
const DEGREE_0: u64 = 14;
const DEGREE_2: u64 = 15;

/// The states of two tables from which a state of their join comes.
pub(super) type Origin = [u32; 2];

pub(super) struct Table {
    /// Each vertex, with the number of its edges that are outside the set.
    boundary: Vec<(usize, usize)>,
    /// The number of vertices that have all their edges in the set.
    inner_count: usize,
    states: Vec<u64>,
}

/// A state, by the places in the union of two boundaries.
struct Placed {
    index: u32,
    /// A bit for each vertex of degree 1, and for each of degree 2.
    ones: u16,
    twos: u16,
    other_ends: [u8; MAX_BOUNDARY],
}

impl Table {
    /// The state of an edge's table in which the cycle has that edge.
    pub(super) const EDGE_IS_TAKEN: u32 = 0;

    pub(super) fn of_edge(question: &Question, edge: usize) -> Self {
        let (u, v) = question.ends[edge];
        let boundary = [u, v].map(|end| (end, question.graph.degree(end) - 1)).to_vec();
        // The ends at places 0 and 1 name each other.
        let mut states = vec![1];
        if !question.is_required[edge] && boundary.iter().all(|&(_, outside)| outside >= 2) {
            states.push(DEGREE_0 << 4 | DEGREE_0);
        }
        Self { boundary, inner_count: 0, states }
    }

    pub(super) fn len(&self) -> usize {
        self.states.len()
    }

    pub(super) fn boundary(&self) -> impl Iterator<Item = usize> {
        self.boundary.iter().map(|&(vertex, _)| vertex)
    }

    /// The table of both sets of edges, which have none in common. None if it is too large.
    pub(super) fn join(
        &self,
        other: &Self,
        graph: &Adjacency,
        work: &mut u64,
        should_stop: &dyn Fn() -> bool,
    ) -> Option<(Self, Vec<Origin>)> {
        let (mut union, mut places, mut shared) = (self.boundary.clone(), Vec::new(), 0_u16);
        for &(vertex, outside) in &other.boundary {
            let place = union.iter().position(|own| own.0 == vertex).unwrap_or(union.len());
            match union.get_mut(place) {
                Some(own) => {
                    own.1 = own.1 + outside - graph.degree(vertex);
                    shared |= 1 << place;
                }
                None => union.push((vertex, outside)),
            }
            places.push(place);
        }
        let inner_count = self.inner_count + other.inner_count;
        let layout = Layout::new(&union, inner_count + union.len() == graph.vertex_count());
        let first = self.placed(&Vec::from_iter(0..self.boundary.len()), shared);
        let second = other.placed(&places, shared);
        let is_alike = |a: &Placed, b: &Placed| a.degrees(shared) == b.degrees(shared);
        let classes: Vec<&[Placed]> = second.chunk_by(is_alike).collect();
        let mut seen: HashSet<u64, BuildHasherDefault<XxHash64>> = HashSet::default();
        let (mut states, mut origins, mut pairs) = (Vec::new(), Vec::new(), 0);
        for own_class in first.chunk_by(is_alike) {
            pairs += classes.len() as u64 / 16;
            for class in
                classes.iter().filter(|class| layout.has_degrees_right(&own_class[0], &class[0]))
            {
                pairs += (own_class.len() * class.len()) as u64;
                if pairs > MAX_PAIRS || states.len() > MAX_STATES || should_stop() {
                    return None;
                }
                for (a, b) in own_class.iter().flat_map(|a| class.iter().map(move |b| (a, b))) {
                    if let Some(state) = layout.combine(a, b).filter(|&state| seen.insert(state)) {
                        states.push(state);
                        origins.push([a.index, b.index]);
                    }
                }
            }
        }
        *work += WORK_PER_PAIR * pairs + WORK_PER_STATE * (10 + first.len() + second.len()) as u64;
        let inner_count = inner_count + union.extract_if(.., |own| own.1 == 0).count();
        Some((Self { boundary: union, inner_count, states }, origins))
    }

    /// The states with their vertices at `places`, sorted by their degrees on the `shared` ones.
    fn placed(&self, places: &[usize], shared: u16) -> Vec<Placed> {
        let mut all = Vec::with_capacity(self.states.len());
        for (index, state) in (0..).zip(&self.states) {
            let mut own = Placed { index, ones: 0, twos: 0, other_ends: [0; MAX_BOUNDARY] };
            for (digit, &place) in places.iter().enumerate() {
                match state >> (4 * digit) & 15 {
                    DEGREE_0 => {}
                    DEGREE_2 => own.twos |= 1 << place,
                    other_end => {
                        own.ones |= 1 << place;
                        own.other_ends[place] = places[other_end as usize] as u8;
                    }
                }
            }
            all.push(own);
        }
        all.sort_unstable_by_key(|own| (own.degrees(shared), own.index));
        all
    }
}

impl Placed {
    fn degrees(&self, places: u16) -> (u16, u16) {
        (self.ones & places, self.twos & places)
    }
}

/// What a join asks of each place in the union of two boundaries.
struct Layout {
    /// The places that stay on the boundary, and the new place of each.
    kept: Vec<usize>,
    new_places: [u64; MAX_BOUNDARY],
    /// A bit for each vertex that has at most one edge left outside, and for each that has none.
    needs_one: u16,
    needs_two: u16,
    /// A bit for each place, if the two tables have seen all the graph's vertices.
    closing: Option<u16>,
}

impl Layout {
    fn new(union: &[(usize, usize)], has_all_vertices: bool) -> Self {
        let with_at_most = |most: usize| -> u16 {
            (0..union.len()).filter(|&place| union[place].1 <= most).map(|place| 1 << place).sum()
        };
        let kept: Vec<usize> = (0..union.len()).filter(|&place| union[place].1 > 0).collect();
        let mut new_places = [0; MAX_BOUNDARY];
        (0..).zip(&kept).for_each(|(new, &place)| new_places[place] = new);
        let closing = has_all_vertices.then(|| with_at_most(usize::MAX));
        Self { kept, new_places, needs_one: with_at_most(1), needs_two: with_at_most(0), closing }
    }

    /// Whether no degree is above 2, and each can still come to be 2.
    fn has_degrees_right(&self, a: &Placed, b: &Placed) -> bool {
        let twos = a.twos | b.twos | a.ones & b.ones;
        a.twos & (b.ones | b.twos) == 0
            && b.twos & a.ones == 0
            && self.needs_two & !twos == 0
            && self.needs_one & !(twos | a.ones | b.ones) == 0
    }

    /// The state of both sets of paths together. None if they close a cycle that is not Hamiltonian.
    fn combine(&self, a: &Placed, b: &Placed) -> Option<u64> {
        let (mut joints, ends) = (a.ones & b.ones, a.ones ^ b.ones);
        let twos = a.twos | b.twos | joints;
        let mut state = 0;
        for (digit, &place) in self.kept.iter().enumerate() {
            let own = if ends >> place & 1 == 1 {
                let sides = if a.ones >> place & 1 == 1 { [a, b] } else { [b, a] };
                self.new_places[follow(sides, place, &mut joints)]
            } else if twos >> place & 1 == 1 {
                DEGREE_2
            } else {
                DEGREE_0
            };
            state |= own << (4 * digit);
        }
        if joints != 0 && self.closing == Some(twos) {
            let start = joints.trailing_zeros() as usize;
            follow([a, b], start, &mut joints);
        }
        (joints == 0).then_some(state)
    }
}

/// Walks from `start` along paths of the two states in turn, and returns where that ends. Each
/// vertex on the way at which two paths meet is taken out of `joints`.
fn follow([mut side, mut next_side]: [&Placed; 2], start: usize, joints: &mut u16) -> usize {
    let mut place = start;
    loop {
        place = side.other_ends[place].into();
        *joints &= !(1 << place);
        if place == start || next_side.ones >> place & 1 == 0 {
            return place;
        }
        std::mem::swap(&mut side, &mut next_side);
    }
}
