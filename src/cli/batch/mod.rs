//! `spanwright batch`: files times settings times seeds, and then a comparison.
//!
//! Each run is a `spanwright solve` in a process of its own, so that it starts with fresh memory
//! and its failure costs one row.

mod comparison;
mod journal;
mod plan;
mod run;

use std::path::{Path, PathBuf};

use clap::Args;
use indicatif::{ProgressBar, ProgressStyle};

use self::comparison::Comparison;
use self::journal::Journal;
use self::plan::{Plan, PlanOptions};
use super::output::print;
use super::{SOLVED, note};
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
    jobs: u16,
    /// Show no progress
    #[arg(long, short)]
    quiet: bool,
}

impl Options {
    pub(super) fn run(self) -> anyhow::Result<u8> {
        let runs = Plan::new(self.plan)?.runs()?;
        let picture = self.plot.unwrap_or_else(|| self.results.with_extension("svg"));
        let picture = Destination::picture(&picture, Path::new("-"))?;
        let mut journal = Journal::open(&self.results)?;
        let (queue, waiting) = crossbeam::channel::unbounded();
        runs.iter().filter(|run| journal.row_of(run).is_none()).for_each(|run| _ = queue.send(run));
        let bar =
            if self.quiet { ProgressBar::hidden() } else { ProgressBar::new(runs.len() as u64) };
        bar.set_style(ProgressStyle::with_template("{wide_bar} {pos}/{len} runs, {elapsed}")?);
        bar.set_position((runs.len() - waiting.len()) as u64);
        std::thread::scope(|scope| {
            let (done, rows) = crossbeam::channel::unbounded();
            for _ in 0..self.jobs {
                let (done, waiting) = (done.clone(), &waiting);
                scope.spawn(move || {
                    waiting.try_iter().try_for_each(|run| done.send(run.perform()).ok())
                });
            }
            drop(done);
            for row in rows {
                let row = row.ok_or_else(|| {
                    anyhow::anyhow!("a run was interrupted; start the batch again to go on")
                })?;
                if let Some(warning) = row.failure().filter(|_| !self.quiet) {
                    bar.suspend(|| note(&warning));
                }
                journal.append(row)?;
                bar.inc(1);
            }
            anyhow::Ok(())
        })?;
        bar.finish_and_clear();
        let rows: Vec<_> = runs.iter().filter_map(|run| journal.row_of(run)).collect();
        let comparison = Comparison::new(&rows);
        print(comparison.to_string())?;
        picture.write_text(&plot::performance_profile(&comparison.profile()))?;
        comparison.disagreements().iter().for_each(|warning| note(warning));
        Ok(SOLVED)
    }
}
