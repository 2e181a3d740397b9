//! `spanwright export`: a problem's compact model, with the options that it has in `solve`.

use std::path::PathBuf;

use anyhow::Context;
use clap::{Arg, Args, Subcommand};

use super::input::InputOptions;
use super::output::print;
use super::solve::{Job, branch, diameter, ordered};
use super::{SOLVED, note};
use crate::io::Input;
use crate::io::answer::readable;
use crate::io::write::WholeFile;
use crate::lp::{Model, ModelFormat};
use crate::problems::branch::Objective;
use crate::{Error, Result};

const BRANCH_MODELS: &str = "The model: subtour, sc, mc, mtz or cerulli";

#[derive(Subcommand)]
pub(super) enum Problem {
    /// The fewest vertices of degree above 2
    #[command(visible_alias = "mbv", mut_args = with_models(BRANCH_MODELS))]
    #[command(
        after_help = "Example:\n  spanwright export mbv network.csv --method sc --output sc.lp"
    )]
    BranchVertices(Export<branch::WithThreshold>),
    /// The least sum of the degrees above 2
    #[command(visible_alias = "mds", mut_args = with_models(BRANCH_MODELS))]
    #[command(
        after_help = "Example:\n  spanwright export mds network.csv --method cerulli -o sum.mps"
    )]
    DegreeSum(Export<branch::WithThreshold>),
    /// The fewest leaves
    #[command(mut_args = with_models(BRANCH_MODELS))]
    #[command(
        after_help = "Example:\n  spanwright export leaves network.csv --method mtz -o mtz.lp"
    )]
    Leaves(Export<branch::MethodOptions>),
    /// A lightest tree with at most D edges on any path
    #[command(visible_alias = "dcmst", mut_args = with_models("The model: mtz"))]
    #[command(
        after_help = "Example:\n  spanwright export diameter points.tsp --max-diameter 4 -o d.lp"
    )]
    Diameter(Export<diameter::DiameterOptions>),
    /// A lightest tree with at most H edges from a root to any vertex
    #[command(mut_args = with_models("The model: mtz"))]
    #[command(after_help = "Example:\n  spanwright export hops network.gml --root 1 --max-hops 3")]
    Hops(Export<diameter::HopOptions>),
    /// A tree whose sorted weights are least under given coefficients
    #[command(visible_alias = "ostp", mut_args = with_models("The model: flow or mtz"))]
    #[command(
        after_help = "Example:\n  spanwright export ordered net.csv --objective range --method flow"
    )]
    Ordered(Export<ordered::OrderedOptions>),
}

#[derive(Args)]
pub(super) struct Export<O: Args> {
    #[command(flatten)]
    own: O,
    #[command(flatten)]
    input: InputOptions,
    /// The file to write, ending in .lp or .mps [default: LP on standard output]
    #[arg(long, short, value_name = "FILE", help_heading = "Output")]
    output: Option<PathBuf>,
    /// Print no notes
    #[arg(long, short, help_heading = "Output")]
    quiet: bool,
}

/// A job whose problem has a compact model.
pub(super) trait Modelled: Job {
    fn model(&self, input: &Input) -> Result<Model>;
}

/// Leaves the options of a search out of the help.
fn with_models(help: &'static str) -> impl Fn(Arg) -> Arg {
    move |option| match option.get_id().as_str() {
        "method" => option.help(help).hide_possible_values(true).hide_default_value(true),
        "branching" | "cuts" | "reductions" => option.hide(true),
        _ => option,
    }
}

impl Problem {
    pub(super) fn run(self) -> anyhow::Result<u8> {
        match self {
            Self::BranchVertices(export) => export.run(|own| own.job(Objective::BranchVertices)),
            Self::DegreeSum(export) => export.run(|own| own.job(Objective::DegreeSum)),
            Self::Leaves(export) => export.run(|own| own.job(Objective::Leaves)),
            Self::Diameter(export) => export.run(diameter::DiameterOptions::job),
            Self::Hops(export) => export.run(diameter::HopOptions::job),
            Self::Ordered(export) => export.run(|own| own),
        }
    }
}

impl<O: Args> Export<O> {
    /// The format, and the file with its name, checked before any work is done.
    fn destination(&self) -> Result<(ModelFormat, Option<(WholeFile, String)>)> {
        let Some(path) = &self.output else { return Ok((ModelFormat::Lp, None)) };
        let name = readable(&path.to_string_lossy());
        let refuse = |cause: &str| Error::Invalid(format!("cannot write {name}: {cause}"));
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let format = extension.parse().map_err(|_| refuse("its name must end in .lp or .mps"))?;
        let file = WholeFile::new(path, &self.input.file).map_err(|cause| refuse(&cause))?;
        Ok((format, Some((file, name))))
    }

    fn run<J: Modelled>(self, job: impl FnOnce(O) -> J) -> anyhow::Result<u8> {
        let ((format, file), mut job) = (self.destination()?, job(self.own));
        let mut input = self.input.read(job.reading())?;
        job.prepare(&mut input)?;
        if !self.quiet {
            note(&input.summary());
        }
        let (model, network, question) = (job.model(&input)?, &input.network, job.question());
        let head = [
            format!("{} {}", question.problem, serde_json::Value::Object(question.parameters)),
            "The numbers in a variable's name are those of these vertices.".into(),
        ];
        let vertex =
            |v: usize| format!("vertex {}: {:?}", v + 1, network.id(v).unwrap_or_default());
        let comments = head.into_iter().chain((0..network.vertex_count()).map(vertex));
        match file {
            Some((file, name)) => file
                .write(|out| model.write(format, comments, out))
                .with_context(|| format!("cannot write {name}"))?,
            None => {
                let mut text = Vec::new();
                model.write(format, comments, &mut text)?;
                print(text)?;
            }
        }
        Ok(SOLVED)
    }
}
