//! Free MPS, which lists a model column by column.

use std::io::{Result, Write};

use super::flat::{FlatModel, Sense, number};

pub(super) fn write(model: &FlatModel, out: &mut impl Write) -> Result<()> {
    model.comments.iter().try_for_each(|line| writeln!(out, "* {line}"))?;
    writeln!(out, "NAME          spanwright\nROWS\n N  cost")?;
    let mut entries = vec![Vec::new(); model.columns.len()];
    for (row, constraint) in (1..).zip(&model.constraints) {
        let kind = match constraint.sense {
            Sense::AtMost => 'L',
            Sense::AtLeast => 'G',
            Sense::Equal => 'E',
        };
        writeln!(out, " {kind}  r{row}")?;
        constraint.terms.iter().for_each(|&(column, factor)| entries[column].push((row, factor)));
    }
    // Short names are padded to the places of fixed MPS, for readers that guess the dialect by
    // line.
    writeln!(out, "COLUMNS")?;
    let mut is_among_integers = false;
    for ((name, column), entries) in model.columns.iter().zip(entries) {
        // The last column is continuous, so it closes the last run of integers.
        if column.is_integer != std::mem::replace(&mut is_among_integers, column.is_integer) {
            let mark = if column.is_integer { "INTORG" } else { "INTEND" };
            writeln!(out, "    MARKER    'MARKER'                 '{mark}'")?;
        }
        writeln!(out, "    {name:<8}  cost      {}", number(column.cost))?;
        for (row, factor) in entries {
            writeln!(out, "    {name:<8}  r{row:<7}  {}", number(factor))?;
        }
    }
    writeln!(out, "RHS")?;
    for (row, constraint) in (1..).zip(&model.constraints).filter(|(_, own)| own.side != 0.0) {
        writeln!(out, "    side      r{row:<7}  {}", number(constraint.side))?;
    }
    writeln!(out, "BOUNDS")?;
    for (name, column) in &model.columns {
        writeln!(out, " LO bound     {name:<8}  {}", number(column.lower))?;
        writeln!(out, " UP bound     {name:<8}  {}", number(column.upper))?;
    }
    writeln!(out, "ENDATA")
}
