//! What the entries of a square matrix mean, wherever they come from.
//!
//! Two vertices at distance 0 are equally far from every third. A 0 between two rows that differ
//! is therefore no distance, and most likely a missing edge.

use std::collections::HashSet;

use super::contents::{Draft, Shape};
use crate::graph::pairs;
use crate::io::read::fault::{Fault, Parse, counted, quote};
use crate::io::read::format::Format;
use crate::message::option_as;

/// A number in an adjacency matrix: its row, its column and its value.
pub(in crate::io::read) type Entry = (usize, usize, f64);

impl Draft<'_> {
    /// Reads a square matrix, given row after row, and says whether it held distances or edges.
    /// Unless edges were asked for, each pair has an entry, not NaN, on one side of the diagonal.
    pub(in crate::io::read) fn read_matrix(&mut self, mut matrix: Vec<f64>) -> Parse<Format> {
        let size = self.vertices.count();
        if self.options.format == Some(Format::Adjacency) {
            let cells = matrix.iter().enumerate();
            self.read_adjacency(cells.map(|(at, &value)| (at / size, at % size, value)));
            return Ok(Format::Adjacency);
        }
        let is_cost = |entry: f64| entry.is_finite() && entry != 0.0;
        if (0..size).any(|vertex| is_cost(matrix[vertex * size + vertex])) {
            let note = "the numbers on the diagonal are unused, as a vertex is at 0 from itself";
            self.notes.push(note.into());
        }
        if let Some(side) = clear_padding(&mut matrix, size) {
            self.notes
                .push(format!("the triangle {side} the diagonal is all 0, so the other counts"));
        }
        let uneven = self.mirror(&mut matrix);
        if self.options.format != Some(Format::Matrix) {
            self.check_zeros(&matrix, uneven)?;
        }
        if self.options.format != Some(Format::Matrix)
            && matrix.contains(&-1.0)
            && !matrix.iter().any(|&entry| entry < 0.0 && entry != -1.0)
        {
            self.notes.push(format!(
                "a -1 in the matrix is a distance (if it means no edge, write 0 and pass {})",
                option_as("format", "adjacency")
            ));
        }
        self.shape = Shape::Matrix(matrix);
        Ok(Format::Matrix)
    }

    /// Makes this the complete network on a matrix that is known to hold distances.
    pub(in crate::io::read) fn set_matrix(&mut self, mut matrix: Vec<f64>) {
        self.mirror(&mut matrix);
        self.shape = Shape::Matrix(matrix);
    }

    /// Adds an edge for each finite entry other than 0. They are arcs, unless the matrix is
    /// symmetric or a triangle.
    pub(in crate::io::read) fn read_adjacency(&mut self, entries: impl Iterator<Item = Entry>) {
        let mut entries: Vec<_> =
            entries.filter(|&(.., weight)| weight.is_finite() && weight != 0.0).collect();
        let all: HashSet<_> =
            entries.iter().map(|&(u, v, weight)| (u, v, weight.to_bits())).collect();
        if all.iter().all(|&(u, v, weight)| all.contains(&(v, u, weight))) {
            entries.retain(|(u, v, _)| u <= v);
        }
        self.directed =
            entries.iter().any(|(u, v, _)| u < v) && entries.iter().any(|(u, v, _)| u > v);
        for (u, v, weight) in entries {
            self.add_edge(u, v, 0);
            self.describe_edge_with("weight", "", |_| Some(weight));
        }
    }

    /// Puts the shorter direction on both sides, and says whether any two directions differed.
    fn mirror(&mut self, matrix: &mut [f64]) -> bool {
        let size = self.vertices.count();
        let mut uneven = 0;
        for (u, v) in pairs(size) {
            let (there, back) = (matrix[u * size + v], matrix[v * size + u]);
            uneven += usize::from((there - back).abs() > 0.0);
            matrix[u * size + v] = there.min(back);
            matrix[v * size + u] = there.min(back);
        }
        if uneven > 0 {
            let pairs = counted(uneven, "pair", "pairs");
            self.notes.push(format!("took the shorter direction for {pairs} with two distances"));
        }
        uneven > 0
    }

    /// Refuses a symmetric matrix whose zeros may be missing edges. `uneven` says that it was not
    /// symmetric as given.
    fn check_zeros(&mut self, matrix: &[f64], uneven: bool) -> Parse<()> {
        let size = self.vertices.count();
        let entry = |u: usize, v: usize| matrix[u * size + v];
        // Equal rows have their zeros in the same columns, so each row's first zero settles all.
        let first_zero = |v: usize| Some(((0..v).find(|&u| entry(u, v) == 0.0)?, v));
        let zeros: Vec<_> = (0..size).filter_map(first_zero).collect();
        let Some(&first) = zeros.first() else { return Ok(()) };
        let differ = |&(u, v): &(usize, usize)| {
            (0..size).any(|third| third != u && third != v && entry(u, third) != entry(v, third))
        };
        let largest = pairs(size).map(|(u, v)| entry(u, v)).fold(0.0, f64::max);
        let is_binary = largest == 1.0 && pairs(size).all(|(u, v)| entry(u, v) % 1.0 == 0.0);
        // The leaves of a star have equal rows too, and so may vertices that arcs enter and leave.
        let is_sparse = largest > 0.0 && (is_binary || (uneven && 2 * zeros.len() >= size));
        let (adjacency, distances) =
            (option_as("format", "adjacency"), option_as("format", "matrix"));
        let Some((u, v)) = zeros.iter().copied().find(differ).or(is_sparse.then_some(first)) else {
            self.notes.push(format!(
                "a 0 in the matrix is a distance, not a missing edge ({adjacency} makes it one)"
            ));
            return Ok(());
        };
        let [u, v] = [u, v].map(|vertex| quote(&self.vertices.ids()[vertex]));
        Err(Fault::new(format!(
            "the 0 between {u} and {v} does not look like a distance; pass {adjacency} if 0 means \
             that there is no edge, or {distances} if it is a distance"
        )))
    }
}

/// Blanks a triangle of zeros that faces one of distances, and says on which side it lies.
fn clear_padding(matrix: &mut [f64], size: usize) -> Option<&'static str> {
    let above = || pairs(size).map(|(u, v)| u * size + v);
    let mirrored = |at: usize| at % size * size + at / size;
    let is_padding = |at: usize| matrix[at] == 0.0 && !matrix[mirrored(at)].is_nan();
    let is_above = above().all(is_padding);
    let is_below = above().map(mirrored).all(is_padding);
    if is_above == is_below {
        return None;
    }
    above().for_each(|at| matrix[if is_above { at } else { mirrored(at) }] = f64::NAN);
    Some(if is_above { "above" } else { "below" })
}
