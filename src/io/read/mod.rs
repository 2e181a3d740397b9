//! Reading networks.
//!
//! Bytes are unpacked and decoded once, the format is told from the content, and that format's
//! reader fills a [`Draft`] with what the file says. The draft then applies the rules that all
//! formats share: which weights count, and what becomes of loops, repeats and directions.

mod decode;
mod detect;
mod draft;
pub(crate) mod edge_attributes;
mod edge_pairs;
mod fault;
mod features;
mod foreign;
mod format;
mod formats;
mod headings;
pub(crate) mod held;
mod input;
mod limits;
mod names;
mod number;
mod off_network;
mod options;
mod side;
mod source;
mod table;
mod words;

use std::path::{Path, PathBuf};

use draft::Draft;
pub use edge_pairs::read_edge_ends;
use fault::{Fault, Parse};
pub use format::Format;
pub use input::Input;
pub(crate) use off_network::{PlaceTable, SideTable, read_side_table};
pub use options::{Distance, ReadOptions};
pub(crate) use side::{load_side_file, read_list_of, read_values_of};
pub use side::{read_numbers, read_vertex_list, read_vertex_values};
use table::Table;

use crate::message::option;
use crate::{Network, Result};

/// Reads a network from a file in any of the [formats](Format), with the default options.
pub fn read(path: impl AsRef<Path>) -> Result<Network> {
    Ok(read_with(path, &ReadOptions::default())?.network)
}

/// Reads a network from a file, or from standard input if the path is `-`.
pub fn read_with(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Input> {
    let path = path.as_ref();
    let name = source::name(path);
    let bytes = source::load(path).map_err(|fault| fault.in_file(&name))?;
    read_named(&name, Some(path), &bytes, options)
}

/// Reads a network from the content of a file. The name serves only in messages.
///
/// ```
/// use spanwright::io::{ReadOptions, read_bytes};
///
/// let input = read_bytes("roads", b"from;to;Length\nA;B;2,5\n", &ReadOptions::default())?;
/// assert_eq!(input.network.edges().map(|edge| edge.weight).sum::<f64>(), 2.5);
/// # Ok::<(), spanwright::Error>(())
/// ```
pub fn read_bytes(name: &str, bytes: &[u8], options: &ReadOptions) -> Result<Input> {
    read_named(name, None, bytes, options)
}

/// The other files that reading `path` may open, as far as they exist.
pub(crate) fn companions(path: &Path) -> Vec<PathBuf> {
    formats::tntp::node_file(path).into_iter().collect()
}

/// The text of a file or of standard input, unpacked and decoded as a network's would be.
pub(crate) fn read_text(path: &Path) -> Result<String> {
    let text = |bytes: Vec<u8>| Ok(decode::decode(&source::unpack(&bytes)?, &mut vec![])?.into());
    source::load(path).and_then(text).map_err(|fault| fault.in_file(&source::name(path)))
}

fn read_named(
    name: &str,
    path: Option<&Path>,
    bytes: &[u8],
    options: &ReadOptions,
) -> Result<Input> {
    options.validate()?;
    let mut draft = Draft::new(options, path);
    fill(&mut draft, bytes)
        .and_then(|format| draft.finish(name, format))
        .map_err(|fault| fault.in_file(name))
}

fn fill(draft: &mut Draft, bytes: &[u8]) -> Parse<Format> {
    let (bytes, options) = (source::unpack(bytes)?, draft.options);
    let suitability = |sheet: &Table| table::suitability(sheet, draft);
    let format = match Table::from_workbook(&bytes, options.sheet.as_deref(), suitability)? {
        Some(mut sheet) => {
            if let ([note], true, None) =
                (&mut sheet.notes[..], sheet.has_other_sheets, &options.sheet)
            {
                note.push_str(&format!(" ({} picks another)", option("sheet")));
            }
            table::read(&sheet, options.format.unwrap_or(Format::Table), draft)?
        }
        None if options.sheet.is_some() => return Err(needless("is no workbook", "sheet")),
        None => {
            let text = decode::decode(&bytes, &mut draft.notes)?;
            formats::read(detect::format_of(&text, options)?, &text, draft)?
        }
    };
    if format != Format::OrLibrary && options.instance.is_some_and(|instance| instance != 1) {
        return Err(needless("holds a single network", "instance"));
    }
    let has_columns =
        matches!(format, Format::Edges | Format::NodeLink | Format::GeoJson | Format::Costs);
    if options.columns.is_some() && !has_columns {
        return Err(needless("says itself where its edges end", "columns"));
    }
    Ok(format)
}

/// The fault of an option that does not apply to a file.
fn needless(reason: &str, name: &str) -> Fault {
    Fault::new(format!("the file {reason}; leave out {}", option(name)))
}
