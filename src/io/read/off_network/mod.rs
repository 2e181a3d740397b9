//! Side tables that list places of their own by coordinates, and not vertices of the network.

mod columns;
mod reference;
mod rows;
mod source;

pub(crate) use rows::PlaceTable;
pub(crate) use source::{SideTable, read_side_table};
