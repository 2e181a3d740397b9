//! A table with one point in each row.

use std::collections::HashSet;

use super::cells::{Row, Separator, Table};
use super::header::{Header, check_not_total};
use super::{ends, wkt};
use crate::io::read::draft::{Draft, Frame, Shape};
use crate::io::read::fault::{Fault, Parse, fail, quote, quote_some};
use crate::io::read::headings::{self, ID_NAMES, LABEL_NAMES, is_called, is_row_index};
use crate::io::read::number::{Notation, is_number};
use crate::message::option_as;

/// Which columns hold what.
pub(super) struct Columns {
    /// x and y and perhaps z, or longitude and latitude.
    axes: Vec<usize>,
    geographic: bool,
    id: Option<usize>,
    label: Option<usize>,
    /// The other columns, in order, and their names.
    others: Vec<(usize, String)>,
}

pub(super) fn find(table: &Table) -> Option<(Header<'_>, Columns)> {
    Header::find(table, |header| {
        if header.row.cells().any(is_number) {
            return None;
        }
        let (axes, geographic) = headings::axes(header.row.cells())?;
        let mut axes = axes.to_vec();
        axes.extend(header.column(&["z"]).filter(|_| !geographic));
        // In a bare list of edges, `x y` joins two vertices named by letters.
        let mut below = table.body(header.row.index + 1).take(3).peekable();
        let has_numbers = geographic
            || below.peek().is_none()
            || below.any(|row| axes.iter().any(|&axis| is_number(row.cell(axis))));
        let (id, label) = (header.column(&ID_NAMES), header.column(&LABEL_NAMES));
        has_numbers.then_some(Columns { axes, geographic, id, label, others: Vec::new() })
    })
}

/// `insist` says that the caller has named the layout.
pub(super) fn read(table: &Table, insist: bool, draft: &mut Draft) -> Parse<()> {
    let Some((header, mut columns)) = find(table) else {
        return match wkt::find(table).filter(|geometry| !geometry.has_lines) {
            Some(geometry) => geometry.read(table, None, draft),
            None => read_rows(table, table.body(0), &bare_columns(table, &mut draft.notes)?, draft),
        };
    };
    header.note_layout(&mut draft.notes);
    header.describe_crs(draft);
    if columns.axes.get(2).is_some_and(|&z| draft.vertices.is_demand(header.row.cell(z))) {
        columns.axes.pop();
    }
    columns.id = columns.id.filter(|_| draft.options.id.is_none());
    columns.axes.iter().chain(&columns.id).try_for_each(|&column| header.check_unique(column))?;
    let rows = header.rows()?;
    if !insist {
        check_not_edges(header, rows.clone(), &columns.axes)?;
    }
    if let (None, Some(first)) = (columns.label.or(columns.id), rows.clone().next()) {
        let is_name = |&column: &usize| {
            let cell = first.cell(column);
            let heading = header.row.cell(column);
            let is_taken = Header::is_crs(heading) || draft.vertices.is_demand(heading);
            !is_taken && !columns.axes.contains(&column) && !cell.is_empty() && !is_number(cell)
        };
        columns.label = (0..first.width()).find(is_name);
    }
    // Names stand in for ids only if each point has its own.
    if let (None, None, Some(column)) = (&draft.options.id, columns.id, columns.label) {
        let mut seen = HashSet::from([""]);
        if rows.clone().all(|row| seen.insert(row.cell(column))) {
            (columns.id, columns.label) = (Some(column), None);
            draft.notes.push(format!("ids from {}", quote(header.row.cell(column))));
        }
    }
    let mut names = header.names();
    // The rows' own index counts as ids only on request, as it starts from 0 or from 1.
    let is_off_by_one = rows.clone().next().is_some_and(|row| row.cell(0) != "1");
    let is_requested = draft.options.id.as_deref() == Some("index");
    if names[0].is_empty() && (is_requested || (is_off_by_one && columns.id.is_none())) {
        names[0] = "index".into();
    }
    for (column, name) in names.into_iter().enumerate() {
        let is_requested = draft.vertices.is_demand(&name)
            || draft.options.id.as_ref().is_some_and(|id| is_called(&name, id));
        let is_read = columns.axes.contains(&column)
            || [columns.id, columns.label].contains(&Some(column))
            || Header::is_crs(&name);
        if is_requested {
            header.check_unique(column)?;
        }
        if is_requested || !is_read {
            columns.others.push((column, name));
        }
    }
    read_rows(table, rows, &columns, draft)
}

/// Refuses a table with lengths and two columns of the same ids: its rows may be edges, and the
/// coordinates their midpoints.
fn check_not_edges<'a>(
    header: Header,
    rows: impl Iterator<Item = Row<'a>> + Clone,
    axes: &[usize],
) -> Parse<()> {
    // The weight of a point is its demand.
    let is_length = |name: &str| headings::suggests_weight(name) && !is_called(name, "weight");
    let may_be_end = |column: &usize| {
        let heading = header.row.cell(*column);
        !axes.contains(column) && !headings::suggests_weight(heading) && !is_row_index(heading)
    };
    if header.row.cells().any(is_length)
        && let Some(ends) = ends::linked(rows, (0..header.row.width()).filter(may_be_end))
    {
        fail!(
            header.row.line,
            "the rows could be edges or points; pass {} or {}",
            option_as("columns", ends.map(|column| header.row.cell(column)).join(",")),
            option_as("format", "points")
        );
    }
    Ok(())
}

/// Without a header, the rows are `x y` or `id x y`.
fn bare_columns(table: &Table, notes: &mut Vec<String>) -> Parse<Columns> {
    if let Some(first) = table.body(0).next() {
        let remedy = "call the coordinates x and y, or latitude and longitude";
        let counts = table.separator != Separator::Blanks && ends::counts_columns(first);
        if !first.cells().any(is_number) || (counts && first.cell(0).is_empty()) {
            let headings = quote_some(first.cells());
            fail!(first.line, "none of the columns {headings} is known as a coordinate; {remedy}");
        }
        if counts {
            notes.push(format!("the first row is read as a point (if it is a header, {remedy})"));
        }
    }
    let width = table.body(0).next().map_or(2, Row::width).clamp(2, 3);
    if let Some(row) = table.body(0).find(|row| row.width() != width) {
        fail!(
            row.line,
            "points without a header are all `x y` or all `id x y`; correct the row, or add a header"
        );
    }
    let id = (width == 3).then_some(0);
    Ok(Columns {
        axes: vec![width - 2, width - 1],
        geographic: false,
        id,
        label: None,
        others: Vec::new(),
    })
}

fn read_rows<'a>(
    table: &Table,
    rows: impl Iterator<Item = Row<'a>> + Clone,
    columns: &Columns,
    draft: &mut Draft,
) -> Parse<()> {
    check_not_total(rows.clone().last())?;
    let cells = rows
        .clone()
        .flat_map(|row| columns.axes.iter().map(move |&axis| (row.line, row.cell(axis))));
    let notation = Notation::of(table, cells, &mut draft.notes)?;
    let demand = columns.others.iter().find(|(_, name)| draft.vertices.is_demand(name));
    let cells = rows.clone().filter_map(|row| Some((row.line, row.cell(demand?.0))));
    let demand_notation = Notation::of(table, cells, &mut draft.notes)?;
    if columns.geographic {
        draft.vertices.frame = Frame::Degrees;
    }
    let metric = draft.vertices.natural_metric();
    let names = if columns.geographic { ["longitude", "latitude", ""] } else { ["x", "y", "z"] };
    for (vertex, row) in rows.enumerate() {
        let mut point = [0.0; 3];
        for ((coordinate, &axis), name) in point.iter_mut().zip(&columns.axes).zip(names) {
            let cell = row.cell(axis);
            match notation.parse(cell).filter(|number| number.is_finite()) {
                Some(number) => *coordinate = number,
                None => fail!(
                    row.line,
                    "the {name} is {}; write a finite number, such as 12.5",
                    quote(cell)
                ),
            }
        }
        if let (Err(rule), None) = (metric.prepare(point), draft.options.distance) {
            let fault = Fault::at(row.line, format!("{rule}; correct the row, or the headings"));
            draft.if_weights_matter::<()>(Err(fault))?;
        }
        match columns.id {
            Some(column) => draft.vertices.declare(row.cell(column), row.line)?,
            None => draft.vertices.declare(&(vertex + 1).to_string(), row.line)?,
        };
        draft.vertices.place(vertex, point);
        draft.vertices.set_label(vertex, columns.label.map_or("", |column| row.cell(column)));
        for (column, name) in columns.others.iter().take_while(|(at, _)| *at < row.width()) {
            draft
                .vertices
                .attach(vertex, name, row.cell(*column), |cell| demand_notation.parse(cell));
        }
    }
    if columns.id.is_none() && draft.options.id.is_none() {
        draft.notes.push("the points are numbered from 1".into());
    }
    draft.shape = Shape::Points(metric);
    Ok(())
}
