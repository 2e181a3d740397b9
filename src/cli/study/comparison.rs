//! What the tree studies share: several methods run on each instance, and tables of their means by
//! scenario. A scenario is the instances of one size.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{Args, value_parser};

use super::common::Common;
use super::table::{Row, Table, Tables, mean};
use crate::api::keywords::seconds;
use crate::generate::Generator;
use crate::io::{self, ReadOptions};
use crate::text::readable;
use crate::{Error, Network, Report, Result, Settings};

/// The heaviest edge of a generated graph.
const MAX_WEIGHT: u32 = 100;

#[derive(Args)]
pub(in crate::cli) struct Options {
    /// Use every file of this folder in place of generated instances
    #[arg(long, value_name = "FOLDER", conflicts_with_all = ["sizes", "full", "repeats"])]
    instances: Option<PathBuf>,
    /// The numbers of vertices, as 20,40,60 [default: a few small ones]
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = value_parser!(u16).range(2..=5000))]
    sizes: Vec<u16>,
    /// Go up to the largest size of the experiment, which can take hours
    #[arg(long, conflicts_with = "sizes")]
    full: bool,
    /// Instances for each scenario
    #[arg(long, value_name = "N", default_value_t = 5, value_parser = value_parser!(u16).range(1..=1000))]
    repeats: u16,
    /// The time for one method on one instance
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value = "10")]
    time_limit: Duration,
    #[command(flatten)]
    common: Common,
}

/// How a study generates its instances.
pub(super) struct Recipe {
    /// Those of `--full`, of which the first `quick` are the default.
    pub(super) sizes: &'static [u16],
    pub(super) quick: usize,
    /// The number of scenarios for each size.
    pub(super) levels: usize,
    /// From a size and a level, counted from 0.
    pub(super) draw: fn(&mut Generator, usize, usize) -> Result<Network>,
}

/// One method on one instance. It has no value if it was cut short, or its model is too large.
#[derive(Clone, Copy, Default)]
pub(super) struct Measurement {
    pub(super) value: Option<f64>,
    pub(super) seconds: Option<f64>,
    pub(super) nodes: Option<f64>,
}

type Method<'a> = Box<dyn Fn(&Network, &Settings) -> Result<Measurement> + Sync + 'a>;

/// The methods, in the order of the tables' columns.
#[derive(Default)]
pub(super) struct Lineup<'a> {
    names: Vec<String>,
    methods: Vec<Method<'a>>,
}

pub(super) struct Results {
    pub(super) names: Vec<String>,
    /// For each instance its vertices and edges, and each method's run. They are sorted by size.
    pub(super) instances: Vec<((usize, usize), Vec<Measurement>)>,
}

impl<'a> Lineup<'a> {
    /// Adds a method, and returns its column. Its value is its objective, or else its bound.
    pub(super) fn add<S>(
        &mut self,
        name: impl ToString,
        run: impl Fn(&Network, &Settings) -> Result<Report<S>> + Sync + 'a,
    ) -> usize {
        self.names.push(name.to_string());
        self.methods.push(Box::new(move |network, settings| match run(network, settings) {
            Ok(report) => Ok(Measurement {
                value: report.objective.or(report.bound).filter(|_| report.stopped_by.is_none()),
                seconds: Some(report.statistics.seconds),
                nodes: Some(report.statistics.nodes as f64),
            }),
            Err(Error::Invalid(cause)) => {
                super::super::print::note(&format!("a run is left out: {cause}"));
                Ok(Measurement::default())
            }
            Err(error) => Err(error),
        }));
        self.len() - 1
    }

    pub(super) fn len(&self) -> usize {
        self.names.len()
    }
}

impl Options {
    /// The instances, sorted by size. `reading` says what the problem needs of a file.
    pub(super) fn networks(&self, recipe: &Recipe, reading: &ReadOptions) -> Result<Vec<Network>> {
        let mut networks = match &self.instances {
            Some(folder) => read_folder(folder, reading)?,
            None => self.generate(recipe)?,
        };
        networks.sort_by_key(size);
        Ok(networks)
    }

    fn generate(&self, recipe: &Recipe) -> Result<Vec<Network>> {
        let own = &recipe.sizes[..if self.full { recipe.sizes.len() } else { recipe.quick }];
        let mut networks = Vec::new();
        for &vertices in if self.sizes.is_empty() { own } else { &self.sizes } {
            for level in 0..recipe.levels {
                // A stream for each scenario, so that its instances do not depend on the others.
                let stream = (u64::from(vertices) << 48) ^ ((level as u64) << 40);
                let generator = &mut Generator::new(self.common.seed ^ stream, MAX_WEIGHT);
                for _ in 0..self.repeats {
                    networks.push((recipe.draw)(generator, vertices.into(), level)?);
                }
            }
        }
        Ok(networks)
    }

    /// Runs each method on each instance, on one thread each.
    pub(super) fn compare(&self, networks: &[Network], lineup: Lineup) -> anyhow::Result<Results> {
        let (time_limit, seed) = (Some(self.time_limit), self.common.seed);
        let settings = Settings { time_limit, seed, threads: Some(1), ..Settings::default() };
        let pair = |network| lineup.methods.iter().map(move |method| (network, method));
        let pairs: Vec<_> = networks.iter().flat_map(pair).collect();
        let runs = self.common.run_all(&pairs, |(network, run)| Ok(run(network, &settings)?))?;
        let instances = networks.iter().map(size).zip(runs.chunks(lineup.len()).map(Vec::from));
        Ok(Results { instances: instances.collect(), names: lineup.names })
    }

    pub(super) fn deliver(&self, study: &'static str, tables: Vec<Table>) -> anyhow::Result<u8> {
        self.common.deliver(&Tables { study, seed: self.common.seed, tables })
    }
}

fn size(network: &Network) -> (usize, usize) {
    (network.vertex_count(), network.edge_count())
}

fn read_folder(folder: &Path, reading: &ReadOptions) -> Result<Vec<Network>> {
    let refuse = |cause: String| {
        Error::Invalid(format!("--instances {}: {cause}", readable(&folder.to_string_lossy())))
    };
    let listing =
        folder.read_dir().and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut paths: Vec<PathBuf> = listing.map_err(|error| refuse(error.to_string()))?;
    let is_hidden =
        |path: &Path| path.file_name().is_some_and(|name| name.to_string_lossy().starts_with('.'));
    paths.retain(|path| path.is_file() && !is_hidden(path));
    paths.sort();
    if paths.is_empty() {
        return Err(refuse("the folder has no files".into()));
    }
    paths.into_iter().map(|path| Ok(io::read_with(path, reading)?.network)).collect()
}

impl Results {
    /// The mean of a figure in each scenario and in all. It is missing where one instance lacks it,
    /// since a mean over the easy instances would flatter a method. `figure` is given an
    /// instance's runs and a column.
    pub(super) fn means(
        &self,
        title: impl Into<String>,
        columns: Range<usize>,
        decimals: usize,
        figure: impl Fn(&[Measurement], usize) -> Option<f64>,
    ) -> Table {
        let scenarios = self.instances.chunk_by(|a, b| a.0 == b.0);
        let labelled =
            scenarios.map(|group| (format!("n={} m={}", group[0].0.0, group[0].0.1), group));
        let row = |(label, group): (String, &[(_, Vec<Measurement>)])| {
            let figures =
                |c| group.iter().map(|(_, runs)| figure(runs, c)).collect::<Option<Vec<_>>>();
            Row { label, cells: columns.clone().map(|column| mean(&figures(column)?)).collect() }
        };
        let rows = labelled.chain([("all".into(), &self.instances[..])]).map(row).collect();
        Table { title: title.into(), columns: self.names[columns].to_vec(), rows, decimals }
    }

    /// A figure of each instance that has it.
    pub(super) fn figures(&self, figure: impl Fn(&[Measurement]) -> Option<f64>) -> Vec<f64> {
        self.instances.iter().filter_map(|(_, runs)| figure(runs)).collect()
    }
}

pub(super) fn percent(holds: bool) -> f64 {
    100.0 * f64::from(holds)
}
