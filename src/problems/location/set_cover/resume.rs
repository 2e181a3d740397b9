//! Covers in a checkpoint: the candidates that are open, the clients that are left, and which of
//! those each other candidate may cover. A node states all of that, so its own reductions hold
//! whatever a later run adds to them.

use std::collections::HashMap;

use super::instance::Cover;
use super::proof::Subproblem;
use super::search::Covering;
use super::sets::Sets;
use crate::solve::{
    Decision, Hint, NodeTranslation, Quantity, SolutionTranslation, hint, required,
};

impl Cover {
    fn describe(&self) -> Vec<Decision> {
        let mut decisions = opened(&self.chosen);
        decisions.push(Decision::Uncovered(self.row_names.clone()));
        let mut values = Vec::new();
        for (column, rows) in self.columns.iter().enumerate().filter(|(_, rows)| !rows.is_empty()) {
            let clients = rows.iter().map(|&row| self.row_names[row as usize]).collect();
            decisions.push(Decision::Covers { candidate: self.column_names[column], clients });
            values.push(self.values[column]);
        }
        decisions.push(Decision::Hint(Hint::Multipliers, self.multipliers.clone()));
        decisions.push(Decision::Hint(Hint::Values, values));
        decisions
    }

    fn read(decisions: &[Decision]) -> Option<Self> {
        let row_names = decisions.iter().find_map(|decision| match decision {
            Decision::Uncovered(clients) => Some(clients.clone()),
            _ => None,
        })?;
        let row_of: HashMap<u32, u32> = row_names.iter().copied().zip(0..).collect();
        let (mut columns, mut column_names) = (Sets::new(row_names.len()), Vec::new());
        for decision in decisions {
            if let Decision::Covers { candidate, clients } = decision {
                let rows = clients.iter().map(|client| row_of.get(client).copied());
                let mut rows = rows.collect::<Option<Vec<_>>>()?;
                rows.sort_unstable();
                columns.push(rows.into_iter());
                column_names.push(*candidate);
            }
        }
        let numbers =
            |kind, length| hint(decisions, kind, length).map_or(vec![0.0; length], Vec::from);
        column_names.is_sorted().then_some(Self {
            chosen: read_names(decisions)?,
            values: numbers(Hint::Values, column_names.len()),
            multipliers: numbers(Hint::Multipliers, row_names.len()),
            cuts: Vec::new(),
            columns,
            column_names,
            row_names,
        })
    }
}

impl Subproblem {
    /// The cover that is left once the solved components have their columns.
    pub(super) fn describe(&self) -> Vec<Decision> {
        let mut cover = self.cover.clone();
        let names = self.solved.iter().flatten();
        let solved = names.filter_map(|name| self.cover.column_names.binary_search(name).ok());
        cover.choose(&solved.collect::<Vec<_>>());
        cover.describe()
    }

    /// The inverse of [`describe`](Self::describe). None if it names more than these many
    /// candidates, or leaves nothing to decide within the budget.
    pub(in super::super) fn read(
        decisions: &[Decision],
        candidates: usize,
        budget: usize,
    ) -> Option<Self> {
        let cover = Cover::read(decisions)?;
        let last = *cover.column_names.iter().chain(&cover.chosen).max()?;
        let fits = (last as usize) < candidates && cover.chosen.len() < budget;
        fits.then_some(Self { cover, budget, solved: Vec::new() })
    }
}

fn opened(names: &[u32]) -> Vec<Decision> {
    names.iter().map(|&name| Quantity::Candidate(name as usize).is(true)).collect()
}

fn read_names(decisions: &[Decision]) -> Option<Vec<u32>> {
    let name = |quantity| match quantity {
        Quantity::Candidate(name) => name.try_into().ok(),
        _ => None,
    };
    required(decisions).map(name).collect()
}

/// A component has rows, so no cover of it is empty, and no columns stand for no cover.
impl SolutionTranslation for Covering<'_> {
    fn describe_solution(&self, names: &Option<Vec<u32>>) -> Vec<Decision> {
        opened(names.as_deref().unwrap_or_default())
    }

    fn read_solution(&self, decisions: &[Decision]) -> Option<Option<Vec<u32>>> {
        read_names(decisions).map(|names| Some(names).filter(|names| !names.is_empty()))
    }
}

impl NodeTranslation for Covering<'_> {
    fn premise(&self) -> Vec<Decision> {
        vec![Decision::Uncovered(self.cover.row_names.clone())]
    }

    fn describe_node(&self, node: &Cover) -> Vec<Decision> {
        node.describe()
    }

    fn read_node(&self, decisions: &[Decision]) -> Option<Cover> {
        Cover::read(decisions)
    }
}
