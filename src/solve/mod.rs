//! What every built-in problem's run has in common: the caller's hooks, starting solutions,
//! checkpoints, and the splitting of a checkpoint into units of work.

mod checkpoint;
mod dispatcher;
mod encoding;
mod facility;
mod hooks;
mod interrupt;
mod pool;
mod report;
mod session;
mod solvable;
mod start;

pub use checkpoint::Checkpoint;
pub(crate) use checkpoint::digest;
pub use dispatcher::Dispatcher;
pub use facility::Facility;
pub use hooks::Hooks;
pub(crate) use interrupt::{Interrupt, no_tree_to_model};
pub(crate) use pool::{ThreadPool, summed};
pub use report::{Infeasibility, Report};
pub(crate) use session::Session;
pub(crate) use solvable::{Solvable, Statement, solve, solve_methods};
pub use start::Start;
