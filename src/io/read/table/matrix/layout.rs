//! Whether a table is a matrix, and where it has its ids.
//!
//! A matrix gives itself away by rows that repeat the ids of its header, or by being square with a
//! diagonal of zeros or of blanks.

use std::ops::Range;

use crate::graph::pairs;
use crate::io::read::draft::Draft;
use crate::io::read::headings::letters;
use crate::io::read::number::{Notation, is_number, is_placeholder};
use crate::io::read::table::cells::{Row, Table};
use crate::io::read::table::{ends, points};
use crate::io::read::words::{finite, is_whole};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Triangle {
    Lower,
    Upper,
}

#[derive(Clone, Copy, Default)]
pub(in crate::io::read::table) struct Layout<'a> {
    /// The row of ids, and the column where they start: 1 after a corner cell.
    pub(super) header: Option<(Row<'a>, usize)>,
    /// The index of the first row of entries.
    pub(super) first_row: usize,
    /// Whether each row starts with its id.
    pub(super) named_rows: bool,
    /// The triangle that is given, if it has no diagonal and no ids in front. One of its rows is
    /// then empty, and no row of the table.
    pub(super) strict: Option<Triangle>,
    /// Whether the first row could as well be ids as distances.
    pub(super) is_doubtful: bool,
}

impl<'a> Layout<'a> {
    fn under(header: Row<'a>, start: usize, named_rows: bool) -> Self {
        let first_row = header.index + 1;
        Self { header: Some((header, start)), first_row, named_rows, ..Self::default() }
    }

    /// The heading of the last column, if that holds the demands that were asked for.
    pub(super) fn demand_heading(self, draft: &Draft) -> Option<&'a str> {
        let (header, start) = self.header.filter(|_| self.named_rows)?;
        header.cells().skip(start + 1).last().filter(|last| draft.vertices.is_demand(last))
    }
}

/// The layout, if the table has the look of a matrix.
pub(in crate::io::read::table) fn find(table: &Table) -> Option<Layout<'_>> {
    let rows = table.body(0);
    let first = rows.clone().next()?;
    let size = rows.clone().count();
    // Three rows of three numbers could as well be edges, but those would not be symmetric.
    // Nor would a header `0,1,2` over a triangle be, whose 0 stands above a blank diagonal.
    let is_mixed =
        is_zero(first.cell(0)) && rows.clone().nth(1).is_some_and(|row| is_void(row.cell(1)));
    let is_plain = size > 3 && !is_mixed;
    if size > 2 && is_square(rows.clone(), size, 0) && (is_plain || mirrors(rows.clone(), 0)) {
        return Some(without_words(table, first));
    }
    // Benchmarks and PHYLIP give the number of rows in a line above them.
    if first.width() == 1 && size > 3 && first.cell(0).parse() == Ok(size - 1) {
        let first_row = first.index + 1;
        let offset = (0..2).find(|&offset| is_square(table.body(first_row), size - 1, offset));
        if let Some(offset) = offset {
            return Some(Layout { first_row, named_rows: offset == 1, ..Layout::default() });
        }
    }
    // Vertices may be called u and v, or x and y, so such a header is a matrix's only if the rows
    // repeat it. No row below it is a header at all.
    let edges = ends::standard(table).map(|(header, _)| header.row.index);
    let other = edges.or_else(|| points::find(table).map(|(header, _)| header.row.index));
    if let Some(layout) = strict_triangle(table, first, size).filter(|_| other.is_none()) {
        return Some(layout);
    }
    let mut candidates =
        table.head().take_while(|row| other.is_none_or(|index| row.index <= index));
    let headed = candidates.find_map(|header| {
        let by_position = || by_position(table, header).filter(|_| other.is_none());
        by_ids(table, header).or_else(by_position)
    });
    let named = size > 2
        && is_square(rows.clone(), size, 1)
        && (!is_number(first.cell(0))
            || (rows.clone().any(|row| row.width() > 3) && mirrors(rows, 1)));
    let named = named.then_some(Layout { named_rows: true, ..Layout::default() });
    headed.or(named)
}

/// The layout of a table of `size` rows that is a triangle of numbers, perhaps under a header.
fn strict_triangle<'a>(table: &'a Table, first: Row<'a>, size: usize) -> Option<Layout<'a>> {
    let is_words = first.cells().all(|cell| !cell.is_empty() && !is_number(cell));
    let is_numbering = !table.has_margin() && counts(first.cells());
    let has_header = first.width() == size && (is_words || is_numbering);
    let layout = if has_header { Layout::under(first, 0, false) } else { Layout::default() };
    let is_filled = |row: Row, columns: Range<usize>| {
        row.width() == columns.end
            && row.cells().enumerate().all(|(at, cell)| is_number(cell) == columns.contains(&at))
    };
    let rows = || table.body(layout.first_row).enumerate();
    // Without a header the first column of an upper triangle is empty, and no column of the table.
    let start = usize::from(has_header);
    let strict = if rows().all(|(index, row)| is_filled(row, 0..index + 1)) {
        Triangle::Lower
    } else if rows().all(|(index, row)| is_filled(row, start + index..size)) {
        Triangle::Upper
    } else {
        return None;
    };
    let has_ids = counts(rows().map(|(_, row)| row.cell(0)));
    (size > 2 && !has_ids).then_some(Layout { strict: Some(strict), ..layout })
}

/// Whether cells count up from 0 or from 1.
fn counts<'a>(cells: impl Iterator<Item = &'a str> + Clone) -> bool {
    (0..2usize)
        .any(|start| cells.clone().zip(start..).all(|(cell, number)| cell.parse() == Ok(number)))
}

/// The layout of a square of numbers. If it is symmetric and its diagonal is blank, it is also a
/// smaller matrix under the ids in its first row. Those are taken as ids if they look like ids:
/// whole and distinct, and in order, without a gap, or far beyond the distances.
fn without_words<'a>(table: &'a Table, first: Row<'a>) -> Layout<'a> {
    let below = table.body(first.index + 1);
    let is_mirrored = below.clone().map(|row| row.cell(0)).eq(first.cells().skip(1));
    let ids: Option<Vec<u64>> = first.cells().skip(1).map(|cell| cell.parse().ok()).collect();
    let Some(mut ids) = ids.filter(|ids| is_mirrored && ids.len() > 1) else {
        return Layout::default();
    };
    let is_rising = ids.is_sorted();
    ids.sort_unstable();
    if ids.windows(2).any(|pair| pair[0] == pair[1]) {
        return Layout::default();
    }
    let is_count = ids[0] <= 1 && ids[ids.len() - 1] - ids[0] == ids.len() as u64 - 1;
    if !first.cell(0).is_empty() {
        return Layout { is_doubtful: is_count && is_rising && ids.len() > 2, ..Layout::default() };
    }
    let distances = below.take(SAMPLE).flat_map(|row| row.cells().skip(1)).filter_map(finite);
    let is_far = ids[0] as f64 > 2.0 * distances.fold(0.0, f64::max);
    let layout = match is_rising || is_count || is_far {
        true => Layout::under(first, 1, true),
        false => Layout::default(),
    };
    Layout { is_doubtful: !is_count, ..layout }
}

/// The layout of a table that the caller says is a matrix, though it does not look like one.
pub(super) fn presume(table: &Table) -> Layout<'_> {
    let mut rows = table.body(0);
    let (Some(first), Some(second)) = (rows.next(), rows.next()) else { return Layout::default() };
    let (below, width) = (rows.count() + 1, first.width());
    if width > 1 && (!is_number(first.cell(0)) || below == width) {
        let is_named = !is_number(second.cell(0)) && !second.cell(0).is_empty();
        let start = usize::from(width == below + 1);
        return Layout::under(first, start, start == 1 || is_named || second.width() > width);
    }
    Layout::default()
}

/// How many rows are looked at, so that a matrix with a slip in it is refused as a matrix.
const SAMPLE: usize = 4;

/// The layout under a header whose ids the rows repeat.
fn by_ids<'a>(table: &'a Table, header: Row<'a>) -> Option<Layout<'a>> {
    let below = table.body(header.index + 1);
    let (first, width) = (below.clone().next()?, header.width());
    if has_corner(header, below.clone()) {
        return Some(Layout::under(header, 1, true));
    }
    let repeats = width > 1
        && first.cell(0) == header.cell(0)
        && is_square(below.clone(), width, 1)
        && !is_square(below, width, 0);
    repeats.then(|| Layout::under(header, 0, true))
}

/// The layout of a square under a header that its rows do not repeat, or not to the letter.
fn by_position<'a>(table: &'a Table, header: Row<'a>) -> Option<Layout<'a>> {
    let (below, width) = (table.body(header.index + 1), header.width());
    let is_no_edge = width > 3
        || !header.cells().any(is_number)
        || (header.index == 0 && mirrors(below.clone(), 0));
    // This comes first: without ids, a lower triangle would also pass for one that has them.
    if width > 2 && is_no_edge && is_square(below.clone(), width, 0) {
        return Some(Layout::under(header, 0, false));
    }
    let start = [1, 0].into_iter().find(|&start| {
        let mut names = below.clone().zip(header.cells().skip(start));
        width > start + 2
            && is_square(below.clone(), width - start, 1)
            && (mirrors(below.clone(), 1) || names.all(|(row, name)| key(row.cell(0)) == key(name)))
    })?;
    Some(Layout::under(header, start, true))
}

/// An id without what R and pandas do to one that heads a column: R turns `101` into `X101` and
/// `New York` into `New.York`, and calls a column without a name `V1`. A float has `.0`.
pub(super) fn key(id: &str) -> String {
    let key: String = letters(&id.strip_suffix(".0").unwrap_or(id).to_lowercase()).collect();
    match key.strip_prefix(['x', 'v']) {
        Some(rest) if rest.get(..1).is_some_and(is_whole) => rest.into(),
        _ => key,
    }
}

/// Whether the header is a corner cell and then the ids of the rows.
fn has_corner<'a>(header: Row, below: impl Iterator<Item = Row<'a>> + Clone) -> bool {
    let column_of = |row: Row| {
        let id = row.cell(0).to_lowercase();
        (1..header.width())
            .find(|&column| !id.is_empty() && header.cell(column).to_lowercase() == id)
    };
    let has_empty_diagonal = |&row: &Row| {
        column_of(row).is_some_and(|column| is_zero(row.cell(column)) || is_void(row.cell(column)))
    };
    let mut sample = below.take(SAMPLE);
    match header.cell(0) {
        "" => sample.any(|row| column_of(row).is_some()),
        corner => {
            !is_number(corner)
                && header.width() > 2
                && sample.filter(has_empty_diagonal).count() > 1
        }
    }
}

/// Whether there are `size` rows, and the diagonal that starts in the column `offset` is all zeros,
/// or all blanks in a square of numbers. A 0 in the corner is no id, and goes with either.
fn is_square<'a>(rows: impl Iterator<Item = Row<'a>> + Clone, size: usize, offset: usize) -> bool {
    let has_diagonal = |test: fn(&str) -> bool| {
        let fits = |(index, row): (usize, Row)| {
            let cell = row.cell(index + offset);
            row.width() <= size + offset && (test(cell) || (index + offset == 0 && is_zero(cell)))
        };
        rows.clone().enumerate().all(fits) && rows.clone().count() == size
    };
    // A short row is blank to its right, so the square has to reach its last column or row.
    let is_filled = || {
        let widest = rows.clone().map(Row::width).max().unwrap_or(0);
        let mut cells = rows.clone().take(SAMPLE).flat_map(|row| row.cells().skip(offset));
        widest + 1 >= size + offset && cells.all(|cell| is_void(cell) || is_number(cell))
    };
    has_diagonal(is_zero) || (has_diagonal(is_void) && is_filled())
}

/// Whether the first rows are symmetric, as far as both sides are given.
fn mirrors<'a>(rows: impl Iterator<Item = Row<'a>>, offset: usize) -> bool {
    let rows: Vec<_> = rows.take(4 * SAMPLE).collect();
    pairs(rows.len()).all(|(u, v)| {
        let (there, back) = (rows[u].cell(v + offset), rows[v].cell(u + offset));
        there == back || there.is_empty() || back.is_empty()
    })
}

/// Whether a cell says that there is no distance, or that there is no way.
pub(super) fn is_void(cell: &str) -> bool {
    let is = |word: &str| cell.eq_ignore_ascii_case(word);
    is_placeholder(cell) || ["inf", "infinity", "∞", "false", "x"].into_iter().any(is)
}

fn is_zero(cell: &str) -> bool {
    [Notation::Point, Notation::Comma].iter().any(|notation| notation.parse(cell) == Some(0.0))
}
