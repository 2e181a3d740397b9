//! The rows on which a plug-in has branched on the way to a node.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use spanwright_cuts::Row;

/// A row's terms and sides, in a form that any format can write: an infinite side is `None`.
type StoredRow = (Vec<(usize, f64)>, Option<f64>, Option<f64>);

/// Rows in the user's variables, the oldest first. A child shares its parent's.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(from = "Vec<StoredRow>", into = "Vec<StoredRow>")]
pub(crate) struct BranchRows(Option<Arc<[Arc<Row>]>>);

impl BranchRows {
    pub(crate) fn rows(&self) -> impl Iterator<Item = &Row> {
        self.shared().iter().map(Arc::as_ref)
    }

    /// These rows, and then `more`.
    pub(crate) fn and(&self, more: impl IntoIterator<Item = Row>) -> Self {
        let rows = self.shared().iter().cloned().chain(more.into_iter().map(Arc::new));
        Self(Some(rows.collect()).filter(|rows: &Arc<[_]>| !rows.is_empty()))
    }

    fn shared(&self) -> &[Arc<Row>] {
        self.0.as_deref().unwrap_or_default()
    }
}

impl From<Vec<StoredRow>> for BranchRows {
    fn from(rows: Vec<StoredRow>) -> Self {
        Self::default().and(rows.into_iter().map(|(terms, lower, upper)| {
            Row::between(terms, lower.unwrap_or(f64::NEG_INFINITY), upper.unwrap_or(f64::INFINITY))
        }))
    }
}

impl From<BranchRows> for Vec<StoredRow> {
    fn from(rows: BranchRows) -> Self {
        let finite = |side: f64| side.is_finite().then_some(side);
        rows.rows()
            .map(|row| (row.terms().to_vec(), finite(row.lower()), finite(row.upper())))
            .collect()
    }
}
