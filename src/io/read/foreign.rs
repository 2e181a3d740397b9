//! Formats that are not read, so that the error can name them and a way out.

use super::fault::{Fault, Parse};
use super::words::{self, starts_with_any_case};

const FROM_GIS: &str = "convert it to GeoJSON, for example with `ogr2ogr -f GeoJSON`";
const FROM_OSM: &str = "build the street network with OSMnx and save it as GraphML";
const AS_GRAPHML: &str = "export the network as GraphML, as Gephi and NetworkX can";
const AS_TABLE: &str = "save the table as CSV or xlsx";
const UNPACK: &str = "unpack it first; only gzip is unpacked";

fn refuse((name, remedy): (&str, &str)) -> Fault {
    Fault::new(format!("this is {name}, which is not read; {remedy}"))
}

/// Refuses a binary format by its signature.
pub(super) fn check_bytes(bytes: &[u8]) -> Parse<()> {
    let found = match bytes {
        [0, 0, 0x27, 0x0a, ..] => ("a shapefile", FROM_GIS),
        [3, _, 1..=12, 1..=31, _, _, _, 0, ..] => ("the dBASE table of a shapefile", FROM_GIS),
        _ if bytes.starts_with(b"SQLite format 3\0") => {
            ("a GeoPackage or SQLite database", FROM_GIS)
        }
        [b'f', b'g', b'b', 3, ..] => ("FlatGeobuf", FROM_GIS),
        _ if bytes.get(4..15) == Some(b"\x0a\x09OSMHeader") => {
            ("OpenStreetMap (OSM) PBF", FROM_OSM)
        }
        [b'P', b'A', b'R', b'1', 0x15, ..]
        | [b'P', b'A', b'R', b'1', .., b'P', b'A', b'R', b'1'] => ("Parquet", AS_TABLE),
        _ if bytes.starts_with(b"ARROW1\0") => ("Arrow or Feather", AS_TABLE),
        [0xd0, 0xcf, 0x11, 0xe0, ..] => ("an xls workbook, or one with a password", AS_TABLE),
        _ if bytes.starts_with(b"\x89HDF") => ("HDF5", AS_TABLE),
        _ if bytes.starts_with(b"\x93NUMPY") => ("a NumPy array", AS_TABLE),
        _ if bytes.starts_with(b"MATLAB 5.0 MAT") => ("a MATLAB file", AS_TABLE),
        [0x80, 2..=5, ..] => ("a Python pickle", AS_TABLE),
        [b'X', b'\n', 0, 0, ..] | [b'R', b'D', b'X', b'2' | b'3', b'\n', ..] => {
            ("R data", AS_TABLE)
        }
        _ if bytes.starts_with(b"%PDF-") => ("PDF", AS_TABLE),
        [b'B', b'Z', b'h', b'1'..=b'9', b'1', b'A', b'Y', ..] => ("a bzip2 archive", UNPACK),
        [0xfd, b'7', b'z', b'X', b'Z', ..] => ("an xz archive", UNPACK),
        [0x28, 0xb5, 0x2f, 0xfd, ..] => ("a Zstandard archive", UNPACK),
        [b'7', b'z', 0xbc, 0xaf, ..] => ("a 7z archive", UNPACK),
        _ if matches!(bytes.get(257..263), Some(b"ustar\0")) => ("a tar archive", UNPACK),
        _ => return Ok(()),
    };
    Err(refuse(found))
}

/// Refuses a zip archive that is no xlsx workbook, by the name of one of its parts.
pub(super) fn check_part(name: &str) -> Parse<()> {
    let name = name.to_ascii_lowercase();
    Err(refuse(match name.rsplit_once('.').map_or("", |(_, ending)| ending) {
        "shp" => ("a zipped shapefile", FROM_GIS),
        "kml" => ("KMZ, a zipped KML file", FROM_GIS),
        "npy" => ("an archive of NumPy arrays", AS_TABLE),
        "csv" | "txt" | "geojson" | "graphml" | "gml" => ("a zip archive", UNPACK),
        _ if name == "content.xml" => ("an OpenDocument (ods) file", AS_TABLE),
        _ if name == "xl/workbook.bin" => ("an xlsb workbook", AS_TABLE),
        _ => return Ok(()),
    }))
}

/// Refuses XML by its outermost element.
pub(super) fn check_root(name: &str) -> Parse<()> {
    Err(refuse(match name {
        "gexf" => ("GEXF", AS_GRAPHML),
        "graph" => ("XGMML", AS_GRAPHML),
        "kml" => ("KML", FROM_GIS),
        "gpx" => ("GPX", FROM_GIS),
        "FeatureCollection" => ("Geography Markup Language", FROM_GIS),
        "osm" => ("OpenStreetMap (OSM) XML", FROM_OSM),
        "svg" => ("an SVG picture", "list the edges in a table"),
        "mxfile" | "mxGraphModel" => ("a draw.io diagram", "list the edges in a table"),
        "Workbook" => ("an XML workbook", AS_TABLE),
        _ => return Ok(()),
    }))
}

/// Refuses JSON by one of the members of its outermost object.
pub(super) fn check_member(name: &str) -> Parse<()> {
    Err(refuse(match name {
        "arcs" => ("TopoJSON", FROM_GIS),
        "spatialReference" | "geometryType" => ("Esri JSON", FROM_GIS),
        "osm3s" => ("OpenStreetMap (OSM) JSON", FROM_OSM),
        "elements" => ("Cytoscape JSON", AS_GRAPHML),
        "adjacency" => ("adjacency JSON", AS_GRAPHML),
        _ => return Ok(()),
    }))
}

/// Refuses a text that would otherwise pass for a table or for bare numbers.
pub(super) fn check_text(text: &str) -> Parse<()> {
    let mut rows = words::lines(text).map(|(_, row)| row).filter(|row| !row.starts_with('%'));
    let (first, second) = (rows.next().unwrap_or_default(), rows.next().unwrap_or_default());
    let starts = |marks: &[&str]| marks.iter().any(|mark| starts_with_any_case(first, mark));
    Err(refuse(match (first, second) {
        _ if starts(&["*vertices", "*network"]) => ("a Pajek network", AS_GRAPHML),
        _ if starts(&["nodedef>"]) => ("GDF", AS_GRAPHML),
        _ if starts(&["dl n=", "dl n ="]) || first == "DL" => ("UCINET's DL", AS_GRAPHML),
        _ if starts(&["(tlp"]) => ("a Tulip graph", AS_GRAPHML),
        _ if starts(&[">>graph6<<", ">>sparse6<<"]) => ("graph6", AS_GRAPHML),
        ("LEDA.GRAPH", _) => ("a LEDA graph", AS_GRAPHML),
        ("0", "SECTION") | ("999", _) if text.contains("ENDSEC") => ("a DXF drawing", FROM_GIS),
        _ if first.starts_with('#') && second.starts_with("# GMT ") => {
            ("an adjacency list of NetworkX", AS_GRAPHML)
        }
        // With two neighbours each, the rows are a list of edges too, which gets a note.
        _ if metis_lists(text).is_some_and(|lists| lists.iter().any(|list| list.len() != 2)) => {
            ("a METIS graph", "list the edges in a table")
        }
        _ if is_lgl(text) => ("an LGL adjacency list", AS_GRAPHML),
        _ if is_tgf(text) => ("Trivial Graph Format (TGF)", AS_GRAPHML),
        _ => return Ok(()),
    }))
}

/// The neighbours of each vertex, if the text is an unweighted METIS graph: under `n m`, row `i`
/// lists the neighbours of vertex `i`, so that each edge appears at both of its ends.
pub(super) fn metis_lists(text: &str) -> Option<Vec<Vec<usize>>> {
    let mut rows = words::lines(text).map(|(_, row)| row).filter(|row| !words::is_comment(row));
    let ([n, m], 2) = words::split(rows.next()?) else { return None };
    let (n, m) = (n.parse::<usize>().ok()?, m.parse::<usize>().ok()?);
    if n < 3 || rows.clone().take(n.saturating_add(1)).count() != n {
        return None;
    }
    let list = |(row, vertex): (&str, usize)| {
        let neighbour =
            |id: &str| id.parse().ok().filter(|&id| id != vertex && (1..=n).contains(&id));
        let mut list: Vec<usize> =
            row.split_ascii_whitespace().take(n).map(neighbour).collect::<Option<_>>()?;
        list.sort_unstable();
        Some(list)
    };
    let lists: Vec<_> = rows.zip(1..).map(list).collect::<Option<_>>()?;
    let is_mutual = |(list, u): (&Vec<usize>, usize)| {
        list.iter().all(|&v| lists[v - 1].binary_search(&u).is_ok())
    };
    let degrees: usize = lists.iter().map(Vec::len).sum();
    (m.checked_mul(2) == Some(degrees) && lists.iter().zip(1..).all(is_mutual)).then_some(lists)
}

/// TGF numbers its vertices from 1, one in a line, and has a `#` between them and the edges.
fn is_tgf(text: &str) -> bool {
    let mut rows = words::lines(text).map(|(_, row)| row).zip(1usize..);
    let is_vertex = |&(row, number): &(&str, usize)| {
        row.split(' ').next().is_some_and(|id| id.parse() == Ok(number))
    };
    let Some(("#", after @ 3..)) = rows.find(|row| !is_vertex(row)) else { return false };
    let is_known = |id: &str| id.parse().is_ok_and(|id| (1..after).contains(&id));
    let mut edges = rows.peekable();
    edges.peek().is_some() && edges.all(|(row, _)| row.split(' ').take(2).all(is_known))
}

/// LGL has a line `# vertex` above each vertex's neighbours, so some of these are neighbours too.
fn is_lgl(text: &str) -> bool {
    const SAMPLE: usize = 1000;
    if !text.starts_with("# ") {
        return false;
    }
    let rows = words::lines(text).take(SAMPLE).map(|(_, row)| words::split::<2>(row));
    let heads = rows.clone().filter(|([mark, _], _)| *mark == "#");
    let heads: Vec<_> = heads.map(|([_, id], _)| id).collect();
    heads.len() > 1
        && rows.clone().all(|(_, count)| count <= 2)
        && rows.clone().nth(1).is_some_and(|([first, _], _)| first != "#")
        && rows.clone().any(|([id, _], _)| heads.contains(&id))
}
