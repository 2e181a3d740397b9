//! The options of `center` and `median`.

use clap::Args;
use serde_json::{Map, Value, json};

use super::super::one_of;
use super::Job;
use super::side::{self, Side};
use crate::io::answer::Question;
use crate::io::{Input, ReadOptions};
use crate::message::option;
use crate::problems::location::{CenterMethod, MedianMethod, Placement};
use crate::{Center, Error, Hooks, Median, Report, Result, Settings};

/// How many facilities there are, and whom they serve.
#[derive(Args)]
pub(in crate::cli) struct Clients {
    /// The number of facilities, the fixed ones included [default: the p of an OR-Library file]
    #[arg(short, value_name = "P")]
    p: Option<usize>,
    /// A table of vertex,demand; a vertex that it leaves out has no demand [default: 1 for all]
    #[arg(long = "demands", value_name = "FILE")]
    demand_file: Option<Side>,
    #[arg(skip)]
    demands: Option<Vec<f64>>,
    #[arg(skip)]
    parameters: Map<String, Value>,
}

/// Where the facilities may lie.
#[derive(Args)]
struct Places {
    /// Vertices that have a facility already, separated by commas
    #[arg(long = "fixed", value_name = "IDS", value_delimiter = ',')]
    fixed_ids: Vec<String>,
    /// A list of the only vertices at which a facility may be placed
    #[arg(long = "sites", value_name = "FILE")]
    site_file: Option<Side>,
    #[arg(skip)]
    fixed: Vec<usize>,
    #[arg(skip)]
    sites: Option<Vec<usize>>,
}

#[derive(Args)]
pub(in crate::cli) struct CenterOptions {
    #[command(flatten)]
    clients: Clients,
    #[command(flatten)]
    places: Places,
    /// Place facilities at vertices only
    #[arg(long)]
    vertex_only: bool,
    /// How a radius is decided [default: tree if the network has no cycle, else cover]
    #[arg(long, value_name = "NAME", value_parser = one_of(CenterMethod::ALL, CenterMethod::name))]
    method: Option<CenterMethod>,
}

#[derive(Args)]
pub(in crate::cli) struct MedianOptions {
    #[command(flatten)]
    clients: Clients,
    #[command(flatten)]
    places: Places,
    /// How the nodes below the root are bounded [default: benders if the facilities are many, else lagrangian]
    #[arg(long, value_name = "NAME", value_parser = one_of(MedianMethod::ALL, MedianMethod::name))]
    method: Option<MedianMethod>,
}

impl Clients {
    fn adopt(&mut self, given: &Map<String, Value>) {
        Side::adopt(&mut self.demand_file, "demands", given);
        self.p = given.get("p").and_then(Value::as_u64).map(|p| p as usize).or(self.p);
    }

    pub(in crate::cli) fn prepare(&mut self, input: &mut Input) -> Result<()> {
        self.p = self.p.or(input.facilities);
        if self.p.is_none() {
            return Err(Error::Invalid("give the number of facilities with -p".into()));
        }
        let demands = match (&self.demand_file, input.demands()) {
            (Some(Side::File(_)), Some(_)) => {
                let (file, column) = (option("demands"), option("demand_column"));
                let cause = format!("{file} and {column} both set the demands; give one");
                return Err(Error::Option(cause.into()));
            }
            (Some(given), _) => given.values(input, "demand", (0.0, "they have none"))?,
            (None, Some(demands)) => demands,
            (None, None) => return Ok(()),
        };
        self.parameters.insert("demands".into(), side::by_id(&input.network, &demands));
        self.demands = Some(demands);
        Ok(())
    }

    pub(in crate::cli) fn question(&self, problem: &'static str) -> Question {
        let mut parameters = self.parameters.clone();
        parameters.insert("p".into(), json!(self.p));
        Question { problem, parameters }
    }

    pub(in crate::cli) fn center<'a>(&self, input: &'a Input) -> Center<'a> {
        let problem = Center::new(&input.network, self.p.unwrap_or_default());
        self.demands.iter().fold(problem, |problem, demands| problem.demands(demands.clone()))
    }
}

impl Places {
    fn adopt(&mut self, given: &Map<String, Value>) {
        Side::adopt(&mut self.site_file, "sites", given);
        if let Some(fixed) = given.get("fixed") {
            self.fixed_ids = side::ids(fixed).map(str::to_owned).collect();
        }
    }

    fn prepare(&mut self, input: &Input, parameters: &mut Map<String, Value>) -> Result<()> {
        let network = &input.network;
        let vertex = |id: &String| {
            network.vertex(id).or_else(|| network.vertex(id.trim())).ok_or_else(|| {
                Error::Invalid(format!(
                    "--fixed names {id:?}, but the network has no such vertex; use its ids, such as {:?}",
                    network.id(0).unwrap_or_default()
                ))
            })
        };
        self.fixed = self.fixed_ids.iter().map(vertex).collect::<Result<_>>()?;
        self.sites = self.site_file.as_ref().map(|sites| sites.vertices(network)).transpose()?;
        let fixed = Some(&self.fixed).filter(|fixed| !fixed.is_empty());
        for (name, vertices) in [("fixed", fixed), ("sites", self.sites.as_ref())] {
            let ids = |all: &Vec<usize>| all.iter().filter_map(|&v| network.id(v)).collect();
            parameters.extend(vertices.map(|vertices| (name.into(), ids(vertices))));
        }
        Ok(())
    }
}

impl Job for CenterOptions {
    type Solution = Placement;

    fn reading(&self) -> ReadOptions {
        ReadOptions::default()
    }

    fn adopt(&mut self, given: &Map<String, Value>) {
        self.clients.adopt(given);
        self.places.adopt(given);
    }

    fn prepare(&mut self, input: &mut Input) -> Result<()> {
        self.clients.prepare(input)?;
        self.places.prepare(input, &mut self.clients.parameters)?;
        if !self.vertex_only && self.places.sites.is_none() && input.network.is_complete() {
            input.notes.push("facilities go on the points".into());
        }
        Ok(())
    }

    fn question(&self) -> Question {
        let mut question = self.clients.question("center");
        question.parameters.insert("vertex_only".into(), self.vertex_only.into());
        question
    }

    fn method(&self) -> &'static str {
        self.method.unwrap_or(CenterMethod::Cover).name()
    }

    fn solve(
        &self,
        input: &Input,
        settings: &Settings,
        hooks: Hooks<'_, Placement>,
    ) -> Result<Report<Placement>> {
        let mut problem = self
            .clients
            .center(input)
            .vertex_only(self.vertex_only)
            .fixed(self.places.fixed.clone());
        if let Some(sites) = &self.places.sites {
            problem = problem.sites(sites.clone());
        }
        if let Some(method) = self.method {
            problem = problem.method(method);
        }
        problem.solve_with(settings, hooks)
    }
}

impl Job for MedianOptions {
    type Solution = Placement;

    fn reading(&self) -> ReadOptions {
        ReadOptions::default()
    }

    fn adopt(&mut self, given: &Map<String, Value>) {
        self.clients.adopt(given);
        self.places.adopt(given);
    }

    fn prepare(&mut self, input: &mut Input) -> Result<()> {
        self.clients.prepare(input)?;
        self.places.prepare(input, &mut self.clients.parameters)
    }

    fn question(&self) -> Question {
        self.clients.question("median")
    }

    fn method(&self) -> &'static str {
        self.method.unwrap_or(MedianMethod::Lagrangian).name()
    }

    fn solve(
        &self,
        input: &Input,
        settings: &Settings,
        hooks: Hooks<'_, Placement>,
    ) -> Result<Report<Placement>> {
        let mut problem = Median::new(&input.network, self.clients.p.unwrap_or_default())
            .fixed(self.places.fixed.clone());
        if let Some(method) = self.method {
            problem = problem.method(method);
        }
        if let Some(demands) = &self.clients.demands {
            problem = problem.demands(demands.clone());
        }
        if let Some(sites) = &self.places.sites {
            problem = problem.sites(sites.clone());
        }
        problem.solve_with(settings, hooks)
    }
}
