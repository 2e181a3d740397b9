//! Attributes that a file states once for many edges or vertices.

use super::contents::Draft;

/// Enough attributes for a message to name, and text enough for any number. With these bounds the
/// work for each edge is constant, however much is shared.
const MOST_OTHERS: usize = 16;
const MOST_IN_ALL: usize = 64;
const LONGEST_TEXT: usize = 400;

#[derive(Clone, Default)]
pub(in crate::io::read) struct SharedAttributes {
    entries: Vec<(String, String)>,
}

impl SharedAttributes {
    pub(in crate::io::read) fn set(&mut self, name: &str, text: &str, draft: &Draft) {
        let text = if text.len() > LONGEST_TEXT { "..." } else { text };
        let is_wanted = || {
            draft.standing(name).is_some() || draft.is_budgeted(name) || draft.vertices.reads(name)
        };
        let count = self.entries.len();
        let has_room = name.len() <= LONGEST_TEXT
            && (count < MOST_OTHERS || (count < MOST_IN_ALL && is_wanted()));
        match self.entries.iter_mut().find(|(known, _)| known == name) {
            Some((_, value)) => *value = text.into(),
            None if has_room => self.entries.push((name.into(), text.into())),
            None => {}
        }
    }

    pub(in crate::io::read) fn apply_to_edge(&self, edge: usize, draft: &mut Draft) {
        for (name, text) in &self.entries {
            draft.describe_edge_at(edge, name, text);
        }
    }

    pub(in crate::io::read) fn apply_to_vertex(&self, vertex: usize, draft: &mut Draft) {
        for (name, text) in &self.entries {
            draft.vertices.describe(vertex, name, text);
        }
    }
}
