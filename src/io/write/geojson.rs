//! GeoJSON (RFC 7946): a point for each vertex and facility, and a line for each edge.

use std::io::{self, Write};

use serde_json::{Map, Value, json};

use super::annotated::{Annotated, Field, Fields, axes, real};
use crate::io::escape;
use crate::solve::Facility;

type Position = [f64; 2];

pub(super) fn write(graph: &Annotated, out: &mut dyn Write) -> io::Result<()> {
    let id = |vertex| Field::Text(graph.id(vertex));
    let vertices = graph.vertices().map(|(vertex, mut fields)| {
        fields.retain(|(name, _)| !axes(graph.network).contains(name));
        fields.push(("id", id(vertex)));
        feature("vertex", fields, position(graph, vertex).map(point))
    });
    let edges = graph.edges().map(|(edge, mut fields)| {
        fields.extend([("source", id(edge.u)), ("target", id(edge.v))]);
        feature("edge", fields, span(graph, edge.u, edge.v).map(|ends| line(graph, ends)))
    });
    let facilities = graph.service.iter().flat_map(|service| &service.facilities);
    let facilities = facilities.enumerate().map(|(index, facility)| {
        let (mut fields, place) = match *facility {
            Facility::Vertex(vertex) => (vec![("vertex", id(vertex))], position(graph, vertex)),
            Facility::OnEdge { edge, offset } => (
                vec![("u", id(edge.u)), ("v", id(edge.v)), ("offset", real(offset))],
                span(graph, edge.u, edge.v)
                    .map(|ends| wrapped(graph, between(ends, offset / edge.weight))),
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
fn line(graph: &Annotated, [from, to]: [Position; 2]) -> Value {
    let end = wrapped(graph, to);
    if end == to {
        return json!({"type": "LineString", "coordinates": [from, to]});
    }
    let meridian = 180_f64.copysign(to[0]);
    let [_, latitude] = between([from, to], (meridian - from[0]) / (to[0] - from[0]));
    let parts = [[from, [meridian, latitude]], [[-meridian, latitude], end]];
    json!({"type": "MultiLineString", "coordinates": parts})
}

fn position(graph: &Annotated, vertex: usize) -> Option<Position> {
    Some(wrapped(graph, graph.network.coordinates(vertex)?))
}

/// The ends of an edge, the second with the longitude that is nearest to the first's.
fn span(graph: &Annotated, u: usize, v: usize) -> Option<[Position; 2]> {
    let (from, [x, y]) = (position(graph, u)?, position(graph, v)?);
    let goes_round = graph.network.is_geographic() && (x - from[0]).abs() > 180.0;
    Some([from, [if goes_round { x - 360_f64.copysign(x) } else { x }, y]])
}

/// With its longitude between -180 and 180.
fn wrapped(graph: &Annotated, [x, y]: Position) -> Position {
    let is_beyond = graph.network.is_geographic() && x.abs() > 180.0;
    [if is_beyond { x - 360_f64.copysign(x) } else { x }, y]
}

fn between([from, to]: [Position; 2], share: f64) -> Position {
    [0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis]))
}
