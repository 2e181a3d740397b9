//! TSPLIB's distances, matrix layouts and edge lists.

use spanwright::io::Distance;

use crate::support::*;

fn points(kind: &str, first: &str, second: &str) -> String {
    format!(
        "NAME: t\nDIMENSION: 2\nEDGE_WEIGHT_TYPE : {kind}\nNODE_COORD_SECTION\n2 {second}\n1 {first}\nEOF\n"
    )
}

fn matrix(layout: &str, entries: &str) -> String {
    format!(
        "NAME : t\nTYPE: TSP (remark)\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\n\
         EDGE_WEIGHT_FORMAT: {layout} \nEDGE_WEIGHT_SECTION\n{entries}\n"
    )
}

#[test]
fn each_distance_type_rounds_in_its_own_way() {
    for (kind, first, second, distance) in [
        ("EUC_2D", "0 0", "1.5 2", 3.0),
        ("EUC_2D", "0 0", "1 1", 1.0),
        ("EUC_3D", "0 0 0", "2 3 6", 7.0),
        ("CEIL_2D", "0 0", "1 1", 2.0),
        ("MAN_2D", "0 0", "1.3 -2.3", 4.0),
        ("MAN_3D", "0 0 0", "1 2 3", 6.0),
        ("MAX_2D", "0 0", "1 -2.6", 3.0),
        ("MAX_3D", "0 0 0", "1 2 5", 5.0),
        ("ATT", "0 0", "10 0", 4.0),
        ("ATT", "0 0", "30 10", 10.0),
        // A degree and a half along the equator is 166.99 km, and GEO adds 1 before it cuts.
        ("GEO", "0.00 0.00", "0.00 1.30", 167.0),
        ("GEO", "60.00 -0.30", "60.00 0.30", 56.0),
        ("XRAY1", "1 0 0", "359 1 1", 200.0),
        ("XRAY2", "0 0 0", "1 3 1", 200.0),
    ] {
        let network = read(points(kind, first, second)).network;
        assert_eq!(network.distance(0, 1), Some(distance), "{kind}");
    }
}

#[test]
fn distance_overrides_the_type() {
    let file = points("EUC_2D", "0 0", "1.5 2");
    for (distance, weight) in
        [(Distance::Floor, 2.0), (Distance::Euclidean, 2.5), (Distance::Hops, 1.0)]
    {
        let network = read_with(&file, |options| options.distance = Some(distance)).network;
        assert_eq!(network.distance(1, 0), Some(weight));
    }
}

#[test]
fn every_layout_gives_the_same_matrix() {
    for (layouts, entries) in [
        (&["FULL_MATRIX"][..], "0 1 2 3 1 0 4 5\n2 4 0 6 3 5 6 0"),
        (&["UPPER_ROW", "LOWER_COL"], "1 2 3\n4 5\n6"),
        (&["LOWER_ROW", "UPPER_COL"], "1 2 4 3 5 6"),
        (&["UPPER_DIAG_ROW", "LOWER_DIAG_COL"], "0 1 2 3 0 4 5 0 6 0"),
        (&["LOWER_DIAG_ROW", "UPPER_DIAG_COL"], "0\n1 0 2\n4 0 3 5 6 0"),
    ] {
        for layout in layouts {
            let input = read(matrix(layout, entries));
            assert!(input.network.is_complete());
            assert_eq!(edges(&input), "1-2:1 1-3:2 1-4:3 2-3:4 2-4:5 3-4:6", "{layout}");
        }
    }
}

#[test]
fn damaged_sections_name_the_line_and_the_cause() {
    assert_refused(matrix("UPPER_ROW", "1 2 3\n4 5"), 8, "5 of the 6");
    assert_refused(matrix("UPPER_ROW", "0 1 2 3 0 4 5 0 6 0"), 7, "6 were announced");
    assert_refused(matrix("UPPER_ROW", "1 2 3\nNaN 5 6"), 8, "from 2 to 3");
    assert_refused(points("EUC_2D", "0 0", "1"), 5, "2 coordinates");
    assert_refused(points("EUC_2D", "0 0", "1 1").replace("\n1 0", "\n2 0"), 6, "twice");
    assert_refused(points("SPECIAL", "0 0", "1 1"), 3, "EUC_2D");
}

const HCP: &str =
    "NAME : t\nTYPE : HCP\nDIMENSION : 3\nEDGE_DATA_FORMAT : EDGE_LIST\nEDGE_DATA_SECTION\n";

#[test]
fn fixed_edges_are_not_part_of_the_graph() {
    let input = read(format!("{HCP} 1 2\n 3 2\n-1\nFIXED_EDGES :\n 1 3\n-1\nEOF\n"));
    assert_eq!(edges(&input), "1-2:1 2-3:1");
    assert_says(&input, "fixed edges");
}

#[test]
fn adjacency_lists_give_their_edges() {
    let file = format!("{HCP}1 2 3 -1\n2 3 -1\n-1\n").replace("EDGE_LIST", "ADJ_LIST");
    assert_eq!(edges(&read(file)), "1-2:1 1-3:1 2-3:1");
}

#[test]
fn edges_without_their_end_mark_are_cut_short() {
    assert_refused(format!("{HCP}1 2\n2 3\n"), 7, "cut short");
}
