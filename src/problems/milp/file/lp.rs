//! The LP format of CPLEX, as CPLEX, Gurobi, HiGHS, SCIP, GLPK and PuLP write it.

use super::super::model::Sense;
use super::draft::{Draft, Fault, unsupported};
use super::tokens::{Kind, Relation, Token, tokens};

#[derive(Clone, Copy, PartialEq)]
enum Section {
    Objective(Sense),
    Rows,
    Bounds,
    Integers,
    Binaries,
    /// Some writers always give its heading, so it may be there if it is empty.
    Unsupported(&'static str),
    End,
}

/// Each section's headings, as their tokens in lower case with spaces between them.
const HEADINGS: &[(Section, &[&str])] = &[
    (Section::Unsupported("several objectives"), &["minimize multi", "maximize multi"]),
    (Section::Objective(Sense::Minimise), &["minimize", "minimise", "minimum", "min"]),
    (Section::Objective(Sense::Maximise), &["maximize", "maximise", "maximum", "max"]),
    (Section::Rows, &["subject to", "such that", "lazy constraints", "st", "s.t.", "st."]),
    (Section::Bounds, &["bounds", "bound"]),
    (Section::Unsupported("general constraints"), &["general constraints", "gencons"]),
    (Section::Integers, &["generals", "general", "gen", "integers", "integer"]),
    (Section::Binaries, &["binaries", "binary", "bin"]),
    (Section::Unsupported("semi-continuous columns"), &["semi - continuous", "semis", "semi"]),
    (Section::Unsupported("special ordered sets (SOS)"), &["sos"]),
    (Section::Unsupported("piecewise-linear terms"), &["pwlobj", "pwl"]),
    (Section::Unsupported("sections of user cuts"), &["user cuts"]),
    (Section::End, &["end"]),
];

pub(super) fn read(text: &str) -> Result<Draft<'_>, Fault> {
    let tokens = tokens(text)?;
    let mut reader = Reader { rest: &tokens, line: 1, draft: Draft::default() };
    let Some(Section::Objective(sense)) = reader.heading()? else {
        return Err(match heading_of(&tokens) {
            Some((Section::Unsupported(what), _)) => Fault::at(reader.line, unsupported(what)),
            _ => Fault::at(reader.line, "an LP file begins with Minimize or Maximize"),
        });
    };
    reader.objective(sense)?;
    loop {
        let Some(section) = reader.heading()? else {
            return Err(reader.expected("a sign, the next section or End"));
        };
        match section {
            Section::End if reader.rest.is_empty() => return Ok(reader.draft),
            Section::End => return Err(reader.expected("nothing after End")),
            Section::Objective(_) => {
                return Err(Fault::at(reader.line, unsupported("several objectives")));
            }
            _ => reader.section(section)?,
        }
    }
}

/// The section that begins with these tokens, and the length of its heading.
fn heading_of(tokens: &[Token<'_>]) -> Option<(Section, usize)> {
    let first = tokens.first().filter(|first| first.starts_line && first.kind == Kind::Name)?;
    let length_of = |heading: &&str| {
        let mut length = 0;
        for word in heading.split(' ') {
            let token = tokens.get(length).filter(|token| token.line == first.line)?;
            length += token.text.eq_ignore_ascii_case(word).then_some(1)?;
        }
        tokens.get(length).is_none_or(|next| next.kind != Kind::Colon).then_some(length)
    };
    HEADINGS.iter().find_map(|(section, names)| Some((*section, names.iter().find_map(length_of)?)))
}

struct Reader<'r, 't> {
    rest: &'r [Token<'t>],
    /// The line of the last token taken.
    line: usize,
    draft: Draft<'t>,
}

impl<'t> Reader<'_, 't> {
    fn kind(&self, ahead: usize) -> Option<Kind> {
        self.rest.get(ahead).map(|token| token.kind)
    }

    fn skip(&mut self, count: usize) {
        self.line = self.rest[..count].last().map_or(self.line, |token| token.line);
        self.rest = &self.rest[count..];
    }

    fn expected(&self, what: &str) -> Fault {
        match self.rest.first() {
            Some(token) => Fault::at(token.line, format!("expected {what}, not {:?}", token.text)),
            None => Fault::at(self.line, format!("expected {what}, but the file ends")),
        }
    }

    fn is_within_section(&self) -> bool {
        !self.rest.is_empty() && heading_of(self.rest).is_none()
    }

    fn is_at_label(&self) -> bool {
        matches!(self.kind(0), Some(Kind::Name | Kind::Number(_)))
            && self.kind(1) == Some(Kind::Colon)
    }

    fn heading(&mut self) -> Result<Option<Section>, Fault> {
        let Some((section, length)) = heading_of(self.rest) else { return Ok(None) };
        let Token { text, line, .. } = self.rest[0];
        if length == 1 && self.draft.find(text).is_some() {
            return Err(Fault::at(line, format!("{text:?} is a column and a heading; rename it")));
        }
        self.skip(length);
        Ok(Some(section))
    }

    fn section(&mut self, section: Section) -> Result<(), Fault> {
        while self.is_within_section() {
            match section {
                Section::Rows => self.row()?,
                Section::Bounds => self.bound()?,
                Section::Unsupported(what) => return Err(Fault::at(self.line, unsupported(what))),
                _ => {
                    let column = self.column().ok_or_else(|| self.expected("a column's name"))?;
                    self.draft.columns[column].is_integer = true;
                    self.draft.columns[column].is_binary |= section == Section::Binaries;
                }
            }
        }
        Ok(())
    }

    fn objective(&mut self, sense: Sense) -> Result<(), Fault> {
        self.skip(if self.is_at_label() { 2 } else { 0 });
        let (terms, constant) = self.sum()?;
        terms.into_iter().for_each(|(column, cost)| self.draft.columns[column].cost += cost);
        (self.draft.sense, self.draft.constant) = (sense, constant);
        Ok(())
    }

    fn row(&mut self) -> Result<(), Fault> {
        self.skip(if self.is_at_label() { 2 } else { 0 });
        let left = self.left_side();
        let (terms, constant) = self.sum()?;
        let right = self.right_side()?;
        let [lower, upper] = self.range(left, right)?;
        if !(self.rest.first().is_none_or(|next| next.starts_line) || self.is_at_label()) {
            return Err(self.expected("the end of the line after a row's right-hand side"));
        }
        let lower = lower.unwrap_or(f64::NEG_INFINITY) - constant;
        self.draft.add_row(terms, lower, upper.unwrap_or(f64::INFINITY) - constant);
        Ok(())
    }

    fn bound(&mut self) -> Result<(), Fault> {
        let left = self.left_side();
        let column = self.column().ok_or_else(|| self.expected("a column's name"))?;
        let is_free =
            |next: &Token<'_>| !next.starts_line && next.text.eq_ignore_ascii_case("free");
        let [lower, upper] = if left.is_none() && self.rest.first().is_some_and(is_free) {
            self.skip(1);
            [Some(f64::NEG_INFINITY), Some(f64::INFINITY)]
        } else {
            let right = self.right_side()?;
            self.range(left, right)?
        };
        let column = &mut self.draft.columns[column];
        (column.lower, column.upper) = (lower.or(column.lower), upper.or(column.upper));
        Ok(())
    }

    /// The lower and the upper limit that one side or two give.
    fn range(&self, left: Side, right: Side) -> Result<[Option<f64>; 2], Fault> {
        use Relation::{AtLeast, AtMost, Equal};
        match (left.or(right), left.and(right)) {
            (None, _) => Err(self.expected("a sign, <=, >= or =")),
            (Some((AtLeast, lower)), None) => Ok([Some(lower), None]),
            (Some((AtMost, upper)), None) => Ok([None, Some(upper)]),
            (Some((Equal, value)), None) => Ok([Some(value); 2]),
            (Some((AtLeast, lower)), Some((AtMost, upper)))
            | (Some((AtMost, upper)), Some((AtLeast, lower))) => Ok([Some(lower), Some(upper)]),
            _ => Err(Fault::at(self.line, "two relations in one row must both be <= or >=")),
        }
    }

    /// Takes `number relation`, unless that is a row with no column, such as `0 >= 1`.
    fn left_side(&mut self) -> Side {
        let (number, length) = self.number(0)?;
        let Some(Kind::Relation(relation)) = self.kind(length) else { return None };
        let ends_row = |(_, more): (f64, usize)| {
            self.rest.get(length + 1 + more).is_none_or(|next| next.starts_line)
        };
        if self.number(length + 1).is_some_and(ends_row) {
            return None;
        }
        self.skip(length + 1);
        Some((relation.reversed(), number))
    }

    fn right_side(&mut self) -> Result<Side, Fault> {
        let Some(Kind::Relation(relation)) = self.kind(0) else { return Ok(None) };
        self.skip(1);
        let (number, length) = self.number(0).ok_or_else(|| self.expected("a number"))?;
        self.skip(length);
        Ok(Some((relation, number)))
    }

    /// The signed number or infinity that begins so many tokens ahead, and its length.
    fn number(&self, ahead: usize) -> Option<(f64, usize)> {
        let (sign, length) = match self.kind(ahead)? {
            Kind::Sign(sign) => (sign, 2),
            _ => (1.0, 1),
        };
        let token = self.rest.get(ahead + length - 1)?;
        let is_infinity = ["inf", "infinity"].iter().any(|w| token.text.eq_ignore_ascii_case(w));
        match token.kind {
            Kind::Number(number) => Some((sign * number, length)),
            _ => is_infinity.then_some((sign * f64::INFINITY, length)),
        }
    }

    fn column(&mut self) -> Option<usize> {
        if self.kind(0)? != Kind::Name || self.is_at_label() || !self.is_within_section() {
            return None;
        }
        let name = self.rest[0].text;
        let is_number = ["inf", "infinity", "nan"].iter().any(|w| name.eq_ignore_ascii_case(w));
        (!is_number).then(|| {
            self.skip(1);
            self.draft.column(name)
        })
    }

    /// The terms and the constant of a sum, which may be empty.
    fn sum(&mut self) -> Result<(Vec<(usize, f64)>, f64), Fault> {
        let (mut terms, mut constant, mut is_first) = (Vec::new(), 0.0, true);
        while std::mem::take(&mut is_first) || matches!(self.kind(0), Some(Kind::Sign(_))) {
            let (before, mut factor) = (self.rest.len(), 1.0);
            while let Some(Kind::Sign(sign)) = self.kind(0) {
                factor *= sign;
                self.skip(1);
            }
            let number = match self.kind(0) {
                Some(Kind::Number(number)) => Some(number),
                _ => None,
            };
            self.skip(usize::from(number.is_some()));
            match (self.column(), number) {
                (Some(column), _) => terms.push((column, factor * number.unwrap_or(1.0))),
                (None, Some(number)) => constant += factor * number,
                (None, None) if self.rest.len() == before => break,
                (None, None) => return Err(self.expected("a number or a column's name")),
            }
        }
        Ok((terms, constant))
    }
}

/// How a sum or a column relates to a number, if that is stated on this side of it.
type Side = Option<(Relation, f64)>;
