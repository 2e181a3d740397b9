//! The rows that a run's plug-ins have given, against which its solutions are held.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use spanwright_cuts::Row;

/// Cuts are kept up to these many terms, which is 32 MB. Beyond that the oldest are forgotten.
const MAX_CUT_TERMS: usize = 2_000_000;
/// Lazy rows only spare calls of the plug-in, so a scan of them must stay cheaper than one.
const MAX_LAZY_TERMS: usize = 20_000;

/// Rows in the user's variables, each with the name of its plug-in.
pub(super) struct Record {
    rows: Mutex<(VecDeque<(&'static str, Row)>, usize)>,
    max_terms: usize,
}

impl Record {
    fn new(max_terms: usize) -> Self {
        Self { rows: Mutex::default(), max_terms }
    }

    pub(super) fn add(&self, plugin: &'static str, row: Row) {
        let (rows, terms) = &mut *self.lock();
        *terms += row.terms().len() + 1;
        rows.push_back((plugin, row));
        while *terms > self.max_terms
            && let Some((_, oldest)) = rows.pop_front()
        {
            *terms -= oldest.terms().len() + 1;
        }
    }

    pub(super) fn find(&self, is_wanted: impl Fn(&Row) -> bool) -> Option<(&'static str, Row)> {
        self.lock().0.iter().find(|(_, row)| is_wanted(row)).cloned()
    }

    fn lock(&self) -> MutexGuard<'_, (VecDeque<(&'static str, Row)>, usize)> {
        self.rows.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Its clones share their rows.
#[derive(Clone)]
pub(super) struct Ledger {
    /// The global cuts, which no solution may violate.
    pub(super) cuts: Arc<Record>,
    /// The lazy rows that have rejected a solution.
    pub(super) lazy: Arc<Record>,
}

impl Default for Ledger {
    fn default() -> Self {
        Self {
            cuts: Arc::new(Record::new(MAX_CUT_TERMS)),
            lazy: Arc::new(Record::new(MAX_LAZY_TERMS)),
        }
    }
}
