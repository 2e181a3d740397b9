//! From a draft to a network: the rules that all formats share, in the order that they apply.

use std::collections::HashSet;

use super::attributes::{Attributes, Link};
use super::contents::{Course, Draft, Shape};
use super::edge_data::{NamedValues, check_budgets};
use super::lines::{lines, place_ends};
use super::merge::{Repeats, merge, retain};
use super::places::{Places, describe};
use super::positions::{Frame, crs_name};
use super::vertices::Finished;
use crate::graph::{Appearance, Line, Links, Map, component_labels};
use crate::io::read::fault::{Fault, Parse, counted, quote, readable};
use crate::io::read::format::Format;
use crate::io::read::headings::suggests_time;
use crate::io::read::input::Input;
use crate::io::read::options::{Distance, ReadOptions};
use crate::message::option;
use crate::{Edge, Message, Metric, Network};

/// The parts of a network on their way through the rules.
struct Parts<'a> {
    options: &'a ReadOptions,
    ids: Vec<String>,
    labels: Vec<Option<String>>,
    places: Places,
    frame: Frame,
    notes: Vec<String>,
    /// What the summary says of the weights.
    weights: String,
    weight_fault: Option<String>,
    /// The ids outside the largest component, if only that is kept.
    dropped: HashSet<String>,
    /// The attribute that is the weight.
    weight_name: Option<String>,
    /// The place among the file's edges of each that is left.
    edge_places: Vec<u32>,
    courses: Vec<Course>,
    map: Map,
}

impl Draft<'_> {
    pub(in crate::io::read) fn finish(mut self, name: &str, format: Format) -> Parse<Input> {
        let (options, facilities) = (self.options, self.facilities);
        if let Shape::Costs(mut costs) = self.shape {
            if self.vertices.count() > 0 && options.demand_column.is_some() {
                costs.demands = self.vertices.finish(&mut self.notes)?.demands;
            }
            let mut input = costs.finish(options, &mut self.notes)?;
            input.format = if input.opening_costs.is_some() { format } else { Format::Costs };
            input.name = name.into();
            self.notes.into_iter().for_each(|note| input.note(note));
            return Ok(input);
        }
        self.check_direction(format)?;
        if self.vertices.count() == 0 {
            return Err(Fault::new("the file has no vertices; check the step that wrote it"));
        }
        let frame = self.vertices.frame;
        let Finished { ids, labels, places, demands } = self.vertices.finish(&mut self.notes)?;
        let mut parts = Parts {
            options,
            ids,
            labels,
            places,
            frame,
            notes: self.notes,
            weights: String::new(),
            weight_fault: None,
            dropped: HashSet::new(),
            weight_name: None,
            edge_places: Vec::new(),
            courses: self.courses,
            map: Map { is_numbered: self.is_numbered, ..Map::default() },
        };
        let budgeted = match self.shape {
            Shape::Edges => self.edge_data.take_values(&self.links, &parts.ids)?,
            _ => Vec::new(),
        };
        budgeted.iter().for_each(|own| self.attributes.mark_used(&own.heading));
        if frame == Frame::Degrees && !parts.places.geographic && !parts.places.points.is_empty() {
            parts.notes.push("the coordinates are out of range for longitude and latitude".into());
        }
        let links = match self.shape {
            Shape::Edges => {
                let mut edges =
                    parts.weighted_edges(self.links, self.attributes, self.line_lengths)?;
                match options.direction {
                    Some(direction) => {
                        parts.map.direct(direction);
                        Links::of_arcs(edges, direction)
                    }
                    None => {
                        parts.merge(&mut edges, self.directed, self.last_length_counts, &budgeted);
                        Links::Listed(edges)
                    }
                }
            }
            Shape::Costs(_) => unreachable!("a table has been finished above"),
            _ if options.weight.is_some() && options.needs_weights => {
                return Err(Fault::new(format!(
                    "points and matrices have no weights to choose from; leave out {}, or name \
                     the demands of points with {}",
                    option("weight"),
                    option("demand_column")
                )));
            }
            Shape::Points(metric) => parts.points(metric)?,
            Shape::Matrix(_) if options.distance.is_some() => parts.points(Metric::Unit)?,
            Shape::Matrix(matrix) => {
                parts.weights = "distances as given".into();
                Links::Matrix(matrix)
            }
        };
        let is_missing = |name: &&String| !budgeted.iter().any(|own| own.name == **name);
        check_budgets(
            options.edge_values.iter().filter(is_missing),
            parts.weight_fault.as_deref(),
        )?;
        let carried = self.edge_data.carried.unwrap_or_default();
        let edge_attributes = carried.finish(parts.weight_name.as_deref(), &mut parts.notes);
        let edge_places = parts.edge_places;
        let at_places =
            |values: &[f64]| edge_places.iter().map(|&at| values[at as usize]).collect();
        let edge_values = budgeted.into_iter().map(|own| (own.name, at_places(&own.values)));
        let edge_values = edge_values.collect();
        let Parts { ids, labels, places, notes, weights, weight_fault, dropped, mut map, .. } =
            parts;
        map.has_times = suggests_time(&weights);
        map.projection = (frame == Frame::Plane && !places.geographic).then(|| crs_name(&self.crs));
        let coordinates = places.points.iter().map(|point| point.map(|[x, y, _]| [x, y])).collect();
        let geographic = places.geographic;
        let appearance = Appearance { labels, coordinates, geographic, dropped, edge_places, map };
        let mut network = Network::assemble(ids, links, appearance);
        network.edge_values = edge_values;
        let mut input = Input::of(network);
        input.edge_attributes = edge_attributes;
        input.format = format;
        input.facilities = facilities;
        input.demands = demands;
        input.name = name.into();
        input.weights = weights;
        input.weight_fault = weight_fault;
        notes.into_iter().for_each(|note| input.note(note));
        Ok(input)
    }

    /// Refuses a direction for an input that has no arcs. The rows of a plain list may be arcs.
    fn check_direction(&mut self, format: Format) -> Parse<()> {
        if self.options.direction.is_none() {
            return Ok(());
        }
        let direction = option("direction");
        match self.shape {
            Shape::Matrix(_) => {
                let costs = crate::message::option_as("format", "costs");
                self.notes.push(format!("the matrix is read as symmetric, so {direction} changes nothing ({costs} takes each cell as given)"));
            }
            Shape::Edges if self.directed && self.has_undirected_edges => {
                return Err(Fault::new(format!(
                    "the file mixes arcs and edges; write each edge as two arcs, or leave out \
                     {direction}"
                )));
            }
            Shape::Edges if self.directed => {}
            Shape::Edges if format == Format::Edges && !self.has_undirected_edges => {
                self.notes.push("each row is an arc, which leads one way only".into());
            }
            _ => return Err(Fault::new(format!("the file has no arcs; leave out {direction}"))),
        }
        Ok(())
    }
}

impl Parts<'_> {
    /// Lets a step about weights fail only if the weights are needed.
    fn if_needed<T>(&mut self, step: Parse<T>) -> Parse<Option<T>> {
        if let Err(fault) = &step
            && !self.options.needs_weights
        {
            self.weight_fault = Some(Message::from(readable(&fault.cause)).to_string());
            self.weights = "weights are not needed and were left out".into();
            return Ok(None);
        }
        step.map(Some)
    }

    /// The points as a metric wants them, unless they cannot be had and are not needed.
    fn measure(&mut self, metric: Metric) -> Parse<Option<Vec<[f64; 3]>>> {
        self.weights = describe(metric).into();
        let is_assumed = self.frame == Frame::Unknown && self.options.distance.is_none();
        if metric == Metric::Euclidean && is_assumed && self.options.needs_weights {
            self.notes.extend(self.places.may_be_degrees());
        }
        let prepared = self.places.prepare(metric, &self.ids, self.options.fill_coordinates);
        self.places.geographic |= prepared.is_ok() && metric.is_geographic();
        self.if_needed(prepared)
    }

    fn points(&mut self, metric: Metric) -> Parse<Links> {
        let metric = self.options.distance.map_or(metric, Distance::metric);
        Ok(match self.measure(metric)? {
            Some(points) => Links::Points(metric, points),
            None => Links::Points(Metric::Unit, vec![[0.0; 3]; self.ids.len()]),
        })
    }

    /// Gives the edges the weights of an attribute, or returns the metric that is to give them.
    fn choose_weights(
        &mut self,
        links: &[Link],
        attributes: &mut Attributes,
        edges: &mut [Edge],
    ) -> Parse<Option<Metric>> {
        if let Some(distance) = self.options.distance {
            self.notes.extend(attributes.unused(None, false));
            return Ok(Some(distance.metric()));
        }
        let advise = self.options.needs_weights && self.options.weight.is_none();
        let named = attributes.take_weights(links, &self.ids);
        let Some(named) = self.if_needed(named)? else { return Ok(None) };
        if let Some((name, values)) = named {
            self.weights = format!("weights from {}", quote(&name));
            self.notes.extend(attributes.unused(Some(&name), advise));
            edges.iter_mut().zip(values).for_each(|(edge, value)| edge.weight = value);
            self.weight_name = Some(name);
            return Ok(None);
        }
        self.weights = "no weights, so every edge counts 1".into();
        let metric = self.places.natural_metric();
        let overlooked = match metric {
            None => attributes.check_none_overlooked("hops"),
            Some(Metric::Euclidean) if self.frame == Frame::Drawing => {
                attributes.check_none_overlooked("euclidean")
            }
            Some(_) => Ok(()),
        };
        let is_sound = self.if_needed(overlooked)?.is_some();
        self.notes.extend(attributes.unused(None, advise));
        Ok(metric.filter(|_| is_sound))
    }

    fn weighted_edges(
        &mut self,
        links: Vec<Link>,
        mut attributes: Attributes,
        line_lengths: Vec<f64>,
    ) -> Parse<Vec<Edge>> {
        let edge = |link: &Link| Edge { u: link.u as usize, v: link.v as usize, weight: 1.0 };
        let mut edges: Vec<Edge> = links.iter().map(edge).collect();
        let mut metric = self.choose_weights(&links, &mut attributes, &mut edges)?;
        if let Some(along) =
            metric.take_if(|metric| *metric != Metric::Unit && !line_lengths.is_empty())
            && self.measure(along)?.is_some()
        {
            self.weights.push_str(" along the lines");
            edges.iter_mut().zip(line_lengths).for_each(|(edge, length)| edge.weight = length);
        }
        self.draw_lines(&links, &edges);
        self.edge_places = (0..edges.len() as u32).collect();
        self.retain_edges(&mut edges, |edge| edge.u != edge.v);
        self.note("dropped", links.len() - edges.len(), ["self-loop", "self-loops"], "");
        drop(links);
        if self.options.largest_component {
            self.keep_largest_component(&mut edges);
        }
        if self.options.fill_coordinates {
            let filled = self.places.fill(&edges);
            self.note("put", filled, ["vertex", "vertices"], " at the mean of the neighbours");
        }
        if let Some(metric) = metric
            && let Some(points) = self.measure(metric)?
        {
            for edge in &mut edges {
                edge.weight = metric.between(&points[edge.u], &points[edge.v]);
            }
            for Line { edge, .. } in &mut self.map.lines {
                edge.weight = metric.between(&points[edge.u], &points[edge.v]);
            }
        }
        Ok(edges)
    }

    /// Gives the map its lines, from all of the file's edges.
    fn draw_lines(&mut self, links: &[Link], edges: &[Edge]) {
        let (courses, is_in_degrees) =
            (std::mem::take(&mut self.courses), self.frame == Frame::Degrees);
        place_ends(&mut self.places, (links, &courses), self.ids.len(), is_in_degrees);
        let (lines, misfits) = lines(edges, courses, &self.places);
        self.map.lines = lines;
        self.note("straightened", misfits, ["line", "lines"], " with other ends than the edge's");
    }

    fn retain_edges(&mut self, edges: &mut Vec<Edge>, is_kept: impl Fn(&Edge) -> bool) {
        let kept: Vec<bool> = edges.iter().map(is_kept).collect();
        retain(edges, &kept);
        retain(&mut self.edge_places, &kept);
    }

    /// Of several components of one size, the one with the earliest vertex stays.
    fn keep_largest_component(&mut self, edges: &mut Vec<Edge>) {
        let count = self.ids.len();
        let component = component_labels(count, edges, self.options.direction.is_some());
        let mut sizes = vec![0usize; count];
        component.iter().for_each(|&root| sizes[root] += 1);
        let largest = component.iter().rev().max_by_key(|&&root| sizes[root]);
        let kept: Vec<bool> = component.iter().map(|root| Some(root) == largest).collect();
        let mut renumbered = vec![0; count];
        for vertex in 1..count {
            renumbered[vertex] = renumbered[vertex - 1] + usize::from(kept[vertex - 1]);
        }
        self.map.renumber(|vertex| kept[vertex].then_some(renumbered[vertex]));
        self.retain_edges(edges, |edge| kept[edge.u] && kept[edge.v]);
        for edge in edges {
            (edge.u, edge.v) = (renumbered[edge.u], renumbered[edge.v]);
        }
        let outside = self.ids.iter().zip(&kept).filter(|&(_, &is_kept)| !is_kept);
        self.dropped = outside.map(|(id, _)| id.clone()).collect();
        retain(&mut self.ids, &kept);
        retain(&mut self.labels, &kept);
        retain(&mut self.places.points, &kept);
        let dropped = count - self.ids.len();
        let kind = if self.options.direction.is_some() { "strongly connected " } else { "" };
        let rest = format!(" outside the largest {kind}component");
        self.note("dropped", dropped, ["vertex", "vertices"], &rest);
    }

    fn merge(
        &mut self,
        edges: &mut Vec<Edge>,
        directed: bool,
        last_length_counts: bool,
        budgeted: &[NamedValues],
    ) {
        let before = edges.len();
        let keeps_all = self.options.keep_parallel_edges || !self.options.edge_values.is_empty();
        let rule = match (keeps_all, directed) {
            _ if last_length_counts => Repeats::Last,
            (false, _) => Repeats::Lightest,
            (true, false) => Repeats::KeepAll,
            (true, true) => Repeats::PairArcs,
        };
        merge(edges, &mut self.edge_places, self.ids.len(), rule, budgeted);
        let merged = before - edges.len();
        if directed {
            let mut rest = " into edges, by the shorter direction".to_owned();
            if self.options.for_location {
                rest.push_str(&format!(" ({} keeps them)", option("direction")));
            }
            self.note("turned", before, ["arc", "arcs"], &rest);
        } else if last_length_counts {
            self.note("merged", merged, ["repeated edge", "repeated edges"], ", keeping the last");
        } else {
            self.note(
                "merged",
                merged,
                ["parallel edge", "parallel edges"],
                ", keeping the lightest",
            );
        }
    }

    /// Notes what was done to some things, if there were any.
    fn note(&mut self, verb: &str, count: usize, [one, many]: [&str; 2], rest: &str) {
        if count > 0 {
            self.notes.push(format!("{verb} {}{rest}", counted(count, one, many)));
        }
    }
}
