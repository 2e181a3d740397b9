//! The CSV file of a batch. A row is one line, appended in one write and then synced, so a kill
//! can leave at most a torn last line, which is dropped when the batch is started again.

use std::collections::HashMap;
use std::fs::File;
use std::io::{Read, Write};
use std::path::Path;

use anyhow::Context;
use serde::{Deserialize, Serialize};

use super::job::Job;
use crate::distributed::job_bundle::Summary;
use crate::io::comparison::Measurement;
use crate::io::escape::spreadsheet;
use crate::text::readable;
use crate::{Error, Result, Stop};

const VERSION: u32 = 1;
const HEADER: &str = "version,problem,file,setting,options,seed,status,stopped_by,objective,bound,gap,seconds,nodes,error\n";
const FAILED: &str = "failed";

/// The fields are the columns. Text is held as it is written: safe for a spreadsheet.
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
pub(super) struct Row {
    pub(super) version: u32,
    pub(super) problem: String,
    pub(super) file: String,
    pub(super) setting: String,
    pub(super) options: String,
    pub(super) seed: u64,
    pub(super) status: String,
    pub(super) stopped_by: Option<String>,
    pub(super) objective: Option<f64>,
    pub(super) bound: Option<f64>,
    pub(super) gap: Option<f64>,
    pub(super) seconds: Option<f64>,
    pub(super) nodes: Option<u64>,
    pub(super) error: Option<String>,
}

impl Row {
    /// None if the run was interrupted, which says nothing of its setting.
    pub(super) fn new(run: &Job, outcome: Result<Summary, String>) -> Option<Self> {
        let row = Self::of(run);
        match outcome {
            Ok(summary) if summary.stopped_by.as_deref() == Some(Stop::Cancelled.name()) => None,
            Ok(Summary { status, stopped_by, objective, bound, gap, stats }) => {
                let (seconds, nodes) = (Some(stats.seconds), Some(stats.nodes));
                Some(Self { status, stopped_by, objective, bound, gap, seconds, nodes, ..row })
            }
            Err(cause) => {
                Some(Self { status: FAILED.into(), error: Some(one_line(&cause)), ..row })
            }
        }
    }

    fn of(run: &Job) -> Self {
        let [problem, file, setting, options] =
            [&run.problem, &run.file, &run.setting, &run.options].map(|text| one_line(text));
        Self {
            version: VERSION,
            problem,
            file,
            setting,
            options,
            seed: run.seed,
            ..Self::default()
        }
    }

    pub(super) fn measurement(&self) -> Measurement {
        let Self { file, setting, seed, status, objective, bound, seconds, nodes, error, .. } =
            self.clone();
        Measurement {
            instance: file,
            setting,
            seed,
            status,
            objective,
            bound,
            seconds,
            nodes,
            error,
            maximize: false,
        }
    }

    /// A warning, if the run failed.
    pub(super) fn failure(&self) -> Option<String> {
        Some(format!("{} failed on {}: {}", self.setting, self.file, self.error.as_ref()?))
    }

    /// The text is escaped again, since an earlier release escaped less of it.
    fn key(&self) -> Job {
        let [problem, file, setting, options] =
            [&self.problem, &self.file, &self.setting, &self.options].map(|text| one_line(text));
        Job { problem, file, setting, options, seed: self.seed }
    }
}

fn one_line(text: &str) -> String {
    spreadsheet(&readable(text))
}

pub(super) struct Journal {
    file: File,
    rows: HashMap<Job, Row>,
}

impl Journal {
    /// Reads the rows that are there. Any other kind of file is refused, and left as it is.
    pub(super) fn open(path: &Path) -> Result<Self> {
        let fault = |line, cause: String| Error::input(&path.to_string_lossy(), line, &cause);
        let trouble = |cause: std::io::Error| fault(None, cause.to_string());
        let mut file =
            File::options().read(true).append(true).create(true).open(path).map_err(trouble)?;
        if let Err(std::fs::TryLockError::WouldBlock) = file.try_lock() {
            return Err(fault(None, "another batch is writing to it".into()));
        }
        let mut bytes = Vec::new();
        file.read_to_end(&mut bytes).map_err(trouble)?;
        let whole =
            &bytes[..bytes.iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1)];
        let header = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&bytes);
        if !header.starts_with(HEADER.trim_end().as_bytes())
            && !HEADER.as_bytes().starts_with(header)
        {
            return Err(fault(
                Some(1),
                "this is not the results file of a batch; name a new one".into(),
            ));
        }
        let mut rows = HashMap::new();
        for (line, row) in (2..).zip(csv::Reader::from_reader(whole).deserialize()) {
            let row: Row = row.map_err(|cause| {
                fault(
                    Some(line),
                    format!("the row is damaged ({cause}); delete it to run it again"),
                )
            })?;
            if row.version != VERSION {
                return Err(fault(
                    Some(line),
                    format!("version {} needs a newer Spanwright", row.version),
                ));
            }
            rows.insert(row.key(), row);
        }
        file.set_len(whole.len() as u64).map_err(trouble)?;
        if whole.is_empty() {
            file.write_all(HEADER.as_bytes()).map_err(trouble)?;
        }
        Ok(Self { file, rows })
    }

    pub(super) fn row_of(&self, run: &Job) -> Option<&Row> {
        self.rows.get(&Row::of(run).key())
    }

    pub(super) fn append(&mut self, row: Row) -> anyhow::Result<()> {
        let mut line = csv::WriterBuilder::new().has_headers(false).from_writer(Vec::new());
        line.serialize(&row)?;
        let written = self.file.write_all(&line.into_inner()?).and_then(|()| self.file.sync_data());
        written.context("cannot write the results")?;
        self.rows.insert(row.key(), row);
        Ok(())
    }
}
