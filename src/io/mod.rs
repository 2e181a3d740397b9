//! Files in and out. `docs/formats.md` describes each format, the rules they share and the limits.

#[cfg(feature = "cli")]
pub(crate) mod answer;
mod read;

pub use read::{
    Distance, Format, Input, ReadOptions, read, read_bytes, read_numbers, read_vertex_list,
    read_vertex_values, read_with,
};
