//! Matrices: where their ids are, and what their zeros, gaps and diagonals mean.

use std::cmp::Ordering;

use spanwright::io::{Format, Input};

use crate::support::*;

#[test]
fn a_blank_diagonal_loses_no_vertex() {
    for mark in ["", "-", "NA", "inf"] {
        let bare = "@,8,3\n8,@,6\n3,6,@\n".replace('@', mark);
        assert_eq!(edges(&read(&bare)), "1-2:8 1-3:3 2-3:6", "{bare}");
        assert_eq!(edges(&read(format!("a,b,c\n{bare}"))), "a-b:8 a-c:3 b-c:6", "{bare}");
    }
}

#[test]
fn a_first_row_that_could_be_ids_or_distances_is_pointed_out_with_its_remedy() {
    let rising = ",4,7,9\n4,,5,6\n7,5,,3\n9,6,3,\n";
    assert_eq!(edges(&read(rising)), "4-7:5 4-9:6 7-9:3");
    assert_says(&read(rising), "start it with 0");
    assert_eq!(read(format!("0{rising}")).network.distance(0, 3), Some(9.0));
    let unordered = ",7,4,9\n7,,5,6\n4,5,,3\n9,6,3,\n";
    assert_eq!(read(unordered).network.vertex_count(), 4);
    assert_says(&read(unordered), "start it with `id`");
    assert_eq!(edges(&read(format!("id{unordered}"))), "4-7:5 4-9:3 7-9:6");
}

#[test]
fn ids_survive_what_r_and_pandas_do_to_headings() {
    for file in [
        ",X1,X2,X3\n1,0,8,3\n2,8,0,6\n3,3,6,0\n",
        "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",0,8,3\n\"2\",NA,0,6\n\"3\",NA,NA,0\n",
        "\"V1\" \"V2\" \"V3\"\n\"1\" 0 8 3\n\"2\" 8 0 6\n\"3\" 3 6 0\n",
        ",1.0,2.0,3.0\n1,0,8,3\n2,8,0,6\n3,3,6,0\n",
        ",1,2,3\n1,,8,3\n2,8,,6\n3,3,6,\n",
        "1,0,8,3\n2,8,0,6\n3,3,6,0\n",
        "3\n0 8 3\n8 0 6\n3 6 0\n",
        "1,2,3\n0,8,3\n8,0,6\n3,6,0\n",
    ] {
        assert_eq!(edges(&read(file)), "1-2:8 1-3:3 2-3:6", "{file}");
    }
    assert_eq!(ids(&read(",Bad.Ems,Au\nBad Ems,0,2\nAu,2,0\n").network), ["Bad Ems", "Au"]);
    for file in [",0,1,2\na,0,8,3\nb,8,0,6\nc,3,6,0\n", ",a,b,c\n0,0,8,3\n1,8,0,6\n2,3,6,0\n"] {
        assert_eq!(edges(&read(file)), "a-b:8 a-c:3 b-c:6", "{file}");
    }
}

#[test]
fn a_heading_may_run_over_several_lines() {
    let file =
        "km,\"a\nMill\nLane\",\"b\nQuay\nRoad\"\n\"a\nMill\nLane\",0,\n\"b\nQuay\nRoad\",4,0\n";
    assert_eq!(read(file).network.distance(0, 1), Some(4.0));
}

#[test]
fn a_zero_between_rows_that_differ_needs_a_choice_even_without_weights() {
    let market = "%%MatrixMarket matrix array real general\n3 3\n0 2 0 2 0 7 0 7 0\n";
    for file in ["0,2,0\n2,0,7\n0,7,0\n", market] {
        assert_refused(file, None, "--format adjacency");
        assert_fault(
            attempt(file, |options| options.needs_weights = false),
            None,
            "--format matrix",
        );
        assert_eq!(edges(&read_as(file, Format::Adjacency)), "1-2:2 2-3:7");
        assert_eq!(edges(&read_as(file, Format::Matrix)), "1-2:2 1-3:0 2-3:7");
    }
}

#[test]
fn equal_rows_are_one_place_unless_all_entries_are_zero_or_one() {
    let twins = read("0,0,5\n0,0,5\n5,5,0\n");
    assert_eq!(edges(&twins), "1-2:0 1-3:5 2-3:5");
    assert_says(&twins, "--format adjacency");
    assert_refused("0,0,1\n0,0,1\n1,1,0\n", None, "--format adjacency");
}

#[test]
fn a_triangle_of_zeros_is_padding() {
    for file in [",a,b,c\na,0,8,3\nb,0,0,6\nc,0,0,0\n", ",a,b,c\na,0,0,0\nb,8,0,0\nc,3,6,0\n"] {
        assert_eq!(edges(&read(file)), "a-b:8 a-c:3 b-c:6", "{file}");
    }
}

#[test]
fn gaps_are_missing_edges_only_on_request() {
    for (gap, edge) in [("", "1"), ("inf", "1"), ("NA", "1"), ("False", "True")] {
        let file =
            format!(",a,b,c\na,{gap},{edge},{gap}\nb,{edge},{gap},{edge}\nc,{gap},{edge},{gap}\n");
        assert_fault(
            attempt(&file, |options| options.needs_weights = false),
            2,
            "--format adjacency",
        );
        assert_eq!(edges(&read_as(&file, Format::Adjacency)), "a-b:1 b-c:1", "{file}");
    }
}

#[test]
fn a_triangle_without_its_diagonal_loses_no_vertex() {
    for rows in [",,,\n8,,,\n3,6,,\n4,5,9,\n", ",8,3,4\n,,6,5\n,,,9\n,,,\n"] {
        assert_eq!(edges(&read(rows)), "1-2:8 1-3:3 1-4:4 2-3:6 2-4:5 3-4:9", "{rows}");
        let named = read(format!("a,b,c,d\n{rows}"));
        assert_eq!(edges(&named), "a-b:8 a-c:3 a-d:4 b-c:6 b-d:5 c-d:9", "{rows}");
    }
}

#[test]
fn a_last_column_may_hold_the_demands() {
    let file = ",a,b,people\nb,4,0,7\na,0,4,2\n";
    assert_refused(file, 1, "--demand-column");
    let input = read_with(file, |options| options.demand_column = Some("people".into()));
    assert_eq!((edges(&input).as_str(), input.demands().unwrap()), ("a-b:4", vec![2.0, 7.0]));
}

#[test]
fn a_table_of_costs_is_read_refused_or_pointed_out() {
    assert_says(&read(",north,south\na,1,2\nb,3,4\nc,5,6\n"), "3 clients, 2 sites, 6 pairs");
    assert_says(&read(",a,b\na,4,9\nb,9,1\n"), "diagonal are unused");
    let rows = "a,north,1\na,south,2\nb,north,3\n";
    assert_says(&read(format!("origin,destination,cost\n{rows}")), "costs from clients to sites");
    let exported = format!("origin_id,destination_id,total_cost\n{rows}");
    assert_refused(&exported, 1, "costs from clients to sites");
    for input in [read_as(&exported, Format::Edges), read(format!("source,target,cost\n{rows}"))] {
        assert_eq!(edges(&input), "a-north:1 a-south:2 b-north:3");
        assert!(!input.summary().contains("clients"));
    }
}

#[test]
fn margins_and_stand_ins_are_not_taken_for_distances_in_silence() {
    assert_refused(",a,b,Sum\na,0,4,4\nb,4,0,4\nSum,4,4,8\n", 4, "totals");
    assert_says(&read(",a,b,c\na,0,4,-1\nb,4,0,2\nc,-1,2,0\n"), "a -1 in the matrix");
}

/// A matrix with these ids on top and at the side, of which one triangle may be left blank.
fn written(
    size: usize,
    [top, side]: [Option<&[&str]>; 2],
    diagonal: &str,
    blank: Ordering,
) -> String {
    let corner = side.map(|_| String::new());
    let header = top.map(|ids| corner.into_iter().chain(ids[..size].iter().map(|&id| id.into())));
    let mut rows: Vec<Vec<String>> = header.map(Iterator::collect).into_iter().collect();
    for u in 0..size {
        let cell = |v: usize| match u.cmp(&v) {
            Ordering::Equal => diagonal.into(),
            place if place == blank => String::new(),
            _ => distance(u, v).to_string(),
        };
        rows.push(side.map(|ids| ids[u].into()).into_iter().chain((0..size).map(cell)).collect());
    }
    rows.iter().map(|row| row.join(",") + "\n").collect()
}

fn distance(u: usize, v: usize) -> f64 {
    (11 + (u * v * 7 + (u + v) * 13) % 23) as f64
}

#[test]
fn every_layout_of_a_matrix_is_read_right_or_refused() {
    let ids: [Option<&[&str]>; 4] = [
        None,
        Some(&["Au", "Ems", "Lahn", "Main", "Saar"]),
        Some(&["0", "1", "2", "3", "4"]),
        Some(&["1", "2", "3", "4", "5"]),
    ];
    let (mut right, mut wrong) = (0, Vec::new());
    for (size, names) in
        (3..6).flat_map(|size| (0..16).map(move |at| (size, [ids[at / 4], ids[at % 4]])))
    {
        for diagonal in ["0", "", "NA"] {
            for blank in [Ordering::Less, Ordering::Equal, Ordering::Greater] {
                let file = written(size, names, diagonal, blank);
                let Ok(Input { network, .. }) = attempt(&file, |_| {}) else { continue };
                let is_right = network.edge_count() == size * (size - 1) / 2
                    && network.edges().all(|edge| edge.weight == distance(edge.u, edge.v));
                if is_right { right += 1 } else { wrong.push(file) }
            }
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
    assert!(right > 3 * 16 * 9 * 2 / 3, "only {right} are read");
}
