//! Pseudo-costs: for each column and direction, the mean rise of the bound for each unit by which
//! branching has moved the column.

#[derive(Clone, Copy, Default)]
struct Mean {
    sum: f64,
    count: u32,
}

impl Mean {
    fn add(&mut self, value: f64) {
        self.sum += value;
        self.count = self.count.saturating_add(1);
    }

    fn value(self) -> Option<f64> {
        (self.count > 0).then(|| self.sum / f64::from(self.count))
    }
}

/// Each pair is for moves down and up.
#[derive(Default)]
pub(super) struct PseudoCosts {
    columns: Vec<[Mean; 2]>,
    overall: [Mean; 2],
}

impl PseudoCosts {
    /// Notes that moving a column by `shift` raised the bound by `gain`.
    pub(super) fn update(&mut self, column: usize, shift: f64, gain: f64) {
        let rate = gain.max(0.0) / shift.abs();
        if rate.is_finite() {
            self.columns.resize(self.columns.len().max(column + 1), Default::default());
            self.columns[column][usize::from(shift > 0.0)].add(rate);
            self.overall[usize::from(shift > 0.0)].add(rate);
        }
    }

    /// The expected gain of a move. A column never seen is taken to be like the others.
    pub(super) fn gain(&self, column: usize, shift: f64) -> f64 {
        let side = usize::from(shift > 0.0);
        let own = self.columns.get(column).and_then(|means| means[side].value());
        shift.abs() * own.or(self.overall[side].value()).unwrap_or(1.0)
    }

    /// Whether a column has been seen to move each way this often.
    pub(super) fn is_reliable(&self, column: usize, times: u32) -> bool {
        self.columns.get(column).is_some_and(|[down, up]| down.count.min(up.count) >= times)
    }
}
