//! What the formats' specifications and well-known files allow beyond the usual.

use std::fs;

use crate::support::*;

#[test]
fn steinlib_may_have_a_root_and_comments_after_a_line() {
    let input = read("SECTION Graph\nNodes 2\nEdges 1\nRoot 2\nE 1 2 6 # a road\nEND # graph\n");
    assert_eq!(edges(&input), "1-2:6");
    assert_says(&input, "root \"2\" is unused");
}

#[test]
fn dimacs_may_count_both_directions_or_leave_out_its_kind() {
    for file in [
        "p edge 3 4\ne 1 3\ne 3 2\n",
        "p edge 3 2\ne 1 3\ne 3 1\ne 3 2\ne 2 3\n",
        "p 3 2\ne 1 3\ne 3 2\n",
    ] {
        assert_eq!(edges(&read(file)), "1-3:1 2-3:1", "{file}");
    }
    assert_refused("p edge 5 4\ne 1 2\ne 2 3\n", 3, "2 of the 4");
}

#[test]
fn tntp_nodes_may_have_gaps_and_either_file_may_be_gzipped() {
    let net = "<NUMBER OF NODES> 2\n<NUMBER OF LINKS> 1\n40 90 1 6 ;\n";
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a_net.tntp.gz"), gzip(net.as_bytes())).unwrap();
    fs::write(folder.path().join("a_node.tntp.gz"), gzip(b"40 1 2 ;\n90 3 4 ;\n")).unwrap();
    let network = spanwright::read(folder.path().join("a_net.tntp.gz")).unwrap();
    assert_eq!((ids(&network), network.coordinates(1)), (vec!["40", "90"], Some([3.0, 4.0])));
    assert_refused(net.replace("> 2", "> 1"), 1, "1 were announced");
}

#[test]
fn matrix_market_names_repeated_entries() {
    let input =
        read("%%MatrixMarket matrix coordinate unsigned-integer general\n2 2 2\n1 2 6\n1 2 3\n");
    assert_eq!(edges(&input), "1-2:3");
    assert_says(&input, "repeated entries");
}

#[test]
fn in_a_strict_graph_a_repeated_edge_is_the_same_edge() {
    let body = "{ a -- b [cost=2]; b -- a [cost=6]; a -- b [color=red] }";
    assert_eq!(edges(&read(format!("strict graph {body}"))), "a-b:6");
    assert_eq!(edges(&read("strict digraph { a -> b [cost=2]; b -> a [cost=6] }")), "a-b:2");
}

#[test]
fn graphml_defaults_apply_to_vertices() {
    let file = r#"<graphml><key id="y" for="node"><default>4</default></key><graph>
        <node id="a"><data key="x">0</data><data key="y">0</data></node>
        <node id="b"><data key="x">3</data></node><edge source="a" target="b"/></graph></graphml>"#;
    assert_eq!(edges(&read(file)), "a-b:5");
}

#[test]
fn the_demands_of_a_routing_problem_are_an_attribute() {
    let file = "DIMENSION: 2\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 4\n\
        DEMAND_SECTION\n1 0\n2 6\nDEPOT_SECTION\n1\n-1\n";
    let input = read_with(file, |options| options.demand_column = Some("demand".into()));
    assert_eq!(input.demands().unwrap(), [0.0, 6.0]);
    assert_says(&input, "skipped \"DEPOT_SECTION\"");
}
