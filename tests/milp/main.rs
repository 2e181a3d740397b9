//! Users' own mixed-integer programs.

mod brute_force;
mod cases;
mod files;
mod hooks;
mod oracle;
mod wide;

use spanwright::milp::{Row, Solution};
use spanwright::plugins::Plugins;
use spanwright::{Hooks, Report, Settings};

fn threads(count: usize) -> Settings {
    let mut settings = Settings::default();
    settings.threads = Some(count);
    // A search that would not end fails its test.
    settings.node_limit = Some(200_000);
    settings
}

/// Hooks with a lazy function that gives all of these rows at every point.
fn lazily<'h>(rows: Vec<Row>) -> Hooks<'h, Solution> {
    Hooks::new().plugins(Plugins::new().lazy("rows", move |_| Ok(rows.clone())))
}

/// What the plug-in of this name has achieved.
fn effect(report: &Report<Solution>, name: &str) -> u64 {
    let records = report.statistics.plugins.iter();
    records.filter(|record| record.name == name).map(|record| record.effect).sum()
}
