//! Tables in xlsx workbooks.

use std::io::{Cursor, Write};

use spanwright::Network;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::support::*;

/// A workbook of one sheet, with these rows and this table of shared strings.
pub(crate) fn workbook(rows: &str, strings: &str) -> Vec<u8> {
    let relation = |kind: &str, target: &str| {
        format!(
            r#"<Relationships><Relationship Id="r" Target="{target}"
            Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/{kind}"/></Relationships>"#
        )
    };
    let sheets = r#"<workbook><sheets><sheet name="Roads" r:id="r"/></sheets></workbook>"#;
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in [
        ("_rels/.rels", relation("officeDocument", "xl/workbook.xml").as_str()),
        ("xl/workbook.xml", sheets),
        ("xl/_rels/workbook.xml.rels", &relation("worksheet", "worksheets/sheet1.xml")),
        (
            "xl/worksheets/sheet1.xml",
            &format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"),
        ),
        ("xl/sharedStrings.xml", strings),
    ] {
        archive.start_file(name, SimpleFileOptions::default()).unwrap();
        archive.write_all(content.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// A workbook with the cells of a table that has `|` between them, from B3 on.
fn sheet(table: &str) -> Vec<u8> {
    let mut rows = String::new();
    for (number, row) in (3..).zip(table.lines()) {
        rows += &format!(r#"<row r="{number}">"#);
        for (column, cell) in ('B'..).zip(row.split('|')) {
            rows += &match cell.parse::<f64>() {
                Ok(_) => format!(r#"<c r="{column}{number}"><v>{cell}</v></c>"#),
                Err(_) => {
                    format!(r#"<c r="{column}{number}" t="inlineStr"><is><t>{cell}</t></is></c>"#)
                }
            };
        }
        rows += "</row>";
    }
    workbook(&rows, "<sst></sst>")
}

#[test]
fn a_sheet_holds_edges_a_matrix_or_points() {
    for table in
        ["Roads\n\nFrom|To|Cost\n1|2|2.5", "|1|2\n1|0|2.5\n2|2.5|0", "id|x|y\n1|0|0\n2|1.5|2"]
    {
        let input = read(sheet(table));
        assert_eq!(edges(&input), "1-2:2.5", "{table}");
        assert_says(&input, "sheet \"Roads\"");
    }
}

#[test]
fn a_fault_in_a_sheet_names_its_row() {
    assert_refused(sheet("u|v|cost\na|b|1\nb|c|far"), 5, "\"far\"");
}

#[test]
fn a_text_cell_cannot_turn_a_true_number_into_thousands() {
    assert_refused(sheet("u|v|cost\na|b|2,5\nb|c|1.234"), 4, "\"2,5\"");
}

#[test]
fn side_tables_may_be_workbooks() {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(&sheet("vertex|demand\n1|4")).unwrap();
    let demands = spanwright::io::read_vertex_values(file, &Network::new(2, []).unwrap(), "demand");
    assert_eq!(demands.unwrap(), [None, Some(4.0)]);
}

#[test]
fn a_workbook_cut_short_is_refused() {
    assert_refused(&sheet("a|b")[..200], None, "not a sound xlsx");
}
