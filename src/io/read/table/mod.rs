//! Tables: text with separators, or a sheet of a workbook.
//!
//! A [`Table`] holds trimmed cells and no empty rows, whatever it was saved as. Its header then
//! says whether it lists edges, points, geometries, a matrix or costs.

mod bare;
mod cells;
mod edges;
mod ends;
mod header;
mod long;
mod matrix;
mod notation;
mod points;
mod records;
mod separator;
mod split;
mod subheadings;
mod wide;
mod wkt;
mod workbook;

pub(super) use cells::{Row, Separator, Table};
pub(super) use ends::find as find_ends;
pub(super) use header::{Header, check_not_total};
pub(super) use long::{is_unusable, no_cost};
pub(super) use wkt::find as find_geometry;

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
        Format::Costs => match known_layout(table) {
            Some(Format::Matrix) => Format::Matrix,
            _ if ends::find(table).is_some() || long::has_two_names(table) => Format::Edges,
            _ => Format::Costs,
        },
        _ => known_layout(table).unwrap_or(Format::Edges),
    };
    match layout {
        Format::Costs => {
            let frame = wide::find(table).map_or_else(|| wide::presume(table), Ok)?;
            wide::read(table, frame, draft)?;
        }
        Format::Matrix | Format::Adjacency => return matrix::read(table, draft),
        Format::Points => points::read(table, format == Format::Points, draft)?,
        _ => edges::read(table, matches!(format, Format::Edges | Format::Costs), draft)?,
    }
    Ok(layout)
}

/// What a table holds, if it is a matrix or its header says.
fn known_layout(table: &Table) -> Option<Format> {
    let geometry = wkt::find(table);
    let is_list = || ends::unnamed(table).is_some() || ends::is_indexed_list(table);
    if matrix::find(table).is_some() && !is_list() {
        Some(Format::Matrix)
    } else if ends::find(table).is_some() || geometry.is_some_and(|column| column.has_lines) {
        Some(Format::Edges)
    } else if points::find(table).is_some() || geometry.is_some() {
        Some(Format::Points)
    } else {
        wide::find(table).map(|_| Format::Costs)
    }
}

/// How well a sheet suits the options, from 0 to [`Table::BEST_SHEET`]. Coordinates only stand in
/// for lengths, so edges and matrices come before points.
pub(super) fn suitability(sheet: &Table, draft: &Draft) -> u8 {
    let wanted = match (&draft.options.columns, draft.options.format) {
        (Some(names), _) if ends::by_heading(sheet, names).is_some() => return Table::BEST_SHEET,
        (Some(_), _) => return 0,
        (None, Some(Format::Costs)) => None,
        (None, Some(Format::Adjacency)) => Some(Format::Matrix),
        (None, format) => format.filter(|&format| format != Format::Table),
    };
    match (known_layout(sheet), wanted) {
        (None, None) => 0,
        (Some(Format::Points | Format::Costs), None) | (None, Some(_)) => 1,
        (Some(found), Some(wanted)) if found != wanted => 0,
        (Some(_), _) => Table::BEST_SHEET,
    }
}
