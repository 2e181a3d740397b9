//! Choices that go by a name: on the command line, in Python and in JSON.

use super::fault::quote;
use crate::choice::hint;
use crate::{Error, Result};

/// The choice with this name, in any letter case, or an error that lists the names.
pub(super) fn by_name<T: Copy>(kind: &str, name: &str, choices: &[(&str, T)]) -> Result<T> {
    let found = choices.iter().find(|(known, _)| known.eq_ignore_ascii_case(name));
    found.map(|&(_, choice)| choice).ok_or_else(|| {
        let names: Vec<_> = choices.iter().map(|&(known, _)| known).collect();
        Error::Invalid(format!(
            "there is no {kind} {}; choose from {}{}",
            quote(name),
            names.join(", "),
            hint(name, &names)
        ))
    })
}

/// The first name of a choice.
pub(super) fn name_of<T: PartialEq>(choice: &T, choices: &[(&'static str, T)]) -> &'static str {
    choices.iter().find(|(_, known)| known == choice).map_or("", |&(name, _)| name)
}

/// Parses, displays and serialises a type by its list `NAMES`. Messages call it `$kind`.
macro_rules! named {
    ($type:ty, $kind:literal) => {
        impl std::str::FromStr for $type {
            type Err = $crate::Error;

            fn from_str(name: &str) -> $crate::Result<Self> {
                $crate::io::read::names::by_name($kind, name, Self::NAMES)
            }
        }

        impl std::fmt::Display for $type {
            fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                formatter.pad($crate::io::read::names::name_of(self, Self::NAMES))
            }
        }

        impl serde::Serialize for $type {
            fn serialize<S: serde::Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
                out.collect_str(self)
            }
        }

        impl<'de> serde::Deserialize<'de> for $type {
            fn deserialize<D: serde::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
                <String as serde::Deserialize>::deserialize(from)?
                    .parse()
                    .map_err(serde::de::Error::custom)
            }
        }
    };
}
pub(super) use named;
