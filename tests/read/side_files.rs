//! Values for vertices, lists of vertices and lists of numbers.

use std::io::Write;

use spanwright::io::{read_numbers, read_vertex_list, read_vertex_values};
use spanwright::{Network, Result};
use tempfile::NamedTempFile;

use crate::support::*;
use crate::tables::saved_forms;

fn file(content: impl AsRef<[u8]>) -> NamedTempFile {
    let mut file = NamedTempFile::new().unwrap();
    file.write_all(content.as_ref()).unwrap();
    file
}

fn towns() -> Network {
    Network::with_ids(["Köln", "Bad Tölz", "7"], []).unwrap()
}

fn demands(content: impl AsRef<[u8]>) -> Result<Vec<Option<f64>>> {
    read_vertex_values(file(content), &towns(), "demand")
}

#[test]
fn every_saved_form_gives_the_same_demands() {
    for form in saved_forms("vertex,demand\nBad Tölz,1234.5\nKöln,0\n") {
        let shown = String::from_utf8_lossy(&form);
        assert_eq!(demands(&form).expect(&shown), [Some(0.0), Some(1234.5), None], "{shown}");
    }
}

#[test]
fn the_header_of_a_side_table_is_optional() {
    for content in ["7,2", "7 2\n", "town,people\n7,2", "Demand,note,Node\n2,x,7"] {
        assert_eq!(demands(content).unwrap(), [None, None, Some(2.0)], "{content}");
    }
}

#[test]
fn faulty_values_name_the_line() {
    assert_fault(demands("vertex,demand\n7,1\n007,1\n"), 3, "no vertex \"007\"");
    assert_fault(demands("8,1\n"), 1, "no vertex \"8\"");
    assert_fault(demands("7,1\n\n7,2\n"), 3, "already on line 1");
    for value in ["-1", "NaN", "inf", "many", ""] {
        assert_fault(demands(format!("7,{value}\nKöln,1\n")), 1, "demand of the vertex \"7\"");
    }
}

#[test]
fn vertices_are_listed_in_a_column_or_a_row() {
    for content in ["7\nBad Tölz\n", "7, Bad Tölz", "note,vertex\nx,7\ny,Bad Tölz\n"] {
        assert_eq!(read_vertex_list(file(content), &towns()).unwrap(), [2, 1], "{content}");
    }
    assert_eq!(read_vertex_list(file("7 Köln\n"), &towns()).unwrap(), [2, 0]);
    assert_fault(read_vertex_list(file("7\nBad Ems\n"), &towns()), 2, "\"Bad Ems\"");
}

#[test]
fn numbers_are_separated_by_commas_or_white_space() {
    for content in
        ["-1,0.5,200", "-1 0.5\n200\n", "-1,\t0.5,\n200", "-1;0,5;200", "Coefficient\n-1\n.5\n2e2"]
    {
        assert_eq!(read_numbers(file(content)).unwrap(), [-1.0, 0.5, 200.0], "{content}");
    }
    assert_fault(read_numbers(file("1 2\n3 NaN")), 2, "\"NaN\"");
    assert_fault(read_numbers(file("1,,2")), 1, "missing");
}

#[test]
fn values_under_any_heading_are_found_if_no_other_column_could_hold_them() {
    for content in ["id,name,people\n7,Ems,2", "town,region,demand\n7,west,2", ",0\n7,2"] {
        assert_eq!(demands(content).unwrap(), [None, None, Some(2.0)], "{content}");
    }
    assert_fault(demands("id,people,area\n7,2,9"), 1, "call two columns vertex and demand");
}

#[test]
fn a_label_in_place_of_an_id_names_the_option_that_takes_it() {
    let graph = r#"graph [ node [ id 0 name "Ems" ] node [ id 1 name "Lahn" ] ]"#;
    let values = |network| read_vertex_values(file("Lahn,3\n"), &network, "demand");
    assert_fault(values(read(graph).network), 1, "--id label");
    let named = read_with(graph, |options| options.id = Some("label".into()));
    assert_eq!(values(named.network).unwrap(), [None, Some(3.0)]);
}

#[test]
fn a_row_of_a_list_has_a_limit_too() {
    for cell in ["7,", "7 "] {
        assert_fault(read_numbers(file(cell.repeat(2_000_001))), 1, "limit of 2000000");
    }
}
