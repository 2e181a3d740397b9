//! A table with one edge in each row, under a header or without one.

use std::collections::HashMap;

use unicode_normalization::UnicodeNormalization;

use super::header::check_not_total;
use super::{Header, Notation, Row, Table, is_number, is_one_of};
use crate::io::read::draft::{Draft, WEIGHT_NAMES};
use crate::io::read::fault::{Parse, counted, fail, quote, quote_some};
use crate::io::read::words::{finite, is_whole};

/// The headings of an edge's two ends.
pub(in crate::io::read) const ENDS: [[&str; 2]; 14] = [
    ["source", "target"],
    ["from", "to"],
    ["u", "v"],
    ["src", "dst"],
    ["source", "destination"],
    ["origin", "destination"],
    ["tail", "head"],
    ["node1", "node2"],
    ["vertex1", "vertex2"],
    ["sourceid", "targetid"],
    ["fromid", "toid"],
    ["fromnode", "tonode"],
    ["fromnodeid", "tonodeid"],
    ["initnode", "termnode"],
];

/// The columns that cannot be the weight serve only in messages, so a few of them are enough.
const MOST_OTHER_COLUMNS: usize = 32;

/// The header, and the columns of the two ends.
pub(super) fn find(table: &Table) -> Option<(Header<'_>, [usize; 2])> {
    Header::find(table, |header| {
        let ends =
            ENDS.iter().find_map(|[u, v]| Some([header.column(&[u])?, header.column(&[v])?]))?;
        // Below other rows like it, `u v` is an edge between two vertices named by letters.
        let row = header.row;
        let follows_its_like = row.index > 0 && table.row(row.index - 1).width() == row.width();
        let is_edge = row.cells().any(is_number)
            || (follows_its_like && row.width() == 2 && row.cell(0).len() == 1);
        (!is_edge).then_some(ends)
    })
}

/// `insist` says that the caller has named the layout, so the first two columns are the ends
/// whatever they look like.
pub(super) fn read(table: &Table, insist: bool, draft: &mut Draft) -> Parse<()> {
    let Some(first) = table.body(0).next() else { return Ok(()) };
    match find(table) {
        Some((header, ends)) => read_under(table, header, ends, draft)?,
        None if !looks_like_header(table, first) => read_bare(table, first, insist, draft)?,
        None if insist => read_under(table, Header::new(table, first), [0, 1], draft)?,
        None => fail!(
            first.line,
            "the columns {} are not understood; call them source and target for edges, x and y or \
             latitude and longitude for points, or by the first column's ids for a matrix, or pass \
             --format edges to take the first two as an edge's ends",
            quote_some(first.cells())
        ),
    }
    note_lookalikes(draft);
    Ok(())
}

/// Whether a first row has a well-known heading, or words over columns of numbers.
fn looks_like_header(table: &Table, first: Row) -> bool {
    let is_known = |cell: &str| {
        cell.len() > 1 && (is_one_of(cell, ENDS.as_flattened()) || is_one_of(cell, &WEIGHT_NAMES))
    };
    let below = table.body(first.index + 1);
    let are_numbers = |columns: std::ops::Range<usize>| {
        below.clone().next().is_some()
            && below.clone().take(64).all(|row| columns.clone().all(|at| is_number(row.cell(at))))
    };
    let has_weight = first.width() > 2;
    !first.cells().any(is_number)
        && (first.cells().any(is_known) || are_numbers(0..2) || (has_weight && are_numbers(2..3)))
}

fn read_under(table: &Table, header: Header, ends: [usize; 2], draft: &mut Draft) -> Parse<()> {
    header.note_rows_above(&mut draft.notes);
    ends.iter().try_for_each(|&column| header.check_unique(column))?;
    let rows = header.rows()?;
    check_not_total(rows.clone().last())?;
    let (mut candidates, mut others) = (Vec::new(), Vec::new());
    for (column, name) in header.row.cells().enumerate().filter(|(at, _)| !ends.contains(at)) {
        if draft.could_be_weight(name) {
            let cells = rows.clone().map(|row| (row.line, row.cell(column)));
            let settled = header
                .check_unique(column)
                .and_then(|()| Notation::of(table, cells, &mut draft.notes));
            let notation = draft.if_weights_matter(settled)?;
            candidates.push((column, name, notation));
            if notation.is_none() {
                break;
            }
        } else if others.len() < MOST_OTHER_COLUMNS {
            others.push((column, name));
        }
    }
    for row in rows {
        add_edge(row, ends, draft)?;
        for &(column, name, notation) in &candidates {
            draft.describe_edge_with(name, row.cell(column), |cell| notation?.parse(cell));
        }
        for &(column, name) in &others {
            draft.describe_edge_with(name, row.cell(column), |cell| is_number(cell).then_some(0.0));
        }
    }
    Ok(())
}

/// Reads rows of two ends and perhaps a weight.
fn read_bare(table: &Table, first: Row, insist: bool, draft: &mut Draft) -> Parse<()> {
    let rows = table.body(0);
    let width = first.width();
    if width == 1 || (width > 3 && !insist) {
        fail!(
            first.line,
            "the format is not recognised: a row of {} is no edge; put a header such as \
             source,target,weight above the rows, or pass --format",
            counted(width, "cell", "cells")
        );
    }
    let is_fraction = |cell: &str| cell.contains(['.', ',']) && is_number(cell);
    if !insist && rows.clone().take(64).any(|row| row.cells().take(2).any(is_fraction)) {
        fail!(
            first.line,
            "the first two columns hold fractions, which are unlikely ids; add a header such as \
             x,y or source,target, or pass --format points or --format edges"
        );
    }
    check_not_total(rows.clone().last())?;
    let cells = rows.clone().map(|row| (row.line, row.cell(2)));
    let settled = Notation::of(table, cells, &mut draft.notes);
    let notation = draft.if_weights_matter(settled)?;
    for row in rows {
        if row.width() > width.max(3) {
            let found = row.width();
            fail!(
                row.line,
                "the row has {found} cells, but the first has {width}; put quotes around a name with a separator in it"
            );
        }
        add_edge(row, [0, 1], draft)?;
        match row.cell(2) {
            "" => {}
            cell if cell.starts_with('{') => describe_from_dictionary(cell, draft),
            cell => draft.describe_edge_with("weight", cell, |cell| notation?.parse(cell)),
        }
    }
    draft.notes.push("no header, so every row is an edge".into());
    if width > 3 {
        draft.notes.push("skipped the columns after the third".into());
    }
    Ok(())
}

fn add_edge(row: Row, ends: [usize; 2], draft: &mut Draft) -> Parse<()> {
    let [source, target] = ends.map(|column| row.cell(column));
    if is_missing(source) || is_missing(target) {
        let cells = quote_some(row.cells());
        fail!(
            row.line,
            "the row {cells} does not name both ends of an edge; complete or remove it"
        );
    }
    draft.add_named_edge(source, target, row.line);
    Ok(())
}

/// Whether a cell is empty, or holds what programs write where they have no value.
fn is_missing(cell: &str) -> bool {
    matches!(cell, "" | "-" | "NaN" | "nan" | "n/a" | "N/A" | "#N/A" | "#NAME?")
        || (cell.starts_with('#') && cell.ends_with('!'))
}

/// Reads the attributes that NetworkX writes after an edge: `{'weight': 2.5}`.
fn describe_from_dictionary(cell: &str, draft: &mut Draft) {
    let bare = |text| str::trim_matches(text, ['{', '}', '\'', '"', ' ']);
    for (name, value) in cell.split(',').filter_map(|entry| entry.split_once(':')) {
        draft.describe_edge(bare(name), bare(value));
    }
}

/// An edge list declares no vertices, so a slip in an id makes a new one. This points out the
/// first two ids that differ only in case, width, a final full stop or the spelling of a number.
fn note_lookalikes(draft: &mut Draft) {
    let ids = draft.vertices.ids();
    if ids.iter().all(|id| is_whole(id) && (id == "0" || !id.starts_with('0'))) {
        return;
    }
    let mut seen = HashMap::new();
    let pair = ids.iter().find_map(|id| {
        let folded: String = id.nfkc().flat_map(char::to_lowercase).collect();
        let key = match finite(&folded) {
            Some(number) if !is_whole(&folded) => number.to_string(),
            _ => folded,
        };
        Some((seen.insert(key.trim_end_matches('.').trim_start_matches('0').to_owned(), id)?, id))
    });
    if let Some((first, second)) = pair {
        let (first, second) = (quote(first), quote(second));
        draft.notes.push(format!("the ids {first} and {second} look alike, but are two vertices"));
    }
}
