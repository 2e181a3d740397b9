//! Which attributes hold numbers, so that those that go unused can be named.

use std::collections::HashMap;

use crate::io::read::number::{is_placeholder, is_quantity};

/// How many values of an attribute are looked at.
const SAMPLE: u32 = 256;

struct Entry {
    name: String,
    /// The values seen that are not missing, and those of them that are numbers.
    filled: u32,
    numbers: u32,
}

#[derive(Default)]
pub(super) struct Tally {
    entries: Vec<Entry>,
    by_name: HashMap<String, usize>,
    /// The entry that is likely to come next, as attributes mostly repeat in one order.
    next: usize,
}

impl Tally {
    /// Counts a value, and returns its attribute's number. A new attribute gets the next one.
    /// `is_number` speaks for a value whose text is no number, such as one that was held as one.
    pub(super) fn record(
        &mut self,
        name: &str,
        text: &str,
        is_number: impl FnOnce() -> bool,
    ) -> usize {
        let index = match self.entries.get(self.next) {
            Some(entry) if entry.name == name => self.next,
            _ => self.look_up(name),
        };
        self.next = if index + 1 < self.entries.len() { index + 1 } else { 0 };
        let entry = &mut self.entries[index];
        if entry.filled < SAMPLE {
            let is_missing = is_placeholder(text.trim());
            let is_number = is_number() || (!is_missing && is_quantity(text.trim()));
            entry.filled += u32::from(is_number || !is_missing);
            entry.numbers += u32::from(is_number);
        }
        index
    }

    fn look_up(&mut self, name: &str) -> usize {
        if let Some(&index) = self.by_name.get(name) {
            return index;
        }
        self.by_name.insert(name.into(), self.entries.len());
        self.entries.push(Entry { name: name.into(), filled: 0, numbers: 0 });
        self.entries.len() - 1
    }

    /// The attributes that have any value.
    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.entries.iter().filter(|entry| entry.filled > 0).map(|entry| entry.name.as_str())
    }

    /// The attributes that hold numbers. A few among many names, such as a road called 66, do not
    /// count. Nor does an item's own `id` or `key`, or the unnamed index of a table's rows.
    pub(super) fn numeric(&self) -> impl Iterator<Item = &str> {
        let is_own =
            |name: &str| ["id", "key", ""].iter().any(|own| own.eq_ignore_ascii_case(name));
        let entries = self.entries.iter();
        let numeric =
            entries.filter(|entry| entry.numbers > 0 && 3 * entry.numbers >= entry.filled);
        numeric.map(|entry| entry.name.as_str()).filter(move |name| !is_own(name))
    }
}

/// The entry of a list that is only as long as it has had to be.
pub(super) fn grown<T: Clone>(list: &mut Vec<T>, index: usize, filler: T) -> &mut T {
    if list.len() <= index {
        list.resize(index + 1, filler);
    }
    &mut list[index]
}
