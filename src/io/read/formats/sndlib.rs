//! SNDlib's networks, as native text or XML. Demands and capacity modules are left out.
//!
//! Links have no lengths. Coordinates are longitude and latitude, or pixels. Only the XML says
//! which, so in the text they count as pixels if any of them is off the globe.

use super::xml::{Element, Xml, has_root};
use crate::io::read::draft::{Draft, Frame};
use crate::io::read::fault::{Parse, fail, quote};
use crate::io::read::words::{self, split, starts_with_any_case};

pub(in crate::io::read) fn recognise(text: &str) -> bool {
    starts_with_any_case(text, "?SNDlib") || has_root(text, "network")
}

pub(in crate::io::read) fn read(text: &str, draft: &mut Draft) -> Parse<()> {
    draft.ignore_suggested_weights();
    draft.notes.push("skipped any demands and capacities".into());
    if text.trim_start().starts_with('<') {
        read_xml(&mut Xml::new(text), draft)?;
    } else {
        read_native(text, draft)?;
    }
    draft.vertices.check_all_declared()
}

fn read_native(text: &str, draft: &mut Draft) -> Parse<()> {
    draft.vertices.frame = Frame::Degrees;
    let mut section = None;
    let mut has_links = false;
    for (line, row) in words::lines(text).filter(|(_, row)| !row.starts_with(['#', '?'])) {
        let spaced = row.replace('(', " ( ").replace(')', " ) ");
        match (section, split::<9>(&spaced).0) {
            (None, [_, "(", "", ..]) => section = row.split('(').next().map(str::trim),
            (None, [_, "(", ")", "", ..]) => has_links |= row.starts_with("LINKS"),
            (None, _) => fail!(line, "{} is outside any section; move or remove it", quote(row)),
            (Some(name), [")", "", ..]) => {
                (has_links, section) = (has_links || name == "LINKS", None)
            }
            (Some("NODES"), [id, "", ..]) => _ = draft.vertices.declare(id, line)?,
            (Some("NODES"), [id, "(", x, y, ")", "", ..]) => {
                let vertex = draft.vertices.declare(id, line)?;
                draft.vertices.describe(vertex, "x", x);
                draft.vertices.describe(vertex, "y", y);
            }
            (Some("NODES"), _) => {
                fail!(line, "the node is faulty; write it as `id ( longitude latitude )`")
            }
            (Some("LINKS"), [_, "(", source, target, ")", _, _, routing, setup]) => {
                add_link([source, target, routing, setup], line, draft);
            }
            (Some("LINKS"), _) => {
                fail!(line, "the link is faulty; start it with `id ( source target )`")
            }
            (Some(_), _) => {}
        }
    }
    if !has_links {
        fail!(words::last_line(text), "the file ends before its LINKS do; it is cut short");
    }
    Ok(())
}

fn add_link([source, target, routing, setup]: [&str; 4], line: usize, draft: &mut Draft) {
    draft.add_named_edge(source, target, line);
    draft.describe_edge("routing_cost", routing);
    draft.describe_edge("setup_cost", setup);
}

fn read_xml(xml: &mut Xml, draft: &mut Draft) -> Parse<()> {
    xml.root("network")?;
    let mut open = 1;
    while open > 0 {
        let Some(element) = xml.child()? else {
            open -= 1;
            continue;
        };
        match element.name() {
            "networkStructure" | "links" => open += 1,
            "nodes" => {
                let is_drawn = element.attribute("coordinatesType")?.as_deref() == Some("pixel");
                draft.vertices.frame = if is_drawn { Frame::Plane } else { Frame::Degrees };
                open += 1;
            }
            "node" => read_node(xml, &element, draft)?,
            "link" => read_link(xml, &element, draft)?,
            _ => xml.skip()?,
        }
    }
    Ok(())
}

fn read_node(xml: &mut Xml, node: &Element, draft: &mut Draft) -> Parse<()> {
    let vertex = draft.vertices.declare(&node.require("id")?, node.line)?;
    while xml.child()?.is_some() {
        while let Some(axis) = xml.child()? {
            draft.vertices.describe(vertex, axis.name(), &xml.text()?);
        }
    }
    Ok(())
}

fn read_link(xml: &mut Xml, link: &Element, draft: &mut Draft) -> Parse<()> {
    const FIELDS: [&str; 4] = ["source", "target", "routingCost", "setupCost"];
    let mut values = ["", "", "0", "0"].map(String::from);
    while let Some(field) = xml.child()? {
        match FIELDS.iter().position(|&name| name == field.name()) {
            Some(index) => values[index] = xml.text()?,
            None => xml.skip()?,
        }
    }
    if values[..2].iter().any(String::is_empty) {
        fail!(link.line, "the link lacks its source or target; add it");
    }
    add_link(values.each_ref().map(String::as_str), link.line, draft);
    Ok(())
}
