//! A table in an xlsx workbook.

use std::fmt::Display;
use std::io::{Cursor, Read};

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};

use super::cells::{Separator, Table};
use crate::io::read::decode::composed;
use crate::io::read::fault::{Fault, Parse, fail, quote, quote_some};
use crate::io::read::headings::is_called;
use crate::io::read::words::finite;
use crate::io::read::{foreign, limits};
use crate::message::option;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

/// The columns of a sheet in Excel.
const MOST_COLUMNS: usize = 1 << 14;

impl Table {
    /// The suitability of a sheet that ends the search.
    pub(in crate::io::read) const BEST_SHEET: u8 = 2;

    /// The sheet that is `wanted`, or else the first visible one of the highest `suitability`. Its
    /// rows count as lines. `None` if the bytes are no workbook.
    pub(in crate::io::read) fn from_workbook(
        bytes: &[u8],
        wanted: Option<&str>,
        suitability: impl Fn(&Self) -> u8,
    ) -> Parse<Option<Self>> {
        if !bytes.starts_with(b"PK\x03\x04") {
            return Ok(None);
        }
        let mut budget = limits::unpacked_bytes(bytes.len());
        check_sizes(bytes, budget)?;
        let mut workbook = Workbook::new(Cursor::new(bytes)).map_err(unreadable)?;
        let sheets = workbook.sheets_metadata().iter().filter(|sheet| {
            (sheet.visible == SheetVisible::Visible || wanted.is_some())
                && sheet.typ == SheetType::WorkSheet
        });
        let names: Vec<_> = sheets.map(|sheet| sheet.name.clone()).collect();
        let is_eligible =
            |name: &&String| wanted.is_none_or(|wanted| is_called(name.trim(), wanted));
        let mut chosen: Option<(u8, &String, Self)> = None;
        for name in names.iter().filter(is_eligible) {
            let table = read_sheet(&mut workbook, name, &mut budget)?.without_subheadings()?;
            if table.is_empty() {
                continue;
            }
            let rank = suitability(&table);
            if chosen.as_ref().is_none_or(|(best, ..)| rank > *best) {
                chosen = Some((rank, name, table));
            }
            if rank == Self::BEST_SHEET {
                break;
            }
        }
        let Some((_, name, mut table)) = chosen else {
            return Err(Fault::new(match wanted {
                Some(wanted) => format!(
                    "no sheet called {} holds anything; give {} one of {}",
                    quote(wanted),
                    option("sheet"),
                    quote_some(names.iter().map(String::as_str))
                ),
                None => "the workbook is empty; check the step that wrote it".into(),
            }));
        };
        let others = quote_some(names.iter().filter(|&other| other != name).map(String::as_str));
        let unused =
            if others.is_empty() { others } else { format!(", and nothing from {others}") };
        table.notes.push(format!("from the sheet {}{unused}", quote(name)));
        table.has_other_sheets = names.len() > 1;
        Ok(Some(table))
    }
}

/// Unpacks every part ahead of the workbook's reader, which trusts the sizes that a file states.
fn check_sizes(bytes: &[u8], budget: usize) -> Parse<()> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(unreadable)?;
    let is_workbook = archive.index_for_name("xl/workbook.xml").is_some();
    let (mut left, mut content) = (budget, Vec::new());
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(unreadable)?;
        if !is_workbook {
            foreign::check_part(&String::from_utf8_lossy(part.name_raw()))?;
        }
        content.clear();
        part.take(left as u64 + 1).read_to_end(&mut content).map_err(unreadable)?;
        left = left.checked_sub(content.len()).ok_or_else(too_large)?;
        // Without its zero bytes, markup in UTF-16 reads like any other.
        content.retain(|&byte| byte != 0);
        if claimed_strings(&content).is_some_and(|count| count > content.len()) {
            return Err(unreadable("it announces more strings than it holds"));
        }
    }
    Ok(())
}

/// The largest `uniqueCount` in a part. The reader reserves room for that many strings.
fn claimed_strings(content: &[u8]) -> Option<usize> {
    let claim = |rest: &str| {
        let value = rest.trim_start().strip_prefix('=')?.trim_start().strip_prefix(['"', '\''])?;
        value.split(['"', '\'']).next()?.parse().ok()
    };
    content
        .utf8_chunks()
        .flat_map(|chunk| chunk.valid().split("uniqueCount").skip(1))
        .filter_map(claim)
        .max()
}

fn read_sheet(workbook: &mut Workbook, name: &str, budget: &mut usize) -> Parse<Table> {
    let mut cells = workbook.worksheet_cells_reader(name).map_err(unreadable)?;
    let mut table = Table::new(Separator::Sheet, MOST_COLUMNS);
    let (mut line, mut row) = (0, Vec::<String>::new());
    while let Some(cell) = cells.next_cell().map_err(unreadable)? {
        let (text, (at, column)) = (text(cell.get_value()), cell.get_position());
        if text.is_empty() {
            continue;
        }
        let (at, column) = (at as usize + 1, column as usize);
        if at > line {
            table.push_row(line, row.iter().map(String::as_str))?;
            row.clear();
            line = at;
        }
        if at < line || column < row.len() || column >= MOST_COLUMNS {
            fail!(
                at,
                "a cell is out of order or off the sheet; open the workbook and save it again"
            );
        }
        // One string can fill many cells, and one far cell makes all those before it.
        let size = text.len() + size_of::<u32>() * (column + 1 - row.len());
        *budget = budget.checked_sub(size).ok_or_else(too_large)?;
        let is_text = !matches!(cell.get_value(), DataRef::Float(_));
        // Only a text with three digits after its point could be in thousands.
        if is_text
            && finite(&text).is_some()
            && text.rsplit_once('.').is_some_and(|(_, rest)| rest.len() == 3)
        {
            table.typed_fractions.insert(text.clone());
        }
        row.resize(column, String::new());
        row.push(text);
    }
    table.push_row(line, row.iter().map(String::as_str))?;
    Ok(table)
}

fn text(value: &DataRef) -> String {
    match value {
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) => number.to_string(),
        DataRef::Bool(truth) => truth.to_string(),
        DataRef::SharedString(text) => composed((*text).into()).into(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            composed(text.into()).into()
        }
        // A number that the spreadsheet turned into a date must not pass for its count of days.
        DataRef::DateTime(date) => format!("date {}", date.as_f64()),
        DataRef::Error(error) => error.to_string(),
        DataRef::Empty => String::new(),
    }
}

fn unreadable(error: impl Display) -> Fault {
    Fault::new(format!(
        "this zip archive is not a sound xlsx workbook ({error}); unpack it, or save the table again"
    ))
}

fn too_large() -> Fault {
    Fault::new(
        "the workbook expands more than 100 times, which is over the limit; save the sheet as CSV",
    )
}
