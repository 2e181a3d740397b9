//! What a batch is to run, from a TOML file or from flags.

use std::path::{Path, PathBuf};

use clap::Args;
use serde::Deserialize;

use super::job::Job;
use crate::{Error, Result};

/// The version of the TOML file.
const VERSION: u32 = 1;

#[derive(Args)]
pub(super) struct PlanOptions {
    /// A TOML file with the keys problem, files, seeds, options and [settings]; flags override it
    #[arg(value_name = "PLAN.toml", required_unless_present_all = ["problem", "files"])]
    pub(super) file: Option<PathBuf>,
    /// The problem, as for `solve`
    #[arg(long, value_name = "NAME")]
    problem: Option<String>,
    /// The instances, as names or as patterns such as 'data/*.txt'
    #[arg(long, value_name = "FILE", num_args = 1..)]
    files: Vec<String>,
    /// A name, and the options of `solve` that it stands for; may be repeated
    #[arg(long, value_name = "NAME=OPTIONS")]
    setting: Vec<String>,
    /// Options of `solve` for every run
    #[arg(long, value_name = "OPTIONS", allow_hyphen_values = true)]
    options: Option<String>,
    /// Run each with the seeds 0 to N - 1. All but 0 also shuffle the input [default: 1]
    #[arg(long, value_name = "N")]
    seeds: Option<u16>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Plan {
    version: Option<u32>,
    problem: String,
    files: Vec<String>,
    seeds: Option<u16>,
    options: String,
    settings: toml::Table,
}

impl Plan {
    pub(super) fn new(flags: PlanOptions) -> Result<Self> {
        let mut plan = flags.file.as_deref().map_or(Ok(Self::default()), Self::read)?;
        plan.problem = flags.problem.unwrap_or(plan.problem);
        plan.options = flags.options.unwrap_or(plan.options);
        plan.seeds = flags.seeds.or(plan.seeds);
        if !flags.files.is_empty() {
            plan.files = flags.files;
        }
        if !flags.setting.is_empty() {
            plan.settings.clear();
        }
        for setting in flags.setting {
            let (name, options) = setting.split_once('=').unwrap_or((&setting, ""));
            if plan.settings.insert(name.into(), options.into()).is_some() {
                return Err(Error::Invalid(format!("two settings are called {name:?}")));
            }
        }
        if plan.settings.is_empty() {
            plan.settings.insert("default".into(), "".into());
        }
        Ok(plan)
    }

    fn read(path: &Path) -> Result<Self> {
        let fault = |line, cause: String| Error::input(&path.to_string_lossy(), line, &cause);
        let text = std::fs::read_to_string(path).map_err(|cause| fault(None, cause.to_string()))?;
        let line_of = |span: std::ops::Range<usize>| {
            1 + text.bytes().take(span.start).filter(|&b| b == b'\n').count()
        };
        let plan: Self = toml::from_str(&text).map_err(|error| {
            fault(error.span().map(line_of), error.message().escape_debug().to_string())
        })?;
        match plan.version {
            Some(version) if version != VERSION => {
                Err(fault(None, format!("version {version} needs a newer Spanwright")))
            }
            _ => Ok(plan),
        }
    }

    /// Every run, with the settings side by side so that a drift of the machine affects all alike.
    pub(super) fn jobs(&self) -> Result<Vec<Job>> {
        let (files, mut runs) = (self.files()?, Vec::new());
        if self.problem.is_empty() || files.is_empty() || self.seeds == Some(0) {
            return Err(Error::Invalid("a batch needs a problem, a file and a seed".into()));
        }
        for (seed, file) in
            (0..self.seeds.unwrap_or(1)).flat_map(|seed| files.iter().map(move |file| (seed, file)))
        {
            for (setting, own) in &self.settings {
                let not_text = || {
                    Error::Invalid(format!("the setting {setting:?} must be a string of options"))
                };
                let options = format!("{} {}", self.options, own.as_str().ok_or_else(not_text)?)
                    .trim()
                    .to_owned();
                let (problem, file, setting) =
                    (self.problem.clone(), file.clone(), setting.clone());
                runs.push(Job { problem, file, setting, options, seed: seed.into() });
            }
        }
        Ok(runs)
    }

    fn files(&self) -> Result<Vec<String>> {
        let mut files: Vec<String> = Vec::new();
        for pattern in &self.files {
            let matches: Vec<PathBuf> = match Path::new(pattern).is_file() {
                true => vec![pattern.into()],
                false => glob::glob(pattern)
                    .into_iter()
                    .flatten()
                    .flatten()
                    .filter(|path| path.is_file())
                    .collect(),
            };
            if matches.is_empty() {
                return Err(Error::Invalid(format!("no file matches {pattern:?}")));
            }
            files.extend(matches.iter().map(|path| path.to_string_lossy().into_owned()));
        }
        files.sort();
        files.dedup();
        Ok(files)
    }
}
