//! What a format's reader fills in: the vertices, the edges and their attributes.

use std::path::Path;

use super::attributes::{Attributes, Link, Standing};
use super::costs::Costs;
use super::edge_data::EdgeData;
use super::positions::Frame;
use super::vertices::Vertices;
use crate::Metric;
use crate::graph::Point;
use crate::io::read::edge_attributes::Value;
use crate::io::read::fault::Parse;
use crate::io::read::number::plain_number;
use crate::io::read::options::ReadOptions;

/// The number of an edge, and the points of its line with both of its ends.
pub(super) type Course = (usize, Vec<Point>);

/// Which pairs of vertices are joined.
pub(in crate::io::read) enum Shape {
    /// Those that [`Draft::add_edge`] was given.
    Edges,
    /// All, at the distance between their coordinates.
    Points(Metric),
    /// All, at the distances in a symmetric matrix.
    Matrix(Vec<f64>),
    /// Clients to sites. The draft's own vertices are not used.
    Costs(Costs),
}

pub(in crate::io::read) struct Draft<'a> {
    pub(in crate::io::read) options: &'a ReadOptions,
    /// Where the file lies, for a format that keeps part of a network in a second file.
    pub(in crate::io::read) path: Option<&'a Path>,
    pub(in crate::io::read) vertices: Vertices,
    pub(in crate::io::read) shape: Shape,
    /// Whether the edges are arcs.
    pub(in crate::io::read) directed: bool,
    /// Whether some edges are known to be no arcs, even if others are.
    pub(in crate::io::read) has_undirected_edges: bool,
    /// Whether a repeated edge corrects the earlier one.
    pub(in crate::io::read) last_length_counts: bool,
    pub(in crate::io::read) facilities: Option<usize>,
    pub(in crate::io::read) notes: Vec<String>,
    /// The length of each edge along its line on a map, by the metric that applies.
    pub(in crate::io::read) line_lengths: Vec<f64>,
    /// Whether the ids are the numbers that the reader has given to the ends of lines.
    pub(in crate::io::read) is_numbered: bool,
    pub(super) courses: Vec<Course>,
    /// The coordinate reference system, as the file states it.
    pub(super) crs: String,
    pub(super) links: Vec<Link>,
    pub(super) attributes: Attributes<'a>,
    pub(super) edge_data: EdgeData<'a>,
}

impl<'a> Draft<'a> {
    pub(in crate::io::read) fn new(options: &'a ReadOptions, path: Option<&'a Path>) -> Self {
        Self {
            options,
            path,
            vertices: Vertices::new(options),
            shape: Shape::Edges,
            directed: false,
            has_undirected_edges: false,
            last_length_counts: false,
            facilities: None,
            notes: Vec::new(),
            line_lengths: Vec::new(),
            is_numbered: false,
            courses: Vec::new(),
            crs: String::new(),
            links: Vec::new(),
            attributes: Attributes::new(options.weight.as_deref()),
            edge_data: EdgeData::new(options),
        }
    }

    pub(in crate::io::read) fn add_edge(&mut self, u: usize, v: usize, line: usize) {
        self.links.push(Link { u: u as u32, v: v as u32, line: line as u32 });
    }

    /// Adds an edge between the vertices with these ids.
    pub(in crate::io::read) fn add_named_edge(&mut self, source: &str, target: &str, line: usize) {
        let (u, v) = (self.vertices.mention(source, line), self.vertices.mention(target, line));
        self.add_edge(u, v, line);
    }

    /// The ends of the edges so far.
    pub(in crate::io::read) fn ends(&self) -> impl Iterator<Item = [usize; 2]> {
        self.links.iter().map(|link| [link.u as usize, link.v as usize])
    }

    pub(in crate::io::read) fn edge_count(&self) -> usize {
        self.links.len()
    }

    /// Takes note of an attribute of the whole graph, if it says that x and y are degrees.
    pub(in crate::io::read) fn describe_graph(&mut self, name: &str, text: &str) {
        if name.eq_ignore_ascii_case("crs") {
            self.vertices.frame = Frame::of_crs(text);
            text.clone_into(&mut self.crs);
        }
    }

    /// What this name says for an attribute as the weight.
    pub(in crate::io::read) fn standing(&self, name: &str) -> Option<Standing> {
        self.attributes.standing(name)
    }

    /// Whether a budget counts the attribute of this name.
    pub(in crate::io::read) fn is_budgeted(&self, name: &str) -> bool {
        self.edge_data.wants(name)
    }

    /// For a format whose attributes only sound like weights: none is one unless it is asked for.
    pub(in crate::io::read) fn ignore_suggested_weights(&mut self) {
        self.attributes.takes_suggestions = false;
    }

    /// Lets a step about the file's own weights fail only if they are needed and not overridden.
    pub(in crate::io::read) fn if_weights_matter<T>(&self, step: Parse<T>) -> Parse<Option<T>> {
        let matter = self.options.needs_weights && self.options.distance.is_none();
        if matter { step.map(Some) } else { Ok(step.ok()) }
    }

    /// Gives the latest edge an attribute, which may turn out to be its weight.
    pub(in crate::io::read) fn describe_edge(&mut self, name: &str, text: &str) {
        self.describe_edge_with(name, text, plain_number);
    }

    /// Like [`Draft::describe_edge`], for any edge so far.
    pub(in crate::io::read) fn describe_edge_at(&mut self, edge: usize, name: &str, text: &str) {
        self.record(edge, name, (text, Value::Text(text)), plain_number);
    }

    /// Like [`Draft::describe_edge`], for numbers in a notation of the caller's.
    pub(in crate::io::read) fn describe_edge_with(
        &mut self,
        name: &str,
        text: &str,
        parse: impl Fn(&str) -> Option<f64>,
    ) {
        self.note_course(text);
        if let Some(edge) = self.links.len().checked_sub(1) {
            self.record(edge, name, (text, Value::Text(text)), parse);
        }
    }

    /// Like [`Draft::describe_edge`], for a value that was held as a number. `text` serves only to
    /// tell numbers from words, and to quote a value that is refused.
    pub(in crate::io::read) fn describe_edge_by(&mut self, name: &str, text: &str, number: f64) {
        let value = if number.is_finite() { Value::Number(number) } else { Value::Text(text) };
        if let Some(edge) = self.links.len().checked_sub(1) {
            self.record(edge, name, (text, value), |_| Some(number));
        }
    }

    fn record(
        &mut self,
        edge: usize,
        name: &str,
        given: (&str, Value<'_>),
        parse: impl Fn(&str) -> Option<f64>,
    ) {
        if self.links[edge].u != self.links[edge].v {
            let number = self.attributes.record(edge, name, given.0, &parse);
            self.edge_data.record((number, name), edge, given, parse);
        } else {
            self.attributes.record_for_loop(edge, name, || parse(given.0));
        }
    }
}
