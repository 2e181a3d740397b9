//! Settings side by side, for `spanwright batch` and for Python's `compare`: shifted geometric
//! means, and the performance profile of Dolan and Moré.

use std::collections::BTreeMap;
use std::fmt::{self, Display, Formatter};

use serde::Deserialize;

use super::plot::{self, Curve};
use crate::Status;
use crate::text::{Number, readable};

/// The shifts of the geometric means, which keep the many trivial runs from deciding them.
const SECONDS_SHIFT: f64 = 0.1;
const NODES_SHIFT: f64 = 10.0;
/// Times below this are noise, and count as this in the profile.
const LEAST_SECONDS: f64 = 0.001;
/// Two proven values may differ by this, relatively.
const AGREEMENT: f64 = 1e-7;

/// What one run has found, and what it cost.
#[derive(Deserialize)]
pub struct Measurement {
    pub(crate) instance: String,
    pub(crate) setting: String,
    pub(crate) seed: u64,
    pub(crate) status: String,
    pub(crate) objective: Option<f64>,
    pub(crate) bound: Option<f64>,
    pub(crate) seconds: Option<f64>,
    pub(crate) nodes: Option<u64>,
    pub(crate) error: Option<String>,
    /// Whether the bound is an upper one.
    pub(crate) maximize: bool,
}

/// Runs, grouped by their settings. It is displayed as a table.
pub struct Comparison<'a> {
    rows: &'a [Measurement],
    /// In the order of their first runs.
    settings: Vec<&'a str>,
}

impl<'a> Comparison<'a> {
    /// Compares the settings that these runs name.
    pub fn new(rows: &'a [Measurement]) -> Self {
        let mut settings = Vec::new();
        for row in rows {
            if !settings.contains(&row.setting.as_str()) {
                settings.push(&row.setting);
            }
        }
        Self { rows, settings }
    }

    fn rows_of(&self, setting: &str) -> impl Iterator<Item = &'a Measurement> + Clone {
        self.rows.iter().filter(move |row| row.setting == setting)
    }

    /// The performance profile as an SVG picture.
    pub fn to_svg(&self) -> String {
        plot::performance_profile(&self.profile())
    }

    /// For each setting, the share of the runs that it proved within each factor of the fastest.
    fn profile(&self) -> Vec<Curve> {
        let mut fastest: BTreeMap<(&str, u64), f64> = BTreeMap::new();
        for (row, seconds) in self.rows.iter().filter_map(|row| Some((row, proof_seconds(row)?))) {
            fastest
                .entry((&row.instance, row.seed))
                .and_modify(|best| *best = best.min(seconds))
                .or_insert(seconds);
        }
        let curve = |&setting: &&str| {
            let ratio = |row: &Measurement| {
                Some(proof_seconds(row)? / fastest[&(row.instance.as_str(), row.seed)])
            };
            let mut ratios: Vec<f64> = self.rows_of(setting).filter_map(ratio).collect();
            ratios.sort_by(f64::total_cmp);
            let runs = self.rows_of(setting).count() as f64;
            let steps = ratios
                .into_iter()
                .zip(1..)
                .map(|(ratio, count)| [ratio, 100.0 * f64::from(count) / runs]);
            Curve {
                name: setting.into(),
                points: std::iter::once([1.0, 0.0]).chain(steps).collect(),
            }
        };
        self.settings.iter().map(curve).collect()
    }

    /// A warning for each instance on which one run's bound excludes another's solution.
    pub fn disagreements(&self) -> Vec<String> {
        let mut by_instance: BTreeMap<&str, Vec<&Measurement>> = BTreeMap::new();
        self.rows.iter().for_each(|row| by_instance.entry(&row.instance).or_default().push(row));
        by_instance.values().filter_map(|rows| disagreement(rows)).collect()
    }
}

/// The warning for the runs on one instance.
fn disagreement(rows: &[&Measurement]) -> Option<String> {
    let (sign, beyond) = if rows.first()?.maximize { (-1.0, "above") } else { (1.0, "below") };
    let floor = |row: &Measurement| match row.status == Status::Infeasible.name() {
        true => Some(f64::INFINITY),
        false => row.bound.map(|bound| sign * bound),
    };
    let (high, prover) = rows
        .iter()
        .filter_map(|row| Some((floor(row)?, row)))
        .max_by(|a, b| a.0.total_cmp(&b.0))?;
    let (low, finder) = rows
        .iter()
        .filter_map(|row| Some((sign * row.objective?, row)))
        .min_by(|a, b| a.0.total_cmp(&b.0))?;
    let claim = match high.is_finite() {
        true => format!("none {beyond} {}", Number(sign * high)),
        false => "none".into(),
    };
    (high > low + AGREEMENT * low.abs()).then(|| readable(&format!(
        "WARNING: THE SETTINGS DISAGREE on {}: {} (seed {}) found a solution worth {}, but {} (seed {}) claims that there is {claim}",
        finder.instance, finder.setting, finder.seed, Number(sign * low), prover.setting, prover.seed
    )))
}

impl Display for Comparison<'_> {
    /// A Markdown table, which reads well as plain text too.
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let width = self.settings.iter().map(|name| name.chars().count()).max().unwrap_or(0).max(7);
        writeln!(
            out,
            "| {:width$} |    proven | failed |  seconds | relative |    nodes |",
            "setting"
        )?;
        writeln!(out, "|-{:-<width$}-|----------:|-------:|---------:|---------:|---------:|", "")?;
        let mut first = None;
        for &setting in &self.settings {
            let rows = self.rows_of(setting);
            let proven = format!(
                "{}/{}",
                rows.clone().filter_map(proof_seconds).count(),
                rows.clone().count()
            );
            let failed = rows.clone().filter(|row| row.error.is_some()).count();
            let seconds =
                shifted_geometric_mean(rows.clone().filter_map(|row| row.seconds), SECONDS_SHIFT);
            let nodes =
                shifted_geometric_mean(rows.filter_map(|row| Some(row.nodes? as f64)), NODES_SHIFT);
            let relative = seconds / *first.get_or_insert(seconds);
            let [seconds, relative, nodes] =
                [(seconds, 3), (relative, 2), (nodes, 1)].map(|(value, digits)| {
                    if value.is_finite() { format!("{value:.digits$}") } else { "-".into() }
                });
            writeln!(
                out,
                "| {:width$} | {proven:>9} | {failed:>6} | {seconds:>8} | {relative:>8} | {nodes:>8} |",
                readable(setting)
            )?;
        }
        writeln!(
            out,
            "\nGeometric means, shifted by {SECONDS_SHIFT} s and {NODES_SHIFT} nodes. A stopped run counts as far as it got."
        )
    }
}

fn proof_seconds(row: &Measurement) -> Option<f64> {
    let is_proven =
        [Status::Optimal, Status::Infeasible].iter().any(|status| row.status == status.name());
    Some(row.seconds.filter(|_| is_proven)?.max(LEAST_SECONDS))
}

/// NaN if there are no values.
fn shifted_geometric_mean(values: impl Iterator<Item = f64>, shift: f64) -> f64 {
    let (sum, count) =
        values.fold((0.0, 0.0), |(sum, count), value| (sum + (value / shift).ln_1p(), count + 1.0));
    shift * f64::exp_m1(sum / count)
}
