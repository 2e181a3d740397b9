//! A table with one edge in each row, under a header.

use super::cells::{Row, Separator, Table};
use super::ends::{self, Ends};
use super::header::{Header, check_not_total};
use super::{bare, long, wkt};
use crate::io::read::draft::{Draft, MOST_CANDIDATES};
use crate::io::read::fault::{Fault, Parse, fail, quote, quote_some};
use crate::io::read::format::Format;
use crate::io::read::headings::{
    ENDS, WEIGHT_NAMES, is_axis, is_one_of, is_row_index, suggests_weight,
};
use crate::io::read::number::{Notation, is_number, is_quantity};
use crate::message::{option, option_as};

/// `insist` says that the caller has named the layout. If no headings say otherwise, the first two
/// columns are then the ends, whatever they look like.
pub(super) fn read(table: &Table, insist: bool, draft: &mut Draft) -> Parse<()> {
    let Some(first) = table.body(0).next() else { return Ok(()) };
    let is_chosen = draft.options.columns.is_some();
    let found = match &draft.options.columns {
        Some(names) => match ends::by_heading(table, names) {
            None => {
                let columns = by_number(table, first, names)?;
                if !looks_like_header(table, first, columns) && ends::unnamed(table).is_none() {
                    return read_bare(table, columns, true, draft);
                }
                Some((Header::new(table, first), columns))
            }
            found => found,
        },
        None => ends::find(table),
    };
    if found.map(|found| long::read(table, found, draft)).transpose()? == Some(true) {
        return Ok(());
    }
    if let Some(geometry) = wkt::find(table).filter(|geometry| geometry.has_lines) {
        let has_weights = geometry.header.row.cells().any(|name| draft.standing(name).is_some());
        if found.is_none() || !has_weights || draft.options.distance.is_some() {
            return geometry.read(table, found.map(|(_, columns)| columns), draft);
        }
    }
    let (header, columns) = match found {
        Some(found) => found,
        None if !looks_like_header(table, first, [0, 1]) => {
            return read_bare(table, [0, 1], insist, draft);
        }
        None if insist => {
            let start = usize::from(is_row_index(first.cell(0)) && first.width() > 2);
            let found = (Header::new(table, first), [start, start + 1]);
            if long::read(table, found, draft)? {
                return Ok(());
            }
            found
        }
        None => return Err(not_understood(table, first)),
    };
    read_under(table, (header, columns), draft)?;
    let headings = columns.map(|column| header.row.cell(column));
    let are_guessed = !is_chosen && ends::standard(table).is_none();
    draft.check_table_of_edges(headings, are_guessed, insist, header.row.line)
}

fn read_bare(table: &Table, ends: [usize; 2], insist: bool, draft: &mut Draft) -> Parse<()> {
    match draft.options.format {
        Some(Format::Costs) => long::read_bare(table, ends, draft),
        _ => bare::read(table, ends, insist, draft),
    }
}

/// The columns whose numbers, from 1, the caller gives.
fn by_number(table: &Table, first: Row, names: &[String; 2]) -> Parse<[usize; 2]> {
    let width = table.head().map(Row::width).max().unwrap_or(0);
    let column = |name: &str| name.parse::<usize>().ok()?.checked_sub(1).filter(|&at| at < width);
    match names.each_ref().map(|name| column(name)) {
        [Some(u), Some(v)] if u != v => Ok([u, v]),
        _ => fail!(
            first.line,
            "there are no columns {} and {}; give {} two of {}, or their numbers from 1",
            quote(&names[0]),
            quote(&names[1]),
            option("columns"),
            quote_some(first.cells())
        ),
    }
}

/// Whether a first row has a well-known heading, or words over columns of numbers.
fn looks_like_header(table: &Table, first: Row, ends: [usize; 2]) -> bool {
    let is_known = |cell: &str| {
        cell.len() > 1 && (is_one_of(cell, ENDS.as_flattened()) || is_one_of(cell, &WEIGHT_NAMES))
    };
    let below = table.body(first.index + 1).take(64);
    let are_numbers = |column: usize| {
        below.clone().next().is_some() && below.clone().all(|row| is_number(row.cell(column)))
    };
    let are_quantities = |column: usize| {
        below.clone().nth(1).is_some() && below.clone().all(|row| is_quantity(row.cell(column)))
    };
    let heads_numbers = ends.into_iter().all(are_numbers)
        || (0..first.width()).any(|column| !ends.contains(&column) && are_numbers(column))
        || (!first.cells().any(is_quantity)
            && ends.into_iter().any(are_quantities)
            && bare::is_apart(table, first));
    let is_words = !first.cells().any(is_number) && (first.cells().any(is_known) || heads_numbers);
    // A heading may be a number, as in the `level_0,level_1,0` that pandas writes.
    let has_numbered_heading = table.separator != Separator::Blanks
        && !ends.into_iter().any(|end| is_number(first.cell(end)) || first.cell(end).is_empty())
        && below.clone().nth(1).is_some()
        && (ends.into_iter().all(are_numbers)
            || (first.cell(2) == "0" && bare::is_apart(table, first)));
    is_words
        || has_numbered_heading
        || ends::is_indexed_list(table)
        || (first.cell(0).is_empty() && first.width() > 2 && ends::counts_columns(first))
}

fn not_understood(table: &Table, header: Row) -> Fault {
    if header.cells().filter(|heading| is_axis(heading)).count() >= 4 {
        let cause = format!(
            "the columns {} are not understood; give a line between two places as a WKT \
             LINESTRING, pass the headings of its ends' ids to {}, or for points call one pair of \
             coordinates x and y or latitude and longitude",
            quote_some(header.cells()),
            option("columns")
        );
        return Fault::at(header.line, cause);
    }
    let may_be_end = |&column: &usize| {
        let heading = header.cell(column);
        !is_row_index(heading)
            && !suggests_weight(heading)
            && !is_axis(heading)
            && !heading.contains(',')
    };
    let linked = ends::linked(table.body(header.index + 1), (0..header.width()).filter(may_be_end));
    let columns = match linked.map(|columns| columns.map(|column| header.cell(column))) {
        Some(names) => format!("{} if those are the ends", option_as("columns", names.join(","))),
        None => format!("their headings to {}", option("columns")),
    };
    let cause = format!(
        "the columns {} are not understood; for edges, call the ends source and target or pass \
         {columns}; for points, call the coordinates x and y or latitude and longitude; for a \
         matrix, give the rows and the columns the same ids; for the costs from clients to sites, \
         pass {}",
        quote_some(header.cells()),
        option_as("format", "costs")
    );
    Fault::at(header.line, cause)
}

fn read_under(table: &Table, (header, ends): Ends, draft: &mut Draft) -> Parse<()> {
    header.note_layout(&mut draft.notes);
    ends.iter().try_for_each(|&column| header.check_unique(column))?;
    let rows = header.rows()?;
    check_not_total(rows.clone().last())?;
    let names = header.names();
    let others = || (0..names.len()).filter(|column| !ends.contains(column));
    let best = others().filter_map(|column| draft.standing(&names[column])).max();
    let is_candidate = |&column: &usize| best.is_some() && draft.standing(&names[column]) == best;
    let candidates: Vec<usize> = others().filter(is_candidate).take(MOST_CANDIDATES).collect();
    let mut notations = vec![None; names.len()];
    for &column in &candidates {
        let cells = rows.clone().map(|row| (row.line, row.cell(column)));
        let settled =
            header.check_unique(column).and_then(|()| Notation::of(table, cells, &mut draft.notes));
        notations[column] = draft.if_weights_matter(settled)?;
    }
    let budgeted: Vec<usize> = others().filter(|&at| draft.is_budgeted(&names[at])).collect();
    for &column in budgeted.iter().take(MOST_CANDIDATES) {
        header.check_unique(column)?;
        if notations[column].is_none() {
            let cells = rows.clone().map(|row| (row.line, row.cell(column)));
            notations[column] = Some(Notation::of(table, cells, &mut draft.notes)?);
        }
    }
    // A weight that a short row leaves out is still a missing weight.
    let least_width = candidates.last().map_or(0, |last| last + 1);
    for (index, row) in rows.enumerate() {
        bare::add_edge(row, ends, draft)?;
        let width = if index == 0 { row.width().max(least_width) } else { row.width() };
        for column in others().take_while(|&column| column < width) {
            let parse = |cell: &str| notations[column]?.parse(cell);
            draft.describe_edge_with(&names[column], row.cell(column), parse);
        }
    }
    Ok(())
}
