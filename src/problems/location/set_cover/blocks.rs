//! The matrix of a cover's LP, with each column as dense blocks of eight rows.
//!
//! Rows that are [close in number](super::ordering) share most of their columns, so the blocks are
//! well filled, and the compiler handles each with vector instructions. The cuts follow the rows.

use super::cut::Cut;
use super::instance::Cover;

pub(super) const LANES: usize = 8;
/// One number for each row of a block.
pub(super) type Lanes = [f32; LANES];

#[derive(Clone, Copy)]
pub(super) struct Column<'m> {
    blocks: &'m [u32],
    coefficients: &'m [Lanes],
}

#[derive(Default)]
pub(super) struct BlockMatrix {
    starts: Vec<usize>,
    blocks: Vec<u32>,
    coefficients: Vec<Lanes>,
    /// The right-hand sides. They are 0 in the lanes that fill up a block.
    pub(super) sides: Vec<Lanes>,
    /// The factor by which each cut is scaled, so that its norm is like a row's.
    pub(super) scales: Vec<Lanes>,
    /// The most blocks in a column.
    pub(super) longest: usize,
}

/// As `std::array::from_fn`, which is not always inlined.
#[inline(always)]
pub(super) fn per_lane<T: Copy + Default, const N: usize>(of: impl Fn(usize) -> T) -> [T; N] {
    let (mut lanes, mut lane) = ([T::default(); N], 0);
    while lane < N {
        lanes[lane] = of(lane);
        lane += 1;
    }
    lanes
}

#[inline(always)]
pub(super) fn sum(lanes: Lanes) -> f32 {
    // Without this barrier the compiler fits the loop before it to the sum, two lanes at a time.
    let lanes = std::hint::black_box(lanes);
    let half: [f32; 4] = per_lane(|lane| lanes[lane] + lanes[lane + 4]);
    (half[0] + half[2]) + (half[1] + half[3])
}

impl Column<'_> {
    #[inline(always)]
    pub(super) fn dot(self, numbers: &[Lanes]) -> f32 {
        let mut sums = [0.0; LANES];
        for (&block, coefficients) in self.blocks.iter().zip(self.coefficients) {
            let numbers = numbers[block as usize];
            sums = per_lane(|lane| sums[lane] + coefficients[lane] * numbers[lane]);
        }
        sum(sums)
    }

    /// The product with the positive numbers, and the column's squared norm on their rows.
    #[inline(always)]
    pub(super) fn dot_positive(self, numbers: &[Lanes]) -> (f32, f32) {
        let (mut sums, mut norms) = ([0.0; LANES], [0.0; LANES]);
        for (&block, &coefficients) in self.blocks.iter().zip(self.coefficients) {
            let numbers = numbers[block as usize];
            let kept: Lanes =
                per_lane(|lane| if numbers[lane] > 0.0 { coefficients[lane] } else { 0.0 });
            sums = per_lane(|lane| sums[lane] + kept[lane] * numbers[lane]);
            norms = per_lane(|lane| norms[lane] + kept[lane] * kept[lane]);
        }
        (sum(sums), sum(norms))
    }

    #[inline(always)]
    pub(super) fn add_to(self, numbers: &mut [Lanes], factor: f32) {
        for (&block, &coefficients) in self.blocks.iter().zip(self.coefficients) {
            let own = &mut numbers[block as usize];
            *own = per_lane(|lane| own[lane] + factor * coefficients[lane]);
        }
    }

    /// Multiplies the numbers of the column's rows.
    pub(super) fn scale(self, numbers: &mut [Lanes], factor: f32) {
        for (&block, &coefficients) in self.blocks.iter().zip(self.coefficients) {
            let own = &mut numbers[block as usize];
            *own = per_lane(|lane| own[lane] * if coefficients[lane] > 0.0 { factor } else { 1.0 });
        }
    }
}

impl BlockMatrix {
    pub(super) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// The number of blocks in all columns.
    pub(super) fn size(&self) -> usize {
        self.blocks.len()
    }

    #[inline(always)]
    pub(super) fn column(&self, column: usize) -> Column<'_> {
        let range = self.starts[column]..self.starts[column + 1];
        Column { blocks: &self.blocks[range.clone()], coefficients: &self.coefficients[range] }
    }

    /// Sets the sides and scales. Returns for each row the blocks of cuts that hold it, with a byte
    /// for each cut that says how often.
    fn load_sides(&mut self, cover: &Cover) -> Vec<Vec<(u32, u64)>> {
        let first_cut = cover.row_count().div_ceil(LANES);
        self.scales.clear();
        self.scales.resize(cover.cuts.len().div_ceil(LANES), [0.0; LANES]);
        self.sides.clear();
        self.sides.resize(first_cut + self.scales.len(), [0.0; LANES]);
        self.sides.as_flattened_mut()[..cover.row_count()].fill(1.0);
        let mut cuts_of = vec![Vec::<(u32, u64)>::new(); cover.row_count()];
        for (index, cut) in cover.cuts.iter().enumerate() {
            let (block, lane) = (index / LANES, index % LANES);
            self.scales[block][lane] = cut.side().sqrt().recip() as f32;
            self.sides[first_cut + block][lane] = cut.side() as f32 * self.scales[block][lane];
            for &row in &cut.rows {
                match cuts_of[row as usize].last_mut().filter(|last| last.0 == block as u32) {
                    Some(last) => last.1 += 1 << (8 * lane),
                    None => cuts_of[row as usize].push((block as u32, 1 << (8 * lane))),
                }
            }
        }
        cuts_of
    }

    pub(super) fn load(&mut self, cover: &Cover) {
        let (cuts_of, first_cut) = (self.load_sides(cover), cover.row_count().div_ceil(LANES));
        let divisors_of =
            |cuts: &[Cut]| per_lane(|lane| cuts.get(lane).map_or(1, |cut| cut.divisor));
        let divisors: Vec<[u8; LANES]> = cover.cuts.chunks(LANES).map(divisors_of).collect();
        self.starts.clear();
        self.starts.push(0);
        self.blocks.clear();
        self.coefficients.clear();
        self.longest = 0;
        // For each block of cuts, a byte for each cut: how many of its rows the column covers.
        let (mut counts, mut touched) =
            (vec![0_u64; self.scales.len()], vec![0; self.scales.len() + 1]);
        for rows in cover.columns.iter() {
            for some in rows.chunk_by(|a, b| a / LANES as u32 == b / LANES as u32) {
                self.blocks.push(some[0] / LANES as u32);
                self.coefficients.push([0.0; LANES]);
                let last = self.coefficients.len() - 1;
                some.iter().for_each(|&row| self.coefficients[last][row as usize % LANES] = 1.0);
            }
            let mut length = 0;
            for &row in rows.iter().take_while(|_| !cover.cuts.is_empty()) {
                for &(block, ones) in &cuts_of[row as usize] {
                    touched[length] = block as usize;
                    length += usize::from(counts[block as usize] == 0);
                    counts[block as usize] += ones;
                }
            }
            for &block in &touched[..length] {
                let (counts, scales) =
                    (std::mem::take(&mut counts[block]).to_le_bytes(), self.scales[block]);
                self.blocks.push((first_cut + block) as u32);
                self.coefficients.push(per_lane(|lane| {
                    f32::from(counts[lane].div_ceil(divisors[block][lane])) * scales[lane]
                }));
            }
            self.longest = self.longest.max(self.blocks.len() - self.starts[self.starts.len() - 1]);
            self.starts.push(self.blocks.len());
        }
    }
}
