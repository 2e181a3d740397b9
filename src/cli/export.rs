//! `spanwright export`: a problem's compact model, with the options that it has in `solve`.

use std::path::{Path, PathBuf};

use anyhow::Context;
use clap::{Arg, Args, Subcommand};

use super::constraints::Constrained;
use super::input::InputOptions;
use super::print::{SOLVED, note, stream};
use super::problems::{BranchMethod, Diameter, Hops, Ordered, Threshold, Tree};
use crate::api::Spec;
use crate::io::used_files::UsedFiles;
use crate::io::whole_file::WholeFile;
use crate::lp::ModelFormat;
use crate::problems::branch::Objective;
use crate::text::shown;
use crate::{Error, Result};

const BRANCH_MODELS: &str = "The model: subtour, sc, mc, mtz or cerulli";

#[derive(Args)]
pub(super) struct Options {
    #[command(subcommand)]
    pub(super) problem: Problem,
}

// These change their flags once built, and so cannot be deferred one by one.
#[derive(Subcommand)]
pub(super) enum Problem {
    /// A lightest tree under side constraints
    #[command(mut_args = with_models("Any method gives the single-commodity flow model"))]
    #[command(
        after_help = "Example:\n  spanwright export tree network.csv --degree-limit 3 -o tree.lp"
    )]
    Tree(Export<Constrained<Tree>>),
    /// The fewest vertices of degree above 2
    #[command(visible_alias = "mbv", mut_args = with_models(BRANCH_MODELS))]
    #[command(
        after_help = "Example:\n  spanwright export mbv network.csv --method sc --output sc.lp"
    )]
    BranchVertices(Export<Constrained<Threshold<BranchMethod>>>),
    /// The least sum of the degrees above 2
    #[command(visible_alias = "mds", mut_args = with_models(BRANCH_MODELS))]
    #[command(
        after_help = "Example:\n  spanwright export mds network.csv --method cerulli -o sum.mps"
    )]
    DegreeSum(Export<Constrained<Threshold<BranchMethod>>>),
    /// The fewest leaves
    #[command(mut_args = with_models(BRANCH_MODELS))]
    #[command(
        after_help = "Example:\n  spanwright export leaves network.csv --method mtz -o mtz.lp"
    )]
    Leaves(Export<Constrained<BranchMethod>>),
    /// A lightest tree with at most D edges on any path
    #[command(visible_alias = "dcmst", mut_args = with_models("The model: mtz"))]
    #[command(
        after_help = "Example:\n  spanwright export diameter points.tsp --max-diameter 4 -o d.lp"
    )]
    Diameter(Export<Constrained<Diameter>>),
    /// A lightest tree with at most H edges from a root to any vertex
    #[command(mut_args = with_models("The model: mtz"))]
    #[command(after_help = "Example:\n  spanwright export hops network.gml --root 1 --max-hops 3")]
    Hops(Export<Constrained<Hops>>),
    /// A tree whose sorted weights are least under given coefficients
    #[command(visible_alias = "ostp", mut_args = with_models("The model: flow or mtz"))]
    #[command(
        after_help = "Example:\n  spanwright export ordered net.csv --objective range --method flow"
    )]
    Ordered(Export<Constrained<Ordered>>),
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

/// Leaves the options of a search out of the help.
fn with_models(help: &'static str) -> impl Fn(Arg) -> Arg {
    move |option| match option.get_id().as_str() {
        "method" => option.help(help).hide_possible_values(true).hide_default_value(true),
        "branching" | "cuts" | "reductions" | "best" => option.hide(true),
        _ => option,
    }
}

impl Problem {
    pub(super) fn run(self) -> anyhow::Result<u8> {
        match self {
            Self::Tree(export) => export.run(|all| all.spec(Tree::spec)),
            Self::BranchVertices(export) => {
                export.run(|all| all.spec(|own| own.spec(Objective::BranchVertices)))
            }
            Self::DegreeSum(export) => {
                export.run(|all| all.spec(|own| own.spec(Objective::DegreeSum)))
            }
            Self::Leaves(export) => export.run(|all| all.spec(BranchMethod::leaves)),
            Self::Diameter(export) => export.run(|all| all.spec(Diameter::spec)),
            Self::Hops(export) => export.run(|all| all.spec(Hops::spec)),
            Self::Ordered(export) => export.run(|all| all.spec(Ordered::spec)),
        }
    }
}

impl<O: Args> Export<O> {
    fn run(self, spec: impl FnOnce(O) -> Result<Spec>) -> anyhow::Result<u8> {
        let (mut request, mut used) = (self.input.request(spec(self.own)?), UsedFiles::default());
        request.record_inputs(&mut used);
        let file = self.output.as_deref().map(|path| destination(path, &used)).transpose()?;
        let prepared = request.prepare()?;
        if !self.quiet {
            note(&prepared.input.summary());
        }
        let network = &prepared.input.network;
        let model = prepared.spec.0.export(network)?;
        let head = [
            format!(
                "{} {}",
                prepared.spec.problem(),
                serde_json::Value::Object(prepared.parameters)
            ),
            "The numbers in a variable's name are those of these vertices.".into(),
        ];
        let vertex =
            |v: usize| format!("vertex {}: {:?}", v + 1, network.id(v).unwrap_or_default());
        let comments = head.into_iter().chain((0..network.vertex_count()).map(vertex));
        match file {
            Some((format, file, name)) => file
                .write(|out| model.write(format, comments, out))
                .with_context(|| format!("cannot write {name}"))?,
            None => stream(|out| model.write(ModelFormat::Lp, comments, out))?,
        }
        Ok(SOLVED)
    }
}

/// The format, the file and its name, checked before any work is done.
fn destination(path: &Path, used: &UsedFiles) -> Result<(ModelFormat, WholeFile, String)> {
    used.check(path)?;
    let name = shown(path);
    let refuse = |cause: &str| Error::Invalid(format!("cannot write {name}: {cause}"));
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let format = extension.parse().map_err(|_| refuse("its name must end in .lp or .mps"))?;
    let file = WholeFile::new(path).map_err(|cause| refuse(&cause))?;
    Ok((format, file, name))
}
