//! What every built-in problem's solve has in common: the [`Run`] that owns it, the caller's
//! hooks, starting solutions, checkpoints, and the splitting of a checkpoint into units of work.

mod checkpoint;
mod columns;
mod constraints;
mod decision;
pub(crate) mod description;
mod dispatcher;
mod edge_set;
mod facility;
mod fingerprint;
mod format;
mod hooks;
mod interrupt;
pub(crate) mod keywords;
pub mod plugins;
mod pool;
mod report;
mod run;
mod setup;
pub(crate) mod side_data;
mod solvable;
pub(crate) mod spec;
mod start;
mod translation;
mod variables;
pub(crate) mod version1;

pub use checkpoint::Checkpoint;
pub(crate) use columns::Columns;
pub(crate) use constraints::{Constraints, Rules, TreeProblem, TreeSolution};
pub(crate) use constraints::{constraint_methods, solve_tree};
pub(crate) use decision::{Decision, Dominance, Hint, Premise, Quantity};
pub(crate) use decision::{describe_rows, fixed_value, hint, range, read_rows, required};
pub use dispatcher::Dispatcher;
pub use facility::{Assignment, Facility};
pub(crate) use fingerprint::digest;
pub use hooks::Hooks;
pub(crate) use interrupt::{Interrupt, no_tree_to_model};
pub(crate) use pool::{ThreadPool, summed};
pub use report::{Alternative, Constraint, Infeasibility, Report};
pub(crate) use run::{Candidate, Run, Solution, Variables};
pub(crate) use setup::SearchSetup;
pub(crate) use solvable::{Solvable, Statement, solve, solve_methods};
pub use start::Start;
pub(crate) use translation::{NodeTranslation, SolutionTranslation, misfit};
