//! A list of sets of small numbers, in one flat array.

use serde::{Deserialize, Serialize};

/// The members of each set are in rising order.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(in super::super) struct Sets {
    universe: usize,
    starts: Vec<usize>,
    members: Vec<u32>,
}

impl Sets {
    /// No sets yet. Their members will be below `universe`.
    pub(in super::super) fn new(universe: usize) -> Self {
        Self { universe, starts: vec![0], members: Vec::new() }
    }

    pub(in super::super) fn push(&mut self, members: impl Iterator<Item = u32>) {
        self.members.extend(members);
        self.starts.push(self.members.len());
    }

    pub(in super::super) fn append(&mut self, other: &Self) {
        let size = self.size();
        self.starts.extend(other.starts[1..].iter().map(|start| start + size));
        self.members.extend(&other.members);
    }

    pub(in super::super) fn universe(&self) -> usize {
        self.universe
    }

    #[inline]
    pub(in super::super) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// The sum of the sets' sizes.
    pub(in super::super) fn size(&self) -> usize {
        self.members.len()
    }

    #[inline]
    pub(in super::super) fn get(&self, set: usize) -> &[u32] {
        &self.members[self.starts[set]..self.starts[set + 1]]
    }

    pub(in super::super) fn iter(&self) -> impl Iterator<Item = &[u32]> {
        self.starts.windows(2).map(|ends| &self.members[ends[0]..ends[1]])
    }

    /// For each number, how many sets hold it.
    pub(super) fn frequencies(&self) -> Vec<usize> {
        let mut counts = vec![0; self.universe];
        self.members.iter().for_each(|&member| counts[member as usize] += 1);
        counts
    }

    /// For each number, the sets that hold it.
    pub(in super::super) fn transposed(&self) -> Self {
        let mut starts = vec![0];
        for count in self.frequencies() {
            starts.push(starts[starts.len() - 1] + count);
        }
        let (mut next, mut members) = (starts.clone(), vec![0; self.size()]);
        for (index, set) in self.iter().enumerate() {
            for &member in set {
                members[next[member as usize]] = index as u32;
                next[member as usize] += 1;
            }
        }
        Self { universe: self.len(), starts, members }
    }

    /// Keeps some sets and some numbers, and numbers both afresh.
    pub(super) fn retain(&mut self, keeps_set: &[bool], keeps_number: &[bool]) {
        let numbers = new_numbers(keeps_number);
        let universe = keeps_number.iter().filter(|&&is_kept| is_kept).count();
        let (mut starts, mut end) = (vec![0], 0);
        for set in (0..self.len()).filter(|&set| keeps_set[set]) {
            let range = self.starts[set]..self.starts[set + 1];
            if universe == self.universe {
                self.members.copy_within(range.clone(), end);
                end += range.len();
            } else {
                for at in range {
                    let number = numbers[self.members[at] as usize];
                    self.members[end] = number;
                    end += usize::from(number != u32::MAX);
                }
            }
            starts.push(end);
        }
        self.members.truncate(end);
        if self.members.capacity() > 4 * end {
            self.members.shrink_to_fit();
        }
        (self.universe, self.starts) = (universe, starts);
    }
}

/// Numbers the kept items from 0, and gives the others `u32::MAX`.
pub(super) fn new_numbers(keeps: &[bool]) -> Vec<u32> {
    let mut count = 0;
    let renumber = |&is_kept: &bool| {
        count += u32::from(is_kept);
        if is_kept { count - 1 } else { u32::MAX }
    };
    keeps.iter().map(renumber).collect()
}
