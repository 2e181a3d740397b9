//! Files in and out. `docs/formats.md` describes each format, the rules they share and the limits,
//! and `docs/outputs.md` what a [`Response`](crate::api::Response) writes.

mod checkpoint;
pub(crate) mod comparison;
pub(crate) mod escape;
pub(crate) mod places;
pub(crate) mod plot;
mod read;
pub(crate) mod response;
pub(crate) mod side_data;
mod start;
pub(crate) mod trace;
pub(crate) mod used_files;
pub(crate) mod whole_file;
pub(crate) mod write;

pub use read::{
    Distance, Format, Input, ReadOptions, read, read_bytes, read_edge_ends, read_numbers,
    read_vertex_list, read_vertex_values, read_with,
};
pub(crate) use read::{companions, held, read_text};
