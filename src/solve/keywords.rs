//! A request's options by name: its serialised form, and what Python's keyword arguments become.
//!
//! Each part of a request takes its own keywords out. A number may be given as text, and a whole
//! number as `2.0` or `1e6`. A null leaves an option at its default.

use std::path::PathBuf;
use std::str::FromStr;

use serde_json::{Map, Value};

use crate::choice::hint;
use crate::message::option;
use crate::{Error, Result};

/// A value in a message is cut after these many characters.
const SHOWN_CHARACTERS: usize = 40;

/// A keyword's value, or what it should have been.
pub(crate) type Parsed<T> = Result<T, String>;

pub(crate) struct Keywords(pub(crate) Map<String, Value>);

impl Keywords {
    pub(crate) fn take<T>(
        &mut self,
        name: &str,
        parse: impl FnOnce(&Value) -> Parsed<T>,
    ) -> Result<Option<T>> {
        let Some(value) = self.0.remove(name).filter(|value| !value.is_null()) else {
            return Ok(None);
        };
        parse(&value).map(Some).map_err(|cause| {
            let whole = text(&value).unwrap_or_else(|_| value.to_string());
            let mut shown: String = whole.chars().take(SHOWN_CHARACTERS).collect();
            if shown.len() < whole.len() {
                shown.push_str("...");
            }
            let shown = crate::text::readable(&shown);
            Error::option(format!("invalid value '{shown}' for {}: {cause}", option(name)))
        })
    }

    pub(crate) fn take_or_default<T: Default>(
        &mut self,
        name: &str,
        parse: impl FnOnce(&Value) -> Parsed<T>,
    ) -> Result<T> {
        Ok(self.take(name, parse)?.unwrap_or_default())
    }

    pub(crate) fn require<T>(
        &mut self,
        name: &str,
        parse: impl FnOnce(&Value) -> Parsed<T>,
    ) -> Result<T> {
        self.take(name, parse)?.ok_or_else(|| Error::option(format!("{} is needed", option(name))))
    }

    /// Refuses a keyword that no part has taken.
    pub(crate) fn finish(self, problem: &str) -> Result<()> {
        match self.0.iter().find(|(_, value)| !value.is_null()) {
            Some((name, _)) => {
                Err(Error::option(format!("{} is no option of {problem}", option(name))))
            }
            None => Ok(()),
        }
    }
}

/// A string, or a number as it is written.
pub(crate) fn text(value: &Value) -> Parsed<String> {
    match value {
        Value::String(text) => Ok(text.clone()),
        Value::Number(number) => Ok(number.to_string()),
        _ => Err("expected one name or number".into()),
    }
}

pub(crate) fn path(value: &Value) -> Parsed<PathBuf> {
    value.as_str().map(PathBuf::from).ok_or_else(|| "expected the path of a file".into())
}

pub(crate) fn switch(value: &Value) -> Parsed<bool> {
    value.as_bool().ok_or_else(|| "expected true or false".into())
}

pub(crate) fn count<T: TryFrom<u64>>(value: &Value) -> Parsed<T> {
    let digits = text(value).unwrap_or_default();
    let real = digits.parse().ok().filter(|real: &f64| real.fract() == 0.0);
    let whole = real.filter(|real| (0.0..u64::MAX as f64).contains(real)).map(|real| real as u64);
    let count = digits.parse().ok().or(whole).and_then(|count| T::try_from(count).ok());
    count.ok_or_else(|| "expected a whole number, 0 or more".into())
}

/// Parses a value as the command line parses the same text.
pub(crate) fn from_text<T, E: ToString>(
    parse: impl FnOnce(&str) -> Result<T, E>,
) -> impl FnOnce(&Value) -> Parsed<T> {
    |value| parse(&text(value)?).map_err(|cause| cause.to_string())
}

/// One of an enum's variants.
pub(crate) fn one_of<T: Copy + ToString>(all: &'static [T]) -> impl FnOnce(&Value) -> Parsed<T> {
    |value| {
        let (given, names) = (text(value)?, all.iter().map(T::to_string).collect::<Vec<_>>());
        let found = names.iter().position(|name| *name == given).map(|index| all[index]);
        let hint = hint(&given, &names.iter().map(String::as_str).collect::<Vec<_>>());
        found.ok_or_else(|| format!("the possible values are {}{hint}", names.join(", ")))
    }
}

/// A value of a type that parses its own names.
pub(crate) fn named<T: FromStr<Err = Error>>(value: &Value) -> Parsed<T> {
    from_text(str::parse)(value)
}

/// A list of names as one text, with commas between them. An empty list is `none`.
pub(crate) fn joined(value: &Value) -> Parsed<String> {
    match value {
        Value::Array(names) if names.is_empty() => Ok("none".into()),
        Value::Array(names) => Ok(names.iter().map(text).collect::<Parsed<Vec<_>>>()?.join(",")),
        name => text(name),
    }
}

/// Some of an enum's variants: a list of names, or a text that [`list`](crate::choice::list) takes.
pub(crate) fn some_of<T>(all: &'static [T]) -> impl FnOnce(&Value) -> Parsed<Vec<T>>
where
    T: Copy + FromStr<Err = Error>,
{
    |value| crate::choice::list(&joined(value)?, all).map_err(|cause| cause.to_string())
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn a_count_may_be_written_as_a_real_or_as_text_and_is_never_rounded() {
        for (value, expected) in [
            (json!(1e6), Some(1_000_000)),
            (json!(2.0), Some(2)),
            (json!("7"), Some(7)),
            (json!(u64::MAX), Some(u64::MAX)),
            (json!(1.5), None),
            (json!(-1), None),
            (json!(1e30), None),
            (json!([2]), None),
            (json!(true), None),
        ] {
            assert_eq!(count::<u64>(&value).ok(), expected, "{value}");
        }
    }
}
