//! Matrix Market. A sparse matrix has an edge for each entry off its diagonal, and a dense one is
//! a matrix of distances.

use super::dense::{self, Columns};
use crate::io::read::draft::{Draft, Numbering};
use crate::io::read::fault::{Parse, fail};
use crate::io::read::words::{self, is_comment, split, starts_with_any_case};

pub(in crate::io::read) fn recognise(text: &str) -> bool {
    text.starts_with('%') && starts_with_any_case(text.trim_start_matches('%'), "MatrixMarket")
}

pub(in crate::io::read) fn read(text: &str, draft: &mut Draft) -> Parse<()> {
    let (top, banner) = words::lines(text).next().unwrap_or((1, ""));
    let banner = banner.to_ascii_lowercase();
    let (
        [
            _,
            "matrix",
            storage @ ("coordinate" | "array"),
            field @ ("real" | "double" | "integer" | "pattern"),
            symmetry @ ("general" | "symmetric"),
        ],
        _,
    ) = split(&banner)
    else {
        fail!(
            top,
            "this kind of matrix is not read; it must be coordinate or array, then real, integer \
             or pattern, then general or symmetric"
        );
    };
    let mut rows = words::lines(text).filter(|(_, row)| !is_comment(row));
    let (header, row) = rows.next().unwrap_or((words::last_line(text), ""));
    let ([height, width, entries], _) = split(row);
    let mut numbering = Numbering::from_one(height, header)?;
    if words::whole(width, "the number of columns", header)? != numbering.count() {
        fail!(header, "the matrix is not square; give one with a row and a column for each vertex");
    }
    let general = symmetry == "general";
    if storage == "array" {
        // The lower triangle by columns is the upper one by rows.
        let columns: Columns = if general { |_, size| 0..size } else { |row, size| row..size };
        return dense::read(rows, header, numbering.count(), columns, draft);
    }

    let announced = words::whole(entries, "the number of entries", header)?;
    let has_values = field != "pattern";
    let mut last = header;
    for (line, row) in rows {
        let ([u, v, value], count) = split(row);
        if count != 2 + usize::from(has_values) {
            let layout = if has_values { "row column value" } else { "row column" };
            fail!(line, "the entry is faulty or cut short; write it as `{layout}`");
        }
        numbering.add_edge(draft, [u, v], line)?;
        if has_values {
            draft.describe_edge("weight", value);
        }
        last = line;
    }
    words::check_count(announced, draft.edge_count(), "entries", last)?;
    draft.directed = general;
    numbering.finish(draft)
}
