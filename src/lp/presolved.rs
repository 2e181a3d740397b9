//! The presolved LP that PDHG reads: without fixed columns and redundant rows, in single precision,
//! and with rows and columns sorted by length for fast products.

use spanwright_cuts::Row;

use super::safe_bound::Domain;
use super::sliced_ellpack::{LANES, SlicedEllpack};

/// The columns or the rows.
pub(super) struct Lines {
    /// For each, its number in the whole LP.
    pub(super) originals: Vec<usize>,
    pub(super) lower: Vec<f32>,
    pub(super) upper: Vec<f32>,
    /// The 1-norm of each, whose inverse is its step length in the diagonal preconditioning of Pock
    /// and Chambolle (2011).
    pub(super) norms: Vec<f32>,
    pub(super) matrix: SlicedEllpack,
}

pub(super) struct PresolvedLp {
    pub(super) columns: Lines,
    pub(super) rows: Lines,
    pub(super) costs: Vec<f32>,
    /// The cost of the fixed columns.
    pub(super) constant: f64,
}

impl PresolvedLp {
    pub(super) fn new<'r>(
        costs: &[f64],
        domain: &Domain,
        rows: impl Iterator<Item = &'r Row>,
    ) -> Self {
        let is_open = |column: usize| domain.lower[column] < domain.upper[column];
        let mut entries = Vec::new();
        let (mut row_lines, mut column_lines) = (Vec::new(), Vec::new());
        column_lines.extend((0..costs.len()).map(|c| Line::new(domain.lower[c], domain.upper[c])));
        for (index, row) in rows.enumerate() {
            let (first, mut fixed, mut least, mut most) = (entries.len(), 0.0, 0.0, 0.0);
            let mut norm = 0.0;
            for &(column, value) in row.terms() {
                let (low, high) = (value * domain.lower[column], value * domain.upper[column]);
                if is_open(column) {
                    entries.push((index, column, value as f32));
                    (least, most) = (least + low.min(high), most + low.max(high));
                    norm += value.abs();
                } else {
                    fixed += low;
                }
            }
            let mut line = Line::new(row.lower() - fixed, row.upper() - fixed);
            line.is_kept = least < line.lower || most > line.upper;
            if line.is_kept {
                (line.length, line.norm) = (entries.len() - first, norm);
                for &(_, column, value) in &entries[first..] {
                    column_lines[column].length += 1;
                    column_lines[column].norm += f64::from(value.abs());
                }
            } else {
                entries.truncate(first);
            }
            row_lines.push(line);
        }
        let (rows, row_places) = by_length(&row_lines);
        let (columns, column_places) = by_length(&column_lines);
        let placed =
            || entries.iter().map(|&(r, c, value)| (row_places[r], column_places[c], value));
        let fixed = (0..costs.len()).filter(|&column| !is_open(column));
        Self {
            costs: columns.iter().map(|&column| costs[column] as f32).collect(),
            constant: fixed.map(|column| costs[column] * domain.lower[column]).sum(),
            rows: Lines::new(&row_lines, rows, placed()),
            columns: Lines::new(
                &column_lines,
                columns,
                placed().map(|(r, c, value)| (c, r, value)),
            ),
        }
    }
}

struct Line {
    lower: f64,
    upper: f64,
    length: usize,
    norm: f64,
    is_kept: bool,
}

impl Line {
    fn new(lower: f64, upper: f64) -> Self {
        Self { lower, upper, length: 0, norm: 0.0, is_kept: lower < upper }
    }
}

/// The kept lines, the shortest first, and each line's place among them.
fn by_length(lines: &[Line]) -> (Vec<usize>, Vec<usize>) {
    let mut order: Vec<usize> = (0..lines.len()).filter(|&line| lines[line].is_kept).collect();
    order.sort_by_key(|&line| lines[line].length);
    let mut places = vec![0; lines.len()];
    order.iter().enumerate().for_each(|(place, &line)| places[line] = place);
    (order, places)
}

impl Lines {
    fn new(
        lines: &[Line],
        originals: Vec<usize>,
        entries: impl Iterator<Item = (usize, usize, f32)>,
    ) -> Self {
        let kept = || originals.iter().map(|&line| &lines[line]);
        let lengths: Vec<usize> = kept().map(|line| line.length).collect();
        Self {
            lower: kept().map(|line| line.lower as f32).collect(),
            upper: kept().map(|line| line.upper as f32).collect(),
            norms: kept()
                .map(|line| if line.norm > 0.0 { line.norm as f32 } else { 1.0 })
                .collect(),
            matrix: SlicedEllpack::new(&lengths, entries),
            originals,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.originals.len()
    }

    /// Zeros, one for each line and as many more as [`SlicedEllpack::multiply`] needs.
    pub(super) fn zeros(&self) -> Vec<f32> {
        vec![0.0; self.len().next_power_of_two().max(LANES)]
    }
}
