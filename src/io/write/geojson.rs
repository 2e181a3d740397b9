//! GeoJSON (RFC 7946): a point for each vertex and facility, and a line for each edge.

use std::io::{self, Write};

use serde_json::{Map, Value, json};

use super::annotated::{Annotated, Field, Fields, axes, real};
use crate::Edge;
use crate::graph::{Courses, Surface, point_along};
use crate::io::escape;
use crate::solve::Facility;

type Position = [f64; 2];

pub(super) fn write(graph: &Annotated, out: &mut dyn Write) -> io::Result<()> {
    let id = |vertex| Field::Text(graph.id(vertex));
    let courses = Courses::new(graph.network);
    let course = |edge: Edge| course(graph, edge, courses.bends(edge.u, edge.v));
    let vertices = graph.vertices().map(|(vertex, mut fields)| {
        fields.retain(|(name, _)| !axes(graph.network).contains(name));
        fields.push(("id", id(vertex)));
        feature("vertex", fields, position(graph, vertex).map(point))
    });
    let edges = graph.edges().map(|(edge, mut fields)| {
        fields.extend([("source", id(edge.u)), ("target", id(edge.v))]);
        feature("edge", fields, course(edge).map(|points| line(graph, &points)))
    });
    let surface = if graph.network.is_geographic() { Surface::Globe } else { Surface::Plane };
    let along =
        |points: &[Position], share| point_along(points, share, |a, b| surface.distance(a, b));
    let facilities = graph.service.iter().flat_map(|service| &service.facilities);
    let facilities = facilities.enumerate().map(|(index, facility)| {
        let (mut fields, place) = match *facility {
            Facility::Vertex(vertex) => (vec![("vertex", id(vertex))], position(graph, vertex)),
            Facility::OnEdge { edge, offset } => (
                vec![("u", id(edge.u)), ("v", id(edge.v)), ("offset", real(offset))],
                course(edge).map(|points| wrapped(graph, along(&points, offset / edge.weight))),
            ),
        };
        fields.push(("facility", Field::Count(index)));
        feature("facility", fields, place.map(point))
    });
    let result = object(graph.summary.clone());
    write!(out, r#"{{"type":"FeatureCollection","result":{result},"features":["#)?;
    for (index, feature) in edges.chain(vertices).chain(facilities).enumerate() {
        let comma = if index == 0 { "" } else { "," };
        write!(out, "{comma}\n{}", escape::json(&feature.to_string()))?;
    }
    writeln!(out, "\n]}}")
}

fn feature(kind: &'static str, mut fields: Fields, geometry: Option<Value>) -> Value {
    fields.push(("kind", Field::Text(kind)));
    json!({"type": "Feature", "geometry": geometry, "properties": object(fields)})
}

fn object(fields: Fields) -> Value {
    let entries = fields.into_iter().map(|(name, field)| (name.to_owned(), json!(field)));
    entries.collect::<Map<_, _>>().into()
}

fn point(position: Position) -> Value {
    json!({"type": "Point", "coordinates": position})
}

/// A line over the 180th meridian is cut there, or a map would draw it round the world.
fn line(graph: &Annotated, points: &[Position]) -> Value {
    let mut parts = vec![vec![points[0]]];
    for ends in points.windows(2) {
        let (from, to) = (wrapped(graph, ends[0]), wrapped(graph, ends[1]));
        let last = parts.len() - 1;
        match beside(graph, from, to) {
            beyond if beyond == to => parts[last].push(to),
            beyond => {
                let meridian = 180_f64.copysign(beyond[0]);
                let share = (meridian - from[0]) / (beyond[0] - from[0]);
                let latitude = from[1] + share * (to[1] - from[1]);
                parts[last].push([meridian, latitude]);
                parts.push(vec![[-meridian, latitude], to]);
            }
        }
    }
    match &parts[..] {
        [only] => json!({"type": "LineString", "coordinates": only}),
        _ => json!({"type": "MultiLineString", "coordinates": parts}),
    }
}

fn position(graph: &Annotated, vertex: usize) -> Option<Position> {
    Some(wrapped(graph, graph.network.coordinates(vertex)?))
}

/// The points of an edge, each with the longitude that is nearest to that of the one before.
fn course(graph: &Annotated, edge: Edge, bends: Vec<Position>) -> Option<Vec<Position>> {
    let mut points = vec![position(graph, edge.u)?];
    for next in bends.into_iter().chain([position(graph, edge.v)?]) {
        points.push(beside(graph, points[points.len() - 1], wrapped(graph, next)));
    }
    Some(points)
}

/// A point with the longitude that is nearest to that of `from`.
fn beside(graph: &Annotated, from: Position, [x, y]: Position) -> Position {
    let goes_round = graph.network.is_geographic() && (x - from[0]).abs() > 180.0;
    [if goes_round { x - 360_f64.copysign(x) } else { x }, y]
}

/// With its longitude between -180 and 180.
fn wrapped(graph: &Annotated, [x, y]: Position) -> Position {
    let is_beyond = graph.network.is_geographic() && x.abs() > 180.0;
    [if is_beyond { x - 360_f64.copysign(x) } else { x }, y]
}
