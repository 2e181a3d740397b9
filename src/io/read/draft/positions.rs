//! The coordinates of a draft's vertices, and what the file says of their reference system.

use super::places::Places;
use super::tally::grown;
use crate::graph::is_on_globe;
use crate::io::read::headings::{LATITUDE_NAMES, LONGITUDE_NAMES};
use crate::io::read::words::{finite, is_whole};

/// A vertex's x, y, z, longitude and latitude, with NaN for those that the file does not give.
type Position = [f64; 5];

/// The attributes that give each entry of a position.
const AXES: [&[&str]; 5] = [&["x"], &["y"], &["z"], &LONGITUDE_NAMES, &LATITUDE_NAMES];

/// What x and y are.
#[derive(Clone, Copy, Default, PartialEq)]
pub(in crate::io::read) enum Frame {
    /// The file does not say.
    #[default]
    Unknown,
    /// Longitude and latitude.
    Degrees,
    Plane,
    /// The places of the vertices in a picture.
    Drawing,
}

impl Frame {
    /// The frame of a coordinate reference system, given as a code, a URN, WKT or a PROJ string.
    pub(in crate::io::read) fn of_crs(crs: &str) -> Self {
        /// The EPSG codes of WGS 84 in two and in three dimensions, of ETRS89 and of NAD83.
        const IN_DEGREES: [&str; 4] = ["4326", "4979", "4258", "4269"];
        let crs = crs.trim().to_ascii_lowercase();
        let words = crs.split(|character: char| !character.is_ascii_alphanumeric());
        let words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
        match words[..] {
            [] | ["none" | "nan" | "na"] => Self::Unknown,
            // The text of a projection also names the geographic system that it starts from.
            _ if words.iter().any(|word| matches!(*word, "projcs" | "projcrs")) => Self::Plane,
            ["geogcs" | "geogcrs", ..] | ["wgs84"] | ["wgs", "84"] => Self::Degrees,
            _ if words
                .iter()
                .any(|word| IN_DEGREES.contains(word) || matches!(*word, "crs84" | "longlat")) =>
            {
                Self::Degrees
            }
            _ => Self::Plane,
        }
    }
}

/// A short name for a planar reference system. In well-known text the last code is the system's own.
pub(in crate::io::read) fn crs_name(crs: &str) -> String {
    let crs = crs.to_ascii_lowercase();
    let tail = crs.rsplit_once("epsg").map(|(_, tail)| tail);
    let tail = tail.or(is_whole(crs.trim()).then_some(&crs)).unwrap_or_default();
    // A URN may have the version of the register before the code.
    let mut numbers = tail.split(|character: char| !character.is_ascii_digit());
    let is_own = !tail.contains('[');
    match numbers.find(|number| number.len() >= 4).filter(|_| is_own) {
        Some(code) => format!("EPSG:{code}"),
        None => "a projected system".into(),
    }
}

#[derive(Default)]
pub(super) struct Positions {
    positions: Vec<Position>,
    /// The first attribute that gave each entry, and its text.
    sources: [Option<(String, String)>; 5],
}

impl Positions {
    /// Takes note of an attribute if it gives coordinates, and says whether it does.
    pub(super) fn describe(&mut self, vertex: usize, name: &str, text: &str) -> bool {
        if let Some(axis) = axis_of(name) {
            self.set(vertex, axis, name, text);
        } else if name.eq_ignore_ascii_case("pos") {
            let list = text.trim_matches(['[', ']', '(', ')', '!']);
            let parts = list.split([',', ' ']).filter(|part| !part.is_empty());
            (0..3).zip(parts).for_each(|(axis, part)| self.set(vertex, axis, name, part));
        } else {
            return false;
        }
        true
    }

    fn set(&mut self, vertex: usize, axis: usize, name: &str, text: &str) {
        self.set_number(vertex, axis, [name, text], finite(text.trim()));
    }

    /// Gives a vertex the coordinate that an attribute's name and text stand for.
    pub(super) fn set_number(
        &mut self,
        vertex: usize,
        axis: usize,
        [name, text]: [&str; 2],
        number: Option<f64>,
    ) {
        self.sources[axis].get_or_insert_with(|| (name.into(), text.into()));
        grown(&mut self.positions, vertex, [f64::NAN; 5])[axis] = number.unwrap_or(f64::NAN);
    }

    pub(super) fn place(&mut self, vertex: usize, point: [f64; 3]) {
        grown(&mut self.positions, vertex, [f64::NAN; 5])[..3].copy_from_slice(&point);
    }

    /// Whether any vertex has both a longitude and a latitude. Those win over x and y.
    pub(super) fn are_on_globe(&self) -> bool {
        self.positions.iter().any(|&[.., east, north]| are_given(east, north))
    }

    /// The attributes that give no part of the places, each with one of its values.
    pub(super) fn unused(&self) -> impl Iterator<Item = &(String, String)> {
        let used = match self.positions.iter().any(|&[x, y, ..]| are_given(x, y)) {
            _ if self.are_on_globe() => 3..5,
            true => 0..3,
            false => 0..0,
        };
        (0..5).filter(move |axis| !used.contains(axis)).flat_map(|axis| &self.sources[axis])
    }

    /// The places of some number of vertices.
    pub(super) fn places(&self, count: usize, frame: Frame) -> Places {
        let on_globe = self.are_on_globe();
        let point = |&[x, y, z, east, north]: &Position| match on_globe {
            true => are_given(east, north).then_some([east, north, 0.0]),
            false => are_given(x, y).then_some([x, y, if z.is_nan() { 0.0 } else { z }]),
        };
        let mut points: Vec<_> = self.positions.iter().map(point).collect();
        points.resize(if points.iter().any(Option::is_some) { count } else { 0 }, None);
        let in_range = points.iter().flatten().all(|&[x, y, _]| is_on_globe(x, y));
        Places { points, geographic: on_globe || (frame == Frame::Degrees && in_range) }
    }
}

/// The entry of a position that an attribute gives.
pub(super) fn axis_of(name: &str) -> Option<usize> {
    AXES.iter().position(|names| names.iter().any(|known| name.eq_ignore_ascii_case(known)))
}

fn are_given(x: f64, y: f64) -> bool {
    !x.is_nan() && !y.is_nan()
}
