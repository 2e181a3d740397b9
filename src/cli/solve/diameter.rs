//! The options of `diameter` and `hops`.

use clap::Args;
use serde_json::json;

use super::super::export::Modelled;
use super::super::one_of;
use super::Job;
use crate::io::answer::Question;
use crate::io::{Input, ReadOptions};
use crate::lp::{Branching, Model};
use crate::problems::diameter::{Method, PathRule, ShallowTree};
use crate::{BoundedDiameter, Error, Hooks, Report, Result, Settings};

#[derive(Args)]
pub(in crate::cli) struct DiameterOptions {
    /// The most edges on any path of the tree
    #[arg(long, value_name = "D")]
    max_diameter: usize,
    #[command(flatten)]
    method: MethodOptions,
}

#[derive(Args)]
pub(in crate::cli) struct HopOptions {
    /// The id of the root
    #[arg(long, value_name = "ID", allow_negative_numbers = true)]
    root: String,
    /// The most edges from the root to any vertex
    #[arg(long, value_name = "H")]
    max_hops: usize,
    #[command(flatten)]
    method: MethodOptions,
}

#[derive(Args)]
struct MethodOptions {
    /// How the search is bounded
    #[arg(long, value_name = "NAME", value_parser = one_of(Method::ALL, Method::name), default_value_t)]
    method: Method,
    /// For kruskal: fewest-children (the default) or longest-path. For mtz: reliability (the
    /// default), pseudo-cost or most-fractional
    #[arg(long, value_name = "RULE")]
    branching: Option<String>,
    /// The cuts of mtz [default: subtour]
    #[arg(long, value_name = "LIST", value_parser = ["subtour", "all", "none"])]
    cuts: Option<String>,
}

pub(in crate::cli) struct DiameterJob {
    root: Option<String>,
    edges: usize,
    options: MethodOptions,
}

impl DiameterOptions {
    pub(in crate::cli) fn job(self) -> DiameterJob {
        DiameterJob { root: None, edges: self.max_diameter, options: self.method }
    }
}

impl HopOptions {
    pub(in crate::cli) fn job(self) -> DiameterJob {
        DiameterJob { root: Some(self.root), edges: self.max_hops, options: self.method }
    }
}

impl Job for DiameterJob {
    type Solution = ShallowTree;

    fn reading(&self) -> ReadOptions {
        ReadOptions::default()
    }

    fn prepare(&mut self, _: &mut Input) -> Result<()> {
        Ok(())
    }

    fn question(&self) -> Question {
        let (problem, parameters) = match &self.root {
            Some(root) => ("hops", vec![("root", json!(root)), ("max_hops", json!(self.edges))]),
            None => ("diameter", vec![("max_diameter", json!(self.edges))]),
        };
        Question {
            problem,
            parameters: parameters.into_iter().map(|(name, value)| (name.into(), value)).collect(),
        }
    }

    fn method(&self) -> &'static str {
        self.options.method.name()
    }

    fn solve(
        &self,
        input: &Input,
        settings: &Settings,
        hooks: Hooks<'_, ShallowTree>,
    ) -> Result<Report<ShallowTree>> {
        self.problem(input)?.solve_with(settings, hooks)
    }
}

impl Modelled for DiameterJob {
    fn model(&self, input: &Input) -> Result<Model> {
        self.problem(input)?.model()
    }
}

impl DiameterJob {
    fn problem<'a>(&self, input: &'a Input) -> Result<BoundedDiameter<'a>> {
        let (network, MethodOptions { method, branching, cuts }) = (&input.network, &self.options);
        let mut problem = match &self.root {
            None => BoundedDiameter::new(network, self.edges),
            Some(id) => {
                let example = network.id(0).unwrap_or_default();
                let unknown = || {
                    Error::Invalid(format!(
                        "--root {id:?} is no vertex's id; ids look like {example:?}"
                    ))
                };
                BoundedDiameter::from_root(
                    network,
                    network.vertex(id).ok_or_else(unknown)?,
                    self.edges,
                )
            }
        };
        problem = match (branching, method) {
            (None, _) => problem,
            (Some(name), Method::Mtz) => problem.branching(name.parse::<Branching>()?),
            (Some(name), Method::Kruskal) => problem.path_rule(name.parse::<PathRule>()?),
            _ => {
                return Err(Error::Invalid(
                    "--branching needs --method kruskal or --method mtz".into(),
                ));
            }
        };
        if let Some(cuts) = cuts {
            problem = problem.subtour_cuts(cuts != "none");
        }
        Ok(problem.method(*method))
    }
}
