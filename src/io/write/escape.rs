//! Users' text, made harmless for each syntax, and for a terminal that shows the file.

use std::borrow::Cow;

/// Replaces the characters for which `rule` has a replacement.
fn replace(text: &str, rule: impl Fn(char) -> Option<String>) -> Cow<'_, str> {
    if text.chars().all(|character| rule(character).is_none()) {
        return text.into();
    }
    let mut replaced = String::with_capacity(text.len());
    for character in text.chars() {
        match rule(character) {
            Some(replacement) => replaced.push_str(&replacement),
            None => replaced.push(character),
        }
    }
    replaced.into()
}

/// Spells out what a terminal would obey and what XML cannot hold. Tabs and line feeds stay.
pub(super) fn spelt_out(text: &str) -> Cow<'_, str> {
    replace(text, |character| {
        let is_unfit = character.is_control() || matches!(character, '\u{fffe}' | '\u{ffff}');
        (is_unfit && !matches!(character, '\t' | '\n'))
            .then(|| character.escape_unicode().to_string())
    })
}

/// For an element's content or an attribute in double quotes.
pub(crate) fn xml(text: &str) -> String {
    let rule = |character| entity(character).or_else(|| reference(character, character < ' '));
    replace(&spelt_out(text), rule).into()
}

/// For a cell. Text that a spreadsheet would run as a formula gets an apostrophe before it.
pub(crate) fn spreadsheet(text: &str) -> String {
    let is_number = text.parse().is_ok_and(f64::is_finite);
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@']) && !is_number;
    format!("{}{}", if is_formula { "'" } else { "" }, spelt_out(text))
}

/// For a GML string, which holds printable ASCII only.
pub(super) fn gml(text: &str) -> Cow<'_, str> {
    replace(text, |character| match character {
        '\0' => Some(character.escape_unicode().to_string()),
        _ => entity(character).or_else(|| reference(character, !matches!(character, ' '..='~'))),
    })
}

/// Takes a JSON document, and escapes the control characters that JSON allows in strings.
pub(crate) fn json(document: &str) -> Cow<'_, str> {
    replace(document, |character| {
        matches!(character, '\u{7f}'..='\u{9f}').then(|| format!("\\u{:04x}", character as u32))
    })
}

fn entity(character: char) -> Option<String> {
    let name = match character {
        '<' => "lt",
        '>' => "gt",
        '&' => "amp",
        '"' => "quot",
        _ => return None,
    };
    Some(format!("&{name};"))
}

fn reference(character: char, is_needed: bool) -> Option<String> {
    is_needed.then(|| format!("&#{};", character as u32))
}
