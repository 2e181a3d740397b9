//! Formats that are not read.

use crate::support::*;
use crate::workbooks::zipped;

#[test]
fn a_format_that_is_not_read_is_named_with_a_way_out() {
    let part = |name: &str| zipped(&[(name.into(), String::new())]);
    let files: [(&[u8], &str, &str); 13] = [
        (b"\0\0\x27\x0a\0\0\0\0", "shapefile", "GeoJSON"),
        (&part("roads.shp"), "shapefile", "GeoJSON"),
        (b"SQLite format 3\0\x10", "GeoPackage", "GeoJSON"),
        (b"PAR1\x15\x04\0PAR1", "Parquet", "CSV"),
        (&part("content.xml"), "OpenDocument", "xlsx"),
        (&gzip(b"X\n\0\0\0\x03"), "R data", "CSV"),
        (b"*Vertices 2\n*Edges\n1 2\n", "Pajek", "GraphML"),
        (b"1 Au\n2 Ems\n#\n1 2\n", "TGF", "GraphML"),
        (b"# 0\n1 4\n# 1\n2 3\n", "LGL", "GraphML"),
        (b"<gexf><graph/></gexf>", "GEXF", "GraphML"),
        (b"<?xml version='1.0'?><kml/>", "KML", "GeoJSON"),
        (b"<osm version='0.6'></osm>", "OSM", "OSMnx"),
        (br#"{"type": "Topology", "arcs": []}"#, "TopoJSON", "GeoJSON"),
    ];
    for (file, name, remedy) in files {
        let error = attempt(file, |_| {}).unwrap_err().to_string();
        assert!(error.contains(name) && error.contains(remedy), "{name}: {error}");
    }
}
