//! GML: nested lists of keys and values.
//!
//! Parallel edges are read whether or not the file declares a multigraph, and vertices are keyed
//! by `id`, as their labels may repeat.

use std::borrow::Cow;

use quick_xml::escape::unescape;

use crate::io::read::draft::{Draft, Frame};
use crate::io::read::fault::{Fault, Parse, fail, quote};
use crate::io::read::limits;
use crate::io::read::words::{LineCounter, last_line};

/// The lists that are open inside a vertex or an edge: its own, and the graph's.
const ITEM_DEPTH: usize = 2;

enum Value<'a> {
    Text(Cow<'a, str>),
    /// A list has been opened, and its entries come next.
    List,
}

struct Entry<'a> {
    line: usize,
    key: &'a str,
    value: Value<'a>,
}

type Field<'a> = (Cow<'a, str>, Cow<'a, str>);

/// The values in a list.
#[derive(Default)]
struct Fields<'a> {
    /// Those of a list inside it are called `list.key`.
    own: Vec<Field<'a>>,
    /// The `x` and `y` of its `graphics`.
    drawn: Vec<Field<'a>>,
}

struct Parser<'a> {
    source: &'a str,
    rest: &'a str,
    lines: LineCounter<'a>,
    depth: usize,
}

pub(in crate::io::read) fn recognise(text: &str) -> bool {
    /// Entries such as `Creator` and `Version` may come before the graph.
    const MOST_BEFORE_GRAPH: usize = 8;
    let mut parser = Parser::new(text);
    let mut entries = std::iter::from_fn(|| parser.entry().ok()?).take(MOST_BEFORE_GRAPH);
    let first_list = entries.find(|entry| matches!(entry.value, Value::List));
    first_list.is_some_and(|entry| entry.key.eq_ignore_ascii_case("graph"))
}

pub(in crate::io::read) fn read(text: &str, draft: &mut Draft) -> Parse<()> {
    let mut parser = Parser::new(text);
    let mut has_graph = false;
    while let Some(Entry { line, key, value }) = parser.entry()? {
        match value {
            Value::List if key.eq_ignore_ascii_case("graph") => {
                if std::mem::replace(&mut has_graph, true) {
                    fail!(line, "this is a second graph; keep one in each file");
                }
                read_graph(&mut parser, draft)?;
            }
            Value::List => _ = parser.fields()?,
            Value::Text(_) => {}
        }
    }
    if !has_graph {
        return Err(Fault::new("the file has no `graph [ ... ]`; check its format"));
    }
    draft.vertices.check_all_declared()
}

fn read_graph(parser: &mut Parser, draft: &mut Draft) -> Parse<()> {
    while let Some(Entry { line, key, value }) = parser.entry()? {
        if let Value::Text(text) = value {
            draft.directed |= key == "directed" && text == "1";
            draft.describe_graph(key, &text);
            continue;
        }
        let Fields { own: mut fields, drawn } = parser.fields()?;
        let mut take =
            |name: &str| match fields.iter().position(|(key, _)| key.eq_ignore_ascii_case(name)) {
                Some(index) => Ok(fields.remove(index).1),
                None => fail!(line, "this {key} has no {name}; add it"),
            };
        if key.eq_ignore_ascii_case("node") {
            let vertex = draft.vertices.declare(&take("id")?, line)?;
            let is_placed =
                fields.iter().any(|(name, _)| name.eq_ignore_ascii_case("x") || name == "pos");
            if !drawn.is_empty() && !is_placed && draft.vertices.frame == Frame::Unknown {
                draft.vertices.frame = Frame::Drawing;
            }
            drawn
                .iter()
                .chain(&fields)
                .for_each(|(name, text)| draft.vertices.describe(vertex, name, text));
        } else if key.eq_ignore_ascii_case("edge") {
            draft.add_named_edge(&take("source")?, &take("target")?, line);
            fields.iter().for_each(|(name, text)| draft.describe_edge(name, text));
        }
    }
    Ok(())
}

/// Whether a list inside a vertex or an edge is more than a part of yEd's drawing. Its key goes
/// into the name of each of its values, and so has to be short.
fn holds_data(key: &str) -> bool {
    !matches!(key, "LabelGraphics" | "edgeAnchor") && key.len() <= 64
}

impl<'a> Parser<'a> {
    fn new(source: &'a str) -> Self {
        Self { source, rest: source, lines: LineCounter::new(source), depth: 0 }
    }

    /// Reads to the end of the open list. NetworkX writes a sequence, such as `pos`, by repeating
    /// its key, so the values of a repeated key are joined by commas.
    fn fields(&mut self) -> Parse<Fields<'a>> {
        let mut fields = Fields::default();
        while let Some(Entry { key, value, .. }) = self.entry()? {
            match (value, fields.own.last_mut()) {
                (Value::Text(text), Some((last, all)))
                    if last == key && !matches!(key, "id" | "label") =>
                {
                    all.to_mut().extend([",", &text]);
                }
                (Value::Text(text), _) => fields.own.push((key.into(), text)),
                (Value::List, _) => {
                    let inner = self.fields()?.own.into_iter();
                    if key == "graphics" {
                        fields.drawn.extend(inner.filter(|(name, _)| name == "x" || name == "y"));
                    } else if self.depth == ITEM_DEPTH && holds_data(key) {
                        fields.own.extend(
                            inner.map(|(name, text)| (format!("{key}.{name}").into(), text)),
                        );
                    }
                }
            }
        }
        Ok(fields)
    }

    /// The next entry of the open list, or `None` at its end.
    fn entry(&mut self) -> Parse<Option<Entry<'a>>> {
        let (line, key) = match self.token()? {
            (_, "") if self.depth == 0 => return Ok(None),
            (_, "") => return Err(self.cut_short()),
            (_, "]") if self.depth > 0 => {
                self.depth -= 1;
                return Ok(None);
            }
            (line, key) if key.starts_with(|first: char| first.is_alphabetic() || first == '_') => {
                (line, key)
            }
            (line, other) => fail!(
                line,
                "{} stands where a key should; check the quotes and brackets before it",
                quote(other)
            ),
        };
        let value = match self.token()?.1 {
            "" => return Err(self.cut_short()),
            "]" => fail!(line, "the key {} has no value; add one", quote(key)),
            "[" => {
                self.depth = limits::deeper(self.depth, line)?;
                Value::List
            }
            // A bare ampersand, as in AT&T, is common and stands for itself.
            token => {
                let text = token.trim_matches('"');
                Value::Text(unescape(text).unwrap_or(Cow::Borrowed(text)))
            }
        };
        Ok(Some(Entry { line, key, value }))
    }

    /// A bracket, a word or a string with its quotes, and its line. It is empty at the end.
    fn token(&mut self) -> Parse<(usize, &'a str)> {
        self.rest = self.rest.trim_start();
        while self.rest.starts_with('#') {
            self.rest = self.rest.split_once('\n').map_or("", |(_, rest)| rest.trim_start());
        }
        let line = self.lines.line_at(self.source.len() - self.rest.len());
        let ends_word =
            |character: char| character.is_whitespace() || matches!(character, '[' | ']' | '"');
        let length = match self.rest.as_bytes().first() {
            Some(b'[' | b']') => 1,
            Some(b'"') => match self.rest[1..].find('"') {
                Some(inner) => inner + 2,
                None => fail!(line, "a quotation mark opens here and never closes; close it"),
            },
            _ => self.rest.find(ends_word).unwrap_or(self.rest.len()),
        };
        let token;
        (token, self.rest) = self.rest.split_at(length);
        Ok((line, token))
    }

    fn cut_short(&self) -> Fault {
        Fault::at(last_line(self.source), "the GML ends inside a list; the file is cut short")
    }
}
