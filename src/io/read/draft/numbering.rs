//! Vertices that a header announces by their count, and that edges name by number.

use super::contents::Draft;
use crate::io::read::fault::{Parse, fail, quote};
use crate::io::read::{limits, words};

pub(in crate::io::read) struct Numbering {
    count: usize,
    header: usize,
    may_start_at_zero: bool,
    /// The first line with the vertex 0.
    zero_line: Option<usize>,
    /// The first line with the vertex `count`, which exists only if 0 does not.
    top_line: Option<usize>,
}

impl Numbering {
    /// The vertices from 1 to the count in `word`, which stands on the line `header`.
    pub(in crate::io::read) fn from_one(word: &str, header: usize) -> Parse<Self> {
        let count = words::whole(word, "the number of vertices", header)?;
        if !(1..=limits::VERTICES).contains(&count) {
            let limit = limits::VERTICES;
            fail!(
                header,
                "{count} vertices are announced, but the limit is 1 to {limit}; correct the count"
            );
        }
        Ok(Self { count, header, may_start_at_zero: false, zero_line: None, top_line: None })
    }

    /// The same, but numbered from 0 if any edge names the vertex 0.
    pub(in crate::io::read) fn from_zero_or_one(word: &str, header: usize) -> Parse<Self> {
        Ok(Self { may_start_at_zero: true, ..Self::from_one(word, header)? })
    }

    pub(in crate::io::read) fn count(&self) -> usize {
        self.count
    }

    /// The lowest id, by the edges so far.
    pub(in crate::io::read) fn first(&self) -> usize {
        usize::from(self.zero_line.is_none())
    }

    /// The id in a word.
    pub(in crate::io::read) fn id(&mut self, word: &str, line: usize) -> Parse<usize> {
        let lowest = usize::from(!self.may_start_at_zero);
        let id = match word.parse() {
            Ok(id) if (lowest..=self.count).contains(&id) => id,
            _ if word.is_empty() => fail!(line, "a vertex is missing; complete the line"),
            _ => fail!(
                line,
                "there is no vertex {}, as line {} announces {}; correct the id or the count",
                quote(word),
                self.header,
                self.count
            ),
        };
        if id == 0 {
            self.zero_line.get_or_insert(line);
        } else if id == self.count {
            self.top_line.get_or_insert(line);
        }
        Ok(id)
    }

    pub(in crate::io::read) fn add_edge(
        &mut self,
        draft: &mut Draft,
        [u, v]: [&str; 2],
        line: usize,
    ) -> Parse<()> {
        draft.add_edge(self.id(u, line)?, self.id(v, line)?, line);
        Ok(())
    }

    /// Creates the vertices, once all edges are there.
    pub(in crate::io::read) fn finish(&self, draft: &mut Draft) -> Parse<()> {
        self.finish_from(self.first(), draft)
    }

    /// Creates only the vertices from the id `first` on. No edge may name a lower one.
    pub(in crate::io::read) fn finish_from(&self, first: usize, draft: &mut Draft) -> Parse<()> {
        let count = self.count;
        if let (Some(zero), Some(top)) = (self.zero_line, self.top_line) {
            fail!(
                zero.max(top),
                "line {zero} has the vertex 0 and line {top} the vertex {count}, but there are \
                 only {count} vertices; number them from 0 or from 1, or correct the count"
            );
        }
        let (edges, limit) = (draft.links.len(), limits::UNTOUCHED_VERTICES);
        if count > 2 * edges + limit {
            fail!(
                self.header,
                "{count} vertices are announced, which leaves more than the limit of {limit} \
                 without an edge; correct the count"
            );
        }
        for link in &mut draft.links {
            link.u -= first as u32;
            link.v -= first as u32;
        }
        draft.vertices.number(first..self.first() + count);
        Ok(())
    }
}
