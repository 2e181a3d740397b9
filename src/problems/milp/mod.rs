//! Your own mixed-integer linear program, with lazy rows and the other [plug-ins](crate::plugins).
//!
//! State a [`Milp`] column by column, from [`Arrays`], in the [`Algebra`] of `good_lp`, or
//! [from a file](Milp::read). It is solved by this crate's branch-and-cut. A program that needs no
//! callback is better given to HiGHS, whose presolve and cuts are far stronger.
//!
//! ```
//! use spanwright::milp::good_lp::{constraint, variables};
//! use spanwright::milp::{Algebra, Sense};
//! use spanwright::plugins::Plugins;
//! use spanwright::{Hooks, Settings, Status};
//!
//! variables! { variables: 0 <= x (integer); 0 <= y; }
//! let algebra = Algebra::new(&variables);
//! let milp = algebra.milp(Sense::Maximise, 3 * x + y, [constraint!(y <= x)])?;
//! assert_eq!(milp.solve(&Settings::default())?.status, Status::Unbounded);
//!
//! let row = algebra.row(&constraint!(2 * x + y <= 7.5))?;
//! let plugins = Plugins::new().lazy("budget", move |_point| Ok(vec![row.clone()]));
//! let report = milp.solve_with(&Settings::default(), Hooks::new().plugins(plugins))?;
//! assert_eq!(report.objective, Some(10.5));
//! assert_eq!(report.solution.unwrap().values[algebra.column(x)?], 3.0);
//! # Ok::<(), spanwright::Error>(())
//! ```

mod algebra;
mod arrays;
mod check;
mod file;
mod improvement;
mod model;
mod presolve;
mod restarts;
mod solve;
mod steering;
mod subproblem;
mod unbounded;
mod variants;

pub use algebra::Algebra;
pub use arrays::Arrays;
pub use check::Solution;
pub use good_lp;
pub use model::{Cut, Milp, Sense};

pub use crate::lp::{Branching, Column, ModelFormat, Row};
