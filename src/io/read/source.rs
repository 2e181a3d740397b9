//! The bytes of a file or of standard input, unpacked if they are gzip.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use flate2::bufread::MultiGzDecoder;

use super::fault::{Fault, Parse};
use super::limits;

const GZIP_SIGNATURE: [u8; 2] = [0x1f, 0x8b];

/// What messages call the file.
pub(super) fn name(path: &Path) -> String {
    if path == Path::new("-") { "standard input".into() } else { path.display().to_string() }
}

pub(super) fn load(path: &Path) -> Parse<Vec<u8>> {
    let unreadable = |error: io::Error| {
        Fault::new(match error.kind() {
            io::ErrorKind::NotFound => "there is no such file; check the path".into(),
            io::ErrorKind::IsADirectory => "this is a folder; name a file in it".into(),
            _ => format!("the file cannot be read: {error}"),
        })
    };
    let most = limits::FILE_BYTES as u64;
    let mut bytes = Vec::new();
    if path == Path::new("-") {
        io::stdin().lock().take(most + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    } else {
        let file = File::open(path).map_err(unreadable)?;
        let size = file.metadata().map_err(unreadable)?.len();
        if size > most {
            return Err(too_large());
        }
        bytes.reserve_exact(size as usize);
        file.take(most + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    }
    Ok(bytes)
}

pub(super) fn unpack(bytes: &[u8]) -> Parse<Cow<'_, [u8]>> {
    /// How much is unpacked between two checks of the limit.
    const STEP: u64 = 1 << 20;
    if bytes.len() > limits::FILE_BYTES {
        return Err(too_large());
    }
    if !bytes.starts_with(&GZIP_SIGNATURE) {
        return Ok(Cow::Borrowed(bytes));
    }
    let damaged = |error| {
        Fault::new(format!("the gzip data are damaged or cut short ({error}); copy the file again"))
    };
    let mut decoder = MultiGzDecoder::new(bytes);
    let mut unpacked = Vec::new();
    while decoder.by_ref().take(STEP).read_to_end(&mut unpacked).map_err(damaged)? > 0 {
        if unpacked.len() > limits::FILE_BYTES {
            return Err(too_large());
        }
        if unpacked.len() > limits::unpacked_bytes(bytes.len() - decoder.get_ref().len()) {
            return Err(Fault::new(
                "the gzip data expand more than 100 times, which is over the limit; \
                 if the file is sound, unpack it first",
            ));
        }
    }
    if unpacked.starts_with(&GZIP_SIGNATURE) {
        return Err(Fault::new("the file is compressed twice; unpack it first"));
    }
    Ok(Cow::Owned(unpacked))
}

fn too_large() -> Fault {
    let limit = limits::FILE_BYTES >> 30;
    Fault::new(format!("the input is over the limit of {limit} GiB; leave out what is not needed"))
}
