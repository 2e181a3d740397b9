//! A table with one point in each row.

use std::collections::HashSet;

use super::header::check_not_total;
use super::{Header, ID_NAMES, Notation, Row, Table, is_number};
use crate::Metric;
use crate::io::read::draft::{Draft, Shape};
use crate::io::read::fault::{Fault, Parse, fail, quote};

/// Which columns hold what.
pub(super) struct Columns {
    /// x and y and perhaps z, or longitude and latitude.
    axes: Vec<usize>,
    geographic: bool,
    id: Option<usize>,
    label: Option<usize>,
}

pub(super) fn find(table: &Table) -> Option<(Header<'_>, Columns)> {
    Header::find(table, |header| {
        let pair = |x: &[&str], y: &[&str]| Some(vec![header.column(x)?, header.column(y)?]);
        let globe = pair(&["longitude", "lon", "lng", "long"], &["latitude", "lat"]);
        let geographic = globe.is_some();
        let mut axes =
            globe.or_else(|| pair(&["x", "xcoord", "easting"], &["y", "ycoord", "northing"]))?;
        axes.extend(header.column(&["z"]).filter(|_| !geographic));
        // In a bare list of edges, `x y` joins two vertices named by letters.
        let mut below = table.body(header.row.index + 1).take(3).peekable();
        let has_numbers = below.peek().is_none()
            || below.any(|row| axes.iter().any(|&axis| is_number(row.cell(axis))));
        let (id, label) = (header.column(&ID_NAMES), header.column(&["name", "label"]));
        (has_numbers && !header.row.cells().any(is_number)).then_some(Columns {
            axes,
            geographic,
            id,
            label,
        })
    })
}

pub(super) fn read(table: &Table, draft: &mut Draft) -> Parse<()> {
    let Some((header, mut columns)) = find(table) else {
        return read_rows(table, table.body(0), &bare_columns(table)?, draft);
    };
    header.note_rows_above(&mut draft.notes);
    columns.axes.iter().chain(&columns.id).try_for_each(|&column| header.check_unique(column))?;
    let rows = header.rows()?;
    if let (None, Some(first)) = (columns.label.or(columns.id), rows.clone().next()) {
        let is_name = |&column: &usize| {
            let cell = first.cell(column);
            !columns.axes.contains(&column) && !cell.is_empty() && !is_number(cell)
        };
        columns.label = (0..first.width()).find(is_name);
    }
    // Names stand in for ids only if each point has its own.
    if let (None, Some(column)) = (columns.id, columns.label) {
        let mut seen = HashSet::from([""]);
        if rows.clone().all(|row| seen.insert(row.cell(column))) {
            (columns.id, columns.label) = (Some(column), None);
            draft.notes.push(format!("ids from {}", quote(header.row.cell(column))));
        }
    }
    read_rows(table, rows, &columns, draft)
}

/// Without a header, the rows are `x y` or `id x y`.
fn bare_columns(table: &Table) -> Parse<Columns> {
    let width = table.body(0).next().map_or(2, Row::width).clamp(2, 3);
    if let Some(row) = table.body(0).find(|row| row.width() != width) {
        fail!(
            row.line,
            "points without a header are all `x y` or all `id x y`; correct the row, or add a header"
        );
    }
    let id = (width == 3).then_some(0);
    Ok(Columns { axes: vec![width - 2, width - 1], geographic: false, id, label: None })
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
    let metric = if columns.geographic { Metric::GreatCircle } else { Metric::Euclidean };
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
    }
    if columns.id.is_none() {
        draft.notes.push("the points are numbered from 1".into());
    }
    draft.vertices.geographic = columns.geographic;
    draft.shape = Shape::Points(metric);
    Ok(())
}
