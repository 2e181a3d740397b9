//! A table of figures, as text and as JSON.

use std::fmt::{self, Display, Formatter};

use serde::Serialize;

#[derive(Serialize)]
pub(super) struct Table {
    pub(super) title: String,
    pub(super) columns: Vec<String>,
    pub(super) rows: Vec<Row>,
    #[serde(skip)]
    pub(super) decimals: usize,
}

#[derive(Serialize)]
pub(super) struct Row {
    pub(super) label: String,
    /// None where there is no figure.
    pub(super) cells: Vec<Option<f64>>,
}

#[derive(Serialize)]
pub(super) struct Tables {
    pub(super) study: &'static str,
    pub(super) seed: u64,
    pub(super) tables: Vec<Table>,
}

impl Display for Table {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let shown = |cell: &Option<f64>| {
            cell.map_or("-".into(), |value| format!("{value:.0$}", self.decimals))
        };
        let mut lines = vec![("", self.columns.clone())];
        lines.extend(
            self.rows.iter().map(|row| (&*row.label, row.cells.iter().map(shown).collect())),
        );
        let margin = lines.iter().map(|(label, _)| label.len()).max().unwrap_or(0);
        let width = |column: usize| lines.iter().map(|(_, cells)| cells[column].len()).max();
        let widths: Vec<usize> = (0..self.columns.len()).filter_map(width).collect();
        writeln!(out, "{}", self.title)?;
        for (label, cells) in &lines {
            write!(out, "  {label:<margin$}")?;
            cells
                .iter()
                .zip(&widths)
                .try_for_each(|(cell, width)| write!(out, "  {cell:>width$}"))?;
            writeln!(out)?;
        }
        Ok(())
    }
}

impl Display for Tables {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        self.tables.iter().try_for_each(|table| writeln!(out, "{table}"))
    }
}

pub(super) fn mean(values: &[f64]) -> Option<f64> {
    (!values.is_empty()).then(|| values.iter().sum::<f64>() / values.len() as f64 + 0.0)
}

/// The sample's standard deviation.
pub(super) fn deviation(values: &[f64]) -> Option<f64> {
    let mean = mean(values).filter(|_| values.len() > 1)?;
    let squares: f64 = values.iter().map(|value| (value - mean).powi(2)).sum();
    Some((squares / (values.len() - 1) as f64).sqrt())
}
