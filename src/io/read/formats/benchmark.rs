//! Edge lists under a header `n m` or `n m x`, with vertices numbered from 0 or from 1.
//!
//! A positive `x` is taken as the `p` of OR-Library's p-median files, in which an edge may be
//! given again and the last length counts.

use crate::io::read::draft::{Draft, Numbering};
use crate::io::read::fault::{Parse, counted, fail};
use crate::io::read::foreign::metis_lists;
use crate::io::read::words::{self, is_comment, is_whole, split};
use crate::message::option_as;

fn rows(text: &str) -> impl Iterator<Item = (usize, &str)> {
    words::lines(text).filter(|(_, row)| !is_comment(row))
}

/// Whether the first row is a header, and not the first edge of a plain list.
///
/// A header agrees with the rows below it on their number and on the range of their ids. It is
/// enough that one of the two agrees, so that a damaged file gets an error and is not read as some
/// other graph.
pub(in crate::io::read) fn recognise(text: &str) -> bool {
    let mut rows = rows(text).map(|(_, row)| split::<3>(row)).peekable();
    let Some(([n, m, x], width @ (2 | 3))) = rows.next() else { return false };
    let (Ok(n @ 1..), Ok(m)) = (n.parse::<u128>(), m.parse::<u128>()) else { return false };
    if width == 3 && !is_whole(x) {
        return false;
    }
    let fits_simple_graph = m <= n.saturating_mul(n - 1) / 2;
    let Some(&([first, ..], row_width)) = rows.peek() else { return fits_simple_graph };
    if row_width != width {
        return is_whole(first) && (fits_simple_graph || width == 2);
    }
    let (mut count, mut in_range) = (0, true);
    for ([u, v, _], _) in rows.take_while(|&(_, found)| found == width) {
        count += 1;
        in_range = in_range && [u, v].iter().all(|id| id.parse().is_ok_and(|id: u128| id <= n));
        if !in_range && count > m {
            return false;
        }
    }
    in_range || (count == m && fits_simple_graph)
}

pub(in crate::io::read) fn read(text: &str, draft: &mut Draft) -> Parse<()> {
    // A triangle is the same graph in both readings.
    if draft.options.format.is_none() && metis_lists(text).is_some_and(|lists| lists.len() > 3) {
        draft.notes.push(
            "each row is read as an edge (if row i lists the neighbours of vertex i, as in METIS, \
             list the edges instead)"
                .into(),
        );
    }
    read_rows(text, draft).map_err(|mut fault| {
        if draft.options.format.is_none() {
            let edges = option_as("format", "edges");
            fault.cause.push_str(&format!(" (if the first row is an edge, pass {edges})"));
        }
        fault
    })
}

fn read_rows(text: &str, draft: &mut Draft) -> Parse<()> {
    let mut rows = rows(text);
    let (header, row) = rows.next().unwrap_or((1, ""));
    let ([n, m, x], _) = split(row);
    let mut numbering = Numbering::from_zero_or_one(n, header)?;
    let announced = words::whole(m, "the number of edges", header)?;

    let (mut last, mut width) = (header, None);
    for (line, row) in rows.by_ref().take(announced) {
        let ([u, v, weight], found) = split(row);
        let expected = *width.get_or_insert(found.max(2));
        if found != expected {
            fail!(
                line,
                "edge {} of {announced} has {} in place of {expected}; the file is cut short, or \
                 the line or the count needs correcting",
                draft.edge_count() + 1,
                counted(found, "number", "numbers")
            );
        }
        numbering.add_edge(draft, [u, v], line)?;
        if found > 2 {
            draft.describe_edge("weight", weight);
        }
        last = line;
    }
    words::check_count(announced, draft.edge_count(), "edges", last)?;
    if width > Some(3) {
        draft.notes.push("skipped the columns after the third".into());
    }

    if let Some((line, row)) = rows.next() {
        let ([u, v], found) = split(row);
        if found == width.unwrap_or(found) && is_whole(u) && is_whole(v) {
            fail!(line, "this edge is beyond the {announced} announced; correct the count");
        }
        let skipped = counted(1 + rows.count(), "line", "lines");
        draft.notes.push(format!("skipped {skipped} after the edges"));
    }

    let third = x.parse().ok().filter(|&p: &usize| p > 0);
    draft.last_length_counts = third.is_some();
    // Bounded-diameter files have a diameter there, and differ by numbering from 0.
    draft.facilities = third.filter(|_| numbering.first() == 1);
    numbering.finish(draft)
}
