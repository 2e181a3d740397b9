//! Coverage in a point set, by the boxes of its k-d tree.
//!
//! Most boxes lie wholly within a client's reach or wholly beyond it. So the work goes with the
//! balls' boundaries, and no ball lists its sites.

use super::super::instance::Instance;
use super::super::point_tree::{LEAF_SIZE, PointTree};

/// A subtree that at most these many balls' boundaries cross is searched with one word of bits.
const WORD: usize = u64::BITS as usize;

/// A vertex, and the distance up to which it reaches.
pub(super) type Disc = (usize, f64);

#[derive(Clone, Copy)]
pub(super) struct Boxes<'i> {
    instance: &'i Instance<'i>,
    tree: &'i PointTree,
}

/// How much of a box lies in a disc.
#[derive(Clone, Copy, PartialEq)]
enum Overlap {
    None,
    Some,
    All,
}

impl<'i> Boxes<'i> {
    /// None unless there is a tree, and the distance to a box is greatest at its farthest corner.
    pub(super) fn of(instance: &'i Instance<'i>) -> Option<Self> {
        Some(Self {
            instance,
            tree: instance.point_tree().filter(|tree| tree.largest_distance(0, 0).is_finite())?,
        })
    }

    fn children(self, node: usize) -> Option<[usize; 2]> {
        self.tree.nodes[node].second_child.map(|second| [node + 1, second])
    }

    fn vertices(self, node: usize) -> impl ExactSizeIterator<Item = usize> {
        let members = &self.tree.members[self.tree.nodes[node].members.clone()];
        members.iter().map(|member| member.vertex as usize)
    }

    #[inline]
    fn overlap(self, node: usize, (vertex, reach): Disc) -> Overlap {
        if self.tree.least_distance(node, vertex) > reach {
            return Overlap::None;
        }
        if self.tree.largest_distance(node, vertex) <= reach { Overlap::All } else { Overlap::Some }
    }

    /// About how many vertices of a subtree lie in a disc.
    pub(super) fn count(self, node: usize, disc: Disc) -> usize {
        match (self.overlap(node, disc), self.children(node)) {
            (Overlap::None, _) => 0,
            (Overlap::All, _) => self.vertices(node).len(),
            (Overlap::Some, Some(children)) => {
                children.map(|own| self.count(own, disc)).iter().sum()
            }
            (Overlap::Some, None) => self.vertices(node).len().div_ceil(2),
        }
    }

    /// Subtrees of at most `size` vertices, which together hold all.
    pub(super) fn subtrees(self, node: usize, size: usize) -> Vec<usize> {
        match self.children(node).filter(|_| self.vertices(node).len() > size) {
            Some(children) => children.map(|own| self.subtrees(own, size)).concat(),
            None => vec![node],
        }
    }

    /// Gives sites of a subtree to `emit`, each with the rising numbers of the discs that hold it.
    /// A site is left out only if its discs all hold one that is given. `rows` has the discs that
    /// may reach the subtree, each with whether it is known to hold all of it.
    pub(super) fn columns(
        self,
        node: usize,
        (discs, rows): (&[Disc], &[(u32, bool)]),
        emit: &mut impl FnMut(usize, &[u32]),
    ) {
        let narrowed = |&(row, holds_all): &(u32, bool)| {
            let overlap =
                if holds_all { Overlap::All } else { self.overlap(node, discs[row as usize]) };
            (overlap != Overlap::None).then_some((row, overlap == Overlap::All))
        };
        let rows: Vec<(u32, bool)> = rows.iter().filter_map(narrowed).collect();
        let crossing: Vec<Disc> =
            rows.iter().filter(|own| !own.1).map(|own| discs[own.0 as usize]).collect();
        let mut column = Vec::new();
        let mut give = |site: usize, holds: &dyn Fn(usize) -> bool| {
            let mut places = 0..;
            column.clear();
            column.extend(
                rows.iter()
                    .filter(|own| own.1 || places.next().is_some_and(holds))
                    .map(|own| own.0),
            );
            emit(site, &column);
        };
        if crossing.len() <= WORD {
            let mut maximal = Vec::new();
            let open = u64::MAX.checked_shr((WORD - crossing.len()) as u32).unwrap_or(0);
            self.find_maximal(node, &crossing, (0, open), &mut maximal);
            maximal
                .into_iter()
                .for_each(|(bits, site)| give(site, &|place| bits >> place & 1 == 1));
        } else if let Some(children) = self.children(node) {
            children.into_iter().for_each(|child| self.columns(child, (discs, &rows), emit));
        } else {
            for site in self.vertices(node).filter(|&vertex| self.instance.is_site[vertex]) {
                give(site, &|place| {
                    self.instance.direct(crossing[place].0, site) <= crossing[place].1
                });
            }
        }
    }

    /// Keeps in `maximal` the sites whose sets of discs lie in no other's. The discs with a bit in
    /// `inside` hold the subtree, and those with none in `open` either miss it.
    fn find_maximal(
        self,
        node: usize,
        discs: &[Disc],
        (mut inside, mut open): (u64, u64),
        maximal: &mut Vec<(u64, usize)>,
    ) {
        for place in places_of(open) {
            let overlap = self.overlap(node, discs[place]);
            inside |= u64::from(overlap == Overlap::All) << place;
            open ^= u64::from(overlap != Overlap::Some) << place;
        }
        let is_held = |maximal: &[(u64, usize)], bits: u64| {
            maximal.iter().rev().any(|own| bits & !own.0 == 0)
        };
        if is_held(maximal, inside | open) {
            return;
        }
        if let Some(children) = self.children(node) {
            return children
                .into_iter()
                .for_each(|child| self.find_maximal(child, discs, (inside, open), maximal));
        }
        let mut sets = [inside; LEAF_SIZE];
        for place in places_of(open) {
            let (vertex, reach) = discs[place];
            for (bits, (_, distance)) in sets.iter_mut().zip(self.tree.distances(node, vertex)) {
                *bits |= u64::from(distance <= reach) << place;
            }
        }
        for (bits, site) in sets.into_iter().zip(self.vertices(node)) {
            if self.instance.is_site[site] && !is_held(maximal, bits) {
                maximal.retain(|own| own.0 & !bits != 0);
                maximal.push((bits, site));
            }
        }
    }

    /// Adds `base` to what each vertex of a subtree is `served`, and the part of each site that
    /// serves it within `radius`. The clients' demands are in the range `demands`.
    pub(super) fn serve(
        self,
        node: usize,
        (parts, mut base): (&[(usize, f64)], f64),
        (radius, demands): (f64, (f64, f64)),
        served: &mut [f64],
    ) {
        let mut crossing = Vec::new();
        for &(site, part) in parts {
            match self.overlap(node, (site, radius / demands.1)) {
                Overlap::All => base += part,
                Overlap::None if self.tree.least_distance(node, site) > radius / demands.0 => {}
                _ => crossing.push((site, part)),
            }
        }
        if let Some(children) = self.children(node) {
            return children
                .into_iter()
                .for_each(|child| self.serve(child, (&crossing, base), (radius, demands), served));
        }
        let mut sums = [base; LEAF_SIZE];
        for (site, part) in crossing {
            for (sum, (vertex, distance)) in sums.iter_mut().zip(self.tree.distances(node, site)) {
                *sum +=
                    part * f64::from(self.instance.demands[vertex as usize] * distance <= radius);
            }
        }
        self.vertices(node).zip(sums).for_each(|(vertex, sum)| served[vertex] += sum);
    }

    /// Improves `best`, a worst cost for these clients and the site that has it, within a subtree.
    pub(super) fn centre(self, node: usize, clients: &[usize], best: &mut (f64, Option<usize>)) {
        let demands = &self.instance.demands;
        if clients.iter().any(|&own| demands[own] * self.tree.least_distance(node, own) >= best.0) {
            return;
        }
        if let Some(children) = self.children(node) {
            return children.into_iter().for_each(|child| self.centre(child, clients, best));
        }
        let mut worst = [0.0_f64; LEAF_SIZE];
        for &client in clients {
            for (worst, (_, distance)) in worst.iter_mut().zip(self.tree.distances(node, client)) {
                *worst = worst.max(demands[client] * distance);
            }
        }
        for (worst, site) in worst.into_iter().zip(self.vertices(node)) {
            if worst < best.0 && self.instance.is_site[site] {
                *best = (worst, Some(site));
            }
        }
    }
}

/// The places of a word's bits.
fn places_of(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let place = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        place
    })
}
