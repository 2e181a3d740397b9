//! A network as its file states it, before the rules that all formats share are applied.

mod attributes;
mod finish;
mod merge;
mod numbering;
mod places;
mod shared;
mod vertices;

use std::path::Path;

use attributes::Attributes;
pub(super) use attributes::WEIGHT_NAMES;
pub(super) use numbering::Numbering;
pub(super) use shared::SharedAttributes;
use vertices::Vertices;

use super::ReadOptions;
use super::fault::{Parse, counted};
use crate::Metric;
use crate::graph::pairs;

/// Which pairs of vertices are joined.
pub(super) enum Shape {
    /// Those that [`Draft::add_edge`] was given.
    Edges,
    /// All, at the distance between their coordinates.
    Points(Metric),
    /// All, at the distances in a symmetric matrix.
    Matrix(Vec<f64>),
}

/// An edge as the file gives it. The limit on a file's size keeps each field within 32 bits.
#[derive(Clone, Copy)]
struct Link {
    u: u32,
    v: u32,
    line: u32,
}

pub(super) struct Draft<'a> {
    pub(super) options: &'a ReadOptions,
    /// Where the file lies, for a format that keeps part of a network in a second file.
    pub(super) path: Option<&'a Path>,
    pub(super) vertices: Vertices,
    pub(super) shape: Shape,
    /// Whether the edges are arcs.
    pub(super) directed: bool,
    /// Whether a repeated edge corrects the earlier one.
    pub(super) last_length_counts: bool,
    pub(super) facilities: Option<usize>,
    pub(super) notes: Vec<String>,
    links: Vec<Link>,
    attributes: Attributes<'a>,
}

impl<'a> Draft<'a> {
    pub(super) fn new(options: &'a ReadOptions, path: Option<&'a Path>) -> Self {
        Self {
            options,
            path,
            vertices: Vertices::default(),
            shape: Shape::Edges,
            directed: false,
            last_length_counts: false,
            facilities: None,
            notes: Vec::new(),
            links: Vec::new(),
            attributes: Attributes::new(options.weight.as_deref()),
        }
    }

    pub(super) fn add_edge(&mut self, u: usize, v: usize, line: usize) {
        self.links.push(Link { u: u as u32, v: v as u32, line: line as u32 });
    }

    /// Adds an edge between the vertices with these ids.
    pub(super) fn add_named_edge(&mut self, source: &str, target: &str, line: usize) {
        let (u, v) = (self.vertices.mention(source, line), self.vertices.mention(target, line));
        self.add_edge(u, v, line);
    }

    pub(super) fn edge_count(&self) -> usize {
        self.links.len()
    }

    /// Takes note of an attribute of the whole graph, if it says that x and y are degrees.
    pub(super) fn describe_graph(&mut self, name: &str, text: &str) {
        if name.eq_ignore_ascii_case("crs") {
            let text = text.to_ascii_lowercase();
            self.vertices.geographic =
                ["epsg:4326", "crs84", "proj=longlat"].iter().any(|mark| text.contains(mark));
        }
    }

    /// Whether an attribute of this name could be chosen as the weight.
    pub(super) fn could_be_weight(&self, name: &str) -> bool {
        self.attributes.could_be_weight(name)
    }

    /// Lets a step about the file's own weights fail only if they are needed and not overridden.
    pub(super) fn if_weights_matter<T>(&self, step: Parse<T>) -> Parse<Option<T>> {
        let matter = self.options.needs_weights && self.options.distance.is_none();
        if matter { step.map(Some) } else { Ok(step.ok()) }
    }

    /// Gives the latest edge an attribute, which may turn out to be its weight.
    pub(super) fn describe_edge(&mut self, name: &str, text: &str) {
        self.describe_edge_with(name, text, |text| text.trim().parse().ok());
    }

    /// Like [`Draft::describe_edge`], for numbers in a notation of the caller's.
    pub(super) fn describe_edge_with(
        &mut self,
        name: &str,
        text: &str,
        parse: impl FnOnce(&str) -> Option<f64>,
    ) {
        if self.links.last().is_some_and(|link| link.u != link.v) {
            self.attributes.record(self.links.len() - 1, name, text, parse);
        }
    }

    /// Makes this the complete network on a square matrix with an entry, not NaN, on at least one
    /// side of the diagonal for every pair. Where the two sides differ the shorter counts.
    pub(super) fn set_matrix(&mut self, mut matrix: Vec<f64>) {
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
        self.shape = Shape::Matrix(matrix);
    }
}
