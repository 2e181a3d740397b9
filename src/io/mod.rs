//! Files in and out. `docs/formats.md` describes each format, the rules they share and the limits,
//! and `docs/outputs.md` what is written.

#[cfg(feature = "cli")]
pub(crate) mod answer;
mod checkpoint;
#[cfg(feature = "cli")]
pub(crate) mod plot;
mod read;
mod start;
mod whole_file;
#[cfg(feature = "cli")]
pub(crate) mod write;

pub use read::{
    Distance, Format, Input, ReadOptions, read, read_bytes, read_numbers, read_vertex_list,
    read_vertex_values, read_with,
};
#[cfg(feature = "cli")]
pub(crate) use read::{companions, held, read_text};
