//! The caller's plug-ins, which work in the caller's variables, and how an LP calls them.

mod attached;
mod children;
mod ledger;
mod node;
mod point;
mod proposal;
mod screen;
mod session;
mod set;

pub(super) use attached::Attached;
pub use node::Node;
pub use point::Point;
pub use proposal::{Branch, Cut, Outcome};
pub(super) use session::{Session, column_bounds, pseudo_cost_index};
pub use set::Plugins;
