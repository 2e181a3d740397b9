//! GML, GraphML, node-link JSON, SNDlib, TNTP, Matrix Market and DOT.

use std::fs;

use spanwright::io::{Distance, ReadOptions};

use crate::support::*;

const TRIANGLE: &str = "1-2:3 1-3:5 2-3:4";

#[test]
fn every_format_is_recognised_and_gives_the_same_triangle() {
    let names = sample_names();
    assert!(names.len() > 15);
    for name in names {
        let text = sample(&name);
        let input = read(&text);
        assert_eq!(edges(&input), TRIANGLE, "{name}");
        let named = read_with(&text, |options| options.format = Some(input.format));
        assert_eq!(edges(&named), TRIANGLE, "{name}");
        let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        assert_eq!(edges(&read(gzip(windows.as_bytes()))), TRIANGLE, "{name}");
    }
}

#[test]
fn a_file_cut_short_is_refused_unless_it_is_a_plain_table() {
    for name in sample_names().iter().filter(|name| !name.ends_with("sv")) {
        let text = sample(name);
        let cuts = text.match_indices('\n').map(|(at, _)| &text[..=at]).skip(1);
        for cut in cuts {
            if let Ok(input) = attempt(cut, |_| {}) {
                assert_eq!(edges(&input), TRIANGLE, "{name} is misread when cut to:\n{cut}");
            }
        }
    }
}

#[test]
fn labels_are_unescaped() {
    for name in ["triangle.gml", "triangle.graphml", "triangle.json", "triangle.dot"] {
        assert_eq!(read(sample(name)).network.label(0), Some("Mill & Ford"), "{name}");
    }
}

#[test]
fn an_edge_to_an_undeclared_vertex_names_its_line() {
    for (name, from, to, line) in [
        ("triangle.gml", "source 2", "source 9", 8),
        ("triangle.graphml", "source=\"2\"", "source=\"9\"", 9),
        ("triangle.json", "\"source\": 2", "\"source\": 9", 6),
        ("sndlib.txt", "B ( 2", "B ( 9", 9),
        ("sndlib.xml", "<source>2", "<source>9", 11),
    ] {
        assert_refused(sample(name).replace(from, to), line, "the id \"9\"");
    }
}

#[test]
fn two_vertices_with_one_id_are_refused() {
    assert_refused(sample("triangle.gml").replace("id 2", "id 1"), 5, "line 4");
}

#[test]
fn two_vertices_with_one_label_stay_apart() {
    let file = r#"graph [ node [ id 4294967297 label "AT&T" ] node [ id 1 label "AT&T" ]
        edge [ source 4294967297 target 1 ] ]"#;
    let input = read(file);
    assert_eq!(edges(&input), "1-4294967297:1");
    assert_eq!([input.network.label(0), input.network.label(1)], [Some("AT&T"); 2]);
}

#[test]
fn gml_need_not_declare_its_parallel_edges() {
    let file = r#"graph [ node [ id 0 ] node [ id 1 ]
        edge [ source 0 target 1 length "2.5" ] edge [ source 1 target 0 length 0 ] ]"#;
    assert_eq!(edges(&read(file)), "0-1:0");
    assert_eq!(
        edges(&read_with(file, |options| options.keep_parallel_edges = true)),
        "0-1:0 0-1:2.5"
    );
}

/// A star around b, in which only a and d have coordinates, on the equator.
fn half_placed(west: i32, east: i32) -> String {
    format!(
        "graph [ node [ id \"a\" Longitude {west} Latitude 0 ] node [ id \"b\" ] node [ id \"c\" ]
         node [ id \"d\" Longitude {east} Latitude 0 ] edge [ source \"a\" target \"b\" ]
         edge [ source \"b\" target \"d\" ] edge [ source \"b\" target \"c\" ] ]"
    )
}

#[test]
fn missing_coordinates_are_named_unless_no_length_rests_on_them() {
    let file = half_placed(10, 12);
    assert_refused(&file, None, "\"b\", \"c\"; pass --fill-coordinates");
    let settings: [fn(&mut ReadOptions); 2] = [
        |options| options.needs_weights = false,
        |options| options.distance = Some(Distance::Hops),
    ];
    for set in settings {
        assert_eq!(edges(&read_with(&file, set)), "a-b:1 b-c:1 b-d:1");
    }
}

#[test]
fn filled_coordinates_are_the_mean_of_the_neighbours_the_short_way_round() {
    for (west, east, middle) in [(10, 12, 11.0), (178, -176, -179.0)] {
        let network =
            read_with(half_placed(west, east), |options| options.fill_coordinates = true).network;
        assert_eq!([network.coordinates(1), network.coordinates(2)], [Some([middle, 0.0]); 2]);
    }
}

#[test]
fn x_and_y_are_degrees_only_where_the_file_says_so() {
    let file = r#"<graphml><key id="c" for="graph" attr.name="crs"/><graph edgedefault="directed">
        <node id="a"><data key="x">0</data><data key="y">0</data></node>
        <node id="b"><data key="x">1</data><data key="y">0</data></node>
        <edge source="a" target="b"/><edge source="b" target="a"/>
        <data key="c">EPSG:4326</data></graph></graphml>"#;
    assert!(edges(&read(file)).starts_with("a-b:111.19"));
    assert_says(&read(file), "turned 2 arcs into edges");
    assert_eq!(edges(&read(file.replace("4326", "32610"))), "a-b:1");
}

#[test]
fn graphml_that_is_not_one_plain_graph_is_refused() {
    assert_refused("<graphml><graph>\n<hyperedge/></graph></graphml>", 2, "hyperedge");
    assert_refused("<graphml><graph><node id='a'>\n<graph/></node></graph></graphml>", 2, "nested");
    assert_refused("<graphml><graph/>\n<graph/></graphml>", 2, "second graph");
    assert_refused("<?xml version='1.0'?>\n<roads/>", 2, "\"roads\"");
}

#[test]
fn json_edges_stand_under_links_or_edges() {
    assert_eq!(edges(&read(sample("triangle.json").replace("links", "edges"))), TRIANGLE);
    assert_refused(r#"{"nodes": [], "links": [], "edges": []}"#, 1, "both");
    assert_refused(r#"{"type": "roads"}"#, None, "not a network");
}

#[test]
fn json_ids_keep_every_digit() {
    let file = r#"{"edges": [{"source": 18446744073709551617, "target": 18446744073709551616}]}"#;
    assert_eq!(ids(&read(file).network), ["18446744073709551617", "18446744073709551616"]);
}

#[test]
fn json_nodes_without_ids_go_by_position_or_name() {
    let file =
        |ends| format!(r#"{{"nodes": [{{"name": "p"}}, {{"name": "q"}}], "links": [{{{ends}}}]}}"#);
    assert_eq!(edges(&read(file(r#""source": 0, "target": 1"#))), "0-1:1");
    assert_eq!(edges(&read(file(r#""source": "p", "target": "q""#))), "p-q:1");
}

#[test]
fn a_bare_nan_in_json_is_a_fault_of_its_edge() {
    let file = sample("triangle.json").replace("5.0", "-Infinity");
    assert_refused(&file, 7, "edge \"1\"-\"3\"");
    assert_eq!(read_with(&file, |options| options.needs_weights = false).network.edge_count(), 3);
}

#[test]
fn sndlib_text_and_xml_agree_on_degrees_and_costs() {
    let text = sample("sndlib.txt").replace("( 40", "( ").replace(" 50", " ");
    let xml = sample("sndlib.xml").replace("pixel", "geographical");
    assert_says(&read(&text), "great-circle");
    assert_eq!(edges(&read(&text)), edges(&read(&xml)));
    for file in [text, xml] {
        let input = read_with(file, |options| options.weight = Some("routing_cost".into()));
        assert_eq!(edges(&input), "1-2:7 1-3:0 2-3:8");
    }
}

const ZONED: &str = "<NUMBER OF NODES> 3\n<FIRST THRU NODE> 2\n<NUMBER OF LINKS> 4\n\
    2 1 9 0 1 ;\n1 3 9 0 1 ;\n2 3 9 7 2 ;\n3 2 9 6 3 ;\n";

#[test]
fn tntp_zones_are_no_shortcuts() {
    let input = read(ZONED);
    assert_eq!((ids(&input.network), edges(&input).as_str()), (vec!["2", "3"], "2-3:6"));
    assert_says(&input, "left out 1 zone and 2 connectors");
    assert_eq!(
        edges(&read_with(ZONED, |options| options.weight = Some("free_flow_time".into()))),
        "2-3:2"
    );
    assert_refused("<NUMBER OF ZONES> 2\nOrigin 1\n", 1, "_net.tntp");
}

#[test]
fn tntp_takes_coordinates_from_the_node_file_beside_it() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("town_net.tntp"), ZONED).unwrap();
    fs::write(folder.path().join("town_node.tntp"), "Node X Y ;\n1 0 0 ;\n2 5 6 ;\n3 7 8;\n")
        .unwrap();
    let network = spanwright::read(folder.path().join("town_net.tntp")).unwrap();
    assert_eq!(
        [network.coordinates(0), network.coordinates(1)],
        [Some([5.0, 6.0]), Some([7.0, 8.0])]
    );
}

#[test]
fn matrix_market_is_square_and_real_or_a_pattern() {
    let file = |kind, rest| format!("%%MatrixMarket matrix coordinate {kind}\n{rest}");
    assert_eq!(edges(&read(file("pattern general", "2 2 2\n1 2\n2 1\n"))), "1-2:1");
    assert_refused(file("real general", "2 3 1\n1 2 5\n"), 2, "not square");
    assert_refused(file("complex hermitian", "2 2 1\n2 1 5 1\n"), 1, "not read");
}

#[test]
fn dot_joins_chains_and_groups() {
    let input = read("digraph { a -> b -> {c d} [cost=-2]; \"e \\\"x\\\"\"; -1.5->a[cost=.5] }");
    assert_eq!(edges(&input), "-1.5-a:0.5 a-b:-2 b-c:-2 b-d:-2");
    assert!(input.network.vertex("e \"x\"").is_some());
    assert_refused("graph {\na -- ;\n}", 2, "a name is missing");
}
