//! CSV: a row for each edge of a tree or, for facilities, a row for each vertex.

use std::io::{self, Write};

use super::annotated::{Annotated, Field, axes, columns, find, real};
use super::escape::spreadsheet;
use crate::problems::location::{Facility, Placement};

type Table<'a> = csv::Writer<&'a mut dyn Write>;

pub(super) fn write(graph: &Annotated, out: &mut dyn Write) -> io::Result<()> {
    let mut table = csv::Writer::from_writer(out);
    match graph.placement {
        Some(placement) => write_vertices(graph, placement, &mut table)?,
        None => write_edges(graph, &mut table)?,
    }
    table.flush()
}

fn write_edges(graph: &Annotated, table: &mut Table) -> csv::Result<()> {
    let weight = vec![("weight", real(0.0))];
    let own = columns([&weight].into_iter().chain(graph.edges.iter().map(|(_, fields)| fields)));
    let of_ends = vertex_columns(graph);
    let mut header = vec!["source".to_owned(), "target".to_owned()];
    header.extend(own.iter().map(|&(name, _)| name.to_owned()));
    for end in ["source", "target"] {
        header.extend(of_ends.iter().map(|name| format!("{end}_{name}")));
    }
    table.write_record(header)?;
    for (edge, fields) in &graph.edges {
        let mut row = Vec::from([edge.u, edge.v].map(|end| Some(Field::Text(graph.id(end)))));
        row.extend(own.iter().map(|(name, _)| find(fields, name)));
        for end in [edge.u, edge.v] {
            row.extend(of_ends.iter().map(|name| find(&graph.vertices[end], name)));
        }
        table.write_record(row.into_iter().map(cell))?;
    }
    Ok(())
}

fn write_vertices(graph: &Annotated, placement: &Placement, table: &mut Table) -> csv::Result<()> {
    let own = vertex_columns(graph);
    let place = ["facility_vertex", "facility_towards", "facility_offset"];
    table.write_record(["vertex"].iter().chain(&own).chain(&place))?;
    let id = |vertex| Some(Field::Text(graph.id(vertex)));
    for (vertex, fields) in graph.vertices.iter().enumerate() {
        let mut row = vec![id(vertex)];
        row.extend(own.iter().map(|name| find(fields, name)));
        row.extend(
            match placement.assignments[vertex].map(|to| placement.facilities[to.facility]) {
                Some(Facility::Vertex(host)) => [id(host), None, Some(real(0.0))],
                Some(Facility::OnEdge { edge, offset }) => {
                    [id(edge.u), id(edge.v), Some(real(offset))]
                }
                None => [None; 3],
            },
        );
        table.write_record(row.into_iter().map(cell))?;
    }
    Ok(())
}

/// The label and the coordinates come first, even if the first vertex has none.
fn vertex_columns(graph: &Annotated) -> Vec<&'static str> {
    let mut names: Vec<_> = columns(graph.vertices.iter()).iter().map(|&(name, _)| name).collect();
    names.sort_by_key(|name| (*name != "label", !axes(graph.network).contains(name)));
    names
}

fn cell(field: Option<Field>) -> String {
    match field {
        Some(Field::Text(text)) => spreadsheet(text),
        other => other.map(|field| field.to_string()).unwrap_or_default(),
    }
}
