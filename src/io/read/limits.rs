//! The limits on input. Each lies well above real use, and `docs/formats.md` states them all.

use super::fault::{Parse, fail};

/// The size of a file, after unpacking. It keeps lines, cells and vertices countable in 32 bits.
pub(super) const FILE_BYTES: usize = 2 << 30;

/// The cells in a row of a table. A matrix of this width is far beyond the size of a file.
pub(super) const CELLS: usize = 100_000;

/// The ids or numbers in a row of a side file that only lists them.
pub(super) const LISTED: usize = 2_000_000;

/// The vertices that a header may announce.
pub(super) const VERTICES: usize = 100_000_000;

/// How many vertices a header may announce beyond the two that each edge can account for. Memory
/// then follows the size of the file, whatever the header says.
pub(super) const UNTOUCHED_VERTICES: usize = 100_000;

/// The size to which compressed data may grow, given the bytes consumed. Networks shrink by a
/// factor of 3 to 30, and data made to exhaust memory by about 1,000.
pub(super) fn unpacked_bytes(packed: usize) -> usize {
    packed.saturating_mul(100).saturating_add(32 << 20).min(FILE_BYTES)
}

/// How many edges a DOT file may imply beyond one for each of its bytes.
pub(super) const IMPLIED_EDGES: usize = 1_000_000;

/// The depth inside one more list, element or pair of braces, which opens on this line.
pub(super) fn deeper(depth: usize, line: usize) -> Parse<usize> {
    const NESTING: usize = 100;
    if depth >= NESTING {
        fail!(line, "the nesting is deeper than the limit of {NESTING} levels; flatten it");
    }
    Ok(depth + 1)
}
