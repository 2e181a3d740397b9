//! The two kinds of branching, and the choice between them by what each has gained so far.

/// The kind of split that is behind is still used once in these many times.
const RETRY_INTERVAL: f64 = 16.0;

#[derive(Clone, Copy)]
pub(super) enum Split {
    Site,
    Ball,
}

#[derive(Clone, Copy, Default)]
struct Tally {
    splits: f64,
    /// The children that have been bounded, and the sum of their scores.
    children: f64,
    scores: f64,
}

impl Tally {
    /// It starts from one perfect child, so that each kind is tried.
    fn mean_score(self) -> f64 {
        (self.scores + 1.0) / (self.children + 1.0)
    }
}

/// One tally for each kind of split.
#[derive(Default)]
pub(super) struct SplitHistory([Tally; 2]);

impl SplitHistory {
    /// Notes that a child has closed this fraction of its parent's gap.
    pub(super) fn learn(&mut self, split: Split, fraction: f64) {
        let tally = &mut self.0[split as usize];
        tally.children += 1.0;
        // The square root favours two fair children over a closed one and an unchanged one.
        tally.scores += if fraction > 0.0 { fraction.min(1.0).sqrt() } else { 0.0 };
    }

    pub(super) fn pick(&mut self) -> Split {
        let [site, ball] = self.0;
        let [ahead, behind] = match ball.mean_score() > site.mean_score() {
            true => [Split::Ball, Split::Site],
            false => [Split::Site, Split::Ball],
        };
        let made = |split: Split| self.0[split as usize].splits;
        let split =
            if RETRY_INTERVAL * (made(behind) + 1.0) <= made(ahead) { behind } else { ahead };
        self.0[split as usize].splits += 1.0;
        split
    }
}
