//! Reading networks.
//!
//! Bytes are unpacked and decoded once, the format is told from the content, and that format's
//! reader fills a [`Draft`] with what the file says. The draft then applies the rules that all
//! formats share: which weights count, and what becomes of loops, repeats and directions.

mod decode;
mod detect;
mod draft;
mod fault;
mod format;
mod formats;
#[cfg(feature = "cli")]
pub(crate) mod held;
mod limits;
mod options;
mod side;
mod source;
mod table;
mod words;

use std::path::Path;

use draft::Draft;
use fault::{Fault, Parse, counted, readable};
pub use format::Format;
#[cfg(feature = "cli")]
pub(crate) use formats::companion;
pub use options::{Distance, ReadOptions};
pub use side::{read_numbers, read_vertex_list, read_vertex_values};
use table::Table;

use crate::{Message, Network, Result, Spelling};

/// A network, with an account of how it was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Input {
    /// The network.
    pub network: Network,
    /// The format that it was read as.
    pub format: Format,
    /// What was merged, dropped, skipped or assumed. [`Input::summary`] includes all of them.
    pub notes: Vec<String>,
    /// The `p` in the header of an OR-Library p-median file.
    pub facilities: Option<usize>,
    /// The notes, with the options that they name as data.
    messages: Vec<Message>,
    pub(crate) name: String,
    /// Where the weights come from.
    pub(crate) weights: String,
    /// Why weights that were not needed were left out.
    #[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only `inspect` shows it"))]
    pub(crate) weight_fault: Option<String>,
}

impl Input {
    /// A network that was read elsewhere.
    #[cfg(feature = "cli")]
    pub(crate) fn of(network: Network) -> Self {
        let (name, weights, notes, messages) = Default::default();
        let (format, facilities, weight_fault) = (Format::Edges, None, None);
        Self { network, format, notes, messages, facilities, name, weights, weight_fault }
    }

    /// One line that says what was read, which weights were used, and what was merged or dropped.
    pub fn summary(&self) -> String {
        self.summary_with(&self.notes)
    }

    /// The [summary](Self::summary) as it was read, with the names of options written in this way.
    pub fn summary_spelled(&self, spelling: Spelling) -> String {
        let notes: Vec<_> = self.messages.iter().map(|note| note.spelled(spelling)).collect();
        self.summary_with(&notes)
    }

    /// Adds a note, which may name [options](crate::message::option).
    pub(crate) fn note(&mut self, note: impl Into<Message>) {
        let message = note.into();
        self.notes.push(message.to_string());
        self.messages.push(message);
    }

    fn summary_with(&self, notes: &[String]) -> String {
        let mut line = format!(
            "{}: {}, {}, {}; {}",
            readable(&self.name),
            self.format.title(),
            counted(self.network.vertex_count(), "vertex", "vertices"),
            counted(self.network.edge_count(), "edge", "edges"),
            self.weights
        );
        for note in notes {
            line.push_str("; ");
            line.push_str(note);
        }
        line
    }
}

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
    let bytes = source::unpack(bytes)?;
    let named = draft.options.format;
    let format = match Table::from_workbook(&bytes, table::has_known_layout, &mut draft.notes)? {
        Some(sheet) => table::read(&sheet, named.unwrap_or(Format::Table), draft)?,
        None => {
            let text = decode::decode(&bytes, &mut draft.notes)?;
            formats::read(named.unwrap_or_else(|| detect::detect(&text)), &text, draft)?
        }
    };
    if format != Format::OrLibrary && draft.options.instance.is_some_and(|instance| instance != 1) {
        return Err(Fault::new("the file holds a single network; leave out --instance"));
    }
    Ok(format)
}
