//! The ids of a matrix, and which row goes with which column.

use std::collections::HashMap;

use super::layout::{Layout, Triangle, key};
use crate::io::read::draft::Draft;
use crate::io::read::fault::{Parse, fail, quote};
use crate::io::read::headings::is_one_of;
use crate::io::read::table::cells::{Row, Table};
use crate::io::read::table::ends::counts_columns;
use crate::io::read::table::header::{Header, check_not_total};
use crate::io::read::words::{finite, is_whole};
use crate::message::{option, option_as};

/// Declares the vertices, and returns their rows in the order of the columns.
pub(super) fn declare<'a>(
    table: &'a Table,
    layout: Layout<'a>,
    draft: &mut Draft,
) -> Parse<Vec<Row<'a>>> {
    let mut rows: Vec<Row> = table.body(layout.first_row).collect();
    check_not_total(rows.last().copied())?;
    // The margin of a cross table has the sum of all entries where a vertex has 0.
    if let Some(last) = rows.last()
        && is_one_of(last.cell(0), &["sum", "all", "mean"])
        && finite(last.cell(rows.len())) > Some(0.0)
    {
        fail!(last.line, "the last row and column look like totals; remove them");
    }
    match layout.strict {
        Some(Triangle::Lower) => rows.insert(0, rows[0].emptied()),
        Some(Triangle::Upper) => rows.push(rows[0].emptied()),
        None => {}
    }
    let mut are_rows_ids = layout.named_rows;
    if let Some((header, start)) = layout.header {
        Header::new(table, header).note_rows_above(&mut draft.notes);
        let mut ids: Vec<&str> = header.cells().skip(start).collect();
        ids.truncate(ids.len() - usize::from(layout.demand_heading(draft).is_some()));
        let columns = Columns::new(&ids);
        if layout.named_rows && rows.iter().any(|row| columns.of(row.cell(0)).is_some()) {
            rows = in_order_of(&ids, &columns, &rows, header.line)?;
        } else if rows.len() != ids.len() {
            let (found, size) = (rows.len(), ids.len());
            fail!(
                header.line,
                "the header has {size} ids over {found} rows; make the matrix square"
            );
        } else if layout.named_rows {
            // Where one side only counts, the other has the names.
            are_rows_ids = !rows.iter().all(|row| is_whole(row.cell(0)))
                || ids.iter().all(|id| is_whole(&key(id)));
            let side = if are_rows_ids { "rows" } else { "columns" };
            draft.notes.push(format!(
                "rows and columns have different ids, so they go by their order and the ids of the \
                 {side}"
            ));
        }
    }
    for (index, row) in rows.iter().enumerate() {
        match layout.header {
            _ if are_rows_ids => draft.vertices.declare(row.cell(0), row.line)?,
            Some((header, start)) => {
                draft.vertices.declare(header.cell(start + index), header.line)?
            }
            None => draft.vertices.declare(&(index + 1).to_string(), row.line)?,
        };
    }
    Ok(rows)
}

/// Whether the rows and the columns are not one set of ids, and not just numbered on one side.
pub(super) fn differ(table: &Table, layout: Layout, draft: &Draft) -> bool {
    let Some((header, start)) = layout.header else { return false };
    let mut ids: Vec<&str> = header.cells().skip(start).collect();
    ids.truncate(ids.len() - usize::from(layout.demand_heading(draft).is_some()));
    let (columns, rows) = (Columns::new(&ids), table.body(layout.first_row));
    let matched = rows.clone().filter(|row| columns.of(row.cell(0)).is_some()).count();
    let is_counted =
        || rows.clone().all(|row| is_whole(row.cell(0))) != ids.iter().all(|id| is_whole(&key(id)));
    // pandas writes `,0,1,2` above a list of edges or points that has no headings.
    let may_be_list = ids.len() <= 3 && counts_columns(header);
    let are_one_set = matched == ids.len() || (matched == 0 && is_counted());
    !may_be_list && (rows.clone().count() != ids.len() || (layout.named_rows && !are_one_set))
}

/// The column of each id: as it is written, else in any letter case, else by its [`key`].
struct Columns {
    by_id: HashMap<String, usize>,
    by_key: HashMap<String, usize>,
}

impl Columns {
    fn new(ids: &[&str]) -> Self {
        let mut by_id: HashMap<_, _> = ids.iter().map(|id| id.to_lowercase()).zip(0..).collect();
        by_id.extend(ids.iter().map(|&id| id.to_owned()).zip(0..));
        Self { by_id, by_key: ids.iter().map(|id| key(id)).zip(0..).collect() }
    }

    fn of(&self, id: &str) -> Option<usize> {
        let found = self.by_id.get(id).or_else(|| self.by_id.get(&id.to_lowercase()));
        found.or_else(|| self.by_key.get(&key(id))).copied()
    }
}

/// The row of each id in the header, which is on the line `header`.
fn in_order_of<'a>(
    ids: &[&str],
    columns: &Columns,
    rows: &[Row<'a>],
    header: usize,
) -> Parse<Vec<Row<'a>>> {
    let mut ordered = vec![None; ids.len()];
    for &row in rows {
        let id = row.cell(0);
        let Some(column) = columns.of(id) else {
            fail!(
                row.line,
                "no column is called {}; give the rows and columns of a matrix the same ids, name \
                 the ends of edges with {}, or pass {} for costs from clients to sites",
                quote(id),
                option("columns"),
                option_as("format", "costs")
            );
        };
        if ordered[column].replace(row).is_some() {
            fail!(row.line, "{} has a second row here; give each vertex its own id", quote(id));
        }
    }
    if let Some(column) = ordered.iter().position(Option::is_none) {
        fail!(
            header,
            "the column {} has no row; add the row, remove the column, or put it last and name it \
             with {} if it holds demands; for costs from clients to sites, pass {}",
            quote(ids[column]),
            option("demand_column"),
            option_as("format", "costs")
        );
    }
    Ok(ordered.into_iter().flatten().collect())
}
