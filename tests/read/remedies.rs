//! Tables that say little about themselves: the message's remedy leads to the network that was meant.

use spanwright::io::{Format, Input};

use crate::support::*;

fn read_weighted(file: &str, columns: [&str; 2], weight: &str) -> Input {
    read_with(file, |options| {
        options.columns = Some(columns.map(String::from));
        options.weight = Some(weight.into());
    })
}

#[test]
fn a_column_that_counts_the_rows_is_not_offered_as_an_end() {
    let rows = "1;1;3;30\n2;1;2;40\n3;3;2;70\n";
    let file = format!("N;Amont;Aval;Longueur\n{rows}");
    assert_refused(&file, 1, "--columns Amont,Aval");
    assert_refused(rows, 1, "--columns 2,3");
    assert_eq!(edges(&read_weighted(rows, ["2", "3"], "4")), "1-2:40 1-3:30 2-3:70");
    assert_refused("Amont;Aval;Longueur\n1;2;4\n2;3;2\n3;4;3\n", 1, "--columns Amont,Aval");
}

#[test]
fn coordinates_are_not_offered_as_ends() {
    assert_refused("x1,y1,x2,y2\n0,0,3,0\n3,0,3,4\n3,4,9,4\n", 1, "WKT LINESTRING");
}

#[test]
fn a_header_may_end_in_a_number() {
    for (rows, expected) in [("p,q,2\nq,r,5\n", "p-q:2 q-r:5"), ("7,8,2\n8,9,5\n", "7-8:2 8-9:5")] {
        let file = format!("level_0,level_1,0\n{rows}");
        assert_refused(&file, 1, "--columns level_0,level_1");
        assert_eq!(edges(&read_weighted(&file, ["level_0", "level_1"], "0")), expected);
        assert_eq!(edges(&read(format!(",,km\n{rows}"))), expected);
        assert_eq!(edges(&read_weighted(&format!(",,0\n{rows}"), ["1", "2"], "0")), expected);
    }
    let indexed = ",level_0,level_1,0\n0,7,8,2\n1,7,9,5\n2,8,7,2\n3,8,9,4\n";
    assert_refused(indexed, 1, "--columns level_0,level_1");
    assert_eq!(edges(&read_weighted(indexed, ["level_0", "level_1"], "0")), "7-8:2 7-9:5 8-9:4");
    assert_eq!(edges(&read("o,p,0\np,q,2\nq,r,5\n")), "o-p:0 p-q:2 q-r:5");
}

#[test]
fn an_arrow_is_no_vertex() {
    for arrow in ["->", "--", "-", "\u{2192}"] {
        let file = format!("a {arrow} b 4\nb {arrow} c 3\n");
        assert_eq!(edges(&read(&file)), "a-b:4 b-c:3");
        assert_eq!(edges(&read_as(&file, Format::Edges)), "a-b:4 b-c:3");
    }
    assert_eq!(edges(&read("a -> b\nb -> c\n")), "a-b:1 b-c:1");
}

#[test]
fn a_cell_with_both_ends_or_half_an_id_is_pointed_out() {
    for file in ["A-B 4\nB-C 3\n", "A->B,4.5\nB->C,3\n"] {
        assert_refused(file, 1, "give each end a cell of its own");
    }
    assert_says(&read("AB 4\nBC 3\n"), "if the numbers are weights");
    assert_eq!(edges(&read_as("A-B 4\nB-C 4\n", Format::Edges)), "4-A-B:1 4-B-C:1");
    assert_refused("(0, 0) (0, 1) 4\n(0, 1) (1, 1) 3\n", 1, "put tabs between");
    let with_tabs = read("(0, 0)\t(0, 1)\t4\n(0, 1)\t(1, 1)\t3\n");
    assert_eq!(edges(&with_tabs), "(0, 0)-(0, 1):4 (0, 1)-(1, 1):3");
    assert_refused("Au Bad Ems 4\nAu Hof 3\n", 1, "quotes around a name");
}

#[test]
fn a_comment_that_puts_the_weight_early_is_the_header() {
    assert_eq!(
        edges(&read("# length from to\n20 1 2\n30 2 3\n50 3 4\n60 4 5\n")),
        "1-2:20 2-3:30 3-4:50 4-5:60"
    );
    for remark in ["from to time", "source to target", "edge weight list"] {
        assert_eq!(edges(&read(format!("# {remark}\na b 4\nb c 3\n"))), "a-b:4 b-c:3");
    }
}

#[test]
fn an_unknown_header_is_not_taken_for_a_point() {
    for file in ["Nr;Rechts;Hoch\n1;0;0\n2;3;4\n", ",0,1\n0,0,0\n1,3,4\n2,6,8\n"] {
        let outcome = attempt(file, |options| options.format = Some(Format::Points));
        assert_fault(outcome, 1, "call the coordinates x and y");
    }
    assert_says(&read_as("0,1\n0,0\n3,4\n", Format::Points), "if it is a header");
}

#[test]
fn lists_of_neighbours_are_named() {
    assert_refused("4 4\n2 3 4\n1 3\n1 2\n1\n", None, "METIS");
    assert_says(&read("5 5\n2 5\n1 3\n2 4\n3 5\n4 1\n"), "METIS");
    assert!(!read("5 5\n1 2\n2 3\n3 4\n4 5\n5 1\n").summary().contains("METIS"));
    let networkx = "#make.py\n# GMT Mon Jan  5 10:00:00 2026\n# \n1 2 3\n2 3\n3\n";
    assert_refused(networkx, None, "adjacency list of NetworkX");
}

#[test]
fn a_year_beside_standard_ends_is_a_heading_unless_they_are_vertices() {
    let file = "from,to,2023,2024\na,b,4,5\nb,c,3,6\n";
    assert_refused(file, None, "--weight");
    assert_eq!(
        edges(&read_with(file, |options| options.weight = Some("2024".into()))),
        "a-b:5 b-c:6"
    );
    assert_eq!(edges(&read("source target 9\nsource a 2\n")), "a-source:2 source-target:9");
}

#[test]
fn a_dictionary_splits_only_between_its_own_entries() {
    let entries = "{'name': 'Mill Rd, cost: 1', 'cost': 4, 'old': {'year': 1990, 'cost': 7}}";
    for separator in [" ", "\t", ","] {
        let file = ["a", "b", entries].join(separator);
        assert_eq!(edges(&read(file)), "a-b:4", "{separator:?}");
    }
}

#[test]
fn a_number_within_a_label_is_not_overlooked() {
    for label in ["\"d = 4\"", "<<b>4</b>>"] {
        assert_refused(format!("graph {{ a -- b [label={label}] }}"), None, "\"label\"");
    }
    assert_eq!(edges(&read("graph { a -- b [label=\"Route 66\"] }")), "a-b:1");
}

#[test]
fn pairs_of_numbers_that_cannot_be_connected_may_be_points() {
    assert_says(&read("10,20\n13,24\n31,17\n"), "--format points");
    assert!(!read("10,20\n20,24\n24,17\n").summary().contains("--format points"));
}
