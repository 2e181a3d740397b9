//! Tables in xlsx workbooks.

use std::io::{Cursor, Write};

use spanwright::Network;
use spanwright::io::{Format, ReadOptions};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::support::*;

/// A workbook of one sheet, with these rows and this table of shared strings.
pub(crate) fn workbook(rows: &str, strings: &str) -> Vec<u8> {
    book(&[("Roads", rows.into())], strings)
}

fn book(sheets: &[(&str, String)], strings: &str) -> Vec<u8> {
    let relation = |id: &str, kind: &str, target: &str| {
        format!(
            r#"<Relationship Id="{id}" Target="{target}"
            Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/{kind}"/>"#
        )
    };
    let (mut names, mut relations, mut parts) = (String::new(), String::new(), Vec::new());
    for (name, rows) in sheets {
        names += &format!(r#"<sheet name="{name}" r:id="{name}"/>"#);
        relations += &relation(name, "worksheet", &format!("worksheets/{name}.xml"));
        let sheet = format!("<worksheet><sheetData>{rows}</sheetData></worksheet>");
        parts.push((format!("xl/worksheets/{name}.xml"), sheet));
    }
    let root = relation("r", "officeDocument", "xl/workbook.xml");
    parts.extend([
        ("_rels/.rels".into(), format!("<Relationships>{root}</Relationships>")),
        ("xl/workbook.xml".into(), format!("<workbook><sheets>{names}</sheets></workbook>")),
        (
            "xl/_rels/workbook.xml.rels".into(),
            format!("<Relationships>{relations}</Relationships>"),
        ),
        ("xl/sharedStrings.xml".into(), strings.into()),
    ]);
    zipped(&parts)
}

pub(crate) fn zipped(parts: &[(String, String)]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in parts {
        archive.start_file(name, SimpleFileOptions::default()).unwrap();
        archive.write_all(content.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// The cells of a table that has `|` between them, from B3 on. A `'` in front makes a number text.
fn rows(table: &str) -> String {
    let mut rows = String::new();
    for (number, row) in (3..).zip(table.lines()) {
        rows += &format!(r#"<row r="{number}">"#);
        for (column, cell) in ('B'..).zip(row.split('|')) {
            let text = cell.trim_start_matches('\'');
            rows += &match cell.parse::<f64>() {
                Ok(_) => format!(r#"<c r="{column}{number}"><v>{cell}</v></c>"#),
                Err(_) => {
                    format!(r#"<c r="{column}{number}" t="inlineStr"><is><t>{text}</t></is></c>"#)
                }
            };
        }
        rows += "</row>";
    }
    rows
}

fn sheet(table: &str) -> Vec<u8> {
    workbook(&rows(table), "<sst></sst>")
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
fn decimal_commas_typed_as_text_are_numbers_beside_true_ones() {
    assert_eq!(edges(&read(sheet("u|v|cost\na|b|2,5\nb|c|1.234"))), "a-b:2.5 b-c:1.234");
    assert_refused(sheet("u|v|cost\na|b|2,5\nb|c|0.75\nc|d|'1.234"), 6, "decimals or thousands");
    assert_refused(sheet("u|v|cost\na|b|2,500\nb|c|0.75"), 4, "decimals or thousands");
}

#[test]
fn edges_come_before_points_unless_a_sheet_is_named() {
    let towns = rows("id|x|y|demand\na|0|0|6\nb|3|4|2");
    let file = book(&[("Towns", towns), ("Roads", rows("u|v|length\na|b|9"))], "<sst></sst>");
    assert_eq!(edges(&read(&file)), "a-b:9");
    assert_says(&read(&file), "nothing from \"Towns\" (--sheet picks another)");
    assert_eq!(edges(&read_with(&file, |options| options.sheet = Some("towns".into()))), "a-b:5");
    assert_eq!(edges(&read_as(&file, Format::Points)), "a-b:5");
    let lakes = |options: &mut ReadOptions| options.sheet = Some("Lakes".into());
    assert_fault(attempt(&file, lakes), None, "\"Towns\", \"Roads\"");
    assert_fault(attempt("a b\n", lakes), None, "no workbook");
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
