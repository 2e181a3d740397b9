//! The sections of a TSPLIB file that hold points, a matrix or edges.

use std::ops::Range;

use super::Entry;
use crate::Metric;
use crate::io::read::draft::{Draft, Numbering, Shape};
use crate::io::read::fault::{Parse, fail, quote};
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

/// The columns that a layout gives for a row, in a matrix of some size.
type Columns = fn(usize, usize) -> Range<usize>;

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
    // The rows' lengths form an arithmetic series.
    let announced = size.saturating_mul(columns(0, size).len() + columns(size - 1, size).len()) / 2;
    words::check_count(announced, section.words().count(), "distances", section.last_line())?;
    draft.vertices.number(1..size + 1);

    let mut matrix = vec![f64::NAN; size * size];
    let cells = (0..size).flat_map(|row| columns(row, size).map(move |column| (row, column)));
    for ((u, v), (line, word)) in cells.zip(section.words()).filter(|((u, v), _)| u != v) {
        match words::finite(word) {
            Some(distance) => matrix[u * size + v] = distance,
            None if draft.options.needs_weights => fail!(
                line,
                "the distance from {} to {} is {}; write a finite number",
                u + 1,
                v + 1,
                quote(word)
            ),
            None => {
                draft.shape = Shape::Points(Metric::Unit);
                return Ok(());
            }
        }
    }
    draft.set_matrix(matrix);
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
    let mut words = section.words();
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
