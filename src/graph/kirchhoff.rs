//! The number of spanning trees, by Kirchhoff's theorem: it is the determinant of the Laplacian
//! without one row and column. Bareiss's elimination keeps every entry an integer.

use num_bigint::BigInt;
use num_traits::{One, Zero};

/// Parallel edges count separately. It takes time cubic in the number of vertices, and gives up
/// when `should_stop` says so.
pub(crate) fn spanning_tree_count(
    vertex_count: usize,
    ends: impl IntoIterator<Item = (usize, usize)>,
    mut should_stop: impl FnMut() -> bool,
) -> Option<BigInt> {
    // The matrix stays symmetric, so each row ends at the diagonal.
    let mut rows: Vec<_> = (0..vertex_count).map(|row| vec![BigInt::zero(); row + 1]).collect();
    for (u, v) in ends {
        rows[u][u] += 1;
        rows[v][v] += 1;
        rows[u.max(v)][u.min(v)] -= 1;
    }
    let mut previous = BigInt::one();
    while let Some(mut last) = rows.pop().filter(|_| !rows.is_empty()) {
        let pivot = last.pop()?;
        // A principal minor of a Laplacian is zero only if the network is disconnected.
        if pivot.is_zero() {
            return Some(pivot);
        }
        for (row, factor) in rows.iter_mut().zip(&last) {
            if should_stop() {
                return None;
            }
            for (entry, other) in row.iter_mut().zip(&last) {
                *entry = (&*entry * &pivot - factor * other) / &previous;
            }
        }
        previous = pivot;
    }
    Some(previous)
}

#[cfg(test)]
mod tests {
    use super::super::pairs;
    use super::*;

    #[test]
    fn a_complete_graph_has_as_many_trees_as_cayley_says() {
        for size in [2_u32, 3, 7, 40] {
            let count = spanning_tree_count(size as usize, pairs(size as usize), || false);
            assert_eq!(count, Some(BigInt::from(size).pow(size - 2)));
        }
    }

    #[test]
    fn parallel_edges_count_and_a_disconnected_network_has_no_tree() {
        let count =
            |size, ends: &[(usize, usize)]| spanning_tree_count(size, ends.to_vec(), || false);
        assert_eq!(count(1, &[]), Some(1.into()));
        assert_eq!(count(3, &[(0, 1), (1, 0), (1, 2), (2, 0)]), Some(5.into()));
        assert_eq!(count(4, &[(0, 1), (2, 3)]), Some(0.into()));
        assert_eq!(count(3, &[(1, 2)]), Some(0.into()));
    }
}
