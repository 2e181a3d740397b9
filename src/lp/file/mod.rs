//! A model as a file that other solvers read.
//!
//! Names are made of fixed symbols and numbers alone. The caller's text goes only into comments,
//! spelt out in ASCII, so nothing in it can be taken for a part of the model.

mod lp;
mod mps;

use std::collections::HashSet;
use std::io::{self, Write};

use super::{Column, Model};
use crate::choice::choice;

/// Some readers take no line of more than 255 characters.
const COMMENT_WIDTH: usize = 240;

choice! {
    /// A file format for integer programs.
    pub enum ModelFormat: "model format" {
        /// The LP format of CPLEX.
        Lp = "lp",
        /// Free MPS.
        Mps = "mps",
    }
}

/// What a column is called: a symbol, and up to three numbers from 1. A 0 is no number.
#[derive(Clone, Copy, Debug)]
pub(super) struct Label {
    pub(super) column: usize,
    pub(super) symbol: &'static str,
    pub(super) numbers: [u32; 3],
}

#[derive(Clone, Copy)]
enum Sense {
    AtMost,
    AtLeast,
    Equal,
}

/// A row with one side.
struct Constraint<'m> {
    terms: &'m [(usize, f64)],
    sense: Sense,
    side: f64,
}

/// A model in the terms that both formats share. Readers disagree on a constant in the objective,
/// so it is the cost of a last column, which is fixed at 1.
struct Sheet<'m> {
    comments: Vec<String>,
    columns: Vec<(String, Column)>,
    constraints: Vec<Constraint<'m>>,
}

impl Model {
    /// Writes the model, with these lines as comments at its head. Rows that only a separator
    /// knows are not in it.
    pub fn write(
        &self,
        format: ModelFormat,
        comments: impl IntoIterator<Item = String>,
        out: impl Write,
    ) -> io::Result<()> {
        self.validate().map_err(io::Error::other)?;
        let sheet = Sheet {
            comments: comments.into_iter().map(|text| harmless(&text)).collect(),
            columns: self.named_columns(),
            constraints: self.constraints(),
        };
        let mut out = io::BufWriter::new(out);
        match format {
            ModelFormat::Lp => lp::write(&sheet, &mut out)?,
            ModelFormat::Mps => mps::write(&sheet, &mut out)?,
        }
        out.flush()
    }

    fn named_columns(&self) -> Vec<(String, Column)> {
        let unnamed = |(index, &column): (usize, &Column)| (format!("c{}", index + 1), column);
        let mut columns: Vec<_> = self.columns.iter().enumerate().map(unnamed).collect();
        let mut taken = HashSet::new();
        for &Label { column, symbol, numbers } in &self.labels {
            let numbers_used = numbers.iter().take_while(|&&number| number > 0);
            let mut name = numbers_used.fold(symbol.to_owned(), |name, n| format!("{name}_{n}"));
            // Parallel edges have the same ends.
            if !taken.insert((symbol, numbers)) {
                name = format!("{name}_{}", columns[column].0);
            }
            columns[column].0 = name;
        }
        columns.push(("one".into(), Column::continuous(self.constant, 1.0, 1.0)));
        columns
    }

    fn constraints(&self) -> Vec<Constraint<'_>> {
        let mut constraints = Vec::new();
        for row in self.rows.iter().chain(&self.seeds) {
            let sides = match row.lower() == row.upper() {
                true => &[(Sense::Equal, row.upper())][..],
                false => &[(Sense::AtLeast, row.lower()), (Sense::AtMost, row.upper())],
            };
            for &(sense, side) in sides.iter().filter(|(_, side)| side.is_finite()) {
                constraints.push(Constraint { terms: row.terms(), sense, side });
            }
        }
        constraints
    }
}

fn harmless(text: &str) -> String {
    let spell = |c: char| {
        if c == ' ' || c.is_ascii_graphic() { c.into() } else { c.escape_default().to_string() }
    };
    let mut line: String = text.chars().take(COMMENT_WIDTH + 1).map(spell).collect();
    if line.len() > COMMENT_WIDTH {
        line.replace_range(COMMENT_WIDTH - 3.., "...");
    }
    // Some readers of the LP format take this pair to open a comment of many lines.
    line.replace("\\*", "\\x2a")
}

/// The shortest text that reads back as the same number.
fn number(value: f64) -> String {
    let is_plain = value == 0.0 || (1e-5..1e15).contains(&value.abs());
    if is_plain { format!("{}", value + 0.0) } else { format!("{value:e}") }
}
