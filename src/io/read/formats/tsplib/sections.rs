//! The sections of a TSPLIB file that hold points, a matrix or edges.

use super::entries::Entry;
use crate::io::read::draft::{Draft, Numbering};
use crate::io::read::fault::{Parse, fail, quote};
use crate::io::read::format::Format;
use crate::io::read::formats::dense::{self, Columns};
use crate::io::read::words::{self, split};

/// The points, in the order of their ids.
pub(super) fn read_points(
    section: Entry,
    axes: usize,
    numbering: &mut Numbering,
) -> Parse<Vec<[f64; 3]>> {
    words::check_count(numbering.count(), section.rows().count(), "points", section.last_line())?;
    let mut points = vec![None; numbering.count()];
    for (line, row) in section.rows() {
        let ([id, coordinates @ ..], count) = split::<4>(row);
        if count != 1 + axes {
            fail!(line, "a point takes an id and {axes} coordinates; correct the line");
        }
        let mut point = [0.0; 3];
        for axis in 0..axes {
            point[axis] = words::real(coordinates[axis], "a coordinate", line)?;
        }
        if points[numbering.id(id, line)? - 1].replace(point).is_some() {
            fail!(line, "the id {} is used twice; give each point its own", quote(id));
        }
    }
    Ok(points.into_iter().flatten().collect())
}

pub(super) fn read_matrix(
    section: Entry,
    layout: Entry,
    size: usize,
    draft: &mut Draft,
) -> Parse<()> {
    // By symmetry, one triangle by columns is the other by rows.
    let columns: Columns = match layout.name().as_str() {
        "FULL_MATRIX" => |_, size| 0..size,
        "UPPER_ROW" | "LOWER_COL" => |row, size| row + 1..size,
        "LOWER_ROW" | "UPPER_COL" => |row, _| 0..row,
        "UPPER_DIAG_ROW" | "LOWER_DIAG_COL" => |row, size| row..size,
        "LOWER_DIAG_ROW" | "UPPER_DIAG_COL" => |row, _| 0..row + 1,
        other => fail!(
            layout.line,
            "the layout {} is not known; use FULL_MATRIX, or one such as UPPER_ROW or \
             LOWER_DIAG_COL",
            quote(other)
        ),
    };
    match dense::read(section.rows(), section.line, size, columns, draft)? {
        Some(matrix) if draft.options.format == Some(Format::Adjacency) => {
            _ = draft.read_matrix(matrix)?;
        }
        // By the specification every entry is a distance, 0 too.
        Some(matrix) => draft.set_matrix(matrix),
        None => {}
    }
    Ok(())
}

/// Reads pairs, or each vertex with its neighbours up to a -1. A -1 of its own ends the section.
pub(super) fn read_edges(
    section: Entry,
    layout: Option<Entry>,
    numbering: &mut Numbering,
    draft: &mut Draft,
) -> Parse<()> {
    let adjacency = match layout.map(|layout| (layout.line, layout.name())) {
        Some((_, name)) if name == "ADJ_LIST" => true,
        Some((line, name)) if name != "EDGE_LIST" => {
            fail!(line, "the layout {} is not known; use EDGE_LIST or ADJ_LIST", quote(&name))
        }
        _ => false,
    };
    let mut words = words::each_word(section.rows());
    let mut from = None;
    while let Some((line, word)) = words.next() {
        match (from, word) {
            (None, "-1") => {
                if let Some((line, _)) = words.next() {
                    fail!(line, "the edges go on after the -1 that ends them; move it to the end");
                }
                return numbering.finish(draft);
            }
            (None, _) => from = Some(numbering.id(word, line)?),
            (Some(_), "-1") if adjacency => from = None,
            (Some(u), _) => {
                draft.add_edge(u, numbering.id(word, line)?, line);
                from = from.filter(|_| adjacency);
            }
        }
    }
    fail!(
        section.last_line(),
        "the edges do not end in -1; the file is cut short, or needs it added"
    )
}
