//! A table of the distances between all pairs: full, or one triangle of it.

mod layout;

use std::collections::HashMap;

pub(super) use layout::find;
use layout::{Layout, is_blank, presume};

use super::header::check_not_total;
use super::{Header, Notation, Row, Table};
use crate::Metric;
use crate::graph::pairs;
use crate::io::read::draft::{Draft, Shape};
use crate::io::read::fault::{Parse, fail, quote};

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
    if let Some((header, start)) = layout.header {
        Header::new(table, header).note_rows_above(&mut draft.notes);
        let ids: Vec<&str> = header.cells().skip(start).collect();
        if layout.named_rows {
            rows = in_order_of(&ids, &rows, header.line)?;
        } else if rows.len() != ids.len() {
            let (found, size) = (rows.len(), ids.len());
            fail!(
                header.line,
                "the header has {size} ids over {found} rows; make the matrix square"
            );
        }
    }
    for (index, row) in rows.iter().enumerate() {
        match layout.header {
            _ if layout.named_rows => draft.vertices.declare(row.cell(0), row.line)?,
            Some((header, start)) => {
                draft.vertices.declare(header.cell(start + index), header.line)?
            }
            None => draft.vertices.declare(&(index + 1).to_string(), row.line)?,
        };
    }
    Ok(rows)
}

/// The row of each id in the header. Failing an exact match, letter case is ignored.
fn in_order_of<'a>(ids: &[&str], rows: &[Row<'a>], header: usize) -> Parse<Vec<Row<'a>>> {
    let mut columns: HashMap<String, usize> =
        ids.iter().map(|id| id.to_lowercase()).zip(0..).collect();
    columns.extend(ids.iter().map(|&id| id.to_owned()).zip(0..));
    let mut ordered = vec![None; ids.len()];
    for &row in rows {
        let id = row.cell(0);
        let Some(&column) = columns.get(id).or_else(|| columns.get(&id.to_lowercase())) else {
            fail!(
                row.line,
                "no column is called {}; give rows and columns the same ids",
                quote(id)
            );
        };
        if ordered[column].replace(row).is_some() {
            fail!(row.line, "{} has a second row here; give each vertex its own id", quote(id));
        }
    }
    if let Some(column) = ordered.iter().position(Option::is_none) {
        fail!(
            header,
            "the column {} has no row; add the row, or remove the column",
            quote(ids[column])
        );
    }
    Ok(ordered.into_iter().flatten().collect())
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
