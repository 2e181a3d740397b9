//! The courses of the edges, where the input has them.

use super::attributes::Link;
use super::contents::{Course, Draft};
use super::places::Places;
use crate::Edge;
use crate::graph::{Line, Point, Surface, is_on_globe};
use crate::io::read::features::{Geometry, Position, parse_wkt, without_crs};
use crate::io::read::words::starts_with_any_case;

/// A line belongs to an edge if its ends miss the edge's by no more than this part of its length.
const MOST_GAP: f64 = 0.2;

impl Draft<'_> {
    /// Gives the latest edge its course.
    pub(in crate::io::read) fn set_course<'p>(
        &mut self,
        all: impl IntoIterator<Item = &'p Position>,
    ) {
        let points: Vec<Point> = all.into_iter().map(|&[x, y, _]| [x, y]).collect();
        let Some(edge) = self.links.len().checked_sub(1) else { return };
        self.courses.pop_if(|&mut (last, _)| last == edge);
        if points.len() > 1 {
            self.courses.push((edge, points));
        }
    }

    /// Takes an attribute of the latest edge as its course if it is a line in well-known text, as
    /// OSMnx's `geometry` is.
    pub(super) fn note_course(&mut self, text: &str) {
        let (crs, text) = without_crs(text);
        if ["LINESTRING", "MULTILINESTRING"].iter().any(|kind| starts_with_any_case(text, kind))
            && let Some(Geometry::Lines(parts)) = parse_wkt(text)
        {
            crs.into_iter().for_each(|crs| self.describe_graph("crs", crs));
            self.set_course(parts.iter().flatten());
        }
    }
}

/// Puts the vertices at the ends of their lines if the input has no other coordinates. A line may
/// be drawn against its edge, so a vertex takes the end that most of its lines have.
pub(super) fn place_ends(
    places: &mut Places,
    (links, courses): (&[Link], &[Course]),
    count: usize,
    is_in_degrees: bool,
) {
    if !places.points.is_empty() || courses.is_empty() {
        return;
    }
    let mut candidates = vec![Vec::new(); count];
    for (edge, points) in courses {
        let (first, last) = (points[0], points[points.len() - 1]);
        candidates[links[*edge].u as usize].extend([first, last]);
        candidates[links[*edge].v as usize].extend([last, first]);
    }
    let commonest = |all: &Vec<Point>| {
        let count = |point: &&Point| all.iter().filter(|other| other == point).count();
        all.iter().take(2).rev().max_by_key(count).map(|&[x, y]| [x, y, 0.0])
    };
    places.points = candidates.iter().map(commonest).collect();
    // A dead end has one line, and is at that end of it where its neighbour is not.
    for (edge, points) in courses {
        let (u, v) = (links[*edge].u as usize, links[*edge].v as usize);
        if u != v && places.points[u] == places.points[v] {
            let dead_end = if candidates[u].len() <= candidates[v].len() { u } else { v };
            let ends = [points[0], points[points.len() - 1]].map(|[x, y]| Some([x, y, 0.0]));
            places.points[dead_end] = ends[usize::from(ends[0] == places.points[dead_end])];
        }
    }
    let is_on_globe = places.points.iter().flatten().all(|&[x, y, _]| is_on_globe(x, y));
    places.geographic = is_in_degrees && is_on_globe;
}

/// A line for every edge, or none if all are straight. Also the number of courses that do not run
/// between their edge's ends, and so are left out.
pub(super) fn lines(edges: &[Edge], courses: Vec<Course>, places: &Places) -> (Vec<Line>, usize) {
    if courses.iter().all(|(_, points)| points.len() == 2) {
        return (Vec::new(), 0);
    }
    let mut lines: Vec<_> = edges.iter().map(|&edge| Line { edge, bends: Vec::new() }).collect();
    let mut misfits = 0;
    for (edge, mut points) in courses {
        let end = |vertex: usize| places.points.get(vertex)?.map(|[x, y, _]| [x, y]);
        let Some((from, to)) = end(edges[edge].u).zip(end(edges[edge].v)) else { continue };
        let distance = |a, b| Surface::Plane.distance(a, b);
        let (first, last) = (points[0], points[points.len() - 1]);
        let along = distance(from, first) + distance(to, last);
        let against = distance(from, last) + distance(to, first);
        let length: f64 = points.windows(2).map(|ends| distance(ends[0], ends[1])).sum();
        let is_sound = |&[x, y]: &Point| !places.geographic || is_on_globe(x, y);
        if along.min(against) > MOST_GAP * length || !points.iter().all(is_sound) {
            misfits += 1;
            continue;
        }
        if against < along {
            points.reverse();
        }
        lines[edge].bends = points[1..points.len() - 1].to_vec();
    }
    // A loop is a street only if it has a weight and a course.
    lines.retain(|Line { edge, bends }| {
        edge.u != edge.v || (edge.weight >= 0.0 && !bends.is_empty())
    });
    (lines, misfits)
}
