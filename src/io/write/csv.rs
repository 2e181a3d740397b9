//! CSV: a row for each edge of each tree or, for facilities, a row for each vertex.

use std::io::{self, Write};

use super::annotated::{Annotated, Field, axes, columns, find, real};
use crate::io::escape::spreadsheet;
use crate::solve::Facility;
use crate::solve::description::Service;

type Table<'a> = csv::Writer<&'a mut dyn Write>;

pub(super) fn write(graph: &Annotated, out: &mut dyn Write) -> io::Result<()> {
    let mut table = csv::Writer::from_writer(out);
    match graph.service {
        Some(service) => write_vertices(graph, service, &mut table)?,
        None => write_edges(graph, &mut table)?,
    }
    table.flush()
}

fn write_edges(graph: &Annotated, table: &mut Table) -> csv::Result<()> {
    let mut trees = graph.with_alternatives().peekable();
    let further = trees.peek().map(Annotated::further_names).unwrap_or_default();
    let mut own = columns(graph.plain_edges().map(|(_, fields)| fields));
    if own.is_empty() {
        own.push(("weight", real(0.0)));
    }
    let of_ends = vertex_columns(graph);
    let mut header = vec!["source".to_owned(), "target".to_owned()];
    header.extend(own.iter().map(|&(name, _)| name.to_owned()));
    for end in ["source", "target"] {
        header.extend(of_ends.iter().map(|name| format!("{end}_{name}")));
    }
    header.extend(further.iter().map(|name| spreadsheet(name)));
    table.write_record(header)?;
    for tree in trees {
        for (at, (edge, fields)) in tree.plain_edges().enumerate() {
            let mut row = Vec::from([edge.u, edge.v].map(|end| Some(Field::Text(tree.id(end)))));
            row.extend(own.iter().map(|(name, _)| find(&fields, name)));
            for end in [edge.u, edge.v] {
                let fields = tree.vertex(end);
                row.extend(of_ends.iter().map(|name| find(&fields, name)));
            }
            let fields = tree.further_fields(at);
            row.extend(further.iter().map(|name| find(&fields, name)));
            table.write_record(row.into_iter().map(cell))?;
        }
    }
    Ok(())
}

fn write_vertices(graph: &Annotated, service: &Service, table: &mut Table) -> csv::Result<()> {
    let mut own = vertex_columns(graph);
    // In a table of costs the rows are the clients, and none of them is a site.
    own.retain(|&name| name != "is_facility" || graph.network.table().is_none());
    let place = ["facility_vertex", "facility_towards", "facility_offset"];
    table.write_record(["vertex"].iter().chain(&own).chain(&place))?;
    let id = |vertex| Some(Field::Text(graph.id(vertex)));
    for (vertex, fields) in graph.vertices().filter(|&(vertex, _)| graph.is_client(vertex)) {
        let mut row = vec![id(vertex)];
        row.extend(own.iter().map(|name| find(&fields, name)));
        row.extend(match service.assignments[vertex].map(|to| service.facilities[to.facility]) {
            Some(Facility::Vertex(host)) => [id(host), None, Some(real(0.0))],
            Some(Facility::OnEdge { edge, offset }) => [id(edge.u), id(edge.v), Some(real(offset))],
            None => [None; 3],
        });
        table.write_record(row.into_iter().map(cell))?;
    }
    Ok(())
}

/// The label and the coordinates come first, even if the first vertex has none.
fn vertex_columns<'a>(graph: &Annotated<'a>) -> Vec<&'a str> {
    let mut names: Vec<_> = graph.vertex_columns().iter().map(|&(name, _)| name).collect();
    names.sort_by_key(|name| (*name != "label", !axes(graph.network).contains(name)));
    names
}

fn cell(field: Option<Field>) -> String {
    match field {
        Some(Field::Text(text)) => spreadsheet(text),
        other => other.map(|field| field.to_string()).unwrap_or_default(),
    }
}
