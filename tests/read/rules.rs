//! The rules that all formats share.

use spanwright::io::{Distance, Format};

use crate::support::*;

#[test]
fn zero_and_negative_numbers_are_weights() {
    assert_eq!(edges(&read("u,v,weight\na,b,0\nb,c,-2\nc,d,-0\n")), "a-b:0 b-c:-2 c-d:0");
}

#[test]
fn a_weight_that_is_not_finite_names_its_edge() {
    for weight in ["NaN", "inf", "1e999", "n/a"] {
        assert_refused(format!("u,v,weight\na,b,1\nb,c,{weight}\n"), 3, "edge \"b\"-\"c\"");
    }
    assert_refused("u,v,weight\na,b,\nb,c,1\n", 2, "has no \"weight\"");
}

#[test]
fn several_possible_weights_need_a_choice() {
    let file = "u,v,Length,cost,minutes\na,b,1,2,3\n";
    assert_refused(file, None, "\"Length\", \"cost\"");
    for (name, expected) in [("length", "a-b:1"), ("minutes", "a-b:3")] {
        assert_eq!(edges(&read_with(file, |options| options.weight = Some(name.into()))), expected);
    }
    assert_fault(attempt(file, |options| options.weight = Some("km".into())), None, "\"minutes\"");
}

#[test]
fn numbers_under_another_name_are_not_passed_over() {
    let file = "u,v,span\na,b,4\n";
    assert_refused(file, None, "\"span\"");
    assert_eq!(edges(&read_with(file, |options| options.distance = Some(Distance::Hops))), "a-b:1");
}

#[test]
fn weights_that_are_not_needed_cannot_fail() {
    for (file, expected) in [
        ("u,v,weight\na,b,4\n", "a-b:4"),
        ("u,v,weight\na,b,4\nb,c,NaN\n", "a-b:1 b-c:1"),
        ("u,v,length,cost\na,b,4,5\n", "a-b:1"),
        ("u,v,span\na,b,4\n", "a-b:1"),
        ("u,v,cost\na,b,\"1,234\"\n", "a-b:1"),
        (",a,b\na,0,?\nb,?,0\n", "a-b:1"),
    ] {
        assert_eq!(edges(&read_with(file, |options| options.needs_weights = false)), expected);
    }
}

#[test]
fn loops_go_and_the_lightest_parallel_edge_stays() {
    let file = "a b 5\nb a 3\nb b NaN\na b 4\n";
    let input = read(file);
    assert_eq!(edges(&input), "a-b:3");
    assert_says(&input, "dropped 1 self-loop; merged 2 parallel edges");
    let all = read_with(file, |options| options.keep_parallel_edges = true);
    assert_eq!(edges(&all), "a-b:3 a-b:4 a-b:5");
}

#[test]
fn opposite_arcs_are_one_edge_even_where_parallel_edges_stay() {
    let file = "p sp 2 3\na 1 2 9\na 1 2 5\na 2 1 4\n";
    assert_eq!(
        edges(&read_with(file, |options| options.keep_parallel_edges = true)),
        "1-2:4 1-2:9"
    );
}

#[test]
fn largest_component_keeps_the_ids() {
    let input = read_with("6 3\n1 2 1\n3 5 2\n5 6 3\n", |options| options.largest_component = true);
    assert_eq!(ids(&input.network), ["3", "5", "6"]);
    assert_eq!(edges(&input), "3-5:2 5-6:3");
    assert_says(&input, "dropped 3 vertices");
}

#[test]
fn summary_is_one_line_with_sizes_and_weights() {
    assert_eq!(
        read("from,to,cost\na,b,1\nb,a,2\n").summary(),
        "sample: edge list, 2 vertices, 1 edge; weights from \"cost\"; \
         merged 1 parallel edge, keeping the lightest"
    );
}

#[test]
fn terminal_escapes_never_reach_a_message() {
    let error = attempt("u,v,cost\n\x1b[2Ja,b,\u{9b}1m\n", |_| {}).unwrap_err().to_string();
    assert!(error.contains("[2Ja") && !error.contains(char::is_control), "{error:?}");
    let input = spanwright::io::read_bytes("\x1b[2J\n", b"a b", &options(|_| {})).unwrap();
    assert!(!input.summary().contains(char::is_control));
}

#[test]
fn names_of_formats_and_distances_read_back_and_wrong_ones_list_the_right() {
    assert_eq!(Format::OrLibrary.to_string().parse::<Format>().unwrap(), Format::OrLibrary);
    assert_eq!("Great-Circle".parse::<Distance>().unwrap().to_string(), "great-circle");
    assert!("dimax".parse::<Format>().unwrap_err().to_string().contains("dimacs"));
    assert!("taxi".parse::<Distance>().unwrap_err().to_string().contains("euclidean"));
}

#[test]
fn a_missing_file_is_named() {
    let folder = tempfile::tempdir().unwrap();
    let error = spanwright::read(folder.path().join("absent.csv")).unwrap_err().to_string();
    assert!(error.contains("absent.csv: there is no such file"), "{error}");
}
