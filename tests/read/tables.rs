//! Edge lists, matrices and points, in the forms in which people save them.

use spanwright::io::Format;

use crate::support::*;

const ROADS: &str = "source,target,weight\nMünchen,Köln,1234.5\nKöln,Bad Tölz,0.25\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

/// A table as other programs and people would write it.
pub(crate) fn saved_forms(clean: &str) -> Vec<Vec<u8>> {
    let (header, body) = clean.split_once('\n').unwrap();
    let texts = [
        format!("\u{feff}{clean}"),
        clean.replace('\n', "\r\n"),
        clean.replace('\n', "\r"),
        clean.replace('\n', ",\n"),
        clean.replace('\n', "\n\n,,\n  \n"),
        clean.replace(',', " , "),
        clean.replace(',', "\t"),
        clean.replace(',', ";"),
        clean.replace(',', ";").replace('.', ","),
        clean.replace(',', ";").replace('.', ",").replace("1234", "1.234"),
        clean.replace(',', ";").replace("1234", "1\u{a0}234"),
        clean.replace("1234.5", "\"1,234.5\""),
        clean.replace('ö', "o\u{308}"),
        clean.lines().map(|row| format!("\"{}\"\n", row.replace(',', "\",\""))).collect(),
        clean.lines().map(|row| format!(",{row}\n")).collect(),
        format!("sep=|\n{}", clean.replace(',', "|")),
        format!("Survey of 2019, final\n\n{clean}"),
        format!("# a remark\n{header}\n# another, longer\n{}", body.trim_end()),
    ];
    let mut forms: Vec<_> = texts.into_iter().map(String::into_bytes).collect();
    forms.push(utf16(&format!("\u{feff}{clean}"), u16::to_le_bytes));
    forms.push(utf16(clean, u16::to_be_bytes));
    forms.push(clean.chars().map(|letter| u8::try_from(letter).unwrap()).collect());
    forms.push(gzip(clean.as_bytes()));
    forms
}

#[test]
fn every_saved_form_gives_the_same_network() {
    let matrix =
        ",München,Köln,Bad Tölz\nMünchen,0,1234.5,2\nKöln,1234.5,0,0.25\nBad Tölz,2,0.25,0\n";
    let points = "name,x,y\nMünchen,0,0\nKöln,1234.5,0\nBad Tölz,0.25,0\n";
    for (clean, format) in
        [(ROADS, Format::Edges), (matrix, Format::Matrix), (points, Format::Points)]
    {
        let expected = edges(&read(clean));
        assert!(expected.contains("Köln-München:1234.5"));
        for form in saved_forms(clean) {
            let input = read(&form);
            let shown = String::from_utf8_lossy(&form);
            assert_eq!((input.format, &edges(&input)), (format, &expected), "{shown}");
        }
    }
}

#[test]
fn headings_may_have_any_case_order_and_usual_name() {
    for file in ["FROM,To,Length\na,b,2", "u v cost\na b 2", "dist,note,Target,Source\n2,x,b,a"] {
        assert_eq!(edges(&read(file)), "a-b:2", "{file}");
    }
}

#[test]
fn plain_lists_need_no_header() {
    for file in [
        "# roads\na b 2.5\nb  c\t1 # short\n",
        "a,b,2.5\nb,c,1\n",
        "a b 2,5\nb c 1\n",
        "a b {'weight': 2.5, 'lanes': 2}\nb c {'weight': 1}\n",
    ] {
        assert_eq!(edges(&read(file)), "a-b:2.5 b-c:1", "{file}");
    }
}

#[test]
fn vertices_named_by_letters_are_no_header() {
    assert_eq!(read("s u\nu v\nv x\nx y\ny t\n").network.edge_count(), 5);
}

#[test]
fn unknown_headings_are_not_read_as_an_edge() {
    let file = "here,there,cost\na,b,2\n";
    assert_refused(file, 1, "source and target");
    assert_eq!(edges(&read_with(file, |options| options.format = Some(Format::Edges))), "a-b:2");
    assert_refused("left,right\n1,2\n", 1, "source and target");
}

#[test]
fn ids_are_text_so_007_is_not_7() {
    let input = read("source,target\n007,7\n7,9007199254740993\n");
    assert_eq!(ids(&input.network), ["007", "7", "9007199254740993"]);
    assert_says(&input, "\"007\" and \"7\" look alike");
}

#[test]
fn a_mark_that_could_mean_either_is_refused() {
    assert_refused("u,v,cost\na,b,7\nb,c,\"1,234\"\n", 3, "decimals or thousands");
    assert_eq!(edges(&read("u;v;cost\na;b;1,234\n")), "a-b:1.234");
    assert_refused("u;v;cost\na;b;7\nb;c;1.500\n", 3, "decimals or thousands");
    assert_refused("u;v;cost\na;b;1.5\nb;c;2,5\n", 3, "\"2,5\"");
}

#[test]
fn damaged_rows_name_the_line_and_the_cause() {
    assert_refused("source,target\r\n\r\na,b\r\n\r\nc\r\n", 5, "both ends");
    assert_refused("source,target,weight\n,2,10\n2,3,7\n", 2, "both ends");
    assert_refused("source,target,weight\n-,-,far\n2,3,7\n", 2, "both ends");
    assert_refused("source,target\n1,2\n2,#REF!\n", 3, "both ends");
    assert_refused("source,target,weight\na,b,1,5\n", 2, "4 cells");
    assert_refused("source,target\na,\"b\nc,d\n", 2, "never closes");
    assert_refused("source,target\na,b\nsource,target\n", 3, "repeated");
    assert_refused("source,target,weight\n", 1, "no rows");
    assert_refused("u,v,cost,cost\na,b,1,2\n", 1, "two columns");
    assert_refused("id,x,y\na,1,2\nTotal,1,2\n", 3, "total");
    assert_refused("id,x,y\na,1,2\na,3,4\n", 3, "line 2");
    assert_refused("lat,lon\n1,2\n120,4\n", 3, "latitude");
    assert_refused("0.5 0.25\n0.1 0.2\n", 1, "--format points");
}

#[test]
fn a_file_of_two_encodings_is_refused() {
    assert_refused(b"u,v\nK\xc3\xb6ln,a\nK\xf6ln,b\n", 3, "UTF-8");
}

#[test]
fn a_matrix_may_be_a_triangle_or_have_its_rows_in_another_order() {
    for file in [
        ",a,b,c\na\nb,1\nc,2,9\n",
        "km,a,b,c\na,-,1,2\nb,,-,9\nc,,,-\n",
        ",a,b,c\nc,2,9,0\na,0,1,2\nb,1,0,9\n",
        "KM,A,B,C\na,0,1,2\nb,1,0,9\nc,2,9,0\n",
        "a b c\na 0 1 2\nb 1 0 9\nc 2 9 0\n",
        "a,b,c\n0,1,2\n1,0,9\n2,9,0\n",
        "a,0,1,2\nb,1,0,9\nc,2,9,0\n",
    ] {
        assert_eq!(edges(&read(file)), "a-b:1 a-c:2 b-c:9", "{file}");
    }
    assert_eq!(edges(&read("0 1 2\n1 0 9\n2 9 0\n")), "1-2:1 1-3:2 2-3:9");
}

#[test]
fn a_matrix_may_call_its_vertices_u_and_v() {
    assert_eq!(edges(&read(",u,v\nu,0,5\nv,5,0\n")), "u-v:5");
}

#[test]
fn an_uneven_matrix_counts_the_shorter_direction() {
    let input = read(",a,b\na,0,5\nb,3,0\n");
    assert_eq!(edges(&input), "a-b:3");
    assert_says(&input, "shorter direction");
}

#[test]
fn a_matrix_with_a_hole_is_refused() {
    assert_refused(",a,b,c\na,0,1,\nb,1,0,9\nc,,9,0\n", 2, "between \"a\" and \"c\"");
    assert_refused(",a,b,c\na,0,1,2\nb,1,0,9\n", 1, "\"c\" has no row");
    assert_refused(",a,b\na,0,inf\nb,1,0\n", 2, "from \"a\" to \"b\"");
}

#[test]
fn two_points_at_one_place_stay_two_vertices() {
    assert_eq!(edges(&read("x,y\n1,1\n1,1\n4,5\n")), "1-2:0 1-3:5 2-3:5");
}

#[test]
fn names_that_repeat_are_labels_and_not_ids() {
    let network = read("town,x,y\nNewport,0,0\nNewport,3,4\n").network;
    assert_eq!(ids(&network), ["1", "2"]);
    assert_eq!(network.label(1), Some("Newport"));
}

#[test]
fn latitude_and_longitude_give_great_circle_kilometres() {
    let network = read("id,Latitude,Longitude\npole,90,0\nequator,0,25\n").network;
    assert!((network.distance(0, 1).unwrap() - 10_007.557).abs() < 1e-3);
    assert_eq!(network.coordinates(1), Some([25.0, 0.0]));
    assert!(network.is_geographic());
}
