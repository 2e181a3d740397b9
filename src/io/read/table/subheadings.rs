//! Rows that belong to a header and would pass for data: a row of units, and the rows that pandas
//! writes for the names of a pivot table's axes.

use super::cells::{Row, Table};
use crate::io::read::fault::{Parse, fail, quote};
use crate::io::read::headings::{client_and_site, is_one_of, letters, names_clients};
use crate::io::read::number::{is_number, is_placeholder};

/// These many rows tell what a column holds.
const SAMPLE: usize = 64;

impl Table {
    /// The table with a header of one row.
    pub(super) fn without_subheadings(self) -> Parse<Self> {
        let (skipped, header, note) = if let Some((header, index_name)) = pivot(&self)? {
            let rows = if header.index == 0 { "row below" } else { "rows above and below" };
            let note = format!("skipped the {rows} the ids of a pivot table's columns");
            (0..=index_name.index, Some(header), note)
        } else if let Some(row) = units(&self) {
            (row.index..=row.index, None, format!("skipped the units on line {}", row.line))
        } else {
            return Ok(self);
        };
        let mut table = Self::new(self.separator, self.most_cells);
        if let Some(header) = header {
            table.push_row(header.line, [""].into_iter().chain(header.cells().skip(1)))?;
        }
        for row in self.body(0).filter(|row| !skipped.contains(&row.index)) {
            table.push_row(row.line, row.cells())?;
        }
        table.notes = [self.notes, vec![note]].concat();
        table.typed_fractions = self.typed_fractions;
        Ok(table)
    }
}

/// The row of the columns' ids, and the one below it that holds only the name of the rows' ids.
/// Above both, the name of the values may stand over every column.
fn pivot(table: &Table) -> Parse<Option<(Row<'_>, Row<'_>)>> {
    let top: Vec<Row> = table.body(0).take(4).collect();
    let names_values = |row: &Row| {
        let name = row.cell(1);
        // A workbook has the name once, in a merged cell.
        row.cell(0).is_empty() && !is_number(name) && row.cells().skip(1).all(|cell| cell == name)
    };
    let start = usize::from(top.first().is_some_and(names_values));
    let Some(&[header, index_name, first]) = top.get(start..start + 3) else { return Ok(None) };
    let [columns, rows] = [header.cell(0), index_name.cell(0)];
    let is_known =
        names_clients(rows) || is_one_of(rows, &["from", "fromid", "site", "facility", "depot"]);
    let is_pivot = index_name.width() == 1
        && header.width() > 2
        && (start == 1 || is_known)
        && ![columns, rows].into_iter().any(is_number)
        && first.cells().skip(1).any(is_number);
    if is_pivot && client_and_site([columns, rows].into_iter()) == Some([0, 1]) {
        fail!(
            index_name.line,
            "the pivot table has a row for each {} and a column for each {}; transpose it",
            quote(rows),
            quote(columns)
        );
    }
    Ok(is_pivot.then_some((header, index_name)))
}

/// A row right below a row of words, with a unit over the numbers of some column, and with nothing
/// that another row has too.
fn units(table: &Table) -> Option<Row<'_>> {
    let first_data = table.head().find(|row| row.cells().any(is_number))?;
    let [header, row] = [2, 1].map(|back| first_data.index.checked_sub(back));
    let (header, row) = (table.row(header?), table.row(row?));
    let below = table.body(first_data.index).take(SAMPLE);
    let is_over_numbers = |column: usize| is_number(first_data.cell(column));
    let fits = |(column, cell): (usize, &str)| match is_over_numbers(column) {
        _ if is_placeholder(cell) => true,
        true => is_unit(cell) || is_one_of(cell, &["id", "no", "nr"]),
        false => {
            is_one_of(cell, &["id", "name", "text", "unit", "units"])
                && !below.clone().any(|other| other.cells().any(|own| own == cell))
        }
    };
    // A header may have a title of as many cells above it, but its own headings are no units.
    let has_unit = row.cells().enumerate().any(|(column, cell)| {
        is_over_numbers(column) && is_unit(cell) && !header.cell(column).is_empty()
    });
    let is_below_header = header.width() > 2 && header.width() >= first_data.width();
    (is_below_header && has_unit && row.cells().enumerate().all(fits)).then_some(row)
}

fn is_unit(cell: &str) -> bool {
    const UNITS: &str = "m km mi ft metres meters kilometres kilometers miles feet s sec min h hr \
        seconds minutes hours deg degrees eur usd gbp chf kg t kmh mph people persons";
    let letters: String = letters(cell).collect();
    let is_in_brackets = cell.starts_with(['(', '[']) && cell.ends_with([')', ']']);
    UNITS.split(' ').any(|unit| unit == letters)
        || (is_in_brackets && !letters.chars().any(char::is_numeric))
        || matches!(cell, "°" | "%" | "$" | "€" | "£")
}
