//! The DIMACS challenge formats: a `p` line with the counts, then an `e` or `a` line for each edge.

use std::cmp::Ordering;
use std::collections::HashSet;

use crate::io::read::draft::{Draft, Numbering};
use crate::io::read::fault::{Parse, counted, fail, quote};
use crate::io::read::words::{self, is_whole, split};

/// What the kind of problem in the `p` line says about the edges.
struct Kind {
    directed: bool,
    /// The numbers after an edge's ends. Arcs must have them.
    values: &'static [&'static str],
}

fn kind(name: &str) -> Option<Kind> {
    let (directed, values): (_, &[_]) = match name.to_ascii_lowercase().as_str() {
        "edge" | "edges" | "col" => (false, &["weight"]),
        "sp" => (true, &["length"]),
        "min" => (true, &["lower", "capacity", "cost"]),
        _ => return None,
    };
    Some(Kind { directed, values })
}

fn rows(text: &str) -> impl Iterator<Item = (usize, [&str; 6], usize)> {
    let rows = words::lines(text).filter(|(_, row)| !row.starts_with(['c', 'C', '#']));
    rows.map(|(line, row)| {
        let (words, count) = split(row);
        (line, words, count)
    })
}

pub(in crate::io::read) fn recognise(text: &str) -> bool {
    let is_edge = |words: [&str; 6]| words[0] == "e" && is_whole(words[1]) && is_whole(words[2]);
    let mut rows = rows(text);
    match rows.next() {
        Some((_, ["p" | "P", name, n, ..], count)) => {
            let lacks_kind =
                is_whole(name) && rows.next().is_some_and(|(_, words, _)| is_edge(words));
            is_whole(n) && (count > 3 || kind(name).is_some() || lacks_kind)
        }
        // Without its `p` line the file is still DIMACS, and not a list of edges at a vertex "e".
        Some((_, words, _)) => is_edge(words) && rows.all(|(_, words, _)| is_edge(words)),
        None => text.starts_with("c\n") || text.contains("\nc\n"),
    }
}

pub(in crate::io::read) fn read(text: &str, draft: &mut Draft) -> Parse<()> {
    let mut rows = rows(text);
    let (header, name, n, m) = match rows.next() {
        Some((line, ["p" | "P", n, m, ..], 3)) if is_whole(n) => (line, "edge", n, m),
        Some((line, ["p" | "P", name, n, m, ..], _)) => (line, name, n, m),
        other => fail!(
            other.map_or_else(|| words::last_line(text), |(line, ..)| line),
            "DIMACS needs a line such as `p edge 10 15` before the edges; add it"
        ),
    };
    let Some(kind) = kind(name) else {
        fail!(header, "the problem {} is not read; use edge, col, min or sp", quote(name));
    };
    let mut numbering = Numbering::from_zero_or_one(n, header)?;
    let announced = words::whole(m, "the number of edges", header)?;
    draft.directed = kind.directed;

    let (mut last, mut has_extra_columns, mut skipped) = (header, false, 0);
    for (line, [tag, u, v, values @ ..], count) in rows {
        match tag {
            "e" | "a" | "E" | "A" => {
                if kind.directed && count < 3 + kind.values.len() {
                    let layout = kind.values.join(" ");
                    fail!(line, "the arc is incomplete; write it as `a from to {layout}`");
                }
                numbering.add_edge(draft, [u, v], line)?;
                for (name, value) in kind.values.iter().zip(values).take(count - 3) {
                    draft.describe_edge(name, value);
                }
                has_extra_columns |= count > 3 + kind.values.len();
                last = line;
            }
            // Supplies, vertex weights and the parameters of a generator.
            "n" | "N" | "d" | "v" | "x" => skipped += 1,
            _ => fail!(line, "a line starts with {}; begin it with e, a, n or c", quote(tag)),
        }
    }
    if !kind.directed && counts_otherwise(announced, &numbering, draft) {
        let found = counted(draft.edge_count(), "is", "are");
        draft.notes.push(format!("{announced} edges are announced and {found} listed, as if one of the two counted both directions"));
    } else {
        words::check_count(announced, draft.edge_count(), "edges", last)?;
    }
    if has_extra_columns {
        draft.notes.push("skipped the further numbers after each edge".into());
    }
    if skipped > 0 {
        let lines = counted(skipped, "line", "lines");
        draft.notes.push(format!("skipped {lines} on vertices or parameters"));
    }
    numbering.finish(draft)
}

/// Whether the header counts each edge in both directions and the lines in one, or the other way
/// round, as in many colouring instances. A file that is cut in half seldom reaches every vertex.
fn counts_otherwise(announced: usize, numbering: &Numbering, draft: &Draft) -> bool {
    let found = draft.edge_count();
    if announced.checked_mul(2) != Some(found) && announced != 2 * found {
        return false;
    }
    let arcs: HashSet<_> = draft.ends().collect();
    let is_two_way = |&[u, v]: &[usize; 2]| arcs.contains(&[v, u]);
    match announced.cmp(&found) {
        Ordering::Less => arcs.len() == found && arcs.iter().all(is_two_way),
        Ordering::Equal => false,
        Ordering::Greater => {
            let reached: HashSet<_> = arcs.iter().flatten().collect();
            reached.len() == numbering.count() && !arcs.iter().any(is_two_way)
        }
    }
}
