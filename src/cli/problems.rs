//! The problems of `spanwright solve`, and each one's own flags as a [`Spec`].

use std::path::PathBuf;

use clap::{ArgGroup, Args, Subcommand};

use super::cluster::ClusterFlags;
use super::constraints::Constrained;
use super::parsers::{coefficients, list_of, one_of};
use super::solve::{Exact, Solve};
use crate::Result;
use crate::api::Spec;
use crate::lp::Branching;
use crate::problems::location::radius::Radius;
use crate::problems::location::spec::Facilities;
use crate::problems::location::{CenterMethod, MedianMethod, center, cover, max_cover, median};
use crate::problems::{branch, diameter, ordered, tree};
use crate::solve::side_data::{Vertex, VertexSet, VertexValues};

#[derive(Args)]
pub(super) struct SolveArguments {
    #[command(subcommand)]
    pub(super) problem: Box<Problem>,
    #[command(flatten)]
    pub(super) cluster: ClusterFlags,
}

#[derive(Subcommand)]
#[command(defer = true)]
pub(super) enum Problem {
    /// A lightest spanning tree, under degree limits, budgets or other constraints
    #[command(after_help = "Example:\n  spanwright solve tree network.csv --degree-limit 3")]
    Tree(Exact<Constrained<Tree>>),
    /// A spanning tree with the fewest vertices of degree above 2
    #[command(visible_alias = "mbv")]
    #[command(
        after_help = "Example:\n  spanwright solve branch-vertices network.csv --time-limit 60"
    )]
    BranchVertices(Exact<Constrained<Threshold<BranchMethod>>>),
    /// A spanning tree with the least sum of the degrees above 2
    #[command(visible_alias = "mds")]
    #[command(after_help = "Example:\n  spanwright solve degree-sum network.csv --json")]
    DegreeSum(Exact<Constrained<Threshold<BranchMethod>>>),
    /// A spanning tree with the fewest leaves
    #[command(after_help = "Example:\n  spanwright solve leaves network.csv --threads 4")]
    Leaves(Exact<Constrained<BranchMethod>>),
    /// A lightest spanning tree with at most D edges on any path
    #[command(visible_alias = "dcmst")]
    #[command(after_help = "Example:\n  spanwright solve diameter points.tsp --max-diameter 6")]
    Diameter(Exact<Constrained<Diameter>>),
    /// A lightest spanning tree with at most H edges from a root to any vertex
    #[command(after_help = "Example:\n  spanwright solve hops network.gml --root 12 --max-hops 4")]
    Hops(Exact<Constrained<Hops>>),
    /// A spanning tree whose sorted weights are the most even, or least under given coefficients
    #[command(visible_alias = "ostp")]
    #[command(after_help = "Example:\n  spanwright solve ordered network.csv --objective range")]
    Ordered(Exact<Constrained<Ordered>>),
    /// Facilities, anywhere on the edges, with the least largest demand-weighted distance
    #[command(
        after_help = "Example:\n  spanwright solve center roads.csv -p 5 --demands towns.csv"
    )]
    Center(Exact<Center>),
    /// Facilities with the least sum of demand-weighted distances and opening costs
    #[command(after_help = "Example:\n  spanwright solve median roads.csv -p 5 --fixed 12,40")]
    Median(Exact<Median>),
    /// The fewest facilities, anywhere on the edges, with every client within a radius
    #[command(after_help = "Example:\n  spanwright solve cover roads.csv --radius 800")]
    Cover(Exact<Cover>),
    /// Facilities at vertices with the least demand beyond a radius
    #[command(after_help = "Example:\n  spanwright solve max-cover roads.csv --radius 800 -p 5")]
    MaxCover(Exact<MaxCover>),
}

impl Problem {
    pub(super) fn solve(self) -> Result<Solve> {
        use branch::Objective::{BranchVertices, DegreeSum};
        match self {
            Self::Tree(flags) => flags.solve(|all| all.spec(Tree::spec)),
            Self::BranchVertices(flags) => {
                flags.solve(|all| all.spec(|own| own.spec(BranchVertices)))
            }
            Self::DegreeSum(flags) => flags.solve(|all| all.spec(|own| own.spec(DegreeSum))),
            Self::Leaves(flags) => flags.solve(|all| all.spec(BranchMethod::leaves)),
            Self::Diameter(flags) => flags.solve(|all| all.spec(Diameter::spec)),
            Self::Hops(flags) => flags.solve(|all| all.spec(Hops::spec)),
            Self::Ordered(flags) => flags.solve(|all| all.spec(Ordered::spec)),
            Self::Center(flags) => flags.solve(Center::spec),
            Self::Median(flags) => flags.solve(Median::spec),
            Self::Cover(flags) => flags.solve(Cover::spec),
            Self::MaxCover(flags) => flags.solve(MaxCover::spec),
        }
    }
}

#[derive(Args)]
pub(super) struct Tree {
    /// How the search is bounded
    #[arg(long, value_name = "NAME", value_parser = one_of(tree::Method::ALL, tree::Method::name), default_value_t)]
    method: tree::Method,
    /// The branching rule of branch-and-cut [default: reliability]
    #[arg(long, value_name = "RULE", value_parser = one_of(Branching::ALL, Branching::name))]
    branching: Option<Branching>,
    /// The optional cuts of branch-and-cut: all, none, or a list from blossom, degree-subset and
    /// zero-half [default: all]
    #[arg(long, value_name = "LIST", value_parser = list_of(tree::Cut::ALL))]
    cuts: Option<Box<[tree::Cut]>>,
}

impl Tree {
    pub(super) fn spec(self) -> Result<Spec> {
        let Self { method, branching, cuts } = self;
        let options = tree::spec::Options { method, branching, cuts: cuts.map(Vec::from) };
        Ok(Spec::new(tree::spec::Model::default(), options))
    }
}

#[derive(Args)]
pub(super) struct Threshold<M: Args> {
    /// A vertex branches if its degree in the tree is above this
    #[arg(long, value_name = "D", default_value_t = 2)]
    max_degree: usize,
    /// A table of vertex,cost by which each vertex's part of the objective is multiplied; a vertex
    /// that it leaves out costs 1
    #[arg(long, value_name = "FILE")]
    vertex_costs: Option<PathBuf>,
    #[command(flatten)]
    pub(super) method: M,
}

#[derive(Args)]
pub(super) struct BranchMethod {
    /// How nodes are bounded
    #[arg(long, value_name = "NAME", value_parser = one_of(branch::Method::ALL, branch::Method::name), default_value_t)]
    method: branch::Method,
    /// The branching rule of branch-and-cut [default: reliability]
    #[arg(long, value_name = "RULE", value_parser = one_of(Branching::ALL, Branching::name))]
    branching: Option<Branching>,
    /// The optional cuts of branch-and-cut: all, none, or a list from edge-subset, arc-subset and
    /// zero-half [default: all]
    #[arg(long, value_name = "LIST", value_parser = list_of(branch::Cut::ALL))]
    cuts: Option<Box<[branch::Cut]>>,
    /// The reductions: all, none, or a list from forced-vertices, bridges, free-edges, anchors and
    /// blocks
    #[arg(long, value_name = "LIST", value_parser = list_of(branch::Reduce::ALL), default_value = "all")]
    reductions: Box<[branch::Reduce]>,
}

impl<M: Args> Threshold<M> {
    pub(super) fn model(&self, objective: branch::Objective) -> branch::spec::Model {
        let vertex_costs = self.vertex_costs.clone().map(VertexValues::File);
        branch::spec::Model {
            max_degree: self.max_degree,
            vertex_costs,
            ..branch::spec::Model::new(objective)
        }
    }
}

impl Threshold<BranchMethod> {
    pub(super) fn spec(self, objective: branch::Objective) -> Result<Spec> {
        Ok(Spec::new(self.model(objective), self.method.options()))
    }
}

impl BranchMethod {
    pub(super) fn leaves(self) -> Result<Spec> {
        Ok(Spec::new(branch::spec::Model::new(branch::Objective::Leaves), self.options()))
    }

    fn options(self) -> branch::spec::Options {
        let Self { method, branching, cuts, reductions } = self;
        let (cuts, reductions) = (cuts.map(Vec::from), reductions.into());
        branch::spec::Options { method, branching, cuts, reductions }
    }
}

#[derive(Args)]
pub(super) struct Diameter {
    /// The most edges on any path of the tree
    #[arg(long, value_name = "D")]
    max_diameter: usize,
    #[command(flatten)]
    method: DiameterMethod,
}

#[derive(Args)]
pub(super) struct Hops {
    /// The id of the root
    #[arg(long, value_name = "ID", allow_negative_numbers = true)]
    root: String,
    /// The most edges from the root to any vertex
    #[arg(long, value_name = "H")]
    max_hops: usize,
    #[command(flatten)]
    method: DiameterMethod,
}

#[derive(Args)]
struct DiameterMethod {
    /// How the search is bounded
    #[arg(long, value_name = "NAME", value_parser = one_of(diameter::Method::ALL, diameter::Method::name), default_value_t)]
    method: diameter::Method,
    /// For kruskal: fewest-children (the default) or longest-path. For mtz: reliability (the
    /// default), pseudo-cost or most-fractional
    #[arg(long, value_name = "RULE")]
    branching: Option<String>,
    /// The cuts of mtz [default: subtour]
    #[arg(long, value_name = "LIST", value_parser = ["subtour", "all", "none"])]
    cuts: Option<String>,
}

impl Diameter {
    pub(super) fn spec(self) -> Result<Spec> {
        self.method.spec(diameter::spec::Model::diameter(self.max_diameter))
    }
}

impl Hops {
    pub(super) fn spec(self) -> Result<Spec> {
        let root = Vertex::ById(self.root);
        self.method.spec(diameter::spec::Model::hops(root, self.max_hops))
    }
}

impl DiameterMethod {
    fn spec(self, model: diameter::spec::Model) -> Result<Spec> {
        let (branching, cuts) = (self.branching.as_deref(), self.cuts.as_deref());
        Ok(Spec::new(model, diameter::spec::Options::named(self.method, branching, cuts)?))
    }
}

#[derive(Args)]
#[command(group(ArgGroup::new("goal").required(true)))]
pub(super) struct Ordered {
    /// What to minimise: sum, max, centrum:K, range, interquartile-range, median-deviation or
    /// absolute-deviation
    #[arg(long, value_name = "NAME", group = "goal")]
    objective: Option<ordered::Objective>,
    /// A coefficient for each edge of the tree, the lightest first: as -1,0,2 or as @FILE
    #[arg(long, value_name = "LIST", group = "goal", value_parser = coefficients, allow_hyphen_values = true)]
    coefficients: Option<ordered::spec::Coefficients>,
    /// Apply this function to each weight in the objective
    #[arg(long, value_name = "NAME", value_parser = one_of(ordered::Transform::ALL, ordered::Transform::name))]
    transform: Option<ordered::Transform>,
    /// How the optimum is found
    #[arg(long, value_name = "NAME", value_parser = one_of(ordered::Method::ALL, ordered::Method::name), default_value_t)]
    method: ordered::Method,
    /// The branching rule of subtour, flow and mtz [default: reliability]
    #[arg(long, value_name = "RULE", value_parser = one_of(Branching::ALL, Branching::name))]
    branching: Option<Branching>,
    /// The cuts of subtour, flow and mtz: all, none, or a list from subtour and rank [default: all]
    #[arg(long, value_name = "LIST", value_parser = list_of(ordered::Cut::ALL))]
    cuts: Option<Box<[ordered::Cut]>>,
}

impl Ordered {
    pub(super) fn spec(self) -> Result<Spec> {
        let Self { objective, coefficients, transform, method, branching, cuts } = self;
        let model = ordered::spec::Model::new(objective, coefficients, transform)?;
        Ok(Spec::new(
            model,
            ordered::spec::Options { method, branching, cuts: cuts.map(Vec::from) },
        ))
    }
}

// How many facilities there are, and whom they serve.
#[derive(Args)]
pub(super) struct Clients {
    /// The number of facilities, the fixed ones included [default: the p of an OR-Library file]
    #[arg(short, value_name = "P")]
    p: Option<usize>,
    /// A table of vertex,demand, or of places with coordinates; a vertex that it leaves out has no demand [default: 1 for all]
    #[arg(long, value_name = "FILE")]
    demands: Option<PathBuf>,
}

// Where the facilities may lie.
#[derive(Args, Default)]
pub(super) struct Places {
    /// Vertices that have a facility already, separated by commas, or a table of them or of places
    #[arg(long, value_name = "IDS", value_delimiter = ',')]
    fixed: Vec<String>,
    /// A list of the only vertices, or places with coordinates, at which a facility may be placed
    #[arg(long, value_name = "FILE")]
    sites: Option<PathBuf>,
}

#[derive(Args)]
pub(super) struct Center {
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
pub(super) struct Median {
    #[command(flatten)]
    clients: Clients,
    #[command(flatten)]
    places: Places,
    /// A table of site,cost: a facility pays its site's cost, and -p is an optional upper limit; a vertex that it leaves out is no site
    #[arg(long, value_name = "FILE")]
    opening_costs: Option<PathBuf>,
    /// How the nodes below the root are bounded [default: lagrangian, or benders if the instance is tiny]
    #[arg(long, value_name = "NAME", value_parser = one_of(MedianMethod::ALL, MedianMethod::name))]
    method: Option<MedianMethod>,
}

#[derive(Args)]
pub(super) struct Cover {
    /// The distance within which a facility covers a client; demands do not weight it
    #[arg(long, value_name = "R", allow_negative_numbers = true)]
    radius: f64,
    /// A table of vertex,demand, or of places with coordinates; only vertices with demand need to be covered [default: all]
    #[arg(long, value_name = "FILE")]
    demands: Option<PathBuf>,
    #[command(flatten)]
    places: Places,
    /// Place facilities at vertices only
    #[arg(long)]
    vertex_only: bool,
    /// A table of site,cost: the objective is then the facilities' total cost; a vertex that it leaves out is no site
    #[arg(long, value_name = "FILE")]
    opening_costs: Option<PathBuf>,
}

#[derive(Args)]
pub(super) struct MaxCover {
    /// The distance within which a facility covers a client; demands do not weight it
    #[arg(long, value_name = "R", allow_negative_numbers = true)]
    radius: f64,
    #[command(flatten)]
    clients: Clients,
    #[command(flatten)]
    places: Places,
    /// How the nodes below the root are bounded [default: lagrangian]
    #[arg(long, value_name = "NAME", value_parser = one_of(MedianMethod::ALL, MedianMethod::name))]
    method: Option<MedianMethod>,
}

impl Clients {
    pub(super) fn facilities(self, places: Places) -> Facilities {
        Facilities {
            p: self.p,
            demands: self.demands.map(VertexValues::File),
            fixed: ids_or_table(places.fixed),
            sites: places.sites.map(VertexSet::File),
            opening_costs: None,
        }
    }
}

/// A single word is a file if there is one of that name, with the ending of a table.
fn ids_or_table(words: Vec<String>) -> VertexSet {
    const ENDINGS: [&str; 7] = ["csv", "tsv", "txt", "xlsx", "geojson", "json", "gz"];
    let path = PathBuf::from(words.join(","));
    let ending = path.extension().unwrap_or_default();
    let is_table = ENDINGS.iter().any(|known| ending.eq_ignore_ascii_case(known)) && path.is_file();
    if is_table { VertexSet::File(path) } else { VertexSet::ById(words) }
}

impl Center {
    fn spec(self) -> Result<Spec> {
        let facilities = self.clients.facilities(self.places);
        let model = center::spec::Model { facilities, vertex_only: self.vertex_only };
        Ok(Spec::new(model, center::spec::Options { method: self.method }))
    }
}

impl Median {
    fn spec(self) -> Result<Spec> {
        let opening_costs = self.opening_costs.map(VertexValues::File);
        let facilities = Facilities { opening_costs, ..self.clients.facilities(self.places) };
        let model = median::spec::Model { facilities };
        Ok(Spec::new(model, median::spec::Options { method: self.method }))
    }
}

impl Cover {
    fn spec(self) -> Result<Spec> {
        let Self { radius, demands, places, vertex_only, opening_costs } = self;
        let mut facilities = Clients { p: None, demands }.facilities(places);
        facilities.opening_costs = opening_costs.map(VertexValues::File);
        let model = cover::spec::Model { radius: Radius::new(radius), facilities, vertex_only };
        Ok(Spec::new(model, cover::spec::Options {}))
    }
}

impl MaxCover {
    fn spec(self) -> Result<Spec> {
        let facilities = self.clients.facilities(self.places);
        let model = max_cover::spec::Model { radius: Radius::new(self.radius), facilities };
        Ok(Spec::new(model, median::spec::Options { method: self.method }))
    }
}
