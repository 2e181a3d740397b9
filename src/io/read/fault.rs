//! What is wrong with a file, and how its text is shown to people.

use crate::Error;
pub(super) use crate::text::{counted, readable};

/// The outcome of a step of reading, before the file's name is added.
pub(super) type Parse<T> = Result<T, Fault>;

/// A cause, with its remedy, and the line where it lies.
#[derive(Debug)]
pub(super) struct Fault {
    pub(super) line: Option<usize>,
    pub(super) cause: String,
}

impl Fault {
    pub(super) fn new(cause: impl Into<String>) -> Self {
        Self { line: None, cause: cause.into() }
    }

    pub(super) fn at(line: usize, cause: impl Into<String>) -> Self {
        Self { line: Some(line), cause: cause.into() }
    }

    pub(super) fn in_file(self, name: &str) -> Error {
        Error::input(name, self.line, &self.cause)
    }
}

/// Returns a fault on a line, with a formatted cause.
macro_rules! fail {
    ($line:expr, $($cause:tt)+) => {
        return Err($crate::io::read::fault::Fault::at($line, format!($($cause)+)))
    };
}
pub(super) use fail;

/// Text from a file, in quotes, escaped, and cut to a length that suits a message.
pub(super) fn quote(text: &str) -> String {
    const LONGEST: usize = 48;
    match text.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}

/// The first few of some names, quoted, and how many are left.
pub(super) fn quote_some<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    const SHOWN: usize = 10;
    let mut names = names.into_iter();
    let shown = names.by_ref().take(SHOWN).map(quote).collect::<Vec<_>>().join(", ");
    match names.count() {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}
