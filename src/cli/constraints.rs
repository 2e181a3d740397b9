//! The flags for side constraints, which every tree problem takes.

use std::path::PathBuf;

use clap::Args;

use crate::api::Spec;
use crate::solve::Constraints;
use crate::solve::side_data::{EdgeSet, VertexValues};
use crate::{Error, Result};

// A tree problem's own flags, and its side constraints.
#[derive(Args)]
pub(super) struct Constrained<O: Args> {
    #[command(flatten)]
    own: O,
    #[command(flatten)]
    flags: ConstraintFlags,
}

#[derive(Args)]
#[command(next_help_heading = "Side constraints")]
struct ConstraintFlags {
    /// A table of source,target: the tree holds these edges
    #[arg(long, value_name = "FILE")]
    require: Option<PathBuf>,
    /// A table of source,target: the tree avoids these edges
    #[arg(long, value_name = "FILE")]
    forbid: Option<PathBuf>,
    /// The most edges of the tree at any vertex
    #[arg(long, value_name = "D")]
    degree_limit: Option<usize>,
    /// A table of vertex,limit, which wins over --degree-limit
    #[arg(long, value_name = "FILE")]
    degree_limits: Option<PathBuf>,
    /// The tree's greatest total in an edge column or attribute; may be repeated
    #[arg(long, value_name = "NAME=VALUE", value_parser = Constraints::parse_budget)]
    budget: Vec<(String, f64)>,
    /// The most vertices of degree above 2
    #[arg(long, value_name = "B")]
    max_branch_vertices: Option<usize>,
    /// Find the K best trees, in order
    #[arg(long, value_name = "K")]
    best: Option<usize>,
}

impl<O: Args> Constrained<O> {
    pub(super) fn spec(self, own: impl FnOnce(O) -> Result<Spec>) -> Result<Spec> {
        let (mut spec, flags) = (own(self.own)?, self.flags);
        let refused = || Error::Internal("a tree problem takes no side constraints".into());
        let constraints = spec.0.constraints_mut().ok_or_else(refused)?;
        constraints.require = flags.require.map(EdgeSet::File).unwrap_or_default();
        constraints.forbid = flags.forbid.map(EdgeSet::File).unwrap_or_default();
        constraints.degree_limit = flags.degree_limit;
        constraints.degree_limits = flags.degree_limits.map(VertexValues::File);
        constraints.max_branch_vertices = flags.max_branch_vertices;
        constraints.best = flags.best;
        flags.budget.into_iter().for_each(|(name, most)| constraints.add_budget(name, most));
        Ok(spec)
    }
}
