//! From a side file to a table, and the decision whether it lists vertices or places.

use std::collections::BTreeSet;

use super::columns::{Columns, names_vertices};
use super::reference::check_system;
use super::rows::PlaceTable;
use crate::graph::{Extent, Members};
use crate::io::read::draft::Frame;
use crate::io::read::fault::{Fault, Parse, fail, quote};
use crate::io::read::features::Geometry;
use crate::io::read::formats::geojson;
use crate::io::read::headings::{is_axis, is_one_of};
use crate::io::read::side::is_id;
use crate::io::read::table::{Separator, Table};
use crate::io::read::{decode, source};
use crate::{Network, Result};

/// A header is looked for in these many bytes, before a long text is split as a whole.
const HEAD_BYTES: usize = 1 << 16;
/// A row lies at its vertex if it is within this part of the network's diameter from it, which
/// allows for rounded coordinates.
const SAME_POSITION: f64 = 1e-4;
/// Headings that say that a column holds the network's ids.
const VERTEX_NAMES: [&str; 5] = ["vertex", "node", "vertexid", "nodeid", "osmid"];

pub(crate) enum SideTable {
    /// It is for the reader of vertex tables. The note says how else it could be meant.
    Vertices {
        note: Option<String>,
    },
    Places(Box<PlaceTable>),
}

/// Reads the content of a side file as places, unless it names the `members` of a network. `what`
/// is the name of its values, if it is to have any.
pub(crate) fn read_side_table(
    name: &str,
    bytes: &[u8],
    members: Members,
    what: Option<&str>,
) -> Result<SideTable> {
    read(bytes, members, what).map_err(|fault| fault.in_file(name))
}

fn read(bytes: &[u8], members: Members, what: Option<&str>) -> Parse<SideTable> {
    let (bytes, mut notes) = (source::unpack(bytes)?, Vec::new());
    let suitability = |sheet: &Table| match Columns::find(sheet, members, what) {
        _ if names_vertices(sheet, members, what).is_some() => Table::BEST_SHEET,
        found => u8::from(found.is_some()),
    };
    let mut is_map = false;
    let table = match Table::from_workbook(&bytes, None, suitability)? {
        Some(sheet) => sheet,
        None => {
            let text = decode::decode(&bytes, &mut notes)?;
            is_map = geojson::recognise(text.trim_start());
            let table = if is_map { Some(tabulated(&text)?) } else { split(&text, members) };
            let Some(table) = table else { return Ok(SideTable::Vertices { note: None }) };
            table
        }
    };
    let Some(columns) = Columns::find(&table, members, what) else {
        return Ok(SideTable::Vertices { note: None });
    };
    let named = names_vertices(&table, members, what).filter(|_| !is_map);
    let (network, heading) = (members.network, |column| columns.header.row.cell(column));
    let extent = Extent::of(network).filter(|_| !network.is_matrix());
    let names_some = |column: usize| columns.rows().any(|row| is_id(members, row.cell(column)));
    let is_meant_for_vertices = !is_map
        && columns.id.is_some_and(|id| {
            (extent.is_none() || is_one_of(heading(id), &VERTEX_NAMES)) && names_some(id)
        });
    if is_meant_for_vertices || (named.is_some() && extent.is_none()) {
        return Ok(SideTable::Vertices { note: None });
    }
    let Some(extent) = extent else {
        fail!(
            columns.header.row.line,
            "the rows are places with coordinates, but {} has none by which they could join it; \
             use its ids, such as {}",
            members.owner(),
            quote(members.first_id())
        );
    };
    notes.extend_from_slice(&table.notes);
    let places = columns.read(what, notes);
    if let Some(id) = named {
        let is_at_vertices = |places: &PlaceTable| lie_at_vertices(places, network, extent);
        if places.as_ref().is_ok_and(is_at_vertices) || is_one_of(heading(id), &VERTEX_NAMES) {
            return Ok(SideTable::Vertices { note: None });
        } else if !network.map().is_numbered && !is_one_of(heading(id), &["place"]) {
            let column = quote(heading(id));
            let note = format!(
                "the ids under {column} are read as vertices, though their coordinates differ \
                 (call the column place if the rows are places of their own, or else vertex)"
            );
            return Ok(SideTable::Vertices { note: Some(note) });
        }
    }
    let places = places?;
    check_system(&places, network, extent)?;
    Ok(SideTable::Places(Box::new(places)))
}

/// None if the text is no table with coordinates. The reader of vertex tables then names its faults.
fn split(text: &str, members: Members) -> Option<Table> {
    let head = text.as_bytes().get(..HEAD_BYTES);
    let end = head.and_then(|head| head.iter().rposition(|&byte| byte == b'\n'));
    let head = end.and_then(|end| Table::split(&text[..end]).ok());
    if head.is_some_and(|head| Columns::find(&head, members, None).is_none()) {
        return None;
    }
    Table::split(text).ok()
}

fn lie_at_vertices(places: &PlaceTable, network: &Network, extent: Extent) -> bool {
    places.list.entries().all(|(id, [x, y])| {
        let own = network.vertex(id).and_then(|vertex| network.coordinates(vertex));
        own.is_none_or(|own| (own[0] - x).hypot(own[1] - y) <= SAME_POSITION * extent.diagonal())
    })
}

/// The points of a GeoJSON text, with a column for each property.
fn tabulated(text: &str) -> Parse<Table> {
    let (features, crs) = geojson::features(text)?;
    let names = features.iter().flat_map(|feature| &feature.properties).map(|(name, _)| &**name);
    let names: BTreeSet<&str> = names.filter(|name| !name.is_empty() && !is_axis(name)).collect();
    let crs = crs.as_deref().unwrap_or("EPSG:4326");
    let axes =
        if Frame::of_crs(crs) == Frame::Degrees { ["longitude", "latitude"] } else { ["x", "y"] };
    let mut table = Table::new(Separator::Character(b','), usize::MAX);
    table.push_row(1, axes.into_iter().chain(["crs"]).chain(names.iter().copied()))?;
    for (index, feature) in features.iter().enumerate() {
        let Geometry::Points(points) = &feature.geometry else {
            return Err(no_point(feature.line));
        };
        let [[x, y, _]] = points[..] else { return Err(no_point(feature.line)) };
        let position = [x, y].map(|coordinate| coordinate.to_string());
        let property = |name: &&str| {
            let found = feature.properties.iter().find(|(known, _)| known == name);
            found.map_or("", |(_, text)| text.as_str())
        };
        let cells = [&*position[0], &*position[1], if index == 0 { crs } else { "" }];
        table.push_row(feature.line, cells.into_iter().chain(names.iter().map(property)))?;
    }
    Ok(table)
}

fn no_point(line: usize) -> Fault {
    Fault::at(line, "the feature is not one point; of areas and lines, export the centroids")
}
