//! A table with a geometry in each row, as well-known text (WKT): `LINESTRING (0 0, 3 4)`.

use super::cells::{Row, Table};
use super::header::Header;
use crate::io::read::draft::Draft;
use crate::io::read::fault::{Parse, fail, quote};
use crate::io::read::features::{self, Feature, parse_wkt, without_crs};
use crate::io::read::number::Notation;
use crate::io::read::words::starts_with_any_case;

/// The column of geometries.
#[derive(Clone, Copy)]
pub(in crate::io::read) struct Column<'a> {
    pub(in crate::io::read) header: Header<'a>,
    pub(in crate::io::read) has_lines: bool,
    pub(in crate::io::read) index: usize,
}

pub(in crate::io::read) fn find(table: &Table) -> Option<Column<'_>> {
    let holds = |cell: &str, kinds: [&str; 2]| {
        let (_, text) = without_crs(cell);
        let is_kind = kinds.iter().any(|kind| starts_with_any_case(text, kind));
        is_kind && text.ends_with(')') && parse_wkt(text).is_some()
    };
    let (header, (index, has_lines)) = Header::find(table, |header| {
        let below = table.body(header.row.index + 1).next()?;
        let column = |kinds| below.cells().position(|cell| holds(cell, kinds));
        let lines = column(["LINESTRING", "MULTILINESTRING"]).map(|index| (index, true));
        let found = lines.or_else(|| Some((column(["POINT", "MULTIPOINT"])?, false)))?;
        parse_wkt(without_crs(header.row.cell(found.0)).1).is_none().then_some(found)
    })?;
    Some(Column { header, has_lines, index })
}

impl Column<'_> {
    /// `ends` are the columns that name each line's two vertices, if any do.
    pub(super) fn read(
        self,
        table: &Table,
        ends: Option<[usize; 2]>,
        draft: &mut Draft,
    ) -> Parse<()> {
        self.header.note_layout(&mut draft.notes);
        self.header.describe_crs(draft);
        let rows = self.header.rows()?;
        let mut names = self.header.names();
        let is_read = |column: &usize| {
            draft.standing(&names[*column]).is_some() || draft.vertices.is_demand(&names[*column])
        };
        let read: Vec<usize> = (0..names.len()).filter(is_read).take(4).collect();
        let cells =
            rows.clone().flat_map(|row| read.iter().map(move |&at| (row.line, row.cell(at))));
        let notation = Notation::of(table, cells, &mut draft.notes)?;
        names.iter_mut().filter(|name| Header::is_crs(name)).for_each(String::clear);
        let mut all = Vec::new();
        for row in rows {
            let (crs, text) = without_crs(row.cell(self.index));
            crs.into_iter().for_each(|crs| draft.describe_graph("crs", crs));
            let Some(geometry) = parse_wkt(text) else {
                fail!(
                    row.line,
                    "the geometry {} is no point or line in WKT; correct it",
                    quote(text)
                );
            };
            all.push(Feature {
                line: row.line,
                geometry,
                properties: self.properties(&names, row),
            });
        }
        features::read(&all, ends.map(|ends| ends.map(|end| &*names[end])), notation, draft)
    }

    fn properties(self, names: &[String], row: Row) -> Vec<(String, String)> {
        let cells = names.iter().zip(row.cells()).enumerate();
        let others = cells.filter(|&(column, (name, _))| column != self.index && !name.is_empty());
        others.map(|(_, (name, cell))| (name.clone(), cell.into())).collect()
    }
}
