//! The edges' attributes as the input has them, which output files carry on.

use std::collections::HashSet;
use std::ops::Range;

use serde::{Serialize, Serializer};

use super::number::plain_number;
use crate::text::Number;

/// What an output file calls an edge's place in the input.
pub(crate) const PLACE_HEADING: &str = "input_index";

/// Beyond this many bytes of text, no attribute is kept.
const MOST_BYTES: usize = 1 << 29;
/// Attributes after this many names are not kept. A table of them would be mostly empty.
const MOST_NAMES: usize = 256;
/// A whole number with more digits may not be that of its nearest double.
const MOST_DIGITS: usize = 15;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Value<'a> {
    Number(f64),
    Text(&'a str),
}

impl Serialize for Value<'_> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        match *self {
            Self::Number(number) => Number(number).serialize(out),
            Self::Text(text) => text.serialize(out),
        }
    }
}

/// The values of one attribute, each list in rising order of the edges' places.
#[derive(Clone, Debug, Default)]
pub(crate) struct Attribute {
    pub(crate) name: String,
    numbers: Vec<(u32, f64)>,
    texts: Vec<(u32, Range<u32>)>,
    characters: String,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct EdgeAttributes {
    all: Vec<Attribute>,
    bytes: usize,
    is_cut_short: bool,
}

impl EdgeAttributes {
    /// Keeps a value of the attribute with this number. A new attribute has the next one.
    pub(super) fn record(&mut self, number: usize, name: &str, place: usize, value: Value<'_>) {
        if number == self.all.len() && number < MOST_NAMES {
            self.all.push(Attribute { name: name.into(), ..Attribute::default() });
        }
        if let Value::Text(text) = value {
            self.bytes += text.len();
        }
        let attribute = self.all.get_mut(number).filter(|_| self.bytes <= MOST_BYTES);
        match (attribute, value) {
            (None, _) => self.is_cut_short = true,
            (_, Value::Text("")) => {}
            (Some(own), Value::Number(number)) => own.numbers.push((place as u32, number)),
            (Some(own), Value::Text(text)) => {
                let start = own.characters.len() as u32;
                own.characters.push_str(text);
                own.texts.push((place as u32, start..own.characters.len() as u32));
            }
        }
    }

    /// Drops the attribute that has become the weight, and those with no name or no value. One
    /// whose name an output file has a use for gets the prefix `input_`.
    pub(super) fn finish(
        mut self,
        weight: Option<&str>,
        notes: &mut Vec<String>,
    ) -> Vec<Attribute> {
        if self.bytes > MOST_BYTES {
            self.all.clear();
        }
        if self.is_cut_short {
            notes.push("the edges have more attributes than output files carry on".into());
        }
        self.all.retain(|own| {
            let has_values = !own.numbers.is_empty() || !own.texts.is_empty();
            has_values && !own.name.is_empty() && Some(own.name.as_str()) != weight
        });
        let mut names: HashSet<String> = self.all.iter().map(|own| own.name.clone()).collect();
        for attribute in &mut self.all {
            attribute.numbers.sort_by_key(|&(place, _)| place);
            attribute.texts.sort_by_key(|&(place, _)| place);
            let mut is_taken = is_reserved(&attribute.name);
            while is_taken {
                attribute.name.insert_str(0, "input_");
                is_taken = !names.insert(attribute.name.clone());
            }
        }
        self.all
    }
}

impl Attribute {
    /// The values at these places. They are numbers if all of them are, and would be written as
    /// they stand: `007` is a name.
    pub(crate) fn values_at(&self, places: &[usize]) -> Vec<Option<Value<'_>>> {
        let given: Vec<_> = places.iter().map(|&place| self.at(place as u32)).collect();
        let as_number = |value: &Option<Value<'_>>| match *value {
            None => Some(None),
            Some(Value::Number(number)) => Some(Some(Value::Number(number))),
            Some(Value::Text(text)) => quantity(text).map(|number| Some(Value::Number(number))),
        };
        given.iter().map(as_number).collect::<Option<_>>().unwrap_or(given)
    }

    /// Of two values for one edge, the later counts.
    fn at(&self, place: u32) -> Option<Value<'_>> {
        let text = last_at(&self.texts, place).map(|own| own.start as usize..own.end as usize);
        let number = || last_at(&self.numbers, place).map(|&number| Value::Number(number));
        text.map(|range| Value::Text(&self.characters[range])).or_else(number)
    }
}

fn is_reserved(name: &str) -> bool {
    const OF_EDGES: [&str; 10] = [
        "source",
        "target",
        "weight",
        "kind",
        "rank",
        "longest_path",
        "required",
        "alternative",
        "objective",
        PLACE_HEADING,
    ];
    const OF_ENDS: [&str; 9] =
        ["label", "x", "y", "longitude", "latitude", "branch", "leaf", "centre", "root"];
    let name = name.to_lowercase();
    let of_end = name.strip_prefix("source_").or(name.strip_prefix("target_"));
    OF_EDGES.contains(&&*name) || of_end.is_some_and(|own| OF_ENDS.contains(&own))
}

fn last_at<T>(list: &[(u32, T)], place: u32) -> Option<&T> {
    let (own, value) = list[..list.partition_point(|entry| entry.0 <= place)].last()?;
    (*own == place).then_some(value)
}

fn quantity(text: &str) -> Option<f64> {
    let digits = text.strip_prefix('-').unwrap_or(text);
    let is_padded =
        digits.starts_with('0') && digits[1..].starts_with(|c: char| c.is_ascii_digit());
    let is_long = digits.len() > MOST_DIGITS && digits.bytes().all(|byte| byte.is_ascii_digit());
    let is_name = is_padded || is_long || text.starts_with('+');
    plain_number(text).filter(|number| number.is_finite() && !is_name)
}
