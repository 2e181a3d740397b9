//! A program from an LP or MPS file.
//!
//! The readers are strict, since a proof on a misread file is a false proof: every word is either
//! understood or refused, with its line. That of HiGHS is not used, as it takes `1,5` for 1 and
//! any other word for 0.

mod draft;
mod lp;
mod mps;
mod tokens;

use std::io::Read;
use std::path::Path;

use self::draft::Fault;
use super::model::Milp;
use crate::lp::ModelFormat;
use crate::text::shown;
use crate::{Error, Result};

const GZIP_MARK: [u8; 2] = [0x1f, 0x8b];

impl Milp {
    /// Reads a file in the LP format of CPLEX or in MPS, which may be compressed with gzip. The
    /// name says which: it ends in `.lp` or `.mps`, before any `.gz`.
    ///
    /// Quadratic terms, indicator rows, special ordered sets and semi-continuous columns are
    /// refused. What was assumed of the file is in the [notes](Self::notes).
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let file = shown(path.as_ref());
        let name = path.as_ref().to_string_lossy().to_lowercase();
        let format = match name.trim_end_matches(".gz").rsplit_once('.') {
            Some((_, "lp")) => ModelFormat::Lp,
            Some((_, "mps")) => ModelFormat::Mps,
            _ => {
                let cause = "the name of a model's file must end in .lp, .mps, .lp.gz or .mps.gz";
                return Err(Error::input(&file, None, cause));
            }
        };
        let text = text_of(path.as_ref())
            .map_err(|cause| Error::input(&file, None, &format!("cannot be read: {cause}")))?;
        parse(&text, format, &file)
    }

    /// Like [`read`](Self::read), for the text of a file.
    pub fn parse(text: &str, format: ModelFormat) -> Result<Self> {
        parse(text, format, "the model")
    }
}

fn parse(text: &str, format: ModelFormat, file: &str) -> Result<Milp> {
    let text = text.trim_start_matches('\u{feff}');
    let draft = match format {
        ModelFormat::Lp => lp::read(text),
        ModelFormat::Mps => mps::read(text),
    };
    let milp = draft
        .and_then(draft::Draft::finish)
        .map_err(|Fault { line, cause }| Error::input(file, line, &cause))?;
    milp.validate().map_err(|cause| Error::input(file, None, &cause))?;
    Ok(milp)
}

/// Text that is no UTF-8 is taken as Latin-1, which keeps different names apart.
fn text_of(path: &Path) -> std::io::Result<String> {
    let mut bytes = std::fs::read(path)?;
    if bytes.starts_with(&GZIP_MARK) {
        let packed = std::mem::take(&mut bytes);
        flate2::read::MultiGzDecoder::new(&packed[..]).read_to_end(&mut bytes)?;
    }
    Ok(String::from_utf8(bytes)
        .unwrap_or_else(|fault| encoding_rs::mem::decode_latin1(fault.as_bytes()).into_owned()))
}
