//! Graphviz's DOT. Every id and value is a quoted string, so none is a keyword or HTML.

use std::io::{self, Write};

use super::annotated::{Annotated, Field, Fields, find};
use crate::io::escape::spelt_out;

/// Vertices and edges with one of these flags are drawn bold.
const STRESSED: [&str; 4] = ["branch", "centre", "longest_path", "is_facility"];

pub(super) fn write(graph: &Annotated, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "graph solution {{\n  graph{};", attributes(&graph.summary))?;
    for (vertex, fields) in graph.vertices() {
        writeln!(out, "  {}{};", quoted(&graph.key(vertex)), attributes(&fields))?;
    }
    for (edge, fields) in graph.edges() {
        let [u, v] = [edge.u, edge.v].map(|end| quoted(&graph.key(end)));
        writeln!(out, "  {u} -- {v}{};", attributes(&fields))?;
    }
    writeln!(out, "}}")
}

fn attributes(fields: &Fields) -> String {
    let pair =
        |(name, field): &(&str, Field)| format!("{}={}", key(name), quoted(&field.to_string()));
    let mut pairs: Vec<String> = fields.iter().map(pair).collect();
    if STRESSED.iter().any(|name| matches!(find(fields, name), Some(Field::Flag(true)))) {
        pairs.push("style=\"bold\"".into());
    }
    if pairs.is_empty() { String::new() } else { format!(" [{}]", pairs.join(", ")) }
}

/// A name from the input may be a keyword, or hold any character.
fn key(name: &str) -> String {
    const KEYWORDS: [&str; 6] = ["node", "edge", "graph", "digraph", "subgraph", "strict"];
    let is_plain = name.bytes().all(|byte| byte.is_ascii_lowercase() || byte == b'_');
    if is_plain && !KEYWORDS.contains(&name) { name.into() } else { quoted(name) }
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", spelt_out(text).replace('\\', "\\\\").replace('"', "\\\""))
}
