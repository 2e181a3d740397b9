//! What is left to choose once the edges that are `In` are contracted.

use petgraph::unionfind::UnionFind;

use super::domain::{Domain, State};
use super::kernel::Kernel;

pub(super) struct Contraction {
    /// For each vertex, the number of its component under the edges that are `In`.
    pub(super) groups: Vec<u32>,
    /// The number of those components.
    pub(super) size: usize,
    /// The places of the edges that are `In`, and of those that are `Free`.
    pub(super) fixed: Vec<usize>,
    pub(super) free: Vec<usize>,
    /// For each vertex, how many free edges it has,
    pub(super) degrees: Vec<u32>,
    /// ... how many of them it may take,
    pub(super) rooms: Vec<u32>,
    /// ... and how many unless it branches, if that counts and it does not branch already.
    pub(super) thresholds: Vec<Option<u32>>,
    /// How many more vertices may branch.
    pub(super) branches_left: usize,
}

impl Contraction {
    /// Also decides what follows from the degrees and from cycles. None if no tree is left. All of
    /// it holds too for edges that the kernel lacks.
    pub(super) fn new(kernel: &Kernel, domain: &mut Domain) -> Option<Self> {
        let count = kernel.vertex_count();
        let fixed: Vec<_> = domain.places(State::In).collect();
        let (mut sets, mut taken) = (UnionFind::<u32>::new(count), vec![0; count]);
        for edge in fixed.iter().map(|&place| &kernel.edges[place]) {
            sets.union(edge.u, edge.v).then_some(())?;
            edge.ends().into_iter().for_each(|end| taken[end] += 1);
        }
        let branches_left = settle_vertices(kernel, &mut domain.vertices, &taken)?;
        let (mut rooms, mut thresholds) = (Vec::with_capacity(count), Vec::with_capacity(count));
        for (vertex, (&limit, &taken)) in kernel.limits.iter().zip(&taken).enumerate() {
            let state = domain.vertices.get(vertex).copied().unwrap_or(State::In);
            rooms.push(if state == State::Out { limit.min(2) } else { limit }.checked_sub(taken)?);
            thresholds.push((state != State::In && limit > 2).then(|| 2 - taken));
        }
        let (groups, size) = numbered(sets.into_labeling());
        if rooms.iter().map(|&room| room as usize).sum::<usize>() < 2 * (size - 1) {
            return None;
        }
        let (mut free, mut degrees) = (Vec::new(), vec![0; count]);
        for (place, state) in domain.edges.iter_mut().enumerate() {
            if *state != State::Free {
                continue;
            }
            let [u, v] = kernel.edges[place].ends();
            if groups[u] == groups[v] || rooms[u] == 0 || rooms[v] == 0 {
                *state = State::Out;
            } else {
                free.push(place);
                degrees[u] += 1;
                degrees[v] += 1;
            }
        }
        Some(Self { groups, size, fixed, free, degrees, rooms, thresholds, branches_left })
    }
}

/// A vertex with three edges branches, and once enough do, no other. Returns how many more may.
fn settle_vertices(kernel: &Kernel, states: &mut [State], taken: &[u32]) -> Option<usize> {
    let Some(most) = kernel.max_branch_vertices else { return Some(0) };
    for (state, _) in states.iter_mut().zip(taken).filter(|(_, taken)| **taken > 2) {
        (*state != State::Out).then_some(())?;
        *state = State::In;
    }
    let left = most.checked_sub(states.iter().filter(|&&state| state == State::In).count())?;
    if left == 0 {
        states.iter_mut().filter(|state| **state == State::Free).for_each(|own| *own = State::Out);
    }
    Some(left)
}

/// The labels renumbered from 0, and how many there are.
fn numbered(mut labels: Vec<u32>) -> (Vec<u32>, usize) {
    let (mut numbers, mut size) = (vec![u32::MAX; labels.len()], 0);
    for label in &mut labels {
        let number = &mut numbers[*label as usize];
        if *number == u32::MAX {
            *number = size;
            size += 1;
        }
        *label = *number;
    }
    (labels, size as usize)
}
