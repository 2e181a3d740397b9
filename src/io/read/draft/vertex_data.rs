//! The attributes of the vertices that options ask for, as ids or as demands, and the rest.

use std::collections::HashMap;

use super::tally::{Tally, grown};
use crate::io::read::fault::{Fault, Parse, counted, quote, quote_some};
use crate::io::read::headings::{is_called, is_key};
use crate::io::read::options::ReadOptions;
use crate::message::option;

pub(super) struct VertexData {
    /// The attribute that gives the ids.
    pub(super) id_name: Option<String>,
    demand_name: Option<String>,
    keys: Vec<Option<String>>,
    /// A demand, or the text that is none.
    demands: Vec<Option<Result<f64, String>>>,
    others: Tally,
}

impl VertexData {
    pub(super) fn new(options: &ReadOptions) -> Self {
        Self {
            id_name: options.id.clone(),
            demand_name: options.demand_column.clone(),
            keys: Vec::new(),
            demands: Vec::new(),
            others: Tally::default(),
        }
    }

    pub(super) fn is_demand(&self, name: &str) -> bool {
        self.demand_name.as_ref().is_some_and(|requested| is_called(name, requested))
    }

    pub(super) fn is_id(&self, name: &str) -> bool {
        self.id_name.as_ref().is_some_and(|requested| is_called(name, requested))
    }

    /// Keeps a value that was asked for, and says whether it was.
    pub(super) fn keep(
        &mut self,
        vertex: usize,
        name: &str,
        text: &str,
        parse: impl FnOnce(&str) -> Option<f64>,
    ) -> bool {
        let (is_id, is_demand) = (self.is_id(name), self.is_demand(name));
        if is_id && !text.is_empty() {
            *grown(&mut self.keys, vertex, None) = Some(text.into());
        }
        if is_demand && !text.is_empty() {
            let demand = parse(text).filter(|demand| demand.is_finite() && *demand >= 0.0);
            *grown(&mut self.demands, vertex, None) = Some(demand.ok_or_else(|| text.into()));
        }
        is_id || is_demand
    }

    /// Counts a value that nothing reads.
    pub(super) fn pass_over(&mut self, name: &str, text: &str) {
        self.others.record(name, text, || false);
    }

    /// The ids that were asked for, unless they are the vertices' own. `label` stands for the
    /// labels, whichever attribute gave them. `line` says where a vertex is in the file.
    pub(super) fn take_ids(
        &mut self,
        own: &[String],
        labels: &[Option<String>],
        line: impl Fn(usize) -> Option<usize>,
    ) -> Parse<Option<Vec<String>>> {
        if self.keys.is_empty() && self.is_id("label") {
            self.keys = labels.to_vec();
        }
        let Some(name) = &self.id_name else { return Ok(None) };
        if self.keys.is_empty() {
            let mut names: Vec<_> = self.others.names().collect();
            names.extend((!labels.is_empty()).then_some("label"));
            let fault = absent(name, names, format!("leave out {}", option("id")));
            return if self.is_id("id") { Ok(None) } else { Err(fault) };
        }
        self.keys.resize(own.len(), None);
        let (name, id) = (quote(name), option("id"));
        let mut holders = HashMap::new();
        for (vertex, key) in self.keys.iter().enumerate() {
            let here = &own[vertex];
            let cause = match key.as_deref().map(|key| (key, holders.insert(key, here))) {
                Some((_, None)) => continue,
                Some((key, Some(first))) => {
                    let [first, here, key] = [first, here, key].map(quote);
                    format!("the vertices {first} and {here} have the same {name}, {key}")
                }
                None => format!("the vertex {} has no {name}", quote(here)),
            };
            let cause = format!("{cause}; give each vertex its own, or leave out {id}");
            return Err(Fault { line: line(vertex), cause });
        }
        Ok(Some(self.keys.drain(..).flatten().collect()))
    }

    /// The demands by id, if they were asked for. A vertex without a value has no entry.
    pub(super) fn demands(
        &self,
        ids: &[String],
        line: impl Fn(usize) -> Option<usize>,
        notes: &mut Vec<String>,
    ) -> Parse<Option<HashMap<String, f64>>> {
        let Some(name) = &self.demand_name else { return Ok(None) };
        if self.demands.is_empty() {
            let remedy =
                format!("give the demands in a table of their own, with {}", option("demands"));
            return Err(absent(name, self.others.names().collect(), remedy));
        }
        let mut by_id = HashMap::new();
        for (vertex, (id, demand)) in ids.iter().zip(&self.demands).enumerate() {
            match demand {
                Some(Ok(demand)) => _ = by_id.insert(id.clone(), demand + 0.0),
                Some(Err(text)) => {
                    let [name, id, text] = [name, id, text].map(|text| quote(text));
                    let cause = format!(
                        "the {name} of the vertex {id} is {text}; write a finite number that is \
                         not negative"
                    );
                    return Err(Fault { line: line(vertex), cause });
                }
                None => {}
            }
        }
        let lacking = match ids.len() - by_id.len() {
            0 => String::new(),
            count => format!(", and none for {} without it", counted(count, "vertex", "vertices")),
        };
        notes.push(format!("demands from {}{lacking}", quote(name)));
        Ok(Some(by_id))
    }

    /// Names the attributes with numbers that nothing reads, and the options that would.
    pub(super) fn unused(&self) -> Option<String> {
        let unused: Vec<_> = self.others.numeric().collect();
        let mut remedies = Vec::new();
        if self.demand_name.is_none() && !unused.iter().all(|name| is_key(name)) {
            remedies.push(format!("{} takes demands from them", option("demand_column")));
        }
        if self.id_name.is_none() && unused.iter().any(|name| is_key(name)) {
            remedies.push(format!("{} takes ids from them", option("id")));
        }
        let remedies = match remedies.is_empty() {
            true => String::new(),
            false => format!(" ({})", remedies.join(", ")),
        };
        let names = quote_some(unused);
        (!names.is_empty())
            .then(|| format!("the vertices' numbers under {names} are unused{remedies}"))
    }
}

/// The fault of asking for an attribute that no vertex has.
fn absent(requested: &str, names: Vec<&str>, otherwise: String) -> Fault {
    let remedy = match quote_some(names) {
        names if names.is_empty() => otherwise,
        names => format!("choose from {names}, or {otherwise}"),
    };
    Fault::new(format!("no vertex has a value for {}; {remedy}", quote(requested)))
}
