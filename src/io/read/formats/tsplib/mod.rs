//! TSPLIB: `KEYWORD : value` lines, then sections of numbers.
//!
//! A file is a point set, a matrix or, for the Hamiltonian cycle problem, a list of edges.

mod entries;
mod sections;

use std::collections::HashMap;

use entries::{Entry, entries};

use crate::Metric;
use crate::io::read::draft::{Draft, Frame, Numbering, Shape};
use crate::io::read::fault::{Fault, Parse, fail, quote, quote_some};
use crate::io::read::limits;
use crate::io::read::words::{self, split};

pub(in crate::io::read) fn recognise(text: &str) -> bool {
    let has = |row: &str, keyword: &str| {
        row.split_once(':').is_some_and(|(key, _)| key.trim_end().eq_ignore_ascii_case(keyword))
    };
    let mut head = words::lines(text).map(|(_, row)| row).take_while(|row| row.contains(':'));
    text.starts_with("NAME :") || text.starts_with("NAME:") || head.any(|row| has(row, "DIMENSION"))
}

pub(in crate::io::read) fn read(text: &str, draft: &mut Draft) -> Parse<()> {
    let entries = entries(text)?;
    let get = |keyword: &str| entries.get(keyword).copied();
    let require = |keyword: &str| {
        get(keyword).ok_or_else(|| {
            let cause = format!("there is no {keyword}; the file is cut short, or needs one added");
            Fault::at(words::last_line(text), cause)
        })
    };
    let dimension = require("DIMENSION")?;
    let mut numbering = Numbering::from_one(&dimension.name(), dimension.line)?;
    read_extras(&entries, &mut numbering, draft);
    if get("FIXED_EDGES_SECTION").or(get("FIXED_EDGES")).is_some() {
        draft.notes.push("skipped the fixed edges".into());
    }

    if get("EDGE_DATA_SECTION").is_some() || get("TYPE").is_some_and(|kind| kind.name() == "HCP") {
        let section = require("EDGE_DATA_SECTION")?;
        if let Some(kind) = get("EDGE_WEIGHT_TYPE") {
            fail!(kind.line, "weights on an EDGE_DATA_SECTION are not read; use an edge list");
        }
        return sections::read_edges(section, get("EDGE_DATA_FORMAT"), &mut numbering, draft);
    }

    let kind = require("EDGE_WEIGHT_TYPE")?;
    if kind.name() == "EXPLICIT" {
        let (layout, section) = (require("EDGE_WEIGHT_FORMAT")?, require("EDGE_WEIGHT_SECTION")?);
        sections::read_matrix(section, layout, numbering.count(), draft)?;
        if let Some(section) = get("NODE_COORD_SECTION").or(get("DISPLAY_DATA_SECTION")) {
            match sections::read_points(section, 2, &mut numbering) {
                Ok(points) => {
                    (0..).zip(points).for_each(|(v, point)| draft.vertices.place(v, point))
                }
                Err(_) => draft.notes.push("skipped the coordinates, which are faulty".into()),
            }
        }
        return Ok(());
    }

    let (metric, axes) = metric(kind)?;
    let points = sections::read_points(require("NODE_COORD_SECTION")?, axes, &mut numbering)?;
    draft.vertices.number(1..points.len() + 1);
    draft.vertices.frame = if metric.is_geographic() { Frame::Degrees } else { Frame::Plane };
    for (vertex, [x, y, z]) in points.into_iter().enumerate() {
        let point = if metric.is_geographic() { [degrees(y), degrees(x), z] } else { [x, y, z] };
        draft.vertices.place(vertex, point);
    }
    draft.shape = Shape::Points(metric);
    Ok(())
}

/// Takes the demands of a routing problem as an attribute, and names the sections that are not read.
fn read_extras(entries: &HashMap<String, Entry>, numbering: &mut Numbering, draft: &mut Draft) {
    const READ: [&str; 6] =
        ["NODE_COORD", "DISPLAY_DATA", "EDGE_WEIGHT", "EDGE_DATA", "FIXED_EDGES", "DEMAND"];
    let rows = entries.get("DEMAND_SECTION").into_iter().flat_map(|section| section.rows());
    let count = rows.clone().count();
    for (line, row) in rows {
        let ([id, demand], _) = split(row);
        if let Some(id) =
            numbering.id(id, line).ok().filter(|&id| id <= count + limits::UNTOUCHED_VERTICES)
        {
            draft.vertices.describe(id - 1, "demand", demand);
        }
    }
    let is_skipped =
        |keyword: &&str| keyword.strip_suffix("_SECTION").is_some_and(|name| !READ.contains(&name));
    let mut skipped: Vec<_> = entries.keys().map(String::as_str).filter(is_skipped).collect();
    skipped.sort_unstable();
    if !skipped.is_empty() {
        draft.notes.push(format!("skipped {}", quote_some(skipped)));
    }
}

/// The metric of an `EDGE_WEIGHT_TYPE`, and how many coordinates it takes.
fn metric(kind: Entry) -> Parse<(Metric, usize)> {
    Ok(match kind.name().as_str() {
        "EUC_2D" => (Metric::Rounded, 2),
        "EUC_3D" => (Metric::Rounded, 3),
        "CEIL_2D" => (Metric::Ceiling, 2),
        "MAN_2D" => (Metric::TsplibManhattan, 2),
        "MAN_3D" => (Metric::TsplibManhattan, 3),
        "MAX_2D" => (Metric::TsplibMaximum, 2),
        "MAX_3D" => (Metric::TsplibMaximum, 3),
        "ATT" => (Metric::TsplibAtt, 2),
        "GEO" => (Metric::TsplibGeo, 2),
        "XRAY1" => (Metric::TsplibXray1, 3),
        "XRAY2" => (Metric::TsplibXray2, 3),
        other => fail!(
            kind.line,
            "the distance {} is not known; use EXPLICIT, EUC_2D, EUC_3D, CEIL_2D, MAN_2D, MAN_3D, \
             MAX_2D, MAX_3D, ATT, GEO, XRAY1 or XRAY2",
            quote(other)
        ),
    })
}

/// `GEO` writes degrees before the point and minutes after it.
fn degrees(angle: f64) -> f64 {
    angle.trunc() + 5.0 * angle.fract() / 3.0
}
