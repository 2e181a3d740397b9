//! SteinLib's STP format. Its graph and coordinates are read; a spanning tree has no terminals.

use crate::io::read::draft::{Draft, Frame, Numbering};
use crate::io::read::fault::{Parse, fail, quote};
use crate::io::read::words::{self, split, starts_with_any_case};

pub(in crate::io::read) fn recognise(text: &str) -> bool {
    ["33D32945", "SECTION Graph", "SECTION Comment"]
        .iter()
        .any(|mark| starts_with_any_case(text, mark))
}

pub(in crate::io::read) fn read(text: &str, draft: &mut Draft) -> Parse<()> {
    let rows = words::lines(text).map(|(line, row)| (line, without_comment(row)));
    let mut rows = rows.filter(|(_, row)| !row.is_empty());
    draft.vertices.frame = Frame::Plane;
    let mut numbering = None;
    while let Some((start, row)) = rows.next() {
        let ([keyword, name], _) = split(row);
        if !keyword.eq_ignore_ascii_case("section") {
            continue;
        }
        let mut closed = false;
        let section = rows.by_ref().take_while(|(_, row)| {
            closed = row.eq_ignore_ascii_case("end");
            !closed
        });
        match (name.to_ascii_lowercase().as_str(), &mut numbering) {
            ("graph", None) => numbering = Some(read_graph(section, start, draft)?),
            ("graph", Some(_)) => fail!(start, "this is a second graph; keep one in each file"),
            ("coordinates", Some(numbering)) => read_coordinates(section, numbering, draft)?,
            (name, _) => {
                if section.count() > 0 && !name.starts_with("comment") {
                    draft.notes.push(match name {
                        "terminals" => "skipped the terminals".into(),
                        _ => format!("skipped the section {}", quote(name)),
                    });
                }
            }
        }
        if !closed {
            fail!(start, "the section {} has no END; the file is cut short", quote(name));
        }
    }
    if numbering.is_none() {
        fail!(words::last_line(text), "the file ends without a SECTION Graph; add one");
    }
    Ok(())
}

fn without_comment(row: &str) -> &str {
    row.split_once('#').map_or(row, |(before, _)| before.trim_end())
}

fn read_graph<'a>(
    rows: impl Iterator<Item = (usize, &'a str)>,
    start: usize,
    draft: &mut Draft,
) -> Parse<Numbering> {
    let (mut numbering, mut announced, mut last) = (None, 0usize, start);
    for (line, row) in rows {
        let ([keyword, u, v, weight], _) = split(row);
        let is = |known: &str| keyword.eq_ignore_ascii_case(known);
        match &mut numbering {
            None if is("nodes") => numbering = Some(Numbering::from_one(u, line)?),
            _ if is("edges") || is("arcs") => {
                announced = announced.saturating_add(words::whole(u, "the number of edges", line)?);
            }
            _ if is("root") => draft.notes.push(format!("the root {} is unused", quote(u))),
            Some(numbering) if is("e") || is("a") => {
                draft.directed |= is("a");
                draft.has_undirected_edges |= is("e");
                numbering.add_edge(draft, [u, v], line)?;
                if !weight.is_empty() {
                    draft.describe_edge("weight", weight);
                }
            }
            _ => fail!(
                line,
                "{} is out of place; give Nodes, then Edges, then an E line for each edge",
                quote(keyword)
            ),
        }
        last = line;
    }
    let Some(numbering) = numbering else {
        fail!(start, "the graph does not say how many vertices it has; add a Nodes line");
    };
    words::check_count(announced, draft.edge_count(), "edges", last)?;
    numbering.finish(draft)?;
    Ok(numbering)
}

fn read_coordinates<'a>(
    rows: impl Iterator<Item = (usize, &'a str)>,
    numbering: &mut Numbering,
    draft: &mut Draft,
) -> Parse<()> {
    for (line, row) in rows {
        let ([_, id, x, y, z], _) = split(row);
        let vertex = numbering.id(id, line)? - 1;
        draft.vertices.place(vertex, [x, y, z].map(|word| words::finite(word).unwrap_or(f64::NAN)));
    }
    Ok(())
}
