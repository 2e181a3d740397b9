//! The dominance rules of set covering.
//!
//! A column is dominated if its rows are a subset of another column's. A row is dominated if its
//! columns are a superset of another row's, since it is covered whenever that one is.

use super::sets::Sets;
use crate::solve::ThreadPool;

/// The index of kept columns grows to at most these many words. Later columns are only looked up.
const MAX_WORDS: usize = 1 << 24;
/// Up to these many rows to a column, one word tells most columns apart.
const SPARSE_COLUMN: usize = 100;
/// The limits are checked once in these many columns or rows.
const PER_CHECK: usize = 256;

/// Asked between the steps of a long computation.
pub(in super::super) type ShouldStop<'a> = &'a mut dyn FnMut() -> bool;

/// The kept columns, indexed 64 to a word for each row, so that those which hold a column are the
/// intersection of its rows' words.
struct Index<'c> {
    columns: &'c Sets,
    frequencies: Vec<usize>,
    kept: Vec<u32>,
    words: Vec<u64>,
    /// For each row, the blocks of 64 columns in which its word is not zero.
    blocks: Vec<Vec<u32>>,
}

impl Index<'_> {
    /// A kept column that holds this one, in the block `first` or later.
    fn holder(&self, column: u32, first: usize) -> Option<u32> {
        let members = self.columns.get(column as usize);
        let rarest = *members.iter().min_by_key(|&&row| self.frequencies[row as usize])? as usize;
        let blocks = self.blocks[rarest].iter().rev().map(|&block| block as usize);
        let mut recent = blocks.take_while(|&block| block >= first);
        recent.find_map(|block| self.holder_in(block, members, rarest))
    }

    /// The first column of a block that has all these rows, of which `rarest` is one.
    #[inline]
    fn holder_in(&self, block: usize, members: &[u32], rarest: usize) -> Option<u32> {
        let rows = self.blocks.len();
        let words = &self.words[block * rows..][..rows];
        let mut common = words[rarest];
        for some in members.chunks(4) {
            common = some.iter().fold(common, |common, &row| common & words[row as usize]);
            if common == 0 {
                return None;
            }
        }
        Some(self.kept[64 * block + common.trailing_zeros() as usize])
    }

    fn keep(&mut self, column: u32) {
        let (rows, block, bit) = (self.blocks.len(), self.kept.len() / 64, self.kept.len() % 64);
        if (block + 1) * rows <= MAX_WORDS {
            self.words.resize((block + 1) * rows, 0);
            for &row in self.columns.get(column as usize) {
                let word = &mut self.words[block * rows + row as usize];
                self.blocks[row as usize].extend((*word == 0).then_some(block as u32));
                *word |= 1 << bit;
            }
            self.kept.push(column);
        }
    }
}

/// [`dominated_columns`] for a large, sparse matrix. A column is compared with the kept ones of its
/// rarest row, and first by a word that has a bit for each row, modulo 64.
pub(super) fn dominated_in_sparse(
    columns: &Sets,
    order: &[u32],
    should_stop: ShouldStop<'_>,
) -> Vec<(u32, u32)> {
    let (mut kept, mut pairs) = (vec![Vec::<(u64, u32)>::new(); columns.universe()], Vec::new());
    for batch in order.chunks(PER_CHECK).take_while(|_| !should_stop()) {
        for &column in batch {
            let rows = columns.get(column as usize);
            let word = rows.iter().fold(0_u64, |word, row| word | 1 << (row % 64));
            let holds = |&&(own, other): &&(u64, u32)| {
                let mut others = columns.get(other as usize).iter();
                word & !own == 0
                    && rows.iter().all(|row| others.find(|other| *other >= row) == Some(row))
            };
            let rarest = rows.iter().map(|&row| &kept[row as usize]).min_by_key(|own| own.len());
            match rarest.and_then(|own| own.iter().find(holds)) {
                Some(&(_, holder)) => pairs.push((column, holder)),
                None => rows.iter().for_each(|&row| kept[row as usize].push((word, column))),
            }
        }
    }
    pairs
}

/// Pairs of a column that can go and a kept column that holds it, and costs no more.
///
/// The columns are taken cheapest first, and among equals largest first, in batches. Threads look a batch up among the columns that
/// were kept before it, which leaves little to do in turn.
pub(in super::super) fn dominated_columns(
    columns: &Sets,
    costs: Option<&[f64]>,
    pool: &ThreadPool,
    should_stop: ShouldStop<'_>,
) -> Vec<(u32, u32)> {
    let mut order: Vec<u32> = (0..columns.len() as u32).collect();
    order.retain(|&column| !columns.get(column as usize).is_empty());
    order.sort_by_key(|&column| std::cmp::Reverse(columns.get(column as usize).len()));
    if let Some(costs) = costs {
        order.sort_by(|&a, &b| costs[a as usize].total_cmp(&costs[b as usize]));
    }
    if columns.universe().saturating_mul(order.len()) / 64 > MAX_WORDS
        && columns.size() < SPARSE_COLUMN * order.len()
    {
        return dominated_in_sparse(columns, &order, should_stop);
    }
    let (frequencies, blocks) = (columns.frequencies(), vec![Vec::new(); columns.universe()]);
    let mut index = Index { columns, frequencies, kept: Vec::new(), words: Vec::new(), blocks };
    let (threads, mut pairs) = (pool.size_for(columns.size()), Vec::new());
    for batch in order.chunks(PER_CHECK * threads) {
        let (mut holders, mut first) = (Vec::new(), 0);
        if threads > 1 {
            let look_up = |some: &[u32]| {
                some.iter().map(|&column| index.holder(column, 0)).collect::<Vec<_>>()
            };
            holders = pool.map(batch.chunks(PER_CHECK / 4), look_up).concat();
            first = index.kept.len() / 64;
        }
        for (at, &column) in batch.iter().enumerate() {
            match holders.get(at).copied().flatten().or_else(|| index.holder(column, first)) {
                Some(holder) => pairs.push((column, holder)),
                None => index.keep(column),
            }
        }
        if should_stop() {
            break;
        }
    }
    pairs
}

/// Each column's rows as bits, so that the rows which some columns share are an intersection of words.
struct BitColumns {
    width: usize,
    words: Vec<u64>,
    /// The rows that are neither kept nor dominated yet.
    waiting: Vec<u64>,
    common: Vec<u64>,
}

impl BitColumns {
    /// None if the matrix is too sparse to gain by it.
    fn new(columns: &Sets) -> Option<Self> {
        let width = columns.universe().div_ceil(64);
        if width * columns.len() > MAX_WORDS.min(columns.size()) {
            return None;
        }
        let mut words = vec![0; width * columns.len()];
        for (column, rows) in columns.iter().enumerate() {
            let own = &mut words[column * width..];
            rows.iter().for_each(|&row| own[row as usize / 64] |= 1 << (row % 64));
        }
        Some(Self { width, words, waiting: vec![u64::MAX; width], common: Vec::new() })
    }

    /// Takes a row, and lists and takes the waiting rows that all its `columns` cover.
    fn take(&mut self, row: u32, columns: impl Iterator<Item = u32>, others: &mut Vec<u32>) {
        let Self { width, words, waiting, common } = self;
        waiting[row as usize / 64] &= !(1 << (row % 64));
        common.clone_from(waiting);
        for column in columns {
            let mut any = 0;
            for (own, word) in common.iter_mut().zip(&words[column as usize * *width..]) {
                *own &= word;
                any |= *own;
            }
            if any == 0 {
                return;
            }
        }
        for (block, (mut bits, waiting)) in common.iter().copied().zip(waiting).enumerate() {
            *waiting &= !bits;
            while bits != 0 {
                others.push(64 * block as u32 + bits.trailing_zeros());
                bits &= bits - 1;
            }
        }
    }
}

/// Pairs of a row that can go and a kept row whose columns all cover it too.
pub(super) fn dominated_rows(columns: &Sets, should_stop: ShouldStop<'_>) -> Vec<(u32, u32)> {
    let (rows, mut bits) = (columns.transposed(), BitColumns::new(columns));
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
        // Neighbouring columns are alike, so a first pass over a few far apart rules out the most.
        let spread = own.iter().rev().step_by(own.len().div_ceil(8)).chain(own).copied();
        others.clear();
        if let Some(bits) = &mut bits {
            bits.take(row, spread, &mut others);
        } else {
            let first = columns.get(own[0] as usize);
            others.extend(first.iter().filter(|&&other| !is_taken[other as usize]));
            for members in spread.map(|column| columns.get(column as usize)) {
                others.retain(|other| members.binary_search(other).is_ok());
                if others.is_empty() {
                    break;
                }
            }
        }
        for &other in &others {
            is_taken[other as usize] = true;
            pairs.push((other, row));
        }
    }
    pairs
}
