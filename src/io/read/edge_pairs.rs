//! A side file that names edges of the network by their ends.

use std::path::Path;

use super::fault::{Parse, counted, fail, quote, quote_some};
use super::side::{note_unused, with_table};
use super::table::{self, Header, Row, Table};
use crate::{Network, Result};

/// Reads a table such as `source,target`, with or without its header, and returns the ends of each
/// row. A row with an end outside the largest component is skipped if only that was kept.
pub fn read_edge_ends(path: impl AsRef<Path>, network: &Network) -> Result<Vec<(usize, usize)>> {
    let suits =
        |sheet: &Table| if table::find_ends(sheet).is_some() { Table::BEST_SHEET } else { 1 };
    with_table((path.as_ref(), None), Table::split, suits, |table, notes| {
        ends(table, network, notes)
    })
}

fn ends(table: &Table, network: &Network, notes: &mut Vec<String>) -> Parse<Vec<(usize, usize)>> {
    let is_id = |text: &str| network.vertex(text).is_some() || network.was_dropped(text);
    let is_edge = |row: Row, columns: [usize; 2]| columns.iter().all(|&at| is_id(row.cell(at)));
    let named = table::find_ends(table).filter(|&(header, columns)| !is_edge(header.row, columns));
    let unknown = table.body(0).next().filter(|row| row.width() == 2 && !row.cells().any(is_id));
    // Two words above the edges are headings, but alone they are a mistaken edge.
    let unknown = unknown.filter(|row| table.body(row.index + 1).next().is_some());
    let unknown = unknown.filter(|row| !row.cells().any(super::number::is_number));
    let (rows, columns): (Vec<Row>, _) = match (named, unknown) {
        (Some((header, columns)), _) => {
            note_unused(table, header, &columns, notes);
            (header.rows()?.collect(), columns)
        }
        (None, Some(row)) => {
            notes.push(format!("{} are read as headings", quote_some(row.cells())));
            (Header::new(table, row).rows()?.collect(), [0, 1])
        }
        (None, None) => {
            if table.body(0).any(|row| row.width() > 2) {
                notes.push("the first two columns are read as the ends; the rest is unused".into());
            }
            (table.body(0).collect(), [0, 1])
        }
    };
    let (mut pairs, mut lines, mut dropped) = (Vec::new(), Vec::new(), 0);
    for row in rows {
        let ids = columns.map(|column| row.cell(column));
        if ids.iter().any(|id| network.was_dropped(id)) {
            dropped += 1;
            continue;
        }
        let [u, v] = ids.map(|id| vertex(id, row.line, network));
        pairs.push((u?, v?));
        lines.push(row.line);
    }
    let edges = network.edges_between(pairs.iter().copied());
    if let Some(at) = edges.iter().position(Vec::is_empty) {
        fail!(lines[at], "the network has no edge {}", network.pair_name(pairs[at].0, pairs[at].1));
    }
    if dropped > 0 {
        let edges = counted(dropped, "edge", "edges");
        notes.push(format!("skipped {edges} outside the largest component"));
    }
    Ok(pairs)
}

fn vertex(id: &str, line: usize, network: &Network) -> Parse<usize> {
    match network.vertex(id) {
        Some(vertex) => Ok(vertex),
        None if id.is_empty() => fail!(line, "the row does not name both ends of an edge"),
        None => fail!(
            line,
            "the network has no vertex {}; use its ids, such as {}, under source and target",
            quote(id),
            quote(network.id(0).unwrap_or_default())
        ),
    }
}
