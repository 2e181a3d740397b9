//! What a request returns, whatever the problem, and its forms as JSON and as text.

mod content;
mod json;
mod origins;
mod stored;
mod text;

pub use content::Response;
pub(crate) use content::Statement;
pub(crate) use origins::Origins;
