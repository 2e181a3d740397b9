//! A list of edges without a header: two ends, and perhaps a weight.

use std::collections::HashSet;

use super::cells::{Row, Separator, Table};
use super::ends::{counts_columns, linked};
use super::header::check_not_total;
use crate::io::read::draft::Draft;
use crate::io::read::fault::{Fault, Parse, counted, fail, quote, quote_some};
use crate::io::read::number::{Notation, is_number, is_placeholder, is_quantity};
use crate::message::{option, option_as};

/// How many rows are looked at to tell what a column holds.
const SAMPLE: usize = 64;

/// `insist` says that the caller has named the layout or the columns.
pub(super) fn read(table: &Table, ends: [usize; 2], insist: bool, draft: &mut Draft) -> Parse<()> {
    let rows = table.body(0);
    let Some(first) = rows.clone().next() else { return Ok(()) };
    let width = filled(first);
    let has_arrows = draft.options.columns.is_none() && rows.clone().all(has_arrow);
    let (ends, last) = if has_arrows { ([0, 2], 3) } else { (ends, 2) };
    if !insist {
        check_whole_ids(table, first)?;
    }
    if width == 1 || (width > last + 1 && !insist) {
        return Err(no_edge(table, first));
    }
    if !insist && !has_arrows {
        check_ends(table, first)?;
    }
    check_not_total(rows.clone().last())?;
    let (weight, weight_name) = weight_column(ends, last, width, draft);
    let cells = rows.clone().map(|row| (row.line, weight.map_or("", |column| row.cell(column))));
    let settled = Notation::of(table, cells, &mut draft.notes);
    let notation = draft.if_weights_matter(settled)?;
    let names: Vec<_> = (1..=width.max(last + 1)).map(|number| number.to_string()).collect();
    for row in rows {
        let found = filled(row);
        if found > names.len() {
            fail!(
                row.line,
                "the row has {found} cells, but the first has {width}; put quotes around a name with a separator in it"
            );
        }
        add_edge(row, ends, draft)?;
        for column in (0..found).filter(|column| !ends.contains(column)) {
            match row.cell(column) {
                "" => {}
                cell if cell.starts_with('{') && column + 1 == found => {
                    let parts: Vec<_> = row.cells().skip(column).collect();
                    describe_from_dictionary(&parts.join(","), draft);
                }
                cell if cell.starts_with('{') => describe_from_dictionary(cell, draft),
                cell if Some(column) == weight => {
                    draft.describe_edge_with(&weight_name, cell, |cell| notation?.parse(cell));
                }
                cell => draft.describe_edge(&names[column], cell),
            }
        }
    }
    let remedy = if insist || has_arrows { None } else { other_reading(table, first) };
    let remedy = remedy.map_or(String::new(), |remedy| format!(" ({remedy})"));
    draft.notes.push(format!("no header, so every row is an edge{remedy}"));
    draft.check_listed_ids()
}

/// The width of a row, in which a dictionary at the end is one cell even if commas have split it.
fn filled(row: Row) -> usize {
    let start = || row.cells().position(|cell| cell.starts_with("{'") && !cell.ends_with('}'));
    let has_dictionary = row.width() > 3 && row.cell(row.width() - 1).ends_with('}');
    has_dictionary.then(start).flatten().map_or(row.width(), |start| start + 1)
}

/// Whether a row is `u -> v` or `u -- v`, and perhaps more.
fn has_arrow(row: Row) -> bool {
    let is_stroke = |mark| "-<>\u{2013}\u{2014}\u{2192}\u{2194}".contains(mark);
    row.width() > 2 && !row.cell(1).is_empty() && row.cell(1).chars().all(is_stroke)
}

fn no_edge(table: &Table, first: Row) -> Fault {
    let ends = match linked(table.body(0), 0..first.width()) {
        Some([u, v]) => {
            let columns = option_as("columns", format!("{},{}", u + 1, v + 1));
            format!("{columns} if those are the ends")
        }
        None => format!("the numbers of the ends' columns to {}", option("columns")),
    };
    let is_ragged = table.body(0).take(SAMPLE).any(|row| row.width() != first.width());
    let remedy: String = match table.separator == Separator::Blanks && is_ragged {
        true => "put quotes around a name of several words".into(),
        false => format!("put a header such as source,target,weight above the rows, pass {ends}"),
    };
    let remedy = remedy + &costs_remedy(table).map(|own| format!(", {own}")).unwrap_or_default();
    let cause = format!(
        "the format is not recognised: a row of {} is no edge; {remedy}, or name the format with {}",
        counted(first.width(), "cell", "cells"),
        option("format")
    );
    Fault::at(first.line, cause)
}

/// What reads the rows as costs, if they are numbers but for their first cell.
fn costs_remedy(table: &Table) -> Option<String> {
    let is_cost = |cell: &str| is_number(cell) || is_placeholder(cell);
    let are_costs = |row: Row| row.width() > 1 && row.cells().skip(1).all(is_cost);
    let costs = option_as("format", "costs");
    let remedy = format!("pass {costs} if each row has a client's costs at the sites");
    table.body(0).take(SAMPLE).all(are_costs).then_some(remedy)
}

/// Refuses rows whose first cell is a part of an id, as in `(0, 1)`, or both ends, as in `A-B 4`.
fn check_whole_ids(table: &Table, first: Row) -> Parse<()> {
    let sample = || table.body(0).take(SAMPLE);
    let is_cut = |cell: &str| cell.starts_with(['(', '[']) && !cell.contains([')', ']']);
    if sample().all(|row| is_cut(row.cell(0))) {
        fail!(
            first.line,
            "the bracket in {} does not close within its cell; put tabs between ids that hold \
             commas or blanks, or remove the brackets around a whole row",
            quote(first.cell(0))
        );
    }
    let halves = sample().map(|row| row.cell(0).split_once(['-', '\u{2013}', '\u{2192}']));
    let Some(halves) = halves.collect::<Option<Vec<_>>>() else { return Ok(()) };
    let starts: HashSet<_> = halves.iter().map(|(start, _)| start.trim()).collect();
    let is_start = |end: &str| starts.contains(end.trim_start_matches(['-', '>']).trim());
    if lists_values(table) && halves.iter().any(|(_, end)| is_start(end)) {
        fail!(
            first.line,
            "{} looks like both ends of an edge; give each end a cell of its own, or pass {} if \
             it is one id",
            quote(first.cell(0)),
            option_as("format", "edges")
        );
    }
    Ok(())
}

/// Whether the first two columns hold more different numbers than so many edges could connect.
fn are_scattered_numbers(table: &Table) -> bool {
    let cells = table.body(0).flat_map(|row| [row.cell(0), row.cell(1)]);
    let cells: Vec<_> = cells.take(2 * SAMPLE * SAMPLE).collect();
    let numbers: HashSet<_> = cells.iter().copied().collect();
    // The start of a longer list says nothing about the whole.
    cells.len() < 2 * SAMPLE * SAMPLE
        && numbers.len() > cells.len() / 2 + 1
        && numbers.into_iter().all(is_number)
}

/// Whether each row is a name of its own and a number.
fn lists_values(table: &Table) -> bool {
    let mut names = HashSet::new();
    table.body(0).take(SAMPLE * SAMPLE).all(|row| {
        let [name, value] = [row.cell(0), row.cell(1)];
        row.width() == 2 && !is_number(name) && is_number(value) && names.insert(name)
    })
}

/// The column of the weights, and its name: the one asked for by its number, or else `last` where
/// the ends come before it.
fn weight_column(
    ends: [usize; 2],
    last: usize,
    width: usize,
    draft: &Draft,
) -> (Option<usize>, String) {
    let requested = draft.options.weight.as_deref().and_then(|name| name.trim().parse().ok());
    match requested {
        Some(number) if (1..=width).contains(&number) => (Some(number - 1), format!("{number}")),
        _ => (ends.iter().all(|&end| end < last).then_some(last), "weight".into()),
    }
}

/// Refuses to take the first two columns as the ends where they look like something else.
fn check_ends(table: &Table, first: Row) -> Parse<()> {
    let sample = || table.body(0).take(SAMPLE);
    let is_fraction = |cell: &str| cell.contains(['.', ',']) && is_number(cell);
    if sample().any(|row| row.cells().take(2).any(is_fraction)) {
        fail!(
            first.line,
            "the first two columns hold fractions, which are unlikely ids; add a header such as \
             x,y or source,target, or pass {} or {}{}",
            option_as("format", "points"),
            option_as("format", "edges"),
            costs_remedy(table).map(|remedy| format!("; {remedy}")).unwrap_or_default()
        );
    }
    let is_name =
        |cell: &str| !is_placeholder(cell) && !is_quantity(cell) && !cell.starts_with('{');
    if !sample().all(|row| is_name(row.cell(2))) {
        return Ok(());
    }
    // In `a relation b`, as Cytoscape's SIF has it, the middle column names no vertex.
    let [left, middle, right] =
        [0, 1, 2].map(|at| table.body(0).map(|row| row.cell(at)).collect::<HashSet<_>>());
    if left.is_disjoint(&middle) && (middle.len() < right.len() || !left.is_disjoint(&right)) {
        fail!(
            first.line,
            "the row {} has three names and no weight; pass {} if the middle one is the kind of \
             link, or {} if the first two are the ends",
            quote_some(first.cells()),
            option_as("columns", "1,3"),
            option_as("columns", "1,2")
        );
    }
    Ok(())
}

/// Whether no row below the first names one of its first two cells again.
pub(super) fn is_apart(table: &Table, first: Row) -> bool {
    let heads = [first.cell(0), first.cell(1)];
    !table.body(first.index + 1).any(|row| row.cells().take(2).any(|id| heads.contains(&id)))
}

/// How else the table could be read, if anything speaks for it.
fn other_reading(table: &Table, first: Row) -> Option<String> {
    table.body(first.index + 1).next()?;
    let heads = [first.cell(0), first.cell(1)];
    let columns = option_as("columns", heads.join(","));
    if counts_columns(first) && first.width() == 3 && table.separator != Separator::Blanks {
        Some(format!("if the first is a header, pass {columns} and {}", option_as("weight", 2)))
    } else if first.width() == 2 && (are_scattered_numbers(table) || has_odd_edge(table)) {
        Some(format!("if the rows are `x y`, pass {}", option_as("format", "points")))
    } else if lists_values(table) {
        Some("if the numbers are weights, put both ends before them, each in its own cell".into())
    } else if !heads.into_iter().any(is_number) && is_apart(table, first) {
        Some(format!("if the first is a header, pass {columns}"))
    } else {
        // Points `id x y` have ids that all differ, and an x is seldom another point's id.
        let sample = table.body(0).take(SAMPLE * SAMPLE);
        let mut ids = HashSet::new();
        let is_point = |row: Row| is_number(row.cell(1)) && is_number(row.cell(2));
        let are_points = sample.clone().all(|row| is_point(row) && ids.insert(row.cell(0)))
            && (2 * sample.clone().filter(|row| ids.contains(row.cell(1))).count() < ids.len()
                || has_odd_edge(table));
        let points = format!("if the rows are `id x y`, pass {}", option_as("format", "points"));
        let names_edges = first.width() == 3 && !is_number(first.cell(0));
        match linked(sample, 1..3).filter(|_| names_edges) {
            Some(_) if are_points => {
                let columns = option_as("columns", "2,3");
                Some(format!("if the first column names the edges, pass {columns}; {points}"))
            }
            _ => are_points.then_some(points),
        }
    }
}

/// Whether rows of numbers have a loop or a weight of 0. Edges seldom do, and small points often.
fn has_odd_edge(table: &Table) -> bool {
    let rows = table.body(0).take(SAMPLE);
    rows.clone().all(|row| row.cells().all(is_number)) && { rows }
        .any(|row| row.cell(0) == row.cell(1) || row.cell(2) == "0")
}

pub(super) fn add_edge(row: Row, ends: [usize; 2], draft: &mut Draft) -> Parse<()> {
    let [source, target] = ends.map(|column| row.cell(column));
    if is_missing(source) || is_missing(target) {
        let cells = quote_some(row.cells());
        fail!(
            row.line,
            "the row {cells} does not name both ends of an edge; complete or remove it"
        );
    }
    draft.add_named_edge(source, target, row.line);
    Ok(())
}

/// Whether a cell is empty, or holds what is no vertex's name: a mark for a missing value, or
/// NetworkX's attributes.
fn is_missing(cell: &str) -> bool {
    matches!(cell, "" | "-" | "NaN" | "nan" | "n/a" | "N/A" | "#N/A" | "#NAME?" | "\\N")
        || (cell.starts_with('#') && cell.ends_with('!'))
        || (cell == "{}" || cell.starts_with("{'"))
        || (cell.starts_with('<') && is_placeholder(cell))
}

/// Reads the attributes that NetworkX writes after an edge: `{'weight': 2.5}`.
fn describe_from_dictionary(cell: &str, draft: &mut Draft) {
    let bare = |text| str::trim_matches(text, ['{', '}', '\'', '"', ' ']);
    // Commas within quotes or brackets belong to a value.
    let (mut depth, mut open) = (0, None);
    let ends_entry = |mark| {
        match (open, mark) {
            (Some(_), _) => open = open.filter(|&open| open != mark),
            (None, '\'' | '"') => open = Some(mark),
            (None, '{' | '[' | '(') => depth += 1,
            (None, '}' | ']' | ')') => depth -= 1,
            _ => {}
        }
        mark == ',' && open.is_none() && depth == 1
    };
    for (name, value) in cell.split(ends_entry).filter_map(|entry| entry.split_once(':')) {
        draft.describe_edge(bare(name), bare(value));
    }
}
