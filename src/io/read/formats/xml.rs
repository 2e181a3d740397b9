//! A cursor over XML elements, for GraphML and SNDlib.
//!
//! After [`Xml::child`] has opened an element, the caller reads on to its end, by asking for its
//! children until there are none, or with [`Xml::text`] or [`Xml::skip`].

use std::borrow::Cow;
use std::fmt::Display;

use quick_xml::events::{BytesRef, BytesStart, Event};
use quick_xml::{Reader, XmlVersion, escape};

use crate::io::read::fault::{Fault, Parse, fail, quote};
use crate::io::read::words::{LineCounter, last_line};
use crate::io::read::{foreign, limits};

pub(super) struct Xml<'a> {
    source: &'a str,
    reader: Reader<&'a [u8]>,
    lines: LineCounter<'a>,
    depth: usize,
}

pub(super) struct Element<'a> {
    pub(super) line: usize,
    tag: BytesStart<'a>,
}

/// Whether a text is XML whose outermost element has this name.
pub(super) fn has_root(text: &str, name: &str) -> bool {
    text.starts_with('<') && Xml::new(text).root(name).is_ok()
}

/// Whether a text starts with an element that declares a namespace, or is of a format that is
/// known not to be read.
pub(super) fn is_document(text: &str) -> bool {
    let is_root = |root: Element| {
        foreign::check_root(root.name()).is_err()
            || root.attribute("xmlns").is_ok_and(|name| name.is_some())
    };
    text.starts_with('<') && Xml::new(text).child().ok().flatten().is_some_and(is_root)
}

impl<'a> Xml<'a> {
    pub(super) fn new(source: &'a str) -> Self {
        let mut reader = Reader::from_str(source);
        reader.config_mut().expand_empty_elements = true;
        Self { source, reader, lines: LineCounter::new(source), depth: 0 }
    }

    /// Opens the outermost element, which must have this name.
    pub(super) fn root(&mut self, name: &str) -> Parse<()> {
        match self.child()? {
            Some(root) if root.name() == name => Ok(()),
            Some(root) => {
                foreign::check_root(root.name())?;
                fail!(
                    root.line,
                    "the XML starts with {} and not with \"{name}\"; export the network as GraphML",
                    quote(root.name())
                )
            }
            None => Err(self.cut_short()),
        }
    }

    /// Opens the next child of the current element, or closes that element.
    pub(super) fn child(&mut self) -> Parse<Option<Element<'a>>> {
        loop {
            match self.event()? {
                (line, Event::Start(tag)) => return Ok(Some(Element { line, tag })),
                (_, Event::End(_)) => return Ok(None),
                _ => {}
            }
        }
    }

    /// Closes the current element, and returns all the text in it, trimmed.
    pub(super) fn text(&mut self) -> Parse<String> {
        let (depth, mut text) = (self.depth, String::new());
        while self.depth >= depth {
            match self.event()? {
                (_, Event::Text(part)) => text.push_str(&part.xml10_content()),
                (_, Event::CData(part)) => text.push_str(&part.xml10_content()),
                (line, Event::GeneralRef(name)) => text.push_str(&resolve(&name, line)?),
                _ => {}
            }
        }
        Ok(if text.trim().len() == text.len() { text } else { text.trim().into() })
    }

    /// Closes the current element.
    pub(super) fn skip(&mut self) -> Parse<()> {
        let depth = self.depth;
        while self.depth >= depth {
            self.event()?;
        }
        Ok(())
    }

    fn event(&mut self) -> Parse<(usize, Event<'a>)> {
        let line = self.lines.line_at(self.reader.buffer_position() as usize);
        let event = self.reader.read_event().map_err(|error| malformed(line, error))?;
        match &event {
            Event::Start(_) => self.depth = limits::deeper(self.depth, line)?,
            Event::End(_) => self.depth = self.depth.saturating_sub(1),
            Event::DocType(declaration) if declaration.contains("<!ENTITY") => fail!(
                line,
                "the file defines XML entities, which can expand without end; write their text in \
                 their place"
            ),
            Event::Eof => return Err(self.cut_short()),
            _ => {}
        }
        Ok((line, event))
    }

    fn cut_short(&self) -> Fault {
        Fault::at(last_line(self.source), "the XML ends too early; the file is cut short")
    }
}

impl Element<'_> {
    /// The name, without its namespace.
    pub(super) fn name(&self) -> &str {
        self.tag.local_name().into_inner()
    }

    pub(super) fn attribute(&self, name: &str) -> Parse<Option<Cow<'_, str>>> {
        let found =
            self.tag.try_get_attribute(name).map_err(|error| malformed(self.line, error))?;
        let value = found.map(|attribute| attribute.normalized_value(XmlVersion::Implicit1_0));
        value.transpose().map_err(|error| malformed(self.line, error))
    }

    pub(super) fn require(&self, name: &str) -> Parse<Cow<'_, str>> {
        match self.attribute(name)? {
            Some(value) => Ok(value),
            None => fail!(self.line, "this {} has no {name}; add it", quote(self.name())),
        }
    }
}

fn resolve(reference: &BytesRef, line: usize) -> Parse<String> {
    let written = format!("&{};", &**reference);
    escape::unescape(&written).map(Cow::into_owned).map_err(|error| malformed(line, error))
}

fn malformed(line: usize, error: impl Display) -> Fault {
    let error: String = error.to_string().chars().take(160).collect();
    Fault::at(line, format!("the XML is faulty or cut short ({error}); correct it"))
}
