//! Networks, and the graph algorithms that several problems share.

mod adjacency;
mod blocks;
mod components;
mod costs;
mod direction;
mod edge_index;
mod forest;
mod interchange;
mod kd_tree;
mod kirchhoff;
mod link_cut;
mod map;
mod metric;
mod network;
mod one_way;
mod paths;
mod places;
mod roles;
mod shuffle;
mod spanning;
mod sum;
#[cfg(test)]
pub(crate) mod testing;
mod vertex_kind;

pub(crate) use adjacency::{Adjacency, Incidence};
pub(crate) use blocks::Blocks;
pub(crate) use components::component_labels;
pub(crate) use costs::Pair;
pub use direction::Direction;
pub(crate) use forest::Forest;
pub(crate) use kd_tree::KdTree;
pub(crate) use kirchhoff::spanning_tree_count;
pub(crate) use link_cut::LinkCutTree;
pub(crate) use map::{Courses, point_along};
pub use metric::Metric;
pub(crate) use metric::is_on_globe;
pub(crate) use network::{Appearance, Line, Links, Map, Point, pairs};
pub use network::{Edge, Network};
pub(crate) use one_way::IdSet;
pub(crate) use paths::{CsrGraph, Label, PathSearch};
pub use places::Places;
pub(crate) use places::{Extent, Joined, Misfit, PlaceList, Surface};
pub(crate) use roles::{Members, Role};
pub(crate) use spanning::{components, dense_minimum_tree, greedy_forest, tree_degrees};
pub(crate) use sum::{ExactSum, exact_dot, exact_sum};
pub(crate) use vertex_kind::{VertexKind, VertexKinds};
