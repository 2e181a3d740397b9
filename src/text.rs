//! Wording that all messages share.

/// The user's text, with anything that a terminal would act on spelt out.
pub(crate) fn readable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        if character.is_control() || sets_direction(character) {
            shown.extend(character.escape_debug());
        } else {
            shown.push(character);
        }
    }
    shown
}

/// Unicode's embeddings, overrides and isolates, which can reverse the text that follows them.
pub(crate) fn sets_direction(character: char) -> bool {
    matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// A number and its noun.
pub(crate) fn counted<N: std::fmt::Display + From<u8> + PartialEq>(
    count: N,
    one: &str,
    many: &str,
) -> String {
    format!("{count} {}", if count == N::from(1) { one } else { many })
}

/// A number as results have it: without a fraction if it is whole.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Number(pub(crate) f64);

impl serde::Serialize for Number {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.0.fract() == 0.0 && self.0.abs() < 2_f64.powi(53) {
            serializer.serialize_i64(self.0 as i64)
        } else {
            serializer.serialize_f64(self.0)
        }
    }
}

impl std::fmt::Display for Number {
    /// Ten digits, which hides the noise of floating-point sums.
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let short = if self.0.fract() == 0.0 {
            self.0
        } else {
            format!("{:.9e}", self.0).parse().unwrap_or(self.0)
        };
        let is_plain = short == 0.0 || (1e-5..1e16).contains(&short.abs());
        out.pad(&if is_plain { format!("{short}") } else { format!("{short:e}") })
    }
}

/// A path as it was given, fit for a terminal.
pub(crate) fn shown(path: &std::path::Path) -> String {
    readable(&path.to_string_lossy())
}
