//! Side files: values for vertices, lists of vertices and lists of numbers.
//!
//! They go through the same table reader as a network, so they may be saved in all the same ways.

use std::path::Path;

use super::fault::{Parse, counted, fail, quote, quote_some, readable};
use super::headings::{self, ID_NAMES, is_key, is_one_of};
use super::number::{Notation, is_number, is_quantity};
use super::table::{Header, Row, Separator, Table};
use super::{decode, source};
use crate::graph::{Members, Role};
use crate::message::option_as;
use crate::{Message, Network, Result};

/// Reads a table such as `vertex,demand`, with or without its header. `what` is the name of the
/// values. They must be finite and not negative. A vertex that has no row gets `None`, and a
/// row for a vertex outside the largest component is skipped if only that was kept.
/// In a table of costs, the ids are those of clients.
pub fn read_vertex_values(
    path: impl AsRef<Path>,
    network: &Network,
    what: &str,
) -> Result<Vec<Option<f64>>> {
    read_values_of((path.as_ref(), None), network.members(Role::Client), what)
}

/// Like [`read_vertex_values`], for the clients or for the sites of a table of costs.
pub(crate) fn read_values_of(
    file: SideFile,
    members: Members,
    what: &str,
) -> Result<Vec<Option<f64>>> {
    let suits = |sheet: &Table| match value_columns(sheet, members, what) {
        Ok((Some(header), [_, value])) if is_one_of(header.row.cell(value), &[what]) => {
            Table::BEST_SHEET
        }
        Ok(_) => 1,
        Err(_) => 0,
    };
    with_table(file, Table::split, suits, |table, notes| vertex_values(table, members, what, notes))
}

/// Reads vertices by their ids: a column under a heading such as `vertex`, or a list separated by
/// lines, commas or spaces. In a table of costs, they are sites.
pub fn read_vertex_list(path: impl AsRef<Path>, network: &Network) -> Result<Vec<usize>> {
    read_list_of((path.as_ref(), None), network)
}

pub(crate) fn read_list_of(file: SideFile, network: &Network) -> Result<Vec<usize>> {
    with_table(
        file,
        Table::split_keeping_blanks,
        |_| Table::BEST_SHEET,
        |table, notes| vertex_list(table, network.members(Role::Site), notes),
    )
}

/// Reads finite numbers that are separated by commas or white space.
pub fn read_numbers(path: impl AsRef<Path>) -> Result<Vec<f64>> {
    with_table((path.as_ref(), None), Table::split_keeping_blanks, |_| Table::BEST_SHEET, numbers)
}

/// A path, and the file's content if that is loaded. A pipe can be read only once.
pub(crate) type SideFile<'a> = (&'a Path, Option<&'a Vec<u8>>);

pub(crate) fn load_side_file(path: &Path) -> Result<Vec<u8>> {
    source::load(path).map_err(|fault| fault.in_file(&source::name(path)))
}

/// Runs `read` on the table in a file, and logs its notes.
pub(super) fn with_table<T>(
    (path, content): SideFile,
    split: fn(&str) -> Parse<Table>,
    suitability: impl Fn(&Table) -> u8,
    read: impl FnOnce(&Table, &mut Vec<String>) -> Parse<T>,
) -> Result<T> {
    let name = source::name(path);
    let mut notes = Vec::new();
    let content = content.cloned().map_or_else(|| source::load(path), Ok);
    let outcome = content.and_then(|bytes| {
        let bytes = source::unpack(&bytes)?;
        let table = match Table::from_workbook(&bytes, None, suitability)? {
            Some(sheet) => sheet,
            None => split(&decode::decode(&bytes, &mut notes)?)?,
        };
        notes.extend_from_slice(&table.notes);
        read(&table, &mut notes)
    });
    for note in notes {
        log::warn!("{}: {note}", readable(&name), note = Message::from(note));
    }
    outcome.map_err(|fault| fault.in_file(&name))
}

/// The vertices that a file has named so far, each with its line.
struct Named<'a> {
    members: Members<'a>,
    lines: Vec<Option<usize>>,
    dropped: usize,
}

impl<'a> Named<'a> {
    fn new(members: Members<'a>) -> Self {
        Self { members, lines: vec![None; members.network.vertex_count()], dropped: 0 }
    }

    /// `None` for a vertex outside the component that was kept.
    fn vertex(&mut self, id: &str, line: usize) -> Parse<Option<usize>> {
        if self.members.network.was_dropped(id) {
            self.dropped += 1;
            return Ok(None);
        }
        let [noun, _] = self.members.nouns();
        let Some(vertex) = self.members.find(id) else {
            let labelled = (0..self.lines.len())
                .find(|&vertex| self.members.network.label(vertex) == Some(id));
            let example = quote(
                self.members
                    .network
                    .id(labelled.unwrap_or(self.members.range().start))
                    .unwrap_or_default(),
            );
            match labelled {
                Some(_) => fail!(
                    line,
                    "{} is a label; use the vertex's id, {example}, or pass {}",
                    quote(id),
                    option_as("id", "label")
                ),
                None => fail!(
                    line,
                    "{} has no {noun} {}; use its ids, such as {example}",
                    self.members.owner(),
                    quote(id)
                ),
            }
        };
        if let Some(first) = self.lines[vertex].replace(line) {
            fail!(line, "the {noun} {} is already on line {first}; give it once", quote(id));
        }
        Ok(Some(vertex))
    }

    fn note(&self) -> Option<String> {
        let vertices = counted(self.dropped, "vertex", "vertices");
        (self.dropped > 0).then(|| format!("skipped {vertices} outside the largest component"))
    }
}

/// Whether the network's file has this id.
pub(super) fn is_id(members: Members, text: &str) -> bool {
    members.find(text).is_some() || members.network.was_dropped(text)
}

/// The column of ids in a header. A row that names a vertex is no header.
pub(super) fn id_column(header: Header, members: Members) -> Option<usize> {
    let own = || header.column(&members.nouns()[..1]).filter(|_| members.network.table().is_some());
    let column =
        own().or_else(|| header.column(&ID_NAMES)).or_else(|| header.column(&["name", "label"]))?;
    (!is_id(members, header.row.cell(column))).then_some(column)
}

/// The columns in which the first rows below a header hold numbers, except those that are `read`.
pub(super) fn numeric_columns(table: &Table, header: Header, read: &[usize]) -> Vec<usize> {
    const SAMPLE: usize = 64;
    let rows = table.body(header.row.index + 1).take(SAMPLE);
    let names = header.names();
    let is_numeric = |column: &usize| rows.clone().any(|row| is_quantity(row.cell(*column)));
    let others =
        (0..names.len()).filter(|column| !read.contains(column) && !names[*column].is_empty());
    others.filter(is_numeric).collect()
}

/// The only column beside the ids that holds numbers, unless it is a key or a coordinate.
fn only_numbers(table: &Table, header: Header, id: usize) -> Option<usize> {
    let axes = headings::axes(header.row.cells()).map_or([id; 2], |(axes, _)| axes);
    let mut columns = numeric_columns(table, header, &[id, axes[0], axes[1]]);
    columns.retain(|&column| !is_key(header.row.cell(column)));
    (columns.len() == 1).then(|| columns[0])
}

/// The only named column beside the values that holds nothing but the network's ids.
fn only_ids(table: &Table, header: Header, value: usize, members: Members) -> Option<usize> {
    let names = header.names();
    let holds_ids = |&column: &usize| {
        let mut rows = table.body(header.row.index + 1);
        column != value
            && !names[column].is_empty()
            && rows.all(|row| is_id(members, row.cell(column)))
    };
    let mut columns = (0..names.len()).filter(holds_ids);
    columns.next().filter(|_| columns.next().is_none())
}

/// Notes what a table has beside the columns that are `read`.
pub(super) fn note_unused(table: &Table, header: Header, read: &[usize], notes: &mut Vec<String>) {
    header.note_layout(notes);
    let names = header.names();
    let unused = numeric_columns(table, header, read);
    if !unused.is_empty() {
        let unused = quote_some(unused.iter().map(|&column| &*names[column]));
        let read = quote_some(read.iter().map(|&column| &*names[column]));
        notes.push(format!("read {read}; the numbers under {unused} are unused"));
    }
}

/// The column whose heading says that it holds `what`.
pub(super) fn value_column(header: Header, what: &str) -> Option<usize> {
    let singular: String = headings::letters(what).collect();
    let (plural, last_word) = (format!("{singular}s"), what.rsplit(' ').next().unwrap_or(what));
    header.column(&[&singular, &plural, last_word, "value", "weight"])
}

/// The header of a table of values, if it has one, and the columns of the ids and the values.
pub(super) fn value_columns<'a>(
    table: &'a Table,
    members: Members,
    what: &str,
) -> Parse<(Option<Header<'a>>, [usize; 2])> {
    let named = Header::find(table, |header| {
        let value = value_column(header, what);
        let other = |column: usize| (header.row.width() == 2).then(|| 1 - column);
        let columns = match (id_column(header, members), value) {
            (Some(id), Some(value)) => [id, value],
            (Some(id), None) => [id, other(id).or_else(|| only_numbers(table, header, id))?],
            (None, Some(value)) => {
                [other(value).or_else(|| only_ids(table, header, value, members))?, value]
            }
            (None, None) => return None,
        };
        // A title such as `Name, Demands for May` has no numbers right below it.
        let below = table.body(header.row.index + 1).next();
        let heads_numbers = below.is_none_or(|row| is_number(row.cell(columns[1])));
        (!header.row.cells().any(is_number)
            && (heads_numbers || (value.is_some() && id_column(header, members).is_some())))
        .then_some(columns)
    });
    if let Some((header, columns)) = named {
        columns.iter().try_for_each(|&column| header.check_unique(column))?;
        return Ok((Some(header), columns));
    }
    if let Some(row) = table.body(0).find(|row| row.width() > 2) {
        let cells = quote_some(row.cells());
        fail!(
            row.line,
            "the row {cells} is more than a vertex and its {what}; call two columns vertex and {what}"
        );
    }
    let is_header = |row: &Row| {
        let is_heading = !is_number(row.cell(1)) || (row.cell(0), row.cell(1)) == ("", "0");
        row.width() == 2 && !is_id(members, row.cell(0)) && is_heading
    };
    Ok((table.body(0).next().filter(is_header).map(|row| Header::new(table, row)), [0, 1]))
}

fn vertex_values(
    table: &Table,
    members: Members,
    what: &str,
    notes: &mut Vec<String>,
) -> Parse<Vec<Option<f64>>> {
    let (header, [id, value]) = value_columns(table, members, what)?;
    let rows: Vec<Row> = match header {
        Some(header) => {
            note_unused(table, header, &[id, value], notes);
            header.rows()?.collect()
        }
        None => table.body(0).collect(),
    };
    if rows.is_empty() {
        fail!(1, "the file has no rows of data; give a vertex and its {what} in each");
    }
    let notation = Notation::of(table, rows.iter().map(|row| (row.line, row.cell(value))), notes)?;
    let mut named = Named::new(members);
    let mut values = vec![None; members.network.vertex_count()];
    for row in rows {
        let (id, cell) = (row.cell(id), row.cell(value));
        let Some(vertex) = named.vertex(id, row.line)? else { continue };
        match notation.parse(cell) {
            Some(number) if number.is_finite() && number >= 0.0 => {
                values[vertex] = Some(number + 0.0)
            }
            _ => fail!(
                row.line,
                "the {what} of the {} {} is {}; write a finite number that is not negative",
                members.nouns()[0],
                quote(id),
                quote(cell)
            ),
        }
    }
    notes.extend(named.note());
    Ok(values)
}

fn vertex_list(table: &Table, members: Members, notes: &mut Vec<String>) -> Parse<Vec<usize>> {
    let mut cells = Vec::new();
    match Header::find(table, |header| id_column(header, members)) {
        Some((header, column)) => {
            note_unused(table, header, &[column], notes);
            cells.extend(header.rows()?.map(|row| (row.line, row.cell(column))))
        }
        None => {
            if table.body(0).nth(1).is_some() && table.body(0).all(|row| row.width() == 2) {
                notes.push(
                    "both columns are read as ids; if one is not, call the other vertex".into(),
                );
            }
            for row in table.body(0) {
                for cell in row.cells() {
                    let is_list = !is_id(members, cell)
                        && cell.split_whitespace().any(|word| is_id(members, word));
                    match is_list {
                        true => cells.extend(cell.split_whitespace().map(|word| (row.line, word))),
                        false => cells.extend((!cell.is_empty()).then_some((row.line, cell))),
                    }
                }
            }
        }
    }
    if cells.is_empty() {
        fail!(1, "the file names no vertex; give one id in each row");
    }
    let mut named = Named::new(members);
    let vertices = cells.into_iter().filter_map(|(line, id)| named.vertex(id, line).transpose());
    let vertices = vertices.collect();
    notes.extend(named.note());
    vertices
}

fn numbers(table: &Table, notes: &mut Vec<String>) -> Parse<Vec<f64>> {
    let is_heading = |row: &Row| {
        row.width() == 1
            && is_one_of(row.cell(0), &["coefficient", "coefficients", "lambda", "value", "weight"])
    };
    // Only between semicolons or in a sheet's cell is a comma part of a number.
    let commas_separate = !matches!(table.separator, Separator::Character(b';') | Separator::Sheet);
    let mut words = Vec::new();
    for row in table.body(0).skip_while(is_heading) {
        for cell in row.cells() {
            if cell.is_empty() {
                fail!(row.line, "a number is missing between two separators; write it, or a 0");
            }
            let parts =
                cell.split(|mark: char| mark.is_whitespace() || (commas_separate && mark == ','));
            words.extend(parts.filter(|word| !word.is_empty()).map(|word| (row.line, word)));
        }
    }
    if words.is_empty() {
        fail!(1, "the file has no numbers; separate them by commas or white space");
    }
    let notation = Notation::of(table, words.iter().copied(), notes)?;
    let number = |(line, word): (usize, &str)| match notation.parse(word) {
        Some(number) if number.is_finite() => Ok(number),
        _ => fail!(line, "{} is not a finite number; correct or remove it", quote(word)),
    };
    words.into_iter().map(number).collect()
}
