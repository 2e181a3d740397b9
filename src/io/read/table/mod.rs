//! Tables: text with separators, or a sheet of a workbook.
//!
//! A [`Table`] holds trimmed cells and no empty rows, whatever it was saved as. Its header then
//! says whether it lists edges, points, geometries or a matrix.

mod bare;
mod cells;
mod edges;
mod ends;
mod header;
mod matrix;
mod notation;
mod points;
mod records;
mod separator;
mod split;
mod wkt;
mod workbook;

pub(super) use cells::{Row, Separator, Table};
pub(super) use header::Header;

use super::draft::Draft;
use super::fault::{Parse, fail};
use super::format::Format;

/// Reads a table as the layout that the options name, or else as the one that it has.
pub(super) fn read(table: &Table, format: Format, draft: &mut Draft) -> Parse<Format> {
    if table.body(0).next().is_none() {
        fail!(1, "the file has no rows of data; check the step that wrote it");
    }
    draft.notes.extend_from_slice(&table.notes);
    let layout = match format {
        _ if draft.options.columns.is_some() => Format::Edges,
        Format::Edges | Format::Matrix | Format::Adjacency | Format::Points => format,
        _ => known_layout(table).unwrap_or(Format::Edges),
    };
    match layout {
        Format::Matrix | Format::Adjacency => return matrix::read(table, draft),
        Format::Points => points::read(table, format == Format::Points, draft)?,
        _ => edges::read(table, format == Format::Edges, draft)?,
    }
    Ok(layout)
}

/// What a table holds, if it is a matrix or its header says.
fn known_layout(table: &Table) -> Option<Format> {
    let geometry = wkt::find(table);
    if matrix::find(table).is_some() {
        Some(Format::Matrix)
    } else if ends::find(table).is_some() || geometry.is_some_and(|column| column.has_lines) {
        Some(Format::Edges)
    } else {
        (points::find(table).is_some() || geometry.is_some()).then_some(Format::Points)
    }
}

/// How well a sheet suits the options, from 0 to [`Table::BEST_SHEET`]. Coordinates only stand in
/// for lengths, so edges and matrices come before points.
pub(super) fn suitability(sheet: &Table, draft: &Draft) -> u8 {
    let wanted = match (&draft.options.columns, draft.options.format) {
        (Some(names), _) if ends::by_heading(sheet, names).is_some() => return Table::BEST_SHEET,
        (Some(_), _) => return 0,
        (None, Some(Format::Adjacency)) => Some(Format::Matrix),
        (None, format) => format.filter(|&format| format != Format::Table),
    };
    match (known_layout(sheet), wanted) {
        (None, None) => 0,
        (Some(Format::Points), None) | (None, Some(_)) => 1,
        (Some(found), Some(wanted)) if found != wanted => 0,
        (Some(_), _) => Table::BEST_SHEET,
    }
}
