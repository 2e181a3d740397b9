//! GraphML. A value is read from its text, whatever type its key declares.

use std::collections::HashMap;

use super::xml::{Element, Xml, has_root};
use crate::io::read::draft::{Draft, SharedAttributes};
use crate::io::read::fault::{Fault, Parse, fail};
use crate::io::read::words::starts_with_any_case;

#[derive(Default)]
struct Keys {
    /// The name of the attribute that each key stands for.
    names: HashMap<String, String>,
    edge_defaults: SharedAttributes,
}

/// XML of any other kind also ends up here, to be refused as XML.
pub(in crate::io::read) fn recognise(text: &str) -> bool {
    ["<?xml", "<!", "<graphml", "<html"].iter().any(|mark| starts_with_any_case(text, mark))
        || has_root(text, "graphml")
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
    let name = key.attribute("attr.name")?.unwrap_or_else(|| id.clone());
    let is_for_edges = matches!(key.attribute("for")?.as_deref(), None | Some("edge" | "all"));
    while let Some(child) = xml.child()? {
        let text = xml.text()?;
        if child.name() == "default" && is_for_edges {
            keys.edge_defaults.set(&name, &text, draft);
        }
    }
    keys.names.insert(id.into_owned(), name.into_owned());
    Ok(())
}

fn read_graph(xml: &mut Xml, graph: &Element, keys: &Keys, draft: &mut Draft) -> Parse<()> {
    draft.directed = graph.attribute("edgedefault")?.as_deref() == Some("directed");
    while let Some(element) = xml.child()? {
        match element.name() {
            "node" => {
                let vertex = draft.vertices.declare(&element.require("id")?, element.line)?;
                read_data(xml, keys, |name, text| draft.vertices.describe(vertex, name, text))?;
            }
            "edge" => {
                let (source, target) = (element.require("source")?, element.require("target")?);
                draft.directed |= element.attribute("directed")?.as_deref() == Some("true");
                draft.add_named_edge(&source, &target, element.line);
                keys.edge_defaults.apply(draft);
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
