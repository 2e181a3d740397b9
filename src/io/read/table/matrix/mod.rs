//! A table with a row and a column for each vertex: full, or one triangle of it.

mod ids;
mod layout;

pub(super) use layout::find;
use layout::{Layout, Triangle, is_void, presume};

use super::cells::{Row, Table};
use super::long::cost;
use super::wide::{self, Frame};
use crate::Metric;
use crate::graph::pairs;
use crate::io::read::draft::{Draft, Shape};
use crate::io::read::fault::{Fault, Parse, fail, quote};
use crate::io::read::format::Format;
use crate::io::read::number::{Notation, is_placeholder};
use crate::message::option_as;

/// Reads distances, costs or, if the options say so, edges, and says which.
pub(super) fn read(table: &Table, draft: &mut Draft) -> Parse<Format> {
    let layout = find(table).unwrap_or_else(|| presume(table));
    if draft.may_be_costs() && has_two_sets(table, layout, draft) {
        let Layout { header, first_row, named_rows, .. } = layout;
        wide::read(table, Frame { header, first_row, named_rows }, draft)?;
        return Ok(Format::Costs);
    }
    let rows = ids::declare(table, layout, draft)?;
    let (size, offset) = (rows.len(), usize::from(layout.named_rows));
    let lost = usize::from(layout.strict == Some(Triangle::Upper) && layout.header.is_none());
    let square = Square { table, rows: &rows, offset, lost };
    let demands = layout.demand_heading(draft);
    let widest = offset + size + usize::from(demands.is_some());
    if let Some(row) = rows.iter().find(|row| row.width() > widest) {
        let found = row.width() - square.offset;
        fail!(
            row.line,
            "the row has {found} distances, but there are {size} vertices; make the matrix square"
        );
    }
    if let Some(name) = demands {
        let cells = rows.iter().map(|row| (row.line, row.cell(offset + size)));
        let notation = Notation::of(table, cells.clone(), &mut draft.notes)?;
        for (vertex, (_, cell)) in cells.enumerate() {
            draft.vertices.attach(vertex, name, cell, |cell| notation.parse(cell));
        }
    }
    if layout.strict.is_some() && layout.header.is_none() {
        draft.notes.push("the triangle is taken to lack its diagonal".into());
    }
    if layout.is_doubtful {
        draft.notes.push(match layout.header {
            Some(_) => {
                "the first row is read as ids (if it holds distances, start it with 0)".into()
            }
            None => {
                "the first row is read as distances (if it holds ids, start it with `id`)".into()
            }
        });
    }
    if draft.options.format == Some(Format::Adjacency) {
        let entries = square.entries(draft)?;
        draft.read_adjacency(entries.into_iter());
        return Ok(Format::Adjacency);
    }
    if draft.may_be_costs()
        && let Some((cells, notes)) = square.costs()?
        && draft.take_square_costs(&cells)?
    {
        draft.notes.extend(notes);
        return Ok(Format::Costs);
    }
    square.check_complete(draft)?;
    let matrix = square.distances(draft);
    match draft.if_weights_matter(matrix)? {
        Some(matrix) => return draft.read_matrix(matrix),
        None => draft.shape = Shape::Points(Metric::Unit),
    }
    Ok(Format::Matrix)
}

/// Whether the rows and the columns are different sets: clients and sites.
fn has_two_sets(table: &Table, layout: Layout, draft: &Draft) -> bool {
    if draft.options.format == Some(Format::Costs) {
        return true;
    }
    // In a triangle, ids that differ are a slip.
    let offset = usize::from(layout.named_rows);
    let rows = || table.body(layout.first_row).enumerate();
    let is_lower = rows().all(|(index, row)| row.width() <= offset + index + 1);
    let is_upper = rows().all(|(index, row)| row.cells().skip(offset).take(index).all(is_void));
    let is_triangle = (is_lower || is_upper) && rows().nth(1).is_some();
    !is_triangle && layout.strict.is_none() && ids::differ(table, layout, draft)
}

/// The cells of a matrix, which start in the column `offset`.
struct Square<'a> {
    table: &'a Table,
    rows: &'a [Row<'a>],
    offset: usize,
    /// How many columns on the left are empty, and so not in the table.
    lost: usize,
}

impl<'a> Square<'a> {
    fn cell(&self, u: usize, v: usize) -> &'a str {
        (v + self.offset).checked_sub(self.lost).map_or("", |column| self.rows[u].cell(column))
    }

    /// The places of the cells that are not blank. A short row costs no more than it has.
    fn filled(&self) -> impl Iterator<Item = (usize, usize)> + Clone {
        let columns = |row: &Row| {
            0..(row.width() + self.lost).saturating_sub(self.offset).min(self.rows.len())
        };
        let places = self.rows.iter().map(columns).enumerate();
        let places = places.flat_map(|(u, columns)| columns.map(move |v| (u, v)));
        places.filter(|&(u, v)| !is_placeholder(self.cell(u, v)))
    }

    fn notation(&self, draft: &mut Draft) -> Parse<Notation> {
        let cells = self.filled().filter(|(u, v)| u != v);
        let cells = cells.map(|(u, v)| (self.rows[u].line, self.cell(u, v)));
        Notation::of(self.table, cells, &mut draft.notes)
    }

    /// Refuses a matrix that lacks a pair, whether or not the distances matter: the gaps may be
    /// missing edges. This comes first, so that a matrix is made only for a file that fills it.
    fn check_complete(&self, draft: &Draft) -> Parse<()> {
        let size = self.rows.len();
        let is_gap =
            |&(u, v): &(usize, usize)| is_void(self.cell(u, v)) && is_void(self.cell(v, u));
        if let Some((u, v)) = pairs(size).find(is_gap) {
            let [first, second] = [u, v].map(|vertex| quote(&draft.vertices.ids()[vertex]));
            fail!(
                self.rows[u].line,
                "there is no distance between {first} and {second}; fill it in, or pass {} if the \
                 matrix holds the edges of a network, or {} if the pair cannot be used",
                option_as("format", "adjacency"),
                option_as("format", "costs")
            );
        }
        Ok(())
    }

    /// The entries row by row, with NaN where there is none.
    fn distances(&self, draft: &mut Draft) -> Parse<Vec<f64>> {
        let (size, notation) = (self.rows.len(), self.notation(draft)?);
        let mut matrix = vec![f64::NAN; size * size];
        for (u, v) in self.filled() {
            match notation.parse(self.cell(u, v)).filter(|distance| distance.is_finite()) {
                Some(distance) => matrix[u * size + v] = distance,
                None if u == v => {}
                None => return Err(self.not_a_number(u, v, draft)),
            }
        }
        Ok(matrix)
    }

    /// The entries as costs, with the notes on their notation. None if a cell is no cost, or the
    /// matrix would be far larger than its file.
    fn costs(&self) -> Parse<Option<(Vec<f64>, Vec<String>)>> {
        const MOST_BLANKS_A_CELL: usize = 1000;
        let size = self.rows.len();
        let written: usize = self.rows.iter().map(|row| row.width()).sum();
        if size * size > MOST_BLANKS_A_CELL * written {
            return Ok(None);
        }
        let cells = self.filled().map(|(u, v)| (self.rows[u].line, self.cell(u, v)));
        let mut notes = Vec::new();
        let notation = Notation::of(self.table, cells, &mut notes)?;
        let mut matrix = vec![f64::NAN; size * size];
        for (u, v) in self.filled() {
            match cost(self.cell(u, v), notation) {
                Some(cost) => matrix[u * size + v] = cost,
                None if u == v => {}
                None => return Ok(None),
            }
        }
        Ok(Some((matrix, notes)))
    }

    /// The entries of an adjacency matrix, in which true and a cross count 1.
    fn entries(&self, draft: &mut Draft) -> Parse<Vec<(usize, usize, f64)>> {
        let notation = self.notation(draft)?;
        let mut entries = Vec::new();
        for (u, v) in self.filled() {
            let cell = self.cell(u, v);
            let is_ticked = ["true", "x"].iter().any(|mark| cell.eq_ignore_ascii_case(mark));
            match notation.parse(cell).or(is_ticked.then_some(1.0)) {
                Some(0.0) => {}
                Some(weight) => entries.push((u, v, weight)),
                None if is_void(cell) => {}
                None => return Err(self.not_a_number(u, v, draft)),
            }
        }
        Ok(entries)
    }

    fn not_a_number(&self, u: usize, v: usize, draft: &Draft) -> Fault {
        let [from, to] = [u, v].map(|vertex| quote(&draft.vertices.ids()[vertex]));
        let cell = quote(self.cell(u, v));
        Fault::at(
            self.rows[u].line,
            format!(
                "the distance from {from} to {to} is {cell}; write a finite number, such as 1234.5"
            ),
        )
    }
}
