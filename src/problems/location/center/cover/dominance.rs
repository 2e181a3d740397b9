//! Columns and rows that a cover can do without: a column inside another, and a row that is
//! covered whenever some other row is.

use super::{Sets, ShouldStop};

/// The index of kept columns grows to at most these many words. Later columns are only looked up.
const MAX_WORDS: usize = 1 << 24;
/// The limits are checked once in these many columns or rows.
const PER_CHECK: usize = 256;

/// Pairs of a column that can go and a kept column that holds it.
///
/// The columns are taken largest first. The kept ones are indexed 64 to a word for each row, so
/// those that hold a column are the intersection of its rows' words.
pub(super) fn dominated_columns(columns: &Sets, should_stop: ShouldStop<'_>) -> Vec<(u32, u32)> {
    let (rows, frequencies) = (columns.universe(), columns.frequencies());
    let mut order: Vec<u32> = (0..columns.len() as u32).collect();
    order.sort_by_key(|&column| std::cmp::Reverse(columns.get(column as usize).len()));
    let (mut words, mut kept, mut pairs) = (Vec::<u64>::new(), Vec::new(), Vec::new());
    // For each row, the blocks of 64 columns in which its word is not zero.
    let mut blocks: Vec<Vec<u32>> = vec![Vec::new(); rows];
    for (index, column) in order.into_iter().enumerate() {
        if index % PER_CHECK == PER_CHECK - 1 && should_stop() {
            break;
        }
        let members = columns.get(column as usize);
        let Some(&rarest) = members.iter().min_by_key(|&&row| frequencies[row as usize]) else {
            continue;
        };
        let holder_in = |&block: &u32| {
            let words = &words[block as usize * rows..][..rows];
            let mut common = words[rarest as usize];
            for some in members.chunks(4) {
                common = some.iter().fold(common, |common, &row| common & words[row as usize]);
                if common == 0 {
                    return None;
                }
            }
            Some(kept[64 * block as usize + common.trailing_zeros() as usize])
        };
        if let Some(holder) = blocks[rarest as usize].iter().rev().find_map(holder_in) {
            pairs.push((column, holder));
        } else if (kept.len() / 64 + 1) * rows <= MAX_WORDS {
            let (block, bit) = (kept.len() / 64, kept.len() % 64);
            words.resize((block + 1) * rows, 0);
            for &row in members {
                let word = &mut words[block * rows + row as usize];
                blocks[row as usize].extend((*word == 0).then_some(block as u32));
                *word |= 1 << bit;
            }
            kept.push(column);
        }
    }
    pairs
}

/// Pairs of a row that can go and a kept row whose columns all cover it too.
pub(super) fn dominated_rows(columns: &Sets, should_stop: ShouldStop<'_>) -> Vec<(u32, u32)> {
    let rows = columns.transposed();
    let mut order: Vec<u32> = (0..rows.len() as u32).collect();
    order.sort_by_key(|&row| rows.get(row as usize).len());
    let (mut is_taken, mut pairs, mut others) = (vec![false; rows.len()], Vec::new(), Vec::new());
    for (index, row) in order.into_iter().enumerate() {
        if index % PER_CHECK == PER_CHECK - 1 && should_stop() {
            break;
        }
        let own = rows.get(row as usize);
        if std::mem::replace(&mut is_taken[row as usize], true) || own.is_empty() {
            continue;
        }
        others.clear();
        others.extend(
            columns.get(own[0] as usize).iter().filter(|&&other| !is_taken[other as usize]),
        );
        // Neighbouring columns are alike, so a first pass over a few far apart rules out the most.
        for &column in own.iter().rev().step_by(own.len().div_ceil(8)).chain(own) {
            if others.is_empty() {
                break;
            }
            let members = columns.get(column as usize);
            others.retain(|other| members.binary_search(other).is_ok());
        }
        for &other in &others {
            is_taken[other as usize] = true;
            pairs.push((other, row));
        }
    }
    pairs
}
