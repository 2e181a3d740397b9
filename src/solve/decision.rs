//! The terms in which a checkpoint describes sets of solutions. They speak of the caller's network
//! alone, so any method can read what another has written.
//!
//! Vertices and edges are numbered in the network's order. These types are part of the stored
//! format: a variant may be added at the end, and none may be moved or given another meaning.
//! `docs/checkpoints.md` lists them.

use serde::{Deserialize, Serialize};

use super::Start;
use crate::lp::{BranchRows, Row};

/// A whole number that a solution has. A statement counts as 1 if it holds, and as 0 if not.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) enum Quantity {
    /// The tree has this edge.
    Edge(usize),
    /// The tree has this edge, and its end `u` is nearer to the [root](Decision::Root) than `v`,
    /// or with `is_forward` false farther.
    Arc { edge: usize, is_forward: bool },
    /// A vertex's degree in the tree, less the threshold above which it branches.
    Excess(usize),
    /// The tree has the lightest edge between these vertices.
    Link(usize, usize),
    /// The tree has that edge, and `parent` is nearer to the centre.
    Parent { parent: usize, child: usize },
    /// The vertex is the centre from which the tree hangs, or an end of the central edge.
    Central(usize),
    /// The tree hangs from the edge between these vertices.
    CentralEdge(usize, usize),
    /// The lowest number of a central vertex.
    FirstCentral,
    /// The number of edges from the centre to a vertex.
    Depth(usize),
    /// The tree has the edge of this rank. Ranks count from 0 by rising weight, and among equal
    /// weights in the network's order. They skip an edge that is forbidden, or that closes a cycle
    /// with required ones.
    RankedEdge(usize),
    /// As [`Arc`](Self::Arc), for the edge of this rank.
    RankedArc { rank: usize, is_forward: bool },
    /// The number of tree edges of a rank below `to`, less the number of a rank below `from`.
    Count { from: usize, to: usize },
    /// The rank `c` from which the tree is [grown](Dominance::GrownFromWindow): its edges of a
    /// rank below `c` are those whose coefficients come before the last negative one, and that one.
    WindowCentre,
    /// There is a facility at this vertex.
    Site(usize),
    /// There is a facility at this one of the [candidates](Decision::Candidates).
    Candidate(usize),
    /// A vertex's degree in the tree.
    Degree(usize),
    /// This integer column of a user's own program.
    Column(usize),
    /// The tree has this edge, and `child` is its end that is farther from the centre.
    ParentEdge { edge: usize, child: usize },
    /// The tree hangs from this edge.
    MiddleEdge(usize),
}

/// A condition on a solution. A list of them stands for the solutions that meet all.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Decision {
    AtLeast(Quantity, i64),
    AtMost(Quantity, i64),
    /// The solution is worth less than this.
    ObjectiveBelow(f64),
    /// The solution has the form that a dominance rule gives it.
    Dominance(Dominance),
    /// No condition: numbers from which a method may start, and on which no proof rests.
    Hint(Hint, Vec<f64>),
    /// Arcs are directed away from this vertex.
    Root(usize),
    /// A part chooses among these edges.
    Edges(Vec<usize>),
    /// A part pays the penalties of these vertices.
    Penalised(Vec<usize>),
    /// Each vertex outside the centre hangs by one of these `(parent, child, child's depth)`.
    Arcs(Vec<(u32, u32, u32)>),
    /// A facility that is not fixed or required lies at one of these vertices.
    Sites(Vec<u32>),
    /// A client pays its cost at one of these sites, or else at least `otherwise`. It may pay for
    /// other clients too, which are then not named.
    ServedBy {
        client: usize,
        sites: Vec<(u32, f64)>,
        otherwise: f64,
    },
    /// A client's demand times its distance is below `cost`.
    PaysLess {
        client: usize,
        cost: f64,
    },
    /// Every facility that is not fixed lies at one of these places.
    Candidates(Start),
    /// These clients need a candidate that [covers](Self::Covers) them.
    Uncovered(Vec<u32>),
    /// Of the uncovered clients, a candidate counts as covering these only. One that is not
    /// named covers none.
    Covers {
        candidate: u32,
        clients: Vec<u32>,
    },
    /// The `(variable, coefficient)` terms sum to a value between the sides, in the variables
    /// of plug-ins.
    Row {
        terms: Vec<(usize, f64)>,
        lower: f64,
        upper: f64,
    },
}

/// A rule that keeps some optimum and not all, and that a method applies at every node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Dominance {
    /// A vertex hangs from the nearer central vertex, the first if they tie, or by an edge that
    /// is lighter than its edge to that one.
    NoHeavierThanCentre,
    /// The tree grows from a window of ranks, and takes each edge that closes no cycle.
    GrownFromWindow,
    /// A vertex does not hang by an edge that the side constraints let it exchange, at no cost,
    /// for its lightest edge to a central vertex with no degree limit.
    NoExchangeToCentre,
}

/// What the numbers of a [`Decision::Hint`] are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Hint {
    /// None: the node has had a first, quick bound.
    Screened,
    /// A Lagrangian multiplier for each client, in the order in which they are listed.
    Multipliers,
    /// A fractional value for each site or candidate, likewise.
    Values,
    /// The multiplier of the cardinality row, the penalty of the augmented Lagrangian, and the
    /// least scale of that penalty.
    Penalties,
    /// For each list that stands for several clients, their demand.
    Demands,
}

/// What holds at every node of a search: the solutions that its reductions have left.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Premise {
    pub(crate) common: Vec<Decision>,
    /// For each independent part of the search.
    pub(crate) parts: Vec<Vec<Decision>>,
}

impl Quantity {
    /// The decision that this statement is true, or false.
    pub(crate) fn is(self, holds: bool) -> Decision {
        if holds { Decision::AtLeast(self, 1) } else { Decision::AtMost(self, 0) }
    }

    /// The decisions that this number lies in a range.
    pub(crate) fn within(self, least: usize, most: usize) -> [Decision; 2] {
        [Decision::AtLeast(self, least as i64), Decision::AtMost(self, most as i64)]
    }
}

impl Decision {
    /// The statement that it settles, and how. For a number, the statement is that it is above 0.
    pub(crate) fn settles(&self) -> Option<(Quantity, bool)> {
        match *self {
            Self::AtLeast(quantity, 1..) => Some((quantity, true)),
            Self::AtMost(quantity, ..=0) => Some((quantity, false)),
            _ => None,
        }
    }
}

/// The statements that these decisions make true.
pub(crate) fn required(decisions: &[Decision]) -> impl Iterator<Item = Quantity> {
    let settled = decisions.iter().filter_map(Decision::settles);
    settled.filter_map(|(quantity, holds)| holds.then_some(quantity))
}

/// The one value that these decisions leave a number, if they leave one and it is not negative.
pub(crate) fn fixed_value(decisions: &[Decision], quantity: Quantity) -> Option<usize> {
    let (least, most) = range(decisions, quantity);
    usize::try_from(least).ok().filter(|_| least == most)
}

/// The least and the greatest value that these decisions leave a number.
pub(crate) fn range(decisions: &[Decision], quantity: Quantity) -> (i64, i64) {
    decisions.iter().fold((i64::MIN, i64::MAX), |(least, most), decision| match *decision {
        Decision::AtLeast(own, limit) if own == quantity => (least.max(limit), most),
        Decision::AtMost(own, limit) if own == quantity => (least, most.min(limit)),
        _ => (least, most),
    })
}

/// The numbers of a hint, if the decisions have it at this length.
pub(crate) fn hint(decisions: &[Decision], wanted: Hint, length: usize) -> Option<&[f64]> {
    decisions.iter().find_map(|decision| match decision {
        Decision::Hint(kind, numbers) if (*kind, numbers.len()) == (wanted, length) => {
            Some(&numbers[..])
        }
        _ => None,
    })
}

/// The rows on which plug-ins have branched, as decisions.
pub(crate) fn describe_rows(rows: &BranchRows) -> Vec<Decision> {
    let describe = |row: &Row| Decision::Row {
        terms: row.terms().to_vec(),
        lower: row.lower(),
        upper: row.upper(),
    };
    rows.rows().map(describe).collect()
}

/// The inverse of [`describe_rows`].
pub(crate) fn read_rows(decisions: &[Decision]) -> BranchRows {
    BranchRows::default().and(decisions.iter().filter_map(|decision| match decision {
        Decision::Row { terms, lower, upper } => Some(Row::between(terms.clone(), *lower, *upper)),
        _ => None,
    }))
}
