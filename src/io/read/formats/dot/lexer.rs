//! The tokens of the DOT language.

use std::borrow::Cow;

use crate::io::read::fault::{Parse, fail, quote};
use crate::io::read::words::LineCounter;

#[derive(PartialEq)]
pub(super) enum Token<'a> {
    /// A name or number without quotes. It may be a keyword.
    Word(&'a str),
    /// The content of quotes, or of the angle brackets around HTML.
    Quoted(Cow<'a, str>),
    /// `--` or `->`.
    Edge,
    Mark(char),
    End,
}

impl Token<'_> {
    pub(super) fn is_keyword(&self, keyword: &str) -> bool {
        matches!(self, Self::Word(word) if word.eq_ignore_ascii_case(keyword))
    }
}

/// Holds one token of look-ahead.
pub(super) struct Lexer<'a> {
    pub(super) token: Token<'a>,
    /// The line of the token, or of the last one at the end.
    pub(super) line: usize,
    size: usize,
    rest: &'a str,
    lines: LineCounter<'a>,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a str) -> Parse<Self> {
        let lines = LineCounter::new(text);
        let mut lexer = Self { token: Token::End, line: 1, size: text.len(), rest: text, lines };
        lexer.advance()?;
        Ok(lexer)
    }

    /// Returns the token and moves on to the next.
    pub(super) fn advance(&mut self) -> Parse<Token<'a>> {
        self.skip_comments();
        if !self.rest.is_empty() {
            self.line = self.lines.line_at(self.size - self.rest.len());
        }
        let next = match self.rest.as_bytes() {
            [] => Token::End,
            [b'-', b'-' | b'>', ..] => {
                self.take(2);
                Token::Edge
            }
            [mark @ (b'{' | b'}' | b'[' | b']' | b';' | b',' | b'=' | b':'), ..] => {
                self.take(1);
                Token::Mark(char::from(*mark))
            }
            [b'"', ..] => Token::Quoted(self.joined_strings()?),
            [b'<', ..] => Token::Quoted(self.html()?.into()),
            _ => Token::Word(self.word()?),
        };
        Ok(std::mem::replace(&mut self.token, next))
    }

    /// Moves past a mark, if it is next.
    pub(super) fn accept(&mut self, mark: char) -> Parse<bool> {
        let is_next = self.token == Token::Mark(mark);
        if is_next {
            self.advance()?;
        }
        Ok(is_next)
    }

    fn take(&mut self, length: usize) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(length);
        taken
    }

    fn skip_comments(&mut self) {
        loop {
            self.rest = self.rest.trim_start();
            let end = match self.rest.as_bytes() {
                [b'#', ..] | [b'/', b'/', ..] => "\n",
                [b'/', b'*', ..] => "*/",
                _ => return,
            };
            self.rest = self.rest.split_once(end).map_or("", |(_, rest)| rest);
        }
    }

    fn word(&mut self) -> Parse<&'a str> {
        let bytes = self.rest.as_bytes();
        let is_number = matches!(bytes[0], b'0'..=b'9' | b'-' | b'.');
        let continues = |at: usize| match bytes[at] {
            // The sign of a number or of its exponent, but not the start of an edge.
            b'-' | b'+' => {
                let may_be_signed = at == 0 || (is_number && matches!(bytes[at - 1], b'e' | b'E'));
                may_be_signed && !matches!(bytes.get(at + 1), Some(b'-' | b'>'))
            }
            byte => byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'.' | 128..),
        };
        match (0..bytes.len()).take_while(|&at| continues(at)).count() {
            0 => fail!(
                self.line,
                "{} is out of place; put quotes around the name that has it",
                quote(&self.rest[..1])
            ),
            length => Ok(self.take(length)),
        }
    }

    /// A string, with those that `+` joins to it.
    fn joined_strings(&mut self) -> Parse<Cow<'a, str>> {
        let mut text = self.string()?;
        while let Some(rest) = self.rest.trim_start().strip_prefix('+').map(str::trim_start)
            && rest.starts_with('"')
        {
            self.rest = rest;
            text.to_mut().push_str(&self.string()?);
        }
        Ok(text)
    }

    fn string(&mut self) -> Parse<Cow<'a, str>> {
        let mut escaped = false;
        let closes = |byte: u8| {
            let closes = byte == b'"' && !escaped;
            escaped = byte == b'\\' && !escaped;
            closes
        };
        let Some(length) = self.rest.bytes().skip(1).position(closes) else {
            fail!(self.line, "a quotation mark opens here and never closes; close it");
        };
        let text = &self.take(length + 2)[1..=length];
        if !text.contains('\\') {
            return Ok(text.into());
        }
        let unescape =
            |part: &str| part.replace("\\\"", "\"").replace("\\\r\n", "").replace("\\\n", "");
        Ok(text.split("\\\\").map(unescape).collect::<Vec<_>>().join("\\").into())
    }

    fn html(&mut self) -> Parse<&'a str> {
        let mut open = 0;
        let closes = |byte: u8| {
            open += i64::from(byte == b'<') - i64::from(byte == b'>');
            open == 0
        };
        match self.rest.bytes().position(closes) {
            Some(end) => Ok(&self.take(end + 1)[1..end]),
            None => fail!(self.line, "a < opens here and never closes; close it"),
        }
    }
}
