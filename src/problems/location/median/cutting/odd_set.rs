//! Odd-set cuts: lifted odd-cycle inequalities, which are zero-half cuts of the assignment form.
//!
//! A *pair* is a site `j` with two clients `a` and `b`. Its term `x_aj + x_bj - y_j` is 1 if `j`
//! serves both, and else at most 0. If no entry is in two pairs, then no client is in two terms of
//! value 1. So for pairs among a set `C` of clients,
//!
//! ```text
//! Σ (x_aj + x_bj - y_j) ≤ ⌊|C| / 2⌋.
//! ```
//!
//! That holds for every assignment, whatever the costs and the number of facilities, and for any
//! subset of the pairs. With a multiplier `w`, each of its entries costs `w` more, and each of its
//! sites `w` less for each pair.

use std::sync::Arc;

#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub(super) site: u32,
    pub(super) entries: [u32; 2],
}

#[derive(Clone)]
pub(super) struct OddSet {
    /// They include those of all pairs.
    pub(super) clients: Arc<[u32]>,
    pub(super) pairs: Arc<[Pair]>,
    pub(super) multiplier: f64,
    /// The number of batches in a row that have ended with a multiplier of 0.
    pub(super) idle_batches: u32,
}

impl OddSet {
    pub(super) fn right_side(&self) -> f64 {
        (self.clients.len() / 2) as f64
    }

    /// The cut on what is left under new numbers, unless that is too little to cut anything off.
    pub(super) fn renumbered(
        &self,
        site: impl Fn(u32) -> Option<u32>,
        client: impl Fn(u32) -> Option<u32>,
        entry: impl Fn(u32) -> Option<u32>,
    ) -> Option<Self> {
        let clients: Arc<[u32]> = self.clients.iter().filter_map(|&old| client(old)).collect();
        if clients.len() < 3 {
            return None;
        }
        let pair = |&Pair { site: old, entries: [a, b] }: &Pair| {
            Some(Pair { site: site(old)?, entries: [entry(a)?, entry(b)?] })
        };
        let pairs: Arc<[Pair]> = self.pairs.iter().filter_map(pair).collect();
        (pairs.len() > clients.len() / 2).then_some(Self { clients, pairs, ..*self })
    }
}
