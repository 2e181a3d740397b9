//! The places in the rows of a table.

use std::collections::HashMap;

use super::columns::{Columns, Position};
use crate::graph::{PlaceList, Point};
use crate::io::read::draft::{Frame, crs_name};
use crate::io::read::fault::{Parse, fail, quote, quote_some};
use crate::io::read::features::{Geometry, parse_wkt, without_crs};
use crate::io::read::number::Notation;
use crate::io::read::side::numeric_columns;
use crate::io::read::table::{Row, check_not_total};

/// What a table says of its places.
pub(crate) struct PlaceTable {
    pub(crate) list: PlaceList,
    /// Whether the table has ids. If not, they are the rows' numbers from 1.
    pub(crate) has_ids: bool,
    /// A number for each place, if they were asked for.
    pub(crate) values: Vec<f64>,
    /// Whether it says that its coordinates are longitude and latitude.
    pub(crate) in_degrees: bool,
    pub(crate) notes: Vec<String>,
    /// Its name for a planar reference system.
    pub(super) projection: Option<String>,
    /// The line of each place.
    pub(super) lines: Vec<usize>,
}

impl Columns<'_> {
    pub(super) fn read(&self, what: Option<&str>, mut notes: Vec<String>) -> Parse<PlaceTable> {
        let (header, rows) = (self.header, self.header.rows()?);
        header.note_layout(&mut notes);
        check_not_total(rows.clone().last())?;
        let value = what.map(|what| self.values(what)).transpose()?.flatten();
        let read: Vec<usize> = self.taken().into_iter().chain(value).collect();
        read.iter().try_for_each(|&column| header.check_unique(column))?;
        let (mut list, mut lines) = (PlaceList::default(), Vec::new());
        let mut first_lines = HashMap::new();
        for (row, point) in rows.zip(self.points(&mut notes)?) {
            let id = self.id.map(|column| row.cell(column));
            if id == Some("") {
                fail!(row.line, "a place has no id; give it one");
            } else if let Some((id, first)) =
                id.and_then(|id| Some((id, first_lines.insert(id, row.line)?)))
            {
                fail!(row.line, "the place {} is already on line {first}; give it once", quote(id));
            }
            let label = self.label.map(|column| row.cell(column)).filter(|text| !text.is_empty());
            let id = id.map_or_else(|| (list.len() + 1).to_string(), str::to_owned);
            list.push(id, point, label.map(str::to_owned));
            lines.push(row.line);
        }
        let values = match (what, value) {
            (Some(what), Some(column)) => self.numbers(what, column, &list, &mut notes)?,
            (Some(what @ "demand"), None) => {
                notes.push(format!("no column is called {what}, so each place has 1"));
                vec![1.0; list.len()]
            }
            (Some(what), None) => fail!(header.row.line, "no column holds the {what}; add one"),
            (None, _) => Vec::new(),
        };
        let (names, unused) = (header.names(), numeric_columns(self.table, header, &read));
        if !unused.is_empty() {
            let unused = quote_some(unused.iter().map(|&column| &*names[column]));
            notes.push(format!("the numbers under {unused} are unused"));
        }
        let (in_degrees, projection) = self.system();
        let has_ids = self.id.is_some();
        Ok(PlaceTable { list, has_ids, values, in_degrees, notes, projection, lines })
    }

    fn points(&self, notes: &mut Vec<String>) -> Parse<Vec<Point>> {
        let columns = match self.position {
            Position::Axes { columns, .. } => columns,
            Position::Geometry(column) => {
                return self.rows().map(|row| point(row, column)).collect();
            }
        };
        let cells = self.rows().flat_map(|row| columns.map(|axis| (row.line, row.cell(axis))));
        let notation = Notation::of(self.table, cells, notes)?;
        let coordinate = |row: Row, axis: usize| match notation.parse(row.cell(axis)) {
            Some(number) if number.is_finite() => Ok(number),
            _ => fail!(
                row.line,
                "the {} is {}; write a finite number, such as 12.5",
                quote(self.header.row.cell(axis)),
                quote(row.cell(axis))
            ),
        };
        let [x, y] = columns;
        self.rows().map(|row| Ok([coordinate(row, x)?, coordinate(row, y)?])).collect()
    }

    fn numbers(
        &self,
        what: &str,
        column: usize,
        list: &PlaceList,
        notes: &mut Vec<String>,
    ) -> Parse<Vec<f64>> {
        notes.push(format!("{what}s from {}", quote(self.header.row.cell(column))));
        let cells = self.rows().map(|row| (row.line, row.cell(column)));
        let notation = Notation::of(self.table, cells.clone(), notes)?;
        let number = |((line, cell), id): ((usize, &str), &String)| match notation.parse(cell) {
            Some(number) if number.is_finite() && number >= 0.0 => Ok(number + 0.0),
            _ => fail!(
                line,
                "the {what} of the place {} is {}; write a finite number that is not negative",
                quote(id),
                quote(cell)
            ),
        };
        cells.zip(&list.ids).map(number).collect()
    }

    /// Whether the table says that it is in degrees, and the projection that it names.
    fn system(&self) -> (bool, Option<String>) {
        let of_geometry = match self.position {
            Position::Axes { in_degrees: true, .. } => return (true, None),
            Position::Axes { .. } => None,
            Position::Geometry(column) => {
                self.rows().next().and_then(|row| without_crs(row.cell(column)).0)
            }
        };
        let crs = of_geometry.map(str::to_owned).or_else(|| self.header.crs()).unwrap_or_default();
        let frame = Frame::of_crs(&crs);
        (frame == Frame::Degrees, (frame == Frame::Plane).then(|| crs_name(&crs)))
    }
}

fn point(row: Row, column: usize) -> Parse<Point> {
    match parse_wkt(without_crs(row.cell(column)).1) {
        Some(Geometry::Points(points)) if points.len() == 1 => Ok([points[0][0], points[0][1]]),
        _ => {
            fail!(row.line, "the geometry {} is not one point; correct it", quote(row.cell(column)))
        }
    }
}
