//! Which columns of a table are the ends of edges, and which are coordinates.

use spanwright::io::{Distance, Format};

use crate::support::*;

#[test]
fn headings_that_differ_by_opposite_words_are_the_ends() {
    for ends in
        ["from_pump,to_pump", "StartNode,EndNode", "city1,city2", "fbus,tbus", "Node A,Node B"]
    {
        let input =
            read(format!("no,start_time,end_time,{ends},length\n1,8,9,p,q,2\n2,9,11,q,r,5\n"));
        assert_eq!(edges(&input), "p-q:2 q-r:5", "{ends}");
    }
}

#[test]
fn vertices_with_opposite_names_are_no_header() {
    assert_eq!(edges(&read("start end\nend city1\ncity1 city2\n")).split(' ').count(), 3);
}

#[test]
fn edges_with_coordinates_are_not_read_as_points() {
    let rows = "p,q,2,500,100\nq,r,5,530,140\n";
    assert_eq!(edges(&read(format!("begin,end,length,x,y\n{rows}"))), "p-q:2 q-r:5");
    let unknown = format!("upper,lower,length,x,y\n{rows}");
    assert_refused(&unknown, 1, "--columns upper,lower or --format points");
    assert_eq!(edges(&read_by(&unknown, ["upper", "lower"])), "p-q:2 q-r:5");
    assert_eq!(edges(&read_as(&unknown, Format::Points)), "p-q:50");
    assert_eq!(edges(&read("id,x,y,start,end\np,0,0,8,9\nq,3,4,9,12\n")), "p-q:5");
}

#[test]
fn the_index_of_the_rows_is_no_end() {
    let file = "\"\",\"V1\",\"V2\",\"cost\"\n\"1\",5,6,2\n\"2\",6,7,4\n";
    assert_refused(file, 1, "--columns V1,V2");
    let written = "\"from\" \"to\" \"cost\"\n\"1\" 5 6 2\n\"2\" 6 7 4\n";
    for input in [read_by(file, ["v1", "v2"]), read_as(file, Format::Edges), read(written)] {
        assert_eq!(edges(&input), "5-6:2 6-7:4");
    }
}

#[test]
fn columns_that_are_named_win_and_must_exist() {
    let file = "source,target,here,there\na,b,p,q\n";
    assert_eq!(edges(&read_by(file, ["here", "there"])), "p-q:1");
    assert_eq!(edges(&read_by(file, ["1", "4"])), "a-q:1");
    assert_eq!(edges(&read_by(r#"[{"a": "p", "b": "q", "cost": 3}]"#, ["a", "b"])), "p-q:3");
    for (file, line, words) in
        [(file, Some(1), "\"there\""), ("graph { a -- b }", None, "--columns")]
    {
        let outcome = attempt(file, |options| options.columns = Some(["a".into(), "z".into()]));
        assert_fault(outcome, line, words);
    }
}

#[test]
fn without_a_header_columns_go_by_number() {
    let input = read_with("1 p q 9 2\n2 q r 9 5\n", |options| {
        options.columns = Some(["2".into(), "3".into()]);
        options.weight = Some("5".into());
    });
    assert_eq!(edges(&input), "p-q:2 q-r:5");
    assert_says(&input, "\"1\", \"4\" are unused");
}

#[test]
fn a_kind_of_link_between_two_names_is_no_vertex() {
    let file = "p binds q\np binds r\n";
    assert_fault(attempt(file, |options| options.needs_weights = false), 1, "--columns 1,3");
    assert_eq!(edges(&read_by(file, ["1", "3"])), "p-q:1 p-r:1");
}

#[test]
fn a_table_without_a_header_names_its_other_reading() {
    let people = "who,whom\nann,bo\nbo,cy\n";
    assert_says(&read(people), "--columns who,whom");
    assert_eq!(edges(&read_by(people, ["who", "whom"])), "ann-bo:1 bo-cy:1");
    let frame = "0,1,2\n5,6,9\n6,7,4\n";
    assert_says(&read(frame), "--columns 0,1 and --weight 2");
    let input = read_with(frame, |options| {
        options.columns = Some(["0".into(), "1".into()]);
        options.weight = Some("2".into());
    });
    assert_eq!(edges(&input), "5-6:9 6-7:4");
    assert_says(&read("1,40,50\n2,43,54\n3,60,10\n"), "--format points");
}

#[test]
fn a_missing_end_is_no_vertex() {
    assert_refused("\"from\",\"to\"\n\"p\",\"q\"\n\"q\",NA\n", 3, "both ends");
    assert_refused("from,to\n1,2\n2,NULL\n", 3, "\"NULL\"");
    let countries = read("from,to\nZA,NA\nNA,AO\n");
    assert_eq!(edges(&countries), "AO-NA:1 NA-ZA:1");
    assert_says(&countries, "\"NA\" is read as a vertex");
}

#[test]
fn between_blanks_a_heading_of_two_words_shifts_no_column() {
    let rows = "1 0 0 7\n2 3 4 9\n";
    assert_refused(format!("Shop no. x y load\n{rows}"), 1, "heading of several words");
    assert_eq!(edges(&read(format!("\"Shop no.\" x y load\n{rows}"))), "1-2:5");
}

#[test]
fn a_comment_may_be_the_header_or_look_like_a_row() {
    assert_eq!(edges(&read("# x y\n0 0\n3 4\n")), "1-2:5");
    assert_says(&read("p q 1\n#7 q 2\n"), "1 comment shaped like a row");
    assert_eq!(edges(&read("p q 1\n\"#7\" q 2\n")), "#7-q:2 p-q:1");
}

#[test]
fn coordinates_may_have_longer_headings() {
    assert_eq!(edges(&read("POINT_X,POINT_Y\n0,0\n3,4\n")), "1-2:5");
    assert!(edges(&read("stop_lat,stop_lon\n0,0\n0,1\n")).starts_with("1-2:111.19"));
    assert_refused("pickup_lat,pickup_lon,drop_lat,drop_lon\n0,0,0,1\n", 1, "not understood");
}

#[test]
fn x_and_y_that_could_be_degrees_are_pointed_out_unless_something_decides() {
    let file = "x,y\n20.5,0\n21.5,0\n";
    assert_eq!(edges(&read(file)), "1-2:1");
    assert_says(&read(file), "--distance great-circle");
    let with_crs = |crs| read(format!("x,y,crs\n20.5,0,{crs}\n21.5,0,{crs}\n"));
    assert!(edges(&with_crs("EPSG:4326")).starts_with("1-2:111.19"));
    let chosen = read_with(file, |options| options.distance = Some(Distance::Euclidean));
    for input in [chosen, with_crs("EPSG:3857")] {
        assert_eq!(edges(&input), "1-2:1");
        assert!(!input.summary().contains("degrees"));
    }
}

#[test]
fn a_printed_table_is_read_like_a_saved_one() {
    for file in [
        "| u | v | cost |\n|---|:--|---:|\n| p | q | 2 |\n| q | r | 5 |\n",
        "  u v cost\n0 p q 2\n1 q r 5\n",
    ] {
        assert_eq!(edges(&read(file)), "p-q:2 q-r:5", "{file}");
    }
}

#[test]
fn words_over_a_column_of_numbers_are_no_edge() {
    assert_refused("town,place\nAu,\"48.1, 11.5\"\nEms,\"50.3, 7.7\"\n", 1, "not understood");
    assert_refused("town,lat,lon\nAu,48°08′N,11°34′E\n", 2, "the longitude is");
    assert_eq!(edges(&read("s t\nt 1\n1 2\n")), "1-2:1 1-t:1 s-t:1");
}
