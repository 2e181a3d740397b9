//! Edge lists with a header, DIMACS, OR-Library point sets and SteinLib.

use spanwright::io::Format;

use crate::support::*;

#[test]
fn header_counts_isolated_vertices_too() {
    let input = read("4 2\n1 2\n2 3\n");
    assert_eq!(input.format, Format::Benchmark);
    assert_eq!(ids(&input.network), ["1", "2", "3", "4"]);
    assert_eq!(edges(&input), "1-2:1 2-3:1");
}

#[test]
fn a_zero_among_the_ids_starts_them_at_zero() {
    let input = read("3 2 4\n1\t2\t7\n0\t1\t5\n");
    assert_eq!(ids(&input.network), ["0", "1", "2"]);
    assert_eq!(input.facilities, None);
}

#[test]
fn one_vertex_and_one_edge_are_ordinary() {
    assert_eq!(ids(&read("1 0\n").network), ["1"]);
    assert_eq!(ids(&read("1 0 0").network), ["1"]);
    for file in ["2 1\n1 2\n", "1 2\n", "p edge 2 1\ne 1 2\n", "source,target\n1,2"] {
        assert_eq!(edges(&read(file)), "1-2:1", "{file}");
    }
}

#[test]
fn last_length_counts_only_in_p_median_files() {
    let median = read(" 3 3 2 \r\n 1 2 4 \r\n 2 3 1 \r\n 2 1 9 ");
    assert_eq!((edges(&median).as_str(), median.facilities), ("1-2:9 2-3:1", Some(2)));
    let other = read("3 3 0\n1 2 4\n2 3 1\n2 1 9\n");
    assert_eq!((edges(&other).as_str(), other.facilities), ("1-2:4 2-3:1", None));
}

#[test]
fn terminals_after_the_edges_are_noted_and_skipped() {
    let input = read("3 2\n1 2 8\n2 3 6\n2\n1 3\n");
    assert_eq!(edges(&input), "1-2:8 2-3:6");
    assert_says(&input, "skipped 2 lines after the edges");
}

#[test]
fn damaged_edge_lists_name_the_line_and_the_cause() {
    assert_refused("", 1, "empty");
    assert_refused(" \n\n", 1, "empty");
    assert_refused("4 3\n", 1, "0 of the 3");
    assert_refused("4 3\n1 2\n2 3\n", 3, "2 of the 3");
    assert_refused("4 3 0\n1 2 0\n2 3 0\n3 4", 4, "cut short");
    assert_refused("4 2\n1 2\n2 3\n3 4\n", 4, "beyond the 2");
    assert_refused("4 3\n1 2\n2 9\n3 4\n", 3, "no vertex \"9\"");
    assert_refused("4 3\n1 2\n2 x\n3 4\n", 3, "no vertex \"x\"");
    assert_refused("3 2\n0 1\n2 3\n", 3, "from 0 or from 1");
}

#[test]
fn a_first_row_that_fits_no_header_is_an_edge() {
    for file in ["1 2\n2 3\n3 4\n", "0 1\n1 2\n2 3\n", "2 1\n3 1\n4 1\n", "1 2 5\n2 3 5\n3 4 5\n"] {
        let input = read(file);
        assert_eq!((input.format, input.network.edge_count()), (Format::Edges, 3), "{file}");
    }
}

#[test]
fn a_first_row_that_may_be_a_header_is_settled_by_the_format() {
    let file = "4 1\n1 2\n2 3\n";
    assert_refused(file, 3, "--format edges");
    let input = read_with(file, |options| options.format = Some(Format::Edges));
    assert_eq!(edges(&input), "1-2:1 1-4:1 2-3:1");
}

#[test]
fn dimacs_takes_the_cost_of_a_flow_arc_and_the_length_of_a_path_arc() {
    let flow = "c flow\np min 3 2\nn 1 5\na 1 2 0 50 7\na 3 2 0 60 8\n";
    assert_eq!(edges(&read(flow)), "1-2:7 2-3:8");
    let by_capacity = read_with(flow, |options| options.weight = Some("capacity".into()));
    assert_eq!(edges(&by_capacity), "1-2:50 2-3:60");
    assert_eq!(edges(&read("p sp 2 2\na 1 2 7\na 2 1 3\n")), "1-2:3");
    assert_eq!(edges(&read("c\np col 2 1\ne 2 1\n")), "1-2:1");
}

#[test]
fn damaged_dimacs_names_the_line_and_the_cause() {
    assert_refused("p edge 3 2\ne 1 2\n", 2, "1 of the 2");
    assert_refused("p edge 3 1\ne 1 2\ne 2 3\n", 3, "1 were announced");
    assert_refused("p edge 3 2\ne 1 2\ne 2", 3, "vertex is missing");
    assert_refused("p edge 3 1\ne 1 4\n", 2, "no vertex \"4\"");
    assert_refused("p min 3 1\na 1 2 0 9\n", 2, "incomplete");
    assert_refused("c lost\ne 1 2\ne 2 3\n", 2, "p edge");
    assert_refused("p cnf 3 1\n1 2 0\n", 1, "\"cnf\"");
}

const POINT_SETS: &str = " 2\n 2\n 0 0\n .3 .4\n 3\n 0 0\n 0 1.5\n 2 0\n";

#[test]
fn instance_picks_a_point_set_from_one() {
    let first = read(POINT_SETS);
    assert_eq!(edges(&first), "1-2:0.5");
    assert_says(&first, "point set 1 of 2");
    let second = read_with(POINT_SETS, |options| options.instance = Some(2));
    assert_eq!(edges(&second), "1-2:1.5 1-3:2 2-3:2.5");
    for instance in [0, 3] {
        assert_fault(attempt(POINT_SETS, |options| options.instance = Some(instance)), 1, "1 to 2");
    }
    assert_fault(attempt("a b\n", |options| options.instance = Some(2)), None, "single network");
}

#[test]
fn a_point_set_is_held_to_its_size() {
    assert_refused("1\n3\n0 0\n1 1\n", 4, "2 of the 3");
    assert_refused("1\n1\n0 0\n1 1\n", 4, "more points");
}

const STP: &str = "33d32945 STP File\nSection Graph\nNodes 3\nEDGES 2\nE 1 2 4\ne 2 3 0\nEnd\n\
    SECTION Terminals\nTerminals 1\nT 2\nEND\nSection Coordinates\nDD 2 5 6\nEnd\nEOF\n";

#[test]
fn steinlib_keywords_may_have_any_case() {
    let input = read(STP);
    assert_eq!(edges(&input), "1-2:4 2-3:0");
    assert_eq!(input.network.coordinates(1), Some([5.0, 6.0]));
    assert_says(&input, "skipped the terminals");
}

#[test]
fn steinlib_cut_inside_its_graph_is_refused() {
    assert_refused(&STP[..STP.find("e 2 3").unwrap()], 5, "1 of the 2");
    assert_refused(&STP[..STP.find("End").unwrap()], 2, "no END");
}
