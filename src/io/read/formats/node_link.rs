//! Node-link JSON, as NetworkX and D3 write it: `nodes`, and `links` or `edges`.
//!
//! Values stay as slices of the file until they are needed. That keeps ids of any length exact,
//! and gives each vertex and edge its line.

use std::borrow::Cow;
use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::value::RawValue;

use crate::io::read::draft::Draft;
use crate::io::read::fault::{Fault, Parse, fail};
use crate::io::read::limits;
use crate::io::read::words::LineCounter;

type Object<'a> = BTreeMap<String, &'a RawValue>;

pub(in crate::io::read) fn recognise(text: &str) -> bool {
    let next = text.get(1..).unwrap_or_default().trim_start();
    (text.starts_with('{') && (next.starts_with(['"', '}', '\'']) || next.is_empty()))
        || (text.starts_with('[') && next.starts_with(['{', '[']))
}

pub(in crate::io::read) fn read(text: &str, draft: &mut Draft) -> Parse<()> {
    let text = &*standard_json(text)?;
    let top: Object = serde_json::from_str(text).map_err(|error| match error.is_data() {
        true => not_node_link(),
        false => Fault::at(
            error.line(),
            format!("the JSON is faulty or cut short ({error}); correct it"),
        ),
    })?;
    let mut lines = LineCounter::new(text);
    let mut line_of =
        |value: &RawValue| lines.line_at(value.get().as_ptr().addr() - text.as_ptr().addr());
    let links = match (top.get("links"), top.get("edges")) {
        (Some(links), None) | (None, Some(links)) => *links,
        (Some(_), Some(edges)) => {
            fail!(line_of(edges), "there are both \"links\" and \"edges\"; keep one")
        }
        (None, None) => return Err(not_node_link()),
    };
    let links: Vec<&RawValue> = parse(links, "the edges must be a list", line_of(links))?;
    draft.directed = top.get("directed").is_some_and(|value| value.get() == "true");
    if let Some(Ok(graph)) =
        top.get("graph").map(|graph| serde_json::from_str::<Object>(graph.get()))
    {
        graph.iter().for_each(|(name, value)| draft.describe_graph(name, &as_text(value)));
    }

    if let Some(nodes) = top.get("nodes") {
        let first = links.first().and_then(|link| serde_json::from_str::<Object>(link.get()).ok());
        let by_name = first
            .is_some_and(|link| link.get("source").is_some_and(|end| end.get().starts_with('"')));
        let nodes: Vec<&RawValue> = parse(nodes, "the nodes must be a list", line_of(nodes))?;
        for (position, node) in nodes.into_iter().enumerate() {
            read_node(node, position, by_name, line_of(node), draft)?;
        }
    }
    for link in links {
        read_link(link, line_of(link), draft)?;
    }
    if top.contains_key("nodes") { draft.vertices.check_all_declared() } else { Ok(()) }
}

/// In D3's files a node may have no id. Links then give its name, or else its position.
fn read_node(
    node: &RawValue,
    position: usize,
    by_name: bool,
    line: usize,
    draft: &mut Draft,
) -> Parse<()> {
    if !node.get().starts_with('{') {
        return draft.vertices.declare(&as_text(node), line).map(drop);
    }
    let node: Object = parse(node, "a node must be an object", line)?;
    let id = node.get("id").or(node.get("name").filter(|_| by_name));
    let id = id.map_or_else(|| position.to_string().into(), |id| as_text(id));
    let vertex = draft.vertices.declare(&id, line)?;
    node.iter().for_each(|(name, value)| draft.vertices.describe(vertex, name, &as_text(value)));
    Ok(())
}

fn read_link(link: &RawValue, line: usize, draft: &mut Draft) -> Parse<()> {
    let mut link: Object = parse(link, "an edge must be an object", line)?;
    let mut end =
        |name: &str, other: &str| link.remove(name).or_else(|| link.remove(other)).map(as_text);
    match (end("source", "from"), end("target", "to")) {
        (Some(source), Some(target)) if !source.is_empty() && !target.is_empty() => {
            draft.add_named_edge(&source, &target, line);
        }
        _ => fail!(line, "the edge lacks its \"source\" or \"target\"; add it"),
    }
    link.iter().for_each(|(name, value)| draft.describe_edge(name, &as_text(value)));
    Ok(())
}

fn parse<'a, T: Deserialize<'a>>(value: &'a RawValue, rule: &str, line: usize) -> Parse<T> {
    serde_json::from_str(value.get()).map_err(|_| Fault::at(line, format!("{rule}; correct it")))
}

/// A string's content, nothing for null, and any other value as written but on one line.
fn as_text(value: &RawValue) -> Cow<'_, str> {
    match value.get() {
        "null" => "".into(),
        raw if raw.starts_with('"') => {
            serde_json::from_str::<String>(raw).map_or(raw.into(), Cow::Owned)
        }
        raw if raw.starts_with('[') => {
            raw.lines().map(str::trim).collect::<String>().replace(", ", ",").into()
        }
        raw => raw.into(),
    }
}

/// Checks the depth, and puts quotes around the `NaN` and `Infinity` that Python writes bare, so
/// that they are faults of one edge and not of the file.
fn standard_json(text: &str) -> Parse<Cow<'_, str>> {
    let bytes = text.as_bytes();
    let (mut at, mut line, mut depth, mut in_string) = (0, 1, 0, false);
    let (mut quoted, mut copied) = (String::new(), 0);
    while at < bytes.len() {
        match bytes[at] {
            b'\n' => line += 1,
            b'"' => in_string = !in_string,
            b'\\' if in_string => at += 1,
            _ if in_string => {}
            b'[' | b'{' => depth = limits::deeper(depth, line)?,
            b']' | b'}' => depth = depth.saturating_sub(1),
            b'N' | b'I' | b'-' => {
                let bare = ["NaN", "Infinity", "-Infinity"]
                    .into_iter()
                    .find(|word| text[at..].starts_with(word));
                if let Some(word) = bare {
                    quoted.extend([&text[copied..at], "\"", word, "\""]);
                    copied = at + word.len();
                    at = copied - 1;
                }
            }
            _ => {}
        }
        at += 1;
    }
    Ok(if copied == 0 { text.into() } else { (quoted + &text[copied..]).into() })
}

fn not_node_link() -> Fault {
    Fault::new(
        "the JSON is not a network; write an object with \"nodes\", and \"links\" or \"edges\"",
    )
}
