//! GraphML, with a typed key for each attribute.

use std::io::{self, Write};

use super::annotated::{Annotated, Field, Fields};
use crate::io::escape::xml;

pub(super) fn write(graph: &Annotated, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(out, r#"<graphml xmlns="http://graphml.graphdrawing.org/xmlns">"#)?;
    let keys = [
        ("graph", graph.summary.clone()),
        ("node", graph.vertex_columns()),
        ("edge", graph.edge_columns()),
    ];
    for (owner, fields) in keys {
        for (name, field) in fields {
            let kind = match field {
                Field::Text(_) => "string",
                Field::Count(_) => "int",
                Field::Real(_) => "double",
                Field::Flag(_) => "boolean",
            };
            let (id, name) = (token(name), xml(name));
            let key = format!(r#"id="{owner}_{id}" for="{owner}""#);
            writeln!(out, r#"  <key {key} attr.name="{name}" attr.type="{kind}"/>"#)?;
        }
    }
    writeln!(out, r#"  <graph edgedefault="undirected">"#)?;
    writeln!(out, "    {}", data("graph", &graph.summary))?;
    for (vertex, fields) in graph.vertices() {
        writeln!(
            out,
            r#"    <node id="{}">{}</node>"#,
            xml(&graph.key(vertex)),
            data("node", &fields)
        )?;
    }
    for (edge, fields) in graph.edges() {
        let ([u, v], data) =
            ([edge.u, edge.v].map(|end| xml(&graph.key(end))), data("edge", &fields));
        writeln!(out, r#"    <edge source="{u}" target="{v}">{data}</edge>"#)?;
    }
    writeln!(out, "  </graph>\n</graphml>")
}

fn data(owner: &str, fields: &Fields) -> String {
    let element = |(name, field): &(&str, Field)| {
        format!(r#"<data key="{owner}_{}">{}</data>"#, token(name), xml(&field.to_string()))
    };
    fields.iter().map(element).collect()
}

/// A key's id, which may hold no space or mark. Names that differ get ids that differ.
fn token(name: &str) -> String {
    let part = |letter: char| match letter.is_ascii_alphanumeric() || letter == '_' {
        true => letter.to_string(),
        false => format!("-{:x}-", u32::from(letter)),
    };
    name.chars().map(part).collect()
}
