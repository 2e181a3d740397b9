//! From bytes to text: the one place that knows of encodings and line ends.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::fault::{Fault, Parse, fail};
use super::foreign;

/// Decodes a file that is not empty. Every line of the result ends in `\n` or `\r\n`, or ends the
/// text.
pub(super) fn decode<'a>(bytes: &'a [u8], notes: &mut Vec<String>) -> Parse<Cow<'a, str>> {
    foreign::check_bytes(bytes)?;
    let mut text = match marked_encoding(bytes) {
        Some((encoding, mark)) => decode_as(encoding, &bytes[mark..])?,
        None => match str::from_utf8(bytes) {
            Ok(text) => Cow::Borrowed(text),
            Err(_) => decode_legacy(bytes, notes)?,
        },
    };
    if text.trim_start().is_empty() {
        fail!(1, "the file is empty; check the step that wrote it");
    }
    if text.starts_with('\0') {
        return Err(not_text());
    }
    if text.split('\r').skip(1).any(|rest| !rest.starts_with('\n')) {
        text = Cow::Owned(text.replace("\r\n", "\n").replace('\r', "\n"));
    }
    Ok(composed(text))
}

/// Joins letters and their accents, so that one name has one spelling whichever system typed it.
pub(super) fn composed(text: Cow<'_, str>) -> Cow<'_, str> {
    if text.is_ascii() || is_nfc(&text) { text } else { Cow::Owned(text.nfc().collect()) }
}

/// The encoding that the file itself gives away, and the length of its byte-order mark.
fn marked_encoding(bytes: &[u8]) -> Option<(&'static Encoding, usize)> {
    Encoding::for_bom(bytes).or_else(|| match bytes {
        [1..=127, 0, 1..=127, 0, ..] => Some((UTF_16LE, 0)),
        [0, 1..=127, 0, 1..=127, ..] => Some((UTF_16BE, 0)),
        _ => Some((declared_encoding(bytes)?, 0)),
    })
}

/// The encoding in an XML declaration.
fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let declaration = bytes.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let (_, rest) = str::from_utf8(declaration).ok()?.split_once("encoding")?;
    let label = rest.split(['"', '\'']).nth(1)?;
    // A declaration that can be read byte by byte is not in UTF-16, whatever it says.
    Encoding::for_label(label.as_bytes()).filter(|encoding| encoding.is_ascii_compatible())
}

fn decode_as<'a>(encoding: &'static Encoding, bytes: &'a [u8]) -> Parse<Cow<'a, str>> {
    let (text, malformed) = encoding.decode_without_bom_handling(bytes);
    if malformed {
        let sound = text.split(char::REPLACEMENT_CHARACTER).next().unwrap_or_default();
        let (line, name) = (sound.matches('\n').count() + 1, encoding.name());
        fail!(line, "the file is in {name}, but a character here is not; save it again as UTF-8");
    }
    Ok(text)
}

fn decode_legacy<'a>(bytes: &'a [u8], notes: &mut Vec<String>) -> Parse<Cow<'a, str>> {
    if bytes.contains(&0) {
        return Err(not_text());
    }
    // A code page seldom forms UTF-8 by chance. Where much of it does, the file mixes encodings,
    // and either reading would split one name into two.
    let (mut sound, mut stray) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        sound += chunk.valid().chars().filter(|character| !character.is_ascii()).count();
        stray += chunk.invalid().len();
    }
    if sound >= stray {
        return decode_as(UTF_8, bytes);
    }
    /// The detector is slow, and has long made up its mind after this many bytes.
    const SAMPLE: usize = 1 << 20;
    let first = Encoding::ascii_valid_up_to(bytes).saturating_sub(16);
    let end = bytes.len().min(first + SAMPLE);
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&bytes[first..end], end == bytes.len());
    let encoding = detector.guess(None, Utf8Detection::Deny);
    notes.push(format!("the text is not UTF-8 and was read as {}", encoding.name()));
    decode_as(encoding, bytes)
}

fn not_text() -> Fault {
    Fault::new("this is not text in a known encoding; save it as CSV in UTF-8, or as xlsx")
}
