//! One item of a map: a geometry and its properties.

use crate::io::read::headings::is_called;

/// x, y and the height, which is 0 where none is given.
pub(in crate::io::read) type Position = [f64; 3];

pub(in crate::io::read) enum Geometry {
    Points(Vec<Position>),
    Lines(Vec<Vec<Position>>),
    /// An area, a collection, or nothing.
    Other,
}

pub(in crate::io::read) struct Feature {
    pub(in crate::io::read) line: usize,
    pub(in crate::io::read) geometry: Geometry,
    pub(in crate::io::read) properties: Vec<(String, String)>,
}

impl Feature {
    pub(super) fn points(&self) -> &[Position] {
        if let Geometry::Points(points) = &self.geometry { points } else { &[] }
    }

    pub(super) fn lines(&self) -> &[Vec<Position>] {
        if let Geometry::Lines(lines) = &self.geometry { lines } else { &[] }
    }

    pub(super) fn property(&self, name: &str) -> Option<&str> {
        let found = self.properties.iter().find(|(known, _)| is_called(known, name));
        found.map(|(_, text)| text.as_str()).filter(|text| !text.is_empty())
    }
}
