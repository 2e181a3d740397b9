//! A node of branch-and-cut: the bounds that have been tightened on the way from the root.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use spanwright_cuts::Row;

use super::branch_rows::BranchRows;
use super::safe_bound::BoundChange;
use super::warm_start::WarmStart;

/// A node of branch-and-cut. The default is the root.
///
/// In memory it shares its ancestors' bounds, and carries its parent's rows and basis, by which
/// cuts travel between workers. Its serialised form is just the bounds, and any rows on which a
/// plug-in has branched.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(from = "Stored", into = "Stored")]
pub struct LpNode {
    newest: Option<Arc<Step>>,
    pub(super) warm_start: Option<Arc<WarmStart>>,
    pub(super) origin: Option<Origin>,
    pub(crate) rows: BranchRows,
}

/// The bound changes, and then for each row an entry `(TERM, variable, coefficient)` for each of
/// its terms and one `(SIDES, lower, upper)`. A node without rows is thus a list of bounds.
#[derive(Serialize, Deserialize)]
#[serde(transparent)]
struct Stored(Vec<BoundChange>);

const TERM: u32 = u32::MAX - 1;
const SIDES: u32 = u32::MAX - 2;

struct Step {
    bound_changes: Box<[BoundChange]>,
    earlier: Option<Arc<Step>>,
}

/// The branching that made a node, from which pseudo-costs are learnt.
#[derive(Clone, Copy)]
pub(super) struct Origin {
    pub(super) column: usize,
    /// The signed move of the column's value that the branching forced.
    pub(super) shift: f64,
    pub(super) parent_value: f64,
}

impl LpNode {
    pub(super) fn tighten(&mut self, bound_changes: Vec<BoundChange>) {
        if !bound_changes.is_empty() {
            let step = Step { bound_changes: bound_changes.into(), earlier: self.newest.take() };
            self.newest = Some(Arc::new(step));
        }
    }

    /// In no particular order: a column's bounds are the tightest that it is given.
    pub(super) fn bound_changes(&self) -> impl Iterator<Item = BoundChange> {
        std::iter::successors(self.newest.as_deref(), |step| step.earlier.as_deref())
            .flat_map(|step| step.bound_changes.iter().copied())
    }
}

impl Drop for Step {
    /// Frees the chain in a loop, as recursion would overflow the stack in a deep tree.
    fn drop(&mut self) {
        let mut earlier = self.earlier.take();
        while let Some(mut step) = earlier.and_then(Arc::into_inner) {
            earlier = step.earlier.take();
        }
    }
}

impl From<Vec<BoundChange>> for LpNode {
    fn from(bound_changes: Vec<BoundChange>) -> Self {
        let mut node = Self::default();
        node.tighten(bound_changes);
        node
    }
}

impl From<LpNode> for Vec<BoundChange> {
    fn from(node: LpNode) -> Self {
        node.bound_changes().collect()
    }
}

impl From<LpNode> for Stored {
    fn from(node: LpNode) -> Self {
        let mut entries: Vec<_> = node.bound_changes().collect();
        for row in node.rows.rows() {
            entries.extend(row.terms().iter().map(|&(v, value)| (TERM, v as f64, value)));
            // Some formats cannot write an infinity.
            entries.push((SIDES, row.lower().max(f64::MIN), row.upper().min(f64::MAX)));
        }
        Self(entries)
    }
}

impl From<Stored> for LpNode {
    fn from(Stored(entries): Stored) -> Self {
        let widen = |side: f64| if side.abs() == f64::MAX { side * 2.0 } else { side };
        let (mut bounds, mut terms, mut rows) = (Vec::new(), Vec::new(), Vec::new());
        for entry in entries {
            match entry {
                (TERM, variable, value) => terms.push((variable as usize, value)),
                (SIDES, lower, upper) => {
                    rows.push(Row::between(terms.drain(..), widen(lower), widen(upper)));
                }
                _ => bounds.push(entry),
            }
        }
        Self { rows: BranchRows::default().and(rows), ..bounds.into() }
    }
}

impl std::fmt::Debug for LpNode {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_list().entries(self.bound_changes()).entries(self.rows.rows()).finish()
    }
}
