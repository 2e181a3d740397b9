//! Matrix Market. A sparse matrix has an edge for each entry off its diagonal, and a dense one is
//! a matrix of distances. Either may also be a table of costs.

use super::dense::{self, Columns};
use crate::graph::{Pair, pairs};
use crate::io::read::draft::{Costs, Draft, Numbering, Shape};
use crate::io::read::fault::{Parse, fail};
use crate::io::read::format::Format;
use crate::io::read::limits;
use crate::io::read::table::no_cost;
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
    let (size, general) =
        ([numbering.count(), Numbering::from_one(width, header)?.count()], symmetry == "general");
    let is_sparse = storage == "coordinate";
    if size[0] != size[1] && !(general && draft.may_be_costs()) {
        let costs = option_as("format", "costs");
        fail!(
            header,
            "the matrix is not square; give one with a row and a column for each vertex, or pass \
             {costs} for a general one with the costs from clients to sites"
        );
    }
    if size[0] != size[1] || (is_sparse && draft.options.format == Some(Format::Costs)) {
        if field == "pattern" {
            fail!(top, "a pattern has no costs; save the matrix with its values");
        }
        let pairs = match is_sparse {
            true => listed_costs(rows, [height, width, entries], header, general)?,
            false => dense_costs(rows, size, header)?,
        };
        if size[0] + size[1] > 2 * pairs.len() + limits::UNTOUCHED_VERTICES {
            fail!(
                header,
                "far more rows and columns are announced than have an entry; correct the size"
            );
        }
        let [clients, sites] = size.map(|count| (1..=count).map(|id| id.to_string()).collect());
        draft.shape = Shape::Costs(Costs { clients, sites, pairs, ..Costs::default() });
        return Ok(());
    }
    if storage == "array" {
        // The lower triangle by columns is the upper one by rows.
        let columns: Columns = if general { |_, size| 0..size } else { |row, size| row..size };
        let matrix = dense::read(rows, header, numbering.count(), columns, draft)?;
        let Some(mut matrix) = matrix else { return Ok(()) };
        if !general && draft.options.format == Some(Format::Costs) {
            let size = numbering.count();
            pairs(size).for_each(|(u, v)| matrix[v * size + u] = matrix[u * size + v]);
        }
        if general {
            // The file lists column after column.
            let size = numbering.count();
            pairs(size).for_each(|(u, v)| matrix.swap(u * size + v, v * size + u));
        }
        if !draft.take_square_costs(&matrix)? {
            draft.read_matrix(matrix)?;
        }
        return Ok(());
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

/// The entries of a sparse matrix. A symmetric one has each pair for its mirror image too.
fn listed_costs<'a>(
    rows: impl Iterator<Item = (usize, &'a str)>,
    [height, width, entries]: [&str; 3],
    header: usize,
    is_general: bool,
) -> Parse<Vec<Pair>> {
    let (mut clients, mut sites) =
        (Numbering::from_one(height, header)?, Numbering::from_one(width, header)?);
    let (mut pairs, mut found, mut last) = (Vec::new(), 0, header);
    for (line, row) in rows {
        let ([client, site, value], 3) = split(row) else {
            fail!(line, "the entry is faulty or cut short; write it as `row column value`");
        };
        let cost = value.parse().map_err(|_| no_cost(line, [client, site], value))?;
        let (client, site) =
            (clients.id(client, line)? as u32 - 1, sites.id(site, line)? as u32 - 1);
        pairs.push((client, site, cost));
        pairs.extend((!is_general && client != site).then_some((site, client, cost)));
        (found, last) = (found + 1, line);
    }
    let announced = words::whole(entries, "the number of entries", header)?;
    words::check_count(announced, found, "entries", last).map(|()| pairs)
}

/// The entries of a dense matrix, which come column after column.
fn dense_costs<'a>(
    rows: impl Iterator<Item = (usize, &'a str)> + Clone,
    [height, width]: [usize; 2],
    header: usize,
) -> Parse<Vec<Pair>> {
    let (mut pairs, mut last) = (Vec::new(), header);
    for (index, (line, value)) in words::each_word(rows).enumerate() {
        let (client, site) = (index % height, index / height);
        let fault = |_| no_cost(line, [&(client + 1).to_string(), &(site + 1).to_string()], value);
        pairs.push((client as u32, site as u32, value.parse().map_err(fault)?));
        last = line;
    }
    words::check_count(height.saturating_mul(width), pairs.len(), "costs", last).map(|()| pairs)
}
