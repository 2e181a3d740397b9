//! The courses of edges on a map.

use std::collections::HashMap;

use super::direction::Direction;
use super::network::{Edge, Line, Map, Network, Point};

impl Line {
    pub(crate) fn reverse(&mut self) {
        std::mem::swap(&mut self.edge.u, &mut self.edge.v);
        self.bends.reverse();
    }
}

impl Map {
    /// Keeps the lines of these arcs alone, and turns them as [`Network::directed`] does the arcs.
    pub(crate) fn keep_arcs(&mut self, arcs: &[Edge], direction: Direction) {
        if self.lines.is_empty() {
            return;
        }
        let key = |edge: Edge| (edge.u, edge.v, edge.weight.to_bits());
        let mut bends: HashMap<_, _> =
            self.lines.drain(..).map(|line| (key(line.edge), line.bends)).collect();
        let line =
            |&edge: &Edge| Line { edge, bends: bends.remove(&key(edge)).unwrap_or_default() };
        self.lines = arcs.iter().map(line).collect();
        self.direct(direction);
    }

    /// Turns the lines so that they lead towards the facilities.
    pub(crate) fn direct(&mut self, direction: Direction) {
        if direction == Direction::FromFacility {
            self.lines.iter_mut().for_each(Line::reverse);
        }
    }

    /// Gives the ends of the lines new numbers, and drops the lines that get none.
    pub(crate) fn renumber(&mut self, new: impl Fn(usize) -> Option<usize>) {
        self.lines.retain_mut(|Line { edge, .. }| {
            new(edge.u).zip(new(edge.v)).map(|ends| (edge.u, edge.v) = ends).is_some()
        });
    }
}

/// Finds the course of an edge by its ends. Of parallel edges it is the lightest's.
pub(crate) struct Courses<'n> {
    is_one_way: bool,
    lines: HashMap<(usize, usize), &'n Line>,
}

impl<'n> Courses<'n> {
    pub(crate) fn new(network: &'n Network) -> Self {
        let mut courses = Self { is_one_way: network.is_one_way(), lines: HashMap::new() };
        for line in &network.map().lines {
            let lightest = courses.lines.entry(courses.key(line.edge.u, line.edge.v));
            let lightest = lightest.or_insert(line);
            if line.edge.weight < lightest.edge.weight {
                *lightest = line;
            }
        }
        courses
    }

    /// The points between the ends of an edge, from `u` to `v`.
    pub(crate) fn bends(&self, u: usize, v: usize) -> Vec<Point> {
        match self.lines.get(&self.key(u, v)) {
            Some(line) if line.edge.u == u => line.bends.clone(),
            Some(line) => line.bends.iter().rev().copied().collect(),
            None => Vec::new(),
        }
    }

    fn key(&self, u: usize, v: usize) -> (usize, usize) {
        if self.is_one_way { (u, v) } else { (u.min(v), u.max(v)) }
    }
}

/// The point at a `share` of the way along a polyline, whose segments have this `length`.
pub(crate) fn point_along(
    course: &[Point],
    share: f64,
    length: impl Fn(Point, Point) -> f64,
) -> Point {
    let segments = || course.windows(2).map(|ends| (ends[0], ends[1], length(ends[0], ends[1])));
    let mut left = share * segments().map(|(.., length)| length).sum::<f64>();
    for (from, to, length) in segments() {
        if left < length {
            return [0, 1].map(|axis| from[axis] + left / length * (to[axis] - from[axis]));
        }
        left -= length;
    }
    course[course.len() - 1]
}
