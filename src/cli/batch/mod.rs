//! `spanwright batch`: files times settings times seeds, and then a comparison.
//!
//! Each run is a `spanwright solve` in a process of its own, so that it starts with fresh memory
//! and its failure costs one row.

mod job;
mod journal;
mod plan;
mod spread;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use clap::Args;
use indicatif::{ProgressBar, ProgressStyle};

use self::job::Job;
use self::journal::{Journal, Row};
use self::plan::{Plan, PlanOptions};
use super::cluster::ClusterFlags;
use super::print::{SOLVED, note, print};
use super::signals::cancel_on_signal;
use crate::distributed::Host;
use crate::io::comparison::Comparison;
use crate::io::used_files::UsedFiles;
use crate::io::write::Destination;
use crate::{Cancel, Result};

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
    pub(super) cluster: ClusterFlags,
}

impl Options {
    pub(super) fn run(self, host: &dyn Host) -> anyhow::Result<u8> {
        let (cluster, plan_file) = (self.cluster.options(), self.plan.file.clone());
        let runs = Plan::new(self.plan)?.jobs()?;
        let picture = self.plot.unwrap_or_else(|| self.results.with_extension("svg"));
        check_files(&runs, cluster.is_some(), plan_file.as_deref(), &self.results, &picture)?;
        let picture = Destination::picture(&picture)?;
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
        match cluster {
            Some(options) => {
                let mut cluster = options.connect(host, 1)?;
                let cancel = Cancel::default();
                cancel_on_signal(&cancel);
                spread::on_cluster(&waiting, &mut *cluster, &cancel, record)?
            }
            None => spread::here(&waiting, self.jobs, &host.program()?, record)?,
        }
        bar.finish_and_clear();
        let rows: Vec<_> =
            runs.iter().filter_map(|run| journal.row_of(run)).map(Row::measurement).collect();
        let comparison = Comparison::new(&rows);
        print(comparison.to_string())?;
        picture.write_text(&comparison.to_svg())?;
        comparison.disagreements().iter().for_each(|warning| note(warning));
        Ok(SOLVED)
    }
}

/// Refuses a setting that `solve` would refuse, and any output that is an input of some run.
fn check_files(
    jobs: &[Job],
    is_on_cluster: bool,
    plan: Option<&Path>,
    results: &Path,
    picture: &Path,
) -> Result<()> {
    let (mut used, mut written) = (UsedFiles::default(), BTreeSet::new());
    if let Some(plan) = plan {
        used.record(plan, "the plan");
    }
    // The other seeds name the same files.
    for job in jobs.iter().filter(|job| job.seed == 0) {
        let mut request = job.request(is_on_cluster)?;
        request.record_inputs(&mut used);
        written.extend(request.written_files().into_iter().map(|(_, path)| path.to_owned()));
    }
    // The journal itself leaves any file alone that is not a batch's.
    used.input(results, "results");
    used.output(picture, "plot")?;
    written.iter().try_for_each(|path| used.check(path))
}
