//! The LP format of CPLEX.

use std::io::{Result, Write};

use super::flat::{Constraint, FlatModel, Sense, number};

/// This many terms stay within the 255 characters that every reader takes in a line.
const TERMS_PER_LINE: usize = 4;

pub(super) fn write(model: &FlatModel, out: &mut impl Write) -> Result<()> {
    model.comments.iter().try_for_each(|line| writeln!(out, "\\ {line}"))?;
    write!(out, "Minimize\n cost:")?;
    // Every column is listed here, so that each reader knows it and keeps their order.
    let costs: Vec<_> = model.columns.iter().map(|(_, column)| column.cost).enumerate().collect();
    sum(model, &costs, out)?;
    writeln!(out, "\nSubject To")?;
    for (index, &Constraint { terms, sense, side }) in model.constraints.iter().enumerate() {
        write!(out, " r{}:", index + 1)?;
        let nothing = [(model.columns.len() - 1, 0.0)];
        sum(model, if terms.is_empty() { &nothing } else { terms }, out)?;
        let sign = match sense {
            Sense::AtMost => "<=",
            Sense::AtLeast => ">=",
            Sense::Equal => "=",
        };
        writeln!(out, " {sign} {}", number(side))?;
    }
    writeln!(out, "Bounds")?;
    for (name, column) in &model.columns {
        writeln!(out, " {} <= {name} <= {}", number(column.lower), number(column.upper))?;
    }
    writeln!(out, "General")?;
    for (name, _) in model.columns.iter().filter(|(_, column)| column.is_integer) {
        writeln!(out, " {name}")?;
    }
    writeln!(out, "End")
}

fn sum(model: &FlatModel, terms: &[(usize, f64)], out: &mut impl Write) -> Result<()> {
    for (place, &(column, factor)) in terms.iter().enumerate() {
        if place > 0 && place % TERMS_PER_LINE == 0 {
            write!(out, "\n   ")?;
        }
        let sign = if factor < 0.0 { '-' } else { '+' };
        write!(out, " {sign} {} {}", number(factor.abs()), model.columns[column].0)?;
    }
    Ok(())
}
