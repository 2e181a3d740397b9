//! The one error type of the library.

/// Why a call could not be carried out. A limit that ends a search is no error.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file could not be read or understood.
    #[error("{file}{}: {cause}", line.map(|line| format!(", line {line}")).unwrap_or_default())]
    #[non_exhaustive]
    Input {
        /// The file, as the caller named it.
        file: String,
        /// The line, counted from 1, where the fault lies on one.
        line: Option<usize>,
        /// What is wrong, and how to mend it.
        cause: String,
    },
    /// A file could not be written.
    #[error("cannot write {file}: {cause}")]
    #[non_exhaustive]
    Output {
        /// The file, as the caller named it.
        file: String,
        /// What is wrong.
        cause: String,
    },
    /// A checkpoint is damaged, or of another problem.
    #[error("the checkpoint cannot be used: {0}")]
    Checkpoint(String),
    /// An argument or setting is out of range, or does not fit the network.
    #[error("{0}")]
    Invalid(String),
    /// A plug-in panicked, or broke its contract with the engine.
    #[error("a plug-in failed: {0}")]
    Plugin(String),
    /// A cut, fixing, bound or reduction removed a solution that was given as optimal.
    #[error("the known optimum was removed by {0}")]
    OptimumRemoved(String),
    /// The solver or the system under it failed, through no fault of the input.
    #[error("internal error: {0}")]
    Internal(String),
}

/// A result whose error is this library's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;
