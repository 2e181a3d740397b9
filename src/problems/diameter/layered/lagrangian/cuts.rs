//! The cuts of the relaxation, kept as their sets of copies.
//!
//! A cut has no list of arcs, so it holds for arcs that no LP has yet seen. The sets of one vertex
//! are much alike, and up to 64 of them share a *bank*, in which each copy has one word with a bit
//! for each set. An arc is in the cuts whose bits its head has and its tail lacks.

pub(super) const BANK: usize = 64;

/// A copy or a bank, and its bits.
pub(super) type Word = (u32, u64);

#[derive(Default)]
struct Bank {
    /// The bits that are in use.
    used: u64,
    members: Vec<Word>,
}

/// A cut's *slot* is [`BANK`] times its bank, plus its bit.
pub(super) struct Cuts {
    banks: Vec<Bank>,
    banks_of: Vec<Vec<usize>>,
    /// For each slot, a hash of its set.
    hashes: Vec<u64>,
    /// For each copy, its words by bank, as of the last [`Self::index`].
    words: Vec<Vec<Word>>,
    is_marked: Vec<bool>,
}

impl Cuts {
    pub(super) fn new(size: usize, copies: usize) -> Self {
        Self {
            banks: Vec::new(),
            banks_of: vec![Vec::new(); size],
            hashes: Vec::new(),
            words: vec![Vec::new(); copies],
            is_marked: vec![false; copies],
        }
    }

    pub(super) fn bank_count(&self) -> usize {
        self.banks.len()
    }

    #[inline]
    pub(super) fn is_used(&self, slot: usize) -> bool {
        self.banks[slot / BANK].used >> (slot % BANK) & 1 == 1
    }

    #[inline]
    pub(super) fn words(&self, copy: u32) -> &[Word] {
        &self.words[copy as usize]
    }

    /// Adds a set that holds all copies of `vertex`, and returns its slot. None if it is there.
    pub(super) fn add(&mut self, vertex: usize, set: &[u32]) -> Option<usize> {
        let hash = set.iter().map(scramble).fold(0, u64::wrapping_add);
        let own = &mut self.banks_of[vertex];
        let mut taken = own.iter().flat_map(|&bank| slots(bank as u32, self.banks[bank].used));
        if taken.any(|slot| self.hashes[slot] == hash) {
            return None;
        }
        let free = own.iter().copied().find(|&bank| self.banks[bank].used != u64::MAX);
        let number = free.unwrap_or(self.banks.len());
        if free.is_none() {
            own.push(number);
            self.banks.push(Bank::default());
            self.hashes.resize(BANK * self.banks.len(), 0);
        }
        let bank = &mut self.banks[number];
        let bit = bank.used.trailing_ones() as usize;
        bank.used |= 1 << bit;
        set.iter().for_each(|&copy| self.is_marked[copy as usize] = true);
        for (copy, bits) in &mut bank.members {
            *bits |= u64::from(std::mem::take(&mut self.is_marked[*copy as usize])) << bit;
        }
        let new = set.iter().filter(|&&copy| std::mem::take(&mut self.is_marked[copy as usize]));
        bank.members.extend(new.map(|&copy| (copy, 1 << bit)));
        self.hashes[BANK * number + bit] = hash;
        Some(BANK * number + bit)
    }

    /// Keeps the cuts whose slots are wanted.
    pub(super) fn retain(&mut self, mut is_wanted: impl FnMut(usize) -> bool) {
        for (number, bank) in self.banks.iter_mut().enumerate() {
            let wanted = slots(number as u32, bank.used).filter(|&slot| is_wanted(slot));
            let used = wanted.fold(0, |bits, slot| bits | 1 << (slot % BANK));
            if std::mem::replace(&mut bank.used, used) != used {
                bank.members.iter_mut().for_each(|member| member.1 &= used);
                bank.members.retain(|member| member.1 != 0);
            }
        }
    }

    /// Brings [`Self::words`] up to date, and returns their number.
    pub(super) fn index(&mut self) -> usize {
        self.words.iter_mut().for_each(Vec::clear);
        for (number, bank) in self.banks.iter().enumerate() {
            for &(copy, bits) in &bank.members {
                self.words[copy as usize].push((number as u32, bits));
            }
        }
        self.banks.iter().map(|bank| bank.members.len()).sum()
    }
}

/// The slots of these bits of a bank.
#[inline]
pub(super) fn slots(bank: u32, mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (bits != 0).then(|| bits.trailing_zeros() as usize)?;
        bits &= bits - 1;
        Some(BANK * bank as usize + bit)
    })
}

/// The finaliser of SplitMix64. A sum of these is a hash that ignores the order.
fn scramble(&copy: &u32) -> u64 {
    let mut bits = (u64::from(copy) + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    bits = (bits ^ bits >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    bits = (bits ^ bits >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    bits ^ bits >> 31
}
