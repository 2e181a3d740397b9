//! The options of `heuristic center`.

use clap::Args;

use super::super::one_of;
use super::super::solve::Job;
use super::super::solve::location::Clients;
use crate::io::answer::Question;
use crate::io::{Input, ReadOptions};
use crate::problems::location::{BestTree, TreeFamily};
use crate::{Hooks, Report, Result, Settings};

#[derive(Args)]
pub(in crate::cli) struct Options {
    #[command(flatten)]
    clients: Clients,
    /// Which spanning trees are tried
    #[arg(long, value_name = "NAME", value_parser = one_of(TreeFamily::ALL, TreeFamily::name), default_value_t = TreeFamily::Segments)]
    method: TreeFamily,
}

impl Job for Options {
    type Solution = BestTree;

    fn reading(&self) -> ReadOptions {
        ReadOptions::default()
    }

    fn prepare(&mut self, input: &mut Input) -> Result<()> {
        self.clients.prepare(input)
    }

    fn question(&self) -> Question {
        let mut question = self.clients.question("center");
        question.parameters.insert("vertex_only".into(), false.into());
        question
    }

    fn method(&self) -> &'static str {
        self.method.name()
    }

    fn solve(
        &self,
        input: &Input,
        settings: &Settings,
        mut hooks: Hooks<'_, BestTree>,
    ) -> Result<Report<BestTree>> {
        self.clients.center(input).best_tree_observed(
            self.method,
            settings,
            &mut hooks.take_observer(),
        )
    }
}
