//! The `_net.tntp` files of Transportation Networks for Research.
//!
//! The nodes below `<FIRST THRU NODE>` are zones, which no route may pass through. They and their
//! connectors are left out, or they would be shortcuts between junctions.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use crate::io::read::draft::{Draft, Numbering};
use crate::io::read::fault::{Parse, counted, fail, quote};
use crate::io::read::words::{self, split, starts_with_any_case};
use crate::io::read::{limits, source};

/// The columns after a link's ends, where the file does not name them.
const COLUMNS: [&str; 8] =
    ["capacity", "length", "free_flow_time", "b", "power", "speed", "toll", "link_type"];

pub(in crate::io::read) fn recognise(text: &str) -> bool {
    let first = words::lines(text).find(|(_, row)| !row.starts_with('~'));
    first.is_some_and(|(_, row)| {
        ["<NUMBER OF ", "<FIRST THRU"].iter().any(|mark| starts_with_any_case(row, mark))
    })
}

pub(in crate::io::read) fn read(text: &str, draft: &mut Draft) -> Parse<()> {
    let head = || words::lines(text).take_while(|(_, row)| row.starts_with(['<', '~']));
    let metadata = |tag: &str| {
        let (line, row) = head().find(|(_, row)| starts_with_any_case(row, tag))?;
        Some((line, row[tag.len()..].trim()))
    };
    let (Some((nodes_line, nodes)), Some((links_line, links))) =
        (metadata("<NUMBER OF NODES>"), metadata("<NUMBER OF LINKS>"))
    else {
        fail!(
            1,
            "<NUMBER OF NODES> or <NUMBER OF LINKS> is missing; give the file that ends in _net.tntp"
        );
    };
    let mut numbering = Numbering::from_one(nodes, nodes_line)?;
    let announced = words::whole(links, "the number of links", links_line)?;
    let rows = words::lines(text).filter(|(_, row)| !row.starts_with(['<', '~']));
    let is_beyond = |id: &str| id.parse().is_ok_and(|id: usize| id > numbering.count());
    // Some networks count their nodes, but keep the numbers of the model that they come from.
    let has_gaps = rows.clone().any(|(_, row)| cells(row).take(2).any(is_beyond));
    let mut number = |id: &str, line| match has_gaps {
        true => words::whole(id, "a node", line),
        false => numbering.id(id, line),
    };
    let first = metadata("<FIRST THRU NODE>").map_or(Ok(1), |(line, id)| match id {
        "0" => Ok(1),
        id => number(id, line),
    })?;
    let named = head()
        .filter_map(|(_, row)| row.strip_prefix('~'))
        .find(|row| row.trim_start().starts_with("init_node"));
    let columns = named.map_or(COLUMNS.to_vec(), |row| cells(row).skip(2).collect());

    let (mut found, mut last, mut width) = (0, links_line, None);
    for (line, row) in rows {
        let count = cells(row).count();
        if count != *width.get_or_insert(count) {
            fail!(
                line,
                "the link has not as many numbers as the first; the file is cut short, or the line needs correcting"
            );
        }
        let mut cells = cells(row);
        let mut end = || number(cells.next().unwrap_or_default(), line);
        let (u, v) = (end()?, end()?);
        if u.min(v) >= first {
            match has_gaps {
                true => draft.add_named_edge(&u.to_string(), &v.to_string(), line),
                false => draft.add_edge(u, v, line),
            }
            columns.iter().zip(cells).for_each(|(name, cell)| draft.describe_edge(name, cell));
        }
        (found, last) = (found + 1, line);
    }
    words::check_count(announced, found, "links", last)?;
    if !has_gaps {
        numbering.finish_from(first, draft)?;
    } else if draft.vertices.count() > numbering.count() {
        words::check_count(numbering.count(), draft.vertices.count(), "nodes", nodes_line)?;
    }
    draft.directed = true;
    if first > 1 {
        let zones = counted(first - 1, "zone", "zones");
        let connectors = counted(found - draft.edge_count(), "connector", "connectors");
        draft.notes.push(format!("left out {zones} and {connectors}"));
    }
    if let Some(path) = draft.path {
        read_coordinates(path, draft);
    }
    Ok(())
}

fn cells(row: &str) -> impl Iterator<Item = &str> {
    row.trim_end_matches(';').split_ascii_whitespace().take(limits::CELLS)
}

/// The `_node.tntp` file beside a `_net.tntp` file, if there is one. Either may be gzipped.
pub(in crate::io::read) fn node_file(path: &Path) -> Option<PathBuf> {
    let name = path.file_name()?.to_str()?;
    let stem = name.strip_suffix(".gz").unwrap_or(name).strip_suffix("_net.tntp")?;
    let beside = |ending| path.with_file_name(format!("{stem}_node.tntp{ending}"));
    ["", ".gz"].into_iter().map(beside).find(|path| path.is_file())
}

/// Takes coordinates from the [`node_file`].
fn read_coordinates(path: &Path, draft: &mut Draft) {
    let Some(path) = node_file(path) else { return };
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let outcome = source::load(&path).and_then(|bytes| {
        let bytes = source::unpack(&bytes)?;
        let vertices: HashMap<_, _> = draft.vertices.ids().iter().cloned().zip(0..).collect();
        for (_, row) in words::lines(&String::from_utf8_lossy(&bytes)) {
            let ([id, x, y], _) = split(row.trim_end_matches(';'));
            if let Some(&vertex) = vertices.get(id.trim_start_matches('0')) {
                draft.vertices.describe(vertex, "x", x);
                draft.vertices.describe(vertex, "y", y);
            }
        }
        Ok(())
    });
    draft.notes.push(match outcome {
        Ok(()) => format!("coordinates from {}", quote(&name)),
        Err(_) => format!("{} cannot be read, so there are no coordinates", quote(&name)),
    });
}
