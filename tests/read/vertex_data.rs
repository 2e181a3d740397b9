//! Ids and demands from the attributes of the vertices.

use spanwright::io::{Distance, Format, ReadOptions};

use crate::support::*;

/// A path whose vertices are called 1, 2 and 3, as NetworkX writes it.
const RENUMBERED: &str = r#"graph [
    node [ id 0 label "1" pos 0 pos 0 people 7 ]
    node [ id 1 label "2" pos 3 pos 4 ]
    node [ id 2 label "3" pos 3 pos 6 people 2.5 ]
    edge [ source 0 target 1 ] edge [ source 1 target 2 ] ]"#;

fn by(name: &str) -> impl Fn(&mut ReadOptions) {
    move |options| options.id = Some(name.into())
}

fn demands_in(name: &str) -> impl Fn(&mut ReadOptions) {
    move |options| options.demand_column = Some(name.into())
}

#[test]
fn labels_that_are_the_ids_of_other_vertices_are_pointed_out() {
    assert_says(&read(RENUMBERED), "--id label");
    for (name, expected) in [("label", "1-2:5 2-3:2"), ("id", "0-1:5 1-2:2")] {
        let input = read_with(RENUMBERED, by(name));
        assert_eq!(edges(&input), expected);
        assert!(!input.summary().contains("--id"));
    }
}

#[test]
fn every_vertex_needs_an_id_of_its_own() {
    assert_fault(attempt(RENUMBERED, by("people")), 3, "has no \"people\"");
    assert_fault(attempt(RENUMBERED.replace("\"3\"", "\"1\""), by("label")), 4, "the same");
    assert_fault(attempt(RENUMBERED, by("code")), None, "choose from \"people\", \"label\"");
}

#[test]
fn any_column_of_points_can_be_their_ids() {
    let file = ",shop_no,x,y\n0,71,0,0\n1,58,3,4\n";
    assert_says(&read(file), "\"index\", \"shop_no\" are unused (--id");
    assert_eq!(edges(&read_with(file, by("shop_no"))), "58-71:5");
    assert_eq!(edges(&read_with(file, by("index"))), "0-1:5");
}

#[test]
fn demands_come_from_a_column_only_on_request() {
    let table = "id;x;y;People\na;0;0;7\nb;3;4;\nc;3;6;2,5\n";
    let dot = "graph { node [people=7]; a; node [people=0]; a -- b -- c; c [people=2.5] }";
    for file in [table, dot, RENUMBERED] {
        assert_eq!(read(file).demands(), None);
        assert_says(&read(file), "are unused (--demand-column");
        let input = read_with(file, demands_in("people"));
        assert_eq!(input.demands().unwrap(), [7.0, 0.0, 2.5], "{file}");
        assert!(!input.summary().contains("unused"));
    }
    assert_fault(attempt(table.replace("2,5", "-1"), demands_in("people")), 4, "not negative");
    assert_fault(attempt("a b\n", demands_in("people")), None, "--demands");
}

#[test]
fn a_third_coordinate_that_is_the_demand_adds_no_distance() {
    let input = read_with("x,y,z\n0,0,1\n3,4,9\n", demands_in("z"));
    assert_eq!((edges(&input).as_str(), input.demands().unwrap()), ("1-2:5", vec![1.0, 9.0]));
}

#[test]
fn demands_stay_with_their_vertices() {
    let file = "graph { a [load=1]; b [load=2]; c [load=3]; d [load=4]; b -- c -- d }";
    let mut input = read_with(file, |options| {
        options.demand_column = Some("load".into());
        options.largest_component = true;
    });
    assert_eq!(input.demands().unwrap(), [2.0, 3.0, 4.0]);
    input.network = spanwright::Network::with_ids(["d", "b", "c"], []).unwrap();
    assert_eq!(input.demands().unwrap(), [4.0, 2.0, 3.0]);
}

#[test]
fn options_go_through_json_by_the_names_of_their_choices() {
    let json = r#"{"format": "geojson", "distance": "great-circle", "columns": ["u", "v"]}"#;
    let given: ReadOptions = serde_json::from_str(json).unwrap();
    assert_eq!(
        (given.format, given.distance),
        (Some(Format::GeoJson), Some(Distance::GreatCircle))
    );
    assert!(given.needs_weights);
    let written = serde_json::to_string(&given).unwrap();
    assert_eq!(serde_json::from_str::<ReadOptions>(&written).unwrap(), given);
}
