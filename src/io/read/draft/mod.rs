//! A network as its file states it, and the rules that all formats share.

mod attributes;
mod contents;
mod cost_forms;
mod costs;
mod edge_data;
mod edge_list;
mod finish;
mod lines;
mod matrix;
mod merge;
mod numbering;
mod places;
mod positions;
mod shared;
mod tally;
mod vertex_data;
mod vertices;

pub(super) use attributes::MOST_CANDIDATES;
pub(super) use contents::{Draft, Shape};
pub(super) use costs::Costs;
pub(super) use numbering::Numbering;
pub(super) use positions::{Frame, crs_name};
pub(super) use shared::SharedAttributes;
