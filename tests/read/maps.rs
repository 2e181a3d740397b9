//! Points and lines in GeoJSON and in tables of WKT.

use spanwright::io::Format;

use crate::support::*;

fn feature(kind: &str, coordinates: &str, properties: &str) -> String {
    format!(
        r#"{{"type": "Feature", "properties": {{{properties}}},
        "geometry": {{"type": "{kind}", "coordinates": {coordinates}}}}}"#
    )
}

fn line(coordinates: &str, properties: &str) -> String {
    feature("LineString", coordinates, properties)
}

fn on_globe(features: &[String]) -> String {
    format!(r#"{{"type": "FeatureCollection", "features": [{}]}}"#, features.join(","))
}

fn projected(features: &[String]) -> String {
    let crs = r#"{"crs": {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::25832"}},"#;
    on_globe(features).replacen('{', crs, 1)
}

#[test]
fn a_line_is_as_long_as_its_bends_and_is_split_where_another_meets_it() {
    let file = projected(&[line("[[0,0],[3,4],[6,0],[6,2]]", ""), line("[[6,0],[9,0]]", "")]);
    assert_eq!(edges(&read(&file)), "1-2:10 2-3:2 2-4:3");
    assert_eq!(read(&file).format, Format::GeoJson);
}

#[test]
fn lines_that_cross_without_a_shared_point_stay_apart() {
    let file = projected(&[feature("MultiLineString", "[[[0,1],[2,1]],[[1,0],[1,3]]]", "")]);
    assert_eq!(edges(&read(file)), "1-2:2 3-4:3");
}

#[test]
fn a_rounding_error_parts_no_lines() {
    let file =
        on_globe(&[line("[[0,0],[0.3,0]]", ""), line("[[0.30000000000000004,0],[1,0]]", "")]);
    let network = read(file).network;
    assert_eq!(network.vertex_count(), 3);
    assert!((network.edges().map(|edge| edge.weight).sum::<f64>() - 111.195).abs() < 1e-3);
}

#[test]
fn the_pieces_of_a_line_share_its_weight() {
    let long = line("[[0,0],[1,0],[4,0]]", r#""cost": 20"#);
    let file = projected(&[long, line("[[1,0],[1,1]]", r#""cost": 7"#)]);
    assert_eq!(edges(&read(file)), "1-2:5 2-3:15 2-4:7");
}

#[test]
fn points_are_a_point_set_or_name_the_vertices_of_lines() {
    let town = |at, name, people| {
        feature("Point", at, &format!(r#""name": "{name}", "people": {people}"#))
    };
    let mut features = vec![town("[0,0]", "Au", 3), town("[3,4]", "Ems", 8)];
    assert_eq!(edges(&read(projected(&features))), "Au-Ems:5");
    features.push(line("[[0,0],[3,0],[3,4]]", ""));
    let input =
        read_with(projected(&features), |options| options.demand_column = Some("people".into()));
    assert_eq!((edges(&input).as_str(), input.demands().unwrap()), ("Au-Ems:7", vec![3.0, 8.0]));
}

#[test]
fn properties_join_lines_only_on_request() {
    let lines =
        [line("[[0,0],[2,0]]", r#""u": 7, "v": 8"#), line("[[2,1],[2,4]]", r#""u": 8, "v": 9"#)];
    assert_says(&read(projected(&lines)), "--columns u,v");
    assert_eq!(edges(&read_by(projected(&lines), ["u", "v"])), "7-8:2 8-9:3");
}

#[test]
fn areas_are_named_as_skipped_or_refused() {
    let area = feature("Polygon", "[[[0,0],[1,0],[1,1],[0,0]]]", "");
    assert_says(&read(projected(&[area.clone(), line("[[0,0],[1,0]]", "")])), "skipped 1 feature");
    assert_refused(projected(&[area]), None, "centroids");
    assert_refused(projected(&[line("[[0,0],[1]]", "")]), 1, "two numbers");
}

#[test]
fn a_table_may_hold_its_geometry_as_text() {
    assert_eq!(edges(&read("name,geometry\nAu,POINT (0 0)\nEms,POINT (3 4)\n")), "Au-Ems:5");
    let lines = "WKT,road\n\"LINESTRING (0 0,3 0,3 4)\",a\n\"MULTILINESTRING ((3 4,3 6))\",b\n";
    assert_eq!(edges(&read(lines)), "1-2:7 2-3:2");
    assert_eq!(edges(&read("u,v,geom\np,q,\"LINESTRING(0 0, 3 0, 3 4)\"\n")), "p-q:7");
    assert!(edges(&read("geom\n\"SRID=4326;LINESTRING(0 0,1 0)\"\n")).starts_with("1-2:111.19"));
}
