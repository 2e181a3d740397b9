//! Which columns of a table hold the places' coordinates, ids and values.

use std::collections::HashSet;

use crate::graph::Members;
use crate::io::read::fault::{Parse, fail, quote_some};
use crate::io::read::headings::{self, ID_NAMES, LABEL_NAMES, is_axis, is_key, is_one_of};
use crate::io::read::number::{is_number, is_placeholder};
use crate::io::read::side::{id_column, is_id, numeric_columns, value_column, value_columns};
use crate::io::read::table::{Header, Row, Table, find_geometry};

/// Headings of the places' ids, beside those of any vertex.
const PLACE_NAMES: [&str; 6] = ["client", "customer", "home", "depot", "facility", "store"];

#[derive(Clone, Copy)]
pub(super) enum Position {
    /// The columns of x and y, or of the longitude and the latitude.
    Axes { columns: [usize; 2], in_degrees: bool },
    /// A column of well-known text.
    Geometry(usize),
}

pub(super) struct Columns<'t> {
    pub(super) table: &'t Table,
    pub(super) header: Header<'t>,
    pub(super) position: Position,
    /// A column that is called an id, or else one of names that all differ.
    pub(super) id: Option<usize>,
    pub(super) label: Option<usize>,
}

impl<'t> Columns<'t> {
    /// None if the table has no coordinates.
    pub(super) fn find(table: &'t Table, members: Members, what: Option<&str>) -> Option<Self> {
        let by_axes = Header::find(table, |header| {
            let (columns, in_degrees) = headings::axes(header.row.cells())?;
            // A list of vertices may start with the ids `x` and `y`.
            let is_data = columns.iter().all(|&column| is_id(members, header.row.cell(column)));
            let below = table.body(header.row.index + 1).next();
            let heads_numbers = below.is_some_and(|row| is_number(row.cell(columns[0])));
            (!is_data || heads_numbers).then_some(Position::Axes { columns, in_degrees })
        });
        let by_geometry = || {
            let geometry = find_geometry(table).filter(|geometry| !geometry.has_lines)?;
            Some((geometry.header, Position::Geometry(geometry.index)))
        };
        let (header, position) = by_axes.or_else(by_geometry)?;
        let mut columns = Self { table, header, position, id: None, label: None };
        let name = header.column(&LABEL_NAMES);
        let named = header.column(&["place"]).or_else(|| header.column(&ID_NAMES));
        let known = || names_vertices(table, members, what);
        let own = || header.column(&PLACE_NAMES).filter(|&column| columns.all_differ(column));
        let by_name = || name.filter(|&column| columns.all_differ(column));
        let id = named.or_else(known).or_else(own).or_else(by_name).or_else(|| columns.other_id());
        (columns.id, columns.label) = (id, name.filter(|&name| Some(name) != id));
        Some(columns)
    }

    pub(super) fn rows(&self) -> impl Iterator<Item = Row<'t>> + Clone + use<'t> {
        self.table.body(self.header.row.index + 1)
    }

    /// The columns that place and name the rows.
    pub(super) fn taken(&self) -> Vec<usize> {
        let position = match &self.position {
            Position::Axes { columns, .. } => &columns[..],
            Position::Geometry(column) => std::slice::from_ref(column),
        };
        let crs = self.header.row.cells().position(Header::is_crs);
        position.iter().copied().chain(self.id).chain(self.label).chain(crs).collect()
    }

    /// The column that is called `what`, or else the only one with numbers that measure something.
    pub(super) fn values(&self, what: &str) -> Parse<Option<usize>> {
        if let Some(column) = value_column(self.header, what) {
            return Ok(Some(column));
        }
        let heading = |column: usize| self.header.row.cell(column);
        let mut numeric = numeric_columns(self.table, self.header, &self.taken());
        numeric.retain(|&column| {
            let (name, cells) = (heading(column), self.rows().map(|row| row.cell(column)));
            let is_value = |cell: &str| is_number(cell) || is_placeholder(cell);
            // A word among the numbers must be an error, even if it comes first.
            let is_plain = cells.clone().next().is_some_and(is_value)
                || 2 * cells.clone().filter(|cell| is_number(cell)).count() >= cells.count();
            is_plain && !is_key(name) && !is_axis(name) && !is_address(name)
        });
        if numeric.len() > 1 {
            let names = quote_some(numeric.into_iter().map(heading));
            fail!(self.header.row.line, "each of {names} could be the {what}; call one {what}");
        }
        Ok(numeric.pop())
    }

    fn all_differ(&self, column: usize) -> bool {
        let mut seen = HashSet::from([""]);
        self.rows().all(|row| seen.insert(row.cell(column)))
    }

    /// The first column of keys or of words that all differ.
    fn other_id(&self) -> Option<usize> {
        let (taken, first) = (self.taken(), self.rows().next()?);
        (0..first.width()).filter(|column| !taken.contains(column)).find(|&column| {
            let heading = self.header.row.cell(column);
            let is_own_key = is_key(heading) && !headings::is_row_index(heading);
            let are_words = || {
                let numbers = self.rows().filter(|row| is_number(row.cell(column))).count();
                !is_number(first.cell(column)) && 2 * numbers < self.rows().count()
            };
            (is_own_key || are_words()) && self.all_differ(column)
        })
    }
}

/// Whether a heading is that of a number that locates a place.
fn is_address(heading: &str) -> bool {
    let endings = ["zip", "code", "number"];
    let letters: String = headings::letters(heading).collect();
    endings.iter().any(|ending| letters.ends_with(ending))
        || is_one_of(heading, &["z", "elevation", "altitude"])
}

/// The column that the reader of vertex tables would take for ids, if it holds only the network's.
pub(super) fn names_vertices(table: &Table, members: Members, what: Option<&str>) -> Option<usize> {
    let (header, id) = match what {
        Some(what) => {
            value_columns(table, members, what).ok().map(|(header, [id, _])| (header, id))?
        }
        None => Header::find(table, |header| id_column(header, members))
            .map_or((None, 0), |(header, id)| (Some(header), id)),
    };
    let mut rows = table.body(header.map_or(0, |header| header.row.index + 1));
    let is_coordinate = header.is_some_and(|header| is_axis(header.row.cell(id)));
    (!is_coordinate && rows.all(|row| is_id(members, row.cell(id)))).then_some(id)
}
