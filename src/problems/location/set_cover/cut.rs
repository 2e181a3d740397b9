//! Mod-k cuts of a set cover: the Chvátal-Gomory cuts whose multipliers are multiples of `1 / k`
//! (Caprara, Fischetti and Letchford, 2000). With `k = 2` they are the zero-half cuts.
//!
//! The sum of a list `S` of rows, divided by `k` and rounded up, is
//! `Σ_j ⌈|S ∩ j| / k⌉ x_j ≥ ⌈|S| / k⌉`. A cut is stored as `S` and `k` alone, and its coefficients
//! are taken from the matrix as it is at each node. So it holds whatever the reductions and
//! branchings have done.

#[derive(Clone)]
pub(super) struct Cut {
    /// In rising order, and fewer than 256. A row may come several times.
    pub(super) rows: Vec<u32>,
    pub(super) divisor: u8,
    pub(super) multiplier: f64,
}

impl Cut {
    pub(super) fn side(&self) -> f64 {
        self.rows.len().div_ceil(self.divisor.into()) as f64
    }
}

/// Gives the cuts' rows their new numbers, where `u32::MAX` stands for a row that is gone. A cut
/// that says no more than its rows is dropped. Its multiplier goes to them, which raises no load.
pub(super) fn renumber(cuts: &mut Vec<Cut>, numbers: &[u32], multipliers: &mut [f64]) {
    cuts.retain_mut(|Cut { rows, divisor, multiplier }| {
        rows.iter_mut().for_each(|row| *row = numbers[*row as usize]);
        rows.retain(|&row| row != u32::MAX);
        rows.sort_unstable();
        let divisor = usize::from(*divisor);
        let is_useful = rows.len() > divisor && rows.len() % divisor != 0;
        if !is_useful {
            let part = *multiplier / divisor.min(rows.len()) as f64;
            rows.iter().for_each(|&row| multipliers[row as usize] += part);
        }
        is_useful
    });
}
