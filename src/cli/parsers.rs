//! Values of flags that only the command line writes in this way.

use std::str::FromStr;

use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::problems::ordered::spec::Coefficients;
use crate::{Error, choice};

/// Parses an enum by name, and has clap list the names in the help and in errors.
pub(super) fn one_of<T>(
    all: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T>
where
    T: Copy + Send + Sync + FromStr<Err = Error>,
{
    PossibleValuesParser::new(all.iter().copied().map(name)).try_map(|name| name.parse::<T>())
}

/// Parses `all`, `none`, or names with commas between them. To clap, a `Vec` would mean a flag
/// that may be repeated.
pub(super) fn list_of<T>(all: &'static [T]) -> impl Fn(&str) -> Result<Box<[T]>, Error> + Clone
where
    T: Copy + FromStr<Err = Error>,
{
    move |text| choice::list(text, all).map(Vec::into_boxed_slice)
}

pub(super) fn coefficients(text: &str) -> Result<Coefficients, String> {
    if let Some(path) = text.strip_prefix('@') {
        return Ok(Coefficients::File(path.into()));
    }
    if text.contains(',') && text.split(',').any(|part| part.trim().is_empty()) {
        return Err("a number is missing beside a comma; write it, or a 0".into());
    }
    let number = |word: &str| {
        word.parse().ok().filter(|number: &f64| number.is_finite()).ok_or_else(|| {
            format!("{word:?} is not a finite number; give a list such as -1,0,2, or @FILE")
        })
    };
    let words = text.split(',').flat_map(str::split_whitespace);
    words.map(number).collect::<Result<_, _>>().map(Coefficients::Listed)
}

pub(super) fn address(text: &str) -> Result<String, &'static str> {
    match text.rsplit_once(':') {
        Some((_, port)) if port.parse::<u16>().is_ok() => Ok(text.into()),
        _ => Err("expected a scheduler's address such as tcp://host:8786; for a local cluster, \
                  put the option after the file"),
    }
}
