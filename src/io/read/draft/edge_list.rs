//! Checks on a list of edges that declares no vertices, so that any text at an end makes one.

use std::collections::HashMap;

use unicode_normalization::UnicodeNormalization;

use super::contents::Draft;
use crate::io::read::fault::{Parse, fail, quote};
use crate::io::read::headings::{are_source_and_target, name_trips};
use crate::io::read::number::is_placeholder;
use crate::io::read::words::{finite, is_whole};
use crate::message::option_as;

impl Draft<'_> {
    /// Checks the edges of a table whose ends stand under these headings, on this line. `insist`
    /// says that the caller has named the layout.
    pub(in crate::io::read) fn check_table_of_edges(
        &mut self,
        headings: [&str; 2],
        are_guessed: bool,
        insist: bool,
        line: usize,
    ) -> Parse<()> {
        if are_guessed {
            self.notes.push(format!("ends from {} and {}", quote(headings[0]), quote(headings[1])));
        }
        if !insist && self.lists_costs(headings) {
            let (edges, costs) = (option_as("format", "edges"), option_as("format", "costs"));
            let doubt = "the rows look like costs from clients to sites";
            let reading = "every id is a vertex, and a route may pass through several rows";
            if are_guessed {
                fail!(
                    line,
                    "{doubt}; pass {costs} if they are, or {edges} if they are a network, in \
                     which {reading}"
                );
            }
            self.notes.push(format!(
                "{doubt}, but are read as a network, in which {reading} ({edges} confirms that, \
                 and {costs} reads costs)"
            ));
        }
        self.check_listed_ids()
    }

    /// Refuses or points out ids that were hardly meant as vertices of their own.
    pub(in crate::io::read) fn check_listed_ids(&mut self) -> Parse<()> {
        let ids = self.vertices.ids();
        if ids.iter().all(|id| is_whole(id) && (id == "0" || !id.starts_with('0'))) {
            return Ok(());
        }
        // `NA` is also Namibia and `None` a town, so among names such a word is only pointed out.
        if let Some(vertex) = ids.iter().position(|id| is_placeholder(id)) {
            let (id, line) = (quote(&ids[vertex]), self.vertices.line(vertex).unwrap_or(1));
            let mut others = ids.iter().filter(|id| !is_placeholder(id)).peekable();
            if others.peek().is_some() && others.all(|id| finite(id).is_some()) {
                fail!(
                    line,
                    "an edge ends in {id}, where others have a number; complete or remove it"
                );
            }
            self.notes.push(format!(
                "{id} is read as a vertex (if it stands for a missing end, remove its edges)"
            ));
        }
        self.notes.extend(lookalikes(ids));
        Ok(())
    }

    /// Whether the edges so far, under these headings, look like the costs between two sets of
    /// places: no id stands on both sides, or every pair of the two sides is listed.
    pub(in crate::io::read) fn lists_costs(&self, headings: [&str; 2]) -> bool {
        if are_source_and_target(headings) {
            return false;
        }
        let mut sides = vec![[false; 2]; self.vertices.count()];
        for link in &self.links {
            sides[link.u as usize][0] = true;
            sides[link.v as usize][1] = true;
        }
        let [from, to] = [0, 1].map(|side| sides.iter().filter(|on| on[side]).count());
        let both = sides.iter().filter(|&&on| on == [true; 2]).count();
        let loops = self.links.iter().filter(|link| link.u == link.v).count();
        let has_all_pairs = from.min(to) > 1 && self.links.len() - loops == from * to - both;
        match name_trips(headings) {
            true => has_all_pairs || (both == 0 && self.links.len() > 1),
            false => has_all_pairs && (both == 0 || loops > 0),
        }
    }
}

/// Points out the first two ids that differ only in case, width, a final full stop or the spelling
/// of a number.
fn lookalikes(ids: &[String]) -> Option<String> {
    let mut seen = HashMap::new();
    let (first, second) = ids.iter().find_map(|id| {
        let folded: String = id.nfkc().flat_map(char::to_lowercase).collect();
        let key = match finite(&folded) {
            Some(number) if !is_whole(&folded) => number.to_string(),
            _ => folded,
        };
        Some((seen.insert(key.trim_end_matches('.').trim_start_matches('0').to_owned(), id)?, id))
    })?;
    Some(format!("the ids {} and {} look alike, but are two vertices", quote(first), quote(second)))
}
