//! GraphML. A value is read from its text, whatever type its key declares.

use std::collections::HashMap;

use super::xml::{Element, Xml, has_root, is_document};
use crate::io::read::draft::{Draft, SharedAttributes};
use crate::io::read::fault::{Fault, Parse, fail};
use crate::io::read::words::starts_with_any_case;

#[derive(Default)]
struct Keys {
    /// The name of the attribute that each key stands for.
    names: HashMap<String, String>,
    edge_defaults: SharedAttributes,
    vertex_defaults: SharedAttributes,
}

/// XML of any other kind also ends up here, to be refused as XML.
pub(in crate::io::read) fn recognise(text: &str) -> bool {
    ["<?xml", "<!", "<graphml", "<html"].iter().any(|mark| starts_with_any_case(text, mark))
        || has_root(text, "graphml")
        || is_document(text)
}

pub(in crate::io::read) fn read(text: &str, draft: &mut Draft) -> Parse<()> {
    let mut xml = Xml::new(text);
    xml.root("graphml")?;
    let (mut keys, mut has_graph) = (Keys::default(), false);
    while let Some(element) = xml.child()? {
        match element.name() {
            "key" if has_graph => fail!(element.line, "this key follows the graph; move it up"),
            "key" => read_key(&mut xml, &element, &mut keys, draft)?,
            "graph" if has_graph => {
                fail!(element.line, "this is a second graph; keep one in each file")
            }
            "graph" => {
                has_graph = true;
                read_graph(&mut xml, &element, &keys, draft)?;
            }
            _ => xml.skip()?,
        }
    }
    if !has_graph {
        return Err(Fault::new("the file holds no graph; check the step that wrote it"));
    }
    draft.vertices.check_all_declared()
}

fn read_key(xml: &mut Xml, key: &Element, keys: &mut Keys, draft: &Draft) -> Parse<()> {
    let id = key.require("id")?;
    // The only text in the drawing of a vertex or an edge in yEd is its label.
    let is_drawing = key.attribute("yfiles.type")?.is_some_and(|kind| kind.ends_with("graphics"));
    let otherwise = if is_drawing { "label".into() } else { id.clone() };
    let name = key.attribute("attr.name")?.unwrap_or(otherwise);
    let subject = key.attribute("for")?.unwrap_or("all".into());
    while let Some(child) = xml.child()? {
        let text = xml.text()?;
        if child.name() == "default" && matches!(&*subject, "edge" | "all") {
            keys.edge_defaults.set(&name, &text, draft);
        }
        if child.name() == "default" && matches!(&*subject, "node" | "all") {
            keys.vertex_defaults.set(&name, &text, draft);
        }
    }
    keys.names.insert(id.into_owned(), name.into_owned());
    Ok(())
}

fn read_graph(xml: &mut Xml, graph: &Element, keys: &Keys, draft: &mut Draft) -> Parse<()> {
    draft.directed = graph.attribute("edgedefault")?.as_deref() == Some("directed");
    let are_arcs = draft.directed;
    while let Some(element) = xml.child()? {
        match element.name() {
            "node" => {
                let vertex = draft.vertices.declare(&element.require("id")?, element.line)?;
                keys.vertex_defaults.apply_to_vertex(vertex, draft);
                read_data(xml, keys, |name, text| draft.vertices.describe(vertex, name, text))?;
            }
            "edge" => {
                let (source, target) = (element.require("source")?, element.require("target")?);
                let is_arc = element.attribute("directed")?.map_or(are_arcs, |own| own == "true");
                draft.directed |= is_arc;
                draft.has_undirected_edges |= !is_arc;
                draft.add_named_edge(&source, &target, element.line);
                keys.edge_defaults.apply_to_edge(draft.edge_count() - 1, draft);
                read_data(xml, keys, |name, text| draft.describe_edge(name, text))?;
            }
            "data" => {
                read_datum(xml, &element, keys, |name, text| draft.describe_graph(name, text))?
            }
            "hyperedge" => {
                fail!(element.line, "a hyperedge is no edge of a tree; split it into edges")
            }
            _ => xml.skip()?,
        }
    }
    Ok(())
}

/// Reads to the end of a vertex or an edge.
fn read_data(xml: &mut Xml, keys: &Keys, mut describe: impl FnMut(&str, &str)) -> Parse<()> {
    while let Some(element) = xml.child()? {
        match element.name() {
            "data" => read_datum(xml, &element, keys, &mut describe)?,
            "graph" => fail!(element.line, "this graph is nested in another; ungroup its vertices"),
            _ => xml.skip()?,
        }
    }
    Ok(())
}

fn read_datum(
    xml: &mut Xml,
    data: &Element,
    keys: &Keys,
    describe: impl FnOnce(&str, &str),
) -> Parse<()> {
    let key = data.require("key")?;
    describe(keys.names.get(&*key).map_or(&*key, String::as_str), &xml.text()?);
    Ok(())
}
