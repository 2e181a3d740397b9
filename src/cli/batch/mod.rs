//! `spanwright batch`: files times settings times seeds, and then a comparison.
//!
//! Each run is a `spanwright solve` in a process of its own, so that it starts with fresh memory
//! and its failure costs one row.

mod comparison;
mod journal;
mod parcel;
mod plan;
mod run;
mod spread;

use std::path::{Path, PathBuf};

use clap::Args;
use indicatif::{ProgressBar, ProgressStyle};

use self::comparison::Comparison;
use self::journal::{Journal, Row};
pub(super) use self::parcel::Parcel;
use self::plan::{Plan, PlanOptions};
use super::cluster::{ClusterOptions, Host};
use super::output::print;
use super::search::cancel_on_signal;
use super::{SOLVED, note};
use crate::Cancel;
use crate::io::plot;
use crate::io::write::Destination;

#[derive(Args)]
#[command(
    after_help = "Example:\n  spanwright batch --problem mbv --files 'data/*.txt' --seeds 3 --options='--time-limit 60' \\\n    --setting default= --setting 'bare=--cuts none' --results runs.csv"
)]
pub(super) struct Options {
    #[command(flatten)]
    plan: PlanOptions,
    /// The CSV file that gets one row a run. Runs that it has already are not repeated
    #[arg(long, value_name = "FILE.csv")]
    results: PathBuf,
    /// Where the performance profile goes [default: beside the results]
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    /// The number of runs at a time. More than 1 makes their times less fair
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..))]
    #[arg(conflicts_with_all = ["cluster", "workers"])]
    jobs: u16,
    /// Show no progress
    #[arg(long, short)]
    quiet: bool,
    #[command(flatten)]
    pub(super) cluster: ClusterOptions,
}

impl Options {
    pub(super) fn run(self, host: &dyn Host) -> anyhow::Result<u8> {
        let runs = Plan::new(self.plan)?.runs(self.cluster.is_wanted())?;
        let picture = self.plot.unwrap_or_else(|| self.results.with_extension("svg"));
        let picture = Destination::picture(&picture, Path::new("-"))?;
        let mut journal = Journal::open(&self.results)?;
        let waiting: Vec<_> = runs.iter().filter(|run| journal.row_of(run).is_none()).collect();
        let bar =
            if self.quiet { ProgressBar::hidden() } else { ProgressBar::new(runs.len() as u64) };
        bar.set_style(ProgressStyle::with_template("{wide_bar} {pos}/{len} runs, {elapsed}")?);
        bar.set_position((runs.len() - waiting.len()) as u64);
        let record = |row: Row| {
            if let Some(warning) = row.failure().filter(|_| !self.quiet) {
                bar.suspend(|| note(&warning));
            }
            bar.inc(1);
            journal.append(row)
        };
        match self.cluster.connect(host, 1)? {
            Some(mut cluster) => {
                let cancel = Cancel::default();
                cancel_on_signal(&cancel);
                spread::on_cluster(&waiting, &mut *cluster, &cancel, record)?
            }
            None => spread::here(&waiting, self.jobs, &host.program()?, record)?,
        }
        bar.finish_and_clear();
        let rows: Vec<_> = runs.iter().filter_map(|run| journal.row_of(run)).collect();
        let comparison = Comparison::new(&rows);
        print(comparison.to_string())?;
        picture.write_text(&plot::performance_profile(&comparison.profile()))?;
        comparison.disagreements().iter().for_each(|warning| note(warning));
        Ok(SOLVED)
    }
}
