//! A table of costs with a row for each pair of a client and a site.

use super::cells::{Row, Table};
use super::ends::Ends;
use super::header::check_not_total;
use crate::io::read::draft::Draft;
use crate::io::read::fault::{Fault, Parse, fail, quote};
use crate::io::read::number::{Notation, is_number, is_placeholder, is_quantity};

/// These many rows tell whether a column holds numbers.
const SAMPLE: usize = 256;

/// Reads the rows under a header as costs, if they are that, and says whether they are.
pub(super) fn read(table: &Table, (header, ends): Ends, draft: &mut Draft) -> Parse<bool> {
    let rows = table.body(header.row.index + 1);
    let ids = rows.clone().map(|row| ends.map(|column| row.cell(column)));
    let headings = ends.map(|column| header.row.cell(column));
    let Some(mut costs) = draft.long_costs(headings, ids) else { return Ok(false) };
    header.note_layout(&mut draft.notes);
    ends.iter().try_for_each(|&column| header.check_unique(column))?;
    check_not_total(header.rows()?.last())?;
    let names = header.names();
    let others: Vec<usize> = (0..names.len()).filter(|column| !ends.contains(column)).collect();
    let is_numeric = |column: usize| {
        let cells = rows.clone().map(|row| row.cell(column));
        cells.filter(|cell| !is_unusable(cell)).take(SAMPLE).any(is_quantity)
    };
    let columns: Vec<_> = others.iter().map(|&at| (&*names[at], is_numeric(at))).collect();
    let column = others[draft.cost_column(&columns)?];
    let values = values(table, rows, ends, column, draft)?;
    costs.pairs.iter_mut().zip(values).for_each(|(pair, cost)| pair.2 = cost);
    draft.set_long_costs(costs, &names[column]);
    Ok(true)
}

/// Whether the second column holds names, as a site's costs would not.
pub(super) fn has_two_names(table: &Table) -> bool {
    let mut cells = table.body(0).skip(1).take(SAMPLE).map(|row| row.cell(1)).peekable();
    cells.peek().is_some() && cells.all(|cell| !is_number(cell) && !is_unusable(cell))
}

/// Reads rows of a client, a site and a cost that have no header.
pub(super) fn read_bare(table: &Table, ends: [usize; 2], draft: &mut Draft) -> Parse<()> {
    let rows = table.body(0);
    let column = (0..3).find(|column| !ends.contains(column)).unwrap_or(2);
    if let Some(row) = rows.clone().find(|row| row.width() > 3) {
        fail!(row.line, "the row is more than a client, a site and a cost; add a header");
    }
    let ids = rows.clone().map(|row| ends.map(|column| row.cell(column)));
    let mut costs = draft.long_costs(["", ""], ids).unwrap_or_default();
    let values = values(table, rows, ends, column, draft)?;
    costs.pairs.iter_mut().zip(values).for_each(|(pair, cost)| pair.2 = cost);
    draft.set_long_costs(costs, &(column + 1).to_string());
    Ok(())
}

fn values<'t>(
    table: &Table,
    rows: impl Iterator<Item = Row<'t>> + Clone,
    ends: [usize; 2],
    column: usize,
    draft: &mut Draft,
) -> Parse<Vec<f64>> {
    let cells = rows.clone().map(|row| (row.line, row.cell(column)));
    let notation = Notation::of(table, cells, &mut draft.notes)?;
    let value = |row: Row| {
        let ids = ends.map(|end| row.cell(end));
        if ids.contains(&"") {
            fail!(
                row.line,
                "the row does not name both a client and a site; complete or remove it"
            );
        }
        cost(row.cell(column), notation).ok_or_else(|| no_cost(row.line, ids, row.cell(column)))
    };
    rows.map(value).collect()
}

/// Whether a cell says that its pair cannot be used.
pub(in crate::io::read) fn is_unusable(cell: &str) -> bool {
    cost_of_word(cell).is_some()
}

/// A cell's cost: NaN for a blank, and None for what is no cost at all.
pub(super) fn cost(cell: &str, notation: Notation) -> Option<f64> {
    notation.parse(cell).or_else(|| cost_of_word(cell))
}

fn cost_of_word(cell: &str) -> Option<f64> {
    let is_infinite = ["inf", "infinity", "∞"].iter().any(|word| cell.eq_ignore_ascii_case(word));
    is_placeholder(cell).then_some(f64::NAN).or(is_infinite.then_some(f64::INFINITY))
}

pub(in crate::io::read) fn no_cost(line: usize, [from, to]: [&str; 2], cell: &str) -> Fault {
    let [from, to, cell] = [from, to, cell].map(quote);
    Fault::at(
        line,
        format!(
            "the cost from {from} to {to} is {cell}; write a number, such as 1234.5, or leave it \
             blank if the pair cannot be used"
        ),
    )
}
