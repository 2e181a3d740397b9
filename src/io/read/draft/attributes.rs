//! The attributes of the edges, and the choice of one as the weight.
//!
//! Only attributes that could be the weight keep their values. A bad value is held back until its
//! attribute is chosen, so it cannot fail a run that does not use it.

use super::tally::{Tally, grown};
use crate::io::read::edge_attributes::PLACE_HEADING;
use crate::io::read::fault::{Fault, Parse, fail, quote, quote_some};
use crate::io::read::headings::{WEIGHT_NAMES, is_called, is_key, suggests_weight};
use crate::message::{option, option_as};

/// How many attributes of one standing keep their values. Two are enough to ask for a choice.
pub(in crate::io::read) const MOST_CANDIDATES: usize = 16;

/// An edge as the file gives it. The limit on a file's size keeps each field within 32 bits.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub(super) u: u32,
    pub(super) v: u32,
    pub(super) line: u32,
}

/// What a name says for its attribute as the weight. Only those of the highest standing compete.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::io::read) enum Standing {
    /// It speaks of a length or a cost, as `length_m` does.
    Suggested,
    /// It was asked for or, if none was, it is a standard name.
    Named,
}

/// An attribute that could be the weight.
struct Candidate {
    name: String,
    standing: Standing,
    /// NaN where an edge has no finite value.
    values: Vec<f64>,
    /// The first edge whose value is not a finite number, and its text.
    unusable: Option<(usize, String)>,
}

pub(super) struct Attributes<'a> {
    requested: Option<&'a str>,
    /// The option that has asked for it.
    keyword: &'static str,
    /// Whether a name that only suggests a weight can make one.
    pub(super) takes_suggestions: bool,
    tally: Tally,
    /// The place among the candidates of each attribute in the tally.
    places: Vec<Option<usize>>,
    candidates: Vec<Candidate>,
    used: Vec<String>,
    /// The number of a loop, the name of a candidate, and its value.
    of_loops: Vec<(usize, String, f64)>,
}

impl<'a> Attributes<'a> {
    pub(super) fn new(requested: Option<&'a str>) -> Self {
        Self {
            requested: requested.map(str::trim),
            keyword: "weight",
            takes_suggestions: true,
            tally: Tally::default(),
            places: Vec::new(),
            candidates: Vec::new(),
            used: Vec::new(),
            of_loops: Vec::new(),
        }
    }

    /// The choice of the attribute that a budget counts, which goes as that of a weight does.
    pub(super) fn of_budget(name: &'a str) -> Self {
        Self { keyword: "budget", ..Self::new(Some(name)) }
    }

    pub(super) fn has_candidate(&self) -> bool {
        !self.candidates.is_empty()
    }

    /// Takes a value, and returns its attribute's number. A new attribute gets the next one.
    pub(super) fn record(
        &mut self,
        edge: usize,
        name: &str,
        text: &str,
        parse: impl Fn(&str) -> Option<f64>,
    ) -> usize {
        let index = self.tally.record(name, text, || parse(text).is_some_and(f64::is_finite));
        if index == self.places.len() {
            let place = self.admit(name);
            self.places.push(place);
        }
        let Some(place) = self.places[index] else { return index };
        let candidate = &mut self.candidates[place];
        let value = parse(text).filter(|value| value.is_finite());
        // Adding zero turns -0 into 0.
        *grown(&mut candidate.values, edge, f64::NAN) = value.map_or(f64::NAN, |value| value + 0.0);
        if value.is_none() && !text.is_empty() && candidate.unusable.is_none() {
            candidate.unusable = Some((edge, text.into()));
        }
        index
    }

    /// A loop has no say in the choice of the weight, but keeps its own for the places beside it.
    pub(super) fn record_for_loop(
        &mut self,
        edge: usize,
        name: &str,
        value: impl Fn() -> Option<f64>,
    ) {
        if let Some(value) = self.standing(name).and_then(|_| value()).filter(|own| own.is_finite())
        {
            self.of_loops.push((edge, name.into(), value));
        }
    }

    /// Makes a new attribute a candidate, if its name allows.
    fn admit(&mut self, name: &str) -> Option<usize> {
        let standing = self.standing(name)?;
        if self.candidates.iter().filter(|rival| rival.standing == standing).count()
            >= MOST_CANDIDATES
        {
            return None;
        }
        let name = name.into();
        self.candidates.push(Candidate { name, standing, values: Vec::new(), unusable: None });
        Some(self.candidates.len() - 1)
    }

    pub(super) fn standing(&self, name: &str) -> Option<Standing> {
        match self.requested {
            Some(requested) => is_called(name, requested).then_some(Standing::Named),
            None if WEIGHT_NAMES.iter().any(|known| known.eq_ignore_ascii_case(name)) => {
                Some(Standing::Named)
            }
            None => {
                (self.takes_suggestions && suggests_weight(name)).then_some(Standing::Suggested)
            }
        }
    }

    /// The name of the weight and its value on each edge, or `None` if nothing is called a weight.
    pub(super) fn take_weights(
        &mut self,
        links: &[Link],
        ids: &[String],
    ) -> Parse<Option<(String, Vec<f64>)>> {
        let Some(Candidate { name, mut values, unusable, .. }) = self.choose(links)? else {
            return Ok(None);
        };
        values.resize(links.len(), f64::NAN);
        let of_loops = self.of_loops.iter().filter(|(_, known, _)| *known == name);
        of_loops.for_each(|&(edge, _, value)| values[edge] = value);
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
            _ if self.keyword != "weight" => {
                fail!(line as usize, "the edge {u}-{v} has no {name}; give it one, such as 0")
            }
            _ => fail!(
                line as usize,
                "the edge {u}-{v} has no {name}; give it one, or choose other weights with {} or {}",
                option("weight"),
                option("distance")
            ),
        }
    }

    fn choose(&mut self, links: &[Link]) -> Parse<Option<Candidate>> {
        let mut candidates = std::mem::take(&mut self.candidates);
        // An output file has the weights under `weight`, whatever else its edges carry on.
        let is_output = self.tally.names().any(|name| name == PLACE_HEADING);
        let wanted = self.requested.or(is_output.then_some("weight"));
        let exact = |candidate: &Candidate| Some(candidate.name.as_str()) == wanted;
        if let Some(index) = candidates.iter().position(exact) {
            return Ok(Some(candidates.swap_remove(index)));
        }
        if candidates.iter().any(|candidate| candidate.standing == Standing::Named) {
            candidates.retain(|candidate| candidate.standing == Standing::Named);
        } else {
            candidates.retain(|candidate| self.tally.numeric().any(|name| name == candidate.name));
        }
        let weight = option(self.keyword);
        if candidates.len() > 1 {
            let names = quote_some(candidates.iter().map(|candidate| &*candidate.name));
            let cause =
                format!("each of {names} could be the {}; choose one with {weight}", self.keyword);
            return Err(Fault::new(cause));
        }
        match self.requested {
            Some(requested) if candidates.is_empty() && !links.is_empty() => {
                let remedy = match quote_some(self.tally.names()) {
                    names if names.is_empty() => format!("leave out {weight}"),
                    names => format!("choose from {names}"),
                };
                let asker = match self.keyword {
                    "weight" => String::new(),
                    _ => format!(", which {weight} names"),
                };
                let requested = quote(requested);
                Err(Fault::new(format!("no edge has a value for {requested}{asker}; {remedy}")))
            }
            _ => Ok(candidates.pop()),
        }
    }

    /// Takes note that a budget counts this attribute, so that it is neither overlooked nor unused.
    pub(super) fn mark_used(&mut self, name: &str) {
        self.used.push(name.into());
    }

    fn spare_numbers(&self) -> impl Iterator<Item = &str> {
        self.tally.numeric().filter(|name| !self.used.iter().any(|own| own == name))
    }

    /// Refuses to fall back on a distance, given by its name, while the edges carry numbers.
    pub(super) fn check_none_overlooked(&self, distance: &str) -> Parse<()> {
        match quote_some(self.spare_numbers().filter(|name| !is_key(name))) {
            names if names.is_empty() => Ok(()),
            names => Err(Fault::new(format!(
                "nothing is called weight, length, distance, dist or cost, but there are numbers \
                 under {names}; name the weights with {}, or pass {}",
                option("weight"),
                option_as("distance", distance)
            ))),
        }
    }

    /// Names the attributes with numbers, except the weight. `advise` adds how to choose one.
    pub(super) fn unused(&self, weight: Option<&str>, advise: bool) -> Option<String> {
        let unused: Vec<_> = self.spare_numbers().filter(|&name| Some(name) != weight).collect();
        let remedy = match advise && !unused.iter().all(|name| is_key(name)) {
            true => format!(" ({} takes weights from them)", option("weight")),
            false => String::new(),
        };
        let names = quote_some(unused);
        (!names.is_empty()).then(|| format!("the edges' numbers under {names} are unused{remedy}"))
    }
}
