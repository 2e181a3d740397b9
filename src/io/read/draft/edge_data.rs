//! What the edges carry beside their weights: the numbers that budgets count, the attributes that
//! output files carry on, and each edge's place in the input.

use super::attributes::{Attributes, Link};
use crate::io::read::edge_attributes::{EdgeAttributes, Value};
use crate::io::read::fault::{Fault, Parse, quote};
use crate::io::read::options::ReadOptions;
use crate::message::option;

pub(super) struct EdgeData<'a> {
    /// For each of the options' `edge_values`, the attributes that could be meant.
    wanted: Vec<(&'a str, Attributes<'a>)>,
    pub(super) carried: Option<EdgeAttributes>,
}

/// The numbers under one name, for each edge of the file.
pub(super) struct NamedValues {
    pub(super) name: String,
    /// The attribute's own spelling of it.
    pub(super) heading: String,
    pub(super) values: Vec<f64>,
}

impl<'a> EdgeData<'a> {
    pub(super) fn new(options: &'a ReadOptions) -> Self {
        let wanted = options.edge_values.iter().map(|name| (&**name, Attributes::of_budget(name)));
        let carried = options.carries_attributes.then(EdgeAttributes::default);
        Self { wanted: wanted.collect(), carried }
    }

    pub(super) fn wants(&self, name: &str) -> bool {
        self.wanted.iter().any(|(_, attributes)| attributes.standing(name).is_some())
    }

    /// Takes a value of the attribute with this number, as [`Attributes::record`] has given it.
    pub(super) fn record(
        &mut self,
        (number, name): (usize, &str),
        edge: usize,
        (text, value): (&str, Value<'_>),
        parse: impl Fn(&str) -> Option<f64>,
    ) {
        for (_, attributes) in &mut self.wanted {
            attributes.record(edge, name, text, &parse);
        }
        // A budget's numbers go on as they are counted, and not in the input's notation.
        let counted = self.wants(name).then(|| parse(text)).flatten().filter(|own| own.is_finite());
        let value = counted.map_or(value, Value::Number);
        if let Some(carried) = &mut self.carried {
            carried.record(number, name, edge, value);
        }
    }

    /// The wanted numbers. Where no attribute is called `weight`, that name is left to the weights.
    pub(super) fn take_values(
        &mut self,
        links: &[Link],
        ids: &[String],
    ) -> Parse<Vec<NamedValues>> {
        let mut all = Vec::new();
        for (name, mut attributes) in self.wanted.drain(..) {
            if name != "weight" || attributes.has_candidate() {
                let (heading, values) = attributes.take_weights(links, ids)?.unwrap_or_default();
                all.push(NamedValues { name: name.into(), heading, values });
            }
        }
        Ok(all)
    }
}

/// Refuses a budget that the network has no numbers for. `weight_fault` says why it has no weights.
pub(super) fn check_budgets<'n>(
    mut missing: impl Iterator<Item = &'n String> + Clone,
    weight_fault: Option<&str>,
) -> Parse<()> {
    let budget = option("budget");
    if let Some(name) = missing.clone().find(|name| *name != "weight") {
        return Err(Fault::new(format!(
            "{budget} names {}, but points and matrices have only their distances, which are \
             called weight",
            quote(name)
        )));
    }
    match missing.next().and(weight_fault) {
        Some(fault) => Err(Fault::new(format!("{budget} needs the weights, but {fault}"))),
        None => Ok(()),
    }
}
