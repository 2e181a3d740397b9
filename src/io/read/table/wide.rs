//! A table of costs with a row for each client and a column for each site.

use super::cells::{Row, Table};
use super::ends::counts_columns;
use super::header::{Header, check_not_total};
use super::long::{cost, is_unusable, no_cost};
use crate::io::read::draft::{Costs, Draft, Shape};
use crate::io::read::fault::{Parse, fail, quote};
use crate::io::read::headings::{
    ID_NAMES, is_one_of, is_row_index, names_clients, suggests_weight,
};
use crate::io::read::number::{Notation, is_number};
use crate::io::read::words::is_whole;
use crate::message::option_as;

/// These many rows tell what a column holds.
const SAMPLE: usize = 64;

/// Where a table has its ids.
#[derive(Clone, Copy, Default)]
pub(super) struct Frame<'a> {
    /// The row of the sites' ids, and the column where they start.
    pub(super) header: Option<(Row<'a>, usize)>,
    /// The index of the first row of costs.
    pub(super) first_row: usize,
    /// Whether each row starts with its client's id.
    pub(super) named_rows: bool,
}

impl<'a> Frame<'a> {
    fn under(header: Row<'a>, start: usize, named_rows: bool) -> Self {
        Self { header: Some((header, start)), first_row: header.index + 1, named_rows }
    }
}

fn is_cost(cell: &str) -> bool {
    is_number(cell) || is_unusable(cell)
}

/// The frame of a table that can hardly be anything but costs: numbers under the sites' ids, with
/// a corner that is blank or speaks of clients, or else bare rows of many numbers that are no ids.
pub(super) fn find(table: &Table) -> Option<Frame<'_>> {
    let first = table.body(0).next()?;
    let below = table.body(first.index + 1).take(SAMPLE);
    let width = first.width();
    let fits = |row: Row| row.width() <= width && row.cells().skip(1).all(is_cost);
    if width < 3 || below.clone().next().is_none() || !below.clone().all(fits) {
        return None;
    }
    if is_number(first.cell(0)) {
        let is_fraction = |cell: &str| cell.parse().is_ok_and(|cost: f64| cost.fract() > 0.0);
        let has_no_ids = below.clone().any(|row| is_fraction(row.cell(0)));
        let is_bare = fits(first) && below.clone().all(|row| is_cost(row.cell(0)));
        return (width > 4 && is_bare && has_no_ids).then_some(Frame::default());
    }
    // With its rows' own numbers, a list of edges or points looks the same.
    let is_numbered = below.clone().all(|row| is_whole(row.cell(0)));
    let has_ends = below.clone().all(|row| is_whole(row.cell(1)) && is_whole(row.cell(2)));
    let may_be_list = first.cells().any(suggests_weight)
        || (is_numbered && width <= 4 && (has_ends || width == 3 || counts_columns(first)));
    let is_table = names_clients(first.cell(0)) || (is_row_index(first.cell(0)) && !may_be_list);
    is_table.then(|| Frame::under(first, 1, true))
}

/// The frame of a table that the caller says holds costs. Where a row or a column could be ids as
/// well as costs, it is refused.
pub(super) fn presume(table: &Table) -> Parse<Frame<'_>> {
    let Some(first) = table.body(0).next() else { return Ok(Frame::default()) };
    let (below, corner) = (table.body(first.index + 1), first.cell(0));
    let has_names = below.clone().any(|row| !is_cost(row.cell(0)));
    let is_corner = is_row_index(corner)
        || names_clients(corner)
        || is_one_of(corner, &ID_NAMES)
        || is_one_of(corner, &["name"]);
    let has_words = !first.cells().skip(1).all(is_cost);
    let may_be_ids = |cells: Vec<&str>| {
        let distinct: std::collections::HashSet<_> = cells.iter().collect();
        distinct.len() == cells.len() && cells.iter().all(|cell| is_whole(cell))
    };
    if !is_corner && has_words && below.clone().any(|row| row.width() > first.width()) {
        // R writes no cell above the rows' ids.
        return Ok(Frame::under(first, 0, true));
    }
    if corner.is_empty() && !has_words && !has_names && !may_be_ids(first.cells().skip(1).collect())
    {
        return Ok(Frame::default());
    }
    if is_corner || (has_words && has_names) {
        return Ok(Frame::under(first, 1, true));
    }
    if has_words || (!is_cost(corner) && !has_names) {
        if !has_words || below.clone().all(|row| is_whole(row.cell(0))) {
            fail!(
                first.line,
                "the column {} could hold the clients' ids or a site's costs; call it client, put \
                 a column of ids before it, or pass {} if each row is one pair and its cost",
                quote(corner),
                option_as("columns", "1,2")
            );
        }
        return Ok(Frame::under(first, 0, false));
    }
    if has_names && may_be_ids(first.cells().skip(1).collect()) {
        fail!(
            first.line,
            "the first row could hold the sites' ids or a client's costs; start it with `client`, \
             or put a row of ids above it"
        );
    }
    let has_ends = table.body(0).all(|row| is_whole(row.cell(0)) && is_whole(row.cell(1)));
    if has_ends && table.body(0).map(Row::width).max() == Some(3) {
        fail!(
            first.line,
            "a row could be one pair and its cost, or the costs at three sites; pass {} for pairs, \
             or add ids for the rows and the columns",
            option_as("columns", "1,2")
        );
    }
    Ok(Frame { named_rows: has_names || !is_cost(corner), ..Frame::default() })
}

pub(super) fn read(table: &Table, frame: Frame, draft: &mut Draft) -> Parse<()> {
    let (rows, offset) = (table.body(frame.first_row), usize::from(frame.named_rows));
    check_not_total(rows.clone().last())?;
    let numbered = |count: usize| (1..=count).map(|id| id.to_string()).collect::<Vec<_>>();
    let sites = match frame.header {
        Some((header, start)) => {
            Header::new(table, header).note_rows_above(&mut draft.notes);
            if header.cells().skip(start).any(str::is_empty) {
                fail!(header.line, "a column has no heading; give it its site's id");
            }
            header.cells().skip(start).map(String::from).collect()
        }
        None => numbered(rows.clone().map(|row| row.width() - offset).max().unwrap_or(0)),
    };
    let clients = match frame.named_rows {
        true => rows.clone().map(|row| row.cell(0).into()).collect(),
        false => numbered(rows.clone().count()),
    };
    if frame.header.is_none() || !frame.named_rows {
        draft.notes.push("rows or columns without ids are numbered from 1".into());
    }
    let cells =
        rows.clone().flat_map(|row| row.cells().skip(offset).map(move |cell| (row.line, cell)));
    let notation = Notation::of(table, cells, &mut draft.notes)?;
    let mut pairs = Vec::new();
    for (client, row) in rows.enumerate() {
        if frame.named_rows && row.cell(0).is_empty() {
            fail!(row.line, "the row has no id; start it with its client's");
        }
        if row.width() > sites.len() + offset {
            let (found, count) = (row.width() - offset, sites.len());
            fail!(row.line, "the row has {found} costs, but the header names {count} sites");
        }
        for (site, cell) in row.cells().skip(offset).enumerate() {
            let fault = || no_cost(row.line, [&clients[client], &sites[site]], cell);
            pairs.push((client as u32, site as u32, cost(cell, notation).ok_or_else(fault)?));
        }
    }
    draft.shape = Shape::Costs(Costs { clients, sites, pairs, ..Costs::default() });
    Ok(())
}
