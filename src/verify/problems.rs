//! Each problem's definition: the parameters that state it, and the checks of its results.

use super::checks::{Checked, Passed, Recomputed};
use super::claim::{Claim, Parameters};
use super::{infeasible, location, tree};
use crate::Network;

type Check<T> = fn(&Network, &Claim, &mut Passed) -> Checked<T>;

pub(crate) struct Definition {
    name: &'static str,
    /// The parameters in words, and whether a result has them.
    parameters: (&'static str, fn(&Parameters) -> bool),
    pub(crate) needs_weights: bool,
    pub(crate) needs_parallel_edges: bool,
    pub(super) places_facilities: bool,
    /// Checks the solution, and returns its value.
    pub(super) value: Check<Recomputed>,
    /// Checks that there is no solution, and returns the cause.
    pub(super) infeasibility: Check<String>,
}

const TREE: Definition = Definition {
    name: "",
    parameters: ("", |_| true),
    needs_weights: true,
    needs_parallel_edges: false,
    places_facilities: false,
    value: tree::value,
    infeasibility: infeasible::cause,
};
const LOCATION: Definition = Definition { places_facilities: true, value: location::value, ..TREE };

const DEFINITIONS: &[Definition] = &[
    Definition { name: "tree", ..TREE },
    Definition { name: "branch-vertices", needs_weights: false, ..TREE },
    Definition { name: "degree-sum", needs_weights: false, ..TREE },
    Definition { name: "leaves", needs_weights: false, ..TREE },
    Definition {
        name: "diameter",
        parameters: ("max_diameter", |given| given.max_diameter.is_some()),
        ..TREE
    },
    Definition {
        name: "hops",
        parameters: ("root and max_hops", |given| given.root.is_some() && given.max_hops.is_some()),
        ..TREE
    },
    Definition {
        name: "ordered",
        parameters: ("objective or coefficients", |given| {
            given.objective.is_some() != given.coefficients.is_some()
        }),
        needs_parallel_edges: true,
        ..TREE
    },
    Definition {
        name: "center",
        parameters: ("p, and no opening_costs", |given| {
            given.p.is_some() && given.opening_costs.is_none()
        }),
        ..LOCATION
    },
    Definition {
        name: "median",
        parameters: ("p or opening_costs", |given| {
            given.p.is_some() || given.opening_costs.is_some()
        }),
        ..LOCATION
    },
    Definition {
        name: "cover",
        parameters: ("radius", |given| given.radius.is_some()),
        ..LOCATION
    },
    Definition {
        name: "max-cover",
        parameters: ("radius and p, and no opening_costs", |given| {
            given.radius.is_some() && given.p.is_some() && given.opening_costs.is_none()
        }),
        ..LOCATION
    },
];

/// A result, and its problem. The error says why the text is no result that can be checked.
pub(crate) fn parse(text: &str) -> Result<(Claim, &'static Definition), String> {
    let claim = Claim::from_json(text)?;
    let name = &claim.outline.problem;
    let Some(definition) = DEFINITIONS.iter().find(|known| known.name == name) else {
        let names: Vec<_> = DEFINITIONS.iter().map(|known| known.name).collect();
        return Err(format!("its problem {name:?} is none of {}", names.join(", ")));
    };
    let (needed, is_stated) = definition.parameters;
    if !is_stated(&claim.parameters) && claim.status != "unknown" {
        return Err(format!("its parameters must give {needed}"));
    }
    Ok((claim, definition))
}
