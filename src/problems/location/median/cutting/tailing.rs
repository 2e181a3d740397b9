//! When a node's bound has tailed off.

/// The bound has tailed off when some batches together have closed less than a part of the gap.
#[derive(Clone, Copy)]
pub(super) struct TailingRule {
    pub(super) batches: usize,
    pub(super) part: f64,
}

/// The batches go on while the estimate of the LP promises this many times the least gain, ...
const PROMISE: f64 = 3.0;
/// ... but not if this many times the rule's batches have not brought it.
const CRAWL: usize = 4;

/// The best bound after each batch.
#[derive(Default)]
pub(super) struct History(Vec<f64>);

impl History {
    /// Notes a batch's bound, and returns the best so far.
    pub(super) fn push(&mut self, bound: f64) -> f64 {
        let best = self.0.last().map_or(bound, |last| last.max(bound));
        self.0.push(best);
        best
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    /// What the last `batches` have gained, as a part of the gap that is left. It is infinite if
    /// there have not been so many.
    pub(super) fn gain(&self, batches: usize, cutoff: f64) -> f64 {
        match self.0.get(self.0.len().wrapping_sub(batches + 1)..) {
            Some([earlier, .., last]) => (last - earlier) / (cutoff - last),
            _ => f64::INFINITY,
        }
    }

    pub(super) fn has_tailed_off(&self, rule: TailingRule, estimate: f64, cutoff: f64) -> bool {
        let Some(bound) = self.0.last() else { return false };
        let has_promise = estimate - bound > PROMISE * rule.part * (cutoff - bound);
        (self.gain(rule.batches, cutoff) < rule.part && !has_promise)
            || self.gain(CRAWL * rule.batches, cutoff) < rule.part
    }
}
