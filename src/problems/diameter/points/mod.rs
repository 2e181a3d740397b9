//! Point sets that are too large for any method that reads all pairs. With a k-d tree, a good tree
//! and a bound take `O(n log n)` time.

mod annealing;
mod bound;
mod decoding;
mod hierarchy;
mod spanning;
mod stages;
#[cfg(test)]
mod tests;

pub(super) use annealing::SparseAnnealing;
pub(super) use bound::level_bound;
pub(super) use hierarchy::hierarchy;
pub(super) use spanning::minimum_tree;

/// How many vertices are searched from between two looks at the limits.
const CHECK_INTERVAL: usize = 512;

/// Calls `each` on the vertices in turn. None if it is stopped.
fn for_all(
    vertices: &[u32],
    should_stop: &dyn Fn() -> bool,
    mut each: impl FnMut(usize),
) -> Option<()> {
    vertices.chunks(CHECK_INTERVAL).try_for_each(|chunk| {
        (!should_stop()).then(|| chunk.iter().for_each(|&vertex| each(vertex as usize)))
    })
}
