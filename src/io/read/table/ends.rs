//! Which two columns of a table hold the ends of its edges.

use std::collections::HashSet;

use super::cells::{Row, Table};
use super::header::Header;
use crate::io::read::headings::{self, ENDS, is_called, is_one_of, suggests_weight};
use crate::io::read::number::is_number;
use crate::io::read::words::is_whole;

pub(super) type Ends<'a> = (Header<'a>, [usize; 2]);

/// The header and the columns of the two ends, if the headings give them away.
pub(in crate::io::read) fn find(table: &Table) -> Option<Ends<'_>> {
    let roles = |header: Header| {
        let is_header =
            !header.row.cells().any(is_number) && headings::axes(header.row.cells()).is_none();
        headings::client_and_site(header.row.cells()).filter(|_| is_header)
    };
    standard(table)
        .or_else(|| Header::find(table, roles))
        .or_else(|| Header::find(table, |header| opposite(table, header)))
        .or_else(|| unnamed(table))
}

/// The ends under one of the standard pairs of headings.
pub(super) fn standard(table: &Table) -> Option<Ends<'_>> {
    Header::find(table, |header| {
        let ends =
            ENDS.iter().find_map(|[u, v]| Some([header.column(&[u])?, header.column(&[v])?]))?;
        // Below other rows like it, `u v` is an edge between two vertices named by letters.
        let row = header.row;
        let follows_its_like = row.index > 0 && table.row(row.index - 1).width() == row.width();
        // A heading may be a year, if the words beside it are no vertices of the rows below.
        let heads_rows = || {
            let names = ends.map(|column| row.cell(column));
            let mut below = table.body(1).peekable();
            row.index == 0
                && names[0].len() > 1
                && below.peek().is_some()
                && !below.any(|other| ends.iter().any(|&at| names.contains(&other.cell(at))))
        };
        let is_edge = (row.cells().any(is_number) && !heads_rows())
            || (follows_its_like && row.width() == 2 && row.cell(0).len() == 1);
        (!is_edge).then_some(ends)
    })
}

/// The ends under headings such as `from_bus` and `to_bus`.
fn opposite(table: &Table, header: Header) -> Option<[usize; 2]> {
    let row = header.row;
    if row.cells().any(is_number) {
        return None;
    }
    let pair = headings::opposites(row.cells())?;
    // Beside coordinates, `start` and `end` may as well be a point's opening hours.
    let may_be_points = headings::axes(row.cells()).is_some() && !row.cells().any(suggests_weight);
    // A row that joins `start` to `end` is an edge if other rows name those vertices too.
    let names = pair.columns.map(|column| row.cell(column));
    let mut others = table.body(0).filter(|other| !other.cells().eq(row.cells()));
    let is_edge =
        others.any(|other| pair.columns.iter().any(|&at| names.contains(&other.cell(at))));
    (!is_edge && (pair.name_vertices || !may_be_points)).then_some(pair.columns)
}

/// The ends under the headings that the caller names. Numbers are headings only in the row
/// `0,1,2` that pandas writes for columns without names.
pub(super) fn by_heading<'a>(table: &'a Table, names: &[String; 2]) -> Option<Ends<'a>> {
    let are_numbers = names.iter().all(|name| is_whole(name));
    Header::find(table, |header| {
        let column = |name: &str| {
            let letters: String = headings::letters(name).collect();
            let position = |test: &dyn Fn(&str) -> bool| header.row.cells().position(test);
            position(&|cell| cell == name)
                .or_else(|| position(&|cell| is_called(cell, name)))
                .or_else(|| position(&|cell| !letters.is_empty() && is_one_of(cell, &[&letters])))
        };
        let ends = [column(&names[0])?, column(&names[1])?];
        let is_header = !are_numbers || (header.row.index == 0 && counts_columns(header.row));
        (is_header && ends[0] != ends[1]).then_some(ends)
    })
}

/// Whether a row is `0,1,2` and so on, perhaps after an empty cell.
pub(super) fn counts_columns(row: Row) -> bool {
    let cells = row.cells().skip(usize::from(row.cell(0).is_empty()));
    cells.zip(0usize..).all(|(cell, column)| cell.parse() == Ok(column))
}

/// The ends under `,,name`, as pandas writes a series that is indexed by pairs.
pub(super) fn unnamed(table: &Table) -> Option<Ends<'_>> {
    let first = table.body(0).next()?;
    let is_header = first.width() == 3 && first.cells().take(2).all(str::is_empty);
    let mut below = table.body(first.index + 1).peekable();
    let is_pair = |row: Row| row.width() <= 3 && !row.cell(0).is_empty() && !row.cell(1).is_empty();
    // Above a real header, such a row is a title.
    let has_values = below.peek().is_some_and(|row| row.width() == 2 || is_number(row.cell(2)));
    (is_header && has_values && below.all(is_pair)).then(|| (Header::new(table, first), [0, 1]))
}

/// Whether a table is under `,name,name,0` and has too many rows for a square. That `0` is pandas'
/// heading for values without a name, and not the id of the first row.
pub(super) fn is_indexed_list(table: &Table) -> bool {
    table.body(0).next().is_some_and(|first| {
        matches!(first.cells().collect::<Vec<_>>()[..], ["", u, v, "0"] if !is_number(u) && !is_number(v))
            && table.body(first.index + 1).nth(3).is_some()
    })
}

/// The first two of these columns that draw on one set of ids, as the ends of a network's edges do.
/// A column that counts the rows shares numbers with any other, so it comes last.
pub(super) fn linked<'a>(
    rows: impl Iterator<Item = Row<'a>> + Clone,
    columns: impl Iterator<Item = usize>,
) -> Option<[usize; 2]> {
    const MOST_COLUMNS: usize = 16;
    const MOST_ROWS: usize = 10_000;
    let rows = rows.take(MOST_ROWS);
    let values = |column| -> (usize, HashSet<&str>) {
        let cells = rows.clone().map(|row| row.cell(column));
        let is_id = |cell: &&str| !cell.is_empty() && (is_whole(cell) || !is_number(cell));
        (column, cells.filter(is_id).collect())
    };
    let counts_rows = |column| {
        let counts = |(row, number): (Row, usize)| row.cell(column).parse() == Ok(number);
        [0, 1].into_iter().any(|start| rows.clone().zip(start..).all(counts))
    };
    let columns: Vec<_> = columns.take(MOST_COLUMNS).map(values).collect();
    let candidates = crate::graph::pairs(columns.len()).filter_map(|(first, second)| {
        let ((u, from), (v, to)) = (&columns[first], &columns[second]);
        let shared = from.intersection(to).count();
        let differ = rows.clone().any(|row| row.cell(*u) != row.cell(*v));
        (differ && shared > 0 && 3 * shared >= from.len().min(to.len())).then_some([*u, *v])
    });
    // The first end of a path may count the rows too, but each row starts where the last ended.
    let is_path = |[u, v]: [usize; 2]| {
        rows.clone().zip(rows.clone().skip(1)).all(|(row, next)| row.cell(v) == next.cell(u))
    };
    candidates.min_by_key(|&ends| ends.into_iter().any(counts_rows) && !is_path(ends))
}
