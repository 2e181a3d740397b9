//! The words of the LP format.

use super::draft::{Fault, unsupported};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Relation {
    AtMost,
    AtLeast,
    Equal,
}

impl Relation {
    /// The same relation, read from right to left.
    pub(super) fn reversed(self) -> Self {
        match self {
            Self::AtMost => Self::AtLeast,
            Self::AtLeast => Self::AtMost,
            Self::Equal => Self::Equal,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Name,
    Number(f64),
    /// 1 or -1.
    Sign(f64),
    Relation(Relation),
    Colon,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'t> {
    pub(super) kind: Kind,
    pub(super) text: &'t str,
    pub(super) line: usize,
    pub(super) starts_line: bool,
}

pub(super) fn tokens(text: &str) -> Result<Vec<Token<'_>>, Fault> {
    let mut tokens = Vec::new();
    for (line, whole) in (1..).zip(text.lines()) {
        let (content, comment) = whole.split_once('\\').unwrap_or((whole, ""));
        let after_comment = comment.strip_prefix('*').and_then(|rest| rest.split_once("*\\"));
        if after_comment.is_some_and(|(_, rest)| !rest.trim().is_empty()) {
            let cause = "solvers disagree on text after a closed comment; give it its own line";
            return Err(Fault::at(line, cause));
        }
        let (mut rest, first) = (content.trim_start(), tokens.len());
        while !rest.is_empty() {
            let (kind, length) = next(rest).map_err(|cause| Fault::at(line, cause))?;
            let starts_line = tokens.len() == first;
            tokens.push(Token { kind, text: &rest[..length], line, starts_line });
            rest = rest[length..].trim_start();
        }
    }
    Ok(tokens)
}

/// The kind and the length of the token with which `text` begins.
fn next(text: &str) -> Result<(Kind, usize), String> {
    Ok(match text.as_bytes() {
        [b'-', b'>', ..] | [b'<', b'-', b'>', ..] => return Err(unsupported("indicator rows")),
        [b':', b':', ..] => return Err(unsupported("special ordered sets (SOS)")),
        [b'[' | b'^' | b'*', ..] => return Err(unsupported("quadratic terms and products")),
        [b'<', b'=', ..] | [b'=', b'<', ..] => (Kind::Relation(Relation::AtMost), 2),
        [b'>', b'=', ..] | [b'=', b'>', ..] => (Kind::Relation(Relation::AtLeast), 2),
        [b'=', b'=', ..] => (Kind::Relation(Relation::Equal), 2),
        [b'<', ..] => (Kind::Relation(Relation::AtMost), 1),
        [b'>', ..] => (Kind::Relation(Relation::AtLeast), 1),
        [b'=', ..] => (Kind::Relation(Relation::Equal), 1),
        [b'+', ..] => (Kind::Sign(1.0), 1),
        [b'-', ..] => (Kind::Sign(-1.0), 1),
        [b':', ..] => (Kind::Colon, 1),
        [b',' | b'/' | b';' | b']', ..] => {
            return Err(format!("no name or number begins with {:?}", &text[..1]));
        }
        [b'0'..=b'9' | b'.', ..] => {
            let digits = &text[..number_length(text.as_bytes())];
            let number = digits.parse().map_err(|_| format!("{digits:?} is no number"))?;
            (Kind::Number(number), digits.len())
        }
        _ => {
            let ends_name = |c: char| c.is_whitespace() || "+-<>=:^*".contains(c);
            (Kind::Name, text.find(ends_name).unwrap_or(text.len()))
        }
    })
}

/// An `e` belongs to the number only if an exponent follows, as a name may come with no space.
fn number_length(text: &[u8]) -> usize {
    let mantissa = text.iter().take_while(|&&byte| byte.is_ascii_digit() || byte == b'.').count();
    let exponent = match text[mantissa..] {
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => mantissa + 2,
        [b'e' | b'E', b'0'..=b'9', ..] => mantissa + 1,
        _ => return mantissa,
    };
    exponent + text[exponent..].iter().take_while(|byte| byte.is_ascii_digit()).count()
}
