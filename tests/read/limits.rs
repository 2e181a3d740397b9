//! Small files that ask for unbounded time or memory.

use crate::support::*;
use crate::workbooks::workbook;

/// Headers that announce some number of vertices over a body of one edge or point.
fn claims(count: u64) -> [String; 9] {
    [
        format!("{count} 1\n1 2\n"),
        format!("p edge {count} 1\ne 1 2\n"),
        format!("1\n{count}\n0 0\n"),
        format!("DIMENSION: {count}\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n"),
        format!(
            "DIMENSION: {count}\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n0\n"
        ),
        format!("DIMENSION: {count}\nEDGE_DATA_SECTION\n1 2\n-1\n"),
        format!("SECTION Graph\nNodes {count}\nEdges 1\nE 1 2 1\nEND\n"),
        format!("<NUMBER OF NODES> {count}\n<NUMBER OF LINKS> 1\n1 2 1 1 ;\n"),
        format!("%%MatrixMarket matrix coordinate pattern general\n{count} {count} 1\n1 2\n"),
    ]
}

#[test]
fn a_header_cannot_claim_vertices_that_the_file_does_not_back() {
    for file in [99_000_000, 1_000_000_000_000].into_iter().flat_map(claims) {
        let error = attempt(&file, |_| {}).unwrap_err().to_string();
        assert!(error.contains("announced"), "{file}: {error}");
    }
    assert_refused("3 1000000000000\n1 2\n", 2, "1 of the 1000000000000");
}

#[test]
fn deep_nesting_is_refused() {
    for (start, level) in [
        ("graph [ ", "a [ "),
        ("graph { ", "{ "),
        ("{\"links\": [], \"other\": ", "["),
        ("<graphml><graph>", "<a>"),
        ("<network>", "<links>"),
    ] {
        assert_refused(start.to_owned() + &level.repeat(100_000), 1, "100 levels");
    }
}

#[test]
fn xml_entities_are_never_expanded() {
    let file = r#"<?xml version="1.0"?><!DOCTYPE graphml [<!ENTITY a "&b;&b;"><!ENTITY b "&a;&a;">]>
        <graphml><graph><node id="&a;"/></graph></graphml>"#;
    assert_refused(file, 1, "entities");
}

#[test]
fn gzip_that_expands_without_end_is_refused() {
    assert_refused(gzip(&vec![b' '; 1 << 20]).repeat(10_000), None, "more than 100 times");
    assert_refused(gzip(&gzip(b"a b")), None, "twice");
    assert_refused(&gzip(b"a b\nb c\n")[..20], None, "cut short");
}

#[test]
fn a_workbook_that_expands_without_end_is_refused() {
    assert_refused(workbook(&" ".repeat(48 << 20), "<sst></sst>"), None, "more than 100 times");
    let long = format!("<sst><si><t>{}</t></si></sst>", "x".repeat(1 << 20));
    let rows = r#"<row><c t="s"><v>0</v></c></row>"#.repeat(10_000);
    assert_refused(workbook(&rows, &long), None, "more than 100 times");
    assert_refused(
        workbook("", r#"<sst uniqueCount="1000000000000"></sst>"#),
        None,
        "more strings",
    );
}

#[test]
fn dot_groups_cannot_multiply_without_end() {
    let group: String = (0..20_000).map(|vertex| format!("{vertex} ")).collect();
    assert_refused(format!("graph {{ {{{group}}} -- {{{group}}} }}"), 1, "limit");
}

#[test]
fn binary_files_are_refused() {
    assert_refused(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", None, "not text");
}

#[test]
fn a_row_has_a_limit_on_its_cells() {
    for cell in ["1,", "1 ", ";", "\"a\"\t"] {
        assert_refused(cell.repeat(100_001), 1, "limit of 100000 cells");
    }
}
