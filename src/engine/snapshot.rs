//! A search at one moment, in a form that can be stored, split and sent elsewhere.

use serde::{Deserialize, Serialize};

use super::OpenNode;
use super::objective::Grid;
use crate::Result;

/// An open node whose own part is serialised, so that it can be handled without its problem.
pub(crate) type PackedNode = OpenNode<Vec<u8>>;

/// The incumbents of a search and all that it has left to do. Store it with any `serde` format,
/// and give it to [`Search::restore`](super::Search::restore) for the same problem.
// Its fields, and those of its parts and nodes, are part of the checkpoint format.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Snapshot {
    pub(crate) offset: f64,
    pub(crate) parts: Vec<PackedPart>,
    pub(crate) nodes: Vec<PackedNode>,
    /// The nodes that the search had bounded.
    pub(crate) bounded: u64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct PackedPart {
    pub(crate) granularity: Option<f64>,
    /// The incumbent's value, or infinity.
    #[serde(with = "maybe_infinite")]
    pub(crate) value: f64,
    pub(crate) solution: Option<Vec<u8>>,
}

impl Snapshot {
    /// The number of nodes that are left to search.
    pub fn open_nodes(&self) -> usize {
        self.nodes.len()
    }

    /// No solution is worth less.
    pub fn bound(&self) -> Option<f64> {
        self.bound_over(&self.nodes)
    }

    /// The bound if these were the open nodes.
    pub(crate) fn bound_over<'n>(
        &self,
        nodes: impl IntoIterator<Item = &'n PackedNode>,
    ) -> Option<f64> {
        let mut bounds = vec![f64::INFINITY; self.parts.len()];
        for node in nodes {
            let bound = bounds.get_mut(node.part)?;
            *bound = bound.min(node.bound);
        }
        let parts = self.parts.iter().zip(bounds);
        sum_of_bounds(
            parts.map(|(part, bound)| (Grid(part.granularity), bound, part.value)),
            self.offset,
        )
    }

    /// The nodes that alone give the same bound as all of these.
    pub(crate) fn least_of_each_part<'n>(
        nodes: impl IntoIterator<Item = &'n PackedNode>,
    ) -> Vec<PackedNode> {
        let mut least = std::collections::BTreeMap::new();
        for node in nodes {
            let known: &mut &PackedNode = least.entry(node.part).or_insert(node);
            if node.bound < known.bound {
                *known = node;
            }
        }
        least.into_values().cloned().collect()
    }

    /// The value of the best solution.
    pub fn objective(&self) -> Option<f64> {
        let sum: f64 = self.parts.iter().map(|part| part.value).sum();
        sum.is_finite().then_some(sum + self.offset)
    }

    /// The same incumbents with other nodes.
    pub(crate) fn with_nodes(&self, nodes: Vec<PackedNode>) -> Self {
        Self { offset: self.offset, parts: self.parts.clone(), nodes, bounded: 0 }
    }

    /// Takes the nodes and the better incumbents of another share of the same search, and drops
    /// the nodes that those prune.
    pub(crate) fn merge(&mut self, other: Self) {
        for (own, other) in self.parts.iter_mut().zip(other.parts) {
            if other.value < own.value {
                *own = other;
            }
        }
        self.nodes.extend(other.nodes);
        let cutoffs: Vec<f64> =
            self.parts.iter().map(|part| Grid(part.granularity).cutoff(part.value)).collect();
        self.nodes.retain(|node| cutoffs.get(node.part).is_none_or(|&cutoff| node.bound < cutoff));
    }
}

/// The bound of a sum, from each part's grid, least bound of a node, and incumbent value.
pub(super) fn sum_of_bounds(
    parts: impl Iterator<Item = (Grid, f64, f64)>,
    offset: f64,
) -> Option<f64> {
    let part = |(grid, bound, value): (Grid, f64, f64)| {
        (bound > f64::MIN).then(|| grid.round_up(bound).min(value))
    };
    let sum: f64 = parts.map(part).sum::<Option<f64>>()?;
    sum.is_finite().then_some(sum + offset)
}

impl<N> OpenNode<N> {
    /// The same place in the search, with what `convert` makes of the part's index and the node.
    pub(super) fn converted<M>(
        &self,
        convert: impl FnOnce(usize, &N) -> Result<M>,
    ) -> Result<OpenNode<M>> {
        let Self { part, bound, estimate, depth, .. } = *self;
        Ok(OpenNode {
            node: convert(part, &self.node)?,
            part,
            bound,
            estimate,
            depth,
            parent: None,
        })
    }
}

/// Infinity is stored as nothing, since some formats cannot write it.
mod maybe_infinite {
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    pub(super) fn serialize<S: Serializer>(value: &f64, out: S) -> Result<S::Ok, S::Error> {
        value.is_finite().then_some(value).serialize(out)
    }

    pub(super) fn deserialize<'de, D: Deserializer<'de>>(input: D) -> Result<f64, D::Error> {
        Ok(Option::deserialize(input)?.unwrap_or(f64::INFINITY))
    }
}
