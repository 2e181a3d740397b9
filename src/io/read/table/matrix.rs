//! A table of the distances between all pairs: full, or one triangle of it.

use std::collections::HashSet;

use super::header::check_not_total;
use super::{Header, Notation, Row, Table, is_number};
use crate::Metric;
use crate::graph::pairs;
use crate::io::read::draft::{Draft, Shape};
use crate::io::read::fault::{Parse, fail, quote};

/// Where a matrix has its ids.
#[derive(Clone, Copy, Default)]
pub(super) struct Layout<'a> {
    /// The row of ids, and the column where they start: 1 after a corner cell.
    header: Option<(Row<'a>, usize)>,
    /// Whether each row starts with its id.
    named_rows: bool,
}

/// Whether a cell says that there is no distance.
fn is_blank(cell: &str) -> bool {
    matches!(cell, "" | "-" | "\u{2013}" | "\u{2014}")
}

fn is_zero(cell: &str) -> bool {
    [Notation::Point, Notation::Comma].iter().any(|notation| notation.parse(cell) == Some(0.0))
}

/// Whether there are `size` rows, with zeros down the diagonal that starts in the column `offset`.
fn is_square<'a>(rows: impl Iterator<Item = Row<'a>> + Clone, size: usize, offset: usize) -> bool {
    let has_zero = |(index, row): (usize, Row)| {
        row.width() <= size + offset && is_zero(row.cell(index + offset))
    };
    rows.clone().enumerate().all(has_zero) && rows.count() == size
}

/// The layout, if the table has the look of a matrix.
pub(super) fn find(table: &Table) -> Option<Layout<'_>> {
    let first = table.body(0).next()?;
    let rows = table.body(0);
    let size = rows.clone().take(table.bounds.len().isqrt() * 2).count();
    // Three rows of three numbers could as well be edges, but those would not be symmetric.
    let mirrors = |u: usize, v: usize| {
        let cell = |row, column| rows.clone().nth(row).map(|row: Row| row.cell(column));
        cell(u, v) == cell(v, u) || cell(u, v) == Some("")
    };
    if size > 2
        && is_square(rows.clone(), size, 0)
        && (size > 3 || pairs(3).all(|(u, v)| mirrors(u, v)))
    {
        return Some(Layout::default());
    }
    let headed = table.head().find_map(|header| layout_under(table, header));
    let named = size > 2 && !is_number(first.cell(0)) && is_square(rows, size, 1);
    headed.or(named.then_some(Layout { header: None, named_rows: true }))
}

fn layout_under<'a>(table: &'a Table, header: Row<'a>) -> Option<Layout<'a>> {
    let below = table.body(header.index + 1);
    let (first, width) = (below.clone().next()?, header.width());
    let layout = |start, named_rows| Some(Layout { header: Some((header, start)), named_rows });
    let column_of = |row: Row| header.cells().skip(1).position(|id| id == row.cell(0));
    let has_empty_diagonal = |row: Row| {
        column_of(row).is_some_and(|at| is_zero(row.cell(at + 1)) || is_blank(row.cell(at + 1)))
    };
    let has_corner = match header.cell(0) {
        "" => !first.cell(0).is_empty() && column_of(first).is_some(),
        corner => {
            !is_number(corner)
                && width > 2
                && below.clone().take(2).filter(|&row| has_empty_diagonal(row)).count() == 2
        }
    };
    if has_corner {
        layout(1, true)
    } else if width > 1 && first.cell(0) == header.cell(0) && is_square(below.clone(), width, 1) {
        layout(0, true)
    } else if width > 2
        && is_square(below, width, 0)
        && super::edges::find(table).is_none()
        && super::points::find(table).is_none()
    {
        (width > 3 || !header.cells().any(is_number)).then(|| layout(0, false))?
    } else {
        None
    }
}

/// The layout of a table that the caller says is a matrix, though it does not look like one.
fn presume(table: &Table) -> Layout<'_> {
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

pub(super) fn read(table: &Table, draft: &mut Draft) -> Parse<()> {
    let layout = find(table).unwrap_or_else(|| presume(table));
    let rows = declare_vertices(table, layout, draft)?;
    let (size, offset) = (rows.len(), usize::from(layout.named_rows));
    if let Some(row) = rows.iter().find(|row| row.width() > size + offset) {
        let found = row.width() - offset;
        fail!(
            row.line,
            "the row has {found} distances, but there are {size} vertices; make the matrix square"
        );
    }
    let matrix = distances(table, &rows, offset, draft);
    match draft.if_weights_matter(matrix)? {
        Some(matrix) => {
            let entries = || matrix.iter().filter(|entry| !entry.is_nan());
            if entries().all(|&entry| entry == 0.0 || entry == 1.0)
                && entries().any(|&entry| entry == 0.0)
            {
                draft.notes.push("a 0 in the matrix is a distance, not a missing edge".into());
            }
            draft.set_matrix(matrix);
        }
        None => draft.shape = Shape::Points(Metric::Unit),
    }
    Ok(())
}

/// Declares the vertices, and returns their rows in the order of the columns.
fn declare_vertices<'a>(
    table: &'a Table,
    layout: Layout<'a>,
    draft: &mut Draft,
) -> Parse<Vec<Row<'a>>> {
    let mut rows: Vec<Row> =
        table.body(layout.header.map_or(0, |(row, _)| row.index + 1)).collect();
    check_not_total(rows.last().copied())?;
    let Some((header, start)) = layout.header else {
        for (index, row) in rows.iter().enumerate() {
            let number = (index + 1).to_string();
            draft
                .vertices
                .declare(if layout.named_rows { row.cell(0) } else { &number }, row.line)?;
        }
        return Ok(rows);
    };
    Header::new(table, header).note_rows_above(&mut draft.notes);
    for id in header.cells().skip(start) {
        draft.vertices.declare(id, header.line)?;
    }
    if layout.named_rows {
        let mut seen = HashSet::new();
        for row in &rows {
            let id = row.cell(0);
            if draft.vertices.find(id).is_none() {
                fail!(
                    row.line,
                    "no column is called {}; give rows and columns the same ids",
                    quote(id)
                );
            }
            if !seen.insert(id) {
                fail!(row.line, "{} has a second row here; keep one", quote(id));
            }
        }
        if let Some(id) = header.cells().skip(start).find(|id| !seen.contains(id)) {
            fail!(
                header.line,
                "the column {} has no row; the file is cut short, or needs one added",
                quote(id)
            );
        }
        rows.sort_by_cached_key(|row| draft.vertices.find(row.cell(0)));
    } else if rows.len() != draft.vertices.count() {
        let (found, size) = (rows.len(), draft.vertices.count());
        fail!(header.line, "the header has {size} ids over {found} rows; make the matrix square");
    }
    Ok(rows)
}

/// The entries row by row, with NaN on the diagonal and where only the mirror image is given.
fn distances(table: &Table, rows: &[Row], offset: usize, draft: &mut Draft) -> Parse<Vec<f64>> {
    let size = rows.len();
    let cell = |u: usize, v: usize| rows[u].cell(v + offset);
    let id = |vertex: usize| quote(&draft.vertices.ids()[vertex]);
    // This comes first, so that the matrix is made only for a file that has the cells to fill it.
    if let Some((u, v)) = pairs(size).find(|&(u, v)| is_blank(cell(u, v)) && is_blank(cell(v, u))) {
        fail!(
            rows[u].line,
            "there is no distance between {} and {}; fill it in, or list the edges in place of a matrix",
            id(u),
            id(v)
        );
    }
    let entries = (0..size).flat_map(|u| (0..size).map(move |v| (u, v)));
    let entries = entries.filter(|&(u, v)| u != v && !is_blank(cell(u, v)));
    let cells = entries.clone().map(|(u, v)| (rows[u].line, cell(u, v)));
    let notation = Notation::of(table, cells, &mut draft.notes)?;
    let mut matrix = vec![f64::NAN; size * size];
    for (u, v) in entries {
        match notation.parse(cell(u, v)).filter(|distance| distance.is_finite()) {
            Some(distance) => matrix[u * size + v] = distance,
            None => fail!(
                rows[u].line,
                "the distance from {} to {} is {}; write a finite number, such as 1234.5",
                id(u),
                id(v),
                quote(cell(u, v))
            ),
        }
    }
    Ok(matrix)
}
