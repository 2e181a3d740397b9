//! Graphviz's DOT language. Subgraphs are flattened, and ports are ignored.

mod lexer;

use std::borrow::Cow;

use lexer::{Lexer, Token};

use crate::io::read::draft::{Draft, SharedAttributes};
use crate::io::read::fault::{Fault, Parse, fail};
use crate::io::read::limits;

struct Parser<'a, 'b, 'c> {
    lexer: Lexer<'a>,
    draft: &'b mut Draft<'c>,
    /// `{a b} -- {c d}` multiplies, so a short file could otherwise ask for any number of edges.
    most_edges: usize,
}

pub(in crate::io::read) fn recognise(text: &str) -> bool {
    Lexer::new(text).and_then(|mut lexer| read_opening(&mut lexer)).is_ok()
}

pub(in crate::io::read) fn read(text: &str, draft: &mut Draft) -> Parse<()> {
    let mut lexer = Lexer::new(text)?;
    draft.directed = read_opening(&mut lexer)?;
    let mut parser = Parser { lexer, draft, most_edges: text.len() + limits::IMPLIED_EDGES };
    parser.block(SharedAttributes::default(), 0)?;
    if parser.lexer.token != Token::End {
        fail!(
            parser.lexer.line,
            "the file goes on after the graph's closing brace; keep one graph in each file"
        );
    }
    Ok(())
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
    fn block(&mut self, mut defaults: SharedAttributes, depth: usize) -> Parse<Vec<usize>> {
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
                        defaults.set(&name, &text, self.draft);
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
        defaults: &SharedAttributes,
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
            // Only one vertex takes a label or a position: several would all take the same.
            if let [vertex] = vertices[..] {
                let given = attributes.iter().filter(|(_, text)| text != "\\N");
                given.for_each(|(name, text)| self.draft.vertices.describe(vertex, name, text));
            }
            return Ok(());
        }
        let mut shared = defaults.clone();
        attributes.iter().for_each(|(name, text)| shared.set(name, text, self.draft));
        for pair in groups.windows(2) {
            if pair[0].len().saturating_mul(pair[1].len())
                > self.most_edges - self.draft.edge_count()
            {
                let limit = self.most_edges;
                fail!(
                    line,
                    "joining these groups passes the limit of {limit} edges for a file of this size; list the edges one by one"
                );
            }
            for &u in &pair[0] {
                for &v in &pair[1] {
                    self.draft.add_edge(u, v, line);
                    shared.apply(self.draft);
                }
            }
        }
        Ok(())
    }

    /// Reads a subgraph, or vertices between commas. An attribute of the graph gives no vertices.
    fn group(&mut self, defaults: &SharedAttributes, depth: usize) -> Parse<Vec<usize>> {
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
            vertices.push(self.draft.vertices.mention(&id, line));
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
