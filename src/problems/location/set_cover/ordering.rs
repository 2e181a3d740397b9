//! An order of the rows in which neighbours share most of their columns.

use super::sets::Sets;

/// A row is compared with the others by about these many of its columns.
const SAMPLE: usize = 12;
/// Each row of the order counts this much less than the next in the choice of a new one.
const FADING: f32 = 0.8;

/// Goes on each time to the row that shares the most with the last few.
pub(super) fn chained_rows(columns: &Sets) -> Vec<u32> {
    let rows = columns.transposed();
    // A row that is taken has minus infinity. The others have a score, as of the step beside it.
    let mut scores = vec![(0.0_f32, 0_usize); rows.len()];
    let fadings: Vec<f32> =
        (0..32).map(|age| FADING.powi(age)).chain([f32::MIN_POSITIVE]).collect();
    let (mut order, mut seen, mut unseen) =
        (Vec::with_capacity(rows.len()), Vec::new(), 0..rows.len() as u32);
    let mut next = None;
    loop {
        let is_free = |row: &u32| scores[*row as usize].0 >= 0.0;
        let near = || std::iter::from_fn(|| seen.pop()).find(is_free);
        let Some(row) = next.take().or_else(near).or_else(|| unseen.find(is_free)) else {
            return order;
        };
        order.push(row);
        scores[row as usize].0 = f32::NEG_INFINITY;
        let (own, step, mut best) = (rows.get(row as usize), order.len(), 0.0);
        let sample = own.iter().step_by(own.len().div_ceil(SAMPLE).max(1));
        let weight = 1.0 / sample.len() as f32;
        for &other in sample.flat_map(|&column| columns.get(column as usize)) {
            let (score, since) = &mut scores[other as usize];
            seen.extend((*since == 0).then_some(other));
            (*score, *since) = (*score * fadings[(step - *since).min(32)] + weight, step);
            if *score > best {
                (best, next) = (*score, Some(other));
            }
        }
    }
}
