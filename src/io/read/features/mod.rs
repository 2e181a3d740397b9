//! Points and lines on a map, from GeoJSON or from a table of geometries.
//!
//! Lines are edges, and are joined where they share a point, be it at their ends or in between. A
//! map without lines is a set of points.

mod feature;
mod spots;
mod wkt;

use std::collections::{BTreeMap, HashMap, HashSet};

pub(super) use feature::{Feature, Geometry, Position};
use spots::Spots;
pub(super) use wkt::{parse_wkt, without_crs};

use super::draft::{Draft, Frame, Shape};
use super::fault::{Fault, Parse, counted, fail, quote};
use super::headings::{ENDS, ID_NAMES, LABEL_NAMES, is_called, is_one_of};
use super::number::Notation;
use crate::Metric;
use crate::graph::is_on_globe;
use crate::message::option_as;

/// `ends` are the properties that name each line's two vertices, in place of its geometry.
pub(super) fn read(
    features: &[Feature],
    ends: Option<[&str; 2]>,
    notation: Notation,
    draft: &mut Draft,
) -> Parse<()> {
    let positions = || {
        features
            .iter()
            .flat_map(|feature| feature.points().iter().chain(feature.lines().iter().flatten()))
    };
    if positions().next().is_none() {
        return Err(Fault::new(
            "the file has no points or lines; of areas, export the centroids or the outlines",
        ));
    }
    let others = features.iter().filter(|feature| matches!(feature.geometry, Geometry::Other));
    note_skipped(others.count(), ["feature", "features"], "without a point or a line", draft);
    if positions().any(|&[.., height]| height != 0.0) {
        draft.notes.push("the heights are unused".into());
    }
    let is_geographic =
        draft.vertices.frame == Frame::Degrees && positions().all(|&[x, y, _]| is_on_globe(x, y));
    let natural = if is_geographic { Metric::GreatCircle } else { Metric::Euclidean };
    let metric = draft.options.distance.map_or(natural, |distance| distance.metric());
    let mut map = Map { draft, notation, metric };
    match ends {
        Some(ends) => map.join_by_properties(features, ends),
        None if features.iter().any(|feature| !feature.lines().is_empty()) => {
            let largest = positions().map(|[x, y, _]| x.abs().max(y.abs())).fold(0.0, f64::max);
            map.join_by_geometry(features, Spots::new(largest, is_geographic))
        }
        None => {
            map.draft.shape = Shape::Points(natural);
            map.read_points(features);
            Ok(())
        }
    }
}

struct Map<'a, 'b> {
    draft: &'a mut Draft<'b>,
    notation: Notation,
    metric: Metric,
}

impl Map<'_, '_> {
    fn read_points(&mut self, features: &[Feature]) {
        let mut described = Vec::new();
        for feature in features {
            for point in feature.points() {
                described.push((self.add_vertex(point, feature.line), feature));
            }
        }
        self.describe_all(&described);
    }

    fn join_by_geometry(&mut self, features: &[Feature], mut spots: Spots) -> Parse<()> {
        let mut visits: HashMap<usize, usize> = HashMap::new();
        for feature in features {
            let lines = feature.lines().iter();
            // A point that a line repeats on the spot is no junction.
            let stops = lines.flat_map(|line| line.chunk_by(|a, b| a[..2] == b[..2]));
            for point in stops.map(|stop| &stop[0]).chain(feature.points()) {
                *visits.entry(spots.of(point)).or_default() += 1;
            }
        }
        let mut vertices = HashMap::new();
        for feature in features {
            let mut pieces = Vec::new();
            for line in feature.lines() {
                let mut start = 0;
                for end in 1..line.len() {
                    if end + 1 == line.len() || visits[&spots.of(&line[end])] > 1 {
                        pieces
                            .push((&line[start..=end], self.length(&line[start..=end], feature)?));
                        start = end;
                    }
                }
            }
            let total: f64 = pieces.iter().map(|(_, length)| length).sum();
            for &(piece, length) in &pieces {
                let [u, v] = [&piece[0], &piece[piece.len() - 1]].map(|end| {
                    *vertices
                        .entry(spots.of(end))
                        .or_insert_with(|| self.add_vertex(end, feature.line))
                });
                let share = if total > 0.0 { length / total } else { 1.0 / pieces.len() as f64 };
                self.add_edge([u, v], length, share, feature, &[]);
                self.draft.set_course(piece);
            }
        }
        let (mut described, mut apart) = (BTreeMap::new(), 0);
        for feature in features {
            for point in feature.points() {
                match vertices.get(&spots.of(point)) {
                    Some(vertex) if !described.contains_key(vertex) => {
                        described.insert(*vertex, feature);
                    }
                    _ => apart += 1,
                }
            }
        }
        note_skipped(apart, ["point", "points"], "off the lines or on another point", self.draft);
        self.describe_all(&Vec::from_iter(described));
        self.note_named_ends(features);
        Ok(())
    }

    fn join_by_properties(&mut self, features: &[Feature], ends: [&str; 2]) -> Parse<()> {
        for feature in features {
            let mut points = feature.lines().iter().flatten();
            let Some(first) = points.next() else { continue };
            let mut vertices = [0; 2];
            for (side, point) in [first, points.last().unwrap_or(first)].into_iter().enumerate() {
                let Some(id) = feature.property(ends[side]) else {
                    fail!(feature.line, "the line has no {}; add it", quote(ends[side]));
                };
                vertices[side] = self.draft.vertices.mention(id, feature.line);
                self.draft.vertices.place(vertices[side], [point[0], point[1], 0.0]);
            }
            let lengths = feature.lines().iter().map(|line| self.length(line, feature));
            let length = lengths.sum::<Parse<f64>>()?;
            self.add_edge(vertices, length, 1.0, feature, &ends);
            self.draft.set_course(feature.lines().iter().flatten());
        }
        let mut apart = 0;
        for feature in features.iter().filter(|feature| !feature.points().is_empty()) {
            let id = ID_NAMES.iter().chain(&LABEL_NAMES).find_map(|name| feature.property(name));
            match id.and_then(|id| self.draft.vertices.find(id)) {
                Some(vertex) => self.describe(vertex, feature),
                None => apart += 1,
            }
        }
        note_skipped(apart, ["point", "points"], "that no line names", self.draft);
        self.draft.check_listed_ids()
    }

    /// The length along a line, not yet rounded.
    fn length(&self, line: &[Position], feature: &Feature) -> Parse<f64> {
        let metric = if self.metric.is_geographic() { self.metric } else { Metric::Euclidean };
        let prepared = line.iter().map(|&[x, y, _]| metric.prepare([x, y, 0.0]));
        match prepared.collect::<Result<Vec<_>, _>>() {
            Ok(points) => {
                Ok(points.windows(2).map(|step| metric.between(&step[0], &step[1])).sum())
            }
            Err(rule) => fail!(feature.line, "{rule}; correct the line"),
        }
    }

    fn add_vertex(&mut self, &[x, y, _]: &Position, line: usize) -> usize {
        let vertices = &mut self.draft.vertices;
        let vertex = vertices.mention(&(vertices.count() + 1).to_string(), line);
        vertices.place(vertex, [x, y, 0.0]);
        vertex
    }

    /// An edge that is a `share` of its feature's length gets that share of the feature's weight.
    fn add_edge(
        &mut self,
        [u, v]: [usize; 2],
        length: f64,
        share: f64,
        feature: &Feature,
        ends: &[&str],
    ) {
        self.draft.add_edge(u, v, feature.line);
        self.draft.line_lengths.push(match self.metric {
            Metric::Rounded => length.round(),
            Metric::Floor => length.floor(),
            _ => length,
        });
        for (name, text) in &feature.properties {
            if !ends.iter().any(|end| is_called(name, end)) {
                let parse = |text: &str| Some(self.notation.parse(text)? * share);
                self.draft.describe_edge_with(name, text, parse);
            }
        }
    }

    fn describe(&mut self, vertex: usize, feature: &Feature) {
        for (name, text) in &feature.properties {
            self.draft.vertices.attach(vertex, name, text, |text| self.notation.parse(text));
        }
        let label = LABEL_NAMES.iter().find_map(|name| feature.property(name));
        self.draft.vertices.set_label(vertex, label.unwrap_or_default());
    }

    /// Gives vertices the properties of the points that lie on them.
    fn describe_all(&mut self, points: &[(usize, &Feature)]) {
        if self.draft.options.id.is_none() {
            self.choose_ids(&points.iter().map(|&(_, point)| point).collect::<Vec<_>>());
        }
        points.iter().for_each(|&(vertex, point)| self.describe(vertex, point));
    }

    /// Takes the ids from a property in which all vertices differ, given the points that lie on them.
    fn choose_ids(&mut self, points: &[&Feature]) {
        let count = self.draft.vertices.count();
        let is_key = |name: &&str| {
            let values = points.iter().filter_map(|point| point.property(name));
            values.collect::<HashSet<_>>().len() == count
        };
        let names = points.first().map_or(&[][..], |point| &point.properties);
        let spelt = |known: &str| {
            names.iter().map(|(name, _)| &**name).find(|name| is_one_of(name, &[known]))
        };
        match ID_NAMES.into_iter().chain(LABEL_NAMES).filter_map(spelt).find(is_key) {
            Some(name) => {
                self.draft.vertices.key_by(name);
                self.draft.notes.push(format!("ids from {}", quote(name)));
            }
            None => {
                self.draft.is_numbered = true;
                self.draft.notes.push("the vertices are numbered from 1".into());
            }
        }
    }

    /// Points out properties by which the lines could be joined instead.
    fn note_named_ends(&mut self, features: &[Feature]) {
        let lines = || features.iter().filter(|feature| !feature.lines().is_empty());
        let are_everywhere = |ends: &&[&str; 2]| {
            lines().all(|line| ends.iter().all(|end| line.property(end).is_some()))
        };
        if let Some(ends) = ENDS.iter().find(are_everywhere) {
            let columns = option_as("columns", ends.join(","));
            let note =
                format!("lines are joined where they share a point ({columns} joins them by name)");
            self.draft.notes.push(note);
        }
    }
}

fn note_skipped(count: usize, [one, many]: [&str; 2], which: &str, draft: &mut Draft) {
    if count > 0 {
        draft.notes.push(format!("skipped {} {which}", counted(count, one, many)));
    }
}
