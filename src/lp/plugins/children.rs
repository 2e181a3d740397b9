//! The checks of a plug-in's branching, as far as a fault in it can be seen.

use spanwright_cuts::Row;

use super::node::Node;
use super::point::Point;
use super::proposal::{Branch, check_row};
use super::set::Plugins;
use crate::tolerance::DISPROOF;
use crate::{Error, Result};

/// The rows of each child.
pub(super) fn children_of(
    plugins: &Plugins,
    node: &Node<'_>,
    branch: Branch,
) -> Result<Vec<Vec<Row>>> {
    let children = match branch {
        // As in the built-in rules, the child that sets the variable is tried first.
        Branch::Variable(variable) => {
            return Ok(node.split(variable)?.into_iter().rev().map(|row| vec![row]).collect());
        }
        Branch::Children(children) => children,
    };
    let name = node.plugin;
    if children.is_empty() {
        return Err(Error::Plugin(format!("{name} gave an open node no child")));
    }
    children.iter().flatten().try_for_each(|row| check_row(row, node.values().len(), name))?;
    let ranges = node.ranges();
    let holds_already = |row: &Row| {
        let (least, most) = activity_range(row.terms(), |variable| ranges[variable]);
        row.lower() <= least && most <= row.upper() || node.branching_rows().any(|own| own == row)
    };
    if let Some(place) = children.iter().position(|rows| rows.iter().all(holds_already)) {
        return Err(Error::Plugin(format!(
            "child {place} of {name} is the whole node again, so the search would never end"
        )));
    }
    if let Some(known) = holds_known(plugins, node)
        && children.iter().all(|rows| rows.iter().any(|row| node.cuts_off(known, row)))
    {
        return Err(Error::OptimumRemoved(format!("a branching of {name}: no child holds it")));
    }
    Ok(children)
}

/// The known optimum, if it is still to be found and lies in the node as far as a plug-in can tell.
pub(super) fn holds_known<'p>(plugins: &'p Plugins, point: &Point<'_>) -> Option<&'p [f64]> {
    let (known, value) = (plugins.known.as_deref()?, plugins.known_value?);
    let is_within = |(value, (lower, upper)): (&f64, (f64, f64))| (lower..=upper).contains(value);
    let is_inside = value < point.cutoff()
        && point.bound() <= value + DISPROOF * value.abs()
        && known.iter().zip(point.ranges()).all(is_within)
        && !point.branching_rows().any(|row| point.breaks(known, row));
    is_inside.then_some(known)
}

/// The least and the greatest sum of the terms, with each variable within its range.
fn activity_range(terms: &[(usize, f64)], range: impl Fn(usize) -> (f64, f64)) -> (f64, f64) {
    terms.iter().fold((0.0, 0.0), |(least, most), &(variable, coefficient)| {
        let (lower, upper) = range(variable);
        let (a, b) = (coefficient * lower, coefficient * upper);
        (least + a.min(b), most + a.max(b))
    })
}
