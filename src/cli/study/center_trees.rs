//! `study center-trees`: the success rates and gaps of the spanning-tree heuristics, by group of
//! instances, beside those that Bozkaya and Tansel printed.

use std::fmt::{self, Display, Formatter};

use anyhow::Context;
use clap::Args;
use serde::Serialize;

use super::center_trees_printed::{Printed, TABLES};
use super::common::Common;
use crate::Settings;
use crate::problems::location::TreeFamily;
use crate::problems::location::study::{Case, Gaps, Set};

#[derive(Args)]
pub(in crate::cli) struct Options {
    /// Instances for each of the 72 combinations of size, density, p and demands
    #[arg(long, value_name = "N", default_value_t = 10, value_parser = clap::value_parser!(u16).range(1..=1000))]
    repeats: u16,
    #[command(flatten)]
    common: Common,
}

type Group = (&'static str, fn(&Case) -> bool);

/// In the order of the printed figures.
const GROUPS: [Group; 13] = [
    ("all", |_| true),
    ("weighted", |case| case.is_weighted),
    ("unweighted", |case| !case.is_weighted),
    ("density 25%", |case| case.density == 25),
    ("density 50%", |case| case.density == 50),
    ("density 75%", |case| case.density == 75),
    ("p = n/4", |case| case.quarters == 1),
    ("p = n/2", |case| case.quarters == 2),
    ("p = 3n/4", |case| case.quarters == 3),
    ("n = 10", |case| case.vertices == 10),
    ("n = 20", |case| case.vertices == 20),
    ("n = 30", |case| case.vertices == 30),
    ("n = 40", |case| case.vertices == 40),
];

#[derive(Serialize)]
struct Tables {
    study: &'static str,
    seed: u64,
    tables: Vec<Table>,
}

#[derive(Serialize)]
struct Table {
    set: &'static str,
    method: TreeFamily,
    rows: Vec<Row>,
}

#[derive(Serialize)]
struct Row {
    group: &'static str,
    instances: usize,
    measured: Figures,
    printed: Figures,
}

/// In percent.
#[derive(Serialize)]
struct Figures {
    success: f64,
    max_gap: Option<f64>,
    mean_gap: Option<f64>,
}

impl Options {
    pub(super) fn run(self) -> anyhow::Result<u8> {
        let of_set = |set| Case::all(set, self.repeats.into(), self.common.seed);
        let cases = [of_set(Set::Narrow), of_set(Set::Wide)].concat();
        let solve = |case: &Case| case.run(&Settings::default())?.context("a search was cut short");
        let results: Vec<_> = cases.iter().zip(self.common.run_all(&cases, solve)?).collect();
        let tables = TABLES.iter().map(|printed| table(printed, &results)).collect();
        self.common.deliver(&Tables { study: "center-trees", seed: self.common.seed, tables })
    }
}

fn table(printed: &Printed, results: &[(&Case, Gaps)]) -> Table {
    let family = printed.family;
    // The paper averages the gaps of shortest-path trees over the failures of their first stage.
    let is_averaged = |gaps: &Gaps| {
        let first_stage = match family {
            TreeFamily::Random => return true,
            TreeFamily::SegmentsAllTies => TreeFamily::Segments,
            TreeFamily::IntersectionsAllTies => TreeFamily::Intersections,
            TreeFamily::BothAllTies => TreeFamily::Both,
            other => other,
        };
        gaps.of(first_stage) != Some(0.0)
    };
    let row = |(index, (group, holds)): (usize, Group)| {
        let members = || results.iter().filter(|(case, _)| case.set == printed.set && holds(case));
        let gaps = || members().filter_map(|(_, gaps)| gaps.of(family));
        let averaged = members().filter(|(_, gaps)| is_averaged(gaps)).count();
        let instances = members().count();
        let measured = Figures {
            success: 100.0 * gaps().filter(|&gap| gap == 0.0).count() as f64 / instances as f64,
            max_gap: gaps().reduce(f64::max),
            mean_gap: Some(gaps().sum::<f64>() / averaged.max(1) as f64),
        };
        let printed = Figures {
            success: printed.success[index],
            max_gap: printed.gaps.map(|[max, _]| max[index]),
            mean_gap: printed.gaps.map(|[_, mean]| mean[index]),
        };
        Row { group, instances, measured, printed }
    };
    let set = if printed.set == Set::Narrow { "P1" } else { "P2" };
    Table { set, method: family, rows: GROUPS.into_iter().enumerate().map(row).collect() }
}

impl Display for Tables {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        writeln!(out, "P1 has lengths up to 5 and demands up to 3, and P2 both up to 20.")?;
        writeln!(out, "Figures are percentages; the paper's are in brackets.")?;
        for Table { set, method, rows } in &self.tables {
            let title = format!("{set}, {method}");
            writeln!(
                out,
                "\n{title:<26} {:>5} {:>16} {:>16} {:>16}",
                "cases", "success", "largest gap", "mean gap"
            )?;
            for Row { group, instances, measured, printed } in rows {
                let pair = |own: Option<f64>, paper: Option<f64>| {
                    let shown = |value: Option<f64>| {
                        value.map_or("-".into(), |value| format!("{value:.1}"))
                    };
                    format!("{:>8} {:>7}", shown(own), format!("({})", shown(paper)))
                };
                let success = pair(Some(measured.success), Some(printed.success));
                let (max, mean) = (
                    pair(measured.max_gap, printed.max_gap),
                    pair(measured.mean_gap, printed.mean_gap),
                );
                writeln!(out, "  {group:<24} {instances:>5} {success} {max} {mean}")?;
            }
        }
        Ok(())
    }
}
