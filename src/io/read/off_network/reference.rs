//! That places have their coordinates in the network's reference system.

use super::rows::PlaceTable;
use crate::Network;
use crate::graph::{Extent, Misfit, Surface, is_on_globe};
use crate::io::read::fault::{Fault, Parse, fail, quote};
use crate::text::Number;

const DEGREES: &str = "longitude and latitude";

pub(super) fn check_system(places: &PlaceTable, network: &Network, extent: Extent) -> Parse<()> {
    let named = |in_degrees: bool, projection: &Option<String>| {
        if in_degrees { Some(DEGREES.to_owned()) } else { projection.clone() }
    };
    let own = named(places.in_degrees, &places.projection);
    let theirs = named(network.is_geographic(), &network.map().projection);
    let [[left, bottom], [right, top]] = [extent.low, extent.high].map(|point| point.map(Number));
    let range = format!("from ({left}, {bottom}) to ({right}, {top})");
    let differ = |own: &str, theirs: &str| {
        Err(Fault::new(format!(
            "the coordinates are in {own}, but the network's are in {theirs}; convert one to the \
             other's system"
        )))
    };
    // A projection without a code may be any.
    let are_comparable = |names: [&str; 2]| {
        names.contains(&DEGREES) || names.iter().all(|name| name.starts_with("EPSG:"))
    };
    match (own.as_deref(), theirs.as_deref()) {
        (Some(own), Some(theirs)) if own != theirs && are_comparable([own, theirs]) => {
            return differ(own, theirs);
        }
        (Some(DEGREES), None) if !extent.may_be_degrees() => {
            return differ(DEGREES, &format!("a plane, {range}"));
        }
        _ => {}
    }

    let is_globe = places.in_degrees || network.is_geographic();
    let surface = if is_globe { Surface::Globe } else { Surface::Plane };
    let is_unnamed_degrees = |&(_, point @ [x, y]): &(&str, [f64; 2])| {
        is_on_globe(x, y) && extent.gap(point, surface) > extent.diagonal()
    };
    let are_degrees =
        !extent.may_be_degrees() && places.list.entries().all(|own| is_unnamed_degrees(&own));
    for ((id, point), &line) in places.list.entries().zip(&places.lines) {
        let remedy = match extent.misfit(point, surface) {
            _ if are_degrees => "if these are degrees, convert them to the network's system",
            None => continue,
            Some(Misfit::Swapped) => "its two coordinates seem to be swapped",
            Some(Misfit::Far) => "correct it, or convert the table to the network's system",
        };
        let ([x, y], id) = (point.map(Number), quote(id));
        let system = theirs.map(|name| format!(" in {name}")).unwrap_or_default();
        fail!(
            line,
            "the place {id} is at ({x}, {y}), but the network's coordinates run {range}{system}; \
             {remedy}"
        );
    }
    Ok(())
}
