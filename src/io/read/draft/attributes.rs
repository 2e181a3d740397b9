//! The attributes of the edges, and the choice of one as the weight.
//!
//! Only attributes that could be the weight keep their values. A bad value is held back until its
//! attribute is chosen, so it cannot fail a run that does not use it.

use super::Link;
use super::vertices::grown;
use crate::io::read::fault::{Fault, Parse, fail, quote, quote_some};

/// The names that mark an attribute as the weight, in any letter case.
pub(in crate::io::read) const WEIGHT_NAMES: [&str; 5] =
    ["weight", "length", "distance", "dist", "cost"];

/// How many attributes of each kind are told apart. It keeps the search for a name short.
const MOST_NAMES: usize = 32;

/// An attribute that could be the weight.
struct Candidate {
    name: String,
    /// NaN where an edge has no finite value.
    values: Vec<f64>,
    /// The first edge whose value is not a finite number, and its text.
    unusable: Option<(usize, String)>,
}

/// An attribute that is remembered only to be named in messages.
struct Other {
    name: String,
    numeric: bool,
}

pub(super) struct Attributes<'a> {
    requested: Option<&'a str>,
    candidates: Vec<Candidate>,
    others: Vec<Other>,
}

impl<'a> Attributes<'a> {
    pub(super) fn new(requested: Option<&'a str>) -> Self {
        Self { requested: requested.map(str::trim), candidates: Vec::new(), others: Vec::new() }
    }

    pub(super) fn record(
        &mut self,
        edge: usize,
        name: &str,
        text: &str,
        parse: impl FnOnce(&str) -> Option<f64>,
    ) {
        let index = match self.candidates.iter().position(|candidate| candidate.name == name) {
            Some(index) => index,
            None if self.others.iter().any(|other| other.name == name) => return,
            None if self.could_be_weight(name) && self.candidates.len() < MOST_NAMES => {
                self.candidates.push(Candidate {
                    name: name.into(),
                    values: vec![],
                    unusable: None,
                });
                self.candidates.len() - 1
            }
            None => {
                if self.others.len() < MOST_NAMES && !text.is_empty() {
                    self.others.push(Other { name: name.into(), numeric: parse(text).is_some() });
                }
                return;
            }
        };
        let candidate = &mut self.candidates[index];
        let value = parse(text).filter(|value| value.is_finite());
        // Adding zero turns -0 into 0.
        *grown(&mut candidate.values, edge, f64::NAN) = value.map_or(f64::NAN, |value| value + 0.0);
        if value.is_none() && !text.is_empty() && candidate.unusable.is_none() {
            candidate.unusable = Some((edge, text.into()));
        }
    }

    pub(super) fn could_be_weight(&self, name: &str) -> bool {
        match self.requested {
            Some(requested) => requested.to_lowercase() == name.to_lowercase(),
            None => WEIGHT_NAMES.iter().any(|known| known.eq_ignore_ascii_case(name)),
        }
    }

    /// The name of the weight and its value on each edge, or `None` if nothing is called a weight.
    pub(super) fn take_weights(
        &mut self,
        links: &[Link],
        ids: &[String],
    ) -> Parse<Option<(String, Vec<f64>)>> {
        let Some(Candidate { name, mut values, unusable }) = self.choose(links)? else {
            return Ok(None);
        };
        values.resize(links.len(), f64::NAN);
        let lacking = |&edge: &usize| values[edge].is_nan() && links[edge].u != links[edge].v;
        let Some(edge) = (0..links.len()).find(lacking) else {
            return Ok(Some((name, values)));
        };
        let Link { u, v, line } = links[edge];
        let (u, v, name) = (quote(&ids[u as usize]), quote(&ids[v as usize]), quote(&name));
        match unusable {
            Some((first, text)) if first == edge => fail!(
                line as usize,
                "the {name} of the edge {u}-{v} is {}; write a finite number, such as 1234.5",
                quote(&text)
            ),
            _ => fail!(
                line as usize,
                "the edge {u}-{v} has no {name}; give it one, or choose other weights with \
                 --weight or --distance"
            ),
        }
    }

    fn choose(&mut self, links: &[Link]) -> Parse<Option<Candidate>> {
        let exact = |candidate: &Candidate| Some(candidate.name.as_str()) == self.requested;
        if let Some(index) = self.candidates.iter().position(exact) {
            return Ok(Some(self.candidates.swap_remove(index)));
        }
        if self.candidates.len() > 1 {
            let names = quote_some(self.candidates.iter().map(|candidate| &*candidate.name));
            let cause = format!("each of {names} could be the weight; choose one with --weight");
            return Err(Fault::new(cause));
        }
        match self.requested {
            Some(requested) if self.candidates.is_empty() && !links.is_empty() => {
                let remedy = match quote_some(self.others.iter().map(|other| &*other.name)) {
                    names if names.is_empty() => "leave out --weight".into(),
                    names => format!("choose from {names}"),
                };
                Err(Fault::new(format!("no edge has a value for {}; {remedy}", quote(requested))))
            }
            _ => Ok(self.candidates.pop()),
        }
    }

    /// Refuses to count every edge as 1 while the edges carry numbers under another name.
    pub(super) fn check_none_overlooked(&self) -> Parse<()> {
        let is_key =
            |name: &str| ["id", "key", ""].iter().any(|key| key.eq_ignore_ascii_case(name));
        let numeric = self.others.iter().filter(|other| other.numeric && !is_key(&other.name));
        match quote_some(numeric.map(|other| &*other.name)) {
            names if names.is_empty() => Ok(()),
            names => Err(Fault::new(format!(
                "nothing is called weight, length, distance, dist or cost, but there are numbers \
                 under {names}; name the weights with --weight, or pass --distance hops"
            ))),
        }
    }
}
