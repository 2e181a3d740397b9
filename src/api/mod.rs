//! One way to solve any problem: a [`Request`] in, a [`Response`] out.
//!
//! The command, the Python package, batches and a cluster's workers all go through it. Beside what
//! a problem's own `solve` does, it reads files within the limits, keeps checkpoints and traces,
//! and gives the result as JSON, in other formats and as a picture.
//!
//! ```
//! use spanwright::api::{self, Data, Request};
//! use spanwright::{BoundedDiameter, Network};
//!
//! let edges = [(0, 1, 1.0), (1, 2, 1.0), (2, 3, 1.0), (1, 3, 2.0)];
//! let network = Network::with_ids(["a", "b", "c", "d"], edges)?;
//! let spec = BoundedDiameter::new(&network, 2).try_into()?;
//! let response = api::solve(Request::new(spec, Data::from(network)))?;
//! assert_eq!(response.objective(), Some(4.0));
//! assert!(response.to_json().contains(r#""max_diameter": 2"#));
//! assert!(response.to_svg()?.contains("<svg"));
//! assert!(response.verify()?.is_valid());
//! # Ok::<(), spanwright::Error>(())
//! ```

mod callbacks;
mod checkpoints;
mod data;
mod families;
pub(crate) mod keywords;
mod observers;
mod outputs;
mod places;
mod prepare;
mod program;
mod request;
mod run;
mod spec;
mod verdict;

pub use callbacks::Callbacks;
pub use data::Data;
pub use request::Request;
pub(crate) use run::{Executor, execute};
pub use run::{solve, solve_with};
pub use spec::Spec;
pub use verdict::{Verdict, verify};

pub use crate::io::response::Response;

/// What only the Python package needs, such as the networks that it holds. Nothing here is stable.
#[doc(hidden)]
pub mod held {
    pub use super::program::ProgramRequest;
    pub use crate::io::comparison::{Comparison, Measurement};
    pub use crate::io::held::*;
}
