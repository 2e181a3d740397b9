//! Where a row of the LP holds.

use std::sync::Arc;

use spanwright_cuts::Row;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Scope {
    /// At every node. Only such a row may enter the pool.
    Global,
    /// A cut that holds below the node where it was found. Once slack, it is deleted.
    Local,
    /// A row that defines the node, and so stays in the LP.
    Branching,
}

/// A row that has been added to the model's own.
#[derive(Clone)]
pub(super) struct ScopedRow {
    pub(super) row: Arc<Row>,
    pub(super) scope: Scope,
}

impl ScopedRow {
    pub(super) fn new(row: Row, scope: Scope) -> Self {
        Self { row: Arc::new(row), scope }
    }

    pub(super) fn global(row: Arc<Row>) -> Self {
        Self { row, scope: Scope::Global }
    }

    /// What tells it from an equal row that was added on another occasion.
    pub(super) fn address(&self) -> *const Row {
        Arc::as_ptr(&self.row)
    }
}
