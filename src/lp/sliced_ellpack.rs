//! A sparse matrix in the sliced ELLPACK format, for many products with a vector.
//!
//! Its lines are short and of mixed lengths, so a loop over each would mostly wait on mispredicted
//! branches. Here they come in slices of [`LANES`] lines of like length, which are summed in step.

pub(super) const LANES: usize = 8;

/// One term of each line of a slice. Shorter lines are padded with zeros.
#[derive(Clone, Copy, Default)]
struct Terms {
    indices: [u32; LANES],
    values: [f32; LANES],
}

pub(super) struct SlicedEllpack {
    terms: Vec<Terms>,
    /// Where the terms of each slice start, and where the last ends.
    starts: Vec<usize>,
}

impl SlicedEllpack {
    /// `lengths` has the number of terms in each line, and wastes least if it is sorted. `entries`
    /// are `(line, index, value)`.
    pub(super) fn new(
        lengths: &[usize],
        entries: impl Iterator<Item = (usize, usize, f32)>,
    ) -> Self {
        let mut starts = vec![0];
        for slice in lengths.chunks(LANES) {
            starts.push(starts[starts.len() - 1] + slice.iter().max().unwrap_or(&0));
        }
        let mut terms = vec![Terms::default(); starts[starts.len() - 1]];
        let mut next: Vec<usize> = (0..lengths.len()).map(|line| starts[line / LANES]).collect();
        for (line, index, value) in entries {
            let terms = &mut terms[next[line]];
            (terms.indices[line % LANES], terms.values[line % LANES]) = (index as u32, value);
            next[line] += 1;
        }
        Self { terms, starts }
    }

    /// The number of terms, padding included.
    pub(super) fn size(&self) -> usize {
        LANES * self.terms.len()
    }

    /// Writes each line's product with `vector`. The length of `vector` is a power of two, so that
    /// a mask can stand in for the check of each index.
    pub(super) fn multiply(&self, vector: &[f32], products: &mut [f32]) {
        let Some(mask) = vector.len().checked_sub(1) else { return };
        for (ends, products) in self.starts.windows(2).zip(products.as_chunks_mut::<LANES>().0) {
            let mut sums = [0.0; LANES];
            for Terms { indices, values } in &self.terms[ends[0]..ends[1]] {
                let factors = indices.map(|index| vector[index as usize & mask]);
                for lane in 0..LANES {
                    sums[lane] += values[lane] * factors[lane];
                }
            }
            *products = sums;
        }
    }
}
