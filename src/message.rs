//! Messages that name options, which each front end spells in its own way.
//!
//! While a message is put together with `format!`, an [`option`] stands in it between two of
//! Unicode's noncharacters, which are set aside for such use. A [`Message`] takes the text apart
//! again, so the user's own text is never searched for anything that looks like a flag.

use std::fmt::{self, Display, Formatter};

use serde::{Deserialize, Serialize};

const OPEN: char = '\u{fdd0}';
const CLOSE: char = '\u{fdd1}';

/// How the name of an option is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Spelling {
    /// As on the command line: `--time-limit`, `-p` and `--distance hops`.
    Flags,
    /// As keywords or fields: `` `time_limit` ``, `` `p` `` and `` `distance="hops"` ``.
    Keywords,
}

/// A text for people, with the options that it names as data. It displays with flags.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Message(Vec<Part>);

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
enum Part {
    Text(String),
    Option { name: String, value: Option<String> },
}

/// An option, by its field's name, for a text that will become a [`Message`].
pub(crate) fn option(name: &str) -> String {
    format!("{OPEN}{name}{CLOSE}")
}

/// An [`option`] with the value that it should have.
pub(crate) fn option_as(name: &str, value: impl Display) -> String {
    format!("{OPEN}{name}={value}{CLOSE}")
}

impl Message {
    /// The text, with its options written in this way.
    pub fn spelled(&self, spelling: Spelling) -> String {
        self.0.iter().map(|part| part.spelled(spelling)).collect()
    }

    /// The options that it names, as fields are called: `time_limit`, not `--time-limit`.
    pub fn options(&self) -> impl Iterator<Item = &str> {
        self.0.iter().filter_map(|part| match part {
            Part::Option { name, .. } => Some(name.as_str()),
            Part::Text(_) => None,
        })
    }
}

impl Part {
    fn spelled(&self, spelling: Spelling) -> String {
        match (self, spelling) {
            (Self::Text(text), _) => text.clone(),
            (Self::Option { name, value: None }, Spelling::Flags) => flag(name),
            (Self::Option { name, value: Some(value) }, Spelling::Flags) => {
                format!("{} {value}", flag(name))
            }
            (Self::Option { name, value: None }, Spelling::Keywords) => format!("`{name}`"),
            (Self::Option { name, value: Some(value) }, Spelling::Keywords) => {
                format!("`{name}={value:?}`")
            }
        }
    }
}

fn flag(name: &str) -> String {
    let dashes = if name.len() == 1 { "-" } else { "--" };
    format!("{dashes}{}", name.replace('_', "-"))
}

impl From<&str> for Message {
    fn from(mut text: &str) -> Self {
        let mut parts = Vec::new();
        while let Some((before, rest)) = text.split_once(OPEN)
            && let Some((option, after)) = rest.split_once(CLOSE)
        {
            let (name, value) = match option.split_once('=') {
                Some((name, value)) => (name, Some(value.to_owned())),
                None => (option, None),
            };
            parts.extend([Part::Text(before.into()), Part::Option { name: name.into(), value }]);
            text = after;
        }
        parts.push(Part::Text(text.into()));
        Self(parts)
    }
}

impl From<String> for Message {
    fn from(text: String) -> Self {
        text.as_str().into()
    }
}

impl Display for Message {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        out.write_str(&self.spelled(Spelling::Flags))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_options_are_respelled_and_not_text_that_looks_like_one() {
        let (p, hops) = (option("p"), option_as("distance", "hops"));
        let limit = option("time_limit");
        let message = Message::from(format!("hub -p needs {p}, {limit} or {hops}"));
        assert_eq!(message.to_string(), "hub -p needs -p, --time-limit or --distance hops");
        assert_eq!(
            message.spelled(Spelling::Keywords),
            "hub -p needs `p`, `time_limit` or `distance=\"hops\"`"
        );
        assert!(message.options().eq(["p", "time_limit", "distance"]));
    }
}
