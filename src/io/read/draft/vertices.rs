//! The vertices of a draft: ids, labels and coordinates.

use std::collections::HashMap;
use std::ops::Range;

use super::places::Places;
use crate::graph::is_on_globe;
use crate::io::read::fault::{Parse, fail, quote};
use crate::io::read::words::finite;

/// Where a vertex comes from.
#[derive(Clone, Copy)]
enum Origin {
    /// An edge on this line was the first to name it.
    Mentioned(u32),
    Declared(u32),
}

/// A vertex's x, y, z, longitude and latitude, with NaN for those that the file does not give.
type Position = [f64; 5];

/// The attributes that give each entry of a position.
const AXES: [&[&str]; 5] =
    [&["x"], &["y"], &["z"], &["longitude", "lon", "lng", "long"], &["latitude", "lat"]];

#[derive(Default)]
pub(in crate::io::read) struct Vertices {
    /// Whether the file says that x and y are longitude and latitude.
    pub(in crate::io::read) geographic: bool,
    ids: Vec<String>,
    by_id: HashMap<Box<str>, u32>,
    /// A quicker way to the vertices whose ids are small numbers, as most are.
    by_number: Vec<Option<u32>>,
    origins: Vec<Origin>,
    labels: Vec<Option<String>>,
    positions: Vec<Position>,
}

impl Vertices {
    pub(in crate::io::read) fn count(&self) -> usize {
        self.ids.len()
    }

    pub(in crate::io::read) fn ids(&self) -> &[String] {
        &self.ids
    }

    /// Makes these numbers the ids of all vertices.
    pub(in crate::io::read) fn number(&mut self, ids: Range<usize>) {
        self.ids = ids.map(|id| id.to_string()).collect();
    }

    /// The vertex with this id, which is added if it is new.
    pub(in crate::io::read) fn mention(&mut self, id: &str, line: usize) -> usize {
        // The bound keeps the shortcut in proportion to the vertices, however large an id is.
        let is_plain = !id.starts_with(['0', '+']);
        let number = id
            .parse()
            .ok()
            .filter(|&number: &usize| is_plain && number < 8 * self.ids.len() + 1024);
        if let Some(&Some(vertex)) = number.and_then(|number| self.by_number.get(number)) {
            return vertex as usize;
        }
        let vertex = *self.by_id.entry(id.into()).or_insert_with(|| {
            self.ids.push(id.into());
            self.origins.push(Origin::Mentioned(line as u32));
            self.ids.len() as u32 - 1
        });
        if let Some(number) = number {
            *grown(&mut self.by_number, number, None) = Some(vertex);
        }
        vertex as usize
    }

    /// The vertex that a file introduces here, as it may only once.
    pub(in crate::io::read) fn declare(&mut self, id: &str, line: usize) -> Parse<usize> {
        if id.is_empty() {
            fail!(line, "a vertex has no id; give it one");
        }
        let vertex = self.mention(id, line);
        if let Origin::Declared(first) = self.origins[vertex] {
            fail!(
                line,
                "the id {} is already used on line {first}; give each vertex its own",
                quote(id)
            );
        }
        self.origins[vertex] = Origin::Declared(line as u32);
        Ok(vertex)
    }

    /// Refuses an edge to a vertex that the file does not declare.
    pub(in crate::io::read) fn check_all_declared(&self) -> Parse<()> {
        for (id, origin) in self.ids.iter().zip(&self.origins) {
            if let Origin::Mentioned(line) = *origin {
                fail!(
                    line as usize,
                    "no vertex has the id {}; correct the edge, or add the vertex",
                    quote(id)
                );
            }
        }
        Ok(())
    }

    /// Takes note of an attribute, if it is a label or a coordinate.
    pub(in crate::io::read) fn describe(&mut self, vertex: usize, name: &str, text: &str) {
        let is = |known: &&str| name.eq_ignore_ascii_case(known);
        let has_label = self.labels.get(vertex).is_some_and(Option::is_some);
        if is(&"label") || (is(&"name") && !has_label) {
            self.set_label(vertex, text);
        } else if let Some(axis) = AXES.iter().position(|names| names.iter().any(is)) {
            self.set_coordinate(vertex, axis, text);
        } else if is(&"pos") {
            let parts = text.trim_matches(['[', ']', '(', ')', '!']).split(',');
            (0..3).zip(parts).for_each(|(axis, part)| self.set_coordinate(vertex, axis, part));
        }
    }

    fn set_coordinate(&mut self, vertex: usize, axis: usize, text: &str) {
        grown(&mut self.positions, vertex, [f64::NAN; 5])[axis] =
            finite(text.trim()).unwrap_or(f64::NAN);
    }

    pub(in crate::io::read) fn set_label(&mut self, vertex: usize, label: &str) {
        if !label.is_empty() {
            *grown(&mut self.labels, vertex, None) = Some(label.into());
        }
    }

    pub(in crate::io::read) fn place(&mut self, vertex: usize, point: [f64; 3]) {
        grown(&mut self.positions, vertex, [f64::NAN; 5])[..3].copy_from_slice(&point);
    }

    /// The metric that the coordinates so far suggest.
    pub(in crate::io::read) fn natural_metric(&self) -> crate::Metric {
        let in_degrees = |&[x, y, _, east, north]: &Position| {
            !(east + north).is_nan() || (self.geographic && !(x + y).is_nan())
        };
        match self.positions.iter().any(in_degrees) {
            true => crate::Metric::GreatCircle,
            false => crate::Metric::Euclidean,
        }
    }

    /// The ids, the labels and the places. Longitude and latitude win over x and y.
    pub(super) fn into_parts(self) -> (Vec<String>, Vec<Option<String>>, Places) {
        let given = |x: f64, y: f64| !x.is_nan() && !y.is_nan();
        let on_globe = self.positions.iter().any(|&[.., east, north]| given(east, north));
        let point = |&[x, y, z, east, north]: &Position| match on_globe {
            true => given(east, north).then_some([east, north, 0.0]),
            false => given(x, y).then_some([x, y, if z.is_nan() { 0.0 } else { z }]),
        };
        let mut points: Vec<_> = self.positions.iter().map(point).collect();
        let count = if points.iter().any(Option::is_some) { self.ids.len() } else { 0 };
        points.resize(count, None);
        let in_range = points.iter().flatten().all(|&[x, y, _]| is_on_globe(x, y));
        let geographic = on_globe || (self.geographic && in_range);
        (self.ids, self.labels, Places { points, geographic })
    }
}

/// The entry of a list that is only as long as it has had to be.
pub(super) fn grown<T: Clone>(list: &mut Vec<T>, index: usize, filler: T) -> &mut T {
    if list.len() <= index {
        list.resize(index + 1, filler);
    }
    &mut list[index]
}
