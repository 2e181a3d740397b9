//! Whether a table is a matrix, and where it has its ids.
//!
//! A matrix gives itself away by rows that repeat the ids of its header, or by being square with
//! zeros down its diagonal.

use crate::graph::pairs;
use crate::io::read::table::{Notation, Row, Table, edges, is_number, points};

#[derive(Clone, Copy, Default)]
pub(in crate::io::read::table) struct Layout<'a> {
    /// The row of ids, and the column where they start: 1 after a corner cell.
    pub(super) header: Option<(Row<'a>, usize)>,
    /// Whether each row starts with its id.
    pub(super) named_rows: bool,
}

/// The layout, if the table has the look of a matrix.
pub(in crate::io::read::table) fn find(table: &Table) -> Option<Layout<'_>> {
    let rows = table.body(0);
    let first = rows.clone().next()?;
    let size = rows.clone().count();
    // Three rows of three numbers could as well be edges, but those would not be symmetric.
    let cell = |row, column| rows.clone().nth(row).map(|row: Row| row.cell(column));
    let mirrors = |(u, v)| cell(u, v) == cell(v, u) || cell(u, v) == Some("");
    if size > 2 && is_square(rows.clone(), size, 0) && (size > 3 || pairs(3).all(mirrors)) {
        return Some(Layout::default());
    }
    // Vertices may be called u and v, or x and y, so such a header is a matrix's only if the rows
    // repeat it. No row below it is a header at all.
    let edges = edges::find(table).map(|(header, _)| header.row.index);
    let other = edges.or_else(|| points::find(table).map(|(header, _)| header.row.index));
    let mut candidates =
        table.head().take_while(|row| other.is_none_or(|index| row.index <= index));
    let headed = candidates.find_map(|header| {
        under(table, header).filter(|layout| layout.named_rows || other.is_none())
    });
    let named = size > 2 && !is_number(first.cell(0)) && is_square(rows, size, 1);
    headed.or(named.then_some(Layout { header: None, named_rows: true }))
}

/// The layout of a table that the caller says is a matrix, though it does not look like one.
pub(super) fn presume(table: &Table) -> Layout<'_> {
    let mut rows = table.body(0);
    match (rows.next(), rows.next()) {
        (Some(first), Some(second)) if !is_number(first.cell(0)) && first.width() > 1 => {
            let start = usize::from(first.width() == rows.count() + 2);
            let named_rows = start == 1 || !is_number(second.cell(0));
            Layout { header: Some((first, start)), named_rows }
        }
        _ => Layout::default(),
    }
}

fn under<'a>(table: &'a Table, header: Row<'a>) -> Option<Layout<'a>> {
    let below = table.body(header.index + 1);
    let (first, width) = (below.clone().next()?, header.width());
    let layout = |start, named_rows| Some(Layout { header: Some((header, start)), named_rows });
    if has_corner(header, below.clone()) {
        layout(1, true)
    } else if width > 1 && first.cell(0) == header.cell(0) && is_square(below.clone(), width, 1) {
        layout(0, true)
    } else if width > 2
        && is_square(below, width, 0)
        && (width > 3 || !header.cells().any(is_number))
    {
        layout(0, false)
    } else {
        None
    }
}

/// Whether the header is a corner cell and then the ids of the rows. It asks this of only some
/// rows, so that a matrix with a slip in it is refused as a matrix.
fn has_corner<'a>(header: Row, below: impl Iterator<Item = Row<'a>> + Clone) -> bool {
    const SAMPLE: usize = 4;
    let column_of = |row: Row| {
        let id = row.cell(0).to_lowercase();
        (1..header.width())
            .find(|&column| !id.is_empty() && header.cell(column).to_lowercase() == id)
    };
    let has_empty_diagonal = |&row: &Row| {
        column_of(row).is_some_and(|column| is_zero(row.cell(column)) || is_blank(row.cell(column)))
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

/// Whether there are `size` rows, with zeros down the diagonal that starts in the column `offset`.
fn is_square<'a>(rows: impl Iterator<Item = Row<'a>> + Clone, size: usize, offset: usize) -> bool {
    let has_zero = |(index, row): (usize, Row)| {
        row.width() <= size + offset && is_zero(row.cell(index + offset))
    };
    rows.clone().enumerate().all(has_zero) && rows.count() == size
}

/// Whether a cell says that there is no distance.
pub(super) fn is_blank(cell: &str) -> bool {
    matches!(cell, "" | "-" | "\u{2013}" | "\u{2014}")
}

fn is_zero(cell: &str) -> bool {
    [Notation::Point, Notation::Comma].iter().any(|notation| notation.parse(cell) == Some(0.0))
}
