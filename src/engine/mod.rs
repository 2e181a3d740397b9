//! A parallel best-first branch-and-bound search, which knows nothing of graphs or LPs.
//!
//! A [`Problem`] says what a node and a solution are. Each worker has a [`Toolkit`] of its own: a
//! [`Bounder`], a [`BranchingRule`] and any [`Heuristic`]s. A [`NodeOrder`] picks the next node,
//! and [`Observer`]s watch. [`Search`] puts them together and minimises.
//!
//! ```
//! use spanwright::engine::{Bound, Bounder, BranchingRule, Children, Context};
//! use spanwright::engine::{Problem, Search, Toolkit};
//! use spanwright::{Result, Settings, Status};
//!
//! /// The whole number up to 1,000 whose square is nearest to 2,000. A node is a range.
//! struct NearestSquare;
//!
//! impl Problem for NearestSquare {
//!     type Node = (u32, u32);
//!     type Solution = u32;
//!
//!     fn root(&self) -> (u32, u32) {
//!         (0, 1000)
//!     }
//!
//!     fn evaluate(&self, x: &u32) -> Result<f64, String> {
//!         Ok((x * x).abs_diff(2000).into())
//!     }
//! }
//!
//! struct Ends;
//!
//! impl Bounder<NearestSquare> for Ends {
//!     fn bound(
//!         &mut self,
//!         &mut (low, high): &mut (u32, u32),
//!         context: &mut Context<'_, NearestSquare>,
//!     ) -> Result<Bound> {
//!         context.offer(low);
//!         let nearest = 2000_u32.clamp(low * low, high * high);
//!         Ok(if low == high { Bound::Closed } else { Bound::AtLeast(nearest.abs_diff(2000).into()) })
//!     }
//! }
//!
//! struct Halves;
//!
//! impl BranchingRule<NearestSquare, Ends> for Halves {
//!     fn branch(
//!         &mut self,
//!         &(low, high): &(u32, u32),
//!         _: &mut Ends,
//!         children: &mut Children<(u32, u32)>,
//!         _: &mut Context<'_, NearestSquare>,
//!     ) -> Result<()> {
//!         children.push((low, low.midpoint(high)));
//!         children.push((low.midpoint(high) + 1, high));
//!         Ok(())
//!     }
//! }
//!
//! let outcome = Search::new(&NearestSquare, &Settings::default())
//!     .run(|_| Ok(Toolkit::new(Ends, Halves)))?;
//! assert_eq!((outcome.status, outcome.solution()), (Status::Optimal, Some(&45)));
//! # Ok::<(), spanwright::Error>(())
//! ```

mod bounder;
mod branching;
mod cancel;
mod codec;
mod context;
mod heuristic;
mod limits;
mod monitor;
mod naming;
mod objective;
mod observer;
mod open_nodes;
mod order;
mod outcome;
mod problem;
mod screen;
mod search;
mod settings;
mod shared;
mod snapshot;
mod snapshot_writer;
mod state;
mod statistics;
mod toolkit;
mod worker;

pub use bounder::{Bound, Bounder};
pub use branching::{BranchingRule, Children};
pub use cancel::Cancel;
pub use context::Context;
pub use heuristic::Heuristic;
pub use limits::{Limits, Stop};
pub use objective::granularity_of;
pub use observer::{Event, Fate, Observer, Progress};
pub use open_nodes::OpenNode;
pub use order::{NodeOrder, Order, Standing};
pub use outcome::{Outcome, Status};
pub use problem::Problem;
pub use search::Search;
pub use settings::Settings;
pub use snapshot::Snapshot;
pub use statistics::{PluginRecord, Role, Statistics};
pub use toolkit::Toolkit;

pub(crate) use codec::{Codec, Serialised, pack, unpack};
pub(crate) use monitor::guarded;
pub(crate) use naming::short_name;
pub(crate) use objective::{Grid, greatest_common_divisor, relative_gap};
pub(crate) use screen::Screen;
pub(crate) use snapshot::{PackedNode, PackedPart};
