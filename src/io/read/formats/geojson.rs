//! GeoJSON (RFC 7946). Coordinates are longitude and latitude, unless the `crs` of the older
//! specification says otherwise.

use serde_json::value::RawValue;

use super::json::{self, Lines, Object, as_text, parse};
use crate::io::read::draft::{Draft, Frame};
use crate::io::read::fault::{Parse, fail};
use crate::io::read::features::{self, Feature, Geometry, Position};
use crate::io::read::number::Notation;

const TYPES: [&str; 9] = [
    "FeatureCollection",
    "Feature",
    "GeometryCollection",
    "Point",
    "MultiPoint",
    "LineString",
    "MultiLineString",
    "Polygon",
    "MultiPolygon",
];

pub(in crate::io::read) fn recognise(text: &str) -> bool {
    let has_type = |top: Object| {
        !top.contains_key("nodes")
            && top.get("type").is_some_and(|kind| TYPES.contains(&&*as_text(kind)))
    };
    // A file that is cut short has no members to go by.
    text.starts_with('{')
        && (text.contains("\"FeatureCollection\"") || text.contains("\"coordinates\""))
        && serde_json::from_str(text).map_or_else(|_| text.contains("\"Feature\""), has_type)
}

pub(in crate::io::read) fn read(text: &str, draft: &mut Draft) -> Parse<()> {
    let (all, crs) = features(text)?;
    draft.vertices.frame = Frame::Degrees;
    crs.iter().for_each(|crs| draft.describe_graph("crs", crs));
    let options = draft.options;
    let ends = options.columns.as_ref().map(|[from, to]| [from.as_str(), to.as_str()]);
    features::read(&all, ends, Notation::Point, draft)
}

/// The features, and the text of the reference system if there is one.
pub(in crate::io::read) fn features(text: &str) -> Parse<(Vec<Feature>, Option<String>)> {
    let text = &*json::standard(text)?;
    let mut lines = Lines::new(text);
    let whole = json::document(text)?;
    let top: Object = parse(whole, "GeoJSON must be an object", 1)?;
    let crs = top.get("crs").map(|crs| crs.get().to_owned()).filter(|crs| crs != "null");
    let items = match top.get("features") {
        Some(list) => parse(list, "the features must be a list", lines.of(list))?,
        None => vec![whole],
    };
    let mut all = Vec::new();
    for item in items {
        let line = lines.of(item);
        let feature: Object = parse(item, "a feature must be an object", line)?;
        let geometry = geometry(feature.get("geometry").unwrap_or(&item), line)?;
        let given = feature.get("properties").map(|all| serde_json::from_str::<Object>(all.get()));
        let mut given = given.and_then(Result::ok).unwrap_or_default();
        if let Some(id) = feature.get("id") {
            given.entry("id".into()).or_insert(id);
        }
        let properties = given.into_iter().map(|(name, value)| (name, as_text(value).into()));
        all.push(Feature { line, geometry, properties: properties.collect() });
    }
    Ok((all, crs))
}

fn geometry(value: &RawValue, line: usize) -> Parse<Geometry> {
    let Some(object) = parse::<Option<Object>>(value, "a geometry must be an object", line)? else {
        return Ok(Geometry::Other);
    };
    if let Some(parts) = object.get("geometries") {
        return collection(parse(parts, "the geometries must be a list", line)?, line);
    }
    let (Some(kind), Some(coordinates)) = (object.get("type"), object.get("coordinates")) else {
        return Ok(Geometry::Other);
    };
    let rule = "the coordinates do not fit the type of the geometry";
    let positions = |list: Vec<Vec<f64>>| -> Parse<Vec<Position>> {
        list.iter().map(|numbers| position(numbers, line)).collect()
    };
    Ok(match &*as_text(kind) {
        "Point" => Geometry::Points(positions(vec![parse(coordinates, rule, line)?])?),
        "MultiPoint" => Geometry::Points(positions(parse(coordinates, rule, line)?)?),
        "LineString" => Geometry::Lines(vec![positions(parse(coordinates, rule, line)?)?]),
        "MultiLineString" => {
            let parts: Vec<_> = parse(coordinates, rule, line)?;
            Geometry::Lines(parts.into_iter().map(positions).collect::<Parse<_>>()?)
        }
        _ => Geometry::Other,
    })
}

/// The parts of a collection as one geometry.
fn collection(parts: Vec<&RawValue>, line: usize) -> Parse<Geometry> {
    let mut whole = None;
    for part in parts {
        match (&mut whole, geometry(part, line)?) {
            (None, part) => whole = Some(part),
            (Some(Geometry::Points(all)), Geometry::Points(more)) => all.extend(more),
            (Some(Geometry::Lines(all)), Geometry::Lines(more)) => all.extend(more),
            (Some(Geometry::Other), Geometry::Other) => {}
            _ => fail!(line, "the collection mixes kinds of geometry; make each a feature"),
        }
    }
    Ok(whole.unwrap_or(Geometry::Other))
}

fn position(numbers: &[f64], line: usize) -> Parse<Position> {
    match *numbers {
        [x, y] => Ok([x, y, 0.0]),
        [x, y, height, ..] => Ok([x, y, height]),
        _ => fail!(line, "a position has fewer than two numbers; correct it"),
    }
}
