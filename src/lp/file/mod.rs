//! A model as a file that other solvers read.
//!
//! Names are made of fixed symbols and numbers alone. The caller's text goes only into comments,
//! spelt out in ASCII, so nothing in it can be taken for a part of the model.

mod flat;
mod lp;
mod mps;

use std::collections::HashSet;
use std::io::{self, Write};

use self::flat::{Constraint, FlatModel, Sense};
use super::model::{Column, Label, Model};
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
        let model = FlatModel {
            comments: comments.into_iter().map(|text| as_comment(&text)).collect(),
            columns: self.named_columns(),
            constraints: self.constraints(),
        };
        let mut out = io::BufWriter::new(out);
        match format {
            ModelFormat::Lp => lp::write(&model, &mut out)?,
            ModelFormat::Mps => mps::write(&model, &mut out)?,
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
        for row in self.rows.iter().chain(&self.initial_cuts) {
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

fn as_comment(text: &str) -> String {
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
