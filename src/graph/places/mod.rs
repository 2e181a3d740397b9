//! Places off the network, such as homes and depots, which join it by a straight walk.
//!
//! The point of an edge that is nearest to a place is its *access point*. The edge is split there,
//! and the place hangs from that vertex by an edge for the walk. A place is thus a leaf, and no
//! shortest path leads through it.

mod frame;
mod join;
mod list;
mod snap;
mod streets;
mod walk_cost;

pub(crate) use frame::{Extent, Misfit, Surface};
pub(crate) use join::Joined;
pub(crate) use list::PlaceList;
pub use list::Places;
