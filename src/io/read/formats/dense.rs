//! A matrix written as one run of numbers, in full or as a triangle.

use std::ops::Range;

use crate::Metric;
use crate::io::read::draft::{Draft, Shape};
use crate::io::read::fault::{Parse, fail, quote};
use crate::io::read::format::Format;
use crate::io::read::words;

/// The columns that are given for a row, in a matrix of some size.
pub(super) type Columns = fn(usize, usize) -> Range<usize>;

/// Reads the distances between the vertices `1..=size` from rows that follow the line `start`.
/// Where they are faulty but do not matter, all count 1 and there is no matrix to return.
pub(super) fn read<'a>(
    rows: impl Iterator<Item = (usize, &'a str)> + Clone,
    start: usize,
    size: usize,
    columns: Columns,
    draft: &mut Draft,
) -> Parse<Option<Vec<f64>>> {
    let entries = words::each_word(rows);
    let (found, last) = entries.clone().fold((0, start), |(count, _), (line, _)| (count + 1, line));
    // The rows' lengths form an arithmetic series.
    let announced = size.saturating_mul(columns(0, size).len() + columns(size - 1, size).len()) / 2;
    words::check_count(announced, found, "distances", last)?;
    draft.vertices.number(1..size + 1);

    let mut matrix = vec![f64::NAN; size * size];
    let cells = (0..size).flat_map(|row| columns(row, size).map(move |column| (row, column)));
    let filled = cells.zip(entries).try_for_each(|((u, v), (line, word))| {
        let is_adjacency = draft.options.format == Some(Format::Adjacency);
        match word.parse::<f64>() {
            Ok(entry) if entry.is_finite() || is_adjacency => matrix[u * size + v] = entry,
            _ if u == v => {}
            _ => {
                let (u, v, word) = (u + 1, v + 1, quote(word));
                fail!(line, "the distance from {u} to {v} is {word}; write a finite number");
            }
        }
        Ok(())
    });
    let is_whole = match draft.options.format {
        Some(Format::Adjacency) => filled.map(Some)?,
        _ => draft.if_weights_matter(filled)?,
    };
    if is_whole.is_none() {
        draft.shape = Shape::Points(Metric::Unit);
    }
    Ok(is_whole.map(|()| matrix))
}
