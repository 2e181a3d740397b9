//! Graphviz's DOT language. Subgraphs are flattened, and ports are ignored.

mod lexer;

use std::borrow::Cow;
use std::collections::HashMap;

use lexer::{Lexer, Token};

use crate::io::read::draft::{Draft, SharedAttributes};
use crate::io::read::fault::{Fault, Parse, fail};
use crate::io::read::limits;

struct Parser<'a, 'b, 'c> {
    lexer: Lexer<'a>,
    draft: &'b mut Draft<'c>,
    /// `{a b} -- {c d}` multiplies, so a short file could otherwise ask for any number of edges.
    most_edges: usize,
    /// The edges so far, repeats included.
    stated: usize,
    /// In a strict graph, the one edge between two vertices, which a repeat gives new attributes.
    single_edges: Option<HashMap<[usize; 2], usize>>,
}

/// What `node [...]` and `edge [...]` have set for the vertices and edges that are new from here on.
#[derive(Clone, Default)]
struct Defaults {
    vertices: SharedAttributes,
    edges: SharedAttributes,
}

pub(in crate::io::read) fn recognise(text: &str) -> bool {
    Lexer::new(text).and_then(|mut lexer| read_opening(&mut lexer)).is_ok()
}

pub(in crate::io::read) fn read(text: &str, draft: &mut Draft) -> Parse<()> {
    let mut lexer = Lexer::new(text)?;
    let single_edges = lexer.token.is_keyword("strict").then(HashMap::new);
    draft.directed = read_opening(&mut lexer)?;
    let mut parser = Parser {
        lexer,
        draft,
        most_edges: text.len() + limits::IMPLIED_EDGES,
        stated: 0,
        single_edges,
    };
    parser.block(Defaults::default(), 0)?;
    if parser.lexer.token != Token::End {
        fail!(
            parser.lexer.line,
            "the file goes on after the graph's closing brace; keep one graph in each file"
        );
    }
    Ok(())
}

/// Whether an attribute of a vertex only says how to draw it. The label `\N` is its id.
fn is_styling(name: &str, text: &str) -> bool {
    text == "\\N" || matches!(name, "width" | "height" | "fontsize" | "penwidth" | "margin")
}

/// Reads up to the first brace, and says whether the graph is directed.
fn read_opening(lexer: &mut Lexer) -> Parse<bool> {
    if lexer.token.is_keyword("strict") {
        lexer.advance()?;
    }
    let directed = lexer.token.is_keyword("digraph");
    if directed || lexer.token.is_keyword("graph") {
        lexer.advance()?;
        if matches!(lexer.token, Token::Word(_) | Token::Quoted(_)) {
            lexer.advance()?;
        }
        if lexer.token == Token::Mark('{') {
            return Ok(directed);
        }
    }
    fail!(lexer.line, "DOT starts with `graph {{` or `digraph {{`; check the file's format")
}

impl<'a> Parser<'a, '_, '_> {
    /// Reads statements in braces, and returns the vertices that they name.
    fn block(&mut self, mut defaults: Defaults, depth: usize) -> Parse<Vec<usize>> {
        let depth = limits::deeper(depth, self.lexer.line)?;
        if !self.lexer.accept('{')? {
            return Err(self.expected("an opening brace"));
        }
        let mut members = Vec::new();
        while !self.lexer.accept('}')? {
            if self.lexer.accept(';')? {
                continue;
            }
            if ["graph", "node", "edge"].iter().any(|keyword| self.lexer.token.is_keyword(keyword))
            {
                let subject = self.lexer.advance()?;
                for (name, text) in self.attributes()? {
                    if subject.is_keyword("edge") {
                        defaults.edges.set(&name, &text, self.draft);
                    } else if subject.is_keyword("node") && !is_styling(&name, &text) {
                        defaults.vertices.set(&name, &text, self.draft);
                    } else if subject.is_keyword("graph") {
                        self.draft.describe_graph(&name, &text);
                    }
                }
            } else {
                self.statement(&defaults, depth, &mut members)?;
            }
        }
        members.sort_unstable();
        members.dedup();
        Ok(members)
    }

    /// Reads vertices, a chain of edges, or an attribute of the graph.
    fn statement(
        &mut self,
        defaults: &Defaults,
        depth: usize,
        members: &mut Vec<usize>,
    ) -> Parse<()> {
        let line = self.lexer.line;
        let mut groups = vec![self.group(defaults, depth)?];
        while self.lexer.token == Token::Edge {
            self.lexer.advance()?;
            groups.push(self.group(defaults, depth)?);
        }
        members.extend(groups.iter().flatten());
        let attributes = self.attributes()?;
        if let [vertices] = &groups[..] {
            let given = attributes.iter().filter(|(name, text)| !is_styling(name, text));
            if let [vertex] = vertices[..] {
                given.for_each(|(name, text)| self.draft.vertices.describe(vertex, name, text));
                return Ok(());
            }
            // Only one vertex takes a label or a position: several would all take the same.
            let mut shared = SharedAttributes::default();
            for (name, text) in given.filter(|(name, _)| name != "label" && name != "pos") {
                shared.set(name, text, self.draft);
            }
            vertices.iter().for_each(|&vertex| shared.apply_to_vertex(vertex, self.draft));
            return Ok(());
        }
        let mut own = SharedAttributes::default();
        let mut all = defaults.edges.clone();
        for (name, text) in &attributes {
            own.set(name, text, self.draft);
            all.set(name, text, self.draft);
        }
        for pair in groups.windows(2) {
            self.stated = self.stated.saturating_add(pair[0].len().saturating_mul(pair[1].len()));
            if self.stated > self.most_edges {
                let limit = self.most_edges;
                fail!(
                    line,
                    "joining these groups passes the limit of {limit} edges for a file of this size; list the edges one by one"
                );
            }
            for &u in &pair[0] {
                for &v in &pair[1] {
                    let new = self.draft.edge_count();
                    let edge = self.edge([u, v], line);
                    if edge == new { &all } else { &own }.apply_to_edge(edge, self.draft);
                }
            }
        }
        Ok(())
    }

    /// Adds an edge, unless the graph is strict and has it already, and returns its number.
    fn edge(&mut self, [u, v]: [usize; 2], line: usize) -> usize {
        let new = self.draft.edge_count();
        let ends = if self.draft.directed { [u, v] } else { [u.min(v), u.max(v)] };
        let edge =
            self.single_edges.as_mut().map_or(new, |edges| *edges.entry(ends).or_insert(new));
        if edge == new {
            self.draft.add_edge(u, v, line);
        }
        edge
    }

    /// Reads a subgraph, or vertices between commas. An attribute of the graph gives no vertices.
    fn group(&mut self, defaults: &Defaults, depth: usize) -> Parse<Vec<usize>> {
        if self.lexer.token.is_keyword("subgraph") {
            self.lexer.advance()?;
            if self.lexer.token != Token::Mark('{') {
                self.name()?;
            }
            return self.block(defaults.clone(), depth);
        }
        if self.lexer.token == Token::Mark('{') {
            return self.block(defaults.clone(), depth);
        }
        let mut vertices = Vec::new();
        loop {
            let (line, id) = (self.lexer.line, self.name()?);
            if self.lexer.accept('=')? {
                let text = self.name()?;
                self.draft.describe_graph(&id, &text);
                return Ok(vertices);
            }
            while self.lexer.accept(':')? {
                self.name()?;
            }
            let new = self.draft.vertices.count();
            let vertex = self.draft.vertices.mention(&id, line);
            if vertex == new {
                defaults.vertices.apply_to_vertex(vertex, self.draft);
            }
            vertices.push(vertex);
            if !self.lexer.accept(',')? {
                return Ok(vertices);
            }
        }
    }

    /// Reads any lists in square brackets.
    fn attributes(&mut self) -> Parse<Vec<(Cow<'a, str>, Cow<'a, str>)>> {
        let mut attributes = Vec::new();
        while self.lexer.accept('[')? {
            while !self.lexer.accept(']')? {
                let name = self.name()?;
                if !self.lexer.accept('=')? {
                    return Err(self.expected("an equals sign"));
                }
                attributes.push((name, self.name()?));
                while self.lexer.accept(',')? || self.lexer.accept(';')? {}
            }
        }
        Ok(attributes)
    }

    fn name(&mut self) -> Parse<Cow<'a, str>> {
        let name = match &self.lexer.token {
            Token::Word(word) => Cow::Borrowed(*word),
            Token::Quoted(text) => text.clone(),
            _ => return Err(self.expected("a name")),
        };
        self.lexer.advance()?;
        Ok(name)
    }

    fn expected(&self, what: &str) -> Fault {
        let cause = match self.lexer.token {
            Token::End => "the DOT ends inside the graph; the file is cut short".into(),
            _ => format!("{what} is missing here; add it, or check the quotes and brackets"),
        };
        Fault::at(self.lexer.line, cause)
    }
}
