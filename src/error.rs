//! The one error type of the library.

use crate::text::readable;
use crate::{Message, Spelling};

/// Why a call could not be carried out. A limit that ends a search is no error.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file could not be read or understood.
    #[error("{}: {cause}", place(file, *line))]
    #[non_exhaustive]
    Input {
        /// The file, as the caller named it.
        file: String,
        /// The line, counted from 1, where the fault lies on one.
        line: Option<usize>,
        /// What is wrong, and how to mend it.
        cause: String,
        /// The cause, with the options that it names as data.
        message: Message,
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
    /// An option of a request is missing, or does not fit the others or the network.
    #[error("{0}")]
    Option(Message),
    /// A cluster could not be reached, or could not do its work.
    #[error("{0}")]
    Cluster(String),
    /// A plug-in panicked, or broke its contract with the engine.
    #[error("a plug-in failed: {0}")]
    Plugin(String),
    /// One of the caller's [plug-ins](crate::plugins) returned an error.
    #[error("the plug-in {plugin} failed: {source}")]
    #[non_exhaustive]
    Callback {
        /// The plug-in's name.
        plugin: &'static str,
        /// The error, as it was returned.
        source: Box<dyn std::error::Error + Send + Sync>,
    },
    /// A cut, fixing, bound or reduction removed a solution that was given as optimal.
    #[error("the known optimum was removed by {0}")]
    OptimumRemoved(String),
    /// The solver or the system under it failed, through no fault of the input.
    #[error("internal error: {0}")]
    Internal(String),
}

// A plug-in's boxed error would take both traits away, and programs may rely on them. This type
// never changes that error, so no unwinding can leave it half changed.
impl std::panic::UnwindSafe for Error {}
impl std::panic::RefUnwindSafe for Error {}

impl Error {
    /// What it displays, with the names of options written in this way.
    pub fn spelled(&self, spelling: Spelling) -> String {
        match self {
            Self::Input { file, line, message, .. } => {
                format!("{}: {}", place(file, *line), message.spelled(spelling))
            }
            Self::Option(message) => message.spelled(spelling),
            other => other.to_string(),
        }
    }

    /// Whether the caller's files or options are at fault.
    pub fn is_bad_input(&self) -> bool {
        matches!(
            self,
            Self::Input { .. } | Self::Invalid(_) | Self::Option(_) | Self::Checkpoint(_)
        )
    }

    /// A fault in a request. The cause may name [options](crate::message::option).
    pub(crate) fn option(cause: String) -> Self {
        Self::Option(cause.into())
    }

    /// A fault in a file. The cause may name [options](crate::message::option).
    pub(crate) fn input(file: &str, line: Option<usize>, cause: &str) -> Self {
        let message = Message::from(readable(cause));
        Self::Input { file: readable(file), line, cause: message.to_string(), message }
    }
}

fn place(file: &str, line: Option<usize>) -> String {
    line.map_or_else(|| file.into(), |line| format!("{file}, line {line}"))
}

/// A result whose error is this library's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;
