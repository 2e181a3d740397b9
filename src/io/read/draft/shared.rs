//! Attributes that a file states once for many edges.

use super::Draft;

/// Enough attributes for a message to name, and text enough for any number. With these bounds the
/// work for each edge is constant, however much is shared.
const MOST_OTHERS: usize = 16;
const LONGEST_TEXT: usize = 400;

#[derive(Clone, Default)]
pub(in crate::io::read) struct SharedAttributes {
    entries: Vec<(String, String)>,
}

impl SharedAttributes {
    pub(in crate::io::read) fn set(&mut self, name: &str, text: &str, draft: &Draft) {
        let text = if text.len() > LONGEST_TEXT { "..." } else { text };
        let has_room = self.entries.len() < MOST_OTHERS && name.len() <= LONGEST_TEXT;
        match self.entries.iter_mut().find(|(known, _)| known == name) {
            Some((_, value)) => *value = text.into(),
            None if has_room || draft.could_be_weight(name) => {
                self.entries.push((name.into(), text.into()))
            }
            None => {}
        }
    }

    /// Gives the attributes to the latest edge.
    pub(in crate::io::read) fn apply(&self, draft: &mut Draft) {
        for (name, text) in &self.entries {
            draft.describe_edge(name, text);
        }
    }
}
