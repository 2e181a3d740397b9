//! Node-link JSON, as NetworkX and D3 write it: `nodes`, and `links` or `edges`.
//!
//! A bare list of edges, as pandas and R write a table's records, is read too.

use serde_json::value::RawValue;

use super::json::{self, Lines, Object, as_text, parse};
use crate::io::read::draft::Draft;
use crate::io::read::fault::{Fault, Parse, fail, quote};
use crate::io::read::foreign;
use crate::message::option;

pub(in crate::io::read) fn recognise(text: &str) -> bool {
    let next = text.get(1..).unwrap_or_default().trim_start();
    (text.starts_with('{') && (next.starts_with(['"', '}', '\'']) || next.is_empty()))
        || (text.starts_with('[') && next.starts_with(['{', '[']))
}

pub(in crate::io::read) fn read(text: &str, draft: &mut Draft) -> Parse<()> {
    let text = &*json::standard(text)?;
    let whole = json::document(text)?;
    let top: Object = match whole.get().starts_with('[') {
        true => [("links".into(), whole)].into(),
        false => serde_json::from_str(text).map_err(|_| not_node_link())?,
    };
    let mut lines = Lines::new(text);
    let mut line_of = |value: &RawValue| lines.of(value);
    let links = match (top.get("links"), top.get("edges")) {
        (Some(links), None) | (None, Some(links)) => *links,
        (Some(_), Some(edges)) => {
            fail!(line_of(edges), "there are both \"links\" and \"edges\"; keep one")
        }
        (None, None) => {
            top.keys().rev().try_for_each(|name| foreign::check_member(name))?;
            return Err(not_node_link());
        }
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
        let source = draft.options.columns.as_ref().map_or("source", |[from, _]| from);
        let by_name = first
            .is_some_and(|link| link.get(source).is_some_and(|end| end.get().starts_with('"')));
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
    let id = node.get("id").or(node.get("name").or(node.get("key")).filter(|_| by_name));
    let id = id.map_or_else(|| position.to_string().into(), |id| as_text(id));
    let vertex = draft.vertices.declare(&id, line)?;
    each_attribute(&node, |name, text| draft.vertices.describe(vertex, name, text));
    Ok(())
}

fn read_link(link: &RawValue, line: usize, draft: &mut Draft) -> Parse<()> {
    let mut link: Object = parse(link, "an edge must be an object", line)?;
    let options = draft.options;
    let names = match &options.columns {
        Some([from, to]) => [[from.as_str(); 2], [to.as_str(); 2]],
        None => [["source", "from"], ["target", "to"]],
    };
    let ends = names.map(|[name, other]| link.remove(name).or_else(|| link.remove(other)));
    match ends.map(|end| end.map(as_text).filter(|id| !id.is_empty())) {
        [Some(source), Some(target)] => draft.add_named_edge(&source, &target, line),
        _ => fail!(
            line,
            "the edge lacks its {} or {}; add it, or name the ends with {}",
            quote(names[0][0]),
            quote(names[1][0]),
            option("columns")
        ),
    }
    each_attribute(&link, |name, text| draft.describe_edge(name, text));
    Ok(())
}

/// The members of an object, and those of an object inside it as `object.member`.
fn each_attribute(item: &Object, mut describe: impl FnMut(&str, &str)) {
    /// An object's name goes into that of each of its members, and so has to be short.
    const LONGEST_NAME: usize = 64;
    for (name, value) in item {
        let is_group = value.get().starts_with('{') && name.len() <= LONGEST_NAME;
        match is_group.then(|| serde_json::from_str::<Object>(value.get())) {
            Some(Ok(group)) => {
                for (member, value) in group {
                    describe(&format!("{name}.{member}"), &as_text(value));
                }
            }
            _ => describe(name, &as_text(value)),
        }
    }
}

fn not_node_link() -> Fault {
    Fault::new(
        "the JSON is not a network; write an object with \"nodes\", and \"links\" or \"edges\"",
    )
}
