//! A geometry as well-known text (WKT): `LINESTRING (0 0, 3 4)`.

use super::feature::{Geometry, Position};
use crate::io::read::words::finite;

/// Splits off the `SRID=4326;` that PostGIS puts in front.
pub(in crate::io::read) fn without_crs(cell: &str) -> (Option<&str>, &str) {
    match cell.strip_prefix("SRID=").and_then(|rest| rest.split_once(';')) {
        Some((crs, text)) => (Some(crs), text),
        None => (None, cell),
    }
}

pub(in crate::io::read) fn parse_wkt(text: &str) -> Option<Geometry> {
    let (kind, rest) = text.split_once('(')?;
    let kind = kind.split_whitespace().next()?.to_ascii_uppercase();
    let parts = rest.strip_suffix(')')?.split(')');
    let parts =
        parts.map(|part| part.trim_start_matches([',', '(', ' '])).filter(|part| !part.is_empty());
    let parts = parts.map(|part| part.split(',').map(position).collect::<Option<Vec<_>>>());
    match kind.trim_end_matches(['Z', 'M']) {
        "POINT" | "MULTIPOINT" => {
            Some(Geometry::Points(parts.collect::<Option<Vec<_>>>()?.concat()))
        }
        "LINESTRING" | "MULTILINESTRING" => Some(Geometry::Lines(parts.collect::<Option<_>>()?)),
        _ => None,
    }
}

fn position(text: &str) -> Option<Position> {
    let mut numbers = text.split_whitespace().map(finite);
    Some([numbers.next()??, numbers.next()??, numbers.next().unwrap_or(Some(0.0))?])
}
