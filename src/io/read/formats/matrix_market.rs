//! Matrix Market. A sparse matrix has an edge for each entry off its diagonal, and a dense one is
//! a matrix of distances.

use super::dense::{self, Columns};
use crate::graph::pairs;
use crate::io::read::draft::{Draft, Numbering};
use crate::io::read::fault::{Parse, fail};
use crate::io::read::format::Format;
use crate::io::read::words::{self, is_comment, split, starts_with_any_case};
use crate::message::option_as;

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
            field @ ("real" | "double" | "integer" | "unsigned-integer" | "pattern"),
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
        let matrix = dense::read(rows, header, numbering.count(), columns, draft)?;
        let Some(mut matrix) = matrix else { return Ok(()) };
        if !general && draft.options.format == Some(Format::Costs) {
            let size = numbering.count();
            pairs(size).for_each(|(u, v)| matrix[v * size + u] = matrix[u * size + v]);
        }
        if !draft.take_square_costs(&matrix)? {
            draft.read_matrix(matrix)?;
        }
        return Ok(());
    }
    if draft.options.format == Some(Format::Costs) {
        fail!(
            header,
            "sparse Matrix Market is read only as edges; save a row for each pair as CSV"
        );
    }

    let announced = words::whole(entries, "the number of entries", header)?;
    let has_values = field != "pattern";
    let (mut found, mut zeros, mut last) = (0, 0, header);
    let mut places = Vec::new();
    for (line, row) in rows {
        let ([u, v, value], count) = split(row);
        if count != 2 + usize::from(has_values) {
            let layout = if has_values { "row column value" } else { "row column" };
            fail!(line, "the entry is faulty or cut short; write it as `{layout}`");
        }
        found += 1;
        last = line;
        let place = [numbering.id(u, line)?, numbering.id(v, line)?];
        let is_zero = place[0] != place[1] && words::finite(value) == Some(0.0);
        if is_zero && draft.options.format == Some(Format::Adjacency) {
            continue;
        }
        zeros += usize::from(is_zero);
        places.push(place.map(|id| id as u32));
        draft.add_edge(place[0], place[1], line);
        if has_values {
            draft.describe_edge("weight", value);
        }
    }
    words::check_count(announced, found, "entries", last)?;
    places.sort_unstable();
    if has_values && places.windows(2).any(|pair| pair[0] == pair[1] && pair[0][0] != pair[0][1]) {
        draft.notes.push("repeated entries are parallel edges, and are not added up".into());
    }
    if zeros > 0 {
        let adjacency = option_as("format", "adjacency");
        draft.notes.push(format!("an entry of 0 is an edge ({adjacency} leaves it out)"));
    }
    draft.directed = general;
    numbering.finish(draft)
}
