//! What is known of a cover after some work on it.

pub(in super::super) enum Feasibility<C = u32> {
    /// By these columns.
    Covered(Vec<C>),
    Infeasible,
    Open,
}
