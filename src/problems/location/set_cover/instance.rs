//! A set cover that shrinks as decisions are made. It is also the engine's node.

use petgraph::unionfind::UnionFind;
use serde::{Deserialize, Serialize};

use super::cut::{self, Cut};
use super::dominance::{ShouldStop, dominated_columns, dominated_rows};
use super::ordering::chained_rows;
use super::sets::{Sets, new_numbers};
use crate::solve::ThreadPool;

/// Reductions repeat while a round removes more than this part of the matrix.
const WORTH_REPEATING: f64 = 0.1;
/// A column's like is sought in these many of its rows, among these many columns of each.
const MERGE_SAMPLE: usize = 24;

#[derive(Clone, Serialize, Deserialize)]
pub(in super::super) struct Cover {
    /// The rows that each column covers.
    pub(in super::super) columns: Sets,
    /// The number that each column had at first.
    pub(in super::super) column_names: Vec<u32>,
    /// The same for each row, and in a decision its client.
    pub(super) row_names: Vec<u32>,
    /// The names of the columns that are in the cover already. They and their rows are gone.
    pub(in super::super) chosen: Vec<u32>,
    /// The columns' values in the latest relaxation.
    pub(super) values: Vec<f64>,
    /// The rows' multipliers in the latest relaxation.
    pub(super) multipliers: Vec<f64>,
    /// They only tighten the relaxation, so a stored node does without them.
    #[serde(skip)]
    pub(super) cuts: Vec<Cut>,
}

impl Cover {
    pub(in super::super) fn new(columns: Sets) -> Self {
        Self {
            column_names: (0..columns.len() as u32).collect(),
            row_names: (0..columns.universe() as u32).collect(),
            chosen: Vec::new(),
            values: vec![0.0; columns.len()],
            multipliers: vec![0.0; columns.universe()],
            cuts: Vec::new(),
            columns,
        }
    }

    pub(super) fn row_count(&self) -> usize {
        self.row_names.len()
    }

    fn retain(&mut self, keeps_column: &[bool], keeps_row: &[bool]) {
        fn sift<T>(items: &mut Vec<T>, keeps: &[bool]) {
            let mut keeps = keeps.iter();
            items.retain(|_| keeps.next() == Some(&true));
        }
        self.columns.retain(keeps_column, keeps_row);
        sift(&mut self.column_names, keeps_column);
        sift(&mut self.values, keeps_column);
        sift(&mut self.row_names, keeps_row);
        sift(&mut self.multipliers, keeps_row);
        if !self.cuts.is_empty() && self.row_count() < keeps_row.len() {
            cut::renumber(&mut self.cuts, &new_numbers(keeps_row), &mut self.multipliers);
        }
    }

    /// Names the columns that are left or chosen afresh, from 0. Returns their old names.
    pub(super) fn rename(&mut self) -> Vec<u32> {
        let names = self.column_names.iter_mut().chain(&mut self.chosen);
        names.zip(0..).map(|(name, new)| std::mem::replace(name, new)).collect()
    }

    /// Numbers the rows so that neighbours are alike. The cover must have no cuts.
    pub(super) fn order_rows(&mut self) {
        let (order, rows) = (chained_rows(&self.columns), self.columns.transposed());
        let mut ordered = Sets::new(self.columns.len());
        order.iter().for_each(|&row| ordered.push(rows.get(row as usize).iter().copied()));
        self.columns = ordered.transposed();
        self.row_names = order.iter().map(|&row| self.row_names[row as usize]).collect();
        self.multipliers = order.iter().map(|&row| self.multipliers[row as usize]).collect();
    }

    /// The values, after each one below `least` has gone to the used column that shares most of its
    /// rows. The relaxation spreads over many nearly equal columns, and a few stand for them.
    pub(super) fn merged_values(&self, least: f64) -> Vec<f64> {
        let mut values = self.values.clone();
        let mut used: Vec<usize> =
            (0..values.len()).filter(|&column| values[column] > 0.0).collect();
        used.sort_by(|&a, &b| values[a].total_cmp(&values[b]));
        let mut support = Sets::new(self.row_count());
        used.iter().for_each(|&column| support.push(self.columns.get(column).iter().copied()));
        let (rows, mut shared) = (support.transposed(), vec![0; used.len()]);
        for (place, &column) in used.iter().enumerate() {
            if values[column] >= least {
                continue;
            }
            let largest = |&row: &u32| {
                let others = rows.get(row as usize).iter().rev().take(MERGE_SAMPLE);
                others.map(|&other| other as usize).take_while(|&other| other > place)
            };
            let own = support.get(place);
            let others =
                || own.iter().step_by(own.len().div_ceil(MERGE_SAMPLE).max(1)).flat_map(largest);
            others().for_each(|other| shared[other] += 1);
            let best = others().max_by_key(|&other| (std::mem::take(&mut shared[other]), other));
            if let Some(best) = best {
                values[used[best]] += std::mem::take(&mut values[column]);
            }
        }
        values
    }

    pub(super) fn retain_columns(&mut self, keeps: &[bool]) {
        self.retain(keeps, &vec![true; self.row_count()]);
    }

    /// Puts columns into the cover.
    pub(super) fn choose(&mut self, columns: &[usize]) {
        let mut keeps_column = vec![true; self.columns.len()];
        let mut keeps_row = vec![true; self.row_count()];
        for &column in columns {
            keeps_column[column] = false;
            self.chosen.push(self.column_names[column]);
            self.columns.get(column).iter().for_each(|&row| keeps_row[row as usize] = false);
        }
        self.retain(&keeps_column, &keeps_row);
    }

    /// Drops what is dominated, and chooses each column that is a row's only one. Some smallest
    /// cover survives. Returns false if a row has no column.
    pub(super) fn reduce(&mut self, pool: &ThreadPool, should_stop: ShouldStop<'_>) -> bool {
        self.reduce_at_costs(None, pool, should_stop)
    }

    /// The same with a cost for each column's name, if any. Some cheapest cover survives.
    pub(in super::super) fn reduce_at_costs(
        &mut self,
        costs: Option<&[f64]>,
        pool: &ThreadPool,
        should_stop: ShouldStop<'_>,
    ) -> bool {
        loop {
            let costs: Option<Vec<f64>> = costs
                .map(|costs| self.column_names.iter().map(|&name| costs[name as usize]).collect());
            let size = self.columns.size();
            let mut keeps: Vec<bool> = self.columns.iter().map(|rows| !rows.is_empty()).collect();
            for (column, holder) in
                dominated_columns(&self.columns, costs.as_deref(), pool, should_stop)
            {
                keeps[column as usize] = false;
                self.values[holder as usize] += self.values[column as usize];
            }
            self.retain_columns(&keeps);
            let frequencies = self.columns.frequencies();
            if frequencies.contains(&0) {
                return false;
            }
            if should_stop() {
                return true;
            }
            let has_forced = frequencies.contains(&1);
            if has_forced {
                let is_forced = |&column: &usize| {
                    self.columns.get(column).iter().any(|&row| frequencies[row as usize] == 1)
                };
                self.choose(&(0..self.columns.len()).filter(is_forced).collect::<Vec<_>>());
            }
            if self.drop_dominated_rows(should_stop) == 0 && !has_forced {
                return true;
            }
            let removed = size - self.columns.size();
            if !has_forced && removed as f64 <= WORTH_REPEATING * size as f64 {
                return true;
            }
        }
    }

    /// Drops each row that is covered whenever another one is, which keeps every cover. Returns
    /// their number.
    pub(in super::super) fn drop_dominated_rows(&mut self, should_stop: ShouldStop<'_>) -> usize {
        let dominated = dominated_rows(&self.columns, should_stop);
        let mut keeps = vec![true; self.row_count()];
        for &(row, stricter) in &dominated {
            keeps[row as usize] = false;
            self.multipliers[stricter as usize] += self.multipliers[row as usize];
        }
        if !dominated.is_empty() {
            let mut heirs: Vec<u32> = (0..self.row_count() as u32).collect();
            dominated.iter().for_each(|&(row, stricter)| heirs[row as usize] = stricter);
            cut::renumber(&mut self.cuts, &heirs, &mut self.multipliers);
            self.retain(&vec![true; self.columns.len()], &keeps);
        }
        dominated.len()
    }

    /// The parts that share no column, the largest first. None of them has chosen columns.
    pub(in super::super) fn components(&self) -> Vec<Self> {
        let mut sets = UnionFind::<u32>::new(self.row_count());
        for rows in self.columns.iter() {
            rows.windows(2).for_each(|pair| _ = sets.union(pair[0], pair[1]));
        }
        let (mut parts, mut part_of) = (Vec::<Self>::new(), vec![usize::MAX; self.row_count()]);
        let mut places = Vec::new();
        for row in 0..self.row_count() {
            let part = &mut part_of[sets.find_mut(row as u32) as usize];
            if *part == usize::MAX {
                *part = parts.len();
                parts.push(Self::new(Sets::new(0)));
            }
            places.push((*part, parts[*part].row_count() as u32));
            parts[*part].row_names.push(self.row_names[row]);
            parts[*part].multipliers.push(self.multipliers[row]);
        }
        parts.iter_mut().for_each(|part| part.columns = Sets::new(part.row_count()));
        for (column, rows) in self.columns.iter().enumerate() {
            let Some(&first) = rows.first() else { continue };
            let part = &mut parts[places[first as usize].0];
            part.columns.push(rows.iter().map(|&row| places[row as usize].1));
            part.column_names.push(self.column_names[column]);
            part.values.push(self.values[column]);
        }
        for cut in &self.cuts {
            let part = places[cut.rows[0] as usize].0;
            let place = |&row: &u32| Some(places[row as usize]).filter(|own| own.0 == part);
            if let Some(rows) = cut.rows.iter().map(|row| Some(place(row)?.1)).collect() {
                parts[part].cuts.push(Cut { rows, ..*cut });
            }
        }
        parts.sort_by_key(|part| std::cmp::Reverse(part.columns.size()));
        parts
    }
}
