//! The vertices of a draft: ids, labels and coordinates.

use std::collections::HashMap;
use std::ops::Range;

use super::places::Places;
use super::positions::{Frame, Positions, axis_of};
use super::tally::grown;
use super::vertex_data::VertexData;
use crate::Metric;
use crate::io::read::fault::{Parse, fail, quote};
use crate::io::read::headings::{LABEL_NAMES, is_one_of};
use crate::io::read::number::plain_number;
use crate::io::read::options::ReadOptions;
use crate::message::option_as;

/// Where a vertex comes from.
#[derive(Clone, Copy)]
enum Origin {
    /// An edge on this line was the first to name it.
    Mentioned(u32),
    Declared(u32),
}

impl Origin {
    fn line(&self) -> usize {
        let (Self::Mentioned(line) | Self::Declared(line)) = *self;
        line as usize
    }
}

/// The vertices, once the file has been read.
pub(super) struct Finished {
    pub(super) ids: Vec<String>,
    pub(super) labels: Vec<Option<String>>,
    pub(super) places: Places,
    pub(super) demands: Option<HashMap<String, f64>>,
}

pub(in crate::io::read) struct Vertices {
    pub(in crate::io::read) frame: Frame,
    ids: Vec<String>,
    by_id: HashMap<Box<str>, u32>,
    /// A quicker way to the vertices whose ids are small numbers, as most are.
    by_number: Vec<Option<u32>>,
    origins: Vec<Origin>,
    labels: Vec<Option<String>>,
    positions: Positions,
    data: VertexData,
}

impl Vertices {
    pub(super) fn new(options: &ReadOptions) -> Self {
        Self {
            frame: Frame::Unknown,
            ids: Vec::new(),
            by_id: HashMap::new(),
            by_number: Vec::new(),
            origins: Vec::new(),
            labels: Vec::new(),
            positions: Positions::default(),
            data: VertexData::new(options),
        }
    }

    /// The line that declares a vertex or first names it, unless a header only counts it.
    pub(super) fn line(&self, vertex: usize) -> Option<usize> {
        self.origins.get(vertex).map(Origin::line)
    }

    /// The vertex that has been declared or mentioned with this id.
    pub(in crate::io::read) fn find(&self, id: &str) -> Option<usize> {
        self.by_id.get(id).map(|&vertex| vertex as usize)
    }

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

    /// Takes note of an attribute: a label, a coordinate, one that was asked for, or another.
    pub(in crate::io::read) fn describe(&mut self, vertex: usize, name: &str, text: &str) {
        let is_kept = self.data.keep(vertex, name, text, plain_number);
        let has_label = self.labels.get(vertex).is_some_and(Option::is_some);
        if self.data.is_demand(name) {
            return;
        }
        if LABEL_NAMES.iter().any(|known| name.eq_ignore_ascii_case(known)) {
            if !has_label || name.eq_ignore_ascii_case("label") {
                self.set_label(vertex, text);
            }
        } else if !self.positions.describe(vertex, name, text) && !is_kept {
            self.data.pass_over(name, text);
        }
    }

    /// As [`Vertices::describe`], for a number that needs no parsing. It is never a label.
    pub(in crate::io::read) fn describe_number(
        &mut self,
        vertex: usize,
        name: &str,
        text: &str,
        number: f64,
    ) {
        match axis_of(name).filter(|_| !self.data.is_demand(name)) {
            Some(axis) => {
                let finite = number.is_finite().then_some(number);
                self.positions.set_number(vertex, axis, [name, text], finite);
            }
            None => self.attach(vertex, name, text, |_| Some(number)),
        }
    }

    /// Takes note of an attribute that is neither label nor coordinate, whatever its name, with
    /// numbers in a notation of the caller's.
    pub(in crate::io::read) fn attach(
        &mut self,
        vertex: usize,
        name: &str,
        text: &str,
        parse: impl FnOnce(&str) -> Option<f64>,
    ) {
        if !self.data.keep(vertex, name, text, parse) {
            self.data.pass_over(name, text);
        }
    }

    /// Whether an attribute of this name is the demand that was asked for.
    pub(in crate::io::read) fn is_demand(&self, name: &str) -> bool {
        self.data.is_demand(name)
    }

    /// Whether an attribute of this name could bear on a result.
    pub(super) fn reads(&self, name: &str) -> bool {
        self.data.is_demand(name) || is_one_of(name, &["x", "y", "z", "pos"])
    }

    /// Makes an attribute give the ids, as if it had been asked for.
    pub(in crate::io::read) fn key_by(&mut self, name: &str) {
        self.data.id_name = Some(name.into());
    }

    pub(in crate::io::read) fn set_label(&mut self, vertex: usize, label: &str) {
        if !label.is_empty() {
            *grown(&mut self.labels, vertex, None) = Some(label.into());
        }
    }

    pub(in crate::io::read) fn place(&mut self, vertex: usize, point: [f64; 3]) {
        self.positions.place(vertex, point);
    }

    /// The metric that the coordinates so far suggest.
    pub(in crate::io::read) fn natural_metric(&self) -> Metric {
        match self.frame == Frame::Degrees || self.positions.are_on_globe() {
            true => Metric::GreatCircle,
            false => Metric::Euclidean,
        }
    }

    pub(super) fn finish(mut self, notes: &mut Vec<String>) -> Parse<Finished> {
        if self.data.id_name.is_none() {
            notes.extend(self.misleading_label());
        }
        let line = |vertex: usize| self.origins.get(vertex).map(Origin::line);
        let ids = self.data.take_ids(&self.ids, &self.labels, line)?.unwrap_or(self.ids);
        let demands = self.data.demands(&ids, line, notes)?;
        self.positions.unused().for_each(|(name, text)| self.data.pass_over(name, text));
        notes.extend(self.data.unused());
        let places = self.positions.places(ids.len(), self.frame);
        Ok(Finished { ids, labels: self.labels, places, demands })
    }

    /// Points out a label that is another vertex's id. NetworkX numbers the vertices of a GML file
    /// from 0 and keeps their names as labels, so that the vertex 1 is not the one called 1.
    fn misleading_label(&self) -> Option<String> {
        let (vertex, label) = self.labels.iter().enumerate().find_map(|(vertex, label)| {
            let label = label.as_deref()?;
            (self.find(label)? != vertex).then_some((vertex, label))
        })?;
        Some(format!(
            "vertices go by their ids, and the one labelled {} has the id {} (pass {} to go by \
             the labels, or {})",
            quote(label),
            quote(&self.ids[vertex]),
            option_as("id", "label"),
            option_as("id", "id")
        ))
    }
}
